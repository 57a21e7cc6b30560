"""Rasterises the shapes of curved text. `coverage.py` explains masks."""

import numpy as np

from ..block.beziers import Curves, Points
from ..block.bounds import PixelRect, ViewTransform, enclosing_pixels, shape_bounds
from ..block.drawing_steps import BentShape
from ..block.rect import Rect, grown
from .bilevel import SAMPLES, restore_crossings, restore_dot, shortest_crossing
from .glyph_masks import HALF_COVERED, Plane, ShapeMask, crop_mask
from .polygons import Edges, flatten, has_centre_inside, polygon_coverage, spans_of
from .strokes import points_along_curves, stroked_mask

_MARGIN = 2  # pixels around the visible part, whose ink may change a visible pixel's peak or its dropout control


def shape_masks(shape: BentShape, stroke: float, view: ViewTransform, visible: PixelRect | None) -> list[ShapeMask]:
    """Return the mask of a shape that is grown by `stroke` pixels, or nothing if no part of it is visible."""
    bounds = enclosing_pixels(shape_bounds(shape, view))
    frame = bounds.overlap(enclosing_pixels(grown(Rect(*visible), stroke + _MARGIN)) if visible else bounds)
    if frame is None:
        return []
    curves = view.points(shape.curves) - frame.checked_for_size()[:2]
    edges = flatten(curves)
    coverage = polygon_coverage(edges, frame.size)
    if stroke:
        mask = stroked_mask((*frame, np.stack([coverage] * 2)), _points_for_stroke(curves, frame, stroke), stroke)
    elif view.bilevel:
        mask = (*frame, np.stack([_black_and_white(coverage, edges)] * 2))
    elif shape.has_glyphs:
        centre_x, centre_y = view.point(*shape.circle.centre)
        mask = (*frame, np.stack([coverage, _peak(coverage, centre_x - frame.left, centre_y - frame.top)]))
    else:  # Bars touch each other but do not overlap, so their coverages simply add up.
        mask = (*frame, np.stack([coverage, np.full_like(coverage, 255)]))

    left, top, right, bottom, planes = mask
    if stroke and view.bilevel:
        planes[:] = (planes > HALF_COVERED) * np.uint8(255)
    if shape.clip is not None:
        # Each pixel is kept or cleared as a whole, so that the two parts of a ligature in two colours share none.
        clip_edges = flatten(view.points(shape.clip) - (left, top))
        planes[0] *= has_centre_inside(clip_edges, (right - left, bottom - top))
    cropped = crop_mask(mask, visible) if visible else mask
    return [cropped] if cropped else []


def _peak(coverage: Plane, centre_x: float, centre_y: float) -> Plane:
    """Return the peak of each pixel, as `rotated_glyph_mask` does. Here the line runs around the circle's centre."""
    rows, columns = np.nonzero((coverage > 0) & (coverage < 255))
    along = np.array([centre_y - rows - 0.5, columns + 0.5 - centre_x])
    along /= np.maximum(np.abs(along).max(axis=0), 1)  # a step ends in the next row or column, between two pixels
    padded = np.pad(coverage, 1)
    peaks = coverage[rows, columns]
    for step in (along, -along):
        position = step + np.array([columns + 1, rows + 1])
        before = np.floor(position).astype(np.intp)
        after = np.ceil(position).astype(np.intp)
        weight = (position - before).max(axis=0)
        neighbours = padded[before[1], before[0]] * (1 - weight) + padded[after[1], after[0]] * weight
        peaks = np.maximum(peaks, neighbours.astype(np.uint8))
    peak = coverage.copy()
    peak[rows, columns] = peaks
    return peak


def _points_for_stroke(curves: Curves, frame: PixelRect, stroke: float) -> Points:
    """Return the points of an outline for `stroked_mask`. The curves are measured from the corner of the frame."""
    touches_frame = ((curves.max(axis=1) >= 0) & (curves.min(axis=1) <= frame.size)).all(axis=1)
    points = points_along_curves(curves[touches_frame], stroke)
    is_in_frame = ((points > -0.5) & (points < np.add(frame.size, 0.5))).all(axis=1)
    return np.asarray(points[is_in_frame] + frame[:2])


def _black_and_white(coverage: Plane, edges: Edges) -> Plane:
    """Return a plane of only 0 and 255, in which no thin stem or small dot is lost. `bilevel.py` explains how."""
    bits = coverage > HALF_COVERED
    shortest = shortest_crossing(coverage.max() / 255)
    for scanned_edges, scanned_bits in ((edges, bits), (edges.transposed(), bits.T)):
        height, width = scanned_bits.shape
        rows, lefts, rights = spans_of(scanned_edges, width, range(height), lines_per_row=1)
        starts, ends = np.rint(np.array([lefts, rights]) * SAMPLES).astype(np.intp)
        restore_crossings(rows, starts, ends, scanned_bits, shortest)
    for contour in np.split(edges.starts, edges.contour_firsts[1:]):
        if (contour.max(axis=0) > 0).all():
            restore_dot(contour, coverage, bits)
    return bits * np.uint8(255)
