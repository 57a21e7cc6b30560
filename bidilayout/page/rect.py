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
