"""Round outlines: all that lies within a distance of a shape. HarfBuzz has no stroker."""

import math

import numpy as np
from numpy.typing import NDArray

from ..block.bounds import PixelRect
from ..typefaces.glyph_shapes import Matrix, Point, Segment
from .glyph_masks import Mask, Plane

_TOLERANCE = 0.02  # pixels: the depth of the scallops between neighbouring discs
_BATCH = 1 << 21  # distances worked out at once
# For a curve of each degree: from its control points, the last repeated up to four, to the factors of 1, t, t² and t³.
_POWER_FORMS = np.array(
    [
        [[1, 0, 0, 0], [-1, 1, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]],
        [[1, 0, 0, 0], [-2, 2, 0, 0], [1, -2, 1, 0], [0, 0, 0, 0]],
        [[1, 0, 0, 0], [-3, 3, 0, 0], [3, -6, 3, 0], [-1, 3, -3, 1]],
    ],
    float,
)


def points_along(outline: list[Segment], to_pixels: Matrix, radius: float) -> NDArray[np.float64]:
    """So close together that discs of this radius about them make a smooth edge."""
    curves: list[float] = []
    degrees: list[int] = []
    start: Point = (0.0, 0.0)
    current = start
    for command, points in outline:
        if command == "M":
            start = current = points[0]
            continue
        points = points or (start,)
        for point in (current, *points, points[-1], points[-1])[:4]:
            curves += point
        degrees.append(len(points))
        current = points[-1]
    controls = np.array(curves, float).reshape(-1, 4, 2) @ np.reshape(to_pixels, (2, 2))
    legs, spacing = np.diff(controls, axis=1), max(math.sqrt(8 * radius * _TOLERANCE), 0.1)
    # No part of a Bézier curve moves faster than its degree times its longest leg.
    counts = np.ceil(np.hypot(legs[..., 0], legs[..., 1]).max(1) * degrees / spacing).astype(np.intp) + 1
    factors = (_POWER_FORMS[np.subtract(degrees, 1)] @ controls).repeat(counts, 0)
    t = ((np.arange(len(factors)) - (counts.cumsum() - counts).repeat(counts)) / counts.repeat(counts))[:, None]
    return np.asarray(factors[:, 0] + t * (factors[:, 1] + t * (factors[:, 2] + t * factors[:, 3])))


def stroked(fill: Mask, points: NDArray[np.float64], radius: float) -> Mask:
    """A glyph's mask, grown by the discs about points of its outline."""
    left, top, right, bottom, (inner, _) = fill
    reach = math.ceil(radius) + 1
    frame = PixelRect(left - reach, top - reach, right + reach, bottom + reach).checked_for_size()
    distance = _distances(points - frame[:2], frame, radius)
    inside = np.s_[reach:-reach, reach:-reach]
    np.negative(distance[inside], out=distance[inside], where=inner > 127)
    cover = cover_within(distance, radius)
    np.maximum(cover[inside], inner, out=cover[inside])
    return frame.left + 1, frame.top + 1, frame.right - 1, frame.bottom - 1, np.stack([cover[1:-1, 1:-1]] * 2)


def cover_within(distance: NDArray[np.floating], radius: float) -> Plane:
    """`distance` is from each pixel's centre to a shape's edge, and negative inside it."""
    return np.asarray(np.maximum(np.minimum(radius + 0.5 - distance, 1), 0) * 255 + 0.5).astype(np.uint8)


def _distances(points: NDArray[np.float64], frame: PixelRect, radius: float) -> NDArray[np.float32]:
    """From each pixel's centre to the nearest point; infinite where that is too far to matter."""
    width, height = frame.size
    squares = np.full(width * height, np.inf, np.float32)
    offsets = np.arange(math.ceil(2 * radius + 1))[:, None]
    window = (offsets * width + offsets.T)[:, :, None]
    corners = (points.T - radius).astype(np.intp)
    fractions = (corners + 0.5 - points.T).astype(np.float32)
    batch = max(_BATCH // window.size, 1)
    for first in range(0, len(points), batch):
        across, down = np.square(fractions[:, None, first : first + batch] + offsets.astype(np.float32))
        columns, rows = corners[:, first : first + batch]
        np.minimum.at(squares, (window + (rows * width + columns)).ravel(), (down[:, None] + across).ravel())
    return np.sqrt(squares, out=squares).reshape(height, width)
