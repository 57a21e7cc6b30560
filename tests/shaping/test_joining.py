"""What parts letters, marks without a base, and presentation forms that a font lacks."""

import io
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


def test_nor_across_a_picture(dejavu):
    page = bl.layout([BEH, bl.Inline(Image.new("RGB", (5, 5))), BEH], font=dejavu)
    assert [name for name in names(page) if name != "space"] == ["uni0628"] * 2


@pytest.mark.parametrize("between", [RLM, ZWSP, "\u180f"])
def test_but_across_what_is_transparent(dejavu, between):
    assert names(bl.layout(BEH + between + BEH, font=dejavu)) == ["uniFE91", "uniFE90"]


class TestBareMarks:
    def circles(self, text, **options):
        runs = [run for line in bl.layout(text, **options).lines for run in line.runs]
        return sum(glyph.id == run.font.glyph_id(CIRCLE) for run in runs for glyph in run.glyphs)

    @pytest.mark.parametrize("marks", [FATHA, SHADDA + FATHA, "\u05b8", "\u0301"])
    @pytest.mark.parametrize("before", ["", RLM, f"{BEH}\n", f"{BEH}\t", "a\u2028"])
    def test_stand_on_one_dotted_circle(self, before, marks):
        assert self.circles(before + marks) == self.circles(f"{before}{marks}{BEH} a", width=30) == 1
        assert self.circles(before + marks, writing_mode="vertical", orientation="upright") == 1

    def test_from_another_font_if_need_be(self):
        page = bl.layout(FATHA + BEH, font=factory.blocks(FATHA + BEH))
        assert [font_at(page, index).family for index in range(2)] == ["Noto Naskh Arabic", "Blocks"]
        assert page.width > 24

    @pytest.mark.parametrize(
        "text", [BEH + FATHA, BEH + RLM + FATHA, " " + FATHA, ZWJ + FATHA, "\ufe0f", [BEH, bl.Span(FATHA, size=40)]]
    )
    def test_and_no_other_mark_does(self, text):
        assert self.circles(text) == 0


class TestRtlm:
    FONT = factory.blocks(
        ["\U00010300", "→", "(", ")", "turned"],
        features="feature rtlm { sub u10300 by turned; sub u2192 by turned; sub u0029 by turned; } rtlm;",
    )

    @pytest.mark.parametrize(
        ("features", "expected"),
        [
            (None, ["turned", "u2192", "u0029"]),
            (["rtlm"], ["turned", "turned", "u0029"]),
            (["-rtlm"], ["u10300", "u2192", "u0029"]),
        ],
    )
    def test_turns_letters_and_on_request_all_but_pairs(self, features, expected):
        assert names(bl.layout(f"{RLO}\U00010300→({PDF}", font=self.FONT, features=features)) == expected


@cache
def without_forms(path):
    """The font can still join letters, but its map no longer has the presentation forms."""
    font = TTFont(path)
    for table in font["cmap"].tables:
        table.cmap = {point: name for point, name in table.cmap.items() if not 0xFB00 <= point <= 0xFEFC}
    font.save(file := io.BytesIO())
    return bl.Font(file.getvalue())


def clusters(page):
    return [glyph.cluster for glyph in glyphs(page) if glyph.advance]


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
    def test_look_as_the_fonts_own_would(self, dejavu, text):
        with_forms, spelled = (bl.layout(text, font=font, strict=True) for font in (dejavu, without_forms(dejavu)))
        assert {run.font for run in spelled.lines[0].runs} == {without_forms(dejavu)}
        assert clusters(spelled) == clusters(with_forms)
        assert np.array_equal(alpha(spelled), alpha(with_forms))

    def test_a_contextual_font_shapes_them_as_a_word(self, amiri):
        forms = "\ufee3\ufea4\ufee4\ufeaa \ufdf2"
        word = unicodedata.normalize("NFKC", forms)
        assert np.array_equal(*(alpha(bl.layout(text, font=without_forms(amiri))) for text in (forms, word)))

    def test_wide_hebrew_letters(self):
        assert names(bl.layout("\ufb21\ufb4f", font=factory.blocks("אל"))) == ["u05D0", "u05D0", "u05DC"]

    def test_a_phrase_sign_and_a_form_without_its_letters_fall_back(self, dejavu):
        assert font_at(bl.layout("\ufdfa", font=without_forms(dejavu)), 0).family == "Noto Naskh Arabic"
        assert font_at(bl.layout(INITIAL, font=factory.blocks(LAM + ALEF)), 0).family == "Noto Naskh Arabic"
