"""Apple's .strings and .stringsdict files, both of which may be property lists."""

import re
from collections.abc import Iterator

from .entries import C_ESCAPES, C_MEANINGS, NoCatalogueError, StringEntry, broken, escaper
from .xml_tree import Element, add_text, escape_xml, parse

_BLANK = re.compile(r"(?:\s+|//[^\r\n]*|/\*.*?\*/)*+", re.DOTALL)
_STRING = re.compile(r'"((?:[^"\\]|\\.)*+)"|([\w.$:/-]+)', re.DOTALL)
_ESCAPE = re.compile(r"\\[Uu]([0-9A-Fa-f]{4})|\\([0-7]{1,3}|.)|\r\n", re.DOTALL)
_escape = escaper(C_ESCAPES, "\\U{:04X}")


def read_strings(source: str, encoding: str) -> list[StringEntry]:
    if source.lstrip().startswith("<"):
        return read_property_list(source, encoding)
    entries = []
    done, position = 0, _past_blanks(source, 0)
    if is_braced := source.startswith("{", position):  # a property list of the old kind
        position = _past_blanks(source, position + 1)
    while position < len(source) or is_braced:
        if is_braced and source.startswith("}", position) and _past_blanks(source, position + 1) == len(source):
            break
        note = source[done:position]
        key, end = _string(source, position, "")
        position = _past_blanks(source, end)
        if source.startswith("=", position):  # without it, the key is its own value
            entry, end = _string(source, _past_blanks(source, position + 1), key.text)
            entry.note = note
            entries.append(entry)
            position = _past_blanks(source, end)
        if not source.startswith(";", position):
            raise broken(source, end, 'a line of the form "key" = "value"; is expected')
        done, position = position + 1, _past_blanks(source, position + 1)
    return entries


def read_property_list(source: str, encoding: str) -> list[StringEntry]:
    root = parse(source)
    if root.name != "plist":
        raise NoCatalogueError("it is no property list")
    return [entry for top in root.elements("dict") for entry in _values(top, [])]


def _values(dictionary: Element, path: list[str]) -> Iterator[StringEntry]:
    children = dictionary.elements()
    for key, value in zip(children[::2], children[1::2]):
        own = path if key.text == "NSStringLocalizedFormatKey" else [*path, key.text]
        if value.name == "dict":
            yield from _values(value, own)
        elif value.name == "string" and not key.text.startswith("NSStringFormat"):
            entry = StringEntry(".".join(own), escape_xml)
            add_text(entry, value)
            yield entry


def _past_blanks(source: str, position: int) -> int:
    blanks = _BLANK.match(source, position)
    position = blanks.end() if blanks else position
    if source.startswith("/*", position):
        raise broken(source, position, "a comment is not closed")
    return position


def _string(source: str, position: int, key: str) -> tuple[StringEntry, int]:
    if (string := _STRING.match(source, position)) is None:
        is_open = source.startswith('"', position)
        raise broken(source, position, "a string is not closed" if is_open else "a quoted string is expected")
    entry = StringEntry(key, _escape)
    entry.add(source, *string.span(string.lastindex or 0), _ESCAPE, _meaning)
    return entry, string.end()


def _meaning(escape: re.Match[str]) -> str:
    if escape[1]:
        return chr(int(escape[1], 16))
    if escape[2] and escape[2][0] in "01234567":
        return chr(int(escape[2], 8))
    return C_MEANINGS.get(escape[2], escape[2]) if escape[2] else "\n"
