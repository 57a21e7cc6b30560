"""The functions that most programs need."""

from collections.abc import Mapping
from typing import Any, Unpack

from PIL import Image

from . import validate
from .content import Text, flatten
from .diagnostics import report_absent, report_missing, warn_if_reshaped
from .display import display_run
from .label import render_label
from .lines.draft import HYPHEN
from .lines.rows import Row
from .lines.typeset import typeset
from .options import FlowOptions, LayoutOptions, Options, resolve_options
from .output.canvas import DEFAULT_CANVAS, ImageOptions, check_canvas
from .output.raster import to_image
from .page.lines import Line
from .result import Layout
from .shaping.source import with_digit_shapes


class RenderOptions(LayoutOptions, ImageOptions, total=False):
    """The keywords of `render`."""


def layout(text: Text, **options: Unpack[LayoutOptions]) -> Layout:
    """Resolves, shapes and breaks a text. The options are described in docs/interface.md."""
    return _lay_out(text, resolve_options(options), True)


def lay_out(text: Text, given: Mapping[str, Any], report: bool = True) -> Layout:
    """As `layout`. Without `report`, missing glyphs are left to the caller."""
    return _lay_out(text, resolve_options(given), report)


def _lay_out(text: Text, options: Options, report: bool) -> Layout:
    content = flatten(text, options)
    warn_if_reshaped(content.text)
    result = typeset(content, options)
    if result.missing and (report or options.strict):
        report_missing(content.text, result.missing, options.strict)
    if options.overflow == "ellipsis":
        _check_ellipsis(result.placement.lines[-1].row, options.strict)
    return Layout(content, options, result)


def _check_ellipsis(row: Row, strict: bool) -> None:
    items = [run.item for run in row.runs if run.item.inserted and 0 in run.ids]
    if absent := [c for item in items for c in item.inserted if not item.font._face.covers(c)]:
        report_absent(absent, "in the ellipsis", strict)


def split_image_options(options: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Those for `layout`, and those for `to_image`."""
    rest = dict(options)
    return rest, {name: rest.pop(name) for name in ImageOptions.__optional_keys__ if name in rest}


def render(text: Text, **options: Unpack[RenderOptions]) -> Image.Image:
    """The text as a Pillow image. Takes the options of `layout` and of `Layout.to_image`."""
    layout_options: Mapping[str, Any] = options
    canvas = DEFAULT_CANVAS
    if not ImageOptions.__optional_keys__.isdisjoint(options):
        layout_options, image_options = split_image_options(options)
        canvas = check_canvas(**image_options)
    resolved = resolve_options(layout_options)
    if type(text) is str and resolved.is_label and (image := render_label(text, resolved, canvas)) is not None:
        return image
    return to_image(_lay_out(text, resolved, True), canvas)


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
