"""Test each rule of UAX #9 with an example that is worked out from its text, and compare the two implementations.

`hebrew` and `display` treat capital letters as Hebrew letters, so that the examples can be read in any editor.
"""

from itertools import groupby

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bidilayout as bl
from bidilayout import bidi
from bidilayout.bidi import reference
from bidilayout.ucd import BIDI_CLASS

from ..helpers import CHARACTER_OF_CLASS, FSI, LRE, LRI, PDF, PDI, RLE, RLI, display, hebrew

ALL_CLASSES_AND_BRACKETS = [*CHARACTER_OF_CLASS.values(), *"()[]\u2329\u3009"]
text_of_any_classes = st.lists(st.sampled_from(ALL_CLASSES_AND_BRACKETS), max_size=40).map("".join)


@pytest.mark.parametrize(
    ("rule", "direction", "classes", "levels"),
    [
        ("P2 skips numbers", "auto", "EN R", "2 1"),
        ("P2 skips isolates", "auto", "LRI L PDI R", "1 2 1 1"),
        ("P3", "auto", "ON", "0"),
        ("X2", "ltr", "RLE ON PDF L", "0 1 1 0"),
        ("X3", "rtl", "LRE ON PDF R", "1 2 2 1"),
        ("X4, X6", "ltr", "RLO L EN", "0 1 1"),
        ("X5, X6", "ltr", "LRO R", "0 2"),
        ("X5a", "ltr", "RLI L PDI L", "0 2 0 0"),
        ("X5b", "rtl", "LRI R PDI R", "1 3 1 1"),
        ("X5c", "ltr", "FSI ON R PDI FSI ON L", "0 1 1 0 0 2 2"),
        ("X6a closes embeddings", "ltr", "RLI LRE L PDI L", "0 0 2 0 0"),
        ("X7 stays in its isolate", "ltr", "RLE LRI PDF L", "0 1 1 2"),
        ("X8", "ltr", "RLE R B L", "0 1 0 0"),
        ("X9", "rtl", "EN BN CS EN", "2 2 2 2"),
        ("X10 joins across an isolate", "ltr", "R LRI L PDI R", "1 1 2 1 1"),
        ("X10 eos", "ltr", "R ON RLE R", "1 1 1 1"),
        ("W1", "ltr", "R NSM NSM L", "1 1 1 0"),
        ("W1 after PDI", "ltr", "RLI R PDI NSM", "0 1 0 0"),
        ("W2, W3", "ltr", "AL EN ET", "1 2 0"),
        ("W4", "rtl", "EN ES EN CS EN", "2 2 2 2 2"),
        ("W4 for Arabic numbers", "rtl", "AN CS AN ES AN", "2 2 2 1 2"),
        ("W5", "rtl", "ET ET EN ET", "2 2 2 2"),
        ("W6", "rtl", "EN CS CS EN", "2 1 1 2"),
        ("W7", "ltr", "L ON EN", "0 0 0"),
        ("N1", "ltr", "R WS ON AN", "1 1 1 2"),
        ("N2", "rtl", "L ON R", "2 1 1"),
        ("I1", "ltr", "L R EN AN", "0 1 2 2"),
        ("I2", "rtl", "R L EN AN", "1 2 2 2"),
    ],
)
def test_each_rule_gives_the_expected_levels(rule, direction, classes, levels):
    text = "".join(CHARACTER_OF_CLASS[name] for name in classes.split())
    assert bidi.resolve(text, direction).levels == list(map(int, levels.split()))


@pytest.mark.parametrize(
    ("rule", "text", "levels"),
    [
        ("N0 b", "a(bC)d", "212112"),
        ("N0 c1", "a(b)", "2222"),
        ("N0 c2", "A(b)c", "11212"),
        ("N0 d", "a()B", "2111"),
        ("marks follow their bracket", "a(b)\u0300", "22222"),
        ("canonical equivalents pair", "a\u2329b\u3009", "2222"),
        ("BD16 drops what is not closed", "a([b)]", "222221"),
    ],
)
def test_paired_brackets_get_the_expected_levels(rule, text, levels):
    assert bidi.resolve(hebrew(text), "rtl").levels == list(map(int, levels))


@pytest.mark.parametrize(("bracket_count", "last_level"), [(63, 2), (64, 1)])
def test_bd16_pairs_at_most_63_nested_brackets(bracket_count, last_level):
    assert bidi.resolve("a" + "(" * bracket_count + "b" + ")" * bracket_count, "rtl").levels[-1] == last_level


def test_explicit_levels_stop_at_125():
    deepest = (RLE + LRE) * 62 + RLE
    assert bidi.resolve(deepest + "!", "ltr").levels[-1] == 125
    assert bidi.resolve(deepest + LRE + PDF + "a", "ltr").levels[-1] == 126


def test_p1_splits_and_keeps_separators():
    paragraphs = bidi.paragraphs(hebrew("a\r\nB\u2029c\x85D\u2028e\n"))
    assert [(p.start, p.end, p.level) for p in paragraphs] == [(0, 3, 0), (3, 5, 1), (5, 7, 0), (7, 11, 1)]
    assert bidi.paragraphs("") == []


def test_l1_and_l2_apply_to_each_line_separately():
    paragraph = bidi.resolve(hebrew("AB ab cd GD"))
    first_line = paragraph.line(0, 6)
    assert paragraph.levels[5] == 2
    assert (first_line.levels, first_line.order) == ([1, 1, 1, 2, 2, 1], [5, 3, 4, 2, 1, 0])
    assert first_line.runs == [(5, 6, 1), (3, 5, 2), (0, 3, 1)]
    assert paragraph.line(6, 11).order == [10, 9, 8, 6, 7]
    assert bidi.resolve("a \tb", "rtl").line().levels == [2, 1, 1, 2]


@settings(max_examples=1500)
@given(text_of_any_classes, st.sampled_from([0, 1]), st.sampled_from([2, 125]))
def test_fast_resolver_agrees_with_the_reference(text, level, max_depth):
    text = text.replace("\u2029", "")
    classes = [BIDI_CLASS.of(character) for character in text]
    tailoring = None if max_depth == 125 else bl.Tailoring(max_depth=max_depth)
    paragraph = bidi.resolve(text, ("ltr", "rtl")[level], tailoring)
    levels = reference.resolve(text, classes, level, max_depth).levels
    assert paragraph.levels == levels
    assert paragraph.line().order == reference.l2(reference.l1(classes, levels, level))


def test_bad_arguments_are_refused_with_their_cause():
    with pytest.raises(bl.InvalidValueError, match="direction must be one of"):
        bidi.resolve("a", "RTL")
    with pytest.raises(bl.InvalidTypeError, match="decode"):
        bidi.resolve(b"a")
    with pytest.raises(bl.InvalidValueError, match="end must be from 0 to 1"):
        bidi.resolve("a").line(0, 2)


class TestGetDisplay:
    def test_each_paragraph_is_reordered_and_mirrored_separately(self):
        assert display("AB (CD)!\r\nab (CD)!\nE\u2028F") == "!(DC) BA\r\nab (DC)!\nE\u2028F"

    def test_controls_are_dropped(self):
        assert display(f"a {RLI}BC!{PDI} d\u200e") == "a !CB d"

    @pytest.mark.parametrize(
        "emoji",
        ["\U0001f469\u200d\U0001f4bb", "\U0001f44d\U0001f3fd", "\u2764\ufe0f", "\U0001f1ee\U0001f1f1", "#\ufe0f\u20e3",
         "\U0001f3f4\U000e0067\U000e0062\U000e0065\U000e006e\U000e0067\U000e007f"],
    )  # fmt: skip
    def test_emoji_sequences_keep_their_inner_order(self, emoji):
        assert display(f"A {emoji} B") == f"B {emoji} A"
        assert display(f"A {RLI}B{PDI}", "L") == "A B"
        assert emoji in display(f"A {emoji}") and emoji in display(f"a {RLE}{emoji}")

    def test_marks_follow_their_base_only_on_request(self):
        assert display("A\u05b8B") == "B\u05b8A"
        assert display("A\u05b8B", marks_after_base=True) == "BA\u05b8"

    def test_the_arguments_of_python_bidi_are_accepted(self):
        assert bl.get_display("car is THE CAR", upper_is_rtl=True, debug=False) == "car is RAC EHT"
        assert bl.get_display("ab!", base_dir="R") == bl.get_display("ab!", "utf-8", base_dir="R") == "!ab"
        assert bl.get_display("ab!", "utf-8", "R") == "!ab"
        older_arguments = ("utf-8", False, "R", False)  # encoding, upper_is_rtl, base_dir, debug
        assert bl.get_display("ab!", *older_arguments) == "!ab"
        assert bl.get_display(b"\xe0\xe1", encoding="cp1255") == bl.get_display(b"\xe0\xe1", "cp1255") == b"\xe1\xe0"
        with pytest.raises(bl.InvalidValueError, match="base_dir"):
            bl.get_display("a", "right")

    @pytest.mark.parametrize(("direction", "displayed"), [("rtl", "!ab"), ("ltr", "ab!"), ("auto", "ab!")])
    def test_base_dir_accepts_the_values_of_the_option_direction(self, direction, displayed):
        assert bl.get_display("ab!", direction) == bl.get_display("ab!", "utf-8", direction) == displayed
        assert bl.get_display("ab!", base_dir=direction) == displayed
        assert bl.to_logical(displayed, direction) == "ab!"

    def test_wrap_reorders_each_line_after_breaking(self):
        assert bl.wrap(hebrew("AB (ab cd) GD"), 90, visual=True) == [hebrew("ab) BA"), hebrew("DG (cd")]


class TestIsolate:
    def test_stray_controls_are_dropped_and_open_ones_closed(self):
        assert bidi.isolate(f"a{PDI}{RLE}b{LRI}\nc") == f"{FSI}a{RLE}b{LRI} c{PDI}{PDF}{PDI}"

    @given(text_of_any_classes | st.just(RLI * 200), st.sampled_from(["A {} 12 B c", "a B {} (C) 1", "{} 1 a"]))
    def test_an_isolated_text_affects_its_sentence_like_one_neutral_character(self, untrusted, sentence):
        def order_of_sentence(inserted):
            """Return the visual order of the sentence, in which the inserted text counts as one character."""
            start = sentence.index("{")
            (paragraph,) = bidi.paragraphs(hebrew(sentence).format(inserted))
            indices = [
                min(index, start) if index < start + len(inserted) else index - len(inserted) + 1
                for index in paragraph.line().order
            ]
            return [index for index, _ in groupby(indices)]

        assert order_of_sentence(bidi.isolate(untrusted)) == order_of_sentence("\ufffc")
