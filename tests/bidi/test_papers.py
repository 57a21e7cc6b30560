"""Test the worked examples of the 1999 draft of UAX #9, and of the sources that docs/tailorings.md lists.

Capital letters stand for right-to-left letters, as they do in those sources.
"""

import json

import pytest

import bidilayout as bl
from bidilayout import Tailoring, bidi
from bidilayout.checks.notation import from_notation, to_notation

from ..helpers import FSI, LRE, LRI, LRO, PDF, PDI, RLE, RLI, RLM, display, hebrew

UNICODE_3 = Tailoring.unicode_3()


def test_the_cases_of_atkin_and_stansifer_pass_under_unicode_3(shared_file):
    cases = list(map(json.loads, shared_file("cases/atkin-stansifer.jsonl").read_text().splitlines()))
    assert len(cases) == 95
    for case in cases:
        displayed = bl.get_display(from_notation(case["text"], case["charmap"]), tailoring=UNICODE_3)
        assert to_notation(displayed, case["charmap"]) == case["display"]


@pytest.mark.parametrize("tailoring", [UNICODE_3, None])
@pytest.mark.parametrize(
    ("base", "text", "displayed"),
    [
        ("L", "car is THE CAR in arabic", "car is RAC EHT in arabic"),
        ("L", 'he said "THE VALUES ARE 123, 456, 789, OK".', 'he said "KO ,789 ,456 ,123 ERA SEULAV EHT".'),
        # Both texts print this without the embedding that it needs; Atkin and Stansifer's row 3.24 is that text.
        ("L", f'he said "{RLE}IT IS A bmw 500, OK.{PDF}"', 'he said ".KO ,bmw 500 A SI TI"'),
        ("L", "car means CAR.", "car means RAC."),
        ("R", "car MEANS CAR.", ".RAC SNAEM car"),
        # The L2 examples give levels only. These are the embeddings that yield them.
        ("L", f'he said "{RLE}car MEANS CAR{PDF}."', 'he said "RAC SNAEM car."'),
        (
            "R",
            f"DID YOU SAY '{LRE}he said \"{RLE}car MEANS CAR{PDF}\"{PDF}'?",
            "?'he said \"RAC SNAEM car\"' YAS UOY DID",
        ),
        ("L", 'he said "I NEED WATER!", and expired.', 'he said "RETAW DEEN I!", and expired.'),
        ("L", f'he said "{RLE}I NEED WATER!{PDF}", and expired.', 'he said "!RETAW DEEN I", and expired.'),
        ("L", f'he said "I NEED WATER!{RLM}", and expired.', 'he said "!RETAW DEEN I", and expired.'),
        (
            "R",
            f"DID YOU SAY '{LRE}he said \"I NEED WATER!{RLM}\", and expired.{PDF}'?",
            "?'he said \"!RETAW DEEN I\", and expired.' YAS UOY DID",
        ),
    ],
)
def test_the_examples_of_the_1999_draft_and_of_unicode_3_are_displayed_as_printed(base, text, displayed, tailoring):
    assert display(text, base, tailoring=tailoring) == displayed


def test_levels_match_the_examples_of_the_1999_draft():
    assert "".join(map(str, bidi.resolve(hebrew("car is THE CAR in arabic")).levels)) == "000000011111110000000000"
    # The draft keeps the controls as strong characters. Unicode 3.0 removes them, which gives these levels.
    text = hebrew(f"aAa{RLE}aAa{LRO}AaA{PDF}A{PDF}aA")
    levels = [level for character, level in zip(text, bidi.resolve(text).levels) if character.isalpha()]
    assert levels == [0, 1, 0, 2, 1, 2, 2, 2, 2, 1, 0, 1]


class TestSargent:
    """The examples of Sargent's "Tailoring the Unicode Bidi Algorithm".

    In the scanned paper, the Arabic examples were reordered a second time. These tests follow the prose beside them.
    """

    def test_the_parts_of_an_iri_follow_the_paragraph_direction(self):
        assert display("http://exchange.AB.CD", "R") == "DC.BA.http://exchange"
        assert display("http://exchange.AB.CD", "R", tailoring=Tailoring(iris=True)) == "DC.BA.exchange//:http"
        assert display("http://AB.CD.EF", "L", tailoring=Tailoring(iris=True)) == "http://BA.DC.FE"

    def test_an_isolate_keeps_a_number_apart_from_the_name_before_it(self):
        assert display("10 main st.", "R") == ".main st 10"
        assert display("PURPLE PIZZA - 3 reviews", "L") == "3 - AZZIP ELPRUP reviews"
        isolated = Tailoring(isolates=[(0, 12, "auto")])
        assert display("PURPLE PIZZA - 3 reviews", "L", tailoring=isolated) == "AZZIP ELPRUP - 3 reviews"

    def test_an_isolate_keeps_a_span_apart_where_an_embedding_does_not(self):
        text = "USE css (position:relative)."
        span = [(9, 26, "ltr")]
        assert display(text, tailoring=Tailoring.unicode_3(embeddings=span)) == ".(css (position:relative ESU"
        assert display(text, tailoring=Tailoring(isolates=span)) == ".(position:relative) css ESU"

    def test_brackets_take_the_direction_of_their_keyboard(self):
        assert display("(a)b", "R", tailoring=Tailoring(keyboard=[(0, 4, "ltr")], brackets="none")) == "(a)b"

    @pytest.mark.parametrize(
        ("text", "unpaired", "office"),
        [("(a)b", "a)b)", "(a)b"), ("a(b)", "(a(b", "a(b)"), ("a(b(F)c)d", "c)d(F)a(b", "a(b(F)c)d")],
    )
    def test_the_office_algorithm_keeps_pairs_of_parentheses_together(self, text, unpaired, office):
        # The scan has a stray "d" in the nested case; the levels in its last paragraph show what is meant.
        assert display(text, "R", tailoring=Tailoring(brackets="none")) == unpaired
        assert display(text, "R", tailoring=Tailoring(brackets="office")) == office

    def test_the_office_algorithm_raises_nested_pairs_and_stops_at_an_unpaired_bracket(self):
        office = Tailoring(brackets="office")
        assert bidi.resolve(hebrew("a(b(F)c)d"), "rtl", office).levels == [2, 2, 2, 3, 3, 3, 2, 2, 2]
        assert display("(a)b(", "R", tailoring=office) == display("(a)b(", "R", tailoring=Tailoring(brackets="none"))


class TestLanin:
    """The examples of Lanin's "A Proposal for Bidi Isolates in Unicode".

    The proposal closes isolates with PDF, but Unicode 6.3 gave them PDI. The scan has lost the markup of both examples.
    """

    def test_an_isolate_does_not_attract_the_number_after_it(self):
        assert display(f"{RLI}PURPLE PIZZA!{PDI} (5 reviews)", "L") == "!AZZIP ELPRUP (5 reviews)"
        embedded = f"{RLE}PURPLE PIZZA!{PDF} (5 reviews)"
        assert display(embedded, "L", tailoring=UNICODE_3) == "5) !AZZIP ELPRUP reviews)"  # before N0

    def test_isolates_keep_the_items_of_a_list_in_order(self):
        assert display("ADVANCED html, css, AND php, PART 1") == "1 TRAP ,php DNA ,html, css DECNAVDA"
        title = f"ADVANCED {LRI}html{PDI}, {LRI}css{PDI}, AND {LRI}php{PDI}, PART 1"
        assert display(f"we used '{title}'") == "we used '1 TRAP ,php DNA ,css ,html DECNAVDA'"
        without_isolates = "we used 'ADVANCED html, css, AND php, PART 1'"
        assert display(without_isolates) == "we used 'DECNAVDA html, css, DNA php, 1 TRAP'"

    def test_each_paragraph_takes_its_direction_from_its_first_strong_letter_outside_isolates(self):
        assert display("LINE 1.\nline 2.\nLINE 3.") == ".1 ENIL\nline 2.\n.3 ENIL"
        assert bidi.resolve(hebrew(f"{FSI}A{PDI}b")).level == 0

    def test_an_isolate_is_not_reversed_together_with_the_text_beside_it(self):
        assert display(f"{RLI}A{PDI}B", "L") == "AB"
        assert display("AB", "L", tailoring=Tailoring(isolates=[(0, 1, "rtl")])) == "AB"
