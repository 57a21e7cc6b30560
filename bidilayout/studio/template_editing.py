"""A template as plain data for the page, and the page's changes put back into its text."""

import json
import re
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT

from ..batch.cards.templates import BOX_KINDS
from ..support.errors import InvalidValueError
from ..support.escaping import quoted

ORIGIN = "_origin"  # of a box: its place among those of its kind in the text, which has its comments

# To tomlkit, the comments above a box belong to the one before. So a box is emptied and marked, and then cut from the
# text with those comments.
_REMOVED = "removed-in-the-studio"
_REMOVED_BOX = re.compile(
    rf"(?m)^(?:[ \t]*#.*\n)*[ \t]*\[\[.*\n(?:[ \t]*(?:#.*)?\n)*?[ \t]*{_REMOVED} = true.*\n?(?:[ \t]*\n)?"
)


def document_of(source: str, name: str) -> dict[str, Any]:
    try:
        document: dict[str, Any] = json.loads(json.dumps(tomlkit.parse(source).unwrap(), default=str, allow_nan=False))
    except (TOMLKitError, ValueError, RecursionError) as error:
        raise InvalidValueError(f"the template {quoted(name)} is not valid TOML: {error}") from None
    for kind in document.keys() & BOX_KINDS:
        boxes = [document[kind]] if isinstance(document[kind], dict) else document[kind]
        if not isinstance(boxes, list) or not all(isinstance(box, dict) for box in boxes):
            raise InvalidValueError(f"the template {quoted(name)}: each box of {kind} starts with a line [[{kind}]]")
        document[kind] = [box | {ORIGIN: number} for number, box in enumerate(boxes)]
    return document


def edited(source: str, document: dict[str, Any]) -> str:
    """What the page has not changed stays as it is written, comments and all."""
    before, written = document_of(source, ""), tomlkit.parse(source)
    _update(
        written, *({key: value for key, value in own.items() if key not in BOX_KINDS} for own in (before, document))
    )
    for kind in BOX_KINDS:
        old, new = before.get(kind, []), document.get(kind, [])
        if old == new:
            continue
        tables: Any = written.get(kind)
        if not isinstance(tables, AoT):  # one table, or inline ones, become the usual kind
            written.pop(kind, None)
            old, tables = [], tomlkit.aot()
        kept = {box[ORIGIN]: box for box in new if box.get(ORIGIN) in range(len(old))}
        for number in range(len(old)):
            if number in kept:
                _update(tables[number], old[number], kept[number])
            else:
                _mark_removed(tables[number])
        for box in new:
            if kept.get(box.get(ORIGIN)) is not box:
                _update(table := tomlkit.table(), {}, box)
                tables.append(table)
        if not tables:
            written.pop(kind, None)
        elif kind not in written:
            written[kind] = tables
    text = _REMOVED_BOX.sub("", tomlkit.dumps(written).replace("\r\n", "\n"))
    return text.replace("\n", "\r\n") if "\r\n" in source else text


def _mark_removed(table: Any) -> None:
    """What follows its last key stays, since it stands above the next box."""
    body = table.value.body
    last = max((place for place, (key, _) in enumerate(body) if key is not None), default=-1)
    mark = tomlkit.parse(f"{_REMOVED} = true\n").body[0]
    body[: last + 1] = [mark]


def _update(table: Any, old: dict[str, Any], new: dict[str, Any]) -> None:
    for key in old.keys() - new.keys() - {ORIGIN}:
        del table[key]
    for key, value in new.items():
        if key != ORIGIN and (key not in old or old[key] != value):
            table[key] = value
