"""Joining the bars of padded or rounded highlights, so that bars which meet look like one shape."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import groupby

from .drawing_steps import Bar
from .rect import Rect

_TOUCHING_DISTANCE = 1e-6  # in pixels


def join_highlights(bars: list[Bar]) -> list[Bar]:
    """Merge the bars that meet within a line, and remove the rounding of corners that lie on a neighbouring line's bar.

    The bars must have one colour, and go line by line and from left to right.
    """
    bars_by_line = {line: list(_merge_touching(group)) for line, group in groupby(bars, key=lambda bar: bar.line)}
    joined = []
    for line, bars_of_line in bars_by_line.items():
        for bar in bars_of_line:
            above = _rects_overlapping_in_u(bar, bars_by_line.get(line - 1, []))
            below = _rects_overlapping_in_u(bar, bars_by_line.get(line + 1, []))
            joined.append(bar._replace(radii=_corner_radii(bar, above + below)))
    return joined


def _merge_touching(bars: Iterator[Bar]) -> Iterator[Bar]:
    """Yield the bars of one line, with those of equal height that touch or overlap merged into one."""
    current = next(bars)
    for bar in bars:
        has_same_height = bar.rect.top == current.rect.top and bar.rect.bottom == current.rect.bottom
        if has_same_height and bar.rect.left <= current.rect.right + _TOUCHING_DISTANCE:
            left = min(current.rect.left, bar.rect.left)
            right = max(current.rect.right, bar.rect.right)
            current = current._replace(rect=current.rect._replace(left=left, right=right))
        else:
            yield current
            current = bar
    yield current


def _rects_overlapping_in_u(bar: Bar, other_line: list[Bar]) -> list[Rect]:
    """Return the rectangles of those bars of another line that lie at least partly above or below `bar`."""
    first = bisect_right(other_line, bar.rect.left, key=lambda other: other.rect.right)
    end = bisect_left(other_line, bar.rect.right, key=lambda other: other.rect.left)
    return [other.rect for other in other_line[first:end]]


def _corner_radii(bar: Bar, neighbours: list[Rect]) -> tuple[float, ...]:
    """Return the radii of a bar's corners, clockwise from the top left one.

    A corner is rounded only as far as it stands out from a neighbour, so that no notch shows between the two.
    """
    left, top, right, bottom = bar.rect
    corners = ((left, top), (right, top), (right, bottom), (left, bottom))
    radii = []
    for radius, (u, v) in zip(bar.radii, corners):
        overhangs = [
            max(neighbour.left - u, u - neighbour.right, 0)
            for neighbour in neighbours
            if neighbour.top - _TOUCHING_DISTANCE <= v <= neighbour.bottom + _TOUCHING_DISTANCE
        ]
        radii.append(min(radius, (right - left) / 2, (bottom - top) / 2, *overhangs))
    return tuple(radii)
