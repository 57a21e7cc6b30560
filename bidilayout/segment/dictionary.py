"""Find line breaks in scripts without spaces between words, such as Thai, Lao, Khmer and Burmese.

UAX #14 gives their letters the class SA, and leaves the breaks to a dictionary. The optional package icu4py has one.
"""

import re
from functools import cache
from itertools import accumulate

from ..support.errors import warn
from ..ucd import LINE_BREAK
from .graphemes import graphemes


@cache
def _unspaced_letters_pattern() -> re.Pattern[str]:
    """Return a pattern, for line-break classes, that matches two or more letters of the class SA."""
    return re.compile(f"[{LINE_BREAK.codes_with('SA')}]{{2,}}")


def dictionary_breaks(text: str) -> list[int]:
    """Return the offsets inside stretches of such letters where a line may break."""
    breaks = []
    for stretch in _unspaced_letters_pattern().finditer(LINE_BREAK.classify(text)):
        start, end = stretch.span()
        inner_word_ends = _word_ends(text[start:end])[:-1]
        breaks += [start + word_end for word_end in inner_word_ends]
    return breaks


def _word_ends(letters: str) -> list[int]:
    """Return the end of each word. Without icu4py, warn and return the end of each grapheme."""
    try:
        from icu4py.breakers import LineBreaker
    except ImportError:
        warn(
            "Thai, Lao, Khmer and Burmese are broken between graphemes; to break between words, "
            "install the extra bidilayout[dictionary] (pip install icu4py)",
            code="missing-extra",
            details={"extra": "dictionary"},
        )
        return graphemes(letters)
    words = LineBreaker(letters, "th")
    return list(accumulate(map(len, words)))
