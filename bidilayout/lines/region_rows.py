"""Filling a region with text, row by row.

A *row* is a band across the region that is as high as its text. An obstacle may divide a row into several free
stretches, and each stretch that takes a word becomes a line. `available_space.py` defines offsets and stretches.
"""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .available_space import AvailableSpace, Stretch
from .draft import Draft, PlaceInRegion, draft_line
from .greedy import fill_line, fill_line_with_words
from .line_heights import ascent_and_descent_of_draft
from .shaped import ShapedParagraph
from .widths import EPSILON

_STEPS_PER_LINE_HEIGHT = 8  # A row that finds no space moves down by this fraction of its height.
_LENGTH_PRECISION = 0.01  # The length of the longest stretch is found to this many pixels.


class _LineInRow(NamedTuple):
    line: Draft
    left: float  # the left edge of its stretch


class RowFiller:
    """Breaks text into the rows of a space. Stretches that are shorter than `min_stretch_length` stay empty."""

    def __init__(self, space: AvailableSpace, text_middle: float, min_stretch_length: float = 0) -> None:
        self.space = space
        self._text_middle = text_middle
        self._min_stretch_length = min_stretch_length
        self._longest_stretch_by_height: dict[float, float] = {}

    def lines(
        self, paragraphs: Iterable[ShapedParagraph], start: int, low: float, spare_length: float = 0
    ) -> Iterator[Draft]:
        """Yield the lines of the text from the index `start` on, in rows from the offset `low` on.

        Each line leaves at least `spare_length` of its stretch empty.
        """
        for paragraph in paragraphs:
            start = max(start, paragraph.start)
            low += paragraph.space_before
            while True:
                row = self._next_row(paragraph, start, low, spare_length)
                yield from row
                last_line = row[-1]
                assert last_line.place is not None
                start = last_line.end
                low = last_line.place.high
                if start == paragraph.end:
                    break

    def _next_row(self, paragraph: ShapedParagraph, start: int, low: float, spare_length: float) -> list[Draft]:
        """Return the lines of the first row from the offset `low` on that can take the word at `start`."""
        end = paragraph.glyphs.row_end(start)
        has_text = start < end
        word_end = min(paragraph.opportunities.first_after(start), end) if has_text else end
        word = draft_line(paragraph, start, word_end, is_last=word_end == end)
        height = sum(ascent_and_descent_of_draft(word, self._text_middle))
        if row := self._find_row(word, end, low, height, word.extent + spare_length, spare_length):
            return row

        # A word is split only if it fits nowhere in the region, and then not into the first narrow gap.
        longest_stretch = self._longest_stretch(height)
        if 0 < longest_stretch < word.extent:
            word.splits_word = True
            first_grapheme = fill_line(paragraph, start, end, length=0) if has_text else word
            needed_length = max(longest_stretch / 2, first_grapheme.extent + spare_length)
            if row := self._find_row(word, end, low, height, needed_length, spare_length):
                return row

        # The region is full, so the line stands after it.
        line = fill_line(paragraph, start, end, self.space.length) if has_text else word
        ascent, descent = ascent_and_descent_of_draft(line, self._text_middle)
        line.length = self.space.length
        after_region = math.ceil(self.space.last + self.space.inset)
        line.place = PlaceInRegion(0.0, max(low, after_region), ascent, descent, is_outside=True)
        return [line]

    def _offsets_to_try(self, low: float, height: float, needed_length: float) -> Iterator[float]:
        """Yield the offsets at which to try a row, in even steps. Those that cannot be wide enough are skipped."""
        step = max(height // _STEPS_PER_LINE_HEIGHT, 1)
        while low + height <= self.space.last + EPSILON:
            yield low
            next_offset = self.space.next_offset_to_try(low, height, needed_length)
            if next_offset == math.inf:
                return
            low += step * max((next_offset - low) // step, 1)

    def _longest_stretch(self, height: float) -> float:
        """Return the length of the longest stretch that a row of this height can have, found by bisection."""
        if height not in self._longest_stretch_by_height:
            longest = 0.0
            too_long = self.space.length + 2 * _LENGTH_PRECISION
            while too_long - longest > _LENGTH_PRECISION:
                needed_length = (longest + too_long) / 2
                if length := self._first_length_of_at_least(needed_length, height):
                    longest = length
                else:
                    too_long = needed_length
            self._longest_stretch_by_height[height] = longest
        return self._longest_stretch_by_height[height]

    def _first_length_of_at_least(self, needed_length: float, height: float) -> float | None:
        """Return the length of the first stretch in the space that has `needed_length`, or None if none has."""
        for low in self._offsets_to_try(self.space.first, height, needed_length):
            for left, right in self.space.stretches(low, low + height):
                if right - left >= needed_length:
                    return right - left
        return None

    def _usable_stretches(self, low: float, high: float) -> list[Stretch]:
        stretches = self.space.stretches(low, high)
        return [(left, right) for left, right in stretches if right - left >= self._min_stretch_length - EPSILON]

    def _find_row(
        self, word: Draft, end: int, first_low: float, word_height: float, needed_length: float, spare_length: float
    ) -> list[Draft]:
        """Fill the first row from `first_low` on that has a stretch of `needed_length`, starting with `word`.

        Return the placed lines of that row, or an empty list if there is no such row.
        """
        for low in self._offsets_to_try(first_low, word_height, max(needed_length, self._min_stretch_length)):
            height = word_height
            while stretches := self._usable_stretches(low, low + height):
                if not any(right - left >= needed_length - EPSILON for left, right in stretches):
                    break
                row = _fill_stretches(word, end, stretches, needed_length, spare_length)
                if not row:
                    break
                ascents, descents = zip(*[ascent_and_descent_of_draft(line, self._text_middle) for line, _ in row])
                ascent = max(ascents)
                descent = max(descents)
                if ascent + descent <= height + EPSILON:
                    for line, left in row:
                        line.place = PlaceInRegion(left, low, ascent, descent)
                    return [line for line, _ in row]
                # A taller font came into the row. A taller row may have less space, so it is filled again.
                height = ascent + descent
        return []


def _fill_stretches(
    word: Draft, end: int, stretches: list[Stretch], needed_length: float, spare_length: float
) -> list[_LineInRow]:
    """Fill the stretches of one row, in reading order, with the text from `word` up to the forced break at `end`."""
    paragraph = word.paragraph
    start = word.start
    if paragraph.from_right:
        stretches = stretches[::-1]
    row: list[_LineInRow] = []
    for left, right in stretches:
        length = right - left - spare_length
        line: Draft | None
        if start == end:
            line = draft_line(paragraph, start, end, is_last=True)
        elif word.splits_word and not row and right - left >= needed_length - EPSILON:
            line = fill_line(paragraph, start, end, length)
        else:
            line = fill_line_with_words(paragraph, start, end, length)
        if line and line.extent <= length + EPSILON:
            line.length = right - left
            row.append(_LineInRow(line, left))
            start = line.end
            if start == end:
                break
    return row
