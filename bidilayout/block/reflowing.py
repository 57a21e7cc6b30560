"""Laying out the text of a block again, in another box or in the next box of a chain, without shaping it again."""

from collections.abc import Mapping
from operator import attrgetter

from ..lines.draft import BreakPlan
from ..lines.flow import Flow
from ..request.options import with_other_box
from .block import Block
from .shaped_text import ShapedText
from .typeset import typeset, unwrapped_flow

# Line breaks that were planned for one box hold in another only if these options are the same.
_OPTIONS_THAT_DECIDE_BREAKS = attrgetter(
    "line_length", "breaking", "hyphenate", "split_words", "indent", "tab_size", "tabs", "fit"
)


def reflow_block(block: Block, box_changes: Mapping[str, object], end: int | None = None) -> Block:
    """Lay out the block's text in a box with changed options. With `end`, lay out only the text before that index."""
    start = block.lines[0].start
    return _typeset_again(block, box_changes, start, block.plan, end=end, measured_from=start)


def continue_block(block: Block, box_changes: Mapping[str, object]) -> Block | None:
    """Lay out the text that the block left for the next box, or return None if it left none."""
    if block.continuation is None:
        with_other_box(block.options, box_changes)  # Invalid options are an error even if no text is left.
        return None
    return _typeset_again(block, box_changes, block.continuation.start, block.continuation.plan)


def unwrapped_flow_of_block(block: Block) -> Flow:
    """Return the flow of the block's text with no box around it."""
    return unwrapped_flow(_source_for_reflow(block), block.options, block.lines[0].start)


def _typeset_again(
    block: Block,
    box_changes: Mapping[str, object],
    start: int,
    plan: BreakPlan | None,
    *,
    end: int | None = None,
    measured_from: int = 0,
) -> Block:
    """Call `typeset` with the block's glyphs and its changed options. The plan is dropped if it no longer holds."""
    options = with_other_box(block.options, box_changes)
    if plan and _OPTIONS_THAT_DECIDE_BREAKS(options) != _OPTIONS_THAT_DECIDE_BREAKS(block.options):
        plan = None
    return typeset(_source_for_reflow(block), options, start, plan, end, measured_from=measured_from)


def _source_for_reflow(block: Block) -> ShapedText:
    assert block.source is not None
    block.source.prepare_for_reflow()
    return block.source
