"""What SVG and PDF share."""

import math
from collections.abc import Iterator

from PIL import Image

from ..block.bounds import Frame, View
from ..block.rect import Rect, overlap, transposed
from ..block.steps import Bar, Drawing, Glyphs, Layer
from ..block.table import MATRICES
from ..raster.color_glyphs import color_glyph
from ..raster.encoding import encode
from ..raster.strikes import strike_of
from ..request.colors import RGBA
from ..shaping.runs import Turn
from ..typefaces import Font
from ..typefaces.shapes import Segment

Transform = tuple[float, float, float, float, float, float]
_PRINT_ZOOM, _MOST_SPARE_PIXELS = 300 / 72, 4_000_000
_LARGE_PICTURE, _MOST_FLAT_COLORS = 250_000, 4096
_QUARTER_CIRCLE = 0.5523  # of the radius: the length of a cubic curve's handles


def numbers(*values: float, places: int = 3) -> str:
    """Without exponents, which PDF does not have."""
    return " ".join([f"{value:z.{places}f}".rstrip("0").rstrip(".") for value in values])


def glyph_transforms(glyphs: Glyphs) -> Iterator[tuple[int, Transform]]:
    """Each glyph, and the way from its font units to flow coordinates."""
    a, b, c, d = (entry * glyphs.size / glyphs.font.face.upem for entry in glyphs.matrix)
    for glyph, u, v in zip(glyphs.ids, glyphs.us, glyphs.vs):
        yield glyph, (a, b, c, d, u, v)


def flow_rect(frame: Frame, view: View, vertical: bool) -> Rect:
    """Around the part of the layout that a frame shows."""
    shown = View(1 / view.scale, turn=view.turn and (view.turn[0], -view.turn[1])).rect(Rect(*frame))
    return transposed(shown) if vertical else shown


def turn_transform(turn: tuple[float, float]) -> Transform:
    cos, sin = turn
    return cos, sin, -sin, cos, 0, 0


def clip_rect(clip: Rect, visible: Rect, scale: float) -> Rect:
    """At whole pixels, as the raster cuts it."""
    snapped = Rect(*(edge if math.isinf(edge) else math.ceil(edge * scale - 0.5) / scale for edge in clip))
    return overlap(snapped, visible) or Rect(0, 0, 0, 0)


def rounded_outline(bar: Bar) -> list[Segment]:
    left, top, right, bottom = bar.rect
    corners, ways = [(left, top), (right, top), (right, bottom), (left, bottom)], [(0, -1), (1, 0), (0, 1), (-1, 0)]
    outline: list[Segment] = []
    for number, ((u, v), radius) in enumerate(zip(corners, bar.radii)):
        (in_u, in_v), (out_u, out_v), handle = ways[number], ways[(number + 1) % 4], radius * (1 - _QUARTER_CIRCLE)
        outline.append(("L" if number else "M", ((u - in_u * radius, v - in_v * radius),)))
        controls = [(u - in_u * handle, v - in_v * handle), (u + out_u * handle, v + out_v * handle)]
        outline.append(("C", (*controls, (u + out_u * radius, v + out_v * radius))))
    return [*outline, ("Z", ())]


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


def sized_for(image: Image.Image, rect: Rect, vertical: bool, scale: float) -> Image.Image:
    """An inline picture with no more pixels than print needs at its place."""
    sides = [(rect.right - rect.left) * scale, (rect.bottom - rect.top) * scale][:: -1 if vertical else 1]
    zoom = min(_PRINT_ZOOM, max((_MOST_SPARE_PIXELS / max(sides[0] * sides[1], 1)) ** 0.5, 1))
    width, height = (min(max(math.ceil(side * zoom), 1), own) for side, own in zip(sides, image.size))
    return image if (width, height) == image.size else image.resize((width, height), Image.Resampling.LANCZOS, None, 3)


def as_jpeg(image: Image.Image) -> bytes | None:
    """For a large, opaque photograph, which would take megabytes without loss."""
    if image.width * image.height < _LARGE_PICTURE or image.getchannel("A").getextrema()[0] < 255:  # type: ignore[operator]
        return None
    return None if image.getcolors(_MOST_FLAT_COLORS) else encode(image.convert("RGB"), "JPEG")


def stroked_outline(outline: list[Segment]) -> list[Segment]:
    """With open contours, to be stroked with round caps.

    Where a stroke is wider than a dot, its inner edge turns inside out and renderers leave a hole. A cap fills that.
    """
    opened: list[Segment] = []
    for command, points in outline:
        if command == "M":
            start = points
        opened.append(("L", start) if command == "Z" else (command, points))
    return opened


def picture_transform(rect: Rect, vertical: bool) -> Transform:
    """From the unit square, y downward, to flow coordinates."""
    along, across = rect.right - rect.left, rect.bottom - rect.top
    return (0, across, along, 0, rect.left, rect.top) if vertical else (along, 0, 0, across, rect.left, rect.top)
