"""The functions `layout` and `render`, which are all that most programs need."""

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


_LAYOUT_OPTION_NAMES = LayoutOptions.__optional_keys__


@expand_options_in_signature
def layout(text: Text, **options: Unpack[LayoutOptions]) -> Layout:
    """Lay out a text, and return a Layout that can be measured, drawn and saved.

    The directions of the text are resolved, and it is shaped and broken into lines.
    A length is a number of pixels, or a string with a unit such as "12pt" or "80mm". One pixel equals 1pt.
    A font from `truetype` brings its own options, which take the place of the defaults below.

    Args:
        text: The text as it is typed: a string, or a list of strings, `Span` objects and `Inline` images.
        {options}

    Returns:
        A `Layout`. If no font has a character, a box is drawn for it, and there is a `MissingGlyphWarning`.

    Raises:
        InvalidTypeError: An argument has the wrong type, or an option has an unknown name.
        InvalidValueError: An option has a value that cannot be used.
        FontError: A font cannot be found or read.
        MissingGlyphError: `strict` is set, and no font has a character of the text.
        LimitError: The text or the result is too large.

    Example:
        >>> import bidilayout as bl
        >>> text = "مرحبا بكم في المكتبة الجديدة"
        >>> layout = bl.layout(text, size=32, width=250, align="center")
        >>> len(layout.lines)
        2
        >>> layout.save("welcome.png", padding=10)
    """
    return Layout(build_block(text, options))


@expand_options_in_signature
def render(text: Text, **options: Unpack[RenderOptions]) -> Image.Image:
    """Lay out a text, and return it as a Pillow image. This is `layout` followed by `Layout.to_image`.

    A length is a number of pixels, or a string with a unit such as "12pt" or "80mm". One pixel equals 1pt.
    A font from `truetype` brings its own options, which take the place of the defaults below.

    Args:
        text: The text as it is typed: a string, or a list of strings, `Span` objects and `Inline` images.
        {options}

    Returns:
        A Pillow image of the box and its padding. `image.info["origin"]` is the pixel at which the box starts.

    Raises:
        InvalidTypeError: An argument has the wrong type, or an option has an unknown name.
        InvalidValueError: An option has a value that cannot be used.
        FontError: A font cannot be found or read.
        MissingGlyphError: `strict` is set, and no font has a character of the text.
        LimitError: The text or the result is too large.

    Example:
        >>> import bidilayout as bl
        >>> text = "שלום עולם"
        >>> image = bl.render(text, size=32, width=300, height=60, padding=10)
        >>> image.mode, image.size
        ('RGB', (320, 80))
    """
    layout_options: Mapping[str, Any] = options
    settings = DEFAULT_OUTPUT_SETTINGS
    if not _LAYOUT_OPTION_NAMES.issuperset(options):
        validate.known_names(options, RenderOptions.__optional_keys__)
        layout_options, image_options = split_image_options(options)
        settings = check_output_settings(**image_options)
    block = build_block_for_drawing(text, resolve_options(layout_options))
    page = page_of_text(block, build_drawing(block), settings)
    return to_image(page)


def split_image_options(options: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Split the options of `render` into those for `layout` and those for `Layout.to_image`."""
    layout_options = dict(options)
    image_options = {name: layout_options.pop(name) for name in ImageOptions.__optional_keys__ if name in options}
    return layout_options, image_options
