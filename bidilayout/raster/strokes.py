"""Rasterises the stroke of a glyph: everything that lies within a given distance of its outline.

HarfBuzz cannot stroke a path. So we put points close together along the outline, and compute each pixel's distance to
the nearest point. The result is the same as drawing a disc around every point; the disc's radius is the stroke width.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ..block.beziers import Counts, Curves, Points, control_points_of_outline, cubic_curves, sample_curves
from ..block.bounds import PixelRect
from ..typefaces.glyph_shapes import Matrix, Segment
from .glyph_masks import HALF_COVERED, Plane, ShapeMask

_TOLERANCE = 0.02  # pixels: how deep the notch between two neighbouring discs may be
_MIN_POINT_SPACING = 0.1  # pixels
_DISTANCES_PER_BATCH = 1 << 18  # this limits the memory in use
_MIN_RADIUS_FOR_RINGS = 8  # pixels; the hole of a smaller ring saves too little
_OFF_CENTRE = 0.71  # pixels: how far a point may lie from the centre of its window, which is half a pixel's diagonal


def points_along_outline(outline: list[Segment], to_pixels: Matrix, radius: float) -> Points:
    """Return what `points_along_curves` gives for the outline of a glyph, which is in font units."""
    control_points, degrees = control_points_of_outline(outline)
    control_points = control_points @ np.reshape(to_pixels, (2, 2))
    # The points are counted before the conversion, whose rounding errors could add one and so move all the others.
    return sample_curves(cubic_curves(control_points, degrees), _point_counts(control_points, degrees, radius))


def points_along_curves(curves: Curves, radius: float) -> Points:
    """Return points of the curves, in pixels, so close together that discs of this radius make a smooth edge."""
    return sample_curves(curves, _point_counts(curves, 3, radius))


def _point_counts(control_points: Points, degrees: Counts | int, radius: float) -> Counts:
    """Return how many points each curve needs."""
    # No part of a Bézier curve moves faster than its degree times the longest leg between its control points.
    legs = np.diff(control_points, axis=1)
    longest_legs = np.hypot(legs[..., 0], legs[..., 1]).max(axis=1)
    return np.asarray(np.ceil(longest_legs * degrees / _point_spacing(radius)).astype(np.intp) + 1)


def _point_spacing(radius: float) -> float:
    """Return the greatest distance between two neighbouring points of an outline."""
    # Two discs whose centres are s apart leave a notch that is about s² / (8 * radius) deep.
    return max(math.sqrt(8 * radius * _TOLERANCE), _MIN_POINT_SPACING)


def stroked_mask(fill: ShapeMask, points: NDArray[np.float64], radius: float) -> ShapeMask:
    """Return the mask of a glyph's fill, extended by a disc around each of the points of its outline."""
    left, top, right, bottom, (fill_coverage, _) = fill
    margin = math.ceil(radius) + 1
    frame = PixelRect(left - margin, top - margin, right + margin, bottom + margin).checked_for_size()
    corner = (frame.left, frame.top)
    distances = _distances_to_points(points - corner, frame, radius)
    fill_area = np.s_[margin:-margin, margin:-margin]
    np.negative(distances[fill_area], out=distances[fill_area], where=fill_coverage > HALF_COVERED)
    coverage = coverage_within_distance(distances, radius)
    np.maximum(coverage[fill_area], fill_coverage, out=coverage[fill_area])
    # The outermost pixels only gave the computation space, and are dropped. The peak is the same as the coverage.
    planes = np.stack([coverage[1:-1, 1:-1]] * 2)
    return frame.left + 1, frame.top + 1, frame.right - 1, frame.bottom - 1, planes


def coverage_within_distance(distances: NDArray[np.floating], radius: float) -> Plane:
    """Return the coverage of a shape that is grown by `radius`.

    `distances` go from each pixel's centre to the edge of the shape, and are negative inside it.
    """
    fractions = np.maximum(np.minimum(radius + 0.5 - distances, 1), 0)
    return np.asarray(fractions * 255 + 0.5).astype(np.uint8)


def _distances_to_points(points: Points, frame: PixelRect, radius: float) -> NDArray[np.float32]:
    """Return the distance from each pixel's centre to the nearest point, where that decides the pixel's coverage.

    A pixel that the stroke covers fully may get a greater distance, which still means full coverage. A pixel that the
    stroke does not reach may get infinity. The points are measured from the frame's top left corner.
    """
    width, height = frame.size
    squared_distances = np.full((height, width), np.inf, np.float32)
    if radius < _MIN_RADIUS_FOR_RINGS:
        _draw_rings(squared_distances, points, radius, hole_radius=0)
    else:
        # The previous point has already covered the middle of a disc that follows it closely. Only a ring is new, so
        # the time for a point grows with the radius, and not with its square.
        spacing = _point_spacing(radius)
        follows_closely = np.zeros(len(points), bool)
        follows_closely[1:] = np.linalg.norm(np.diff(points, axis=0), axis=1) <= spacing
        _draw_rings(squared_distances, points[~follows_closely], radius, hole_radius=0)
        _draw_rings(squared_distances, points[follows_closely], radius, hole_radius=radius - 0.5 - spacing)
    return np.sqrt(squared_distances, out=squared_distances)


def _draw_rings(squared_distances: NDArray[np.float32], points: Points, radius: float, *, hole_radius: float) -> None:
    """Lower the squared distances in a ring around each point. The ring lies in a square window of pixels."""
    width = squared_distances.shape[1]
    steps = np.arange(math.ceil(2 * radius + 1), dtype=np.float32)  # from a window's corner to its rows or columns
    from_centre = np.hypot(steps[:, None] - radius, steps - radius)
    is_in_ring = (from_centre >= hole_radius - _OFF_CENTRE) & (from_centre <= radius + 0.5 + _OFF_CENTRE)
    ring_rows, ring_columns = np.nonzero(is_in_ring)
    ring_indices = (ring_rows * width + ring_columns)[:, None]  # relative to the index of the window's corner
    window_corners = (points.T - radius).astype(np.intp)
    point_to_corner = (window_corners + 0.5 - points.T).astype(np.float32)
    batch_size = max(_DISTANCES_PER_BATCH // ring_indices.size, 1)
    for first in range(0, len(points), batch_size):
        batch = slice(first, first + batch_size)
        du_squared, dv_squared = np.square(point_to_corner[:, None, batch] + steps[:, None])
        columns, rows = window_corners[:, batch]
        indices = ring_indices + (rows * width + columns)
        ring_distances = dv_squared.take(ring_rows, axis=0) + du_squared.take(ring_columns, axis=0)
        np.minimum.at(squared_distances.ravel(), indices.ravel(), ring_distances.ravel())
