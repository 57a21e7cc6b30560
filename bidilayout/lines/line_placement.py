"""Placing finished lines in the box."""

import math

from ..request.options import Options
from .line_boxes import LineBox
from .tolerance import EPSILON

_SHARE_BEFORE = {"left": 0.0, "center": 0.5, "right": 1.0}


class LineStack:
    """The depth that lines take, one after another. With fit="ink" only their ink counts."""

    def __init__(self) -> None:
        self._end = 0.0
        self._ink_start, self._ink_end = math.inf, -math.inf

    def add(self, space_before: float, ascent: float, descent: float, ink: tuple[int, int] | None) -> None:
        baseline = self._end + space_before + ascent
        self._end = baseline + descent
        if ink:
            self._ink_start, self._ink_end = (
                min(self._ink_start, baseline - ink[0]),
                max(self._ink_end, baseline + ink[1]),
            )

    @property
    def start(self) -> float:
        return self._ink_start if self._ink_start < math.inf else 0.0

    @property
    def block_size(self) -> float:
        return self._ink_end - self._ink_start if self._ink_start < math.inf else self._end


def place_lines(lines: list[LineBox], options: Options) -> tuple[float, float, int | None]:
    """Sets the place of each line. Gives the box's extent in u and in v, and the start of the first line outside."""
    length, depth, overflow_at = options.line_length, options.block_size, None
    needed = widest = 0.0
    for line in lines:
        needed += line.space_before + line.ascent + line.descent
        if line.indent + line.width > widest:
            widest = line.indent + line.width
    start = 0.0
    if options.fit == "ink":
        stack = LineStack()
        for line in lines:
            stack.add(line.space_before, line.ascent, line.descent, line.ink)
        start, needed = stack.start, stack.block_size
    length, depth = widest if length is None else length, needed if depth is None else depth
    offset = 0.0
    # Text that is too deep starts at the top, so that its beginning stays in the box.
    if depth > needed and options.valign != "top":
        offset = depth - needed if options.valign == "bottom" else (depth - needed + EPSILON) // 2
    offset -= start
    leftward = options.vertical and options.columns == "rtl"
    for number, line in enumerate(lines):
        if not line.runs and number and not any(run.width for run in line.hanging):
            line.from_right = lines[number - 1].from_right  # as in CSS, an empty line starts where the last did
        low = line.place.low if line.place else offset + line.space_before
        high = offset = low + line.ascent + line.descent
        too_wide = (
            line.indent + line.width > length + EPSILON or line.overflows or (line.place and line.place.is_outside)
        )
        reach = high if options.fit != "ink" else low + line.ascent + line.ink[1] if line.ink else 0
        if overflow_at is None and (too_wide or reach > depth + EPSILON or number == options.max_lines):
            overflow_at = line.start
        if leftward:
            low, high = depth - high, depth - low
        line.u, line.baseline, line.low, line.high = _left_edge(line, length, options), low + line.ascent, low, high
    return length, depth, overflow_at


def _left_edge(line: LineBox, length: float, options: Options) -> float:
    share = _SHARE_BEFORE.get(options.align)
    if share is None:
        share = 1.0 if line.from_right != (options.align == "end") else 0.0
    left = 0.0
    if line.place and line.length is not None:
        left, length = line.place.left, line.length
    return left + (length - line.indent - line.width) * share + (0.0 if line.from_right else line.indent)
