"""Rasterising a line as the mask through which Pillow paints its ink.

A mask holds the coverage of each pixel, from 0 to 255. Pillow asks for one mask for the letters, and for another for
their stroke. With `embedded_color=True` it asks for an RGBA image instead, in which emoji keep their colours.

A `view` is the transform from a layout to pixels (see block/bounds.py).
"""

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
from .measured_line import MeasuredLine

# A line of more pixels than this is measured, and checked against the limits, before any glyph is rasterised.
_MAX_UNMEASURED_PIXELS = 1_000_000
_LUMINANCE_WEIGHTS = np.array([0.2126, 0.7152, 0.0722], np.float32)  # of linear red, green and blue
# Each part of an emoji that is drawn in one colour gets at least this share of ink, so that a white emoji is not lost.
_MIN_EMOJI_INK = 0.15
_MIDDLE_GREY = 127


class MaskRequest(NamedTuple):
    """The arguments of Pillow's `getmask2` that decide what the mask shows."""

    mode: str  # "RGBA" asks for colours, and "1" for a mask without greys
    ink: int  # the colour that Pillow will paint with, as the four bytes of a pixel
    stroke_width: float
    is_hollow: bool  # the stroke reaches as far into the letters as out of them, and leaves their middle blank


def rasterize_line(
    line: MeasuredLine, request: MaskRequest, shift_x: float, shift_y: float
) -> tuple[Image.Image, PixelRect]:
    """Return the mask of a line that is moved by the shift, and the mask's place: the line's box with the stroke."""
    drawing = line.drawing
    origin_x, origin_y = line.origin
    view = ViewTransform(1, shift_x - origin_x, shift_y - origin_y, bilevel=request.mode == "1")

    is_plain = drawing.has_only_fills and not request.stroke_width and request.mode in ("", "L")
    if is_plain and line.length * line.metrics.height < _MAX_UNMEASURED_PIXELS:
        # The masks of filled glyphs show where their ink lies, so the ink need not be measured first.
        bands = [band for layer in drawing.ink for band in bands_of(layer, view)]
        pen_path = enclosing_pixels((shift_x, shift_y, line.pen_path.right + shift_x, shift_y))
        frame = _check_pixel_limits(pen_path.grown_to_hold(bands))
        return _grey_image(coverage_of(bands, frame)), frame

    box_with_stroke = grown(Rect(*line.box), request.stroke_width, shift_x, shift_y)
    frame = _check_pixel_limits(enclosing_pixels(box_with_stroke))
    if 0 in frame.size:
        return Image.new("RGBA" if request.mode == "RGBA" else "L", frame.size), frame
    if request.mode == "RGBA":
        return _color_image(drawing, view, frame, request), frame
    return _grey_image(_line_coverage(drawing, view, frame, request)), frame


def _color_image(drawing: Drawing, view: ViewTransform, frame: PixelRect, request: MaskRequest) -> Image.Image:
    """Return an RGBA image in which letters and strokes have the ink's colour, and emoji keep their colours."""
    color = _opaque_color(request.ink)
    # A stroke goes around the emoji too. Without a stroke, they get no ink.
    inked_drawing = drawing if request.stroke_width else replace(drawing, color_glyphs=[])
    image = Image.new("RGBA", frame.size, color)
    image.putalpha(_grey_image(_line_coverage(inked_drawing, view, frame, request)))
    if drawing.color_glyphs:
        layers = [replace(layer, color=color) for layer in drawing.color_glyphs]
        _draw_color_glyphs(image, replace(drawing, color_glyphs=layers), view, frame)
    return image


def _line_coverage(drawing: Drawing, view: ViewTransform, frame: PixelRect, request: MaskRequest) -> Plane:
    """Return the coverage of all the line's glyphs, including emoji, with the stroke that is asked for."""
    outline_layers, emoji_layers = _split_outlines_from_emoji(drawing)
    stroke_width = request.stroke_width
    coverage = _outline_coverage(outline_layers, view, frame, stroke_width, vertical=drawing.vertical)
    if stroke_width and request.is_hollow:
        fill = _outline_coverage(outline_layers, view, frame, stroke_width=0, vertical=drawing.vertical)
        middle = ~_dilate(~fill, stroke_width)  # to dilate what lies outside the letters is to shrink them
        coverage = coverage - np.minimum(coverage, middle)
    if emoji_layers:
        emoji_image = Image.new("RGBA", frame.size)
        _draw_color_glyphs(emoji_image, replace(drawing, color_glyphs=emoji_layers), view, frame)
        coverage = np.maximum(coverage, _emoji_coverage(emoji_image, request))
    if request.mode == "1" and stroke_width:  # dilating leaves greys
        coverage = (coverage > _MIDDLE_GREY) * np.uint8(255)
    return coverage


def _grey_image(coverage: Plane) -> Image.Image:
    size = coverage.shape[::-1]
    if not coverage.size:
        return Image.new("L", size)
    return Image.frombuffer("L", size, np.ascontiguousarray(coverage), "raw", "L", 0, 1)


def _channels_of(ink: int) -> bytes:
    """Return the four channels of an ink. Pillow passes the bytes of one pixel, read as a signed integer."""
    return (ink & 0xFFFFFFFF).to_bytes(4, sys.byteorder)


def _opaque_color(ink: int) -> RGBA:
    """Return the ink's colour without its alpha, which ImageDraw applies itself."""
    red, green, blue, _ = _channels_of(ink)
    return red, green, blue, 255


def _is_light(ink: int) -> bool:
    """Return whether the ink is lighter than middle grey."""
    red, green, blue, alpha = _channels_of(ink)
    # Pillow does not say which mode the image has. An ink that uses only its first byte is taken for a grey level.
    if not (green or blue or alpha):
        return red > _MIDDLE_GREY
    return 0.3 * red + 0.6 * green + 0.1 * blue > _MIDDLE_GREY


def _check_pixel_limits(frame: PixelRect) -> PixelRect:
    """Return the frame after applying Pillow's limit, on which programs that draw untrusted text rely, and ours."""
    limit = Image.MAX_IMAGE_PIXELS
    if limit is not None and frame.area > limit:
        message = f"the text would take {frame.area:,} pixels, and Image.MAX_IMAGE_PIXELS is {limit:,}"
        if frame.area > 2 * limit:
            raise Image.DecompressionBombError(message)
        warnings.warn(message, Image.DecompressionBombWarning, stacklevel=4)
    return frame.checked_for_size()


def _outline_coverage(
    layers: list[Layer], view: ViewTransform, frame: PixelRect, stroke_width: float, *, vertical: bool
) -> Plane:
    """Return the coverage of the layers' shapes, widened by the stroke."""
    flow_view = view.in_flow_coordinates(vertical)
    flow_frame = frame.transposed() if vertical else frame
    if stroke_width:
        layers = [replace(layer, stroke=stroke_width) for layer in layers]
    bands = [band for layer in layers for band in bands_of(layer, flow_view, flow_frame)]
    coverage = coverage_of(bands, flow_frame)
    return coverage.T if vertical else coverage


def _draw_color_glyphs(image: Image.Image, drawing: Drawing, view: ViewTransform, frame: PixelRect) -> None:
    """Draw only the drawing's colour glyphs on an RGBA image that shows the frame."""
    for layer in composited_layers(replace(drawing, ink=[]), view, frame, "RGBA"):
        blend_onto(image, layer.image, (layer.frame.left - frame.left, layer.frame.top - frame.top))


def _split_outlines_from_emoji(drawing: Drawing) -> tuple[list[Layer], list[Layer]]:
    """Return the layers that can be drawn from outlines, and the layers of emoji that exist only in colour.

    Some colour fonts also have a plain outline for each glyph. Those glyphs go with the outlines.
    """
    if not drawing.color_glyphs:
        return drawing.ink, []
    with_outlines: list[Glyphs] = []
    only_in_color: list[Glyphs] = []
    for layer in drawing.color_glyphs:
        for glyphs in layer.glyphs:
            if all(map(glyphs.font.shapes.has_area, glyphs.ids)):
                with_outlines.append(glyphs)
            else:
                only_in_color.append(glyphs)
    outline_layers = [*drawing.ink, Layer(BLACK, 0, with_outlines, [])]
    emoji_layers = [Layer(BLACK, 0, only_in_color, [])] if only_in_color else []
    return outline_layers, emoji_layers


def _emoji_coverage(emoji_image: Image.Image, request: MaskRequest) -> Plane:
    """Return the coverage with which emoji are drawn in one colour.

    Dark ink goes to their dark parts, and light ink to their light parts. As silhouettes, all faces would be one disc.
    """
    pixels = np.asarray(emoji_image)
    alpha = pixels[..., 3]
    luminance = np.square(pixels[..., :3] / np.float32(255)) @ _LUMINANCE_WEIGHTS
    share_of_ink = np.maximum(luminance if _is_light(request.ink) else 1 - luminance, _MIN_EMOJI_INK)
    coverage: Plane = (alpha * share_of_ink + 0.5).astype(np.uint8)
    if request.mode == "1":
        dithered = _grey_image(coverage).convert("1").convert("L")
        coverage = np.asarray(dithered) * (alpha > 0)
    if request.stroke_width:
        stroke = _dilate(alpha, request.stroke_width) - alpha
        coverage += np.minimum(stroke, ~coverage)  # the sum must not pass 255
    return coverage


def _dilate(coverage: Plane, radius: float) -> Plane:
    """Give each pixel the highest coverage within `radius` of it. A fractional radius blends two whole ones."""
    lower_radius = math.floor(radius)
    narrower = _dilate_by_pixels(coverage, lower_radius)
    if lower_radius == radius:
        return narrower
    wider = _dilate_by_pixels(coverage, lower_radius + 1)
    return narrower + ((wider - narrower) * (radius - lower_radius)).astype(np.uint8)


def _dilate_by_pixels(coverage: Plane, radius: int) -> Plane:
    """Give each pixel the highest coverage within a disc around it.

    The disc is taken row by row, from its top and bottom to its middle. These rows only get wider, so one array, which
    is dilated horizontally a pixel at a time, serves for all of them.
    """
    result = coverage.copy()
    widened = coverage.copy()
    half_width = 0
    height = len(coverage)
    for dy in range(min(radius, height - 1), -1, -1):
        while (half_width + 1) ** 2 + dy**2 <= radius**2 + radius / 2:
            half_width += 1
            np.maximum(widened[:, half_width:], coverage[:, :-half_width], out=widened[:, half_width:])
            np.maximum(widened[:, :-half_width], coverage[:, half_width:], out=widened[:, :-half_width])
        np.maximum(result[dy:], widened[: height - dy], out=result[dy:])
        np.maximum(result[: height - dy], widened[dy:], out=result[: height - dy])
    return result
