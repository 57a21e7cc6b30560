"""From a shaped paragraph to its lines in a box, by the method that the options ask for."""

from collections.abc import Iterator

from .draft import Draft, Plan, draft_line
from .greedy import greedy
from .shaped import ShapedParagraph


def break_lines(paragraph: ShapedParagraph, start: int, method: str, plan: Plan | None = None) -> Iterator[Draft]:
    length = paragraph.options.line_length
    while True:
        end = paragraph.forced_end(start)
        if length is None or start == end:
            yield draft_line(paragraph, start, end, True)
        elif paragraph.options.tabs and (tabs := paragraph.tabs_of_row(start)):
            from .columns import in_columns

            yield from in_columns(paragraph, start, end, tabs, length)
        elif method == "greedy":
            yield from greedy(paragraph, start, end, length)
        elif plan and start in plan:
            yield from _as_planned(paragraph, start, end, plan)
        else:
            yield from _planned(paragraph, start, end, length, method)
        if end == paragraph.end:
            return
        start = end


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
