"""Does the arithmetic of colours: it colours coverage, blends a layer onto an image, and converts between modes.

Modes are Pillow's. In "RGBa" the alpha is premultiplied: red, green and blue are already multiplied by it. All values
go from 0 to 255, and `(x + 127) // 255` divides by 255 and rounds to the nearest.

*Coverage* is the part of a pixel that lies inside a shape (see coverage.py).
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ..block.bounds import PixelRect
from ..request.colors import BLACK, RGBA, WHITE
from ..support.image_loading import without_cmyk
from .glyph_masks import Plane

_TRANSPARENT = (0, 0, 0, 0)
_COVERAGE_LEVELS = 256


class ColoredCoverage(NamedTuple):
    """How much of each pixel of a frame one colour covers. All those of one layer add up to at most 255 in a pixel."""

    frame: PixelRect
    coverage: Plane
    color: RGBA


def layer_mode_for(image_mode: str) -> str:
    """Return the mode in which a layer is blended fastest onto an image of the given mode.

    Onto RGB, Pillow blends premultiplied pixels three times as fast as plain RGBA, and five times as fast as one colour
    through a mask.
    """
    return "RGBa" if image_mode == "RGB" else "RGBA"


def combine_colors(parts: Sequence[ColoredCoverage], frame: PixelRect, mode: str) -> Image.Image:
    """Return an image of the frame, in mode "RGBA" or "RGBa", in which each colour counts as much as it covers."""
    colors = [part.color for part in parts]
    if mode == "RGBA" and len(set(colors)) == 1:  # edges keep the exact colour, however faint they are
        image = Image.new(mode, frame.size, colors[0])
        image.putalpha(_grey_image(_mix_channel(parts, frame, [color[3] for color in colors])))
        return image

    # A channel is a tuple with one value for each part. Equal channels, as greys have them, are computed only once.
    channels = list(zip(*map(_premultiply, colors)))
    if mode == "RGBa":
        channel_images = {channel: _grey_image(_mix_channel(parts, frame, channel)) for channel in set(channels)}
        return Image.merge(mode, [channel_images[channel] for channel in channels])

    # Plain RGBA needs a division by alpha. It is done before any rounding, so that faint pixels keep their colour.
    sums = {channel: _weighted_sum(parts, frame, channel) for channel in set(channels)}
    *color_channels, alpha_channel = channels
    alphas = np.maximum(sums[alpha_channel], 1)
    color_planes = [(sums[channel] * np.uint32(255) + alphas // 2) // alphas for channel in color_channels]
    alpha_plane = (alphas + 127) // 255
    return Image.merge(mode, [_grey_image(plane.astype(np.uint8)) for plane in (*color_planes, alpha_plane)])


def _premultiply(color: RGBA) -> RGBA:
    red, green, blue, alpha = color
    return (red * alpha + 127) // 255, (green * alpha + 127) // 255, (blue * alpha + 127) // 255, alpha


def _weighted_sum(parts: Sequence[ColoredCoverage], frame: PixelRect, channel: Sequence[int]) -> NDArray[np.uint16]:
    """Return, for each pixel, the sum of each part's coverage times its value. That is 255 times the mixed value."""
    width, height = frame.size
    sums = np.zeros((height, width), np.uint16)
    for part, value in zip(parts, channel):
        if value:
            sums[part.frame.slices_within(frame)] += part.coverage * np.uint16(value)
    return sums


def _mix_channel(parts: Sequence[ColoredCoverage], frame: PixelRect, channel: Sequence[int]) -> Plane:
    """Return one channel of the mixed colours. `channel` holds that channel's value for each part."""
    if not {0, 255}.issuperset(channel):
        return ((_weighted_sum(parts, frame, channel) + 127) // 255).astype(np.uint8)
    # Where every value is 0 or 255, the result is a sum of coverages, and nothing needs to be multiplied.
    full_parts = [part for part, value in zip(parts, channel) if value]
    if len(full_parts) == 1 and full_parts[0].frame == frame:
        return full_parts[0].coverage
    width, height = frame.size
    plane = np.zeros((height, width), np.uint8)
    for part in full_parts:
        plane[part.frame.slices_within(frame)] += part.coverage
    return plane


def _grey_image(plane: Plane) -> Image.Image:
    """Return a plane as an image of mode "L", without copying it if possible."""
    height, width = plane.shape
    return Image.frombuffer("L", (width, height), np.ascontiguousarray(plane), "raw", "L", 0, 1)


def blank_image(size: tuple[int, int], background: RGBA | None, mode: str | None = None) -> Image.Image:
    """Return a new image in the background colour. By default it is RGB if that colour is opaque, or else RGBA."""
    color = background or _TRANSPARENT
    if not mode:
        mode = "RGB" if color[3] == 255 else "RGBA"
    if mode in ("RGB", "RGBA"):
        return Image.new(mode, size, color[: len(mode)])
    pixel = convert_to_mode(Image.new("RGBA", (1, 1), color), mode, dither=False)
    return Image.new(mode, size, pixel.getpixel((0, 0)))


def convert_to_mode(image: Image.Image, mode: str, *, dither: bool = True) -> Image.Image:
    """Return the image in another mode, or the image itself if it already has that mode."""
    if mode == image.mode:
        return image
    source = without_cmyk(image)
    if image.mode.endswith("A") and not mode.endswith("A"):
        # Transparent pixels become white, as on paper. The colours that they hold mean nothing.
        source = Image.alpha_composite(Image.new("RGBA", image.size, WHITE), image.convert("RGBA"))
    if mode == "CMYK":
        converted = separate_into_cmyk(source.convert("RGB"))
    else:
        if mode == "1":
            source = source.convert("L")
        converted = source.convert(mode, dither=Image.Dither.FLOYDSTEINBERG if dither else Image.Dither.NONE)
    # A colour profile is valid for one mode only.
    converted.info = {key: value for key, value in image.info.items() if key != "icc_profile"}
    return converted


def blend_onto(image: Image.Image, layer: Image.Image, corner: tuple[int, int], *, dither: bool = False) -> None:
    """Blend a layer onto the image in place, with its top left at `corner`.

    The layer must have the mode that `layer_mode_for` returns, or RGBA. With `dither`, its greys become dots on a 1-bit
    image.
    """
    if image.mode == "CMYK":
        image.paste(separate_into_cmyk(layer), corner, mask=layer)
    elif image.mode == "RGB":
        image.paste(layer, corner, mask=layer)
    elif image.mode == "L":
        image.paste(layer.convert("L"), corner, mask=layer)
    else:
        left, top = corner
        below = image.crop((left, top, left + layer.width, top + layer.height)).convert("RGBA")
        image.paste(convert_to_mode(Image.alpha_composite(below, layer), image.mode, dither=dither), corner)


def separate_into_cmyk(image: Image.Image) -> Image.Image:
    """Convert RGB or RGBA to CMYK so that greys use only black ink. Pillow would mix them from the three others."""
    rgb = np.asarray(image)[..., :3].astype(np.uint16)
    brightest = rgb.max(axis=2, keepdims=True)
    cyan_magenta_yellow = ((brightest - rgb) * 255 + brightest // 2) // np.maximum(brightest, 1)
    black = 255 - brightest
    inks = np.concatenate([cyan_magenta_yellow, black], axis=2)
    return Image.frombytes("CMYK", image.size, inks.astype(np.uint8).tobytes())


def color_on_background(coverage: Plane, color: RGBA, background: RGBA | None, mode: str | None) -> Image.Image:
    """Return a new image of shapes in one colour on a plain background.

    Each pixel then depends only on its coverage, so a lookup table can do the blending.
    """
    if color == BLACK and background == WHITE and mode in (None, "RGB"):
        grey = _grey_image(~coverage)  # 255 minus the coverage
        return Image.merge("RGB", (grey, grey, grey))
    image = _grey_image(coverage)
    table = _blending_table(color, background, mode)
    if table.mode in ("RGB", "RGBA"):
        image.putpalette(table.tobytes(), table.mode)
        return image.convert(table.mode)
    if table.mode == "1":
        return image.point(list(table.convert("L").tobytes()), "1")
    return Image.merge(table.mode, [image.point(list(channel.tobytes())) for channel in table.split()])


@lru_cache(maxsize=256)
def _blending_table(color: RGBA, background: RGBA | None, mode: str | None) -> Image.Image:
    """Return an image of one row, whose pixel number n shows the colour on the background at coverage n."""
    frame = PixelRect(0, 0, _COVERAGE_LEVELS, 1)
    table = blank_image(frame.size, background, mode)
    every_coverage = np.arange(_COVERAGE_LEVELS, dtype=np.uint8)[None]
    layer = combine_colors([ColoredCoverage(frame, every_coverage, color)], frame, layer_mode_for(table.mode))
    blend_onto(table, layer, (0, 0))
    return table
