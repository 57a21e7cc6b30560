"""Reading the rows of an Excel workbook, with each cell as Excel displays it."""

import contextlib
import datetime
import warnings
import zipfile
from collections.abc import Iterator
from importlib import import_module
from itertools import chain, islice
from types import ModuleType
from typing import IO, TYPE_CHECKING, Any, NamedTuple

from ..support import validate
from ..support.consoles import notice
from ..support.errors import Error, InvalidValueError
from .number_formats import BUILT_IN_FORMATS, format_value, is_regional_date
from .table_model import HEADER_SEARCH_LINES, ExpectedColumns, FormattedNumber, Row, UnreadableCell

if TYPE_CHECKING:
    from .workbook_xml import MergedRange, SheetStructure

_WORKBOOK_XML = "xl/workbook.xml"
# openpyxl's values of `cell.data_type`.
_STRING_TYPES = ("s", "str")
_FORMULA_TYPE = "f"
_ERROR_TYPE = "e"


class _SheetRow(NamedTuple):
    number: int  # counted from 1
    cells: list[Any]  # strings and UnreadableCells, from the first column on


def read_workbook_rows(file: IO[bytes], label: str, sheet: str | None, columns: ExpectedColumns) -> Iterator[Row]:
    """Return the rows of the named sheet. `label` names the file in messages.

    If no sheet is named, the first visible one that has the main column is read, starting with the active sheet.
    """
    workbook = _Workbook(file, label)
    titles = workbook.sheet_titles(include_hidden=bool(sheet))
    if sheet is not None and sheet not in titles:
        raise InvalidValueError(
            f"{label} has no sheet {sheet!r}; its sheets are {validate.short_repr(titles)}", code="missing-sheet"
        )
    first_row_text = ""
    for title in titles if sheet is None else [sheet]:
        sheet_rows = workbook.read_sheet(title)
        first_rows = list(islice(sheet_rows, HEADER_SEARCH_LINES))
        if first_rows and not first_row_text:
            first_row_text = ", ".join(str(cell) for cell in first_rows[0].cells if cell)
        header_index = _find_header(first_rows, columns)
        if header_index is None:
            continue
        header = first_rows[header_index]
        names = _column_names(header, columns)
        columns.check_header(names, header.number)
        if len(titles) > 1 and sheet is None:
            notice(f"reading the sheet {title!r}; --sheet names another")
        if header_index > 0:
            notice(f"line {header.number} is the header; what stands above it is not rendered")
        structure = workbook.read_structure(title)
        merged_ranges = [merged for merged in structure.merged_ranges if merged.top > header.number]
        body = _fill_merged_cells(chain(first_rows[header_index + 1 :], sheet_rows), merged_ranges, names)
        return _name_cells(body, header, names, structure.hidden_rows)
    raise columns.missing_column_error(columns.main, first_row_text)


def visible_sheet_titles(file: IO[bytes], label: str) -> list[str]:
    """Return the titles of the sheets that are not hidden, with the active one first."""
    return _Workbook(file, label).sheet_titles(include_hidden=False)


class _Workbook:
    """A workbook that is open for streaming."""

    def __init__(self, file: IO[bytes], label: str) -> None:
        openpyxl = _import_openpyxl(label)
        from .workbook_xml import awaits_calculation

        self._label = label
        with _reporting_damage(label):
            self._archive = zipfile.ZipFile(file)
            has_workbook_xml = _WORKBOOK_XML in self._archive.namelist()
            self._has_stale_results = has_workbook_xml and awaits_calculation(self._archive.read(_WORKBOOK_XML))
            self._values = openpyxl.load_workbook(file, read_only=True, data_only=True)
            # Among the values, a formula that was never calculated looks like an empty cell.
            self._formulas = openpyxl.load_workbook(file, read_only=True, data_only=False)

    def sheet_titles(self, *, include_hidden: bool) -> list[str]:
        """Return the titles of the sheets, with the active one first."""
        with _reporting_damage(self._label):
            sheets = self._values.worksheets
            titles = [sheet.title for sheet in sheets if include_hidden or sheet.sheet_state == "visible"]
            return sorted(titles, key=lambda title: title != getattr(self._values.active, "title", None))

    def read_structure(self, title: str) -> "SheetStructure":
        from .workbook_xml import SheetStructure

        with _reporting_damage(self._label):
            member = self._values[title]._worksheet_path  # noqa: SLF001 - openpyxl has no public name for it
            with self._archive.open(member) as sheet_xml:
                return SheetStructure(sheet_xml)

    def read_sheet(self, title: str) -> Iterator[_SheetRow]:
        """Yield the rows of a sheet that are not empty."""
        values = self._values[title]
        formulas = self._formulas[title]
        values.reset_dimensions()  # Some programs record the size of a sheet wrongly.
        formulas.reset_dimensions()
        rows = enumerate(zip(values.iter_rows(), formulas.iter_rows()), 1)
        epoch = self._values.epoch
        has_reported_regional_date = False
        while True:
            with _reporting_damage(self._label):
                row = next(rows, None)
                if row is None:
                    return
                number, (cells, formula_cells) = row
                displayed_cells = [self._display(cell, formula, epoch) for cell, formula in zip(cells, formula_cells)]
                has_regional_date = any(map(_has_regional_date, cells))
            if has_regional_date and not has_reported_regional_date:
                notice(
                    f"line {number} has a date that Excel shows by each computer's region; it is written year first. "
                    "For another look, give its cells a date format without a *."
                )
                has_reported_regional_date = True
            if any(displayed_cells):
                yield _SheetRow(number, displayed_cells)

    def _display(self, cell: Any, formula_cell: Any, epoch: datetime.datetime) -> str | UnreadableCell:
        """Return the text that Excel displays for a cell. `formula_cell` is the same cell among the formulas."""
        value = cell.value
        if formula_cell.data_type == _FORMULA_TYPE and self._lacks_result(cell):
            return UnreadableCell("has a formula without its result; open and save it in Excel")
        if value is None:
            return ""
        if cell.data_type == _ERROR_TYPE:
            return UnreadableCell(f"shows the error {value}")
        try:
            text = format_value(value, _number_format_of(cell), epoch).strip(" ")
        except InvalidValueError as error:
            return UnreadableCell(str(error))
        if isinstance(value, bool) or not isinstance(value, int | float):
            return text if text.strip() else ""
        number = FormattedNumber(text)
        number.value = value
        return number

    def _lacks_result(self, cell: Any) -> bool:
        """Return whether a cell with a formula was never calculated."""
        if cell.value is None:
            return cell.data_type not in _STRING_TYPES  # An empty string is a real result.
        return self._has_stale_results and cell.value in (0, "0")


def _import_openpyxl(label: str) -> ModuleType:
    try:
        return import_module("openpyxl")
    except ImportError:
        raise InvalidValueError(
            f"{label} is an Excel workbook, which needs the extra bidilayout[excel] (pip install openpyxl babel). "
            "Or save it as CSV.",
            code="missing-extra",
            details={"extra": "excel"},
        ) from None


@contextlib.contextmanager
def _reporting_damage(label: str) -> Iterator[None]:
    """Convert any exception from openpyxl to one error that says that the workbook cannot be read."""
    try:
        # openpyxl warns about styles and extensions, which do not matter here.
        with warnings.catch_warnings(action="ignore"):
            yield
    except Error:
        raise
    except Exception as error:  # openpyxl passes on whatever its ZIP and XML readers raise.
        raise InvalidValueError(f"{label} is not a readable Excel workbook: {error}", code="damaged-workbook") from None


def _number_format_of(cell: Any) -> str:
    return BUILT_IN_FORMATS.get(cell.style_array.numFmtId) or cell.number_format or "General"


def _has_regional_date(cell: Any) -> bool:
    return cell.value is not None and is_regional_date(_number_format_of(cell))


def _column_names(header: _SheetRow, columns: ExpectedColumns) -> list[str]:
    return [columns.name_of(cell) if isinstance(cell, str) else "" for cell in header.cells]


def _find_header(first_rows: list[_SheetRow], columns: ExpectedColumns) -> int | None:
    """Return the index of the first row that names the main column, unless that is a title above the real header."""
    names_by_row = [_column_names(row, columns) for row in first_rows]
    for index, names in enumerate(names_by_row):
        if not columns.may_be_header(names):
            continue
        names_below = names_by_row[index + 1] if index + 1 < len(names_by_row) else []
        has_one_cell = sum(map(bool, names)) == 1
        has_header_below = columns.may_be_header(names_below) and columns.count_recognized(names_below) > 1
        return index + 1 if has_one_cell and has_header_below else index
    return None


def _fill_merged_cells(rows: Iterator[_SheetRow], ranges: list["MergedRange"], names: list[str]) -> Iterator[_SheetRow]:
    """Copy the value of each merged range to all its cells. The file has it only in the top left one.

    A range that spans the whole width of the table is a heading, and stays one cell.
    """
    named_columns = [column for column, name in enumerate(names, 1) if name]
    ranges_ahead = sorted(ranges, key=lambda merged: -merged.top)  # The next one is at the end.
    current_values: dict[MergedRange, Any] = {}  # for the ranges that include the current row
    for number, cells in rows:
        while ranges_ahead and ranges_ahead[-1].top <= number:
            merged = ranges_ahead.pop()
            is_heading = merged.left <= named_columns[0] < named_columns[-1] <= merged.right
            if not is_heading:
                has_value = merged.top == number and merged.left <= len(cells)
                current_values[merged] = cells[merged.left - 1] if has_value else ""
        current_values = {merged: value for merged, value in current_values.items() if merged.bottom >= number}
        if current_values:
            cells = cells + [""] * (len(names) - len(cells))
        for merged, value in current_values.items():
            for index in range(merged.left - 1, min(merged.right, len(names))):
                cells[index] = value
        yield _SheetRow(number, cells)


def _name_cells(rows: Iterator[_SheetRow], header: _SheetRow, names: list[str], hidden_rows: set[int]) -> Iterator[Row]:
    """Yield each row with its cells under the names of their columns. Skip rows that have nothing in those."""
    for number, cells in rows:
        if len(names) > 1 and cells == header.cells:
            notice(f"line {number} repeats the header, and is not rendered")
            continue
        named_cells = {name: cell for name, cell in zip(names, cells) if name and cell}
        if named_cells:
            yield Row(number, named_cells, header=names, is_hidden=number in hidden_rows)
