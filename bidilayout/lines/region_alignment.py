"""Where in a region the text begins. Its lines depend on that, so `valign` cannot move them afterwards."""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice

from ..request.options import Options
from .available_space import Body
from .draft import Draft, Place
from .region_rows import Rows
from .shaped import ShapedParagraph
from .tolerance import EPSILON

_PRECISION = 0.5  # pixels


class Arranger:
    """Arranges the text from `start` on. With `shown_end`, the text after that index only follows the other lines."""

    def __init__(
        self,
        rows: Rows,
        paragraphs: Callable[[], Iterable[ShapedParagraph]],
        start: int,
        shown_end: int | None,
        options: Options,
    ) -> None:
        self._rows = rows
        self._paragraphs = paragraphs
        self._start = start
        self._shown_end = math.inf if shown_end is None else shown_end
        self._options = options
        space = rows.space
        self._whole = _on_pixels(Body(space.first, space.last, (space.first + space.last) / 2))
        self._body = self._whole if options.valign == "top" else _on_pixels(space.body())

    def lines(self, only_fitting: bool) -> Iterable[Draft]:
        """Return the lines. With `only_fitting`, any arrangement that fits will do, but none that needs a tail."""
        body = self._body
        lines = self._any_within(body)
        if lines is None and not only_fitting and (body.first, body.last) != (self._whole.first, self._whole.last):
            body = self._whole._replace(middle=body.middle)
            lines = self._any_within(body)
        if lines is None:
            return self._overflowing(only_fitting=only_fitting)
        if not only_fitting and self._options.valign != "top":
            lines = self._lowered(lines, body)
        if not only_fitting and self._options.breaking != "greedy":
            lines = self._evened(lines, body)
        return lines if self._shown_end == math.inf else chain(lines, self._after(lines[-1]))

    def _overflowing(self, *, only_fitting: bool) -> Iterator[Draft]:
        """Yield the lines of a text that does not fit."""
        low = self._body.first if only_fitting else self._whole.first
        if self._options.valign == "middle" and self._options.max_lines:
            low = [*islice(self._beginnings(self._body), 2)][-1]
        for line in self._from(low):
            if only_fitting and _place(line).high > self._body.last + EPSILON:
                line.place = _place(line)._replace(is_outside=True)
            yield line

    def _from(self, low: float, spare: float = 0) -> Iterator[Draft]:
        return self._rows.lines(self._paragraphs(), self._start, low, spare)

    def _after(self, line: Draft) -> Iterator[Draft]:
        """Return the lines that follow a line which ends at a typed break."""
        paragraphs = (paragraph for paragraph in self._paragraphs() if paragraph.end > line.end)
        return self._rows.lines(paragraphs, line.end, _place(line).high)

    def _any_within(self, body: Body) -> list[Draft] | None:
        return next(filter(None, (self._whole_from(low, body) for low in self._beginnings(body))), None)

    def _whole_from(self, low: float, body: Body, spare: float = 0) -> list[Draft] | None:
        """Return the lines from the depth `low` on, or None unless all fit in the body with no word split."""
        lines: list[Draft] = []
        for line in self._from(low, spare):
            is_outside = _place(line).is_outside or _place(line).high > body.last + EPSILON
            if is_outside or line.splits_word or len(lines) == self._options.max_lines:
                return None
            lines.append(line)
            if line.end >= self._shown_end:
                break
        return lines

    def _beginnings(self, body: Body) -> Iterator[float]:
        """Yield depths at which to try the first row. A round shape holds most with rows evenly about its middle."""
        yield body.first
        place = _place(next(self._from(body.first)))
        height = place.high - place.low
        depth = body.last - body.first
        most = int(depth // height) if height > 0 else 0
        most = min(most, self._options.max_lines or most)
        for count in range(most, max(most - 3, 0), -1):
            above = body.middle - body.first - count * height / 2
            yield body.first + math.floor(min(max(above + EPSILON, 0), depth - count * height))

    def _lowered(self, lines: list[Draft], body: Body) -> list[Draft]:
        """Return the arrangement that is nearest to where `valign` asks for it."""

        def distance_to_go(tried: list[Draft]) -> float:
            if self._options.valign == "bottom":
                return body.last - _place(tried[-1]).high
            return body.middle - (_place(tried[0]).low + _place(tried[-1]).high) / 2

        highest, lowest, best = int(_place(lines[0]).low), math.ceil(body.last), lines
        while lowest - highest > 1:
            between = (highest + lowest) // 2
            tried = self._whole_from(between, body)
            highest, lowest = (between, lowest) if tried and distance_to_go(tried) >= 0 else (highest, between)
            if tried and abs(distance_to_go(tried)) < abs(distance_to_go(best)):
                best = tried
        return best

    def _evened(self, lines: list[Draft], body: Body) -> list[Draft]:
        """The same rows, with as much of each stretch left empty as can be."""
        lows = {_place(line).low for line in lines}
        possible, too_much = 0.0, self._rows.space.length
        while len(lines) > 1 and too_much - possible > _PRECISION:
            spare = (possible + too_much) / 2
            tried = self._whole_from(min(lows), body, spare)
            if tried and {_place(line).low for line in tried} == lows:
                lines, possible = tried, spare
            else:
                too_much = spare
        return lines


def _on_pixels(body: Body) -> Body:
    """Return the body with its start rounded to a whole pixel, where baselines are sharp."""
    first = math.ceil(body.first)
    return Body(first, body.last, body.middle + (first - body.first) / 2)


def _place(line: Draft) -> Place:
    assert line.place is not None
    return line.place
