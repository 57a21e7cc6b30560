"""Where the ink of a drawing lies: the transform from a layout to pixels, and bounding boxes under that transform.

A glyph is drawn at the nearest *phase*, which is a fixed fraction of a pixel. The bounding boxes round positions in the
same way, so that they hold exactly what is drawn.

*Ink* is the visible shapes of the text. A `view` is a `ViewTransform`. The coordinate u runs along the lines, and v
across them.
"""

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
from .beziers import Points, hull_points
from .drawing_steps import Bar, BentShape, Drawing, Glyphs, InlineImageStep, Layer
from .rect import Rect, grown, middle_of, transposed, union

U_PHASES = 16  # the number of phases in a pixel along the line
V_PHASES = 4  # and across it
STROKE_SLACK = 1 / 8  # Strokes are placed at quarter pixels in both directions, so they may move by this much.
BILEVEL_SLACK = 1 / 4  # In black and white, a glyph may be moved this far to where it is sharpest.
EDGE_TOLERANCE = 1e-6  # An edge may pass a pixel boundary by this much, so that a rounding error adds no row of pixels.
BLUR_REACH = 1.5  # A blur spreads this many times its radius, which is three standard deviations.
_ANTIALIASING_SLACK = 1 / 4  # The grey of a slanting edge may pass the pixels that the edge touches by this much.
_NO_BOX = (math.nan,) * 4

FloatArray = NDArray[np.floating]
BoxArray = NDArray[np.float64]  # one row of left, top, right and bottom for each box; NaN where there is no box


class PixelRect(NamedTuple):
    """A rectangle of whole pixels. The layout's origin is at (0, 0).

    Where a method takes a sequence, that may be any tuple which starts with a left, top, right and bottom edge.
    """

    left: int
    top: int
    right: int
    bottom: int

    @property
    def size(self) -> tuple[int, int]:
        """The width and the height."""
        return self.right - self.left, self.bottom - self.top

    @property
    def area(self) -> int:
        """The number of pixels."""
        return (self.right - self.left) * (self.bottom - self.top)

    def transposed(self) -> "PixelRect":
        """Return the rectangle with its two axes swapped."""
        return PixelRect(self.top, self.left, self.bottom, self.right)

    def overlap(self, other: Sequence[int]) -> "PixelRect | None":
        """Return the pixels that this rectangle shares with another, or None if there are none."""
        left = max(self.left, other[0])
        top = max(self.top, other[1])
        right = min(self.right, other[2])
        bottom = min(self.bottom, other[3])
        return PixelRect(left, top, right, bottom) if left < right and top < bottom else None

    def grown_to_hold(self, others: Sequence[Sequence[Any]]) -> "PixelRect":
        """Return the smallest rectangle that holds this one and all the others."""
        left, top, right, bottom = self
        # This runs for every image, and comparisons are faster than calls of min() and max().
        for other in others:
            if other[0] < left:
                left = other[0]
            if other[1] < top:
                top = other[1]
            if other[2] > right:
                right = other[2]
            if other[3] > bottom:
                bottom = other[3]
        return PixelRect(left, top, right, bottom)

    def slices_within(self, outer: Sequence[int]) -> tuple[slice, slice]:
        """Return the rows and the columns that this rectangle takes in an array of the pixels of `outer`."""
        left, top, right, bottom = self
        outer_left = outer[0]
        outer_top = outer[1]
        return slice(top - outer_top, bottom - outer_top), slice(left - outer_left, right - outer_left)

    def cuts_off(self, ink: Rect) -> bool:
        """Return whether the ink reaches more than one pixel out of this rectangle."""
        left, top, right, bottom = self
        return ink.left < left - 1 or ink.top < top - 1 or ink.right > right + 1 or ink.bottom > bottom + 1

    def checked_for_size(self) -> "PixelRect":
        """Return this rectangle, or raise LimitError if an image of its size would have too many pixels."""
        left, top, right, bottom = self
        width = right - left
        height = bottom - top
        if width * height > validate.MAX_IMAGE_AREA:
            raise LimitError(
                f"the image would be {width:,} by {height:,} pixels; the limit is {validate.MAX_IMAGE_AREA:,} "
                "in all. Use a smaller size, scale or padding, or less text."
            )
        return self


def enclosing_pixels(rect: Sequence[float]) -> PixelRect:
    """Return the smallest rectangle of whole pixels that holds `rect`."""
    left, top, right, bottom = rect
    return PixelRect(
        math.floor(left + EDGE_TOLERANCE),
        math.floor(top + EDGE_TOLERANCE),
        math.ceil(right - EDGE_TOLERANCE),
        math.ceil(bottom - EDGE_TOLERANCE),
    )


class ViewTransform(NamedTuple):
    """The transform from a layout to pixels: a point is rotated and scaled, and then moved by `du` and `dv`.

    A transform is usually made for x and y. Drawing steps are in flow coordinates, and need `in_flow_coordinates`.
    """

    scale: float = 1
    du: float = 0
    dv: float = 0
    rotation: tuple[float, float] | None = None  # the direction of the first axis after the rotation: (cos, sin)
    bilevel: bool = False  # each pixel will be black or white

    def in_flow_coordinates(self, vertical: bool) -> "ViewTransform":
        """Return the same transform for flow coordinates, whose axes are swapped in vertical text."""
        if not vertical:
            return self
        rotation = None
        if self.rotation:
            cos, sin = self.rotation
            rotation = (cos, -sin)
        return ViewTransform(self.scale, du=self.dv, dv=self.du, rotation=rotation, bilevel=self.bilevel)

    def point(self, u: float, v: float) -> tuple[float, float]:
        """Return the position in pixels of a point of the layout."""
        if self.rotation:
            cos, sin = self.rotation
            u, v = u * cos - v * sin, u * sin + v * cos
        return u * self.scale + self.du, v * self.scale + self.dv

    def points(self, points: Points) -> Points:
        """Return what `point` gives for each point of an array."""
        cos, sin = self.rotation or (1, 0)
        # As complex numbers, the points are rotated and scaled by one multiplication.
        numbers = np.ascontiguousarray(points).view(complex) * complex(cos * self.scale, sin * self.scale)
        return (numbers + complex(self.du, self.dv)).view(float)

    def rect(self, rect: Rect) -> Rect:
        """Return the bounding box in pixels of a rectangle of the layout."""
        left, top, right, bottom = rect
        if not self.rotation:
            return Rect(*self.point(left, top), *self.point(right, bottom))
        us, vs = zip(*[self.point(u, v) for u in (left, right) for v in (top, bottom)])
        return Rect(min(us), min(vs), max(us), max(vs))

    def pixel_centres(self, frame: PixelRect) -> tuple[FloatArray, FloatArray]:
        """Return the u and the v in the layout of the centre of each pixel, multiplied by the scale.

        The two arrays broadcast to the shape of `frame`.
        """
        us = np.arange(frame.left, frame.right) + (0.5 - self.du)
        vs = np.arange(frame.top, frame.bottom)[:, None] + (0.5 - self.dv)
        if not self.rotation:
            return us, vs
        cos, sin = self.rotation
        return us * cos + vs * sin, vs * cos - us * sin

    @property
    def v_phases(self) -> int:
        """The number of phases in v. A rotated line has as many as in u, because its letters meet in both."""
        return U_PHASES if self.rotation else V_PHASES

    def rotate_glyphs(self, glyphs: Glyphs) -> Glyphs:
        """Return the glyphs with the rotation applied to their positions and their matrix, but not scaled or moved."""
        if not self.rotation:
            return glyphs
        cos, sin = self.rotation
        # The glyphs are put on their phases first, so that a rotation by a right angle gives exactly the same pixels.
        u_phases_per_unit = U_PHASES * self.scale
        v_phases_per_unit = V_PHASES * self.scale
        us = [math.floor(u * u_phases_per_unit + 0.5) / u_phases_per_unit for u in glyphs.us]
        vs = [math.floor(v * v_phases_per_unit + 0.5) / v_phases_per_unit for v in glyphs.vs]
        a, b, c, d = glyphs.matrix
        matrix: Matrix = (a * cos - b * sin, a * sin + b * cos, c * cos - d * sin, c * sin + d * cos)
        return replace(
            glyphs,
            matrix=matrix,
            us=[u * cos - v * sin for u, v in zip(us, vs)],
            vs=[u * sin + v * cos for u, v in zip(us, vs)],
        )

    def for_image(self, image: InlineImageStep) -> "ViewTransform":
        """Return the transform for the rectangle of an inline image. It includes the image's rotation on a curve."""
        if not image.rotation:
            return self
        middle = middle_of(image.rect)
        rotation = ViewTransform(rotation=self.rotation).point(*image.rotation)
        target_u, target_v = self.point(*middle)
        rotated_u, rotated_v = ViewTransform(self.scale, rotation=rotation).point(*middle)
        return self._replace(du=target_u - rotated_u, dv=target_v - rotated_v, rotation=rotation)

    def for_shadow(self, shadow: Shadow, vertical: bool) -> "ViewTransform":
        """Return this transform, which is for flow coordinates, moved by the offset of a shadow."""
        du, dv = self.point(shadow.dy, shadow.dx) if vertical else self.point(shadow.dx, shadow.dy)
        return self._replace(du=du, dv=dv)


def glyph_boxes(steps: Sequence[Glyphs], view: ViewTransform) -> BoxArray:
    """Return the bounding box in pixels of each glyph's ink, at the place where the glyph is drawn."""
    boxes_in_font_units: list[Sequence[float]] = []
    pixels_per_unit: list[float] = []
    us: list[float] = []
    vs: list[float] = []
    for glyphs in map(view.rotate_glyphs, steps):
        box_of_glyph = glyphs.font.shapes.boxes(glyphs.matrix)
        boxes_in_font_units += [box_of_glyph[glyph] or _NO_BOX for glyph in glyphs.ids]
        pixels_per_unit += [glyphs.size * view.scale / glyphs.font.face.upem] * len(glyphs.ids)
        us += glyphs.us
        vs += glyphs.vs
    # The axes of `corners` are the glyph, its two opposite corners, and u and v.
    corners = np.fromiter(chain.from_iterable(boxes_in_font_units), float, 4 * len(us)).reshape(-1, 2, 2)
    corners *= np.array(pixels_per_unit)[:, None, None]
    phases = np.array([U_PHASES, view.v_phases], float)
    origins_in_phases = np.floor(np.array([us, vs]).T * (phases * view.scale) + (phases * (view.du, view.dv) + 0.5))
    corners += (origins_in_phases / phases)[:, None]
    return corners.reshape(-1, 4)


def _bounds_of_glyphs(steps: Sequence[Glyphs], view: ViewTransform) -> Rect | None:
    """Return the union of the `glyph_boxes`. It is plain Python, because for one line NumPy's overhead costs more."""
    left = top = math.inf
    right = bottom = -math.inf
    floor = math.floor
    v_phases = view.v_phases
    # These convert a position to a number of phases. The half makes floor() round to the nearest one.
    u_scale = U_PHASES * view.scale
    u_shift = U_PHASES * view.du + 0.5
    v_scale = v_phases * view.scale
    v_shift = v_phases * view.dv + 0.5
    for glyphs in map(view.rotate_glyphs, steps):
        box_of_glyph = glyphs.font.shapes.boxes(glyphs.matrix)
        pixels_per_unit = glyphs.size * view.scale / glyphs.font.face.upem
        for glyph, u, v in zip(glyphs.ids, glyphs.us, glyphs.vs):
            if box := box_of_glyph[glyph]:
                box_left, box_top, box_right, box_bottom = box
                drawn_u = floor(u * u_scale + u_shift) / U_PHASES
                drawn_v = floor(v * v_scale + v_shift) / v_phases
                if (edge := box_left * pixels_per_unit + drawn_u) < left:
                    left = edge
                if (edge := box_top * pixels_per_unit + drawn_v) < top:
                    top = edge
                if (edge := box_right * pixels_per_unit + drawn_u) > right:
                    right = edge
                if (edge := box_bottom * pixels_per_unit + drawn_v) > bottom:
                    bottom = edge
    return Rect(left, top, right, bottom) if left < math.inf else None


def _bounds_of_bar(bar: Bar, view: ViewTransform) -> Rect | None:
    if not (view.rotation and bar.radii):
        return view.rect(bar.rect)
    # A rounded bar that is rotated reaches only as far as the circles of its four corners.
    left, top, right, bottom = bar.rect
    top_left, top_right, bottom_right, bottom_left = bar.radii
    centres = [
        view.point(left + top_left, top + top_left),
        view.point(right - top_right, top + top_right),
        view.point(right - bottom_right, bottom - bottom_right),
        view.point(left + bottom_left, bottom - bottom_left),
    ]
    return union(
        grown(Rect(u, v, u, v), radius * view.scale + _ANTIALIASING_SLACK) for (u, v), radius in zip(centres, bar.radii)
    )


def shape_bounds(shape: BentShape, view: ViewTransform) -> Rect:
    """Return the bounding box in pixels of a shape of curved text."""
    us, vs = view.points(hull_points(shape.curves)).T
    return Rect(float(us.min()), float(vs.min()), float(us.max()), float(vs.max()))


def layer_bounds(layer: Layer, view: ViewTransform) -> Rect | None:
    """Return the bounding box of a layer with its stroke, or None if it paints nothing. `view` is for u and v."""
    glyph_bounds = _bounds_of_glyphs(layer.glyphs, view)
    if glyph_bounds and view.bilevel:
        glyph_bounds = grown(glyph_bounds, BILEVEL_SLACK)
    bounds = union([glyph_bounds, *(_bounds_of_bar(bar, view) for bar in layer.bars)])
    for shape in layer.shapes:
        bounds = union([bounds, shape_bounds(shape, view)])
    if bounds and layer.stroke:
        return grown(bounds, layer.stroke * view.scale + STROKE_SLACK)
    return bounds


def _bounds_of_shadow_casters(drawing: Drawing, view: ViewTransform) -> Rect | None:
    """Return the bounding box of all that casts a shadow, which is everything but the highlights."""
    layers = [layer_bounds(layer, view) for layer in drawing.ink + drawing.color_glyphs]
    return union([*layers, *(view.for_image(image).rect(image.rect) for image in drawing.images)])


def shadow_bounds(drawing: Drawing, view: ViewTransform) -> Rect | None:
    """Return the bounding box of the shadow with its blur, or None if there is none. `view` is for u and v."""
    if drawing.shadow is None:
        return None
    unblurred = _bounds_of_shadow_casters(drawing, view.for_shadow(drawing.shadow, vertical=drawing.vertical))
    if unblurred is None:
        return None
    return grown(unblurred, math.ceil(BLUR_REACH * drawing.shadow.blur * view.scale))


def flow_bounds(drawing: Drawing, view: ViewTransform) -> Rect | None:
    """Return the bounding box of all that is painted, or None if nothing is. It and `view` are for u and v."""
    highlights = [layer_bounds(layer, view) for layer in drawing.highlights]
    return union([_bounds_of_shadow_casters(drawing, view), shadow_bounds(drawing, view), *highlights])


def ink_bounds(drawing: Drawing, view: ViewTransform) -> Rect | None:
    """Return the bounding box of all that is painted, or None if nothing is. It and `view` are for x and y."""
    bounds = flow_bounds(drawing, view.in_flow_coordinates(vertical=drawing.vertical))
    return transposed(bounds) if bounds and drawing.vertical else bounds
