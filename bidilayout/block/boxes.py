"""Advance boxes and ink boxes of graphemes, words and lines, as reductions over the glyph table's rows."""

import math
from collections.abc import Sequence
from itertools import accumulate, chain, compress, pairwise, zip_longest
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..segment import word_breaks
from .block import Block
from .bounds import BLUR_REACH, EDGE_TOLERANCE, STROKE_SLACK, V_PHASES, BoxArray, ViewTransform, glyph_boxes
from .drawing_steps import Drawing, Layer
from .grapheme_cells import Cell
from .rect import Rect

Unit = Literal["grapheme", "word", "line"]
UNITS: tuple[Unit, ...] = ("grapheme", "word", "line")
# Here right and bottom are negated, so that a union is a minimum, and growing is a subtraction.
_SIGNS = np.array([1.0, 1.0, -1.0, -1.0])
_NO_BOXES, _NO_KEY = np.full((1, 8), np.nan), np.array([-1])


class Box(NamedTuple):
    """`advance` is as high as the line. `ink` is around what is painted, and None if nothing is."""

    start: int
    end: int
    text: str
    line: int
    advance: Rect
    ink: Rect | None


_Indices = NDArray[np.intp]
_Label = tuple[int, int, str, int]  # the first fields of a Box


class BoxTable(NamedTuple):
    """The graphemes, then the words, then the lines, each in logical order."""

    labels: list[_Label]
    advances: BoxArray
    inks: BoxArray
    units: dict[Unit, slice]

    def boxes(self, unit: Unit) -> list[Box]:
        own = self.units[unit]
        return [
            Box(*label, Rect(*advance), None if math.isnan(ink[0]) else Rect(*ink))
            for label, advance, ink in zip(self.labels[own], self.advances[own].tolist(), self.inks[own].tolist())
        ]


class _Units(NamedTuple):
    """Graphemes or words. Their lines are numbered through all blocks."""

    starts: _Indices
    ends: _Indices
    texts: list[str]
    lines: _Indices
    boxes: BoxArray  # the advance box and the ink box, side by side


def box_table(block: Block, drawing: Drawing) -> BoxTable:
    """A word that is broken has a box on each of its lines."""
    return box_tables([block], [drawing])[0]


def box_tables(blocks: Sequence[Block], drawings: Sequence[Drawing]) -> list[BoxTable]:
    """Of several blocks in one go: for a short text, calling NumPy costs more than its work."""
    by_line = [block.cells(line) for block in blocks for line in range(len(block.lines))]
    cells, counts = list(chain.from_iterable(by_line)), list(map(len, by_line))
    first_cells = [0, *accumulate(counts)]
    first_lines = [0, *accumulate([len(block.lines) for block in blocks])]
    lines = [line for block in blocks for line in block.lines]
    line_boxes = np.array([(line.u, line.low, -line.u - line.width, -line.high) for line in lines])
    both = np.empty((len(cells), 8))
    both[:, 0], both[:, 2] = [cell.left for cell in cells], [-cell.right for cell in cells]
    both[:, 1:4:2] = line_boxes[:, 1::2].repeat(counts, 0)
    both[:, 4:] = _glyph_inks(blocks, drawings, cells, [first_cells[line] for line in first_lines])
    for drawing, (first, end) in zip(drawings, pairwise(first_lines)):
        _add_bars_and_shadow(drawing, both[:, :4], both[:, 4:], first_cells[first : end + 1])

    graphemes = _graphemes(blocks, cells, counts, both)
    words = _words(blocks, graphemes)
    of_lines = _unions_between(both, np.array(first_cells[:-1]), np.array(first_cells[1:]))
    of_lines[:, :4] = line_boxes
    texts = [block.text[line.start : line.end] for block in blocks for line in block.lines]
    starts, ends = np.array([(line.start, line.end) for line in lines]).T
    return _tables(
        blocks, first_lines, [graphemes, words, _Units(starts, ends, texts, np.arange(len(lines)), of_lines)]
    )


def _tables(blocks: Sequence[Block], first_lines: list[int], kinds: list[_Units]) -> list[BoxTable]:
    """Each block's share of the graphemes, the words and the lines."""
    owners = np.arange(len(blocks)).repeat([len(block.lines) for block in blocks])
    numbers = np.arange(len(owners)) - np.array(first_lines)[owners]
    labels = [
        list(zip(own.starts.tolist(), own.ends.tolist(), own.texts, numbers[own.lines].tolist())) for own in kinds
    ]
    bounds = [pairwise(own.lines.searchsorted(first_lines).tolist()) for own in kinds]
    order = owners[np.concatenate([own.lines for own in kinds])].argsort(kind="stable")
    rects = np.concatenate([own.boxes for own in kinds]).take(order, 0).reshape(-1, 2, 4) * _SIGNS + 0.0
    tables, done = [], 0
    for block, *shares in zip(blocks, *bounds):
        graphemes, words, lines = [own[first:end] for own, (first, end) in zip(labels, shares)]
        all_three, middle = graphemes + words + lines, len(graphemes) + len(words)
        units = dict(zip(UNITS, (slice(len(graphemes)), slice(len(graphemes), middle), slice(middle, None))))
        share, done = rects[done : done + len(all_three)], done + len(all_three)
        if block.options.vertical:
            share = share[..., [1, 0, 3, 2]]
        tables.append(BoxTable(all_three, share[:, 0], share[:, 1], units))
    return tables


def _unions(boxes: BoxArray, firsts: _Indices) -> BoxArray:
    """Of each stretch from one first row to the next."""
    if len(firsts) in (0, len(boxes)):
        return boxes[: len(firsts)]
    return np.fmin.reduceat(boxes, firsts)


def _unions_between(boxes: BoxArray, firsts: _Indices, ends: _Indices) -> BoxArray:
    """Of stretches that may overlap or be empty. Most are one row long."""
    padded, sizes = np.concatenate([boxes, _NO_BOXES[:, : boxes.shape[1]]]), ends - firsts
    unions = padded.take(firsts, 0)
    unions[sizes < 1] = np.nan
    if len(longer := (sizes > 1).nonzero()[0]):
        unions[longer] = np.fmin.reduceat(padded, np.array([firsts[longer], ends[longer]]).T.ravel())[::2]
    return unions


def _stretches(keys: _Indices) -> tuple[_Indices, _Indices]:
    """Where each stretch of equal keys starts, and where it ends. No key is negative."""
    padded = np.concatenate([_NO_KEY, keys, _NO_KEY])
    edges = (padded[1:] != padded[:-1]).nonzero()[0]
    return edges[:-1], edges[1:]


def _layers(drawing: Drawing) -> list[Layer]:
    return drawing.highlights + drawing.ink + drawing.color_glyphs


def _glyph_inks(
    blocks: Sequence[Block], drawings: Sequence[Drawing], cells: list[Cell], first_cells: list[int]
) -> BoxArray:
    """For each cell. `first_cells` are those of the blocks."""
    first_rows = [0, *accumulate([len(block.table.ids) for block in blocks])]
    rows = np.full((first_rows[-1], 4), np.nan)
    for layers in zip_longest(*map(_layers, drawings)):  # no two of these share a row
        steps = [
            (glyphs, row, layer.stroke) for layer, row in zip(layers, first_rows) if layer for glyphs in layer.glyphs
        ]
        if steps:
            sizes = np.array([len(glyphs.ids) for glyphs, _, _ in steps])
            ends = np.array([glyphs.first + row for glyphs, row, _ in steps]) + sizes
            own = np.arange(sizes.sum()) + (ends - sizes.cumsum()).repeat(sizes)
            margins = np.array([stroke and stroke + STROKE_SLACK for _, _, stroke in steps]).repeat(sizes)
            boxes = glyph_boxes([glyphs for glyphs, _, _ in steps], ViewTransform()) * _SIGNS - margins[:, None]
            rows[own] = np.fmin(rows[own], boxes)
    for drawing, row in zip(drawings, first_rows):
        for picture in drawing.images:
            rows[row + picture.row] = _SIGNS * picture.rect
    shifts = np.array(first_rows[:-1]).repeat([end - first for first, end in pairwise(first_cells)])
    firsts, ends = _indices([cell.rows.start for cell in cells]), _indices([cell.rows.stop for cell in cells])
    inks = _unions_between(rows, firsts + shifts, ends + shifts)
    for number, cell in enumerate(cells):
        if cell.cut_left or cell.cut_right:  # a ligature's ink is shared out at its carets
            limits = (cell.left if cell.cut_left else -math.inf, -cell.right if cell.cut_right else -math.inf)
            left, negated_right = inks[number, ::2] = np.maximum(inks[number, ::2], limits)
            if left >= -negated_right:
                inks[number] = np.nan
    return inks


def _add_bars_and_shadow(drawing: Drawing, advances: BoxArray, inks: BoxArray, first_cells: list[int]) -> None:
    """`first_cells` are those of the drawing's lines."""
    for layer in _layers(drawing):
        for bar in layer.bars:
            on_line = slice(first_cells[bar.line], first_cells[bar.line + 1])
            shares = np.tile(_SIGNS * bar.rect, (on_line.stop - on_line.start, 1))
            shares[:, ::2] = np.maximum(shares[:, ::2] + bar.padding, advances[on_line, ::2])
            shares[shares[:, 0] >= -shares[:, 2] - EDGE_TOLERANCE] = np.nan
            shares[:, ::2] -= bar.padding
            inks[on_line] = np.fmin(inks[on_line], shares - (layer.stroke and layer.stroke + STROKE_SLACK))
    if drawing.shadow:
        du, dv = ViewTransform().for_shadow(drawing.shadow, drawing.vertical)[1:3]
        reach = math.ceil(BLUR_REACH * drawing.shadow.blur) + 1 / V_PHASES
        own = inks[first_cells[0] : first_cells[-1]]
        own[:] = np.fmin(own, own + _SIGNS * (du, dv, du, dv) - reach)


def _indices(numbers: list[int]) -> _Indices:
    return np.fromiter(numbers, np.intp, len(numbers))


def _graphemes(blocks: Sequence[Block], cells: list[Cell], counts: list[int], boxes: BoxArray) -> _Units:
    starts: list[int] = []  # of all graphemes, and after each line's of an empty one, for an ellipsis
    ends: list[int] = []
    facts = []  # of each line
    shift = 0  # makes the indices of all lines rise
    for block in blocks:
        truncated_at = -1 if block.truncated_at is None else block.truncated_at
        for number, line in enumerate(block.lines):
            own = block.grapheme_ends(number)
            starts += [line.start, *own]
            ends += [*own, line.end]
            facts.append((len(own) + 1, shift, line.start, truncated_at))
            shift += 1
        shift += len(block.text)
    sizes, shifts, line_starts, cuts = np.array(facts).T
    lines = np.arange(len(facts)).repeat(counts)
    indices, cell_ends = _indices([cell.start for cell in cells]), _indices([cell.end for cell in cells])
    # A hyphen belongs to the grapheme before it, and an ellipsis is one of its own.
    indices -= (indices == cell_ends) & (indices != cuts[lines]) & (indices > line_starts[lines])
    all_starts = _indices(starts)
    places = (all_starts + shifts.repeat(sizes)).searchsorted(indices + shifts[lines], "right") - 1
    order = places.argsort(kind="stable")
    firsts, lasts = _stretches(places[order])
    places, lines = places[order[firsts]], lines[order[firsts]]
    own_starts, own_ends = all_starts[places], _indices(ends)[places]
    sources = [(block.text, block.options.ellipsis) for block in blocks for _ in block.lines]
    texts = [
        sources[line][0][start:end] or sources[line][1]
        for start, end, line in zip(own_starts.tolist(), own_ends.tolist(), lines.tolist())
    ]
    return _Units(own_starts, own_ends, texts, lines, _unions_between(boxes.take(order, 0), firsts, lasts))


def _words(blocks: Sequence[Block], graphemes: _Units) -> _Units:
    """They are made of the graphemes that are no spaces, and have some ink."""
    breaks = [word_breaks(block.text[block.lines[0].start : block.lines[-1].end]) for block in blocks]
    block_shifts = [0, *accumulate([len(block.text) + 1 for block in blocks])][:-1]
    origins = [shift + block.lines[0].start for block, shift in zip(blocks, block_shifts)]
    word_ends = _indices(list(chain.from_iterable(breaks))) + _indices(origins).repeat(list(map(len, breaks)))
    facts = [(shift, line.visible_end) for block, shift in zip(blocks, block_shifts) for line in block.lines]
    shifts, visible_ends = np.array(facts)[graphemes.lines].T
    is_shown = graphemes.starts < visible_ends + (graphemes.starts == graphemes.ends)
    is_shown &= ~np.array(list(map(str.isspace, graphemes.texts)), bool)
    shown, parts = is_shown.nonzero()[0], list(compress(graphemes.texts, is_shown.tolist()))
    starts, lines = graphemes.starts[shown], graphemes.lines[shown]
    firsts, ends = _stretches(
        word_ends.searchsorted(starts + shifts[shown], "right") + lines
    )  # neither term ever falls
    boxes = _unions(graphemes.boxes.take(shown, 0), firsts)
    has_ink = ~np.isnan(boxes[:, 4])
    firsts, ends = firsts[has_ink], ends[has_ink]
    texts = ["".join(parts[first:end]) for first, end in zip(firsts.tolist(), ends.tolist())]
    return _Units(starts[firsts], graphemes.ends[shown[ends - 1]], texts, lines[firsts], boxes[has_ink])
