"""The rows of a batch file: plain lines, CSV, TSV or JSON Lines, read as a stream."""

import csv
import json
import re
from collections import deque
from collections.abc import Collection, Iterable, Iterator
from itertools import chain, islice
from typing import Any, NamedTuple

from .. import validate
from ..errors import InvalidValueError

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
_NO_DELIMITER = "\x1f"


class Row(NamedTuple):
    line: int
    cells: dict[str, Any]
    error: str | None = None


class _Header(NamedTuple):
    known: int  # how many of its columns mean something
    line: int
    delimiter: str
    columns: list[str]
    is_spaced: bool  # typed with a space after each delimiter


def column_name(written: str) -> str:
    name = re.sub(r"[\s_-]+", "_", re.sub("[\ufeff\u200b-\u200f]", "", written).strip().casefold())
    return _ALIASES.get(name, name)


def read_rows(
    lines: Iterable[str], suffix: str, format: str | None, text_column: str, known: Collection[str]
) -> Iterator[Row]:
    """Raises at once if a table has no header. Lines keep their line ends."""
    lines = iter(lines)
    start = list(islice(lines, _HEADER_WITHIN))
    start[:1] = [line.removeprefix("\ufeff") for line in start[:1]]
    numbered, chosen = enumerate(chain(start, lines), 1), format or _SUFFIXES.get(suffix.lower())
    if chosen == "jsonl":
        return (_json_row(number, line) for number, line in numbered if _has_content(line))
    header = None if chosen == "lines" else _find_header(start, ",;\t|" if chosen else "\t", text_column, known)
    # Excel's "Unicode Text" is a table of tabs with the suffix .txt.
    if header and (chosen or header.known > 1):
        return _table_rows(islice(numbered, header.line, None), header)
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


def _find_header(start: list[str], delimiters: str, text_column: str, known: Collection[str]) -> _Header | None:
    """The row that names the text column and the most others. A title may stand above it."""
    found = []
    for number, line in enumerate(start, 1):
        for delimiter in delimiters:
            try:
                columns = [
                    column_name(cell)
                    for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
                ]
            except csv.Error:
                continue
            if text_column in columns:
                count = len({name for name in columns if name in known or name == text_column})
                found.append(
                    _Header(
                        count,
                        number,
                        delimiter if len(columns) > 1 else _NO_DELIMITER,
                        columns,
                        f"{delimiter} " in line,
                    )
                )
    header = max(found, key=lambda header: (header.known, -header.line, len(header.columns)), default=None)
    for name in header.columns if header else ():
        if header and header.columns.count(name) > 1 and (name in known or name == text_column):
            raise InvalidValueError(f"line {header.line}: the header has two columns {name!r}")
    return header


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
        elif any(map(_has_content, cells)) and (len(cells) == 1 or list(map(column_name, cells)) != header.columns):
            yield Row(taken[0][0], {name: cell.strip(" ") for name, cell in zip(header.columns, cells) if cell.strip()})
