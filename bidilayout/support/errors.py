"""The package's errors and warnings.

Each has a message for people, and a stable `code` and fields for programs. docs/errors.md lists the codes.
"""

import copy
import os
import sys
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from types import MappingProxyType
from typing import Any, TypedDict, TypeVar, Unpack


class Fields(TypedDict, total=False):
    """The keywords that tell a program what an error or a warning is about."""

    code: str
    box: str | None
    key: str | None
    column: str | None
    path: str | None
    details: Mapping[str, Any]


class _HasFields:
    """What errors, warnings and their messages have in common: a code, and fields that name the cause."""

    code: str
    """The kind of problem, such as "file-not-found". It stays the same when the message is reworded."""
    box: str | None = None
    """The box of a card's template, such as "[[text]] 2"."""
    key: str | None = None
    """The argument, the option or the template's key, such as "size"."""
    column: str | None = None
    """The column of a table."""
    path: str | None = None
    """The file."""
    details: Mapping[str, Any] = MappingProxyType({})
    """Other values that the message names. Which ones there are depends on the code."""


class _ErrorOrWarning(_HasFields, Exception):
    """An error or a warning."""

    def __init__(self, *args: object, **fields: Unpack[Fields]) -> None:
        super().__init__(*args)
        for name, value in fields.items():
            setattr(self, name, value)


class Message(_HasFields, str):
    """The text of an error or a warning, with its code and fields.

    A batch reports the problems of a row in this form, since it does not raise them.
    """

    def __new__(cls, text: str, **fields: Unpack[Fields]) -> "Message":
        message = super().__new__(cls, text)
        for name, value in fields.items():
            setattr(message, name, value)
        return message


class Error(_ErrorOrWarning):
    """The base of every error that bad input causes. Its message is for people, and its fields are for programs.

    Attributes:
        code: The kind of problem, such as "file-not-found". It stays the same when the message is reworded.
        key: The argument, the option or the template's key that is concerned, or None.
        path: The file that is concerned, or None.
        column: The column of a table that is concerned, or None.
        box: The box of a card's template that is concerned, such as "[[text]] 2", or None.
        details: A mapping of other values that the message names. Its keys depend on the code.
    """

    code = "error"


class InvalidValueError(Error, ValueError):
    """An argument of the right type has a value that cannot be used."""

    code = "invalid-value"


class InvalidTypeError(Error, TypeError):
    """An argument has the wrong type, or an unknown name."""

    code = "invalid-type"


class LimitError(InvalidValueError):
    """A text, a size or an image is larger than the documented limit."""

    code = "limit-exceeded"


class MissingGlyphError(InvalidValueError):
    """With `strict=True`: no font has a character of the text."""

    code = "missing-glyph"


class MarkupError(InvalidValueError):
    """Markup cannot be read. The error has the fields of every `Error`, and one more.

    Attributes:
        position: The index of the mistake in the markup.
    """

    code = "invalid-markup"
    position: int


class FileError(Error, OSError):
    """A file cannot be read or written."""

    code = "file-error"


# OSError must come before ValueError. Otherwise `FontError.__new__` fails, and tblib copies errors with it.
class FontError(Error, OSError, ValueError):
    """A font cannot be found, or its data is not a usable font."""

    code = "font-error"


class TextWarning(_ErrorOrWarning, UserWarning):
    """A warning that the result is made, but is probably not what was wanted.

    Attributes:
        code: The kind of problem, such as "file-not-found". It stays the same when the message is reworded.
        key: The argument, the option or the template's key that is concerned, or None.
        path: The file that is concerned, or None.
        column: The column of a table that is concerned, or None.
        box: The box of a card's template that is concerned, such as "[[text]] 2", or None.
        details: A mapping of other values that the message names. Its keys depend on the code.
    """

    code = "text-warning"


class MissingGlyphWarning(TextWarning):
    """No font has a character of the text, so a box is drawn."""

    code = "missing-glyph"


_SomeErrorOrWarning = TypeVar("_SomeErrorOrWarning", bound=_ErrorOrWarning)
# While `collecting_warnings` is active, warnings go into this list instead of being shown.
_collected: ContextVar[list[Message] | None] = ContextVar("collected", default=None)
# These are the fields of all the active `problems_in` blocks.
_outer_fields: ContextVar[Fields | None] = ContextVar("outer_fields", default=None)


def fields_of(problem: _HasFields) -> Fields:
    """Return the code and the fields of an error, a warning or a message, as keywords for another."""
    return {
        "code": problem.code,
        "box": problem.box,
        "key": problem.key,
        "column": problem.column,
        "path": problem.path,
        "details": dict(problem.details),
    }


def message_of(problem: _ErrorOrWarning) -> Message:
    """Return the text of an error or a warning, with its code and fields."""
    return Message(str(problem), **fields_of(problem))


def with_context(problem: _SomeErrorOrWarning, prefix: str = "", **fields: Unpack[Fields]) -> _SomeErrorOrWarning:
    """Return a copy of an error or a warning that also says where it happened.

    `prefix` is put before the message. A field that is already set stays, since it was set nearer to the cause.
    """
    located = copy.copy(problem)
    located.args = (f"{prefix}{problem}",)
    for name, value in fields.items():
        if getattr(located, name) is None:
            setattr(located, name, value)
    return located


@contextmanager
def problems_in(prefix: str = "", **fields: Unpack[Fields]) -> Iterator[None]:
    """Give these fields to the errors and warnings that arise in the block. `prefix` goes before an error's text."""
    token = _outer_fields.set({**(_outer_fields.get() or {}), **fields})
    try:
        yield
    except Error as error:
        raise with_context(error, prefix, **fields) from None
    finally:
        _outer_fields.reset(token)


def warn(message: str, category: type[TextWarning] = TextWarning, **fields: Unpack[Fields]) -> None:
    """Warn at the caller's line, however deep in the package the cause was found."""
    warning = category(message, **fields)
    outer_fields = _outer_fields.get()
    if outer_fields:
        warning = with_context(warning, **outer_fields)
    messages = _collected.get()
    if messages is not None:
        messages.append(message_of(warning))
        return

    # Count the frames of the call stack up to the first one outside this package.
    package_folder = os.path.dirname(os.path.dirname(__file__)) + os.sep
    frame = sys._getframe()  # noqa: SLF001 - documented, despite its name
    level = 1
    while frame.f_back and frame.f_code.co_filename.startswith(package_folder):
        frame = frame.f_back
        level += 1
    warnings.warn(warning, stacklevel=level)


@contextmanager
def collecting_warnings() -> Iterator[list[Message]]:
    """Collect this thread's warnings in a list. `warnings.catch_warnings` would take those of all threads."""
    messages: list[Message] = []
    token = _collected.set(messages)
    try:
        yield messages
    finally:
        _collected.reset(token)
