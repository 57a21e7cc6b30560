"""Test spans, inline images, paint, spacing and markup."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import bidilayout as bl
from bidilayout import Span

from .. import font_factory as factory
from ..helpers import ALEF, BEH, FATHA, HOUSE, LAM, alpha, art, count_color, glyph_at, glyphs, hebrew, mixed_text, order

RED = (255, 0, 0)
BLACK = (0, 0, 0)
UNJOINED_WORD = "دار"
BLOCKS = {"font": factory.blocks("abc" + hebrew("ABC")), "size": 10}
DOT = {"font": factory.build({"a": [(400, 300, 600, 500)]}), "size": 10}


def recolored(text, start, end, **style):
    """Return the text with one range in red."""
    return [text[:start], Span(text[start:end], color="red", **style), text[end:]]


@given(mixed_text, st.integers(0, 20), st.integers(1, 5))
def test_paint_never_changes_glyphs(text, start, length):
    painted = bl.layout(recolored(text, start, start + length, underline=True, stroke_width=1), width=150)
    assert glyphs(painted) == glyphs(bl.layout(text, width=150))


@pytest.mark.parametrize(("text", "index"), [(HOUSE, 1), (LAM + ALEF, 0), (BEH + LAM + FATHA + ALEF, 2), ("fi", 1)])
def test_one_red_character_keeps_the_ink(dejavu, text, index):
    painted = bl.layout(recolored(text, index, index + 1), font=dejavu, size=80)
    assert np.array_equal(alpha(painted), alpha(bl.layout(text, font=dejavu, size=80)))
    assert count_color(painted.to_image(), RED) and count_color(painted.to_image(), BLACK)


def test_only_the_mark_is_red(dejavu):
    image = bl.render(recolored(BEH + LAM + FATHA + ALEF, 2, 3), font=dejavu, size=80)
    assert count_color(image, BLACK) == count_color(bl.render(BEH + LAM + ALEF, font=dejavu, size=80), BLACK)


@pytest.mark.parametrize(
    ("text", "index"),
    [("e\u0301", 1), ("\u05d1\u05bc", 1), ("\u05e9\u05c1\u05bc", 1), (BEH + "\u0651" + FATHA, 2), (ALEF + "\u0654", 1)],
)
def test_a_mark_that_the_font_merges_is_coloured_too(text, index):
    painted = bl.layout(recolored(text, index, index + 1), size=200)
    bare = text[:index] + text[index + 1 :]
    assert np.abs(alpha(painted) - alpha(bl.layout(text, size=200))).max() <= 1
    image = painted.to_image()
    assert count_color(image, RED) > 50
    assert count_color(image, BLACK) == pytest.approx(count_color(bl.render(bare, size=200), BLACK), rel=0.1)


def test_a_layout_survives_pickling():
    layout = bl.layout(recolored(f"{HOUSE} (ab) \u2211", 1, 2), width=90)
    assert np.array_equal(pickle.loads(pickle.dumps(layout)).to_image(), layout.to_image())


def test_mixed_sizes_share_a_baseline():
    layout = bl.layout(["a", Span("b", size=30)], **BLOCKS)
    assert ({glyph.y for glyph in glyphs(layout)}, layout.width, layout.height) == ({24}, 40, 30)


def test_spans_nest_and_inherit():
    layout = bl.layout(Span(["a", Span("b", color="red")], size=20), **BLOCKS)
    assert (layout.width, count_color(layout.to_image(), RED)) == (40, 20 * 16)


@pytest.mark.parametrize(
    ("span", "expected"),
    [
        (Span(hebrew("AB"), direction="auto"), [1, 0, 2, 3]),
        (Span(hebrew("AB"), direction="rtl", bidi="embed"), [3, 2, 1, 0]),
        (Span("ab", direction="rtl", bidi="override"), [3, 2, 1, 0]),
    ],
)
def test_a_span_with_a_direction_isolates_embeds_or_overrides(span, expected):
    assert order(bl.layout([span, " 1"], direction="ltr").lines[0]) == expected


def test_an_inline_image_is_scaled_and_placed_like_a_character():
    layout = bl.layout([hebrew("A"), bl.Inline(Image.new("RGB", (4, 6), "red"), height=12), hebrew("B")], **BLOCKS)
    assert (layout.text[1], layout.width, layout.height, layout.missing) == ("\ufffc", 28, 14, [])
    assert layout.boxes("grapheme")[1].ink == (10, 0, 18, 12)
    assert count_color(layout.to_image(), RED) == 8 * 12


class TestPaint:
    def test_underline_and_strikethrough_are_where_the_font_says(self):
        rows = art(bl.layout("a ", underline=True, strikethrough=True, **DOT))
        assert rows[3:5] + rows[8:] == ["....##....", "##########", "..........", "##########"]

    def test_bars_follow_the_visual_runs(self):
        layout = bl.layout(["a", Span(hebrew("b A"), underline=True), hebrew("BC")], **BLOCKS)
        assert art(layout)[9] == "." * 10 + "#" * 20 + "." * 20 + "#" * 10

    @pytest.mark.parametrize("style", [{"underline": True}, {"highlight": (0, 0, 0, 100), "color": (0, 0, 0, 0)}])
    def test_bars_have_no_gap_and_no_doubled_alpha_between_runs(self, style):
        pixels = alpha(bl.layout(f"gyp {HOUSE} (12) \u05e7", size=31.7, **{"color": (0, 0, 0, 100)} | style), clip=True)
        assert pixels.max() == 100 and (pixels[:, :-1] == 100).all(axis=1).any()

    @pytest.mark.parametrize("radius", [0.4, 3, 20])
    def test_strokes_are_round(self, radius):
        layout = bl.layout("a", font=DOT["font"], size=100, stroke_width=radius)
        assert alpha(layout).sum() / 255 == pytest.approx(20 * 20 + 4 * 20 * radius + np.pi * radius**2, rel=0.01)
        assert layout.ink_bounds == pytest.approx((40 - radius, 30 - radius, 60 + radius, 50 + radius), abs=0.2)

    @pytest.mark.parametrize("color", ["white", (255, 255, 255, 128)])
    def test_a_stroke_does_not_show_inside_the_fill(self, color):
        font = factory.blocks(BEH)
        layout = bl.layout(BEH * 3, font=font, size=20, color=color, stroke_width=3, stroke_color="red")
        image = layout.to_image(background="black", clip=True)
        assert len(image.crop((0, 0, 60, 16)).getcolors()) == 1 and count_color(image, RED)

    def test_a_shadow_is_offset_and_counts_as_ink(self):
        layout = bl.layout("a", shadow=bl.Shadow(7, 1, color="red"), **DOT)
        assert layout.ink_bounds == (4, 3, 13, 6)
        assert (layout.to_image().getpixel((12, 5)), count_color(layout.to_image(), RED)) == (RED, 4)

    def test_a_blurred_shadow_is_not_clipped(self):
        layout = bl.layout("abc", shadow=bl.Shadow(0, 5, 8, "black"))
        assert alpha(layout).sum() == alpha(layout, padding=60).sum() > 1.5 * alpha(bl.layout("abc")).sum()


class TestSpacing:
    def test_letter_spacing_is_even_across_directions_and_trimmed_at_the_edges(self):
        layout = bl.layout(hebrew("abABc"), letter_spacing=2, **BLOCKS)
        assert art(layout)[0] == "..".join(["#" * 10] * 5)

    def test_letter_spacing_spares_joins_marks_and_required_ligatures(self, dejavu):
        for text in (BEH * 3, LAM + ALEF, UNJOINED_WORD, "x\u0301"):
            spaced, plain = (bl.layout(text, font=dejavu, letter_spacing=spacing) for spacing in (5, 0))
            assert np.array_equal(alpha(spaced), alpha(plain))
        assert len(glyphs(bl.layout("fi", font=dejavu, letter_spacing=1))) == 2

    def test_word_spacing_indent_and_paragraph_spacing_move_the_text(self):
        assert bl.layout("a b", word_spacing=5, **BLOCKS).width == 35
        layout = bl.layout(hebrew("ab c\nAB C"), width=40, indent=5, paragraph_spacing=7, **BLOCKS)
        assert [(line.x, line.baseline) for line in layout.lines] == [(5, 8), (0, 18), (15, 35), (30, 45)]

    @pytest.mark.parametrize(("valign", "y"), [("top", 8), ("middle", 28), ("bottom", 48)])
    def test_valign_places_the_text_in_the_box(self, valign, y):
        assert glyph_at(bl.layout("a", height=50, valign=valign, **BLOCKS), 0).y == y


class TestMarkup:
    def test_each_tag_and_entity_becomes_its_span_or_character(self):
        source = "<B>a<i>b</i></b><u>c</u><s>d</s><br/><bdi>e</bdi><bdo dir=rtl>f</bdo> &lt;&#x5d0;&rlm; & "
        assert bl.markup(source) == [
            Span(["a", Span(["b"], italic=True)], weight=700),
            Span(["c"], underline=True),
            Span(["d"], strikethrough=True),
            "\n",
            Span(["e"], direction="auto"),
            Span(["f"], direction="rtl", bidi="override"),
            " <\u05d0\u200f & ",
        ]

    def test_attributes_become_options_of_the_span(self):
        (span,) = bl.markup("""<span dir="RTL" lang=fa color='#f00' size="30px" font="Noto Sans">a</span>""")
        assert span == Span(["a"], direction="rtl", language="fa", color="#f00", size=30, font="Noto Sans")

    @pytest.mark.parametrize(
        ("source", "position", "message"),
        [
            ("ab<b>c", 2, "never closed"),
            ("<b><i></b>", 6, "</i> is expected"),
            ("a\n<script>", 2, "line 2, column 1"),
            ("1 < 2", 2, "&lt;"),
            ("a<span color=rde>", 1, "not a colour"),
            ("<span style='x'>", 0, "attribute"),
            ("<bdo>a</bdo>", 0, "needs dir"),
            ("a&nope;", 1, "not a known character"),
        ],
    )
    def test_errors_give_the_position(self, source, position, message):
        with pytest.raises(bl.MarkupError, match=message) as caught:
            bl.markup(source)
        assert caught.value.position == position and f"position {position}" in str(caught.value)

    @given(st.text("<>&\"'b/;#1lt \r\n\x00", min_size=1))
    def test_escaped_text_stays_text(self, text):
        assert bl.markup(bl.escape(text)) == [text]

    def test_plain_strings_are_never_markup(self):
        assert bl.layout("<b>a</b>").text == "<b>a</b>"


def test_letter_spacing_leaves_punctuation_with_its_arabic_word():
    text = f"\xab{HOUSE}\xbb\u060c"
    assert glyphs(bl.layout(text, letter_spacing=8)) == glyphs(bl.layout(text))
