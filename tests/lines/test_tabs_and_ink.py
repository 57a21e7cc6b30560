import numpy as np
import pytest

import bidilayout as bl
from bidilayout.lines import greedy
from bidilayout.readers.option_table import parse_option

from .. import font_factory as factory
from ..helpers import HOUSE, alpha, art, glyph_at, hebrew

ALEPH = hebrew("A")
SIGNS = "ab0123456789.,\u0661\u0662\u0665\u066b\u066c" + ALEPH
BLOCKS = {"font": factory.blocks(SIGNS), "size": 10}  # each character: 10 px
URDU = "کھینچیں گیت کے ساتھ چلیں گے کبھی نہ کبھی"


class TestTabs:
    @pytest.mark.parametrize("alignment", ["end", "center", "decimal"])
    def test_a_line_of_many_stops_is_not_found_by_trying_each(self, alignment, monkeypatch):
        tried, draft_line = [], greedy.draft_line
        monkeypatch.setattr(greedy, "draft_line", lambda *given: tried.append(given) or draft_line(*given))
        page = bl.layout("\t1.5" * 400, tabs=[(100 * n, alignment) for n in range(1, 401)], width=10_050, **BLOCKS)
        assert page.lines[0].text.count("1.5") == 100
        assert len(tried) < 5 * len(page.lines)

    def test_stops_may_be_an_array_and_are_limited(self):
        assert bl.layout("a\tb", tabs=np.array([100, 200]), **BLOCKS).width == 110
        with pytest.raises(bl.LimitError, match="tab_size"):
            bl.layout("a", tabs=range(10**30))

    @pytest.mark.parametrize(("alignment", "start"), [("start", 100), ("end", 70), ("center", 85), ("decimal", 70)])
    def test_count_from_the_start_edge(self, alignment, start):
        options = {"tabs": [(100, alignment)], "width": 300, **BLOCKS}
        assert glyph_at(bl.layout("a\tbbb", **options), 2).x == pytest.approx(start)
        assert glyph_at(bl.layout(f"{ALEPH}\t{ALEPH * 3}", **options), 2).x == pytest.approx(300 - start - 10)

    @pytest.mark.parametrize(("direction", "place"), [("ltr", 100), ("rtl", 200)])
    @pytest.mark.parametrize(
        ("cell", "units"),
        [
            *[("12.50", 1), ("7", 0), ("1,200", 4), ("1,200.5", 4), ("1.200,50", 4), ("0,125", 0), ("1.200.000", 8)],
            *[("\u0661\u066c\u0662\u0662\u0662\u066b\u0665", 4), (f"3.5 {ALEPH}", 0), (f"{ALEPH} 35", 3)],
        ],
    )
    def test_decimal_stops_end_the_whole_part(self, direction, place, cell, units):
        page = bl.layout(f"a\t{cell}", tabs=[(100, "decimal")], direction=direction, width=300, **BLOCKS)
        assert glyph_at(page, 2 + units).x + 10 == pytest.approx(place)

    def test_a_stop_at_the_far_edge_keeps_the_row_on_one_line(self):
        page = bl.layout("a b\t12 50", tabs=[(100, "end")], width=100, **BLOCKS)
        assert [line.width for line in page.lines] == [pytest.approx(100)]

    def test_columns_never_run_together_and_default_stops_follow(self):
        page = bl.layout("aaa\tbbb\ta", tabs=[(40, "end")], tab_size=5, **BLOCKS)
        assert (glyph_at(page, 4).x, glyph_at(page, 8).x) == pytest.approx((40, 100))

    @pytest.mark.parametrize("direction", ["ltr", "rtl"])
    @pytest.mark.parametrize("alignment", ["center", "decimal"])
    @pytest.mark.parametrize("item", ["a", "aaa aaa aaa aaa"])
    def test_a_last_field_that_would_leave_the_box_ends_at_its_edge(self, direction, alignment, item):
        options = {"tabs": [(100, "center"), (280, alignment)], "direction": direction, "width": 300, **BLOCKS}
        text = f"{item}\t2\t1234.567"
        page = bl.layout(text, **options)
        short = bl.layout(f"{item}\t2\t1", **options)
        assert [line.start for line in page.lines] == [line.start for line in short.lines]
        assert glyph_at(page, len(item) + 1).x == pytest.approx(glyph_at(short, len(item) + 1).x)
        assert glyph_at(page, text.index("1")).x == pytest.approx(220 if direction == "ltr" else 0)
        assert not page.overflowed

    def test_a_last_field_that_may_shrink_keeps_its_stop(self):
        page = bl.layout("a\t1.234", tabs=[(280, "decimal")], width=300, overflow="shrink", **BLOCKS)
        assert page.size == pytest.approx(5, abs=0.05)
        assert glyph_at(page, 3).x == pytest.approx(280)

    @pytest.mark.parametrize(
        "written", ["100,300:end,1in:decimal", "100, 300 end, 1 in decimal", "100;300=END;72:decimal"]
    )
    def test_as_a_flag(self, written):
        assert parse_option("tabs", written) == [(100, "start"), (300, "end"), (72, "decimal")]

    @pytest.mark.parametrize("tabs", [100, (300, "end"), [(1, "right")], [5, 5], [-1]])
    def test_wrong_stops_are_refused(self, tabs):
        with pytest.raises(bl.Error, match="tabs"):
            bl.layout("a", tabs=tabs)


def test_justify_all_stretches_the_last_or_only_line():
    assert [line.width for line in bl.layout("a b\na b", width=90, align="justify-all", **BLOCKS).lines] == [90, 90]
    word = bl.layout(HOUSE, width=100, align="justify-all", kashida=True)
    assert 90 < word.lines[0].width <= 100


def test_with_a_line_height_the_baseline_follows_the_first_font_alone():
    assert len({bl.layout(text, size=48, line_height=1.4).lines[0].baseline for text in (HOUSE, "2026", ALEPH)}) == 1
    # As in CSS: half of the leading of 10 px, and the ascent.
    assert {bl.layout(text, line_height=2, **BLOCKS).lines[0].baseline for text in ("a", f"a {HOUSE}", HOUSE)} == {13}


class TestHighlights:
    def test_padding_does_not_move_the_text(self):
        page = bl.layout("a", highlight="red", highlight_padding=(3, 1), **BLOCKS)
        assert page.ink_bounds == page.boxes("word")[0].ink == (-3, -1, 13, 11) and page.width == 10

    @pytest.mark.parametrize("scale", [1, 1.37])
    @pytest.mark.parametrize("padding", [0, 2.5])
    def test_lines_merge_without_a_seam_a_notch_or_doubled_alpha(self, scale, padding):
        box = {"highlight": "#ff000080", "highlight_padding": padding, "highlight_radius": 4, "color": (0, 0, 0, 0)}
        pixels = alpha(bl.layout("aa\naa\naa", **box, **BLOCKS), scale=scale)
        assert pixels.max() == 128 and pixels[0, 0] == 0
        assert np.ptp(pixels[7:-7], axis=0).max() <= 1

    def test_corners_are_quarter_circles(self):
        page = bl.layout("aaaa", highlight="red", highlight_radius=99, color=(0, 0, 0, 0), **BLOCKS)
        assert alpha(page, scale=4).sum() / 255 / 16 == pytest.approx(30 * 10 + np.pi * 25, rel=0.002)
        assert art(page)[5] == "+" + "#" * 38 + "+"


class TestFitByInk:
    @pytest.mark.parametrize("options", [{}, {"stroke_width": 3, "shadow": bl.Shadow(4, 4)}, {"max_lines": 1}])
    @pytest.mark.parametrize("align", ["start", "center", "justify"])
    def test_shrunk_nastaliq_stays_in_its_box(self, options, align):
        box = {"width": 300, "height": 120, "size": 90, "overflow": "shrink", "language": "ur", "align": align}
        page = bl.layout(URDU, fit="ink", **box, **options)
        left, top, right, bottom = page.ink_bounds
        assert 0 <= left < right <= 300 and 0 <= top < bottom <= 120 and not page.overflowed
        assert page.to_image(padding=5).size == (310, 130)
        assert bl.layout(URDU, fit="ink", **box | {"size": page.size * 1.15, "min_size": 99}, **options).overflowed

    @pytest.mark.parametrize("writing_mode", ["horizontal", "vertical"])
    def test_padding_is_measured_from_the_ink(self, writing_mode):
        page = bl.layout(f"{URDU[:7]}\njf", language="ur", size=50, fit="ink", writing_mode=writing_mode)
        image = page.to_image(padding=10, background=None)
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
        page = bl.layout(URDU * 3, language="ur", width=200, height=90, overflow="ellipsis", fit="ink", underline=True)
        left, top, right, bottom = page.ink_bounds
        assert page.truncated and 0 <= left < right <= 200 and 0 <= top < bottom <= 90
