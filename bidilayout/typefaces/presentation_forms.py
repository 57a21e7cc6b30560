"""Look up the ordinary letters that can replace a presentation form.

A presentation form is a Unicode character for one shape of a letter or for a ligature, such as U+FE91, the initial
form of the Arabic letter beh. Many fonts have only the ordinary letters.
"""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

# U+FDFA and U+FDFB are left out. Each stands for a whole phrase, and is typed in order to get one small sign.
PRESENTATION_FORM = re.compile("[\ufb00-\ufdf9\ufdfc\ufe70-\ufefc]")


class FormSpelling(NamedTuple):
    """The ordinary letters of a presentation form, and whether the form joins to the letters before and after it."""

    letters: str
    joins_before: bool
    joins_after: bool


def spelling_of(character: str) -> FormSpelling | None:
    """Return the spelling of a presentation form.

    Return None for other characters, and for forms such as U+FB2A, which normalisation takes apart anyway.
    """
    return _read_decomposition(character) if PRESENTATION_FORM.match(character) else None


@cache
def _read_decomposition(form: str) -> FormSpelling | None:
    # A decomposition looks like "<initial> 0628". Python's data is good enough, whatever its version of Unicode,
    # because decompositions never change.
    decomposition = unicodedata.decomposition(form)
    if not decomposition.startswith("<"):
        return None
    tag, *code_points = decomposition.split()
    return FormSpelling(
        letters="".join(chr(int(code_point, 16)) for code_point in code_points),
        joins_before=tag in ("<medial>", "<final>"),
        joins_after=tag in ("<medial>", "<initial>"),
    )
