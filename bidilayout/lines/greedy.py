"""Filling each line with as much as fits."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from ..segment.blanks import BLANKS
from .draft import Draft, draft_line
from .shaped import ShapedParagraph
from .tolerance import EPSILON

_BLANK_RUN = re.compile(f"[{BLANKS}]*")


def greedy(paragraph: ShapedParagraph, start: int, end: int, length: float, hyphens: bool = True) -> Iterator[Draft]:
    """The lines of a range that ends at a forced break."""
    while start < end:
        line = fill(paragraph, start, end, length, hyphens)
        yield line
        start = line.end


def furthest(paragraph: ShapedParagraph, start: int, end: int, length: float, indent: float | None = None) -> int:
    """An index beyond which a line from `start` cannot end, hanging white space included."""
    index = paragraph.reach(start, length, indent)
    if index >= end:
        return end
    return _past_blanks(paragraph.text, index, end) if paragraph.text[index] in BLANKS else index


def _past_blanks(text: str, index: int, end: int) -> int:
    blanks = _BLANK_RUN.match(text, index, end)
    return blanks.end() if blanks else index


def fill(
    paragraph: ShapedParagraph, start: int, end: int, length: float, hyphens: bool = True, indent: float | None = None
) -> Draft:
    """One line. If no word fits, the first is split."""
    if line := fill_with_words(paragraph, start, end, length, hyphens, indent):
        return line
    return _split_word(paragraph, start, min(paragraph.opportunities.after(start, hyphens), end), end, length, indent)


def fill_with_words(
    paragraph: ShapedParagraph, start: int, end: int, length: float, hyphens: bool = True, indent: float | None = None
) -> Draft | None:
    limit = furthest(paragraph, start, end, length, indent)
    if limit == end:  # the rest may fit, and then no opportunity is needed
        line = draft_line(paragraph, start, end, True, False, indent)
        if line.indent + line.width <= length + EPSILON:
            return line
        limit -= 1
    for cut in paragraph.opportunities.backward(start, limit, hyphens):
        line = draft_line(paragraph, start, cut, False, False, indent)
        if line.indent + line.width <= length + EPSILON:
            return line
    return None


def _split_word(
    paragraph: ShapedParagraph, start: int, word_end: int, end: int, length: float, indent: float | None
) -> Draft:
    """As many graphemes as fit, and at least one."""
    limit = min(furthest(paragraph, start, end, length, indent), end - 1, word_end)
    ends = paragraph.opportunities.graphemes
    first = bisect_right(ends, start)
    number = max(bisect_right(ends, limit) - 1, first)
    while True:
        # White space after the cut hangs on this line, not at the start of the next.
        cut = ends[bisect_right(ends, _past_blanks(paragraph.text, ends[number], word_end)) - 1]
        line = draft_line(paragraph, start, cut, cut == end, cut < end, indent)
        if number == first or line.extent <= length + EPSILON:
            return line
        number = max(min(number, bisect_left(ends, line.visible_end)) - 1, first)
