"""Making file names from users' data. A name stays inside the folder, is valid on every system, and is used once."""

import os
import re
import sqlite3
import unicodedata

from ..support.files import WINDOWS_DEVICE

IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".webp", ".tif", ".tiff", ".bmp", ".gif", ".svg", ".pdf")
# Matches in "a/b", "-a" and "a.". Does not match in "a-b.c d".
_UNSAFE_CHARACTERS = re.compile(
    r"""
      [\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]  # controls, line separators and surrogates
    | [/\\:*?"<>|]                                   # what Windows forbids
    | [\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]  # bidi controls, which could make one name look like another
    | ^[. -]+                                        # the start of a hidden file, or of a command's flag
    | [. ]$                                          # what Windows would drop
    """,
    re.VERBOSE,
)
_MAX_STEM_BYTES = 200


def numbered_file_name(row: int, suffix: str) -> str:
    """Return the file name for a row that does not give one, such as "000007.png"."""
    return f"{row:06d}{suffix}"


def safe_file_name(name: str, suffix: str) -> tuple[str, bool]:
    """Return a safe file name for `name`, and whether it had to be changed.

    `suffix` is added, unless the name already ends in that of an image format. That one then selects the format.
    """
    stem, suffix_of_name = os.path.splitext(name)
    if suffix_of_name.lower() in (*IMAGE_SUFFIXES, suffix):
        suffix = suffix_of_name
    else:
        stem = name
    safe_stem = _UNSAFE_CHARACTERS.sub("_", stem)
    safe_stem = safe_stem.encode()[:_MAX_STEM_BYTES].decode(errors="ignore")
    safe_stem = _UNSAFE_CHARACTERS.sub("_", safe_stem)  # After cutting, it may end in a dot or a space.
    if WINDOWS_DEVICE.match(safe_stem):
        safe_stem = f"_{safe_stem}"
    return safe_stem + suffix, safe_stem != stem


def add_part_number(file_name: str, part: int) -> str:
    """Return the name for one image of a row that is split: "a-002.png" for "a.png".

    Rows with different names never get the same result.
    """
    stem, suffix = os.path.splitext(file_name)
    return f"{stem}-{part:03d}{suffix}"


def remove_part_number(file_name: str) -> str:
    """Undo `add_part_number`."""
    stem, suffix = os.path.splitext(file_name)
    row_stem, _, _ = stem.rpartition("-")
    return row_stem + suffix


def open_temporary_database() -> sqlite3.Connection:
    """Open an empty database on disk, for data that would make memory grow with the number of rows."""
    return sqlite3.connect("", check_same_thread=False)


class FileNameRegistry:
    """Records which row has which file name.

    Names that differ only in case or in Unicode normalization count as equal, as they do on Windows and macOS.
    With `ignores_suffix`, so do a.png and a.jpg. That is needed if each image has a text file with the same stem.
    """

    def __init__(self, *, ignores_suffix: bool = False) -> None:
        self._ignores_suffix = ignores_suffix
        self._database = open_temporary_database()
        self._database.execute("create table names (name text primary key, row integer) without rowid")

    def reserve(self, file_name: str, row: int) -> str:
        """Reserve a name for the row, and return it. If another row has the name, the row's number is added to it."""
        while not self._try_to_reserve(file_name, row):
            stem, suffix = os.path.splitext(file_name)
            file_name = f"{stem}-{row}{suffix}"
        return file_name

    def _try_to_reserve(self, file_name: str, row: int) -> bool:
        if self._ignores_suffix:
            file_name, _, _ = file_name.rpartition(".")
        key = unicodedata.normalize("NFD", file_name).casefold()
        if self._database.execute("insert or ignore into names values (?, ?)", (key, row)).rowcount:
            return True
        [owner] = self._database.execute("select row from names where name = ?", (key,)).fetchone()
        return bool(owner == row)

    def close(self) -> None:
        self._database.close()
