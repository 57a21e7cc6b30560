"""Find the files that lint checks, among the files and folders that the user has named."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from ..support import files
from .formats import format_of


class FileToCheck(NamedTuple):
    path: str
    is_named: bool  # the user named this file itself, and not a folder that holds it


class FileSearch:
    """A search for files of known formats, which counts what it skips.

    `patterns` are globs that exclude a file or a folder by its name, or by its path from the current folder.
    `on_error` is called for each folder that cannot be listed.
    """

    def __init__(self, patterns: Sequence[str], on_error: Callable[[OSError], None]) -> None:
        self._patterns = set(map(_normalize_pattern, patterns))
        # "**/" may also stand for no folder at all.
        self._patterns |= {pattern.replace("**/", "") for pattern in self._patterns}
        self._on_error = on_error
        self.unknown_count = 0  # files in the folders that have no known format
        self.excluded_count = 0  # files and folders that a pattern excludes

    def paths(self, named_paths: Iterable[str]) -> Iterator[FileToCheck]:
        """Yield each named file, and each file of a known format in the named folders, once. "-" is standard input."""
        real_paths_seen = set()
        for named_path in named_paths:
            if named_path != "-" and self._skip_if_excluded(named_path):
                continue
            is_file = named_path == "-" or not os.path.isdir(named_path)
            paths = [named_path] if is_file else self._files_in(named_path)
            for path in paths:
                real_path = os.path.realpath(path)
                if real_path not in real_paths_seen:
                    real_paths_seen.add(real_path)
                    yield FileToCheck(path, is_named=is_file)

    def _files_in(self, folder: str) -> Iterator[str]:
        """Yield the files of known formats in and below a folder. Links and hidden files are skipped."""
        for parent, subfolders, file_names in os.walk(folder, onerror=self._on_error):
            # os.walk enters only the folders that stay in this list.
            subfolders[:] = [
                name
                for name in sorted(subfolders)
                if not _is_hidden_or_installed(parent, name) and not self._skip_if_excluded(os.path.join(parent, name))
            ]
            for name in sorted(file_names):
                path = os.path.join(parent, name)
                if name.startswith(".") or not os.path.isfile(path) or os.path.islink(path):
                    continue
                if self._skip_if_excluded(path):
                    continue
                if format_of(path):
                    yield path
                else:
                    self.unknown_count += 1

    def _skip_if_excluded(self, path: str) -> bool:
        """Tell whether a pattern excludes the path or a folder above it. If so, count the path as excluded."""
        if not self._patterns:
            return False
        names = files.relative_path(path).split("/")
        # For "a/b/c", a pattern may match the names "a", "b" and "c", or the paths "a/b" and "a/b/c".
        partial_paths = ["/".join(names[:count]) for count in range(1, len(names) + 1)]
        candidates = {*names, *partial_paths} - {".", ".."}
        is_excluded = any(fnmatchcase(candidate, pattern) for candidate in candidates for pattern in self._patterns)
        if is_excluded:
            self.excluded_count += 1
        return is_excluded


def _normalize_pattern(pattern: str) -> str:
    """Return a pattern relative to the current folder, with forward slashes."""
    if os.path.isabs(pattern):
        return files.relative_path(pattern)
    return pattern.replace(os.sep, "/").removeprefix("./").rstrip("/")


def _is_hidden_or_installed(parent: str, name: str) -> bool:
    """Tell whether a folder is hidden or holds installed packages, so that its strings are not the project's."""
    if name.startswith(".") or name == "node_modules":
        return True
    return os.path.exists(os.path.join(parent, name, "pyvenv.cfg"))  # a virtual environment of Python
