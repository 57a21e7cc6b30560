"""Placing finished lines in the box.

Places are in flow coordinates: `u` runs along the lines and `v` across them. They are (x, y) in
horizontal text and (y, x) in vertical text.
"""

from dataclasses import dataclass

from ..request.options import Options
from .rows import Row
from .shaped import EPSILON

_SHARE_BEFORE = {"left": 0.0, "center": 0.5, "right": 1.0}


@dataclass(slots=True, eq=False, repr=False)
class PlacedLine:
    row: Row
    u: float  # of the visible text's left edge
    baseline: float  # in a column, its axis
    low: float  # the line's smallest and largest v
    high: float


@dataclass(slots=True, eq=False, repr=False)
class Placement:
    lines: list[PlacedLine]
    length: float  # the box's extent in u
    depth: float  # and in v
    overflow_at: int | None


def place(rows: list[Row], options: Options) -> Placement:
    length, depth, overflow_at = options.line_length, options.depth, None
    needed = widest = 0.0
    for row in rows:
        needed += row.space_before + row.ascent + row.descent
        if row.indent + row.width > widest:
            widest = row.indent + row.width
    length, depth = widest if length is None else length, needed if depth is None else depth
    offset = 0.0
    # Text that is too deep starts at the top, so that its beginning stays in the box.
    if depth > needed and options.valign != "top":
        offset = depth - needed if options.valign == "bottom" else (depth - needed + EPSILON) // 2
    leftward = options.vertical and options.columns == "rtl"
    lines: list[PlacedLine] = []
    for row in rows:
        if not row.runs and lines and not any(run.width for run in row.beyond):
            row.from_right = lines[-1].row.from_right  # as in CSS, an empty line starts where the one before does
        low = offset + row.space_before
        high = offset = low + row.ascent + row.descent
        too_wide = row.indent + row.width > length + EPSILON
        if overflow_at is None and (too_wide or high > depth + EPSILON or len(lines) == options.max_lines):
            overflow_at = row.start
        if leftward:
            low, high = depth - high, depth - low
        lines.append(PlacedLine(row, _left_edge(row, length, options), low + row.ascent, low, high))
    return Placement(lines, length, depth, overflow_at)


def _left_edge(row: Row, length: float, options: Options) -> float:
    share = _SHARE_BEFORE.get(options.align)
    if share is None:
        share = 1.0 if row.from_right != (options.align == "end") else 0.0
    return (length - row.indent - row.width) * share + (0.0 if row.from_right else row.indent)
