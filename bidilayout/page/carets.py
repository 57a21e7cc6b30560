"""Carets, hit testing and selection."""

from bisect import bisect_left, bisect_right
from typing import Literal, NamedTuple

from ..bidi.paragraph import SEPARATORS
from ..segment.blanks import LINE_SEPARATORS
from .cells import Cell
from .lines import Line
from .page import Page
from .rect import Rect

Affinity = Literal["after", "before"]
AFFINITIES: tuple[Affinity, ...] = ("after", "before")
SAME_PLACE = 1e-4  # pixels
_NEWLINES = SEPARATORS + LINE_SEPARATORS


class Position(NamedTuple):
    """An index, and whether the caret clings to the character after it or to the one before."""

    index: int  # type: ignore[assignment]
    affinity: Affinity = "after"


def stops(page: Page, line: Line) -> dict[Position, float]:
    """The u of every caret position on a line."""
    bounds = {line.start, *line._grapheme_ends}
    found = {}
    for cell in line._cells:
        if cell.start == cell.end:
            continue
        if cell.start in bounds:
            found[Position(cell.start, "after")] = cell.leading
        if cell.end in bounds and page.text[cell.end - 1] not in _NEWLINES:
            found[Position(cell.end, "before")] = cell.trailing
    start_edge = line.x + line.width if line._placed.row.from_right else line.x
    return found or {Position(line.start, "after"): start_edge}


def locate(page: Page, index: int, affinity: Affinity) -> tuple[int, float]:
    """The number of a position's line, and its u. Inside a grapheme, it is that of the grapheme's start."""
    lines = page._lines
    index = min(index, lines[-1].end)
    number = bisect_right(lines, index, key=lambda line: line.start) - 1
    if affinity == "before" and number and index == lines[number].start and page.text[index - 1] not in _NEWLINES:
        number -= 1
    line = lines[number]
    on_line = stops(page, line)
    if Position(index, affinity) in on_line:
        return number, on_line[Position(index, affinity)]
    return number, on_line[
        max((p for p in on_line if p.index <= index), key=lambda p: (p.index, p.affinity == "after"))
    ]


def caret(page: Page, index: int, affinity: Affinity) -> Rect:
    number, u = locate(page, index, affinity)
    return page._lines[number]._rect(u, u)


def hit_test(page: Page, x: float, y: float) -> Position:
    u, v = (y, x) if page._options.vertical else (x, y)
    lines = page._lines
    sign = -1 if page._options.vertical and page._options.columns == "rtl" else 1
    after = bisect_right(lines, sign * v, key=lambda line: min(sign * line._placed.low, sign * line._placed.high))
    nearby = reversed(lines[max(after - 1, 0) : after + 1])
    return nearest_on(page, min(nearby, key=lambda line: max(line._placed.low - v, v - line._placed.high, 0)), u)


def nearest_on(page: Page, line: Line, u: float) -> Position:
    on_line = stops(page, line)
    nearest = min(on_line.values(), key=lambda place: abs(place - u))
    candidates = [position for position, place in on_line.items() if abs(place - nearest) < SAME_PLACE]
    # Where directions meet, one place has two indices: the character under the point decides.
    under = min((c for c in line._cells if c.right > c.left), key=lambda c: max(c.left - u, u - c.right), default=None)
    own = [Position(under.start, "after"), Position(under.end, "before")] if under else []
    index, _ = chosen = next((position for position in own if position in candidates), candidates[0])
    return (
        Position(index) if Position(index) in candidates or not _has_two_carets(page, index, line, on_line) else chosen
    )


def _has_two_carets(page: Page, index: int, line: Line, on_line: dict[Position, float]) -> bool:
    return Position(index) in on_line or (index == line.end and line is not page._lines[-1])


def selection(page: Page, start: int, end: int) -> list[Rect]:
    lines, rects = page._lines, []
    first = bisect_right(lines, start, key=lambda line: line.start) - 1
    for line in lines[first : bisect_left(lines, end, key=lambda line: line.start)] if start < end else ():
        # White space that hangs is shown selected only as far as the box goes.
        lowest, highest = min(line.x, 0), max(line.x + line.width, page._typeset.placement.length)
        spans: list[list[float]] = []
        for cell in line._cells:
            left, right = max(cell.left, lowest), min(cell.right, highest)
            if left < right and _is_selected(page, cell, start, end):
                if spans and left - spans[-1][1] < SAME_PLACE:
                    spans[-1][1] = max(right, spans[-1][1])
                else:
                    spans.append([left, right])
        rects += [line._rect(left, right) for left, right in spans]
    return rects


def _is_selected(page: Page, cell: Cell, start: int, end: int) -> bool:
    if cell.start < cell.end:
        return start < cell.end and cell.start < end
    # An ellipsis goes with the text that it stands for, and a hyphen with the letter before it.
    return end > cell.end if cell.end == page.truncated_at else start < cell.end <= end
