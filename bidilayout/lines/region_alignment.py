"""Choosing where in a region the text begins, so that it fits and is aligned as `valign` asks.

In a rectangular box, finished lines can simply be moved down. In a region they cannot, because the length of each line
depends on where it stands. So the text is broken again for each offset at which its first row could begin, and the
best of these *arrangements* is kept. `available_space.py` defines offsets, and the body and the tails of a region.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice

from ..request.options import Options
from .available_space import Body
from .draft import Draft, PlaceInRegion
from .region_rows import RowFiller
from .shaped import ShapedParagraph
from .widths import EPSILON

_BALANCING_PRECISION = 0.5  # in pixels
_ROW_COUNTS_TO_TRY = 3  # Centred rows are tried for the most rows that the body holds, for one fewer, and so on.


class RegionAligner:
    """Arranges the text from the index `start` on in a region.

    If `showable_end` is set, only the text before that index is aligned, and the remaining lines follow it.
    """

    def __init__(
        self,
        filler: RowFiller,
        paragraphs: Callable[[], Iterable[ShapedParagraph]],
        start: int,
        showable_end: int | None,
        options: Options,
    ) -> None:
        self._filler = filler
        self._paragraphs = paragraphs
        self._start = start
        self._showable_end = math.inf if showable_end is None else showable_end
        self._options = options
        space = filler.space
        self._body_with_tails = _start_on_pixel(Body(space.first, space.last, middle=(space.first + space.last) / 2))
        self._body = self._body_with_tails if options.valign == "top" else _start_on_pixel(space.body())

    def lines(self, *, only_to_test_fit: bool) -> Iterable[Draft]:
        """Return the lines of the best arrangement.

        With `only_to_test_fit`, any arrangement within the body will do, and text that needs a tail does not fit.
        """
        body = self._body
        lines = self._any_arrangement(body)
        has_tails = (body.first, body.last) != (self._body_with_tails.first, self._body_with_tails.last)
        if lines is None and has_tails and not only_to_test_fit:
            body = self._body_with_tails._replace(middle=body.middle)
            lines = self._any_arrangement(body)
        if lines is None:
            return self._overflowing_lines(only_to_test_fit=only_to_test_fit)
        if not only_to_test_fit and self._options.valign != "top":
            lines = self._align(lines, body)
        if not only_to_test_fit and self._options.breaking != "greedy":
            lines = self._balance(lines, body)
        if self._showable_end == math.inf:
            return lines
        return chain(lines, self._lines_after(lines[-1]))

    def _overflowing_lines(self, *, only_to_test_fit: bool) -> Iterator[Draft]:
        """Yield the lines of a text that does not fit."""
        low = self._body.first if only_to_test_fit else self._body_with_tails.first
        if self._options.valign == "middle" and self._options.max_lines:
            # The second offset, if there is one, centres the most rows that may be shown.
            first_two_offsets = list(islice(self._first_row_offsets(self._body), 2))
            low = first_two_offsets[-1]
        for line in self._lines_from(low):
            if only_to_test_fit and _place_of(line).high > self._body.last + EPSILON:
                line.place = _place_of(line)._replace(is_outside=True)
            yield line

    def _lines_from(self, low: float, spare_length: float = 0) -> Iterator[Draft]:
        """Return the lines of the text, with its first row at the offset `low` or after it."""
        return self._filler.lines(self._paragraphs(), self._start, low, spare_length)

    def _lines_after(self, line: Draft) -> Iterator[Draft]:
        """Return the lines that follow a line which ends at a typed break."""
        paragraphs = (paragraph for paragraph in self._paragraphs() if paragraph.end > line.end)
        return self._filler.lines(paragraphs, line.end, _place_of(line).high)

    def _any_arrangement(self, body: Body) -> list[Draft] | None:
        """Return the first arrangement that fits in the body, or None if none of those tried does."""
        for low in self._first_row_offsets(body):
            if lines := self._arrangement_from(low, body):
                return lines
        return None

    def _arrangement_from(self, low: float, body: Body, spare_length: float = 0) -> list[Draft] | None:
        """Return the lines from the offset `low` on, or None unless all fit in the body with no word split."""
        lines: list[Draft] = []
        for line in self._lines_from(low, spare_length):
            place = _place_of(line)
            is_outside = place.is_outside or place.high > body.last + EPSILON
            if is_outside or line.splits_word or len(lines) == self._options.max_lines:
                return None
            lines.append(line)
            if line.end >= self._showable_end:
                break
        return lines

    def _first_row_offsets(self, body: Body) -> Iterator[float]:
        """Yield the offsets at which to try the first row: the start of the body, and then some that centre the rows.

        A round shape holds the most text when its rows lie evenly on both sides of its middle.
        """
        yield body.first
        first_row = _place_of(next(self._lines_from(body.first)))
        row_height = first_row.high - first_row.low
        body_height = body.last - body.first
        max_rows = int(body_height // row_height) if row_height > 0 else 0
        if self._options.max_lines:
            max_rows = min(max_rows, self._options.max_lines)
        for row_count in range(max_rows, max(max_rows - _ROW_COUNTS_TO_TRY, 0), -1):
            space_above = body.middle - body.first - row_count * row_height / 2
            max_space_above = body_height - row_count * row_height
            yield body.first + math.floor(min(max(space_above + EPSILON, 0), max_space_above))

    def _align(self, lines: list[Draft], body: Body) -> list[Draft]:
        """Return the arrangement that is nearest to where `valign` asks for it, by bisection from `lines` down."""

        def distance_to_move_down(arrangement: list[Draft]) -> float:
            bottom = _place_of(arrangement[-1]).high
            if self._options.valign == "bottom":
                return body.last - bottom
            return body.middle - (_place_of(arrangement[0]).low + bottom) / 2

        best = lines
        early_enough = int(_place_of(lines[0]).low)
        too_late = math.ceil(body.last)
        while too_late - early_enough > 1:
            offset = (early_enough + too_late) // 2
            tried = self._arrangement_from(offset, body)
            if tried and distance_to_move_down(tried) >= 0:
                early_enough = offset
            else:
                too_late = offset
            if tried and abs(distance_to_move_down(tried)) < abs(distance_to_move_down(best)):
                best = tried
        return best

    def _balance(self, lines: list[Draft], body: Body) -> list[Draft]:
        """Return lines of more even length in the same rows, by leaving as much of each stretch empty as possible."""
        row_offsets = {_place_of(line).low for line in lines}
        possible = 0.0
        too_much = self._filler.space.length
        while len(lines) > 1 and too_much - possible > _BALANCING_PRECISION:
            spare_length = (possible + too_much) / 2
            tried = self._arrangement_from(min(row_offsets), body, spare_length)
            if tried and {_place_of(line).low for line in tried} == row_offsets:
                lines = tried
                possible = spare_length
            else:
                too_much = spare_length
        return lines


def _start_on_pixel(body: Body) -> Body:
    """Return the body with its start rounded up to a whole pixel, where baselines are sharp."""
    first = math.ceil(body.first)
    return Body(first, body.last, middle=body.middle + (first - body.first) / 2)


def _place_of(line: Draft) -> PlaceInRegion:
    """Return the place of a line. Every line of a region has one."""
    assert line.place is not None
    return line.place
