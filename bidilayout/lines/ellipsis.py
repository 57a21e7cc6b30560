"""Ending a line with an ellipsis."""

from bisect import bisect_right

from .breaking import forced_end
from .draft import Draft, draft_line
from .greedy import furthest
from .shaped import EPSILON


def with_ellipsis(line: Draft) -> Draft:
    """The most graphemes from the line's start that fit with the ellipsis, which has the paragraph's level."""
    paragraph, start = line.paragraph, line.start
    length, limit = paragraph.options.line_length, forced_end(paragraph, line.start)
    if length is not None:
        limit = furthest(paragraph, start, limit, length)
    ends = paragraph.opportunities.graphemes
    # The line must lose something, or the ellipsis would stand for nothing.
    limit = min(limit, len(paragraph.text) - 1)
    for end in reversed([start, *ends[bisect_right(ends, start) : bisect_right(ends, limit)]]):
        if end > start and paragraph.visible_end(end - 1, end) < end:
            continue
        shortened = draft_line(paragraph, start, end, True)
        ellipsis = paragraph.inserted(paragraph.options.ellipsis, end, paragraph.level, end)
        shortened = shortened.with_runs(shortened.runs + ellipsis)
        if length is None or shortened.extent <= length + EPSILON:
            break
    return shortened
