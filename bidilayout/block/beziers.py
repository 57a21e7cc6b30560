"""Outlines as arrays of cubic Bézier curves, so that all curves of a text can be bent and measured in one step.

An array of `Curves` holds closed contours, one after another. A contour ends where the next curve does not continue it.
The inside of an outline follows the nonzero rule, as in fonts, SVG and PDF.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..typefaces.glyph_shapes import Point, Segment

Points: TypeAlias = NDArray[np.float64]  # the last axis holds the two coordinates
Curves: TypeAlias = NDArray[np.float64]  # indexed by [curve, control point from 0 to 3, coordinate]
Counts: TypeAlias = NDArray[np.intp]

NO_CURVES: Curves = np.empty((0, 4, 2))
ARC_HANDLE_LENGTH = 0.5523  # in radii: with handles of this length, a cubic curve is nearly a quarter of a circle
_SAME_POINT_TOLERANCE = 1e-7
_HULL_PIECES = 4  # The control points of a quarter of a curve lie 16 times as close to it as those of the whole.
_POINTS_PER_TESTED_CURVE = 4
# These convert the points of a line, a quadratic curve and a cubic curve to the control points of an equal cubic curve.
# A segment with fewer than four points repeats its last one.
_TO_CUBIC = np.array(
    [
        [[1, 0, 0, 0], [2 / 3, 1 / 3, 0, 0], [1 / 3, 2 / 3, 0, 0], [0, 1, 0, 0]],
        [[1, 0, 0, 0], [1 / 3, 2 / 3, 0, 0], [0, 2 / 3, 1 / 3, 0], [0, 0, 1, 0]],
        np.identity(4),
    ]
)


def curves_of_outline(outline: Sequence[Segment]) -> Curves:
    """Convert an outline, whose contours all end in the command Z, to cubic curves."""
    return cubic_curves(*control_points_of_outline(outline))


def control_points_of_outline(outline: Sequence[Segment]) -> tuple[Points, Counts]:
    """Return four points for each segment of an outline, and its degree. A lower degree repeats its last point.

    Segments without length are left out. So is a contour of one point, which some fonts use as an anchor.
    """
    coordinates: list[float] = []
    degrees: list[int] = []
    contour_start: Point = (0.0, 0.0)
    current = contour_start
    for command, points in outline:
        if command == "M":
            contour_start = current = points[0]
            continue
        points = points or (contour_start,)  # "Z" has no points; it is a line back to the start
        if points == (current,):
            continue
        for point in (current, *points, points[-1], points[-1])[:4]:
            coordinates += point
        degrees.append(len(points))
        current = points[-1]
    return np.array(coordinates, float).reshape(-1, 4, 2), np.array(degrees, np.intp)


def cubic_curves(control_points: Points, degrees: Counts) -> Curves:
    """Convert the results of `control_points_of_outline` to cubic curves of the same shape."""
    return np.asarray(_TO_CUBIC[degrees - 1] @ control_points)


def outline_of_curves(curves: Curves) -> list[Segment]:
    """Convert curves to an outline. Each contour returns to its start, but has no command Z."""
    outline: list[Segment] = []
    for is_start, (start, *others) in zip(starts_contour(curves).tolist(), curves.tolist()):
        if is_start:
            outline.append(("M", (start,)))
        outline.append(("C", tuple(others)))
    return outline


def starts_contour(curves: Curves) -> NDArray[np.bool_]:
    """Return for each curve whether it is the first of a contour."""
    is_start = np.ones(len(curves), bool)
    is_start[1:] = np.abs(curves[1:, 0] - curves[:-1, 3]).max(axis=1) > _SAME_POINT_TOLERANCE
    return is_start


def indices_within_groups(counts: Counts) -> Counts:
    """Return `range(count)` for each of the counts, joined into one array."""
    return np.arange(counts.sum()) - (counts.cumsum() - counts).repeat(counts)


def sample_curves(curves: Curves, counts: Counts | int) -> Points:
    """Return `counts` points of each curve, at even steps of its parameter. They include its start but not its end."""
    counts = np.broadcast_to(counts, len(curves))
    t = indices_within_groups(counts) / counts.repeat(counts)
    return _blossom(curves.repeat(counts, axis=0), t, t, t)


def split_curves(curves: Curves, counts: Counts | int) -> Curves:
    """Return the same outline, with each curve divided into `counts` curves."""
    counts = np.broadcast_to(counts, len(curves))
    piece_counts = counts.repeat(counts)
    indices = indices_within_groups(counts)
    start = indices / piece_counts
    end = (indices + 1) / piece_counts
    repeated = curves.repeat(counts, axis=0)
    parameters = [(start, start, start), (start, start, end), (start, end, end), (end, end, end)]
    return np.stack([_blossom(repeated, *three) for three in parameters], axis=1)


def _blossom(curves: Curves, r: NDArray[np.float64], s: NDArray[np.float64], t: NDArray[np.float64]) -> Points:
    """Run de Casteljau's algorithm with another parameter in each of its three rounds.

    Equal parameters give a point of the curve. Mixtures of two give the control points of the piece between them.
    """
    weights = [
        (1 - r) * (1 - s) * (1 - t),
        r * (1 - s) * (1 - t) + (1 - r) * (s * (1 - t) + (1 - s) * t),
        (1 - r) * s * t + r * (s * (1 - t) + (1 - s) * t),
        r * s * t,
    ]
    return np.asarray((np.stack(weights, axis=1)[:, None] @ curves)[:, 0])


# Splitting is linear, so splitting the identity matrix gives a matrix that splits any curve.
_TO_HULL_POINTS = split_curves(np.identity(4)[None], _HULL_PIECES).reshape(-1, 4)


def hull_points(curves: Curves) -> Points:
    """Return points that lie very close to the curves, and whose convex hull holds them."""
    return np.asarray(_TO_HULL_POINTS @ curves).reshape(-1, 2)


def reversed_curves(curves: Curves) -> Curves:
    """Return the same outline with each contour running the other way."""
    return curves[::-1, ::-1]


def with_positive_winding(curves: Curves) -> Curves:
    """Return the same shape with its outer contours running from the first axis toward the second.

    Where shapes of opposite directions overlap in one path, they cancel out and leave a hole. TrueType and CFF fonts
    use opposite directions, and a mirrored component reverses one part of a glyph. So each group of contours that
    overlap or enclose each other is reversed if necessary. That does not change what the glyph itself covers.
    """
    if not len(curves):
        return curves
    contours = np.split(curves, np.flatnonzero(starts_contour(curves))[1:])
    polygons = [sample_curves(contour, _POINTS_PER_TESTED_CURVE) for contour in contours]
    areas = np.array([_signed_area(polygon) for polygon in polygons])
    groups = np.arange(len(contours))
    if areas.min() < 0 < areas.max():
        for first, second in combinations(range(len(contours)), 2):
            if groups[first] != groups[second] and _polygons_overlap(polygons[first], polygons[second]):
                groups[groups == groups[second]] = groups[first]
    is_negative = np.bincount(groups, weights=areas)[groups] < 0
    return np.concatenate([reversed_curves(each) if flip else each for each, flip in zip(contours, is_negative)])


def _signed_area(polygon: Points) -> float:
    following = np.roll(polygon, -1, axis=0)
    return float((polygon[:, 0] * following[:, 1] - polygon[:, 1] * following[:, 0]).sum() / 2)


def _polygons_overlap(first: Points, second: Points) -> bool:
    """Tell whether a corner of either polygon lies inside the other."""
    if (first.min(axis=0) > second.max(axis=0)).any() or (second.min(axis=0) > first.max(axis=0)).any():
        return False
    return _holds_any(first, second) or _holds_any(second, first)


def _holds_any(polygon: Points, points: Points) -> bool:
    """Tell whether the polygon winds around at least one of the points."""
    offsets = polygon[None] - points[:, None]
    directions = offsets[..., 0] + 1j * offsets[..., 1]
    turns = np.angle(np.roll(directions, -1, axis=1) * directions.conj()).sum(axis=1)
    return bool((np.abs(turns) > np.pi).any())  # The sum is 0 outside, and a multiple of 2π inside.
