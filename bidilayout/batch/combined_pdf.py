"""Putting all rows of a batch into one PDF. No workers are used, since the file stores each font only once."""

import os
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from ..page.model import PageModel
from ..page.sheets import Sheets
from ..support import files, validate
from ..support.errors import FileError, InvalidValueError, collecting_warnings
from ..support.escaping import quoted
from .row_rendering import build_pages
from .tasks import Rendered, Task, failure_message


class CombinedPdf:
    """One PDF with the pages of all rows, arranged on `sheets`. If `path` is None, only `to_bytes` can be used."""

    def __init__(self, path: object, sheets: Sheets) -> None:
        if not isinstance(path, str | os.PathLike | None):
            raise validate.wrong_type("combine", path, "the path of a PDF")
        self.path = os.fsdecode(path or "")
        if path is not None and not self.path.lower().endswith(".pdf"):
            raise InvalidValueError(f"rows can only be combined into a PDF, so {quoted(self.path)} must end in .pdf")
        self._sheets = sheets
        self.page_count = 0
        self.failed_count = 0

    def write(self, tasks: Iterable[Task], report: Callable[[Rendered], None]) -> None:
        """Render the tasks and write the file. If no row succeeds, no file is written."""
        folder = os.path.dirname(self.path) or os.curdir
        if not os.path.isdir(folder):
            raise FileError(
                f"cannot write {quoted(self.path)}: there is no folder {quoted(folder)}",
                code="file-not-found",
                path=self.path,
            )
        data = self.to_bytes(tasks, report)
        if data:
            files.write_atomically(self.path, data)

    def to_bytes(self, tasks: Iterable[Task], report: Callable[[Rendered], None]) -> bytes:
        """Return the PDF, or no bytes if no row succeeds. `report` is called for each row, without its `data`."""
        from ..vector.pdf import to_pdf

        pages = self._generate_pages(tasks, report)
        first_page = next(pages, None)
        if first_page is None:
            return b""
        return to_pdf(self._sheets.impose(chain([first_page], pages)))

    def would_replace_input_error(self) -> InvalidValueError:
        return InvalidValueError(
            f"{quoted(self.path)} would replace the template's design; rename it",
            code="would-replace-input",
            path=self.path,
        )

    def _generate_pages(self, tasks: Iterable[Task], report: Callable[[Rendered], None]) -> Iterator[PageModel]:
        for task in tasks:
            if task.is_hidden:
                continue
            if task.card and task.card.uses_file(self.path):
                raise self.would_replace_input_error()
            pages = []
            error = task.error
            with collecting_warnings() as warnings:
                try:
                    if not error:
                        pages = self._build_checked_pages(task)
                except Exception as exception:
                    error = failure_message(exception)
            if error:
                self.failed_count += 1
                report(Rendered(task.row, task.line, task.file_name, error=error))
            else:
                self.page_count += len(pages)
                unique_warnings = tuple(dict.fromkeys([*task.warnings, *warnings]))
                report(Rendered(task.row, task.line, task.file_name, warnings=unique_warnings))
                yield from pages

    def _build_checked_pages(self, task: Task) -> list[PageModel]:
        """Return the pages of a row. They are checked now, so that a page that is too large fails only its row."""
        from ..vector.pdf.file_writer import check_paper_size

        pages = [page.grown_to_ink() for page in build_pages(task, "PDF")]
        for page in pages:
            check_paper_size(page)
            self._sheets.check_fits(page)
        return pages
