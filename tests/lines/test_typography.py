import math
import sys
from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import bidilayout as bl

from .. import font_factory as factory
from ..helpers import HOUSE, art, glyph_at, glyphs, hebrew, names, order

HAN = "\u4e2d"
BLOCKS = {"font": factory.blocks("abcdefgh…" + HAN + hebrew("ABCDEFGHVZX")), "size": 10}


class TestJustification:
    def test_spaces_stretch_and_the_last_line_stays(self):
        text = [hebrew("AB "), bl.Span(hebrew("GD"), color="red"), hebrew(" HV ZX")]
        first, last = bl.layout(text, width=100, align="justify", **BLOCKS).lines
        assert (first.x, first.width, last.x, last.width) == pytest.approx((0, 100, 80, 20))
        lefts = {glyph.cluster: glyph.x for run in first.runs for glyph in run.glyphs}
        assert [lefts[index] for index in (0, 1, 3, 4, 6, 7)] == pytest.approx([90, 80, 50, 40, 10, 0])

    def test_between_ideographs(self):
        page = bl.layout(HAN * 4, width=36, align="justify", **BLOCKS)
        assert [glyph.x for glyph in glyphs(page)] == pytest.approx([0, 13, 26, 0])

    def test_not_before_a_forced_break(self):
        assert bl.layout("a b\u2028c", width=99, align="justify", **BLOCKS).lines[0].width == 30

    @pytest.mark.parametrize("kashida", [False, True])
    @pytest.mark.parametrize("name", ["paragraphs", "udhr_arb", "udhr_eng", "udhr_heb", "udhr_pes_1", "udhr_urd"])
    def test_the_corpus_is_flush(self, corpus, amiri, name, kashida):
        for font in (None, amiri):
            page = bl.layout(corpus(name), font=font, width=500, align="justify", kashida=kashida)
            for line in page.lines[:-1]:
                if not line.text.endswith("\n") and " " in line.text.strip():
                    visible = [run for run in line.runs if run.start < line.start + len(line.text.rstrip())]
                    drawn = sum(glyph.advance for run in visible for glyph in run.glyphs)
                    assert (visible[0].x, drawn) == pytest.approx((0, 500), abs=0.5)


class TestKashida:
    def elongated(self, words, font, extra=60, **options):
        """The text with a tatweel after each letter that is drawn out."""
        width = bl.layout(words, font=font, **options).width + extra
        page = bl.layout(f"{words} {HOUSE * 9}", font=font, width=width, align="justify", kashida=True, **options)
        line = page.lines[0]
        assert (line.text, line.width) == (words + " ", pytest.approx(width))
        drawn = {g.cluster for run in line.runs for g in run.glyphs if g.id == run.font.glyph_id("\u0640")}
        return "".join(letter + "\u0640" * (index in drawn) for index, letter in enumerate(words))

    @pytest.mark.parametrize(
        "expected",
        [
            "كتـب دار لا بيـت",  # nothing joins in the second word, and the third is lam-alef
            "مسـلم مدينـة",  # after seen; before a final teh marbuta
            "علمـا كبـير",  # before a final alef; before a tooth that a final reh follows
            "كلام الله بيـت",
        ],
    )
    def test_places(self, dejavu, expected):
        assert self.elongated(expected.replace("\u0640", ""), dejavu) == expected

    def test_never_in_nastaliq(self):
        words = "کتاب سیب"
        assert self.elongated(words, None, extra=15, language="ur") == words

    def test_takes_most_of_the_room_in_a_font_that_shapes_its_tatweel(self, amiri):
        def widest_space(kashida):
            page = bl.layout(f"سمع صبر شعوب {HOUSE * 9}", font=amiri, width=190, align="justify", kashida=kashida)
            return max(glyph_at(page, index).advance for index in (3, 7))

        assert widest_space(True) < widest_space(False) / 2


class TestBreaking:
    def test_balanced(self):
        assert bl.wrap("aa bb cc dd", 80, **BLOCKS) == ["aa bb cc", "dd"]
        assert bl.wrap("aa bb cc dd", 80, breaking="balanced", **BLOCKS) == ["aa bb", "cc dd"]
        assert bl.wrap("abcdef a", 70, breaking="balanced", **BLOCKS) == ["abcdef", "a"]

    @given(
        st.lists(
            st.sampled_from(["a", "To", "wave", "AVA", HOUSE, "في", "لا", "\u05d0\u05d1"]), min_size=1, max_size=9
        ),
        st.integers(70, 200),
    )
    def test_optimal_equals_brute_force(self, amiri, words, width):
        def cost(lines):
            widths = [bl.layout(" ".join(line), font=amiri, direction="rtl").width for line in lines]
            return sum((width - own) ** 2 for own in widths[:-1]) if max(widths) <= width else math.inf

        def chosen():
            return [
                line.split()
                for line in bl.wrap(" ".join(words), width, font=amiri, direction="rtl", breaking="optimal")
            ]

        cuts = (cut for count in range(len(words)) for cut in combinations(range(1, len(words)), count))
        best = min(cost([words[a:b] for a, b in pairwise([0, *cut, len(words)])]) for cut in cuts)
        assert cost(chosen()) == pytest.approx(best, rel=0.02, abs=1)  # spaces take their neighbours' script

    def test_optimal_looks_ahead(self):
        assert bl.wrap("aaa bb cc ddddd", 60, breaking="optimal", **BLOCKS) == ["aaa", "bb cc", "ddddd"]


class TestHyphenation:
    @pytest.fixture(autouse=True)
    def pyphen(self):
        pytest.importorskip("pyphen")

    def test_by_language(self):
        assert bl.wrap("hyphenation", 110, hyphenate=True, language="en-US") == ["hyphen-", "ation"]
        assert bl.wrap("Silbentrennung", 100, hyphenate=True, language="de") == ["Silben-", "tren-", "nung"]

    def test_the_hyphen_follows_its_word_in_a_mixed_line(self):
        page = bl.layout(hebrew("AB hyphenation"), width=140, hyphenate=True, language="en")
        assert [(run.start, run.end) for run in page.lines[0].runs] == [(3, 9), (9, 9), (0, 3)]

    def test_never_in_a_cursive_script(self):
        assert "-" not in "".join(bl.wrap("استخدامات المستشفيات", 60, hyphenate=True, language="en"))

    def test_says_what_is_lacking(self, monkeypatch):
        with pytest.warns(bl.TextWarning, match="no hyphenation dictionary for 'ar'"):
            bl.wrap("hyphenation", 110, hyphenate=True, language="ar")
        monkeypatch.setitem(sys.modules, "pyphen", None)
        with pytest.raises(bl.Error, match=r"bidilayout\[hyphenation\]"):
            bl.layout("a", hyphenate=True)


class TestFitting:
    def test_ellipsis_keeps_the_logical_beginning(self):
        page = bl.layout(hebrew("AB ab GD HV"), width=55, max_lines=1, overflow="ellipsis", **BLOCKS)
        assert order(page.lines[0]) == [3, 2, 1, 0]
        assert (names(page)[-1], glyph_at(page, 4).x) == ("u2026", 5)
        assert (page.truncated, page.truncated_at, page.overflowed) == (True, 4, False)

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
    def test_ellipsis(self, text, options, lines):
        assert bl.wrap(text, 40, overflow="ellipsis", **BLOCKS | options) == lines

    @pytest.mark.parametrize(
        ("text", "ellipsis", "shown"),
        [
            ("AB\nG", " cd 12", "cd 12 BA"),
            ("AB\nG", " (12)", "(12) BA"),
            ("ab\nc", " GD", "ab DG"),
            ("A ab\nG", "cd", "cdab A"),
        ],
    )
    def test_ellipsis_is_ordered_as_an_isolate(self, text, ellipsis, shown):
        options = {"width": 300, "max_lines": 1, "overflow": "ellipsis", "ellipsis": hebrew(ellipsis)}
        options["font"] = factory.blocks("abcd12()" + hebrew("ABGD"))
        assert bl.wrap(hebrew(text), visual=True, **options) == [hebrew(shown)]
        runs = bl.layout(hebrew(text), **options).lines[0].runs
        inked = [glyph.id for run in runs for glyph in run.glyphs if glyph.advance]
        assert inked == [runs[0].font.glyph_id(character) for character in hebrew(shown)]

    def test_an_arabic_ellipsis_joins_in_latin_text(self):
        page = bl.layout("a\nb", max_lines=1, overflow="ellipsis", ellipsis=HOUSE)
        assert sorted(names(page)) == sorted(names(bl.layout("a" + HOUSE)))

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
        page = bl.layout("a b c", width=10, max_lines=2, **BLOCKS)
        assert (len(page.lines), page.overflow_at, page.truncated) == (3, 4, False)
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
    def test_shrink(self, options, size, overflowed):
        page = bl.layout("abcd ef", overflow="shrink", **BLOCKS | options)
        assert (page.size, page.overflowed) == (size, overflowed)

    def test_shrunk_text_is_the_text_at_that_size(self):
        text, box = f"{HOUSE} office (12) " * 9, {"width": 200, "height": 90}
        shrunk = bl.layout(text, size=60, overflow="shrink", **box)
        assert glyphs(shrunk) == glyphs(bl.layout(text, size=shrunk.size, **box))
        assert bl.layout(text, size=shrunk.size + 0.1, **box).overflowed


class TestVertical:
    @pytest.fixture
    def options(self):
        shapes = dict.fromkeys(f"{HAN}a\u300c\u3008" + hebrew("AB"), factory.STEP) | {"tall": factory.BLOCK}
        builder = factory.builder_of(shapes, features="feature vert { sub u300C by tall; } vert;")
        builder.setupVerticalMetrics(dict.fromkeys(builder.font.getGlyphOrder(), (1200, 0)))
        builder.setupVerticalHeader(ascent=500, descent=-500)
        return {"font": factory.saved(builder.font), "size": 10, "writing_mode": "vertical"}

    def test_upright_with_vertical_metrics_and_forms(self, options):
        page = bl.layout(HAN + "\u300c\u3008", **options)
        assert (page.width, page.height, names(page)) == (10, 12 + 12 + 10, ["u4E2D", "tall", "u3008"])
        assert art(page)[5:9] == ["##........", "######....", "######....", ".........."]

    def test_others_turn_clockwise(self, options):
        assert art(bl.layout("a", **options))[1:3] == ["..########", "..##......"]
        assert bl.layout("a", orientation="upright", **options).lines[0].runs[0].rotation == 0
        assert bl.layout(HAN, orientation="sideways", **options).lines[0].runs[0].rotation == 90

    @pytest.mark.parametrize(("columns", "axes"), [("rtl", [15, 5]), ("ltr", [5, 15])])
    def test_columns(self, options, columns, axes):
        page = bl.layout(HAN * 3, height=30, columns=columns, **options)
        assert ([line.baseline for line in page.lines], page.width) == (axes, 20)

    def test_css_reorders_and_unicode_3_turns(self, options):
        css, by_levels = (bl.layout(hebrew("aAB"), rotation=way, **options) for way in ("clockwise", "levels"))
        assert (order(css.lines[0]), [run.rotation for run in css.lines[0].runs]) == ([0, 2, 1], [90, 90])
        assert (order(by_levels.lines[0]), [run.rotation for run in by_levels.lines[0].runs]) == ([0, 1, 2], [90, -90])
        assert art(by_levels)[10:20] == [row[::-1] for row in art(css)[:10][::-1]]

    def test_the_underline_is_at_the_feet_of_turned_glyphs(self, options):
        rows = art(bl.layout(hebrew("aA"), rotation="levels", underline=True, **options))
        assert rows[10:] == [row[::-1] for row in rows[:10][::-1]] and {row[0] for row in rows[:10]} == {"#"}

    def test_emoji_stand_in_their_place(self):
        page = bl.layout(factory.SMILE, writing_mode="vertical", size=40)
        assert page.ink_bounds == pytest.approx((0, 0, page.width, page.height), abs=3)
        assert 0.5 < sum(row.count("#") for row in art(page)) / (page.width * page.height) < 1
