"""gettext .po files."""

import re
from collections.abc import Iterator

from .entries import C_ESCAPES, C_MEANINGS, StringEntry, broken, escaper

_TOKEN = re.compile(
    r"""\s+ | \#(?:[.\ ](?P<note>[^\r\n]*)|[^\r\n]*)
    | (?P<keyword>domain|msgctxt|msgid_plural|msgid|msgstr(?:\s*\[\s*\d+\s*\])?)
    | "(?P<string>(?:[^"\\\r\n]|\\[^\r\n])*+)\"""",
    re.VERBOSE,
)
_BYTE = r"\\[0-3][0-7]{2}|\\[0-7]{1,2}|\\x[0-9A-Fa-f]{1,2}"
_ESCAPE = re.compile(rf"(?P<bytes>(?:{_BYTE})+)|\\.")
_FIRST = ("msgctxt", "msgid", "domain")
_MAY_FOLLOW = {
    "": _FIRST,
    "domain": _FIRST,
    "msgctxt": ("msgid",),
    "msgid": ("msgid_plural", "msgstr"),
    "msgid_plural": ("msgstr[",),
    "msgstr": _FIRST,
    "msgstr[": ("msgstr[", *_FIRST),
}
_LANGUAGE = re.compile(r"^Language: *(\S+)", re.MULTILINE)
_escape = escaper(C_ESCAPES)  # gettext has no escape for a character


def read_po(source: str, encoding: str) -> list[StringEntry]:
    entries = []
    key, note, language, before = "", "", None, ""
    for keyword, strings, comments in _fields(source):
        if keyword in _FIRST and before != "msgctxt":
            note = comments
        entry, before = StringEntry(key, _escape, language, source=key, note=note), keyword
        for start, end in strings:
            _add(entry, source, start, end, encoding)
        if keyword == "msgctxt":
            note += entry.text
        elif keyword == "msgid":
            key = entry.text
        elif keyword.startswith("msgstr") and key:
            entries.append(entry)
        elif keyword == "msgstr" and (stated := _LANGUAGE.search(entry.text)):
            language = stated[1]
    return entries


def _fields(source: str) -> Iterator[tuple[str, list[tuple[int, int]], str]]:
    """Each keyword, with the ranges of its quoted strings and the comments before it."""
    keyword, position, keyword_at = "", 0, 0
    comments = later_comments = ""
    strings: list[tuple[int, int]] = []
    while position < len(source):
        token = _TOKEN.match(source, position)
        if token is None or (token.lastgroup == "string" and not keyword):
            is_open = token is None and source[position] == '"'
            raise broken(source, position, "a string is not closed" if is_open else "msgid or msgstr is expected")
        if token.lastgroup == "string":
            strings.append(token.span("string"))
        elif token.lastgroup == "note":
            later_comments += token["note"] + "\n"
        elif token.lastgroup == "keyword":
            if keyword and not strings:
                break
            if (following := re.sub(r"[\s\d\]]", "", token[0])) not in _MAY_FOLLOW[keyword]:
                expected = " or ".join(_MAY_FOLLOW[keyword]).replace("[", "[N]")
                raise broken(source, position, f"{expected} is expected, not {token[0]}")
            if keyword:
                yield keyword, strings, comments
            keyword, strings, keyword_at = following, [], position
            comments, later_comments = later_comments, ""
        position = token.end()
    if keyword and not strings:
        raise broken(source, keyword_at, "a quoted string is expected")
    if keyword and not keyword.startswith(("msgstr", "domain")):
        raise broken(source, keyword_at, "the last message has no msgstr")
    if keyword:
        yield keyword, strings, comments


def _add(entry: StringEntry, source: str, start: int, end: int, encoding: str) -> None:
    for match in _ESCAPE.finditer(source, start, end):
        entry.add_plain(source[start : match.start()], start)
        start = match.end()
        if not match["bytes"]:
            entry.add_escaped(C_MEANINGS.get(match[0][1], match[0][1]), *match.span())
            continue
        # Several escaped bytes may make one character.
        data, first = b"", match.start()
        for byte in re.compile(_BYTE).finditer(source, *match.span()):
            data += bytes([int(byte[0][2:], 16) if byte[0][1] == "x" else int(byte[0][1:], 8)])
            text = data.decode(encoding, "replace")
            if "\ufffd" not in text or len(data) == 4 or byte.end() == start:
                entry.add_escaped(text, first, byte.end())
                data, first = b"", byte.end()
    entry.add_plain(source[start:end], start)
