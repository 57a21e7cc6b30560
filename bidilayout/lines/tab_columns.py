"""Setting a row of tab-separated fields in columns, as on a receipt.

A *row* is the text between two forced breaks, and its tabs divide it into *fields*. Each field has a tab stop, and a
*column*: the part of the line that it may take. A field that is too long wraps within its column, and the next field
starts on its last line. The part of a field that stands on one line is a *piece*.

All positions count from the edge at which the line starts.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import pairwise, takewhile
from typing import NamedTuple

from .draft import Draft, draft_line
from .greedy import fill_line, fill_line_with_words
from .shaped import ShapedParagraph
from .widths import EPSILON

# This many characters of each field are searched for a word that is too wide for its column. There is a limit because
# each box of a chain searches again.
_MAX_SEARCHED_CHARACTERS = 5000


class _Field(NamedTuple):
    """The text between two tabs, measured as if it stood on one line."""

    start: int
    end: int
    stop: float  # the position of its tab stop
    alignment: str  # "start", "center", "end" or "decimal"
    width_before_stop: float
    width_after_stop: float
    is_one_word: bool


class _Column(NamedTuple):
    """A field, and the positions between which it must stay."""

    field: _Field
    start_edge: float
    end_edge: float
    is_first: bool

    def is_exceeded_by(self, piece: Draft) -> bool:
        """Return whether a piece of the field reaches out of the column."""
        if not piece.runs:
            return False
        return piece.indent < self.start_edge - EPSILON or piece.extent > self.end_edge + EPSILON


class TabbedRow:
    """The row that holds `index`, divided into columns. Tabs after the last stop belong to the field of that stop."""

    def __init__(self, paragraph: ShapedParagraph, index: int, tab_indices: list[int], length: float) -> None:
        self._paragraph = paragraph
        self._length = length
        self._start = paragraph.glyphs.row_start(index)
        self._end = paragraph.glyphs.row_end(index)
        fields = _measure_fields(paragraph, self._start, self._end, tab_indices)
        min_gap = paragraph.tab_stops.min_gap
        self._columns = _divide_into_columns(fields, length, min_gap)
        self._has_stop_outside_box = fields[-1].stop > length + EPSILON
        self._has_extra_tabs = len(tab_indices) >= len(fields)
        self._is_last_field_moved_back = self._must_move_last_field_back(fields)
        if self._is_last_field_moved_back:
            fields[-1] = fields[-1]._replace(stop=length - fields[-1].width_after_stop)
            self._columns = _divide_into_columns(fields, length, min_gap)

    def _must_move_last_field_back(self, fields: list[_Field]) -> bool:
        """Return whether the last field has to leave its stop and end at the edge of the box, as a long price may."""
        last_field = fields[-1]
        if last_field.alignment not in ("center", "decimal") or self._has_stop_outside_box or self._has_extra_tabs:
            return False
        if self._paragraph.options.overflow.startswith("shrink"):
            return False  # A smaller font size keeps the field at its stop.
        moved_stop = self._length - last_field.width_after_stop
        can_move = fields[-2].stop < moved_stop < last_field.stop - EPSILON
        return can_move and not self._words_fit_column(self._columns[-1])

    def wraps_needlessly(self, start: int) -> bool:
        """Return whether a column wraps, though the row would fit on one line if tabs went on to the next free stop."""
        if next(self.lines(start)).is_last:
            return False
        return not draft_line(self._paragraph, start, self._end, is_last=True).is_too_long

    def words_fit_columns(self) -> bool:
        """Return whether every field can wrap in its column without a split word."""
        if self._has_stop_outside_box or not all(map(self._words_fit_column, self._columns)):
            return False
        last_field = self._columns[-1].field
        if not self._has_extra_tabs or last_field.alignment == "start":
            return True
        # Only the text up to the next tab is aligned at the last stop, so what follows it may leave the box.
        searched_end = last_field.start + _MAX_SEARCHED_CHARACTERS
        lines = takewhile(lambda line: line.start < searched_end, self.lines(self._start))
        return all(line.extent <= self._length + EPSILON for line in lines)

    def _words_fit_column(self, column: _Column) -> bool:
        for piece in self._pieces(column, column.field.start, may_hyphenate=False):
            if piece.splits_word or column.is_exceeded_by(piece):
                return False
            if piece.end - column.field.start > _MAX_SEARCHED_CHARACTERS:
                break
        return True

    def _pieces(self, column: _Column, start: int, *, may_hyphenate: bool) -> Iterator[Draft]:
        """Yield the pieces of a field from `start` on. An empty field has one piece too."""
        while True:
            piece = _next_piece(self._paragraph, column, start, may_hyphenate=may_hyphenate)
            yield piece
            if piece.end == column.field.end:
                return
            start = piece.end

    def lines(self, start: int) -> Iterator[Draft]:
        """Yield the lines from `start` on, with each field wrapped in its column."""
        # These three describe the line that is being collected. Its indent is the position of its first piece.
        line_start = start
        indent = None
        overflows = False
        first_column = bisect_left([column.field.end for column in self._columns], start)
        for column in self._columns[first_column:]:
            field = column.field
            for piece in self._pieces(column, max(start, field.start), may_hyphenate=True):
                overflows |= column.is_exceeded_by(piece)
                if indent is None:
                    indent = max(piece.indent, 0.0)
                if piece.end == field.end:
                    break  # The next field goes on in the same line.
                line = draft_line(
                    self._paragraph, line_start, piece.end, is_last=False, splits_word=piece.splits_word, indent=indent
                )
                # Justification may stretch the line to the edge of its column, but must not move an aligned field.
                line.length = column.end_edge if field.alignment == "start" else line.extent
                line.overflows = overflows
                yield line
                line_start = piece.end
                indent = None
                overflows = False
        line = draft_line(self._paragraph, line_start, self._end, is_last=True, indent=indent)
        if self._is_last_field_moved_back:
            line = line.with_last_tab_narrowed(self._length)
        line.overflows = overflows
        yield line

    def with_overflow_marked(self, lines: Iterable[Draft]) -> Iterator[Draft]:
        """Yield the lines of the row, which were broken as ordinary text because the words do not fit the columns.

        If a field cannot stand at its stop, all lines after the first are marked as overflowing.
        """
        loses_stop = self._loses_a_stop()
        for line in lines:
            line.overflows = loses_stop and line.start > self._start
            yield line

    def _loses_a_stop(self) -> bool:
        """Return whether some field cannot stand at its stop, in a way that counts as overflow."""
        last_field = self._columns[-1].field
        has_no_space_after_stop = last_field.alignment != "end" and last_field.stop > self._length - EPSILON
        may_shrink = self._paragraph.options.overflow.startswith("shrink")
        if may_shrink and (self._has_stop_outside_box or has_no_space_after_stop):
            return False  # No font size would help, so this must not make the text shrink.
        if self._has_stop_outside_box or self._is_last_field_moved_back:
            return True
        aligned_columns = [column for column in self._columns if column.field.alignment != "start"]
        return not all(map(self._words_fit_column, aligned_columns))


def _measure_fields(paragraph: ShapedParagraph, row_start: int, row_end: int, tab_indices: list[int]) -> list[_Field]:
    """Divide a row at its tabs, and give each field its stop. The stop of the first field is the indent."""
    indent = paragraph.indent_at(row_start)
    stops = [(indent, "start")]
    stops += [(tab.position, tab.alignment) for tab in paragraph.options.tabs if tab.position > indent + EPSILON]
    dividing_tabs = tab_indices[: len(stops) - 1]
    starts = [row_start, *(tab + 1 for tab in dividing_tabs)]
    ends = [*dividing_tabs, row_end]
    fields = []
    for start, end, (stop, alignment) in zip(starts, ends, stops):
        # Spaces before a tab have their width. They hang only at the end of the row.
        visible_end = paragraph.glyphs.visible_end(start, end) if end == row_end else end
        runs = paragraph.cut_runs(start, visible_end, stop)
        width_before_stop = paragraph.width_before_stop(runs, alignment)
        field = _Field(
            start=start,
            end=end,
            stop=stop,
            alignment=alignment,
            width_before_stop=width_before_stop,
            width_after_stop=sum(run.width for run in runs) - width_before_stop,
            is_one_word=start == visible_end or paragraph.opportunities.first_after(start) >= visible_end,
        )
        fields.append(field)
    return fields


def _divide_into_columns(fields: list[_Field], length: float, min_gap: float) -> list[_Column]:
    """Share out the length of the line among the fields."""
    columns: list[_Column] = []
    start_edge = 0.0
    for field, next_field in pairwise(fields):
        end_edge, next_start_edge = _edges_between(field, next_field, min_gap)
        columns.append(_Column(field, start_edge, min(end_edge, length), is_first=not columns))
        start_edge = next_start_edge
    columns.append(_Column(fields[-1], start_edge, length, is_first=not columns))
    return columns


def _edges_between(field: _Field, next_field: _Field, min_gap: float) -> tuple[float, float]:
    """Return how far a field may reach, and where the next one may begin.

    If both fit between their stops, each may take all that the other leaves. Otherwise each gets half of the space,
    or less if it needs less. The next field gets more than half if it is one word, which cannot wrap.
    """
    available = next_field.stop - field.stop
    if field.width_after_stop + next_field.width_before_stop < available - EPSILON:
        return next_field.stop - next_field.width_before_stop, field.stop + field.width_after_stop
    available = max(available - min_gap, 0)
    needed_by_one_word = next_field.width_before_stop if next_field.is_one_word else 0
    offered_to_next = max(available - field.width_after_stop, available / 2, needed_by_one_word)
    share_of_next = min(next_field.width_before_stop, available, offered_to_next)
    return field.stop + available - share_of_next, next_field.stop - share_of_next


def _next_piece(paragraph: ShapedParagraph, column: _Column, start: int, *, may_hyphenate: bool) -> Draft:
    """Return as much of a field, from `start` on, as its column holds on one line.

    The `indent` of the result is the position at which the piece begins.
    """
    field = column.field
    stop = field.stop
    if start > field.start and field.alignment == "start":
        # The stop of the first field is the indent of the first line. Later lines may have a hanging indent instead.
        stop = paragraph.indent_at(start) if column.is_first else max(stop, paragraph.indent_at(start))
    if start == field.end:
        return draft_line(paragraph, start, start, is_last=True, indent=stop)
    if field.alignment == "start":
        return fill_line(paragraph, start, field.end, column.end_edge, may_hyphenate=may_hyphenate, indent=stop)

    fits_on_one_line = (
        column.start_edge - EPSILON <= stop - field.width_before_stop
        and stop + field.width_after_stop <= column.end_edge + EPSILON
    )
    if start == field.start and fits_on_one_line:
        piece = draft_line(paragraph, start, field.end, is_last=True, indent=0.0)
    else:
        available = stop - column.start_edge
        if field.alignment == "center":
            available = 2 * min(available, column.end_edge - stop)
        # A word that is too wide stays whole, because an aligned field is often a number.
        word_end = min(paragraph.opportunities.first_after(start, may_hyphenate=may_hyphenate), field.end)
        words = fill_line_with_words(paragraph, start, field.end, available, may_hyphenate=may_hyphenate, indent=0.0)
        piece = words or draft_line(paragraph, start, word_end, is_last=word_end == field.end, indent=0.0)
    piece.indent = stop - paragraph.width_before_stop(piece.runs, field.alignment)
    if paragraph.measure_ink and field.alignment == "end" and piece.length is not None:
        piece.indent = min(piece.indent, piece.length - piece.width)  # The ink moves back into the box.
    return piece
