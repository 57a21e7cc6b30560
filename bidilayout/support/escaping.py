"""Users' text, made safe to stand in a terminal or a JSON file."""

import json
import re
from functools import cache
from typing import Any

# Controls, separators, bidi controls and lone surrogates: all that could act instead of being shown.
_ACTIVE = "\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff"
_ACTIVE_CHARACTER = re.compile(f"[{_ACTIVE}]")


def _escape(match: re.Match[str]) -> str:
    return f"\\u{ord(match[0]):04x}"


def for_terminal(text: str) -> str:
    return re.sub(f"[\x00-\x1f{_ACTIVE}]", _escape, text)


def quoted(path: str) -> str:
    """As it was typed. `repr` would double the backslashes of Windows."""
    return f"'{for_terminal(path)}'"


@cache
def _encoder(indent: int | None) -> json.JSONEncoder:
    return json.JSONEncoder(ensure_ascii=False, check_circular=False, allow_nan=False, indent=indent)


def json_line(value: object, texts: str) -> str:
    """As `json_text`, without spaces and several times as fast. `texts` has every unusual character of its strings."""
    import orjson

    if texts.isprintable():
        return orjson.dumps(value).decode()
    try:
        return _ACTIVE_CHARACTER.sub(_escape, orjson.dumps(value).decode())
    except TypeError:  # a lone surrogate
        return json_text(value)


def json_text(value: object, indent: int | None = None) -> str:
    """Letters stay readable; the rest is escaped."""
    return _ACTIVE_CHARACTER.sub(_escape, _encoder(indent).encode(value))


def parse_json(line: str | bytes) -> Any:
    import orjson

    try:
        return orjson.loads(line)
    except ValueError:  # also for a lone surrogate, which is valid
        return json.loads(line)
