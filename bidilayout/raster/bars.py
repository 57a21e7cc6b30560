"""Rasterises bars: highlights, underlines, overlines and strikethroughs. `coverage.py` explains masks.

A rectangle's coverage is computed from each pixel's centre, in the coordinates of the line (`us` and `vs`).
In those the bar is never rotated, so the same code serves every angle.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..block.bounds import FloatArray, PixelRect, ViewTransform, enclosing_pixels
from ..block.drawing_steps import Bar
from ..block.rect import Rect, grown
from .glyph_masks import HALF_COVERED, Plane, ShapeMask, crop_mask
from .polygons import edges_between, polygon_coverage
from .strokes import coverage_within_distance, points_along_outline, stroked_mask

_STRIP_HEIGHT = 64  # rows of pixels
_TIE_BREAKER = 1 / 64  # pixels
_FILL_POINT_RADIUS = 1  # pixels; this makes `points_along_outline` put its points at most 0.4 pixels apart
# In black and white, a pixel of a wave is set from this coverage on. At a half, a thin wave would have gaps.
_BILEVEL_OUTLINE_THRESHOLD = 100


def bar_masks(bar: Bar, stroke: float, view: ViewTransform, visible: PixelRect | None) -> list[ShapeMask]:
    """Return the masks that together show a bar. They have no pixel in common. `stroke` is in pixels."""
    bounds = enclosing_pixels(grown(view.rect(bar.rect), stroke))
    frame = bounds.overlap(visible or bounds)
    if frame is None:
        return []
    left, top, right, bottom = (edge * view.scale for edge in bar.rect)
    if view.bilevel:
        # A thin bar must fill one row of pixels. If it lies exactly between two rows, it must not fill both.
        missing_per_side = max(1 - (bottom - top), 0) / 2
        top = top - missing_per_side + _TIE_BREAKER
        bottom = bottom + missing_per_side + _TIE_BREAKER
    rect = Rect(left, top, right, bottom)
    strips = _split_into_strips(frame.checked_for_size(), grown(rect, stroke + 1), view)
    if bar.outline:
        points = _outline_in_pixels(bar, stroke, view)
        return [_rasterise_outline(points, stroke, strip, bilevel=view.bilevel) for strip in strips]
    return [_rasterise_bar(bar, rect, stroke, view, strip) for strip in strips]


def _split_into_strips(frame: PixelRect, rect: Rect, view: ViewTransform) -> Iterator[PixelRect]:
    """Yield parts of the frame that together hold `rect`, which is scaled to pixels but not yet rotated or moved.

    A long, slanted bar fills little of its bounding box. Horizontal strips that follow it need far less memory.
    """
    cos, sin = view.rotation or (1, 0)
    is_slanted = cos != 0 and sin != 0
    if not is_slanted:
        yield frame
        return
    for top in range(frame.top, frame.bottom, _STRIP_HEIGHT):
        ys = (top - view.dv, top + _STRIP_HEIGHT - view.dv)
        # Find where the strip's top and bottom cross the lines through the bar's ends, and those through its sides.
        end_crossings = [(u - y * sin) / cos + view.du for u in (rect.left, rect.right) for y in ys]
        side_crossings = [(y * cos - v) / sin + view.du for v in (rect.top, rect.bottom) for y in ys]
        left = max(min(end_crossings), min(side_crossings), frame.left)
        right = min(max(end_crossings), max(side_crossings), frame.right)
        if left < right:
            yield PixelRect(math.floor(left), top, math.ceil(right), min(top + _STRIP_HEIGHT, frame.bottom))


def _rasterise_bar(bar: Bar, rect: Rect, stroke: float, view: ViewTransform, frame: PixelRect) -> ShapeMask:
    """Return the mask of the part of a bar that lies in the frame. `rect` is the bar's rectangle, scaled to pixels."""
    us, vs = view.pixel_centres(frame)
    width, height = frame.size
    planes = np.empty((2, height, width), np.uint8)
    if stroke:
        planes[:] = coverage_within_distance(_signed_distances(us, vs, rect), stroke)
    elif bar.radii:
        radii = [radius * view.scale for radius in bar.radii]
        planes[0] = _rounded_rect_coverage(us, vs, rect, radii)
        # Such bars may overlap along the line, so their left and right edges must not add up. Their top and bottom
        # edges must, because there one bar continues another. So those edges get the peak of the row just inside.
        inner_vs = vs.clip(rect.top + 0.5, max(rect.bottom - 0.5, rect.top + 0.5))
        planes[1] = np.maximum(planes[0], _rounded_rect_coverage(us, inner_vs, rect, radii))
    else:
        planes[0] = _rect_coverage(us, vs, rect)
        planes[1] = 255  # plain bars touch but do not overlap, so their coverages simply add up
    if view.bilevel:
        planes = (planes > HALF_COVERED) * np.uint8(255)
    return (*frame, planes)


def _outline_in_pixels(bar: Bar, stroke: float, view: ViewTransform) -> NDArray[np.float64]:
    """Return points along a bar's outline, in order, and close enough together both to fill it and to stroke it."""
    cos, sin = (entry * view.scale for entry in view.rotation or (1, 0))
    radius = min(stroke or _FILL_POINT_RADIUS, _FILL_POINT_RADIUS)
    points = points_along_outline(list(bar.outline), (cos, sin, -sin, cos), radius)
    points += (view.du, view.dv)
    return points


def _rasterise_outline(points: NDArray[np.float64], stroke: float, frame: PixelRect, *, bilevel: bool) -> ShapeMask:
    """Return the mask of the part of a polygon, with its stroke, that lies in the frame."""
    if stroke:
        # What lies just outside the frame has a stroke that reaches into it.
        surroundings = enclosing_pixels(grown(Rect(*frame), stroke + 1))
        fill = _polygon_coverage(points, surroundings)
        is_near = ((points >= surroundings[:2]) & (points < surroundings[2:])).all(axis=1)
        stroked = crop_mask(stroked_mask((*surroundings, np.stack([fill, fill])), points[is_near], stroke), frame)
        assert stroked is not None
        *_, planes = stroked
    else:
        coverage = _polygon_coverage(points, frame)
        planes = np.stack([coverage, np.full_like(coverage, 255)])  # pieces that touch add up, as plain bars do
    if bilevel:
        planes = (planes > (HALF_COVERED if stroke else _BILEVEL_OUTLINE_THRESHOLD)) * np.uint8(255)
    return (*frame, planes)


def _polygon_coverage(points: NDArray[np.float64], frame: PixelRect) -> Plane:
    """Return the coverage of one closed polygon in the frame."""
    return polygon_coverage(edges_between(points - frame[:2], contour_firsts=np.zeros(1, np.intp)), frame.size)


def _signed_distances(us: FloatArray, vs: FloatArray, rect: Rect) -> FloatArray:
    """Return the distance from each point to the edge of a rectangle. Inside the rectangle it is negative."""
    du = np.maximum(rect.left - us, us - rect.right)
    dv = np.maximum(rect.top - vs, vs - rect.bottom)
    outside = np.hypot(np.maximum(du, 0), np.maximum(dv, 0))
    inside = np.minimum(np.maximum(du, dv), 0)
    return np.asarray(outside + inside)


def _rounded_rect_coverage(us: FloatArray, vs: FloatArray, rect: Rect, radii: list[float]) -> Plane:
    """Return the coverage of a rectangle with rounded corners. The radii go clockwise from the top left."""
    coverage = _rect_coverage(us, vs, rect)
    from_left = us - rect.left
    from_right = rect.right - us
    from_top = vs - rect.top
    from_bottom = rect.bottom - vs
    corners = [(from_left, from_top), (from_right, from_top), (from_right, from_bottom), (from_left, from_bottom)]
    for radius, (du, dv) in zip(radii, corners):
        if not radius:
            continue
        in_corner = (du < radius) & (dv < radius)
        du_to_centre = radius - np.broadcast_to(du, coverage.shape)[in_corner]
        dv_to_centre = radius - np.broadcast_to(dv, coverage.shape)[in_corner]
        disc = coverage_within_distance(np.hypot(du_to_centre, dv_to_centre), radius)
        coverage[in_corner] = np.minimum(coverage[in_corner], disc)
    return coverage


def _rect_coverage(us: FloatArray, vs: FloatArray, rect: Rect) -> Plane:
    """Return the coverage of a rectangle with sharp corners."""
    coverage = _fractions_between(vs, rect.top, rect.bottom) * 255 * _fractions_between(us, rect.left, rect.right)
    return (coverage + 0.5).astype(np.uint8)


def _fractions_between(centres: FloatArray, low: float, high: float) -> NDArray[np.float32]:
    """Return how much of each pixel, from 0 to 1, lies between two edges on one axis."""
    return np.asarray((centres + 0.5).clip(low, high) - (centres - 0.5).clip(low, high), np.float32)
