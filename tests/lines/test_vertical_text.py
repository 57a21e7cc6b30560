"""Vertical text: the rotation of glyphs, and the order of columns."""

import pytest

import bidilayout as bl

from .. import font_factory as factory
from ..helpers import art, hebrew, names, order

HAN = "\u4e2d"


class TestVertical:
    @pytest.fixture
    def options(self):
        shapes = dict.fromkeys(f"{HAN}a\u300c\u3008" + hebrew("AB"), factory.STEP) | {"tall": factory.BLOCK}
        builder = factory.builder_of(shapes, features="feature vert { sub u300C by tall; } vert;")
        builder.setupVerticalMetrics(dict.fromkeys(builder.font.getGlyphOrder(), (1200, 0)))
        builder.setupVerticalHeader(ascent=500, descent=-500)
        return {"font": factory.saved(builder.font), "size": 10, "writing_mode": "vertical"}

    def test_ideographs_stand_upright_with_their_vertical_metrics_and_forms(self, options):
        layout = bl.layout(HAN + "\u300c\u3008", **options)
        assert (layout.width, layout.height, names(layout)) == (10, 12 + 12 + 10, ["u4E2D", "tall", "u3008"])
        assert art(layout)[5:9] == ["##........", "######....", "######....", ".........."]

    def test_other_scripts_are_rotated_clockwise_unless_the_orientation_says_otherwise(self, options):
        assert art(bl.layout("a", **options))[1:3] == ["..########", "..##......"]
        assert bl.layout("a", orientation="upright", **options).lines[0].runs[0].rotation == 0
        assert bl.layout(HAN, orientation="sideways", **options).lines[0].runs[0].rotation == 90

    @pytest.mark.parametrize(("columns", "axes"), [("rtl", [15, 5]), ("ltr", [5, 15])])
    def test_columns_follow_each_other_in_the_requested_direction(self, options, columns, axes):
        layout = bl.layout(HAN * 3, height=30, columns=columns, **options)
        assert ([line.baseline for line in layout.lines], layout.width) == (axes, 20)

    def test_right_to_left_text_is_reordered_as_in_css_or_rotated_as_in_unicode_3(self, options):
        css, by_levels = (
            bl.layout(hebrew("aAB"), rotation=rotation, **options) for rotation in ("clockwise", "levels")
        )
        assert (order(css.lines[0]), [run.rotation for run in css.lines[0].runs]) == ([0, 2, 1], [90, 90])
        assert (order(by_levels.lines[0]), [run.rotation for run in by_levels.lines[0].runs]) == ([0, 1, 2], [90, -90])
        assert art(by_levels)[10:20] == [row[::-1] for row in art(css)[:10][::-1]]

    def test_the_underline_is_at_the_feet_of_rotated_glyphs(self, options):
        rows = art(bl.layout(hebrew("aA"), rotation="levels", underline=True, **options))
        assert rows[10:] == [row[::-1] for row in rows[:10][::-1]] and {row[0] for row in rows[:10]} == {"#"}

    def test_emoji_stand_in_their_place(self):
        layout = bl.layout(factory.SMILE, writing_mode="vertical", size=40)
        assert layout.ink_bounds == pytest.approx((0, 0, layout.width, layout.height), abs=3)
        assert 0.5 < sum(row.count("#") for row in art(layout)) / (layout.width * layout.height) < 1
