"""A row of fields between tabs. A field wraps within its own column, and the next one starts on its last line."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import pairwise, takewhile
from typing import NamedTuple

from .draft import Draft, draft_line
from .greedy import fill, fill_with_words
from .shaped import ShapedParagraph
from .tolerance import EPSILON

# Of each field, this many characters are searched for a word that is too wide. Each box of a chain searches again.
_MOST_SEARCHED = 5000


class _Field(NamedTuple):
    """Places count from the line's start edge."""

    start: int
    end: int
    stop: float
    alignment: str
    before: float  # how much of it, on one line, lies before its stop
    after: float
    is_one_word: bool


class _Column(NamedTuple):
    """A field, and the stretch of the line that it may take."""

    field: _Field
    low: float
    high: float
    is_first: bool

    def is_left_by(self, piece: Draft) -> bool:
        """Return whether a piece of the field reaches out of the column."""
        return bool(piece.runs) and (piece.indent < self.low - EPSILON or piece.extent > self.high + EPSILON)


class TabbedRow:
    """The text between two forced breaks, divided into columns. Tabs past the last stop belong to its field."""

    def __init__(self, paragraph: ShapedParagraph, index: int, tabs: list[int], length: float) -> None:
        self._paragraph = paragraph
        self._length = length
        self._start = paragraph.row_start(index)
        self._end = paragraph.forced_end(index)
        fields = _fields(paragraph, self._start, self._end, tabs)
        self._columns = _columns(fields, length, paragraph.stops.space)
        self._has_stop_outside = fields[-1].stop > length + EPSILON
        self._has_extra_tabs = len(tabs) >= len(fields)
        self._is_moved_back = self._must_move_back(fields)
        if self._is_moved_back:
            fields[-1] = fields[-1]._replace(stop=length - fields[-1].after)
            self._columns = _columns(fields, length, paragraph.stops.space)

    def _must_move_back(self, fields: list[_Field]) -> bool:
        """Return whether the last field has to leave its stop and end at the edge of the box, as a long price may."""
        last = fields[-1]
        if last.alignment not in ("center", "decimal") or self._has_stop_outside or self._has_extra_tabs:
            return False
        if self._paragraph.options.overflow.startswith("shrink"):
            return False  # a smaller size keeps the field at its stop
        moved_stop = self._length - last.after
        return fields[-2].stop < moved_stop < last.stop - EPSILON and not self._holds_its_words(self._columns[-1])

    def wraps_needlessly(self, start: int) -> bool:
        """Return whether a column wraps, though the row would fit on one line if tabs went on to the next free stop."""
        if next(self.lines(start)).is_last:
            return False
        return not draft_line(self._paragraph, start, self._end, is_last=True).is_too_long

    def words_fit_columns(self) -> bool:
        """Return whether every field can wrap in its column without a split word."""
        if self._has_stop_outside or not all(map(self._holds_its_words, self._columns)):
            return False
        if not self._has_extra_tabs or self._columns[-1].field.alignment == "start":
            return True
        # Only the text up to the next tab is aligned at the last stop, so what follows it may leave the box.
        searched_end = self._columns[-1].field.start + _MOST_SEARCHED
        lines = takewhile(lambda line: line.start < searched_end, self.lines(self._start))
        return all(line.extent <= self._length + EPSILON for line in lines)

    def _holds_its_words(self, column: _Column) -> bool:
        for piece in self._pieces(column, column.field.start, hyphens=False):
            if piece.splits_word or column.is_left_by(piece):
                return False
            if piece.end - column.field.start > _MOST_SEARCHED:
                break
        return True

    def _pieces(self, column: _Column, start: int, *, hyphens: bool) -> Iterator[Draft]:
        """Yield the parts of a field, one for each line. An empty field has one too."""
        while True:
            piece = _piece(self._paragraph, column, start, hyphens=hyphens)
            yield piece
            if piece.end == column.field.end:
                return
            start = piece.end

    def lines(self, start: int) -> Iterator[Draft]:
        """Yield the lines from `start` on, with each field wrapped in its column."""
        line_start = start
        indent = None
        overflows = False
        for column in self._columns[bisect_left([column.field.end for column in self._columns], start) :]:
            field = column.field
            for piece in self._pieces(column, max(start, field.start), hyphens=True):
                overflows |= column.is_left_by(piece)
                indent = max(piece.indent, 0.0) if indent is None else indent
                if piece.end == field.end:
                    break
                line = draft_line(
                    self._paragraph, line_start, piece.end, is_last=False, splits_word=piece.splits_word, indent=indent
                )
                line.length = column.high if field.alignment == "start" else line.extent
                line.overflows = overflows
                yield line
                line_start = piece.end
                indent = None
                overflows = False
        line = draft_line(self._paragraph, line_start, self._end, is_last=True, indent=indent)
        if self._is_moved_back:
            line = _ending_within(line, self._length)
        line.overflows = overflows
        yield line

    def with_overflow_marked(self, lines: Iterable[Draft]) -> Iterator[Draft]:
        """Yield the given lines of the row. If a field cannot have its stop, those after the first overflow."""
        last = self._columns[-1].field
        has_no_space = self._has_stop_outside or (last.alignment != "end" and last.stop > self._length - EPSILON)
        if has_no_space and self._paragraph.options.overflow.startswith("shrink"):
            loses_stop = False  # no size would help, so it must not make the text shrink
        else:
            aligned = [column for column in self._columns if column.field.alignment != "start"]
            loses_stop = self._has_stop_outside or self._is_moved_back or not all(map(self._holds_its_words, aligned))
        for line in lines:
            line.overflows = loses_stop and line.start > self._start
            yield line


def _fields(paragraph: ShapedParagraph, start: int, end: int, tabs: list[int]) -> list[_Field]:
    indent = paragraph.indent_at(start)
    stops = [(indent, "start"), *(stop for stop in paragraph.options.tabs if stop[0] > indent + EPSILON)]
    tabs = tabs[: len(stops) - 1]
    fields = []
    for first, last, (stop, alignment) in zip([start, *(tab + 1 for tab in tabs)], [*tabs, end], stops):
        # Before a tab, spaces do not hang.
        shown = paragraph.visible_end(first, last) if last == end else last
        runs = paragraph.cut(first, shown, stop)
        before = paragraph.before_stop(runs, alignment)
        is_one_word = first == shown or paragraph.opportunities.after(first) >= shown
        after = sum(run.width for run in runs) - before
        fields.append(_Field(first, last, stop, alignment, before, after, is_one_word))
    return fields


def _columns(fields: list[_Field], length: float, gap: float) -> list[_Column]:
    """Share out the length of the line among the fields."""
    limits = [_shared(*pair, gap) for pair in pairwise(fields)]
    lows = [0.0, *(low for _, low in limits)]
    highs = [*(min(high, length) for high, _ in limits), length]
    return [_Column(field, low, high, is_first=field is fields[0]) for field, low, high in zip(fields, lows, highs)]


def _ending_within(line: Draft, length: float) -> Draft:
    """Return the line with its last tab made narrower by as much as the line is too long."""
    tabs = [number for number, run in enumerate(line.runs) if run.item.is_tab]
    excess = line.extent - length
    if not tabs or excess <= 0:
        return line
    runs = line.runs.copy()
    tab = runs[tabs[-1]]
    runs[tabs[-1]] = tab.copy_with(advances=[max(tab.width - excess, 0) / tab.scale])
    return line.with_runs(runs)


def _shared(field: _Field, following: _Field, gap: float) -> tuple[float, float]:
    """How far a field may reach, and where the next may begin. If they would meet, each gets half of the room."""
    room = following.stop - field.stop
    if field.after + following.before < room - EPSILON:
        return following.stop - following.before, field.stop + field.after
    room = max(room - gap, 0)
    least = following.before if following.is_one_word else 0
    share = min(following.before, room, max(room - field.after, room / 2, least))
    return field.stop + room - share, following.stop - share


def _piece(paragraph: ShapedParagraph, column: _Column, start: int, *, hyphens: bool) -> Draft:
    """Return as much of a field as its column holds on one line. Its `indent` is the place where it begins."""
    field, low, high, is_first_column = column
    stop = 0.0 if is_first_column and start > field.start else field.stop
    if start == field.end:
        return draft_line(paragraph, start, start, True, indent=stop)
    if field.alignment == "start":
        return fill(paragraph, start, field.end, high, hyphens, indent=stop)
    if start == field.start and low - EPSILON <= stop - field.before and stop + field.after <= high + EPSILON:
        piece = draft_line(paragraph, start, field.end, True, indent=0.0)
    else:
        room = 2 * min(stop - low, high - stop) if field.alignment == "center" else stop - low
        cut = min(paragraph.opportunities.after(start, hyphens), field.end)  # a number is never split
        piece = fill_with_words(paragraph, start, field.end, room, hyphens, indent=0.0) or draft_line(
            paragraph, start, cut, cut == field.end, indent=0.0
        )
    piece.indent = stop - paragraph.before_stop(piece.runs, field.alignment)
    return piece
