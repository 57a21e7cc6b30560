"""The public function `wrap`, which breaks a text into lines and returns them as plain strings."""

from typing import Unpack

from ..bidi.cut_text import controls_for_cut
from ..block.block import Block
from ..block.building import build_block
from ..display.arabic_shaping import needs_shaping, remove_used_joiners
from ..display.ordering import display_run
from ..lines.draft import HYPHEN
from ..lines.line_boxes import LineBox
from ..lines.opportunities import SOFT_HYPHEN
from ..request.content import Text
from ..request.keywords import expand_options_in_signature
from ..request.options import FlowOptions
from ..request.style import Length
from ..shaping.drawn_text import with_digit_shapes
from ..support import validate
from ..support.errors import warn
from .unshaped import prepare_for_unshaped_drawing

_TERMINAL_CODE_START = "\x1b["


@expand_options_in_signature
def wrap(
    text: Text,
    width: Length,
    *,
    visual: bool = False,
    shaped: bool = False,
    cells: bool = False,
    **options: Unpack[FlowOptions],
) -> list[str]:
    """Break a text at a width in pixels, and return its lines without trailing white space and newlines.

    With `visual`, each line is in display order, as from `get_display`, for a renderer that knows no bidi.
    With `shaped`, Arabic letters become presentation forms, and are measured as a renderer that does not shape
    will draw them: one glyph for each character, without kerning or ligatures unless `features` asks for them.
    With `cells`, the width counts a terminal's cells, colour codes take none, and no font is loaded.
    """
    validate.flag("visual", visual)
    if validate.flag("cells", cells):
        from ..integrations.terminal_wrapping import wrap_cells

        return wrap_cells(text, width, options, visual=visual, shaped=validate.flag("shaped", shaped))
    if isinstance(text, str) and _TERMINAL_CODE_START in text:
        warn(
            "the text has a terminal's colour codes, which are taken for letters; pass cells=True (--cells)",
            code="terminal-codes",
        )
    layout_options = {**options, "width": width}
    if validate.flag("shaped", shaped):
        text, layout_options = prepare_for_unshaped_drawing(text, layout_options)
        lines = _line_strings(build_block(text, layout_options), visual=visual)
        return [remove_used_joiners(line) for line in lines]
    block = build_block(text, layout_options)
    if visual and needs_shaping(block.text):
        warn(
            "Arabic letters in display order will be drawn unjoined, or joined the wrong way round. "
            "Pass shaped=True (--shaped) as well.",
            code="unshaped-display-text",
        )
    return _line_strings(block, visual=visual)


def _line_strings(block: Block, *, visual: bool) -> list[str]:
    """Return the block's lines in logical or in display order. An empty text has no lines."""
    if not block.text:
        return []
    if not visual:
        return [_in_logical_order(block, line) for line in block.lines]
    text = with_digit_shapes(block.content, block.options.tailoring)
    return [_in_display_order(line, text) for line in block.lines]


def _in_logical_order(block: Block, line: LineBox) -> str:
    """Return a line's text, with the ellipsis or the hyphen that the layout has added to it."""
    has_inserted_text = any(run.item.inserted for run in line.runs)
    if line is block.lines[-1] and (block.omitted or block.truncated_at == line.visible_end):
        head = range(line.start, block.omitted.start if block.omitted else line.visible_end)
        tail = range(block.omitted.stop, line.visible_end) if block.omitted else range(0)
        controls = controls_for_cut(block.text, head, tail)
        head_text = block.text[head.start : head.stop] + controls.before_ellipsis
        tail_text = controls.after_ellipsis + block.text[tail.start : tail.stop] + controls.at_end
        return head_text + (block.options.ellipsis if has_inserted_text else "") + tail_text
    text = block.text[line.start : line.visible_end]
    return text.removesuffix(SOFT_HYPHEN) + HYPHEN if has_inserted_text else text


def _in_display_order(line: LineBox, text: str) -> str:
    """Return a line's characters from left to right. `text` is the text of the whole block."""
    return "".join(display_run(run.item.inserted or text[run.start : run.end], run.level) for run in line.runs)
