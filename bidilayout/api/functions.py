"""The functions that most programs need."""

from collections.abc import Mapping
from typing import Any, Unpack

from PIL import Image

from ..block.block import Block
from ..block.painting import drawing_of
from ..block.shaped_text import ShapedText
from ..block.typeset import typeset
from ..display.reshaped import warn_if_reshaped
from ..page.canvas import DEFAULT_CANVAS, ImageOptions, check_canvas
from ..page.making import page_of_text
from ..raster.images import to_image
from ..request.content import Content, Text, flatten
from ..request.keywords import spelled_out
from ..request.options import LayoutOptions, Options, resolve_options
from ..support import validate
from .layout import Layout
from .reports import reported
from .shortcut import line_alone


class RenderOptions(LayoutOptions, ImageOptions, total=False):
    """The keywords of `render`."""


_LAYOUT_NAMES = LayoutOptions.__optional_keys__


@spelled_out
def layout(text: Text, **options: Unpack[LayoutOptions]) -> Layout:
    """Resolves, shapes and breaks a text. The options are described in docs/interface.md."""
    return Layout(block_of(text, options))


def block_of(text: Text, given: Mapping[str, Any], report: bool = True) -> Block:
    """What `layout` wraps. Without `report`, missing glyphs are left to the caller."""
    options = resolve_options(given)
    return block_of_content(flatten(text, options), options, report)


def block_of_content(content: Content, options: Options, report: bool) -> Block:
    # Under a left-to-right override, text in visual order reads rightly.
    if not (content.zones and any(zone.kind == "overrides" and zone.value == "ltr" for zone in content.zones)):
        warn_if_reshaped(content.text)
    return reported(typeset(ShapedText(content, options), options), report)


def block_to_draw(text: Text, options: Options) -> Block:
    """One that is never broken again."""
    block = line_alone(text, options) if options.only_style and type(text) is str else None
    return block or block_of_content(flatten(text, options), options, True)


def split_image_options(options: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Those for `layout`, and those for `to_image`."""
    rest = dict(options)
    return rest, {name: rest.pop(name) for name in ImageOptions.__optional_keys__ if name in rest}


@spelled_out
def render(text: Text, **options: Unpack[RenderOptions]) -> Image.Image:
    """The text as a Pillow image. Takes the options of `layout` and of `Layout.to_image`."""
    layout_options: Mapping[str, Any] = options
    canvas = DEFAULT_CANVAS
    if not _LAYOUT_NAMES.issuperset(options):
        validate.known_names(options, RenderOptions.__optional_keys__)
        layout_options, image_options = split_image_options(options)
        canvas = check_canvas(**image_options)
    resolved = resolve_options(layout_options)
    block = block_to_draw(text, resolved)
    return to_image(page_of_text(block, drawing_of(block), canvas))
