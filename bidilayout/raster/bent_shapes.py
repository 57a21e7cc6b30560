"""Rasterises the shapes of curved text. `coverage.py` explains masks.

HarfBuzz rasterises only the glyphs of a font, and Pillow draws polygons without smoothing. So the outline is divided
into straight edges here, and is cut by many horizontal *scan lines* in each row of pixels. Between two crossings, a
scan line has a *span* if the nonzero rule says that it is inside. A pixel's coverage is the length of the spans in it.
Overlapping contours give the same spans as their union, so the joins of letters are neither lighter nor darker.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..block.beziers import Curves, Points, indices_within_groups, sample_curves, starts_contour
from ..block.bounds import FloatArray, PixelRect, ViewTransform, enclosing_pixels, shape_bounds
from ..block.drawing_steps import BentShape
from ..block.rect import Rect, grown
from .bilevel import SAMPLES, restore_crossings, restore_dot, shortest_crossing
from .glyph_masks import HALF_COVERED, Plane, ShapeMask, crop_mask
from .strokes import points_along_curves, stroked_mask

_SCAN_LINES = 16  # in one row of pixels
_FLATNESS = 0.02  # pixels: how far an edge may lie from its curve
_STRIP_HEIGHT = 256  # rows of pixels; this limits the memory in use
_MARGIN = 2  # pixels around the visible part, whose ink may change a visible pixel's peak or its dropout control


class _Edges(NamedTuple):
    """The straight edges of closed contours."""

    starts: Points
    ends: Points
    contour_firsts: NDArray[np.intp]  # the index of each contour's first edge

    def transposed(self) -> "_Edges":
        return self._replace(starts=self.starts[:, ::-1], ends=self.ends[:, ::-1])


class _Spans(NamedTuple):
    """The parts of scan lines that lie inside a shape."""

    lines: NDArray[np.intp]  # the number of each one's scan line
    lefts: FloatArray
    rights: FloatArray


def shape_masks(shape: BentShape, stroke: float, view: ViewTransform, visible: PixelRect | None) -> list[ShapeMask]:
    """Return the mask of a shape that is grown by `stroke` pixels, or nothing if no part of it is visible."""
    bounds = enclosing_pixels(shape_bounds(shape, view))
    frame = bounds.overlap(enclosing_pixels(grown(Rect(*visible), stroke + _MARGIN)) if visible else bounds)
    if frame is None:
        return []
    curves = view.points(shape.curves) - frame.checked_for_size()[:2]
    edges = _flatten(curves)
    coverage = _coverage(edges, frame.size)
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
        clip_edges = _flatten(view.points(shape.clip) - (left, top))
        planes[0] *= _has_centre_inside(clip_edges, (right - left, bottom - top))
    cropped = crop_mask(mask, visible) if visible else mask
    return [cropped] if cropped else []


def _flatten(curves: Curves) -> _Edges:
    """Divide curves, which are in pixels, into straight edges."""
    # With n edges, the error is at most 3 / 4 of the largest second difference of the control points, divided by n².
    second_differences = np.linalg.norm(np.diff(curves, 2, axis=1), axis=2).max(axis=1)
    counts = np.sqrt(0.75 * second_differences / _FLATNESS).astype(np.intp) + 1
    starts = sample_curves(curves, counts)
    contour_firsts = (counts.cumsum() - counts)[starts_contour(curves)]
    ends = np.roll(starts, -1, axis=0)
    ends[np.roll(contour_firsts, -1) - 1] = starts[contour_firsts]  # the last edge of each contour closes it
    return _Edges(starts, ends, contour_firsts)


def _spans(edges: _Edges, width: int, rows: range, lines_per_row: int) -> _Spans:
    """Return the spans in these rows of pixels, cut off at 0 and at `width`. Scan lines count from the first row."""
    # In these units, scan line n lies at y = n.
    start_ys = (edges.starts[:, 1] - rows.start) * lines_per_row - 0.5
    end_ys = (edges.ends[:, 1] - rows.start) * lines_per_row - 0.5
    line_count = len(rows) * lines_per_row
    first_lines = np.ceil(np.minimum(start_ys, end_ys)).clip(0, line_count).astype(np.intp)
    end_lines = np.ceil(np.maximum(start_ys, end_ys)).clip(0, line_count).astype(np.intp)
    counts = end_lines - first_lines
    heights = end_ys - start_ys
    slopes = (edges.ends[:, 0] - edges.starts[:, 0]) / np.where(counts, heights, 1)

    # From here on, the arrays have an entry for each crossing of an edge and a scan line.
    lines = first_lines.repeat(counts) + indices_within_groups(counts)
    xs = edges.starts[:, 0].repeat(counts) + (lines - start_ys.repeat(counts)) * slopes.repeat(counts)
    xs = xs.clip(0, width)
    order = np.argsort(lines * (width + 1) + xs)
    # The contours are closed, so the winding number returns to 0 at the end of every scan line.
    is_inside = np.where(heights > 0, 1, -1).repeat(counts)[order].cumsum() != 0
    changes = order[np.diff(is_inside, prepend=False)]
    return _Spans(lines[changes[::2]], xs[changes[::2]], xs[changes[1::2]])


def _strips(height: int) -> Iterator[range]:
    for top in range(0, height, _STRIP_HEIGHT):
        yield range(top, min(top + _STRIP_HEIGHT, height))


def _coverage(edges: _Edges, size: tuple[int, int]) -> Plane:
    """Return how much of each pixel lies inside the shape."""
    width, height = size
    coverage = np.empty((height, width), np.uint8)
    row_length = width + 2
    for rows in _strips(height):
        lines, lefts, rights = _spans(edges, width, rows, _SCAN_LINES)
        # Each end of a span changes the coverage of all pixels to its right, and a part of that of its own pixel.
        xs = np.concatenate([lefts, rights])
        weights = np.repeat([255 / _SCAN_LINES, -255 / _SCAN_LINES], len(lines))
        columns = xs.astype(np.intp)
        indices = np.tile(lines // _SCAN_LINES * row_length, 2) + columns
        shares = (xs - columns) * weights
        changes = np.bincount(
            np.concatenate([indices, indices + 1]), np.concatenate([weights - shares, shares]), len(rows) * row_length
        )
        coverage[rows.start : rows.stop] = changes.reshape(-1, row_length).cumsum(axis=1)[:, :width] + 0.5
    return coverage


def _has_centre_inside(edges: _Edges, size: tuple[int, int]) -> NDArray[np.bool_]:
    """Return for each pixel whether its centre lies inside the shape."""
    width, height = size
    rows, lefts, rights = _spans(edges, width, range(height), lines_per_row=1)
    changes = np.zeros((height, width + 1), np.int8)
    np.add.at(changes, (rows, np.ceil(lefts - 0.5).astype(np.intp)), 1)
    np.add.at(changes, (rows, np.ceil(rights - 0.5).astype(np.intp)), -1)
    return np.asarray(changes.cumsum(axis=1, dtype=np.int8)[:, :width] > 0)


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


def _black_and_white(coverage: Plane, edges: _Edges) -> Plane:
    """Return a plane of only 0 and 255, in which no thin stem or small dot is lost. `bilevel.py` explains how."""
    bits = coverage > HALF_COVERED
    shortest = shortest_crossing(coverage.max() / 255)
    for scanned_edges, scanned_bits in ((edges, bits), (edges.transposed(), bits.T)):
        height, width = scanned_bits.shape
        rows, lefts, rights = _spans(scanned_edges, width, range(height), lines_per_row=1)
        starts, ends = np.rint(np.array([lefts, rights]) * SAMPLES).astype(np.intp)
        restore_crossings(rows, starts, ends, scanned_bits, shortest)
    for contour in np.split(edges.starts, edges.contour_firsts[1:]):
        if (contour.max(axis=0) > 0).all():
            restore_dot(contour, coverage, bits)
    return bits * np.uint8(255)
