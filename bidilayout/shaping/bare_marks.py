"""Prepare marks that have no base letter, so that they are drawn on a dotted circle.

HarfBuzz adds the circle if the mark is the first character of an item, the item is flagged as the beginning of the
text, and the font has the circle.

shaping/__init__.py explains the terms item, run and cluster.
"""

import re
from bisect import bisect_right
from dataclasses import replace

from ..bidi import Paragraph
from ..segment.blanks import LINE_SEPARATORS
from ..ucd import is_invisible, is_mark
from .runs import TextItem

_DOTTED_CIRCLE = "\u25cc"
_MAX_MARKS_ON_CIRCLE = 30
_ZERO_WIDTH_CONTROLS = "\u061c\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff"
# The start of the paragraph, a tab or a line separator, with any zero-width controls after it.
# Matches "\t\u200f". Does not match a space, which can carry a mark.
_PLACE_WITHOUT_BASE = re.compile(f"(?:\\A|[\t{LINE_SEPARATORS}])[{_ZERO_WIDTH_CONTROLS}]*")


def split_at_bare_marks(items: list[TextItem], paragraph: Paragraph, text: str) -> list[TextItem]:
    """Start a new item at each mark that begins the paragraph, or follows a tab or a line separator.

    Change `items` in place and return it. `text` is the drawn text of all paragraphs.
    """
    for match in _PLACE_WITHOUT_BASE.finditer(paragraph.text):
        start = paragraph.start + match.end()
        if start == paragraph.end or not is_mark(text[start]) or is_invisible(text[start]):
            continue
        number = bisect_right(items, start, key=lambda item: item.start) - 1
        item = items[number]
        if marks := _item_for_marks(item, start, text):
            parts = [replace(item, end=start), marks, replace(item, start=marks.end)]
            items[number : number + 1] = [part for part in parts if part.start < part.end]
    return items


def _item_for_marks(item: TextItem, start: int, text: str) -> TextItem | None:
    """Return an item for the marks at `start`, in a font that has them and the circle. Return None if no font does."""
    if item.font.face.has(_DOTTED_CIRCLE):
        return replace(item, start=start, starts_with_bare_mark=True)

    # Only the marks move to another font. The text after them keeps its font.
    end = start + 1
    while end < min(item.end, start + _MAX_MARKS_ON_CIRCLE) and is_mark(text[end]):
        end += 1
    font_runs, missing = item.style.fonts.split(_DOTTED_CIRCLE + text[start:end], item.script)
    if missing or len(font_runs) > 1:
        return None
    _, font = font_runs[0]
    return replace(item, start=start, end=end, font=font, starts_with_bare_mark=True)
