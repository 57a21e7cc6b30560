"""Breaking a paragraph into the lines of a rectangular box, by the method that the options ask for.

The paragraph is broken row by row. A *row* is the text between two forced breaks.
"""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from .draft import BreakPlan, Draft, PlannedBreak, draft_line
from .greedy import greedy_lines
from .shaped import ShapedParagraph

# If a row was begun in another box and at most this many characters remain, all their lines are chosen together.
_MAX_CHARACTERS_PLANNED_TOGETHER = 2000
# If more remain, this many lines are chosen at a time, and as many again are looked at.
_LINES_PLANNED_AT_ONCE = 6


class ColumnRules(NamedTuple):
    """The rules of a box in which the fields between tabs may wrap in their columns."""

    # Returns whether the box is as wide as the text's `max_width`, in which case nothing may wrap. It is a function,
    # and is called as late as possible, because it measures the whole text.
    is_max_width: Callable[[], bool] | None = None


def break_lines(
    paragraph: ShapedParagraph,
    start: int,
    method: str,
    plan: BreakPlan | None = None,
    columns: ColumnRules | None = None,
) -> Iterator[Draft]:
    """Yield the lines of a paragraph from `start` on.

    `method` is "greedy", "balanced" or "optimal". `plan` holds the breaks that an earlier box has chosen. Without
    `columns`, a row with tabs is broken as ordinary text.
    """
    length = paragraph.options.line_length
    while True:
        end = paragraph.glyphs.row_end(start)
        if length is None or start == end:
            yield draft_line(paragraph, start, end, is_last=True)
        elif columns and (tab_indices := paragraph.glyphs.tabs_of_row(start)):
            from .tab_columns import TabbedRow

            row = TabbedRow(paragraph, start, tab_indices, length)
            if not row.words_fit_columns():
                yield from row.with_overflow_marked(_break_as_text(paragraph, start, end, length, method, plan))
            elif columns.is_max_width and row.wraps_needlessly(start) and columns.is_max_width():
                yield draft_line(paragraph, start, end, is_last=True)
            else:
                yield from row.lines(start)
        else:
            yield from _break_as_text(paragraph, start, end, length, method, plan)
        if end == paragraph.end:
            return
        start = end


def _break_as_text(
    paragraph: ShapedParagraph, start: int, end: int, length: float, method: str, plan: BreakPlan | None
) -> Iterator[Draft]:
    """Yield the lines of a range that ends at a forced break. A tab goes on to the next free stop."""
    if method == "greedy":
        yield from greedy_lines(paragraph, start, end, length)
        return
    while plan and start < end and start in plan:
        planned = plan[start]
        line = draft_line(paragraph, start, planned.end, is_last=planned.end == end, splits_word=planned.splits_word)
        line.plan = plan
        yield line
        start = planned.end
    while start < end:
        lines = _choose_next_lines(paragraph, start, end, length, method)
        # These methods choose lines together, so a box that takes only some of them hands the choice on.
        plan = {line.start: PlannedBreak(line.end, line.splits_word) for line in lines}
        for line in lines:
            line.plan = plan
        yield from lines
        start = lines[-1].end


def _choose_next_lines(paragraph: ShapedParagraph, start: int, end: int, length: float, method: str) -> list[Draft]:
    """Choose the lines from `start` to `end`, or only the next few if a long row is continued from its middle.

    Each box of a chain with changing widths chooses again, so choosing all lines would take quadratic time.
    """
    from .balanced import balanced_lines
    from .optimal import optimal_lines

    if start > paragraph.glyphs.row_start(start) and end - start > _MAX_CHARACTERS_PLANNED_TOGETHER:
        lines_ahead = list(islice(greedy_lines(paragraph, start, end, length), 2 * _LINES_PLANNED_AT_ONCE))
        if lines_ahead[-1].end < end:
            if method == "optimal":
                lines_ahead = optimal_lines(paragraph, start, lines_ahead[-1].end, length)
            return lines_ahead[:_LINES_PLANNED_AT_ONCE]
    if method == "balanced":
        return balanced_lines(paragraph, start, end, length)
    return optimal_lines(paragraph, start, end, length)
