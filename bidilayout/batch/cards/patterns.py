"""Patterns: the texts of a template, in which {column} stands for a cell, and {{ and }} stand for braces.

A pattern with markup has already been parsed into spans, so a cell can never add a tag.
"""

import re
from collections.abc import Callable, Container, Iterator
from typing import NamedTuple

from ...bidi.classes import CONTROL_CHARACTER, CONTROLS, PDI
from ...readers.table_model import normalize_name
from ...request.content import Span, Text
from ...support import validate
from ...support.errors import InvalidValueError
from ...ucd import BIDI_CLASS

CellLookup = Callable[[str], str]  # It returns the text of a row's cell, given the name of its column.
# The name of the row's number. Matches "#", and "#:04" for four digits. Does not match "#:4".
ROW_NUMBER = re.compile(r"#(?::0(?P<digits>\d{1,2}))?")
_TOKEN = re.compile(
    r"""
      \{\{ | \}\}   # an escaped brace
    | \{[^{}]*\}    # a column
    | [{}]          # a stray brace
    | [^{}]+        # other text
    """,
    re.VERBOSE,
)
_ISOLATE_CONTROLS = re.compile("[\u2066-\u2069]")
_BIDI_CONTROLS = re.compile(f"[{CONTROLS}]")


class _PatternPart(NamedTuple):
    text: str  # literal text, or the name of a column
    is_column: bool


def _parse(pattern: str) -> Iterator[_PatternPart]:
    """Split a pattern into literal texts and columns. Raise an error for a stray brace, or for empty braces."""
    for token in _TOKEN.findall(pattern):
        if token in ("{{", "}}"):
            yield _PatternPart(token[0], is_column=False)
        elif not token.startswith(("{", "}")):
            yield _PatternPart(token, is_column=False)
        elif column := normalize_name(token[1:-1]):
            yield _PatternPart(column, is_column=True)
        else:
            raise InvalidValueError(
                f"{validate.short_repr(token)} names no column; write {{{{ and }}}} for the signs",
                code="brace-without-column",
                details={"value": token},
            )


def _strings_in(text: Text) -> Iterator[str]:
    """Yield the plain strings of a text that may have nested spans, in order."""
    if isinstance(text, str):
        yield text
    elif isinstance(text, Span):
        yield from _strings_in(text.text)
    elif isinstance(text, list | tuple):
        for part in text:
            yield from _strings_in(part)


def _parts_in(pattern: Text) -> list[_PatternPart]:
    return [part for string in _strings_in(pattern) for part in _parse(string)]


def columns_in(pattern: Text) -> list[str]:
    """Return the columns that a pattern uses, in order. Raise an error if it has a stray brace."""
    return [part.text for part in _parts_in(pattern) if part.is_column]


def row_number_text(name: str, row: int, columns: Container[str], get_cell: CellLookup) -> str | None:
    """Return the text that {#} or {#:04} stands for, or None for any other name.

    If "#" is one of the row's `columns`, its cell is the number.
    """
    match = ROW_NUMBER.fullmatch(name)
    if not match:
        return None
    number = get_cell("#") if "#" in columns else str(row)
    return number.zfill(int(match["digits"] or 0))


def fill_pattern(pattern: Text, get_cell: CellLookup) -> Text:
    """Return the text to draw. Each cell becomes a bidi isolate, and braces in a cell have no special meaning."""
    if isinstance(pattern, str):
        return [_isolate_cell(get_cell(part.text)) if part.is_column else part.text for part in _parse(pattern)]
    if isinstance(pattern, Span):
        content = fill_pattern(pattern.text, get_cell)
        return Span(content, direction=pattern.direction, bidi=pattern.bidi, **pattern.style)
    if isinstance(pattern, list | tuple):
        return [fill_pattern(part, get_cell) for part in pattern]
    return pattern


def fill_string_pattern(pattern: str, get_cell: CellLookup) -> str:
    """Return the pattern with the text of each cell put in as it is."""
    return "".join(get_cell(part.text) if part.is_column else part.text for part in _parse(pattern))


def fill_plain_pattern(pattern: str, get_cell: CellLookup) -> str:
    """Return a text for a program to read, such as a path or a link. All bidi controls are removed, also from cells."""
    return _BIDI_CONTROLS.sub("", fill_string_pattern(pattern, get_cell))


def _isolate_cell(cell: str) -> Span:
    # An isolate control without its partner would end the cell's isolate early, or keep it open (BD9).
    if not _has_balanced_isolates(cell):
        cell = _ISOLATE_CONTROLS.sub("", cell)
    return Span(cell, direction="auto")


def _has_balanced_isolates(text: str) -> bool:
    open_count = 0
    for control in _ISOLATE_CONTROLS.findall(text):
        open_count += -1 if control == CONTROL_CHARACTER[PDI] else 1
        if open_count < 0:
            return False
    return open_count == 0


def first_strong_class(text: str) -> str | None:
    """Return the bidi class L, R or AL of the first letter, or None. Unlike rule P2, this also looks into isolates."""
    return next((bidi_class for bidi_class in map(BIDI_CLASS.of, text) if bidi_class in ("L", "R", "AL")), None)


def direction_from_cells(pattern: Text, filled_text: Text) -> str | None:
    """Return the direction of the cells if the pattern itself has no letter, as in "{first} {last}". Else return None.

    Rule P2 skips isolates, so it would always take such a text as left-to-right.
    """
    literal_text = "".join(part.text for part in _parts_in(pattern) if not part.is_column)
    if first_strong_class(literal_text):
        return None
    return "rtl" if first_strong_class("".join(_strings_in(filled_text))) in ("R", "AL") else "ltr"
