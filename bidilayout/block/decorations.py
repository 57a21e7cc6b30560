"""Decorations: the bars of highlights, underlines, overlines and strikethroughs.

Text of one style gets one bar for each piece that is unbroken on the screen. In bidirectional text, one span may
therefore have several bars on a line.

Positions are in flow coordinates: u runs along the lines, and v across them. A *paint* is the part of a style that
colours and decorates glyphs without changing them.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from typing import Literal, NamedTuple

from ..lines.line_boxes import LineBox
from ..request.style import Paint
from ..shaping.harfbuzz import shape
from ..shaping.runs import GlyphRotation, GlyphRun
from ..typefaces import Font
from .block import Block
from .drawing_steps import Bar
from .glyph_table import GLYPH_TO_FLOW_MATRICES
from .grapheme_cells import Cell
from .rect import Rect
from .waves import Wave

DecorationKind = Literal["highlight", "underline", "overline", "strikethrough"]

_VERTICAL_LINE_DISTANCE = 0.55  # in em, from the axis of a column to an underline or an overline
_MIN_OVERLINE_HEIGHT = 0.85  # in em; this clears most tall letters, so that most lines have the same height
_OVERLINE_GAP = 0.07  # in em, between an overline and the highest ink below it
_BEH = "\u0628"
_YEH = "\u064a"


class Decoration(NamedTuple):
    """A bar, with what it stands for and the parts of its text's paint that apply to it."""

    kind: DecorationKind
    paint: Paint
    bar: Bar


class _Band(NamedTuple):
    """The least and the greatest v of a bar."""

    top: float
    bottom: float

    @property
    def thickness(self) -> float:
        return self.bottom - self.top


class _BarStyle(NamedTuple):
    """What a bar looks like. Neighbouring cells with equal styles share one bar."""

    kind: DecorationKind
    paint: Paint
    band: _Band
    # These two are for underlines. A double or wavy one starts at `band`, and grows away from the text.
    shape: bool | str = True
    outward: int = 1  # the sign of the direction in v that leads away from the text


_PaintedCell = tuple[Cell, Paint]


def decorations_of_line(block: Block, line_number: int) -> Iterator[Decoration]:
    """Yield the decorations of one line."""
    line = block.lines[line_number]
    # A hyphen or an ellipsis has no text, and takes the paint of the character before it.
    cells = [
        (cell, block.content.paints.at(min(cell.start, max(cell.end - 1, 0))))
        for cell in block.cells(line_number)
        if cell.right > cell.left and not cell.run.hangs
    ]
    highlights = _highlight_styles(line, cells)
    underlines = _underline_styles(line, cells)
    overlines = _overline_styles(block, line, cells)
    strikethroughs = _strikethrough_styles(line, cells)
    for styles in (highlights, underlines, overlines, strikethroughs):
        for style, group in groupby(zip(styles, cells), key=lambda pair: pair[0]):
            if style is None:
                continue
            cells_of_bar = [cell for _, (cell, _) in group]
            left = max(cells_of_bar[0].left, line.u)
            right = min(cells_of_bar[-1].right, line.u + line.width)
            if left < right:
                for bar in _bars_in_style(style, left, right, line_number):
                    yield Decoration(style.kind, style.paint, bar)


def _bars_in_style(style: _BarStyle, left: float, right: float, line_number: int) -> list[Bar]:
    """Return the bar from `left` to `right`, or the two bars of a double underline."""
    band = style.band
    if style.shape == "wavy":
        wave = Wave(band.thickness)
        top = band.top if style.outward > 0 else band.bottom - wave.height
        rect = Rect(left, top, right, top + wave.height)
        return [Bar(rect, line_number, outline=wave.outline(rect))]
    offsets = [0, 2 * band.thickness * style.outward] if style.shape == "double" else [0]
    return [Bar(Rect(left, band.top + offset, right, band.bottom + offset), line_number) for offset in offsets]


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
            yield _BarStyle("highlight", highlight_paint, band)
        else:
            yield None


def _underline_styles(line: LineBox, cells: list[_PaintedCell]) -> Iterator[_BarStyle | None]:
    """Yield the style of each cell's underline, or None if it has none. Yield nothing if no cell has one."""
    if not any(paint.underline for _, paint in cells):
        return
    pieces = [list(piece) for _, piece in groupby(cells, key=lambda pair: bool(pair[1].underline))]
    # The pieces of a line share one position. Only a piece that is raised or lowered as a whole, such as an
    # underlined footnote mark, takes its underline with it.
    shared_runs = [run for piece in pieces if not _is_shifted(piece) for run in _underlined_runs(piece)]
    for piece in pieces:
        runs = _underlined_runs(piece)
        if not runs:
            yield from [None] * len(piece)
            continue
        if not _is_shifted(piece):
            runs = shared_runs
        # The outermost position counts, so that a change of font makes no step in the bar.
        if runs[0].item.rotation:
            band = min((_vertical_underline_band(line, run) for run in runs), key=lambda band: band.bottom)
        else:
            band = max((_underline_band(line, run) for run in runs), key=lambda band: band.bottom)
        # Glyphs that are rotated counterclockwise have their feet on the other side of the column.
        opposite_band = _band_on_pixels(2 * line.baseline - band.bottom, band.thickness)
        for cell, paint in piece:
            item = cell.run.shaped.item
            cell_band = opposite_band if item.rotation is GlyphRotation.COUNTERCLOCKWISE else band
            yield _BarStyle("underline", _line_paint(paint), cell_band, paint.underline, outward=-item.upward)


def _underlined_runs(cells: list[_PaintedCell]) -> list[GlyphRun]:
    return list(dict.fromkeys(cell.run.shaped for cell, paint in cells if paint.underline))


def _is_shifted(cells: list[_PaintedCell]) -> bool:
    """Return whether all the cells are raised or lowered."""
    return all(cell.run.shaped.item.style.baseline_shift for cell, _ in cells)


def _overline_styles(block: Block, line: LineBox, cells: list[_PaintedCell]) -> Iterator[_BarStyle | None]:
    """Yield the style of each cell's overline, or None if it has none. Yield nothing if no cell has one."""
    if not any(paint.overline for _, paint in cells):
        return
    for has_overline, group in groupby(cells, key=lambda pair: pair[1].overline):
        piece = list(group)
        if not has_overline:
            yield from [None] * len(piece)
            continue
        # The whole piece takes the highest position, so that a mark or a change of font makes no step in the bar.
        height = max(_overline_height(block, line, cell) for cell, _ in piece)
        thickness = max(1, *(round(_line_thickness(cell.run.shaped)) for cell, _ in piece))
        for cell, paint in piece:
            if cell.run.shaped.item.upward > 0:
                top = math.ceil(line.baseline + height)
            else:
                top = math.floor(line.baseline - height) - thickness
            yield _BarStyle("overline", _line_paint(paint), _band_on_pixels(top, thickness))


def _strikethrough_styles(line: LineBox, cells: list[_PaintedCell]) -> Iterator[_BarStyle | None]:
    """Yield the style of each cell's strikethrough, or None if it has none."""

    def size_and_shift(run: GlyphRun) -> tuple[float, float]:
        style = run.item.style
        return style.size * style.script_scale, style.baseline_shift

    runs = dict.fromkeys(cell.run.shaped for cell, paint in cells if paint.strikethrough)
    # All text of one size and baseline takes the same position, so that a change of font makes no step in the bar.
    bands = {size_and_shift(run): _strikethrough_band(line, run) for run in runs}
    for cell, paint in cells:
        if paint.strikethrough:
            yield _BarStyle("strikethrough", _line_paint(paint), bands[size_and_shift(cell.run.shaped)])
        else:
            yield None


def _line_paint(paint: Paint) -> Paint:
    """Return only those parts of a paint that apply to an underline, an overline or a strikethrough."""
    color = paint.decoration_color or paint.color
    return Paint(
        color=color,
        stroke_width=paint.stroke_width,
        stroke_color=paint.stroke_color,
        decoration_color=None if color == paint.color else color,
    )


def _band_on_pixels(top: float, thickness: float) -> _Band:
    """Return a band on whole pixels, and at least one pixel thick, so that a thin bar is sharp."""
    return _Band(float(round(top)), float(round(top) + max(round(thickness), 1)))


def _line_thickness(run: GlyphRun) -> float:
    """Return the thickness of an underline or an overline. A superscript or a subscript does not make it thinner."""
    return run.item.font.metrics.underline_thickness * run.size / run.item.style.script_scale


def _underline_band(line: LineBox, run: GlyphRun) -> _Band:
    metrics = run.item.font.metrics
    size = run.size
    baseline = line.baseline - run.baseline_shift
    thickness = _line_thickness(run)
    top = baseline + max(-metrics.underline_offset * size, 1)
    if run.item.script == "Arab":
        # Only their dots tell some letters apart, so the bar passes below the dots if the font's descent allows it.
        below_dots = baseline + _descent_of_dots(run.item.font) * size + max(thickness / 2, 1)
        lowest_top = baseline + metrics.descent * size - thickness
        top = max(top, min(below_dots, lowest_top))
    return _band_on_pixels(top, thickness)


def _vertical_underline_band(line: LineBox, run: GlyphRun) -> _Band:
    """Return the band of an underline on the left of a column."""
    thickness = _line_thickness(run)
    middle = line.baseline + run.offset_in_column
    return _band_on_pixels(middle - _VERTICAL_LINE_DISTANCE * run.size - thickness, thickness)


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


def _overline_height(block: Block, line: LineBox, cell: Cell) -> float:
    """Return how far from the line's baseline an overline must stay to clear one cell.

    A font's ascent does not help: it is far above most words in Nastaliq, and below some stacks of marks in Naskh.
    So the ink is measured.
    """
    run = cell.run.shaped
    item = run.item
    if item.rotation:
        least_height = run.offset_in_column + _VERTICAL_LINE_DISTANCE * run.size
    else:
        least_height = run.baseline_shift + _MIN_OVERLINE_HEIGHT * run.size

    ink_edges: list[float] = []  # in v
    if item.inline:
        rect = cell.run.image_rect()
        ink_edges += (rect.top, rect.bottom)
    else:
        table = block.table
        boxes = item.font.shapes.boxes(GLYPH_TO_FLOW_MATRICES[item.rotation])
        for row in cell.rows:
            if box := boxes[table.ids[row]]:
                _, top, _, bottom = box
                ink_edges += (table.vs[row] + top * run.scale, table.vs[row] + bottom * run.scale)
    gap = max(_OVERLINE_GAP * run.size, 1)
    return max([least_height, *(item.upward * (edge - line.baseline) + gap for edge in ink_edges)])


def _strikethrough_band(line: LineBox, run: GlyphRun) -> _Band:
    metrics = run.item.font.metrics
    thickness = metrics.strikethrough_thickness * run.size
    if run.item.rotation:
        return _band_on_pixels(line.baseline + run.item.upward * run.offset_in_column - thickness / 2, thickness)
    return _band_on_pixels(line.baseline - run.baseline_shift - metrics.strikethrough_offset * run.size, thickness)
