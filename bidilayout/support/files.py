"""Reading and writing whole files, with errors that name the path."""

import contextlib
import os
import re
import stat
import sys
from collections.abc import Iterable
from typing import Any

from .errors import FileError
from .escaping import quoted

PARTIAL_PREFIX, PARTIAL_SUFFIX = ".bidilayout-", ".partial"
WINDOWS_DEVICE = re.compile(r"(?i)(?=(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d\xb9\xb2\xb3]) *(\.|$))")
_BUFFER = 1 << 14  # given, so that `open` need not ask whether the file is a terminal


def file_error(action: str, path: str, cause: Exception) -> FileError:
    message = f"cannot {action} {quoted(path)}: {getattr(cause, 'strerror', None) or cause}"
    if is_in_use(cause):
        return FileError(f"{message}. It may be open in another program, or read-only", code="file-in-use", path=path)
    if isinstance(cause, FileNotFoundError):
        return FileError(message, code="file-not-found", path=path)
    if isinstance(cause, PermissionError):
        return FileError(message, code="permission-denied", path=path)
    return FileError(message, path=path)


def is_in_use(error: Exception) -> bool:
    """Windows lets no one replace or remove a file that is open."""
    return isinstance(error, PermissionError) and sys.platform == "win32"


def expand_wildcards(path: str) -> list[str]:
    """Windows' shells leave wildcards to the program. A pattern that matches nothing stays, for its error."""
    if os.path.lexists(path) or not ("*" in path or "?" in path):
        return [path]
    import glob

    return sorted(glob.glob(path.replace("[", "[[]"), recursive=True)) or [path]


def read_package_file(path: str) -> bytes:
    """A file of this package, which may lie in a zip archive."""
    loader: Any = __spec__.loader
    try:
        return bytes(loader.get_data(os.path.relpath(path, loader.archive) if hasattr(loader, "archive") else path))
    except OSError as error:
        raise file_error("read", path, error) from None


def relative_path(path: str, folder: str = os.curdir) -> str:
    """With forward slashes on every system. On another drive it stays as it is."""
    with contextlib.suppress(ValueError):
        path = os.path.relpath(path, folder)
    return path.replace(os.sep, "/")


def is_same_file(path: str, other: str) -> bool:
    try:
        return os.path.samefile(path, other)
    except (OSError, ValueError):
        return False


def read_bytes(path: str, limit: int = -1, action: str = "read") -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read(limit)
    except (OSError, ValueError) as error:
        raise file_error(action, path, error) from None


def write_atomically(path: str, data: bytes) -> None:
    """The file holds either all of `data` or what it held before."""
    name = os.path.basename(path)
    if sys.platform == "win32" and "." in name and WINDOWS_DEVICE.match(name):
        raise FileError(f"cannot write {quoted(path)}: Windows keeps this name for a device; choose another", path=path)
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
