"""Placing finished lines in their box: stacking them, aligning them, and finding the first that overflows."""

import math

from ..request.options import Options
from .line_boxes import LineBox
from .widths import EPSILON

# For each value of `align` that names a side, the share of a line's free length that lies to the left of its text.
_FREE_SHARE_ON_LEFT = {"left": 0.0, "center": 0.5, "right": 1.0}


class LineStack:
    """Adds up the block size of lines that follow each other. With fit="ink", only their ink counts."""

    def __init__(self) -> None:
        self._end = 0.0
        self._ink_start = math.inf
        self._ink_end = -math.inf

    def add(self, space_before: float, ascent: float, descent: float, ink: tuple[int, int] | None) -> None:
        """Add a line. `ink` is the ascent and the descent of its ink, or None if that is not measured."""
        baseline = self._end + space_before + ascent
        self._end = baseline + descent
        if ink:
            ink_ascent, ink_descent = ink
            self._ink_start = min(self._ink_start, baseline - ink_ascent)
            self._ink_end = max(self._ink_end, baseline + ink_descent)

    @property
    def start(self) -> float:
        """The distance from the start of the first line to the first ink, or 0 if no ink is measured."""
        return self._ink_start if self._ink_start < math.inf else 0.0

    @property
    def block_size(self) -> float:
        """The space that the lines take. In horizontal text it is their height."""
        return self._ink_end - self._ink_start if self._ink_start < math.inf else self._end


def place_lines(lines: list[LineBox], options: Options) -> tuple[float, float, int | None]:
    """Set the position of each line in the box that the options describe.

    Return the line length of the box, its block size, and the start of the first line that overflows, or None.
    A size that the options leave open is the one that the text needs.
    """
    needed_size = 0.0
    longest_line = 0.0
    for line in lines:
        needed_size += line.space_before + line.ascent + line.descent
        if line.indent + line.width > longest_line:
            longest_line = line.indent + line.width
    ink_start = 0.0
    fits_ink = options.fit == "ink"
    if fits_ink:
        stack = LineStack()
        for line in lines:
            stack.add(line.space_before, line.ascent, line.descent, line.ink)
        ink_start = stack.start
        needed_size = stack.block_size
    length = longest_line if options.line_length is None else options.line_length
    block_size = needed_size if options.block_size is None else options.block_size

    next_low = 0.0
    # Text that is too high starts at the top, whatever `valign` says, so that its beginning stays in the box.
    if block_size > needed_size and options.valign != "top":
        free_size = block_size - needed_size
        next_low = free_size if options.valign == "bottom" else (free_size + EPSILON) // 2
    next_low -= ink_start

    overflow_at = None
    columns_go_left = options.vertical and options.columns == "rtl"
    for number, line in enumerate(lines):
        if not line.runs and number and not any(run.width for run in line.hanging):
            # As in CSS, an empty line starts on the same side as the line before it.
            line.from_right = lines[number - 1].from_right
        low = line.place.low if line.place else next_low + line.space_before
        high = next_low = low + line.ascent + line.descent

        if overflow_at is None:
            if not fits_ink:
                lowest_point = high
            elif line.ink:
                _, ink_descent = line.ink
                lowest_point = low + line.ascent + ink_descent
            else:
                lowest_point = 0
            if (
                line.indent + line.width > length + EPSILON
                or line.overflows
                or (line.place and line.place.is_outside)
                or lowest_point > block_size + EPSILON
                or number == options.max_lines
            ):
                overflow_at = line.start

        if columns_go_left:
            low, high = block_size - high, block_size - low
        line.u = _left_edge(line, length, options)
        line.baseline = low + line.ascent
        line.low = low
        line.high = high
    return length, block_size, overflow_at


def _left_edge(line: LineBox, length: float, options: Options) -> float:
    """Return the u at which the visible text of a line starts once it is aligned."""
    share_on_left = _FREE_SHARE_ON_LEFT.get(options.align)
    if share_on_left is None:
        # "start", "end" and the justified alignments depend on the direction of the line.
        is_at_right = line.from_right != (options.align == "end")
        share_on_left = 1.0 if is_at_right else 0.0
    left = 0.0
    if line.place and line.length is not None:
        left = line.place.left
        length = line.length
    indent_on_left = 0.0 if line.from_right else line.indent
    return left + (length - line.indent - line.width) * share_on_left + indent_on_left
