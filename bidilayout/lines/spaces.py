"""Spaces answer one question: for a line from this depth to that, which stretches are free?

Depths count the way that lines follow each other, and stretches go from left to right, or down a column.
"""

import math
from typing import Protocol
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ..request.options import Options
from ..request.regions import Mask
from .tolerance import EPSILON

Stretch = tuple[float, float]


class Space(Protocol):
    length: float
    depth: float
    first: float  # the least and the greatest depth at which there is any room
    last: float

    def stretches(self, low: float, high: float) -> list[Stretch]: ...


class Ellipse:
    def __init__(self, length: float, depth: float) -> None:
        self.length, self.depth = length, depth
        self.first, self.last = 0.0, depth

    def stretches(self, low: float, high: float) -> list[Stretch]:
        if low <= 0 or high >= self.depth:
            return []
        furthest = max(1 - 2 * low / self.depth, 2 * high / self.depth - 1)  # from the centre, in radii
        half = self.length / 2 * math.sqrt(1 - furthest**2)
        return [(self.length / 2 - half, self.length / 2 + half)]


class Masked:
    """`blocked` counts, for each column of the mask, its dark pixels above each row."""

    def __init__(self, blocked: NDArray[np.int32], rows_with_room: range, length: float, depth: float) -> None:
        self.length, self.depth, self._blocked = length, depth, blocked
        self._along, self._across = length / blocked.shape[1], max(depth, EPSILON) / (blocked.shape[0] - 1)
        self.first, self.last = rows_with_room.start * self._across, rows_with_room.stop * self._across
        self._known: dict[tuple[int, int], list[Stretch]] = {}

    def stretches(self, low: float, high: float) -> list[Stretch]:
        top, bottom = rows = math.floor(low / self._across + EPSILON), math.ceil(high / self._across - EPSILON)
        if top < 0 or max(top, bottom) >= len(self._blocked):
            return []
        if rows not in self._known:
            is_free = np.concatenate([[False], self._blocked[top] == self._blocked[bottom], [False]])
            edges = (np.flatnonzero(is_free[1:] != is_free[:-1]) * self._along).tolist()
            self._known[rows] = list(zip(edges[::2], edges[1::2]))
        return self._known[rows]


_counted: WeakKeyDictionary[Mask, dict[str, tuple[NDArray[np.int32], range]]] = WeakKeyDictionary()


def space_of(options: Options) -> Space:
    """Of options that have a region."""
    region, length, depth = options.region, options.line_length, options.depth
    assert length is not None and depth is not None
    if not isinstance(region, Mask):
        return Ellipse(length, depth)
    known, order = _counted.setdefault(region, {}), options.columns if options.vertical else "rows"
    if order not in known:
        room = {"rows": region.room, "ltr": region.room.T, "rtl": region.room.T[::-1]}[order]
        blocked = np.zeros((room.shape[0] + 1, room.shape[1]), np.int32)
        np.cumsum(~room, 0, out=blocked[1:])
        rows = np.flatnonzero(room.any(1))
        known[order] = blocked, range(rows[0], rows[-1] + 1)
    return Masked(*known[order], length, depth)
