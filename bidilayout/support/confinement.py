"""Keeping the files that a request names inside one folder."""

import contextlib
import os
from collections.abc import Iterator
from contextvars import ContextVar

from .errors import FileError
from .escaping import quoted

_folder: ContextVar[str | None] = ContextVar("folder", default=None)


def is_within(path: str, folder: str) -> bool:
    """Links are followed. The names are compared first, so a path to a network share makes no connection."""
    try:
        return all(
            os.path.commonpath([root := resolved(folder or os.curdir), resolved(path)]) == root
            for resolved in (os.path.abspath, os.path.realpath)
        )
    except (OSError, ValueError):  # another drive, or a null character
        return False


@contextlib.contextmanager
def confined_to(folder: str) -> Iterator[None]:
    """In this thread, fonts, masks and pictures that are named by a path must lie there."""
    token = _folder.set(folder)
    try:
        yield
    finally:
        _folder.reset(token)


def check_path(path: str) -> str:
    if (folder := _folder.get()) is not None and not is_within(path, folder):
        raise FileError(
            f"{quoted(path)} lies outside {quoted(folder)}, and the studio opens no file elsewhere; copy it there",
            code="file-outside-folder",
            path=path,
        )
    return path
