"""Line breaks in Thai, Lao, Khmer, Burmese and their kin (class SA), which UAX #14 leaves to a dictionary."""

import re
from functools import cache
from itertools import accumulate

from ..support.errors import warn
from ..ucd import LINE_BREAK
from .graphemes import graphemes


@cache
def _unspaced() -> re.Pattern[str]:
    return re.compile(f"[{LINE_BREAK.having('SA')}]{{2,}}")


def dictionary_breaks(text: str) -> list[int]:
    """The opportunities inside stretches of such letters."""
    breaks = []
    for stretch in _unspaced().finditer(LINE_BREAK.classify(text)):
        breaks += [stretch.start() + end for end in _word_ends(text[stretch.start() : stretch.end()])[:-1]]
    return breaks


def _word_ends(letters: str) -> list[int]:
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
    return list(accumulate(map(len, LineBreaker(letters, "th"))))
