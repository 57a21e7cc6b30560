"""Arabic presentation forms: the letters and the joins that each stands for."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ..ucd import JOINING_TYPE
from ..ucd import form_tables as forms

ZWNJ, ZWJ = "\u200c", "\u200d"
LAM = "\u0644"
LAM_ALEFS = tuple(LAM + alef for alef in "\u0622\u0623\u0625\u0627")
_SIGNS = "\ufdfa\ufdfb\ufdfc"  # two honorifics and the rial, which people type as they are
_FATHATAN, _KASRA = "\u064b", "\u0650"
_VOWELS = re.compile("[\u064b-\u0652\u0670]+")


class Form(NamedTuple):
    """Letters, and whether they join what comes before and after them in reading order."""

    letters: str
    joins_before: bool
    joins_after: bool


def _read(table: str, joins_before: bool, joins_after: bool) -> Iterator[tuple[str, Form]]:
    for entry in table.split():
        character, *letters = (chr(int(point, 16)) for point in entry.split(":"))
        if character not in _SIGNS:  # the space below is the seat of a lone mark
            yield character, Form("".join(letters).lstrip(" "), joins_before, joins_after)


FORM_OF = dict(
    [
        *_read(forms.ISOLATED, False, False),
        *_read(forms.INITIAL, False, True),
        *_read(forms.MEDIAL, True, True),
        *_read(forms.FINAL, True, False),
    ]
)
CHARACTER_OF = {form: character for character, form in FORM_OF.items()}


def can_join_before(character: str) -> bool:
    return JOINING_TYPE.of(character) in "DRC"


def can_join_after(character: str) -> bool:
    return JOINING_TYPE.of(character) in "DLC"


def plain_letters(text: str) -> list[str]:
    """For each character of a text in logical order, what is typed for it.

    A joiner is added where the letters alone would join otherwise than their forms do.
    """
    typed = [FORM_OF[character].letters if character in FORM_OF else character for character in text]
    if FORM_OF.keys().isdisjoint(text):
        return typed
    bases = [index for index, own in enumerate(typed) if JOINING_TYPE.of(own[0]) != "T"]
    joiners = [
        (first, second, _joiner("" if first is None else text[first], "" if second is None else text[second]))
        for first, second in pairwise([None, *bases, None])
    ]
    for index in bases:
        if typed[index] in LAM_ALEFS and (marks := _VOWELS.match(text, index + 1)):
            on_lam = _marks_of_lam(typed[index][1], marks[0])
            typed[index : index + 1 + len(on_lam)] = [LAM + on_lam + typed[index][1], *[""] * len(on_lam)]
    for first, second, joiner in joiners:
        if second is None:
            typed[-1] += joiner
        elif first is None or text[second] in FORM_OF:
            typed[second] = joiner + typed[second]
        else:
            typed[second - 1] += joiner
    return typed


def _joiner(first: str, second: str) -> str:
    before, after = FORM_OF.get(first), FORM_OF.get(second)
    if before and after:
        # Only a letter that has a joining form shows, by not taking it, that the join was broken on purpose.
        had_choice = Form(before.letters[-1], False, True) in CHARACTER_OF and can_join_before(after.letters[0])
        return ZWNJ if had_choice and not before.joins_after and not after.joins_before else ""
    if before and before.joins_after and not (second and (can_join_before(second) or second.isalpha())):
        return ZWJ
    if after and after.joins_before and not (first and (can_join_after(first) or first.isalpha())):
        return ZWJ
    return ""


def _marks_of_lam(alef: str, marks: str) -> str:
    """The marks of both letters follow a ligature. An alef has a vowel only with a hamza, or else fathatan."""
    if alef in "\u0622\u0627":
        return marks.removesuffix(_FATHATAN)
    return marks if alef == "\u0623" and marks == _KASRA else marks[:-1]
