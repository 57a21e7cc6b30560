"""Read gettext's .po files.

A file is a list of fields. A field is a keyword such as `msgid` or `msgstr`, followed by one or more quoted strings,
which are joined. Each `msgstr` becomes an entry, whose key and source text are the `msgid` before it.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .entries import C_ESCAPE_LETTERS, C_ESCAPES, StringEntry, error_at, make_escaper

_TOKEN = re.compile(
    r"""\s+
    | \#,(?P<flags>[^\r\n]*)  # such as "#, fuzzy, qt-format"
    | \#(?:[.\ ](?P<note>[^\r\n]*)|[^\r\n]*)  # a comment; those after "#." and "# " are for the translator
    | (?P<keyword>domain|msgctxt|msgid_plural|msgid|msgstr(?:\s*\[\s*\d+\s*\])?)
    | "(?P<string>(?:[^"\\\r\n]|\\[^\r\n])*+)"
    """,
    re.VERBOSE,
)
_ESCAPED_BYTE = re.compile(r"\\[0-3][0-7]{2}|\\[0-7]{1,2}|\\x[0-9A-Fa-f]{1,2}")  # octal or hexadecimal
_ESCAPE = re.compile(rf"(?P<bytes>(?:{_ESCAPED_BYTE.pattern})+)|\\(?P<escaped>.)")
_MAX_BYTES_PER_CHARACTER = 4
_FIRST_KEYWORDS = ("msgctxt", "msgid", "domain")  # a message starts with one of these
# The keywords that may follow each keyword. "" is the start of the file, and "msgstr[N]" is any plural form.
_NEXT_KEYWORDS = {
    "": _FIRST_KEYWORDS,
    "domain": _FIRST_KEYWORDS,
    "msgctxt": ("msgid",),
    "msgid": ("msgid_plural", "msgstr"),
    "msgid_plural": ("msgstr[N]",),
    "msgstr": _FIRST_KEYWORDS,
    "msgstr[N]": ("msgstr[N]", *_FIRST_KEYWORDS),
}
_LANGUAGE_HEADER = re.compile(r"^Language: *(?P<language>\S+)", re.MULTILINE)
# Matches "qt-format" and "kde-kuit-format", but not "no-qt-format".
_QT_FORMAT_FLAG = re.compile(r"(?<![\w-])(?:qt|kde)-[\w-]*format")
_escape_for_po = make_escaper(C_ESCAPES)  # gettext has no escape for a code point, so a control is written as itself


class _PoField(NamedTuple):
    keyword: str
    offset: int  # of the keyword
    notes: str  # the comments for the translator that stand before it
    flags: str  # those that stand before it
    string_ranges: list[tuple[int, int]]  # the start and end of each of its strings, without the quotation marks


def read_po(content: str, encoding: str) -> list[StringEntry]:
    """Return the translations of a .po file, with one entry for each plural form."""
    entries = []
    language = None
    msgid = ""
    note = ""
    is_for_qt = False
    previous_keyword = ""
    for field in _parse_fields(content):
        starts_message = field.keyword in _FIRST_KEYWORDS and previous_keyword != "msgctxt"
        if starts_message:
            note = field.notes
            is_for_qt = bool(_QT_FORMAT_FLAG.search(field.flags))
        previous_keyword = field.keyword
        entry = StringEntry(
            msgid, escape=_escape_for_po, language=language, source_text=msgid, note=note, is_for_qt=is_for_qt
        )
        for start, end in field.string_ranges:
            _add_string(entry, content, start, end, encoding)

        if field.keyword == "msgctxt":
            note += entry.text
        elif field.keyword == "msgid":
            msgid = entry.text
        elif field.keyword.startswith("msgstr") and msgid:
            entries.append(entry)
        elif field.keyword == "msgstr":  # the translation of the empty msgid is the file's header
            header_line = _LANGUAGE_HEADER.search(entry.text)
            if header_line:
                language = header_line["language"]
    return entries


def _parse_fields(content: str) -> Iterator[_PoField]:
    """Yield the fields of a file. Raise BrokenFileError if its syntax or the order of its keywords is wrong."""
    field: _PoField | None = None  # the one whose strings are being read
    notes = ""
    flags = ""
    for token in _tokens(content):
        if token.lastgroup == "note":
            notes += token["note"] + "\n"
        elif token.lastgroup == "flags":
            flags += token["flags"] + ","
        elif token.lastgroup == "string":
            if field is None:
                raise error_at(content, token.start(), "msgid or msgstr is expected")
            field.string_ranges.append(token.span("string"))
        elif token.lastgroup == "keyword":
            if field:
                _require_string(content, field)
            keyword = "msgstr[N]" if token[0].endswith("]") else token[0]
            allowed_keywords = _NEXT_KEYWORDS[field.keyword if field else ""]
            if keyword not in allowed_keywords:
                raise error_at(content, token.start(), f"{' or '.join(allowed_keywords)} is expected, not {token[0]}")
            if field:
                yield field
            field = _PoField(keyword, token.start(), notes, flags, string_ranges=[])
            notes = ""
            flags = ""
    if field:
        _require_string(content, field)
        if not field.keyword.startswith(("msgstr", "domain")):
            raise error_at(content, field.offset, "the last message has no msgstr")
        yield field


def _tokens(content: str) -> Iterator[re.Match[str]]:
    position = 0
    while position < len(content):
        token = _TOKEN.match(content, position)
        if token is None:
            message = "a string is not closed" if content[position] == '"' else "msgid or msgstr is expected"
            raise error_at(content, position, message)
        yield token
        position = token.end()


def _require_string(content: str, field: _PoField) -> None:
    if not field.string_ranges:
        raise error_at(content, field.offset, "a quoted string is expected")


def _add_string(entry: StringEntry, content: str, start: int, end: int, encoding: str) -> None:
    """Append the text of the quoted string at `content[start:end]`, with its escapes decoded."""
    for escape in _ESCAPE.finditer(content, start, end):
        entry.add_literal(content[start : escape.start()], start)
        if escape["bytes"]:
            _add_escaped_bytes(entry, content, escape.start(), escape.end(), encoding)
        else:
            entry.add_decoded(C_ESCAPE_LETTERS.get(escape["escaped"], escape["escaped"]), *escape.span())
        start = escape.end()
    entry.add_literal(content[start:end], start)


def _add_escaped_bytes(entry: StringEntry, content: str, start: int, end: int, encoding: str) -> None:
    """Append the characters of a sequence of escaped bytes. Several bytes may make one character."""
    pending_bytes = bytearray()
    character_start = start
    for escape in _ESCAPED_BYTE.finditer(content, start, end):
        digits = escape[0].removeprefix("\\")
        pending_bytes.append(int(digits[1:], 16) if digits.startswith("x") else int(digits, 8))
        text = pending_bytes.decode(encoding, "replace")
        is_complete = "\ufffd" not in text
        if is_complete or len(pending_bytes) == _MAX_BYTES_PER_CHARACTER or escape.end() == end:
            entry.add_decoded(text, character_start, escape.end())
            pending_bytes.clear()
            character_start = escape.end()
