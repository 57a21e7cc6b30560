"""File names from data: inside the folder, valid on every system, and each used once."""

import os
import re
import sqlite3
import unicodedata

from ..support.files import WINDOWS_DEVICE

IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".webp", ".tif", ".tiff", ".bmp", ".gif", ".svg", ".pdf")
# Bidi controls would make a name look like another.
_UNSAFE = re.compile(
    '[\x00-\x1f\x7f-\x9f/\\\\:*?"<>|\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]|^[. -]+|[. ]$'
)
_LONGEST_STEM = 200  # bytes


def safe_file_name(name: str, suffix: str) -> tuple[str, bool]:
    """The file's name, and whether the given one had to change. A picture's suffix in it picks the format."""
    stem, own_suffix = os.path.splitext(name)
    if own_suffix.lower() in (*IMAGE_SUFFIXES, suffix):
        name, suffix = stem, own_suffix
    safe = _UNSAFE.sub("_", _UNSAFE.sub("_", name).encode()[:_LONGEST_STEM].decode(errors="ignore"))
    safe = f"_{safe}" if WINDOWS_DEVICE.match(safe) else safe
    return safe + suffix, safe != name


def part_name(file_name: str, part: int) -> str:
    """Of one image of a row that is split. Rows with different names share none of these."""
    stem, suffix = os.path.splitext(file_name)
    return f"{stem}-{part:03d}{suffix}"


def whole_name(part_name: str) -> str:
    stem, suffix = os.path.splitext(part_name)
    return stem.rpartition("-")[0] + suffix


def scratch_database() -> sqlite3.Connection:
    """A temporary one on disk, so that memory does not grow with the number of rows."""
    return sqlite3.connect("", check_same_thread=False)


class Names:
    """Which row has which name. Names are equal if a file system that ignores case or form takes them so."""

    def __init__(self, by_stem: bool = False) -> None:
        """`by_stem` is for images with a text file beside them, which a.png and a.jpg would share."""
        self._by_stem = by_stem
        self._database = scratch_database()
        self._database.execute("create table names (name text primary key, row integer) without rowid")

    def claim(self, file_name: str, row: int) -> str:
        """The name, with the row's number added if another row has it."""
        while True:
            key = unicodedata.normalize("NFD", file_name.rpartition(".")[0] if self._by_stem else file_name).casefold()
            if self._database.execute("insert or ignore into names values (?, ?)", (key, row)).rowcount:
                return file_name
            if self._database.execute("select row from names where name = ?", (key,)).fetchone()[0] == row:
                return file_name
            stem, suffix = os.path.splitext(file_name)
            file_name = f"{stem}-{row}{suffix}"

    def close(self) -> None:
        self._database.close()
