"""Moving the caret: visually, as the arrow keys do, or logically, forward and backward through the text."""

from bisect import bisect_left, bisect_right
from typing import Literal

from ..segment import word_ranges
from ..support.lazy import lazy
from .carets import BY_START, CARET_TOLERANCE, Carets, Position

Step = Literal["left", "right", "up", "down", "forward", "backward"]
STEPS: tuple[Step, ...] = ("left", "right", "up", "down", "forward", "backward")
_DX_AND_DY_OF_ARROW = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}


class Movement:
    """Moves the caret in one block. A caret that cannot move any further stays where it is."""

    def __init__(self, carets: Carets) -> None:
        self._carets = carets
        self._block = carets.block

    def visually(self, position: Position, step: Step, goal: float | None) -> Position:
        """Return the position to which an arrow key moves the caret.

        A move to another line ends as near to the u `goal` as possible, or to the caret's own u if that is None.
        """
        dx, dy = _DX_AND_DY_OF_ARROW[step]
        du, dv = (dy, dx) if self._block.options.vertical else (dx, dy)
        line_number, u = self._carets.locate(position.index, position.affinity)
        if dv:
            moved = self._move_across_lines(line_number, u if goal is None else goal, dv)
        else:
            moved = self._move_along_line(line_number, u, du)
        return position if moved is None else moved

    def _move_across_lines(self, line_number: int, u: float, dv: int) -> Position | None:
        """Return the position nearest to `u` in the next row in the direction `dv`, or None if there is no such row."""
        options = self._block.options
        row = self._block.lines_of_row(line_number)
        columns_go_left = options.vertical and options.columns == "rtl"
        goes_to_later_line = (dv > 0) != columns_go_left
        target_line = row.stop if goes_to_later_line else row.start - 1
        if not 0 <= target_line < len(self._block.lines):
            return None
        return self._carets.nearest_in_row(target_line, u)

    def _move_along_line(self, line_number: int, u: float, du: int) -> Position | None:
        """Return the position of the next caret from `u` in the direction `du`, or None at the end of the text."""
        us = self._carets.of_line(line_number).sorted_us
        caret_number = bisect_right(us, u + CARET_TOLERANCE) if du > 0 else bisect_left(us, u - CARET_TOLERANCE) - 1
        if 0 <= caret_number < len(us):
            target_u = us[caret_number]
        else:
            line_number = self._line_beyond_edge(line_number, du)
            if not 0 <= line_number < len(self._block.lines):
                return None
            us = self._carets.of_line(line_number).sorted_us
            target_u = us[0] if du > 0 else us[-1]
        # Aiming a little short makes the caret belong to the character that it has just passed.
        return self._carets.nearest_on_line(line_number, target_u - du * CARET_TOLERANCE / 2)

    def _line_beyond_edge(self, line_number: int, du: int) -> int:
        """Return the number of the line that the caret enters when it leaves this one. That line may not exist.

        A paragraph's direction orders its lines, and the first paragraph's direction orders the paragraphs. If each
        paragraph ordered its own neighbours, two of opposite directions would hand the caret back and forth for ever.
        """
        lines_of_paragraph = self._lines_of_paragraph(line_number) or range(1)  # An empty text has one line.
        next_line = line_number + self._logical_direction(line_number, du)
        if next_line in lines_of_paragraph:
            return next_line
        goes_to_later_paragraph = self._logical_direction(0, du) > 0
        neighbour = lines_of_paragraph.stop if goes_to_later_paragraph else lines_of_paragraph.start - 1
        if not 0 <= neighbour < len(self._block.lines):
            return neighbour
        lines_of_neighbour = self._lines_of_paragraph(neighbour)
        return lines_of_neighbour[0] if self._logical_direction(neighbour, du) > 0 else lines_of_neighbour[-1]

    def _logical_direction(self, line_number: int, du: int) -> int:
        """Return 1 if moving in the direction `du` goes forward in the paragraph of this line, and otherwise -1."""
        is_right_to_left = self._block.lines[line_number].level & 1 and self._block.options.reorders
        return -du if is_right_to_left else du

    def _lines_of_paragraph(self, line_number: int) -> range:
        """Return the numbers of all lines of the paragraph that holds this line."""
        lines = self._block.lines
        paragraphs = self._block.paragraphs
        paragraph = paragraphs[bisect_right(paragraphs, lines[line_number].start, key=BY_START) - 1]
        return range(bisect_left(lines, paragraph.start, key=BY_START), bisect_left(lines, paragraph.end, key=BY_START))

    @lazy
    def _word_starts_and_ends(self) -> tuple[list[int], list[int]]:
        block_start = self._block.lines[0].start
        words = word_ranges(self._block.text[block_start : self._block.lines[-1].end])
        starts = [block_start + start for start, _ in words]
        ends = [block_start + end for _, end in words]
        if omitted := self._block.omitted:
            # The caret passes an ellipsis in one step.
            starts = [omitted.start if start in omitted else start for start in starts]
            ends = [omitted.stop if end - 1 in omitted else end for end in ends]
        return starts, ends

    def logically(self, index: int, forward: bool, by_word: bool) -> Position:
        """Return the next end of a grapheme or word after `index`, or, going backward, the last start before it."""
        lines = self._block.lines
        index = min(max(index, lines[0].start), lines[-1].end)
        if by_word:
            word_starts, word_ends = self._word_starts_and_ends
            boundaries = word_ends if forward else word_starts
            first_boundary = lines[0].start
        else:
            passed_character = index if forward else index - 1
            line_number = max(bisect_right(lines, passed_character, key=BY_START) - 1, 0)
            boundaries = self._block.grapheme_ends(line_number)
            first_boundary = lines[line_number].start
        if forward:
            number = bisect_right(boundaries, index)
            return Position(boundaries[number] if number < len(boundaries) else lines[-1].end)
        number = bisect_left(boundaries, index) - 1
        return Position(boundaries[number] if number >= 0 else first_boundary)
