"""Apple's .strings files."""

import re

from .entries import C_ESCAPES, C_MEANINGS, Entry, broken, escaper

_BLANK = re.compile(r"(?:\s+|//[^\r\n]*|/\*.*?\*/)*+", re.DOTALL)
_STRING = re.compile(r'"((?:[^"\\]|\\.)*+)"|([\w.$:/-]+)', re.DOTALL)
_ESCAPE = re.compile(r"\\[Uu]([0-9A-Fa-f]{4})|\\(.)|\r\n", re.DOTALL)
_escape = escaper(C_ESCAPES, "\\U{:04X}")


def read_strings(source: str, encoding: str) -> list[Entry]:
    entries = []
    position = _past_blanks(source, 0)
    while position < len(source):
        key, end = _string(source, position, "")
        position = _past_blanks(source, end)
        if source.startswith("=", position):  # without it, the key is its own value
            entry, end = _string(source, _past_blanks(source, position + 1), key.text)
            entries.append(entry)
            position = _past_blanks(source, end)
        if not source.startswith(";", position):
            raise broken(source, end, 'a line of the form "key" = "value"; is expected')
        position = _past_blanks(source, position + 1)
    return entries


def _past_blanks(source: str, position: int) -> int:
    blanks = _BLANK.match(source, position)
    position = blanks.end() if blanks else position
    if source.startswith("/*", position):
        raise broken(source, position, "a comment is not closed")
    return position


def _string(source: str, position: int, key: str) -> tuple[Entry, int]:
    if (string := _STRING.match(source, position)) is None:
        is_open = source.startswith('"', position)
        raise broken(source, position, "a string is not closed" if is_open else "a quoted string is expected")
    entry = Entry(key, _escape)
    entry.add(source, *string.span(string.lastindex or 0), _ESCAPE, _meaning)
    return entry, string.end()


def _meaning(escape: re.Match[str]) -> str:
    if escape[1]:
        return chr(int(escape[1], 16))
    return C_MEANINGS.get(escape[2], escape[2]) if escape[2] else "\n"
