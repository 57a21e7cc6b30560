"""What the package raises and warns of."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_collected: ContextVar[list[str] | None] = ContextVar("collected", default=None)


class Error(Exception):
    """The base of every error that bad input causes."""


class InvalidValueError(Error, ValueError):
    """An argument of the right type has a value that cannot be used."""


class InvalidTypeError(Error, TypeError):
    """An argument has the wrong type, or an unknown name."""


class LimitError(InvalidValueError):
    """A text, a size or an image is larger than the documented limit."""


class MissingGlyphError(InvalidValueError):
    """With `strict=True`: no font has a character of the text."""


class MarkupError(InvalidValueError):
    """Markup cannot be read. `position` is the index of the mistake."""

    position: int


class FileError(Error, OSError):
    """A file cannot be read or written."""


class FontError(Error, ValueError, OSError):
    """A font cannot be found, or its data is no usable font."""


class TextWarning(UserWarning):
    """The picture is made, but is probably not what was wanted."""


class MissingGlyphWarning(TextWarning):
    """No font has a character of the text, so a box is drawn."""


def warn(message: str, category: type[Warning] = TextWarning) -> None:
    """Warn at the caller's line, however deep in the package the cause was found."""
    if (messages := _collected.get()) is not None:
        messages.append(message)
        return
    package = os.path.dirname(os.path.dirname(__file__)) + os.sep
    frame, level = sys._getframe(), 1  # noqa: SLF001 - documented, despite its name
    while frame.f_back and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


@contextmanager
def collecting_warnings() -> Iterator[list[str]]:
    """Gathers this thread's warnings. `warnings.catch_warnings` would take those of all threads."""
    messages: list[str] = []
    token = _collected.set(messages)
    try:
        yield messages
    finally:
        _collected.reset(token)
