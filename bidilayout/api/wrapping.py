"""A text as lines of plain strings."""

from typing import Unpack

from ..block.block import Block
from ..block.building import build_block
from ..display.arabic_shaping import needs_shaping, remove_used_joiners
from ..display.ordering import display_run
from ..lines.draft import HYPHEN
from ..lines.line_boxes import LineBox
from ..request.content import Text
from ..request.keywords import expand_options_in_signature
from ..request.options import FlowOptions
from ..request.style import Length
from ..shaping.drawn_text import with_digit_shapes
from ..support import validate
from ..support.errors import warn
from .unshaped import as_forms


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
    """The lines of a text at a width in pixels, without trailing white space and newlines.

    With `visual`, each is in display order, as from `get_display`, for a renderer that knows no bidi.
    With `shaped`, Arabic letters become presentation forms, and are measured as a renderer that does not shape
    will draw them: one glyph for each character, without kerning or ligatures unless `features` asks for them.
    With `cells`, the width counts a terminal's cells, colour codes take none, and no font is loaded.
    """
    validate.flag("visual", visual)
    if validate.flag("cells", cells):
        from ..integrations.terminal_wrapping import wrap_cells

        return wrap_cells(text, width, visual, validate.flag("shaped", shaped), options)
    if isinstance(text, str) and "\x1b[" in text:
        warn(
            "the text has a terminal's colour codes, which are taken for letters; pass cells=True (--cells)",
            code="terminal-codes",
        )
    given = {**options, "width": width}
    if validate.flag("shaped", shaped):
        return [remove_used_joiners(line) for line in _lines(build_block(*as_forms(text, given)), visual)]
    block = build_block(text, given)
    if visual and needs_shaping(block.text):
        warn(
            "Arabic letters in display order will be drawn unjoined, or joined the wrong way round. "
            "Pass shaped=True (--shaped) as well.",
            code="unshaped-display-text",
        )
    return _lines(block, visual)


def _lines(block: Block, visual: bool) -> list[str]:
    lines = block.lines if block.text else ()
    if not visual:
        return [_line_text(block, line) for line in lines]
    shown = with_digit_shapes(block.content, block.options.tailoring)
    return [_display_text(line, shown) for line in lines]


def _line_text(block: Block, line: LineBox) -> str:
    text = block.text[line.start : line.visible_end]
    if not any(run.item.inserted for run in line.runs):
        return text
    return text + block.options.ellipsis if block.truncated_at == line.end else text.removesuffix("\xad") + HYPHEN


def _display_text(line: LineBox, shown: str) -> str:
    return "".join(display_run(run.item.inserted or shown[run.start : run.end], run.level) for run in line.runs)
