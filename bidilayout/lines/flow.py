"""A flow: the text from some index on, together with the box or region that it flows into.

This module also finds the narrowest and the widest useful width of a text, which a table needs to size its columns.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from ..request.options import Options
from .breaking import ColumnRules, break_lines
from .draft import BreakPlan, Draft, draft_line
from .shaped import ShapedParagraph


class Flow(NamedTuple):
    """All that is needed to break a text into lines. A flow can be broken any number of times."""

    # Returns the paragraphs from `start` on. Each is shaped only when it is reached.
    paragraphs: Callable[[], Iterable[ShapedParagraph]]
    start: int
    options: Options
    text_middle: float  # how many em above the baseline the middle of a line lies (see line_heights.py)
    plan: BreakPlan | None = None  # the breaks of the first paragraph, if an earlier box has begun it
    columns: ColumnRules | None = None  # None if rows with tabs are broken as ordinary text
    # If the text has more typed lines than `max_lines`, this is the start of the first line too many.
    # No font size can show the text from there on.
    showable_end: int | None = None
    min_stretch_length: float = 0  # in a region, a free stretch that is shorter takes no line
    # Returns the paragraph that holds an index. It is set only if an ellipsis keeps the end of the text.
    paragraph_at: Callable[[int], ShapedParagraph] | None = None

    def resized(self, size: float) -> "Flow":
        """Return the flow of the same glyphs at another font size."""
        columns = self.columns
        if columns and size != self.options.style.size:
            columns = ColumnRules()  # `max_width` is measured at the size that was asked for, so it does not apply

        def resized_paragraphs() -> Iterator[ShapedParagraph]:
            return (paragraph.resized(size) for paragraph in self.paragraphs())

        def resized_paragraph_at(index: int) -> ShapedParagraph:
            assert self.paragraph_at is not None
            return self.paragraph_at(index).resized(size)

        paragraph_at = resized_paragraph_at if self.paragraph_at else None
        return self._replace(paragraphs=resized_paragraphs, paragraph_at=paragraph_at, plan=None, columns=columns)

    def lines(self, *, only_to_test_fit: bool = False) -> Iterable[Draft]:
        """Return all lines of the text, also those that lie outside the box.

        With `only_to_test_fit`, the lines are found in the quickest way. They fit if the final lines would.
        """
        if self.options.region is None:
            return self._lines_in_box("greedy" if only_to_test_fit else self.options.breaking)
        from .available_space import available_space_of
        from .region_alignment import RegionAligner
        from .region_rows import RowFiller

        filler = RowFiller(available_space_of(self.options), self.text_middle, self.min_stretch_length)
        aligner = RegionAligner(filler, self.paragraphs, self.start, self.showable_end, self.options)
        return aligner.lines(only_to_test_fit=only_to_test_fit)

    def _lines_in_box(self, method: str) -> Iterator[Draft]:
        for paragraph in self.paragraphs():
            yield from break_lines(paragraph, max(self.start, paragraph.start), method, self.plan, self.columns)


def widest_line(paragraphs: Iterable[ShapedParagraph], start: int) -> float:
    """Return the width of the widest line from `start` on. The options of the paragraphs must set no width."""
    return max(
        line.extent
        for paragraph in paragraphs
        for line in break_lines(paragraph, max(start, paragraph.start), "greedy")
    )


def widest_word(paragraphs: Iterable[ShapedParagraph], start: int) -> float:
    """Return the width of the widest word from `start` on. A row that is set in columns of tabs counts as one word."""
    widest = 0.0
    for paragraph in paragraphs:
        glyphs = paragraph.glyphs
        first_index = max(start, paragraph.start)
        word_ends = [end for end in paragraph.opportunities.between_words if end > first_index]
        if paragraph.options.tabs:
            word_ends = [end for end in word_ends if end == glyphs.row_end(end - 1) or not glyphs.tabs_of_row(end - 1)]
        for word_start, word_end in pairwise([first_index, *word_ends]):
            word = draft_line(paragraph, word_start, word_end, is_last=word_end == glyphs.row_end(word_start))
            widest = max(widest, word.extent)
    return widest
