"""Rows from JSON Lines, or from one JSON array, which is read an item at a time."""

import json
import re
from collections.abc import Iterator

from .table_model import ExpectedColumns, Row, unreadable_row

_BETWEEN = re.compile(r"[\s,]*")
_FEWEST_READ = 1 << 14  # characters


def json_row(number: int, line: str, columns: ExpectedColumns) -> Row:
    try:
        value = json.loads(line)
    except (ValueError, RecursionError) as error:
        return unreadable_row(number, f"this is not one JSON value: {getattr(error, 'msg', error)}")
    return _row(number, value, columns)


def _row(number: int, value: object, columns: ExpectedColumns) -> Row:
    if not isinstance(value, dict):
        return unreadable_row(number, 'a row must be a JSON object, such as {"text": "..."}')
    return Row(number, {columns.name_of(key): cell for key, cell in value.items()})


def array_rows(lines: Iterator[str], columns: ExpectedColumns) -> Iterator[Row]:
    """Its items are objects or texts. Nothing can be read after a fault in the syntax."""
    decoder, text, position, line, is_open = json.JSONDecoder(), "", 0, 1, False

    def read_more() -> bool:
        """At least as much again as is waiting, so that a long item is tried only a few times."""
        nonlocal text, position
        parts, wanted = [text[position:]], max(len(text) - position, _FEWEST_READ)
        while wanted > 0 and (more := next(lines, "")):
            parts.append(more)
            wanted -= len(more)
        text, position = "".join(parts), 0
        return len(parts) > 1

    def advance(end: int) -> None:
        nonlocal position, line
        line, position = line + text.count("\n", position, end), end

    while True:
        advance(between.end() if (between := _BETWEEN.match(text, position)) else position)
        if position == len(text):
            if read_more():
                continue
            if is_open:
                yield unreadable_row(line, "the JSON array is never closed; the file may be cut short")
            return
        if text[position] == "[]"[is_open]:
            is_open = not is_open
            advance(position + 1)
            continue
        try:
            value, end = decoder.raw_decode(text, position)
        except (ValueError, RecursionError) as error:
            if read_more():
                continue
            yield unreadable_row(line, f"this is not JSON, so the rest is not read: {getattr(error, 'msg', error)}")
            return
        yield _row(line, {columns.main: value} if isinstance(value, str) else value, columns)
        advance(end)
