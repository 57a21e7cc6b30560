"""Try out a passage: put trial values into its placeholders, and work out the order in which it is displayed.

The functions take the text of a passage (see string_syntax.py), in which the character PLACEHOLDER stands for each
placeholder. A character's "rank" is its index in that text once the direction controls are removed. Adding a control
changes no rank, so ranks let us compare the order of a text before and after a fix.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..bidi import Paragraph, Tailoring
from ..bidi.classes import AL, AN, CONTROLS, L, R
from ..bidi.explicit import paragraph_level
from ..ucd import BIDI_CLASS, MIRRORED
from .string_syntax import NUMBER_VALUE, PLACEHOLDER, RLE, RLI, RLO

# Each trial value is one character long, so that filling the placeholders changes no index.
LATIN_VALUE = "a"
HEBREW_VALUE = "\u05d0"
ARABIC_VALUE = "\u0628"

# The characters of a line from left to right, without the controls. Each is a tuple (rank, is_mirrored).
# These are plain tuples because one is made for every character in every trial.
VisualOrder = list[tuple[int, bool]]

_RIGHT_TO_LEFT_CLASS = re.compile(f"[{R}{AL}{AN}]")  # for the class codes that BIDI_CLASS.classify returns
_RIGHT_TO_LEFT_CONTROL = re.compile(f"[{RLE}{RLO}{RLI}]")
_CONTROL = re.compile(f"[{CONTROLS}]")


class WordCounts(NamedTuple):
    left_to_right: int
    right_to_left: int


def has_right_to_left(text: str) -> bool:
    """Tell whether the text has a right-to-left letter or control, or an Arabic-Indic digit."""
    if text.isascii():
        return False
    return bool(_RIGHT_TO_LEFT_CLASS.search(BIDI_CLASS.classify(text)) or _RIGHT_TO_LEFT_CONTROL.search(text))


def count_words(text: str) -> WordCounts:
    """Count the words of each direction. A word with letters of both directions counts as right-to-left."""
    left_to_right = 0
    right_to_left = 0
    for word in without_controls(text).split():
        classes = BIDI_CLASS.classify(word)
        if R in classes or AL in classes:
            right_to_left += 1
        elif L in classes:
            left_to_right += 1
    return WordCounts(left_to_right, right_to_left)


def is_mostly_right_to_left(text: str) -> bool:
    """Tell whether the text has right-to-left words, and at least as many as it has left-to-right ones."""
    words = count_words(text)
    return words.right_to_left >= max(words.left_to_right, 1)


def first_strong_direction(text: str) -> str | None:
    """Return the direction of the first letter outside isolates (rule P2), or None if there is no such letter."""
    classes = BIDI_CLASS.classify(text)
    if paragraph_level(classes):
        return "rtl"
    # Level 0 means a left-to-right letter, or no letter. Making those letters right-to-left tells the two apart.
    return "ltr" if paragraph_level(classes.replace(L, R)) else None


def trial_values(text: str) -> tuple[str, ...]:
    """Return the values to try in the placeholders: a Latin word, a number, and last a right-to-left word.

    These are the cases of Lanin's "A Proposal for Bidi Isolates". A text without placeholders needs only one trial.
    """
    if PLACEHOLDER not in text:
        return (LATIN_VALUE,)
    right_to_left_value = ARABIC_VALUE if AL in BIDI_CLASS.classify(text) else HEBREW_VALUE
    return LATIN_VALUE, NUMBER_VALUE, right_to_left_value


def resolve_with_value(text: str, direction: str, value: str, tailoring: Tailoring | None = None) -> Paragraph:
    """Run the bidirectional algorithm on the text, with this value in every placeholder."""
    return Paragraph(text.replace(PLACEHOLDER, value), 0, direction, tailoring, ())


def visual_order(text: str, direction: str, value: str, tailoring: Tailoring | None = None) -> VisualOrder:
    """Return the order in which the text is displayed on one line, with this value in every placeholder."""
    line = resolve_with_value(text, direction, value, tailoring).line()
    rank_by_index = {index: rank for rank, index in enumerate(visible_indices(text))}
    return [
        (rank_by_index[index], text[index] in MIRRORED and line.levels[index] % 2 == 1)
        for index in line.order
        if index in rank_by_index
    ]


def visible_indices(text: str) -> Sequence[int]:
    """Return the indices of the characters that are not direction controls. So the result maps a rank to an index."""
    if not _CONTROL.search(text):
        return range(len(text))
    return [index for index, character in enumerate(text) if character not in CONTROLS]


def ranks_of(text: str, indices: Sequence[int]) -> list[int]:
    """Return the ranks of the characters at these indices, in order. Controls have no rank, and are left out."""
    return [rank for rank, index in enumerate(visible_indices(text)) if index in indices]


def without_controls(text: str) -> str:
    """Return the text without its direction controls."""
    return _CONTROL.sub("", text)
