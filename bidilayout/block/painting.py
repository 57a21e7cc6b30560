"""From the glyph table and the paints to drawing steps."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ..request.colors import RGBA
from ..request.style import Paint
from ..shaping.glyph_to_char import GlyphSource
from ..shaping.runs import GlyphRun
from ..shaping.shaper import clusters_in_several_paints
from ..typefaces.glyph_shapes import Matrix
from .block import Block
from .decorations import decorations
from .drawing_steps import Bar, Drawing, Glyphs, InlineImageStep, Layer
from .flips import flipped
from .glyph_table import GLYPH_TO_FLOW_MATRICES, PlacedRun
from .grapheme_cells import Cell, cells_of
from .highlights import joined
from .ink_check import check_ink
from .rect import Rect, grown, without

_ALL = Rect(-math.inf, -math.inf, math.inf, math.inf)
_Layers = dict[tuple[RGBA, float], Layer]


def build_drawing(block: Block, lines: range | None = None) -> Drawing:
    """The steps for the whole block, or for some of its lines."""
    painter, runs = _Painter(block), block.table.runs if lines is None else block.table.runs_of(lines)
    check_ink(runs, block.content.text, block.options.strict)
    for run in runs:
        if not (run.hangs or run.shaped.item.is_tab):
            painter.add_run(run)
    for paint in block.content.paints.values:
        if paint.underline or paint.strikethrough or paint.highlight:
            painter.add_decorations(range(len(block.lines)) if lines is None else lines)
            break
    return Drawing(
        [*painter.highlights.values()],
        block.options.shadow,
        [*painter.strokes.values(), *painter.fills.values()],
        [*painter.color_glyphs.values()],
        painter.pictures,
        block.options.vertical,
    )


def _layer(layers: _Layers, color: RGBA, stroke: float = 0) -> Layer:
    if (layer := layers.get((color, stroke))) is None:
        layer = layers[color, stroke] = Layer(color, stroke, [], [])
    return layer


def _padded(bar: Bar, paint: Paint) -> Bar:
    (along, across), (left, top, right, bottom) = paint.highlight_padding, bar.rect
    if not (along or across or paint.highlight_radius):
        return bar
    rect = Rect(left - along, top - across, right + along, bottom + across)
    return Bar(rect, bar.line, along, (paint.highlight_radius,) * 4)


class _Painter:
    def __init__(self, block: Block) -> None:
        self._block, self._table, self._paints = block, block.table, block.content.paints
        self.highlights: _Layers = {}
        self.strokes: _Layers = {}
        self.fills: _Layers = {}
        self.color_glyphs: _Layers = {}
        self.pictures: list[InlineImageStep] = []

    def add_run(self, run: PlacedRun) -> None:
        shaped, item, paints = run.shaped, run.shaped.item, self._paints
        if item.inline:
            self.pictures.append(InlineImageStep(item.inline.image, run.picture_rect(), run.first))
            return
        matrix, is_color = GLYPH_TO_FLOW_MATRICES[item.rotation], item.font.face.is_color
        alone = self._drawn_alone(shaped) if is_color or shaped.sources or "flip" in shaped.mirrors else ()
        if not alone and len(paints.values) == 1:
            self._add(run, run.first, run.end, paints.values[0], matrix)
            return
        changes = [bisect_left(shaped.clusters, end) for end, _ in paints.within(shaped.start, shaped.end)[:-1]]
        bounds = sorted({0, len(shaped.ids), *changes, *alone, *[glyph + 1 for glyph in alone]})
        stretches = [(first, run.rows(first, end), self._paint_of(shaped, first)) for first, end in pairwise(bounds)]
        if run.descends:
            # Layers lie in the order in which the text first has their colours.
            for paint in () if is_color else dict.fromkeys([paint for _, _, paint in stretches]):
                self._make_layers(paint)
            stretches.reverse()
        ligatures = self._ligature_cells(run) if shaped.sources else {}
        for first, rows, paint in stretches:
            if first in alone:
                self._add_alone(run, first, ligatures.get(rows.start))
            else:
                self._add(run, rows.start, rows.stop, paint, matrix)

    def _paint_of(self, shaped: GlyphRun, glyph: int) -> Paint:
        """A hyphen or an ellipsis has that of the character before it."""
        index = shaped.sources[glyph].character if shaped.sources else shaped.clusters[glyph]
        return self._paints.at(index if index < shaped.end else max(shaped.end - 1, 0))

    def _drawn_alone(self, shaped: GlyphRun) -> set[int]:
        """The glyphs that are flipped, have colours of their own, or stand for characters of several paints."""
        font, alone = shaped.item.font, set[int]()
        if "flip" in shaped.mirrors:
            alone.update(glyph for glyph, method in enumerate(shaped.mirrors) if method == "flip")
        if font.face.is_color:
            alone.update(glyph for glyph, id in enumerate(shaped.ids) if font.shapes.kind(id) != "outline")
        for cluster in clusters_in_several_paints(shaped, self._paints) if shaped.sources else ():
            alone.update(range(*cluster))
        return alone

    def _make_layers(self, paint: Paint) -> None:
        _layer(self.fills, paint.color)
        if paint.stroke_width:
            _layer(self.strokes, paint.stroke_color, paint.stroke_width)

    def _add(
        self, run: PlacedRun, first: int, end: int, paint: Paint, matrix: Matrix, clip: Rect | None = None
    ) -> Glyphs:
        table, font = self._table, run.shaped.item.font
        ids, us, vs = table.ids[first:end], table.us[first:end], table.vs[first:end]
        glyphs = Glyphs(font, run.shaped.size, matrix, ids, us, vs, run.line, first, clip)
        if font.face.is_color and font.shapes.kind(ids[0]) != "outline":
            _layer(self.color_glyphs, paint.color).glyphs.append(glyphs)
            if paint.stroke_width and not font.face.is_emoji:  # coloured letters are outlined like their neighbours
                parts = [layer.glyph for layer in font.face.hb.get_glyph_color_layers(ids[0])] or ids
                outlines = [replace(glyphs, ids=[part]) for part in parts if font.shapes.outline(part)]
                _layer(self.strokes, paint.stroke_color, paint.stroke_width).glyphs += outlines
            return glyphs
        _layer(self.fills, paint.color).glyphs.append(glyphs)
        if paint.stroke_width:
            _layer(self.strokes, paint.stroke_color, paint.stroke_width).glyphs.append(glyphs)
        return glyphs

    def _add_alone(self, run: PlacedRun, glyph: int, letters: list[Cell] | None) -> None:
        shaped, row = run.shaped, run.rows(glyph, glyph + 1).start
        u, v, (a, b, c, d) = self._table.us[row], self._table.vs[row], GLYPH_TO_FLOW_MATRICES[shaped.item.rotation]
        if shaped.mirrors and shaped.mirrors[glyph] == "flip":
            matrix, shift = flipped(shaped.item.font, shaped.ids[glyph], (a, b, c, d))
            u += a * shift * shaped.scale
            a, b, c, d = matrix
        parts = list(self._letters(letters)) if letters else [(self._paint_of(shaped, glyph), _ALL)]
        for index, bounds in (shaped.sources[glyph] if shaped.sources else GlyphSource(0)).marks:
            corners = [(a * x + c * y, b * x + d * y) for x, y in (bounds[:2], bounds[2:])]
            us, vs = zip(*((u + du * shaped.scale, v + dv * shaped.scale) for du, dv in corners))
            mark = grown(Rect(min(us), min(vs), max(us), max(vs)), 0.5)  # clips are cut at whole pixels
            parts = [(paint, rest) for paint, area in parts for rest in without(area, mark)]
            parts.append((self._paints.at(index), mark))
        is_whole = (
            len({paint for paint, _ in parts}) == 1 or shaped.item.font.shapes.kind(shaped.ids[glyph]) != "outline"
        )
        for paint, clip in [(parts[0][0], None)] if is_whole else parts:
            self._add(run, row, row + 1, paint, (a, b, c, d), clip).us[0] = u

    def _letters(self, cells: list[Cell]) -> Iterator[tuple[Paint, Rect]]:
        """Each letter of a ligature is painted between its carets."""
        for cell in cells:
            left, right = cell.left if cell.cut_left else -math.inf, cell.right if cell.cut_right else math.inf
            yield self._paints.at(cell.start), _ALL._replace(left=left, right=right)

    def _ligature_cells(self, run: PlacedRun) -> dict[int, list[Cell]]:
        """For the row of each glyph that stands for several graphemes by itself, their cells."""
        shared: dict[int, list[Cell]] = {}
        for cell in cells_of(run, self._block.grapheme_ends(run.line)):
            if cell.cut_left or cell.cut_right:
                advancing = [row for row in cell.rows if self._table.advances[row]]
                if len(advancing) == 1:
                    shared.setdefault(advancing[0], []).append(cell)
        return shared

    def add_decorations(self, lines: range) -> None:
        for line in lines:
            for paint, rect in decorations(self._block, line):
                bar = Bar(rect, line)
                if paint.highlight:
                    _layer(self.highlights, paint.highlight).bars.append(_padded(bar, paint))
                    continue
                _layer(self.fills, paint.color).bars.append(bar)
                if paint.stroke_width:
                    _layer(self.strokes, paint.stroke_color, paint.stroke_width).bars.append(bar)
        for layer in self.highlights.values():
            if any(bar.radii for bar in layer.bars):
                layer.bars = joined(layer.bars)
