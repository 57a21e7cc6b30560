"""Read Apple's .strings and .stringsdict files.

A .strings file has lines of the form `"key" = "value";`. A .stringsdict file is a property list in XML, which holds
the plural forms of strings. A .strings file may be such a property list too.
"""

import re
from collections.abc import Iterator

from .entries import C_ESCAPE_LETTERS, C_ESCAPES, NoCatalogueError, StringEntry, error_at, make_escaper
from .xml_tree import Element, add_element_text, escape_xml, parse_xml

_SPACE_AND_COMMENTS = re.compile(r"(?:\s+|//[^\r\n]*|/\*.*?\*/)*+", re.DOTALL)
_STRING = re.compile(r'"(?P<quoted>(?:[^"\\]|\\.)*+)"|(?P<unquoted>[\w.$:/-]+)', re.DOTALL)
_ESCAPE = re.compile(r"\\[Uu](?P<code_point>[0-9A-Fa-f]{4})|\\(?:(?P<octal>[0-7]{1,3})|(?P<escaped>.))|\r\n", re.DOTALL)
_escape_for_strings = make_escaper(C_ESCAPES, "\\U{:04X}")


def read_strings(content: str, encoding: str) -> list[StringEntry]:
    """Return the strings of a .strings file. The comments before a key are its note for the translator.

    `encoding` is not needed here, but the readers of all formats take it.
    """
    if content.lstrip().startswith("<"):
        return read_property_list(content, encoding)
    entries = []
    previous_line_end = 0
    position = _skip_space_and_comments(content, 0)
    is_in_braces = content.startswith("{", position)  # a property list of the old kind
    if is_in_braces:
        position = _skip_space_and_comments(content, position + 1)
    while not _is_at_end(content, position, is_in_braces=is_in_braces):
        note = content[previous_line_end:position]
        key, end = _parse_string(content, position)
        position = _skip_space_and_comments(content, end)
        # A line of the form `"key";` is valid too. It has no translation, so it gives no entry.
        if content.startswith("=", position):
            entry, end = _parse_string(content, _skip_space_and_comments(content, position + 1))
            entry.key = key.text
            entry.note = note
            entries.append(entry)
            position = _skip_space_and_comments(content, end)
        if not content.startswith(";", position):
            raise error_at(content, end, 'a line of the form "key" = "value"; is expected')
        previous_line_end = position + 1
        position = _skip_space_and_comments(content, previous_line_end)
    return entries


def read_property_list(content: str, encoding: str) -> list[StringEntry]:
    """Return the strings of a property list in XML."""
    root = parse_xml(content)
    if root.name != "plist":
        raise NoCatalogueError("it is not a property list")
    return [entry for dictionary in root.elements("dict") for entry in _entries_of_dictionary(dictionary, [])]


def _entries_of_dictionary(dictionary: Element, parent_keys: list[str]) -> Iterator[StringEntry]:
    """Yield the strings of a <dict> and of the dictionaries in it. Its children are keys and values in turn."""
    children = dictionary.elements()
    for key, value in zip(children[::2], children[1::2]):
        # This special key holds the main string of a plural, which takes the key of its dictionary.
        keys = parent_keys if key.text == "NSStringLocalizedFormatKey" else [*parent_keys, key.text]
        if value.name == "dict":
            yield from _entries_of_dictionary(value, keys)
        elif value.name == "string" and not key.text.startswith("NSStringFormat"):  # those keys name a type
            entry = StringEntry(".".join(keys), escape=escape_xml)
            add_element_text(entry, value)
            yield entry


def _is_at_end(content: str, position: int, *, is_in_braces: bool) -> bool:
    """Tell whether no line follows. A file that has opened a brace ends only with the closing one."""
    if not is_in_braces:
        return position >= len(content)
    return content.startswith("}", position) and _skip_space_and_comments(content, position + 1) == len(content)


def _skip_space_and_comments(content: str, position: int) -> int:
    """Return the offset of the next character that is neither white space nor part of a comment."""
    skipped = _SPACE_AND_COMMENTS.match(content, position)
    position = skipped.end() if skipped else position
    if content.startswith("/*", position):
        raise error_at(content, position, "a comment is not closed")
    return position


def _parse_string(content: str, position: int) -> tuple[StringEntry, int]:
    """Parse the key or value at this offset. Return it as an entry without a key, and the offset after it."""
    match = _STRING.match(content, position)
    if match is None:
        is_unclosed = content.startswith('"', position)
        raise error_at(content, position, "a string is not closed" if is_unclosed else "a quoted string is expected")
    start, end = match.span("unquoted" if match["unquoted"] else "quoted")
    entry = StringEntry(escape=_escape_for_strings)
    entry.add_with_escapes(content, start, end, _ESCAPE, _decode_escape)
    return entry, match.end()


def _decode_escape(escape: re.Match[str]) -> str:
    if escape["code_point"]:
        return chr(int(escape["code_point"], 16))
    if escape["octal"]:
        return chr(int(escape["octal"], 8))
    if escape["escaped"]:
        return C_ESCAPE_LETTERS.get(escape["escaped"], escape["escaped"])
    return "\n"  # for a Windows line end within a string
