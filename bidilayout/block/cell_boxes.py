"""The advance box and the ink box of every cell, as one NumPy array, and unions over rows of such arrays.

`boxes.py` makes the boxes of graphemes, words and lines as unions of these.

The boxes here are *signed*: their right and bottom edges are negated. So the union of boxes is their minimum, the
overlap of boxes is their maximum, and growing a box is a subtraction. A box of NaNs means that there is no ink.

A *cell* is the part of a line that one grapheme takes. Its ink box encloses the visible shapes of its glyphs.
"""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise, zip_longest

import numpy as np
from numpy.typing import NDArray

from .block import Block
from .bounds import BLUR_REACH, EDGE_TOLERANCE, STROKE_SLACK, V_PHASES, BoxArray, ViewTransform, glyph_boxes
from .drawing_steps import Drawing, Glyphs, Layer
from .grapheme_cells import Cell

IndexArray = NDArray[np.intp]

# Multiplying by these converts a box to a signed box, and back.
SIGNS = np.array([1.0, 1.0, -1.0, -1.0])
# A row of a *box pair* array has eight columns: a signed advance box, and then a signed ink box.
ADVANCE = slice(0, 4)
INK = slice(4, 8)
# The columns of one box.
_LEFT = 0
_RIGHT = 2
_LEFT_AND_RIGHT = slice(0, 4, 2)
_TOP_AND_BOTTOM = slice(1, 4, 2)
_EMPTY_ROW = np.full((1, 8), np.nan)


def index_array(numbers: list[int]) -> IndexArray:
    """Convert a list to an array of indices. This is faster than np.array(), and also right for an empty list."""
    return np.fromiter(numbers, np.intp, len(numbers))


def unions_of_ranges(boxes: BoxArray, firsts: IndexArray, ends: IndexArray) -> BoxArray:
    """Return the union of the signed boxes in each range of rows. The ranges may overlap or be empty."""
    # The extra row makes the end of the array a valid index.
    padded = np.concatenate([boxes, _EMPTY_ROW[:, : boxes.shape[1]]])
    sizes = ends - firsts
    # Most ranges have one row, which only has to be copied.
    unions = padded.take(firsts, axis=0)
    unions[sizes < 1] = np.nan
    longer = (sizes > 1).nonzero()[0]
    if len(longer):
        # reduceat() also reduces the gap from the end of each range to the start of the next. Those are dropped.
        boundaries = np.array([firsts[longer], ends[longer]]).T.ravel()
        unions[longer] = np.fmin.reduceat(padded, boundaries)[::2]
    return unions


def box_pairs_of_cells(
    blocks: Sequence[Block],
    drawings: Sequence[Drawing],
    cells: list[Cell],
    first_cell_of_line: list[int],
    line_advances: BoxArray,
) -> BoxArray:
    """Return the box pair of each cell.

    The cells and the lines of all blocks are numbered together. `first_cell_of_line` ends with the number of cells,
    and `line_advances` holds the signed advance box of each line.
    """
    first_line_of_block = [0, *accumulate([len(block.lines) for block in blocks])]
    first_cell_of_block = [first_cell_of_line[line] for line in first_line_of_block]
    cell_counts = [end - first for first, end in pairwise(first_cell_of_line)]
    box_pairs = np.empty((len(cells), 8))
    advances = box_pairs[:, ADVANCE]
    inks = box_pairs[:, INK]
    advances[:, _LEFT] = [cell.left for cell in cells]
    advances[:, _RIGHT] = [-cell.right for cell in cells]
    advances[:, _TOP_AND_BOTTOM] = line_advances[:, _TOP_AND_BOTTOM].repeat(cell_counts, axis=0)
    inks[:] = _ink_of_glyphs_in_cells(blocks, drawings, cells, first_cell_of_block)
    for drawing, (first_line, end_line) in zip(drawings, pairwise(first_line_of_block)):
        first_cells = first_cell_of_line[first_line : end_line + 1]
        _add_ink_of_bars(drawing, advances, inks, first_cells)
        if drawing.shadow:
            _add_ink_of_shadow(drawing, inks[first_cells[0] : first_cells[-1]])
    return box_pairs


def _all_layers(drawing: Drawing) -> list[Layer]:
    return drawing.highlights + drawing.ink + drawing.color_glyphs


def _stroke_margin(layer: Layer) -> float:
    """Return how far the ink of a layer reaches beyond its shapes."""
    return layer.stroke + STROKE_SLACK if layer.stroke else 0


def _ink_of_glyphs_in_cells(
    blocks: Sequence[Block], drawings: Sequence[Drawing], cells: list[Cell], first_cell_of_block: list[int]
) -> BoxArray:
    """Return, for each cell, the signed box around the ink of its glyphs and inline images."""
    # The rows of the glyph tables of all blocks are numbered together.
    first_row_of_block = [0, *accumulate([len(block.table.ids) for block in blocks])]
    row_inks = _ink_of_table_rows(drawings, first_row_of_block)
    cell_counts = [end - first for first, end in pairwise(first_cell_of_block)]
    row_offsets = np.array(first_row_of_block[:-1]).repeat(cell_counts)
    first_rows = index_array([cell.rows.start for cell in cells]) + row_offsets
    end_rows = index_array([cell.rows.stop for cell in cells]) + row_offsets
    inks = unions_of_ranges(row_inks, first_rows, end_rows)
    for number, cell in enumerate(cells):
        if cell.shares_left or cell.shares_right:
            # The ink of a ligature is divided at its carets.
            limits = (cell.left if cell.shares_left else -math.inf, -cell.right if cell.shares_right else -math.inf)
            left, negated_right = np.maximum(inks[number, _LEFT_AND_RIGHT], limits)
            inks[number, _LEFT_AND_RIGHT] = left, negated_right
            if left >= -negated_right:
                inks[number] = np.nan
    return inks


def _ink_of_table_rows(drawings: Sequence[Drawing], first_row_of_block: list[int]) -> BoxArray:
    """Return the signed box around all that is painted for each row of the glyph tables."""
    row_inks = np.full((first_row_of_block[-1], 4), np.nan)
    # Each round takes one layer of every drawing. Layers of different drawings share no row, so they can go together.
    for layers in zip_longest(*map(_all_layers, drawings)):
        steps: list[Glyphs] = []
        first_rows: list[int] = []
        margins: list[float] = []
        for layer, row_offset in zip(layers, first_row_of_block):
            if layer:
                steps += layer.glyphs
                first_rows += [row_offset + step.first for step in layer.glyphs]
                margins += [_stroke_margin(layer)] * len(layer.glyphs)
        if not steps:
            continue
        sizes = np.array([len(step.ids) for step in steps])
        # This is range(first_row, first_row + size) for every step, joined into one array.
        glyphs_before_step = sizes.cumsum() - sizes
        rows = np.arange(sizes.sum()) + (np.array(first_rows) - glyphs_before_step).repeat(sizes)
        boxes = glyph_boxes(steps, ViewTransform()) * SIGNS - np.array(margins).repeat(sizes)[:, None]
        row_inks[rows] = np.fmin(row_inks[rows], boxes)
    for drawing, row_offset in zip(drawings, first_row_of_block):
        for image in drawing.images:
            row_inks[row_offset + image.row] = SIGNS * image.rect
    return row_inks


def _add_ink_of_bars(drawing: Drawing, advances: BoxArray, inks: BoxArray, first_cell_of_line: list[int]) -> None:
    """Grow each cell's ink box by its piece of each bar. `first_cell_of_line` is for the lines of this drawing."""
    for layer in _all_layers(drawing):
        for bar in layer.bars:
            on_line = slice(first_cell_of_line[bar.line], first_cell_of_line[bar.line + 1])
            pieces = np.tile(SIGNS * bar.rect, (on_line.stop - on_line.start, 1))
            # A cell's piece is its overlap with the bar without the padding, and then padded again.
            unpadded = pieces[:, _LEFT_AND_RIGHT] + bar.padding
            pieces[:, _LEFT_AND_RIGHT] = np.maximum(unpadded, advances[on_line, _LEFT_AND_RIGHT])
            has_no_overlap = pieces[:, _LEFT] >= -pieces[:, _RIGHT] - EDGE_TOLERANCE
            pieces[has_no_overlap] = np.nan
            pieces[:, _LEFT_AND_RIGHT] -= bar.padding
            inks[on_line] = np.fmin(inks[on_line], pieces - _stroke_margin(layer))


def _add_ink_of_shadow(drawing: Drawing, inks: BoxArray) -> None:
    """Grow the ink boxes of a drawing's cells so that they hold their shadows."""
    assert drawing.shadow is not None
    shadow_view = ViewTransform().for_shadow(drawing.shadow, vertical=drawing.vertical)
    offset = SIGNS * (shadow_view.du, shadow_view.dv, shadow_view.du, shadow_view.dv)
    # The shadow's glyphs are rounded to their own phases, so they may lie one phase further out.
    margin = math.ceil(BLUR_REACH * drawing.shadow.blur) + 1 / V_PHASES
    inks[:] = np.fmin(inks, inks + offset - margin)
