"""The optimal line breaker, which finds the least ragged lines of a whole paragraph, after Knuth and Plass.

The *cost* of a line is the square of the gap at its end, and a hyphen adds to it. The last line costs nothing. The
breaker works from the end of the paragraph to its start. For each place where a line can start, it notes the lowest
total cost of the lines from there on, and where the first of those lines ends.

A `Draft` is a line that is being tried. Its `extent` is its indent plus its width, so its gap is `length - extent`.
"""

import math
from bisect import bisect_right

from .draft import Draft, draft_line
from .greedy import furthest_end, greedy_lines
from .shaped import ShapedParagraph
from .widths import EPSILON

_HYPHEN_COST = 2.0  # A hyphen costs as much as a gap of this many em.
# A line can be wider than its text is within the paragraph, because it may get a hyphen, and because the letters at
# its ends may be shaped again. This is taken to add at most so many em.
_MAX_ADDED_WIDTH = 1.0
# These two limits keep the time linear. They matter only for lines far longer than anyone reads.
_MAX_CANDIDATE_ENDS = 64
_MAX_CHARACTERS_PER_LINE = 600


def optimal_lines(paragraph: ShapedParagraph, start: int, end: int, length: float) -> list[Draft]:
    """Return the lines of the lowest total cost for the text from `start` to `end`."""
    greedy_by_start = {line.start: line for line in greedy_lines(paragraph, start, end, length)}
    if len(greedy_by_start) == 1 or end - start > _MAX_CHARACTERS_PER_LINE * len(greedy_by_start):
        return list(greedy_by_start.values())
    best_ends = _find_best_ends(paragraph, start, end, length, greedy_by_start)
    lines = []
    while start < end:
        line_end = best_ends[start]
        greedy_line = greedy_by_start.get(start)
        if greedy_line is not None and greedy_line.end == line_end:
            lines.append(greedy_line)
        else:
            lines.append(draft_line(paragraph, start, line_end, is_last=line_end == end))
        start = line_end
    return lines


def _find_best_ends(
    paragraph: ShapedParagraph, start: int, end: int, length: float, greedy_by_start: dict[int, Draft]
) -> dict[int, int]:
    """Return the best end of a line for each index at which a line can start."""
    breaks = paragraph.opportunities.with_hyphenation
    breaks = breaks[bisect_right(breaks, start) : bisect_right(breaks, end)]
    cost_from = {end: 0.0}  # for each start of a line, the lowest total cost of the lines from there on
    best_ends: dict[int, int] = {}
    for line_start in sorted({*breaks[:-1], *greedy_by_start}, reverse=True):
        best_cost = math.inf
        # The greedy line is always a candidate, so a word that is too long for any line is split in the same way.
        if greedy_line := greedy_by_start.get(line_start):
            best_cost = _cost(greedy_line, length) + cost_from[greedy_line.end]
            best_ends[line_start] = greedy_line.end

        after_last = bisect_right(breaks, furthest_end(paragraph, line_start, end, length))
        first = max(bisect_right(breaks, line_start), after_last - _MAX_CANDIDATE_ENDS)
        candidates = [
            (_lower_bound_of_cost(paragraph, line_start, line_end, end, length) + cost_from[line_end], line_end)
            for line_end in breaks[first:after_last]
        ]
        # Drafting a line is slow, so the most promising candidates come first, and the hopeless ones are skipped.
        for lower_bound, line_end in sorted(candidates):
            if lower_bound >= best_cost:
                break
            line = draft_line(paragraph, line_start, line_end, is_last=line_end == end)
            if line.extent <= length + EPSILON:
                cost = _cost(line, length) + cost_from[line_end]
                if cost < best_cost:
                    best_cost = cost
                    best_ends[line_start] = line_end
        cost_from[line_start] = best_cost
    return best_ends


def _cost(line: Draft, length: float) -> float:
    """Return the cost of one line in a box whose lines may be `length` long."""
    if line.is_last:
        return 0.0
    paragraph = line.paragraph
    hyphen_gap = _HYPHEN_COST * paragraph.glyphs.size if paragraph.opportunities.takes_hyphen(line.end) else 0.0
    return (length - line.extent) ** 2 + hyphen_gap**2


def _lower_bound_of_cost(paragraph: ShapedParagraph, line_start: int, line_end: int, end: int, length: float) -> float:
    """Return a number that the cost of a line cannot be below. Finding it needs no shaping."""
    if line_end == end or paragraph.text.find("\t", line_start, line_end) >= 0:
        return 0.0
    glyphs = paragraph.glyphs
    width = glyphs.advance_to(glyphs.visible_end(line_start, line_end)) - glyphs.advance_to(line_start)
    width += paragraph.indent_at(line_start)
    max_added_width = _MAX_ADDED_WIDTH * glyphs.run_at(line_end - 1).size
    smallest_gap = max(length - width - max_added_width, 0.0)
    return smallest_gap**2
