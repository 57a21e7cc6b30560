"""Keeping the files that a request names inside one folder.

The studio handles each request within `confined_to`. Code that opens a path from a template or an option first calls
`check_path`, which does nothing outside such a block.
"""

import contextlib
import os
from collections.abc import Iterator
from contextvars import ContextVar

from .errors import FileError
from .escaping import quoted

_allowed_folder: ContextVar[str | None] = ContextVar("allowed_folder", default=None)


def is_within(path: str, folder: str) -> bool:
    """Return whether a path lies in a folder, both as it is written and after links are followed."""
    try:
        # The names are compared before links are followed, so that a path to a network share makes no connection.
        for resolve in (os.path.abspath, os.path.realpath):
            root = resolve(folder or os.curdir)
            if os.path.commonpath([root, resolve(path)]) != root:
                return False
    except (OSError, ValueError):  # the path is on another drive, or has a null character
        return False
    return True


@contextlib.contextmanager
def confined_to(folder: str) -> Iterator[None]:
    """Within the block and in this thread, allow only fonts, masks and images whose paths lie in the folder."""
    token = _allowed_folder.set(folder)
    try:
        yield
    finally:
        _allowed_folder.reset(token)


def check_path(path: str) -> str:
    """Return the path, or raise an error if it lies outside the folder of `confined_to`."""
    folder = _allowed_folder.get()
    if folder is not None and not is_within(path, folder):
        raise FileError(
            f"{quoted(path)} lies outside {quoted(folder)}, and the studio opens no file elsewhere; copy it there",
            code="file-outside-folder",
            path=path,
        )
    return path
