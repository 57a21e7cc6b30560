"""Test what interrupts joining, marks without a base, `rtlm`, and presentation forms that a font lacks."""

import unicodedata
from functools import cache

import numpy as np
import pytest
from fontTools.ttLib import TTFont
from PIL import Image

import bidilayout as bl

from .. import font_factory as factory
from ..helpers import ALEF, BEH, FATHA, LAM, LRO, PDF, RLM, RLO, SHADDA, ZWJ, ZWSP, alpha, font_at, glyphs, names

ISOLATED, FINAL, INITIAL, MEDIAL = "\ufe8f", "\ufe90", "\ufe91", "\ufe92"  # of beh
CIRCLE = "\u25cc"


@pytest.mark.parametrize("between", ["\0", "\x1b", "\x1f", "\x7f", "\x9f", "\v", "\u2028", "\t"])
def test_letters_do_not_join_across_a_control(dejavu, between):
    assert [name for name in names(bl.layout(BEH + between + BEH, font=dejavu)) if name != "space"] == ["uni0628"] * 2


def test_letters_do_not_join_across_an_inline_image(dejavu):
    layout = bl.layout([BEH, bl.Inline(Image.new("RGB", (5, 5))), BEH], font=dejavu)
    assert [name for name in names(layout) if name != "space"] == ["uni0628"] * 2


@pytest.mark.parametrize("between", [RLM, ZWSP, "\u180f"])
def test_letters_join_across_a_transparent_character(dejavu, between):
    assert names(bl.layout(BEH + between + BEH, font=dejavu)) == ["uniFE91", "uniFE90"]


class TestBareMarks:
    def count_circles(self, text, **options):
        runs = [run for line in bl.layout(text, **options).lines for run in line.runs]
        return sum(glyph.id == run.font.glyph_id(CIRCLE) for run in runs for glyph in run.glyphs)

    @pytest.mark.parametrize("marks", [FATHA, SHADDA + FATHA, "\u05b8", "\u0301"])
    @pytest.mark.parametrize("before", ["", RLM, f"{BEH}\n", f"{BEH}\t", "a\u2028"])
    def test_marks_without_a_base_stand_on_one_dotted_circle(self, before, marks):
        assert self.count_circles(before + marks) == self.count_circles(f"{before}{marks}{BEH} a", width=30) == 1
        assert self.count_circles(before + marks, writing_mode="vertical", orientation="upright") == 1

    def test_the_circle_comes_from_another_font_if_the_font_lacks_it(self):
        layout = bl.layout(FATHA + BEH, font=factory.blocks(FATHA + BEH))
        assert [font_at(layout, index).family for index in range(2)] == ["Noto Naskh Arabic", "Blocks"]
        assert layout.width > 24

    @pytest.mark.parametrize(
        "text", [BEH + FATHA, BEH + RLM + FATHA, " " + FATHA, ZWJ + FATHA, "\ufe0f", [BEH, bl.Span(FATHA, size=40)]]
    )
    def test_a_mark_with_a_base_gets_no_circle(self, text):
        assert self.count_circles(text) == 0


class TestRtlm:
    FONT = factory.blocks(
        ["\U00010300", "→", "(", ")", "mirrored"],
        features="feature rtlm { sub u10300 by mirrored; sub u2192 by mirrored; sub u0029 by mirrored; } rtlm;",
    )

    @pytest.mark.parametrize(
        ("features", "expected"),
        [
            (None, ["mirrored", "u2192", "u0029"]),
            (["rtlm"], ["mirrored", "mirrored", "u0029"]),
            (["-rtlm"], ["u10300", "u2192", "u0029"]),
        ],
    )
    def test_rtlm_mirrors_letters_and_on_request_everything_except_pairs(self, features, expected):
        assert names(bl.layout(f"{RLO}\U00010300→({PDF}", font=self.FONT, features=features)) == expected


@cache
def without_forms(path):
    """Return the font without presentation forms in its character map. It can still join letters."""
    font = TTFont(path)
    for table in font["cmap"].tables:
        table.cmap = {point: name for point, name in table.cmap.items() if not 0xFB00 <= point <= 0xFEFC}
    return bl.Font(factory.saved(font))


def clusters(layout):
    return [glyph.cluster for glyph in glyphs(layout) if glyph.advance]


@pytest.mark.filterwarnings("ignore:the text seems to be reshaped")
class TestPresentationForms:
    @pytest.mark.parametrize(
        "text",
        [
            *(ISOLATED, FINAL, INITIAL, MEDIAL, "\ufefb", "\ufefc", "\ufb8f", "\ufb01"),
            INITIAL + MEDIAL + FINAL,
            FINAL + MEDIAL + INITIAL,
            ISOLATED * 2 + INITIAL * 2 + FINAL * 2,
            BEH + MEDIAL + BEH + ISOLATED + BEH,
            INITIAL + FATHA + MEDIAL + SHADDA + FINAL,
            f"{INITIAL}\ufefc {ISOLATED}",
            f"{LRO}{FINAL}{MEDIAL}{INITIAL}{ISOLATED}\ufefc{INITIAL} {MEDIAL}{PDF}",
        ],
        ids=ascii,
    )
    def test_replaced_forms_look_like_the_forms_in_the_font(self, dejavu, text):
        with_forms, spelled = (bl.layout(text, font=font, strict=True) for font in (dejavu, without_forms(dejavu)))
        assert {run.font for run in spelled.lines[0].runs} == {without_forms(dejavu)}
        assert clusters(spelled) == clusters(with_forms)
        assert np.array_equal(alpha(spelled), alpha(with_forms))

    def test_a_contextual_font_shapes_replaced_forms_as_a_word(self, amiri):
        forms = "\ufee3\ufea4\ufee4\ufeaa \ufdf2"
        word = unicodedata.normalize("NFKC", forms)
        assert np.array_equal(*(alpha(bl.layout(text, font=without_forms(amiri))) for text in (forms, word)))

    def test_hebrew_presentation_forms_become_ordinary_letters(self):
        alef_and_lamed = "\u05d0\u05dc"
        assert names(bl.layout("\ufb21\ufb4f", font=factory.blocks(alef_and_lamed))) == ["u05D0", "u05D0", "u05DC"]

    def test_a_phrase_sign_and_a_form_without_its_letters_fall_back(self, dejavu):
        assert font_at(bl.layout("\ufdfa", font=without_forms(dejavu)), 0).family == "Noto Naskh Arabic"
        assert font_at(bl.layout(INITIAL, font=factory.blocks(LAM + ALEF)), 0).family == "Noto Naskh Arabic"
