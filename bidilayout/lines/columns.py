"""A row of fields between tabs. A field wraps within its own column, and the next one starts on its last line."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from .draft import Draft, draft_line
from .greedy import fill, fill_with_words, greedy
from .shaped import ShapedParagraph
from .tolerance import EPSILON


class _Field(NamedTuple):
    """Places count from the line's start edge."""

    start: int
    end: int
    stop: float
    alignment: str
    before: float  # how much of it, on one line, lies before its stop
    after: float
    is_one_word: bool


def in_columns(paragraph: ShapedParagraph, start: int, end: int, tabs: list[int], length: float) -> Iterator[Draft]:
    """The lines of a row from `start` on. Tabs past the last stop belong to its field."""
    fields = _fields(paragraph, paragraph.row_start(start), end, tabs)
    if fields[-1].stop > length + EPSILON:  # that column lies outside, so the row goes on below, at the wrong stops
        for line in greedy(paragraph, start, end, length):
            line.overflows = line.start > fields[0].start
            yield line
        return
    limits = [_shared(*pair, paragraph.stops.space) for pair in pairwise(fields)]
    lows = [0.0, *(low for _, low in limits)]
    highs = [*(min(high, length) for high, _ in limits), length]
    line_start, indent, overflows = start, None, False
    for number in range(bisect_left([field.end for field in fields], start), len(fields)):
        field, low, high = fields[number], lows[number], highs[number]
        first = max(start, field.start)
        while True:
            piece = _piece(paragraph, field, first, low, high, is_first_column=not number)
            overflows |= bool(piece.runs) and (piece.indent < low - EPSILON or piece.extent > high + EPSILON)
            indent = max(piece.indent, 0.0) if indent is None else indent
            if piece.end == field.end:
                break
            line = draft_line(paragraph, line_start, piece.end, False, piece.splits_word, indent)
            line.length, line.overflows = high if field.alignment == "start" else line.extent, overflows
            yield line
            line_start = first = piece.end
            indent, overflows = None, False
    line = draft_line(paragraph, line_start, end, True, indent=indent)
    line.overflows = overflows
    yield line


def _fields(paragraph: ShapedParagraph, start: int, end: int, tabs: list[int]) -> list[_Field]:
    indent = paragraph.indent_at(start)
    stops = [(indent, "start"), *(stop for stop in paragraph.options.tabs if stop[0] > indent + EPSILON)]
    tabs = tabs[: len(stops) - 1]
    fields = []
    for first, last, (stop, alignment) in zip([start, *(tab + 1 for tab in tabs)], [*tabs, end], stops):
        # Before a tab, spaces do not hang.
        shown = paragraph.visible_end(first, last) if last == end else last
        runs = paragraph.cut(first, shown, stop)
        before = paragraph.before_stop(runs, alignment)
        is_one_word = first == shown or paragraph.opportunities.after(first) >= shown
        after = sum(run.width for run in runs) - before
        fields.append(_Field(first, last, stop, alignment, before, after, is_one_word))
    return fields


def _shared(field: _Field, following: _Field, gap: float) -> tuple[float, float]:
    """How far a field may reach, and where the next may begin. If they would meet, each gets half of the room."""
    room = following.stop - field.stop
    if field.after + following.before < room - EPSILON:
        return following.stop - following.before, field.stop + field.after
    room = max(room - gap, 0)
    least = following.before if following.is_one_word else 0
    share = min(following.before, room, max(room - field.after, room / 2, least))
    return field.stop + room - share, following.stop - share


def _piece(
    paragraph: ShapedParagraph, field: _Field, start: int, low: float, high: float, is_first_column: bool
) -> Draft:
    """As much of a field as its column holds, with `indent` at where it begins."""
    stop = 0.0 if is_first_column and start > field.start else field.stop
    if start == field.end:
        return draft_line(paragraph, start, start, True, indent=stop)
    if field.alignment == "start":
        return fill(paragraph, start, field.end, high, indent=stop)
    if start == field.start and low - EPSILON <= stop - field.before and stop + field.after <= high + EPSILON:
        piece = draft_line(paragraph, start, field.end, True, indent=0.0)
    else:
        room = 2 * min(stop - low, high - stop) if field.alignment == "center" else stop - low
        cut = min(paragraph.opportunities.after(start), field.end)  # a number is never split
        piece = fill_with_words(paragraph, start, field.end, room, indent=0.0) or draft_line(
            paragraph, start, cut, cut == field.end, indent=0.0
        )
    piece.indent = stop - paragraph.before_stop(piece.runs, field.alignment)
    return piece
