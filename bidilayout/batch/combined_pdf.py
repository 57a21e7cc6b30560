"""All rows of a batch in one PDF. It is made in this process, since each font is stored once."""

import os
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from ..page.model import PageModel
from ..page.sheets import Sheets
from ..support import files, validate
from ..support.errors import FileError, InvalidValueError, collecting_warnings
from ..support.escaping import quoted
from .row_rendering import pages_of
from .tasks import Rendered, Task, failure_message


class CombinedPdf:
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
        if data := self.to_bytes(tasks, report):
            files.write_atomically(self.path, data)

    def to_bytes(self, tasks: Iterable[Task], report: Callable[[Rendered], None]) -> bytes:
        from ..vector.pdf import to_pdf

        pages = self._pages(tasks, report)
        return b"" if (first := next(pages, None)) is None else to_pdf(self._sheets.impose(chain([first], pages)))

    def _pages(self, tasks: Iterable[Task], report: Callable[[Rendered], None]) -> Iterator[PageModel]:
        from ..vector.pdf.file_writer import check_paper_size

        for task in tasks:
            if task.is_hidden:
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
                    pages = [] if error else [page.grown_to_ink() for page in pages_of(task, "PDF")]
                    for page in pages:
                        check_paper_size(page)
                        self._sheets.check_fits(page)
                except Exception as cause:
                    pages, error = [], failure_message(cause)
            self.written, self.failed = self.written + len(pages), self.failed + bool(error)
            own = () if error else tuple(dict.fromkeys([*task.warnings, *warnings]))
            report(Rendered(task.row, task.line, task.file_name, error=error, warnings=own))
            yield from pages
