"""The types that all readers of tables share: a row, special cells, and the columns that a reader looks for."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ..support import validate
from ..support.errors import InvalidValueError, Message

HEADER_SEARCH_LINES = 50  # The header must be among this many lines at the start.
ANY_COLUMN = ""  # As the main column, this makes the first full row the header, whatever names it has.
DOS_END_OF_FILE = "\x1a"
_COLUMN_ALIASES = {"file_name": "name", "filename": "name", "colour": "color", "lang": "language"}
_INVISIBLE_CHARACTERS = "[\ufeff\u061c\u200b-\u200f]"


class Row(NamedTuple):
    """A row of a table, whatever the kind of file."""

    line: int  # where it starts in the file, counted from 1
    cells: dict[str, Any]  # by the names of their columns; empty cells may be left out
    error: Message | None = None  # why it cannot be read
    warning: Message | None = None
    header: Sequence[str] = ()  # the names of all columns, also of those whose cells are empty
    has_semicolons: bool = False  # Excel separates cells by semicolons where the comma is the decimal sign.
    is_hidden: bool = False  # in a workbook, by hand or by a filter


def unreadable_row(line: int, reason: str) -> Row:
    """Return a row that has no cells, only the reason why they cannot be read."""
    return Row(line, cells={}, error=Message(reason, code="unreadable-row"))


class FormattedNumber(str):
    """A number as a workbook displays it. An option takes `value`, which no number format has rounded or grouped."""

    value: float


class UnreadableCell(NamedTuple):
    """A cell of a workbook that makes its row fail, but only if it is used."""

    reason: str  # It completes a sentence that starts with "the cell".


def check_readable(column: str, cell: object) -> None:
    """Raise an error if the cell is an `UnreadableCell`."""
    if isinstance(cell, UnreadableCell):
        raise InvalidValueError(f"the cell under {column!r} {cell.reason}", code="unreadable-cell", column=column)


def has_content(text: str) -> bool:
    """Return whether a line or a cell has anything besides white space."""
    return bool(text.replace(DOS_END_OF_FILE, "").strip())


def normalize_name(written: str) -> str:
    """Return the name of a column or a key in one spelling: "Line-Height" and "line height" become "line_height"."""
    visible = re.sub(_INVISIBLE_CHARACTERS, "", written)
    return re.sub(r"[\s_-]+", "_", visible.strip().casefold())


def column_name(written: str) -> str:
    """Normalize the name of a column, and replace an alias such as "colour"."""
    name = normalize_name(written)
    return _COLUMN_ALIASES.get(name, name)


class ExpectedColumns(NamedTuple):
    """The columns that a reader looks for in a table. The header is the row that has the name `main`."""

    main: str  # the column of the text, the first column that a template needs, or ANY_COLUMN
    optional: Collection[str] = ()  # other columns that have a meaning, such as those of options
    required: Mapping[str, Message] = {}  # those that a template needs, each with the key that uses it

    @property
    def need_header(self) -> bool:
        """Whether the file must be a table with a header, because plain lines could not give these columns."""
        if self.required:
            return len(self.required) > 1
        return self.main != "text"

    def name_of(self, written: str) -> str:
        """Return the name of the column that has this cell in the header."""
        name = normalize_name(written)
        if self.main == ANY_COLUMN or name in self.required:
            return name
        # On a card, `name` is usually a person's name, so `file_name` stays a separate column.
        if self.required and _COLUMN_ALIASES.get(name) == "name":
            return name
        return _COLUMN_ALIASES.get(name, name)

    def may_be_header(self, names: Collection[str]) -> bool:
        """Return whether a row with these names includes the main column."""
        return any(names) if self.main == ANY_COLUMN else self.main in names

    def count_recognized(self, names: Iterable[str]) -> int:
        """Return how many of these names are those of expected columns."""
        if self.main == ANY_COLUMN:
            return sum(map(bool, names))
        return len({self.main, *self.optional, *self.required}.intersection(names))

    def check_header(self, names: list[str], line: int) -> None:
        """Raise an error if the header has an expected column twice, or lacks one that a template needs."""
        for name in (self.main, *self.optional, *self.required):
            if name and names.count(name) > 1:
                raise InvalidValueError(
                    f"line {line}: the header has two columns {name!r}", code="duplicate-column", column=name
                )
        for name in self.required:
            if name not in names:
                raise self.missing_column_error(name, ", ".join(filter(None, names)))

    def missing_column_error(self, name: str, first_row: str) -> InvalidValueError:
        """Return the error for a table that lacks a column. It quotes the table's first row."""
        problem = f"the table has no column {name!r}; its first row is {validate.short_repr(first_row)}."
        if self.required:
            first_use = self.required[name]
            return InvalidValueError(
                f"{first_use} has {{{name}}}, but {problem}",
                code="missing-column",
                box=first_use.box,
                key=first_use.key,
                column=name,
                path=first_use.path,
                details={"first_row": first_row},
            )
        return InvalidValueError(
            f"{problem} Name the column with --text-column, or give --input-format lines.",
            code="missing-column",
            column=name,
        )
