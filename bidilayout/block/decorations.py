"""Decorations: the bars of highlights, underlines and strikethroughs.

Text of one style gets one bar for each piece that is unbroken on the screen. In bidirectional text, one span may
therefore have several bars on a line.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from ..lines.line_boxes import LineBox
from ..request.style import Paint
from ..shaping.harfbuzz import shape
from ..shaping.runs import GlyphRotation, GlyphRun
from ..typefaces import Font
from .block import Block
from .grapheme_cells import Cell
from .rect import Rect

_VERTICAL_UNDERLINE_DISTANCE = 0.55  # in em, from the axis of the column
_BEH = "\u0628"
_YEH = "\u064a"


class _Band(NamedTuple):
    """The least and the greatest v of a bar."""

    top: float
    bottom: float


class _BarStyle(NamedTuple):
    """What a bar looks like. Neighbouring cells with equal styles share one bar."""

    paint: Paint
    band: _Band


_PaintedCell = tuple[Cell, Paint]


def decoration_bars(block: Block, line_number: int) -> Iterator[tuple[Paint, Rect]]:
    """Yield the paint and the rectangle of each bar of one line. Only the paint of a highlight has `highlight` set."""
    line = block.lines[line_number]
    vertical = block.options.vertical
    # A hyphen or an ellipsis has no text, and takes the paint of the character before it.
    cells = [
        (cell, block.content.paints.at(min(cell.start, max(cell.end - 1, 0))))
        for cell in block.cells(line_number)
        if cell.right > cell.left and not cell.run.hangs
    ]
    highlights = _highlight_styles(line, cells)
    underlines = _underline_styles(line, cells, vertical=vertical)
    strikethroughs = _strikethrough_styles(line, cells, vertical=vertical)
    for styles in (highlights, underlines, strikethroughs):
        for style, group in groupby(zip(styles, cells), key=lambda pair: pair[0]):
            if style is None:
                continue
            cells_of_bar = [cell for _, (cell, _) in group]
            left = max(cells_of_bar[0].left, line.u)
            right = min(cells_of_bar[-1].right, line.u + line.width)
            if left < right:
                yield style.paint, Rect(left, style.band.top, right, style.band.bottom)


def _highlight_styles(line: LineBox, cells: list[_PaintedCell]) -> Iterator[_BarStyle | None]:
    """Yield the style of each cell's highlight, or None if it has none. A highlight is as high as its line."""
    band = _Band(float(round(line.low)), float(round(line.high)))
    for _, paint in cells:
        if paint.highlight:
            highlight_paint = Paint(
                highlight=paint.highlight,
                highlight_padding=paint.highlight_padding,
                highlight_radius=paint.highlight_radius,
            )
            yield _BarStyle(highlight_paint, band)
        else:
            yield None


def _underline_styles(line: LineBox, cells: list[_PaintedCell], *, vertical: bool) -> Iterator[_BarStyle | None]:
    """Yield the style of each cell's underline, or None if it has none. Yield nothing if no cell has one."""
    runs = dict.fromkeys(cell.run.shaped for cell, paint in cells if paint.underline)
    if not runs:
        return
    # The whole line takes the lowest position, so that a change of font makes no step in the bar.
    band = max((_underline_band(line, run, vertical=vertical) for run in runs), key=lambda band: band.bottom)
    # Glyphs that are rotated counterclockwise have their feet on the other side of the column.
    opposite_band = _band_on_pixels(2 * line.baseline - band.bottom, band.bottom - band.top)
    for cell, paint in cells:
        if not paint.underline:
            yield None
        elif cell.run.shaped.item.rotation is GlyphRotation.COUNTERCLOCKWISE:
            yield _BarStyle(_fill_and_stroke(paint), opposite_band)
        else:
            yield _BarStyle(_fill_and_stroke(paint), band)


def _strikethrough_styles(line: LineBox, cells: list[_PaintedCell], *, vertical: bool) -> Iterator[_BarStyle | None]:
    """Yield the style of each cell's strikethrough, or None if it has none."""
    runs = dict.fromkeys(cell.run.shaped for cell, paint in cells if paint.strikethrough)
    # All text of one size takes the same position, so that a change of font makes no step in the bar.
    band_by_size = {run.size: _strikethrough_band(line, run, vertical=vertical) for run in runs}
    for cell, paint in cells:
        yield _BarStyle(_fill_and_stroke(paint), band_by_size[cell.run.shaped.size]) if paint.strikethrough else None


def _fill_and_stroke(paint: Paint) -> Paint:
    """Return only those parts of a paint that apply to an underline or a strikethrough."""
    return Paint(paint.color, stroke_width=paint.stroke_width, stroke_color=paint.stroke_color)


def _band_on_pixels(top: float, thickness: float) -> _Band:
    """Return a band on whole pixels, and at least one pixel thick, so that a thin bar is sharp."""
    return _Band(float(round(top)), float(round(top) + max(round(thickness), 1)))


def _underline_band(line: LineBox, run: GlyphRun, *, vertical: bool) -> _Band:
    metrics = run.item.font.metrics
    size = run.size
    thickness = metrics.underline_thickness * size
    if vertical:
        return _band_on_pixels(line.baseline - _VERTICAL_UNDERLINE_DISTANCE * size - thickness, thickness)
    top = line.baseline + max(-metrics.underline_offset * size, 1)
    if run.item.script == "Arab":
        # Only their dots tell some letters apart, so the bar passes below the dots if the font's descent allows it.
        below_dots = line.baseline + _descent_of_dots(run.item.font) * size + max(thickness / 2, 1)
        lowest_top = line.baseline + metrics.descent * size - thickness
        top = max(top, min(below_dots, lowest_top))
    return _band_on_pixels(top, thickness)


@lru_cache(maxsize=64)
def _descent_of_dots(font: Font) -> float:
    """Return how many em a beh and a yeh in the middle of a word reach below the baseline."""
    descent = 0.0
    for letter in (_BEH, _YEH):
        # Only the middle letter, which has the offset 1 and the length 1, is shaped. The others are its context.
        infos, positions = shape(font, _BEH + letter + _BEH, 1, 1, "Arab", "rtl")
        for info, position in zip(infos, positions):
            glyph_id = info.codepoint
            if glyph_id and (box := font.shapes.boxes()[glyph_id]):
                _, lowest_y, _, _ = box
                descent = max(descent, -position.y_offset - lowest_y)
    return descent / font.face.upem


def _strikethrough_band(line: LineBox, run: GlyphRun, *, vertical: bool) -> _Band:
    metrics = run.item.font.metrics
    thickness = metrics.strikethrough_thickness * run.size
    above_baseline = thickness / 2 if vertical else metrics.strikethrough_offset * run.size
    return _band_on_pixels(line.baseline - above_baseline, thickness)
