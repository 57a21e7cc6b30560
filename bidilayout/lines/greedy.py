"""Filling each line with as much as fits."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from ..segment.blanks import BLANKS
from .draft import Draft, draft_line
from .shaped import EPSILON, ShapedParagraph

_BLANK_RUN = re.compile(f"[{BLANKS}]*")


def greedy(paragraph: ShapedParagraph, start: int, end: int, length: float, hyphens: bool = True) -> Iterator[Draft]:
    """The lines of a range that ends at a forced break."""
    while start < end:
        line = _fill(paragraph, start, end, length, hyphens)
        yield line
        start = line.end


def furthest(paragraph: ShapedParagraph, start: int, end: int, length: float) -> int:
    """An index beyond which a line from `start` cannot end, hanging white space included."""
    index = paragraph.reach(start, length)
    if index >= end:
        return end
    return _past_blanks(paragraph.text, index, end) if paragraph.text[index] in BLANKS else index


def _past_blanks(text: str, index: int, end: int) -> int:
    blanks = _BLANK_RUN.match(text, index, end)
    return blanks.end() if blanks else index


def _fill(paragraph: ShapedParagraph, start: int, end: int, length: float, hyphens: bool) -> Draft:
    limit = furthest(paragraph, start, end, length)
    if limit == end:  # the rest may fit, and then no opportunity is needed
        line = draft_line(paragraph, start, end, True)
        if line.extent <= length + EPSILON:
            return line
        limit -= 1
    for cut in paragraph.opportunities.backward(start, limit, hyphens):
        line = draft_line(paragraph, start, cut, False)
        if line.extent <= length + EPSILON:
            return line
    ends = paragraph.opportunities.all if hyphens else paragraph.opportunities.between_words
    word_end = ends[bisect_right(ends, start)]
    return _split_word(paragraph, start, min(limit, word_end), word_end, end, length)


def _split_word(paragraph: ShapedParagraph, start: int, limit: int, word_end: int, end: int, length: float) -> Draft:
    """As many graphemes as fit, and at least one."""
    ends = paragraph.opportunities.graphemes
    first = bisect_right(ends, start)
    number = max(bisect_right(ends, limit) - 1, first)
    while True:
        # White space after the cut hangs on this line, not at the start of the next.
        cut = ends[bisect_right(ends, _past_blanks(paragraph.text, ends[number], word_end)) - 1]
        line = draft_line(paragraph, start, cut, cut == end, splits_word=cut < end)
        if number == first or line.extent <= length + EPSILON:
            return line
        number = max(min(number, bisect_left(ends, line.visible_end)) - 1, first)
