"""The rows of a batch's file as its jobs."""

import os
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from ..readers import values
from ..readers.cells import option_of, refuse_undecoded, text_of
from ..readers.interpreting import interpreted
from ..readers.options import DESIGN_OPTIONS, IMAGE_OPTIONS, TEXT_OPTIONS
from ..readers.rows import Row, readable
from ..readers.sources import Source
from ..support import validate
from ..support.errors import InvalidValueError, problems_in, warn, with_context
from ..support.notices import notice
from .jobs import Task, cause_of

OPTIONS = TEXT_OPTIONS | IMAGE_OPTIONS | DESIGN_OPTIONS
COLUMNS = {*OPTIONS, "name", "markup"}
_MOST_NOTICES = 20
_NEVER_THOUSANDS = ("font", "ellipsis", "language", "tailoring", "line_height", "scale")


class Reading(NamedTuple):
    """The flags of these names."""

    has_template: bool = False
    include_hidden: bool = False
    markup: bool = False
    no_markup: bool = False
    visual_input: bool = False
    direction: str | None = None


class RowReader:
    def __init__(self, source: Source, reading: Reading) -> None:
        self._source, self._reading = source, reading
        self._main, self._folder = source.columns.main, os.path.dirname(source.path)
        self._seen = {*COLUMNS, self._main}
        self._has_refused_markup = False

    def tasks(self, rows: Iterable[Row]) -> Iterator[Task]:
        job_of = self._cells if self._reading.has_template else self._job
        hidden = 0
        for row in rows:
            if row.is_hidden and not self._reading.include_hidden:
                hidden += 1
                yield Task(0, row.line, "", is_left_out=True)
                continue
            try:
                refuse_undecoded(row.cells)
                job = {} if row.error else job_of(row)
                task = Task(0, row.line, "", "", job, row.error, (row.warning,) if row.warning else ())
            except Exception as error:
                task = Task(0, row.line, "", error=cause_of(error))
            yield task
        if hidden:
            notice(f"{hidden:,} hidden or filtered row(s) of the workbook were skipped; --include-hidden takes them in")

    def _job(self, row: Row) -> dict[str, Any]:
        self._note_ignored_columns(row)
        if (text := row.cells.get(self._main)) is None:
            raise InvalidValueError(f"the row has nothing under {self._main!r}", code="no-text", column=self._main)
        text = text_of(self._main, text)
        job, is_markup = {}, self._reading.markup
        for name, cell in row.cells.items():
            if name == self._main or cell in (None, ""):
                continue
            if name in OPTIONS:
                with problems_in(column=name):
                    job[name] = option_of(name, self._unambiguous(name, cell, row), self._folder)
            elif name == "name":
                job[name] = cell.strip() if isinstance(readable(name, cell), str) else cell
            elif name == "markup":
                is_markup = self._allows_markup(values.flag(name, str(readable(name, cell)).strip()))
        job["text"] = interpreted(text, is_markup, self._reading.visual_input, self._direction(job))
        return job

    def _direction(self, job: dict[str, Any]) -> str | None:
        direction = job.get("direction") or self._reading.direction
        return direction.strip().lower() if isinstance(direction, str) else None

    def _cells(self, row: Row) -> dict[str, Any]:
        """For a template, which may use any column."""
        cells, fields = dict.fromkeys(row.header, "") | row.cells, self._source.columns.fields
        for name in OPTIONS.keys() & row.cells.keys() - fields.keys():
            self._unambiguous(name, cells[name], row)
        for name in fields.keys() & row.cells.keys() if self._reading.visual_input else ():
            if type(cells[name]) is str:
                cells[name] = interpreted(cells[name], False, True)
        if (font := cells.get("font")) and isinstance(font, str):
            cells["font"] = option_of("font", font, self._folder)
        return cells

    def _note_ignored_columns(self, row: Row) -> None:
        if not self._seen.issuperset(row.cells):
            for name in sorted(row.cells.keys() - self._seen)[: len(COLUMNS) + _MOST_NOTICES - len(self._seen)]:
                self._seen.add(name)
                nearest = validate.suggestion(name, COLUMNS)
                notice(f"warning: the column {validate.shown(name)} is no option, and is ignored.{nearest}")

    def _unambiguous(self, name: str, cell: Any, row: Row) -> Any:
        """Where the comma is the decimal sign, 1.200 is twelve hundred. Who wrote it may have meant either."""
        if type(cell) is str and "." in cell and name not in _NEVER_THOUSANDS:
            try:
                values.refuse_if_ambiguous(name, cell.replace("..", " .. "), ".")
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
