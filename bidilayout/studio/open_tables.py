"""The tables that are open in the studio, and reading their rows.

The server keeps only the bytes of each table. A request names its table by a *choice*: a dictionary with the table's
`id`, and with the `sheet` or the `encoding` if one is chosen. In this way, each tab of the browser has its own table.
"""

import hashlib
import io
import os
import re
import threading
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

from ..batch.cards.templates import Template
from ..batch.row_reader import KNOWN_COLUMNS, ReadingFlags, RowReader
from ..batch.tasks import Task
from ..readers.code_pages import CODE_PAGES
from ..readers.table_file import TableFile
from ..readers.table_model import ANY_COLUMN, ExpectedColumns, normalize_name
from ..support.errors import Error, InvalidValueError, LimitError, message_of
from .answers import message_as_dict

ENCODING_NAMES = {"utf-8": "UTF-8", "utf-16": "UTF-16", **CODE_PAGES}
_MAX_ROWS = 20_000
_MAX_OPEN_TABLES = 16
_COLUMN_IN_BRACES = re.compile(r"\{([^{}]+)\}")


class Table(NamedTuple):
    """A table's file in memory, and how it is to be read. None means that the reader decides."""

    name: str  # The absolute path of a file on disk, or the name of an uploaded file.
    data: bytes
    sheet: str | None = None
    encoding: str | None = None

    def open(self, columns: ExpectedColumns) -> TableFile:
        file = io.BytesIO(self.data)
        return TableFile(self.name, columns, format=None, encoding=self.encoding, sheet=self.sheet, file=file)


class _Summary(NamedTuple):
    columns: list[str]
    row_count: int  # without the hidden rows


class OpenTables:
    """The tables that any tab has opened. If there are too many, the one that was not used for longest is closed."""

    def __init__(self) -> None:
        self._tables: dict[str, Table] = {}  # The most recently used one is last.
        self._cached_rows: tuple[tuple[Table, list[str], ReadingFlags], list[Task]] | None = None
        self._lock = threading.Lock()

    def add(self, name: str, data: bytes) -> dict[str, Any]:
        """Keep a table, and return the choice that names it."""
        table_id = hashlib.sha256(os.fsencode(name) + b"\0" + data).hexdigest()
        with self._lock:
            self._tables.pop(table_id, None)
            self._tables[table_id] = Table(name, data)
            if len(self._tables) > _MAX_OPEN_TABLES:
                del self._tables[next(iter(self._tables))]
        return {"id": table_id}

    def find(self, choice: dict[str, Any]) -> Table:
        """Return the table that a choice names."""
        with self._lock:
            table = self._tables.pop(choice["id"], None)
            if table is None:
                raise InvalidValueError("the table is no longer open; open it again", code="table-not-open")
            self._tables[choice["id"]] = table
        return table._replace(sheet=choice.get("sheet") or None, encoding=choice.get("encoding") or None)

    def describe(self, request: dict[str, Any]) -> dict[str, Any]:
        """Return the request's `table` with its name, sheets, guessed encoding, columns and number of rows.

        If no sheet is chosen, the one that best suits the request's `document` is. If another sheet or encoding could
        make the table readable, the answer has an `error`. Any other error is raised.
        """
        table = self.find(request["table"])
        sheets = table.open(ExpectedColumns(ANY_COLUMN)).sheet_titles()
        if sheets and table.sheet not in sheets:
            table = table._replace(sheet=_best_sheet(table, sheets, _columns_in_use(request["document"])))
        answer = {
            "id": request["table"]["id"],
            "name": os.path.basename(table.name),
            "sheet": table.sheet,
            "sheets": sheets,
            "encoding": table.encoding,
            "guessedEncoding": None if sheets else _guess_encoding(table),
        }
        try:
            summary = _summarize(table)
        except Error as error:
            has_other_reading = len(sheets) > 1 or table.encoding or error.code == "encoding-unclear"
            if not has_other_reading:
                raise
            return answer | {"columns": [], "rowCount": 0, "error": message_as_dict(message_of(error))}
        return answer | {"columns": summary.columns, "rowCount": summary.row_count}

    def read_rows(self, choice: dict[str, Any] | None, template: Template) -> list[Task]:
        """Return the rows of a table, read as `bidilayout batch` reads them for this template.

        Without a table there is one row, in which each cell shows the name of its column, as in "{name}".
        """
        required_columns = list(template.required_columns)
        if choice is None:
            cells = {column: f"{{{column}}}" for column in required_columns}
            return [Task(row=0, line=1, file_name="", options=cells)]
        table = self.find(choice)
        flags = ReadingFlags(has_template=True, options_with_defaults=set(template.options))
        cache_key = (table, required_columns, flags)
        if (cached := self._cached_rows) and cached[0] == cache_key:
            return cached[1]
        _summarize(table)  # This refuses a sheet that has too many rows.
        first_column = required_columns[0] if required_columns else ANY_COLUMN
        table_file = table.open(ExpectedColumns(first_column, KNOWN_COLUMNS, template.required_columns))
        rows = list(RowReader(table_file, flags).tasks(table_file.rows()))
        self._cached_rows = (cache_key, rows)
        return rows


@lru_cache(maxsize=_MAX_OPEN_TABLES)
def _summarize(table: Table) -> _Summary:
    """Read a table once, to check its size and to learn its columns."""
    no_rows = InvalidValueError("the table has no rows below its header", code="no-rows")
    try:
        rows = list(islice(table.open(ExpectedColumns(ANY_COLUMN)).rows(), _MAX_ROWS + 1))
    except InvalidValueError as error:
        # No column was asked for by name, so a missing one means that the table is empty.
        raise (no_rows if error.code == "missing-column" else error) from None
    if not rows:
        raise no_rows
    if len(rows) > _MAX_ROWS:
        raise LimitError(
            f"the studio takes a table of at most {_MAX_ROWS:,} rows; `bidilayout batch` has no limit",
            code="table-too-long",
            details={"limit": _MAX_ROWS},
        )
    # Every row is looked at, because the rows of a JSON file can have different keys.
    columns = dict.fromkeys(column for row in rows for column in (*row.header, *row.cells) if column)
    return _Summary(list(columns), row_count=sum(not row.is_hidden for row in rows))


def _guess_encoding(table: Table) -> str | None:
    """Return the display name of the encoding that a text file seems to have, or None if that is unclear."""
    try:
        encoding = table.open(ExpectedColumns(ANY_COLUMN)).guess_encoding()
    except Error:
        return None
    return ENCODING_NAMES.get(encoding, encoding.upper())


def _columns_in_use(value: object) -> set[str]:
    """Return the names that stand in braces anywhere in a template's document, which may have mistakes."""
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list):
        return {column for item in value for column in _columns_in_use(item)}
    return set(map(normalize_name, _COLUMN_IN_BRACES.findall(str(value))))


def _best_sheet(table: Table, sheets: list[str], wanted_columns: set[str]) -> str:
    """Return the first readable sheet that has all the wanted columns, or else the one that has most of them."""
    counts = {}
    for sheet in sheets:
        try:
            columns = _summarize(table._replace(sheet=sheet)).columns
        except Error:
            continue
        if wanted_columns.issubset(columns):
            return sheet
        counts[sheet] = len(wanted_columns.intersection(columns))
    return max(counts, key=counts.__getitem__, default=sheets[0])
