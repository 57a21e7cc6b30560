"""The function bl.lint, which checks one string.

In the test data, capitals stand for Hebrew letters; `hebrew` converts them. What a fixed text must look like is written
out from left to right.
"""

import string

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bidilayout as bl

from .. import font_factory as factory
from ..helpers import FSI, HEBREW_LETTERS, HOUSE, LRE, LRI, LRM, PDF, PDI, RLE, RLI, RLM, hebrew
from .consumers import CONTROL, without_fixable_parts

TOTAL = "סך"
ONLY = "בלבד"
HELLO_WORLD = "\u05e9\u05dc\u05d5\u05dd \u05e2\u05d5\u05dc\u05dd"


def finding_kinds(text, direction="rtl", **options):
    return [finding.kind for finding in bl.lint(text, direction, **options)]


def displayed(text):
    """Return a right-to-left paragraph as it appears from left to right, with capitals for Hebrew letters."""
    visual = CONTROL.sub("", bl.get_display(text, "R"))
    return visual.translate(str.maketrans(HEBREW_LETTERS, string.ascii_uppercase))


@pytest.mark.parametrize(
    "text",
    [
        "AB (GD) [H] «AB» (ab)",
        "1) AB 2) GD",
        "A) AB B) GD (H",
        "AB :) GD :(",
        "), AB GD (H:",
        "AB :-( GD ;) (H)",
        "AB [0, 1) GD ]a, b[ H (0, 1] A [1; 2[",
        "AB 1990-2000 GD 2024-01-31 H 10:30 A 3.5 B 100 200",
        "AB 03-555-0123 GD",
        "AB B-5 GD",
        "AB 10 -20 GD",
        "AB c++ and java GD c# 3 H",
        "AB https://example.com/a?b=1 GD me@example.com H __init__ A and/or B",
        "AB %s G (%d) H %(name)s GD %1$s H 100%% A %@",
        "AB {name} GD {{name}} H {0:>5} A ${x} B {% if a %}G{% endif %}",
        'AB <a href="/x/(y/">GD</a> &lt;H&gt; <br/> <0>A</0>',
        "AB [GD](/docs/intro/) H",
        "{n, plural, =0 {AB} one {GD (H)} other {# AB {g, select, a {(G)} other {D}}}}",
        'AB <span dir="ltr">+972 3 555 0123</span> GD <bdi>c++</bdi> H',
        "AB &lrm;-5 GD",
        f"AB {LRI}+972 3 555 0123{PDI} GD c++{LRM} H",
        "AB (GD\nH) AB (G\nD)",
        f"{HOUSE} -\u0665 {HOUSE}",
        "",
    ],
)
def test_correct_text_has_no_finding(text):
    assert bl.lint(hebrew(text), "rtl") == []


@pytest.mark.parametrize(
    ("text", "kind", "at_fault", "expected_display"),
    [
        ("AB )GD( H", "reversed", ")GD(", "H (DG) BA"),
        ("AB)G( H", "reversed", ")G(", "H (G)BA"),
        ("AB ]gd[ H", "reversed", "]gd[", "H [gd] BA"),
        ("AB (GD( H", "same-way", "(GD(", "H (DG) BA"),
        ("AB )GD) H", "same-way", ")GD)", "H (DG) BA"),
        ("AB ab (gd( H", "same-way", "(gd(", "H ab (gd) BA"),
        ("AB ab «gd» H", "same-way", "«gd»", "H ab «gd» BA"),
        (f"AB {LRI}gd! h GD", "unterminated", LRI, "DG gd! h BA"),
        (f"AB{PDF} G", "stray", PDF, "G BA"),
        ("AB +972 3 555 0123 GD", "scrambled", "+972 3 555 0123", "DG +972 3 555 0123 BA"),
        ("+972 3 555 0123 GD", "scrambled", "+972 3 555 0123", "DG +972 3 555 0123"),
        ("AB (03) 555 0123, 5 GD", "scrambled", "(03) 555 0123", "DG 5 ,(03) 555 0123 BA"),
        ("AB -5 GD", "scrambled", "-5", "DG -5 BA"),
        ("AB -5°c GD", "scrambled", "-5°c", "DG -5°c BA"),
        ("AB c++ GD", "scrambled", "c++", "DG c++ BA"),
        ("AB visual c++.", "scrambled", "c++", ".visual c++ BA"),
        ("AB .net core GD", "scrambled", ".net", "DG .net core BA"),
        ("AB *123# GD", "scrambled", "*123#", "DG *123# BA"),
        ("AB 1280 x 960 GD", "scrambled", "1280 x 960", "DG 1280 x 960 BA"),
        ("AB macos 14+ GD", "scrambled", "macos 14+", "DG macos 14+ BA"),
    ],
)
def test_a_fault_is_located_and_its_fix_is_displayed_correctly(text, kind, at_fault, expected_display):
    text = hebrew(text)
    (finding,) = bl.lint(text)
    assert (finding.kind, finding.fault, text[finding.start : finding.end]) == (kind, True, hebrew(at_fault))
    assert displayed(finding.fix) == expected_display
    assert bl.lint(finding.fix) == []


def test_phone_numbers_are_also_scrambled_by_arabic_letters_and_digits():
    assert finding_kinds(f"{HOUSE} 03-555-0123 {HOUSE}") == ["scrambled"]  # W2, so W4 does not join the hyphens
    number = "+966 50 123 4567".translate({ord("0") + digit: ord("\u0660") + digit for digit in range(10)})
    assert number in displayed(bl.lint(f"{HOUSE} {number} {HOUSE}")[0].fix)


def test_the_change_is_the_smallest_that_works():
    assert bl.lint(hebrew("AB c++ G"))[0].fix == hebrew(f"AB c++{LRM} G")
    assert bl.lint(hebrew("-5 G"))[0].fix == hebrew(f"{LRI}-5{PDI} G")  # a mark would make the line left-to-right


def test_uncertain_brackets_are_left_alone():
    assert [(finding.kind, finding.fix) for finding in bl.lint(hebrew("A ) B ( G"))] == [("reversed", None)]


def test_the_fix_of_one_finding_fixes_all_the_faults():
    first, second = bl.lint(hebrew("A )B( c++ G"))
    assert first.fix == second.fix == hebrew(f"A (B) c++{LRM} G")


def test_every_branch_of_a_choice_is_read_and_fixed_within_it():
    text = hebrew(f"A -5 {{n, plural, one {{B )G(}} two {{B{PDF}}} other {{D -# H}}}} A")
    findings = bl.lint(text)
    assert [finding.kind for finding in findings] == ["scrambled", "reversed", "stray", "scrambled"]
    assert findings[0].fix == hebrew(f"A {LRM}-5 {{n, plural, one {{B (G)}} two {{B}} other {{D {LRM}-# H}}}} A")


@pytest.mark.parametrize(
    ("text", "direction", "fix"),
    [
        ("AB {name} - 3 GD", "rtl", f"AB {FSI}{{name}}{PDI} - 3 GD"),
        ("{name} - 3 reviews", "auto", f"{FSI}{{name}}{PDI} - 3 reviews"),
        ("%s AB", "auto", f"{FSI}%s{PDI} AB"),
        ("AB %s «%s» G", "rtl", f"AB {FSI}%s{PDI} «%s» G"),
        ("AB {h}:{m} 5 G", "rtl", f"AB {FSI}{{h}}:{{m}}{PDI} 5 G"),
    ],
)
def test_a_placeholder_whose_value_can_reorder_the_text_is_isolated(text, direction, fix):
    finding = bl.lint(hebrew(text), direction)[0]
    assert (finding.kind, finding.fault, finding.fix) == ("placeholder", False, hebrew(fix))
    assert bl.lint(finding.fix, direction) == []


def test_a_numeric_placeholder_is_tried_only_with_a_number():
    assert finding_kinds(hebrew("AB %d - 3 GD {n:d} - 3 H")) == []
    assert finding_kinds(hebrew("AB -%d GD")) == ["scrambled"]


def test_a_right_to_left_line_that_starts_with_a_latin_word_gets_an_rlm():
    text = hebrew("iphone AB GD")
    (finding,) = bl.lint(text)
    assert (finding.kind, finding.fault, finding.fix) == ("base-direction", False, RLM + text)
    assert finding_kinds(hebrew("the word AB means peace"), "auto") == finding_kinds(text, "ltr") == []
    assert displayed(bl.lint(hebrew("c++ AB GD"))[0].fix) == "DG BA c++"


@pytest.mark.parametrize(
    ("stored", "typed"),
    [
        (HELLO_WORLD[::-1], HELLO_WORLD),
        (f"{{name}} {HELLO_WORLD[::-1]}", f"{HELLO_WORLD} {{name}}"),
        ("\ufe96\ufef4\ufe91", HOUSE),
        ("\ufe91\ufef4\ufe96 <b>%s</b>", f"{HOUSE} <b>%s</b>"),
        (f"%s %s {HELLO_WORLD[::-1]}", None),
    ],
)
def test_preshaped_text_is_restored_to_how_it_is_typed(stored, typed):
    assert [(finding.kind, finding.fix) for finding in bl.lint(stored)] == [("preshaped", typed)]


def test_missing_characters_are_reported_but_not_those_of_markup():
    font = factory.blocks(hebrew("AB"))
    (finding,) = bl.lint(hebrew(f"A <b>{{name}}</b> G{RLM}B G"), font=font)
    assert (finding.kind, finding.start, finding.fix) == ("missing", 16, None)
    assert "U+05D6" in finding.message
    assert finding_kinds(hebrew("A G"), font=[font, factory.blocks(hebrew("G"))]) == []


def test_bad_arguments_raise_an_error():
    for arguments in ((b"a",), ("a", "up"), ("a", "auto", "No Such Font")):
        with pytest.raises(bl.Error):
            bl.lint(*arguments)


@pytest.mark.parametrize("piece", ["{a, plural, one {", "{a, select, b {G}", "<b dir=rtl>", "A )B( ", "A {a} 1 ", "a/"])
def test_checking_a_long_or_deeply_nested_text_finishes(piece):
    text = hebrew("A " + piece * 1100)
    assert all(0 <= finding.start < finding.end <= len(text) for finding in bl.lint(text))


PIECES = [
    hebrew("AB"),
    HOUSE,
    "ab",
    " ",
    " ",
    " ",
    "(",
    ")",
    "«",
    "»",
    "[",
    "]",
    "c++",
    "-5",
    "+972 3 555 0123",
    "/a/b/",
    "%s",
    "%d",
    "{a}",
    "{{a}}",
    "{n, plural, one {",
    "} other {",
    "}}",
    "#",
    "<b>",
    "</b>",
    "<bdi>",
    "&amp;",
    "%",
    "\n",
    ".",
    ":",
    "\u0661",
    "\ufe96\ufef4\ufe91",
    LRM,
    RLM,
    LRI,
    RLI,
    FSI,
    PDI,
    LRE,
    RLE,
    PDF,
]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join), st.sampled_from(["auto", "rtl", "ltr"]))
def test_a_fix_is_final_and_keeps_the_words(text, direction):
    findings = bl.lint(text, direction)
    for finding in findings:
        assert 0 <= finding.start < finding.end <= len(text)
        if finding.fix is not None:
            assert not any(other.fix and other.fault for other in bl.lint(finding.fix, direction))
            if all(other.kind != "preshaped" for other in findings):
                assert without_fixable_parts(finding.fix) == without_fixable_parts(text)


@pytest.mark.parametrize("number", ["5 000", "1 234 567.50", "\u0665 \u0660\u0660\u0660", "4580 1234 5678 9012"])
def test_a_number_in_groups_comes_apart_at_its_spaces(number):
    text = f"{TOTAL} {number} {ONLY}"
    (finding,) = bl.lint(text)
    assert (finding.kind, text[finding.start : finding.end]) == ("scrambled", number)
    assert number in bl.get_display(finding.fix)
    assert bl.lint(finding.fix) == []


@pytest.mark.parametrize("text", ["5\xa0000", "100 200 300", "2020 2021 2022 2023", "1 2 300", "(_O)", "_URL"])
def test_lists_of_numbers_and_access_keys_are_no_faults(text):
    assert bl.lint(f"{TOTAL} {text} {ONLY}") == []
