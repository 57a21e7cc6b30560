"""JSON at any depth, and Flutter's .arb."""

import json
import re

from .entries import C_ESCAPES, C_MEANINGS, BrokenFileError, Entry, escaper
from .languages import language_of_keys

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"|[{}\[\],]')
_ESCAPE = re.compile(r"\\u([0-9A-Fa-f]{4})|\\(.)")
_escape_controls = escaper(C_ESCAPES | {chr(code): json.dumps(chr(code))[1:-1] for code in range(32)}, "\\u{:04x}")


def read_json(source: str, encoding: str) -> list[Entry]:
    """The standard parser judges the file, but tells no places; those are found in a second pass."""
    try:
        whole = json.loads(source, parse_int=str)
    except json.JSONDecodeError as error:
        raise BrokenFileError(error.lineno, f"not valid JSON: {error.msg} (column {error.colno})") from None
    except RecursionError:
        raise BrokenFileError(1, "the JSON is nested too deeply") from None
    stated = whole.get("@@locale") if isinstance(whole, dict) else None
    entries = []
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
            keys = [str(step) for step in path]
            language = stated if isinstance(stated, str) else language_of_keys(keys)
            entry = Entry(".".join(keys), _escape_all if written.isascii() else _escape_controls, language)
            entry.add(source, token.start() + 1, token.end() - 1, _ESCAPE, _meaning)
            entries.append(entry)
    return entries


def read_arb(source: str, encoding: str) -> list[Entry]:
    """Keys that start with @ hold notes for translators."""
    return [entry for entry in read_json(source, encoding) if not entry.key.startswith("@")]


def _meaning(escape: re.Match[str]) -> str:
    return chr(int(escape[1], 16)) if escape[1] else C_MEANINGS.get(escape[2], escape[2])


def _escape_all(text: str) -> str:
    return json.dumps(text)[1:-1]
