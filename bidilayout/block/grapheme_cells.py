"""Cells: the part of a line that each grapheme takes. Carets stand between cells.

Usually a grapheme is one cluster of glyphs, and its cell is as wide as their advances. A ligature is one cluster for
several graphemes, and its width is divided among their cells.

Positions are in flow coordinates: u runs along the lines, and v across them.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ..shaping.runs import GlyphRun
from .glyph_table import PlacedRun


@dataclass(slots=True, eq=False)
class Cell:
    """The text from `start` to `end`, which stands from `left` to `right`. A hyphen or an ellipsis has no text."""

    start: int
    end: int
    left: float
    right: float
    run: PlacedRun
    rows: range  # the rows of the glyph table that hold its whole cluster
    # Whether the cell shares a ligature with its neighbour on that side.
    shares_left: bool = False
    shares_right: bool = False

    @property
    def leading(self) -> float:
        """The u of the edge at which a reader enters the cell."""
        return self.right if self.run.descends else self.left

    @property
    def trailing(self) -> float:
        """The u of the edge at which a reader leaves the cell."""
        return self.left if self.run.descends else self.right


def indivisible_boundaries(shaped: GlyphRun, grapheme_ends: Sequence[int]) -> tuple[Sequence[int], Sequence[int]]:
    """Return the places in a run that divide neither a cluster nor a grapheme, including the run's two ends.

    The result is two sequences of equal length: the places as indices into the text, and as numbers of glyphs. Each is
    a range if it leaves out no number.
    """
    glyph_count = len(shaped.clusters)
    candidates = _strictly_between(grapheme_ends, shaped.start, shaped.end)
    cluster_starts = set(shaped.clusters)
    indices = [shaped.start, *filter(cluster_starts.__contains__, candidates), shaped.end]
    part_count = len(indices) - 1
    glyphs: Sequence[int]
    if part_count == glyph_count and shaped.clusters[0] == shaped.start:
        glyphs = range(glyph_count + 1)
    else:
        # The glyphs are read backward, so that the first glyph of each cluster is the one that stays.
        first_glyph_of_cluster = dict(zip(reversed(shaped.clusters), range(glyph_count - 1, -1, -1)))
        glyphs = [0, *map(first_glyph_of_cluster.__getitem__, indices[1:-1]), glyph_count]
    has_single_characters = part_count == shaped.end - shaped.start
    return (range(shaped.start, shaped.end + 1) if has_single_characters else indices), glyphs


def _strictly_between(sorted_indices: Sequence[int], start: int, end: int) -> Sequence[int]:
    return sorted_indices[bisect_right(sorted_indices, start) : bisect_left(sorted_indices, end)]


def cells_of_run(run: PlacedRun, grapheme_ends: Sequence[int]) -> list[Cell]:
    """Return the cells of a run in logical order. A grapheme that is divided among runs has a cell in each."""
    shaped = run.shaped
    indices, glyphs = indivisible_boundaries(shaped, grapheme_ends)
    start_u = run.left + shaped.width if run.descends else run.left
    u_per_unit = -shaped.scale if run.descends else shaped.scale
    edges = shaped.edges
    first_edge = edges[0]
    us = [start_u + (edges[glyph] - first_edge) * u_per_unit for glyph in glyphs]
    cells: list[Cell] = []
    for (start, end), (first_glyph, end_glyph), (left, right) in zip(pairwise(indices), pairwise(glyphs), pairwise(us)):
        rows = run.rows(first_glyph, end_glyph)
        if end - start > 1 and (inner_ends := _strictly_between(grapheme_ends, start, end)):
            offsets = _caret_offsets(shaped, range(first_glyph, end_glyph), grapheme_count=len(inner_ends) + 1)
            carets = [start_u + (edges[first_glyph] - first_edge + offset) * u_per_unit for offset in offsets]
            cells += _ligature_cells(run, [start, *inner_ends, end], carets, rows)
        elif left < right:
            cells.append(Cell(start, end, left, right, run, rows))
        else:
            cells.append(Cell(start, end, right, left, run, rows))
    return cells


def _ligature_cells(run: PlacedRun, indices: list[int], carets: list[float], rows: range) -> Iterator[Cell]:
    """Yield the cells of a ligature, given the index and the u of each boundary of its graphemes."""
    for (start, end), sides in zip(pairwise(indices), pairwise(carets)):
        shares_with_previous = start > indices[0]
        shares_with_next = end < indices[-1]
        yield Cell(
            start,
            end,
            min(sides),
            max(sides),
            run,
            rows,
            shares_left=shares_with_next if run.descends else shares_with_previous,
            shares_right=shares_with_previous if run.descends else shares_with_next,
        )


def _caret_offsets(shaped: GlyphRun, glyphs: range, grapheme_count: int) -> list[float]:
    """Return the boundaries of the graphemes of a ligature, in font units from its logical start, with both ends.

    They are the font's ligature carets if it has valid ones. Otherwise each grapheme gets an equal share.
    """
    width = shaped.edges[glyphs.stop] - shaped.edges[glyphs.start]
    advancing_glyphs = [glyph for glyph in glyphs if shaped.advance(glyph)]
    if len(advancing_glyphs) == 1:
        ligature = advancing_glyphs[0]
        shift = shaped.dx[ligature] if shaped.dx else 0
        carets = [caret + shift for caret in shaped.item.font.shapes.ligature_carets.get(shaped.ids[ligature], [])]
        if len(carets) == grapheme_count - 1 and all(0 < caret < width for caret in carets):
            if shaped.backward:
                carets = sorted(width - caret for caret in carets)  # A font measures them from the left.
            return [0, *carets, width]
    return [width * number / grapheme_count for number in range(grapheme_count + 1)]
