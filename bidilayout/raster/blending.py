"""From covers and colours to the pixels of a coat, and from a coat to the image below it."""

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

_CLEAR = (0, 0, 0, 0)


class Tint(NamedTuple):
    """One colour's share of some pixels. The shares of a coat's tints never add up to more than the whole."""

    frame: PixelRect
    cover: Plane
    color: RGBA


def coat_mode(image_mode: str) -> str:
    """Pillow lays premultiplied pixels on RGB three times as quickly as others, and five times as a colour."""
    return "RGBa" if image_mode == "RGB" else "RGBA"


def blended(tints: Sequence[Tint], frame: PixelRect, mode: str) -> Image.Image:
    colors = [tint.color for tint in tints]
    if mode == "RGBA" and len(set(colors)) == 1:  # edges keep the very colour, however faint they are
        image = Image.new(mode, frame.size, colors[0])
        image.putalpha(_band(_plane(tints, frame, [color[3] for color in colors])))
        return image
    premultiplied = [(*((channel * color[3] + 127) // 255 for channel in color[:3]), color[3]) for color in colors]
    channels = list(zip(*premultiplied))
    if mode == "RGBa":
        bands = {values: _band(_plane(tints, frame, values)) for values in set(channels)}
        return Image.merge(mode, [bands[values] for values in channels])
    sums = {values: _sums(tints, frame, values) for values in set(channels)}
    alphas = np.maximum(sums[channels[3]], 1)
    planes = [(sums[values] * np.uint32(255) + alphas // 2) // alphas for values in channels[:3]]
    return Image.merge(mode, [_band(plane.astype(np.uint8)) for plane in (*planes, (alphas + 127) // 255)])


def _sums(tints: Sequence[Tint], frame: PixelRect, values: Sequence[int]) -> NDArray[np.uint16]:
    """One channel, 255 times too large."""
    sums = np.zeros(frame.size[::-1], np.uint16)
    for tint, value in zip(tints, values):
        if value:
            sums[tint.frame.slices_within(frame)] += tint.cover * np.uint16(value)
    return sums


def _plane(tints: Sequence[Tint], frame: PixelRect, values: Sequence[int]) -> Plane:
    if not {0, 255}.issuperset(values):
        return ((_sums(tints, frame, values) + 127) // 255).astype(np.uint8)
    full = [tint for tint, value in zip(tints, values) if value]
    if len(full) == 1 and full[0].frame == frame:
        return full[0].cover
    plane = np.zeros(frame.size[::-1], np.uint8)
    for tint in full:
        plane[tint.frame.slices_within(frame)] += tint.cover
    return plane


def _band(plane: Plane) -> Image.Image:
    return Image.frombuffer("L", plane.shape[::-1], np.ascontiguousarray(plane), "raw", "L", 0, 1)


def blank(size: tuple[int, int], background: RGBA | None, mode: str | None = None) -> Image.Image:
    """By default RGB if the background is opaque, else RGBA."""
    color = background or _CLEAR
    mode = mode or ("RGB" if color[3] == 255 else "RGBA")
    if mode in ("RGB", "RGBA"):
        return Image.new(mode, size, color[: len(mode)])
    return Image.new(mode, size, in_mode(Image.new("RGBA", (1, 1), color), mode, False).getpixel((0, 0)))


def in_mode(image: Image.Image, mode: str, dither: bool = True) -> Image.Image:
    if mode == image.mode:
        return image
    source = without_cmyk(image)
    if image.mode.endswith("A") and not mode.endswith("A"):  # as on paper; the colours of clear pixels mean nothing
        source = Image.alpha_composite(Image.new("RGBA", image.size, WHITE), image.convert("RGBA"))
    if mode == "CMYK":
        converted = separated(source.convert("RGB"))
    else:
        source = source.convert("L") if mode == "1" else source
        converted = source.convert(mode, dither=Image.Dither.FLOYDSTEINBERG if dither else Image.Dither.NONE)
    converted.info = {key: value for key, value in image.info.items() if key != "icc_profile"}  # it fits one mode
    return converted


def blend_onto(image: Image.Image, coat: Image.Image, corner: tuple[int, int], is_picture: bool = False) -> None:
    """On a 1-bit image, the greys of a picture become dots."""
    if image.mode == "CMYK":
        image.paste(separated(coat), corner, coat)
    elif image.mode in ("RGB", "L"):
        image.paste(coat if image.mode == "RGB" else coat.convert(image.mode), corner, coat)
    else:
        below = image.crop((*corner, corner[0] + coat.width, corner[1] + coat.height)).convert("RGBA")
        image.paste(in_mode(Image.alpha_composite(below, coat), image.mode, is_picture), corner)


def separated(image: Image.Image) -> Image.Image:
    """Greys go to the black plate. Pillow's conversion would print them with the three other inks."""
    colors = np.asarray(image)[..., :3].astype(np.uint16)
    light = colors.max(axis=2, keepdims=True)
    inks = np.concatenate([((light - colors) * 255 + light // 2) // np.maximum(light, 1), 255 - light], axis=2)
    return Image.frombytes("CMYK", image.size, inks.astype(np.uint8).tobytes())


def on_background(cover: Plane, color: RGBA, background: RGBA | None, mode: str | None) -> Image.Image:
    """With one colour on an even ground, a pixel depends on its cover alone, so a table does the blending."""
    if color == BLACK and background == WHITE and mode in (None, "RGB"):
        grey = _band(~cover)
        return Image.merge("RGB", (grey, grey, grey))
    image, ramp = _band(cover), _ramp(color, background, mode)
    if ramp.mode in ("RGB", "RGBA"):
        image.putpalette(ramp.tobytes(), ramp.mode)
        return image.convert(ramp.mode)
    if ramp.mode == "1":
        return image.point(list(ramp.convert("L").tobytes()), "1")
    return Image.merge(ramp.mode, [image.point(list(band.tobytes())) for band in ramp.split()])


@lru_cache(maxsize=256)
def _ramp(color: RGBA, background: RGBA | None, mode: str | None) -> Image.Image:
    ramp, frame = blank((256, 1), background, mode), PixelRect(0, 0, 256, 1)
    blend_onto(
        ramp, blended([Tint(frame, np.arange(256, dtype=np.uint8)[None], color)], frame, coat_mode(ramp.mode)), (0, 0)
    )
    return ramp
