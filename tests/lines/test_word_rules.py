"""Which words are drawn out, in which fonts, and which are hyphenated."""

import unicodedata

import pytest

import bidilayout as bl

from .. import font_factory as factory
from ..helpers import BEH

TATWEEL = "\u0640"
STROKE = [(0, 0, 1000, 100)]


def is_drawn_out(word, font=None, **options):
    text = f"{word} {word}"
    width = bl.layout(text, font=font, **options).width + 60
    counts = [
        sum(len(run.glyphs) for run in page.lines[0].runs)
        for kashida in (False, True)
        for page in [
            bl.layout(f"{text} {BEH * 30}", font=font, width=width, align="justify", kashida=kashida, **options)
        ]
    ]
    return counts[1] > counts[0]


@pytest.mark.parametrize("word", ["الله", "اللہ", "اللھ", "اللهم", "اللّٰهُمَّ", "ٱللَّهِ", "لله", "باللہ", "واللهم،"])
def test_the_name_of_god_is_not_drawn_out(dejavu, word):
    assert not is_drawn_out(word, dejavu) and not is_drawn_out(word)


@pytest.mark.parametrize("word", ["اللهب", "اللهجة", "اللبن"])
def test_words_that_begin_like_it_are(dejavu, word):
    assert is_drawn_out(word, dejavu)


def joining_font(tatweel, features="", **options):
    shapes = {BEH: [*STROKE, (400, 100, 500, 400)], TATWEEL: tatweel}
    return factory.build(shapes, features=features and f"languagesystem arab dflt; {features}", **options)


@pytest.mark.parametrize("options", [{}, {"weight": 700, "italic": True}])
@pytest.mark.parametrize(
    ("tatweel", "expected"),
    [
        (STROKE, True),
        ([(-20, 0, 1020, 100)], True),
        ([(40, 0, 960, 100)], False),
        ([(0, -60, 1000, 40)], False),
        ([], False),
    ],
    ids=["even", "overlapping", "dashed", "too low", "blank"],
)
def test_a_font_is_judged_by_its_tatweel(tatweel, expected, options):
    assert is_drawn_out(BEH * 2, joining_font(tatweel), **options) == expected


def test_and_not_by_its_name():
    assert is_drawn_out(BEH * 2, joining_font(STROKE, family="Flat Ruqaa Nastaliq"))


def test_no_flat_bar_in_a_sloping_hand():
    letter = "pos cursive u0628 <anchor 1000 100> <anchor 0 0>;"
    assert not is_drawn_out(BEH * 2, joining_font(STROKE, f"feature curs {{ lookupflag RightToLeft; {letter} }} curs;"))


class TestHyphenation:
    @pytest.fixture(autouse=True)
    def pyphen(self):
        pytest.importorskip("pyphen")

    def wrapped(self, text, width, language):
        return bl.wrap(text, width, hyphenate=True, language=language)

    @pytest.mark.parametrize("apostrophe", "'\u2019")
    def test_after_an_apostrophe(self, apostrophe):
        assert self.wrapped(f"l{apostrophe}environnement", 150, "fr") == [f"l{apostrophe}environne-", "ment"]

    @pytest.mark.parametrize(("word", "language"), [("développement", "fr"), ("Überraschungsmöglichkeit", "de")])
    def test_decomposed_words_break_as_composed_ones(self, word, language):
        lines = self.wrapped(word, 120, language)
        assert all(line.endswith("-") for line in lines[:-1]) and len(lines) > 1
        assert self.wrapped(unicodedata.normalize("NFD", word), 120, language) == [
            unicodedata.normalize("NFD", line) for line in lines
        ]

    def test_a_stress_mark_changes_nothing(self):
        lines = self.wrapped("образова\u0301ние", 130, "ru")
        assert lines == ["образова\u0301-", "ние"]

    def test_plain_english_is_the_default(self):
        text = "knowledge democracy progress reconciliation"
        with pytest.warns(bl.TextWarning, match="English is assumed"):
            assert self.wrapped(text, 85, "en") == self.wrapped(text, 85, "en-US") == self.wrapped(text, 85, None)
        assert self.wrapped(text, 85, "en") != self.wrapped(text, 85, "en-GB")

    def test_not_in_a_web_address_or_a_code(self):
        assert "-" not in "".join(self.wrapped("information.example hyphenation42", 110, "en"))


def test_the_hyphen_is_ascii_in_strings():
    assert bl.wrap("abc\xaddef", 55) == bl.wrap("abc\xaddef", 55, visual=True) == ["abc-", "def"]
