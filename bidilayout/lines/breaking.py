"""From a shaped paragraph to its lines in a box, by the method that the options ask for."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from .draft import BreakPlan, Draft, draft_line
from .greedy import greedy
from .shaped import ShapedParagraph

_LONGEST_REST = 2000  # characters of a row that was begun in another box; up to here, they are planned together
_LINES_AT_ONCE = 6  # of a longer rest; as many more are looked at


class ColumnRules(NamedTuple):
    """Of a box in which the fields between tabs may wrap in their columns."""

    # Whether the box was given the text's `max_width`, where nothing wraps. It is asked late, as it measures all text.
    is_max_width: Callable[[], bool] | None = None


def break_lines(
    paragraph: ShapedParagraph,
    start: int,
    method: str,
    plan: BreakPlan | None = None,
    columns: ColumnRules | None = None,
) -> Iterator[Draft]:
    """Yield the lines of a paragraph from `start` on. Without `columns`, a row with tabs is ordinary text."""
    length = paragraph.options.line_length
    while True:
        end = paragraph.forced_end(start)
        if length is None or start == end:
            yield draft_line(paragraph, start, end, True)
        elif columns and (tabs := paragraph.tabs_of_row(start)):
            from .tab_columns import TabbedRow

            row = TabbedRow(paragraph, start, tabs, length)
            if not row.words_fit_columns():
                yield from row.with_overflow_marked(_as_text(paragraph, start, end, length, method, plan))
            elif columns.is_max_width and row.wraps_needlessly(start) and columns.is_max_width():
                yield draft_line(paragraph, start, end, is_last=True)
            else:
                yield from row.lines(start)
        else:
            yield from _as_text(paragraph, start, end, length, method, plan)
        if end == paragraph.end:
            return
        start = end


def _as_text(
    paragraph: ShapedParagraph, start: int, end: int, length: float, method: str, plan: BreakPlan | None
) -> Iterator[Draft]:
    """Yield the lines of a range that ends at a forced break. A tab goes on to the next free stop."""
    if method == "greedy":
        yield from greedy(paragraph, start, end, length)
        return
    while plan and start < end and start in plan:
        cut, splits_word = plan[start]
        line = draft_line(paragraph, start, cut, is_last=cut == end, splits_word=splits_word)
        line.plan = plan
        yield line
        start = cut
    while start < end:
        lines = _next_lines(paragraph, start, end, length, method)
        # These methods choose lines together, so a box that takes only some of them hands the choice on.
        plan = {line.start: (line.end, line.splits_word) for line in lines}
        for line in lines:
            line.plan = plan
        yield from lines
        start = lines[-1].end


def _next_lines(paragraph: ShapedParagraph, start: int, end: int, length: float, method: str) -> list[Draft]:
    """Choose the lines from `start` to `end`, or only the next few if a long row is taken up in its middle.

    Each box of a chain with changing widths chooses again, so choosing all lines would take quadratic time.
    """
    from .balanced import balanced
    from .optimal import optimal

    if start > paragraph.row_start(start) and end - start > _LONGEST_REST:
        ahead = list(islice(greedy(paragraph, start, end, length), 2 * _LINES_AT_ONCE))
        if ahead[-1].end < end:
            lines = ahead if method == "balanced" else optimal(paragraph, start, ahead[-1].end, length)
            return lines[:_LINES_AT_ONCE]
    return (balanced if method == "balanced" else optimal)(paragraph, start, end, length)
