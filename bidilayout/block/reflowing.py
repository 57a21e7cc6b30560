"""Other blocks of the text that a block holds."""

from collections.abc import Mapping
from operator import attrgetter

from ..lines.draft import BreakPlan
from ..lines.flow import Flow
from ..request.options import with_other_box
from .block import Block
from .shaped_text import ShapedText
from .typeset import typeset, unwrapped_flow

_CHOOSES_LINES = attrgetter("line_length", "breaking", "hyphenate", "indent", "tab_size", "tabs", "fit")


def reflow_block(block: Block, given: Mapping[str, object], end: int | None = None) -> Block:
    """Lay the block's text out in another box. With `end`, only the text before that index."""
    start = block.lines[0].start
    return _from(block, start, block.plan, given, end, measured_from=start)


def continue_block(block: Block, given: Mapping[str, object]) -> Block | None:
    if block.continuation is None:
        with_other_box(block.options, given)
        return None
    return _from(block, *block.continuation, given)


def _from(
    block: Block,
    start: int,
    plan: BreakPlan | None,
    given: Mapping[str, object],
    end: int | None = None,
    *,
    measured_from: int = 0,
) -> Block:
    options = with_other_box(block.options, given)
    is_planned = plan and _CHOOSES_LINES(options) == _CHOOSES_LINES(block.options)
    return typeset(_source(block), options, start, plan if is_planned else None, end, measured_from=measured_from)


def unwrapped_flow_of_block(block: Block) -> Flow:
    """Return the flow of the block's text with no box around it."""
    return unwrapped_flow(_source(block), block.options, block.lines[0].start)


def _source(block: Block) -> ShapedText:
    assert block.source is not None
    block.source.keeps = True
    return block.source
