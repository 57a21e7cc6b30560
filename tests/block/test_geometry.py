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

variants = st.sampled_from(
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
pages = st.builds(
    lambda plain, styled, options: bl.layout(
        [plain, bl.Span(styled, size=33, color="red")], **{"width": 120} | options
    ),
    mixed_text,
    mixed_text,
    variants,
)


def centre(rect):
    return (rect.left + rect.right) / 2, (rect.top + rect.bottom) / 2


def test_two_carets_where_direction_changes():
    page = bl.layout(MIXED, **BLOCKS)
    assert (page.caret(3, "before"), page.caret(3)) == ((30, 0, 30, 10), (60, 0, 60, 10))
    assert page.caret(6).left == 30


def test_two_carets_at_a_soft_break_and_one_at_a_newline():
    page = bl.layout("ab cd\nef\n", width=30, **BLOCKS)
    assert [page.caret(3, side)[:2] for side in ("before", "after")] == [(30, 0), (0, 10)]
    assert [page.caret(6, side)[:2] for side in ("before", "after")] == [(0, 20), (0, 20)]
    assert page.caret(9)[:2] == (20, 20)
    assert bl.layout("", width=50, direction="rtl", **BLOCKS).caret(0) == (50, 0, 50, 10)


def test_carets_inside_ligatures(dejavu):
    def inner_caret(gdef):
        font = factory.blocks(["a", "b", "both"], features="feature liga { sub u0061 u0062 by both; } liga;" + gdef)
        return bl.layout("ab", font=font, size=10).caret(1).left

    assert (inner_caret(""), inner_caret("table GDEF { LigatureCaretByPos both 300; } GDEF;")) == (5, 3)
    page = bl.layout(LAM + ALEF, font=dejavu)
    assert page.caret(0).left > page.caret(1).left > page.caret(2).left


@pytest.mark.parametrize(
    ("point", "position"),
    [((-99, -99), (0, "after")), ((16, 5), (2, "after")), ((29, 5), (3, "before")), ((31, 5), (6, "after")),
     ((59, 5), (3, "after")), ((1e300, 1e300), (3, "after"))],
)  # fmt: skip
def test_hit_test(point, position):
    assert bl.layout(MIXED, **BLOCKS).hit_test(*point) == position


def test_selection():
    page = bl.layout(MIXED, **BLOCKS)
    assert page.selection(1, 4) == [(10, 0, 30, 10), (50, 0, 60, 10)]
    assert (page.selection(0, 6), page.selection(2, 2)) == ([(0, 0, 60, 10)], [])
    assert bl.layout("ab   cd", width=30, **BLOCKS).selection(1, 6) == [(10, 0, 30, 10), (0, 10, 10, 20)]


def test_moving_between_lines():
    page = bl.layout("abcd\na\nabcd", **BLOCKS)
    assert [page.move(3, "up").index, page.move(3, "down").index, page.move(6, "down", goal=30).index] == [3, 6, 10]
    assert [page.move(4, "right").index, page.move(5, "left").index, page.move(0, "left").index] == [5, 4, 0]
    assert bl.layout(hebrew("AB\nG"), **BLOCKS).move(2, "left").index == 3
    assert bl.layout("ab\ncd", writing_mode="vertical", **BLOCKS).move(1, "left").index == 4


def test_moving_through_the_text():
    page = bl.layout("e\u0301b, cd")
    assert [page.move(index, "forward").index for index in (0, 2, 7)] == [2, 3, 7]
    assert [page.move(index, "backward").index for index in (0, 2, 7)] == [0, 0, 6]
    assert [page.move(3, "forward", by="word").index, page.move(5, "backward", by="word").index] == [7, 0]


def test_boxes():
    page = bl.layout(hebrew("ab, AB"), **BLOCKS)
    assert [(box.text, box.advance, box.ink) for box in page.boxes("word")] == [
        ("ab", (0, 0, 20, 10), (0, 0, 20, 8)),
        (",", (20, 0, 30, 10), (20, 0, 30, 8)),
        (hebrew("AB"), (40, 0, 60, 10), (40, 0, 60, 8)),
    ]
    assert [(box.advance.left, bool(box.ink)) for box in page.boxes("grapheme")[3:]] == [
        (30, False),
        (50, True),
        (40, True),
    ]
    cut = bl.layout("abcd", width=30, max_lines=1, overflow="ellipsis", **BLOCKS)
    assert [(box.start, box.end, box.text) for box in cut.boxes("grapheme")] == [(0, 1, "a"), (1, 2, "b"), (2, 2, "…")]


@settings(max_examples=200)
@given(pages)
def test_a_caret_hit_tested_comes_back(page):
    for index in range(len(page.text) + 1):
        for affinity in ("before", "after"):
            caret = page.caret(index, affinity)
            assert page.caret(page.hit_test(*centre(caret))) == pytest.approx(caret, abs=1e-3)


@settings(max_examples=200)
@given(pages)
def test_moving_along_visits_every_place_once(page):
    vertical = page.to_dict()["writing_mode"] == "vertical"
    carets = [page.caret(Position(index, side)) for index in range(len(page.text) + 1) for side in ("before", "after")]
    for line in page.lines:
        places = sorted(caret[vertical] for caret in carets if caret[not vertical] == line.box[not vertical])
        places = places[:1] + [place for before, place in pairwise(places) if place - before > 1e-3]
        position = page.hit_test(*((centre(line.box)[0], -1e6) if vertical else (-1e6, centre(line.box)[1])))
        for place in places:
            assert page.caret(position)[vertical] == pytest.approx(place, abs=1e-3)
            position = page.move(position, "down" if vertical else "right")


@settings(max_examples=200)
@given(pages, st.sampled_from(["grapheme", "word", "line"]))
def test_ink_boxes_cover_all_the_ink(page, unit):
    image = page.to_image(background=None)
    left_over, (x, y) = np.array(image)[..., 3], image.info["origin"]
    for left, top, right, bottom in (box.ink for box in page.boxes(unit) if box.ink):
        left_over[max(int(top + y), 0) : int(np.ceil(bottom + y)), max(int(left + x), 0) : int(np.ceil(right + x))] = 0
    assert not left_over.any()


@pytest.mark.parametrize("text", ["AB\n\nAB", "AB\nab cd ef\nAB", "ab\nAB AB AB\n,\nab"])
def test_arrows_pass_through_paragraphs_of_both_directions(text):
    page = bl.layout(hebrew(text), width=30, **BLOCKS)
    position, visited = Position(0), {0}
    for _ in range(2 * len(text)):
        position = page.move(position, "left" if text[0].isupper() else "right")
        visited.add(position.index)
    assert visited == set(range(len(text) + 1))


def test_an_empty_line_starts_on_the_side_of_the_line_before():
    page = bl.layout(hebrew("A\n\na\n\n"), width=30, **BLOCKS)
    assert (page.caret(2).left, page.caret(5).left) == (30, 0)


def test_a_caret_does_no_work_that_grows_with_the_text():
    """Counted in lines of Python, since a clock is no judge in a test."""

    def steps(repeats, width):
        page, count = bl.layout(f"abc {hebrew('ABC')} " * repeats, width=width), 0

        def ask():
            for step, by in (("left", "grapheme"), ("down", "grapheme"), ("backward", "grapheme"), ("forward", "word")):
                page.move(page.hit_test(*page.caret(4 * repeats + 1)[:2]), step, by=by)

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

    assert all(steps(2000, width) < 1.5 * steps(20, width) for width in (None, 300))
