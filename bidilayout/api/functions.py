"""The functions that most programs need."""

from collections.abc import Mapping
from typing import Any, Unpack

from PIL import Image

from ..display.reshaped import warn_if_reshaped
from ..lines.rows import Row
from ..lines.typeset import typeset
from ..raster.canvas import DEFAULT_CANVAS, ImageOptions, check_canvas
from ..raster.images import to_image
from ..request.content import Text, flatten
from ..request.options import LayoutOptions, Options, resolve_options
from ..typefaces.missing import report_absent, report_missing
from .label import render_label
from .layout import Layout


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
    if absent := [c for item in items for c in item.inserted if not item.font.face.covers(c)]:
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
