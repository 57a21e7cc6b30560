"""Rectangles, and the few operations on them that the package needs. The y axis points down."""

from collections.abc import Iterable
from typing import NamedTuple


class Rect(NamedTuple):
    """A rectangle, given by the coordinates of its four edges in pixels. The y axis points downward.

    Attributes:
        left: The x of the left edge.
        top: The y of the top edge.
        right: The x of the right edge.
        bottom: The y of the bottom edge.
    """

    left: float
    top: float
    right: float
    bottom: float


def transposed(rect: Rect) -> Rect:
    """Return the rectangle with its two axes swapped. In vertical text, this converts between (u, v) and (x, y)."""
    return Rect(rect.top, rect.left, rect.bottom, rect.right)


def middle_of(rect: Rect) -> tuple[float, float]:
    """Return the point in the middle of the rectangle."""
    return (rect.left + rect.right) / 2, (rect.top + rect.bottom) / 2


def grown(rect: Rect, margin: float, dx: float = 0, dy: float = 0) -> Rect:
    """Return the rectangle with `margin` added on all sides, and moved by `dx` and `dy`."""
    return Rect(rect.left - margin + dx, rect.top - margin + dy, rect.right + margin + dx, rect.bottom + margin + dy)


def union(rects: Iterable[Rect | None]) -> Rect | None:
    """Return the smallest rectangle that holds all the given ones, or None if there are none. A None is skipped."""
    present = [rect for rect in rects if rect]
    if len(present) < 2:
        return present[0] if present else None
    lefts, tops, rights, bottoms = zip(*present)
    return Rect(min(lefts), min(tops), max(rights), max(bottoms))


def overlap(first: Rect, second: Rect) -> Rect | None:
    """Return the area that two rectangles share, or None if they share none."""
    left = max(first.left, second.left)
    top = max(first.top, second.top)
    right = min(first.right, second.right)
    bottom = min(first.bottom, second.bottom)
    return Rect(left, top, right, bottom) if left < right and top < bottom else None


def without(rect: Rect, hole: Rect) -> list[Rect]:
    """Return what remains of a rectangle when `hole` is cut out of it, as up to four rectangles."""
    left_of_hole = rect._replace(right=hole.left)
    right_of_hole = rect._replace(left=hole.right)
    above_hole = Rect(hole.left, rect.top, hole.right, hole.top)
    below_hole = Rect(hole.left, hole.bottom, hole.right, rect.bottom)
    pieces = [overlap(side, rect) for side in (left_of_hole, right_of_hole, above_hole, below_hole)]
    return [piece for piece in pieces if piece]
