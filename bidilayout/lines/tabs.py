"""The width of each tab, from the stops and the text that follows it."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from operator import itemgetter

from ..request.options import TabStop
from ..shaping.runs import GlyphRun
from .tolerance import EPSILON

_COMMAS, _POINTS = ",\u060c", ".\u066b"
_NUMBER = re.compile(f"\\d+(?:[{_COMMAS}{_POINTS}\u066c'\u2019\xa0\u202f]\\d+)*|(?<!\\w)[{_POINTS}]\\d+")
_LAST_SEPARATOR = re.compile(f"[{_COMMAS}{_POINTS}](?=\\d+$)")

Order = Callable[[list[GlyphRun]], list[GlyphRun]]


class Tabs:
    """Places count from the line's start edge. Past the last stop, there is one at every `interval`."""

    def __init__(self, stops: tuple[TabStop, ...], interval: float, space: float) -> None:
        self._stops, self._interval, self.space = stops, interval, space

    def _stop_after(self, used: float) -> TabStop:
        number = bisect_right(self._stops, used + EPSILON, key=itemgetter(0))
        if number < len(self._stops):
            return self._stops[number]
        return ((used + EPSILON) // self._interval + 1) * self._interval if self._interval > EPSILON else used, "start"

    def least_ends(self, used: float) -> tuple[float, float]:
        """Of a tab that starts here, and of the text up to the next tab, whatever that is."""
        place, alignment = self._stop_after(used)
        return place if alignment == "start" else used, place

    def sized(self, runs: list[GlyphRun], used: float, text: str, visual: Order, from_right: bool) -> list[GlyphRun]:
        """L1 keeps the stretches between tabs in order, so a logical sum is the distance from the start edge."""
        sized = []
        for number, run in enumerate(runs):
            if run.item.is_tab:
                place, alignment = self._stop_after(used)
                if alignment != "start":
                    end = next((n for n in range(number + 1, len(runs)) if runs[n].item.is_tab), len(runs))
                    place -= before_stop(visual(runs[number + 1 : end]), alignment, text, from_right)
                    if place < used - EPSILON:  # there is no room for it, but two columns must not run together
                        place = used + self.space if number else used
                run = run.copy_with(advances=[max(place - used, 0) / run.scale])
            sized.append(run)
            used += run.width
        return sized


def before_stop(runs: list[GlyphRun], alignment: str, text: str, from_right: bool) -> float:
    """How much of a stretch, whose runs go from left to right, lies between the start edge and its stop."""
    if alignment == "start":
        return 0.0
    width = sum(run.width for run in runs)
    if alignment == "center":
        return width / 2
    if alignment == "end" or not runs:
        return width
    if (found := _units_end(text, min(run.start for run in runs), max(run.end for run in runs))) is None:
        return width
    index, character = found
    left = 0.0
    for run in runs:
        if run.start <= character < run.end:
            along = (run.edges[bisect_left(run.clusters, index)] - run.edges[0]) * run.scale
            left += run.width - along if run.backward else along
            break
        left += run.width
    return width - left if from_right else left


def _units_end(text: str, start: int, end: int) -> tuple[int, int] | None:
    """Where the whole part ends, of the first number with a fraction or else the first; and a character beside that."""
    numbers = list(_NUMBER.finditer(text, start, end))
    for number in numbers:
        if separator := _LAST_SEPARATOR.search(number[0]):
            sign, digits = separator[0], len(number[0]) - separator.end()
            # Of 1,200 and 1.200.000, the last three digits are a group. Of 0,125 and 1.200,125 they are not.
            is_group = sign in _COMMAS and digits == 3 and not re.match(r"[0\u0660\u06f0]\D|.*\.", number[0])
            if not is_group and number[0].count(sign) == 1:
                index = number.start() + separator.start()
                return index, max(index - 1, number.start())
    return (numbers[0].end(), numbers[0].end() - 1) if numbers else None
