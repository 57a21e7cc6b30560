"""Carets, hit testing and selection: converting between indices into the text and positions in the layout.

One index can have two carets: where the direction changes, and where a line wraps. Its *affinity* chooses between
them. A line is indexed when it is first asked about, and after that every answer is a binary search.

Positions are in flow coordinates: u runs along the lines, and v across them.
"""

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
CARET_TOLERANCE = 1e-4  # Two carets that are less than this many pixels apart stand at the same place.
BY_START = attrgetter("start")  # the key for a binary search among lines or paragraphs
_NEWLINES = SEPARATORS + LINE_SEPARATORS


class Position(NamedTuple):
    """The place of a caret in a text.

    Attributes:
        index: The number of code points before the caret.
        affinity: Whether the caret stands at the character "after" the index, or at the one "before" it.
            These places differ where the direction changes or a line ends. Default: "after".
    """

    index: int  # type: ignore[assignment]
    affinity: Affinity = "after"


class LineCarets:
    """The caret positions of one line, sorted for binary search."""

    def __init__(self, block: Block, line_number: int) -> None:
        line = block.lines[line_number]
        cells = block.cells(line_number)
        grapheme_boundaries = {line.start, *block.grapheme_ends(line_number)}
        self.u_of: dict[Position, float] = {}
        for cell in cells:
            if cell.start == cell.end:
                continue  # A hyphen or an ellipsis has no text, and so no caret.
            if cell.start in grapheme_boundaries:
                self.u_of[Position(cell.start, "after")] = cell.leading
            # The caret after a newline stands on the next line.
            if cell.end in grapheme_boundaries and block.text[cell.end - 1] not in _NEWLINES:
                self.u_of[Position(cell.end, "before")] = cell.trailing
        if omitted := block.omitted_on(line_number):
            self._add_carets_of_ellipsis(omitted, cells)
        if not self.u_of:
            self.u_of[Position(line.start, "after")] = line.u + line.width if line.from_right else line.u

        self._in_logical_order = sorted(self.u_of, key=lambda position: (position.index, position.affinity == "after"))
        # Each position is paired with its rank in the order of the cells, which decides between those of equal u.
        self._ranked_from_left = sorted(enumerate(self.u_of), key=lambda pair: self.u_of[pair[1]])
        self.sorted_us = [self.u_of[position] for _, position in self._ranked_from_left]
        self._cells = sorted((cell for cell in cells if cell.right > cell.left), key=attrgetter("left"))
        # Kerning may make cells overlap, so the search uses the furthest right edge up to each cell.
        self._furthest_rights = list(accumulate((cell.right for cell in self._cells), max))

    def _add_carets_of_ellipsis(self, omitted: range, cells: list[Cell]) -> None:
        """Give the two ends of the omitted text the two edges of the ellipsis that stands for it."""
        ellipsis = [cell for cell in cells if cell.start == cell.end]
        if ellipsis:
            outermost_run = min(ellipsis, key=lambda cell: cell.run.shaped.level).run
            left = ellipsis[0].left
            right = ellipsis[-1].right
            leading, trailing = (right, left) if outermost_run.descends else (left, right)
        else:  # The ellipsis is an empty string.
            leading = trailing = self.u_of[Position(omitted.stop, "after")]
        self.u_of[Position(omitted.start, "after")] = leading
        self.u_of[Position(omitted.stop, "before")] = trailing

    def last_up_to(self, index: int) -> Position:
        """Return the last position of the line whose index is at most `index`."""
        return self._in_logical_order[bisect_right(self._in_logical_order, index, key=attrgetter("index")) - 1]

    def nearest(self, u: float) -> list[Position]:
        """Return the positions whose carets stand at the place nearest to `u`, in the order of their cells."""
        next_caret = bisect_left(self.sorted_us, u)
        neighbours = self.sorted_us[max(next_caret - 1, 0) : next_caret + 1]
        nearest_u = min(neighbours, key=lambda caret_u: abs(caret_u - u))
        first = bisect_right(self.sorted_us, nearest_u - CARET_TOLERANCE)
        end = bisect_left(self.sorted_us, nearest_u + CARET_TOLERANCE)
        return [position for _, position in sorted(self._ranked_from_left[first:end])]

    def cell_under(self, u: float) -> Cell | None:
        """Return the cell that holds `u`, or else the nearest one. Return None if no cell has any width."""
        number = bisect_left(self._furthest_rights, u)
        neighbours = self._cells[max(number - 1, 0) : number + 1]
        return min(neighbours, key=lambda cell: max(cell.left - u, u - cell.right), default=None)


class Carets:
    """The carets of a block."""

    def __init__(self, block: Block) -> None:
        self.block = block
        self._by_line: dict[int, LineCarets] = {}

    def of_line(self, line_number: int) -> LineCarets:
        """Return the carets of one line."""
        if line_number not in self._by_line:
            self._by_line[line_number] = LineCarets(self.block, line_number)
        return self._by_line[line_number]

    def locate(self, index: int, affinity: Affinity) -> tuple[int, float]:
        """Return the number of a position's line, and the u of its caret.

        An index inside a grapheme has the caret of the grapheme's start.
        """
        lines = self.block.lines
        index = min(max(index, lines[0].start), lines[-1].end)
        number = bisect_right(lines, index, key=BY_START) - 1
        is_at_wrap = number > 0 and index == lines[number].start and self.block.text[index - 1] not in _NEWLINES
        if is_at_wrap and affinity == "before":
            number -= 1
        carets = self.of_line(number)
        position = Position(index, affinity)
        if position not in carets.u_of:
            position = carets.last_up_to(index)
        return number, carets.u_of[position]

    def caret(self, index: int, affinity: Affinity) -> Rect:
        """Return the caret of a position, as a rectangle of no width that is as high as its line."""
        line_number, u = self.locate(index, affinity)
        return self.block.rect_on_line(line_number, u, u)

    def hit_test(self, x: float, y: float) -> Position:
        """Return the position whose caret is nearest to a point."""
        options = self.block.options
        lines = self.block.lines
        u, v = (y, x) if options.vertical else (x, y)
        # Columns that go from right to left have falling values of v, and the search needs rising ones.
        sign = -1 if options.vertical and options.columns == "rtl" else 1
        next_line = bisect_right(lines, sign * v, key=lambda line: min(sign * line.low, sign * line.high))
        neighbours = range(len(lines))[max(next_line - 1, 0) : next_line + 1]

        def distance_to_line(number: int) -> float:
            return max(lines[number].low - v, v - lines[number].high, 0)

        # Of two lines at the same distance, the later one is taken.
        return self.nearest_in_row(min(reversed(neighbours), key=distance_to_line), u)

    def nearest_in_row(self, line_number: int, u: float) -> Position:
        """Return the position nearest to `u` on this line, or on one that stands beside it in a region."""
        lines = self.block.lines

        def distance_to_line(number: int) -> float:
            return max(lines[number].u - u, u - lines[number].u - lines[number].width)

        return self.nearest_on_line(min(self.block.lines_of_row(line_number), key=distance_to_line), u)

    def nearest_on_line(self, line_number: int, u: float) -> Position:
        """Return the position nearest to `u` on one line. Its affinity is "before" only if that makes a difference."""
        carets = self.of_line(line_number)
        candidates = carets.nearest(u)
        chosen = candidates[0]
        # Where directions meet, one place has two indices. The character under the point decides between them.
        if cell := carets.cell_under(u):
            sides_of_cell = [Position(cell.start, "after"), Position(cell.end, "before")]
            chosen = next((position for position in sides_of_cell if position in candidates), chosen)

        default = Position(chosen.index, "after")
        lines = self.block.lines
        is_on_next_line = chosen.index == lines[line_number].end and line_number + 1 < len(lines)
        default_stands_elsewhere = (default in carets.u_of or is_on_next_line) and default not in candidates
        return chosen if default_stands_elsewhere else default


def selection_rects(block: Block, start: int, end: int) -> list[Rect]:
    """Return the rectangles that cover the text from `start` to `end`. A bidirectional line may have several."""
    if start >= end:
        return []
    first_line = max(bisect_right(block.lines, start, key=BY_START) - 1, 0)
    end_line = bisect_left(block.lines, end, key=BY_START)
    return [
        block.rect_on_line(line_number, left, right)
        for line_number in range(first_line, end_line)
        for left, right in _selected_intervals(block, line_number, start, end)
    ]


def _selected_intervals(block: Block, line_number: int, start: int, end: int) -> list[tuple[float, float]]:
    """Return the left and the right edge of each unbroken piece of the selection on one line."""
    line = block.lines[line_number]
    # Trailing white space is shown as selected only as far as the box goes.
    min_u = min(line.u, 0)
    max_u = max(line.u + line.width, block.line_length)
    intervals: list[tuple[float, float]] = []
    for cell in block.cells(line_number):
        left = max(cell.left, min_u)
        right = min(cell.right, max_u)
        if left >= right or not _is_selected(block, cell, start, end):
            continue
        if intervals:
            previous_left, previous_right = intervals[-1]
            if left - previous_right < CARET_TOLERANCE:
                intervals[-1] = (previous_left, max(right, previous_right))
                continue
        intervals.append((left, right))
    return intervals


def _is_selected(block: Block, cell: Cell, start: int, end: int) -> bool:
    if cell.start < cell.end:
        return start < cell.end and cell.start < end
    if cell.end == block.truncated_at and cell.run.line == len(block.lines) - 1:
        # An ellipsis is selected with the text that it stands for.
        return end > cell.end and (block.omitted is None or start < block.omitted.stop)
    return start < cell.end <= end  # A hyphen is selected with the letter before it.
