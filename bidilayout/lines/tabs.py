"""Tab stops, and the width that each tab needs to bring the text after it to its stop.

A *field* is the text between one tab and the next. A stop aligns the start, the center, the end or the decimal
separator of its field. All positions count from the edge at which the line starts.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple

from ..request.options import TabStop
from ..shaping.runs import GlyphRun
from .widths import EPSILON

_COMMAS = ",\u060c"  # Latin and Arabic
_POINTS = ".\u066b"  # the full stop and the Arabic decimal separator
_GROUP_SEPARATORS = "\u066c'\u2019\xa0\u202f"  # the Arabic thousands separator, apostrophes and no-break spaces
# This matches all of "1,200.50" and of ".5". In "No.5" it matches only the "5".
_NUMBER = re.compile(rf"\d+(?:[{_COMMAS}{_POINTS}{_GROUP_SEPARATORS}]\d+)*|(?<!\w)[{_POINTS}]\d+")
# This finds the point of "1,200.50", and nothing in "1'200".
_LAST_SEPARATOR = re.compile(rf"[{_COMMAS}{_POINTS}](?=\d+$)")
# A comma is a decimal one after a lone zero or after a point. This matches "0,125" and "1.200,125", but not "1,200".
_HAS_DECIMAL_COMMA = re.compile(r"[0\u0660\u06f0]\D|.*\.")


class TabStops:
    """The tab stops of a box. After the last listed stop, there is one at every multiple of `interval`."""

    def __init__(self, stops: tuple[TabStop, ...], interval: float, min_gap: float) -> None:
        self._stops = stops
        self._interval = interval
        self.min_gap = min_gap  # the width of a space, which keeps two fields from running together

    def stop_after(self, position: float) -> TabStop:
        """Return the first stop after `position`."""
        number = bisect_right(self._stops, position + EPSILON, key=attrgetter("position"))
        if number < len(self._stops):
            return self._stops[number]
        if self._interval > EPSILON:
            return TabStop(((position + EPSILON) // self._interval + 1) * self._interval)
        return TabStop(position)

    def earliest_ends(self, tab_start: float) -> tuple[float, float]:
        """Return the earliest positions at which a tab, and the field after it, can end, whatever that field holds."""
        stop, alignment, _ = self.stop_after(tab_start)
        tab_end = stop if alignment == "start" else tab_start
        return tab_end, stop

    def set_tab_widths(
        self, runs: list[GlyphRun], used: float, measure_before_stop: Callable[[list[GlyphRun], str], float]
    ) -> list[GlyphRun]:
        """Return the runs of a line, with each tab replaced by one of the right width.

        The runs are in logical order and begin at the position `used`. Rule L1 keeps the fields between tabs in that
        order, so a sum of widths in logical order is the distance from the start edge.
        """
        sized_runs = []
        for number, run in enumerate(runs):
            if run.item.is_tab:
                field_start, alignment, leader = self.stop_after(used)
                if alignment != "start":
                    next_tab = next((n for n in range(number + 1, len(runs)) if runs[n].item.is_tab), len(runs))
                    field_start -= measure_before_stop(runs[number + 1 : next_tab], alignment)
                    if field_start < used - EPSILON:
                        # The field is too wide for its stop, but it must not touch the field before it.
                        field_start = used + self.min_gap if number else used
                run = run.copy_with(advances=[max(field_start - used, 0) / run.scale])
                if leader:
                    run.item = replace(run.item, leader=leader)
            sized_runs.append(run)
            used += run.width
        return sized_runs


class _DecimalPlace(NamedTuple):
    """The place in a field that a decimal stop aligns."""

    boundary: int  # the index at which the integer part of the number ends
    neighbour: int  # the index of a character of the number beside that, which tells the run that holds the boundary


def width_before_stop(visual_runs: list[GlyphRun], alignment: str, text: str, *, from_right: bool) -> float:
    """Return how much of a field, whose runs go from left to right, lies between the start edge and its stop."""
    if alignment == "start":
        return 0.0
    width = sum(run.width for run in visual_runs)
    if alignment == "center":
        return width / 2
    if alignment == "end" or not visual_runs:
        return width
    start = min(run.start for run in visual_runs)
    end = max(run.end for run in visual_runs)
    place = _find_decimal_place(text, start, end)
    if place is None:
        return width
    width_on_left = 0.0
    for run in visual_runs:
        if run.start <= place.neighbour < run.end:
            into_run = (run.edges[bisect_left(run.clusters, place.boundary)] - run.edges[0]) * run.scale
            width_on_left += run.width - into_run if run.backward else into_run
            break
        width_on_left += run.width
    return width - width_on_left if from_right else width_on_left


def _find_decimal_place(text: str, start: int, end: int) -> _DecimalPlace | None:
    """Find the decimal separator of the first number that has one, or else the end of the first number."""
    numbers = list(_NUMBER.finditer(text, start, end))
    for number in numbers:
        separator = _LAST_SEPARATOR.search(number[0])
        if separator and _is_decimal_separator(number[0], separator.start()):
            boundary = number.start() + separator.start()
            return _DecimalPlace(boundary, neighbour=max(boundary - 1, number.start()))
    if not numbers:
        return None
    return _DecimalPlace(numbers[0].end(), neighbour=numbers[0].end() - 1)


def _is_decimal_separator(number: str, position: int) -> bool:
    """Return whether the last comma or point of a number, which is at `position`, starts a fraction.

    In 1,200 and 1.200.000 the last three digits are a group of thousands. In 0,125 and 1.200,125 they are a fraction.
    """
    separator = number[position]
    digits_after = len(number) - position - 1
    if separator in _COMMAS and digits_after == 3 and not _HAS_DECIMAL_COMMA.match(number):
        return False
    return number.count(separator) == 1
