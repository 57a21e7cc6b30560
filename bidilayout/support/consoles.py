"""Writing messages for the person who runs a command, and handling what is special about consoles on Windows."""

import errno
import sys
from typing import IO, Any

from .escaping import for_terminal

# The code pages of DOS and Windows for Arabic (720, 864 and 1256) and for Hebrew (862 and 1255).
_RIGHT_TO_LEFT_CODE_PAGES = (720, 862, 864, 1255, 1256)


def notice(message: str) -> None:
    """Print a message to standard error after the program's name, with its control characters escaped."""
    print(f"bidilayout: {for_terminal(message)}", file=sys.stderr)


def is_terminal(stream: IO[Any]) -> bool:
    """Return whether a stream is connected to a terminal."""
    if not stream.isatty():
        return False
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        # On Windows, `isatty` is also true of the device NUL. Only a real console has a console mode.
        handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        return bool(ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(ctypes.c_ulong())))
    return True


def is_closed_pipe(error: BaseException) -> bool:
    """Return whether an error means that the program which read our output has closed the pipe."""
    # Windows reports a closed pipe as an invalid argument.
    is_invalid_argument = type(error) is OSError and error.errno == errno.EINVAL and not error.filename
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and is_invalid_argument)


def console_code_page() -> str | None:
    """Return the encoding in which `echo` writes to a pipe on Windows, if it is one for Arabic or Hebrew."""
    if sys.platform == "win32":
        import ctypes

        number = ctypes.windll.kernel32.GetConsoleOutputCP() or ctypes.windll.kernel32.GetOEMCP()
        return f"cp{number}" if number in _RIGHT_TO_LEFT_CODE_PAGES else None
    return None
