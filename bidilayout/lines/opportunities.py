"""Break opportunities: the indices at which a line of a paragraph may end."""

from bisect import bisect_right
from collections.abc import Iterator
from operator import attrgetter

from ..request.content import Content
from ..segment import graphemes, line_breaks
from ..segment.blanks import LINE_SEPARATORS
from ..segment.dictionary import dictionary_breaks
from ..segment.graphemes import has_clusters
from ..segment.line_breaks import plain_word_pattern, space_between_letters_pattern
from ..support.lazy import lazy
from ..ucd import LINE_BREAK
from .hyphenation import hyphenation_points

SOFT_HYPHEN = "\xad"
# How many characters before and after a line are searched for a place at which the paragraph can be divided.
_SEARCH_DISTANCE = 32


def word_break_opportunities(text: str) -> list[int]:
    """Return the indices at which a line may end without hyphenation, in rising order.

    They come from the Unicode Line Breaking Algorithm (UAX #14), and from a dictionary for scripts that have no spaces.
    None lies inside a grapheme, which is a letter with its marks.
    """
    breaks = line_breaks(text)
    if from_dictionary := dictionary_breaks(text):
        breaks = sorted({*breaks, *from_dictionary})
    if has_clusters(text):
        # UAX #14 would separate a combining mark from a space that carries it.
        grapheme_ends = set(graphemes(text))
        breaks = [index for index in breaks if index in grapheme_ends]
    return breaks


class Opportunities:
    """The break opportunities of one paragraph, as indices into the whole text.

    Each list is made when a line first needs it, and most lines need none.
    """

    def __init__(self, content: Content, start: int, end: int, *, hyphenate: bool) -> None:
        self._content = content
        self._start = start
        self._text = content.text[start:end]
        self._hyphenate = hyphenate
        self._has_all_word_breaks = False

    @lazy
    def grapheme_ends(self) -> list[int]:
        """The end of each grapheme. A word that fits on no line is split at one of these."""
        return [self._start + end for end in graphemes(self._text)]

    @lazy
    def between_words(self) -> list[int]:
        """All opportunities that need no hyphenation dictionary."""
        self._has_all_word_breaks = True
        breaks = self._word_breaks_in(0, len(self._text))
        return [index for index in breaks if not self._is_in_nowrap(index)] if self._content.nowrap_ranges else breaks

    @lazy
    def inside_nowrap(self) -> list[int]:
        """The places between the words of spans with `nowrap`. A line ends there only if the span is too wide."""
        if not self._content.nowrap_ranges:
            return []
        breaks = self._word_breaks_in(0, len(self._text))
        return [index for index in breaks if self._is_in_nowrap(index) and not self.takes_hyphen(index)]

    def _is_in_nowrap(self, index: int) -> bool:
        """Return whether a span with `nowrap` forbids a break at `index`. It cannot forbid a forced break."""
        offset = index - self._start
        if offset == len(self._text) or self._text[offset - 1] in LINE_SEPARATORS:
            return False
        ranges = self._content.nowrap_ranges
        ranges_before = bisect_right(ranges, index - 1, key=attrgetter("start"))
        return ranges_before > 0 and index < ranges[ranges_before - 1].stop

    @lazy
    def with_hyphenation(self) -> list[int]:
        """All opportunities, with the hyphenation points if the options ask for them."""
        return sorted({*self.between_words, *self._hyphenation_points}) if self._hyphenate else self.between_words

    @lazy
    def _hyphenation_points(self) -> set[int]:
        points = set(hyphenation_points(self._content, self._start, self._text))
        if self._content.nowrap_ranges:
            points = {point for point in points if not self._is_in_nowrap(point)}
        return points.intersection(self.grapheme_ends).difference(self.between_words)

    @lazy
    def _line_break_classes(self) -> str:
        """A string with one character for each of the text, which stands for its class in UAX #14."""
        return LINE_BREAK.classify(self._text)

    def _word_breaks_in(self, first: int, end: int) -> list[int]:
        """Return the opportunities in a slice of the paragraph. No rule of UAX #14 may look across its ends."""
        return [self._start + first + index for index in word_break_opportunities(self._text[first:end])]

    def _word_breaks_around(self, start: int, limit: int) -> list[int]:
        """Return a list that holds at least the opportunities from `start` to `limit`.

        Only the text near that range is analysed if possible, so that one unusual word does not make the rules run
        over a long paragraph.
        """
        if self._has_all_word_breaks:
            return self.between_words
        start -= self._start
        limit -= self._start
        find_space = space_between_letters_pattern().search
        space_before = find_space(self._line_break_classes, max(start - _SEARCH_DISTANCE, 0), start)
        space_after = find_space(self._line_break_classes, limit, limit + _SEARCH_DISTANCE)
        first = space_before.end() if space_before else 0
        end = space_after.end() if space_after else len(self._text)
        if start - first <= _SEARCH_DISTANCE and end - limit <= _SEARCH_DISTANCE:
            return self._word_breaks_in(first, end)
        return self.between_words

    def backward(self, start: int, limit: int, *, may_hyphenate: bool) -> Iterator[int]:
        """Yield the opportunities after `start` and up to `limit`, from the last to the first."""
        if may_hyphenate and self._hyphenate:
            breaks = self.with_hyphenation
        elif self._content.nowrap_ranges:
            breaks = self.between_words
        else:
            # A line may always end after a space between two ordinary words. Finding those needs no rules.
            offset = self._start
            is_plain_word = plain_word_pattern().fullmatch
            while (space := self._text.rfind(" ", start - offset, limit - offset)) >= 0:
                if not is_plain_word(self._line_break_classes, space, limit - offset + 1):
                    break
                limit = offset + space
                yield limit + 1
            breaks = self._word_breaks_around(start, limit)
        for number in range(bisect_right(breaks, limit) - 1, bisect_right(breaks, start) - 1, -1):
            yield breaks[number]

    def first_after(self, index: int, *, may_hyphenate: bool = True) -> int:
        """Return the first opportunity after `index`."""
        breaks = self.with_hyphenation if may_hyphenate else self.between_words
        return breaks[bisect_right(breaks, index)]

    def takes_hyphen(self, index: int) -> bool:
        """Return whether a line that ends at `index` shows a hyphen."""
        if self._text[index - self._start - 1] == SOFT_HYPHEN:
            return True
        return self._hyphenate and index in self._hyphenation_points
