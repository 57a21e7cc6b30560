"""The text of a page, line by line, from left to right."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ...bidi.classes import CONTROLS
from ...page.cells import Cell
from ...page.lines import Line
from ...page.page import Page
from ...page.runs import MATRICES, Matrix, Run
from ...page.steps import Drawing, Source
from ...request.colors import RGBA
from ...shaping.runs import Turn
from ...ucd import CATEGORY, is_mark
from ..common import numbers
from .fonts import LARGEST_OFFSET, Code, Component, Subsets, units_per_em

_MOST_COMPONENTS = 64
_MARK_ADVANCE = 0.01  # em


class _Drawn(NamedTuple):
    color: RGBA
    glyph: int
    matrix: Matrix
    u: float
    v: float


def fill_color(color: RGBA) -> str:
    return f"{numbers(*(channel / 255 for channel in color[:3]), places=4)} rg"


class TextWriter:
    """Glyphs in one opaque colour are drawn as text. The others keep blank text, and are left to paths."""

    def __init__(self, page: Page, drawing: Drawing, subsets: Subsets) -> None:
        self._page, self._subsets = page, subsets
        self.taken: set[Source] = set()
        self._drawn = {
            source: _Drawn(layer.color, glyph, glyphs.matrix, u, v)
            for layer in drawing.ink
            if not layer.stroke and layer.color[3] == 255
            for glyphs in layer.glyphs
            if glyphs.clip is None
            for source, glyph, u, v in zip(glyphs.sources(), glyphs.ids, glyphs.us, glyphs.vs)
        }

    def line(self, line: Line) -> str:
        """The operators of one line."""
        parts: list[str] = []
        state, pen = None, 0.0
        for run, cells in _clusters(line):
            characters = self._characters(run, cells)
            a, b, c, d = MATRICES[run._shaped.item.turn]
            unit = run.size / units_per_em(run.font)
            u, v, width = self._pen(run, cells)
            color, components = self._components(run, cells[0].glyphs, u, v, unit)
            advances = _advances(characters, width / unit, units_per_em(run.font))
            subset = self._subsets.of(run.font, len(set(characters)) + len(components) + 1)
            codes = [
                subset.number(Code(character, advance, () if place else components))
                for place, (character, advance) in enumerate(zip(characters, advances))
            ]
            wanted = (subset, run.size, a, b, d, v, color or (state and state[-1]))
            if wanted != state or not a:
                parts.append("] TJ\n" if state else "BT\n")
                parts.append(f"{fill_color(color)} " if color else "")
                parts.append(f"/{subset.name} {numbers(run.size, places=6)} Tf {numbers(a, b, c, d, u, v)} Tm [")
                state, pen = wanted, u
            if abs(shift := (pen - u) * a / run.size * 1000) >= 0.5:
                parts.append(f" {round(shift)} ")
                pen -= round(shift) * a * run.size / 1000
            parts.append(f"<{''.join(f'{code:04x}' for code in codes)}>")
            pen += a * sum(advances) * unit
        return "".join(parts) + "] TJ\nET" if parts else ""

    def _characters(self, run: Run, cells: list[Cell]) -> str:
        """In the order in which the glyphs' own x axis meets them."""
        start, end = min(cell.start for cell in cells), max(cell.end for cell in cells)
        text = self._page.text[start:end] or run._shaped.item.inserted
        text = "".join({"Cs": "\ufffd", "Cc": " "}.get(CATEGORY.of(c), c) for c in text if c not in CONTROLS) or " "
        return text[::-1] if run._shaped.backward else text

    def _pen(self, run: Run, cells: list[Cell]) -> tuple[float, float, float]:
        """Where a cluster's text starts, and its width."""
        left, right, turn = cells[0].left, cells[-1].right, run._shaped.item.turn
        if turn is Turn.UPRIGHT:
            return left + 0.88 * (right - left), run._baseline - run.size / 2, run.size
        return right if turn is Turn.COUNTERCLOCKWISE else left, run._baseline, right - left

    def _components(
        self, run: Run, glyphs: range, u: float, v: float, unit: float
    ) -> tuple[RGBA | None, tuple[Component, ...]]:
        a, b, c, d = matrix = MATRICES[run._shaped.item.turn]
        color, components = None, []
        for number in glyphs[:_MOST_COMPONENTS]:
            drawn = self._drawn.get((run, number))
            if drawn is None or drawn.color != (color or drawn.color):
                continue
            du, dv = (drawn.u - u) / unit, (drawn.v - v) / unit
            x, y = round(a * du + b * dv), round(c * du + d * dv)
            if max(abs(x), abs(y)) < LARGEST_OFFSET and run.font.shapes.has_ink(drawn.glyph):
                color = drawn.color
                components.append(Component(drawn.glyph, x, y, drawn.matrix != matrix))
                self.taken.add((run, number))
        return color, tuple(components)


def _advances(characters: str, width: float, em: int) -> list[int]:
    """A mark gets just enough for a place of its own. With an equal share, MuPDF would see a space."""
    marks = [is_mark(character) for character in characters]
    narrow = min(em * _MARK_ADVANCE, width / len(marks))
    wide = (width - narrow * sum(marks)) / max(marks.count(False), 1)
    return [max(min(round(narrow if mark else wide), LARGEST_OFFSET), 0) for mark in marks]


def _clusters(line: Line) -> Iterator[tuple[Run, list[Cell]]]:
    """The visible cells that share glyphs, each list from left to right."""
    row = line._placed.row
    clusters: list[list[Cell]] = []
    for cell in line._cells:
        is_blank = (
            cell.start < cell.end
            and cell.left == cell.right
            and not line._text[cell.start : cell.end].strip(CONTROLS + "\xad")
        )
        if cell.cut_left:
            clusters[-1].append(cell)
        elif cell.cut_right or not (row.hangs(cell.start, cell.end) or is_blank):
            clusters.append([cell])
    for run, own in groupby(clusters, key=lambda cells: cells[0].run):
        for cells in list(own)[:: -1 if run._shaped.item.turn is Turn.COUNTERCLOCKWISE else 1]:
            yield run, cells
