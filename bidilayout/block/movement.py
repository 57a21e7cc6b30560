"""Moving the caret, as the arrow keys do and through the text."""

from bisect import bisect_left, bisect_right
from typing import Literal

from ..segment import word_ranges
from ..support.lazy import lazy
from .carets import SAME_PLACE, START, Carets, Position

Step = Literal["left", "right", "up", "down", "forward", "backward"]
STEPS: tuple[Step, ...] = ("left", "right", "up", "down", "forward", "backward")
_ARROWS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}


class Movement:
    def __init__(self, carets: Carets) -> None:
        self._carets, self._block = carets, carets.block

    def visually(self, position: Position, step: Step, goal: float | None) -> Position:
        carets, options, numbers = self._carets, self._block.options, range(len(self._block.lines))
        along, across = _ARROWS[step][:: -1 if options.vertical else 1]
        number, u = carets.locate(*position)
        if across:
            row = self._block.row_of(number)
            number = row.stop if (across > 0) != (options.vertical and options.columns == "rtl") else row.start - 1
            return carets.nearest_in_row(number, u if goal is None else goal) if number in numbers else position
        places = carets.stops(number).places
        stop = bisect_right(places, u + SAME_PLACE) if along > 0 else bisect_left(places, u - SAME_PLACE) - 1
        if not 0 <= stop < len(places):
            number = self._line_beyond(number, along)
            if number not in numbers:
                return position
            places, stop = carets.stops(number).places, 0 if along > 0 else -1
        # The caret clings to the character that it has just passed.
        return carets.nearest_on(number, places[stop] - along * SAME_PLACE / 2)

    def _line_beyond(self, number: int, along: int) -> int:
        """The line that the caret enters on leaving this one's edge; it may not exist.

        A paragraph's direction orders its lines, and the first paragraph's orders the paragraphs. If each
        ordered its own neighbours, two of opposite directions would hand the caret back and forth for ever.
        """
        lines, paragraphs = self._block.lines, self._block.paragraphs

        def step(line: int) -> int:
            return -along if lines[line].level & 1 and self._block.options.reorders else along

        def lines_of_paragraph(line: int) -> range:
            paragraph = paragraphs[bisect_right(paragraphs, lines[line].start, key=START) - 1]
            return range(bisect_left(lines, paragraph.start, key=START), bisect_left(lines, paragraph.end, key=START))

        own = lines_of_paragraph(number) or range(1)  # empty text has one line
        if number + step(number) in own:
            return number + step(number)
        neighbour = own.stop if step(0) > 0 else own.start - 1
        if not 0 <= neighbour < len(lines):
            return neighbour
        return lines_of_paragraph(neighbour)[0 if step(neighbour) > 0 else -1]

    @lazy
    def _word_edges(self) -> tuple[list[int], list[int]]:
        first = self._block.lines[0].start
        words = word_ranges(self._block.text[first : self._block.lines[-1].end])
        return [first + start for start, _ in words], [first + end for _, end in words]

    def logically(self, index: int, forward: bool, by_word: bool) -> Position:
        """Forward to the next end of a grapheme or word; backward to the previous start."""
        lines = self._block.lines
        index, first = min(max(index, lines[0].start), lines[-1].end), lines[0].start
        if by_word:
            places = self._word_edges[forward]
        else:
            number = max(bisect_right(lines, index - (not forward), key=START) - 1, 0)
            places, first = self._block.grapheme_ends(number), lines[number].start
        if forward:
            following = bisect_right(places, index)
            return Position(places[following] if following < len(places) else lines[-1].end)
        following = bisect_left(places, index)
        return Position(places[following - 1] if following else first)
