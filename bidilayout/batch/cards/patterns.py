"""A template's text, in which {column} stands for a cell."""

import re
from collections.abc import Callable, Iterator

from ...bidi.classes import CONTROLS
from ...readers.table_model import normalize_name
from ...request.content import Span, Text
from ...support import validate
from ...support.errors import InvalidValueError
from ...ucd import BIDI_CLASS

_TOKEN = re.compile(r"\{\{|\}\}|\{[^{}]*\}|[{}]|[^{}]+")
_ISOLATE_CONTROLS = re.compile("[\u2066-\u2069]")
_BIDI_CONTROLS = re.compile(f"[{CONTROLS}]")
_PDI = "\u2069"
ROW_NUMBER = re.compile(r"#(?::0(\d{1,2}))?")  # {#:04} has four digits


def _parts(pattern: str) -> Iterator[tuple[str, bool]]:
    """Each literal text or column, and whether it is a column."""
    for token in _TOKEN.findall(pattern):
        if token in ("{", "}") or (token[0] == "{" and not normalize_name(token[1:-1]) and token != "{{"):
            raise InvalidValueError(
                f"{validate.short_repr(token)} names no column; write {{{{ and }}}} for the signs",
                code="brace-without-column",
                details={"value": token},
            )
        if token in ("{{", "}}"):
            yield token[0], False
        else:
            yield (normalize_name(token[1:-1]), True) if token[0] == "{" else (token, False)


def _strings(text: Text) -> Iterator[str]:
    if isinstance(text, str):
        yield text
    elif isinstance(text, Span):
        yield from _strings(text.text)
    elif isinstance(text, list | tuple):
        for part in text:
            yield from _strings(part)


def columns_in(pattern: Text) -> list[str]:
    return [part for string in _strings(pattern) for part, is_column in _parts(string) if is_column]


def filled(pattern: Text, cell_of: Callable[[str], str]) -> Text:
    """Each cell is an isolate, and is not read again."""
    if isinstance(pattern, str):
        parts = _parts(pattern)
        return [Span(_contained(cell_of(part)), direction="auto") if is_column else part for part, is_column in parts]
    if isinstance(pattern, Span):
        return Span(filled(pattern.text, cell_of), direction=pattern.direction, bidi=pattern.bidi, **pattern.style)
    return [filled(part, cell_of) for part in pattern] if isinstance(pattern, list | tuple) else pattern


def plainly_filled(pattern: str, cell_of: Callable[[str], str]) -> str:
    """For what a program reads, such as a path or a link. It has no bidi control, not even from a cell."""
    text = "".join(cell_of(part) if is_column else part for part, is_column in _parts(pattern))
    return _BIDI_CONTROLS.sub("", text)


def _contained(cell: str) -> str:
    """An isolate control without its partner would end the cell's isolate early, or keep it open (BD9)."""
    depth = 0
    for control in _ISOLATE_CONTROLS.findall(cell):
        if (depth := depth + (-1 if control == _PDI else 1)) < 0:
            break
    return _ISOLATE_CONTROLS.sub("", cell) if depth else cell


def first_strong_class(text: str) -> str | None:
    """Unlike P2, it looks into isolates."""
    return next((own for own in map(BIDI_CLASS.of, text) if own in ("L", "R", "AL")), None)


def direction_of_cells(pattern: Text, text: Text) -> str | None:
    """P2 skips isolates. So where a pattern has no letter of its own, as in "{first} {last}", its cells decide."""
    own = "".join(part for string in _strings(pattern) for part, is_column in _parts(string) if not is_column)
    if first_strong_class(own):
        return None
    return "rtl" if first_strong_class("".join(_strings(text))) in ("R", "AL") else "ltr"
