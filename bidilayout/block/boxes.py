"""The bounding boxes of graphemes, words and lines, as `Layout.boxes` and the records of a batch give them.

Each of these *units* has an advance box, which is as high as its line, and an ink box around what is painted for it.
The boxes of cells (`cell_boxes.py`) are merged into those of graphemes, and those into the boxes of words.

For a short text, calling NumPy costs more than the work that it does. So many blocks can be handled in one pass, in
which their lines and cells are numbered together.
"""

import math
from collections.abc import Sequence
from itertools import accumulate, chain, compress, pairwise
from typing import Literal, NamedTuple

import numpy as np

from ..segment import word_breaks
from .block import Block
from .bounds import BoxArray
from .cell_boxes import ADVANCE, INK, SIGNS, IndexArray, box_pairs_of_cells, index_array, unions_of_ranges
from .drawing_steps import Drawing
from .grapheme_cells import Cell
from .rect import Rect

Unit = Literal["grapheme", "word", "line"]
UNITS: tuple[Unit, ...] = ("grapheme", "word", "line")
_NO_KEY = np.array([-1])
_TRANSPOSED_EDGES = [1, 0, 3, 2]  # top, left, bottom, right


class Box(NamedTuple):
    """The bounding boxes of one grapheme, word or line. `Layout.boxes` returns a list of these.

    Attributes:
        start: The index in the text of its first character.
        end: The index after its last character.
        text: The text from `start` to `end`.
        line: The index of its line in `Layout.lines`.
        advance: The `Rect` that is as wide as its glyphs' advances and as high as the line, in pixels.
        ink: The `Rect` around what is painted for it, with strokes, decorations and the shadow, or None if nothing is.
    """

    start: int
    end: int
    text: str
    line: int
    advance: Rect
    ink: Rect | None


# The first four fields of a Box: start, end, text and line. It is a plain tuple because each grapheme has one.
_Label = tuple[int, int, str, int]


class BoxTable(NamedTuple):
    """The boxes of one block: first the graphemes, then the words, then the lines, each in logical order."""

    labels: list[_Label]
    advances: BoxArray
    inks: BoxArray
    units: dict[Unit, slice]  # the rows of each unit

    def boxes(self, unit: Unit) -> list[Box]:
        """Return the boxes of one unit."""
        rows = self.units[unit]
        return [
            Box(*label, Rect(*advance), None if math.isnan(ink[0]) else Rect(*ink))
            for label, advance, ink in zip(self.labels[rows], self.advances[rows].tolist(), self.inks[rows].tolist())
        ]


class _UnitArrays(NamedTuple):
    """All graphemes, all words or all lines of several blocks, with one entry for each in every field."""

    starts: IndexArray
    ends: IndexArray
    texts: list[str]
    lines: IndexArray  # the lines of all blocks are numbered together
    box_pairs: BoxArray  # see `cell_boxes.py`


def box_table(block: Block, drawing: Drawing) -> BoxTable:
    """Return the boxes of one block. A word that is divided between lines has a box on each of them."""
    return box_tables([block], [drawing])[0]


def box_tables(
    blocks: Sequence[Block], drawings: Sequence[Drawing], cell_inks: BoxArray | None = None
) -> list[BoxTable]:
    """Return the boxes of several blocks, each with its drawing. This is faster than one block at a time.

    `cell_inks` has a signed ink box for each cell, to use in place of those of the drawings.
    """
    cells_by_line = [block.cells(number) for block in blocks for number in range(len(block.lines))]
    cells = list(chain.from_iterable(cells_by_line))
    cell_counts = list(map(len, cells_by_line))
    first_cell_of_line = [0, *accumulate(cell_counts)]
    lines = [line for block in blocks for line in block.lines]
    line_advances = np.array([(line.u, line.low, -line.u - line.width, -line.high) for line in lines])
    cell_box_pairs = box_pairs_of_cells(blocks, drawings, cells, first_cell_of_line, line_advances)
    if cell_inks is not None:
        cell_box_pairs[:, INK] = cell_inks

    graphemes = _merge_cells_into_graphemes(blocks, cells, cell_counts, cell_box_pairs)
    words = _merge_graphemes_into_words(blocks, graphemes)

    line_box_pairs = unions_of_ranges(
        cell_box_pairs, np.array(first_cell_of_line[:-1]), np.array(first_cell_of_line[1:])
    )
    line_box_pairs[:, ADVANCE] = line_advances  # The cells would include the trailing white space.
    line_units = _UnitArrays(
        starts=index_array([line.start for line in lines]),
        ends=index_array([line.end for line in lines]),
        texts=[text for block in blocks for text in _texts_of_lines(block)],
        lines=np.arange(len(lines)),
        box_pairs=line_box_pairs,
    )
    return _split_by_block(blocks, [graphemes, words, line_units])


def _texts_of_lines(block: Block) -> list[str]:
    """Return the text of each line. If the last line goes on after an ellipsis, that replaces the omitted text."""
    text = block.text
    texts = [text[line.start : line.end] for line in block.lines]
    if omitted := block.omitted:
        texts[-1] = text[block.lines[-1].start : omitted.start] + block.options.ellipsis + text[omitted.stop :]
    return texts


def _split_by_block(blocks: Sequence[Block], all_units: list[_UnitArrays]) -> list[BoxTable]:
    """Make the table of each block from the graphemes, the words and the lines of all blocks."""
    line_counts = [len(block.lines) for block in blocks]
    first_line_of_block = [0, *accumulate(line_counts)]
    block_of_line = np.arange(len(blocks)).repeat(line_counts)
    number_in_block = np.arange(len(block_of_line)) - np.array(first_line_of_block)[block_of_line]

    # For each of the three units, a list of labels for each block.
    labels_by_unit = []
    for units in all_units:
        line_numbers = number_in_block[units.lines].tolist()
        labels = list(zip(units.starts.tolist(), units.ends.tolist(), units.texts, line_numbers))
        first_label_of_block = units.lines.searchsorted(first_line_of_block).tolist()
        labels_by_unit.append([labels[first:end] for first, end in pairwise(first_label_of_block)])

    # A stable sort by block keeps the order graphemes, words, lines within each block.
    order = block_of_line[np.concatenate([units.lines for units in all_units])].argsort(kind="stable")
    box_pairs = np.concatenate([units.box_pairs for units in all_units]).take(order, axis=0)
    # The axes of `rects` are the unit, its advance box and its ink box, and the four edges. Adding 0.0 removes -0.0.
    rects = box_pairs.reshape(-1, 2, 4) * SIGNS + 0.0

    tables = []
    first_row = 0
    for block, grapheme_labels, word_labels, line_labels in zip(blocks, *labels_by_unit):
        labels = grapheme_labels + word_labels + line_labels
        rects_of_block = rects[first_row : first_row + len(labels)]
        first_row += len(labels)
        if block.options.vertical:
            rects_of_block = rects_of_block[..., _TRANSPOSED_EDGES]
        first_word = len(grapheme_labels)
        first_line = first_word + len(word_labels)
        rows_of_unit: dict[Unit, slice] = {
            "grapheme": slice(first_word),
            "word": slice(first_word, first_line),
            "line": slice(first_line, None),
        }
        tables.append(BoxTable(labels, advances=rects_of_block[:, 0], inks=rects_of_block[:, 1], units=rows_of_unit))
    return tables


def _groups_of_equal_keys(keys: IndexArray) -> tuple[IndexArray, IndexArray]:
    """Return where each group of equal neighbouring keys starts, and where it ends. No key may be negative."""
    padded = np.concatenate([_NO_KEY, keys, _NO_KEY])
    boundaries = (padded[1:] != padded[:-1]).nonzero()[0]
    return boundaries[:-1], boundaries[1:]


def _merge_cells_into_graphemes(
    blocks: Sequence[Block], cells: list[Cell], cell_counts: list[int], cell_box_pairs: BoxArray
) -> _UnitArrays:
    """Return the graphemes in logical order. `cell_counts` is the number of cells on each line."""
    # These list the graphemes of all lines. Each line ends with an extra, empty one, which an ellipsis can take.
    grapheme_starts: list[int] = []
    grapheme_ends: list[int] = []
    line_facts = []
    # Adding its line's offset to an index makes the indices of all lines rise, so that one search serves them all.
    offset = 0
    for block in blocks:
        truncated_at = -1 if block.truncated_at is None else block.truncated_at
        for number, line in enumerate(block.lines):
            ends_on_line = block.grapheme_ends(number)
            grapheme_starts += [line.start, *ends_on_line]
            grapheme_ends += [*ends_on_line, line.end]
            ellipsis_index = truncated_at if line is block.lines[-1] else -1
            line_facts.append((len(ends_on_line) + 1, offset, line.start, ellipsis_index))
            offset += 1
        if omitted := block.omitted:
            # The ellipsis takes the grapheme of the omitted text, and has an empty range here too.
            graphemes_from_end = len(ends_on_line) + 1 - ends_on_line.index(omitted.stop)
            grapheme_ends[-graphemes_from_end] = omitted.start
        offset += len(block.text)
    grapheme_counts, line_offsets, line_starts, truncation_of_line = np.array(line_facts).T

    line_of_cell = np.arange(len(line_facts)).repeat(cell_counts)
    cell_starts = index_array([cell.start for cell in cells])
    has_no_text = cell_starts == index_array([cell.end for cell in cells])
    # A hyphen belongs to the grapheme before it, and an ellipsis is a grapheme of its own.
    is_ellipsis = cell_starts == truncation_of_line[line_of_cell]
    is_hyphen = has_no_text & ~is_ellipsis & (cell_starts > line_starts[line_of_cell])
    cell_starts -= is_hyphen
    all_starts = index_array(grapheme_starts)
    rising_starts = all_starts + line_offsets.repeat(grapheme_counts)
    grapheme_of_cell = rising_starts.searchsorted(cell_starts + line_offsets[line_of_cell], side="right") - 1

    logical_order = grapheme_of_cell.argsort(kind="stable")
    group_firsts, group_ends = _groups_of_equal_keys(grapheme_of_cell[logical_order])
    first_cells = logical_order[group_firsts]
    grapheme_numbers = grapheme_of_cell[first_cells]
    starts = all_starts[grapheme_numbers]
    ends = index_array(grapheme_ends)[grapheme_numbers]
    lines = line_of_cell[first_cells]
    text_of_line = [block.text for block in blocks for _ in block.lines]
    ellipsis_of_line = [block.options.ellipsis for block in blocks for _ in block.lines]
    texts = [
        text_of_line[line][start:end] or ellipsis_of_line[line]
        for start, end, line in zip(starts.tolist(), ends.tolist(), lines.tolist())
    ]
    box_pairs = unions_of_ranges(cell_box_pairs.take(logical_order, axis=0), group_firsts, group_ends)
    return _UnitArrays(starts, ends, texts, lines, box_pairs)


def _merge_graphemes_into_words(blocks: Sequence[Block], graphemes: _UnitArrays) -> _UnitArrays:
    """Return the words (UAX #29) that have some ink. They are made of the graphemes that are not white space."""
    # Adding its block's offset to an index makes the indices of all blocks rise, so that one search serves them all.
    block_offsets = [0, *accumulate([len(block.text) + 1 for block in blocks])][:-1]
    breaks_by_block = [word_breaks(block.text[block.lines[0].start : block.lines[-1].end]) for block in blocks]
    block_starts = index_array([offset + block.lines[0].start for block, offset in zip(blocks, block_offsets)])
    word_ends = index_array(list(chain.from_iterable(breaks_by_block)))
    word_ends += block_starts.repeat(list(map(len, breaks_by_block)))

    line_facts = [(offset, line.visible_end) for block, offset in zip(blocks, block_offsets) for line in block.lines]
    offsets, visible_ends = np.array(line_facts)[graphemes.lines].T
    # An ellipsis is visible although it starts at the visible end of its line.
    is_ellipsis = graphemes.starts == graphemes.ends
    is_space = np.array(list(map(str.isspace, graphemes.texts)), bool)
    is_visible = (graphemes.starts < visible_ends + is_ellipsis) & ~is_space
    visible = is_visible.nonzero()[0]
    starts = graphemes.starts[visible]
    lines = graphemes.lines[visible]

    # Neither the number of the word nor that of the line ever falls, so their sum changes whenever one of them does.
    word_numbers = word_ends.searchsorted(starts + offsets[visible], side="right")
    firsts, ends = _groups_of_equal_keys(word_numbers + lines)
    box_pairs = graphemes.box_pairs.take(visible, axis=0)
    if len(firsts) < len(box_pairs):
        box_pairs = np.fmin.reduceat(box_pairs, firsts)

    has_ink = ~np.isnan(box_pairs[:, INK.start])
    firsts = firsts[has_ink]
    ends = ends[has_ink]
    visible_texts = list(compress(graphemes.texts, is_visible.tolist()))
    return _UnitArrays(
        starts=starts[firsts],
        ends=graphemes.ends[visible[ends - 1]],
        texts=["".join(visible_texts[first:end]) for first, end in zip(firsts.tolist(), ends.tolist())],
        lines=lines[firsts],
        box_pairs=box_pairs[has_ink],
    )
