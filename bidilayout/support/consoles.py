"""What differs about a terminal on Windows."""

import errno
import sys
from typing import IO, Any

from .escaping import for_terminal


def is_terminal(stream: IO[Any]) -> bool:
    """On Windows, `isatty` is true of NUL as well."""
    if not stream.isatty():
        return False
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        return bool(ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(ctypes.c_ulong())))
    return True


def is_closed_pipe(error: BaseException) -> bool:
    """Windows calls it an invalid argument."""
    is_invalid = type(error) is OSError and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and is_invalid)


def console_code_page() -> str | None:
    """That in which cmd's `echo` writes to a pipe, if it is one for Arabic or Hebrew."""
    if sys.platform == "win32":
        import ctypes

        number = ctypes.windll.kernel32.GetConsoleOutputCP() or ctypes.windll.kernel32.GetOEMCP()
        return f"cp{number}" if number in (720, 862, 864, 1255, 1256) else None
    return None


# Messages for the person who runs a command.


def notice(message: str) -> None:
    print(f"bidilayout: {for_terminal(message)}", file=sys.stderr)
