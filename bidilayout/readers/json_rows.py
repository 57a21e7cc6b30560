"""Reading rows from JSON Lines, or from one JSON array."""

import json
import re
from collections.abc import Iterator

from .table_model import ExpectedColumns, Row, unreadable_row

_SEPARATORS = re.compile(r"[\s,]+")
_MIN_CHARACTERS_PER_READ = 1 << 14


def parse_json_line(line_number: int, line: str, columns: ExpectedColumns) -> Row:
    """Return the row for one line of a JSON Lines file. A faulty line gives a row with an error."""
    try:
        value = json.loads(line)
    except (ValueError, RecursionError) as error:
        return unreadable_row(line_number, f"this is not one JSON value: {getattr(error, 'msg', error)}")
    return _row_from_object(line_number, value, columns)


def _row_from_object(line_number: int, value: object, columns: ExpectedColumns) -> Row:
    if not isinstance(value, dict):
        return unreadable_row(line_number, 'a row must be a JSON object, such as {"text": "..."}')
    return Row(line_number, {columns.name_of(key): cell for key, cell in value.items()})


def read_json_array(lines: Iterator[str], columns: ExpectedColumns) -> Iterator[Row]:
    """Yield a row for each item of an array, which is an object or a string.

    Items are decoded one at a time, so the file may have any size. After a syntax error, nothing more is read.
    """
    decoder = json.JSONDecoder()
    buffer = _TextBuffer(lines)
    is_inside_array = False
    while True:
        if separators := _SEPARATORS.match(buffer.text, buffer.position):
            buffer.advance_to(separators.end())
        if buffer.position == len(buffer.text):
            if buffer.read_more():
                continue
            if is_inside_array:
                yield unreadable_row(buffer.line_number, "the JSON array is never closed; the file may be cut short")
            return
        next_bracket = "]" if is_inside_array else "["
        if buffer.text[buffer.position] == next_bracket:
            is_inside_array = not is_inside_array
            buffer.advance_to(buffer.position + 1)
            continue
        try:
            item, end = decoder.raw_decode(buffer.text, buffer.position)
        except (ValueError, RecursionError) as error:
            if buffer.read_more():  # The item may only be incomplete so far.
                continue
            reason = getattr(error, "msg", error)
            yield unreadable_row(buffer.line_number, f"this is not JSON, so the rest is not read: {reason}")
            return
        if isinstance(item, str):
            item = {columns.main: item}
        yield _row_from_object(buffer.line_number, item, columns)
        buffer.advance_to(end)


class _TextBuffer:
    """The part of a file that is in memory, and the position up to which it has been decoded."""

    def __init__(self, lines: Iterator[str]) -> None:
        self._lines = lines
        self.text = ""
        self.position = 0
        self.line_number = 1  # of `position` in the whole file

    def advance_to(self, position: int) -> None:
        self.line_number += self.text.count("\n", self.position, position)
        self.position = position

    def read_more(self) -> bool:
        """Drop the decoded text and append more lines. Return whether there were any.

        The waiting text at least doubles, so that decoding a long item is tried only a few times.
        """
        waiting = self.text[self.position :]
        parts = [waiting]
        wanted = max(len(waiting), _MIN_CHARACTERS_PER_READ)
        while wanted > 0 and (line := next(self._lines, "")):
            parts.append(line)
            wanted -= len(line)
        self.text = "".join(parts)
        self.position = 0
        return len(parts) > 1
