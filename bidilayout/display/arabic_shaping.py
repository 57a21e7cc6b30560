"""Replace Arabic letters by their presentation forms, for renderers that do not join letters.

The joining rules are those of the Unicode Standard, section 9.2. The result always has the length of the input, so that
indices stay valid: where two characters become one, a filler takes the free place.
"""

import re
import unicodedata
from functools import cache, lru_cache
from itertools import pairwise

from ..support.errors import warn
from ..ucd import JOINING_TYPE, describe_some, is_mark
from .forms import CHARACTER_OF, FORM_OF, LAM_ALEFS, ZWJ, ZWNJ, Form, can_join_after, can_join_before

# ZWNJ is a good filler: it stays in its grapheme, allows no line break, and is later dropped with the other joiners.
_FILLER = ZWNJ
_FORMS = "\ufb50-\ufdff\ufe70-\ufefc"
# Matches joiners after an Arabic character or before a presentation form, but not those in Latin text or in an emoji.
_USED_JOINERS = re.compile(f"(?<=[\u0620-\u06ff{_FORMS}])[{ZWNJ}{ZWJ}]+|[{ZWNJ}{ZWJ}]+(?=[{_FORMS}])")
_HAMZA = "\u0621"  # This is the only letter that has a presentation form but joins nothing.
_ISOLATED_HAMZA = CHARACTER_OF[Form(_HAMZA, joins_before=False, joins_after=False)]
_MADDA_OR_HAMZA_MARK = re.compile("[\u0653-\u0655]")
_LONGEST_CACHED_WORD = 40  # characters


def presentation_forms(text: str) -> str:
    """Return the text with presentation forms for its Arabic letters, and warn of letters that lack the needed form."""
    shaped, letters_without_form = _shape_text(text)
    if letters_without_form:
        warn(
            f"Unicode has no joined presentation form for {describe_some(letters_without_form)}, "
            "so a renderer that does not shape will leave a gap in the word. bidilayout.render and to_pdf can join it.",
            code="no-presentation-form",
        )
    return shaped


def needs_shaping(text: str) -> bool:
    """Return whether the text has letters that presentation forms would join."""
    shaped, _ = _shape_text(text)
    for shaped_character, character in zip(shaped, text):
        if shaped_character == character:
            continue
        form = FORM_OF.get(shaped_character)
        if form and (form.joins_before or form.joins_after or len(form.letters) > 1):
            return True
    return False


def remove_used_joiners(shaped: str) -> str:
    """Remove the fillers and joiners from shaped Arabic. The presentation forms already show their effect."""
    return _USED_JOINERS.sub("", shaped)


@cache
def _word_pattern() -> re.Pattern[str]:
    """Return a pattern, for joining types, that matches a row of letters that can join, with their marks."""
    joining = JOINING_TYPE.codes_with("D R L C")
    transparent = JOINING_TYPE.codes_with("T")
    return re.compile(f"[{joining}][{joining}{transparent}]*")


def _shape_text(text: str) -> tuple[str, list[str]]:
    """Return the shaped text, and the different letters that lack the form they need."""
    shaped = list(text.replace(_HAMZA, _ISOLATED_HAMZA))
    letters_without_form = ""
    for word in _word_pattern().finditer(JOINING_TYPE.classify(text)):
        start, end = word.span()
        shape = _shape_word_cached if end - start <= _LONGEST_CACHED_WORD else _shape_word
        shaped_word, word_letters_without_form = shape(text[start:end])
        shaped[start:end] = shaped_word
        letters_without_form += word_letters_without_form
    return "".join(shaped), list(dict.fromkeys(letters_without_form))


def _shape_word(word: str) -> tuple[str, str]:
    """Return the shaped word, and its letters that lack the form they need."""
    # A cluster is a letter with the transparent characters after it, which do not affect joining (rule R1).
    starts = [index for index, character in enumerate(word) if JOINING_TYPE.of(character) != "T"]
    clusters = [_compose_madda_or_hamza(word[start:end]) for start, end in pairwise([*starts, len(word)])]
    inner_joins = [can_join_after(first[0]) and can_join_before(second[0]) for first, second in pairwise(clusters)]
    is_joined_at = [False, *inner_joins, False]  # before each cluster, and after the last

    parts = []
    letters_without_form = ""
    number = 0
    while number < len(clusters):
        letters = clusters[number][0]
        marks = clusters[number][1:]
        next_number = number + 1
        following = clusters[next_number] if next_number < len(clusters) else " "
        # A lam and an alef form a ligature, unless something other than marks stands between them.
        if letters + following[0] in LAM_ALEFS and all(map(is_mark, marks)):
            letters += following[0]
            marks += following[1:] + _FILLER
            next_number += 1
        form = Form(letters, is_joined_at[number], is_joined_at[next_number])
        character = CHARACTER_OF.get(form)
        if character is None:
            # A tatweel or a joiner (type C) has one shape, so it needs no form.
            if (form.joins_before or form.joins_after) and JOINING_TYPE.of(letters) != "C":
                letters_without_form += letters
            character = CHARACTER_OF.get(form._replace(joins_after=False), letters)
        parts += [character, marks]
        number = next_number
    return "".join(parts), letters_without_form


_shape_word_cached = lru_cache(maxsize=4096)(_shape_word)


def _compose_madda_or_hamza(cluster: str) -> str:
    """Combine a letter and a madda or hamza among its marks into one letter, if that letter has presentation forms."""
    if mark := _MADDA_OR_HAMZA_MARK.search(cluster):
        letter = unicodedata.normalize("NFC", cluster[0] + mark[0])
        if len(letter) == 1 and Form(letter, joins_before=False, joins_after=False) in CHARACTER_OF:
            other_marks = cluster[1 : mark.start()] + cluster[mark.end() :]
            return letter + other_marks + _FILLER
    return cluster
