"""Rasterises the stroke of a glyph: everything that lies within a given distance of its outline.

HarfBuzz cannot stroke a path. So we put points close together along the outline, and compute each pixel's distance to
the nearest point. The result is the same as drawing a disc around every point; the disc's radius is the stroke width.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ..block.beziers import Curves, Points, curves_of_outline, sample_curves
from ..block.bounds import PixelRect
from ..typefaces.glyph_shapes import Matrix, Segment
from .glyph_masks import HALF_COVERED, Plane, ShapeMask

_TOLERANCE = 0.02  # pixels: how deep the notch between two neighbouring discs may be
_MIN_POINT_SPACING = 0.1  # pixels
_DISTANCES_PER_BATCH = 1 << 21  # this limits the memory in use


def points_along_outline(outline: list[Segment], to_pixels: Matrix, radius: float) -> Points:
    """Return what `points_along_curves` gives for the outline of a glyph, which is in font units."""
    return points_along_curves(curves_of_outline(outline) @ np.reshape(to_pixels, (2, 2)), radius)


def points_along_curves(curves: Curves, radius: float) -> Points:
    """Return points of the curves, in pixels, so close together that discs of this radius make a smooth edge."""
    # Two discs whose centres are s apart leave a notch that is about s² / (8 * radius) deep.
    spacing = max(math.sqrt(8 * radius * _TOLERANCE), _MIN_POINT_SPACING)
    # No part of a cubic curve moves faster than three times the longest leg between its control points.
    legs = np.diff(curves, axis=1)
    longest_legs = np.hypot(legs[..., 0], legs[..., 1]).max(axis=1)
    return sample_curves(curves, np.ceil(3 * longest_legs / spacing).astype(np.intp) + 1)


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
