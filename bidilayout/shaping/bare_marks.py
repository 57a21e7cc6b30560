"""Marks that have no base. HarfBuzz sets them on a dotted circle, if it is told that the text begins there."""

import re
from bisect import bisect_right
from dataclasses import replace

from ..bidi import Paragraph
from ..segment.blanks import LINE_SEPARATORS
from ..ucd import is_invisible, is_mark
from .runs import TextItem

_DOTTED_CIRCLE = "\u25cc"
_MOST_MARKS = 30
_BEGINNING = re.compile(f"(?:\\A|[\t{LINE_SEPARATORS}])[\u061c\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]*")


def with_bare_marks(items: list[TextItem], paragraph: Paragraph, text: str) -> list[TextItem]:
    """The items, with one of its own for each group of marks that begins a paragraph, a line or a tab's field."""
    for found in _BEGINNING.finditer(paragraph.text):
        start = paragraph.start + found.end()
        if start == paragraph.end or not is_mark(text[start]) or is_invisible(text[start]):
            continue
        number = bisect_right(items, start, key=lambda item: item.start) - 1
        item, end = items[number], start + 1
        while end < min(item.end, start + _MOST_MARKS) and is_mark(text[end]):
            end += 1
        font = item.font
        if font.face.has(_DOTTED_CIRCLE):
            end = item.end
        else:
            fonts, missing = item.style.fonts.split(_DOTTED_CIRCLE + text[start:end], item.script)
            if missing or len(fonts) > 1:
                continue
            font = fonts[0][1]
        marks = replace(item, start=start, end=end, font=font, starts_with_bare_mark=True)
        parts = replace(item, end=start), marks, replace(item, start=end)
        items[number : number + 1] = [part for part in parts if part.start < part.end]
    return items
