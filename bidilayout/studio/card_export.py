"""Making the cards of all rows, as one PDF or as a zip file, for the button "Make all cards".

The work runs in a thread. The page starts it, asks for the progress until it has ended, and then fetches the file.
"""

import contextvars
import io
import threading
import zipfile
from typing import Any

from ..batch import Rendered, render_many
from ..batch.cards.templates import Template
from ..batch.combined_pdf import CombinedPdf
from ..batch.config import BatchConfig
from ..batch.tasks import Task, failure_message
from ..page.sheets import Sheets
from ..readers.value_parsers import parse_length, parse_page_size
from ..support import validate
from ..support.errors import InvalidValueError, collecting_warnings
from .answers import errors_at_field
from .card_preview import read_edited_template
from .workspace import Workspace

# "combined" is one PDF of all cards. Each other format gives a zip with one file for each card.
_FORMATS = ("combined", "png", "jpg", "pdf", "svg")
_MAX_DISTINCT_MESSAGES = 200


class CardExporter:
    """Runs one export at a time, and keeps the file of the last one in memory."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._start_lock = threading.Lock()
        self._file_data = b""
        self._progress: dict[str, Any] = {"isRunning": False}

    def start(self, request: dict[str, Any]) -> dict[str, Any]:
        """Start an export, and return its progress.

        The request holds the template, and the `format`, `paper`, `gap` and `cropMarks` that the user has chosen.
        """
        if not self._workspace.has_table:
            raise InvalidValueError("open a table first; each of its rows gives a card")
        format = validate.choice("format", request["format"], _FORMATS)
        with collecting_warnings():
            template = read_edited_template(self._workspace, request)
            rows = self._workspace.read_rows(template)
        with errors_at_field("gap"):
            sheets = _read_sheets(request)
        with self._start_lock:
            if self._progress["isRunning"]:
                raise InvalidValueError("the cards are being made already")
            total = sum(not row.is_hidden for row in rows)
            self._progress = {"isRunning": True, "done": 0, "total": total, "failed": 0, "messages": {}}
            self._file_data = b""
        # A context variable confines the request to the workspace's folder. The thread must inherit it.
        context = contextvars.copy_context()
        threading.Thread(target=context.run, args=(self._export, template, rows, format, sheets), daemon=True).start()
        return self._progress

    def progress(self) -> dict[str, Any]:
        """Return the state of the running or the last export.

        `done` counts the rows so far, including those that have `failed`. `messages` maps each error or warning to the
        numbers of its rows. There is an `error` only if the export as a whole has failed.
        """
        return self._progress

    def result(self) -> bytes:
        """Return the PDF or zip file of the last export."""
        if not self._file_data:
            raise InvalidValueError("no card has been made")
        return self._file_data

    def _export(self, template: Template, rows: list[Task], format: str, sheets: Sheets) -> None:
        """Make the file. This runs in the thread, so an error is stored for the page instead of being raised."""
        try:
            with collecting_warnings():
                if format == "combined":
                    tasks = BatchConfig("pdf", {"template": template}).make_tasks(rows, None)
                    self._file_data = CombinedPdf(None, sheets).to_bytes(tasks, self._record_card)
                else:
                    self._file_data = self._make_zip(template, rows, format)
        except Exception as error:
            self._progress["error"] = failure_message(error)
        self._progress["isRunning"] = False

    def _make_zip(self, template: Any, rows: Any, format: str) -> bytes:
        """Return a zip file of the cards that succeed."""
        # `render_many` also takes a parsed Template and a list of Task, though its public types do not say so.
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for card in render_many(rows, template=template, format=format):
                if card.error is None:
                    archive.writestr(card.file_name, card.data)
                self._record_card(card)
        return buffer.getvalue()

    def _record_card(self, card: Rendered) -> None:
        """Count a finished card, and note its error or its warnings."""
        progress = self._progress
        progress["done"] += 1
        if card.error:
            progress["failed"] += 1
        messages = [card.error] if card.error else card.warnings
        for message in messages:
            rows_by_message = progress["messages"]
            if message in rows_by_message or len(rows_by_message) < _MAX_DISTINCT_MESSAGES:
                row_numbers = [*rows_by_message.get(message, ()), progress["done"]]
                # The dictionary is replaced and not changed, because another thread may be writing it as JSON.
                progress["messages"] = rows_by_message | {message: row_numbers}


def _read_sheets(request: dict[str, Any]) -> Sheets:
    """Return how the cards are arranged on paper. Without a paper, each has its page, and the rest is ignored."""
    paper = parse_page_size("paper", request["paper"])
    if not paper:
        return Sheets(paper=None, gap=0, crop_marks=False)
    gap = parse_length("gap", request["gap"] or "0")
    return Sheets(paper=paper, gap=gap, crop_marks=bool(request["cropMarks"]))
