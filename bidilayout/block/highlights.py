"""Padded and rounded highlights: boxes that meet become one shape."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import groupby

from .drawing_steps import Bar
from .rect import Rect

_TOUCHING = 1e-6


def joined(bars: list[Bar]) -> list[Bar]:
    """Bars of one colour, line by line and from left to right, without the corners that lie on a neighbour."""
    lines = {line: list(_merged(own)) for line, own in groupby(bars, key=lambda bar: bar.line)}
    return [
        bar._replace(radii=_radii(bar, [*_near(bar, lines.get(line - 1, [])), *_near(bar, lines.get(line + 1, []))]))
        for line, own in lines.items()
        for bar in own
    ]


def _merged(bars: Iterator[Bar]) -> Iterator[Bar]:
    last = next(bars)
    for bar in bars:
        if bar.rect.left <= last.rect.right + _TOUCHING and bar.rect[1::2] == last.rect[1::2]:
            left, right = min(last.rect.left, bar.rect.left), max(last.rect.right, bar.rect.right)
            last = last._replace(rect=last.rect._replace(left=left, right=right))
        else:
            yield last
            last = bar
    yield last


def _near(bar: Bar, others: list[Bar]) -> list[Rect]:
    first = bisect_right(others, bar.rect.left, key=lambda other: other.rect.right)
    return [other.rect for other in others[first : bisect_left(others, bar.rect.right, key=lambda o: o.rect.left)]]


def _radii(bar: Bar, neighbours: list[Rect]) -> tuple[float, ...]:
    """A corner is rounded only as far as it stands out from a neighbour, so that no notch shows between them."""
    left, top, right, bottom = bar.rect
    radii = []
    for radius, u, v in zip(bar.radii, (left, right, right, left), (top, top, bottom, bottom)):
        touching = [rect for rect in neighbours if rect.top - _TOUCHING <= v <= rect.bottom + _TOUCHING]
        steps = [max(rect.left - u, u - rect.right, 0) for rect in touching]
        radii.append(min(radius, (right - left) / 2, (bottom - top) / 2, *steps))
    return tuple(radii)
