"""Dividing a paragraph into items."""

import re
from bisect import bisect_right
from collections.abc import Iterable

from ..bidi import Paragraph
from ..bidi.reorder import level_runs
from ..content import Content
from ..options import Options
from ..segment import script_runs
from ..segment.blanks import BLANKS
from ..style import Setting
from ..typefaces import Font
from .runs import Item
from .vertical import turn_items

_BLANK_RUN = re.compile(f"[{BLANKS}]+")
_Styled = tuple[int, str, Font, Setting]  # the end of a range, and what holds in it


def itemize(paragraph: Paragraph, text: str, content: Content, options: Options) -> tuple[list[Item], list[int]]:
    """The items in logical order, and the indices that no font has. `text` is the whole drawn text."""
    offset = paragraph.start
    styled, missing = _styled_ranges(text, offset, paragraph.end, content)
    levels = paragraph._levels
    cuts = [offset + index for index in paragraph._gaps]
    if "\t" in paragraph.text:
        levels = _reset_before_tabs(paragraph)
        cuts += _around(offset + tab.start() for tab in re.finditer("\t", paragraph.text))
    if content.inlines:
        found = (offset + match.start() for match in re.finditer("\ufffc", paragraph.text))
        cuts += _around(index for index in found if index in content.inlines)
    cuts += [offset + end for _, end, _ in level_runs(levels)]
    cuts.sort()
    items = []
    start, inline_at = offset, content.inlines.get
    for styled_end, script, font, setting in styled:
        while start < styled_end:
            end = min(styled_end, cuts[bisect_right(cuts, start)])
            level, is_tab = levels[start - offset], text[start] == "\t"
            items.append(Item(start, end, level, script, font, setting, inline_at(start), is_tab))
            start = end
    return turn_items(items, text, options) if options.vertical else items, missing


def _around(indices: Iterable[int]) -> list[int]:
    return [edge for index in indices for edge in (index, index + 1)]


def _styled_ranges(text: str, start: int, end: int, content: Content) -> tuple[list[_Styled], list[int]]:
    styled: list[_Styled] = []
    missing: list[int] = []
    offset = start
    for script_end, script in script_runs(text[start:end]):
        for setting_end, setting in content.settings.within(start, offset + script_end):
            fonts, absent = setting.fonts.split(text[start:setting_end], script)
            styled += [(start + font_end, script, font, setting) for font_end, font in fonts]
            missing += [start + index for index in absent]
            start = setting_end
    return styled, missing


def _reset_before_tabs(paragraph: Paragraph) -> bytes:
    """The part of L1 that does not depend on where lines break."""
    levels = bytearray(paragraph._levels)
    for blanks in _BLANK_RUN.finditer(paragraph.text):
        length = blanks[0].rfind("\t") + 1
        levels[blanks.start() : blanks.start() + length] = bytes([paragraph.level]) * length
    return bytes(levels)
