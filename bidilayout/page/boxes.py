"""Advance boxes and ink boxes of graphemes, words and lines, as reductions over the glyph table's rows."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, groupby
from operator import itemgetter
from typing import Literal, NamedTuple

import numpy as np

from ..segment import word_breaks
from .bounds import BLUR_REACH, EDGE, STROKE_SLACK, V_PHASES, Boxes, View, glyph_boxes
from .cells import Cell
from .page import Page
from .rect import Rect
from .steps import Drawing

Unit = Literal["grapheme", "word", "line"]
UNITS: tuple[Unit, ...] = ("grapheme", "word", "line")
# Here right and bottom are negated, so that a union is a minimum, and growing is a subtraction.
_SIGNS = np.array([1.0, 1.0, -1.0, -1.0])


class Box(NamedTuple):
    """`advance` is as high as the line. `ink` is around what is painted, and None if nothing is."""

    start: int
    end: int
    text: str
    line: int
    advance: Rect
    ink: Rect | None


_Label = tuple[int, int, str, int]  # the first fields of a Box


class BoxTable(NamedTuple):
    """The graphemes, then the words, then the lines, each in logical order."""

    labels: list[_Label]
    advances: Boxes
    inks: Boxes
    units: dict[Unit, slice]

    def boxes(self, unit: Unit) -> list[Box]:
        own = self.units[unit]
        return [
            Box(*label, Rect(*advance), None if math.isnan(ink[0]) else Rect(*ink))
            for label, advance, ink in zip(self.labels[own], self.advances[own].tolist(), self.inks[own].tolist())
        ]


def box_table(page: Page, drawing: Drawing) -> BoxTable:
    """A word that is broken has a box on each of its lines."""
    by_line = [page.cells(line) for line in range(len(page.lines))]
    cells = [cell for own in by_line for cell in own]
    first_cells = [0, *accumulate(map(len, by_line))]
    both = np.empty((len(cells), 8))  # the advance box and the ink box, side by side
    both[:, 0], both[:, 2] = [cell.left for cell in cells], [-cell.right for cell in cells]
    lines = np.array([(line.u, line.low, -line.u - line.width, -line.high) for line in page.lines])
    both[:, 1:4:2] = lines[:, 1::2].repeat(list(map(len, by_line)), 0)
    both[:, 4:] = _cell_inks(page, drawing, cells, both[:, :4], first_cells)

    graphemes, order, firsts = _graphemes(page, by_line)
    of_graphemes = _unions(both[order], firsts)
    words, order, firsts = _words(page, graphemes, np.isnan(of_graphemes[:, 4]).tolist())
    of_words = _unions(of_graphemes[order], firsts)
    of_lines = _unions_between(both, first_cells[:-1], first_cells[1:])
    of_lines[:, :4] = lines

    labels = graphemes + words
    units = dict(zip(UNITS, map(slice, (0, len(graphemes), len(labels)), (len(graphemes), len(labels), None))))
    labels += [(line.start, line.end, page.text[line.start : line.end], n) for n, line in enumerate(page.lines)]
    rects = np.concatenate([of_graphemes, of_words, of_lines]).reshape(-1, 2, 4) * _SIGNS + 0.0
    if page.options.vertical:
        rects = rects[..., [1, 0, 3, 2]]
    return BoxTable(labels, rects[:, 0], rects[:, 1], units)


def _unions(boxes: Boxes, firsts: Sequence[int]) -> Boxes:
    """Of each stretch from one first row to the next."""
    return np.fmin.reduceat(boxes, firsts) if firsts else boxes[:0]


def _unions_between(boxes: Boxes, firsts: list[int], ends: list[int]) -> Boxes:
    """Of stretches that may overlap or be empty."""
    padded = np.full((len(boxes) + 1, boxes.shape[1]), np.nan)
    padded[:-1] = boxes
    return _unions(padded, [row if a < b else len(boxes) for a, b in zip(firsts, ends) for row in (a, b)])[::2]


def _cell_inks(page: Page, drawing: Drawing, cells: list[Cell], advances: Boxes, first_cells: list[int]) -> Boxes:
    rows = np.full((len(page.table.ids), 4), np.nan)
    layers = drawing.highlights + drawing.ink + drawing.color_glyphs
    for layer in layers:
        own = [row for glyphs in layer.glyphs for row in range(glyphs.first, glyphs.first + len(glyphs.ids))]
        margin = layer.stroke and layer.stroke + STROKE_SLACK
        rows[own] = np.fmin(rows[own], glyph_boxes(layer.glyphs, View()) * _SIGNS - margin)
    for picture in drawing.pictures:
        rows[picture.row] = _SIGNS * picture.rect
    inks = _unions_between(rows, [cell.rows.start for cell in cells], [cell.rows.stop for cell in cells])
    for number, cell in enumerate(cells):
        if cell.cut_left or cell.cut_right:  # a ligature's ink is shared out at its carets
            limits = (cell.left if cell.cut_left else -math.inf, -cell.right if cell.cut_right else -math.inf)
            left, negated_right = inks[number, ::2] = np.maximum(inks[number, ::2], limits)
            if left >= -negated_right:
                inks[number] = np.nan
    for layer in layers:
        for bar in layer.bars:
            on_line = slice(first_cells[bar.line], first_cells[bar.line + 1])
            shares = np.tile(_SIGNS * bar.rect, (on_line.stop - on_line.start, 1))
            shares[:, ::2] = np.maximum(shares[:, ::2] + bar.padding, advances[on_line, ::2])
            shares[shares[:, 0] >= -shares[:, 2] - EDGE] = np.nan
            shares[:, ::2] -= bar.padding
            inks[on_line] = np.fmin(inks[on_line], shares - (layer.stroke and layer.stroke + STROKE_SLACK))
    if drawing.shadow:
        du, dv = View().of_shadow(drawing.shadow, drawing.vertical)[1:3]
        reach = math.ceil(BLUR_REACH * drawing.shadow.blur) + 1 / V_PHASES
        inks = np.fmin(inks, inks + _SIGNS * (du, dv, du, dv) - reach)
    return inks


def _graphemes(page: Page, by_line: list[list[Cell]]) -> tuple[list[_Label], list[int], list[int]]:
    """Their labels; the cells' numbers in logical order; and where in that order each grapheme starts."""
    labels: list[_Label] = []
    order: list[int] = []
    firsts: list[int] = []
    text, truncated_at = page.text, page.truncated_at
    for number, (line, cells) in enumerate(zip(page.lines, by_line)):
        ends = page.grapheme_ends(number)
        bounds, previous = [line.start, *ends, line.end], None
        # A hyphen belongs to the grapheme before it, and an ellipsis is one of its own.
        places = [bisect_right(ends, cell.start - (cell.start == cell.end != truncated_at)) for cell in cells]
        for place, cell in sorted(zip(places, range(len(order), len(order) + len(cells)))):
            if place != previous:
                start, end, previous = bounds[place], bounds[place + 1], place
                labels.append((start, end, text[start:end] or page.options.ellipsis, number))
                firsts.append(len(order))
            order.append(cell)
    return labels, order, firsts


def _words(page: Page, graphemes: list[_Label], is_blank: list[bool]) -> tuple[list[_Label], list[int], list[int]]:
    """The same for words, which are made of graphemes."""
    word_ends = word_breaks(page.text[: page.lines[-1].end])
    shown = [
        ((line, bisect_right(word_ends, start)), number)
        for number, (start, end, text, line) in enumerate(graphemes)
        if not text.isspace() and start < page.lines[line].visible_end + (start == end)
    ]
    labels: list[_Label] = []
    order: list[int] = []
    firsts: list[int] = []
    for (line, _), word in groupby(shown, itemgetter(0)):
        own = [number for _, number in word]
        if not all(map(is_blank.__getitem__, own)):
            text = "".join([graphemes[number][2] for number in own])
            labels.append((graphemes[own[0]][0], graphemes[own[-1]][1], text, line))
            firsts.append(len(order))
            order += own
    return labels, order, firsts
