"""The masks that Pillow paints through: of a line's letters, of their stroke, or with the colours of its emoji."""

import math
import sys
import warnings
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PIL import Image

from ...block.bounds import PixelRect, ViewTransform, enclosing_pixels
from ...block.drawing_steps import Drawing, Glyphs, Layer
from ...block.rect import Rect, grown
from ...raster.blending import blend_onto
from ...raster.compositing import composited_layers
from ...raster.coverage import bands_of, coverage_of
from ...raster.glyph_masks import Plane
from ...request.colors import BLACK, RGBA
from .measured_line import Line

_SMALL = 1_000_000  # pixels; a larger line is measured and checked before any glyph is rasterised
_LUMINANCE = np.array([0.2126, 0.7152, 0.0722], np.float32)
_FAINTEST = 0.15  # the least share of ink, so that a white picture is not lost


class Pen(NamedTuple):
    mode: str  # "RGBA" asks for colours, and "1" for no greys
    ink: int
    stroke: float
    hollow: bool  # the stroke reaches as far into the letters as out of them, and leaves the rest blank


def mask_of(line: Line, pen: Pen, dx: float, dy: float) -> tuple[Image.Image, PixelRect]:
    """The mask of a line that is moved by (dx, dy), and its place: the line's box, with the stroke."""
    drawing, stroke, (x, y) = line.drawing, pen.stroke, line.origin
    view = ViewTransform(1, dx - x, dy - y, bilevel=pen.mode == "1")
    if drawing.has_only_fills and not stroke and pen.mode in ("", "L") and line.length * line.metrics.height < _SMALL:
        # The masks of fills show where their ink lies, which spares measuring it.
        bands = [band for layer in drawing.ink for band in bands_of(layer, view)]
        frame = _checked(enclosing_pixels((dx, dy, line.way.right + dx, dy)).grown_to_hold(bands))
        return _image(coverage_of(bands, frame)), frame
    frame = _checked(enclosing_pixels(grown(Rect(*line.box), stroke, dx, dy)))
    if 0 in frame.size:
        return Image.new("RGBA" if pen.mode == "RGBA" else "L", frame.size), frame
    if pen.mode != "RGBA":
        return _image(_grey(drawing, view, frame, pen)), frame
    color = _color(pen.ink)
    image = Image.new("RGBA", frame.size, color)
    image.putalpha(_image(_grey(drawing if stroke else replace(drawing, color_glyphs=[]), view, frame, pen)))
    if drawing.color_glyphs:
        layers = [replace(layer, color=color) for layer in drawing.color_glyphs]
        _lay_pictures(image, replace(drawing, color_glyphs=layers), view, frame)
    return image, frame


def _grey(drawing: Drawing, view: ViewTransform, frame: PixelRect, pen: Pen) -> Plane:
    letters, pictures = _without_colors(drawing) if drawing.color_glyphs else (drawing.ink, [])
    cover = _cover(letters, drawing.vertical, view, frame, pen.stroke)
    if pen.stroke and pen.hollow:
        inside = ~_spread(~_cover(letters, drawing.vertical, view, frame, 0), pen.stroke)
        cover = cover - np.minimum(cover, inside)
    if pictures:
        colored = Image.new("RGBA", frame.size)
        _lay_pictures(colored, replace(drawing, color_glyphs=pictures), view, frame)
        cover = np.maximum(cover, _in_one_color(colored, pen))
    if pen.mode == "1" and pen.stroke:  # spreading leaves greys
        cover = (cover > 127) * np.uint8(255)
    return cover


def _image(cover: Plane) -> Image.Image:
    if not cover.size:
        return Image.new("L", cover.shape[::-1])
    return Image.frombuffer("L", cover.shape[::-1], np.ascontiguousarray(cover), "raw", "L", 0, 1)


def _color(ink: int) -> RGBA:
    """An ink is a pixel as it lies in memory. ImageDraw applies its alpha."""
    red, green, blue, _ = (ink & 0xFFFFFFFF).to_bytes(4, sys.byteorder)
    return red, green, blue, 255


def _is_light(ink: int) -> bool:
    """The image's mode is not told. An ink with only its first byte set is taken for a grey."""
    red, green, blue, alpha = (ink & 0xFFFFFFFF).to_bytes(4, sys.byteorder)
    return (0.3 * red + 0.6 * green + 0.1 * blue if green or blue or alpha else red) > 127


def _checked(frame: PixelRect) -> PixelRect:
    """Programs that draw other people's text rely on Pillow's limit."""
    limit = Image.MAX_IMAGE_PIXELS
    if limit is not None and frame.area > limit:
        message = f"the text would take {frame.area:,} pixels, and Image.MAX_IMAGE_PIXELS is {limit:,}"
        if frame.area > 2 * limit:
            raise Image.DecompressionBombError(message)
        warnings.warn(message, Image.DecompressionBombWarning, stacklevel=4)
    return frame.checked_for_size()


def _cover(layers: list[Layer], vertical: bool, view: ViewTransform, frame: PixelRect, stroke: float) -> Plane:
    view, flow = view.in_flow_coordinates(vertical), frame.transposed() if vertical else frame
    if stroke:
        layers = [replace(layer, stroke=stroke) for layer in layers]
    cover = coverage_of([band for layer in layers for band in bands_of(layer, view, flow)], flow)
    return cover.T if vertical else cover


def _lay_pictures(image: Image.Image, drawing: Drawing, view: ViewTransform, frame: PixelRect) -> None:
    for coat in composited_layers(replace(drawing, ink=[]), view, frame, "RGBA"):
        blend_onto(image, coat.image, (coat.frame.left - frame.left, coat.frame.top - frame.top))


def _without_colors(drawing: Drawing) -> tuple[list[Layer], list[Layer]]:
    """The layers of outlines, with the plain forms that a colour font may have; and those of mere pictures."""
    plain: list[Glyphs] = []
    pictures: list[Glyphs] = []
    for layer in drawing.color_glyphs:
        for glyphs in layer.glyphs:
            (plain if all(map(glyphs.font.shapes.has_area, glyphs.ids)) else pictures).append(glyphs)
    return [*drawing.ink, Layer(BLACK, 0, plain, [])], [Layer(BLACK, 0, pictures, [])] if pictures else []


def _in_one_color(pictures: Image.Image, pen: Pen) -> Plane:
    """Dark ink goes to the dark parts and light ink to the light ones. A silhouette would make all faces one disc."""
    pixels = np.asarray(pictures)
    alpha = pixels[..., 3]
    light = np.square(pixels[..., :3] / np.float32(255)) @ _LUMINANCE
    shade: Plane = (alpha * np.maximum(light if _is_light(pen.ink) else 1 - light, _FAINTEST) + 0.5).astype(np.uint8)
    if pen.mode == "1":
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
