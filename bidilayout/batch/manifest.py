"""A folder's metadata.jsonl. It describes each image, and so it is also the record of which rows are finished.

A row's lines are appended only after its files are in place. If the batch is killed, at most the last row's lines are
incomplete. They are removed when the file is opened again.
"""

import contextlib
import json
import os
import sys
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..support import files
from ..support.errors import FileError
from ..support.escaping import parse_json, quoted
from .file_names import add_part_number, open_temporary_database, remove_part_number
from .folder_lock import another_batch_error
from .training.labels import label_file_name

MANIFEST_NAME = "metadata.jsonl"
_LINE_START = b'{"file_name"'
_SELECT_ROWS = "select row, file_name, digest, part_count, label_formats from rows"


class FinishedRow(NamedTuple):
    """What the manifest knows about a row."""

    row: int
    file_name: str  # without a part's number
    digest: str
    part_count: int = 0  # the number of its images if it is split, or else 0
    label_formats: str = ""  # separated by commas

    def file_names(self) -> list[str]:
        """Return the names of the row's images, and of their label files."""
        images = [add_part_number(self.file_name, part) for part in range(1, self.part_count + 1)] or [self.file_name]
        if "tesseract" in self.label_formats:
            return [*images, *map(label_file_name, images)]
        return images


def is_incomplete_line(line: bytes) -> bool:
    """Return whether a batch was stopped while it wrote this line.

    The last line of another program's file may also lack its newline. That one does not count, and must be kept.
    """
    if line.endswith(b"\n") or not _LINE_START.startswith(line[: len(_LINE_START)]):
        return False
    try:
        return "digest" in json.loads(line)
    except ValueError:
        return True


class Manifest:
    """An open metadata.jsonl, with an index of its rows. The file is created if it does not exist."""

    def __init__(self, folder: str) -> None:
        self.path = os.path.join(folder, MANIFEST_NAME)
        # It is unbuffered, so that after an error such as a full disk, closing has nothing left to write.
        self._file = open(self.path, "a+b", buffering=0)  # noqa: SIM115 (closed by `close`)
        self._index = open_temporary_database()
        # `offset` and `size` locate a row's lines in the file, in bytes.
        self._index.execute(
            "create table rows (row integer primary key, file_name, digest, part_count, label_formats, offset, size)"
        )
        self.last_row = 0  # the highest number of a finished row
        self._is_sorted = True
        self._valid_size = 0  # in bytes, up to the end of the last complete row
        try:
            self._lock_file()
            self._index_existing_rows()
        except BaseException:
            self.close()
            raise

    def _lock_file(self) -> None:
        """Lock the file. Unlike the folder's lock, this one also works between machines that share a network disk."""
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.lockf(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except (BlockingIOError, PermissionError):
                raise another_batch_error(self.path) from None
            except OSError:  # The file system has no locks.
                return

    def lines(self) -> Iterator[bytes]:
        """Yield the lines of the file, from its start."""
        with open(self._file.fileno(), "rb", closefd=False) as file:
            file.seek(0)
            yield from file

    def _index_existing_rows(self) -> None:
        """Index the rows that are in the file, and cut off an incomplete last row."""
        bytes_read = 0
        for line_number, line in enumerate(self.lines(), 1):
            if is_incomplete_line(line):
                break
            bytes_read += len(line)
            try:
                record = parse_json(line)
                file_name = str(record["file_name"])
                part_count = int(record.get("parts", 0))
                row = FinishedRow(
                    row=int(record["row"]),
                    file_name=remove_part_number(file_name) if part_count else file_name,
                    digest=str(record["digest"]),
                    part_count=part_count,
                    label_formats=str(record.get("label_formats", "")),
                )
                is_last_line_of_row = record.get("part", 0) == part_count
                if is_last_line_of_row:
                    self._add_to_index(row, size=bytes_read - self._valid_size)
            except (ValueError, LookupError, TypeError, OverflowError, RecursionError):
                raise FileError(
                    f"line {line_number} of {quoted(self.path)} is not from a batch; use another folder"
                ) from None
        if os.fstat(self._file.fileno()).st_size > self._valid_size:
            self._file.truncate(self._valid_size)

    def _add_to_index(self, row: FinishedRow, size: int) -> None:
        """Record a row whose lines are the next `size` bytes of the file."""
        self._index.execute("insert or replace into rows values (?, ?, ?, ?, ?, ?, ?)", (*row, self._valid_size, size))
        if row.row <= self.last_row:
            self._is_sorted = False
        self.last_row = max(row.row, self.last_row)
        self._valid_size += size

    def finished_rows(self) -> Iterator[FinishedRow]:
        return map(FinishedRow._make, self._index.execute(_SELECT_ROWS))

    def label_formats(self) -> set[str]:
        """Return the label formats that any row has."""
        results = self._index.execute("select distinct label_formats from rows")
        return {format for (formats,) in results for format in formats.split(",")}

    def find(self, row: int) -> FinishedRow | None:
        """Return the row with this number, or None if it is not finished."""
        if row > self.last_row:
            return None
        values = self._index.execute(f"{_SELECT_ROWS} where row = ?", (row,)).fetchone()
        return FinishedRow(*values) if values else None

    def add(self, row: FinishedRow, records: Sequence[str]) -> None:
        """Append a row's lines. If the row already has lines, `sort_rows` will remove the older ones."""
        data = ("\n".join(records) + "\n").encode()
        unwritten = data
        try:
            while unwritten:
                written_count = self._file.write(unwritten)
                unwritten = unwritten[written_count:]
        except OSError as error:
            with contextlib.suppress(OSError):
                self._file.truncate(self._valid_size)
            raise files.file_error("write", self.path, error) from None
        self._add_to_index(row, size=len(data))

    def clear(self) -> None:
        self._file.truncate(0)
        self._index.execute("delete from rows")
        self.last_row = 0
        self._is_sorted = True
        self._valid_size = 0

    def sort_rows(self) -> None:
        """Rewrite the file in the order of the rows. Nothing can be added afterwards.

        A row is out of order if it failed at first, and was rendered when the batch was resumed.
        """
        if not self._is_sorted:
            files.replace(self.path, self._read_sorted_and_close())
            self._file = open(self.path, "rb", buffering=0)  # noqa: SIM115 (closed by `close`)

    def _read_sorted_and_close(self) -> Iterator[bytes]:
        with self._file:  # Windows cannot replace a file that is open.
            for offset, size in self._index.execute("select offset, size from rows order by row"):
                self._file.seek(offset)
                yield self._file.read(size)

    def close(self) -> None:
        self._index.close()
        self._file.close()
