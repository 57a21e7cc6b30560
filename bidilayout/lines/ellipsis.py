"""Ending a line with an ellipsis."""

from bisect import bisect_right

from .draft import Draft, draft_line
from .greedy import furthest
from .line_boxes import extents_of
from .tolerance import EPSILON


def with_ellipsis(line: Draft, middle: float) -> Draft:
    """The most graphemes from the line's start that fit with the ellipsis, which has the paragraph's level."""
    paragraph, start, length, place = line.paragraph, line.start, line.length, line.place
    limit = paragraph.forced_end(start)
    if length is not None:
        limit = furthest(paragraph, start, limit, length, line.indent)
    ends = paragraph.opportunities.graphemes
    # The line must lose something, or the ellipsis would stand for nothing.
    limit = min(limit, len(paragraph.text) - 1)
    for end in reversed([start, *ends[bisect_right(ends, start) : bisect_right(ends, limit)]]):
        if end > start and paragraph.visible_end(end - 1, end) < end:
            continue
        shortened = draft_line(paragraph, start, end, True, indent=line.indent)
        if place and end > line.end and sum(extents_of(shortened, middle)) > place.high - place.low + EPSILON:
            continue  # a region's row cannot grow
        ellipsis = paragraph.inserted(paragraph.options.ellipsis, end, paragraph.level, end)
        shortened = shortened.with_runs(shortened.runs + ellipsis)
        if length is None or shortened.extent <= length + EPSILON:
            break
    shortened.length, shortened.place = length, place
    return shortened
