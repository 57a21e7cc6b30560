"""The font of a space between two words that both come from another font than the text around them."""

import re
from collections.abc import Iterable
from typing import Literal

from ..typefaces import Font
from .runs import TextItem

# Spaces, with the directional controls and other invisible characters that may stand beside them.
_SPACES = re.compile("[ \xa0\u2000-\u200f\u202a-\u202f\u2060-\u2069\u061c]+")
_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060-\u2069\u061c]")
# A space that is nearer than this to the width of the words' own looks right, so it keeps its font. In em, the
# spaces of Noto Sans and of Noto's Hebrew, Naskh and Nastaliq fonts are 0.26, 0.27, 0.22 and 0.13.
_UNNOTICED_DIFFERENCE = 0.05  # em


def match_spaces_to_words(items: list[TextItem], text: str) -> None:
    """Give each space between two words of one font that font, in place, if it would look wrong otherwise.

    A space otherwise comes from its script's font. Nastaliq's is so narrow that Latin numbers would run together.
    """
    for number in range(1, len(items) - 1):
        item = items[number]
        font = items[number - 1].font
        if item.font is font or not (spaces := _SPACES.match(text, item.start, items[-1].start)):
            continue
        after = number
        while items[after].end <= spaces.end() and items[after].font is not font:
            after += 1
        if after == number or items[after].font is not font or font.face.is_emoji:
            continue
        shown = _INVISIBLE.sub("", text[item.start : items[after].start])
        if shown and font.face.covers(shown) and _are_words(items, number - 1, after, text):
            for space in items[number:after]:
                is_noticed = abs(_space_width(space.font) - _space_width(font)) > _UNNOTICED_DIFFERENCE
                if is_noticed and not _has_chosen_font(space, items[number - 1], items[after]):
                    space.font = font


def _space_width(font: Font) -> float:
    """Return the advance of the font's space, in em."""
    return float(font.hb.get_glyph_h_advance(font.glyph_id(" ")) / font.face.upem)


def _has_chosen_font(space: TextItem, before: TextItem, after: TextItem) -> bool:
    """Return whether a span names a font for the space that it does not name for the words beside it."""
    is_named = [space.font in item.style.fonts.requested for item in (before, space, after)]
    return is_named == [False, True, False]


def _are_words(items: list[TextItem], before: int, after: int, text: str) -> bool:
    """Return whether two items of one font end and begin words of that font, and are not both mere signs."""
    font = items[before].font
    backward = (
        (item.font, text[item.start : item.end][::-1]) for item in map(items.__getitem__, range(before, -1, -1))
    )
    forward = ((item.font, text[item.start : item.end]) for item in map(items.__getitem__, range(after, len(items))))
    kinds = {_kind_of_word(backward, font), _kind_of_word(forward, font)}
    return "word" in kinds and "other" not in kinds


def _kind_of_word(pieces: Iterable[tuple[Font, str]], font: Font) -> Literal["word", "sign", "other"]:
    """Read away from a space, and tell what stands there.

    It is a "word" if it has a letter or a digit in the font, a "sign" if it is only punctuation or symbols in the
    font, and "other" if those belong to a word of another font, as a colon after an Arabic word does.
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
