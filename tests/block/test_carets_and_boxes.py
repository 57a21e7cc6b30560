"""Carets, hit testing, selection, moving the caret, and bounding boxes."""

import sys
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bidilayout as bl
from bidilayout import Position

from .. import font_factory as factory
from ..helpers import ALEF, LAM, hebrew, mixed_text

BLOCKS = {"font": factory.blocks("abcdef,…" + hebrew("ABG")), "size": 10}
MIXED = hebrew("ab ABG")
option_sets = st.sampled_from(
    [
        {},
        {"align": "justify", "kashida": True},
        {"align": "center", "letter_spacing": 2, "paragraph_spacing": 5},
        {"max_lines": 2, "overflow": "ellipsis"},
        {"writing_mode": "vertical", "width": None, "height": 120},
        {"writing_mode": "vertical", "width": None, "height": 120, "rotation": "levels", "columns": "ltr"},
        {"stroke_width": 2, "underline": True, "shadow": bl.Shadow(3, -2, 2)},
    ]
)
layouts = st.builds(
    lambda plain, styled, options: bl.layout(
        [plain, bl.Span(styled, size=33, color="red")], **{"width": 120} | options
    ),
    mixed_text,
    mixed_text,
    option_sets,
)


def centre(rect):
    return (rect.left + rect.right) / 2, (rect.top + rect.bottom) / 2


def test_an_index_has_two_carets_where_the_direction_changes():
    layout = bl.layout(MIXED, **BLOCKS)
    assert (layout.caret(3, "before"), layout.caret(3)) == ((30, 0, 30, 10), (60, 0, 60, 10))
    assert layout.caret(6).left == 30


def test_an_index_has_two_carets_where_a_line_wraps_and_one_at_a_newline():
    layout = bl.layout("ab cd\nef\n", width=30, **BLOCKS)
    assert [layout.caret(3, side)[:2] for side in ("before", "after")] == [(30, 0), (0, 10)]
    assert [layout.caret(6, side)[:2] for side in ("before", "after")] == [(0, 20), (0, 20)]
    assert layout.caret(9)[:2] == (20, 20)
    assert bl.layout("", width=50, direction="rtl", **BLOCKS).caret(0) == (50, 0, 50, 10)


def test_a_caret_inside_a_ligature_follows_the_font_or_else_divides_it_evenly(dejavu):
    def inner_caret(gdef):
        font = factory.blocks(["a", "b", "both"], features="feature liga { sub u0061 u0062 by both; } liga;" + gdef)
        return bl.layout("ab", font=font, size=10).caret(1).left

    assert (inner_caret(""), inner_caret("table GDEF { LigatureCaretByPos both 300; } GDEF;")) == (5, 3)
    layout = bl.layout(LAM + ALEF, font=dejavu)
    assert layout.caret(0).left > layout.caret(1).left > layout.caret(2).left


@pytest.mark.parametrize(
    ("point", "position"),
    [((-99, -99), (0, "after")), ((16, 5), (2, "after")), ((29, 5), (3, "before")), ((31, 5), (6, "after")),
     ((59, 5), (3, "after")), ((1e300, 1e300), (3, "after"))],
)  # fmt: skip
def test_a_hit_test_finds_the_nearest_caret(point, position):
    assert bl.layout(MIXED, **BLOCKS).hit_test(*point) == position


def test_a_selection_has_a_rectangle_for_each_unbroken_piece():
    layout = bl.layout(MIXED, **BLOCKS)
    assert layout.selection(1, 4) == [(10, 0, 30, 10), (50, 0, 60, 10)]
    assert (layout.selection(0, 6), layout.selection(2, 2)) == ([(0, 0, 60, 10)], [])
    assert bl.layout("ab   cd", width=30, **BLOCKS).selection(1, 6) == [(10, 0, 30, 10), (0, 10, 10, 20)]


def test_arrows_move_the_caret_between_lines():
    layout = bl.layout("abcd\na\nabcd", **BLOCKS)
    assert [layout.move(3, "up").index, layout.move(3, "down").index, layout.move(6, "down", goal=30).index] == [
        3,
        6,
        10,
    ]
    assert [layout.move(4, "right").index, layout.move(5, "left").index, layout.move(0, "left").index] == [5, 4, 0]
    assert bl.layout(hebrew("AB\nG"), **BLOCKS).move(2, "left").index == 3
    assert bl.layout("ab\ncd", writing_mode="vertical", **BLOCKS).move(1, "left").index == 4


def test_logical_moves_pass_whole_graphemes_or_words():
    layout = bl.layout("e\u0301b, cd")
    assert [layout.move(index, "forward").index for index in (0, 2, 7)] == [2, 3, 7]
    assert [layout.move(index, "backward").index for index in (0, 2, 7)] == [0, 0, 6]
    assert [layout.move(3, "forward", by="word").index, layout.move(5, "backward", by="word").index] == [7, 0]


def test_words_graphemes_and_an_ellipsis_have_advance_boxes_and_ink_boxes():
    layout = bl.layout(hebrew("ab, AB"), **BLOCKS)
    assert [(box.text, box.advance, box.ink) for box in layout.boxes("word")] == [
        ("ab", (0, 0, 20, 10), (0, 0, 20, 8)),
        (",", (20, 0, 30, 10), (20, 0, 30, 8)),
        (hebrew("AB"), (40, 0, 60, 10), (40, 0, 60, 8)),
    ]
    assert [(box.advance.left, bool(box.ink)) for box in layout.boxes("grapheme")[3:]] == [
        (30, False),
        (50, True),
        (40, True),
    ]
    cut = bl.layout("abcd", width=30, max_lines=1, overflow="ellipsis", **BLOCKS)
    assert [(box.start, box.end, box.text) for box in cut.boxes("grapheme")] == [(0, 1, "a"), (1, 2, "b"), (2, 2, "…")]


@settings(max_examples=200)
@given(layouts)
def test_a_hit_test_at_a_caret_finds_that_caret(layout):
    for index in range(len(layout.text) + 1):
        for affinity in ("before", "after"):
            caret = layout.caret(index, affinity)
            assert layout.caret(layout.hit_test(*centre(caret))) == pytest.approx(caret, abs=1e-3)


@settings(max_examples=200)
@given(layouts)
def test_moving_along_visits_every_place_once(layout):
    vertical = layout.to_dict()["writing_mode"] == "vertical"
    carets = [
        layout.caret(Position(index, side)) for index in range(len(layout.text) + 1) for side in ("before", "after")
    ]
    # These are the indices in a Rect of its first edge along the lines, and across them.
    along, across = (1, 0) if vertical else (0, 1)
    for line in layout.lines:
        places = sorted(caret[along] for caret in carets if caret[across] == line.box[across])
        places = places[:1] + [place for before, place in pairwise(places) if place - before > 1e-3]
        x, y = centre(line.box)
        position = layout.hit_test(x, -1e6) if vertical else layout.hit_test(-1e6, y)
        for place in places:
            assert layout.caret(position)[along] == pytest.approx(place, abs=1e-3)
            position = layout.move(position, "down" if vertical else "right")


@settings(max_examples=200)
@given(layouts, st.sampled_from(["grapheme", "word", "line"]))
def test_ink_boxes_cover_all_the_ink(layout, unit):
    image = layout.to_image(background=None)
    uncovered = np.array(image)[..., 3]
    x, y = image.info["origin"]
    for left, top, right, bottom in (box.ink for box in layout.boxes(unit) if box.ink):
        uncovered[max(int(top + y), 0) : int(np.ceil(bottom + y)), max(int(left + x), 0) : int(np.ceil(right + x))] = 0
    assert not uncovered.any()


@pytest.mark.parametrize("text", ["AB\n\nAB", "AB\nab cd ef\nAB", "ab\nAB AB AB\n,\nab"])
def test_arrows_pass_through_paragraphs_of_both_directions(text):
    layout = bl.layout(hebrew(text), width=30, **BLOCKS)
    position = Position(0)
    visited = {0}
    for _ in range(2 * len(text)):
        position = layout.move(position, "left" if text[0].isupper() else "right")
        visited.add(position.index)
    assert visited == set(range(len(text) + 1))


def test_an_empty_line_starts_on_the_side_of_the_line_before():
    layout = bl.layout(hebrew("A\n\na\n\n"), width=30, **BLOCKS)
    assert (layout.caret(2).left, layout.caret(5).left) == (30, 0)


def test_a_caret_does_no_work_that_grows_with_the_text():
    """The work is counted in lines of Python, because timings are not reliable in a test."""

    def executed_lines(repeats, width):
        layout = bl.layout(f"abc {hebrew('ABC')} " * repeats, width=width)
        count = 0

        def ask():
            for step, by in (("left", "grapheme"), ("down", "grapheme"), ("backward", "grapheme"), ("forward", "word")):
                layout.move(layout.hit_test(*layout.caret(4 * repeats + 1)[:2]), step, by=by)

        def trace(*_):
            nonlocal count
            count += 1
            return trace

        ask()
        before = sys.gettrace()
        sys.settrace(trace)
        try:
            ask()
        finally:
            sys.settrace(before)
        return count

    assert all(executed_lines(2000, width) < 1.5 * executed_lines(20, width) for width in (None, 300))
