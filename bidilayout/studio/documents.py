"""A template as plain data for the page, and the page's changes put back into its text."""

import json
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT

from ..batch.cards.templates import KINDS
from ..support.errors import InvalidValueError
from ..support.escaping import quoted

ORIGIN = "_origin"  # of a box: its place among those of its kind in the text, which has its comments


def document_of(source: str, name: str) -> dict[str, Any]:
    try:
        document: dict[str, Any] = json.loads(json.dumps(tomlkit.parse(source).unwrap(), default=str, allow_nan=False))
    except (TOMLKitError, ValueError, RecursionError) as error:
        raise InvalidValueError(f"the template {quoted(name)} is not valid TOML: {error}") from None
    for kind in document.keys() & KINDS:
        boxes = [document[kind]] if isinstance(document[kind], dict) else document[kind]
        if not isinstance(boxes, list) or not all(isinstance(box, dict) for box in boxes):
            raise InvalidValueError(f"the template {quoted(name)}: each box of {kind} starts with a line [[{kind}]]")
        document[kind] = [box | {ORIGIN: number} for number, box in enumerate(boxes)]
    return document


def edited(source: str, document: dict[str, Any]) -> str:
    """What the page has not changed stays as it is written, comments and all."""
    before, written = document_of(source, ""), tomlkit.parse(source)
    _update(written, *({key: value for key, value in own.items() if key not in KINDS} for own in (before, document)))
    for kind in KINDS:
        old, new = before.get(kind, []), document.get(kind, [])
        if old == new:
            continue
        tables: Any = written.get(kind)
        if not isinstance(tables, AoT):  # one table, or inline ones, become the usual kind
            written.pop(kind, None)
            old, tables = [], tomlkit.aot()
        kept = {box[ORIGIN]: box for box in new if box.get(ORIGIN) in range(len(old))}
        for number in reversed(range(len(old))):
            if number in kept:
                _update(tables[number], old[number], kept[number])
            else:
                del tables[number]
        for box in new:
            if kept.get(box.get(ORIGIN)) is not box:
                _update(table := tomlkit.table(), {}, box)
                tables.append(table)
        if not tables:
            written.pop(kind, None)
        elif kind not in written:
            written[kind] = tables
    text = tomlkit.dumps(written)
    return text.replace("\r\n", "\n").replace("\n", "\r\n") if "\r\n" in source else text


def _update(table: Any, old: dict[str, Any], new: dict[str, Any]) -> None:
    for key in old.keys() - new.keys() - {ORIGIN}:
        del table[key]
    for key, value in new.items():
        if key != ORIGIN and (key not in old or old[key] != value):
            table[key] = value
