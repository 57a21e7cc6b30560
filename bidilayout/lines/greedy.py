"""The greedy line breaker, which fills each line with as much text as fits."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from ..segment.blanks import BLANKS
from .draft import Draft, draft_line
from .shaped import ShapedParagraph
from .widths import EPSILON

_ANY_BLANKS = re.compile(f"[{BLANKS}]*")


def greedy_lines(
    paragraph: ShapedParagraph, start: int, end: int, length: float, *, may_hyphenate: bool = True
) -> Iterator[Draft]:
    """Yield the lines of the text from `start` to the forced break at `end`, each at most `length` long."""
    while start < end:
        line = fill_line(paragraph, start, end, length, may_hyphenate=may_hyphenate)
        yield line
        start = line.end


def furthest_end(paragraph: ShapedParagraph, start: int, end: int, length: float, indent: float | None = None) -> int:
    """Return an index after which a line from `start` cannot end, even with its trailing white space."""
    index = paragraph.estimate_reach(start, length, indent)
    if index >= end:
        return end
    return _skip_blanks(paragraph.text, index, end) if paragraph.text[index] in BLANKS else index


def _skip_blanks(text: str, index: int, end: int) -> int:
    """Return the first index from `index` on that holds no white space, or `end`."""
    blanks = _ANY_BLANKS.match(text, index, end)
    return blanks.end() if blanks else index


def fill_line(
    paragraph: ShapedParagraph,
    start: int,
    end: int,
    length: float,
    *,
    may_hyphenate: bool = True,
    indent: float | None = None,
) -> Draft:
    """Return the longest line from `start` that fits.

    If a span with `nowrap` does not fit, it is broken between its words. If not even the first word fits, that word is
    split, or it overflows if `split_words` is false.
    """
    if line := fill_line_with_words(paragraph, start, end, length, may_hyphenate=may_hyphenate, indent=indent):
        return line
    word_end = min(paragraph.opportunities.first_after(start, may_hyphenate=may_hyphenate), end)
    if line := _break_nowrap_span(paragraph, start, word_end, length, indent):
        if line.extent <= length + EPSILON or not paragraph.options.split_words:
            return line
        word_end = line.end
    if not paragraph.options.split_words:
        return draft_line(paragraph, start, word_end, is_last=word_end == end, indent=indent)
    return _split_word(paragraph, start, word_end, end, length, indent)


def fill_line_with_words(
    paragraph: ShapedParagraph,
    start: int,
    end: int,
    length: float,
    *,
    may_hyphenate: bool = True,
    indent: float | None = None,
) -> Draft | None:
    """Return the longest line from `start` that fits and ends where a break is allowed, or None if there is none."""
    limit = furthest_end(paragraph, start, end, length, indent)
    if limit == end:
        # All the remaining text may fit, and then the break opportunities need not be found.
        line = draft_line(paragraph, start, end, is_last=True, indent=indent)
        if line.indent + line.width <= length + EPSILON:
            return line
        limit -= 1
    for line_end in paragraph.opportunities.backward(start, limit, may_hyphenate=may_hyphenate):
        line = draft_line(paragraph, start, line_end, is_last=False, indent=indent)
        if line.indent + line.width <= length + EPSILON:
            return line
    return None


def _break_nowrap_span(
    paragraph: ShapedParagraph, start: int, span_end: int, length: float, indent: float | None
) -> Draft | None:
    """Return a line with as many words of a span with `nowrap` as fit, and with at least one.

    The result is None if the text from `start` to `span_end` is a single word.
    """
    breaks = paragraph.opportunities.inside_nowrap
    first = bisect_right(breaks, start)
    if first == len(breaks) or breaks[first] >= span_end:
        return None
    limit = furthest_end(paragraph, start, span_end, length, indent)
    after_last = max(bisect_right(breaks, limit), first + 1)
    for line_end in reversed(breaks[first:after_last]):
        line = draft_line(paragraph, start, line_end, is_last=False, splits_word=True, indent=indent)
        if line.extent <= length + EPSILON:
            break
    return line


def _split_word(
    paragraph: ShapedParagraph, start: int, word_end: int, end: int, length: float, indent: float | None
) -> Draft:
    """Return a line with as many graphemes of the word at `start` as fit, and with at least one."""
    limit = min(furthest_end(paragraph, start, end, length, indent), end - 1, word_end)
    grapheme_ends = paragraph.opportunities.grapheme_ends
    first_grapheme = bisect_right(grapheme_ends, start)
    last_grapheme = max(bisect_right(grapheme_ends, limit) - 1, first_grapheme)
    while True:
        # White space after the break hangs at the end of this line, and does not start the next.
        after_blanks = _skip_blanks(paragraph.text, grapheme_ends[last_grapheme], word_end)
        line_end = grapheme_ends[bisect_right(grapheme_ends, after_blanks) - 1]
        line = draft_line(
            paragraph, start, line_end, is_last=line_end == end, splits_word=line_end < end, indent=indent
        )
        if last_grapheme == first_grapheme or line.extent <= length + EPSILON:
            return line
        last_visible_grapheme = min(last_grapheme, bisect_left(grapheme_ends, line.visible_end))
        last_grapheme = max(last_visible_grapheme - 1, first_grapheme)
