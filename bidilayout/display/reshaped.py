"""Notice text that is reshaped or in visual order already, so that the user can be warned.

Such text has been prepared for a renderer that knows no bidi. If it is laid out again, it reads backward. Two things
reveal it: Arabic presentation forms, and "final letters", which can stand only at the end of a word, at a word's start.
"""

import re
from itertools import islice
from typing import NamedTuple

from ..support.errors import warn

# These strings are the contents of character classes.
_FORMS = "\ufb50-\ufbff\ufe80-\ufefc"  # Arabic presentation forms of letters
_MARKS = "\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u064b-\u0652\u0670"  # of Hebrew and Arabic
_BASIC_LETTERS = "\u05d0-\u05ea\u05f0-\u05f2\u0621-\u064a"  # of Hebrew and Arabic
_ALL_LETTERS = f"{_BASIC_LETTERS}\u066e-\u06d3\ufb1d-\ufb4f"
_FINAL_LETTERS = "\u05da\u05dd\u05df\u05e3\u05e5\u0629"  # the five of Hebrew, and the Arabic teh marbuta
# Kaf, mem, nun and tsadi never end a Hebrew word. Pe is left out, because it ends some loanwords.
_NON_FINAL_LETTERS = "\u05db\u05de\u05e0\u05e6"
_APOSTROPHES = "'\u05f3"  # with the Hebrew geresh

# Every text is searched with this pattern, so it must be fast. It matches any presentation form, and a final letter
# that starts a word. It does not match a final letter that stands alone or ends a word.
_SUSPECT = re.compile(
    f"[{_FINAL_LETTERS}{_FORMS}](?:(?<=[{_FORMS}])|(?<![{_BASIC_LETTERS}].)[{_MARKS}]*+[{_BASIC_LETTERS}])"
)
# The other patterns meet only suspect text, so they are compiled on first use.
# Matches a word. Quotation marks between its letters, as in a Hebrew abbreviation, are part of it; a hyphen is not.
_WORD = f"[{_ALL_LETTERS}]+(?:[\"'\u05f3\u05f4\u2019\u201d][{_ALL_LETTERS}]+)*[{_APOSTROPHES}]?"
# Matches a presentation form with further forms or marks, but not a single form, which people sometimes type.
_RESHAPED_WORD = f"[{_FORMS}][{_FORMS}\ufe70-\ufe7f\u064b-\u0652]+"

_LEFT_TO_RIGHT_OVERRIDE = "\u202d"
_MAX_WORDS_JUDGED = 400
_ADVICE = "Pass the original text, or fix this one with bidilayout.to_logical or --visual-input."


class Verdict(NamedTuple):
    """What has been done to a text. At least one of the two fields is true."""

    reshaped: bool  # Its words are made of Arabic presentation forms.
    visual: bool  # Its words are stored from left to right.

    @property
    def message(self) -> str:
        """A sentence that tells the user what is wrong."""
        if not self.visual:
            return "the text is reshaped already (Arabic presentation forms), so it cannot be searched"
        if self.reshaped:
            return (
                "the text seems to be reshaped and reversed already (Arabic presentation forms in visual order), "
                "so it will read backward"
            )
        return "the text seems to be stored in visual order (final letters start its words), so it will read backward"


def detect_reshaping(text: str) -> Verdict | None:
    """Return what has been done to a text, or None if it shows no sign of reshaping or of visual order."""
    if not _SUSPECT.search(text):
        return None
    is_reshaped = re.search(_RESHAPED_WORD, text) is not None
    if _LEFT_TO_RIGHT_OVERRIDE in text:  # Under this override, text in visual order is displayed correctly.
        is_visual = False
    else:
        is_visual = (is_reshaped and reversal_votes_of_forms(text) > 0) or _final_letters_start_words(text)
    return Verdict(reshaped=is_reshaped, visual=is_visual) if is_reshaped or is_visual else None


def warn_if_reshaped(text: str) -> None:
    """Warn if the text is in visual order. Presentation forms in logical order read correctly, and get no warning."""
    if (verdict := detect_reshaping(text)) and verdict.visual:
        warn(f"{verdict.message}. {_ADVICE}", code="visual-order-text")


def reversal_votes_of_forms(text: str) -> int:
    """Return the number of reshaped words that are reversed, minus the number of those that are not.

    In a reversed word, the first joined letter has a final form, and not an initial one.
    """
    from .forms import FORM_OF  # Ordinary text never needs this table, so it is loaded on first use.

    votes = 0
    for word in islice(re.finditer(_RESHAPED_WORD, text), _MAX_WORDS_JUDGED):
        forms = [FORM_OF[character] for character in word[0] if character in FORM_OF]
        initials_and_finals = [form for form in forms if form.joins_before != form.joins_after]
        if len(initials_and_finals) > 1:
            votes += 1 if initials_and_finals[0].joins_before else -1
    return votes


def _final_letters_start_words(text: str) -> bool:
    """Return whether more words are spelled correctly only backward than only forward.

    At least one of the backward words must start with a final letter.
    """
    votes = 0
    has_final_letter_at_start = False
    unmarked_text = re.sub(f"[{_MARKS}]", "", text)
    for match in islice(re.finditer(_WORD, unmarked_text), _MAX_WORDS_JUDGED):
        word = match[0]
        reads_forward = _is_possible_spelling(word)
        reads_backward = _is_possible_spelling(word[::-1])
        if reads_forward and not reads_backward:
            votes -= 1
        elif reads_backward and not reads_forward:
            votes += 1
            if word[0] in _FINAL_LETTERS:
                has_final_letter_at_start = True
    return has_final_letter_at_start and votes > 0


def _is_possible_spelling(word: str) -> bool:
    """Return whether a word has final letters only at its end, and does not end in a letter that needs a final form."""
    letters = word.strip(_APOSTROPHES)
    if not set(letters[:-1]).isdisjoint(_FINAL_LETTERS):
        return False
    is_abbreviation = not word.isalpha()  # An abbreviation may end in any letter.
    return is_abbreviation or letters[-1] not in _NON_FINAL_LETTERS
