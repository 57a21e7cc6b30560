"""Reflowing, continuing, regions and columns of tabs."""

import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageDraw

import bidilayout as bl
from bidilayout.lines import available_space, greedy
from bidilayout.shaping.shaper import Shaper

from ..helpers import BEH, PIECES, hebrew, mixed_text, names

PROSE = hebrew("ABC DEFG (hyphenation of words) HIJK LM 12.5 NOP QRSTU, typography VW XYZ. ") * 4
ARABIC = "تعرض هذه الفقاعة جملة قصيرة بأكبر حجم يناسبها من غير أن تقطع كلمة"

long_text = st.lists(st.sampled_from([*PIECES, "hyphenation ", "typography "]), max_size=60).map("".join)
texts = st.one_of(long_text, st.tuples(mixed_text, long_text).map(lambda t: [bl.Span(t[0], size=31), t[1]]))
styles = st.fixed_dictionaries(
    {"fallback": st.just("bundled"), "language": st.just("en")},
    optional={
        "direction": st.sampled_from(["rtl", "ltr"]),
        "tailoring": st.sampled_from([bl.Tailoring(numbers=True), bl.Tailoring(brackets="office")]),
        "writing_mode": st.just("vertical"),
        "letter_spacing": st.just(1.5),
    },
)
BREAKING = {
    "breaking": st.sampled_from(["greedy", "balanced", "optimal"]),
    "hyphenate": st.booleans(),
    "indent": st.sampled_from([0, 20]),
    "align": st.sampled_from(["start", "center", "justify"]),
    "kashida": st.booleans(),
    "paragraph_spacing": st.sampled_from([0, 9]),
    "tabs": st.sampled_from([None, [60, (150, "decimal")]]),
}
boxes = st.fixed_dictionaries(
    {"width": st.integers(30, 300), "height": st.integers(30, 300)},
    optional=BREAKING
    | {
        "overflow": st.sampled_from(["visible", "ellipsis", "shrink", "shrink-ellipsis", "flow"]),
        "min_size": st.just(12),
        "region": st.sampled_from([None, "ellipse"]),
        "valign": st.sampled_from(["top", "middle", "bottom"]),
        "fit": st.sampled_from(["advance", "ink"]),
    },
)
pytestmark = pytest.mark.filterwarnings("ignore::bidilayout.MissingGlyphWarning")


def chain(first, **changes):
    while first:
        yield first
        first = first.rest(**changes)


def shown(line):
    runs = [(run.start, run.level, round(run.x, 6), [glyph.id for glyph in run.glyphs]) for run in line.runs]
    return line.start, line.end, runs if line.text.strip() else None


def obstacle(size=(400, 400), box=(150, 40, 249, 139)):
    mask = Image.new("L", size, 255)
    ImageDraw.Draw(mask).rectangle(box, 0)
    return mask


@settings(max_examples=150)
@given(texts, styles, boxes, boxes)
def test_reflow_gives_what_a_fresh_layout_gives(text, style, first, second):
    reflowed = bl.layout(text, **style, **first).reflow(**second)
    assert reflowed.to_dict() == bl.layout(text, **style, **(first | second)).to_dict()


@settings(max_examples=200)
@given(texts, styles, st.fixed_dictionaries({}, optional=BREAKING), st.integers(20, 300), st.integers(0, 150))
def test_a_chain_gives_the_lines_of_one_long_box(text, style, breaking, length, depth):
    along, across = ("height", "width") if "writing_mode" in style else ("width", "height")
    options = style | breaking | {along: length}
    parts = list(chain(bl.layout(text, overflow="flow", **options, **{across: depth})))
    lines = [line for part in parts for line in part.lines]
    assert list(map(shown, lines)) == list(map(shown, bl.layout(text, **options).lines))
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
    whole = bl.layout(PROSE, region=mask, line_height=2, size=24, hyphenate=True, language="en")
    part = bl.layout(PROSE, width=widths[0], max_lines=1, overflow="flow", hyphenate=True, language="en")
    for line, width in zip(whole.lines[:30], [*widths[1:], 400]):
        assert (part.lines[0].start, part.lines[0].end) == (line.start, line.end)
        part = part.rest(width=width)


def test_the_rest_keeps_the_levels_of_its_paragraph():
    rest = bl.layout(hebrew("ABCDEFGHIJKL abc def!"), width=190, max_lines=1, overflow="flow").rest()
    assert rest.lines[0].level == 1
    assert rest.lines[0].runs[0].start == len(rest.text) - 1  # the "!" is on the left


def test_a_word_that_is_cut_keeps_its_joins():
    parts = list(chain(bl.layout(BEH * 30, width=100, max_lines=1, overflow="flow")))
    assert len(parts) > 1
    assert [name for part in parts for name in names(part)] == names(bl.layout(BEH * 30, width=100))


@pytest.fixture
def shaped(monkeypatch):
    """The lengths of what is shaped."""
    lengths, real = [], Shaper.shape

    def counting(self, item, start, end, *more):
        lengths.append(end - start)
        return real(self, item, start, end, *more)

    monkeypatch.setattr(Shaper, "shape", counting)
    return lengths


def test_a_text_is_shaped_once(shaped):
    first = bl.layout(PROSE * 20, width=300, height=100, overflow="flow")
    assert len(list(chain(first))) > 20 and first.reflow(width=500, overflow="visible").lines
    assert sum(shaped) < 1.2 * len(first.text)


@pytest.mark.parametrize("overflow", ["ellipsis", "shrink-ellipsis"])
def test_a_title_is_cut_with_work_in_proportion_to_its_box(shaped, overflow):
    box = {"width": 300, "height": 60, "min_size": 14}
    title = bl.layout(PROSE * 1000, overflow=overflow, **box)
    assert sum(shaped) < 3000
    size = 14 if overflow == "shrink-ellipsis" else 24
    short = bl.layout(PROSE, overflow="ellipsis", size=size, **box)
    assert (title.size, title.truncated_at) == (size, short.truncated_at)


def test_a_title_that_fits_once_shrunk_is_not_cut():
    box = {"width": 300, "height": 60, "min_size": 8}
    title = bl.layout(ARABIC, overflow="shrink-ellipsis", **box)
    assert not title.truncated and 8 < title.size == bl.layout(ARABIC, overflow="shrink", **box).size < 24


def test_only_the_box_can_change():
    with pytest.raises(bl.InvalidValueError, match="for another size, call layout again"):
        bl.layout("a").reflow(size=30)
    with pytest.raises(bl.InvalidTypeError, match="widht"):
        bl.layout("a").rest(widht=30)


def test_a_pickled_layout_goes_on():
    first = bl.layout(PROSE, width=200, height=80, overflow="flow")
    assert pickle.loads(pickle.dumps(first)).rest().to_dict() == first.rest().to_dict()


def test_the_least_and_the_greatest_width():
    text = hebrew("AB typography CDE\nFG")
    laid_out = bl.layout(text, width=50)
    assert laid_out.min_width == pytest.approx(bl.layout("typography").width)
    assert laid_out.max_width == bl.layout(text).width
    assert "typography" in bl.wrap(text, laid_out.min_width)
    assert "typography" not in bl.wrap(text, laid_out.min_width - 1)


class TestRegions:
    @given(long_text, styles, st.integers(60, 400), st.integers(60, 400), st.sampled_from(["top", "middle", "bottom"]))
    def test_lines_stay_in_the_ellipse(self, text, style, width, height, valign):
        bubble = bl.layout(text, region="ellipse", width=width, height=height, valign=valign, **style)
        assert "".join(line.text for line in bubble.lines) == text
        for line in bubble.lines:
            if bubble.overflow_at is None or line.start < bubble.overflow_at:
                left, top, right, bottom = line.box
                corners = [(2 * x / width - 1, 2 * y / height - 1) for x in (left, right) for y in (top, bottom)]
                assert max(math.hypot(*corner) for corner in corners) <= 1 + 1e-6

    def test_a_sentence_fills_a_bubble(self):
        box = {"region": "ellipse", "width": 400, "height": 300, "align": "center", "valign": "middle"}
        bubble = bl.layout(ARABIC, size=200, overflow="shrink", **box)
        assert not bubble.overflowed and bl.layout(ARABIC, size=bubble.size + 1, **box).overflowed
        above, below = bubble.lines[0].box.top, 300 - bubble.lines[-1].box.bottom
        assert abs(above - below) < 3

    @pytest.mark.parametrize(("direction", "sides"), [("rtl", [False, True]), ("ltr", [True, False])])
    def test_the_paragraph_says_which_stretch_comes_first(self, direction, sides):
        around = bl.layout(PROSE, region=obstacle(), size=16, direction=direction)
        beside = [line for line in around.lines if line.box.bottom > 40 and line.box.top < 140]
        assert [line.x < 150 for line in beside[:2]] == sides and beside[0].baseline == beside[1].baseline
        assert all(line.box.right <= 150 + 1e-6 or line.x >= 250 - 1e-6 for line in beside)

    def test_a_stretch_too_narrow_for_a_word_is_passed_over(self):
        around = bl.layout("typography " * 8, region=obstacle(box=(30, 0, 99, 399)))
        assert all(line.x == 100 and line.text.startswith("typography") for line in around.lines)

    def test_a_word_that_fits_nowhere_is_split(self):
        bubble = bl.layout("a" * 40, region="ellipse", width=200, height=200)
        assert not bubble.overflowed and min(len(line.text) for line in bubble.lines[:-1]) > 4

    def test_justified_lines_fill_their_stretches(self):
        around = bl.layout(ARABIC * 3, region=obstacle(), size=16, align="justify", kashida=True)
        assert {round(line.width) for line in around.lines[:-1]} == {150, 400}

    def test_carets_cross_the_obstacle(self):
        around = bl.layout("ab cd " * 30, region=obstacle(box=(150, 0, 249, 139)))
        left, right, below, below_right = around.lines[:4]
        assert right.start <= around.hit_test(260, 5).index < right.end
        assert around.hit_test(10, 5).index < left.end
        assert around.move(left.start + 1, "down").index == below.start + 1
        assert around.move(below_right.start + 1, "up").index == right.start + 1

    def test_an_ellipsis_and_the_rest(self):
        box = {"region": "ellipse", "width": 300, "height": 150}
        cut = bl.layout(PROSE, overflow="ellipsis", **box)
        assert cut.truncated and not cut.overflowed
        parts = chain(bl.layout(PROSE, overflow="flow", **box))
        assert "".join(line.text for part in parts for line in part.lines) == PROSE

    def test_balanced_rows_leave_no_word_alone(self):
        box = {"region": np.ones((200, 300), bool)}
        text = "one two three four five six seven"
        filled, balanced = (bl.layout(text, breaking=method, **box).lines for method in ("greedy", "balanced"))
        assert len(balanced) == len(filled) and balanced[-1].width > filled[-1].width

    def test_every_kind_of_mask(self, tmp_path):
        mask = obstacle()
        mask.save(path := tmp_path / "mask.png")
        clear = Image.merge("LA", [Image.new("L", mask.size, 255), mask])
        levels = np.array(mask)
        kinds = [path, str(path), clear, levels, levels > 0, levels / 255, np.array(mask.convert("RGB"))]
        expected = bl.layout(PROSE, region=mask).to_dict()
        assert all(bl.layout(PROSE, region=kind).to_dict() == expected for kind in kinds)
        assert bl.layout(PROSE, region=mask.reduce(2), width=400, height=400).to_dict() == expected

    def test_a_mask_that_changes_on_disk(self, tmp_path):
        for side in (200, 300):
            Image.new("1", (side, side), 1).save(tmp_path / "mask.png")
            assert bl.layout("a", region=tmp_path / "mask.png").width == side

    @pytest.mark.parametrize(
        ("options", "message"),
        [
            ({"region": Image.new("L", (9, 9))}, "has no room"),
            ({"region": "ellipse", "width": 9}, "both a width and a height"),
            ({"region": "circle"}, 'neither "ellipse" nor a file'),
            ({"region": np.ones(5)}, "shape"),
        ],
    )
    def test_errors(self, options, message):
        with pytest.raises(bl.InvalidValueError, match=message):
            bl.layout("a", **options)

    def test_a_cell_names_a_mask_beside_its_table(self, cli, tmp_path):
        obstacle().save(tmp_path / "mask.png")
        (tmp_path / "rows.csv").write_text("text,region,overflow\nabc def,mask.png,shrink-ellipsis\n")
        assert cli("batch", tmp_path / "rows.csv", "-o", tmp_path / "out").status == 0
        [picture] = (tmp_path / "out").glob("*.png")
        assert Image.open(picture).size == (400, 400)


RECEIPT = {"tabs": [(128, "center"), (176, "decimal")], "width": 204, "size": 10}


class TestColumns:
    @pytest.mark.parametrize("direction", ["rtl", "ltr"])
    def test_a_long_item_wraps_and_the_others_keep_their_stops(self, direction):
        item = hebrew("ABCD EFG HIJKL MNO PQRS TUV WXYZ ABC DEFGH IJK LMNOP QR")
        long, short = (bl.layout(f"{own}\t2\t18.50", direction=direction, **RECEIPT) for own in (item, "a"))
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

    def test_a_field_that_ends_at_its_stop(self):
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
        assert len(list(chain(unwrapped.reflow(max_lines=1, overflow="flow")))) == 2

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

    def test_a_stroke_that_counts_does_not_split_a_field(self):
        assert len(bl.layout("Tea\t12.50", width=380, tabs=[200], fit="ink", stroke_width=1).lines) == 1


@pytest.mark.parametrize("overflow", ["shrink", "ellipsis"])
def test_one_line_takes_the_widest_part_of_an_ellipse(overflow):
    box = {"region": "ellipse", "width": 300, "height": 200, "valign": "middle", "max_lines": 1}
    assert bl.layout(ARABIC, overflow=overflow, **box).lines[0].width > 270


class TestShrinkingTypedLines:
    @pytest.mark.parametrize("separator", ["\n", "\r\n", "\u2028", "\n\n"])
    @pytest.mark.parametrize("overflow", ["shrink", "shrink-ellipsis"])
    @pytest.mark.parametrize("region", [{}, {"region": "ellipse", "height": 200}])
    def test_a_line_beyond_max_lines_does_not_shrink_the_text(self, separator, overflow, region):
        text = hebrew("ABCD") + separator + hebrew("EFGH")
        title = bl.layout(text, width=300, max_lines=1, overflow=overflow, **region)
        assert title.size == 24 and title.lines[0].text.strip() == hebrew("ABCD")
        assert (title.overflowed, title.truncated) == (overflow == "shrink", overflow != "shrink")

    def test_the_size_is_that_of_the_lines_that_are_shown(self):
        box = {"width": 200, "max_lines": 2, "overflow": "shrink"}
        text = f"a\n{ARABIC}"
        longer = bl.layout(f"{text}\n{ARABIC * 3}", **box)
        assert longer.size == bl.layout(text, **box).size < 24
        assert longer.overflow_at == len(text) + 1

    @pytest.mark.parametrize("following", ["b", "b\n" * 3000])
    def test_the_size_leaves_space_for_the_ellipsis(self, following):
        title = bl.layout(f"{ARABIC}\n{following}", width=200, max_lines=1, overflow="shrink-ellipsis")
        assert title.truncated_at == len(ARABIC) and title.lines[0].width == pytest.approx(200, abs=1)

    def test_typed_lines_still_shrink_to_a_height(self):
        lines = bl.layout("a\nb\nc\nd", height=40, max_lines=2, overflow="shrink")
        assert lines.size == bl.layout("a\nb", height=40, overflow="shrink").size < 24


def speech_bubble():
    """Return a mask of an ellipse from y = 20 to 240, with a tail down to 390."""
    mask = Image.new("L", (400, 400))
    ImageDraw.Draw(mask).ellipse((20, 20, 379, 239), 255)
    ImageDraw.Draw(mask).rectangle((190, 200, 209, 389), 255)
    return mask


def middle_of(layout):
    return (layout.lines[0].box.top + layout.lines[-1].box.bottom) / 2


class TestAligningInMasks:
    @pytest.mark.parametrize("options", [{}, {"max_lines": 1, "overflow": "ellipsis"}, {"breaking": "balanced"}])
    @pytest.mark.parametrize("text", ["a", ARABIC])
    def test_the_middle_is_that_of_the_area(self, text, options):
        upright = bl.layout(text, region=speech_bubble(), valign="middle", **options)
        upside_down = bl.layout(text, region=speech_bubble().rotate(180), valign="middle", **options)
        assert (middle_of(upright), middle_of(upside_down)) == pytest.approx((130, 270), abs=2)

    def test_the_middle_of_a_triangle_is_its_centroid(self):
        triangle = np.arange(300) <= np.arange(300)[:, None]
        assert middle_of(bl.layout("a", region=triangle, valign="middle")) == pytest.approx(200, abs=8)

    def test_columns_stand_in_the_middle_of_the_area(self):
        mask = speech_bubble().transpose(Image.Transpose.TRANSPOSE)
        box = bl.layout("a", region=mask, valign="middle", writing_mode="vertical").lines[0].box
        assert (box.left + box.right) / 2 == pytest.approx(130, abs=2)

    @pytest.mark.parametrize("valign", ["middle", "bottom"])
    @pytest.mark.parametrize("overflow", ["shrink", "shrink-ellipsis"])
    def test_shrunk_text_stays_out_of_the_tail(self, valign, overflow):
        bubble = bl.layout("so it is, " * 8 + "I", region=speech_bubble(), size=90, valign=valign, overflow=overflow)
        assert not bubble.overflowed and not bubble.truncated
        assert bubble.size > 20 and bubble.lines[-1].box.bottom <= 240

    def test_text_that_cannot_shrink_uses_the_tail_before_it_overflows(self):
        bubble = bl.layout("i\n" * 9, region=speech_bubble(), valign="middle")
        assert not bubble.overflowed and bubble.lines[-1].box.bottom > 240


@pytest.mark.parametrize("width", range(20, 90, 7))
@pytest.mark.parametrize("max_lines", [None, 1])
def test_an_ellipsis_stays_in_a_narrow_ellipse(width, max_lines):
    bubble = bl.layout(
        "I am a bit " * 20, region="ellipse", width=width, height=270, max_lines=max_lines, overflow="ellipsis"
    )
    left, top, right, bottom = bubble.lines[-1].box
    assert max(math.hypot(2 * x / width - 1, 2 * y / 270 - 1) for x in (left, right) for y in (top, bottom)) <= 1 + 1e-6
    assert bubble.truncated and bubble.lines[-1].width >= bl.layout("\u2026").width


@pytest.mark.parametrize(
    "region", ["ellipse", np.eye(40, dtype=bool), np.arange(40) <= np.arange(4000)[:, None] // 100]
)
@pytest.mark.parametrize("width", [5, 60, 300])
def test_a_tall_region_is_not_searched_row_by_row(region, width, monkeypatch):
    tried = []
    for space in (available_space.Ellipse, available_space.Masked):
        monkeypatch.setattr(space, "stretches", lambda *given, real=space.stretches: tried.append(1) or real(*given))
    tall = bl.layout("some typography", region=region, width=width, height=1_000_000, valign="middle")
    assert "".join(line.text for line in tall.lines) == "some typography"
    assert len(tried) < 3000


@pytest.mark.parametrize("breaking", ["optimal", "balanced"])
def test_a_chain_of_changing_widths_plans_only_a_few_lines_ahead(breaking, monkeypatch):
    drafts, real = [], greedy.draft_line
    monkeypatch.setattr(greedy, "draft_line", lambda *given: drafts.append(1) or real(*given))
    part = bl.layout(PROSE * 40, width=300, max_lines=4, overflow="flow", breaking=breaking)
    drafts.clear()
    for width in [310, 290] * 5:
        end = part.lines[-1].end
        part = part.rest(width=width)
        assert part.lines[0].start == end
    assert len(drafts) < 10 * 40


def test_planning_ahead_gives_the_same_lines_in_any_division_into_boxes():
    first = bl.layout(PROSE * 12, width=300, max_lines=1, overflow="flow", breaking="optimal")
    whole = first.rest(width=250, max_lines=None)
    parts = chain(first.rest(width=250, max_lines=5))
    assert [line.end for part in parts for line in part.lines] == [line.end for line in whole.lines]
