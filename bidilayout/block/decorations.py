"""Highlights, underlines and strikethroughs: one bar for each stretch that is unbroken on the screen."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby

from ..lines.line_boxes import LineBox
from ..request.style import Paint
from ..shaping.harfbuzz import shape
from ..shaping.runs import GlyphRotation, GlyphRun
from ..typefaces import Font
from .block import Block
from .grapheme_cells import Cell
from .rect import Rect


def decorations(block: Block, number: int) -> Iterator[tuple[Paint, Rect]]:
    """The bars of one line. Only a highlight's paint has `highlight`."""
    line, paints, vertical = block.lines[number], block.content.paints, block.options.vertical
    cells = [
        (cell, paints.at(min(cell.start, max(cell.end - 1, 0))))
        for cell in block.cells(number)
        if cell.right > cell.left and not cell.run.hangs
    ]
    underlined = dict.fromkeys(cell.run.shaped for cell, paint in cells if paint.underline)
    struck = dict.fromkeys(cell.run.shaped for cell, paint in cells if paint.strikethrough)
    # One position for the whole line, and for each size, so that a change of font makes no step.
    underline = max((_underline(line, run, vertical) for run in underlined), key=lambda band: band[1], default=None)
    strikes = {run.size: _strikethrough(line, run, vertical) for run in struck}
    highlight = (float(round(line.low)), float(round(line.high)))

    def look(kind: str, cell: Cell, paint: Paint) -> tuple[Paint, tuple[float, float]] | None:
        if not getattr(paint, kind):
            return None
        if kind == "highlight":
            padding, radius = paint.highlight_padding, paint.highlight_radius
            return Paint(highlight=paint.highlight, highlight_padding=padding, highlight_radius=radius), highlight
        band = underline if kind == "underline" else strikes[cell.run.shaped.size]
        assert band is not None
        if (
            kind == "underline" and cell.run.shaped.item.rotation is GlyphRotation.COUNTERCLOCKWISE
        ):  # their feet are to the right
            band = _band(2 * line.baseline - band[1], band[1] - band[0])
        return Paint(paint.color, stroke_width=paint.stroke_width, stroke_color=paint.stroke_color), band

    for kind in ("highlight", "underline", "strikethrough"):
        for found, group in groupby([(look(kind, *pair), pair[0]) for pair in cells], key=lambda pair: pair[0]):
            if found:
                stretch, (paint, (top, bottom)) = [cell for _, cell in group], found
                left, right = max(stretch[0].left, line.u), min(stretch[-1].right, line.u + line.width)
                if left < right:
                    yield paint, Rect(left, top, right, bottom)


def _band(top: float, thickness: float) -> tuple[float, float]:
    """On whole pixels, so that a thin bar is sharp."""
    return float(round(top)), float(round(top) + max(round(thickness), 1))


def _underline(line: LineBox, run: GlyphRun, vertical: bool) -> tuple[float, float]:
    metrics, size = run.item.font.metrics, run.size
    thickness = metrics.underline_thickness * size
    if vertical:
        return _band(line.baseline - 0.55 * size - thickness, thickness)
    top = line.baseline + max(-metrics.underline_offset * size, 1)
    if run.item.script == "Arab":  # only their dots tell some letters apart, so the bar passes below them
        clear = line.baseline + _depth_of_dots(run.item.font) * size + max(thickness / 2, 1)
        top = max(top, min(clear, line.baseline + metrics.descent * size - thickness))
    return _band(top, thickness)


@lru_cache(maxsize=64)
def _depth_of_dots(font: Font) -> float:
    """In em: how far a medial beh and yeh reach below the baseline."""
    depth = 0.0
    for letter in "\u0628\u064a":
        for info, position in zip(*shape(font, f"\u0628{letter}\u0628", 1, 1, "Arab", "rtl")):
            if info.codepoint and (box := font.shapes.boxes()[info.codepoint]):
                depth = max(depth, -position.y_offset - box[1])
    return depth / font.face.upem


def _strikethrough(line: LineBox, run: GlyphRun, vertical: bool) -> tuple[float, float]:
    metrics, size = run.item.font.metrics, run.size
    thickness = metrics.strikethrough_thickness * size
    above = thickness / 2 if vertical else metrics.strikethrough_offset * size
    return _band(line.baseline - above, thickness)
