"""Properties of characters from the Unicode Character Database (UCD).

They come from generated tables, and not from `unicodedata`, so they are the same under every version of Python.
tools/generate_ucd.py writes the tables.
"""

from . import tables
from .character_names import describe, describe_some, name_of
from .property import Property

# These names are passed on from the submodules. The others of this package are defined below.
__all__ = ["Property", "describe", "describe_some", "name_of"]

UNICODE_VERSION = tables.UNICODE_VERSION

# The one-character code of each bidi class is fixed, so that the rules can name it. bidi/classes.py explains them.
BIDI_CODES = {
    "L": "L",
    "R": "R",
    "AL": "A",
    "EN": "E",
    "AN": "N",
    "ES": "s",
    "ET": "t",
    "CS": "c",
    "NSM": "m",
    "BN": "b",
    "B": "B",
    "S": "S",
    "WS": "w",
    "ON": "o",
    "LRE": "1",
    "RLE": "2",
    "LRO": "3",
    "RLO": "4",
    "PDF": "5",
    "LRI": "6",
    "RLI": "7",
    "FSI": "8",
    "PDI": "9",
}

BIDI_CLASS = Property(tables.BIDI_CLASS, BIDI_CODES)
# The class of UAX #14, resolved by its rule LB1. A "+" adds another property that some rule tests: "QU+Pi" is a
# quotation mark of the category Pi.
LINE_BREAK = Property(tables.LINE_BREAK)
GRAPHEME_BREAK = Property(tables.GRAPHEME_BREAK)
WORD_BREAK = Property(tables.WORD_BREAK)
SCRIPTS = Property(tables.SCRIPTS)  # Script_Extensions, such as "Arab+Syrc"
CATEGORY = Property(tables.CATEGORY)  # General_Category, such as "Lu"
IGNORABLE = Property(tables.IGNORABLE)  # Default_Ignorable_Code_Point: "Y" or "N"
EMOJI = Property(tables.EMOJI)  # "Picture" or "Text" for an emoji's default presentation, and otherwise "N"
JOINING_TYPE = Property(tables.JOINING_TYPE)
JOINING_GROUP = Property(tables.JOINING_GROUP)
VERTICAL_ORIENTATION = Property(tables.VERTICAL_ORIENTATION)


def _read_characters(table: str) -> list[str]:
    """Return the characters of a table of hexadecimal code points, which spaces or colons separate."""
    return [chr(int(code_point, 16)) for code_point in table.replace(":", " ").split()]


def _read_pairs(table: str) -> dict[str, str]:
    """Return a table of entries such as "0028:0029" as a mapping from the first character to the second."""
    characters = _read_characters(table)
    return dict(zip(characters[::2], characters[1::2]))


MIRRORED = frozenset(_read_characters(tables.MIRRORED))  # the characters that are mirrored in right-to-left text
MIRROR_PAIR = _read_pairs(tables.MIRROR_PAIRS)  # from a character to the one that looks like its mirror image
# The characters for which MIRROR_PAIR gives only an approximate mirror image.
BEST_FIT = frozenset(_read_characters(tables.BEST_FIT_PAIRS))
CLOSING_BRACKET = _read_pairs(tables.BRACKET_PAIRS)  # from an opening bracket to its closing bracket
OPENING_BRACKET = {closing: opening for opening, closing in CLOSING_BRACKET.items()}


def is_mark(character: str) -> bool:
    """Return whether the character is a combining mark."""
    return CATEGORY.of(character)[0] == "M"


def is_invisible(character: str) -> bool:
    """Return whether the character has no shape: a control, a line or paragraph separator, or a default ignorable."""
    return IGNORABLE.of(character) == "Y" or CATEGORY.of(character) in ("Cc", "Zl", "Zp")
