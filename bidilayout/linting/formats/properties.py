"""Java's .properties, as java.util.Properties loads them."""

import re

from .entries import C_ESCAPES, StringEntry, broken, escaper

_CONTINUATION = r"\\(?:\r\n?|\n)[ \t\f]*+"
_BLANK = rf"(?:[ \t\f]|{_CONTINUATION})*+"
_LINE = re.compile(
    rf"""{_BLANK} (?: (?P<comment>[\#!][^\r\n]*)
        | (?P<key>(?:{_CONTINUATION}|\\.|[^\\=:\ \t\f\r\n])*+) {_BLANK} [=:]? {_BLANK}
          (?P<value>(?:{_CONTINUATION}|\\.|[^\\\r\n])*+) \\? )
        (?:\r\n?|\n|\Z)""",
    re.VERBOSE,
)
_ESCAPE = re.compile(rf"{_CONTINUATION}|\\u((?:(?:{_CONTINUATION})*+[0-9A-Fa-f]){{4}})|\\(.)")
_MEANINGS = {"t": "\t", "n": "\n", "r": "\r", "f": "\f"}
_SPECIAL = {character: written for character, written in C_ESCAPES.items() if character != '"'}
_escape_controls = escaper(_SPECIAL, "\\u{:04X}")


def read_properties(source: str, encoding: str) -> list[StringEntry]:
    entries, note = [], ""
    for line in _LINE.finditer(source):
        if line["comment"]:
            note += line["comment"] + "\n"
        elif line[0].strip(" \t\f\r\n\\") or line["key"]:
            key = StringEntry("")
            key.add(source, *line.span("key"), _ESCAPE, _meaning)
            is_escaped = line["value"].isascii() or encoding == "latin-1"
            entries.append(entry := StringEntry(key.text, _escape_all if is_escaped else _escape_controls, note=note))
            entry.add(source, *line.span("value"), _ESCAPE, _meaning)
        if not line["comment"]:
            note = ""
    return entries


def _meaning(escape: re.Match[str]) -> str:
    if escape[1]:
        return chr(int(re.sub(_CONTINUATION, "", escape[1]), 16))
    if escape[2] == "u":
        raise broken(escape.string, escape.start(), "\\u must be followed by four hexadecimal digits")
    return _MEANINGS.get(escape[2], escape[2]) if escape[2] else ""


def _escape_all(text: str) -> str:
    units = _escape_controls(text).encode("utf-16-be", "surrogatepass").hex().upper()
    return "".join(chr(int(own, 16)) if own < "0080" else f"\\u{own}" for own in re.findall("....", units))
