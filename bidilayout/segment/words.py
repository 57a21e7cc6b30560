"""Find word boundaries (UAX #29). rules.py explains the notation of the rules."""

import re
from functools import cache
from itertools import pairwise

from ..support import validate
from ..ucd import CATEGORY, WORD_BREAK
from .rules import BoundaryRules, boundaries_ignoring, mark_second_indicators

_SECOND_INDICATOR = "r"  # the marker for the second regional indicator of a flag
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


class _WordSegmenter:
    """The compiled rules. All patterns run on the classes of a text."""

    def __init__(self) -> None:
        codes_with = WORD_BREAK.codes_with
        letters = codes_with("ALetter Hebrew_Letter Numeric")
        self.rules = BoundaryRules(
            WORD_BREAK, markers={_SECOND_INDICATOR: "SecondIndicator"}, rules=_RULES, unbroken=f"[{letters}]++|."
        )

        # WB4: marks and format characters count as part of the character before them, unless that is a newline.
        self.absorbed = re.compile(f"(?<=[^{codes_with('CR LF Newline')}])[{codes_with('Extend Format ZWJ')}]+")

        # WB3c and WB3d: there is no boundary between a joiner and a pictograph, or between two spaces.
        # These rules come before WB4, so they look at the classes before anything is absorbed.
        joiner = codes_with("ZWJ")
        pictograph = codes_with("Extended_Pictographic")
        space = codes_with("WSegSpace")
        self.joined_to_next = re.compile(f"[{joiner}](?=[{pictograph}])|[{space}](?=[{space}])")

    def boundaries(self, classes: str) -> list[int]:
        """Return the end of each segment."""
        forbidden = {match.end() for match in self.joined_to_next.finditer(classes)}
        ends = boundaries_ignoring(self.absorbed, classes, self._boundaries_after_wb4)
        return [end for end in ends if end not in forbidden]

    def _boundaries_after_wb4(self, classes: str) -> list[int]:
        classes = mark_second_indicators(WORD_BREAK, "Regional_Indicator", classes, _SECOND_INDICATOR)
        return self.rules.boundaries(classes)


_segmenter = cache(_WordSegmenter)  # The rules are compiled on first use.


def word_breaks(text: str) -> list[int]:
    """Split a text into words, and the spaces and punctuation between them (UAX #29).

    Args:
        text: Any string.

    Returns:
        The index at which each of these pieces ends.

    Raises:
        InvalidTypeError: `text` is not a string.

    Example:
        >>> import bidilayout as bl
        >>> bl.word_breaks("one, two")
        [3, 4, 5, 8]
    """
    return _segmenter().boundaries(WORD_BREAK.classify(validate.text("text", text)))


def word_ranges(text: str) -> list[tuple[int, int]]:
    """Return the start and end of each word. A word is a segment that has a letter or a digit."""
    return [
        (start, end)
        for start, end in pairwise([0, *word_breaks(text)])
        if any(CATEGORY.of(character)[0] in "LN" for character in text[start:end])
    ]
