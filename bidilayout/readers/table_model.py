"""What all kinds of table give: rows of cells under the names of their columns."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ..support import validate
from ..support.errors import InvalidValueError, Message

HEADER_WITHIN = 50  # lines
_ALIASES = {"file_name": "name", "filename": "name", "colour": "color", "lang": "language"}


class Row(NamedTuple):
    line: int
    cells: dict[str, Any]
    error: Message | None = None
    warning: Message | None = None
    header: Sequence[str] = ()  # also the columns whose cells are empty
    has_semicolons: bool = False  # as Excel writes where the comma is the decimal sign
    is_hidden: bool = False  # in a workbook, by hand or by a filter


def unreadable_row(line: int, cause: str) -> Row:
    """Return a row that has no cells, only the reason why they cannot be read."""
    return Row(line, {}, Message(cause, code="unreadable-row"))


class ShownNumber(str):
    """A number as a workbook shows it. An option takes `value`, which no format has rounded or grouped."""

    value: float


class Unreadable(NamedTuple):
    """A cell that fails its row, but only if it is used."""

    cause: str


def readable(name: str, cell: Any) -> Any:
    if isinstance(cell, Unreadable):
        raise InvalidValueError(f"the cell under {name!r} {cell.cause}", code="unreadable-cell", column=name)
    return cell


def has_content(text: str) -> bool:
    return bool(text.replace("\x1a", "").strip())


def plain_name(written: str) -> str:
    return re.sub(r"[\s_-]+", "_", re.sub("[\ufeff\u061c\u200b-\u200f]", "", written).strip().casefold())


def column_name(written: str) -> str:
    name = plain_name(written)
    return _ALIASES.get(name, name)


ANY_COLUMN = ""  # as the main column: the first full row is the header, whatever it names


class ExpectedColumns(NamedTuple):
    """What is looked for in a table. The header is the row that names `main`."""

    main: str
    known: Collection[str] = ()
    fields: Mapping[str, Message] = {}  # those that a template needs, each with the key that names it

    @property
    def need_header(self) -> bool:
        return len(self.fields) > 1 if self.fields else self.main != "text"

    def name_of(self, written: str) -> str:
        """On a card, `name` is a person's, so `file_name` is a column of its own."""
        name = plain_name(written)
        if self.main == ANY_COLUMN:
            return name
        if self.fields and (name in self.fields or _ALIASES.get(name) == "name"):
            return name
        return _ALIASES.get(name, name)

    def are_named_by(self, names: Collection[str]) -> bool:
        return any(names) if self.main == ANY_COLUMN else self.main in names

    def count_known(self, names: Iterable[str]) -> int:
        if self.main == ANY_COLUMN:
            return sum(map(bool, names))
        return len({self.main, *self.known, *self.fields}.intersection(names))

    def check_header(self, names: list[str], line: int) -> None:
        for name in (self.main, *self.known, *self.fields):
            if name and names.count(name) > 1:
                raise InvalidValueError(
                    f"line {line}: the header has two columns {name!r}", code="duplicate-column", column=name
                )
        for name in self.fields:
            if name not in names:
                raise self.lacking(name, ", ".join(filter(None, names)))

    def lacking(self, name: str, first_row: str) -> InvalidValueError:
        problem = f"the table has no column {name!r}; its first row is {validate.short_repr(first_row)}."
        if self.fields:
            place = self.fields[name]
            return InvalidValueError(
                f"{place} has {{{name}}}, but {problem}",
                code="missing-column",
                box=place.box,
                key=place.key,
                column=name,
                path=place.path,
                details={"first_row": first_row},
            )
        return InvalidValueError(
            f"{problem} Name the column with --text-column, or give --input-format lines.",
            code="missing-column",
            column=name,
        )
