"""Computes the coverage of outlines that are not glyphs of a font: curved text and wavy lines.

HarfBuzz rasterises only the glyphs of a font, and Pillow draws polygons without smoothing. So an outline is divided
into straight edges here, and is cut by many horizontal *scan lines* in each row of pixels. Between two crossings, a
scan line has a *span* if the nonzero rule says that it is inside. A pixel's coverage is the length of the spans in it.
Overlapping contours give the same spans as their union, so the joins of letters are neither lighter nor darker.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..block.beziers import Curves, Points, indices_within_groups, sample_curves, starts_contour
from ..block.bounds import FloatArray
from .glyph_masks import Plane

_SCAN_LINES = 16  # in one row of pixels
_FLATNESS = 0.02  # pixels: how far an edge may lie from its curve
_STRIP_HEIGHT = 256  # rows of pixels; this limits the memory in use


class Edges(NamedTuple):
    """The straight edges of closed contours."""

    starts: Points
    ends: Points
    contour_firsts: NDArray[np.intp]  # the index of each contour's first edge

    def transposed(self) -> "Edges":
        return self._replace(starts=self.starts[:, ::-1], ends=self.ends[:, ::-1])


class Spans(NamedTuple):
    """The parts of scan lines that lie inside a shape."""

    lines: NDArray[np.intp]  # the number of each one's scan line
    lefts: FloatArray
    rights: FloatArray


def flatten(curves: Curves) -> Edges:
    """Divide curves, which are in pixels, into straight edges."""
    # With n edges, the error is at most 3 / 4 of the largest second difference of the control points, divided by n².
    second_differences = np.linalg.norm(np.diff(curves, 2, axis=1), axis=2).max(axis=1)
    counts = np.sqrt(0.75 * second_differences / _FLATNESS).astype(np.intp) + 1
    contour_firsts = (counts.cumsum() - counts)[starts_contour(curves)]
    return edges_between(sample_curves(curves, counts), contour_firsts)


def edges_between(corners: Points, contour_firsts: NDArray[np.intp]) -> Edges:
    """Return the edges of closed polygons. `contour_firsts` has the index of each polygon's first corner."""
    ends = np.roll(corners, -1, axis=0)
    ends[np.roll(contour_firsts, -1) - 1] = corners[contour_firsts]  # the last edge of each polygon closes it
    return Edges(corners, ends, contour_firsts)


def spans_of(edges: Edges, width: int, rows: range, lines_per_row: int) -> Spans:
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
    return Spans(lines[changes[::2]], xs[changes[::2]], xs[changes[1::2]])


def _strips(height: int) -> Iterator[range]:
    for top in range(0, height, _STRIP_HEIGHT):
        yield range(top, min(top + _STRIP_HEIGHT, height))


def polygon_coverage(edges: Edges, size: tuple[int, int]) -> Plane:
    """Return how much of each pixel lies inside the shape."""
    width, height = size
    coverage = np.empty((height, width), np.uint8)
    row_length = width + 2
    for rows in _strips(height):
        lines, lefts, rights = spans_of(edges, width, rows, _SCAN_LINES)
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


def has_centre_inside(edges: Edges, size: tuple[int, int]) -> NDArray[np.bool_]:
    """Return for each pixel whether its centre lies inside the shape."""
    width, height = size
    rows, lefts, rights = spans_of(edges, width, range(height), lines_per_row=1)
    changes = np.zeros((height, width + 1), np.int8)
    np.add.at(changes, (rows, np.ceil(lefts - 0.5).astype(np.intp)), 1)
    np.add.at(changes, (rows, np.ceil(rights - 0.5).astype(np.intp)), -1)
    return np.asarray(changes.cumsum(axis=1, dtype=np.int8)[:, :width] > 0)
