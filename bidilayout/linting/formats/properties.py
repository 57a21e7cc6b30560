"""Read Java's .properties files, by the rules of java.util.Properties.

A line has the form `key = value`. A backslash at the end of a line continues it on the next, even within an escape.
"""

import re
import struct

from .entries import C_ESCAPES, StringEntry, error_at, make_escaper

_CONTINUATION = r"\\(?:\r\n?|\n)[ \t\f]*+"  # a backslash, a line end, and the indentation of the next line
_SPACE = rf"(?:[ \t\f]|{_CONTINUATION})*+"
# A line together with its continuations.
_LOGICAL_LINE = re.compile(
    rf"""{_SPACE}
    (?: (?P<comment>[\#!][^\r\n]*)
      | (?P<key>(?:{_CONTINUATION}|\\.|[^\\=:\ \t\f\r\n])*+)
        {_SPACE} [=:]? {_SPACE}  # a space alone also ends the key
        (?P<value>(?:{_CONTINUATION}|\\.|[^\\\r\n])*+)
        \\?  # Java ignores a backslash at the end of the file
    )
    (?:\r\n?|\n|\Z)""",
    re.VERBOSE,
)
_ESCAPE = re.compile(rf"{_CONTINUATION}|\\u(?P<code_unit>(?:(?:{_CONTINUATION})*+[0-9A-Fa-f]){{4}})|\\(?P<escaped>.)")
_ESCAPE_LETTERS = {"t": "\t", "n": "\n", "r": "\r", "f": "\f"}
_ESCAPES = {character: escape for character, escape in C_ESCAPES.items() if character != '"'}
_escape_controls = make_escaper(_ESCAPES, "\\u{:04X}")


def read_properties(content: str, encoding: str) -> list[StringEntry]:
    """Return the values of a .properties file. The comments directly above a key are its note for the translator."""
    entries = []
    note = ""
    for line in _LOGICAL_LINE.finditer(content):
        if line["comment"]:
            note += line["comment"] + "\n"
            continue
        is_blank = not line["key"] and not line[0].strip(" \t\f\r\n\\")
        if not is_blank:
            key = StringEntry()
            key.add_with_escapes(content, *line.span("key"), _ESCAPE, _decode_escape)
            # A value that is written in ASCII stays so, and Latin-1 has no right-to-left characters.
            needs_escapes = line["value"].isascii() or encoding == "latin-1"
            entry = StringEntry(key.text, escape=_escape_non_ascii if needs_escapes else _escape_controls, note=note)
            entry.add_with_escapes(content, *line.span("value"), _ESCAPE, _decode_escape)
            entries.append(entry)
        note = ""
    return entries


def _decode_escape(escape: re.Match[str]) -> str:
    if escape["code_unit"]:
        digits = re.sub(_CONTINUATION, "", escape["code_unit"])
        return chr(int(digits, 16))
    if escape["escaped"] == "u":
        raise error_at(escape.string, escape.start(), "\\u must be followed by four hexadecimal digits")
    if escape["escaped"]:
        return _ESCAPE_LETTERS.get(escape["escaped"], escape["escaped"])
    return ""  # a continuation stands for nothing


def _escape_non_ascii(text: str) -> str:
    """Return the text in ASCII, with an escape for each UTF-16 code unit of the other characters."""
    utf16 = _escape_controls(text).encode("utf-16-be", "surrogatepass")
    code_units = [code_unit for (code_unit,) in struct.iter_unpack(">H", utf16)]
    return "".join(chr(code_unit) if chr(code_unit).isascii() else f"\\u{code_unit:04X}" for code_unit in code_units)
