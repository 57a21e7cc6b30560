"""Where ink lies, and the frame of pixels that an output covers."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..request.style import Shadow
from ..support import validate
from ..support.errors import LimitError
from ..typefaces.glyph_shapes import Matrix
from .drawing_steps import Bar, Drawing, Glyphs, Layer
from .rect import Rect, grown, transposed, union

# Glyphs are drawn at these fractions of a pixel, along the line and across it.
U_PHASES, V_PHASES = 16, 4
STROKE_SLACK = 1 / 8  # strokes are placed at quarter pixels both ways
BILEVEL_SLACK = 1 / 4  # in black and white, a glyph may be moved this far to where it is sharpest
EDGE_TOLERANCE = 1e-6  # a float's error must not add a row of pixels
BLUR_REACH = 1.5  # blur radii, or three standard deviations
_SMOOTHING = 1 / 4  # pixels: how far the grey of a slanting edge may pass the pixels that the edge touches
_NO_BOX = (math.nan,) * 4

FloatArray = NDArray[np.floating]
BoxArray = NDArray[np.float64]  # a row of left, top, right and bottom for each; NaN where there is none


class PixelRect(NamedTuple):
    """A rectangle of whole pixels. The layout's origin is at (0, 0)."""

    left: int
    top: int
    right: int
    bottom: int

    @property
    def size(self) -> tuple[int, int]:
        return self.right - self.left, self.bottom - self.top

    @property
    def area(self) -> int:
        return (self.right - self.left) * (self.bottom - self.top)

    def transposed(self) -> "PixelRect":
        return PixelRect(self.top, self.left, self.bottom, self.right)

    def overlap(self, other: Sequence[int]) -> "PixelRect | None":
        shared = PixelRect(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:4]))
        return shared if shared.left < shared.right and shared.top < shared.bottom else None

    def grown_to_hold(self, others: Sequence[Sequence[Any]]) -> "PixelRect":
        """Grown to hold the others, each of which starts with a frame's four edges."""
        left, top, right, bottom = self
        for other in others:
            left, top = other[0] if other[0] < left else left, other[1] if other[1] < top else top
            right, bottom = other[2] if other[2] > right else right, other[3] if other[3] > bottom else bottom
        return PixelRect(left, top, right, bottom)

    def slices_within(self, outer: Sequence[int]) -> tuple[slice, slice]:
        """The rows and columns of an array for `outer` that this frame takes."""
        left, top, right, bottom = self
        return slice(top - outer[1], bottom - outer[1]), slice(left - outer[0], right - outer[0])

    def cuts_off(self, ink: Rect) -> bool:
        """By more than a pixel."""
        left, top, right, bottom = self
        return ink.left < left - 1 or ink.top < top - 1 or ink.right > right + 1 or ink.bottom > bottom + 1

    def checked_for_size(self) -> "PixelRect":
        left, top, right, bottom = self
        width, height = right - left, bottom - top
        if width * height > validate.MAX_IMAGE_AREA:
            raise LimitError(
                f"the image would be {width:,} by {height:,} pixels; the limit is {validate.MAX_IMAGE_AREA:,} "
                "in all. Use a smaller size, scale or padding, or less text."
            )
        return self


def enclosing_pixels(rect: Sequence[float]) -> PixelRect:
    left, top, right, bottom = rect
    return PixelRect(
        math.floor(left + EDGE_TOLERANCE),
        math.floor(top + EDGE_TOLERANCE),
        math.ceil(right - EDGE_TOLERANCE),
        math.ceil(bottom - EDGE_TOLERANCE),
    )


class ViewTransform(NamedTuple):
    """From the layout to pixels: scaled, turned, then moved. Steps are drawn through the view `in_flow`."""

    scale: float = 1
    du: float = 0
    dv: float = 0
    rotation: tuple[float, float] | None = None  # where the first axis goes
    bilevel: bool = False  # each pixel will be black or white

    def in_flow_coordinates(self, vertical: bool) -> "ViewTransform":
        """The same for flow coordinates, which in vertical text are transposed."""
        if not vertical:
            return self
        return ViewTransform(
            self.scale, self.dv, self.du, self.rotation and (self.rotation[0], -self.rotation[1]), self.bilevel
        )

    def point(self, u: float, v: float) -> tuple[float, float]:
        if self.rotation:
            cos, sin = self.rotation
            u, v = u * cos - v * sin, u * sin + v * cos
        return u * self.scale + self.du, v * self.scale + self.dv

    def rect(self, rect: Rect) -> Rect:
        """Around what becomes of a rectangle."""
        if not self.rotation:
            return Rect(*self.point(*rect[:2]), *self.point(*rect[2:]))
        us, vs = zip(*(self.point(u, v) for u in rect[0::2] for v in rect[1::2]))
        return Rect(min(us), min(vs), max(us), max(vs))

    def pixel_centres(self, frame: PixelRect) -> tuple[FloatArray, FloatArray]:
        """The u and v of the centre of each pixel, scaled. They broadcast to the frame's shape."""
        us = np.arange(frame.left, frame.right) + (0.5 - self.du)
        vs = np.arange(frame.top, frame.bottom)[:, None] + (0.5 - self.dv)
        if not self.rotation:
            return us, vs
        cos, sin = self.rotation
        return us * cos + vs * sin, vs * cos - us * sin

    @property
    def v_phases(self) -> int:
        """In a turned line, letters meet in both directions, so both are placed finely."""
        return U_PHASES if self.rotation else V_PHASES

    def rotate_glyphs(self, glyphs: Glyphs) -> Glyphs:
        """The glyphs with the turn applied. They are put on their phases first, so that a quarter turn is exact."""
        if not self.rotation:
            return glyphs
        (cos, sin), (a, b, c, d) = self.rotation, glyphs.matrix
        along, across = U_PHASES * self.scale, V_PHASES * self.scale
        us = [math.floor(u * along + 0.5) / along for u in glyphs.us]
        vs = [math.floor(v * across + 0.5) / across for v in glyphs.vs]
        matrix: Matrix = (a * cos - b * sin, a * sin + b * cos, c * cos - d * sin, c * sin + d * cos)
        return replace(
            glyphs,
            matrix=matrix,
            us=[u * cos - v * sin for u, v in zip(us, vs)],
            vs=[u * sin + v * cos for u, v in zip(us, vs)],
        )

    def for_shadow(self, shadow: Shadow, vertical: bool) -> "ViewTransform":
        du, dv = self.point(shadow.dy, shadow.dx) if vertical else self.point(shadow.dx, shadow.dy)
        return self._replace(du=du, dv=dv)


def glyph_boxes(steps: Sequence[Glyphs], view: ViewTransform) -> BoxArray:
    """The ink of each glyph in pixels, at the place where it is drawn."""
    own: list[Sequence[float]] = []
    units: list[float] = []
    us: list[float] = []
    vs: list[float] = []
    for glyphs in map(view.rotate_glyphs, steps):
        known = glyphs.font.shapes.boxes(glyphs.matrix)
        own += [known[glyph] or _NO_BOX for glyph in glyphs.ids]
        units += [glyphs.size * view.scale / glyphs.font.face.upem] * len(glyphs.ids)
        us += glyphs.us
        vs += glyphs.vs
    boxes = np.fromiter(chain.from_iterable(own), float, 4 * len(own)).reshape(-1, 2, 2)
    boxes *= np.array(units)[:, None, None]
    phases = np.array([U_PHASES, view.v_phases], float)
    origins = np.array([us, vs]).T * (phases * view.scale) + (phases * (view.du, view.dv) + 0.5)
    boxes += (np.floor(origins) / phases)[:, None]
    return boxes.reshape(-1, 4)


def _hull(steps: Sequence[Glyphs], view: ViewTransform) -> Rect | None:
    """Around `glyph_boxes`. For one line, calling NumPy would cost more than the work."""
    left = top = math.inf
    right = bottom = -math.inf
    scale, v_phases, floor = view.scale, view.v_phases, math.floor
    u_scale, u_shift, v_scale, v_shift = (
        U_PHASES * scale,
        U_PHASES * view.du + 0.5,
        v_phases * scale,
        v_phases * view.dv + 0.5,
    )
    for glyphs in map(view.rotate_glyphs, steps):
        known, unit = glyphs.font.shapes.boxes(glyphs.matrix), glyphs.size * scale / glyphs.font.face.upem
        for glyph, u, v in zip(glyphs.ids, glyphs.us, glyphs.vs):
            if box := known[glyph]:
                u, v = floor(u * u_scale + u_shift) / U_PHASES, floor(v * v_scale + v_shift) / v_phases
                if (edge := box[0] * unit + u) < left:
                    left = edge
                if (edge := box[1] * unit + v) < top:
                    top = edge
                if (edge := box[2] * unit + u) > right:
                    right = edge
                if (edge := box[3] * unit + v) > bottom:
                    bottom = edge
    return Rect(left, top, right, bottom) if left < math.inf else None


def _bar_bounds(bar: Bar, view: ViewTransform) -> Rect | None:
    if not (view.rotation and bar.radii):
        return view.rect(bar.rect)
    left, top, right, bottom = bar.rect
    corners = zip(bar.radii, (left, right, right, left), (top, top, bottom, bottom), (1, -1, -1, 1), (1, 1, -1, -1))
    centres = [(view.point(u + du * radius, v + dv * radius), radius) for radius, u, v, du, dv in corners]
    return union([grown(Rect(*centre, *centre), radius * view.scale + _SMOOTHING) for centre, radius in centres])


def layer_bounds(layer: Layer, view: ViewTransform) -> Rect | None:
    glyphs = _hull(layer.glyphs, view)
    if glyphs and view.bilevel:
        glyphs = grown(glyphs, BILEVEL_SLACK)
    shapes = union([glyphs, *(_bar_bounds(bar, view) for bar in layer.bars)])
    return grown(shapes, layer.stroke * view.scale + STROKE_SLACK) if shapes and layer.stroke else shapes


def text_bounds(drawing: Drawing, view: ViewTransform) -> Rect | None:
    """Of all that casts a shadow."""
    layers = [layer_bounds(layer, view) for layer in drawing.ink + drawing.color_glyphs]
    return union([*layers, *(view.rect(picture.rect) for picture in drawing.images)])


def shadow_bounds(drawing: Drawing, view: ViewTransform) -> Rect | None:
    if (
        drawing.shadow is None
        or (sharp := text_bounds(drawing, view.for_shadow(drawing.shadow, drawing.vertical))) is None
    ):
        return None
    return grown(sharp, math.ceil(BLUR_REACH * drawing.shadow.blur * view.scale))


def flow_bounds(drawing: Drawing, view: ViewTransform) -> Rect | None:
    highlights = [layer_bounds(layer, view) for layer in drawing.highlights]
    return union([text_bounds(drawing, view), shadow_bounds(drawing, view), *highlights])


def ink_bounds(drawing: Drawing, view: ViewTransform) -> Rect | None:
    bounds = flow_bounds(drawing, view.in_flow_coordinates(drawing.vertical))
    return transposed(bounds) if bounds and drawing.vertical else bounds
