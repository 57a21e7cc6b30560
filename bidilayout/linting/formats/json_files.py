"""JSON at any depth, with or without comments; Flutter's .arb, Xcode's catalogues and browser extensions' messages."""

import json
import re
from collections.abc import Iterator
from typing import Any

from .entries import C_ESCAPES, C_MEANINGS, BrokenFileError, NoCatalogueError, StringEntry, escaper
from .languages import language_of_keys

BASELINE_KEY = "bidilayout_baseline"
_STRING = r'"(?:[^"\\]|\\.)*+"'
_TOKEN = re.compile(_STRING + r"|[{}\[\],]")
_COMMENT = re.compile(rf"{_STRING}|(//[^\r\n]*|/\*(?s:.*?)(?:\*/|\Z))")
_LAST_COMMA = re.compile(rf"{_STRING}|(,)(?=\s*+[\]}}])")
_ESCAPE = re.compile(r"\\u([0-9A-Fa-f]{4})|\\(.)")
_MESSAGES = ("message", "defaultMessage")
_NOTES = ("description", "comment", "placeholders")
_escape_controls = escaper(C_ESCAPES | {chr(code): json.dumps(chr(code))[1:-1] for code in range(32)}, "\\u{:04x}")


def read_json(source: str, encoding: str) -> list[StringEntry]:
    """The standard parser judges the file, but tells no places; those are found in a second pass."""
    source = _blanked(_LAST_COMMA, _blanked(_COMMENT, source))
    try:
        whole = json.loads(source, parse_int=str)
    except json.JSONDecodeError as error:
        raise BrokenFileError(error.lineno, f"not valid JSON: {error.msg} (column {error.colno})") from None
    except RecursionError:
        raise BrokenFileError(1, "the JSON is nested too deeply") from None
    top = _object(whole)
    if BASELINE_KEY in top:
        raise NoCatalogueError("it is a baseline of findings")
    stated, is_xcode = top.get("@@locale"), "sourceLanguage" in top and "strings" in top
    # Elsewhere a "description" is shown like any string.
    has_notes = bool(top) and all(_is_message(own) for name, own in top.items() if not name.startswith(("$", "@")))
    entries = []
    for path, token in _strings(source):
        is_note = path[:1] == ["@metadata"] or (has_notes and len(path) > 1 and path[1] in _NOTES)
        if is_note or (is_xcode and (len(path) < 6 or path[-2:] != ["stringUnit", "value"])):
            continue
        escape = _escape_all if token[0].isascii() else _escape_controls
        entry = StringEntry(".".join(path), escape, stated if isinstance(stated, str) else language_of_keys(path))
        if is_xcode:
            facts, entry.source, entry.language = _object(top, *path[:2]), path[1], path[3]
        else:
            facts = _object(top, *path[:1]) if has_notes else _object(top, f"@{entry.key}")  # the second as in .arb
        entry.note = str(facts.get("description") or facts.get("comment") or "")
        if "://" in str(facts.get("placeholders")):
            entry.note += " (holds a link)"
        if facts.get("shouldTranslate") is False:
            entry.lock = "it is marked as not to be translated"
        entry.add(source, token.start() + 1, token.end() - 1, _ESCAPE, _meaning)
        entries.append(entry)
    return entries


def read_arb(source: str, encoding: str) -> list[StringEntry]:
    """Keys that start with @ hold notes for translators."""
    return [entry for entry in read_json(source, encoding) if not entry.key.startswith("@")]


def _blanked(pattern: re.Pattern[str], source: str) -> str:
    """With spaces for the pattern's group, so that every place stays."""
    return pattern.sub(lambda match: re.sub(r"[^\r\n]", " ", match[0]) if match[1] else match[0], source)


def _strings(source: str) -> Iterator[tuple[list[str], re.Match[str]]]:
    path: list[str | int | None] = []  # None where a key is expected
    for token in _TOKEN.finditer(source):
        written = token[0]
        if written in "{[":
            path.append(None if written == "{" else 0)
        elif written in "}]":
            path.pop()
        elif written == ",":
            path[-1] = path[-1] + 1 if isinstance(path[-1], int) else None
        elif path and path[-1] is None:
            path[-1] = json.loads(written)
        else:
            yield [str(step) for step in path], token


def _object(value: object, *keys: str) -> dict[str, Any]:
    """The object at a path, or an empty one."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value if isinstance(value, dict) else {}


def _is_message(member: object) -> bool:
    keys = _object(member).keys()
    return not keys.isdisjoint(_MESSAGES) and keys <= {*_MESSAGES, *_NOTES}


def _meaning(escape: re.Match[str]) -> str:
    return chr(int(escape[1], 16)) if escape[1] else C_MEANINGS.get(escape[2], escape[2])


def _escape_all(text: str) -> str:
    return json.dumps(text)[1:-1]
