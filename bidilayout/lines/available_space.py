"""Spaces answer one question: for a line from this depth to that, which stretches are free?

Depths count the way that lines follow each other, and stretches go from left to right, or down a column.
"""

import math
from typing import NamedTuple, Protocol
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ..request.options import Options
from ..request.regions import RegionMask
from ..support.lazy import lazy
from .tolerance import EPSILON

Stretch = tuple[float, float]
_TAIL_WIDTH = 1 / 5  # of a mask's widest stretch: the most that a tail has


class Body(NamedTuple):
    """The depths between which a space lies without its tails, and the depth of that part's centre of area."""

    first: float
    last: float
    middle: float


class Space(Protocol):
    length: float
    depth: float
    first: float  # the least and the greatest depth at which there is any room
    last: float

    def body(self) -> Body:
        """Return the part of the space in which text is aligned."""

    def stretches(self, low: float, high: float) -> list[Stretch]:
        """Return the stretches that are free over all depths from `low` to `high`."""

    def next_chance(self, low: float, height: float, needed: float) -> float:
        """Return a depth before which it is no use to try again, after a row found no stretch of `needed` at `low`."""


class Ellipse:
    def __init__(self, length: float, depth: float) -> None:
        self.length, self.depth = length, depth
        self.first, self.last = 0.0, depth

    def body(self) -> Body:
        return Body(self.first, self.last, self.depth / 2)

    def stretches(self, low: float, high: float) -> list[Stretch]:
        if low <= 0 or high >= self.depth:
            return []
        furthest = max(1 - 2 * low / self.depth, 2 * high / self.depth - 1)  # from the centre, in radii
        half = self.length / 2 * math.sqrt(1 - furthest**2)
        return [(self.length / 2 - half, self.length / 2 + half)]

    def next_chance(self, low: float, height: float, needed: float) -> float:
        share = max(needed - EPSILON, 0) / max(self.length, EPSILON)
        if share > 1:
            return math.inf
        reach = self.depth / 2 * math.sqrt(1 - share**2)  # from the centre to where the ellipse is as wide as needed
        top = max(low, self.depth / 2 - reach)
        return top if top + height <= self.depth / 2 + reach + EPSILON else math.inf


class _MaskRows:
    """What is known of a mask's rows of pixels. It holds for any size to which the mask is stretched."""

    def __init__(self, is_free: NDArray[np.bool_]) -> None:
        self._is_free = is_free
        self.count, self.width = is_free.shape
        # For each column of the mask, the number of its dark pixels above each row.
        self.blocked = np.zeros((self.count + 1, self.width), np.int32)
        np.cumsum(~is_free, 0, out=self.blocked[1:])
        rows = np.flatnonzero(is_free.any(1))
        self.with_space = range(rows[0], rows[-1] + 1)

    @lazy
    def widest(self) -> NDArray[np.intp]:
        """The length of each row's longest run of free pixels."""
        rows, edges = np.nonzero(np.diff(self._is_free, axis=1, prepend=False, append=False))
        widest = np.zeros(self.count, np.intp)
        np.maximum.at(widest, rows[::2], edges[1::2] - edges[::2])
        return widest

    @lazy
    def body(self) -> range:
        """The rows without the tails. A tail is a narrow end that is longer than it is wide, as on a speech bubble."""
        wide = np.flatnonzero(self.widest > _TAIL_WIDTH * self.widest.max())
        start, stop = self.with_space.start, self.with_space.stop
        if wide[0] > start and wide[0] - start > self.widest[start : wide[0]].mean():
            start = wide[0]
        if stop > wide[-1] + 1 and stop - wide[-1] - 1 > self.widest[wide[-1] + 1 : stop].mean():
            stop = wide[-1] + 1
        return range(start, stop)

    @lazy
    def centre_of_body(self) -> float:
        """The distance from the mask's top to the centre of the body's area, in pixels."""
        areas = self._is_free[self.body.start : self.body.stop].sum(1)
        return self.body.start + float(np.average(np.arange(len(areas)) + 0.5, weights=areas))


class Masked:
    """The free pixels of a mask that is stretched to `length` and `depth`."""

    def __init__(self, rows: _MaskRows, length: float, depth: float) -> None:
        self.length, self.depth = length, depth
        self._rows = rows
        self._along = length / rows.width
        self._across = max(depth, EPSILON) / rows.count
        self.first = rows.with_space.start * self._across
        self.last = rows.with_space.stop * self._across
        self._known: dict[tuple[int, int], list[Stretch]] = {}
        self._wide_enough: dict[int, bytes] = {}  # for a number of pixels: 1 for each row with such a run, else 0

    def body(self) -> Body:
        first = self._rows.body.start * self._across
        last = self._rows.body.stop * self._across
        halfway = (first + last) / 2
        # The offset is rounded, so that a few uneven pixels in a symmetric shape do not move the text.
        return Body(first, last, halfway + round(self._rows.centre_of_body * self._across - halfway))

    def stretches(self, low: float, high: float) -> list[Stretch]:
        top, bottom = rows = math.floor(low / self._across + EPSILON), math.ceil(high / self._across - EPSILON)
        if top < 0 or max(top, bottom) > self._rows.count:
            return []
        if rows not in self._known:
            is_free = np.concatenate([[False], self._rows.blocked[top] == self._rows.blocked[bottom], [False]])
            edges = (np.flatnonzero(is_free[1:] != is_free[:-1]) * self._along).tolist()
            self._known[rows] = list(zip(edges[::2], edges[1::2]))
        return self._known[rows]

    def next_chance(self, low: float, height: float, needed: float) -> float:
        if needed > self.length + EPSILON:
            return math.inf
        pixels = math.ceil((needed - 2 * EPSILON) / max(self._along, EPSILON))
        if pixels not in self._wide_enough:
            self._wide_enough[pixels] = (self._rows.widest >= max(pixels, 1)).tobytes()
        # A row that starts in the same row of pixels would meet the same obstacle.
        following = math.floor(low / self._across + EPSILON) + 1
        spanned = max(int(height / self._across), 1)
        top = self._wide_enough[pixels].find(b"\1" * spanned, following)
        return math.inf if top < 0 else top * self._across


_rows_of_masks: WeakKeyDictionary[RegionMask, dict[str, _MaskRows]] = WeakKeyDictionary()


def space_of(options: Options) -> Space:
    """Return the space of options that have a region."""
    region, length, depth = options.region, options.line_length, options.block_size
    assert length is not None and depth is not None
    if not isinstance(region, RegionMask):
        return Ellipse(length, depth)
    known = _rows_of_masks.setdefault(region, {})
    order = options.columns if options.vertical else "rows"
    if order not in known:
        known[order] = _MaskRows(
            {"rows": region.available, "ltr": region.available.T, "rtl": region.available.T[::-1]}[order]
        )
    return Masked(known[order], length, depth)
