"""Tab stops, and rows whose fields wrap in their columns."""

import math

import numpy as np
import pytest

import bidilayout as bl
from bidilayout.lines import greedy
from bidilayout.readers.option_table import parse_option

from ..helpers import glyph_at, hebrew
from .samples import DIGIT_BLOCKS, chain_of_boxes, record_calls

ALEPH = hebrew("A")
RECEIPT = {"tabs": [(128, "center"), (176, "decimal")], "width": 204, "size": 10}


class TestTabs:
    @pytest.mark.parametrize("alignment", ["end", "center", "decimal"])
    def test_a_line_of_many_stops_is_not_found_by_trying_each(self, alignment, monkeypatch):
        drafts = record_calls(monkeypatch, greedy, "draft_line")
        layout = bl.layout(
            "\t1.5" * 400, tabs=[(100 * n, alignment) for n in range(1, 401)], width=10_050, **DIGIT_BLOCKS
        )
        assert layout.lines[0].text.count("1.5") == 100
        assert len(drafts) < 5 * len(layout.lines)

    def test_stops_may_be_an_array_and_are_limited(self):
        assert bl.layout("a\tb", tabs=np.array([100, 200]), **DIGIT_BLOCKS).width == 110
        with pytest.raises(bl.LimitError, match="tab_size"):
            bl.layout("a", tabs=range(10**30))

    @pytest.mark.parametrize(("alignment", "start"), [("start", 100), ("end", 70), ("center", 85), ("decimal", 70)])
    def test_stops_count_from_the_start_edge(self, alignment, start):
        options = {"tabs": [(100, alignment)], "width": 300, **DIGIT_BLOCKS}
        assert glyph_at(bl.layout("a\tbbb", **options), 2).x == pytest.approx(start)
        assert glyph_at(bl.layout(f"{ALEPH}\t{ALEPH * 3}", **options), 2).x == pytest.approx(300 - start - 10)

    @pytest.mark.parametrize(("direction", "place"), [("ltr", 100), ("rtl", 200)])
    @pytest.mark.parametrize(
        ("cell", "last_integer_digit"),
        [
            *[("12.50", 1), ("7", 0), ("1,200", 4), ("1,200.5", 4), ("1.200,50", 4), ("0,125", 0), ("1.200.000", 8)],
            *[("\u0661\u066c\u0662\u0662\u0662\u066b\u0665", 4), (f"3.5 {ALEPH}", 0), (f"{ALEPH} 35", 3)],
        ],
    )
    def test_a_decimal_stop_aligns_the_end_of_the_integer_part(self, direction, place, cell, last_integer_digit):
        layout = bl.layout(f"a\t{cell}", tabs=[(100, "decimal")], direction=direction, width=300, **DIGIT_BLOCKS)
        assert glyph_at(layout, 2 + last_integer_digit).x + 10 == pytest.approx(place)

    def test_a_stop_at_the_far_edge_keeps_the_row_on_one_line(self):
        layout = bl.layout("a b\t12 50", tabs=[(100, "end")], width=100, **DIGIT_BLOCKS)
        assert [line.width for line in layout.lines] == [pytest.approx(100)]

    def test_columns_never_run_together_and_default_stops_follow(self):
        layout = bl.layout("aaa\tbbb\ta", tabs=[(40, "end")], tab_size=5, **DIGIT_BLOCKS)
        assert (glyph_at(layout, 4).x, glyph_at(layout, 8).x) == pytest.approx((40, 100))

    @pytest.mark.parametrize("direction", ["ltr", "rtl"])
    @pytest.mark.parametrize("alignment", ["center", "decimal"])
    @pytest.mark.parametrize("item", ["a", "aaa aaa aaa aaa"])
    def test_a_last_field_that_would_leave_the_box_ends_at_its_edge(self, direction, alignment, item):
        options = {"tabs": [(100, "center"), (280, alignment)], "direction": direction, "width": 300, **DIGIT_BLOCKS}
        text = f"{item}\t2\t1234.567"
        layout = bl.layout(text, **options)
        short = bl.layout(f"{item}\t2\t1", **options)
        assert [line.start for line in layout.lines] == [line.start for line in short.lines]
        assert glyph_at(layout, len(item) + 1).x == pytest.approx(glyph_at(short, len(item) + 1).x)
        assert glyph_at(layout, text.index("1")).x == pytest.approx(220 if direction == "ltr" else 0)
        assert not layout.overflowed

    def test_a_last_field_that_may_shrink_keeps_its_stop(self):
        layout = bl.layout("a\t1.234", tabs=[(280, "decimal")], width=300, overflow="shrink", **DIGIT_BLOCKS)
        assert layout.size == pytest.approx(5, abs=0.05)
        assert glyph_at(layout, 3).x == pytest.approx(280)

    @pytest.mark.parametrize(
        "written", ["100,300:end,1in:decimal", "100, 300 end, 1 in decimal", "100;300=END;72:decimal"]
    )
    def test_stops_can_be_written_as_a_flag(self, written):
        assert parse_option("tabs", written) == [(100, "start"), (300, "end"), (72, "decimal")]

    @pytest.mark.parametrize("tabs", [100, (300, "end"), [(1, "right")], [5, 5], [-1]])
    def test_wrong_stops_are_refused(self, tabs):
        with pytest.raises(bl.Error, match="tabs"):
            bl.layout("a", tabs=tabs)


class TestTabColumns:
    @pytest.mark.parametrize("direction", ["rtl", "ltr"])
    def test_a_long_item_wraps_and_the_others_keep_their_stops(self, direction):
        item = hebrew("ABCD EFG HIJKL MNO PQRS TUV WXYZ ABC DEFGH IJK LMNOP QR")
        long, short = (
            bl.layout(f"{first_field}\t2\t18.50", direction=direction, **RECEIPT) for first_field in (item, "a")
        )
        assert len(long.lines) > 1 and not long.overflowed
        assert all(line.width < 128 for line in long.lines[:-1])
        for box, expected in zip(long.boxes("word")[-2:], short.boxes("word")[-2:]):
            assert box.line == len(long.lines) - 1
            assert box.advance.left == pytest.approx(expected.advance.left)

    def test_a_field_in_the_middle_wraps_under_itself(self):
        row = bl.layout("1\tsome words that need several lines\tend", tabs=[40, 200], width=300)
        words = {box.text: box for box in row.boxes("word")}
        assert words["1"].line == 0 and words["end"].line == len(row.lines) - 1 > 1
        assert all(line.x == 40 for line in row.lines[1:]) and words["end"].advance.left == pytest.approx(200)

    def test_every_line_of_an_end_aligned_field_ends_at_its_stop(self):
        row = bl.layout("a\tsome words that need several lines", tabs=[(200, "end")], width=300)
        assert len(row.lines) > 1 and all(line.box.right == pytest.approx(200) for line in row.lines)

    @pytest.mark.parametrize("text", ["a\t2\t12345678901234567890.50", "a\t2\t1.50000000000000"])
    def test_what_cannot_fit_overflows(self, text):
        assert bl.layout(text, **RECEIPT).overflowed
        assert not bl.layout(text, overflow="shrink", **RECEIPT).overflowed

    @pytest.mark.parametrize("direction", ["rtl", "ltr"])
    @pytest.mark.parametrize("overflow", ["visible", "ellipsis", "shrink", "shrink-ellipsis", "flow"])
    @pytest.mark.parametrize(
        ("text", "tabs"),
        [
            ("Description:\tgreen tea", [120]),
            ("A long Description:\tgreen tea", [120]),
            (hebrew("ABC\t1,250.00\tDEFG"), [100, 180]),
            ("10\t12.50", [(60, "end")]),
        ],
    )
    def test_a_word_wider_than_its_column_moves_the_next_field_on(self, text, tabs, overflow, direction):
        options = {"tabs": tabs, "direction": direction, "hyphenate": True, "language": "en"}
        row = bl.layout(text, width=600, overflow=overflow, **options)
        assert [line.width for line in row.lines] == [bl.layout(text, **options).width]
        assert row.size == 24 and not row.overflowed

    def test_a_row_that_is_ordinary_text_wraps_at_the_edge_of_the_box(self):
        assert bl.wrap("Tea\tDescription:", 180, tabs=[180]) == ["Tea", "Description:"]

    @pytest.mark.parametrize("overflow", ["visible", "ellipsis", "shrink", "shrink-ellipsis"])
    @pytest.mark.parametrize("count", [1, 2])
    def test_rows_with_no_line_to_spare_do_not_wrap(self, overflow, count):
        text = "\n".join(["green tea with mint\t12"] * count)
        rows = bl.layout(text, tabs=[120], width=600, max_lines=count, overflow=overflow)
        assert len(rows.lines) == count and rows.size == 24
        assert not rows.truncated and not rows.overflowed

    def test_a_column_does_not_wrap_out_of_a_low_box(self):
        row = bl.layout("green tea with mint\t12", tabs=[120], width=600, height=40, overflow="ellipsis")
        assert len(row.lines) == 1 and not row.truncated

    @pytest.mark.parametrize("rounded", [float, math.ceil])
    def test_nothing_wraps_at_the_greatest_width(self, rounded):
        rows = bl.layout("green tea with mint\t12\nblack tea and milk\t1,250.00", tabs=[120], width=600)
        assert len(rows.lines) == 4
        unwrapped = rows.reflow(width=rounded(rows.max_width))
        assert len(unwrapped.lines) == 2
        assert len(list(chain_of_boxes(unwrapped.reflow(max_lines=1, overflow="flow")))) == 2

    @pytest.mark.parametrize("tabs", [[400], [300], [(300, "center")]])
    def test_a_stop_with_no_space_after_it_does_not_shrink_the_text(self, tabs):
        assert bl.layout("tea\t12.50", tabs=tabs, width=300, overflow="shrink").size == 24

    def test_a_row_in_a_box_of_one_line_shrinks_without_wrapping(self):
        box = {"width": 430, "height": 30, "overflow": "shrink"}
        row = bl.layout("green tea with mint\t2", tabs=[60], **box)
        assert len(row.lines) == 1 and row.size == bl.layout("green", **box).size

    def test_a_tab_past_the_last_aligned_stop_stays_in_the_box(self):
        row = bl.layout("\t10\ttea\t10\t120.5", tabs=[60, 160, (340, "end")], width=340)
        assert max(line.width for line in row.lines) <= 340 + 1e-6

    @pytest.mark.parametrize("overflow", ["visible", "shrink", "ellipsis", "flow"])
    @pytest.mark.parametrize("direction", ["ltr", "rtl"])
    @pytest.mark.parametrize("max_lines", [None, 1])
    def test_ink_that_passes_an_end_stop_at_the_edge_moves_back_into_the_box(self, overflow, direction, max_lines):
        box = {"width": 200, "max_lines": max_lines, "overflow": overflow, "fit": "ink", "direction": direction}
        row = bl.layout("ab\t12", tabs=[(200, "end", ".")], stroke_width=3, **box, **DIGIT_BLOCKS)
        assert (row.size, len(row.lines), row.overflowed, row.truncated) == (10, 1, False, False)
        assert (row.ink_bounds.left, row.ink_bounds.right) == pytest.approx((0, 200), abs=0.2)

    @pytest.mark.parametrize("style", [{}, {"italic": True}, {"stroke_width": 2}, {"shadow": bl.Shadow(2, 2, 2)}])
    def test_a_letter_that_overhangs_an_end_stop_does_not_shrink_the_text(self, style):
        assert bl.layout("Two\tf", width=280, tabs=[(280, "end")], fit="ink", overflow="shrink", **style).size == 24

    @pytest.mark.parametrize("direction", ["ltr", "rtl"])
    def test_shrinking_leaves_a_space_between_two_fields(self, direction):
        box = {"width": 110, "max_lines": 1, "overflow": "shrink", "direction": direction}
        row = bl.layout("aaaa bbbb aaaa bbbb\t12", tabs=[(110, "end")], **box, **DIGIT_BLOCKS)
        assert row.size == pytest.approx(110 / 22, abs=1 / 64)  # There are 21 characters, and the gap.

    @pytest.mark.parametrize("ellipsis_at", ["start", "middle"])
    def test_an_ellipsis_leaves_a_space_before_the_last_field(self, ellipsis_at):
        box = {"max_lines": 1, "overflow": "ellipsis", "ellipsis": ".", "ellipsis_at": ellipsis_at}
        [line] = bl.wrap("a" * 20 + "\t12", 100, tabs=[(100, "end")], **box, **DIGIT_BLOCKS)
        # Of ten places, the ellipsis takes one, the gap takes one, and the number takes two.
        assert line.endswith("\t12") and line.count("a") == 6

    def test_stops_that_are_close_together_cause_no_more_shrinking(self):
        box = {"width": 100, "max_lines": 1, "overflow": "shrink"}
        assert bl.layout("\t1\taaaaaaaaaa", tabs=[(49, "end"), 50], **box, **DIGIT_BLOCKS).size == 5

    def test_a_stroke_that_counts_as_ink_does_not_split_a_field(self):
        assert len(bl.layout("Tea\t12.50", width=380, tabs=[200], fit="ink", stroke_width=1).lines) == 1
