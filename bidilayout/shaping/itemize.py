"""Cut a paragraph into items: ranges of one bidi level, script, style and font, which HarfBuzz shapes in one call."""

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
from .bare_marks import split_at_bare_marks
from .runs import TextItem
from .tatweel import TATWEEL, with_visible_dashes
from .vertical import split_by_rotation
from .word_spaces import match_spaces_to_words

_MAX_MARKS_IN_A_ROW = 500
_MAX_ITEM_LENGTH = 20_000  # characters; an item goes on to the start of the next word
_BLANK_RUN = re.compile(f"[{BLANKS}]+")
_TAB_OR_OBJECT = re.compile("[\t\ufffc]")  # U+FFFC holds the place of an inline image


def itemize(paragraph: Paragraph, text: str, content: Content, options: Options, missing: list[int]) -> list[TextItem]:
    """Return the items of a paragraph in logical order.

    `text` is the drawn text of all paragraphs, and the items' ranges are indices into it. The indices of the
    characters that no font has are appended to `missing`.
    """
    offset = paragraph.start
    paragraph_text = text[offset : paragraph.end]
    inlines = content.inlines
    styles = content.styles

    # Step 1: find the cuts that do not depend on script, style or font. They count from the paragraph's start.
    has_tabs = "\t" in paragraph.text
    levels = _levels_with_tabs_reset(paragraph) if has_tabs else paragraph.level_bytes
    if AN in paragraph.classes:  # all Arabic number signs have this bidi class
        levels = _give_signs_the_level_of_their_digits(paragraph.text, levels)
    cuts = level_run_ends(levels)
    if has_tabs or inlines or paragraph.gaps:
        cuts = sorted({*cuts, *paragraph.gaps, *_cuts_around_tabs_and_images(paragraph, content)} - {0})
    if len(levels) > _MAX_MARKS_IN_A_ROW:
        cuts = sorted({*cuts, *_cuts_that_limit_length(paragraph)})

    # Step 2: see whether the first requested font can draw the whole paragraph, so that no fonts need be chosen.
    only_font = None
    if len(styles.starts) == 1 and styles.values[0] is content.base_style:
        requested = content.base_style.fonts.requested
        if requested and requested[0].face.needs_no_fallback(paragraph_text):
            only_font = requested[0]

    # Step 3: divide the paragraph by script, each part by style, each of those by font, and each of those at the cuts.
    items: list[TextItem] = []
    remaining_cuts = iter(cuts)
    start = next_cut = offset
    for script_end, script in script_runs(paragraph_text):
        for style_end, style in styles.within(start, offset + script_end):
            style_start = start
            if only_font:
                font_runs = [(style_end - style_start, only_font)]
            else:
                font_runs, missing_in_style = style.fonts.split(text[style_start:style_end], script)
                missing += [style_start + index for index in missing_in_style]
            for font_end, font in font_runs:
                font_end += style_start
                while start < font_end:
                    if next_cut == start:
                        next_cut = offset + next(remaining_cuts)
                    end = next_cut if next_cut < font_end else font_end
                    level = levels[start - offset]
                    is_tab = has_tabs and text[start] == "\t"
                    items.append(TextItem(start, end, level, script, font, style, inlines.get(start), is_tab))
                    start = end

    # Step 4: adjust the items for special cases.
    if len(items) > 2 and not only_font:
        match_spaces_to_words(items, text)
    if TATWEEL in paragraph_text:
        items = with_visible_dashes(items, text)
    if NSM in paragraph.classes:
        items = split_at_bare_marks(items, paragraph, text)
    if options.vertical:
        items = split_by_rotation(items, text, options)
    return items


def _cuts_around_tabs_and_images(paragraph: Paragraph, content: Content) -> list[int]:
    """Return the cuts that make each tab and each inline image an item by itself."""
    cuts: list[int] = []
    for match in _TAB_OR_OBJECT.finditer(paragraph.text):
        if match[0] == "\t" or paragraph.start + match.start() in content.inlines:
            cuts += match.span()
    return cuts


def _cuts_that_limit_length(paragraph: Paragraph) -> Iterator[int]:
    """Yield cuts in very long runs of marks and in very long paragraphs.

    HarfBuzz takes quadratic time for a run of marks, and much memory for a very long item.
    """
    for marks in re.finditer(f"[{NSM}{BN}]+", paragraph.classes):
        yield from range(marks.start() + _MAX_MARKS_IN_A_ROW, marks.end(), _MAX_MARKS_IN_A_ROW)

    space = paragraph.text.find(" ", _MAX_ITEM_LENGTH)
    while space >= 0:
        after_space = space + 1
        if paragraph.text[after_space : after_space + 1].isalnum():
            yield after_space
        space = paragraph.text.find(" ", after_space + _MAX_ITEM_LENGTH)


def _give_signs_the_level_of_their_digits(text: str, levels: bytes) -> bytes:
    """Return the levels with one level for each Arabic number sign and its digits, which must be shaped together.

    Rule W7 can give European digits another level than their sign.
    """
    new_levels = bytearray(levels)
    for number in SIGNED_NUMBER.finditer(text):
        start, end = number.span()
        new_levels[start:end] = levels[end - 1 : end] * (end - start)
    return bytes(new_levels)


def _levels_with_tabs_reset(paragraph: Paragraph) -> bytes:
    """Return the levels with each tab, and the white space before it, at the paragraph's level.

    This is the part of rule L1 that does not depend on where the lines break.
    """
    levels = bytearray(paragraph.level_bytes)
    for blanks in _BLANK_RUN.finditer(paragraph.text):
        length_to_last_tab = blanks[0].rfind("\t") + 1
        levels[blanks.start() : blanks.start() + length_to_last_tab] = bytes([paragraph.level]) * length_to_last_tab
    return bytes(levels)
