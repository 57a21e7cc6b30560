"""From a shaped paragraph to its lines, by the method that the options ask for."""

import re
from collections.abc import Iterator

from ..segment.blanks import LINE_SEPARATORS
from .draft import Draft, draft_line
from .greedy import greedy
from .shaped import ShapedParagraph

_LINE_SEPARATOR = re.compile(f"[{LINE_SEPARATORS}]")


def forced_end(paragraph: ShapedParagraph, start: int) -> int:
    """The first place after `start` where a line must end."""
    separator = _LINE_SEPARATOR.search(paragraph.text, start, paragraph.end)
    return separator.end() if separator else paragraph.end


def break_lines(paragraph: ShapedParagraph, method: str | None = None) -> Iterator[Draft]:
    length, method = paragraph.options.line_length, method or paragraph.options.breaking
    start = paragraph.start
    while True:
        end = forced_end(paragraph, start)
        if length is None or start == end:
            yield draft_line(paragraph, start, end, True)
        elif method == "greedy":
            yield from greedy(paragraph, start, end, length)
        else:
            from .balanced import balanced
            from .optimal import optimal

            yield from (balanced if method == "balanced" else optimal)(paragraph, start, end, length)
        if end == paragraph.end:
            return
        start = end
