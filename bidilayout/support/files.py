"""Reading and writing whole files, with errors that name the path."""

import contextlib
import os
import stat
from collections.abc import Iterable

from .errors import FileError

PARTIAL_PREFIX, PARTIAL_SUFFIX = ".bidilayout-", ".partial"
_BUFFER = 1 << 14  # given, so that `open` need not ask whether the file is a terminal


def file_error(action: str, path: str, cause: Exception) -> FileError:
    return FileError(f"cannot {action} {path!r}: {getattr(cause, 'strerror', None) or cause}")


def relative_path(path: str, folder: str = os.curdir) -> str:
    """With forward slashes on every system. On another drive it stays as it is."""
    with contextlib.suppress(ValueError):
        path = os.path.relpath(path, folder)
    return path.replace(os.sep, "/")


def read_bytes(path: str, limit: int = -1, action: str = "read") -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read(limit)
    except (OSError, ValueError) as error:
        raise file_error(action, path, error) from None


def write_atomically(path: str, data: bytes) -> None:
    """The file holds either all of `data` or what it held before."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device cannot be replaced
            with open(path, "wb") as file:
                file.write(data)
        else:
            replace(os.path.realpath(path), [data])
    except (OSError, ValueError) as error:
        raise file_error("write", path, error) from None


def replace(path: str, chunks: Iterable[bytes], is_new: bool = False) -> None:
    """Puts a whole new file at the path. A link there is replaced, not followed. `is_new` spares looking for one."""
    partial = os.path.join(os.path.dirname(path), PARTIAL_PREFIX + os.urandom(8).hex() + PARTIAL_SUFFIX)
    try:
        with open(partial, "xb", _BUFFER) as file:
            file.writelines(chunks)
        if not is_new:
            with contextlib.suppress(OSError):
                os.chmod(partial, stat.S_IMODE(os.stat(path).st_mode))
        os.replace(partial, path)
    except BaseException:
        with contextlib.suppress(OSError):
            os.unlink(partial)
        raise
