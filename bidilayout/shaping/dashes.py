"""Tatweels beside no letter, which writers use as a dash or a rule. Nastaliq and Ruqaa fonts leave them blank."""

import re
from bisect import bisect_right
from dataclasses import replace
from functools import lru_cache

from ..typefaces import Font
from .harfbuzz import glyphs_of
from .runs import Item

TATWEEL = "\u0640"
# Letters, marks and the joiner.
_JOINED = "\u0620-\u065f\u066e-\u06d3\u06d5-\u06ef\u06fa-\u06ff\u0750-\u077f\u0870-\u08ff\u200d"
_DASH = re.compile(f"(?<![{_JOINED}]){TATWEEL}+(?![{_JOINED}])")


def with_visible_dashes(items: list[Item], text: str) -> list[Item]:
    """The items, with such tatweels in the next font that draws them."""
    parts: list[Item] = []
    dashes = [found.span() for found in _DASH.finditer(text, items[0].start, items[-1].end)]
    if not dashes:
        return items
    for item in items:
        number = bisect_right(dashes, item.start, key=lambda dash: dash[1])
        while number < len(dashes) and dashes[number][0] < item.end and not _draws_dash(item.font):
            if (font := next(filter(_draws_dash, item.setting.fonts.having(TATWEEL, "Arab")), None)) is None:
                break
            start, end = max(dashes[number][0], item.start), min(dashes[number][1], item.end)
            parts += replace(item, end=start), replace(item, start=start, end=end, font=font)
            item, number = replace(item, start=end), number + 1
        parts.append(item)
    return [part for part in parts if part.start < part.end]


@lru_cache(maxsize=128)
def _draws_dash(font: Font) -> bool:
    return any(map(font.shapes.has_ink, glyphs_of(font, TATWEEL, "Arab", "rtl")))
