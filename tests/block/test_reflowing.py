"""Laying a text out again in another box, and continuing it in a chain of boxes."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bidilayout as bl
from bidilayout.block import shaped_text
from bidilayout.lines import greedy
from bidilayout.shaping.shaper import Shaper

from ..helpers import BEH, hebrew, names
from ..lines.samples import BREAKING_OPTIONS, PROSE, boxes, chain_of_boxes, record_calls, styles, texts

pytestmark = pytest.mark.filterwarnings("ignore::bidilayout.MissingGlyphWarning")


def summary_of_line(line):
    """Return what a line shows, without its vertical position."""
    runs = [(run.start, run.level, round(run.x, 6), [glyph.id for glyph in run.glyphs]) for run in line.runs]
    return line.start, line.end, runs if line.text.strip() else None


@settings(max_examples=150)
@given(texts, styles, boxes, boxes)
def test_reflow_gives_what_a_fresh_layout_gives(text, style, first, second):
    reflowed = bl.layout(text, **style, **first).reflow(**second)
    assert reflowed.to_dict() == bl.layout(text, **style, **(first | second)).to_dict()


@settings(max_examples=200)
@given(texts, styles, st.fixed_dictionaries({}, optional=BREAKING_OPTIONS), st.integers(20, 300), st.integers(0, 150))
def test_a_chain_gives_the_lines_of_one_long_box(text, style, breaking, length, block_size):
    along, across = ("height", "width") if "writing_mode" in style else ("width", "height")
    options = style | breaking | {along: length}
    parts = list(chain_of_boxes(bl.layout(text, overflow="flow", **options, **{across: block_size})))
    lines = [line for part in parts for line in part.lines]
    assert list(map(summary_of_line, lines)) == list(map(summary_of_line, bl.layout(text, **options).lines))
    for part in parts:
        first, last = part.lines[0].start, part.lines[-1].end
        assert not part.truncated
        assert all(first <= box.start <= box.end <= last for box in part.boxes("word"))
        assert part.caret(0) == part.caret(first)
        assert first <= part.hit_test(5, 5).index <= last
        assert part.move(first, "backward").index == first


@given(st.lists(st.integers(130, 400), min_size=30, max_size=30))
def test_boxes_of_other_widths_give_the_lines_of_a_space_of_that_shape(widths):
    mask = np.arange(400) < np.repeat(widths, 48)[:, None]
    in_one_box = bl.layout(PROSE, region=mask, line_height=2, size=24, hyphenate=True, language="en")
    part = bl.layout(PROSE, width=widths[0], max_lines=1, overflow="flow", hyphenate=True, language="en")
    for line, width in zip(in_one_box.lines[:30], [*widths[1:], 400]):
        assert (part.lines[0].start, part.lines[0].end) == (line.start, line.end)
        part = part.rest(width=width)


def test_the_rest_keeps_the_levels_of_its_paragraph():
    rest = bl.layout(hebrew("ABCDEFGHIJKL abc def!"), width=190, max_lines=1, overflow="flow").rest()
    assert rest.lines[0].level == 1
    assert rest.lines[0].runs[0].start == len(rest.text) - 1  # the "!" is on the left


def test_a_word_that_is_cut_keeps_its_joins():
    parts = list(chain_of_boxes(bl.layout(BEH * 30, width=100, max_lines=1, overflow="flow")))
    assert len(parts) > 1
    assert [name for part in parts for name in names(part)] == names(bl.layout(BEH * 30, width=100))


@pytest.fixture
def shaped_lengths(monkeypatch):
    """Return a list that gets the length of each range of text that is shaped."""
    lengths = []
    real_shape = Shaper.shape

    def counting(self, item, start, end, *args, **kwargs):
        lengths.append(end - start)
        return real_shape(self, item, start, end, *args, **kwargs)

    monkeypatch.setattr(Shaper, "shape", counting)
    return lengths


def test_a_text_is_shaped_once(shaped_lengths):
    first = bl.layout(PROSE * 20, width=300, height=100, overflow="flow")
    assert len(list(chain_of_boxes(first))) > 20 and first.reflow(width=500, overflow="visible").lines
    assert sum(shaped_lengths) < 1.2 * len(first.text)


@pytest.mark.parametrize("overflow", ["ellipsis", "shrink-ellipsis"])
def test_a_title_is_cut_with_work_in_proportion_to_its_box(shaped_lengths, overflow):
    box = {"width": 300, "height": 60, "min_size": 14}
    title = bl.layout(PROSE * 1000, overflow=overflow, **box)
    assert sum(shaped_lengths) < 3000
    size = 14 if overflow == "shrink-ellipsis" else 24
    short = bl.layout(PROSE, overflow="ellipsis", size=size, **box)
    assert (title.size, title.truncated_at) == (size, short.truncated_at)


def test_a_text_whose_runs_are_counted_in_advance_is_itemized_once(monkeypatch):
    text = f"{PROSE}\n{PROSE}\u0378"
    expected = bl.layout(text, width=300, fallback="bundled").to_dict()
    monkeypatch.setattr(shaped_text, "MAX_RUNS", len(text) - 1)
    calls = record_calls(monkeypatch, shaped_text, "itemize")
    assert bl.layout(text, width=300, fallback="bundled").to_dict() == expected
    assert len(calls) == 2  # one for each paragraph


def test_a_reflow_can_change_only_the_box():
    with pytest.raises(bl.InvalidValueError, match="to change size, call layout again"):
        bl.layout("a").reflow(size=30)
    with pytest.raises(bl.InvalidTypeError, match="widht"):
        bl.layout("a").rest(widht=30)


def test_a_pickled_layout_can_be_continued():
    first = bl.layout(PROSE, width=200, height=80, overflow="flow")
    assert pickle.loads(pickle.dumps(first)).rest().to_dict() == first.rest().to_dict()


def test_min_width_is_the_widest_word_and_max_width_the_widest_line():
    text = hebrew("AB typography CDE\nFG")
    laid_out = bl.layout(text, width=50)
    assert laid_out.min_width == pytest.approx(bl.layout("typography").width)
    assert laid_out.max_width == bl.layout(text).width
    assert "typography" in bl.wrap(text, laid_out.min_width)
    assert "typography" not in bl.wrap(text, laid_out.min_width - 1)


@pytest.mark.parametrize("breaking", ["optimal", "balanced"])
def test_a_chain_of_changing_widths_plans_only_a_few_lines_ahead(breaking, monkeypatch):
    drafts = record_calls(monkeypatch, greedy, "draft_line")
    part = bl.layout(PROSE * 40, width=300, max_lines=4, overflow="flow", breaking=breaking)
    drafts.clear()
    for width in [310, 290] * 5:
        end = part.lines[-1].end
        part = part.rest(width=width)
        assert part.lines[0].start == end
    assert len(drafts) < 10 * 40


def test_planning_ahead_gives_the_same_lines_in_any_division_into_boxes():
    first = bl.layout(PROSE * 12, width=300, max_lines=1, overflow="flow", breaking="optimal")
    in_one_box = first.rest(width=250, max_lines=None)
    parts = chain_of_boxes(first.rest(width=250, max_lines=5))
    assert [line.end for part in parts for line in part.lines] == [line.end for line in in_one_box.lines]
