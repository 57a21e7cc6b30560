"""Superscripts, subscripts and baseline shifts."""

import io

import numpy as np
import pytest
from fontTools.ttLib import TTFont
from PIL import Image

import bidilayout as bl

from ..helpers import BEH, HOUSE, alpha, glyph_at, names
from ..page.viewers import by_mupdf, difference, saved

ARABIC_TWO = "\u0662"


def height_and_size(layout, index):
    """Return how far above the first line's baseline a character stands, and its size."""
    line = layout.lines[0]
    run = next(run for run in line.runs if run.start <= index < run.end)
    return line.baseline - glyph_at(layout, index).y, run.size


def with_os2(path, **fields):
    font = TTFont(path)
    vars(font["OS/2"]).update(fields)
    file = io.BytesIO()
    font.save(file)
    return file.getvalue()


@pytest.mark.parametrize("character", ["2", ARABIC_TWO])
def test_super_and_sub_follow_the_os2_table(dejavu, character):
    os2 = TTFont(dejavu)["OS/2"]
    size = 204.8  # a tenth of the font's units
    layout = bl.layout(bl.markup(f"x<sup>{character}</sup>x<sub>{character}</sub>"), font=dejavu, size=size)
    assert height_and_size(layout, 1) == pytest.approx((os2.ySuperscriptYOffset / 10, os2.ySuperscriptYSize / 10))
    assert height_and_size(layout, 3) == pytest.approx((-os2.ySubscriptYOffset / 10, os2.ySubscriptYSize / 10))


def test_useless_metrics_are_replaced(dejavu):
    font = with_os2(dejavu, ySuperscriptYSize=0, ySuperscriptYOffset=0, ySubscriptYSize=9000, ySubscriptYOffset=-512)
    layout = bl.layout(bl.markup("x<sup>2</sup><sub>3</sub>"), font=font, size=100)
    assert height_and_size(layout, 1) == pytest.approx((35, 65))
    assert height_and_size(layout, 2) == pytest.approx((-25, 65))


def test_nested_shifts_add_up_and_other_spans_add_nothing():
    # Noto Sans raises a superscript by 0.35 em, and sets it at 0.6 of the size.
    source = "x<sup>a<b>b</b><sup>c</sup><span baseline_shift=-5>d</span></sup>e"
    layout = bl.layout(bl.markup(source), size=100)
    expected = [(0, 100), (35, 60), (35, 60), (35 + 21, 36), (30, 60), (0, 100)]
    assert np.allclose([height_and_size(layout, index) for index in range(6)], expected)


@pytest.mark.parametrize("shift", [20, -20])
def test_the_line_grows_unless_its_height_is_given(shift):
    text = ["a", bl.Span("b", baseline_shift=shift)]
    assert bl.layout(text).height == bl.layout("ab").height + 20
    assert bl.layout(text, writing_mode="vertical").width >= bl.layout("ab", writing_mode="vertical").width + 39
    assert bl.layout(text, line_height=1.5).height == 36


@pytest.mark.parametrize("line_height", [None, 1.5])
def test_a_line_with_only_a_superscript_keeps_its_height(line_height):
    raised = bl.layout(bl.markup("<sup>1</sup>"), line_height=line_height)
    assert raised.height == bl.layout("1", line_height=line_height).height


def test_shifts_shrink_with_the_text():
    text = ["wide text", bl.Span("up", baseline_shift=20)]
    shrunk = bl.layout(text, size=80, width=150, max_lines=1, overflow="shrink")
    assert shrunk.size < 40
    assert height_and_size(shrunk, 9) == pytest.approx((shrunk.size / 4, shrunk.size))


def test_a_superscript_does_not_join_the_word_before_it():
    layout = bl.layout([HOUSE, bl.Span(BEH, baseline_shift="super")])
    assert names(layout) == names(bl.layout(HOUSE)) + names(bl.layout(BEH))


def test_a_shift_in_pixels_keeps_letters_joined(dejavu):
    layout = bl.layout([HOUSE, bl.Span(BEH, baseline_shift=1)], font=dejavu)
    assert names(layout) == names(bl.layout(HOUSE + BEH, font=dejavu))


def test_an_ellipsis_after_a_superscript_stands_on_the_baseline():
    layout = bl.layout(bl.markup("word<sup>1</sup> Wide"), size=34, width=135, max_lines=1, overflow="ellipsis")
    *_, superscript, ellipsis = layout.lines[0].runs
    assert (superscript.start, ellipsis.start, ellipsis.end) == (4, 5, 5)
    assert (ellipsis.size, ellipsis.glyphs[0].y) == (34, layout.lines[0].baseline)


def test_an_inline_image_is_raised_but_keeps_its_size():
    image = bl.Inline(Image.new("RGB", (10, 40)))
    layout = bl.layout(bl.Span(image, baseline_shift="super"), size=20)
    baseline = layout.lines[0].baseline
    assert baseline == 47
    assert layout.ink_bounds == pytest.approx((0, 0, 10, 40))


@pytest.mark.parametrize(("tag", "shift"), [("sup", 35), ("sub", -7.5)])
def test_sideways_text_is_shifted_from_the_baseline_of_its_neighbours(tag, shift):
    layout = bl.layout(bl.markup(f"x<{tag}>2</{tag}>"), size=100, writing_mode="vertical")
    assert glyph_at(layout, 1).x - glyph_at(layout, 0).x == pytest.approx(shift, abs=1)


def test_the_ink_box_of_a_raised_letter_moves_with_it():
    layout = bl.layout(["x", bl.Span("x", baseline_shift=9)])
    plain, raised = (box.ink for box in layout.boxes("grapheme"))
    assert plain.top - raised.top == pytest.approx(9)
    assert alpha(layout)[round(raised.top) + 1, round(raised.left) : round(raised.right)].any()


def test_a_pdf_shows_shifted_text_where_the_image_does():
    layout = bl.layout(bl.markup(f"{HOUSE}<sup>{ARABIC_TWO}</sup> H<sub>2</sub>O"), size=60, width=260, align="center")
    assert difference(by_mupdf(saved(layout, "pdf")), layout.to_image()) < 2


@pytest.mark.parametrize("value", ["up", True, None, float("nan")])
def test_a_wrong_shift_is_refused(value):
    with pytest.raises(bl.Error, match="baseline_shift"):
        bl.Span("a", baseline_shift=value)
