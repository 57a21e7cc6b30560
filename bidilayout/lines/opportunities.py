"""Where the lines of one paragraph may end."""

from functools import cached_property

from ..content import Content
from ..segment import graphemes, line_breaks
from ..segment.dictionary import dictionary_breaks
from ..segment.graphemes import has_clusters
from .hyphenation import hyphenation_points

SOFT_HYPHEN = "\xad"


class Opportunities:
    """Indices into the whole text. Each list is made when a line first needs it."""

    def __init__(self, content: Content, start: int, end: int, hyphenate: bool) -> None:
        self._content = content
        self._start = start
        self._text = content.text[start:end]
        self._hyphenate = hyphenate

    @cached_property
    def graphemes(self) -> list[int]:
        return [self._start + end for end in graphemes(self._text)]

    @cached_property
    def between_words(self) -> list[int]:
        ends = line_breaks(self._text)
        if more := dictionary_breaks(self._text):
            ends = sorted({*ends, *more})
        if self._start:
            ends = [self._start + end for end in ends]
        if has_clusters(self._text):  # UAX #14 would part a mark from a space that carries it
            whole = set(self.graphemes)
            ends = [end for end in ends if end in whole]
        return ends

    @cached_property
    def _hyphenation_points(self) -> set[int]:
        points = set(hyphenation_points(self._content, self._start, self._text))
        return points.intersection(self.graphemes).difference(self.between_words)

    @cached_property
    def all(self) -> list[int]:
        return sorted({*self.between_words, *self._hyphenation_points}) if self._hyphenate else self.between_words

    def takes_hyphen(self, index: int) -> bool:
        return self._content.text[index - 1] == SOFT_HYPHEN or (self._hyphenate and index in self._hyphenation_points)
