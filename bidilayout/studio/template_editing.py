"""Converting a template's TOML text to plain data for the page, and applying the page's changes to that text.

The text is called the *source*, and the plain data the *document*. In a document, each kind of box ("text", "picture",
"qr") has a list of dictionaries. The page changes only the document. `apply_edits` then rewrites just the keys that
differ, with tomlkit, so that the file keeps its comments, its order and its spelling.
"""

import json
import re
import tomllib
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT

from ..batch.cards.templates import BOX_KINDS
from ..support.errors import InvalidValueError
from ..support.escaping import quoted

# Each box of a document has this extra key: its index among the boxes of its kind in the source. It ties the box to its
# lines and comments, even after the page has removed other boxes. A box that the page has added lacks it.
_ORIGIN_KEY = "_origin"

# For tomlkit, the comments above a box belong to the box before it, so removing a table would lose the wrong comments.
# Instead, the keys of a removed box are replaced by this mark. The box is then cut from the text with its comments.
_REMOVAL_MARK = "removed-in-the-studio"
# Matches "# The name\n[[text]]\nremoved-in-the-studio = true\n\n", but not "[[text]]\nsize = 9\n".
_MARKED_BOX = re.compile(
    rf"""
    ^ (?: [ \t]* \# .* \n )*                    # the comments above the box
    [ \t]* \[\[ .* \n                           # its header
    (?: [ \t]* (?: \# .* )? \n )*?              # empty lines and comments
    [ \t]* {_REMOVAL_MARK} [ ]=[ ] true .* \n?  # the mark
    (?: [ \t]* \n )?                            # one empty line after it
    """,
    re.MULTILINE | re.VERBOSE,
)


def parse_document(source: str, file_name: str) -> dict[str, Any]:
    """Return the template as data that JSON can hold. `file_name` is used only in error messages."""
    try:
        values = tomlkit.parse(source).unwrap()
        # The way through JSON converts TOML's dates to strings, and refuses nan and inf.
        document: dict[str, Any] = json.loads(json.dumps(values, default=str, allow_nan=False))
    except (TOMLKitError, ValueError, RecursionError) as error:
        raise InvalidValueError(
            f"the template {quoted(file_name)} is not valid TOML: {error}", code="invalid-toml", path=file_name
        ) from None
    for kind in document.keys() & BOX_KINDS:
        boxes = document[kind]
        if isinstance(boxes, dict):  # One box may be written as [text] instead of [[text]].
            boxes = [boxes]
        if not isinstance(boxes, list) or not all(isinstance(box, dict) for box in boxes):
            raise InvalidValueError(
                f"the template {quoted(file_name)}: each box of {kind} starts with a line [[{kind}]]",
                code="box-needs-header",
                path=file_name,
            )
        document[kind] = [box | {_ORIGIN_KEY: index} for index, box in enumerate(boxes)]
    return document


def apply_edits(source: str, document: dict[str, Any]) -> str:
    """Return the source, changed so that it holds `document`. All that is unchanged stays exactly as it is written."""
    old_document = parse_document(source, "")
    if document == old_document:
        return source
    # Without a line end after the last line, tomlkit would append to that line.
    toml = tomlkit.parse(source if not source or source.endswith("\n") else f"{source}\n")
    _update_table(toml, _without_boxes(old_document), _without_boxes(document))
    for kind in BOX_KINDS:
        old_boxes = old_document.get(kind, [])
        new_boxes = document.get(kind, [])
        if old_boxes != new_boxes:
            _update_boxes(toml, kind, old_boxes, new_boxes)
    text = tomlkit.dumps(toml).replace("\r\n", "\n")
    text = _MARKED_BOX.sub("", text)
    _check_syntax(text)
    return text.replace("\n", "\r\n") if "\r\n" in source else text


def _check_syntax(text: str) -> None:
    """Raise an error unless the parser of `bidilayout batch` can read the text, so that no broken file is saved."""
    try:
        tomllib.loads(text)
    except ValueError as error:
        raise InvalidValueError(f"the changed template is not valid TOML: {error}", code="invalid-toml") from None


def _without_boxes(document: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in document.items() if key not in BOX_KINDS}


def _update_boxes(toml: Any, kind: str, old_boxes: list[dict[str, Any]], new_boxes: list[dict[str, Any]]) -> None:
    """Change, remove and add the tables of one kind of box."""
    tables = toml.get(kind)
    if not isinstance(tables, AoT):
        # A single [text] table, or inline tables, are written anew as an array of tables (AoT): [[text]].
        toml.pop(kind, None)
        old_boxes = []
        tables = tomlkit.aot()

    kept_boxes = {box[_ORIGIN_KEY]: box for box in new_boxes if box.get(_ORIGIN_KEY) in range(len(old_boxes))}
    for index, old_box in enumerate(old_boxes):
        if index in kept_boxes:
            _update_table(tables[index], old_box, kept_boxes[index])
        else:
            _mark_for_removal(tables[index])
    for box in new_boxes:
        is_added = not any(box is kept_box for kept_box in kept_boxes.values())
        if is_added:
            table = tomlkit.table()
            _update_table(table, {}, box)
            tables.append(table)

    if not tables:
        toml.pop(kind, None)
    elif kind not in toml:
        toml[kind] = tables


def _mark_for_removal(table: Any) -> None:
    """Replace a table's keys by the removal mark. What follows its last key stays, since that is above the next box."""
    # The body is a list of (key, item) pairs. Comments and empty lines have the key None.
    body = table.value.body
    last_key_index = max((index for index, (key, _) in enumerate(body) if key is not None), default=-1)
    mark = tomlkit.parse(f"{_REMOVAL_MARK} = true\n").body[0]
    body[: last_key_index + 1] = [mark]


def _update_table(table: Any, old_values: dict[str, Any], new_values: dict[str, Any]) -> None:
    """Delete from a TOML table the keys that are gone, and write those that are new or have changed."""
    for key in old_values.keys() - new_values.keys() - {_ORIGIN_KEY}:
        del table[key]
    for key, value in new_values.items():
        is_changed = key not in old_values or old_values[key] != value
        if is_changed and key != _ORIGIN_KEY:
            table[key] = value
