"""Making the drawing steps of a block: its glyphs and bars are grouped into layers by colour and stroke.

A *paint* is the part of a style that colours glyphs without changing them. Most runs have one paint and become one
step. A glyph gets a step of its own if it is flipped, if it has its own colours, or if it stands for characters of
different paints. In that last case it is drawn once for each paint, clipped to that paint's part.
"""

import math
from bisect import bisect_left
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ..request.colors import RGBA
from ..request.style import Paint
from ..shaping.runs import GlyphRun
from ..shaping.shaper import clusters_in_several_paints
from ..typefaces.glyph_shapes import Bounds, Matrix
from .block import Block
from .decorations import decorations_of_line
from .drawing_steps import Bar, Drawing, Glyphs, InlineImageStep, Layer
from .flips import flip_transform
from .glyph_table import GLYPH_TO_FLOW_MATRICES, PlacedRun
from .grapheme_cells import Cell, cells_of_run
from .highlights import join_highlights
from .ink_check import check_ink
from .rect import Rect, grown, without

_EVERYWHERE = Rect(-math.inf, -math.inf, math.inf, math.inf)
_CLIP_MARGIN = 0.5  # Clips are cut at whole pixels, so that of a mark is this many pixels larger than the mark.

_LayersByColorAndStroke = dict[tuple[RGBA, float], Layer]


class _PaintedPart(NamedTuple):
    """The part of a glyph that lies in `area`, and its paint."""

    paint: Paint
    area: Rect


def build_drawing(block: Block, lines: range | None = None) -> Drawing:
    """Return the drawing steps of the whole block, or of the lines with these numbers."""
    painter = _Painter(block)
    runs = block.table.runs if lines is None else block.table.runs_of(lines)
    check_ink(runs, block.content.text, strict=block.options.strict)
    for run in runs:
        if not (run.hangs or run.shaped.item.is_tab) or run.shaped.item.leader:
            painter.add_run(run)
    fills = [*painter.fills.values()]
    for paint in block.content.paints.values:
        if paint.underline or paint.overline or paint.strikethrough or paint.highlight:
            painter.add_decorations(range(len(block.lines)) if lines is None else lines)
            bars_behind_text = [replace(layer, z_index=-1) for layer in painter.bars_behind_text.values()]
            bars_over_text = [replace(layer, z_index=1) for layer in painter.bars_over_text.values()]
            fills = [*bars_behind_text, *painter.fills.values(), *bars_over_text]
            break
    return Drawing(
        highlights=[*painter.highlights.values()],
        shadow=block.options.shadow,
        ink=[*painter.strokes.values(), *fills],
        color_glyphs=[*painter.color_glyphs.values()],
        images=painter.images,
        vertical=block.options.vertical,
    )


def _layer_for(layers: _LayersByColorAndStroke, color: RGBA, stroke: float = 0) -> Layer:
    """Return the layer of this colour and stroke width, after adding it if it is new."""
    layer = layers.get((color, stroke))
    if layer is None:
        layer = layers[color, stroke] = Layer(color, stroke, [], [])
    return layer


class _Painter:
    """Collects the layers of one drawing."""

    def __init__(self, block: Block) -> None:
        self._block = block
        self._table = block.table
        self._paints = block.content.paints
        self.highlights: _LayersByColorAndStroke = {}
        self.strokes: _LayersByColorAndStroke = {}
        self.fills: _LayersByColorAndStroke = {}
        # These two hold the lines that have a colour of their own. As in CSS, only a strikethrough covers the letters.
        self.bars_behind_text: _LayersByColorAndStroke = {}
        self.bars_over_text: _LayersByColorAndStroke = {}
        self.color_glyphs: _LayersByColorAndStroke = {}
        self.images: list[InlineImageStep] = []

    def add_run(self, run: PlacedRun) -> None:
        """Add the glyphs of a run, or the inline image that it stands for."""
        shaped = run.shaped
        item = shaped.item
        if item.inline:
            self.images.append(InlineImageStep(item.inline.image, run.image_rect(), run.first))
            return
        may_have_single_glyphs = item.font.face.is_color or shaped.sources or "flip" in shaped.mirrors
        single_glyphs = self._glyphs_drawn_singly(shaped) if may_have_single_glyphs else None
        paints = self._paints.values
        if not single_glyphs and len(paints) == 1:
            self._add_rows(run, run.first, run.end, paints[0], GLYPH_TO_FLOW_MATRICES[item.rotation])
        else:
            self._add_run_in_pieces(run, single_glyphs or set())

    def _add_run_in_pieces(self, run: PlacedRun, single_glyphs: set[int]) -> None:
        """Add a run from left to right, divided at each change of paint and around each glyph that is drawn singly."""
        shaped = run.shaped
        paint_ranges = self._paints.within(shaped.start, shaped.end)
        paint_changes = [bisect_left(shaped.clusters, end) for end, _ in paint_ranges[:-1]]
        after_single_glyphs = [glyph + 1 for glyph in single_glyphs]
        boundaries = sorted({0, len(shaped.ids), *paint_changes, *single_glyphs, *after_single_glyphs})
        # For each piece: its first glyph, its rows in the glyph table, and its paint.
        pieces = [(first, run.rows(first, end), self._paint_of(shaped, first)) for first, end in pairwise(boundaries)]
        if run.descends:
            if not shaped.item.font.face.is_color:
                # Layers lie in the order in which the text first has their colours, so they are made in logical order.
                for paint in dict.fromkeys([paint for _, _, paint in pieces]):
                    self._make_layers(paint)
            pieces.reverse()
        ligature_cells = self._ligature_cells_by_row(run) if shaped.sources else {}
        matrix = GLYPH_TO_FLOW_MATRICES[shaped.item.rotation]
        for first_glyph, rows, paint in pieces:
            if first_glyph in single_glyphs:
                self._add_single_glyph(run, first_glyph, ligature_cells.get(rows.start))
            else:
                self._add_rows(run, rows.start, rows.stop, paint, matrix)

    def _paint_of(self, shaped: GlyphRun, glyph: int) -> Paint:
        """Return the paint of a glyph. A hyphen or an ellipsis has the paint of the character before it."""
        index = shaped.sources[glyph].character if shaped.sources else shaped.clusters[glyph]
        return self._paints.at(index if index < shaped.end else max(shaped.end - 1, 0))

    def _glyphs_drawn_singly(self, shaped: GlyphRun) -> set[int]:
        """Return the glyphs that are flipped, have their own colours, or stand for characters of several paints."""
        font = shaped.item.font
        glyphs: set[int] = set()
        if "flip" in shaped.mirrors:
            glyphs.update(glyph for glyph, method in enumerate(shaped.mirrors) if method == "flip")
        if font.face.is_color:
            glyphs.update(glyph for glyph, glyph_id in enumerate(shaped.ids) if font.shapes.kind(glyph_id) != "outline")
        if shaped.sources:
            for first, end in clusters_in_several_paints(shaped, self._paints):
                glyphs.update(range(first, end))
        return glyphs

    def _make_layers(self, paint: Paint) -> None:
        _layer_for(self.fills, paint.color)
        if paint.stroke_width:
            _layer_for(self.strokes, paint.stroke_color, paint.stroke_width)

    def _add_rows(
        self, run: PlacedRun, first: int, end: int, paint: Paint, matrix: Matrix, clip: Rect | None = None
    ) -> Glyphs:
        """Add the rows of the glyph table from `first` to `end` as one step, and return that step."""
        table = self._table
        font = run.shaped.item.font
        ids = table.ids[first:end]
        step = Glyphs(
            font, run.shaped.size, matrix, ids, table.us[first:end], table.vs[first:end], run.line, first, clip
        )
        if font.face.is_color and font.shapes.kind(ids[0]) != "outline":
            self._add_color_glyph(step, paint)
            return step
        _layer_for(self.fills, paint.color).glyphs.append(step)
        if paint.stroke_width:
            _layer_for(self.strokes, paint.stroke_color, paint.stroke_width).glyphs.append(step)
        return step

    def _add_color_glyph(self, step: Glyphs, paint: Paint) -> None:
        """Add a step of one colour glyph. A coloured letter gets a stroke like its neighbours, but no emoji does."""
        font = step.font
        _layer_for(self.color_glyphs, paint.color).glyphs.append(step)
        if paint.stroke_width and not font.face.is_emoji:
            part_ids = [layer.glyph for layer in font.face.hb.get_glyph_color_layers(step.ids[0])] or step.ids
            outlines = [replace(step, ids=[part_id]) for part_id in part_ids if font.shapes.outline(part_id)]
            _layer_for(self.strokes, paint.stroke_color, paint.stroke_width).glyphs += outlines

    def _add_single_glyph(self, run: PlacedRun, glyph: int, ligature_cells: list[Cell] | None) -> None:
        """Add one glyph, flipped if it must be, and once for each paint if the characters in it have several."""
        shaped = run.shaped
        font = shaped.item.font
        row = run.rows(glyph, glyph + 1).start
        u = self._table.us[row]
        v = self._table.vs[row]
        matrix = GLYPH_TO_FLOW_MATRICES[shaped.item.rotation]
        if shaped.mirrors and shaped.mirrors[glyph] == "flip":
            u_per_x = matrix[0]
            matrix, origin_shift = flip_transform(font, shaped.ids[glyph], matrix)
            u += u_per_x * origin_shift * shaped.scale

        if ligature_cells:
            parts = [self._part_for_letter(cell) for cell in ligature_cells]
        else:
            parts = [_PaintedPart(self._paint_of(shaped, glyph), _EVERYWHERE)]
        merged_marks = shaped.sources[glyph].marks if shaped.sources else ()
        for mark_index, mark_bounds in merged_marks:
            mark_area = grown(_place_bounds(mark_bounds, matrix, shaped.scale, u, v), _CLIP_MARGIN)
            parts = [_PaintedPart(part.paint, area) for part in parts for area in without(part.area, mark_area)]
            parts.append(_PaintedPart(self._paints.at(mark_index), mark_area))

        needs_clips = len({part.paint for part in parts}) > 1 and font.shapes.kind(shaped.ids[glyph]) == "outline"
        for part in parts if needs_clips else parts[:1]:
            step = self._add_rows(run, row, row + 1, part.paint, matrix, clip=part.area if needs_clips else None)
            step.us[0] = u

    def _part_for_letter(self, cell: Cell) -> _PaintedPart:
        """Return the part of a ligature that one of its letters paints, which lies between that letter's carets."""
        left = cell.left if cell.shares_left else -math.inf
        right = cell.right if cell.shares_right else math.inf
        return _PaintedPart(self._paints.at(cell.start), _EVERYWHERE._replace(left=left, right=right))

    def _ligature_cells_by_row(self, run: PlacedRun) -> dict[int, list[Cell]]:
        """Return the cells of each glyph that stands for several graphemes by itself, by the row of that glyph."""
        cells_by_row: dict[int, list[Cell]] = {}
        for cell in cells_of_run(run, self._block.grapheme_ends(run.line)):
            if cell.shares_left or cell.shares_right:
                advancing_rows = [row for row in cell.rows if self._table.advances[row]]
                if len(advancing_rows) == 1:
                    cells_by_row.setdefault(advancing_rows[0], []).append(cell)
        return cells_by_row

    def add_decorations(self, lines: range) -> None:
        """Add the highlights, underlines, overlines and strikethroughs of the lines with these numbers."""
        for line in lines:
            for kind, paint, bar in decorations_of_line(self._block, line):
                if paint.highlight:
                    _layer_for(self.highlights, paint.highlight).bars.append(_padded_and_rounded(bar, paint))
                    continue
                if paint.decoration_color is None:
                    layers = self.fills
                else:
                    layers = self.bars_over_text if kind == "strikethrough" else self.bars_behind_text
                _layer_for(layers, paint.color).bars.append(bar)
                if paint.stroke_width:
                    _layer_for(self.strokes, paint.stroke_color, paint.stroke_width).bars.append(bar)
        for layer in self.highlights.values():
            if any(bar.radii for bar in layer.bars):
                layer.bars = join_highlights(layer.bars)


def _place_bounds(bounds: Bounds, matrix: Matrix, scale: float, u: float, v: float) -> Rect:
    """Convert a box in the font units of a glyph to flow coordinates. The glyph's origin is at (u, v)."""
    a, b, c, d = matrix
    corners = (bounds[:2], bounds[2:])
    us = [u + (a * x + c * y) * scale for x, y in corners]
    vs = [v + (b * x + d * y) * scale for x, y in corners]
    return Rect(min(us), min(vs), max(us), max(vs))


def _padded_and_rounded(bar: Bar, paint: Paint) -> Bar:
    """Return the bar of a highlight with the padding and the corner radius of its paint."""
    padding_along, padding_across = paint.highlight_padding
    if not (padding_along or padding_across or paint.highlight_radius):
        return bar
    left, top, right, bottom = bar.rect
    rect = Rect(left - padding_along, top - padding_across, right + padding_along, bottom + padding_across)
    return Bar(rect, bar.line, padding=padding_along, radii=(paint.highlight_radius,) * 4)
