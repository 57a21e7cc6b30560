"""Opening the input file of a batch, and choosing the reader for it: that for workbooks, or that for text."""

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
from .document_detection import ZIP_SIGNATURE, refuse_if_binary_document
from .encodings import SAMPLE_BYTES, describe_input, detect_encoding, find_telling_sample, read_lines, standard_input
from .table_model import ExpectedColumns, Row
from .text_tables import read_rows

# Matches "12,5" and "1,25 mm". Does not match "1,200", whose comma may separate thousands.
_NUMBER_WITH_DECIMAL_COMMA = re.compile(r"\s*[-+]?\d+,(\d\d?|\d{4,})\s*[a-z]{0,2}\s*")
_LONGEST_NUMBER = 100  # characters
_COLUMNS_WITH_OTHER_COMMAS = ("name", "padding", "shadow", "tabs")  # A comma in these may separate two values.


class TableFile(contextlib.AbstractContextManager["TableFile"]):
    """An open input file, whose rows can be read more than once. The path "-" means standard input.

    `format`, `encoding` and `sheet` are the values of --input-format, --encoding and --sheet. If `file` is given,
    it is read instead, and the path is only its name.
    """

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
        self.path = path
        self.columns = columns
        self._format = format
        self._encoding = encoding
        self._sheet = sheet
        self._file = file or _open_seekable(path)

    def __exit__(self, *_: Any) -> None:
        self._file.close()

    def rows(self) -> Iterator[Row]:
        """Read the rows from the start of the file. If it is not a usable table, raise an error at once."""
        label = describe_input(self.path)
        suffix = os.path.splitext(self.path)[1]
        self._file.seek(0)
        start = self._file.read(SAMPLE_BYTES)
        is_zip = start.startswith(ZIP_SIGNATURE)
        if self._format == "xlsx" or (is_zip and self._is_workbook()):
            from .workbooks import read_workbook_rows

            return read_workbook_rows(self._file, label, self._sheet, self.columns)
        if is_zip and suffix.lower() == ".xlsx":
            raise InvalidValueError(
                f"{label} is not a readable Excel workbook; it may be cut short", code="damaged-workbook"
            )
        refuse_if_binary_document(start, label, has_explicit_encoding=self._encoding is not None)
        if self._sheet is not None:
            raise InvalidValueError(f"--sheet is for an Excel workbook, which {label} is not")
        return read_rows(read_lines(self._file, label, self._encoding), suffix, self._format, self.columns)

    def sheet_titles(self) -> list[str]:
        """Return the titles of a workbook's visible sheets, with the active one first. Other files have none."""
        if not self._is_workbook():
            return []
        from .workbooks import visible_sheet_titles

        return visible_sheet_titles(self._file, describe_input(self.path))

    def guess_encoding(self) -> str:
        """Return the encoding in which a text file is read if none is named. Raise an error if it is unclear."""
        label = describe_input(self.path)
        return detect_encoding(find_telling_sample(self._file, label, None), label, None)

    def _is_workbook(self) -> bool:
        import zipfile

        try:
            return "xl/workbook.xml" in zipfile.ZipFile(self._file).namelist()
        except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
            return False

    @lazy
    def has_decimal_commas(self) -> bool:
        """Whether an option in any row is a number with a decimal comma.

        This reads the file a second time. A reading that is in progress continues where it was.
        """
        position = self._file.tell()
        option_columns = set(self.columns.optional).difference(_COLUMNS_WITH_OTHER_COMMAS, [self.columns.main])
        with contextlib.redirect_stderr(io.StringIO()):  # The first reading prints the notices.
            cells = (cell for row in self.rows() for name, cell in row.cells.items() if name in option_columns)
            has_decimal_commas = any(map(_has_decimal_comma, cells))
        self._file.seek(position)
        return has_decimal_commas


def _has_decimal_comma(cell: object) -> bool:
    return type(cell) is str and bool(_NUMBER_WITH_DECIMAL_COMMA.fullmatch(cell[:_LONGEST_NUMBER]))


def _open_seekable(path: str) -> IO[bytes]:
    """Open the file. A pipe is copied to a temporary file, because detecting the encoding reads the data twice."""
    with contextlib.ExitStack() as stack:
        try:
            file: IO[bytes] = standard_input() if path == "-" else stack.enter_context(open(path, "rb"))
        except (OSError, ValueError) as error:
            raise files.file_error("read", path, error) from None
        if path != "-" and file.seekable():
            stack.pop_all()  # The file stays open.
            return file
        copy = tempfile.TemporaryFile()  # noqa: SIM115 (the caller closes it)
        shutil.copyfileobj(file, copy)
        return copy
