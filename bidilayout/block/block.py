"""The block: a text that has been laid out, with its lines and the tables that are made from them when first needed."""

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
from .grapheme_cells import Cell, cells_of_run
from .rect import Rect, transposed
from .shaped_text import ShapedText


class Continuation(NamedTuple):
    """Where the next box of a chain continues the text, and the line breaks that are already chosen for it."""

    start: int
    plan: BreakPlan | None


@dataclass(eq=False, repr=False, kw_only=True)
class Block:
    """A text, or a part of one, that has been laid out in a box. The public class `Layout` wraps it."""

    content: Content
    options: Options
    paragraphs: list[Paragraph]  # with their bidi levels
    lines: list[LineBox]  # there is always at least one
    size: float  # the font size, after any shrinking
    missing: list[int]  # the indices of the characters that no font has
    line_length: float  # the size of the box along the lines
    block_size: float  # the size of the box across the lines
    overflow_at: int | None = None  # the start of the first line that does not fit the box
    source: ShapedText | None = None  # the glyphs to break again for another box; None if the block cannot be reflowed
    plan: BreakPlan | None = None  # the line breaks with which the block continued a paragraph of the box before
    continuation: Continuation | None = None  # with overflow="flow", if some text is left for the next box
    omitted: range | None = None  # the text that an ellipsis stands for, if the last line goes on after it

    @property
    def text(self) -> str:
        """The whole text, including any part that other boxes hold."""
        return self.content.text

    @property
    def box_size(self) -> tuple[float, float]:
        """The width and the height of the box."""
        return (self.block_size, self.line_length) if self.options.vertical else (self.line_length, self.block_size)

    @property
    def truncated_at(self) -> int | None:
        """The index from which the text is cut off, or None if all of it is shown here or in the next box."""
        if self.omitted:
            return self.omitted.start
        end = self.lines[-1].end
        return end if end < len(self.text) and self.continuation is None else None

    def omitted_on(self, line: int) -> range | None:
        """Return the text that an ellipsis at the start or in the middle of the line with this number stands for."""
        return self.omitted if line == len(self.lines) - 1 else None

    def lines_of_row(self, line: int) -> range:
        """Return the numbers of the lines that stand side by side with this one. Only a region can have several."""
        place = self.lines[line].place
        if place is None:
            return range(line, line + 1)

        def row_offset(other: LineBox) -> float:
            return other.place.low if other.place else 0.0

        first = bisect_left(self.lines, place.low, key=row_offset)
        end = bisect_right(self.lines, place.low, key=row_offset)
        return range(first, end)

    @lazy
    def table(self) -> GlyphTable:
        """The ids and the positions of all glyphs."""
        return GlyphTable(self.lines)

    @lazy
    def _grapheme_ends_by_line(self) -> dict[int, list[int]]:
        return {}

    @lazy
    def _cells_by_line(self) -> dict[int, list[Cell]]:
        return {}

    def grapheme_ends(self, line: int) -> list[int]:
        """Return the index after each grapheme of the line with this number. Omitted text counts as one."""
        ends = self._grapheme_ends_by_line.get(line)
        if ends is None:
            start = self.lines[line].start
            ends = self._grapheme_ends_by_line[line] = []
            if self.omitted and (omitted := self.omitted_on(line)):
                ends += [start + offset for offset in graphemes(self.text[start : omitted.start])]
                ends.append(omitted.stop)
                start = omitted.stop
            ends += [start + offset for offset in graphemes(self.text[start : self.lines[line].end])]
        return ends

    def cells(self, line: int) -> list[Cell]:
        """Return the cells of the graphemes of the line with this number, from left to right."""
        cells = self._cells_by_line.get(line)
        if cells is None:
            cells = []
            grapheme_ends = self.grapheme_ends(line)
            for run in self.table.runs_on(line):
                logical_cells = cells_of_run(run, grapheme_ends)
                cells += reversed(logical_cells) if run.descends else logical_cells
            self._cells_by_line[line] = cells
        return cells

    def rect_on_line(self, line: int, left: float, right: float) -> Rect:
        """Return the part of a line between two values of u, at the line's full height, as a rectangle in x and y."""
        rect = Rect(left, self.lines[line].low, right, self.lines[line].high)
        return transposed(rect) if self.options.vertical else rect
