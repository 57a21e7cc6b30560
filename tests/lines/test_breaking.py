"""Where lines break, how high they are, and how they are ordered and aligned."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bidilayout as bl
from bidilayout.lines.opportunities import Opportunities
from bidilayout.request.content import flatten
from bidilayout.request.options import resolve_options
from bidilayout.segment.blanks import BLANKS

from ..font_factory import blocks
from ..helpers import BEH, NBSP, PIECES, SHY, WJ, ZWSP, glyph_at, glyphs, hebrew, mixed_text, names, order

BLOCKS = {"font": blocks("abcdefgh-" + hebrew("ABCDEFGHV")), "size": 10}  # Each character is 10 px wide.


def test_right_to_left_lines_follow_each_other_from_the_top():
    layout = bl.layout(hebrew("AB GD HV"), width=25, **BLOCKS)
    assert [(line.start, line.baseline) for line in layout.lines] == [(0, 8), (3, 18), (6, 28)]
    assert (layout.width, layout.height) == (25, 30)


def test_levels_belong_to_the_paragraph_and_white_space_hangs():
    layout = bl.layout(hebrew("AB ab cd GD"), width=55, **BLOCKS)
    assert [order(line) for line in layout.lines] == [[3, 4, 2, 1, 0], [10, 9, 8, 6, 7]]
    assert (layout.lines[0].x, layout.lines[0].width, layout.lines[0].end) == (5, 50, 6)
    assert glyph_at(layout, 5).x == -5


@pytest.mark.parametrize(
    ("text", "width", "lines"),
    [
        ("ab cd", 50, ["ab cd"]),
        ("ab cd", 49.9, ["ab", "cd"]),
        ("ab     cd", 20, ["ab", "cd"]),
        (f"a b{NBSP}c", 40, ["a", f"b{NBSP}c"]),
        (f"ab{ZWSP}cd", 30, ["ab", "cd"]),
        (f"a b-{WJ}c", 40, ["a", f"b-{WJ}c"]),
        ("a bcdef g", 30, ["a", "bcd", "ef", "g"]),
        ("ab c", 0, ["a", "b", "c"]),
        ("a\nb\rc\r\nd\x85e\u2029f\u2028g\n", 99, list("abcdefg")),
        ("a\n\nb", 99, ["a", "", "b"]),
        (f"ab{SHY}cd", 40, [f"ab{SHY}cd"]),
        (f"ab{SHY}cd", 39, ["ab-", "cd"]),
        (f"a{SHY}bc{SHY}d", 35, ["a-", f"bc{SHY}d"]),
        ("", 10, []),
    ],
)
def test_wrap_breaks_only_where_a_break_is_allowed_unless_a_word_is_too_long(text, width, lines):
    assert bl.wrap(text, width, **BLOCKS) == lines


def test_soft_hyphen_is_drawn_only_at_a_break():
    assert bl.layout(f"ab{SHY}cd", **BLOCKS).width == 40
    first = bl.layout(hebrew(f"AB{SHY}CD"), width=39, **BLOCKS).lines[0]
    assert (first.width, first.runs[0].font.glyph_name(first.runs[0].glyphs[0].id)) == (30, "u002D")


def test_line_separator_keeps_the_paragraphs_direction():
    assert [line.level for line in bl.layout(hebrew("A\u2028b\nb")).lines] == [1, 1, 0]


def test_a_split_word_keeps_its_joining_forms_and_fits(dejavu):
    layout = bl.layout(BEH * 9, font=dejavu, width=30)
    assert len(layout.lines) > 2 and all(line.width <= 30 for line in layout.lines)
    assert names(layout) == ["uniFE91", *["uniFE92"] * 7, "uniFE90"]


def test_ends_are_shaped_again_where_a_break_is_unsafe():
    features = "feature liga { sub u0061 u0062 by both; } liga; feature kern { pos u002D u0063 -500; } kern;"
    font = blocks(["a", "b", "c", "-", "both"], advances={"both": 1500}, features=features)
    assert names(bl.layout("ab", font=font, size=10, width=12)) == ["u0061", "u0062"]
    # Kerned against the next line, "cc-" would seem to fit in 25.
    assert [line.width for line in bl.layout("cc-cc", font=font, size=10, width=25).lines] == [20, 25]


def test_tab_stops_count_from_the_start_edge():
    assert glyph_at(bl.layout("ab\tc", tab_size=4, **BLOCKS), 3).x == 40
    assert glyph_at(bl.layout("abcd\te", tab_size=4, **BLOCKS), 5).x == 80
    assert glyph_at(bl.layout(hebrew("AB\tG"), width=200, tab_size=4, **BLOCKS), 3).x == 150
    assert bl.wrap("a\tb\tc", 85, tab_size=4, **BLOCKS) == ["a\tb", "c"]


@pytest.mark.parametrize(
    ("align", "ltr", "rtl"),
    [("start", 0, 80), ("end", 80, 0), ("left", 0, 0), ("right", 80, 80), ("center", 40, 40), ("justify", 0, 80)],
)
def test_start_and_end_follow_the_direction_but_left_and_right_do_not(align, ltr, rtl):
    assert [line.x for line in bl.layout(hebrew("ab \nAB "), width=100, align=align, **BLOCKS).lines] == [ltr, rtl]


def test_a_line_is_as_high_as_its_font_unless_line_height_is_set():
    text = f"a\n{BEH}\na"
    assert bl.layout(text, size=100).height == 136 + 170 + 136  # the hhea metrics of Noto Sans and Noto Naskh Arabic
    first, second, third = (line.baseline for line in bl.layout(text, size=20, line_height=1.55).lines)
    assert (second - first, third - second) == pytest.approx((31, 31))


@settings(max_examples=400)
@given(mixed_text, st.floats(0, 300), st.sampled_from(["greedy", "balanced", "optimal"]), st.sampled_from([0, 3]))
def test_lines_tile_the_text_and_fit(text, width, breaking, spacing):
    layout = bl.layout(text, width=width, breaking=breaking, letter_spacing=spacing)
    assert "".join(line.text for line in layout.lines) == text
    for line in layout.lines:
        assert line.end in [0, *bl.graphemes(text)]
        indices_in_runs = sorted(index for run in line.runs for index in range(run.start, run.end))
        assert indices_in_runs == list(range(line.start, line.end))
        visible = line.text.rstrip(BLANKS)
        assert line.width <= width + 1e-4 or len(bl.graphemes(visible)) == 1


@given(mixed_text, st.floats(60, 300))
def test_runs_stand_in_the_algorithms_order(text, width):
    paragraphs = bl.bidi.paragraphs(text)
    if not text:
        return
    for line in bl.layout(text, width=width).lines:
        paragraph = next(each for each in paragraphs if each.start <= line.start < each.end)
        reordered = paragraph.line(line.start - paragraph.start, line.end - paragraph.start)
        expected = [paragraph.start + index for index in reordered.order]
        drawn = [i for run in line.runs for i in range(run.start, run.end)[:: -1 if run.level & 1 else 1]]
        assert [i for i in drawn if text[i].isalnum()] == [i for i in expected if text[i].isalnum()]


@given(mixed_text, st.floats(100, 400))
def test_laying_out_again_at_the_measured_width_gives_the_same_lines(amiri, text, width):
    first = bl.layout(text, font=amiri, width=width)
    again = bl.layout(text, font=amiri, width=max(line.width for line in first.lines))
    assert [line.end for line in again.lines] == [line.end for line in first.lines]


@settings(max_examples=1000)
@given(st.text(hebrew('aB1    ().,!-"\u0300\u0301$%\u200d\u0600\u4e2d'), min_size=1, max_size=20), st.data())
def test_looking_back_from_a_lines_end_finds_the_opportunities_of_the_whole_paragraph(text, data):
    opportunities = Opportunities(flatten(text, resolve_options({})), 0, len(text), hyphenate=False)
    limit = data.draw(st.integers(0, len(text) - 1))
    expected = [end for end in bl.line_breaks(text) if end <= limit and end in bl.graphemes(text)]
    assert list(opportunities.backward(0, limit, may_hyphenate=True)) == expected[::-1]


@settings(max_examples=500)
@given(st.lists(st.sampled_from([*PIECES[:25], "a b", "a b", '"', "\u4e2d", "\U0001f1ee"]), min_size=40), st.data())
def test_looking_only_around_a_line_finds_the_opportunities_of_the_whole_paragraph(pieces, data):
    text = "".join(pieces)
    start, limit = sorted(data.draw(st.integers(0, len(text) - 1)) for _ in range(2))
    opportunities = Opportunities(flatten(text, resolve_options({})), 0, len(text), hyphenate=False)
    expected = sorted(set(bl.line_breaks(text)) & set(bl.graphemes(text)) & set(range(start + 1, limit + 1)))
    assert list(opportunities.backward(start, limit, may_hyphenate=True)) == expected[::-1]


def test_a_long_text_is_laid_out_as_its_parts_are():
    paragraph = f"{BEH * 3} (office) 12 \u2211 " * 20 + "\n"
    short, long = (bl.layout(paragraph * count, width=300, align="justify") for count in (1, 80))
    assert glyphs(long)[: len(glyphs(short))] == glyphs(short)


def test_a_pile_of_marks_stays_one_grapheme_on_one_line():
    layout = bl.layout(BEH + "\u064e" * 3000 + BEH, width=1)
    assert [line.end for line in layout.lines] == [3001, 3002] and len(glyphs(layout)) >= 3002


def test_text_fits_its_own_measured_width():
    text = "بَيْت كبير"
    assert len(bl.layout(text, width=bl.layout(text).width).lines) == 1


def test_breaks_and_places_agree_with_chromium(shared_file):
    cases = list(map(json.loads, shared_file("cases/browser.jsonl").read_text(encoding="utf-8").splitlines()))
    same_breaks = 0
    errors = []
    for case in cases:
        options = {name: case[name] for name in ("size", "width", "direction")}
        layout = bl.layout(case["text"], font=shared_file(f"fonts/{case['font']}"), **options)
        same_breaks += [line.start for line in layout.lines] == case["line_starts"]
        for start, end, left, right in case["words"]:
            rects = layout.selection(start, end)
            errors.append(max(abs(rects[0].left - left), abs(rects[-1].right - right)))
        assert all(glyph.id for glyph in glyphs(layout))
    assert same_breaks >= 0.98 * len(cases)
    assert sum(error <= 1 for error in errors) >= 0.99 * len(errors)
