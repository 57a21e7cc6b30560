"""The table of Arabic presentation forms, and the conversion from forms back to ordinary letters.

An Arabic letter has up to four shapes: isolated, initial, medial and final. A presentation form is a character for one
of these shapes, or for a ligature of several letters. arabic_shaping.py converts in the other direction.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ..ucd import JOINING_TYPE, form_tables

ZWNJ = "\u200c"  # zero width non-joiner
ZWJ = "\u200d"  # zero width joiner
LAM = "\u0644"
ALEF = "\u0627"
ALEF_WITH_MADDA = "\u0622"
ALEF_WITH_HAMZA_ABOVE = "\u0623"
ALEF_WITH_HAMZA_BELOW = "\u0625"
ALEFS = ALEF_WITH_MADDA + ALEF_WITH_HAMZA_ABOVE + ALEF_WITH_HAMZA_BELOW + ALEF
LAM_ALEFS = tuple(LAM + alef for alef in ALEFS)  # These pairs of letters are always written as a ligature.

_TYPED_LIGATURES = "\ufdfa\ufdfb\ufdfc"  # People type these as they are: two honorifics, and the rial sign.
_FATHATAN = "\u064b"
_KASRA = "\u0650"
_VOWEL_MARKS = re.compile("[\u064b-\u0652\u0670]+")


class Form(NamedTuple):
    """What a presentation form stands for: its letters, and whether they join their neighbours in reading order."""

    letters: str
    joins_before: bool
    joins_after: bool


def _read_table(table: str, *, joins_before: bool, joins_after: bool) -> Iterator[tuple[str, Form]]:
    """Yield each character of a generated table with its Form. An entry is like "FEFB:0644:0627"."""
    for entry in table.split():
        character, *letters = (chr(int(code_point, 16)) for code_point in entry.split(":"))
        if character not in _TYPED_LIGATURES:
            # The form of a lone mark decomposes to a space and the mark. The space only carries the mark.
            yield character, Form("".join(letters).lstrip(" "), joins_before, joins_after)


FORM_OF = dict(
    [
        *_read_table(form_tables.ISOLATED, joins_before=False, joins_after=False),
        *_read_table(form_tables.INITIAL, joins_before=False, joins_after=True),
        *_read_table(form_tables.MEDIAL, joins_before=True, joins_after=True),
        *_read_table(form_tables.FINAL, joins_before=True, joins_after=False),
    ]
)
CHARACTER_OF = {form: character for character, form in FORM_OF.items()}


def can_join_before(character: str) -> bool:
    """Return whether a character can join the one before it: it is dual-joining, right-joining or join-causing."""
    return JOINING_TYPE.of(character) in "DRC"


def can_join_after(character: str) -> bool:
    """Return whether a character can join the one after it: it is dual-joining, left-joining or join-causing."""
    return JOINING_TYPE.of(character) in "DLC"


def plain_letters(text: str) -> list[str]:
    """Return for each character of a text what is typed for it. The text must be in logical order.

    A presentation form gives its letters. A joiner is added where those letters would join differently from the forms.
    """
    typed = [FORM_OF[character].letters if character in FORM_OF else character for character in text]
    if FORM_OF.keys().isdisjoint(text):
        return typed
    # Marks have the joining type T (transparent): letters join across them.
    base_indices = [index for index, letters in enumerate(typed) if JOINING_TYPE.of(letters[0]) != "T"]
    for index in base_indices:
        if typed[index] in LAM_ALEFS:
            _move_marks_into_ligature(text, typed, index)
    for first, second in pairwise([None, *base_indices, None]):  # None stands for either end of the text.
        first_character = "" if first is None else text[first]
        second_character = "" if second is None else text[second]
        joiner = _joiner_between(first_character, second_character)
        if second is None:
            typed[-1] += joiner
        elif first is None or second_character in FORM_OF:
            typed[second] = joiner + typed[second]
        else:
            typed[second - 1] += joiner
    return typed


def _joiner_between(first: str, second: str) -> str:
    """Return the ZWJ or ZWNJ that keeps the shapes of two neighbouring characters, or "" if they need none."""
    first_form = FORM_OF.get(first)
    second_form = FORM_OF.get(second)
    if first_form and second_form:
        # A join was broken on purpose only if the first letter has a joining form, which it did not take.
        initial_form = Form(first_form.letters[-1], joins_before=False, joins_after=True)
        could_join = initial_form in CHARACTER_OF and can_join_before(second_form.letters[0])
        are_apart = not first_form.joins_after and not second_form.joins_before
        return ZWNJ if could_join and are_apart else ""
    # A form that joins towards something that is not a letter needs a joiner to keep its shape.
    if first_form and first_form.joins_after:
        has_partner = second and (can_join_before(second) or second.isalpha())
        return "" if has_partner else ZWJ
    if second_form and second_form.joins_before:
        has_partner = first and (can_join_after(first) or first.isalpha())
        return "" if has_partner else ZWJ
    return ""


def _move_marks_into_ligature(text: str, typed: list[str], index: int) -> None:
    """Put the lam's marks between the two letters of the lam-alef at `index`. In `text`, all marks follow it."""
    marks = _VOWEL_MARKS.match(text, index + 1)
    if not marks:
        return
    alef = typed[index][1]
    lam_marks = _marks_of_lam(alef, marks[0])
    typed[index] = LAM + lam_marks + alef
    for mark_index in range(index + 1, index + 1 + len(lam_marks)):
        typed[mark_index] = ""


def _marks_of_lam(alef: str, marks: str) -> str:
    """Return those of a ligature's marks that belong to its lam."""
    if alef in (ALEF, ALEF_WITH_MADDA):  # An alef without a hamza carries no vowel but fathatan.
        return marks.removesuffix(_FATHATAN)
    if alef == ALEF_WITH_HAMZA_ABOVE and marks == _KASRA:  # An alef with a kasra would have its hamza below.
        return marks
    return marks[:-1]
