"""Arabic letters replaced by their presentation forms, by the joining rules of the Unicode Standard (9.2)."""

import re
import unicodedata
from functools import cache, lru_cache
from itertools import pairwise

from ..support.errors import warn
from ..ucd import JOINING_TYPE, describe_some, is_mark
from .forms import CHARACTER_OF, FORM_OF, LAM_ALEFS, ZWJ, ZWNJ, Form, can_join_after, can_join_before

_FILLER = ZWNJ  # it stays in its grapheme, makes no line break and is dropped with the other joiners
_SPENT_JOINERS = re.compile(
    f"(?<=[\u0620-\u06ff\ufb50-\ufdff\ufe70-\ufefc])[{ZWNJ}{ZWJ}]+|[{ZWNJ}{ZWJ}]+(?=[\ufb50-\ufdff\ufe70-\ufefc])"
)
_HAMZA = "\u0621"  # the one letter that has a form and joins nothing
_MADDA_OR_HAMZA = re.compile("[\u0653-\u0655]")
_LONGEST_REMEMBERED = 40  # characters of a word


def presentation_forms(text: str) -> str:
    """Index for index, so a joiner follows where two characters have become one. Warns of letters that have no form."""
    shaped, formless = _shaped(text)
    if formless:
        warn(
            f"Unicode has no joined presentation form for {describe_some(formless)}, "
            "so a renderer that does not shape will leave a gap in the word. bidilayout.render and to_pdf can join it.",
            code="no-presentation-form",
        )
    return shaped


def needs_shaping(text: str) -> bool:
    """Whether the text has letters that presentation forms would join."""
    return any(
        own != letter and (form := FORM_OF.get(own)) and (form.joins_before or form.joins_after or form.letters[1:])
        for own, letter in zip(_shaped(text)[0], text)
    )


def remove_used_joiners(shaped: str) -> str:
    return _SPENT_JOINERS.sub("", shaped)


@cache
def _word() -> re.Pattern[str]:
    joining, transparent = JOINING_TYPE.having("D R L C"), JOINING_TYPE.having("T")
    return re.compile(f"[{joining}][{joining}{transparent}]*")


def _shaped(text: str) -> tuple[str, list[str]]:
    shaped = list(text.replace(_HAMZA, CHARACTER_OF[Form(_HAMZA, False, False)]))
    formless: dict[str, None] = {}
    for word in _word().finditer(JOINING_TYPE.classify(text)):
        start, end = word.span()
        shape = _shaped_word if end - start <= _LONGEST_REMEMBERED else _shaped_word.__wrapped__
        shaped[start:end], lacking = shape(text[start:end])
        if lacking:
            formless |= dict.fromkeys(lacking)
    return "".join(shaped), list(formless)


@lru_cache(maxsize=4096)
def _shaped_word(word: str) -> tuple[str, str]:
    """The forms, and the letters that lack theirs."""
    starts = [index for index, character in enumerate(word) if JOINING_TYPE.of(character) != "T"]  # R1
    clusters = [_composed(word[start:end]) for start, end in pairwise([*starts, len(word)])]
    joins = [False, *(can_join_after(a[0]) and can_join_before(b[0]) for a, b in pairwise(clusters)), False]
    parts, lacking, number = [], "", 0
    while number < len(clusters):
        letters, marks, count = clusters[number][0], clusters[number][1:], 1
        following = clusters[number + 1] if number + 1 < len(clusters) else " "
        if letters + following[0] in LAM_ALEFS and all(map(is_mark, marks)):
            letters, marks, count = letters + following[0], marks + following[1:] + _FILLER, 2
        wanted = Form(letters, joins[number], joins[number + count])
        if (
            wanted not in CHARACTER_OF
            and (wanted.joins_before or wanted.joins_after)
            and JOINING_TYPE.of(letters) != "C"
        ):
            lacking += letters
        parts += [CHARACTER_OF.get(wanted) or CHARACTER_OF.get(wanted._replace(joins_after=False), letters), marks]
        number += count
    return "".join(parts), lacking


def _composed(cluster: str) -> str:
    """A letter and the madda or hamza among its marks as one letter, if that has forms."""
    if mark := _MADDA_OR_HAMZA.search(cluster):
        letter = unicodedata.normalize("NFC", cluster[0] + mark[0])
        if len(letter) == 1 and Form(letter, False, False) in CHARACTER_OF:
            return letter + cluster[1 : mark.start()] + cluster[mark.end() :] + _FILLER
    return cluster
