"""Laid-out text: its lines, and the tables that are made of them when first needed."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from typing import NamedTuple

from ..bidi import Paragraph
from ..lines.draft import BreakPlan
from ..lines.line_boxes import LineBox
from ..request.content import Content
from ..request.options import Options
from ..segment import graphemes
from ..support.lazy import lazy
from .glyph_table import GlyphTable
from .grapheme_cells import Cell, cells_of
from .rect import Rect, transposed
from .shaped_text import ShapedText


class Continuation(NamedTuple):
    """Where the next box takes the text up."""

    start: int
    plan: BreakPlan | None


@dataclass(eq=False, repr=False)
class Block:
    content: Content
    options: Options
    paragraphs: list[Paragraph]
    lines: list[LineBox]
    size: float
    missing: list[int]
    line_length: float  # the box's extent in u
    block_size: float  # and in v
    overflow_at: int | None
    source: ShapedText | None = None  # not of a piece that was cut from another block
    plan: BreakPlan | None = None  # by which it took up a paragraph from the box before
    continuation: Continuation | None = None

    @property
    def text(self) -> str:
        return self.content.text

    @property
    def box_size(self) -> tuple[float, float]:
        """Width and height."""
        return (self.block_size, self.line_length) if self.options.vertical else (self.line_length, self.block_size)

    @property
    def truncated_at(self) -> int | None:
        end = self.lines[-1].end
        return end if end < len(self.text) and self.continuation is None else None

    def row_of(self, line: int) -> range:
        """The lines at the same depth. Only in a region are there several."""
        if (place := self.lines[line].place) is None:
            return range(line, line + 1)

        def depth(other: LineBox) -> float:
            return other.place.low if other.place else 0.0

        return range(bisect_left(self.lines, place.low, key=depth), bisect_right(self.lines, place.low, key=depth))

    @lazy
    def table(self) -> GlyphTable:
        return GlyphTable(self.lines)

    @lazy
    def _grapheme_ends(self) -> dict[int, list[int]]:
        return {}

    @lazy
    def _cells(self) -> dict[int, list[Cell]]:
        return {}

    def grapheme_ends(self, line: int) -> list[int]:
        if (ends := self._grapheme_ends.get(line)) is None:
            start, end = self.lines[line].start, self.lines[line].end
            ends = self._grapheme_ends[line] = [start + offset for offset in graphemes(self.text[start:end])]
        return ends

    def cells(self, line: int) -> list[Cell]:
        """From left to right."""
        if (cells := self._cells.get(line)) is None:
            cells, ends = [], self.grapheme_ends(line)
            for run in self.table.runs_on(line):
                cells += cells_of(run, ends)[:: -1 if run.descends else 1]
            self._cells[line] = cells
        return cells

    def rect_on_line(self, line: int, left: float, right: float) -> Rect:
        """A stretch of a line at its full height, in x and y."""
        rect = Rect(left, self.lines[line].low, right, self.lines[line].high)
        return transposed(rect) if self.options.vertical else rect
