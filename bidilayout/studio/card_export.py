"""Making the cards of all rows, as one PDF or as a zip file, for the button "Make all cards".

The work runs in a thread. The page starts it, asks for the progress until it has ended, and then fetches the file.
"""

import contextvars
import io
import secrets
import threading
import zipfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import Any, NamedTuple

from ..batch import Rendered, render_many
from ..batch.cards.templates import Template
from ..batch.combined_pdf import CombinedPdf
from ..batch.config import BatchConfig
from ..batch.file_names import FileNameRegistry, numbered_file_name, safe_file_name
from ..batch.scheduling import count_cores
from ..batch.tasks import Task, failure_message
from ..page.output_settings import output_settings_of
from ..page.sheets import Sheets
from ..readers.cell_values import option_from_cell
from ..readers.value_parsers import parse_length, parse_page_size
from ..support import validate
from ..support.errors import InvalidValueError, Message, collecting_warnings
from .answers import errors_at_field, message_as_dict
from .card_preview import is_measured_on_paper, read_edited_template
from .workspace import Workspace

# "combined" is one PDF of all cards. Each other format gives a zip with one file for each card.
_FORMATS = ("combined", "png", "jpg", "pdf", "svg")
_RASTER_FORMATS = ("png", "jpg")
_DEFAULT_DPI = "300"
_NAME_WARNING_CODES = ("unsafe-file-name", "duplicate-file-name")
_MAX_DISTINCT_MESSAGES = 200
_MAX_KEPT_EXPORTS = 4
_MAX_WORKER_THREADS = 3  # More would only wait for each other, and slow down the previews.


class _ExportOptions(NamedTuple):
    format: str
    sheets: Sheets
    dpi: float | None  # for images of a design that is measured on paper; the template's own `dpi` comes first
    name_column: str  # If this is empty, the files are named as in `bidilayout batch`.


class _Export:
    """One making of all cards. `run` works in its own thread, while requests read the progress."""

    def __init__(self, template: Template, rows: list[Task], options: _ExportOptions) -> None:
        self.id = secrets.token_hex(8)
        self.file_data = b""
        self.is_running = True
        self.is_stopped = False
        self._template = template
        self._rows = rows
        self._options = options
        self._done_count = 0
        self._failed_count = 0
        self._problems: dict[Message, dict[str, Any]] = {}
        self._error: Message | None = None

    def progress(self) -> dict[str, Any]:
        """Return the state of the export. `done` counts the rows so far, including those that have `failed`.

        When the export has ended, `problems` lists each error or warning with its `rowIndices`, the errors first.
        There is an `error` only if the export as a whole has failed.
        """
        is_running = self.is_running
        problems = [] if is_running else sorted(self._problems.values(), key=lambda problem: not problem["isError"])
        return {
            "id": self.id,
            "isRunning": is_running,
            "isStopped": self.is_stopped,
            "total": sum(not row.is_hidden for row in self._rows),
            "done": self._done_count,
            "failed": self._failed_count,
            "problems": problems,
            "error": self._error and message_as_dict(self._error),
        }

    def run(self) -> None:
        """Make the file. An error is stored for the page instead of being raised."""
        try:
            with collecting_warnings():
                data = self._make_pdf() if self._options.format == "combined" else self._make_zip()
            self.file_data = b"" if self.is_stopped else data
        except Exception as error:
            self._error = failure_message(error)
        self.is_running = False

    def _rows_until_stopped(self) -> Iterator[Any]:
        for row in self._rows:
            if self.is_stopped:
                return
            yield row

    def _make_pdf(self) -> bytes:
        """Return one PDF of the cards that succeed."""
        with collecting_warnings() as design_warnings:
            config = BatchConfig("pdf", {"template": self._template})

        def record_card(card: Rendered) -> None:
            card = config.without_repeated_warnings(card)
            if not card.error:  # The page lists each warning with a row, so those of the design go with the first card.
                card = card._replace(warnings=(*design_warnings, *card.warnings))
                design_warnings.clear()
            self._record_card(card)

        tasks = config.make_tasks(self._rows_until_stopped(), None)
        combined = CombinedPdf(None, self._options.sheets)
        combined.title = config.shared_title
        with _start_worker_threads() as executor:
            return combined.to_bytes(tasks, record_card, executor)

    def _make_zip(self) -> bytes:
        """Return a zip file of the cards that succeed."""
        # `render_many` also takes a parsed Template and rows that are a Task, though its public types do not say so.
        defaults: dict[str, Any] = {"template": self._template}
        if self._options.dpi:
            defaults["dpi"] = self._options.dpi
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive, closing(FileNameRegistry()) as names:
            for card in render_many(self._rows_until_stopped(), format=self._options.format, **defaults):
                if card.error is None:
                    named_card = self._named_by_column(card, names) if self._options.name_column else card
                    archive.writestr(named_card.file_name, card.data)
                    self._record_card(named_card)
                else:
                    self._record_card(card)
        return buffer.getvalue()

    def _named_by_column(self, card: Rendered, names: FileNameRegistry) -> Rendered:
        """Return the card with a safe and unique name from its cell. If that is empty, the row's number is the name."""
        suffix = f".{self._options.format}"
        cell = self._rows[card.row - 1].options.get(self._options.name_column)
        stem = str(cell).strip() if isinstance(cell, str | int | float) else ""
        # The suffix is added here, so that a cell such as "1.jpg" cannot give the file a wrong one.
        file_name = safe_file_name(stem + suffix, suffix)[0] if stem else numbered_file_name(card.row, suffix)
        warnings = tuple(warning for warning in card.warnings if warning.code not in _NAME_WARNING_CODES)
        return card._replace(file_name=names.reserve(file_name, card.row), warnings=warnings)

    def _record_card(self, card: Rendered) -> None:
        """Count a finished card, and note its error or its warnings."""
        for message in [card.error] if card.error else card.warnings:
            # Errors are not limited, since the user must be able to find every row that has failed.
            if message not in self._problems and (card.error or len(self._problems) < _MAX_DISTINCT_MESSAGES):
                self._problems[message] = message_as_dict(message) | {"isError": bool(card.error), "rowIndices": []}
            if message in self._problems:
                self._problems[message]["rowIndices"].append(self._done_count)
        self._done_count += 1
        if card.error:
            self._failed_count += 1


class CardExporter:
    """Starts exports, and keeps the last few with their files in memory. A request names one by its `id`."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._lock = threading.Lock()
        self._exports: dict[str, _Export] = {}

    def start(self, request: dict[str, Any]) -> dict[str, Any]:
        """Start an export of the request's template and table, and return its progress.

        The request's `export` has the `format`, and may have a `paper`, `gap`, `cropMarks`, `dpi` and `nameColumn`.
        """
        if not request["table"]:
            raise InvalidValueError("open a table first; each of its rows gives a card", code="table-needed")
        with collecting_warnings():
            template = read_edited_template(self._workspace, request)
            rows = self._workspace.tables.read_rows(request["table"], template)
        options = _read_options(request["export"], is_on_paper=is_measured_on_paper(template, request["document"]))
        export = _Export(template, rows, options)
        with self._lock:
            self._exports[export.id] = export
            if len(self._exports) > _MAX_KEPT_EXPORTS:
                self._exports.pop(next(iter(self._exports))).is_stopped = True
        # A context variable confines the request to the workspace's folder. The thread must inherit it.
        context = contextvars.copy_context()
        threading.Thread(target=context.run, args=(export.run,), daemon=True).start()
        return export.progress()

    def progress(self, request: dict[str, Any]) -> dict[str, Any]:
        """Return the progress of an export. With `stop`, let it end after the rows that are begun, without a file."""
        export = self._find(request)
        if request.get("stop") and export.is_running:
            export.is_stopped = True
        return export.progress()

    def result(self, request: dict[str, Any]) -> bytes:
        """Return the PDF or zip file of an export."""
        export = self._find(request)
        if not export.file_data:
            raise _no_result_error()
        return export.file_data

    def _find(self, request: dict[str, Any]) -> _Export:
        export = self._exports.get(request["id"])
        if export is None:
            raise _no_result_error()
        return export


def _start_worker_threads() -> ThreadPoolExecutor:
    """Return threads that are confined to the same folder as this one, which other processes would not be.

    They can reduce and compress photographs at the same time, because Pillow releases Python's global lock for that.
    """
    context = contextvars.copy_context()

    def inherit_context() -> None:
        for variable, value in context.items():
            variable.set(value)

    return ThreadPoolExecutor(min(count_cores(), _MAX_WORKER_THREADS), initializer=inherit_context)


def _no_result_error() -> InvalidValueError:
    return InvalidValueError("the studio does not have these cards; make them again", code="no-result")


def _read_options(written: dict[str, Any], *, is_on_paper: bool) -> _ExportOptions:
    """Check the options of an export. Those that do not apply to its format are ignored."""
    format = validate.choice("format", written["format"], _FORMATS)
    sheets = Sheets(paper=None, gap=0, crop_marks=False)
    if format == "combined" and written.get("paper"):
        with errors_at_field("gap"):
            gap = parse_length("gap", written.get("gap") or "0")
            paper = parse_page_size("paper", written["paper"])
            sheets = Sheets(paper=paper, gap=gap, crop_marks=bool(written.get("cropMarks")))
    dpi = None
    if format in _RASTER_FORMATS and is_on_paper:
        with errors_at_field("dpi"):
            dpi = option_from_cell("dpi", written.get("dpi") or _DEFAULT_DPI, folder="")
            output_settings_of({"dpi": dpi})
    return _ExportOptions(format, sheets, dpi, name_column=written.get("nameColumn", ""))
