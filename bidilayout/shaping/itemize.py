"""Dividing a paragraph into items."""

import re
from collections.abc import Iterator

from ..bidi import Paragraph
from ..bidi.classes import AN, BN, NSM
from ..bidi.reorder import level_run_ends
from ..request.content import Content
from ..request.options import Options
from ..segment import script_runs
from ..segment.blanks import BLANKS
from ..segment.number_signs import SIGNED_NUMBER
from .bare_marks import with_bare_marks
from .runs import TextItem
from .tatweel import TATWEEL, with_visible_dashes
from .vertical import turn_items
from .word_spaces import match_spaces_to_words

_BLANK_RUN = re.compile(f"[{BLANKS}]+")
_MOST_MARKS = 500
LONGEST_ITEM = 20_000  # characters, about
_MAY_STAND_ALONE = re.compile("[\t\ufffc]")


def itemize(paragraph: Paragraph, text: str, content: Content, options: Options, missing: list[int]) -> list[TextItem]:
    """The items in logical order. `text` is the whole drawn text; the indices that no font has go to `missing`."""
    offset, levels = paragraph.start, paragraph.level_bytes
    has_tabs, inlines, settings = "\t" in paragraph.text, content.inlines, content.styles
    if has_tabs:
        levels = _reset_before_tabs(paragraph)
    if AN in paragraph.classes:  # the class of all number signs
        levels = _signs_with_their_digits(paragraph.text, levels)
    cuts = level_run_ends(levels)
    if has_tabs or inlines or paragraph.gaps:
        alone = [
            m.start()
            for m in _MAY_STAND_ALONE.finditer(paragraph.text)
            if m[0] == "\t" or offset + m.start() in inlines
        ]
        cuts = sorted({*cuts, *paragraph.gaps, *alone, *(index + 1 for index in alone)} - {0})
    if len(levels) > _MOST_MARKS:
        cuts = sorted({*cuts, *_cuts_for_length(paragraph)})
    items: list[TextItem] = []
    start, next_cut, cut = offset, iter(cuts).__next__, offset
    own = text[offset : paragraph.end]
    given = (
        content.base_style.fonts.requested
        if len(settings.starts) == 1 and settings.values[0] is content.base_style
        else ()
    )
    only_font = given[0] if given and given[0].face.has_plainly(own) else None
    for script_end, script in script_runs(own):
        for setting_end, setting in settings.within(start, offset + script_end):
            origin = start
            if only_font:
                fonts = [(setting_end - start, only_font)]
            else:
                fonts, absent = setting.fonts.split(text[start:setting_end], script)
                missing += [origin + index for index in absent]
            for font_end, font in fonts:
                font_end += origin
                while start < font_end:
                    if cut == start:
                        cut = offset + next_cut()
                    end = cut if cut < font_end else font_end
                    level, is_tab = levels[start - offset], has_tabs and text[start] == "\t"
                    items.append(TextItem(start, end, level, script, font, setting, inlines.get(start), is_tab))
                    start = end
    if len(items) > 2 and not only_font:
        match_spaces_to_words(items, text)
    if TATWEEL in own:
        items = with_visible_dashes(items, text)
    if NSM in paragraph.classes:
        items = with_bare_marks(items, paragraph, text)
    return turn_items(items, text, options) if options.vertical else items


def _cuts_for_length(paragraph: Paragraph) -> Iterator[int]:
    """HarfBuzz takes quadratic time over a pile of marks, and much memory over a very long run."""
    for pile in re.finditer(f"[{NSM}{BN}]+", paragraph.classes):
        yield from range(pile.start() + _MOST_MARKS, pile.end(), _MOST_MARKS)
    index = 0
    while index := paragraph.text.find(" ", index + LONGEST_ITEM) + 1:
        if paragraph.text[index : index + 1].isalnum():
            yield index


def _signs_with_their_digits(text: str, levels: bytes) -> bytes:
    """W7 can give European digits another level than the sign that must be shaped with them."""
    joined = bytearray(levels)
    for number in SIGNED_NUMBER.finditer(text):
        start, end = number.span()
        joined[start:end] = levels[end - 1 : end] * (end - start)
    return bytes(joined)


def _reset_before_tabs(paragraph: Paragraph) -> bytes:
    """The part of L1 that does not depend on where lines break."""
    levels = bytearray(paragraph.level_bytes)
    for blanks in _BLANK_RUN.finditer(paragraph.text):
        length = blanks[0].rfind("\t") + 1
        levels[blanks.start() : blanks.start() + length] = bytes([paragraph.level]) * length
    return bytes(levels)
