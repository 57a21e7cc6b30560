"""Cells: the stretch of a line that each grapheme takes. Carets stand between them."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from .runs import Run


class Cell(NamedTuple):
    start: int
    end: int
    left: float
    right: float
    descends: bool  # its logical start is at its right edge
    run: Run
    glyphs: range  # of its whole cluster, in the run's logical order
    cut_left: bool = False  # it shares its glyphs with the cell on that side
    cut_right: bool = False

    @property
    def leading(self) -> float:
        return self.right if self.descends else self.left

    @property
    def trailing(self) -> float:
        return self.left if self.descends else self.right


def cells_of(run: Run, grapheme_ends: Sequence[int]) -> list[Cell]:
    """In logical order. A grapheme that is divided among runs has a cell in each."""
    shaped, descends = run._shaped, run._descends
    origin, step = (run._left + shaped.width, -shaped.scale) if descends else (run._left, shaped.scale)
    if shaped.start == shaped.end:
        return [
            Cell(run.start, run.end, run._left, run._left + shaped.width, descends, run, range(len(shaped.clusters)))
        ]
    ends = [
        *grapheme_ends[bisect_right(grapheme_ends, run.start) : bisect_left(grapheme_ends, run.end)],
        run.end,
    ]
    cells: list[Cell] = []
    bounds, first = [run.start], 0
    for end in ends:
        bounds.append(end)
        last = bisect_left(shaped.clusters, end, first)
        if end < run.end and (last == len(shaped.clusters) or shaped.clusters[last] != end):
            continue  # the next grapheme shares glyphs with this one
        glyphs = range(first, last)
        edges = [
            origin + (shaped.edges[first] - shaped.edges[0] + share) * step
            for share in _shares(run, glyphs, len(bounds) - 1)
        ]
        for number, ((start, stop), (a, b)) in enumerate(zip(pairwise(bounds), pairwise(edges))):
            cuts = (number > 0, number < len(bounds) - 2)[:: -1 if descends else 1]
            cells.append(Cell(start, stop, min(a, b), max(a, b), descends, run, glyphs, *cuts))
        bounds, first = [end], last
    return cells


def _shares(run: Run, glyphs: range, count: int) -> list[float]:
    """The edges of `count` graphemes within their glyphs, in font units from the logical start."""
    shaped = run._shaped
    total = shaped.edges[glyphs.stop] - shaped.edges[glyphs.start]
    if count == 1:
        return [0, total]
    advancing = [glyph for glyph in glyphs if shaped.advances[glyph]]
    if len(advancing) == 1:
        carets = run.font.shapes.ligature_carets.get(shaped.ids[advancing[0]], [])
        carets = [caret + shaped.drawn.dx[advancing[0]] for caret in carets]
        if len(carets) == count - 1 and all(0 < caret < total for caret in carets):
            return [0, *(sorted(total - caret for caret in carets) if shaped.backward else carets), total]
    return [total * number / count for number in range(count + 1)]
