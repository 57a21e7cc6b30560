"""Which words are hyphenated, and where the hyphen stands."""

import sys
import unicodedata

import pytest

import bidilayout as bl

from ..helpers import hebrew


class TestHyphenation:
    @pytest.fixture(autouse=True)
    def pyphen(self):
        pytest.importorskip("pyphen")

    def test_words_are_hyphenated_by_the_rules_of_their_language(self):
        assert bl.wrap("hyphenation", 110, hyphenate=True, language="en-US") == ["hyphen-", "ation"]
        assert bl.wrap("Silbentrennung", 100, hyphenate=True, language="de") == ["Silben-", "tren-", "nung"]

    def test_the_hyphen_follows_its_word_in_a_mixed_line(self):
        layout = bl.layout(hebrew("AB hyphenation"), width=140, hyphenate=True, language="en")
        assert [(run.start, run.end) for run in layout.lines[0].runs] == [(3, 9), (9, 9), (0, 3)]

    def test_a_cursive_script_is_never_hyphenated(self):
        text = "استخدامات المستشفيات"
        assert "-" not in "".join(bl.wrap(text, 60, hyphenate=True, language="en"))

    def test_a_missing_dictionary_or_library_is_named(self, monkeypatch):
        with pytest.warns(bl.TextWarning, match="no hyphenation dictionary for 'ar'"):
            bl.wrap("hyphenation", 110, hyphenate=True, language="ar")
        monkeypatch.setitem(sys.modules, "pyphen", None)
        with pytest.raises(bl.Error, match=r"bidilayout\[hyphenation\]"):
            bl.layout("a", hyphenate=True)


class TestWhichWordsAreHyphenated:
    @pytest.fixture(autouse=True)
    def pyphen(self):
        pytest.importorskip("pyphen")

    def wrapped(self, text, width, language):
        return bl.wrap(text, width, hyphenate=True, language=language)

    @pytest.mark.parametrize("apostrophe", "'\u2019")
    def test_a_word_after_an_apostrophe_is_hyphenated(self, apostrophe):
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

    def test_american_english_is_the_default(self):
        text = "knowledge democracy progress reconciliation"
        with pytest.warns(bl.TextWarning, match="English is assumed"):
            assert self.wrapped(text, 85, "en") == self.wrapped(text, 85, "en-US") == self.wrapped(text, 85, None)
        assert self.wrapped(text, 85, "en") != self.wrapped(text, 85, "en-GB")

    def test_a_web_address_or_a_code_is_not_hyphenated(self):
        assert "-" not in "".join(self.wrapped("information.example hyphenation42", 110, "en"))


def test_the_hyphen_is_ascii_in_strings():
    assert bl.wrap("abc\xaddef", 55) == bl.wrap("abc\xaddef", 55, visual=True) == ["abc-", "def"]
