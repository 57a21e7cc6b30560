"""The rows of a batch file: plain lines, CSV, TSV or JSON, read as a stream."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from ..support import validate
from ..support.consoles import notice
from ..support.errors import Message
from .document_detection import note_if_tagged
from .json_rows import array_rows, json_row
from .table_model import HEADER_WITHIN, ExpectedColumns, Row, has_content, unreadable_row

INPUT_FORMATS = ("lines", "csv", "tsv", "jsonl", "json", "xlsx")
_SUFFIXES = {
    ".csv": "csv",
    ".tsv": "tsv",
    ".tab": "tsv",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".json": "jsonl",
}
_DELIMITERS = ",;\t|"
_NO_DELIMITER = "\x1f"
_ARRAY_START = re.compile(r'\s*\[\s*[{"\]]')
_STRAY_QUOTE = 'a quotation mark is misplaced or never closed; inside quotes, write it twice ("")'


class _Header(NamedTuple):
    first: int  # its lines
    last: int
    delimiter: str
    cells: list[str]
    columns: list[str]
    known: int  # how many of its columns mean something
    is_spaced: bool  # typed with a space after each delimiter


def read_rows(lines: Iterable[str], suffix: str, format: str | None, columns: ExpectedColumns) -> Iterator[Row]:
    """Raises at once if a table has no header. Lines keep their line ends."""
    lines = iter(lines)
    start = list(islice(lines, HEADER_WITHIN))
    start[:1] = [line.removeprefix("\ufeff") for line in start[:1]]
    numbered, chosen = enumerate(chain(start, lines), 1), format or _SUFFIXES.get(suffix.lower())
    filled = [number for number, line in enumerate(start, 1) if has_content(line.strip(_DELIMITERS + " \r\n"))]
    beginning = "".join(start)
    is_array = _ARRAY_START.match(beginning)
    if is_array and (chosen in ("json", "jsonl") or (not chosen and is_array[0][-1] == "{")):
        return array_rows(chain(start, lines), columns)
    if not chosen and filled and columns.main in json_row(0, start[filled[0] - 1], columns).cells:
        chosen = "jsonl"
    if not chosen and columns.need_header:
        chosen = "csv"
    if chosen in ("json", "jsonl"):
        return (json_row(number, line, columns) for number, line in numbered if has_content(line))
    header = None if chosen == "lines" else _find_header(start, _DELIMITERS if chosen else "\t", columns)
    # Excel's "Unicode Text" is a table of tabs with the suffix .txt.
    if header and (chosen or header.known > 1 or (header.first == filled[0] and _stands_out(header, columns))):
        columns.check_header(header.columns, header.first)
        if any(number < header.first and not start[number - 1].startswith("sep=") for number in filled):
            notice(f"line {header.first} is the header; what stands above it is not rendered")
        return _table_rows(islice(numbered, header.last, None), header, chosen == "tsv" or header.delimiter == "\t")
    if chosen in ("csv", "tsv") and any(map(has_content, start)):
        raise columns.lacking(columns.main, next(filter(has_content, start)).strip())
    if not chosen:
        note_if_tagged(beginning, "the file")
        _note_if_table([start[number - 1] for number in filled])
    return (Row(number, {columns.main: line.rstrip("\r\n")}) for number, line in numbered if has_content(line))


def _stands_out(header: _Header, columns: ExpectedColumns) -> bool:
    """A first line that says only "text" may be a text. One that names a template's field is a header."""
    return len(header.columns) > 1 or bool(columns.fields)


def _note_if_table(lines: list[str]) -> None:
    with_tabs = sum("\t" in line.strip() for line in lines)
    if with_tabs > max(1, len(lines) / 2):
        notice(
            f"the lines have tabs, as a table has, but each is drawn whole. The first is "
            f"{validate.short_repr(lines[0].strip())}; name a column with --text-column, or give --input-format lines."
        )


def _find_header(start: list[str], delimiters: str, columns: ExpectedColumns) -> _Header | None:
    """The first row that names the text column. A title may stand above it, even the title "Text"."""
    lone = None
    for number, line in enumerate(start, 1):
        readings = (_as_header(start, number, delimiter, columns) for delimiter in delimiters)
        found = [header for header in readings if columns.are_named_by(header.columns)]
        header = max(found, key=lambda header: (header.known, len(header.columns)), default=None)
        if lone and has_content(line.strip(delimiters + " \r\n")):
            return header if header and header.known > 1 else lone
        if header and sum(map(bool, header.columns)) > 1:
            return header
        lone = lone or header
    return lone


def _as_header(start: list[str], number: int, delimiter: str, columns: ExpectedColumns) -> _Header:
    reader = csv.reader(start[number - 1 :], delimiter=delimiter, skipinitialspace=True)
    try:
        cells = [cell.strip() for cell in next(reader)]
    except csv.Error:
        cells = []
    names, is_spaced = list(map(columns.name_of, cells)), f"{delimiter} " in start[number - 1]
    delimiter = delimiter if len(names) > 1 else _NO_DELIMITER
    return _Header(number, number + reader.line_num - 1, delimiter, cells, names, columns.count_known(names), is_spaced)


def _table_rows(numbered: Iterator[tuple[int, str]], header: _Header, has_tabs: bool) -> Iterator[Row]:
    for line, cells, remark in _records(numbered, header, has_tabs):
        if cells is None:
            assert remark is not None
            yield unreadable_row(line, remark)
        elif any(map(has_content, cells[len(header.columns) :])):
            problem = f"the row has {len(cells)} cells, but the header {len(header.columns)}"
            yield unreadable_row(line, f"{problem}; put quotes around text with a {header.delimiter!r}")
        elif len(cells) > 1 and [cell.strip().lstrip("\ufeff") for cell in cells] == header.cells:  # joined files
            notice(f"line {line} repeats the header, and is not rendered")
        elif any(map(has_content, cells)):
            named = {name: cell.strip(" ") for name, cell in zip(header.columns, cells) if cell.strip()}
            warning = Message(remark, code="doubtful-row") if remark else None
            yield Row(line, named, None, warning, header.columns, header.delimiter == ";")


def _records(
    numbered: Iterator[tuple[int, str]], header: _Header, has_tabs: bool
) -> Iterator[tuple[int, list[str] | None, str | None]]:
    """The first line of each; its cells, unless it cannot be read; and what there is to say of it."""
    csv.field_size_limit(validate.MAX_TEXT_LENGTH)
    unread: deque[tuple[int, str]] = deque()
    taken: list[tuple[int, str]] = []
    failed_at = 0  # a quote that is open at the end of an earlier line runs into the same fault

    def feed() -> Iterator[str]:
        while line := unread.popleft() if unread else next(numbered, None):
            taken.append(line)
            yield line[1]
            if line[0] < failed_at:
                return

    while True:
        taken.clear()
        reader = csv.reader(feed(), delimiter=header.delimiter, strict=True, skipinitialspace=header.is_spaced)
        try:
            cells = next(reader, None)
        except csv.Error:
            cells = None
        if not taken:
            return
        number, first = taken[0]
        are_rows = cells is not None and len(taken) > 1 and _look_like_rows([line for _, line in taken], header)
        if cells is None or (are_rows and header.delimiter == "\t"):
            # A stray quote must not swallow the rows after it. Many programs write tabs without any quoting.
            unread.extendleft(reversed(taken[1:]))
            failed_at = max(failed_at, taken[-1][0])
            if has_tabs:
                yield number, first.rstrip("\r\n").split(header.delimiter), "its quotation marks are taken as text"
            else:
                yield number, None, _STRAY_QUOTE
        elif are_rows or (len(taken) > 1 and _may_be_rows(cells, header, has_tabs)):
            remark = f"quotation marks join lines {number} to {taken[-1][0]} into one row, but they look like several"
            yield number, cells, f'{remark}. If so, put quotes around such a cell, and write its own twice ("").'
        else:
            yield number, cells, None


def _look_like_rows(lines: list[str], header: _Header) -> bool:
    """Whether each has the header's cells if quotes mean nothing. A comma before a space is prose."""
    prose = "" if header.is_spaced or header.delimiter == "\t" else header.delimiter + " "
    counts = {line.count(header.delimiter) - (line.count(prose) if prose else 0) for line in lines if line.strip()}
    return counts == {len(header.columns) - 1} != {0}


def _may_be_rows(cells: list[str], header: _Header, has_tabs: bool) -> bool:
    """With one column, or with rows that leave out their last cells, there is less to go by, such as an inch mark."""
    joined = [cell for cell in cells if "\n" in cell]
    if len(header.columns) == 1:
        return has_tabs or any(cell[-1].isdigit() for cell in joined)
    return has_tabs and any("\t" in cell or len(cells) < len(header.columns) for cell in joined)
