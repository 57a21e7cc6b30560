"""Presentation forms, and the ordinary letters that can stand in for them."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

# Not U+FDFA and U+FDFB: each is a whole phrase, which is typed to get a small sign.
PRESENTATION_FORM = re.compile("[\ufb00-\ufdf9\ufdfc\ufe70-\ufefc]")


class Spelling(NamedTuple):
    letters: str
    joins_before: bool
    joins_after: bool


def spelling_of(character: str) -> Spelling | None:
    """None for other characters, and for forms such as U+FB2A that normalising takes apart anyway."""
    return _spelling_of(character) if PRESENTATION_FORM.match(character) else None


@cache
def _spelling_of(form: str) -> Spelling | None:
    tag, *points = unicodedata.decomposition(form).split() or [""]  # decompositions never change between versions
    if not tag.startswith("<"):
        return None
    letters = "".join(chr(int(point, 16)) for point in points)
    return Spelling(letters, tag in ("<medial>", "<final>"), tag in ("<medial>", "<initial>"))
