"""Measuring lines by their ink, and the baseline of a line whose height is set."""

import pytest

import bidilayout as bl

from .. import font_factory as factory
from ..helpers import HOUSE, hebrew
from .samples import DIGIT_BLOCKS

ALEPH = hebrew("A")
URDU = "کھینچیں گیت کے ساتھ چلیں گے کبھی نہ کبھی"


def test_with_a_line_height_the_baseline_follows_the_first_font_alone():
    assert len({bl.layout(text, size=48, line_height=1.4).lines[0].baseline for text in (HOUSE, "2026", ALEPH)}) == 1
    # As in CSS: half of the leading of 10 px, and the ascent.
    assert {
        bl.layout(text, line_height=2, **DIGIT_BLOCKS).lines[0].baseline for text in ("a", f"a {HOUSE}", HOUSE)
    } == {13}


class TestFitByInk:
    @pytest.mark.parametrize("options", [{}, {"stroke_width": 3, "shadow": bl.Shadow(4, 4)}, {"max_lines": 1}])
    @pytest.mark.parametrize("align", ["start", "center", "justify"])
    def test_shrunk_nastaliq_stays_in_its_box(self, options, align):
        box = {"width": 300, "height": 120, "size": 90, "overflow": "shrink", "language": "ur", "align": align}
        layout = bl.layout(URDU, fit="ink", **box, **options)
        left, top, right, bottom = layout.ink_bounds
        assert 0 <= left < right <= 300 and 0 <= top < bottom <= 120 and not layout.overflowed
        assert layout.to_image(padding=5).size == (310, 130)
        assert bl.layout(URDU, fit="ink", **box | {"size": layout.size * 1.15, "min_size": 99}, **options).overflowed

    @pytest.mark.parametrize("writing_mode", ["horizontal", "vertical"])
    def test_padding_is_measured_from_the_ink(self, writing_mode):
        layout = bl.layout(f"{URDU[:7]}\njf", language="ur", size=50, fit="ink", writing_mode=writing_mode)
        image = layout.to_image(padding=10, background=None)
        assert image.getbbox() == pytest.approx((10, 10, image.width - 10, image.height - 10), abs=1)

    def test_alignment_places_the_ink(self):
        step = {"font": factory.build({"a": factory.STEP}), "size": 10, "width": 100, "height": 50, "fit": "ink"}
        assert bl.layout("a", align="center", valign="middle", **step).ink_bounds == (47, 21, 53, 29)
        assert bl.layout("a", align="right", valign="bottom", **step).ink_bounds == pytest.approx(
            (94, 42, 100, 50), abs=0.1
        )

    @pytest.mark.parametrize("text", ["", " ", "\n\n"])
    def test_text_with_no_ink_keeps_its_lines(self, text):
        assert bl.layout(text, fit="ink").height == bl.layout(text).height

    def test_an_ellipsis_fits_by_its_ink(self):
        layout = bl.layout(
            URDU * 3, language="ur", width=200, height=90, overflow="ellipsis", fit="ink", underline=True
        )
        left, top, right, bottom = layout.ink_bounds
        assert layout.truncated and 0 <= left < right <= 200 and 0 <= top < bottom <= 90
