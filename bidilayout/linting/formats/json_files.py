"""Read the strings of a JSON file, at any level of nesting. Comments and trailing commas are allowed.

Three special layouts are recognised, so that their notes for translators are not taken for translations:

- Flutter's .arb, in which the key "@name" holds the notes of the key "name".
- Message objects, as browser extensions have them: {"name": {"message": ..., "description": ...}}.
- Xcode's .xcstrings: {"strings": {SOURCE: {"localizations": {LANGUAGE: {"stringUnit": {"value": ...}}}}}}.

A "path" here is the list of keys and array indices that leads to a string.
"""

import json
import re
from collections.abc import Iterator
from typing import Any

from .entries import C_ESCAPE_LETTERS, C_ESCAPES, BrokenFileError, NoCatalogueError, StringEntry, make_escaper
from .languages import language_of_keys

BASELINE_KEY = "bidilayout_baseline"  # the key that marks a baseline of lint itself

_STRING = r'"(?:[^"\\]|\\.)*+"'
_TOKEN = re.compile(_STRING + r"|[{}\[\],]")
# These two patterns also match strings, so that nothing inside a string is taken for a comment or a comma.
_STRING_OR_COMMENT = re.compile(rf"{_STRING}|(?P<extra>//[^\r\n]*|/\*(?s:.*?)(?:\*/|\Z))")
_STRING_OR_TRAILING_COMMA = re.compile(rf"{_STRING}|(?P<extra>,)(?=\s*+[\]}}])")
_ESCAPE = re.compile(r"\\u(?P<code_point>[0-9A-Fa-f]{4})|\\(?P<escaped>.)")
# The keys of a message object.
_TEXT_KEYS = ("message", "defaultMessage")
_NOTE_KEYS = ("description", "comment", "placeholders")
_MIN_XCODE_PATH_LENGTH = 6  # the path of a plural form is longer


def _escape_non_ascii(text: str) -> str:
    return json.dumps(text)[1:-1]  # without the quotation marks


_ASCII_CONTROL_ESCAPES = {chr(code): _escape_non_ascii(chr(code)) for code in range(ord(" "))}
_escape_controls = make_escaper(C_ESCAPES | _ASCII_CONTROL_ESCAPES, "\\u{:04x}")


def read_json(content: str, encoding: str) -> list[StringEntry]:
    """Return the strings of a JSON file. The key of each is its path, joined with dots.

    Python's parser validates the file, but tells no offsets, so the strings are found in a second pass.
    """
    content = _blank_out(_STRING_OR_COMMENT, content)
    content = _blank_out(_STRING_OR_TRAILING_COMMA, content)
    root = _parse_root_object(content)
    if BASELINE_KEY in root:
        raise NoCatalogueError("it is a baseline of findings")
    stated_language = root.get("@@locale")
    is_xcode = "sourceLanguage" in root and "strings" in root
    # Only if every member is a message object is a "description" a note. Elsewhere it is displayed like any string.
    members = [value for key, value in root.items() if not key.startswith(("$", "@"))]
    has_message_objects = bool(root) and all(map(_is_message_object, members))

    entries = []
    for path, token in _find_strings(content):
        if _is_note(path, has_message_objects=has_message_objects) or (is_xcode and not _is_xcode_translation(path)):
            continue
        entry = StringEntry(
            ".".join(path),
            # A string that is written in ASCII stays so.
            escape=_escape_non_ascii if token[0].isascii() else _escape_controls,
            language=stated_language if isinstance(stated_language, str) else language_of_keys(path),
        )
        if is_xcode:
            # The path starts with "strings", the source text, "localizations" and the language.
            entry.source_text = path[1]
            entry.language = path[3]
            metadata = _object_at(root, *path[:2])
        elif has_message_objects:
            metadata = _object_at(root, *path[:1])
        else:
            metadata = _object_at(root, f"@{entry.key}")  # as in .arb
        _apply_metadata(entry, metadata)
        entry.add_with_escapes(content, token.start() + 1, token.end() - 1, _ESCAPE, _decode_escape)
        entries.append(entry)
    return entries


def read_arb(content: str, encoding: str) -> list[StringEntry]:
    """Return the strings of Flutter's .arb file, without the notes, whose keys start with "@"."""
    return [entry for entry in read_json(content, encoding) if not entry.key.startswith("@")]


def _blank_out(pattern: re.Pattern[str], content: str) -> str:
    """Replace the pattern's group `extra` by spaces, so that every other character keeps its offset and line."""
    return pattern.sub(lambda match: re.sub(r"[^\r\n]", " ", match[0]) if match["extra"] else match[0], content)


def _parse_root_object(content: str) -> dict[str, Any]:
    """Validate the JSON, and return its outermost object. If that is an array or a string, return an empty object."""
    try:
        # Numbers are not needed, and Python refuses to convert a very long one.
        return _object_at(json.loads(content, parse_int=str))
    except json.JSONDecodeError as error:
        raise BrokenFileError(error.lineno, f"not valid JSON: {error.msg} (column {error.colno})") from None
    except RecursionError:
        raise BrokenFileError(1, "the JSON is nested too deeply") from None


def _find_strings(content: str) -> Iterator[tuple[list[str], re.Match[str]]]:
    """Yield the path and the token of each string in valid JSON that is a value, and not a key."""
    # For each open array, the index of its current item. For each open object, its current key, or None before that.
    path: list[str | int | None] = []
    for token in _TOKEN.finditer(content):
        written = token[0]
        if written == "{":
            path.append(None)
        elif written == "[":
            path.append(0)
        elif written in ("}", "]"):
            path.pop()
        elif written == ",":
            path[-1] = path[-1] + 1 if isinstance(path[-1], int) else None
        elif path and path[-1] is None:
            path[-1] = json.loads(written)
        else:
            yield [str(step) for step in path], token


def _is_note(path: list[str], *, has_message_objects: bool) -> bool:
    if path[:1] == ["@metadata"]:  # MediaWiki lists the translators here
        return True
    return has_message_objects and len(path) > 1 and path[1] in _NOTE_KEYS


def _is_xcode_translation(path: list[str]) -> bool:
    return len(path) >= _MIN_XCODE_PATH_LENGTH and path[-2:] == ["stringUnit", "value"]


def _is_message_object(value: object) -> bool:
    keys = _object_at(value).keys()
    return not keys.isdisjoint(_TEXT_KEYS) and keys <= {*_TEXT_KEYS, *_NOTE_KEYS}


def _apply_metadata(entry: StringEntry, metadata: dict[str, Any]) -> None:
    """Set an entry's note and lock reason from the object that describes its string."""
    entry.note = str(metadata.get("description") or metadata.get("comment") or "")
    if "://" in str(metadata.get("placeholders")):
        entry.note += " (holds a link)"  # linting/purposes.py looks for the word "link"
    if metadata.get("shouldTranslate") is False:
        entry.lock_reason = "it is marked as not to be translated"


def _object_at(value: object, *keys: str) -> dict[str, Any]:
    """Return the object that these keys lead to, or an empty one if there is no such object."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value if isinstance(value, dict) else {}


def _decode_escape(escape: re.Match[str]) -> str:
    if escape["code_point"]:
        return chr(int(escape["code_point"], 16))
    return C_ESCAPE_LETTERS.get(escape["escaped"], escape["escaped"])
