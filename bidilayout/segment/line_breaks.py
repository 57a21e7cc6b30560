"""Find the places where a line may break (UAX #14).

Names such as AL, SP and OP are the line-break classes of that standard. rules.py explains the notation of the rules.
"""

import re
from functools import cache

from ..support import validate
from ..ucd import LINE_BREAK
from .rules import BoundaryRules, boundaries_ignoring, mark_second_indicators

# Some rules look back over any number of characters. The last character of such a context is replaced by a marker.
_SPACE_AFTER_ZW = "z"  # the last space of ZW SP+
_SPACE_AFTER_OPENING = "o"  # the last space of OP SP+, or of the spaces after an opening quotation mark
_SPACE_AFTER_CLOSING = "c"  # the last space of (CL | CP) SP+
_SPACE_AFTER_B2 = "b"  # the last space of B2 SP+
_SY_IN_NUMBER = "y"  # the last character of NU (SY | IS)+, if it is SY
_IS_IN_NUMBER = "i"  # the same, if it is IS
_SECOND_INDICATOR = "r"  # the second regional indicator of a flag
# Each marker keeps the class of the character that it replaces, and has one more name for the rules to test.
_MARKERS = {
    _SPACE_AFTER_ZW: "SP AfterZW",
    _SPACE_AFTER_OPENING: "SP AfterOpening",
    _SPACE_AFTER_CLOSING: "SP AfterCL",
    _SPACE_AFTER_B2: "SP AfterB2",
    _SY_IN_NUMBER: "SY InNumber",
    _IS_IN_NUMBER: "IS InNumber",
    _SECOND_INDICATOR: "RI SecondIndicator",
}
_HARD = "BK|CR|LF|NL"
_QUOTE_OPENS_AFTER = f"{_HARD}|OP|QU|GL|SP|ZW"
_KOREAN = "JL|JV|JT|H2|H3"
_AKSARA = "AK|DottedCircle|AS"
_RULES = (
    "LB5: CR × LF",
    f"LB4, LB5: {_HARD} ÷",
    f"LB6, LB7: × {_HARD}|SP|ZW",
    "LB8: ZW|AfterZW ÷",
    "LB11, LB13: × WJ|EX|CL|CP|SY",
    "LB11, LB12, LB14, LB15a: WJ|GL|OP|AfterOpening ×",
    "LB12a: !SP|HY|HH × GL",
    f"LB15a: sot|{_QUOTE_OPENS_AFTER} Pi ×",
    f"LB15b: × Pf SP|GL|WJ|CL|QU|CP|EX|IS|SY|{_HARD}|ZW|eot",
    "LB15c: SP ÷ IS NU",
    "LB15d: × IS",
    "LB16: CL|CP|AfterCL × NS",
    "LB17: B2|AfterB2 × B2",
    "LB18: SP ÷",
    "LB19: × QU&!Pi",
    "LB19: QU&!Pf ×",
    "LB19a: !EastAsian × QU",
    "LB19a: × QU !EastAsian",
    "LB19a: QU × !EastAsian",
    "LB19a: !EastAsian QU ×",
    "LB20: ÷ CB",
    "LB20: CB ÷",
    f"LB20a: sot|{_HARD}|SP|ZW|CB|GL HY|HH × AL|HL",
    "LB21, LB22: × BA|HH|HY|NS|IN",
    "LB21: BB ×",
    "LB21a: HL HY|HH × !HL",
    "LB21b: SY × HL",
    "LB23, LB24, LB25, LB28: AL|HL|NU × AL|HL|NU|PR|PO",
    "LB23a: PR × ID|EB|EM",
    "LB23a: ID|EB|EM × PO",
    "LB24, LB25: PR|PO × AL|HL|NU",
    "LB25: NU|InNumber CL|CP × PO|PR",
    "LB25: InNumber × PO|PR|NU",
    "LB25: PO|PR × OP NU",
    "LB25: PO|PR × OP IS NU",
    "LB25: HY|IS × NU",
    "LB26: JL × JL|JV|H2|H3",
    "LB26: JV|H2 × JV|JT",
    "LB26: JT|H3 × JT",
    f"LB27: {_KOREAN} × PO",
    f"LB27: PR × {_KOREAN}",
    f"LB28a: AP × {_AKSARA}",
    f"LB28a: {_AKSARA} × VF|VI",
    f"LB28a: {_AKSARA} VI × AK|DottedCircle",
    f"LB28a: {_AKSARA} × {_AKSARA} VF",
    "LB29: IS × AL|HL",
    "LB30: AL|HL|NU × OP&!EastAsian",
    "LB30: CP&!EastAsian × AL|HL|NU",
    "LB30a: × SecondIndicator",
    "LB30b: EB|FutureEmoji × EM",
)


class _LineSegmenter:
    """The compiled rules. All patterns run on the classes of a text."""

    def __init__(self) -> None:
        codes_with = LINE_BREAK.codes_with
        space = codes_with("SP")
        letters = codes_with("AL HL NU")
        self.rules = BoundaryRules(LINE_BREAK, markers=_MARKERS, rules=_RULES, unbroken=f"[{letters}]++[{space}]*+|.")

        # LB9: marks count as part of the character before them, unless that is a space or a break.
        # LB10: any other mark counts as a letter.
        marks = codes_with("CM ZWJ")
        self.mark = re.compile(f"[{marks}]")
        self.absorbed_marks = re.compile(f"[{marks}](?<=[^{codes_with('BK CR LF NL SP ZW')}].)[{marks}]*")
        self.marks_to_letters = str.maketrans(dict.fromkeys(marks, LINE_BREAK.codes["AL"]))
        self.joiner = codes_with("ZWJ")

        # LB8 and LB14 to LB17 look back over spaces, at the class before them.
        self.class_and_spaces = re.compile(f"[{codes_with('ZW OP Pi CL CP B2')}][{space}]+")
        self.space_marker_after = {
            **dict.fromkeys(codes_with("ZW"), _SPACE_AFTER_ZW),
            **dict.fromkeys(codes_with("OP Pi"), _SPACE_AFTER_OPENING),
            **dict.fromkeys(codes_with("CL CP"), _SPACE_AFTER_CLOSING),
            **dict.fromkeys(codes_with("B2"), _SPACE_AFTER_B2),
        }
        self.initial_quotes = codes_with("Pi")
        self.quote_opens_after = frozenset(codes_with(_QUOTE_OPENS_AFTER.replace("|", " ")))

        # LB25 looks back over separators, at a digit.
        self.digit_and_separators = re.compile(f"[{codes_with('NU')}][{codes_with('SY IS')}]+")
        self.solidus = codes_with("SY")

    def boundaries(self, classes: str) -> list[int]:
        """Return the offsets at which a line may break."""
        if not self.mark.search(classes):
            return self._boundaries_after_lb10(classes)
        ends = boundaries_ignoring(self.absorbed_marks, classes, self._boundaries_after_lb9)
        # LB8a: a line does not break after a zero width joiner.
        return [end for end in ends if classes[end - 1] != self.joiner or end == len(classes)]

    def _boundaries_after_lb9(self, classes: str) -> list[int]:
        return self._boundaries_after_lb10(classes.translate(self.marks_to_letters))

    def _boundaries_after_lb10(self, classes: str) -> list[int]:
        classes = self.class_and_spaces.sub(self._mark_last_space, classes)
        classes = self.digit_and_separators.sub(self._mark_last_separator, classes)
        classes = mark_second_indicators(LINE_BREAK, "RI", classes, _SECOND_INDICATOR)
        return self.rules.boundaries(classes)

    def _mark_last_space(self, match: re.Match[str]) -> str:
        classes = match[0]
        start = match.start()
        # LB15a: an initial quotation mark opens a quotation only at the start of the text, or after certain classes.
        if classes[0] in self.initial_quotes and start and match.string[start - 1] not in self.quote_opens_after:
            return classes
        return classes[:-1] + self.space_marker_after[classes[0]]

    def _mark_last_separator(self, match: re.Match[str]) -> str:
        classes = match[0]
        return classes[:-1] + (_SY_IN_NUMBER if classes[-1] in self.solidus else _IS_IN_NUMBER)


_segmenter = cache(_LineSegmenter)  # The rules are compiled on first use.


def line_breaks(text: str) -> list[int]:
    """Find where UAX #14 allows or forces a line break.

    Args:
        text: Any string.

    Returns:
        The indices at which a line may end. The last one is `len(text)`.

    Raises:
        InvalidTypeError: `text` is not a string.

    Example:
        >>> import bidilayout as bl
        >>> bl.line_breaks("one two")
        [4, 7]
    """
    return _segmenter().boundaries(LINE_BREAK.classify(validate.text("text", text)))


@cache
def plain_word_pattern() -> re.Pattern[str]:
    """Return a pattern, for classes, that matches a space between ordinary words, and the word after it.

    In such a match, LB18 allows a break after the first space, and no rule allows one inside the word. So the caller
    need not run the rules over the entire paragraph. It matches the classes of " (two), " in "one (two), three", and
    nothing in "one - two".
    """
    # The exact classes leave out the letters and marks that need a dictionary, whose values have the tag SA.
    letters = "".join(LINE_BREAK.codes[name] for name in ("AL", "HL", "NU"))
    marks = LINE_BREAK.codes["CM"]
    opening = LINE_BREAK.codes["OP"]
    closing = LINE_BREAK.codes_with("CP IS EX")
    space = LINE_BREAK.codes_with("SP")
    after_word = f"(?:(?<=[{letters}{closing}])|(?<=[{letters}][{marks}]))"
    return re.compile(f"{after_word}{space}{opening}?[{letters}][{letters}{marks}]*[{closing}]*{space}?")


@cache
def space_between_letters_pattern() -> re.Pattern[str]:
    """Return a pattern, for classes, that matches a letter and a space before another letter.

    No rule looks across such a space, so the text can be cut after it, and each part segmented by itself.
    """
    letters = "".join(LINE_BREAK.codes[name] for name in ("AL", "HL"))
    return re.compile(f"[{letters}]{LINE_BREAK.codes_with('SP')}(?=[{letters}])")
