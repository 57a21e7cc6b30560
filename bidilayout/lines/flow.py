"""The text from some index on, and the space that it flows into."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from ..request.options import Options
from .breaking import ColumnRules, break_lines
from .draft import BreakPlan, Draft, draft_line
from .shaped import ShapedParagraph


class Flow(NamedTuple):
    """It can be broken any number of times. Paragraphs are shaped when they are first reached."""

    paragraphs: Callable[[], Iterable[ShapedParagraph]]
    start: int
    options: Options
    middle: float
    plan: BreakPlan | None = None  # of the first paragraph, where an earlier box has begun it
    columns: ColumnRules | None = None  # None where rows with tabs are ordinary text
    shown_end: int | None = None  # the start of the first typed line that is beyond `max_lines` at any size
    least_length: float = 0  # in a region, of a stretch that takes a line

    def resized(self, size: float) -> "Flow":
        """Return the flow of the same glyphs at another size."""
        columns = self.columns
        if columns and size != self.options.style.size:
            columns = ColumnRules()  # `max_width` is measured at the size that was asked for
        return self._replace(
            paragraphs=lambda: (paragraph.resized(size) for paragraph in self.paragraphs()), plan=None, columns=columns
        )

    def lines(self, only_fitting: bool = False) -> Iterable[Draft]:
        """With `only_fitting` they are found the quickest way, and fit if any others would."""
        if self.options.region is None:
            return self._in_box("greedy" if only_fitting else self.options.breaking)
        from .available_space import space_of
        from .region_alignment import Arranger
        from .region_rows import Rows

        rows = Rows(space_of(self.options), self.middle, self.least_length)
        return Arranger(rows, self.paragraphs, self.start, self.shown_end, self.options).lines(only_fitting)

    def _in_box(self, method: str) -> Iterator[Draft]:
        for paragraph in self.paragraphs():
            yield from break_lines(paragraph, max(self.start, paragraph.start), method, self.plan, self.columns)


# The widths between which a text's lines change, for whoever sizes a table's columns.


def widest_line(paragraphs: Iterable[ShapedParagraph], start: int) -> float:
    """Of paragraphs whose options have no width."""
    return max(line.extent for own in paragraphs for line in break_lines(own, max(start, own.start), "greedy"))


def widest_word(paragraphs: Iterable[ShapedParagraph], start: int) -> float:
    """A row in columns of tabs counts as one word."""
    widest = 0.0
    for paragraph in paragraphs:
        first = max(start, paragraph.start)
        ends = [end for end in paragraph.opportunities.between_words if end > first]
        if paragraph.options.tabs:
            ends = [end for end in ends if end == paragraph.forced_end(end - 1) or not paragraph.tabs_of_row(end - 1)]
        for word_start, end in pairwise([first, *ends]):
            is_last = end == paragraph.forced_end(word_start)
            widest = max(widest, draft_line(paragraph, word_start, end, is_last).extent)
    return widest
