"""The rows of a batch's file as its jobs."""

import os
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from ..readers import value_parsers
from ..readers.cell_values import option_from_cell, refuse_undecoded_bytes, text_from_cell
from ..readers.option_table import DESIGN_OPTIONS, IMAGE_OPTIONS, TEXT_OPTIONS
from ..readers.table_file import TableFile
from ..readers.table_model import Row, check_readable
from ..readers.text_interpretation import interpret_text
from ..support import validate
from ..support.consoles import notice
from ..support.errors import InvalidValueError, problems_in, warn, with_context
from .tasks import Task, failure_message

ROW_OPTIONS = TEXT_OPTIONS | IMAGE_OPTIONS | DESIGN_OPTIONS
KNOWN_COLUMNS = {*ROW_OPTIONS, "name", "markup"}
_MOST_NOTICES = 20
_NEVER_THOUSANDS = ("font", "ellipsis", "language", "tailoring", "line_height", "scale")


class ReadingFlags(NamedTuple):
    """The flags of these names."""

    has_template: bool = False
    include_hidden: bool = False
    markup: bool = False
    no_markup: bool = False
    visual_input: bool = False
    direction: str | None = None


class RowReader:
    def __init__(self, source: TableFile, reading: ReadingFlags) -> None:
        self._source, self._reading = source, reading
        self._main, self._folder = source.columns.main, os.path.dirname(source.path)
        self._seen = {*KNOWN_COLUMNS, self._main}
        self._has_refused_markup = False

    def tasks(self, rows: Iterable[Row]) -> Iterator[Task]:
        job_of = self._cells if self._reading.has_template else self._job
        hidden = 0
        for row in rows:
            if row.is_hidden and not self._reading.include_hidden:
                hidden += 1
                yield Task(0, row.line, "", is_hidden=True)
                continue
            try:
                refuse_undecoded_bytes(row.cells)
                job = {} if row.error else job_of(row)
                task = Task(0, row.line, "", "", job, row.error, (row.warning,) if row.warning else ())
            except Exception as error:
                task = Task(0, row.line, "", error=failure_message(error))
            yield task
        if hidden:
            notice(f"{hidden:,} hidden or filtered row(s) of the workbook were skipped; --include-hidden takes them in")

    def _job(self, row: Row) -> dict[str, Any]:
        self._note_ignored_columns(row)
        if (text := row.cells.get(self._main)) is None:
            raise InvalidValueError(f"the row has nothing under {self._main!r}", code="no-text", column=self._main)
        text = text_from_cell(self._main, text)
        job, is_markup = {}, self._reading.markup
        for name, cell in row.cells.items():
            if name == self._main or cell in (None, ""):
                continue
            if name in ROW_OPTIONS:
                with problems_in(column=name):
                    job[name] = option_from_cell(name, self._unambiguous(name, cell, row), self._folder)
            elif name == "name":
                check_readable(name, cell)
                job[name] = cell.strip() if isinstance(cell, str) else cell
            elif name == "markup":
                check_readable(name, cell)
                is_markup = self._allows_markup(value_parsers.parse_flag(name, str(cell).strip()))
        job["text"] = interpret_text(text, is_markup, self._reading.visual_input, self._direction(job))
        return job

    def _direction(self, job: dict[str, Any]) -> str | None:
        direction = job.get("direction") or self._reading.direction
        return direction.strip().lower() if isinstance(direction, str) else None

    def _cells(self, row: Row) -> dict[str, Any]:
        """For a template, which may use any column."""
        cells, fields = dict.fromkeys(row.header, "") | row.cells, self._source.columns.required
        for name in ROW_OPTIONS.keys() & row.cells.keys() - fields.keys():
            self._unambiguous(name, cells[name], row)
        for name in fields.keys() & row.cells.keys() if self._reading.visual_input else ():
            if type(cells[name]) is str:
                cells[name] = interpret_text(cells[name], False, True)
        if (font := cells.get("font")) and isinstance(font, str):
            cells["font"] = option_from_cell("font", font, self._folder)
        return cells

    def _note_ignored_columns(self, row: Row) -> None:
        if not self._seen.issuperset(row.cells):
            for name in sorted(row.cells.keys() - self._seen)[: len(KNOWN_COLUMNS) + _MOST_NOTICES - len(self._seen)]:
                self._seen.add(name)
                nearest = validate.suggestion(name, KNOWN_COLUMNS)
                notice(f"warning: the column {validate.short_repr(name)} is no option, and is ignored.{nearest}")

    def _unambiguous(self, name: str, cell: Any, row: Row) -> Any:
        """Where the comma is the decimal sign, 1.200 is twelve hundred. Who wrote it may have meant either."""
        if type(cell) is str and "." in cell and name not in _NEVER_THOUSANDS:
            try:
                value_parsers.refuse_if_ambiguous(name, cell.replace("..", " .. "), ".")
            except InvalidValueError as error:
                if row.has_semicolons or self._source.has_decimal_commas:
                    raise with_context(error, column=name) from None
        return cell

    def _allows_markup(self, is_asked: bool) -> bool:
        if is_asked and self._reading.no_markup and not self._has_refused_markup:
            self._has_refused_markup = True
            warn(
                "the column 'markup' is ignored, as --no-markup says; tags are drawn as text",
                code="markup-ignored",
                column="markup",
            )
        return is_asked and not self._reading.no_markup
