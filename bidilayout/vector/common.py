"""The geometry, number formatting and image preparation that the SVG and PDF writers both need.

A text is written in flow coordinates (u along the line, v across it), inside one transform that leads to the page.
An image is drawn into the unit square, with y downward, inside a transform that leads to its place.

A `view` is the transform from a layout to pixels (see block/bounds.py).
"""

import math
import re
from collections.abc import Iterator
from typing import TypeAlias

from PIL import Image

from ..block.bounds import ViewTransform
from ..block.drawing_steps import Drawing, Glyphs, InlineImageStep, Layer
from ..block.glyph_table import GLYPH_TO_FLOW_MATRICES
from ..block.rect import Rect, overlap, transposed
from ..page.model import ModuleGrid, PastedItem
from ..raster.color_glyphs import color_glyph_image
from ..raster.strikes import get_strike
from ..request.colors import RGBA
from ..shaping.runs import GlyphRotation
from ..typefaces import Font
from ..typefaces.glyph_shapes import Segment

# (a, b, c, d, e, f), as in SVG and PDF: the point (x, y) goes to (a*x + c*y + e, b*x + d*y + f).
Transform: TypeAlias = tuple[float, float, float, float, float, float]

_PRINT_PIXELS_PER_POINT = 300 / 72
_MAX_PRINT_PIXELS = 4_000_000  # an inline image gets more than one pixel per point only up to this area
_COLOR_GLYPH_OVERSAMPLING = 4
_MIN_COLOR_GLYPH_SIZE = 128  # pixels per em
_MAX_OVERSAMPLED_SIZE = 1024  # pixels per em


def format_number(value: float, places: int = 3) -> str:
    """Return a number without trailing zeros, and without an exponent, which PDF lacks."""
    return f"{value:z.{places}f}".rstrip("0").rstrip(".")


def format_numbers(*values: float, places: int = 3) -> str:
    """Return the numbers as `format_number` writes them, separated by spaces."""
    return " ".join([format_number(value, places) for value in values])


def format_transform(transform: Transform) -> str:
    """Return a transform's six numbers. The first four get more digits, because they multiply large coordinates."""
    return f"{format_numbers(*transform[:4], places=8)} {format_numbers(*transform[4:])}"


def glyph_transforms(glyphs: Glyphs) -> Iterator[tuple[int, Transform]]:
    """Yield each glyph's id, and the transform from its font units to flow coordinates."""
    a, b, c, d = (entry * glyphs.size / glyphs.font.face.upem for entry in glyphs.matrix)
    for glyph, u, v in zip(glyphs.ids, glyphs.us, glyphs.vs):
        yield glyph, (a, b, c, d, u, v)


def flow_to_page_transform(view: ViewTransform, *, vertical: bool = False) -> Transform:
    """Return the transform from the flow coordinates of a text, or the box of a pasted item, to the page."""
    cos, sin = (entry * view.scale for entry in view.rotation or (1, 0))
    if vertical:
        return -sin, cos, cos, sin, view.du, view.dv
    return cos, sin, -sin, cos, view.du, view.dv


def page_to_flow_rect(area: Rect, view: ViewTransform, *, vertical: bool) -> Rect:
    """Return the bounding box of an area of the page, in the flow coordinates of a text that `view` places there."""
    moved_back = ViewTransform(du=-view.du, dv=-view.dv).rect(area)
    inverse_rotation = (view.rotation[0], -view.rotation[1]) if view.rotation else None
    rect = ViewTransform(1 / view.scale, rotation=inverse_rotation).rect(moved_back)
    return transposed(rect) if vertical else rect


def pasted_page_transform(item: PastedItem) -> Transform:
    """Return the transform from the units of a pasted page to the box in which it is shown."""
    left, top, right, bottom = item.source_rect
    width, height = item.size
    x_scale = width / (right - left)
    y_scale = height / (bottom - top)
    return x_scale, 0, 0, y_scale, -left * x_scale, -top * y_scale


def image_transform(rect: Rect, *, vertical: bool) -> Transform:
    """Return the transform from the unit square to a rectangle in flow coordinates. The image stays upright."""
    u_size = rect.right - rect.left
    v_size = rect.bottom - rect.top
    if vertical:
        return 0, v_size, u_size, 0, rect.left, rect.top
    return u_size, 0, 0, v_size, rect.left, rect.top


def inline_image_transform(image: InlineImageStep, *, vertical: bool) -> Transform:
    """Return the transform from the unit square to the place of an inline image, which a curve may have rotated."""
    if not image.rotation:
        return image_transform(image.rect, vertical=vertical)
    left, top, right, bottom = image.rect
    width = right - left
    height = bottom - top
    cos, sin = image.rotation
    return cos * width, sin * width, -sin * height, cos * height, *ViewTransform().for_image(image).point(left, top)


def dark_module_rects(grid: ModuleGrid) -> Iterator[Rect]:
    """Yield a rectangle for each horizontal run of dark modules. Fill them as one path, so that no seams show."""
    left, top, right, _ = grid.rect
    side = (right - left) / len(grid.rows)
    for row_index, row in enumerate(grid.rows):
        row_top = top + row_index * side
        row_bottom = top + (row_index + 1) * side
        for dark_run in re.finditer(b"\x01+", row):  # a row has one byte for each module, and 1 means dark
            yield Rect(left + dark_run.start() * side, row_top, left + dark_run.end() * side, row_bottom)


def snap_clip_to_pixels(clip: Rect, visible: Rect, scale: float) -> Rect:
    """Return the visible part of a glyph's clip, moved to whole pixels, so that it cuts where raster output does."""
    snapped = Rect(*(edge if math.isinf(edge) else math.ceil(edge * scale - 0.5) / scale for edge in clip))
    return overlap(snapped, visible) or Rect(0, 0, 0, 0)


def with_open_contours(outline: list[Segment]) -> list[Segment]:
    """Return the outline with a line back to the start of each contour, in place of the command that closes it.

    If a stroke is wider than the dot that it surrounds, its inner edge crosses itself and renderers leave a hole. An
    open contour gets round caps, which fill that hole. A contour of one point, which some fonts use as an anchor, is
    left out, because its caps would make a stray dot.
    """
    opened: list[Segment] = []
    for command, points in outline:
        if command == "M":
            contour_start = points
            first_index = len(opened)
        opened.append(("L", contour_start) if command == "Z" else (command, points))
        if command == "Z" and all(others == contour_start for _, others in opened[first_index:]):
            del opened[first_index:]
    return opened


def translucent_fills(drawing: Drawing) -> list[Layer]:
    """Return the fills that are not opaque. They must be cut out of the strokes, which would show through them."""
    return [layer for layer in drawing.ink if not layer.stroke and layer.color[3] < 255]


def oversampled_color_glyph(font: Font, glyph: int, size: float, color: RGBA) -> tuple[Image.Image, Transform] | None:
    """Return a colour glyph's image, and the transform from the unit square to font units, or None if it has no area.

    The image has more pixels than `size` needs, so that it stays sharp when a viewer zooms in.
    """
    wanted_size = max(_MIN_COLOR_GLYPH_SIZE, _COLOR_GLYPH_OVERSAMPLING * size)
    pixels_per_em = min(wanted_size, max(size, _MAX_OVERSAMPLED_SIZE))
    strike = get_strike(font, pixels_per_em, GLYPH_TO_FLOW_MATRICES[GlyphRotation.NONE])
    rendered = color_glyph_image(strike, glyph, color)
    if rendered is None:
        return None
    frame, image = rendered
    scale = font.face.upem / pixels_per_em
    return image, (image.width * scale, 0, 0, -image.height * scale, frame.left * scale, -frame.top * scale)


def reduce_for_print(image: Image.Image, rect: Rect, scale: float, *, vertical: bool) -> Image.Image:
    """Return an inline image with no more pixels than printing it in `rect`, at this scale, needs."""
    shown_width = (rect.right - rect.left) * scale
    shown_height = (rect.bottom - rect.top) * scale
    if vertical:
        shown_width, shown_height = shown_height, shown_width
    affordable_zoom = (_MAX_PRINT_PIXELS / max(shown_width * shown_height, 1)) ** 0.5
    zoom = min(_PRINT_PIXELS_PER_POINT, max(affordable_zoom, 1))
    width = min(max(math.ceil(shown_width * zoom), 1), image.width)
    height = min(max(math.ceil(shown_height * zoom), 1), image.height)
    if (width, height) == image.size:
        return image
    return image.resize((width, height), Image.Resampling.LANCZOS, reducing_gap=3)
