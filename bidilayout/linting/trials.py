"""Trying a passage: the values that go into its placeholders, and the order that comes out."""

import re
from collections.abc import Sequence

from ..bidi import Paragraph, Tailoring
from ..bidi.classes import AL, AN, CONTROLS, L, R
from ..bidi.explicit import paragraph_level
from ..ucd import BIDI_CLASS, MIRRORED
from .string_syntax import NUMBER, VALUE

LATIN, HEBREW, ARABIC = "a", "\u05d0", "\u0628"
_RIGHT_TO_LEFT = re.compile(f"[{R}{AL}{AN}]")
_RIGHT_TO_LEFT_CONTROL = re.compile("[\u202b\u202e\u2067]")
_CONTROL = re.compile(f"[{CONTROLS}]")


def has_right_to_left(text: str) -> bool:
    if text.isascii():
        return False
    return bool(_RIGHT_TO_LEFT.search(BIDI_CLASS.classify(text)) or _RIGHT_TO_LEFT_CONTROL.search(text))


def words_by_direction(shown: str) -> tuple[int, int]:
    """How many words are left-to-right, and how many right-to-left."""
    words = [BIDI_CLASS.classify(word) for word in _CONTROL.sub("", shown).split()]
    right_to_left = sum(R in word or AL in word for word in words)
    return sum(L in word and R not in word and AL not in word for word in words), right_to_left


def is_mostly_right_to_left(shown: str) -> bool:
    left_to_right, right_to_left = words_by_direction(shown)
    return right_to_left >= max(left_to_right, 1)


def first_strong(shown: str) -> str | None:
    """P2: the direction of the first letter outside isolates."""
    classes = BIDI_CLASS.classify(shown)
    if paragraph_level(classes):
        return "rtl"
    return "ltr" if paragraph_level(classes.replace(L, R)) else None


def values_for(shown: str) -> tuple[str, ...]:
    """What to try in the placeholders, as Lanin does: a word of each direction, and a number."""
    if VALUE not in shown:
        return (LATIN,)
    return LATIN, NUMBER, ARABIC if AL in BIDI_CLASS.classify(shown) else HEBREW


def resolved(shown: str, direction: str, value: str, tailoring: Tailoring | None = None) -> Paragraph:
    return Paragraph(shown.replace(VALUE, value), 0, direction, tailoring, ())


def appearance(shown: str, direction: str, value: str, tailoring: Tailoring | None = None) -> list[tuple[int, bool]]:
    """From left to right, each character but the controls: its rank among them, and whether it is mirrored."""
    line = resolved(shown, direction, value, tailoring).line()
    ranks = {index: rank for rank, index in enumerate(visible_indices(shown))}
    return [(ranks[i], shown[i] in MIRRORED and bool(line.levels[i] & 1)) for i in line.order if i in ranks]


def visible_indices(shown: str) -> Sequence[int]:
    if not _CONTROL.search(shown):
        return range(len(shown))
    return [index for index, character in enumerate(shown) if character not in CONTROLS]


def without_controls(shown: str) -> str:
    return _CONTROL.sub("", shown)
