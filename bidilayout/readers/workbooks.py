"""The rows of an Excel workbook, with each cell as Excel shows it."""

import contextlib
import datetime
import warnings
import zipfile
from collections.abc import Iterator
from importlib import import_module
from itertools import chain, islice
from typing import IO, TYPE_CHECKING, Any

from ..support import validate
from ..support.consoles import notice
from ..support.errors import Error, InvalidValueError
from .number_formats import BUILT_IN, is_regional_date, shown_value
from .table_model import HEADER_WITHIN, ExpectedColumns, Row, ShownNumber, Unreadable

if TYPE_CHECKING:
    from .workbook_xml import Merged

_Line = tuple[int, list[Any]]


def workbook_rows(file: IO[bytes], label: str, sheet: str | None, columns: ExpectedColumns) -> Iterator[Row]:
    """Of the named sheet, or else of the first that has the columns, starting with the one that was left open."""
    try:
        openpyxl = import_module("openpyxl")
    except ImportError:
        raise InvalidValueError(
            f"{label} is an Excel workbook, which needs the extra bidilayout[excel] (pip install openpyxl babel). "
            "Or save it as CSV.",
            code="missing-extra",
            details={"extra": "excel"},
        ) from None
    from .workbook_xml import SheetFacts, awaits_calculation

    with _reading(label):
        archive = zipfile.ZipFile(file)
        is_stale = "xl/workbook.xml" in archive.namelist() and awaits_calculation(archive.read("xl/workbook.xml"))
        # Only the second reading tells a formula that was never calculated from an empty cell.
        book, formulas = (openpyxl.load_workbook(file, read_only=True, data_only=only) for only in (True, False))
        titles = [own.title for own in book.worksheets if sheet or own.sheet_state == "visible"]
        titles.sort(key=lambda title: title != getattr(book.active, "title", None))
    if sheet is not None and sheet not in titles:
        raise InvalidValueError(
            f"{label} has no sheet {sheet!r}; its sheets are {validate.short_repr(titles)}", code="missing-sheet"
        )
    first_row = ""
    for title in titles if sheet is None else [sheet]:
        lines = _lines(book[title], formulas[title], book.epoch, is_stale, label)
        start = list(islice(lines, HEADER_WITHIN))
        first_row = first_row or ", ".join(str(cell) for _, cells in start[:1] for cell in cells if cell)
        if (place := _header_place(start, columns)) is None:
            continue
        number, header = start[place]
        names = _names(header, columns)
        columns.check_header(names, number)
        if len(titles) > 1 and sheet is None:
            notice(f"reading the sheet {title!r}; --sheet names another")
        if place:
            notice(f"line {number} is the header; what stands above it is not rendered")
        with _reading(label), archive.open(book[title]._worksheet_path) as sheet_xml:  # noqa: SLF001 - no public name
            facts = SheetFacts(sheet_xml)
        below = _unmerged(chain(start[place + 1 :], lines), [own for own in facts.merged if own.top > number], names)
        return _rows(below, header, names, facts.hidden)
    raise columns.lacking(columns.main, first_row)


@contextlib.contextmanager
def _reading(label: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which do not matter here
            yield
    except Error:
        raise
    except Exception as error:  # openpyxl passes on whatever its ZIP and XML readers raise
        raise InvalidValueError(
            f"{label} is no Excel workbook that can be read: {error}", code="damaged-workbook"
        ) from None


def _names(cells: list[Any], columns: ExpectedColumns) -> list[str]:
    return [columns.name_of(cell) if isinstance(cell, str) else "" for cell in cells]


def _header_place(start: list[_Line], columns: ExpectedColumns) -> int | None:
    """The first row that names the main column, unless that is only a title above a fuller header."""
    named = [_names(cells, columns) for _, cells in start]
    for place, names in enumerate(named):
        if columns.are_named_by(names):
            below = named[place + 1] if place + 1 < len(named) else []
            is_title = sum(map(bool, names)) == 1 and columns.are_named_by(below) and columns.count_known(below) > 1
            return place + is_title
    return None


def _unmerged(lines: Iterator[_Line], ranges: list["Merged"], names: list[str]) -> Iterator[_Line]:
    """Each cell of a merged range has its value. One that spans the whole table is a heading, and stays one cell."""
    named = [column for column, name in enumerate(names, 1) if name]
    coming = sorted(ranges, key=lambda own: -own.top)
    current: dict[Merged, Any] = {}
    for number, cells in lines:
        while coming and coming[-1].top <= number:
            own = coming.pop()
            if not own.left <= named[0] < named[-1] <= own.right:
                current[own] = cells[own.left - 1] if own.top == number and own.left <= len(cells) else ""
        current = {own: value for own, value in current.items() if own.bottom >= number}
        if current:
            cells = cells + [""] * (len(names) - len(cells))
        for own, value in current.items():
            for column in range(own.left - 1, min(own.right, len(names))):
                cells[column] = value
        yield number, cells


def _rows(lines: Iterator[_Line], header: list[Any], names: list[str], hidden: set[int]) -> Iterator[Row]:
    for number, cells in lines:
        if len(names) > 1 and cells == header:
            notice(f"line {number} repeats the header, and is not rendered")
        elif named := {name: cell for name, cell in zip(names, cells) if name and cell}:
            yield Row(number, named, header=names, is_hidden=number in hidden)


def _lines(sheet: Any, formulas: Any, epoch: datetime.datetime, is_stale: bool, label: str) -> Iterator[_Line]:
    """Those that are not empty."""
    sheet.reset_dimensions()  # some programs state them wrongly
    formulas.reset_dimensions()
    rows, is_noted = enumerate(zip(sheet.iter_rows(), formulas.iter_rows()), 1), False
    while True:
        with _reading(label):
            number, (cells, sources) = next(rows, (0, ((), ())))
            shown = [_shown(cell, source, epoch, is_stale) for cell, source in zip(cells, sources)]
            is_regional = any(cell.value is not None and is_regional_date(_format_of(cell)) for cell in cells)
        if not number:
            return
        if is_regional and not is_noted:
            notice(
                f"line {number} has a date that Excel shows by each computer's region; it is written year first. "
                "For another look, give its cells a date format without a *."
            )
            is_noted = True
        if any(shown):
            yield number, shown


def _format_of(cell: Any) -> str:
    return BUILT_IN.get(cell.style_array.numFmtId) or cell.number_format or "General"


def _shown(cell: Any, source: Any, epoch: datetime.datetime, is_stale: bool) -> str | Unreadable:
    value = cell.value
    has_no_result = cell.data_type not in ("s", "str") if value is None else is_stale and value in (0, "0")
    if source.data_type == "f" and has_no_result:
        return Unreadable("has a formula without its result; open and save it in Excel")
    if value is None:
        return ""
    if cell.data_type == "e":
        return Unreadable(f"shows the error {value}")
    try:
        text = shown_value(value, _format_of(cell), epoch).strip(" ")
    except InvalidValueError as error:
        return Unreadable(str(error))
    if isinstance(value, bool) or not isinstance(value, int | float):
        return text if text.strip() else ""
    number = ShownNumber(text)
    number.value = value
    return number
