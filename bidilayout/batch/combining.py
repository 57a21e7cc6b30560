"""All rows of a batch in one PDF. It is made in this process, since each font is stored once."""

import os
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from ..page.model import Page
from ..page.sheets import Sheets
from ..support import files, validate
from ..support.errors import FileError, InvalidValueError, collecting_warnings
from ..support.escaping import quoted
from .jobs import Rendered, Task, cause_of
from .rendering import pages_of


class Combined:
    def __init__(self, path: object, sheets: Sheets) -> None:
        """Without a path, it only gives the bytes."""
        if not isinstance(path, str | os.PathLike | None):
            raise validate.wrong_type("combine", path, "the path of a PDF")
        self.path, self._sheets = os.fsdecode(path or ""), sheets
        if path is not None and not self.path.lower().endswith(".pdf"):
            raise InvalidValueError(f"rows can only be combined into a PDF, so {quoted(self.path)} must end in .pdf")
        self.written = self.failed = 0

    def write(self, tasks: Iterable[Task], report: Callable[[Rendered], None]) -> None:
        """If no row succeeds, no file is written."""
        if not os.path.isdir(folder := os.path.dirname(self.path) or os.curdir):
            raise FileError(
                f"cannot write {quoted(self.path)}: there is no folder {quoted(folder)}",
                code="file-not-found",
                path=self.path,
            )
        if data := self.pdf(tasks, report):
            files.write_atomically(self.path, data)

    def pdf(self, tasks: Iterable[Task], report: Callable[[Rendered], None]) -> bytes:
        from ..vector.pdf import to_pdf

        pages = self._pages(tasks, report)
        return b"" if (first := next(pages, None)) is None else to_pdf(self._sheets.of(chain([first], pages)))

    def _pages(self, tasks: Iterable[Task], report: Callable[[Rendered], None]) -> Iterator[Page]:
        from ..vector.pdf.document import check_size

        for task in tasks:
            if task.is_left_out:
                continue
            if task.card and task.card.is_made_of(self.path):
                raise InvalidValueError(
                    f"{quoted(self.path)} would replace the template's design; rename it",
                    code="would-replace-input",
                    path=self.path,
                )
            pages, error = [], task.error
            with collecting_warnings() as warnings:
                try:
                    pages = [] if error else [page.grown() for page in pages_of(task, "PDF")]
                    for page in pages:
                        check_size(page)
                        self._sheets.check_fits(page)
                except Exception as cause:
                    pages, error = [], cause_of(cause)
            self.written, self.failed = self.written + len(pages), self.failed + bool(error)
            own = () if error else tuple(dict.fromkeys([*task.warnings, *warnings]))
            report(Rendered(task.row, task.line, task.file_name, error=error, warnings=own))
            yield from pages
