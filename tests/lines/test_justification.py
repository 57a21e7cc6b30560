"""Justification by spaces and by kashidas: which joins are stretched, and in which fonts."""

import pytest

import bidilayout as bl

from .. import font_factory as factory
from ..helpers import BEH, HOUSE, glyph_at, glyphs, hebrew

HAN = "\u4e2d"
BLOCKS = {"font": factory.blocks("abcdefgh…" + HAN + hebrew("ABCDEFGHVZX")), "size": 10}
TATWEEL = "\u0640"
STROKE = [(0, 0, 1000, 100)]


class TestJustification:
    def test_spaces_stretch_and_the_last_line_stays(self):
        text = [hebrew("AB "), bl.Span(hebrew("GD"), color="red"), hebrew(" HV ZX")]
        first, last = bl.layout(text, width=100, align="justify", **BLOCKS).lines
        assert (first.x, first.width, last.x, last.width) == pytest.approx((0, 100, 80, 20))
        lefts = {glyph.cluster: glyph.x for run in first.runs for glyph in run.glyphs}
        assert [lefts[index] for index in (0, 1, 3, 4, 6, 7)] == pytest.approx([90, 80, 50, 40, 10, 0])

    def test_space_is_added_between_ideographs(self):
        layout = bl.layout(HAN * 4, width=36, align="justify", **BLOCKS)
        assert [glyph.x for glyph in glyphs(layout)] == pytest.approx([0, 13, 26, 0])

    def test_a_line_before_a_forced_break_is_not_justified(self):
        assert bl.layout("a b\u2028c", width=99, align="justify", **BLOCKS).lines[0].width == 30

    @pytest.mark.parametrize("kashida", [False, True])
    @pytest.mark.parametrize("name", ["paragraphs", "udhr_arb", "udhr_eng", "udhr_heb", "udhr_pes_1", "udhr_urd"])
    def test_justified_lines_of_the_corpus_reach_both_edges(self, corpus, amiri, name, kashida):
        for font in (None, amiri):
            layout = bl.layout(corpus(name), font=font, width=500, align="justify", kashida=kashida)
            for line in layout.lines[:-1]:
                if not line.text.endswith("\n") and " " in line.text.strip():
                    visible = [run for run in line.runs if run.start < line.start + len(line.text.rstrip())]
                    drawn = sum(glyph.advance for run in visible for glyph in run.glyphs)
                    assert (visible[0].x, drawn) == pytest.approx((0, 500), abs=0.5)


def test_justify_all_stretches_the_last_or_only_line():
    assert [line.width for line in bl.layout("a b\na b", width=90, align="justify-all", **BLOCKS).lines] == [90, 90]
    word = bl.layout(HOUSE, width=100, align="justify-all", kashida=True)
    assert 90 < word.lines[0].width <= 100


class TestKashida:
    def elongated(self, words, font, extra=60, **options):
        """Justify the words, and return them with a tatweel after each letter that has a kashida."""
        width = bl.layout(words, font=font, **options).width + extra
        layout = bl.layout(f"{words} {HOUSE * 9}", font=font, width=width, align="justify", kashida=True, **options)
        line = layout.lines[0]
        assert (line.text, line.width) == (words + " ", pytest.approx(width))
        drawn = {glyph.cluster for run in line.runs for glyph in run.glyphs if glyph.id == run.font.glyph_id(TATWEEL)}
        return "".join(letter + TATWEEL if index in drawn else letter for index, letter in enumerate(words))

    @pytest.mark.parametrize(
        "expected",
        [
            # Nothing joins in the second word, and the third is lam-alef.
            "كتـب دار لا بيـت",
            # After seen; before a final teh marbuta.
            "مسـلم مدينـة",
            # Before a final alef; before a tooth that a final reh follows.
            "علمـا كبـير",
            "كلام الله بيـت",
        ],
    )
    def test_each_word_is_stretched_at_its_preferred_join(self, dejavu, expected):
        assert self.elongated(expected.replace(TATWEEL, ""), dejavu) == expected

    def test_nastaliq_gets_no_kashida(self):
        words = "کتاب سیب"
        assert self.elongated(words, None, extra=15, language="ur") == words

    def test_kashidas_take_most_of_the_free_space_in_a_font_that_shapes_its_tatweel(self, amiri):
        words = "سمع صبر شعوب"

        def widest_space(kashida):
            layout = bl.layout(f"{words} {HOUSE * 9}", font=amiri, width=190, align="justify", kashida=kashida)
            return max(glyph_at(layout, index).advance for index in (3, 7))

        assert widest_space(kashida=True) < widest_space(kashida=False) / 2


def gets_kashida(word, font=None, **options):
    """Return whether justifying a line of this word with kashida=True adds any glyphs to it."""
    text = f"{word} {word}"
    width = bl.layout(text, font=font, **options).width + 60

    def glyph_count(kashida):
        layout = bl.layout(f"{text} {BEH * 30}", font=font, width=width, align="justify", kashida=kashida, **options)
        return sum(len(run.glyphs) for run in layout.lines[0].runs)

    return glyph_count(kashida=True) > glyph_count(kashida=False)


@pytest.mark.parametrize(
    "word",
    [
        "الله",
        "اللہ",
        "اللھ",
        "اللهم",
        "اللّٰهُمَّ",
        "ٱللَّهِ",
        "لله",
        "باللہ",
        "واللهم،",
    ],
)
def test_the_name_of_god_gets_no_kashida(dejavu, word):
    assert not gets_kashida(word, dejavu) and not gets_kashida(word)


@pytest.mark.parametrize(
    "word",
    [
        "اللهب",
        "اللهجة",
        "اللبن",
    ],
)
def test_words_that_only_begin_like_the_name_of_god_get_a_kashida(dejavu, word):
    assert gets_kashida(word, dejavu)


def joining_font(tatweel, features="", **options):
    shapes = {BEH: [*STROKE, (400, 100, 500, 400)], TATWEEL: tatweel}
    return factory.build(shapes, features=features and f"languagesystem arab dflt; {features}", **options)


@pytest.mark.parametrize("options", [{}, {"weight": 700, "italic": True}])
@pytest.mark.parametrize(
    ("tatweel", "expected"),
    [
        (STROKE, True),
        ([(-20, 0, 1020, 100)], True),
        ([(40, 0, 960, 100)], False),
        ([(0, -60, 1000, 40)], False),
        ([], False),
    ],
    ids=["even", "overlapping", "dashed", "too low", "blank"],
)
def test_a_font_gets_kashidas_only_if_its_tatweel_continues_the_joining_stroke(tatweel, expected, options):
    assert gets_kashida(BEH * 2, joining_font(tatweel), **options) == expected


def test_the_name_of_a_font_does_not_decide_whether_it_gets_kashidas():
    assert gets_kashida(BEH * 2, joining_font(STROKE, family="Flat Ruqaa Nastaliq"))


def test_a_font_with_a_sloping_baseline_gets_no_kashida():
    letter = "pos cursive u0628 <anchor 1000 100> <anchor 0 0>;"
    assert not gets_kashida(BEH * 2, joining_font(STROKE, f"feature curs {{ lookupflag RightToLeft; {letter} }} curs;"))
