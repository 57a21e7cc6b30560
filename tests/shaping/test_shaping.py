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


def test_letters_join_and_run_leftward(dejavu):
    page = bl.layout(HOUSE, font=dejavu)
    assert names(page) == [INITIAL, "uniFEF4", "uniFE96"]
    assert glyph_at(page, 0).x > glyph_at(page, 1).x > glyph_at(page, 2).x


@pytest.mark.parametrize(
    ("text", "direction", "expected"),
    [
        (hebrew("AB cd (ef)"), "rtl", [3, 4, 5, 6, 7, 8, 9, 2, 1, 0]),
        (hebrew("ab AB!"), "rtl", [5, 4, 3, 2, 0, 1]),
        ("رقم ١٢٣", "auto", [4, 5, 6, 3, 2, 1, 0]),
    ],
)
def test_order(text, direction, expected):
    page = bl.layout(text, direction=direction)
    assert order(page.lines[0]) == expected
    assert not any(glyph.mirror for glyph in glyphs(page))


def test_joiners(dejavu):
    assert names(bl.layout(ZWJ + BEH + ZWJ, font=dejavu)) == [MEDIAL]
    assert names(bl.layout(BEH + ZWNJ + BEH, font=dejavu)) == [ISOLATED, ISOLATED]
    assert len({run.font for run in bl.layout(f"{BEH}{ZWNJ}{BEH} {ZWJ}{BEH}").lines[0].runs}) == 1


@pytest.mark.parametrize("middle", [bl.Span(BEH, size=40), bl.Span(BEH, weight=700), bl.Span(BEH, direction="rtl")])
def test_joining_survives_any_boundary(dejavu, middle):
    assert names(bl.layout([BEH + FATHA * 7, middle, BEH], font=dejavu)) == [INITIAL, MEDIAL, FINAL]


def test_joining_survives_fallback(dejavu):
    forms = "feature init { sub u0628 by first; } init; feature fina { sub u0628 by last; } fina;"
    font = factory.blocks([BEH, "first", "last"], features=f"languagesystem arab dflt; {forms}")
    page = bl.layout(f"{BEH}\u06a4{BEH}", font=[font, dejavu])
    assert names(page) == ["first", "uniFB6D", "last"]


def test_letters_without_presentation_forms():
    page, apart = bl.layout("ڕێگە"), bl.layout(ZWNJ.join("ڕێگە"))
    assert not page.missing
    assert sum(a != b for a, b in zip(names(page), names(apart))) == 3  # the first letter does not join onward


@pytest.mark.parametrize("font", [None, factory.blocks("ab" + BEH)])
@pytest.mark.parametrize(
    ("text", "bare"), [(BEH + RLM + BEH, BEH * 2), (f"{RLI}ab{PDI}", "ab"), ("a\x00\x1bb\u3164", "ab")]
)
def test_controls_take_no_room(font, text, bare):
    with_controls, without = (bl.layout(own, font=font) for own in (text, bare))
    assert with_controls.width == pytest.approx(without.width)
    assert np.array_equal(alpha(with_controls), alpha(without))


@pytest.mark.parametrize(("text", "base", "marks"), [("بَيْت", 0, 1), ("ab \u05d1\u05b8\u05d0", 3, 1)])
def test_marks_stay_on_their_bases(dejavu, text, base, marks):
    cluster = [glyph for glyph in glyphs(bl.layout(text, font=dejavu, size=50)) if glyph.cluster == base]
    (letter,) = [glyph for glyph in cluster if glyph.advance]
    assert len(cluster) == 1 + marks
    assert all(abs(glyph.x - letter.x) < letter.advance for glyph in cluster)


def test_a_mark_takes_its_base_to_a_font_that_has_both():
    page = bl.layout(hebrew("AB\u05b8"), font=factory.blocks(hebrew("AB")))
    assert [font_at(page, index).family for index in range(3)] == ["Blocks", "Noto Sans Hebrew", "Noto Sans Hebrew"]


def test_both_brackets_come_from_one_font():
    page = bl.layout(f"{HOUSE} «ab» {HOUSE}")
    assert font_at(page, 4) == font_at(page, 7) == font_at(page, 0) != font_at(page, 5)


def test_language_features_and_urdu(amiri):
    assert names(bl.layout("۴۷", font=amiri, language="fa")) != names(bl.layout("۴۷", font=amiri, language="ur"))
    assert font_at(bl.layout(HOUSE, language="ur-PK"), 0).family == "Noto Nastaliq Urdu"
    assert [len(glyphs(bl.layout("fi", features=given))) for given in (None, {"liga": False}, ["-liga"])] == [1, 2, 2]


EQUIVALENT = [
    *("é", "a\u0323\u0302", "\u212b", "\u2126", "\u0623", BEH + SHADDA + FATHA, "\ufb2e", "\u05d1\u05bc\u05b8"),
    *("\u2260", "\u226e", "\u2adc", "\u05d0", " ", "x", "("),
]  # fmt: skip


@given(st.lists(st.sampled_from(EQUIVALENT), max_size=8).map("".join), st.sampled_from(["NFC", "NFD"]))
def test_canonical_equivalents_give_the_same_pixels(text, form):
    assert np.array_equal(
        alpha(bl.layout(text, width=90)), alpha(bl.layout(unicodedata.normalize(form, text), width=90))
    )


def test_hangul_as_syllables_or_jamo():
    font = factory.build({"\ud55c": factory.STEP})
    assert art(bl.layout("\u1112\u1161\u11ab", font=font)) == art(bl.layout("\ud55c", font=font))


class TestMirroring:
    RTLM = "feature rtlm { sub u221A by turned; sub u2192 by turned; sub u0029 by turned; } rtlm;"
    FONT = factory.build(
        {**dict.fromkeys("√∑→[", factory.STEP), "(": factory.OPENING, ")": factory.CLOSING, "turned": factory.BLOCK},
        features=RTLM,
    )

    def right_to_left(self, text, font=FONT, **options):
        return bl.layout(RLO + text + PDF, font=font, fallback="none", **options)

    def test_by_pair(self):
        page = bl.layout(hebrew("AB (GD) HV"))
        assert (glyph_at(page, 3).id, glyph_at(page, 3).mirror) == (font_at(page, 3).glyph_id(")"), "pair")

    def test_each_way_once_and_nothing_else(self):
        page = self.right_to_left("(√∑→[")
        assert names(page) == ["u0029", "turned", "u2211", "u2192", "u005B"]
        assert [glyph_at(page, index).mirror for index in range(1, 6)] == ["pair", "rtlm", "flip", None, "flip"]
        assert names(self.right_to_left("→")) == ["u2192"]

    def test_flip_stays_within_the_advance(self):
        assert art(self.right_to_left("∑", size=5)) == ["....#", "....#", "....#", "..###", "....."]

    def test_with_rtlm_turned_off(self):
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
        page = bl.layout(f"\ufd3f{HOUSE}\ufd3e", font=amiri)
        assert (glyph_at(page, 0).id, glyph_at(page, 0).mirror) == (bl.Font(amiri).glyph_id("\ufd3f"), None)

    def test_none_of_dejavu_is_left_unmirrored(self, dejavu):
        font = bl.Font(dejavu)
        for character in filter(font.glyph_id, MIRRORED):
            page = self.right_to_left(character, font, size=64)
            pair = font.glyph_id(MIRROR_PAIR.get(character, "\u0378"))
            assert glyph_at(page, 1).mirror == ("pair" if pair else "flip")
            if pair:
                assert glyph_at(page, 1).id == pair
                continue
            drawn, plain = (
                alpha(own, scale=2048 / 64 / 16).sum(axis=0) for own in (page, bl.layout(character, font=font, size=64))
            )
            centres = [np.average(np.arange(len(ink)), weights=ink) for ink in (drawn, plain[::-1])]
            assert centres[0] == pytest.approx(centres[1], abs=1.1), character
