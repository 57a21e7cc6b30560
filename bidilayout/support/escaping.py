"""Escaping users' text, so that it is safe to print in a terminal or to store in a JSON file.

Letters of all scripts stay readable. Characters that would act instead of being shown are written as escapes.
"""

import json
import re
from functools import cache
from typing import Any

# The ranges of a character class for the characters that we escape. The controls below U+0020 are not among them,
# because JSON encoders escape those themselves, and write line breaks of their own.
_UNSAFE_RANGES = (
    "\x7f-\x9f"  # control characters
    "\u061c\u200e\u200f"  # bidi marks
    "\u2028\u2029"  # the line separator and the paragraph separator
    "\u202a-\u202e\u2066-\u2069"  # bidi embeddings, overrides and isolates
    "\ud800-\udfff"  # lone surrogates, which UTF-8 cannot encode
)
_UNSAFE_IN_JSON = re.compile(f"[{_UNSAFE_RANGES}]")


def _escape(match: re.Match[str]) -> str:
    return f"\\u{ord(match[0]):04x}"


def for_terminal(text: str) -> str:
    """Return the text with escapes for all characters that could control a terminal or reorder what it shows."""
    return re.sub(f"[\x00-\x1f{_UNSAFE_RANGES}]", _escape, text)


def quoted(path: str) -> str:
    """Return a path in quotes for a message, as it was typed. `repr` would double the backslashes of Windows."""
    return f"'{for_terminal(path)}'"


def json_text(value: object, indent: int | None = None) -> str:
    """Return a value as JSON in which letters stay readable, and control characters are escaped."""
    return _UNSAFE_IN_JSON.sub(_escape, _json_encoder(indent).encode(value))


@cache
def _json_encoder(indent: int | None) -> json.JSONEncoder:
    return json.JSONEncoder(ensure_ascii=False, check_circular=False, allow_nan=False, indent=indent)


def json_line(value: object, texts: str) -> str:
    """Return a value as JSON like `json_text` does, but without spaces, and several times as fast.

    `texts` must include all the users' text in the value. If nothing in it needs an escape, the JSON is not searched.
    """
    import orjson

    if texts.isprintable():
        return orjson.dumps(value).decode()
    try:
        return _UNSAFE_IN_JSON.sub(_escape, orjson.dumps(value).decode())
    except TypeError:  # orjson refuses a lone surrogate
        return json_text(value)


def parse_json(line: str | bytes) -> Any:
    """Return the value that a JSON text holds. Raise ValueError if it is not valid JSON."""
    import orjson

    try:
        return orjson.loads(line)
    except ValueError:  # orjson also refuses an escaped lone surrogate, which is valid JSON
        return json.loads(line)
