"""Filling a region row by row. Each free stretch of a row that takes a word is a line."""

import math
from collections.abc import Iterable, Iterator

from .available_space import Space, Stretch
from .draft import Draft, Place, draft_line
from .greedy import fill, fill_with_words
from .line_boxes import extents_of
from .shaped import ShapedParagraph
from .tolerance import EPSILON

_STEPS = 8  # for each height of a line, by which a row moves down in search of room
_PRECISION = 0.01  # pixels, of the widest stretch


class Rows:
    """Stretches that are shorter than `least_length` stay empty."""

    def __init__(self, space: Space, middle: float, least_length: float = 0) -> None:
        self.space, self._middle = space, middle
        self._least_length = least_length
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
        if row := self._first_with_room(word, end, low, height, word.extent + spare, spare):
            return row
        # A word is split only if it fits nowhere, and then not into the first crack.
        if word.extent > (widest := self._widest_for(height)) > 0:
            word.splits_word = True
            first_grapheme = fill(paragraph, start, end, 0) if start < end else word
            needed = max(widest / 2, first_grapheme.extent + spare)
            if row := self._first_with_room(word, end, low, height, needed, spare):
                return row
        line = fill(paragraph, start, end, self.space.length) if start < end else word
        line.length = self.space.length
        line.place = Place(0.0, max(low, math.ceil(self.space.last)), *extents_of(line, self._middle), is_outside=True)
        return [line]

    def _lows(self, low: float, height: float, needed: float) -> Iterator[float]:
        """Yield the depths at which to try a row, in even steps. Those that cannot have `needed` are skipped."""
        step = max(height // _STEPS, 1)
        while low + height <= self.space.last + EPSILON:
            yield low
            chance = self.space.next_chance(low, height, needed)
            if chance == math.inf:
                return
            low += step * max((chance - low) // step, 1)

    def _widest_for(self, height: float) -> float:
        """Return the length of the longest stretch that a row of this height can have, found by bisection."""
        if height not in self._widest:
            widest, too_wide = 0.0, self.space.length + 2 * _PRECISION
            while too_wide - widest > _PRECISION:
                needed = (widest + too_wide) / 2
                rows = (self.space.stretches(low, low + height) for low in self._lows(self.space.first, height, needed))
                lengths = (right - left for row in rows for left, right in row)
                if length := next((length for length in lengths if length >= needed), None):
                    widest = length
                else:
                    too_wide = needed
            self._widest[height] = widest
        return self._widest[height]

    def _stretches(self, low: float, high: float) -> list[Stretch]:
        stretches = self.space.stretches(low, high)
        return [(left, right) for left, right in stretches if right - left >= self._least_length - EPSILON]

    def _first_with_room(
        self, word: Draft, end: int, first_low: float, height: float, needed: float, spare: float
    ) -> list[Draft]:
        for low in self._lows(first_low, height, max(needed, self._least_length)):
            tried = height
            while stretches := self._stretches(low, low + tried):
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
