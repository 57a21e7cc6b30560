"""Putting all rows of a batch into one PDF.

The workers lay out the rows and compress their images. This process then writes the pages in the order of the rows,
because the file stores each font only once. So the file does not depend on which worker made a page.
Each row is laid out only once, even if the batch writes both a folder and this PDF.
"""

import os
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import replace
from itertools import chain

from ..page.model import PageBackground, PageModel
from ..page.sheets import Sheets
from ..support import files, validate
from ..support.errors import FileError, InvalidValueError
from ..support.escaping import quoted
from .scheduling import execute_tasks
from .tasks import Rendered, RowPages, Task


class CombinedPdf:
    """One PDF with the pages of all rows, arranged on `sheets`. If `path` is None, only `to_bytes` can be used.

    `render_rows` gives the rows for `write`. A caller that also wants a file of each row instead passes
    the tasks through `request_pages`, and executes them itself.
    """

    def __init__(self, path: object, sheets: Sheets) -> None:
        if not isinstance(path, str | os.PathLike | None):
            raise validate.wrong_type("combine", path, "the path of a PDF")
        self.path = os.fsdecode(path or "")
        if path is not None and not self.path.lower().endswith(".pdf"):
            raise InvalidValueError(f"rows can only be combined into a PDF, so {quoted(self.path)} must end in .pdf")
        self._sheets = sheets
        self._pending_designs: dict[int, PageBackground | None] = {}  # of the cards that are being rendered, by row
        self._would_replace_input = False  # The file is an image of one of the cards.
        self.title: str | None = None
        self.page_count = 0
        self.failed_count = 0

    def request_pages(self, tasks: Iterable[Task]) -> Iterator[Task]:
        """Yield the same tasks, changed so that their results also have the pages for this PDF."""
        for task in tasks:
            if task.card:
                if task.card.uses_file(self.path):
                    self._would_replace_input = True
                self._pending_designs[task.row] = task.card.design.content
            yield task._replace(sheets=self._sheets)

    def render_rows(
        self, tasks: Iterable[Task], executor: Executor | None, workers: int | None, report: Callable[[Rendered], None]
    ) -> Generator[RowPages, None, None]:
        """Render the tasks for this PDF alone. `report` is called with each row's outcome, which has no `data`."""
        visible_tasks = (task._replace(has_file=False) for task in tasks if not task.is_hidden)
        with closing(execute_tasks(self.request_pages(visible_tasks), executor, workers)) as results:
            for result in results:
                assert result.for_pdf
                report(result.for_pdf.outcome)
                yield result.for_pdf

    def write(self, rows: Iterable[RowPages]) -> None:
        """Write the file while the rows arrive. If no row succeeds, or on any error, an earlier file stays as it is."""
        folder = os.path.dirname(self.path) or os.curdir
        if not os.path.isdir(folder):
            raise FileError(
                f"cannot write {quoted(self.path)}: there is no folder {quoted(folder)}",
                code="file-not-found",
                path=self.path,
            )
        parts = self._generate_file(rows)
        first_part = next(parts, None)
        if first_part is not None:
            files.write_atomically(self.path, chain([first_part], parts))

    def to_bytes(
        self, tasks: Iterable[Task], report: Callable[[Rendered], None], executor: Executor | None = None
    ) -> bytes:
        """Render the tasks as `render_rows` does. Return the PDF, or no bytes if no row succeeds."""
        with closing(self.render_rows(tasks, executor, workers=None, report=report)) as rows:
            return b"".join(self._generate_file(rows))

    def _generate_file(self, rows: Iterable[RowPages]) -> Iterator[bytes]:
        """Yield the PDF part by part, or nothing if no row succeeds."""
        from ..vector.pdf import generate_pdf

        pages = self._pages_of(rows)
        first_page = next(pages, None)
        if first_page is not None:
            yield from generate_pdf(self._sheets.impose(chain([first_page], pages)), title=self.title)

    def would_replace_input_error(self) -> InvalidValueError:
        return InvalidValueError(
            f"{quoted(self.path)} would replace the template's design; rename it",
            code="would-replace-input",
            path=self.path,
        )

    def _pages_of(self, rows: Iterable[RowPages]) -> Iterator[PageModel]:
        """Count the rows and their pages, and yield the pages with their designs put back."""
        for outcome, pages in rows:
            if self._would_replace_input:
                raise self.would_replace_input_error()
            design = self._pending_designs.pop(outcome.row, None)
            self.page_count += len(pages)
            if outcome.error:
                self.failed_count += 1
            for page in pages:
                yield replace(page, background=design)
