"""Noticing text that has been through a reshaper, or is stored in visual order."""

import re
from itertools import islice
from typing import NamedTuple

from ..support.errors import warn

# These patterns are compiled on first use. Only _SUSPECT meets ordinary text.
_FORMS = "\ufb50-\ufbff\ufe80-\ufefc"
_MARKS = "\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u064b-\u0652\u0670"
_LETTERS = "\u05d0-\u05ea\u05f0-\u05f2\u0621-\u064a"
_FINALS = "\u05da\u05dd\u05df\u05e3\u05e5\u0629"  # the five of Hebrew, and teh marbuta
_NOT_FINALS = "\u05db\u05de\u05e0\u05e6"  # pe is left out: it ends loanwords
_SUSPECT = re.compile(f"[{_FINALS}{_FORMS}](?:(?<=[{_FORMS}])|(?<![{_LETTERS}].)[{_MARKS}]*+[{_LETTERS}])")
_IN_WORDS = f"{_LETTERS}\u066e-\u06d3\ufb1d-\ufb4f"
_WORD = f"[{_IN_WORDS}]+(?:[\"'\u05f3\u05f4\u2019\u201d][{_IN_WORDS}]+)*['\u05f3]?"
_RESHAPED_WORD = f"[{_FORMS}][{_FORMS}\ufe70-\ufe7f\u064b-\u0652]+"
_LRO = "\u202d"
_MOST_WORDS_JUDGED = 400
REMEDY = "Pass the original text, or mend this one with bidilayout.to_logical or --visual-input."


class Verdict(NamedTuple):
    """What has been done to a text. At least one of the two holds."""

    reshaped: bool  # its words are made of Arabic presentation forms
    visual: bool  # its words are stored from left to right

    @property
    def message(self) -> str:
        if not self.visual:
            return "the text is reshaped already (Arabic presentation forms), so it cannot be searched"
        if self.reshaped:
            return (
                "the text seems to be reshaped and reversed already (Arabic presentation forms in visual order), "
                "so it will read backward"
            )
        return "the text seems to be stored in visual order (final letters start its words), so it will read backward"


def detect_reshaping(text: str) -> Verdict | None:
    """None for text as it is typed, and for text that does not show which it is."""
    if not _SUSPECT.search(text):
        return None
    is_reshaped = re.search(_RESHAPED_WORD, text) is not None
    # Under a left-to-right override, visual order is what reads rightly.
    is_visual = _LRO not in text and ((is_reshaped and votes_of_forms(text) > 0) or _finals_start_words(text))
    return Verdict(is_reshaped, is_visual) if is_reshaped or is_visual else None


def warn_if_reshaped(text: str) -> None:
    if (verdict := detect_reshaping(text)) and verdict.visual:
        warn(f"{verdict.message}. {REMEDY}", code="visual-order-text")


def votes_of_forms(text: str) -> int:
    """How many more words are reversed than not: their first joined letter has a final form, not an initial one."""
    from .forms import FORM_OF

    votes = 0
    for word in islice(re.finditer(_RESHAPED_WORD, text), _MOST_WORDS_JUDGED):
        forms = [FORM_OF[letter] for letter in word[0] if letter in FORM_OF]
        ends = [form for form in forms if form.joins_before != form.joins_after]
        if len(ends) > 1:
            votes += 1 if ends[0].joins_before else -1
    return votes


def _finals_start_words(text: str) -> bool:
    """Whether more words are spelled rightly only backward than only forward, one of them with a final letter."""
    votes, has_final = 0, False
    for match in islice(re.finditer(_WORD, re.sub(f"[{_MARKS}]", "", text)), _MOST_WORDS_JUDGED):
        word = match[0]
        vote = _can_be_word(word[::-1]) - _can_be_word(word)
        votes += vote
        has_final |= vote > 0 and word[0] in _FINALS
    return has_final and votes > 0


def _can_be_word(word: str) -> bool:
    letters = word.strip("'\u05f3")
    is_abbreviation = not word.isalpha()  # which may end in any letter
    return set(letters[:-1]).isdisjoint(_FINALS) and (is_abbreviation or letters[-1] not in _NOT_FINALS)
