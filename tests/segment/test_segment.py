"""Test each rule of UAX #14 and UAX #29 with an example. In the examples, "|" marks each inner boundary."""

import sys
from itertools import accumulate

import pytest

import bidilayout as bl
from bidilayout.segment import script_runs

from ..helpers import HOUSE, NBSP, WJ, ZWJ, ZWSP, hebrew

FLAG = "\U0001f1ee\U0001f1f1"
THUMB = "\U0001f44d"
SKIN_TONE = "\U0001f3fd"
LINES = {
    "LB4, LB5, LB6": "a\u2028|b\r\n|c\r|d\n|e\x85|f",
    "LB7, LB18": "a  |b",
    "LB8": f"a{ZWSP} |)",
    "LB8a": f"中{ZWJ}中",
    "LB9": "中\u0300|中",
    "LB10": "a |\u0300b",
    "LB11": f"中{WJ}中",
    "LB12": f"中{NBSP}中",
    "LB12a": f"a-|{NBSP}b",
    "LB13": "a !) /",
    "LB14": "(  a",
    "LB15a": "a |« b",
    "LB15b": "a » |b",
    "LB15c": "a |.5",
    "LB15d": "a ,",
    "LB16": ") \u3005",
    "LB17": "— —",
    "LB19": '中"中',
    "LB19a": "中|“中”|中",
    "LB20": "a|\ufffc|b",
    "LB20a": "a |-b",
    "LB21": "a-|b|\u00b4c",
    "LB21a": hebrew("A-b"),
    "LB21b": hebrew("/A"),
    "LB22": "中…",
    "LB23": "a1b",
    "LB23a": "$中%",
    "LB24": "$a%b",
    "LB25": "$(1,000.5)% |-1/2",
    "LB26": "\u1100\u1161\u11a8|\uac00",
    "LB27": "$\uac00%",
    "LB28": "ab",
    "LB28a": "\u1b13\u1b44\u1b13|\u1b13",
    "LB29": "a.b",
    "LB30": "a(b)c|（d",
    "LB30a": f"{FLAG}|{FLAG}",
    "LB30b": THUMB + SKIN_TONE,
    "LB31": "中|中",
}
GRAPHEMES = {
    "GB3, GB4, GB5": "a|\r\n|\u0300|\t",
    "GB6, GB7, GB8": "\u1100\u1100\u1161\u11a8|\uac00\u11a8",
    "GB9": f"a\u0300{ZWJ}|b",
    "GB9a": "\u0915\u093f|a",
    "GB9b": "\u06001|2",
    "GB9c": "\u0915\u094d\u0937|\u0915",
    "GB11": f"{THUMB}{SKIN_TONE}{ZWJ}{THUMB}|{THUMB}",
    "GB12, GB13": f"{FLAG}|{FLAG}|{FLAG[0]}",
}
WORDS = {
    "WB3, WB3a, WB3b": "a|\r\n|\u0300",
    "WB3c": f"!{ZWJ}{THUMB}",
    "WB3d": "a|  |b",
    "WB4, WB5": "a\u0300\xadb",
    "WB6, WB7": "it's|.",
    "WB7a, WB7b, WB7c": hebrew("A\"B'"),
    "WB8, WB9, WB10": "a12b",
    "WB11, WB12": "1,000.5|,",
    "WB13": "カナ|中",
    "WB13a, WB13b": "a_1",
    "WB15, WB16": f"{FLAG}|{FLAG}",
}


def segment_ends(marked):
    """Return the end of each segment of an example, as offsets into the text without its "|" marks."""
    return list(accumulate(map(len, marked.split("|"))))


@pytest.mark.parametrize(
    ("segment", "marked"),
    [
        pytest.param(segment, marked, id=rule)
        for segment, cases in ((bl.line_breaks, LINES), (bl.graphemes, GRAPHEMES), (bl.word_breaks, WORDS))
        for rule, marked in cases.items()
    ],
)
def test_each_rule_gives_the_expected_boundaries(segment, marked):
    assert segment(marked.replace("|", "")) == segment_ends(marked)


def test_empty_text_has_no_boundaries():
    assert bl.line_breaks("") == bl.graphemes("") == bl.word_breaks("") == []


@pytest.mark.parametrize(
    ("marked", "scripts"),
    [
        (f"{HOUSE} (|ab|) {HOUSE}", "Arab Latn Arab"),
        (f"ab «|{HOUSE}|», c", "Latn Arab Latn"),
        ("(12) ab", "Latn"),
        ("12", "Zyyy"),
        ("\u0640\u0712", "Syrc"),  # the tatweel is Syriac too
        ("ab|\u060c", "Latn Arab"),
        ("a\u05b8b", "Latn"),
        ("a |\u25cc\u05b8", "Latn Hebr"),
    ],
)
def test_shared_characters_and_brackets_join_the_expected_script_run(marked, scripts):
    assert script_runs(marked.replace("|", "")) == list(zip(segment_ends(marked), scripts.split()))


class TestThai:
    WORDS = ("ภาษา", "ไทย", "ง่าย", "มาก")

    @pytest.fixture
    def font(self):
        from ..font_factory import blocks

        return blocks("".join(self.WORDS))

    def test_thai_lines_break_between_words(self, font):
        pytest.importorskip("icu4py")
        assert bl.wrap("".join(self.WORDS), 50, font=font, size=10) == list(self.WORDS)

    def test_without_the_dictionary_thai_breaks_between_graphemes_with_a_warning(self, font, monkeypatch):
        monkeypatch.setitem(sys.modules, "icu4py.breakers", None)
        with pytest.warns(bl.TextWarning, match=r"bidilayout\[dictionary\]"):
            assert bl.wrap("".join(self.WORDS), 50, font=font, size=10)[0] == "ภาษาไ"
