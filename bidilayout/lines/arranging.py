"""Where in a region the text begins. Its lines depend on that, so `valign` cannot move them afterwards."""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from ..request.options import Options
from .draft import Draft, Place
from .rows import Rows
from .shaped import ShapedParagraph

_PRECISION = 0.5  # pixels


class Arranger:
    def __init__(
        self, rows: Rows, paragraphs: Callable[[], Iterable[ShapedParagraph]], start: int, options: Options
    ) -> None:
        self._rows, self._paragraphs, self._start, self._options = rows, paragraphs, start, options
        self._first, self._last = math.ceil(rows.space.first), rows.space.last

    def lines(self, only_fitting: bool) -> Iterable[Draft]:
        """With `only_fitting` any arrangement that fits will do."""
        lines = next(filter(None, map(self._whole_from, self._beginnings())), None)
        if lines is None:
            is_centred = self._options.valign == "middle" and self._options.max_lines
            return self._from([*islice(self._beginnings(), 2)][-1] if is_centred else self._first)
        if not only_fitting and self._options.valign != "top":
            lines = self._lowered(lines)
        return lines if only_fitting or self._options.breaking == "greedy" else self._evened(lines)

    def _from(self, low: float, spare: float = 0) -> Iterator[Draft]:
        return self._rows.lines(self._paragraphs(), self._start, low, spare)

    def _whole_from(self, low: float, spare: float = 0) -> list[Draft] | None:
        """None unless all fits, with no word split."""
        lines: list[Draft] = []
        for line in self._from(low, spare):
            if _place(line).is_outside or line.splits_word or len(lines) == self._options.max_lines:
                return None
            lines.append(line)
        return lines

    def _beginnings(self) -> Iterator[float]:
        """A round shape holds most where its rows lie evenly about the middle."""
        yield self._first
        place = _place(next(self._from(self._first)))
        height, depth = place.high - place.low, self._last - self._first
        most = int(depth // height) if height > 0 else 0
        most = min(most, self._options.max_lines or most)
        for count in range(most, max(most - 3, 0), -1):
            yield self._first + (depth - count * height) // 2

    def _lowered(self, lines: list[Draft]) -> list[Draft]:
        def excess_below(own: list[Draft]) -> float:
            below = self._last - _place(own[-1]).high
            return below if self._options.valign == "bottom" else below - (_place(own[0]).low - self._first)

        highest, lowest, best = int(_place(lines[0]).low), math.ceil(self._last), lines
        while lowest - highest > 1:
            between = (highest + lowest) // 2
            tried = self._whole_from(between)
            highest, lowest = (between, lowest) if tried and excess_below(tried) >= 0 else (highest, between)
            if tried and abs(excess_below(tried)) < abs(excess_below(best)):
                best = tried
        return best

    def _evened(self, lines: list[Draft]) -> list[Draft]:
        """The same rows, with as much of each stretch left empty as can be."""
        lows = {_place(line).low for line in lines}
        possible, too_much = 0.0, self._rows.space.length
        while len(lines) > 1 and too_much - possible > _PRECISION:
            spare = (possible + too_much) / 2
            tried = self._whole_from(min(lows), spare)
            if tried and {_place(line).low for line in tried} == lows:
                lines, possible = tried, spare
            else:
                too_much = spare
        return lines


def _place(line: Draft) -> Place:
    assert line.place is not None
    return line.place
