"""Rectangles."""

from collections.abc import Iterable
from typing import NamedTuple


class Rect(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float


def transposed(rect: Rect) -> Rect:
    return Rect(rect.top, rect.left, rect.bottom, rect.right)


def grown(rect: Rect, margin: float, dx: float = 0, dy: float = 0) -> Rect:
    return Rect(rect.left - margin + dx, rect.top - margin + dy, rect.right + margin + dx, rect.bottom + margin + dy)


def union(rects: Iterable[Rect | None]) -> Rect | None:
    present = [rect for rect in rects if rect]
    if len(present) < 2:
        return present[0] if present else None
    lefts, tops, rights, bottoms = zip(*present)
    return Rect(min(lefts), min(tops), max(rights), max(bottoms))


def overlap(first: Rect, second: Rect) -> Rect | None:
    shared = Rect(*map(max, first[:2], second[:2]), *map(min, first[2:], second[2:]))
    return shared if shared.left < shared.right and shared.top < shared.bottom else None


def without(rect: Rect, hole: Rect) -> list[Rect]:
    """The rest of a rectangle, in up to four pieces."""
    sides = [
        rect._replace(right=hole.left),
        rect._replace(left=hole.right),
        Rect(hole.left, rect.top, hole.right, hole.top),
        Rect(hole.left, hole.bottom, hole.right, rect.bottom),
    ]
    return [piece for side in sides if (piece := overlap(side, rect))]
