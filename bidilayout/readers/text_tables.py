"""Reading the rows of a text file as a stream: plain lines, CSV, TSV or JSON.

The format comes from --input-format, from the file's suffix, or else from the first lines. The delimiter and the
position of the header are always detected, since people save tables with titles, semicolons and stray quotes.
"""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from ..support import validate
from ..support.consoles import notice
from ..support.errors import Message
from .document_detection import notify_if_tagged
from .json_rows import parse_json_line, read_json_array
from .table_model import HEADER_SEARCH_LINES, ExpectedColumns, Row, has_content, unreadable_row

INPUT_FORMATS = ("lines", "csv", "tsv", "jsonl", "json", "xlsx")
_FORMATS_BY_SUFFIX = {
    ".csv": "csv",
    ".tsv": "tsv",
    ".tab": "tsv",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".json": "jsonl",
}
_JSON_FORMATS = ("json", "jsonl")
_DELIMITERS = ",;\t|"
_NO_DELIMITER = "\x1f"  # A table of one column gets this delimiter, so that its texts may have commas.
_BYTE_ORDER_MARK = "\ufeff"
# Matches '[{' and '[ "'. Does not match "[1] A footnote".
_JSON_ARRAY_START = re.compile(r'\s*\[\s*(?P<first_character>[{"\]])')
_STRAY_QUOTE = 'a quotation mark is misplaced or never closed; inside quotes, write it twice ("")'

_NumberedLine = tuple[int, str]  # The number counts from 1.


class _Header(NamedTuple):
    """A row of the file, read as the header with one particular delimiter."""

    first_line: int
    last_line: int  # A quoted cell may span several lines.
    delimiter: str
    cells: list[str]  # as they are written
    names: list[str]  # of the columns
    recognized_count: int  # how many of the columns have a meaning
    has_spaces: bool  # It is typed with a space after each delimiter.


class _CsvRecord(NamedTuple):
    """The cells of one row, before they get the names of their columns."""

    first_line: int
    cells: list[str] | None  # None if a stray quotation mark makes them unreadable
    warning: str | None = None


def read_rows(lines: Iterable[str], suffix: str, format: str | None, columns: ExpectedColumns) -> Iterator[Row]:
    """Return the rows of a file, whose lines have their line ends. If a table has no header, raise an error at once."""
    lines = iter(lines)
    first_lines = list(islice(lines, HEADER_SEARCH_LINES))
    if first_lines:
        first_lines[0] = first_lines[0].removeprefix(_BYTE_ORDER_MARK)
    all_lines = chain(first_lines, lines)
    numbered_lines = enumerate(all_lines, 1)
    filled_lines = {number: line for number, line in enumerate(first_lines, 1) if _has_cells(line, _DELIMITERS)}

    format = format or _FORMATS_BY_SUFFIX.get(suffix.lower())
    if _is_json_array("".join(first_lines), format):
        return read_json_array(all_lines, columns)
    format = format or _guess_format(next(iter(filled_lines.values()), ""), columns)
    if format in _JSON_FORMATS:
        return (parse_json_line(number, line, columns) for number, line in numbered_lines if has_content(line))

    # A file of unknown format may be Excel's "Unicode Text": a table of tabs, with the suffix .txt.
    delimiters = _DELIMITERS if format else "\t"
    header = None if format == "lines" else _find_header(first_lines, delimiters, columns)
    if header and (format or _is_clearly_header(header, min(filled_lines, default=0), columns)):
        columns.check_header(header.names, header.first_line)
        # Excel reads a first line such as "sep=;" as the delimiter, so that line is not content.
        if any(number < header.first_line and not line.startswith("sep=") for number, line in filled_lines.items()):
            notice(f"line {header.first_line} is the header; what stands above it is not rendered")
        body = islice(numbered_lines, header.last_line, None)
        return _read_table_body(body, header, is_tsv=format == "tsv" or header.delimiter == "\t")
    if format in ("csv", "tsv") and any(map(has_content, first_lines)):
        raise columns.missing_column_error(columns.main, next(filter(has_content, first_lines)).strip())

    if not format:
        notify_if_tagged("".join(first_lines), "the file")
        _notify_if_table(list(filled_lines.values()))
    return (Row(number, {columns.main: line.rstrip("\r\n")}) for number, line in numbered_lines if has_content(line))


def _has_cells(line: str, delimiters: str) -> bool:
    """Return whether the line has anything besides delimiters and white space."""
    return has_content(line.strip(delimiters + " \r\n"))


def _is_json_array(start: str, format: str | None) -> bool:
    """Return whether the file is one JSON array. If its format is unknown, only an array of objects counts."""
    match = _JSON_ARRAY_START.match(start)
    if not match:
        return False
    return format in _JSON_FORMATS if format else match["first_character"] == "{"


def _guess_format(first_line: str, columns: ExpectedColumns) -> str | None:
    """Guess the format of a file whose suffix does not tell. Return None for plain lines or a table of tabs."""
    if columns.main in parse_json_line(0, first_line, columns).cells:
        return "jsonl"
    return "csv" if columns.need_header else None


def _is_clearly_header(header: _Header, first_filled_line: int, columns: ExpectedColumns) -> bool:
    """Return whether a row is a header, in a file that may also be plain lines.

    A first line that says only "text" may be a text to render. One that names a column of a template is a header.
    """
    if header.recognized_count > 1:
        return True
    return header.first_line == first_filled_line and (len(header.names) > 1 or bool(columns.required))


def _notify_if_table(lines: list[str]) -> None:
    """Tell the user if most lines have tabs, although the file is read as plain lines."""
    count_with_tabs = sum("\t" in line.strip() for line in lines)
    if count_with_tabs > max(1, len(lines) / 2):
        notice(
            "the lines have tabs, as a table has, but each is drawn whole. The first is "
            f"{validate.short_repr(lines[0].strip())}; name a column with --text-column, or give --input-format lines."
        )


def _find_header(first_lines: list[str], delimiters: str, columns: ExpectedColumns) -> _Header | None:
    """Return the first row that has the name of the main column.

    A title may stand above the header, and may even be "Text". So a row with only that one cell is the header
    only if the next row is not a better one.
    """
    one_cell_header = None
    for number, line in enumerate(first_lines, 1):
        attempts = [_parse_header(first_lines, number, delimiter, columns) for delimiter in delimiters]
        candidates = [attempt for attempt in attempts if columns.may_be_header(attempt.names)]
        best = max(candidates, key=lambda header: (header.recognized_count, len(header.names)), default=None)
        if one_cell_header and _has_cells(line, delimiters):
            return best if best and best.recognized_count > 1 else one_cell_header
        if best and sum(map(bool, best.names)) > 1:
            return best
        one_cell_header = one_cell_header or best
    return one_cell_header


def _parse_header(first_lines: list[str], line_number: int, delimiter: str, columns: ExpectedColumns) -> _Header:
    """Read the row that starts on this line as if it were the header."""
    lines = first_lines[line_number - 1 :]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        cells = [cell.strip() for cell in next(reader)]
    except csv.Error:
        cells = []
    names = [columns.name_of(cell) for cell in cells]
    return _Header(
        first_line=line_number,
        last_line=line_number + reader.line_num - 1,
        delimiter=delimiter if len(names) > 1 else _NO_DELIMITER,
        cells=cells,
        names=names,
        recognized_count=columns.count_recognized(names),
        has_spaces=f"{delimiter} " in lines[0],
    )


def _read_table_body(lines: Iterator[_NumberedLine], header: _Header, *, is_tsv: bool) -> Iterator[Row]:
    """Yield the rows below the header. Empty rows are skipped, and a faulty row has an error."""
    for line, cells, warning in _read_records(lines, header, is_tsv=is_tsv):
        if cells is None:
            yield unreadable_row(line, _STRAY_QUOTE)
        elif any(map(has_content, cells[len(header.names) :])):
            problem = f"the row has {len(cells)} cells, but the header {len(header.names)}"
            yield unreadable_row(line, f"{problem}; put quotes around text with a {header.delimiter!r}")
        elif len(cells) > 1 and [cell.strip().lstrip(_BYTE_ORDER_MARK) for cell in cells] == header.cells:
            # This happens where several files were joined into one.
            notice(f"line {line} repeats the header, and is not rendered")
        elif any(map(has_content, cells)):
            yield Row(
                line,
                cells={name: cell.strip(" ") for name, cell in zip(header.names, cells) if cell.strip()},
                warning=Message(warning, code="doubtful-row") if warning else None,
                header=header.names,
                has_semicolons=header.delimiter == ";",
            )


def _read_records(lines: Iterator[_NumberedLine], header: _Header, *, is_tsv: bool) -> Iterator[_CsvRecord]:
    """Split the lines into records, so that a stray quotation mark spoils only the line that it is on.

    A quoted cell may span several lines. If it turns out not to be one, its later lines are put back and read again.
    """
    csv.field_size_limit(validate.MAX_TEXT_LENGTH)
    put_back: deque[_NumberedLine] = deque()
    record_lines: list[_NumberedLine] = []
    last_failed_line = 0

    def feed_lines() -> Iterator[str]:
        while numbered_line := put_back.popleft() if put_back else next(lines, None):
            record_lines.append(numbered_line)
            number, line = numbered_line
            yield line
            # A quote that is still open here would run into the same fault again, so there is no need to read on.
            if number < last_failed_line:
                return

    while True:
        record_lines.clear()
        reader = csv.reader(feed_lines(), delimiter=header.delimiter, strict=True, skipinitialspace=header.has_spaces)
        try:
            cells = next(reader, None)
        except csv.Error:
            cells = None
        if not record_lines:
            return
        first_number, first_line = record_lines[0]
        last_number, _ = record_lines[-1]
        spans_lines = len(record_lines) > 1
        looks_like_rows = cells is not None and spans_lines and _each_line_is_full_row(record_lines, header)
        if cells is None or (looks_like_rows and header.delimiter == "\t"):
            put_back.extendleft(reversed(record_lines[1:]))
            last_failed_line = max(last_failed_line, last_number)
            if is_tsv:  # Many programs write tables of tabs without any quoting.
                cells = first_line.rstrip("\r\n").split(header.delimiter)
                yield _CsvRecord(first_number, cells, warning="its quotation marks are taken as text")
            else:
                yield _CsvRecord(first_number, cells=None)
        elif looks_like_rows or (spans_lines and _may_be_short_rows(cells, header, is_tsv=is_tsv)):
            warning = (
                f"quotation marks join lines {first_number} to {last_number} into one row, but they look like several. "
                'If so, put quotes around such a cell, and write each quotation mark in it twice ("").'
            )
            yield _CsvRecord(first_number, cells, warning)
        else:
            yield _CsvRecord(first_number, cells)


def _each_line_is_full_row(lines: list[_NumberedLine], header: _Header) -> bool:
    """Return whether each line would have as many cells as the header, if quotation marks had no meaning."""
    if len(header.names) == 1:
        return False
    delimiter_counts = {_count_delimiters(line, header) for _, line in lines if line.strip()}
    return delimiter_counts == {len(header.names) - 1}


def _count_delimiters(line: str, header: _Header) -> int:
    """Count the delimiters in a line. A comma before a space is punctuation, unless the header is typed that way."""
    count = line.count(header.delimiter)
    if header.has_spaces or header.delimiter == "\t":
        return count
    return count - line.count(header.delimiter + " ")


def _may_be_short_rows(cells: list[str], header: _Header, *, is_tsv: bool) -> bool:
    """Return whether a record of several lines may be several rows, in cases where counting cells does not tell.

    These are tables of one column, and rows that leave out their last cells. A closing quote after a digit is one
    sign, since it may be an inch mark.
    """
    multiline_cells = [cell for cell in cells if "\n" in cell]
    if len(header.names) == 1:
        return is_tsv or any(cell[-1].isdigit() for cell in multiline_cells)
    return is_tsv and any("\t" in cell or len(cells) < len(header.names) for cell in multiline_cells)
