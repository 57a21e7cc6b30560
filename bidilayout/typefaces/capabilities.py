"""Find out what a font can do by shaping samples with it.

A font may have a character and still draw it wrongly. It may be unable to join letters, for example because its
rules are written for the Graphite engine, which our HarfBuzz does not run. Or it may have an Arabic number sign, but
leave the sign empty and set the digits beside it.
"""

from functools import lru_cache
from typing import Any

import uharfbuzz as hb

from ..ucd import JOINING_TYPE
from .face import Face
from .font import Font

# The end of a message that starts with the name of a font.
CANNOT_JOIN = "cannot join its letters: it has no OpenType rules for that, though it may have Graphite's"

# For each script, letters that join on both sides and change their shape when they do.
_SAMPLE_LETTERS = {
    "Arab": "\u0628\u0639\u0647\u0645\u0644\u0646",
    "Syrc": "\u0712\u0721\u0722",
    "Nkoo": "\u07d3\u07df\u07e1",
}
_ZERO_WIDTH_JOINER = "\u200d"


@lru_cache(maxsize=128)
def unjoined_scripts(face: Face) -> frozenset[str]:
    """Return the scripts whose letters the face has, but draws in the same form wherever they stand."""
    scripts = set()
    for script, samples in _SAMPLE_LETTERS.items():
        letters = [letter for letter in samples if face.has(letter)]
        if letters and not any(joins_letter(face, letter) for letter in letters):
            scripts.add(script)
    return frozenset(scripts)


def joins_letter(face: Face, letter: str) -> bool:
    """Return whether the face joins a letter to its neighbours. The letter must be one that joins on both sides."""
    hb_font = hb.Font(face.hb)
    if shape_with_defaults(hb_font, letter * 3) != shape_with_defaults(hb_font, letter) * 3:
        return True

    # Some designs have only one form of a letter, which reaches its neighbours on both sides.
    glyph = hb_font.get_nominal_glyph(ord(letter)) or 0
    extents = hb_font.get_glyph_extents(glyph)
    if not extents:
        return False
    left, _, width, _ = extents
    fills_its_advance = left <= 0 and left + width >= hb_font.get_glyph_h_advance(glyph)
    has_graphite_rules = "Silf" in face.hb.table_tags
    return bool(fills_its_advance and not has_graphite_rules)


def has_joining_letters(text: str) -> bool:
    """Return whether the text has two neighbouring letters that should be joined."""
    # Unicode's joining types: D joins on both sides, R only to the letter before it, and T (a mark) is skipped.
    joining_types = "".join(map(JOINING_TYPE.of, text)).replace("T", "")
    return "DD" in joining_types or "DR" in joining_types


def shape_with_defaults(font: Any, text: str) -> list[int]:
    """Return the glyph ids of a text in a HarfBuzz font. HarfBuzz guesses the script and the direction."""
    buffer = hb.Buffer()
    buffer.add_str(text)
    buffer.guess_segment_properties()
    hb.shape(font, buffer)
    return [info.codepoint for info in buffer.glyph_infos]


def sign_spans_digits(font: Font, signed_number: str) -> bool:
    """Return whether the font sets the digits inside, over or under their sign, such as the end-of-verse sign.

    `signed_number` is the sign followed by its digits. The digits count as spanned if the shaped number is much
    narrower than the sum of its parts.
    """
    buffer = hb.Buffer()
    buffer.add_str(signed_number)
    buffer.direction = "ltr"
    buffer.script = "Arab"
    hb.shape(font.hb, buffer)

    glyphs = [font.glyph_id(character) or 0 for character in signed_number if character != _ZERO_WIDTH_JOINER]
    sign_advance, *digit_advances = map(font.hb.get_glyph_h_advance, glyphs)
    if not sign_advance:
        return True  # the sign hangs over the digits
    if buffer.glyph_infos[0].codepoint != font.glyph_id(signed_number[0]):
        return True  # the font has a form of the sign that is made for these digits
    shaped_width = sum(position.x_advance for position in buffer.glyph_positions)
    return bool(shaped_width < sign_advance + sum(digit_advances) / 2)
