"""The circle around which text is bent: where it moves each point, curve and box of the straight layout."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .beziers import Curves, Points, split_curves

# Curves are divided until none is longer than this part of the radius. A bent curve then differs from the exact shape
# by about a ten-thousandth of the radius at most.
_LONGEST_CURVE = 0.06
_QUARTER_TURN = math.pi / 2


class Circle(NamedTuple):
    """A circle that touches the first baseline at the point (`x`, `baseline`) of the layout.

    The vertical line through that point stays where it is. Every other vertical line becomes a ray from the centre, and
    every horizontal line becomes an arc. Lengths along the first baseline do not change.
    """

    radius: float  # positive if the centre lies below the baseline, and negative if it lies above
    x: float
    baseline: float

    @property
    def centre(self) -> tuple[float, float]:
        return self.x, self.baseline + self.radius

    def angles(self, xs: NDArray[np.float64] | float) -> NDArray[np.float64]:
        """Return by how many radians the text is rotated clockwise at these values of x."""
        return np.asarray((xs - self.x) / self.radius)

    def bend_points(self, points: Points) -> Points:
        """Return where these points of the straight layout lie on the circle."""
        angles = self.angles(points[..., 0])
        ys = self._limited_to_centre(points[..., 1])
        radii = self.radius + (self.baseline - ys)
        # 2 sin²(a / 2) equals 1 - cos(a), but stays exact on a very large circle.
        return np.stack([self.x + radii * np.sin(angles), ys + radii * 2 * np.sin(angles / 2) ** 2], axis=-1)

    def bend_curves(self, curves: Curves) -> Curves:
        """Return the bent outline. Each short piece of it has the exact position and direction at both of its ends."""
        curves = np.stack([curves[..., 0], self._limited_to_centre(curves[..., 1])], axis=-1)
        lengths = np.ptp(np.ascontiguousarray(curves.T), axis=1).max(axis=0)  # transposed, NumPy reduces it faster
        pieces = split_curves(curves, (lengths / (_LONGEST_CURVE * abs(self.radius))).astype(np.intp) + 1)
        ends = pieces[:, [0, 3]]
        handles = pieces[:, [1, 2]] - ends
        # A handle is stretched along the line as much as the arc on which its end lies, and is rotated with the text.
        along = handles[..., 0] * (1 + (self.baseline - ends[..., 1]) / self.radius)
        across = handles[..., 1]
        angles = self.angles(ends[..., 0])
        cos = np.cos(angles)
        sin = np.sin(angles)
        bent = np.empty_like(pieces)
        bent[:, [0, 3]] = bent_ends = self.bend_points(ends)
        bent[:, [1, 2]] = bent_ends + np.stack([along * cos - across * sin, along * sin + across * cos], axis=-1)
        return bent

    def bounds_of_boxes(self, boxes: NDArray[np.float64], rotation: tuple[float, float] | None) -> NDArray[np.float64]:
        """Bend boxes, rotate them about the layout's origin, and return the bounding box of each.

        Each row is a left, top, right and bottom edge. `rotation` is a cosine and a sine, as in `ViewTransform`.
        """
        cos, sin = rotation or (1, 0)
        lefts = boxes[:, :1]
        rights = boxes[:, 2:3]
        # A bent box reaches farthest at a corner, or where its arcs run exactly horizontally or vertically.
        angle_of_view = math.atan2(sin, cos)
        first_angles = np.minimum(self.angles(lefts), self.angles(rights)) + angle_of_view
        extreme_angles = (np.ceil(first_angles / _QUARTER_TURN) + np.arange(4)) * _QUARTER_TURN - angle_of_view
        xs = np.hstack([lefts, rights, (self.x + extreme_angles * self.radius).clip(lefts, rights)])
        points = np.stack([np.tile(xs, 2), boxes[:, 1::2].repeat(xs.shape[1], axis=1)], axis=-1)
        rotated = self.bend_points(points) @ np.array([[cos, sin], [-sin, cos]])
        return np.hstack([rotated.min(axis=1), rotated.max(axis=1)])

    def _limited_to_centre(self, ys: NDArray[np.float64]) -> NDArray[np.float64]:
        """Move what lies beyond the centre, such as the padding of a highlight, back to the centre."""
        centre_y = self.baseline + self.radius
        return np.minimum(ys, centre_y) if self.radius > 0 else np.maximum(ys, centre_y)
