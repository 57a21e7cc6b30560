"""A folder's metadata.jsonl, which is also the record of the rows that are done."""

import contextlib
import json
import os
import sys
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..support import files
from ..support.errors import FileError
from ..support.escaping import parse_json, quoted
from .file_names import part_name, scratch_database, whole_name
from .training.labels import text_file_of

MANIFEST_NAME = "metadata.jsonl"
_START = b'{"file_name"'


class Entry(NamedTuple):
    """A finished row. One that is split has `parts` images, named after `file_name`."""

    row: int
    file_name: str
    digest: str
    parts: int = 0
    labels: str = ""

    def files(self) -> list[str]:
        images = [part_name(self.file_name, part + 1) for part in range(self.parts)] or [self.file_name]
        return [*images, *map(text_file_of, images)] if "tesseract" in self.labels else images


def is_cut_short(line: bytes) -> bool:
    """Someone else's last line may lack its newline too, and must not be removed."""
    if line.endswith(b"\n") or not _START.startswith(line[: len(_START)]):
        return False
    try:
        return "digest" in json.loads(line)
    except ValueError:
        return True


class Ledger:
    """A row's lines are added after its files are in place, so a kill can cut only the last row short."""

    def __init__(self, folder: str) -> None:
        self.path = os.path.join(folder, MANIFEST_NAME)
        # Unbuffered: after a full disk, nothing is left that closing would try to write.
        self._file = open(self.path, "a+b", buffering=0)  # noqa: SIM115 (closed by `close`)
        self._database = scratch_database()
        self._database.execute("create table rows (row integer primary key, name, digest, parts, labels, offset, size)")
        self.last_row, self._is_sorted, self._size = 0, True, 0
        try:
            self._lock()
            self._read()
        except BaseException:
            self.close()
            raise

    def _lock(self) -> None:
        """Besides the folder's lock, this one reaches other machines on a network disk."""
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.lockf(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except (BlockingIOError, PermissionError):
                raise FileError(f"another batch is writing to {quoted(self.path)}") from None
            except OSError:  # the file system has no locks
                return

    def lines(self) -> Iterator[bytes]:
        with open(self._file.fileno(), "rb", closefd=False) as file:
            file.seek(0)
            yield from file

    def _read(self) -> None:
        end = 0
        for number, line in enumerate(self.lines(), 1):
            if is_cut_short(line):
                break
            end += len(line)
            try:
                record = parse_json(line)
                name, part, parts = str(record["file_name"]), record.get("part", 0), int(record.get("parts", 0))
                name, labels = whole_name(name) if parts else name, str(record.get("label_formats", ""))
                entry = Entry(int(record["row"]), name, str(record["digest"]), parts, labels)
                if part == parts:
                    self._note(entry, end - self._size)
            except (ValueError, LookupError, TypeError, OverflowError, RecursionError):
                raise FileError(
                    f"line {number} of {quoted(self.path)} is not from a batch; use another folder"
                ) from None
        if os.fstat(self._file.fileno()).st_size > self._size:
            self._file.truncate(self._size)

    def _note(self, entry: Entry, size: int) -> None:
        self._database.execute("insert or replace into rows values (?, ?, ?, ?, ?, ?, ?)", (*entry, self._size, size))
        self._is_sorted = self._is_sorted and entry.row > self.last_row
        self.last_row, self._size = max(entry.row, self.last_row), self._size + size

    def entries(self) -> Iterator[Entry]:
        return map(Entry._make, self._database.execute("select row, name, digest, parts, labels from rows"))

    def label_formats(self) -> set[str]:
        found = self._database.execute("select distinct labels from rows")
        return {format for (labels,) in found for format in labels.split(",")}

    def find(self, row: int) -> Entry | None:
        if row > self.last_row:
            return None
        query = "select row, name, digest, parts, labels from rows where row = ?"
        return Entry(*found) if (found := self._database.execute(query, (row,)).fetchone()) else None

    def add(self, entry: Entry, records: Sequence[str]) -> None:
        """They take the place of any earlier ones of that row, once the lines are put in order."""
        rest = data = ("\n".join(records) + "\n").encode()
        try:
            while rest:
                rest = rest[self._file.write(rest) :]
        except OSError as error:
            with contextlib.suppress(OSError):
                self._file.truncate(self._size)
            raise files.file_error("write", self.path, error) from None
        self._note(entry, len(data))

    def clear(self) -> None:
        self._file.truncate(0)
        self._database.execute("delete from rows")
        self.last_row, self._is_sorted, self._size = 0, True, 0

    def put_in_order(self) -> None:
        """A row that failed and was mended came late. Nothing can be added after this."""

        def rows() -> Iterator[bytes]:
            with self._file:  # Windows cannot replace an open file
                for offset, size in self._database.execute("select offset, size from rows order by row"):
                    self._file.seek(offset)
                    yield self._file.read(size)

        if not self._is_sorted:
            files.replace(self.path, rows())
            self._file = open(self.path, "rb", buffering=0)  # noqa: SIM115

    def close(self) -> None:
        self._database.close()
        self._file.close()
