"""The space that a region, such as an ellipse or a mask, has available for text.

A space answers one question: which stretches are free for a row of text that reaches from `low` to `high`?

An *offset*, such as `low` or `high`, is a distance from the start of the region in the direction in which lines follow
each other. In horizontal text it is a y. A *stretch* is a free interval along a row, from left to right or down a
column. A *tail* is a narrow end of a mask, as on a speech bubble, and the *body* is the space without its tails.
"""

import math
from typing import NamedTuple, Protocol
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ..request.options import Options
from ..request.regions import RegionMask
from ..support.errors import InvalidValueError
from ..support.lazy import lazy
from .widths import EPSILON

Stretch = tuple[float, float]  # its left and its right edge
_MAX_TAIL_WIDTH = 1 / 5  # as a share of the mask's widest stretch
_TANGENTS_PER_QUADRANT = 256  # With so many, an inset ellipse of 2,000 pixels is exact to 0.01 pixels.


class Body(NamedTuple):
    """The offsets at which the body of a space starts and ends, and the offset of its centre of area."""

    first: float
    last: float
    middle: float


class AvailableSpace(Protocol):
    """What the line breakers need to know of a region."""

    length: float  # the size of the region along the lines
    first: float  # the least offset at which there is any free space
    last: float  # the greatest such offset
    inset: float  # the distance that the free space keeps from the edge of the region

    def body(self) -> Body:
        """Return the part of the space in which text is aligned."""

    def stretches(self, low: float, high: float) -> list[Stretch]:
        """Return the stretches that are free at all offsets from `low` to `high`."""

    def next_offset_to_try(self, low: float, height: float, needed_length: float) -> float:
        """Return the offset at which to go on, after a row at `low` had no stretch of `needed_length`.

        No row of this height that starts before the result has such a stretch. Infinity means that none has.
        """


class EllipseSpace:
    """The inside of the ellipse that fills a box."""

    def __init__(self, length: float, block_size: float) -> None:
        self.length = length
        self.first = 0.0
        self.last = block_size
        self.inset = 0.0

    def body(self) -> Body:
        return Body(self.first, self.last, middle=self.last / 2)

    def stretches(self, low: float, high: float) -> list[Stretch]:
        if low <= 0 or high >= self.last:
            return []
        # The edge of the row that is further from the centre limits its length. The distance is measured in radii.
        distance_from_centre = max(1 - 2 * low / self.last, 2 * high / self.last - 1)
        half_length = self.length / 2 * math.sqrt(1 - distance_from_centre**2)
        return [(self.length / 2 - half_length, self.length / 2 + half_length)]

    def next_offset_to_try(self, low: float, height: float, needed_length: float) -> float:
        needed_share = max(needed_length - EPSILON, 0) / max(self.length, EPSILON)
        if needed_share > 1:
            return math.inf
        # The ellipse is wide enough up to the distance `reach` from its centre.
        centre = self.last / 2
        reach = centre * math.sqrt(1 - needed_share**2)
        offset = max(low, centre - reach)
        return offset if offset + height <= centre + reach + EPSILON else math.inf


class InsetEllipseSpace:
    """The points of an ellipse that are at least `inset` from its edge.

    They do not form a smaller ellipse, which would come too near to the edge between the axes. They are the points
    that lie inside all tangents of the ellipse, once each tangent is moved inward.
    """

    def __init__(self, length: float, block_size: float, inset: float) -> None:
        self.length = length
        self.inset = inset
        self._centre = block_size / 2
        # Each tangent of one quadrant is given by the direction of its normal and its distance from the centre.
        # The first and the last are almost parallel to the axes, but not quite, so that no division is by zero.
        angles = np.linspace(EPSILON**2, math.pi / 2 - EPSILON**2, _TANGENTS_PER_QUADRANT)
        self._along = np.cos(angles)
        self._across = np.sin(angles)
        self._distances = np.hypot(length / 2 * self._along, block_size / 2 * self._across) - inset
        reach = self._reach_across(half_length=0)
        self.first = self._centre - reach
        self.last = self._centre + reach

    def _reach_across(self, half_length: float) -> float:
        """Return up to which distance from the centre the space is wide enough. It is negative if it nowhere is."""
        return float(((self._distances - half_length * self._along) / self._across).min())

    def body(self) -> Body:
        return Body(self.first, self.last, middle=self._centre)

    def stretches(self, low: float, high: float) -> list[Stretch]:
        distance_from_centre = max(self._centre - low, high - self._centre)
        half_length = float(((self._distances - distance_from_centre * self._across) / self._along).min())
        return [(self.length / 2 - half_length, self.length / 2 + half_length)] if half_length > 0 else []

    def next_offset_to_try(self, low: float, height: float, needed_length: float) -> float:
        reach = self._reach_across(max(needed_length - EPSILON, 0) / 2)
        offset = max(low, self._centre - reach)
        return offset if offset + height <= self._centre + reach + EPSILON else math.inf


class _MaskAnalysis:
    """Facts about the rows of pixels of a mask. They hold for any size to which the mask is stretched."""

    def __init__(self, is_free: NDArray[np.bool_]) -> None:
        self._is_free = is_free
        self.row_count, self.column_count = is_free.shape
        # `blocked_above[row, column]` counts the blocked pixels above that row. A column is free between two rows if
        # they have the same count.
        self.blocked_above = np.zeros((self.row_count + 1, self.column_count), np.int32)
        np.cumsum(~is_free, axis=0, out=self.blocked_above[1:])
        free_rows = np.flatnonzero(is_free.any(axis=1))
        self.rows_with_space = range(free_rows[0], free_rows[-1] + 1)

    @lazy
    def longest_stretches(self) -> NDArray[np.intp]:
        """For each row, the number of pixels in its longest free stretch."""
        # The edges come in pairs: the start of a stretch, and then its end.
        rows, edges = np.nonzero(np.diff(self._is_free, axis=1, prepend=False, append=False))
        longest = np.zeros(self.row_count, np.intp)
        np.maximum.at(longest, rows[::2], edges[1::2] - edges[::2])
        return longest

    @lazy
    def nearest_blocked(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        """How far the free pixels reach upward and downward from each point of the mask.

        Both arrays are indexed by [y, column] and hold a y. Here y is a boundary between two rows of pixels, from 0
        at the top of the mask to `row_count` at its bottom.
        """
        ys = np.arange(self.row_count + 1, dtype=np.int32)[:, None]
        outside = np.zeros((1, self.column_count), bool)
        is_free_above = np.concatenate([outside, self._is_free])
        is_free_below = np.concatenate([self._is_free, outside])
        above = np.maximum.accumulate(np.where(is_free_above, 0, ys), axis=0)
        below = np.minimum.accumulate(np.where(is_free_below, self.row_count, ys)[::-1], axis=0)[::-1]
        return above, below

    @lazy
    def body_rows(self) -> range:
        """The rows without the tails. A narrow end counts as a tail if it is longer than it is wide."""
        longest = self.longest_stretches
        wide_rows = np.flatnonzero(longest > _MAX_TAIL_WIDTH * longest.max())
        wide_start = wide_rows[0]
        wide_stop = wide_rows[-1] + 1
        start = self.rows_with_space.start
        stop = self.rows_with_space.stop
        if wide_start > start and wide_start - start > longest[start:wide_start].mean():
            start = wide_start
        if stop > wide_stop and stop - wide_stop > longest[wide_stop:stop].mean():
            stop = wide_stop
        return range(start, stop)

    @lazy
    def centre_of_body(self) -> float:
        """The distance from the top of the mask to the body's centre of area, in the mask's pixels."""
        body = self.body_rows
        areas = self._is_free[body.start : body.stop].sum(axis=1)
        return body.start + float(np.average(np.arange(len(areas)) + 0.5, weights=areas))


class MaskSpace:
    """The free pixels of a mask that is stretched to fill a box."""

    def __init__(self, mask: _MaskAnalysis, length: float, block_size: float) -> None:
        self._mask = mask
        # The size that one pixel of the mask has in the box.
        self._pixel_width = length / mask.column_count
        self._pixel_height = max(block_size, EPSILON) / mask.row_count
        self.length = length
        self.first = mask.rows_with_space.start * self._pixel_height
        self.last = mask.rows_with_space.stop * self._pixel_height
        self.inset = 0.0
        self._stretches_between_rows: dict[tuple[int, int], list[Stretch]] = {}
        # For a number of pixels, one byte for each row: 1 if the row has so long a stretch, and otherwise 0.
        self._rows_wide_enough: dict[int, bytes] = {}

    def body(self) -> Body:
        first = self._mask.body_rows.start * self._pixel_height
        last = self._mask.body_rows.stop * self._pixel_height
        halfway = (first + last) / 2
        # The shift is rounded, so that a few uneven pixels in a symmetric shape do not move the text.
        shift = round(self._mask.centre_of_body * self._pixel_height - halfway)
        return Body(first, last, middle=halfway + shift)

    def stretches(self, low: float, high: float) -> list[Stretch]:
        top = math.floor(low / self._pixel_height + EPSILON)
        bottom = math.ceil(high / self._pixel_height - EPSILON)
        if top < 0 or max(top, bottom) > self._mask.row_count:
            return []
        if (top, bottom) not in self._stretches_between_rows:
            is_column_free = self._mask.blocked_above[top] == self._mask.blocked_above[bottom]
            padded = np.concatenate([[False], is_column_free, [False]])
            edges = (np.flatnonzero(padded[1:] != padded[:-1]) * self._pixel_width).tolist()
            self._stretches_between_rows[top, bottom] = list(zip(edges[::2], edges[1::2]))
        return self._stretches_between_rows[top, bottom]

    def next_offset_to_try(self, low: float, height: float, needed_length: float) -> float:
        if needed_length > self.length + EPSILON:
            return math.inf
        needed_pixels = math.ceil((needed_length - 2 * EPSILON) / max(self._pixel_width, EPSILON))
        if needed_pixels not in self._rows_wide_enough:
            self._rows_wide_enough[needed_pixels] = (self._mask.longest_stretches >= max(needed_pixels, 1)).tobytes()
        # A row of text that starts in the same row of pixels would meet the same obstacle.
        next_row = math.floor(low / self._pixel_height + EPSILON) + 1
        needed_rows = max(int(height / self._pixel_height), 1)
        top = self._rows_wide_enough[needed_pixels].find(b"\x01" * needed_rows, next_row)
        return math.inf if top < 0 else top * self._pixel_height


class InsetMaskSpace(MaskSpace):
    """The points of a stretched mask that are at least `inset` from its blocked pixels and from its sides."""

    def __init__(self, mask: _MaskAnalysis, length: float, block_size: float, inset: float) -> None:
        super().__init__(mask, length, block_size)
        self.inset = inset
        self.first += inset
        self.last -= inset
        self._stretches_between_offsets: dict[tuple[float, float], list[Stretch]] = {}

    def body(self) -> Body:
        first, last, middle = super().body()
        return Body(first + self.inset, last - self.inset, middle)

    def stretches(self, low: float, high: float) -> list[Stretch]:
        if (low, high) not in self._stretches_between_offsets:
            is_inside = low >= self.first - EPSILON and high <= self.last + EPSILON
            self._stretches_between_offsets[low, high] = self._find_stretches(low, high) if is_inside else []
        return self._stretches_between_offsets[low, high]

    def next_offset_to_try(self, low: float, height: float, needed_length: float) -> float:
        # The inset around an obstacle may end within a row of pixels, so the present row must be tried further.
        return max(low, super().next_offset_to_try(low - self._pixel_height, height, needed_length))

    def _find_stretches(self, low: float, high: float) -> list[Stretch]:
        """Return what stays of a row once a disc of the radius `inset` is cut out around every blocked point."""
        middle_y = round((low + high) / 2 / self._pixel_height)
        above, below = (ys[middle_y] * self._pixel_height for ys in self._mask.nearest_blocked)
        # For each column, the distance from the row to its nearest blocked pixel.
        distances = np.minimum(low - above, below - high).clip(min=0)
        # A column that is nearer than the inset takes away its own width, and a margin on each side: half the chord
        # of its disc. The two sides of the box each take away the inset.
        columns = np.flatnonzero(distances < self.inset - EPSILON / 2)
        margins = np.sqrt(self.inset**2 - distances[columns] ** 2)
        blocked_lefts = np.append(columns * self._pixel_width - margins, self.length - self.inset)
        blocked_rights = np.append(self.inset, (columns + 1) * self._pixel_width + margins)
        # Between two such columns, a stretch runs from the greatest right end before it to the least left end after it.
        lefts = np.maximum.accumulate(blocked_rights)
        rights = np.minimum.accumulate(blocked_lefts[::-1])[::-1]
        is_free = rights - lefts > EPSILON
        return list(zip(lefts[is_free].tolist(), rights[is_free].tolist()))


# For each mask that is in use, its analysis for each way in which lines follow each other.
_mask_analyses: WeakKeyDictionary[RegionMask, dict[str, _MaskAnalysis]] = WeakKeyDictionary()


def available_space_of(options: Options) -> AvailableSpace:
    """Return the space of options that have a region."""
    region = options.region
    length = options.line_length
    block_size = options.block_size
    assert length is not None and block_size is not None
    inset = options.inset if options.inset > EPSILON else 0.0
    if inset and 2 * inset >= min(length, block_size):
        raise InvalidValueError(
            f"an inset of {inset:g} leaves no space in a region that is only {min(length, block_size):g} pixels across",
            code="inset-too-large",
            key="inset",
        )
    if not isinstance(region, RegionMask):
        return InsetEllipseSpace(length, block_size, inset) if inset else EllipseSpace(length, block_size)
    analyses = _mask_analyses.setdefault(region, {})
    line_order = options.columns if options.vertical else "rows"
    if line_order not in analyses:
        # For vertical text, the mask is transposed so that its first row is where the first column of text goes.
        oriented = {"rows": region.available, "ltr": region.available.T, "rtl": region.available.T[::-1]}
        analyses[line_order] = _MaskAnalysis(oriented[line_order])
    mask = analyses[line_order]
    return InsetMaskSpace(mask, length, block_size, inset) if inset else MaskSpace(mask, length, block_size)
