"""A text as lines of plain strings."""

from typing import Unpack

from ..display.ordering import display_run
from ..lines.draft import HYPHEN
from ..page.lines import Line
from ..request.content import Text
from ..request.options import FlowOptions
from ..shaping.source import with_digit_shapes
from ..support import validate
from .functions import lay_out
from .layout import Layout


def wrap(text: Text, width: float, *, visual: bool = False, **options: Unpack[FlowOptions]) -> list[str]:
    """The lines of a text at a width in pixels, without trailing white space and newlines.

    With `visual`, each is in display order, as from `get_display`, for a renderer that knows no bidi.
    """
    validate.flag("visual", visual)
    page = lay_out(text, {**options, "width": width})
    lines = page.lines if page.text else ()
    if not visual:
        return [_line_text(page, line) for line in lines]
    shown = with_digit_shapes(page._content, page._options.tailoring)
    return [_display_text(line, shown) for line in lines]


def _line_text(page: Layout, line: Line) -> str:
    row = line._placed.row
    text = page.text[row.start : row.visible_end]
    if not any(run.item.inserted for run in row.runs):
        return text
    return text + page._options.ellipsis if page.truncated_at == line.end else text.removesuffix("\xad") + HYPHEN


def _display_text(line: Line, shown: str) -> str:
    runs = line._placed.row.runs
    return "".join(display_run(run.item.inserted or shown[run.start : run.end], run.level) for run in runs)
