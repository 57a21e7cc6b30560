"""Which files are checked."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from fnmatch import fnmatchcase

from ..support import files
from .formats import format_of


class FileSearch:
    """`patterns` exclude a file or a folder by its name, or by its path from the current folder."""

    def __init__(self, patterns: Sequence[str], on_error: Callable[[OSError], None]) -> None:
        self._patterns = [files.relative_path(own) if os.path.isabs(own) else _tidy(own) for own in patterns]
        self._on_error = on_error
        self.unknown_count = 0  # files in the folders that have no known format
        self.excluded_count = 0  # files and folders

    def paths(self, given: Iterable[str]) -> Iterator[tuple[str, bool]]:
        """Each file once, and whether it was named rather than found."""
        seen = set()
        for start in given:
            if start != "-" and self._is_excluded(start):
                continue
            is_named = start == "-" or not os.path.isdir(start)
            for path in [start] if is_named else self._files_in(start):
                if (real := os.path.realpath(path)) not in seen:
                    seen.add(real)
                    yield path, is_named

    def _files_in(self, folder: str) -> Iterator[str]:
        """Links, hidden folders and installed packages are not the project's own."""
        for parent, folders, names in os.walk(folder, onerror=self._on_error):
            own = (name for name in sorted(folders) if not _is_foreign(parent, name))
            folders[:] = [name for name in own if not self._is_excluded(os.path.join(parent, name))]
            for path in (os.path.join(parent, name) for name in sorted(names) if name[0] != "."):
                if os.path.isfile(path) and not os.path.islink(path) and not self._is_excluded(path):
                    if format_of(path):
                        yield path
                    else:
                        self.unknown_count += 1

    def _is_excluded(self, path: str) -> bool:
        if not self._patterns:
            return False
        steps = files.relative_path(path).split("/")
        forms = {*steps, *("/".join(steps[:count]) for count in range(1, len(steps) + 1))} - {".", ".."}
        # "**/" may stand for no folder at all.
        patterns = {own for pattern in self._patterns for own in (pattern, pattern.replace("**/", ""))}
        is_excluded = any(fnmatchcase(form, pattern) for form in forms for pattern in patterns)
        self.excluded_count += is_excluded
        return is_excluded


def _tidy(pattern: str) -> str:
    return pattern.replace(os.sep, "/").removeprefix("./").rstrip("/")


def _is_foreign(parent: str, name: str) -> bool:
    return name[0] == "." or name == "node_modules" or os.path.exists(os.path.join(parent, name, "pyvenv.cfg"))
