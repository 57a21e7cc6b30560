"""Rasterises the stroke of a glyph: everything that lies within a given distance of its outline.

HarfBuzz cannot stroke a path. So we put points close together along the outline, and compute each pixel's distance to
the nearest point. The result is the same as drawing a disc around every point; the disc's radius is the stroke width.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ..block.bounds import PixelRect
from ..typefaces.glyph_shapes import Matrix, Point, Segment
from .glyph_masks import HALF_COVERED, Plane, ShapeMask

_TOLERANCE = 0.02  # pixels: how deep the notch between two neighbouring discs may be
_MIN_POINT_SPACING = 0.1  # pixels
_DISTANCES_PER_BATCH = 1 << 21  # this limits the memory in use
# There is one matrix for lines, one for quadratic curves and one for cubic curves. Each converts four control points
# (the last is repeated if there are fewer) to the coefficients of 1, t, t² and t³.
_BEZIER_TO_POLYNOMIAL = np.array(
    [
        [[1, 0, 0, 0], [-1, 1, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]],
        [[1, 0, 0, 0], [-2, 2, 0, 0], [1, -2, 1, 0], [0, 0, 0, 0]],
        [[1, 0, 0, 0], [-3, 3, 0, 0], [3, -6, 3, 0], [-1, 3, -3, 1]],
    ],
    float,
)


def points_along_outline(outline: list[Segment], to_pixels: Matrix, radius: float) -> NDArray[np.float64]:
    """Return points of the outline, in pixels, so close together that discs of this radius make a smooth edge."""
    control_points, degrees = _bezier_curves(outline)
    control_points = control_points @ np.reshape(to_pixels, (2, 2))
    # Two discs whose centres are s apart leave a notch that is about s² / (8 * radius) deep.
    spacing = max(math.sqrt(8 * radius * _TOLERANCE), _MIN_POINT_SPACING)
    # No part of a Bézier curve moves faster than its degree times the longest leg between its control points.
    legs = np.diff(control_points, axis=1)
    longest_legs = np.hypot(legs[..., 0], legs[..., 1]).max(1)
    point_counts = np.ceil(longest_legs * degrees / spacing).astype(np.intp) + 1

    # From here on, the arrays have a row for each point instead of one for each curve.
    coefficients = (_BEZIER_TO_POLYNOMIAL[np.subtract(degrees, 1)] @ control_points).repeat(point_counts, 0)
    first_of_curve = (point_counts.cumsum() - point_counts).repeat(point_counts)
    index_in_curve = np.arange(len(coefficients)) - first_of_curve
    t = (index_in_curve / point_counts.repeat(point_counts))[:, None]
    constant, linear, quadratic, cubic = coefficients.transpose(1, 0, 2)
    return np.asarray(constant + t * (linear + t * (quadratic + t * cubic)))


def _bezier_curves(outline: list[Segment]) -> tuple[NDArray[np.float64], list[int]]:
    """Return four control points for each segment of the outline, and the degree of each: 1, 2 or 3."""
    coordinates: list[float] = []
    degrees: list[int] = []
    contour_start: Point = (0.0, 0.0)
    current = contour_start
    for command, points in outline:
        if command == "M":
            contour_start = current = points[0]
            continue
        points = points or (contour_start,)  # "Z" has no points; it is a line back to the start
        for point in (current, *points, points[-1], points[-1])[:4]:
            coordinates += point
        degrees.append(len(points))
        current = points[-1]
    return np.array(coordinates, float).reshape(-1, 4, 2), degrees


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


def _distances_to_points(points: NDArray[np.float64], frame: PixelRect, radius: float) -> NDArray[np.float32]:
    """Return the distance from each pixel's centre to the nearest point, or infinity if that is too far to matter.

    The points are measured from the frame's top left corner. Each affects only a square window of pixels around it.
    """
    width, height = frame.size
    squared_distances = np.full(width * height, np.inf, np.float32)  # all rows, one after another
    steps = np.arange(math.ceil(2 * radius + 1))[:, None]  # from a window's corner to each of its rows or columns
    window_indices = (steps * width + steps.T)[:, :, None]  # relative to the index of the window's corner
    window_corners = (points.T - radius).astype(np.intp)
    point_to_corner = (window_corners + 0.5 - points.T).astype(np.float32)
    batch_size = max(_DISTANCES_PER_BATCH // window_indices.size, 1)
    for first in range(0, len(points), batch_size):
        batch = slice(first, first + batch_size)
        du_squared, dv_squared = np.square(point_to_corner[:, None, batch] + steps.astype(np.float32))
        columns, rows = window_corners[:, batch]
        indices = window_indices + (rows * width + columns)
        np.minimum.at(squared_distances, indices.ravel(), (dv_squared[:, None] + du_squared).ravel())
    return np.sqrt(squared_distances, out=squared_distances).reshape(height, width)
