"""Moving the caret, as the arrow keys do and through the text."""

from bisect import bisect_left, bisect_right
from operator import attrgetter
from typing import Literal

from ..segment import word_ranges
from .carets import SAME_PLACE, Position, locate, nearest_on, stops
from .page import Page

Step = Literal["left", "right", "up", "down", "forward", "backward"]
STEPS: tuple[Step, ...] = ("left", "right", "up", "down", "forward", "backward")
_START = attrgetter("start")
_ARROWS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}


def move_visually(page: Page, position: Position, step: Step, goal: float | None) -> Position:
    options, lines = page._options, page._lines
    along, across = _ARROWS[step][:: -1 if options.vertical else 1]
    number, u = locate(page, *position)
    if across:
        number += -across if options.vertical and options.columns == "rtl" else across
        return nearest_on(page, lines[number], u if goal is None else goal) if 0 <= number < len(lines) else position
    places = [place for place in stops(page, lines[number]).values() if (place - u) * along > SAME_PLACE]
    if not places:
        number = _line_beyond(page, number, along)
        if not 0 <= number < len(lines):
            return position
        places = list(stops(page, lines[number]).values())
    # The caret clings to the character that it has just passed.
    return nearest_on(page, lines[number], min(places, key=lambda place: place * along) - along * SAME_PLACE / 2)


def _line_beyond(page: Page, number: int, along: int) -> int:
    """The line that the caret enters on leaving this one's edge; it may not exist.

    A paragraph's direction orders its lines, and the first paragraph's orders the paragraphs. If each
    ordered its own neighbours, two of opposite directions would hand the caret back and forth for ever.
    """
    lines, paragraphs = page._lines, page._typeset.paragraphs

    def step(line: int) -> int:
        return -along if lines[line].level & 1 and page._options.reorders else along

    def lines_of_paragraph(line: int) -> range:
        paragraph = paragraphs[bisect_right(paragraphs, lines[line].start, key=_START) - 1]
        return range(bisect_left(lines, paragraph.start, key=_START), bisect_left(lines, paragraph.end, key=_START))

    own = lines_of_paragraph(number) or range(1)  # empty text has one line
    if number + step(number) in own:
        return number + step(number)
    neighbour = own.stop if step(0) > 0 else own.start - 1
    if not 0 <= neighbour < len(lines):
        return neighbour
    return lines_of_paragraph(neighbour)[0 if step(neighbour) > 0 else -1]


def move_logically(page: Page, index: int, forward: bool, by_word: bool) -> Position:
    """Forward to the next end of a grapheme or word; backward to the previous start."""
    lines = page._lines
    index = min(index, lines[-1].end)
    if by_word:
        places = [edges[forward] for edges in word_ranges(page.text[: lines[-1].end])]
    else:
        line = lines[max(bisect_right(lines, index - (not forward), key=_START) - 1, 0)]
        places = line._grapheme_ends if forward else [line.start, *line._grapheme_ends]
    if forward:
        return Position(next(iter(places[bisect_right(places, index) :]), lines[-1].end))
    return Position(next(reversed(places[: bisect_left(places, index)]), 0))
