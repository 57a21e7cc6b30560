"""Making a text fit its box by cutting it with an ellipsis or by shrinking it."""

import pytest

import bidilayout as bl

from .. import font_factory as factory
from ..helpers import HOUSE, glyph_at, glyphs, hebrew, names, order
from .samples import ARABIC

HAN = "\u4e2d"
BLOCKS = {"font": factory.blocks("abcdefgh…" + HAN + hebrew("ABCDEFGHVZX")), "size": 10}


class TestFitting:
    def test_ellipsis_keeps_the_logical_beginning(self):
        layout = bl.layout(hebrew("AB ab GD HV"), width=55, max_lines=1, overflow="ellipsis", **BLOCKS)
        assert order(layout.lines[0]) == [3, 2, 1, 0]
        assert (names(layout)[-1], glyph_at(layout, 4).x) == ("u2026", 5)
        assert (layout.truncated, layout.truncated_at, layout.overflowed) == (True, 4, False)

    @pytest.mark.parametrize(
        ("text", "options", "lines"),
        [
            ("ab cd ef", {"height": 25}, ["ab", "cd…"]),
            ("ab cd", {"height": 20}, ["ab", "cd"]),
            ("a\nb", {"max_lines": 1}, ["a…"]),
            ("abcdef", {"max_lines": 1, "ellipsis": "hh"}, ["abhh"]),
            ("ab cd ef", {"height": 1}, ["ab…"]),
            ("a\n\n\nb", {"max_lines": 2}, ["a…"]),
            ("a\n\n \n", {"max_lines": 1}, ["a"]),
        ],
    )
    def test_an_ellipsis_ends_the_last_line_only_if_text_is_cut(self, text, options, lines):
        assert bl.wrap(text, 40, overflow="ellipsis", **BLOCKS | options) == lines

    @pytest.mark.parametrize(
        ("text", "ellipsis", "visual_text"),
        [
            ("AB\nG", " cd 12", "cd 12 BA"),
            ("AB\nG", " (12)", "(12) BA"),
            ("ab\nc", " GD", "ab DG"),
            ("A ab\nG", "cd", "cdab A"),
        ],
    )
    def test_ellipsis_is_ordered_as_an_isolate(self, text, ellipsis, visual_text):
        options = {"width": 300, "max_lines": 1, "overflow": "ellipsis", "ellipsis": hebrew(ellipsis)}
        options["font"] = factory.blocks("abcd12()" + hebrew("ABGD"))
        assert bl.wrap(hebrew(text), visual=True, **options) == [hebrew(visual_text)]
        runs = bl.layout(hebrew(text), **options).lines[0].runs
        inked = [glyph.id for run in runs for glyph in run.glyphs if glyph.advance]
        assert inked == [runs[0].font.glyph_id(character) for character in hebrew(visual_text)]

    def test_an_arabic_ellipsis_joins_in_latin_text(self):
        layout = bl.layout("a\nb", max_lines=1, overflow="ellipsis", ellipsis=HOUSE)
        assert sorted(names(layout)) == sorted(names(bl.layout("a" + HOUSE)))

    def test_an_ellipsis_that_no_font_has_is_reported(self):
        options = {"max_lines": 1, "overflow": "ellipsis", "ellipsis": "\u0378", "fallback": "bundled"}
        with pytest.warns(bl.MissingGlyphWarning, match=r"U\+0378.*in the ellipsis"):
            bl.layout("a\nb", **options)
        with pytest.raises(bl.MissingGlyphError):
            bl.layout("a\nb", strict=True, **options)

    def test_ellipsis_removes_whole_graphemes(self):
        text = "e\u0301\u0323" * 20
        cuts = {bl.layout(text, width=width, max_lines=1, overflow="ellipsis").truncated_at for width in range(40, 90)}
        assert all(cut % 3 == 0 for cut in cuts) and len(cuts) > 2

    def test_visible_overflow_loses_nothing_and_says_where(self):
        layout = bl.layout("a b c", width=10, max_lines=2, **BLOCKS)
        assert (len(layout.lines), layout.overflow_at, layout.truncated) == (3, 4, False)
        assert bl.layout("a b c", width=10, height=15, **BLOCKS).overflow_at == 2

    @pytest.mark.parametrize(
        ("options", "size", "overflowed"),
        [
            ({"width": 30}, 7.5, False),  # the longer word must stay whole
            ({"width": 35, "max_lines": 1}, 5, False),
            ({"width": 500, "height": 90}, 10, False),
            ({"width": 14, "max_lines": 1, "min_size": 4}, 4, True),
        ],
    )
    def test_shrinking_finds_the_largest_size_that_fits(self, options, size, overflowed):
        layout = bl.layout("abcd ef", overflow="shrink", **BLOCKS | options)
        assert (layout.size, layout.overflowed) == (size, overflowed)

    def test_shrunk_text_is_the_text_at_that_size(self):
        text, box = f"{HOUSE} office (12) " * 9, {"width": 200, "height": 90}
        shrunk = bl.layout(text, size=60, overflow="shrink", **box)
        assert glyphs(shrunk) == glyphs(bl.layout(text, size=shrunk.size, **box))
        assert bl.layout(text, size=shrunk.size + 0.1, **box).overflowed


def test_a_title_that_fits_once_shrunk_is_not_cut():
    box = {"width": 300, "height": 60, "min_size": 8}
    title = bl.layout(ARABIC, overflow="shrink-ellipsis", **box)
    assert not title.truncated and 8 < title.size == bl.layout(ARABIC, overflow="shrink", **box).size < 24


class TestShrinkingTypedLines:
    @pytest.mark.parametrize("separator", ["\n", "\r\n", "\u2028", "\n\n"])
    @pytest.mark.parametrize("overflow", ["shrink", "shrink-ellipsis"])
    @pytest.mark.parametrize("region", [{}, {"region": "ellipse", "height": 200}])
    def test_a_line_beyond_max_lines_does_not_shrink_the_text(self, separator, overflow, region):
        text = hebrew("ABCD") + separator + hebrew("EFGH")
        title = bl.layout(text, width=300, max_lines=1, overflow=overflow, **region)
        assert title.size == 24 and title.lines[0].text.strip() == hebrew("ABCD")
        assert (title.overflowed, title.truncated) == (overflow == "shrink", overflow != "shrink")

    def test_the_size_is_that_of_the_lines_that_are_shown(self):
        box = {"width": 200, "max_lines": 2, "overflow": "shrink"}
        text = f"a\n{ARABIC}"
        longer = bl.layout(f"{text}\n{ARABIC * 3}", **box)
        assert longer.size == bl.layout(text, **box).size < 24
        assert longer.overflow_at == len(text) + 1

    @pytest.mark.parametrize("following", ["b", "b\n" * 3000])
    def test_the_size_leaves_space_for_the_ellipsis(self, following):
        title = bl.layout(f"{ARABIC}\n{following}", width=200, max_lines=1, overflow="shrink-ellipsis")
        assert title.truncated_at == len(ARABIC) and title.lines[0].width == pytest.approx(200, abs=1)

    def test_typed_lines_still_shrink_to_a_height(self):
        lines = bl.layout("a\nb\nc\nd", height=40, max_lines=2, overflow="shrink")
        assert lines.size == bl.layout("a\nb", height=40, overflow="shrink").size < 24
