"""The widths between which a text's lines change, for whoever sizes a table's columns."""

from collections.abc import Iterable
from itertools import pairwise

from .breaking import break_lines
from .draft import draft_line
from .shaped import ShapedParagraph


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
