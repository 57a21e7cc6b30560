"""Choose the font of a space between two words that both come from another font than the text around them.

A space normally comes from the font of its script. But the space of a Nastaliq font is so narrow that two Latin
numbers in an Urdu text would run together. Such a space is moved to the font of the words beside it.

shaping/__init__.py explains the terms item, run and cluster.
"""

import re
from collections.abc import Iterable
from typing import Literal

from ..typefaces import Font
from .runs import TextItem

# Spaces, with the directional controls and other invisible characters that may stand beside them.
# Matches "\u2069 \u2066". Does not match a tab.
_SPACES = re.compile("[ \xa0\u2000-\u200f\u202a-\u202f\u2060-\u2069\u061c]+")
_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060-\u2069\u061c]")
# If the spaces of two fonts differ by less than this, either looks right, so a space keeps its font. In em, the
# spaces of Noto Sans and of Noto's Hebrew, Naskh and Nastaliq fonts are 0.26, 0.27, 0.22 and 0.13.
_UNNOTICED_DIFFERENCE = 0.05  # em


def match_spaces_to_words(items: list[TextItem], text: str) -> None:
    """Give each space between two words of one font that font, in place, if it would look wrong otherwise."""
    for first_space in range(1, len(items) - 1):
        item = items[first_space]
        word_font = items[first_space - 1].font
        if item.font is word_font:
            continue
        spaces = _SPACES.match(text, item.start, items[-1].start)
        if not spaces:
            continue

        # Skip the items that hold only spaces. The item after them must be in the same font as the one before them.
        next_word = first_space
        while items[next_word].end <= spaces.end() and items[next_word].font is not word_font:
            next_word += 1
        if next_word == first_space or items[next_word].font is not word_font or word_font.face.is_emoji:
            continue

        previous_word = first_space - 1
        real_spaces = _INVISIBLE.sub("", text[item.start : items[next_word].start])
        if real_spaces and word_font.face.covers(real_spaces) and _are_words(items, previous_word, next_word, text):
            for space in items[first_space:next_word]:
                is_noticeable = abs(_space_width(space.font) - _space_width(word_font)) > _UNNOTICED_DIFFERENCE
                if is_noticeable and not _has_chosen_font(space, items[previous_word], items[next_word]):
                    space.font = word_font


def _space_width(font: Font) -> float:
    """Return the advance of the font's space, in em of the text's size."""
    return float(font.hb.get_glyph_h_advance(font.glyph_id(" ")) / font.face.upem * font.scale)


def _has_chosen_font(space: TextItem, before: TextItem, after: TextItem) -> bool:
    """Return whether a span names a font for the space that it does not name for the words beside it."""
    return (
        space.font in space.style.fonts.requested
        and space.font not in before.style.fonts.requested
        and space.font not in after.style.fonts.requested
    )


def _are_words(items: list[TextItem], before: int, after: int, text: str) -> bool:
    """Return whether the items numbered `before` and `after` end and begin words of their common font.

    One of the two may be only punctuation or symbols, but not both.
    """
    font = items[before].font
    # These are generators, because usually only one item is read in each direction.
    items_backward = (items[number] for number in range(before, -1, -1))
    items_forward = (items[number] for number in range(after, len(items)))
    pieces_backward = ((item.font, text[item.start : item.end][::-1]) for item in items_backward)
    pieces_forward = ((item.font, text[item.start : item.end]) for item in items_forward)
    kinds = {_kind_of_word(pieces_backward, font), _kind_of_word(pieces_forward, font)}
    return "word" in kinds and "other" not in kinds


def _kind_of_word(pieces: Iterable[tuple[Font, str]], font: Font) -> Literal["word", "sign", "other"]:
    """Return what stands beside a space. `pieces` gives the fonts and the characters, reading away from the space.

    The result is "word" if there is a letter or a digit in `font`, and "sign" if there is only punctuation or symbols
    in `font`. It is "other" if those belong to a word in another font, as a colon after an Arabic word does.
    """
    for piece_font, characters in pieces:
        for character in characters:
            if character.isspace():
                return "sign"
            if piece_font is not font:
                return "other"
            if character.isalnum():
                return "word"
    return "sign"
