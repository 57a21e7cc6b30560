"""From a shaped paragraph to its lines in a box, by the method that the options ask for."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from .draft import Draft, Plan, draft_line
from .greedy import greedy
from .shaped import ShapedParagraph


class ColumnRules(NamedTuple):
    """Of a box in which the fields between tabs may wrap in their columns."""

    # Whether the box was given the text's `max_width`, where nothing wraps. It is asked late, as it measures all text.
    is_max_width: Callable[[], bool] | None = None


def break_lines(
    paragraph: ShapedParagraph, start: int, method: str, plan: Plan | None = None, columns: ColumnRules | None = None
) -> Iterator[Draft]:
    """Yield the lines of a paragraph from `start` on. Without `columns`, a row with tabs is ordinary text."""
    length = paragraph.options.line_length
    while True:
        end = paragraph.forced_end(start)
        if length is None or start == end:
            yield draft_line(paragraph, start, end, True)
        elif columns and (tabs := paragraph.tabs_of_row(start)):
            from .columns import TabbedRow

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
    paragraph: ShapedParagraph, start: int, end: int, length: float, method: str, plan: Plan | None
) -> Iterable[Draft]:
    """Return the lines of a range that ends at a forced break. A tab goes on to the next free stop."""
    if method == "greedy":
        return greedy(paragraph, start, end, length)
    if plan and start in plan:
        return _as_planned(paragraph, start, end, plan)
    return _planned(paragraph, start, end, length, method)


def _planned(paragraph: ShapedParagraph, start: int, end: int, length: float, method: str) -> list[Draft]:
    """These methods choose all lines together, so a box that takes only some hands the choice on."""
    from .balanced import balanced
    from .optimal import optimal

    lines = (balanced if method == "balanced" else optimal)(paragraph, start, end, length)
    plan = {line.start: (line.end, line.splits_word) for line in lines}
    for line in lines:
        line.plan = plan
    return lines


def _as_planned(paragraph: ShapedParagraph, start: int, end: int, plan: Plan) -> Iterator[Draft]:
    while start < end:
        cut, splits_word = plan[start]
        line = draft_line(paragraph, start, cut, cut == end, splits_word)
        line.plan, start = plan, cut
        yield line
