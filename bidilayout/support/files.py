"""Reading and writing whole files, with errors that name the path."""

import contextlib
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from typing import Any

from .errors import FileError
from .escaping import quoted

# A file is first written under a temporary name, which starts and ends like this.
PARTIAL_PREFIX = ".bidilayout-"
PARTIAL_SUFFIX = ".partial"

# Windows keeps some file names for devices, whatever their suffix. This matches an empty string at the start of
# "nul.png" and of "COM1", but not of "null.png".
WINDOWS_DEVICE = re.compile(
    r"""
    (?=
        ( con | prn | aux | nul | conin\$ | conout\$
        | (com|lpt) [\d\xb9\xb2\xb3]   # the superscripts 1, 2 and 3 count as digits
        )
        [ ]* (\.|$)
    )
    """,
    re.VERBOSE | re.IGNORECASE,
)
_LARGEST_SPOOL_IN_MEMORY = 1 << 23  # bytes; more than this waits in a temporary file
_BUFFER_SIZE = 1 << 14  # if `open` is given a size, it need not ask the system whether the file is a terminal


def file_error(action: str, path: str, cause: Exception) -> FileError:
    """Return our error for a failed action, such as "read", with a code that depends on the cause."""
    message = f"cannot {action} {quoted(path)}: {getattr(cause, 'strerror', None) or cause}"
    if is_in_use(cause):
        return FileError(f"{message}. It may be open in another program, or read-only", code="file-in-use", path=path)
    if isinstance(cause, FileNotFoundError):
        return FileError(message, code="file-not-found", path=path)
    if isinstance(cause, PermissionError):
        return FileError(message, code="permission-denied", path=path)
    return FileError(message, path=path)


def is_in_use(error: Exception) -> bool:
    """Return whether an error may mean that the file is open elsewhere. Windows cannot replace or remove it then."""
    return isinstance(error, PermissionError) and sys.platform == "win32"


def expand_paths(patterns: list[str]) -> list[str]:
    """Return the paths with their wildcards expanded, which a shell on Windows leaves to the program."""
    return [path for pattern in patterns for path in expand_wildcards(pattern)]


def expand_wildcards(path: str) -> list[str]:
    """Return the paths that a pattern with `*` or `?` matches. The shells of Windows leave this to the program.

    A pattern that matches nothing is returned as it is, so that opening it gives an error that names it.
    """
    if os.path.lexists(path) or not ("*" in path or "?" in path):
        return [path]
    import glob

    pattern = path.replace("[", "[[]")  # brackets are ordinary characters in a file's name
    return sorted(glob.glob(pattern, recursive=True)) or [path]


def read_package_file(path: str) -> bytes:
    """Return the bytes of a data file of this package, which may have been imported from a zip archive."""
    loader: Any = __spec__.loader
    try:
        path_for_loader = os.path.relpath(path, loader.archive) if hasattr(loader, "archive") else path
        return bytes(loader.get_data(path_for_loader))
    except OSError as error:
        raise file_error("read", path, error) from None


def relative_path(path: str, folder: str = os.curdir) -> str:
    """Return the path relative to a folder, with forward slashes. A path on another drive stays absolute."""
    with contextlib.suppress(ValueError):
        path = os.path.relpath(path, folder)
    return path.replace(os.sep, "/")


def is_same_file(path: str, other: str) -> bool:
    """Return whether two paths lead to the same existing file."""
    try:
        return os.path.samefile(path, other)
    except (OSError, ValueError):
        return False


def read_bytes(path: str, limit: int = -1, action: str = "read") -> bytes:
    """Return a file's bytes, or only the first `limit` of them. An error's message starts with "cannot `action`"."""
    try:
        with open(path, "rb") as file:
            return file.read(limit)
    except (OSError, ValueError) as error:
        raise file_error(action, path, error) from None


def write_atomically(path: str, data: bytes | Iterable[bytes]) -> None:
    """Write a file so that it holds either all of `data`, or after a failure, what it held before.

    `data` may be an iterable of parts, which need not all be in memory. An error that it raises is passed on as it is.
    """
    name = os.path.basename(path)
    if sys.platform == "win32" and "." in name and WINDOWS_DEVICE.match(name):
        raise FileError(f"cannot write {quoted(path)}: Windows keeps this name for a device; choose another", path=path)
    source_errors: list[Exception] = []

    def parts() -> Iterator[bytes]:
        try:
            yield from [data] if isinstance(data, bytes) else data
        except Exception as error:
            source_errors.append(error)
            raise

    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device cannot be replaced
            with open(path, "wb") as file:
                write_when_complete(file, data if isinstance(data, bytes) else parts())
        else:
            replace(os.path.realpath(path), parts())
    except (OSError, ValueError) as error:
        if error in source_errors:
            raise
        raise file_error("write", path, error) from None


def write_when_complete(file: Any, data: bytes | Iterable[bytes]) -> None:
    """Write to an open binary file. If `data` is an iterable of parts that raises an error, nothing is written."""
    if isinstance(data, bytes):
        file.write(data)
        return
    import tempfile

    with tempfile.SpooledTemporaryFile(_LARGEST_SPOOL_IN_MEMORY) as spool:
        for part in data:
            spool.write(part)
        spool.seek(0)
        while part := spool.read(_LARGEST_SPOOL_IN_MEMORY):
            file.write(part)


def replace(path: str, chunks: Iterable[bytes], is_new: bool = False) -> None:
    """Write the chunks to a temporary file, and then move that to the path. A link there is replaced, not followed.

    The new file gets the permissions of the old one. `is_new` says that there is no old one, which saves a system call.
    """
    partial_path = os.path.join(os.path.dirname(path), PARTIAL_PREFIX + os.urandom(8).hex() + PARTIAL_SUFFIX)
    try:
        with open(partial_path, "xb", _BUFFER_SIZE) as file:
            file.writelines(chunks)
        if not is_new:
            with contextlib.suppress(OSError):
                os.chmod(partial_path, stat.S_IMODE(os.stat(path).st_mode))
        os.replace(partial_path, path)
    except BaseException:
        with contextlib.suppress(OSError):
            os.unlink(partial_path)
        raise
