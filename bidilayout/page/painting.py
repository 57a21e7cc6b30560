"""From a page and its paints to drawing steps."""

import math
from collections.abc import Sequence

from ..request.colors import RGBA
from ..request.content import Ranges
from ..request.style import Paint
from ..shaping.owners import Owner
from ..typefaces import Font
from .cells import Cell, cells_of
from .decorations import decorations
from .lines import Line
from .page import Page
from .rect import Rect, grown, without
from .runs import MATRICES, Matrix, Run
from .steps import Drawing, Glyphs, Layer, Picture

_ALL = Rect(-math.inf, -math.inf, math.inf, math.inf)


class _Layers:
    """Collects shapes by colour and stroke."""

    def __init__(self) -> None:
        self._layers: dict[tuple[RGBA, float], Layer] = {}
        self._groups: dict[tuple[object, ...], Glyphs] = {}

    def layer(self, color: RGBA, stroke: float = 0) -> Layer:
        if (color, stroke) not in self._layers:
            self._layers[color, stroke] = Layer(color, stroke, [], [])
        return self._layers[color, stroke]

    def glyphs(self, color: RGBA, stroke: float, font: Font, size: float, matrix: Matrix, clip: Rect | None) -> Glyphs:
        key = (color, stroke, font, size, matrix, clip)
        if (group := self._groups.get(key)) is None:
            group = self._groups[key] = Glyphs(font, size, matrix, clip, [], [], [], [])
            self.layer(color, stroke).glyphs.append(group)
        return group

    def in_order(self) -> list[Layer]:
        return sorted(self._layers.values(), key=lambda layer: not layer.stroke)


class _Painter:
    def __init__(self, paints: Ranges[Paint]) -> None:
        self.paints = paints
        self.highlights, self.ink, self.color_glyphs = _Layers(), _Layers(), _Layers()
        self.pictures: list[Picture] = []

    def add_line(self, line: Line) -> None:
        row, paints = line._placed.row, self.paints
        for run in line._runs:
            shaped = run._shaped
            if shaped.item.inline:
                self.pictures.append(Picture(shaped.item.inline.image, run._inline_box()))
            elif shaped.item.is_tab or row.hangs(shaped.start, shaped.end):
                continue
            elif shaped.owners or shaped.item.font.face.is_color or (shaped.mirrors and "flip" in shaped.mirrors):
                self._add_glyph_by_glyph(run, line)
            else:
                paint = paints.at(shaped.start if shaped.end > shaped.start else max(shaped.start - 1, 0))
                self._add(run, paint, MATRICES[shaped.item.turn], None, 0, *run._origins())

    def _add(
        self,
        run: Run,
        paint: Paint,
        matrix: Matrix,
        clip: Rect | None,
        first: int,
        us: list[float],
        vs: list[float],
    ) -> None:
        font, size = run._shaped.item.font, run._shaped.size
        ids = run._shaped.ids[first : first + len(us)]
        if font.face.is_color and font.shapes.kind(ids[0]) != "outline":
            groups = [self.color_glyphs.glyphs(paint.color, 0, font, size, matrix, None)]
        else:
            groups = [self.ink.glyphs(paint.color, 0, font, size, matrix, clip)]
            if paint.stroke_width:
                groups.append(self.ink.glyphs(paint.stroke_color, paint.stroke_width, font, size, matrix, clip))
        for group in groups:
            group.ids.extend(ids)
            group.us.extend(us)
            group.vs.extend(vs)
            group.runs.append((run, first, len(ids)))

    def _add_glyph_by_glyph(self, run: Run, line: Line) -> None:
        shaped = run._shaped
        shared = _ligature_cells(run, line) if shaped.owners else {}
        owners = shaped.owners or [Owner(min(cluster, max(shaped.end - 1, 0))) for cluster in shaped.clusters]
        for number, (glyph, u, v) in enumerate(zip(shaped.ids, *run._origins())):
            a, b, c, d = MATRICES[shaped.item.turn]
            if shaped.mirrors and shaped.mirrors[number] == "flip":
                u += a * run.font.hb.get_glyph_h_advance(glyph) * shaped.scale
                a = -a
            parts = (
                self._letters(shared[number])
                if number in shared
                else [(self.paints.at(owners[number].character), _ALL)]
            )
            for index, bounds in owners[number].marks:
                corners = [
                    (u + (a * x + c * y) * shaped.scale, v + (b * x + d * y) * shaped.scale)
                    for x, y in (bounds[:2], bounds[2:])
                ]
                us, vs = zip(*corners)
                mark = grown(Rect(min(us), min(vs), max(us), max(vs)), 0.5)  # clips are cut at whole pixels
                parts = [
                    *((paint, rest) for paint, area in parts for rest in without(area, mark)),
                    (self.paints.at(index), mark),
                ]
            if len({paint for paint, _ in parts}) == 1:
                self._add(run, parts[0][0], (a, b, c, d), None, number, [u], [v])
                continue
            for paint, clip in parts:
                self._add(run, paint, (a, b, c, d), clip, number, [u], [v])

    def _letters(self, cells: list[Cell]) -> list[tuple[Paint, Rect]]:
        """Each letter of a ligature is painted between its carets."""
        return [
            (
                self.paints.at(cell.start),
                _ALL._replace(
                    left=cell.left if cell.cut_left else -math.inf, right=cell.right if cell.cut_right else math.inf
                ),
            )
            for cell in cells
        ]

    def add_decorations(self, line: Line) -> None:
        for kind, paint, rect in decorations(line, self.paints):
            if kind == "highlight" and paint.highlight:
                self.highlights.layer(paint.highlight).bars.append(rect)
                continue
            self.ink.layer(paint.color).bars.append(rect)
            if paint.stroke_width:
                self.ink.layer(paint.stroke_color, paint.stroke_width).bars.append(rect)


def _ligature_cells(run: Run, line: Line) -> dict[int, list[Cell]]:
    """For each outline that stands for several graphemes by itself, their cells."""
    shared: dict[int, list[Cell]] = {}
    shaped = run._shaped
    for cell in cells_of(run, line._grapheme_ends):
        if cell.cut_left or cell.cut_right:
            advancing = [glyph for glyph in cell.glyphs if shaped.advances[glyph]]
            if len(advancing) == 1 and run.font.shapes.kind(shaped.ids[advancing[0]]) == "outline":
                shared.setdefault(advancing[0], []).append(cell)
    return shared


def drawing_of(page: Page, lines: Sequence[Line] | None = None) -> Drawing:
    """The steps for the whole page, or for some of its lines."""
    painter = _Painter(page._content.paints)
    decorated = any(paint.underline or paint.strikethrough or paint.highlight for paint in painter.paints.values)
    for line in page._lines if lines is None else lines:
        painter.add_line(line)
        if decorated:
            painter.add_decorations(line)
    return Drawing(
        painter.highlights.in_order(),
        page._options.shadow,
        painter.ink.in_order(),
        painter.color_glyphs.in_order(),
        painter.pictures,
        page._options.vertical,
    )
