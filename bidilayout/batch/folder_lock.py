"""One batch at a time in a folder. The system gives a lock back when its process ends, however that is."""

import contextlib
import os
import sys
import threading
from collections.abc import Iterator

from ..support.errors import FileError
from ..support.escaping import quoted

_LOCK_FILE = ".bidilayout-lock"
_held: dict[tuple[int, int], int | None] = {}  # by this process: the folder's device and inode, and a descriptor
_guard = threading.Lock()


def _forget_in_child() -> None:
    """A forked worker shares the locks, and may outlive a batch that was killed."""
    global _guard
    _guard = threading.Lock()
    while _held:
        if (descriptor := _held.popitem()[1]) is not None:
            os.close(descriptor)


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_forget_in_child)


@contextlib.contextmanager
def locked(folder: str) -> Iterator[None]:
    status = os.stat(folder)
    key = status.st_dev, status.st_ino
    with _guard:
        try:
            if key in _held:
                raise BlockingIOError
            _held[key] = _lock(folder)
        except (BlockingIOError, FileExistsError):
            raise FileError(f"another batch is writing to {quoted(folder)}") from None
    try:
        yield
    finally:
        with _guard:
            if (descriptor := _held.pop(key, None)) is not None:
                os.close(descriptor)
                _remove_lock_file(folder)


def _remove_lock_file(folder: str) -> None:
    """Windows removes no file that is open, so this fails for just as long as its batch lives."""
    if sys.platform == "win32":
        with contextlib.suppress(OSError):
            os.unlink(os.path.join(folder, _LOCK_FILE))


def _lock(folder: str) -> int | None:
    if sys.platform == "win32":
        _remove_lock_file(folder)
        return os.open(os.path.join(folder, _LOCK_FILE), os.O_CREAT | os.O_EXCL)
    import fcntl

    # The folder itself is locked, as its metadata may be replaced. Unlike lockf, flock outlasts other opens of it.
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        os.close(descriptor)
        if isinstance(error, BlockingIOError):
            raise
        return None  # the file system has no locks
    return descriptor
