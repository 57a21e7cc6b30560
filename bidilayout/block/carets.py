"""Carets, hit testing and selection. A line is indexed when first asked about; after that, all is bisection."""

from bisect import bisect_left, bisect_right
from itertools import accumulate
from operator import attrgetter
from typing import Literal, NamedTuple

from ..bidi.paragraph import SEPARATORS
from ..segment.blanks import LINE_SEPARATORS
from .block import Block
from .grapheme_cells import Cell
from .rect import Rect

Affinity = Literal["after", "before"]
AFFINITIES: tuple[Affinity, ...] = ("after", "before")
SAME_PLACE = 1e-4  # pixels
START = attrgetter("start")
_NEWLINES = SEPARATORS + LINE_SEPARATORS


class Position(NamedTuple):
    """An index, and whether the caret clings to the character after it or to the one before."""

    index: int  # type: ignore[assignment]
    affinity: Affinity = "after"


class Stops:
    """The caret positions of one line."""

    def __init__(self, block: Block, number: int) -> None:
        line, cells = block.lines[number], block.cells(number)
        bounds = {line.start, *block.grapheme_ends(number)}
        self.place_of: dict[Position, float] = {}
        for cell in cells:
            if cell.start < cell.end and cell.start in bounds:
                self.place_of[Position(cell.start, "after")] = cell.leading
            if cell.start < cell.end and cell.end in bounds and block.text[cell.end - 1] not in _NEWLINES:
                self.place_of[Position(cell.end, "before")] = cell.trailing
        if not self.place_of:
            self.place_of[Position(line.start, "after")] = line.u + line.width if line.from_right else line.u
        self._logical = sorted(self.place_of, key=lambda position: (position.index, position.affinity == "after"))
        self._visual = sorted(enumerate(self.place_of), key=lambda pair: self.place_of[pair[1]])
        self.places = [self.place_of[position] for _, position in self._visual]
        self._cells = sorted((cell for cell in cells if cell.right > cell.left), key=attrgetter("left"))
        self._reaches = list(accumulate((cell.right for cell in self._cells), max))  # kerning may make cells overlap

    def last_up_to(self, index: int) -> Position:
        return self._logical[bisect_right(self._logical, index, key=attrgetter("index")) - 1]

    def nearest(self, u: float) -> list[Position]:
        """Those at the place nearest to `u`, in the order of their cells."""
        after = bisect_left(self.places, u)
        place = min(self.places[max(after - 1, 0) : after + 1], key=lambda place: abs(place - u))
        there = slice(bisect_right(self.places, place - SAME_PLACE), bisect_left(self.places, place + SAME_PLACE))
        return [position for _, position in sorted(self._visual[there])]

    def cell_under(self, u: float) -> Cell | None:
        first = bisect_left(self._reaches, u)
        nearby = self._cells[max(first - 1, 0) : first + 1]
        return min(nearby, key=lambda cell: max(cell.left - u, u - cell.right), default=None)


class Carets:
    def __init__(self, block: Block) -> None:
        self.block = block
        self._stops: dict[int, Stops] = {}

    def stops(self, line: int) -> Stops:
        if line not in self._stops:
            self._stops[line] = Stops(self.block, line)
        return self._stops[line]

    def locate(self, index: int, affinity: Affinity) -> tuple[int, float]:
        """The number of a position's line, and its u. Inside a grapheme, it is that of the grapheme's start."""
        lines, text = self.block.lines, self.block.text
        index = min(max(index, lines[0].start), lines[-1].end)
        number = bisect_right(lines, index, key=START) - 1
        if affinity == "before" and number and index == lines[number].start and text[index - 1] not in _NEWLINES:
            number -= 1
        stops, position = self.stops(number), Position(index, affinity)
        return number, stops.place_of[position if position in stops.place_of else stops.last_up_to(index)]

    def caret(self, index: int, affinity: Affinity) -> Rect:
        number, u = self.locate(index, affinity)
        return self.block.rect_on_line(number, u, u)

    def hit_test(self, x: float, y: float) -> Position:
        options, lines = self.block.options, self.block.lines
        u, v = (y, x) if options.vertical else (x, y)
        sign = -1 if options.vertical and options.columns == "rtl" else 1
        after = bisect_right(lines, sign * v, key=lambda line: min(sign * line.low, sign * line.high))
        nearby = reversed(range(len(lines))[max(after - 1, 0) : after + 1])
        return self.nearest_in_row(min(nearby, key=lambda n: max(lines[n].low - v, v - lines[n].high, 0)), u)

    def nearest_in_row(self, line: int, u: float) -> Position:
        lines = self.block.lines
        row = self.block.row_of(line)
        return self.nearest_on(min(row, key=lambda n: max(lines[n].u - u, u - lines[n].u - lines[n].width)), u)

    def nearest_on(self, line: int, u: float) -> Position:
        stops, lines = self.stops(line), self.block.lines
        candidates = stops.nearest(u)
        # Where directions meet, one place has two indices: the character under the point decides.
        under = stops.cell_under(u)
        own = [Position(under.start, "after"), Position(under.end, "before")] if under else []
        index, _ = chosen = next((position for position in own if position in candidates), candidates[0])
        has_two_carets = Position(index) in stops.place_of or (index == lines[line].end and line + 1 < len(lines))
        return chosen if has_two_carets and Position(index) not in candidates else Position(index)


def selection_rects(block: Block, start: int, end: int) -> list[Rect]:
    lines, rects = block.lines, []
    numbers = range(max(bisect_right(lines, start, key=START) - 1, 0), bisect_left(lines, end, key=START))
    for number in numbers if start < end else ():
        # White space that hangs is shown selected only as far as the box goes.
        lowest, highest = min(lines[number].u, 0), max(lines[number].u + lines[number].width, block.line_length)
        spans: list[list[float]] = []
        for cell in block.cells(number):
            left, right = max(cell.left, lowest), min(cell.right, highest)
            if left < right and _is_selected(block, cell, start, end):
                if spans and left - spans[-1][1] < SAME_PLACE:
                    spans[-1][1] = max(right, spans[-1][1])
                else:
                    spans.append([left, right])
        rects += [block.rect_on_line(number, left, right) for left, right in spans]
    return rects


def _is_selected(block: Block, cell: Cell, start: int, end: int) -> bool:
    if cell.start < cell.end:
        return start < cell.end and cell.start < end
    # An ellipsis goes with the text that it stands for, and a hyphen with the letter before it.
    return end > cell.end if cell.end == block.truncated_at else start < cell.end <= end
