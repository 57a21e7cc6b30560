"""The least ragged lines of a whole paragraph, after Knuth and Plass."""

import math
from bisect import bisect_right

from .draft import Draft, draft_line
from .greedy import furthest, greedy
from .shaped import RESHAPING_ALLOWANCE, ShapedParagraph
from .tolerance import EPSILON

_HYPHEN_COST = 2.0  # em: a hyphen weighs as much as a gap this wide
# These two keep the time linear. They bind only on lines far longer than anyone reads.
_MOST_CANDIDATES = 64
_LONGEST_LINE = 600


def optimal(paragraph: ShapedParagraph, start: int, end: int, length: float) -> list[Draft]:
    """Minimises the sum of the squared gaps at the ends of all lines but the last."""
    filled = {line.start: line for line in greedy(paragraph, start, end, length)}
    if len(filled) == 1 or end - start > _LONGEST_LINE * len(filled):
        return list(filled.values())
    ends = paragraph.opportunities.all
    ends = ends[bisect_right(ends, start) : bisect_right(ends, end)]
    # From the end backward: the cost of the best lines from each place on, and the first of them.
    costs = {end: 0.0}
    next_end: dict[int, int] = {}
    for first in sorted({*ends[:-1], *filled}, reverse=True):
        last = bisect_right(ends, furthest(paragraph, first, end, length))
        candidates = ends[max(bisect_right(ends, first), last - _MOST_CANDIDATES) : last]
        costs[first] = math.inf
        if first in filled:  # a word too long for any line is split as the greedy breaker splits it
            costs[first] = _cost(filled[first], length) + costs[filled[first].end]
            next_end[first] = filled[first].end
        bounds = [(_least_cost(paragraph, first, cut, end, length) + costs[cut], cut) for cut in candidates]
        for bound, cut in sorted(bounds):
            if bound >= costs[first]:
                break
            line = draft_line(paragraph, first, cut, cut == end)
            if line.extent <= length + EPSILON and (cost := _cost(line, length) + costs[cut]) < costs[first]:
                costs[first], next_end[first] = cost, cut
    lines = []
    while start < end:
        cut = next_end[start]
        is_greedy = start in filled and filled[start].end == cut
        lines.append(filled[start] if is_greedy else draft_line(paragraph, start, cut, cut == end))
        start = cut
    return lines


def _cost(line: Draft, length: float) -> float:
    if line.is_last:
        return 0.0
    hyphen = _HYPHEN_COST * line.paragraph.size if line.paragraph.opportunities.takes_hyphen(line.end) else 0.0
    return (length - line.extent) ** 2 + hyphen**2


def _least_cost(paragraph: ShapedParagraph, start: int, cut: int, end: int, length: float) -> float:
    """A lower bound of `_cost` that needs no shaping."""
    if cut == end or paragraph.text.find("\t", start, cut) >= 0:
        return 0.0
    width = paragraph.position(paragraph.visible_end(start, cut)) - paragraph.position(start)
    width += paragraph.indent_at(start)
    return max(length - width - 2 * RESHAPING_ALLOWANCE * paragraph.run_at(cut - 1).size, 0.0) ** 2
