"""Where the lines of one paragraph may end."""

from bisect import bisect_right
from collections.abc import Iterator

from ..request.content import Content
from ..segment import graphemes, line_breaks
from ..segment.dictionary import dictionary_breaks
from ..segment.graphemes import has_clusters
from ..segment.line_breaks import plain_word_pattern, space_between_letters_pattern
from ..support.lazy import lazy
from ..ucd import LINE_BREAK
from .hyphenation import hyphenation_points

SOFT_HYPHEN = "\xad"
_NEARBY = 32  # characters


def word_break_opportunities(text: str) -> list[int]:
    ends = line_breaks(text)
    if more := dictionary_breaks(text):
        ends = sorted({*ends, *more})
    if has_clusters(text):  # UAX #14 would part a mark from a space that carries it
        ends = list(filter(set(graphemes(text)).__contains__, ends))
    return ends


class Opportunities:
    """Indices into the whole text. Each list is made when a line first needs it."""

    def __init__(self, content: Content, start: int, end: int, hyphenate: bool) -> None:
        self._content = content
        self._start = start
        self._text = content.text[start:end]
        self._hyphenate = hyphenate

    @lazy
    def graphemes(self) -> list[int]:
        return [self._start + end for end in graphemes(self._text)]

    @lazy
    def between_words(self) -> list[int]:
        return self._between(0, len(self._text))

    def _between(self, first: int, last: int) -> list[int]:
        """Those of a part of the paragraph that no rule looks out of."""
        return [self._start + first + end for end in word_break_opportunities(self._text[first:last])]

    def _around(self, start: int, limit: int) -> list[int]:
        """At least those of a range. One unusual word must not make the rules run over a long paragraph."""
        if "between_words" in vars(self):
            return self.between_words
        start, limit, find = start - self._start, limit - self._start, space_between_letters_pattern().search
        before, after = find(self._classes, max(start - _NEARBY, 0), start), find(self._classes, limit, limit + _NEARBY)
        first, last = before.end() if before else 0, after.end() if after else len(self._text)
        return self._between(first, last) if start - first <= _NEARBY >= last - limit else self.between_words

    @lazy
    def _hyphenation_points(self) -> set[int]:
        points = set(hyphenation_points(self._content, self._start, self._text))
        return points.intersection(self.graphemes).difference(self.between_words)

    @lazy
    def all(self) -> list[int]:
        return sorted({*self.between_words, *self._hyphenation_points}) if self._hyphenate else self.between_words

    @lazy
    def _classes(self) -> str:
        return LINE_BREAK.classify(self._text)

    def backward(self, start: int, limit: int, hyphens: bool) -> Iterator[int]:
        """Those after `start`, from `limit` down."""
        offset = self._start
        if not (hyphens and self._hyphenate):
            matches = plain_word_pattern().fullmatch
            while (space := self._text.rfind(" ", start - offset, limit - offset)) >= 0:
                if not matches(self._classes, space, limit - offset + 1):
                    break
                limit = offset + space
                yield limit + 1
        ends = self.all if hyphens and self._hyphenate else self._around(start, limit)
        for number in range(bisect_right(ends, limit) - 1, bisect_right(ends, start) - 1, -1):
            yield ends[number]

    def after(self, start: int, hyphens: bool = True) -> int:
        ends = self.all if hyphens else self.between_words
        return ends[bisect_right(ends, start)]

    def takes_hyphen(self, index: int) -> bool:
        return self._text[index - self._start - 1] == SOFT_HYPHEN or (
            self._hyphenate and index in self._hyphenation_points
        )
