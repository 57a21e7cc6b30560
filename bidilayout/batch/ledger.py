"""A folder's metadata.jsonl, which is also the record of the rows that are done."""

import json
import os
import sys
from collections.abc import Iterator
from typing import NamedTuple

from ..support import files
from ..support.errors import FileError
from .names import scratch_database

FILE_NAME = "metadata.jsonl"
_START = b'{"file_name"'


class Entry(NamedTuple):
    row: int
    file_name: str
    digest: str


def _is_cut_short(line: bytes) -> bool:
    """Someone else's last line may lack its newline too, and must not be removed."""
    if line.endswith(b"\n") or not _START.startswith(line[: len(_START)]):
        return False
    try:
        return "digest" in json.loads(line)
    except ValueError:
        return True


class Ledger:
    """A line is added after its image is in place, so a kill can cut only the last line short."""

    def __init__(self, folder: str) -> None:
        self.path = os.path.join(folder, FILE_NAME)
        self._file = open(self.path, "a+b")  # noqa: SIM115 (closed by `close`)
        self._database = scratch_database()
        self._database.execute("create table rows (row integer primary key, name text, digest text, offset integer)")
        self.last_row, self._is_sorted = 0, True
        try:
            self._lock()
            self._read()
        except BaseException:
            self.close()
            raise

    def _lock(self) -> None:
        if sys.platform != "win32":
            import fcntl

            # Unlike flock, this lock does not pass to forked workers, which may outlive a killed batch.
            try:
                fcntl.lockf(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except (BlockingIOError, PermissionError):
                raise FileError(f"another batch is writing to {self.path!r}") from None
            except OSError:  # the file system has no locks
                return

    def _read(self) -> None:
        self._file.seek(offset := 0)
        for number, line in enumerate(self._file, 1):
            if _is_cut_short(line):
                self._file.truncate(offset)
                break
            try:
                record = json.loads(line)
                entry = Entry(int(record["row"]), str(record["file_name"]), str(record["digest"]))
            except (ValueError, LookupError, TypeError):
                raise FileError(f"line {number} of {self.path!r} is not from a batch; use another folder") from None
            self._note(entry, offset)
            offset += len(line)
        self._file.seek(0, os.SEEK_END)

    def _note(self, entry: Entry, offset: int) -> None:
        self._database.execute("insert or replace into rows values (?, ?, ?, ?)", (*entry, offset))
        self._is_sorted = self._is_sorted and entry.row > self.last_row
        self.last_row = max(entry.row, self.last_row)

    def entries(self) -> Iterator[Entry]:
        return map(Entry._make, self._database.execute("select row, name, digest from rows"))

    def find(self, row: int) -> Entry | None:
        if row > self.last_row:
            return None
        found = self._database.execute("select row, name, digest from rows where row = ?", (row,)).fetchone()
        return Entry(*found) if found else None

    def add(self, entry: Entry, record: str) -> None:
        self._note(entry, self._file.tell())
        self._file.write(record.encode() + b"\n")
        self._file.flush()

    def clear(self) -> None:
        self._file.truncate(0)
        self._file.seek(0)
        self._database.execute("delete from rows")
        self.last_row, self._is_sorted = 0, True

    def put_in_order(self) -> None:
        """A row that failed and was mended came late."""

        def lines() -> Iterator[bytes]:
            with self._file:  # Windows cannot replace an open file
                for (offset,) in self._database.execute("select offset from rows order by row"):
                    self._file.seek(offset)
                    yield self._file.readline()

        if not self._is_sorted:
            files.replace(self.path, lines())

    def close(self) -> None:
        self._database.close()
        self._file.close()
