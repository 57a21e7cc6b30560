"""The masks that Pillow paints through: of a line's letters, of their stroke, or with the colours of its emoji."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PIL import Image

from ...page.bounds import Frame, View
from ...page.steps import Drawing, Glyphs, Layer
from ...raster.blending import lay
from ...raster.coats import coats
from ...raster.coverage import bands_of, cover_of
from ...raster.masks import Plane
from ...request.colors import BLACK, RGBA

_LUMINANCE = np.array([0.2126, 0.7152, 0.0722], np.float32)
_FAINTEST = 0.15  # the least share of ink, so that a white picture is not lost


class Pen(NamedTuple):
    stroke: float
    hollow: bool  # the stroke reaches as far into the letters as out of them, and leaves the rest blank
    bilevel: bool
    light: bool  # the ink's colour


def grey_mask(drawing: Drawing, view: View, frame: Frame, pen: Pen) -> Image.Image:
    """Of mode "L"."""
    letters, pictures = _without_colors(drawing) if drawing.color_glyphs else (drawing.ink, [])
    cover = _cover(letters, drawing.vertical, view, frame, pen.stroke)
    if pen.stroke and pen.hollow:
        inside = ~_spread(~_cover(letters, drawing.vertical, view, frame, 0), pen.stroke)
        cover = cover - np.minimum(cover, inside)
    if pictures:
        colored = Image.new("RGBA", frame.size)
        _lay_pictures(colored, replace(drawing, color_glyphs=pictures), view, frame)
        cover = np.maximum(cover, _in_one_color(colored, pen))
    if pen.bilevel:
        cover = (cover > 127) * np.uint8(255)
    return _image(cover)


def color_mask(drawing: Drawing, view: View, frame: Frame, color: RGBA) -> Image.Image:
    """Of mode "RGBA", with the letters in `color`."""
    image = Image.new("RGBA", frame.size, color)
    image.putalpha(_image(_cover(drawing.ink, drawing.vertical, view, frame, 0)))
    if drawing.color_glyphs:
        layers = [replace(layer, color=color) for layer in drawing.color_glyphs]
        _lay_pictures(image, replace(drawing, color_glyphs=layers), view, frame)
    return image


def _image(cover: Plane) -> Image.Image:
    return Image.frombytes("L", cover.shape[::-1], cover.tobytes())


def _cover(layers: list[Layer], vertical: bool, view: View, frame: Frame, stroke: float) -> Plane:
    flow = frame.transposed() if vertical else frame
    if stroke:
        layers = [replace(layer, stroke=stroke) for layer in layers]
    cover = cover_of([band for layer in layers for band in bands_of(layer, view, flow)], flow)
    return cover.T if vertical else cover


def _lay_pictures(image: Image.Image, drawing: Drawing, view: View, frame: Frame) -> None:
    for coat in coats(replace(drawing, ink=[]), view, frame, "RGBA"):
        lay(image, coat.image, (coat.frame.left - frame.left, coat.frame.top - frame.top))


def _without_colors(drawing: Drawing) -> tuple[list[Layer], list[Layer]]:
    """The layers of outlines, with the plain forms that a colour font may have; and those of mere pictures."""
    plain: list[Glyphs] = []
    pictures: list[Glyphs] = []
    for layer in drawing.color_glyphs:
        for glyphs in layer.glyphs:
            (plain if all(map(glyphs.font.shapes.outline, glyphs.ids)) else pictures).append(glyphs)
    return [*drawing.ink, Layer(BLACK, 0, plain, [])], [Layer(BLACK, 0, pictures, [])] if pictures else []


def _in_one_color(pictures: Image.Image, pen: Pen) -> Plane:
    """Dark ink goes to the dark parts and light ink to the light ones. A silhouette would make all faces one disc."""
    pixels = np.asarray(pictures)
    alpha = pixels[..., 3]
    light = np.square(pixels[..., :3] / np.float32(255)) @ _LUMINANCE
    shade: Plane = (alpha * np.maximum(light if pen.light else 1 - light, _FAINTEST) + 0.5).astype(np.uint8)
    if pen.bilevel:
        shade = np.asarray(_image(shade).convert("1").convert("L")) * (alpha > 0)
    if pen.stroke:
        shade += np.minimum(_spread(alpha, pen.stroke) - alpha, ~shade)
    return shade


def _spread(cover: Plane, radius: float) -> Plane:
    """Each pixel takes the most cover that lies within a distance of it."""
    whole = math.floor(radius)
    less = _spread_by_pixels(cover, whole)
    if whole == radius:
        return less
    return less + ((_spread_by_pixels(cover, whole + 1) - less) * (radius - whole)).astype(np.uint8)


def _spread_by_pixels(cover: Plane, radius: int) -> Plane:
    """A disc is a stack of chords, which grow from its top and bottom to its middle."""
    spread, chord, reach = cover.copy(), cover.copy(), 0
    height = len(cover)
    for rise in range(min(radius, height - 1), -1, -1):
        while (reach + 1) ** 2 + rise**2 <= radius**2 + radius / 2:
            reach += 1
            np.maximum(chord[:, reach:], cover[:, :-reach], out=chord[:, reach:])
            np.maximum(chord[:, :-reach], cover[:, reach:], out=chord[:, :-reach])
        np.maximum(spread[rise:], chord[: height - rise], out=spread[rise:])
        np.maximum(spread[: height - rise], chord[rise:], out=spread[: height - rise])
    return spread
