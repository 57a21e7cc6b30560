"""Unicode properties from generated tables, the same under every Python version."""

from . import tables
from .character_names import describe, describe_some, name_of
from .property import Property

__all__ = ["Property", "describe", "describe_some", "name_of"]

UNICODE_VERSION = tables.UNICODE_VERSION

# The codes of the bidi classes are fixed, so that the rules can name them.
BIDI_CODES = dict(
    zip(
        ["L", "R", "AL", "EN", "AN", "ES", "ET", "CS", "NSM", "BN", "B", "S", "WS", "ON"],
        "LRAENstcmbBSwo",
    )
) | dict(zip(["LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"], "123456789"))

BIDI_CLASS = Property(tables.BIDI_CLASS, BIDI_CODES)
LINE_BREAK = Property(tables.LINE_BREAK)
GRAPHEME_BREAK = Property(tables.GRAPHEME_BREAK)
WORD_BREAK = Property(tables.WORD_BREAK)
SCRIPTS = Property(tables.SCRIPTS)
CATEGORY = Property(tables.CATEGORY)
IGNORABLE = Property(tables.IGNORABLE)
EMOJI = Property(tables.EMOJI)
JOINING_TYPE = Property(tables.JOINING_TYPE)
JOINING_GROUP = Property(tables.JOINING_GROUP)
VERTICAL_ORIENTATION = Property(tables.VERTICAL_ORIENTATION)


def _characters(table: str) -> list[str]:
    return [chr(int(point, 16)) for point in table.replace(":", " ").split()]


def _pairs(table: str) -> dict[str, str]:
    characters = _characters(table)
    return dict(zip(characters[::2], characters[1::2]))


MIRRORED = frozenset(_characters(tables.MIRRORED))
BEST_FIT = frozenset(_characters(tables.BEST_FIT_PAIRS))  # their pair is only nearly their mirror image
MIRROR_PAIR = _pairs(tables.MIRROR_PAIRS)
CLOSING_BRACKET = _pairs(tables.BRACKET_PAIRS)
OPENING_BRACKET = {closing: opening for opening, closing in CLOSING_BRACKET.items()}


def is_mark(character: str) -> bool:
    return CATEGORY.of(character)[0] == "M"


def is_invisible(character: str) -> bool:
    """Whether the character has no shape of its own: a control, a separator or a default ignorable."""
    return IGNORABLE.of(character) == "Y" or CATEGORY.of(character) in ("Cc", "Zl", "Zp")
