"""What SVG and PDF share."""

import math
import re
from collections.abc import Iterator

from PIL import Image

from ..block.bounds import ViewTransform
from ..block.drawing_steps import Bar, Drawing, Glyphs, Layer
from ..block.glyph_table import GLYPH_TO_FLOW_MATRICES
from ..block.rect import Rect, overlap, transposed
from ..page.model import ModuleGrid, PastedItem
from ..raster.color_glyphs import color_glyph
from ..raster.strikes import strike_of
from ..request.colors import RGBA
from ..shaping.runs import GlyphRotation
from ..typefaces import Font
from ..typefaces.glyph_shapes import Segment

Transform = tuple[float, float, float, float, float, float]
_PRINT_ZOOM, _MOST_SPARE_PIXELS = 300 / 72, 4_000_000
_QUARTER_CIRCLE = 0.5523  # of the radius: the length of a cubic curve's handles


def format_numbers(*values: float, places: int = 3) -> str:
    """Without exponents, which PDF does not have."""
    return " ".join([f"{value:z.{places}f}".rstrip("0").rstrip(".") for value in values])


def glyph_transforms(glyphs: Glyphs) -> Iterator[tuple[int, Transform]]:
    """Each glyph, and the way from its font units to flow coordinates."""
    a, b, c, d = (entry * glyphs.size / glyphs.font.face.upem for entry in glyphs.matrix)
    for glyph, u, v in zip(glyphs.ids, glyphs.us, glyphs.vs):
        yield glyph, (a, b, c, d, u, v)


def flow_rect(area: Rect, view: ViewTransform, vertical: bool) -> Rect:
    """Around the part of a block that an area of its page shows."""
    moved = ViewTransform(1, -view.du, -view.dv).rect(area)
    shown = ViewTransform(1 / view.scale, rotation=view.rotation and (view.rotation[0], -view.rotation[1])).rect(moved)
    return transposed(shown) if vertical else shown


def view_transform(view: ViewTransform, vertical: bool = False) -> Transform:
    """From flow coordinates to the page."""
    cos, sin = (entry * view.scale for entry in view.rotation or (1, 0))
    return (-sin, cos, cos, sin, view.du, view.dv) if vertical else (cos, sin, -sin, cos, view.du, view.dv)


def part_transform(item: PastedItem) -> Transform:
    """From a pasted page to its box."""
    left, top, right, bottom = item.source_rect
    across, down = item.size[0] / (right - left), item.size[1] / (bottom - top)
    return across, 0, 0, down, -left * across, -top * down


def dark_rects(modules: ModuleGrid) -> Iterator[Rect]:
    """To be filled as one path, so that no seam shows between them."""
    left, top, right, _ = modules.rect
    step = (right - left) / len(modules.rows)
    for number, row in enumerate(modules.rows):
        for dark in re.finditer(b"\x01+", row):
            yield Rect(
                left + dark.start() * step, top + number * step, left + dark.end() * step, top + (number + 1) * step
            )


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
    found = color_glyph(strike_of(font, resolution, GLYPH_TO_FLOW_MATRICES[GlyphRotation.NONE]), glyph, 0, 0, color)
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
