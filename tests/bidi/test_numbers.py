"""Test the tailorings `numbers` and `codes`, which keep numbers, names and paths in one piece."""

import json

import pytest

import bidilayout as bl
from bidilayout import bidi

from ..helpers import HOUSE, LRI, LRO, PDI, RLO, hebrew

NUMBERS = bl.Tailoring(numbers=True)
CODES = bl.Tailoring(codes=True)
SIGNED_NUMBERS = [
    "-25",
    "+3.5",
    "\u22127",
    "±0.5",
    "+/-2",
    "-25%",
    "-$25",
    "-1,200.50",
    "-1 200",
    "-.5",
    "-1e-9",
    "-25°C",
]
PHONE_NUMBERS = [
    *("+1 555 0100", "+1 (555) 010-0199", "+972-3-123-4567", "+44 (0)20 7946 0958", "+33 1 23 45 67 89", "*2700"),
    *("(03) 123 4567", "050 123 4567", "03-1234567", "00966 50 123 4567", "555-0100", "1-800-555-0199", "212 555 0199"),
    *("(+972) 3 1234567", "+972501234567", "0912 345 67 89", "0098 912 345 67 89", "+964 770 123 45 67"),
]
NUMBERS_IN_OTHER_DIGITS = [
    "-٢٥",
    "+٩٦٦ ٥٠ ١٢٣ ٤٥٦٧",
    "۰۲۱ ۱۲۳۴ ۵۶۷۸",
]
ALL_NUMBERS = [*SIGNED_NUMBERS, *PHONE_NUMBERS, *NUMBERS_IN_OTHER_DIGITS, "1 000 000"]
RTL_WORDS = [hebrew("AB"), HOUSE]


@pytest.mark.parametrize("word", RTL_WORDS)
@pytest.mark.parametrize("number", ALL_NUMBERS)
def test_a_number_is_one_piece(word, number):
    reversed_word = word[::-1]
    assert bl.get_display(f"{word} {number} {word}", tailoring=NUMBERS) == f"{reversed_word} {number} {reversed_word}"
    assert bl.get_display(f"{word} ({number}).", tailoring=NUMBERS) == f".({number}) {reversed_word}"
    assert bl.get_display(f"{number} {word}", "R", tailoring=NUMBERS) == f"{reversed_word} {number}"


@pytest.mark.parametrize("word", RTL_WORDS)
@pytest.mark.parametrize(
    "ending",
    [
        *("-25", " 1990-1995", " 500-1000", " 10%-25%", " 1948 1967 1973", " 01-02-2020", " 2020-01-02", " - 25"),
        *(" 08:00-17:00", " 1 2 3 4 5 6 7 8", " (1948) 1967", " 01.02.2020 10:30", " ab -25 cd", " 100 200 300"),
    ],
)
def test_prefixes_ranges_dates_and_lists_are_left_alone(word, ending):
    assert bl.get_display(word + ending, tailoring=NUMBERS) == bl.get_display(word + ending)


def test_neighbouring_numbers_stay_separate():
    displayed = bl.get_display(hebrew("AB 03 123 4567 050 765 4321 25 -1 -2"), tailoring=NUMBERS)
    assert displayed == hebrew("-2 -1 25 050 765 4321 03 123 4567 BA")


def test_a_third_pair_of_digits_is_not_part_of_a_phone_number():
    assert bl.get_display(hebrew("AB 0912 345 67 89 24"), tailoring=NUMBERS) == hebrew("24 0912 345 67 89 BA")


def test_a_math_zone_takes_precedence_over_numbers():
    assert bl.get_display("-25", tailoring=bl.Tailoring(numbers=True, math_zones=[(0, 3, "rtl")])) == "25-"


@pytest.mark.parametrize("template", ["{0} {1}, {0}", "ab {0} {1} cd", "{0} ab {1}", "{1} {1} {0} 1-2", "ab {1}"])
@pytest.mark.parametrize("word", RTL_WORDS)
def test_plain_text_keeps_numbers_in_one_piece(template, word):
    for number in ALL_NUMBERS:
        text = template.format(word, number)
        plain = bidi.to_plain_text(text, tailoring=NUMBERS)
        assert bl.get_display(plain) == bl.get_display(text, tailoring=NUMBERS)
        if number.isascii():  # Only the other numbers may need overrides.
            assert not {LRO, RLO} & set(plain)


def test_plain_text_has_an_isolate_where_one_is_needed():
    assert bidi.to_plain_text(hebrew("AB -25"), tailoring=NUMBERS) == hebrew(f"AB {LRI}-25{PDI}")
    assert bidi.to_plain_text(hebrew("AB 03-1234567"), tailoring=NUMBERS) == hebrew("AB 03-1234567")


def test_explain_names_the_tailoring_as_the_rule_for_a_sign(cli):
    characters = json.loads(cli("explain", hebrew("AB -25"), "--tailoring", "numbers", "--json").out)["characters"]
    assert [character["position"] for character in characters] == [5, 4, 3, 0, 1, 2]
    assert characters[3]["rules"][0]["rule"] == "tailoring"


def test_the_field_numbers_must_be_a_boolean():
    with pytest.raises(bl.Error, match="numbers must be"):
        bl.Tailoring(numbers="yes")


@pytest.mark.parametrize("word", RTL_WORDS)
@pytest.mark.parametrize(
    "code",
    [
        *("C++", "Visual C++", ".NET", "macOS 14+", "Yahoo!"),
        *("1280 x 960", "1280\xd7960", "123 456", "5 000", "*140*1#"),
        *("@dan_", "@1st_user", "#tag", "/usr/bin", "https://example.org/a/", "--force", "*.epub", "print()", "-25"),
    ],
)
def test_a_code_is_one_piece(word, code):
    text = f"{word} {code} {word}"
    reversed_word = word[::-1]
    assert bl.get_display(text, tailoring=CODES) == f"{reversed_word} {code} {reversed_word}" != bl.get_display(text)
    assert bl.get_display(bidi.to_plain_text(text, tailoring=CODES)) == f"{reversed_word} {code} {reversed_word}"
    assert [text[finding.start : finding.end] for finding in bl.lint(text)] == [code.removeprefix("Visual ")]


def test_a_path_that_ends_in_a_right_to_left_word_stays_apart_from_the_sentence():
    assert bl.get_display(hebrew("AB c:\\GD\\HA BG"), tailoring=CODES) == hebrew("GB c:\\DG\\AH BA")


def test_numbers_without_codes_does_not_change_names_or_doubtful_groups():
    text = hebrew("AB c++ GD 123 456")
    assert bl.get_display(text, tailoring=NUMBERS) == bl.get_display(text)


def test_a_true_minus_after_a_prefix_is_a_sign():
    assert bl.get_display(hebrew("B\u22125"), tailoring=NUMBERS) == hebrew("\u22125B")
    assert bl.get_display(hebrew("AGB\u22125"), tailoring=NUMBERS) == hebrew("5\u2212BGA")  # as in GMT-5
