"""Noticing text that has been through a reshaper already."""

import re

from ..support.errors import warn
from ..ucd import JOINING_TYPE, name_of

_PRESENTATION_FORMS = re.compile("[\ufb50-\ufbff\ufe80-\ufefc][\ufb50-\ufbff\ufe70-\ufefc\u064b-\u0652]+")
_MOST_WORDS_JUDGED = 200


def warn_if_reshaped(text: str) -> None:
    """In logical order, the first joined letter of a word has its initial form; reversed, its final one."""
    if not _PRESENTATION_FORMS.search(text):
        return
    votes = 0
    for _, word in zip(range(_MOST_WORDS_JUDGED), _PRESENTATION_FORMS.finditer(text)):
        forms = [
            name_of(letter).split()[-2]
            for letter in word[0]
            if JOINING_TYPE.of(letter) != "T" and "FORM" in name_of(letter)
        ]
        joined = [form for form in forms if form in ("INITIAL", "FINAL")]
        if len(joined) > 1:
            votes += 1 if joined[0] == "FINAL" else -1
    if votes > 0:
        warn(
            "the text seems to be reshaped and reversed already (Arabic presentation forms in visual order), "
            "so it will read backward. Pass the original text, without arabic-reshaper or get_display."
        )
