"""Making all the cards in the background, as one PDF or a zip."""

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
from ..readers import value_parsers
from ..support import validate
from ..support.errors import InvalidValueError, collecting_warnings
from .card_preview import template_in
from .workspace import Workspace, at_field

_MOST_LISTED = 200


class Maker:
    def __init__(self) -> None:
        self._lock, self._data = threading.Lock(), b""
        self._state: dict[str, Any] = {"isRunning": False}

    def start(self, workspace: Workspace, request: dict[str, Any]) -> dict[str, Any]:
        if not workspace.has_table:
            raise InvalidValueError("open a table first; each of its rows gives a card")
        format = validate.choice("format", request["format"], ("combined", "png", "jpg", "pdf", "svg"))
        with collecting_warnings():
            jobs = workspace.jobs(template := template_in(workspace, request))
        with at_field("gap"):
            paper = value_parsers.parse_page_size("paper", request["paper"]) or None
            sheets = Sheets(
                paper,
                value_parsers.parse_length("gap", request["gap"] or "0") if paper else 0,
                bool(paper and request["cropMarks"]),
            )
        with self._lock:
            if self._state["isRunning"]:
                raise InvalidValueError("the cards are being made already")
            total = sum(not job.is_hidden for job in jobs)
            self._state, self._data = {"isRunning": True, "done": 0, "total": total, "failed": 0, "messages": {}}, b""
        # The copy of the context keeps the thread inside the folder.
        work = contextvars.copy_context().run
        threading.Thread(target=work, args=(self._make, template, jobs, format, sheets), daemon=True).start()
        return self._state

    def _make(self, template: Template, jobs: list[Task], format: str, sheets: Sheets) -> None:
        try:
            with collecting_warnings():
                if format == "combined":
                    tasks = BatchConfig("pdf", {"template": template}).make_tasks(jobs, None)
                    self._data = CombinedPdf(None, sheets).to_bytes(tasks, self._note)
                else:
                    self._data = self._zip(template, jobs, format)
        except Exception as error:
            self._state["error"] = failure_message(error)
        self._state["isRunning"] = False

    def _zip(self, template: Any, jobs: Any, format: str) -> bytes:
        with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
            for card in render_many(jobs, template=template, format=format):
                if card.error is None:
                    archive.writestr(card.file_name, card.data)
                self._note(card)
        return file.getvalue()

    def _note(self, card: Rendered) -> None:
        state = self._state
        state["done"], state["failed"] = state["done"] + 1, state["failed"] + bool(card.error)
        for message in [card.error] if card.error else card.warnings:
            if message in state["messages"] or len(state["messages"]) < _MOST_LISTED:  # each with its rows
                state["messages"] = state["messages"] | {message: [*state["messages"].get(message, ()), state["done"]]}

    def progress(self, *_: object) -> dict[str, Any]:
        return self._state

    def result(self, *_: object) -> bytes:
        if not self._data:
            raise InvalidValueError("no card has been made")
        return self._data
