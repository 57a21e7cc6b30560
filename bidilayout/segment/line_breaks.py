"""Line-break opportunities (UAX #14)."""

import re
from functools import cache

from ..support import validate
from ..ucd import LINE_BREAK
from .rules import Rules, ignoring, mark_flags

# Characters are replaced by these where a rule looks back without bound. Each keeps its class.
_MARKERS = {
    "z": "SP AfterZW",  # the last space of ZW SP+
    "o": "SP Glued",  # the last space of OP SP+, and of an opening quotation mark's
    "c": "SP AfterCL",
    "b": "SP AfterB2",
    "y": "SY InNumber",  # the last of NU (SY | IS)+
    "i": "IS InNumber",
    "r": "RI SecondIndicator",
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
    "LB11, LB12, LB14, LB15a: WJ|GL|OP|Glued ×",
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


class _Segmenter:
    def __init__(self) -> None:
        having = LINE_BREAK.having
        space, letters = having("SP"), having("AL HL NU")
        self.rules = Rules(LINE_BREAK, _MARKERS, _RULES, f"[{letters}]++[{space}]*+|.")
        marks = having("CM ZWJ")
        self.mark = re.compile(f"[{marks}]")
        self.absorbed = re.compile(f"[{marks}](?<=[^{having('BK CR LF NL SP ZW')}].)[{marks}]*")
        self.as_letter = str.maketrans(dict.fromkeys(marks, LINE_BREAK.codes["AL"]))
        self.joiner = having("ZWJ")
        opens_quote = having(_QUOTE_OPENS_AFTER.replace("|", " "))
        self.before_spaces = re.compile(f"[{having('ZW OP Pi CL CP B2')}][{space}]+")
        self.opens_quote = frozenset(opens_quote)
        self.space_marker = {
            code: marker
            for names, marker in (("ZW", "z"), ("OP Pi", "o"), ("CL CP", "c"), ("B2", "b"))
            for code in having(names)
        }
        self.quotes, self.solidus = having("Pi"), having("SY")
        self.number = re.compile(f"[{having('NU')}][{having('SY IS')}]+")

    def ends(self, classes: str) -> list[int]:
        if not self.mark.search(classes):
            return self._after_lb10(classes)
        ends = ignoring(self.absorbed, classes, lambda kept: self._after_lb10(kept.translate(self.as_letter)))
        return [end for end in ends if classes[end - 1] != self.joiner or end == len(classes)]  # LB8a

    def _after_lb10(self, classes: str) -> list[int]:
        classes = self.before_spaces.sub(self._mark_last_space, classes)
        classes = self.number.sub(lambda run: run[0][:-1] + ("y" if run[0][-1] in self.solidus else "i"), classes)
        return self.rules.boundaries(mark_flags(LINE_BREAK, "RI", classes, "r"))

    def _mark_last_space(self, spaces: re.Match[str]) -> str:
        lead, start = spaces[0][0], spaces.start()
        if lead in self.quotes and start and spaces.string[start - 1] not in self.opens_quote:  # LB15a
            return spaces[0]
        return spaces[0][:-1] + self.space_marker[lead]


_segmenter = cache(_Segmenter)


def line_breaks(text: str) -> list[int]:
    """The offsets where UAX #14 allows or forces a line break, `len(text)` included."""
    return _segmenter().ends(LINE_BREAK.classify(validate.text("text", text)))


@cache
def plain_word_pattern() -> re.Pattern[str]:
    """Matches, on classes, a space and what follows it where LB18 breaks after the space and no rule further on.

    That is so between ordinary words, which spares running the rules over a whole paragraph.
    """
    having = LINE_BREAK.having
    letters = "".join(LINE_BREAK.codes[name] for name in ("AL", "HL", "NU"))  # not those that need a dictionary
    marks, closing, space = LINE_BREAK.codes["CM"], having("CP IS EX"), having("SP")
    before = f"(?:(?<=[{letters}{closing}])|(?<=[{letters}][{marks}]))"
    return re.compile(f"{before}{space}{LINE_BREAK.codes['OP']}?[{letters}][{letters}{marks}]*[{closing}]*{space}?")


@cache
def space_between_letters_pattern() -> re.Pattern[str]:
    """Matches, on classes, a space that no rule looks across, so that the text can be cut after it."""
    letters = "".join(LINE_BREAK.codes[name] for name in ("AL", "HL"))
    return re.compile(f"[{letters}]{LINE_BREAK.having('SP')}(?=[{letters}])")
