"""Colour glyphs as RGBA images: COLR by HarfBuzz's painter, CBDT and sbix from their PNG."""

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
from .glyph_masks import rasterised
from .strikes import Strike, strike_of

_TILE = 512  # pixels. The painter stops without a word when its budget is spent, and each tile has its own.
_LARGEST_SPECK = 2  # pixels; a glyph no larger may leave no trace
_UPRIGHT: Matrix = (1, 0, 0, -1)
_LARGEST_OVERSAMPLED = 300  # pixels per em


def color_glyph(
    strike: Strike, glyph: int, u_phase: int, v_phase: int, color: RGBA
) -> tuple[PixelRect, Image.Image] | None:
    """In flow orientation, relative to the whole pixel in which the origin lies. Phases are sixteenths."""
    key = ("color", glyph, u_phase, v_phase, color)
    if (found := strike.others.get(key)) is not None:
        return found  # type: ignore[no-any-return]
    if (box := strike.drawable_box(glyph)) is None:
        return None
    du, dv = u_phase / U_PHASES, v_phase / U_PHASES
    frame = enclosing_pixels(grown(Rect(*box), 0, du, dv)).checked_for_size()
    if 0 in frame.size:
        return None
    a, b, c, d = strike.matrix
    if a * c or b * d or strike.font.hb.synthetic_slant:
        image = _slanting(strike, glyph, du, dv, frame, color)
    elif strike.font.shapes.kind(glyph) == "bitmap":
        image = _bitmap(strike, glyph, frame)
    else:
        image = _painted(strike, glyph, du - frame.left, dv - frame.top, frame, color)
    if image.getbbox() is None and min(frame.size) > _LARGEST_SPECK:
        image = _plain_outline(strike, glyph, du, dv, frame, color)
    if color[3] < 255:
        image.putalpha(image.getchannel("A").point(lambda alpha: (alpha * color[3] + 127) // 255))
    if image.getbbox():  # else it is reported each time
        strike.remember(strike.others, key, (frame, image), 4 * image.width * image.height)
    return frame, image


def transformed(image: Image.Image, matrix: Matrix, corner: tuple[float, float], frame: PixelRect) -> Image.Image:
    """What `frame` shows of an RGBA image that goes through `matrix`, with its top left to `corner`."""
    (a, b, c, d), u, v = matrix, frame.left - corner[0], frame.top - corner[1]
    a, b, c, d = (entry / (a * d - b * c) for entry in (d, -b, -c, a))
    padded = Image.new("RGBa", (image.width + 4, image.height + 4))  # Pillow smooths no edge that it has no pixels for
    padded.paste(image.convert("RGBa"), (2, 2))
    back = (a, c, a * u + c * v + 2, b, d, b * u + d * v + 2)
    return padded.transform(frame.size, Image.Transform.AFFINE, back, Image.Resampling.BICUBIC).convert("RGBA")


def _slanting(strike: Strike, glyph: int, du: float, dv: float, frame: PixelRect, color: RGBA) -> Image.Image:
    """Drawn upright with pixels to spare, since the painter draws nothing under some slants and turns."""
    zoom = 2 if strike.size < _LARGEST_OVERSAMPLED else 1
    variations, is_emboldened, _ = strike.font.settings
    unslanted, slant = font_of(strike.font.face, variations, is_emboldened), strike.font.hb.synthetic_slant
    found = color_glyph(strike_of(unslanted, strike.size * zoom, _UPRIGHT), glyph, 0, 0, (*color[:3], 255))
    if found is None:
        return Image.new("RGBA", frame.size)
    (left, top, _, _), upright = found
    a, b, c, d = strike.matrix
    c, d = c + slant * a, d + slant * b
    corner = (a * left - c * top + du * zoom, b * left - d * top + dv * zoom)
    return transformed(upright, (a, b, -c, -d), corner, PixelRect(*(edge * zoom for edge in frame))).reduce(zoom)


def _painted(strike: Strike, glyph: int, du: float, dv: float, frame: PixelRect, color: RGBA) -> Image.Image:
    a, b, c, d = strike.to_pixels
    # The painter draws nothing under a quarter turn, so that is left to a transposition.
    (width, height), (x, y) = frame.size[:: 1 if a else -1], (du, dv)[:: 1 if a else -1]
    image = Image.new("RGBA", (width, height))
    for left, top in product(range(0, width, _TILE), range(0, height, _TILE)):
        size, painter = (min(width - left, _TILE), min(height - top, _TILE)), hb.RasterPaint()
        painter.transform = (a or b, 0, 0, d or c, x - left, y - top)
        painter.extents = hb.RasterExtents(0, 0, *size, 0)
        painter.foreground = hb.Color(*color[:3], 255)
        strike.font.shapes.paint(painter, glyph)
        if painted := painter.render():
            image.paste(
                Image.frombytes("RGBA", size, painted.buffer, "raw", "BGRa", painted.extents.stride), (left, top)
            )
    return image if a else image.transpose(Image.Transpose.TRANSPOSE)


def _plain_outline(strike: Strike, glyph: int, du: float, dv: float, frame: PixelRect, color: RGBA) -> Image.Image:
    """For a glyph whose colours leave nothing to see. Most colour fonts keep an outline for older renderers."""
    cover = rasterised(strike.font, glyph, strike.to_pixels, du - frame.left, dv - frame.top, *frame.size)
    if not cover.any():
        report_no_ink(strike.font.name, f"its colour glyph {glyph}")
    image = Image.new("RGBA", frame.size, color)
    image.putalpha(Image.fromarray(cover))
    return image


def _bitmap(strike: Strike, glyph: int, frame: PixelRect) -> Image.Image:
    try:
        png = Image.open(io.BytesIO(strike.font.hb.get_glyph_color_png(glyph).data), formats=["PNG"])
        pixels = np.asarray(png.convert("RGBA"))[::-1]  # rows upward, as in the glyph's frame
    except DAMAGED_IMAGE_ERRORS as error:
        raise FontError(f"the picture of glyph {glyph} in {strike.font.name!r} is damaged: {error}") from None
    a, b, c, d = strike.matrix
    pixels = (pixels if a else pixels.transpose(1, 0, 2))[:: int(b or d), :: int(a or c)]
    return Image.fromarray(np.ascontiguousarray(pixels)).resize(frame.size, Image.Resampling.LANCZOS)
