"""Which character each glyph, or part of a glyph, stands for. Only a change of paint within a run needs this."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ..typefaces import Font

Bounds = tuple[float, float, float, float]  # left, bottom, right and top, in font units
_TALLEST_MARK, _ALIKE = 0.35, 0.1  # em


class GlyphSource(NamedTuple):
    """`marks` are those that the font has merged into the glyph: each one's index, and where it lies."""

    character: int
    marks: tuple[tuple[int, Bounds], ...] = ()


def _contours(font: Font, glyph: int) -> Iterator[Bounds]:
    points: list[tuple[float, float]] = []
    for command, own in font.shapes.outline(glyph):
        points += own
        if command == "Z" and points:
            xs, ys = zip(*points)
            yield min(xs), min(ys), max(xs), max(ys)
            points = []


def locate_mark(font: Font, with_mark: list[int], without: list[int]) -> tuple[int, Bounds] | None:
    """The glyph that holds a mark, and the contours that the same letters lack without the mark."""
    merged, parts = (
        list((Counter(a) - Counter(b)).elements()) for a, b in ((with_mark, without), (without, with_mark))
    )
    if len(merged) != 1:
        return None
    contours = list(_contours(font, merged[0]))
    em = font.face.upem
    for glyph in parts:
        for known in _contours(font, glyph):
            nearest = min(contours, key=partial(_unlikeness, known), default=None)
            # A letter's body may be redrawn for the mark. The dot of an i is gone, and must not match the accent.
            if nearest and (known[3] - known[1] > _TALLEST_MARK * em or _unlikeness(known, nearest)[0] < _ALIKE * em):
                contours.remove(nearest)
    if not contours:
        return None
    lefts, bottoms, rights, tops = zip(*contours)
    is_small = max(tops) - min(bottoms) <= _TALLEST_MARK * em
    return (merged[0], (min(lefts), min(bottoms), max(rights), max(tops))) if is_small else None


def _unlikeness(first: Bounds, second: Bounds) -> tuple[float, float]:
    """By size, since a contour may have been moved; then by place."""
    left, bottom, right, top = (a - b for a, b in zip(first, second))
    return abs(right - left) + abs(top - bottom), abs(left) + abs(bottom)
