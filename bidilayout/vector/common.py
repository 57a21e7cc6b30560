"""What SVG and PDF share."""

import math
from collections.abc import Iterator

from PIL import Image

from ..page.bounds import Frame
from ..page.rect import Rect, overlap
from ..page.steps import Drawing, Glyphs, Layer
from ..page.table import MATRICES
from ..raster.color_glyphs import color_glyph
from ..raster.strikes import strike_of
from ..request.colors import RGBA
from ..shaping.runs import Turn
from ..typefaces import Font

Transform = tuple[float, float, float, float, float, float]


def numbers(*values: float, places: int = 3) -> str:
    """Without exponents, which PDF does not have."""
    return " ".join([f"{value:z.{places}f}".rstrip("0").rstrip(".") for value in values])


def glyph_transforms(glyphs: Glyphs) -> Iterator[tuple[int, Transform]]:
    """Each glyph, and the way from its font units to flow coordinates."""
    a, b, c, d = (entry * glyphs.size / glyphs.font.face.upem for entry in glyphs.matrix)
    for glyph, u, v in zip(glyphs.ids, glyphs.us, glyphs.vs):
        yield glyph, (a, b, c, d, u, v)


def flow_rect(frame: Frame, scale: float, vertical: bool) -> Rect:
    return Rect(*(edge / scale for edge in (frame.transposed() if vertical else frame)))


def clip_rect(clip: Rect, visible: Rect, scale: float) -> Rect:
    """At whole pixels, as the raster cuts it."""
    snapped = Rect(*(edge if math.isinf(edge) else math.ceil(edge * scale - 0.5) / scale for edge in clip))
    return overlap(snapped, visible) or Rect(0, 0, 0, 0)


def fills_to_cut_out(drawing: Drawing) -> list[Layer]:
    """The fills through which strokes would otherwise show."""
    return [layer for layer in drawing.ink if not layer.stroke and layer.color[3] < 255]


def color_glyph_picture(font: Font, glyph: int, size: float, color: RGBA) -> tuple[Image.Image, Transform] | None:
    """A colour glyph with pixels to spare, and the way from the unit square, y downward, to font units."""
    resolution = min(max(128, 4 * size), max(size, 1024))
    found = color_glyph(strike_of(font, resolution, MATRICES[Turn.NONE]), glyph, 0, 0, color)
    if found is None:
        return None
    (frame, image), unit = found, font.face.upem / resolution
    return image, (image.width * unit, 0, 0, -image.height * unit, frame.left * unit, -frame.top * unit)


def picture_transform(rect: Rect, vertical: bool) -> Transform:
    """From the unit square, y downward, to flow coordinates."""
    along, across = rect.right - rect.left, rect.bottom - rect.top
    return (0, across, along, 0, rect.left, rect.top) if vertical else (along, 0, 0, across, rect.left, rect.top)
