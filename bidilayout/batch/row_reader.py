"""Converting the rows of a table to the jobs of a batch.

The main column has the text. A column that is named after an option sets that option for its row. With a template,
all cells are passed on, since a template may use any column.
"""

import os
from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

from ..readers.cell_values import (
    OPTIONS_OF_LATER_RELEASES,
    holds_other_data,
    option_from_cell,
    refuse_undecoded_bytes,
    text_from_cell,
    warn_if_other_data,
)
from ..readers.option_table import DESIGN_OPTIONS, IMAGE_OPTIONS, TEXT_OPTIONS
from ..readers.table_file import TableFile
from ..readers.table_model import Row, check_readable
from ..readers.text_interpretation import interpret_text
from ..readers.value_parsers import parse_flag, refuse_if_ambiguous
from ..support import validate
from ..support.consoles import notice
from ..support.errors import InvalidValueError, problems_in, warn, with_context
from .cards.patterns import ROW_NUMBER, columns_in
from .tasks import Task, failure_message

ROW_OPTIONS = TEXT_OPTIONS | IMAGE_OPTIONS | DESIGN_OPTIONS
KNOWN_COLUMNS = {*ROW_OPTIONS, "name", "markup"}
_MAX_NOTICES_OF_IGNORED_COLUMNS = 20
_OPTIONS_WITHOUT_THOUSANDS = ("font", "ellipsis", "language", "tailoring", "line_height", "scale")


class ReadingFlags(NamedTuple):
    """How the rows are to be read. Apart from the first two, each field is the command-line flag of that name."""

    has_template: bool = False
    options_with_defaults: Collection[str] = ()  # those that the top of the template or a flag sets
    include_hidden: bool = False
    markup: bool = False
    no_markup: bool = False
    visual_input: bool = False
    direction: str | None = None
    title: str | None = None


def _all_cells(row: Row) -> dict[str, Any]:
    """Return a cell for each column, even if the row is shorter than the header."""
    return dict.fromkeys(row.header, "") | row.cells


class RowReader:
    """Converts the rows of one file to jobs."""

    def __init__(self, source: TableFile, reading: ReadingFlags) -> None:
        self._table = source
        self._flags = reading
        self._text_column = source.columns.main
        self._folder = os.path.dirname(source.path)
        self._title_columns = ["#" if ROW_NUMBER.fullmatch(name) else name for name in columns_in(reading.title or "")]
        self._seen_columns = {*KNOWN_COLUMNS, self._text_column, *self._title_columns}
        self._has_warned_of_markup = False

    def tasks(self, rows: Iterable[Row]) -> Iterator[Task]:
        """Yield each row's job in the form of a `Task`, which also has its line number and any error or warning."""
        hidden_count = 0
        for row in rows:
            if row.is_hidden and not self._flags.include_hidden:
                hidden_count += 1
                yield Task(row=0, line=row.line, file_name="", is_hidden=True)
                continue
            try:
                refuse_undecoded_bytes(row.cells)
                job = {} if row.error else self._make_job(row)
                warnings = (row.warning,) if row.warning else ()
                task = Task(row=0, line=row.line, file_name="", options=job, error=row.error, warnings=warnings)
                if self._title_columns:
                    task = task._replace(cells=_all_cells(row))
            except Exception as error:
                task = Task(row=0, line=row.line, file_name="", error=failure_message(error))
            yield task
        if hidden_count:
            notice(
                f"{hidden_count:,} hidden or filtered row(s) of the workbook were skipped; "
                "--include-hidden takes them in"
            )

    def _make_job(self, row: Row) -> dict[str, Any]:
        return self._make_card_job(row) if self._flags.has_template else self._make_text_job(row)

    def _make_text_job(self, row: Row) -> dict[str, Any]:
        """Return the row's text, its name and its parsed options."""
        self._report_ignored_columns(row)
        text_cell = row.cells.get(self._text_column)
        if text_cell is None:
            raise InvalidValueError(
                f"the row has nothing under {self._text_column!r}", code="no-text", column=self._text_column
            )
        text = text_from_cell(self._text_column, text_cell)
        job = {}
        is_markup = self._flags.markup
        for column, cell in row.cells.items():
            if column == self._text_column or cell in (None, "") or warn_if_other_data(column, cell):
                continue
            if column in ROW_OPTIONS:
                with problems_in(column=column):
                    self._refuse_ambiguous_number(column, cell, row)
                    job[column] = option_from_cell(column, cell, self._folder)
            elif column == "name":
                check_readable(column, cell)
                job[column] = cell.strip() if isinstance(cell, str) else cell
            elif column == "markup":
                is_markup = self._read_markup_cell(cell)
        direction = job.get("direction") or self._flags.direction
        direction = direction.strip().lower() if isinstance(direction, str) else None
        job["text"] = interpret_text(text, is_markup=is_markup, is_visual=self._flags.visual_input, direction=direction)
        return job

    def _make_card_job(self, row: Row) -> dict[str, Any]:
        """Return all cells of the row, including the empty ones. Options are parsed later, for each box."""
        cells = _all_cells(row)
        template_columns = self._table.columns.required
        for column, cell in row.cells.items():
            if column not in template_columns:
                if self._sets_option_of_card(column, cell):
                    self._refuse_ambiguous_number(column, cell, row)
            elif self._flags.visual_input and type(cell) is str:
                cells[column] = interpret_text(cell, is_markup=False, is_visual=True)
        font = cells.get("font")
        if font and isinstance(font, str):  # Its path may be relative to the table, rather than to the template.
            cells["font"] = option_from_cell("font", font, self._folder)
        return cells

    def _sets_option_of_card(self, column: str, cell: Any) -> bool:
        """Return whether a cell that the template does not use in braces sets the option of its column's name."""
        if column in OPTIONS_OF_LATER_RELEASES:
            return column in self._flags.options_with_defaults and not holds_other_data(column, cell)
        return column in ROW_OPTIONS

    def _report_ignored_columns(self, row: Row) -> None:
        """Tell the user about each column that has no meaning, the first time that it is seen."""
        if self._seen_columns.issuperset(row.cells):
            return
        notices_left = len(KNOWN_COLUMNS) + _MAX_NOTICES_OF_IGNORED_COLUMNS - len(self._seen_columns)
        for column in sorted(row.cells.keys() - self._seen_columns)[:notices_left]:
            self._seen_columns.add(column)
            suggestion = validate.suggestion(column, KNOWN_COLUMNS)
            notice(f"warning: the column {validate.short_repr(column)} is not an option, and is ignored.{suggestion}")

    def _refuse_ambiguous_number(self, column: str, cell: Any, row: Row) -> None:
        """Raise an error for a number such as 1.200 in a table that uses decimal commas.

        Where the comma is the decimal sign, 1.200 is twelve hundred. But the writer may also have meant 1.2.
        """
        if type(cell) is not str or "." not in cell or column in _OPTIONS_WITHOUT_THOUSANDS:
            return
        try:
            refuse_if_ambiguous(column, cell.replace("..", " .. "), ".")
        except InvalidValueError as error:
            # This is asked last, because `has_decimal_commas` reads the whole file.
            if row.has_semicolons or self._table.has_decimal_commas:
                raise with_context(error, column=column) from None

    def _read_markup_cell(self, cell: Any) -> bool:
        """Return whether the row's text is markup, according to its cell in the column "markup" and --no-markup."""
        check_readable("markup", cell)
        asks_for_markup = parse_flag("markup", str(cell).strip())
        if asks_for_markup and self._flags.no_markup and not self._has_warned_of_markup:
            self._has_warned_of_markup = True
            warn(
                "the column 'markup' is ignored, as --no-markup says; tags are drawn as text",
                code="markup-ignored",
                column="markup",
            )
        return asks_for_markup and not self._flags.no_markup
