"""Highlights, underlines and strikethroughs: one bar for each stretch that is unbroken on the screen."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby

from ..request.content import Ranges
from ..request.style import Paint
from ..shaping.harfbuzz import shape
from ..typefaces import Font
from .cells import Cell
from .lines import Line
from .rect import Rect
from .runs import Run


def decorations(line: Line, paints: Ranges[Paint]) -> Iterator[tuple[str, Paint, Rect]]:
    row = line._placed.row
    cells = [
        (cell, paints.at(min(cell.start, max(cell.end - 1, 0))))
        for cell in line._cells
        if cell.right > cell.left and not row.hangs(cell.start, cell.end)
    ]
    underlined = dict.fromkeys(cell.run for cell, paint in cells if paint.underline)
    # One position for the whole line, and for each size, so that a change of font makes no step.
    underline = max((_underline(line, run) for run in underlined), key=lambda band: band[1], default=None)
    strikes = {cell.run.size: _strikethrough(line, cell) for cell, paint in cells if paint.strikethrough}
    highlight = (float(round(line._placed.low)), float(round(line._placed.high)))

    def look(kind: str, cell: Cell, paint: Paint) -> tuple[Paint, tuple[float, float]] | None:
        if kind == "highlight":
            return paint.highlight and (Paint(highlight=paint.highlight), highlight)
        band = underline if kind == "underline" else strikes.get(cell.run.size)
        if band and kind == "underline" and cell.run.rotation < 0:  # these glyphs have their feet to the right
            band = _band(2 * line.baseline - band[1], band[1] - band[0])
        plain = Paint(paint.color, stroke_width=paint.stroke_width, stroke_color=paint.stroke_color)
        return (plain, band) if band and getattr(paint, kind) else None

    for kind in ("highlight", "underline", "strikethrough"):
        for found, group in groupby([(look(kind, *pair), pair[0]) for pair in cells], key=lambda pair: pair[0]):
            if found:
                stretch, (paint, (top, bottom)) = [cell for _, cell in group], found
                left, right = max(stretch[0].left, line.x), min(stretch[-1].right, line.x + line.width)
                if left < right:
                    yield kind, paint, Rect(left, top, right, bottom)


def _band(top: float, thickness: float) -> tuple[float, float]:
    """On whole pixels, so that a thin bar is sharp."""
    return float(round(top)), float(round(top) + max(round(thickness), 1))


def _underline(line: Line, run: Run) -> tuple[float, float]:
    metrics, size = run.font.metrics, run.size
    thickness = metrics.underline_thickness * size
    if line._vertical:
        return _band(line.baseline - 0.55 * size - thickness, thickness)
    top = line.baseline + max(-metrics.underline_offset * size, 1)
    if run.script == "Arab":  # only their dots tell some letters apart, so the bar passes below them
        clear = line.baseline + _depth_of_dots(run.font) * size + max(thickness / 2, 1)
        top = max(top, min(clear, line.baseline + metrics.descent * size - thickness))
    return _band(top, thickness)


@lru_cache(maxsize=64)
def _depth_of_dots(font: Font) -> float:
    """In em: how far a medial beh and yeh reach below the baseline."""
    depth = 0.0
    for letter in "\u0628\u064a":
        for info, position in zip(*shape(font, f"\u0628{letter}\u0628", 1, 1, "Arab", "rtl")):
            if info.codepoint and font.shapes.has_ink(info.codepoint):
                depth = max(depth, -position.y_offset - font.shapes.boxes([info.codepoint]).item(0, 1))
    return depth / font.face.upem


def _strikethrough(line: Line, cell: Cell) -> tuple[float, float]:
    metrics, size = cell.run.font.metrics, cell.run.size
    thickness = metrics.strikethrough_thickness * size
    above = thickness / 2 if line._vertical else metrics.strikethrough_offset * size
    return _band(line.baseline - above, thickness)
