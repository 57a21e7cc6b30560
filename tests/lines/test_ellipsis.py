"""An ellipsis after a word, at the start or in the middle of the last line."""

import json
from pathlib import Path

import jsonschema
import pymupdf
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bidilayout as bl

from ..helpers import hebrew
from .samples import ARABIC, BLOCKS, boxes, styles, texts

LRI = "\u2066"
RLI = "\u2067"
FSI = "\u2068"
PDI = "\u2069"
ONE_LINE = {"max_lines": 1, "overflow": "ellipsis"}


def wrap_both_ways(text, letters, **options):
    """Return the lines of a box that is so many letters wide, after checking that a terminal gets the same."""
    options = ONE_LINE | options
    lines = bl.wrap(text, 10 * letters, **BLOCKS | options)
    assert bl.wrap(text, letters, cells=True, **options) == lines
    return lines


def shown_indices(layout):
    """Return the indices of the characters on the last line, from left to right."""
    runs = layout.lines[-1].runs
    return [index for run in runs for index in range(run.start, run.end)[:: -1 if run.level & 1 else 1]]


@pytest.mark.parametrize(
    ("text", "letters", "options", "lines"),
    [
        ("ab cde fgh", 9, {"ellipsis_at": "end"}, ["ab cde f…"]),
        ("ab cde fgh", 9, {"ellipsis_at": "word"}, ["ab cde…"]),
        ("ab cde fgh", 7, {"ellipsis_at": "word"}, ["ab cde…"]),
        ("ab cde fgh", 6, {"ellipsis_at": "word"}, ["ab…"]),
        ("abcdefgh", 4, {"ellipsis_at": "word"}, ["abc…"]),
        ("abcdefgh", 5, {"ellipsis_at": "start"}, ["…efgh"]),
        ("abcd efg", 5, {"ellipsis_at": "start"}, ["…efg"]),
        ("abcdefgh", 5, {"ellipsis_at": "middle"}, ["ab…gh"]),
        ("abcdefgh", 6, {"ellipsis_at": "middle"}, ["ab…fgh"]),
        ("abcdefgh", 8, {"ellipsis_at": "middle"}, ["abcdefgh"]),
        ("abcdefgh", 1, {"ellipsis_at": "middle"}, ["…"]),
        ("abcdefgh", 4, {"ellipsis_at": "middle", "ellipsis": ""}, ["abgh"]),
        ("ab cdefg abcdefgh", 5, {"ellipsis_at": "middle", "max_lines": 2}, ["ab", "cd…gh"]),
        ("ab cdefg abcdefgh", 5, {"ellipsis_at": "start", "max_lines": 2}, ["ab", "…efgh"]),
        ("abcdefgh\nab\nc\n\n", 6, {"ellipsis_at": "middle"}, ["abcd…c"]),
        ("ab\ncd\nef", 6, {"ellipsis_at": "start"}, ["…ef"]),
        ("abcdefgh", 5, {"ellipsis_at": "middle", "split_words": False, "max_lines": None}, ["ab…gh"]),
    ],
)
def test_the_ellipsis_stands_where_it_is_asked_for(text, letters, options, lines):
    assert wrap_both_ways(text, letters, **options) == lines


@pytest.mark.parametrize(
    ("text", "place", "expected"),
    [
        (f"a{RLI}bcdefg{PDI}h", "end", f"a{RLI}bcd{PDI}…"),
        (f"a{RLI}bcdefg{PDI}h", "start", f"…{RLI}efg{PDI}h"),
        (f"a{RLI}bcdefg{PDI}h", "middle", f"a{RLI}b…g{PDI}h"),
        (f"{RLI}abcd{PDI}{LRI}efgh{PDI}", "middle", f"{RLI}ab{PDI}…{LRI}gh{PDI}"),
        (f"{FSI}{hebrew('A')}bcdefgh{PDI}", "start", f"…{RLI}efgh{PDI}"),
    ],
)
def test_no_isolate_is_left_open_in_a_wrapped_string(text, place, expected):
    assert wrap_both_ways(text, 5, ellipsis_at=place) == [expected]


@pytest.mark.parametrize(
    ("text", "place", "from_left"),
    [
        ("A abcdefgh B", "middle", "B ab…gh A"),
        ("ABCDEF abc 12", "start", "abc 12 F…"),
        ("abcdefghabc A", "start", "A …fghabc"),
        ("ABCDEF\nabcdef", "middle", "cdef…DCBA"),
        ("ABCDEF\nabcdef", "start", "…abcdef"),
    ],
)
def test_a_cut_reorders_no_phrase(text, place, from_left):
    direction = "auto" if "\n" in text else "rtl"
    lines = wrap_both_ways(hebrew(text), 9, ellipsis_at=place, direction=direction, visual=True)
    assert lines == [hebrew(from_left)]


@given(
    words=st.lists(st.sampled_from(hebrew("AB CDE ab cde 12 3.5 (a) (B) - ,").split()), min_size=4, max_size=12),
    place=st.sampled_from(["start", "middle"]),
    direction=st.sampled_from(["ltr", "rtl"]),
    letters=st.integers(2, 14),
)
def test_what_remains_stands_in_the_order_of_the_whole_line(words, place, direction, letters):
    uncut = bl.layout(" ".join(words), direction=direction, **BLOCKS)
    cut = uncut.reflow(width=10 * letters, ellipsis_at=place, **ONE_LINE)
    visible_indices = shown_indices(cut)
    assert visible_indices == [index for index in shown_indices(uncut) if index in visible_indices]


@pytest.mark.parametrize("place", ["start", "middle"])
def test_arabic_letters_at_the_cut_keep_their_joining_forms(place):
    text = "المستشفيات" * 3
    uncut = bl.layout(text)
    cut = uncut.reflow(width=150, ellipsis_at=place, **ONE_LINE)

    def glyphs_of(layout):
        runs = [run for run in layout.lines[0].runs if run.start < run.end]
        return {(glyph.cluster, glyph.id) for run in runs for glyph in run.glyphs}

    assert glyphs_of(cut) < glyphs_of(uncut)


class TestAnEllipsisInTheMiddle:
    @pytest.fixture
    def layout(self):
        return bl.layout("abcdefgh", width=50, ellipsis_at="middle", **ONE_LINE, **BLOCKS)  # shows "ab…gh"

    def test_it_is_reported_as_a_cut(self, layout):
        assert (layout.truncated, layout.truncated_at, layout.overflowed) == (True, 2, False)

    def test_omitted_text_has_the_caret_before_it(self, layout):
        assert [layout.caret(index).left for index in range(9)] == [0, 10, 20, 20, 20, 20, 30, 40, 50]

    def test_a_click_on_it_gives_an_end_of_the_omitted_text(self, layout):
        assert [layout.hit_test(x, 5).index for x in (22, 28)] == [2, 6]

    def test_it_is_selected_with_the_omitted_text(self, layout):
        ranges = [(0, 2), (3, 4), (6, 8)]
        edges = [(rect.left, rect.right) for start, end in ranges for rect in layout.selection(start, end)]
        assert edges == [(0, 20), (20, 30), (30, 50)]

    def test_its_box_has_an_empty_range(self, layout):
        graphemes = [(box.start, box.end, box.text) for box in layout.boxes("grapheme")]
        assert graphemes == [(0, 1, "a"), (1, 2, "b"), (2, 2, "…"), (6, 7, "g"), (7, 8, "h")]
        assert [box.text for box in layout.boxes("line")] == ["ab…gh"]

    def test_json_says_where_the_text_resumes(self, layout):
        schema = json.loads((Path(__file__).parents[2] / "docs" / "layout.schema.json").read_text("utf-8"))
        data = layout.to_dict()
        jsonschema.validate(data, schema)
        assert (data["truncated_at"], data["resumes_at"]) == (2, 6)

    def test_a_pdf_holds_only_what_is_shown(self, layout):
        with pymupdf.open(stream=layout.to_pdf()) as document:
            assert document[0].get_text().strip() == "ab…gh"

    @pytest.mark.parametrize(("split", "labels"), [(None, ["a bc…fg h"]), ("words", ["a", "bc…fg", "h"])])
    def test_the_label_of_a_batch_is_what_is_shown(self, tmp_path, split, labels):
        options = {"width": 90, "ellipsis_at": "middle", **ONE_LINE, **BLOCKS}
        bl.write_batch(["a bcd d d efg h"], tmp_path, split=split, workers=1, **options)
        records = map(json.loads, (tmp_path / "metadata.jsonl").read_text("utf-8").splitlines())
        assert [record["label"] for record in records] == labels


def test_a_missing_glyph_that_is_cut_out_is_not_reported():
    assert not bl.layout("abc\U00010fffdef", width=50, ellipsis_at="middle", **ONE_LINE, **BLOCKS).missing


def test_the_end_of_a_very_long_text_is_shown():
    layout = bl.layout(f"{ARABIC} " * 100 + "END", width=300, ellipsis_at="start", **ONE_LINE)
    assert max(shown_indices(layout)) == len(layout.text) - 1


@pytest.mark.filterwarnings("ignore::bidilayout.TextWarning")
@given(text=texts, style=styles, box=boxes, place=st.sampled_from(["word", "start", "middle"]))
def test_carets_and_boxes_stay_on_what_is_shown(text, style, box, place):
    layout = bl.layout(text, **style, **box | {"overflow": "ellipsis", "ellipsis_at": place})
    omitted = range(0)
    if layout.truncated:
        omitted = range(layout.truncated_at, layout.to_dict().get("resumes_at", len(layout.text)))
    assert not set(shown_indices(layout)).intersection(omitted)
    assert not any(box.start in omitted for box in layout.boxes("grapheme") if box.start < box.end)
    for index in range(len(layout.text) + 1):
        caret = layout.caret(index)
        assert layout.hit_test(caret.left, caret.top).index not in omitted[1:]


def test_a_joining_stroke_of_nastaliq_does_not_reach_over_the_ellipsis():
    text = "ایک سطر"
    options = {"language": "ur", "size": 56, "ellipsis_at": "start", **ONE_LINE}
    layouts = (bl.layout(text, width=width, **options) for width in range(40, 150, 5))
    layout = next(layout for layout in layouts if layout.to_dict().get("resumes_at") == 5)
    ellipsis, letter, _ = layout.boxes("grapheme")
    assert letter.ink.right <= ellipsis.ink.left + 0.2
