"""The rows of a batch file: plain lines, CSV, TSV or JSON Lines, read as a stream."""

import csv
import json
import re
from collections import deque
from collections.abc import Collection, Iterable, Iterator
from itertools import chain, islice
from typing import Any, NamedTuple

from ..support import validate
from ..support.errors import InvalidValueError
from ..support.notices import notice

FORMATS = ("lines", "csv", "tsv", "jsonl")
_SUFFIXES = {
    ".csv": "csv",
    ".tsv": "tsv",
    ".tab": "tsv",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".json": "jsonl",
}
_ALIASES = {"file_name": "name", "filename": "name", "colour": "color", "lang": "language"}
_HEADER_WITHIN = 50  # lines
_DELIMITERS = ",;\t|"
_NO_DELIMITER = "\x1f"


class Row(NamedTuple):
    line: int
    cells: dict[str, Any]
    error: str | None = None


class _Header(NamedTuple):
    first: int  # its lines
    last: int
    delimiter: str
    cells: list[str]
    columns: list[str]
    known: int  # how many of its columns mean something
    is_spaced: bool  # typed with a space after each delimiter


def column_name(written: str) -> str:
    name = re.sub(r"[\s_-]+", "_", re.sub("[\ufeff\u200b-\u200f]", "", written).strip().casefold())
    return _ALIASES.get(name, name)


def read_rows(
    lines: Iterable[str], suffix: str, format: str | None, text_column: str, known: Collection[str]
) -> Iterator[Row]:
    """Raises at once if a table has no header. Lines keep their line ends."""
    lines, known = iter(lines), {*known, text_column}
    start = list(islice(lines, _HEADER_WITHIN))
    start[:1] = [line.removeprefix("\ufeff") for line in start[:1]]
    numbered, chosen = enumerate(chain(start, lines), 1), format or _SUFFIXES.get(suffix.lower())
    filled = [number for number, line in enumerate(start, 1) if _has_content(line.strip(_DELIMITERS + " \r\n"))]
    if not chosen and filled and text_column in _json_row(0, start[filled[0] - 1]).cells:
        chosen = "jsonl"
    if not chosen and text_column != "text":  # only a table has a column to name
        chosen = "csv"
    if chosen == "jsonl":
        return (_json_row(number, line) for number, line in numbered if _has_content(line))
    header = None if chosen == "lines" else _find_header(start, _DELIMITERS if chosen else "\t", text_column, known)
    # Excel's "Unicode Text" is a table of tabs with the suffix .txt.
    if header and (chosen or header.known > 1 or (len(header.columns) > 1 and header.first == filled[0])):
        _check_header(header, known)
        if any(number < header.first and not start[number - 1].startswith("sep=") for number in filled):
            notice(f"line {header.first} is the header; what stands above it is not rendered")
        return _table_rows(islice(numbered, header.last, None), header)
    if chosen in ("csv", "tsv") and any(map(_has_content, start)):
        first = next(filter(_has_content, start)).strip()
        raise InvalidValueError(
            f"the table has no column {text_column!r}; its first row is {validate.shown(first)}. "
            "Name the column with --text-column, or give --input-format lines."
        )
    return (Row(number, {text_column: line.rstrip("\r\n")}) for number, line in numbered if _has_content(line))


def _has_content(text: str) -> bool:
    return bool(text.replace("\x1a", "").strip())


def _json_row(number: int, line: str) -> Row:
    try:
        value = json.loads(line)
    except (ValueError, RecursionError) as error:
        return Row(number, {}, f"this is not one JSON value: {getattr(error, 'msg', error)}")
    if not isinstance(value, dict):
        return Row(number, {}, 'a line must be a JSON object, such as {"text": "..."}')
    return Row(number, {column_name(key): cell for key, cell in value.items()})


def _find_header(start: list[str], delimiters: str, text_column: str, known: set[str]) -> _Header | None:
    """The first row that names the text column. A title may stand above it, even the title "Text"."""
    lone = None
    for number, line in enumerate(start, 1):
        readings = (_as_header(start, number, delimiter, known) for delimiter in delimiters)
        found = [header for header in readings if text_column in header.columns]
        header = max(found, key=lambda header: (header.known, len(header.columns)), default=None)
        if lone and _has_content(line.strip(delimiters + " \r\n")):
            return header if header and header.known > 1 else lone
        if header and sum(map(bool, header.columns)) > 1:
            return header
        lone = lone or header
    return lone


def _as_header(start: list[str], number: int, delimiter: str, known: set[str]) -> _Header:
    reader = csv.reader(start[number - 1 :], delimiter=delimiter, skipinitialspace=True)
    try:
        cells = [cell.strip() for cell in next(reader)]
    except csv.Error:
        cells = []
    columns, is_spaced = list(map(column_name, cells)), f"{delimiter} " in start[number - 1]
    delimiter = delimiter if len(columns) > 1 else _NO_DELIMITER
    return _Header(number, number + reader.line_num - 1, delimiter, cells, columns, len(known & {*columns}), is_spaced)


def _check_header(header: _Header, known: set[str]) -> None:
    for name in header.columns:
        if name in known and header.columns.count(name) > 1:
            raise InvalidValueError(f"line {header.first}: the header has two columns {name!r}")


def _table_rows(numbered: Iterator[tuple[int, str]], header: _Header) -> Iterator[Row]:
    csv.field_size_limit(validate.MAX_TEXT_LENGTH)
    unread: deque[tuple[int, str]] = deque()
    taken: list[tuple[int, str]] = []

    def feed() -> Iterator[str]:
        while line := unread.popleft() if unread else next(numbered, None):
            taken.append(line)
            yield line[1]

    while True:
        taken.clear()
        try:
            cells = next(
                csv.reader(feed(), delimiter=header.delimiter, strict=True, skipinitialspace=header.is_spaced),
                None,
            )
        except csv.Error:
            # A stray quote must not swallow the rows after it.
            unread.extendleft(reversed(taken[1:]))
            yield Row(
                taken[0][0],
                {},
                'a quotation mark is misplaced or never closed; inside quotes, write it twice ("")',
            )
            continue
        if cells is None:
            return
        if any(map(_has_content, cells[len(header.columns) :])):
            problem = f"the row has {len(cells)} cells, but the header {len(header.columns)}"
            yield Row(taken[0][0], {}, f"{problem}; put quotes around text with a {header.delimiter!r}")
        elif len(cells) > 1 and [cell.strip().lstrip("\ufeff") for cell in cells] == header.cells:  # joined files
            notice(f"line {taken[0][0]} repeats the header, and is not rendered")
        elif any(map(_has_content, cells)):
            yield Row(taken[0][0], {name: cell.strip(" ") for name, cell in zip(header.columns, cells) if cell.strip()})
