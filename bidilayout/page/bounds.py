"""Where ink lies, and the frame of pixels that an output covers."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..request.style import Shadow
from ..support import validate
from ..support.errors import LimitError
from ..typefaces import Font
from .rect import Rect, grown, transposed, union
from .runs import Matrix
from .steps import Drawing, Glyphs, Layer

# Glyphs are drawn at these fractions of a pixel, along the line and across it.
U_PHASES, V_PHASES = 16, 4
_PHASES = np.array([[U_PHASES], [V_PHASES]], float)
PHASE_BITS = np.array([[4], [2]])
STROKE_SLACK = 1 / 8  # strokes are placed at quarter pixels both ways
EDGE = 1e-6  # a float's error must not add a row of pixels
BLUR_REACH = 1.5  # blur radii, or three standard deviations


class Frame(NamedTuple):
    """A rectangle of whole pixels. The layout's origin is at (0, 0)."""

    left: int
    top: int
    right: int
    bottom: int

    @property
    def size(self) -> tuple[int, int]:
        return self.right - self.left, self.bottom - self.top

    def transposed(self) -> "Frame":
        return Frame(self.top, self.left, self.bottom, self.right)

    def overlap(self, other: "Frame") -> "Frame | None":
        shared = Frame(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))
        return shared if shared.left < shared.right and shared.top < shared.bottom else None

    def within(self, outer: "Frame") -> tuple[slice, slice]:
        """The rows and columns of an array for `outer` that this frame takes."""
        return slice(self.top - outer.top, self.bottom - outer.top), slice(
            self.left - outer.left, self.right - outer.left
        )

    def checked(self) -> "Frame":
        left, top, right, bottom = self
        width, height = right - left, bottom - top
        if width * height > validate.MAX_IMAGE_AREA:
            raise LimitError(
                f"the image would be {width:,} by {height:,} pixels; the limit is {validate.MAX_IMAGE_AREA:,} "
                "in all. Use a smaller size, scale or padding, or less text."
            )
        return self


def enclosing(rect: Rect) -> Frame:
    left, top, right, bottom = rect
    return Frame(math.floor(left + EDGE), math.floor(top + EDGE), math.ceil(right - EDGE), math.ceil(bottom - EDGE))


class View(NamedTuple):
    """From flow coordinates to pixels, which in vertical text are transposed too."""

    scale: float = 1
    du: float = 0
    dv: float = 0

    def rect(self, rect: Rect) -> Rect:
        scale, du, dv = self
        return Rect(rect.left * scale + du, rect.top * scale + dv, rect.right * scale + du, rect.bottom * scale + dv)

    def phases(self, us: Sequence[float], vs: Sequence[float]) -> NDArray[np.intp]:
        """Origins as whole numbers of phases: a row for u and one for v."""
        places = np.array([us, vs], float)
        places *= _PHASES * self.scale
        places += _PHASES * [[self.du], [self.dv]] + 0.5 if self.du or self.dv else 0.5
        return np.asarray(np.floor(places), np.intp)

    def of_shadow(self, shadow: Shadow, vertical: bool) -> "View":
        du, dv = (shadow.dy, shadow.dx) if vertical else (shadow.dx, shadow.dy)
        return View(self.scale, self.du + du * self.scale, self.dv + dv * self.scale)


def relative_boxes(font: Font, size: float, matrix: Matrix, ids: list[int]) -> NDArray[np.float64]:
    """Left, top, right and bottom of each glyph's ink about its origin; NaN where it has none."""
    a, b, c, d = matrix
    u, v = (0 if a else 1), (0 if b else 1)  # the glyph's axis that each follows
    u_sign, v_sign = a or c, b or d
    columns = [u + 2 * (u_sign < 0), v + 2 * (v_sign < 0), u + 2 * (u_sign > 0), v + 2 * (v_sign > 0)]
    return font.shapes.boxes(ids)[:, columns] * (np.array([u_sign, v_sign] * 2) * (size / font.face.upem))


def glyph_boxes(glyphs: Glyphs, view: View) -> NDArray[np.float64]:
    """The same in pixels, at the places where the glyphs are drawn."""
    boxes = relative_boxes(glyphs.font, glyphs.size * view.scale, glyphs.matrix, glyphs.ids)
    us, vs = view.phases(glyphs.us, glyphs.vs)
    boxes[:, 0::2] += (us / U_PHASES)[:, None]
    boxes[:, 1::2] += (vs / V_PHASES)[:, None]
    return boxes


def hull(boxes: NDArray[np.float64]) -> Rect | None:
    if not len(boxes):
        return None
    left, top = np.fmin.reduce(boxes[:, :2]).tolist()
    return None if math.isnan(left) else Rect(left, top, *np.fmax.reduce(boxes[:, 2:]).tolist())


def layer_bounds(layer: Layer, view: View) -> Rect | None:
    shapes = union([*(hull(glyph_boxes(glyphs, view)) for glyphs in layer.glyphs), *map(view.rect, layer.bars)])
    return grown(shapes, layer.stroke * view.scale + STROKE_SLACK) if shapes and layer.stroke else shapes


def text_bounds(drawing: Drawing, view: View) -> Rect | None:
    """Of all that casts a shadow."""
    layers = [layer_bounds(layer, view) for layer in drawing.ink + drawing.color_glyphs]
    return union([*layers, *(view.rect(picture.rect) for picture in drawing.pictures)])


def shadow_bounds(drawing: Drawing, view: View) -> Rect | None:
    if (
        drawing.shadow is None
        or (sharp := text_bounds(drawing, view.of_shadow(drawing.shadow, drawing.vertical))) is None
    ):
        return None
    return grown(sharp, math.ceil(BLUR_REACH * drawing.shadow.blur * view.scale))


def flow_bounds(drawing: Drawing, view: View) -> Rect | None:
    highlights = [layer_bounds(layer, view) for layer in drawing.highlights]
    return union([text_bounds(drawing, view), shadow_bounds(drawing, view), *highlights])


def ink_bounds(drawing: Drawing, scale: float = 1) -> Rect | None:
    bounds = flow_bounds(drawing, View(scale))
    return transposed(bounds) if bounds and drawing.vertical else bounds
