"""Test joining, order, marks, normalisation and mirroring in shaped text."""

import unicodedata

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bidilayout as bl
from bidilayout.ucd import MIRROR_PAIR, MIRRORED

from .. import font_factory as factory
from ..helpers import (
    BEH,
    FATHA,
    HOUSE,
    PDF,
    PDI,
    RLI,
    RLM,
    RLO,
    SHADDA,
    ZWJ,
    ZWNJ,
    alpha,
    art,
    font_at,
    glyph_at,
    glyphs,
    hebrew,
    names,
    order,
)  # fmt: skip

# DejaVu Sans names its joining forms after the presentation forms.
ISOLATED, FINAL, INITIAL, MEDIAL = "uni0628", "uniFE90", "uniFE91", "uniFE92"
ARABIC_WORD_AND_NUMBER = "رقم ١٢٣"
KURDISH_WORD = "ڕێگە"
HOUSE_WITH_VOWELS = "بَيْت"
PERSIAN_DIGITS = "۴۷"


def test_letters_join_and_run_leftward(dejavu):
    layout = bl.layout(HOUSE, font=dejavu)
    assert names(layout) == [INITIAL, "uniFEF4", "uniFE96"]
    assert glyph_at(layout, 0).x > glyph_at(layout, 1).x > glyph_at(layout, 2).x


@pytest.mark.parametrize(
    ("text", "direction", "expected"),
    [
        (hebrew("AB cd (ef)"), "rtl", [3, 4, 5, 6, 7, 8, 9, 2, 1, 0]),
        (hebrew("ab AB!"), "rtl", [5, 4, 3, 2, 0, 1]),
        (ARABIC_WORD_AND_NUMBER, "auto", [4, 5, 6, 3, 2, 1, 0]),
    ],
)
def test_glyphs_are_in_visual_order_and_none_is_mirrored_needlessly(text, direction, expected):
    layout = bl.layout(text, direction=direction)
    assert order(layout.lines[0]) == expected
    assert not any(glyph.mirror for glyph in glyphs(layout))


def test_a_joiner_forces_joining_and_a_non_joiner_prevents_it(dejavu):
    assert names(bl.layout(ZWJ + BEH + ZWJ, font=dejavu)) == [MEDIAL]
    assert names(bl.layout(BEH + ZWNJ + BEH, font=dejavu)) == [ISOLATED, ISOLATED]
    assert len({run.font for run in bl.layout(f"{BEH}{ZWNJ}{BEH} {ZWJ}{BEH}").lines[0].runs}) == 1


@pytest.mark.parametrize("middle", [bl.Span(BEH, size=40), bl.Span(BEH, weight=700), bl.Span(BEH, direction="rtl")])
def test_joining_survives_any_boundary(dejavu, middle):
    assert names(bl.layout([BEH + FATHA * 7, middle, BEH], font=dejavu)) == [INITIAL, MEDIAL, FINAL]


def test_joining_survives_fallback(dejavu):
    forms = "feature init { sub u0628 by first; } init; feature fina { sub u0628 by last; } fina;"
    font = factory.blocks([BEH, "first", "last"], features=f"languagesystem arab dflt; {forms}")
    layout = bl.layout(f"{BEH}\u06a4{BEH}", font=[font, dejavu])
    assert names(layout) == ["first", "uniFB6D", "last"]


def test_letters_without_presentation_forms_are_joined():
    layout = bl.layout(KURDISH_WORD)
    apart = bl.layout(ZWNJ.join(KURDISH_WORD))
    assert not layout.missing
    assert sum(a != b for a, b in zip(names(layout), names(apart))) == 3  # the first letter does not join onward


@pytest.mark.parametrize("font", [None, factory.blocks("ab" + BEH)])
@pytest.mark.parametrize(
    ("text", "bare"), [(BEH + RLM + BEH, BEH * 2), (f"{RLI}ab{PDI}", "ab"), ("a\x00\x1bb\u3164", "ab")]
)
def test_control_characters_take_no_space(font, text, bare):
    with_controls, without = (bl.layout(variant, font=font) for variant in (text, bare))
    assert with_controls.width == pytest.approx(without.width)
    assert np.array_equal(alpha(with_controls), alpha(without))


@pytest.mark.parametrize(("text", "base", "marks"), [(HOUSE_WITH_VOWELS, 0, 1), ("ab \u05d1\u05b8\u05d0", 3, 1)])
def test_marks_stay_on_their_bases(dejavu, text, base, marks):
    cluster = [glyph for glyph in glyphs(bl.layout(text, font=dejavu, size=50)) if glyph.cluster == base]
    (letter,) = [glyph for glyph in cluster if glyph.advance]
    assert len(cluster) == 1 + marks
    assert all(abs(glyph.x - letter.x) < letter.advance for glyph in cluster)


def test_a_mark_takes_its_base_to_a_font_that_has_both():
    layout = bl.layout(hebrew("AB\u05b8"), font=factory.blocks(hebrew("AB")))
    assert [font_at(layout, index).family for index in range(3)] == ["Blocks", "Noto Sans Hebrew", "Noto Sans Hebrew"]


def test_both_brackets_come_from_one_font():
    layout = bl.layout(f"{HOUSE} «ab» {HOUSE}")
    assert font_at(layout, 4) == font_at(layout, 7) == font_at(layout, 0) != font_at(layout, 5)


def test_language_and_features_change_glyphs_and_urdu_gets_nastaliq(amiri):
    assert names(bl.layout(PERSIAN_DIGITS, font=amiri, language="fa")) != names(
        bl.layout(PERSIAN_DIGITS, font=amiri, language="ur")
    )
    assert font_at(bl.layout(HOUSE, language="ur-PK"), 0).family == "Noto Nastaliq Urdu"
    assert [len(glyphs(bl.layout("fi", features=features))) for features in (None, {"liga": False}, ["-liga"])] == [
        1,
        2,
        2,
    ]


EQUIVALENT = [
    *("é", "a\u0323\u0302", "\u212b", "\u2126", "\u0623", BEH + SHADDA + FATHA, "\ufb2e", "\u05d1\u05bc\u05b8"),
    *("\u2260", "\u226e", "\u2adc", "\u05d0", " ", "x", "("),
]  # fmt: skip


@given(st.lists(st.sampled_from(EQUIVALENT), max_size=8).map("".join), st.sampled_from(["NFC", "NFD"]))
def test_canonical_equivalents_give_the_same_pixels(text, form):
    assert np.array_equal(
        alpha(bl.layout(text, width=90)), alpha(bl.layout(unicodedata.normalize(form, text), width=90))
    )


def test_hangul_looks_the_same_as_syllables_and_as_jamo():
    font = factory.build({"\ud55c": factory.STEP})
    assert art(bl.layout("\u1112\u1161\u11ab", font=font)) == art(bl.layout("\ud55c", font=font))


class TestMirroring:
    RTLM = "feature rtlm { sub u221A by form; sub u2192 by form; sub u0029 by form; } rtlm;"
    FONT = factory.build(
        {**dict.fromkeys("√∑→[", factory.STEP), "(": factory.OPENING, ")": factory.CLOSING, "form": factory.BLOCK},
        features=RTLM,
    )

    def right_to_left(self, text, font=FONT, **options):
        return bl.layout(RLO + text + PDF, font=font, fallback="none", **options)

    def test_a_bracket_is_mirrored_by_its_pair(self):
        layout = bl.layout(hebrew("AB (GD) HV"))
        assert (glyph_at(layout, 3).id, glyph_at(layout, 3).mirror) == (font_at(layout, 3).glyph_id(")"), "pair")

    def test_each_mirrored_character_gets_one_method_and_others_get_none(self):
        layout = self.right_to_left("(√∑→[")
        assert names(layout) == ["u0029", "form", "u2211", "u2192", "u005B"]
        assert [glyph_at(layout, index).mirror for index in range(1, 6)] == ["pair", "rtlm", "flip", None, "flip"]
        assert names(self.right_to_left("→")) == ["u2192"]

    def test_flip_stays_within_the_advance(self):
        assert art(self.right_to_left("∑", size=5)) == ["....#", "....#", "....#", "..###", "....."]

    def test_a_glyph_is_flipped_when_rtlm_is_off(self):
        assert glyph_at(self.right_to_left("√", features=["-rtlm"]), 1).mirror == "flip"

    def test_a_decomposed_sign_is_flipped_whole(self):
        font = factory.build({"=": factory.STEP, "\u0338": [(-600, 600, -400, 800)]}, advances={"\u0338": 0})
        expected = [row[::-1] for row in art(bl.layout("\u2260", font=font, size=10))]
        assert (
            art(self.right_to_left("\u2260", font, size=10))
            == art(self.right_to_left("=\u0338", font, size=10))
            == expected
        )

    def test_ornate_parentheses_are_left_alone(self, amiri):
        layout = bl.layout(f"\ufd3f{HOUSE}\ufd3e", font=amiri)
        assert (glyph_at(layout, 0).id, glyph_at(layout, 0).mirror) == (bl.Font(amiri).glyph_id("\ufd3f"), None)

    def test_none_of_dejavu_is_left_unmirrored(self, dejavu):
        font = bl.Font(dejavu)
        for character in filter(font.glyph_id, MIRRORED):
            layout = self.right_to_left(character, font, size=64)
            pair = font.glyph_id(MIRROR_PAIR.get(character, "\u0378"))
            assert glyph_at(layout, 1).mirror == ("pair" if pair else "flip")
            if pair:
                assert glyph_at(layout, 1).id == pair
                continue
            unmirrored = bl.layout(character, font=font, size=64)
            drawn = alpha(layout, scale=2).sum(axis=0)
            plain = alpha(unmirrored, scale=2).sum(axis=0)
            centres = [np.average(np.arange(len(ink)), weights=ink) for ink in (drawn, plain[::-1])]
            assert centres[0] == pytest.approx(centres[1], abs=1.1), character
