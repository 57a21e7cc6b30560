"""A batch file of any kind, opened for its rows."""

import contextlib
import io
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from typing import IO, Any

from ..support import files
from ..support.errors import InvalidValueError
from ..support.lazy import lazy
from .document_detection import ZIP, refuse_if_document
from .encodings import SAMPLE_BYTES, describe_input, read_lines, standard_input
from .table_model import ExpectedColumns, Row
from .text_tables import read_rows

_DECIMAL_COMMA = re.compile(r"\s*[-+]?\d+,(\d\d?|\d{4,})\s*[a-z]{0,2}\s*")
_NOT_NUMBERS = ("name", "padding", "shadow", "tabs")  # a comma in these may part two values


class TableFile(contextlib.AbstractContextManager["TableFile"]):
    def __init__(
        self,
        path: str,
        columns: ExpectedColumns,
        *,
        format: str | None,
        encoding: str | None,
        sheet: str | None,
        file: IO[bytes] | None = None,
    ) -> None:
        """With `file`, the path is only its name."""
        self.path, self.columns = path, columns
        self._format, self._encoding, self._sheet = format, encoding, sheet
        self._file = file or _opened(path)

    def __exit__(self, *_: Any) -> None:
        self._file.close()

    def rows(self) -> Iterator[Row]:
        label, suffix = describe_input(self.path), os.path.splitext(self.path)[1]
        self._file.seek(0)
        start = self._file.read(SAMPLE_BYTES)
        if self._format == "xlsx" or (start.startswith(ZIP) and self._is_workbook()):
            from .workbooks import workbook_rows

            return workbook_rows(self._file, label, self._sheet, self.columns)
        if start.startswith(ZIP) and suffix.lower() == ".xlsx":
            raise InvalidValueError(
                f"{label} is no Excel workbook that can be read; it may be cut short", code="damaged-workbook"
            )
        refuse_if_document(start, label, self._encoding is None)
        if self._sheet is not None:
            raise InvalidValueError(f"--sheet is for an Excel workbook, which {label} is not")
        return read_rows(read_lines(self._file, label, self._encoding), suffix, self._format, self.columns)

    def _is_workbook(self) -> bool:
        import zipfile

        try:
            return "xl/workbook.xml" in zipfile.ZipFile(self._file).namelist()
        except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
            return False

    @lazy
    def has_decimal_commas(self) -> bool:
        """In any row, which takes a second reading. The first goes on where it was."""
        place, known = self._file.tell(), set(self.columns.known).difference(_NOT_NUMBERS, [self.columns.main])
        with contextlib.redirect_stderr(io.StringIO()):  # the first reading gives the notices
            cells = (cell for row in self.rows() for name, cell in row.cells.items() if name in known)
            found = any(type(cell) is str and _DECIMAL_COMMA.fullmatch(cell[:100]) for cell in cells)
        self._file.seek(place)
        return found


def _opened(path: str) -> IO[bytes]:
    """The file, or a copy of it if it is a pipe: telling its encoding takes a second look."""
    with contextlib.ExitStack() as stack:
        try:
            file: IO[bytes] = standard_input() if path == "-" else stack.enter_context(open(path, "rb"))
        except (OSError, ValueError) as error:
            raise files.file_error("read", path, error) from None
        if path != "-" and file.seekable():
            stack.pop_all()
            return file
        shutil.copyfileobj(file, copy := tempfile.TemporaryFile())  # noqa: SIM115 (the caller closes it)
        return copy
