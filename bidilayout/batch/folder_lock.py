"""A lock that lets only one batch at a time write to a folder.

The operating system releases the lock when its process ends, even if the process is killed.
"""

import contextlib
import os
import sys
import threading
from collections.abc import Iterator

from ..support.errors import FileError
from ..support.escaping import quoted

_WINDOWS_LOCK_FILE = ".bidilayout-lock"
# The locks of this process. A key is a folder's device and inode. A value is the file descriptor that holds the lock,
# or None if the file system has no locks.
_held_locks: dict[tuple[int, int], int | None] = {}
_held_locks_mutex = threading.Lock()


def _drop_inherited_locks() -> None:
    """Close a forked worker's copies of the locks. It may outlive a batch that was killed, and would keep them."""
    global _held_locks_mutex
    _held_locks_mutex = threading.Lock()  # Another thread may have held it at the time of the fork.
    while _held_locks:
        _, descriptor = _held_locks.popitem()
        if descriptor is not None:
            os.close(descriptor)


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_drop_inherited_locks)


@contextlib.contextmanager
def lock_folder(folder: str) -> Iterator[None]:
    """Hold the folder's lock within a `with` block. Raise an error if another thread or process has it."""
    status = os.stat(folder)
    folder_id = (status.st_dev, status.st_ino)
    with _held_locks_mutex:
        if folder_id in _held_locks:
            raise another_batch_error(folder)
        try:
            _held_locks[folder_id] = _acquire_system_lock(folder)
        except (BlockingIOError, FileExistsError):
            raise another_batch_error(folder) from None
    try:
        yield
    finally:
        with _held_locks_mutex:
            descriptor = _held_locks.pop(folder_id, None)
            if descriptor is not None:
                os.close(descriptor)
                _remove_unused_lock_file(folder)


def another_batch_error(path: str) -> FileError:
    return FileError(f"another batch is writing to {quoted(path)}")


def _remove_unused_lock_file(folder: str) -> None:
    """On Windows, try to remove the lock file. An open file cannot be removed there, so a running batch keeps it."""
    if sys.platform == "win32":
        with contextlib.suppress(OSError):
            os.unlink(os.path.join(folder, _WINDOWS_LOCK_FILE))


def _acquire_system_lock(folder: str) -> int | None:
    """Return the file descriptor that holds the lock, or None if the file system has no locks."""
    if sys.platform == "win32":
        _remove_unused_lock_file(folder)
        return os.open(os.path.join(folder, _WINDOWS_LOCK_FILE), os.O_CREAT | os.O_EXCL)
    import fcntl

    # The folder itself is locked, because metadata.jsonl may be replaced by another file.
    # flock is used, because a lock from lockf would end when this process closes any other descriptor of the folder.
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        os.close(descriptor)
        if isinstance(error, BlockingIOError):
            raise
        return None
    return descriptor
