"""Word boundaries (UAX #29)."""

import re
from functools import cache
from itertools import pairwise

from ..support import validate
from ..ucd import CATEGORY, WORD_BREAK
from .rules import Rules, ignoring, mark_flags

_SECOND_INDICATOR = "r"
_LETTER = "ALetter|Hebrew_Letter"
_MID_LETTER = "MidLetter|MidNumLet|Single_Quote"
_MID_NUMBER = "MidNum|MidNumLet|Single_Quote"
_RULES = (
    "WB3: CR × LF",
    f"WB5, WB8, WB9, WB10: {_LETTER}|Numeric × {_LETTER}|Numeric",
    f"WB6: {_LETTER} × {_MID_LETTER} {_LETTER}",
    f"WB7: {_LETTER} {_MID_LETTER} × {_LETTER}",
    "WB7a: Hebrew_Letter × Single_Quote",
    "WB7b: Hebrew_Letter × Double_Quote Hebrew_Letter",
    "WB7c: Hebrew_Letter Double_Quote × Hebrew_Letter",
    f"WB11: Numeric {_MID_NUMBER} × Numeric",
    f"WB12: Numeric × {_MID_NUMBER} Numeric",
    "WB13: Katakana × Katakana",
    f"WB13a: {_LETTER}|Numeric|Katakana|ExtendNumLet × ExtendNumLet",
    f"WB13b: ExtendNumLet × {_LETTER}|Numeric|Katakana",
    "WB15, WB16: × SecondIndicator",
)


class _Segmenter:
    def __init__(self) -> None:
        having = WORD_BREAK.having
        letters = f"[{having('ALetter Hebrew_Letter Numeric')}]++|."
        self.rules = Rules(WORD_BREAK, {_SECOND_INDICATOR: "SecondIndicator"}, _RULES, letters)
        self.absorbed = re.compile(f"(?<=[^{having('CR LF Newline')}])[{having('Extend Format ZWJ')}]+")
        # WB3c and WB3d come before WB4, so they look at the characters as they stand.
        space, picture = having("WSegSpace"), having("Extended_Pictographic")
        self.joined = re.compile(f"[{having('ZWJ')}](?=[{picture}])|[{space}](?=[{space}])")

    def ends(self, classes: str) -> list[int]:
        joined = {match.end() for match in self.joined.finditer(classes)}
        return [end for end in ignoring(self.absorbed, classes, self._after_wb4) if end not in joined]

    def _after_wb4(self, classes: str) -> list[int]:
        return self.rules.boundaries(mark_flags(WORD_BREAK, "Regional_Indicator", classes, _SECOND_INDICATOR))


_segmenter = cache(_Segmenter)


def word_breaks(text: str) -> list[int]:
    """The offsets where a word, or what stands between words, ends."""
    return _segmenter().ends(WORD_BREAK.classify(validate.text("text", text)))


def word_ranges(text: str) -> list[tuple[int, int]]:
    """The segments that hold a letter or a digit."""
    return [
        (start, end)
        for start, end in pairwise([0, *word_breaks(text)])
        if any(CATEGORY.of(character)[0] in "LN" for character in text[start:end])
    ]
