"""Draws colour glyphs, such as emoji, as RGBA images.

HarfBuzz's painter draws the glyphs of a COLR table. Those of CBDT and sbix tables are stored as PNG files, and are
resized. In this module (`du`, `dv`) is the position of the glyph's origin within its pixel, and `frame` is the
rectangle of pixels that the resulting image shows.

A *strike* caches the glyphs of one font at one size. The coordinate u runs along the line, and v across it.
"""

import io
from itertools import product

import numpy as np
import uharfbuzz as hb
from PIL import Image

from ..block.bounds import U_PHASES, PixelRect, enclosing_pixels
from ..block.ink_check import report_no_ink
from ..block.rect import Rect, grown
from ..request.colors import RGBA
from ..support.errors import FontError
from ..support.image_loading import DAMAGED_IMAGE_ERRORS
from ..typefaces.font import font_of
from ..typefaces.glyph_shapes import Matrix
from .glyph_masks import rasterise_glyph
from .strikes import Strike, get_strike

# The painter stops silently when it has used up its budget of work. Each tile gets a new budget.
_TILE_SIDE = 512  # pixels
_LARGEST_INVISIBLE_SIDE = 2  # pixels; a valid glyph of this width or height may leave no ink
_LARGEST_OVERSAMPLED_SIZE = 300  # pixels per em
_UPRIGHT: Matrix = (1, 0, 0, -1)
_TRANSFORM_PADDING = 2  # pixels; Pillow smooths an edge only if it has pixels on both sides of it


def color_glyph_image(
    strike: Strike, glyph: int, color: RGBA, u_phase: int = 0, v_phase: int = 0
) -> tuple[PixelRect, Image.Image] | None:
    """Return where a colour glyph lies and its image, both in flow coordinates, or None if it has no area.

    The rectangle is measured from the pixel in which the glyph's origin lies. `color` is the colour of the text, which
    a glyph may use as its foreground. Both phases are in units of 1 / U_PHASES of a pixel.
    """
    key = (glyph, u_phase, v_phase, color)
    if cached := strike.color_glyphs.get(key):
        return cached
    box = strike.drawable_ink_box(glyph)
    if box is None:
        return None
    du = u_phase / U_PHASES
    dv = v_phase / U_PHASES
    frame = enclosing_pixels(grown(Rect(*box), 0, du, dv)).checked_for_size()
    if 0 in frame.size:
        return None

    a, b, c, d = strike.matrix
    is_slanted = a * c or b * d or strike.font.hb.synthetic_slant
    if is_slanted:
        image = _draw_slanted(strike, glyph, du, dv, frame, color)
    elif strike.font.shapes.kind(glyph) == "bitmap":
        image = _draw_bitmap(strike, glyph, frame)
    else:
        image = _draw_with_painter(strike, glyph, du, dv, frame, color)
    if image.getbbox() is None and min(frame.size) > _LARGEST_INVISIBLE_SIDE:
        image = _draw_plain_outline(strike, glyph, du, dv, frame, color)

    opacity = color[3]
    if opacity < 255:
        image.putalpha(image.getchannel("A").point(lambda alpha: (alpha * opacity + 127) // 255))
    if image.getbbox():  # a blank glyph is not cached, so that it is reported each time
        strike.remember(strike.color_glyphs, key, (frame, image), byte_count=4 * image.width * image.height)
    return frame, image


def transform_image(image: Image.Image, matrix: Matrix, corner: tuple[float, float], frame: PixelRect) -> Image.Image:
    """Apply a matrix to an RGBA image, move its top left corner to `corner`, and return what the frame shows of it."""
    padding = _TRANSFORM_PADDING
    padded = Image.new("RGBa", (image.width + 2 * padding, image.height + 2 * padding))
    padded.paste(image.convert("RGBa"), (padding, padding))
    # Pillow needs the inverse transformation: from a pixel of the result to a pixel of the source.
    a, b, c, d = matrix
    determinant = a * d - b * c
    a, b, c, d = (entry / determinant for entry in (d, -b, -c, a))
    u = frame.left - corner[0]
    v = frame.top - corner[1]
    inverse = (a, c, a * u + c * v + padding, b, d, b * u + d * v + padding)
    return padded.transform(frame.size, Image.Transform.AFFINE, inverse, Image.Resampling.BICUBIC).convert("RGBA")


def _draw_slanted(strike: Strike, glyph: int, du: float, dv: float, frame: PixelRect, color: RGBA) -> Image.Image:
    """Draw a glyph upright, larger if it is small, and then slant or rotate the image.

    The painter itself draws nothing under some slants and rotations.
    """
    zoom = 2 if strike.size < _LARGEST_OVERSAMPLED_SIZE else 1
    variations, is_emboldened, _ = strike.font.settings
    upright_font = font_of(strike.font.face, variations, is_emboldened)
    upright_strike = get_strike(upright_font, strike.size * zoom, _UPRIGHT)
    upright = color_glyph_image(upright_strike, glyph, (*color[:3], 255))
    if upright is None:
        return Image.new("RGBA", frame.size)
    (left, top, _, _), upright_image = upright
    a, b, c, d = strike.matrix
    slant = strike.font.hb.synthetic_slant
    c += slant * a
    d += slant * b
    # The signs of c and d change, because y goes upward in the font but downward in the image.
    corner = (a * left - c * top + du * zoom, b * left - d * top + dv * zoom)
    zoomed_frame = PixelRect(*(edge * zoom for edge in frame))
    return transform_image(upright_image, (a, b, -c, -d), corner, zoomed_frame).reduce(zoom)


def _draw_with_painter(strike: Strike, glyph: int, du: float, dv: float, frame: PixelRect, color: RGBA) -> Image.Image:
    """Draw a COLR glyph whose axes are parallel to those of the image, tile by tile."""
    a, b, c, d = strike.to_pixels
    width, height = frame.size
    x = du - frame.left
    y = dv - frame.top
    # The painter draws nothing under a rotation by 90 degrees. So it draws with swapped axes, and we swap them back.
    swaps_axes = a == 0
    if swaps_axes:
        width, height = height, width
        x, y = y, x
    image = Image.new("RGBA", (width, height))
    for left, top in product(range(0, width, _TILE_SIDE), range(0, height, _TILE_SIDE)):
        tile_size = (min(width - left, _TILE_SIDE), min(height - top, _TILE_SIDE))
        painter = hb.RasterPaint()
        painter.transform = (a or b, 0, 0, d or c, x - left, y - top)
        painter.extents = hb.RasterExtents(0, 0, *tile_size, 0)
        painter.foreground = hb.Color(*color[:3], 255)
        strike.font.shapes.paint(painter, glyph)
        if pixels := painter.render():
            tile = Image.frombytes("RGBA", tile_size, pixels.buffer, "raw", "BGRa", pixels.extents.stride)
            image.paste(tile, (left, top))
    return image.transpose(Image.Transpose.TRANSPOSE) if swaps_axes else image


def _draw_plain_outline(strike: Strike, glyph: int, du: float, dv: float, frame: PixelRect, color: RGBA) -> Image.Image:
    """Draw the outline of a glyph whose colours left no ink. Most colour fonts keep one for older renderers."""
    coverage = rasterise_glyph(strike.font, glyph, strike.to_pixels, du - frame.left, dv - frame.top, *frame.size)
    if not coverage.any():
        report_no_ink(strike.font.name, f"its colour glyph {glyph}")
    image = Image.new("RGBA", frame.size, color)
    image.putalpha(Image.fromarray(coverage))
    return image


def _draw_bitmap(strike: Strike, glyph: int, frame: PixelRect) -> Image.Image:
    """Decode a glyph's PNG, mirror or rotate it as the strike's matrix says, and resize it to the frame."""
    try:
        png = Image.open(io.BytesIO(strike.font.hb.get_glyph_color_png(glyph).data), formats=["PNG"])
        pixels = np.asarray(png.convert("RGBA"))[::-1]  # the rows now go upward, like y in the font
    except DAMAGED_IMAGE_ERRORS as error:
        raise FontError(f"the image of glyph {glyph} in {strike.font.name!r} is damaged: {error}") from None
    # Here each entry of the matrix is 0, 1 or -1. A step of -1 reverses the rows or the columns.
    a, b, c, d = strike.matrix
    if a == 0:
        pixels = pixels.transpose(1, 0, 2)
    row_step = round(b or d)
    column_step = round(a or c)
    pixels = np.ascontiguousarray(pixels[::row_step, ::column_step])
    return Image.fromarray(pixels).resize(frame.size, Image.Resampling.LANCZOS)
