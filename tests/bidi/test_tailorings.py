"""Test the fields of Tailoring, and `to_plain_text`. Capital letters stand for Hebrew letters."""

import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bidilayout as bl
from bidilayout import Tailoring, bidi

from ..helpers import HOUSE, LRE, PDF, PDI, RLI, RLO, alpha, display, glyphs, hebrew, order


@pytest.mark.parametrize(
    ("text", "base", "tailoring", "displayed"),
    [
        ("see (http://AB.CD/EF).", "L", {"iris": True}, "see (http://BA.DC/FE)."),
        ("AB.CD", "L", {"iris": [(0, 5)]}, "BA.DC"),
        ("AB.CD", "L", {"iris": True}, "DC.BA"),
        ("to AB@CD.EF.", "L", {"emails": True}, "to BA@DC.FE."),
        ("A ab@cd.ef", "R", {"emails": True}, "ef.cd@ab A"),
        ("C:\\AB\\CD.txt", "L", {"paths": [(0, 12)]}, "C:\\BA\\DC.txt"),
        ("c:\\AB\\CD.txt /EF/GH", "L", {"paths": True}, "c:\\BA\\DC.txt /FE/HG"),
        ("a AB/CD", "L", {"paths": True}, "a DC/BA"),
        ("a AB+CD=1.5", "L", {"math_zones": [(2, 11, "ltr")]}, "a BA+DC=1.5"),
        ("sin(x)<2-1,5", "L", {"math_zones": [(0, 12, "rtl")]}, "1,5-2>(x)sin"),
        ("x2", "L", {"math_zones": [(0, 2, "rtl")]}, "2x"),
        ("A2", "R", {"math_zones": [(0, 2, "ltr")]}, "A2"),
        ("x+a b", "L", {"math_zones": [(0, 5, "rtl")], "isolates": [(2, 5, "ltr")]}, "a b+x"),
        ("a AB!", "L", {"keyboard": [(2, 5, "rtl")]}, "a !BA"),
        ("a 12 34.5", "L", {"keyboard": [(2, 9, "rtl")]}, "a 34.5 12"),
        ("AB 12", "L", {"keyboard": [(2, 5, "ltr")]}, "BA 12"),
        ("AB, CD", "L", {"classes": {",": "L"}}, "BA, DC"),
        ("A,B,C", "L", {"classes": {3: "L"}}, "B,A,C"),
        ("A 1-2", "R", {"arabic_numbers": True}, "2-1 A"),
        ("a BC! d", "L", {"embeddings": [(2, 5, "rtl")]}, "a !CB d"),
        ("a bc d", "L", {"overrides": [(2, 4, "rtl")]}, "a cb d"),
        ("AB CD", "L", {"isolates": [(0, 2, "auto"), (3, 5, "auto")]}, "BA DC"),
        ("ab\ncd", "L", {"overrides": [(0, 5, "rtl")]}, "ba\ndc"),
        ("1\u0662\u06f3", "L", {"digits": "european"}, "123"),
    ],
)
def test_each_tailoring_gives_the_expected_order(text, base, tailoring, displayed):
    assert display(text, base, tailoring=Tailoring(**tailoring)) == displayed


def test_text_in_an_isolate_range_does_not_set_the_paragraph_direction():
    assert bidi.resolve(hebrew("A b"), tailoring=Tailoring(isolates=[(0, 1, "auto")])).level == 0


def test_the_unicode_3_preset_has_the_old_classes_and_the_old_maximum_level():
    preset = Tailoring.unicode_3()
    assert display("A -2") == "2- A"
    assert display("A -2", tailoring=preset) == "-2 A"
    assert bidi.resolve(LRE * 40 + "a", "ltr", preset).levels[-1] == 60


def test_a_tailoring_survives_pickling():
    preset = Tailoring.unicode_3()
    assert pickle.loads(pickle.dumps(preset)) == preset


@pytest.mark.parametrize(
    ("digits", "language", "displayed"),
    [
        ("arabic", None, f"a \u0661 {HOUSE} \u0662"),
        ("persian", None, f"a \u06f1 {HOUSE} \u06f2"),
        ("context", None, f"a 1 {HOUSE} \u0662"),
        ("context", "fa", f"a 1 {HOUSE} \u06f2"),
    ],
)
def test_digit_shapes_change_the_glyphs_but_not_the_text(dejavu, digits, language, displayed):
    text = f"a 1 {HOUSE} 2"
    layout = bl.layout(text, font=dejavu, language=language, tailoring=Tailoring(digits=digits))
    expected = bl.layout(displayed, font=dejavu, language=language)
    assert layout.text == text
    assert {g.cluster: g.id for g in glyphs(layout)} == {g.cluster: g.id for g in glyphs(expected)}


def test_layout_follows_the_tailoring():
    tailoring = Tailoring(isolates=[(0, 2, "rtl"), (2, 4, "rtl")])
    assert order(bl.layout(hebrew("ABCD"), direction="ltr", tailoring=tailoring).lines[0]) == [1, 0, 3, 2]


def test_an_empty_tailoring_changes_no_pixel():
    text = hebrew("a (B)")
    assert (alpha(bl.layout(text, tailoring=Tailoring())) == alpha(bl.layout(text))).all()


def test_plain_text_uses_the_lightest_controls():
    assert bidi.to_plain_text("a b", tailoring=Tailoring(isolates=[(2, 3, "rtl")])) == f"a {RLI}b{PDI}"
    assert bidi.to_plain_text("ab\n", tailoring=Tailoring(overrides=[(0, 3, "rtl")])) == f"{RLO}ab{PDF}\n"
    assert bidi.to_plain_text("a!", "rtl") == "\u200fa!"


@settings(max_examples=500)
@given(st.text("abAB12 .,+/@():", min_size=1, max_size=14), st.data(), st.sampled_from(["L", "R", None]))
def test_plain_text_keeps_any_tailored_order(notation, data, base):
    text = hebrew(notation)
    indices = st.integers(0, len(text))
    start, end = sorted(data.draw(st.tuples(indices, indices)))
    kind = data.draw(st.sampled_from(["math_zones", "keyboard", "embeddings", "overrides", "isolates"]))
    tailoring = Tailoring(
        **{kind: [(start, end, data.draw(st.sampled_from(["ltr", "rtl"])))]},
        iris=data.draw(st.sampled_from([False, [(0, len(text))]])),
        brackets=data.draw(st.sampled_from(["n0", "office", "none"])),
        arabic_numbers=data.draw(st.booleans()),
    )
    plain = bidi.to_plain_text(text, {"L": "ltr", "R": "rtl", None: "auto"}[base], tailoring)
    assert bl.get_display(plain) == bl.get_display(text, base, tailoring=tailoring)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"brackets": "n1"}, "brackets must be one of"),
        ({"isolates": [(2, 1, "rtl")]}, "at least 2"),
        ({"embeddings": [(0, 1, "auto")]}, "direction in embeddings"),
        ({"isolates": [(0, 9, "rtl")]}, "past the end"),
        ({"isolates": [(0, 2, "rtl")], "overrides": [(1, 3, "rtl")]}, "must nest"),
        ({"classes": {"+": "XX"}}, "class of '\\+'"),
        ({"iris": "yes"}, "iris must be"),
    ],
)
def test_a_bad_field_is_refused_with_its_cause(options, message):
    with pytest.raises(bl.Error, match=message):
        bidi.resolve("abc", tailoring=Tailoring(**options))


@pytest.mark.parametrize(
    ("written", "tailoring"),
    [
        ("codes", bl.Tailoring(codes=True)),
        ("numbers, digits=arabic max-depth=9", bl.Tailoring(numbers=True, digits="arabic", max_depth=9)),
        ('{"overrides": [[0, 6, "ltr"]]}', bl.Tailoring(overrides=[(0, 6, "ltr")])),
    ],
)
def test_a_string_stands_for_a_tailoring_wherever_one_is_taken(written, tailoring):
    text = "שפת C# -12"

    def results(argument):
        return [
            bl.bidi.resolve(text, tailoring=argument).levels,
            bl.bidi.paragraphs(text, tailoring=argument)[0].levels,
            bl.bidi.to_plain_text(text, tailoring=argument),
            bl.get_display(text, tailoring=argument, upper_is_rtl=True),
            bl.wrap(text, 500, visual=True, tailoring=argument),
            bl.wrap(text, 50, cells=True, visual=True, tailoring=argument),
            bl.render(text, tailoring=argument).tobytes(),
        ]

    assert results(written) == results(tailoring) != results(None)


def test_a_misspelt_tailoring_gets_a_suggestion():
    with pytest.raises(bl.Error, match="codes"):
        bl.layout("a", tailoring="code")
