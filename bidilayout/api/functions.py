"""The functions that most programs need."""

from collections.abc import Mapping
from typing import Any, Unpack

from PIL import Image

from ..block.building import build_block, build_block_for_drawing
from ..block.painting import build_drawing
from ..page.builders import page_of_text
from ..page.output_settings import DEFAULT_OUTPUT_SETTINGS, ImageOptions, check_output_settings
from ..raster.page_pixels import to_image
from ..request.content import Text
from ..request.keywords import expand_options_in_signature
from ..request.options import LayoutOptions, resolve_options
from ..support import validate
from .layout import Layout


class RenderOptions(LayoutOptions, ImageOptions, total=False):
    """The keywords of `render`."""


_LAYOUT_NAMES = LayoutOptions.__optional_keys__


@expand_options_in_signature
def layout(text: Text, **options: Unpack[LayoutOptions]) -> Layout:
    """Resolves, shapes and breaks a text. The options are described in docs/interface.md."""
    return Layout(build_block(text, options))


def split_image_options(options: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Those for `layout`, and those for `to_image`."""
    rest = dict(options)
    return rest, {name: rest.pop(name) for name in ImageOptions.__optional_keys__ if name in rest}


@expand_options_in_signature
def render(text: Text, **options: Unpack[RenderOptions]) -> Image.Image:
    """The text as a Pillow image. Takes the options of `layout` and of `Layout.to_image`."""
    layout_options: Mapping[str, Any] = options
    canvas = DEFAULT_OUTPUT_SETTINGS
    if not _LAYOUT_NAMES.issuperset(options):
        validate.known_names(options, RenderOptions.__optional_keys__)
        layout_options, image_options = split_image_options(options)
        canvas = check_output_settings(**image_options)
    resolved = resolve_options(layout_options)
    block = build_block_for_drawing(text, resolved)
    return to_image(page_of_text(block, build_drawing(block), canvas))
