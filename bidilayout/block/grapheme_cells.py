"""Cells: the stretch of a line that each grapheme takes. Carets stand between them."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ..shaping.runs import GlyphRun
from .glyph_table import PlacedRun


@dataclass(slots=True, eq=False)
class Cell:
    start: int
    end: int
    left: float
    right: float
    run: PlacedRun
    rows: range  # of its whole cluster
    cut_left: bool = False  # it shares its glyphs with the cell on that side
    cut_right: bool = False

    @property
    def leading(self) -> float:
        return self.right if self.run.descends else self.left

    @property
    def trailing(self) -> float:
        return self.left if self.run.descends else self.right


def indivisible_boundaries(shaped: GlyphRun, grapheme_ends: Sequence[int]) -> tuple[list[int], list[int]]:
    """The places that divide neither a cluster nor a grapheme, with the run's ends: as indices, and as glyphs."""
    count = len(shaped.clusters)
    first_glyphs = dict(zip(reversed(shaped.clusters), range(count - 1, -1, -1)))
    inner = list(filter(first_glyphs.__contains__, _between(grapheme_ends, shaped.start, shaped.end)))
    return [shaped.start, *inner, shaped.end], [0, *map(first_glyphs.__getitem__, inner), count]


def _between(ends: Sequence[int], start: int, end: int) -> Sequence[int]:
    return ends[bisect_right(ends, start) : bisect_left(ends, end)]


def cells_of(run: PlacedRun, grapheme_ends: Sequence[int]) -> list[Cell]:
    """In logical order. A grapheme that is divided among runs has a cell in each."""
    shaped = run.shaped
    indices, glyphs = indivisible_boundaries(shaped, grapheme_ends)
    origin, step = (run.left + shaped.width, -shaped.scale) if run.descends else (run.left, shaped.scale)
    edges, zero = shaped.edges, shaped.edges[0]
    places = [origin + (edges[glyph] - zero) * step for glyph in glyphs]
    cells: list[Cell] = []
    for (start, end), (first, last), (a, b) in zip(pairwise(indices), pairwise(glyphs), pairwise(places)):
        if end - start > 1 and (inner := _between(grapheme_ends, start, end)):
            shares = _shares(shaped, range(first, last), len(inner) + 1)
            carets = [origin + (edges[first] - zero + share) * step for share in shares]
            cells += _ligature_cells(run, [start, *inner, end], carets, run.rows(first, last))
        else:
            cells.append(Cell(start, end, a if a < b else b, b if a < b else a, run, run.rows(first, last)))
    return cells


def _ligature_cells(run: PlacedRun, indices: list[int], carets: list[float], rows: range) -> Iterator[Cell]:
    for (start, end), sides in zip(pairwise(indices), pairwise(carets)):
        cuts = (start > indices[0], end < indices[-1])[:: -1 if run.descends else 1]
        yield Cell(start, end, min(sides), max(sides), run, rows, *cuts)


def _shares(shaped: GlyphRun, glyphs: range, count: int) -> list[float]:
    """The edges of `count` graphemes within their glyphs, in font units from the logical start."""
    total = shaped.edges[glyphs.stop] - shaped.edges[glyphs.start]
    advancing = [glyph for glyph in glyphs if shaped.advance(glyph)]
    if len(advancing) == 1:
        offset = shaped.dx[advancing[0]] if shaped.dx else 0
        carets = [caret + offset for caret in shaped.item.font.shapes.ligature_carets.get(shaped.ids[advancing[0]], [])]
        if len(carets) == count - 1 and all(0 < caret < total for caret in carets):
            return [0, *(sorted(total - caret for caret in carets) if shaped.backward else carets), total]
    return [total * number / count for number in range(count + 1)]
