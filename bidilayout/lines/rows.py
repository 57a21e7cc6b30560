"""Filling a region row by row. Each free stretch of a row that takes a word is a line."""

import math
from collections.abc import Iterable, Iterator

from .draft import Draft, Place, draft_line
from .greedy import fill, fill_with_words
from .line_boxes import extents_of
from .shaped import ShapedParagraph
from .spaces import Space, Stretch
from .tolerance import EPSILON

_STEPS = 8  # for each height of a line, by which a row moves down in search of room


class Rows:
    def __init__(self, space: Space, middle: float) -> None:
        self.space, self._middle = space, middle
        self._widest: dict[float, float] = {}

    def lines(self, paragraphs: Iterable[ShapedParagraph], start: int, low: float, spare: float = 0) -> Iterator[Draft]:
        """From the depth `low` on. Each leaves `spare` of its stretch empty."""
        for paragraph in paragraphs:
            start, low = max(start, paragraph.start), low + paragraph.space_before
            while True:
                row = self._next_row(paragraph, start, low, spare)
                yield from row
                assert row[-1].place is not None
                start, low = row[-1].end, row[-1].place.high
                if start == paragraph.end:
                    break

    def _next_row(self, paragraph: ShapedParagraph, start: int, low: float, spare: float) -> list[Draft]:
        end = paragraph.forced_end(start)
        cut = min(paragraph.opportunities.after(start), end) if start < end else end
        word = draft_line(paragraph, start, cut, cut == end)
        height = sum(extents_of(word, self._middle))
        if row := self._first_with_room(word, end, self._lows(low, height), height, word.extent + spare, spare):
            return row
        # A word is split only if it fits nowhere, and then not into the first crack.
        if word.extent > (widest := self._widest_for(height)) > 0:
            word.splits_word = True
            if row := self._first_with_room(word, end, self._lows(low, height), height, widest / 2, spare):
                return row
        line = fill(paragraph, start, end, self.space.length) if start < end else word
        line.length = self.space.length
        line.place = Place(0.0, max(low, math.ceil(self.space.last)), *extents_of(line, self._middle), is_outside=True)
        return [line]

    def _lows(self, low: float, height: float) -> Iterator[float]:
        while low + height <= self.space.last + EPSILON:
            yield low
            low += max(height // _STEPS, 1)

    def _widest_for(self, height: float) -> float:
        if height not in self._widest:
            rows = [self.space.stretches(low, low + height) for low in self._lows(self.space.first, height)]
            self._widest[height] = max((right - left for row in rows for left, right in row), default=0.0)
        return self._widest[height]

    def _first_with_room(
        self, word: Draft, end: int, lows: Iterable[float], height: float, needed: float, spare: float
    ) -> list[Draft]:
        for low in lows:
            tried = height
            while stretches := self.space.stretches(low, low + tried):
                has_room = any(right - left >= needed - EPSILON for left, right in stretches)
                if not has_room or not (row := _filled(word, end, stretches, needed, spare)):
                    break
                ascent, descent = map(max, zip(*[extents_of(line, self._middle) for line, _ in row]))
                if ascent + descent <= tried + EPSILON:
                    for line, left in row:
                        line.place = Place(left, low, ascent, descent)
                    return [line for line, _ in row]
                tried = ascent + descent  # a taller font came in, and the row may have less room
        return []


def _filled(word: Draft, end: int, stretches: list[Stretch], needed: float, spare: float) -> list[tuple[Draft, float]]:
    """The lines of a row that starts with `word`, each with the left edge of its stretch."""
    paragraph, start = word.paragraph, word.start
    row: list[tuple[Draft, float]] = []
    for left, right in stretches[:: -1 if paragraph.from_right else 1]:
        length = right - left - spare
        line: Draft | None
        if start == end:
            line = draft_line(paragraph, start, end, True)
        elif word.splits_word and not row and right - left >= needed - EPSILON:
            line = fill(paragraph, start, end, length)
        else:
            line = fill_with_words(paragraph, start, end, length)
        if line and line.extent <= length + EPSILON:
            line.length, start = right - left, line.end
            row.append((line, left))
            if start == end:
                break
    return row
