"""Text in an ellipse or in the free part of a mask."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageDraw

import bidilayout as bl
from bidilayout.lines import available_space

from .samples import ARABIC, PROSE, chain_of_boxes, long_text, record_calls, styles

pytestmark = pytest.mark.filterwarnings("ignore::bidilayout.MissingGlyphWarning")


def mask_with_obstacle(size=(400, 400), box=(150, 40, 249, 139)):
    mask = Image.new("L", size, 255)
    ImageDraw.Draw(mask).rectangle(box, 0)
    return mask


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
        above = bubble.lines[0].box.top
        below = 300 - bubble.lines[-1].box.bottom
        assert abs(above - below) < 3

    @pytest.mark.parametrize(("direction", "sides"), [("rtl", [False, True]), ("ltr", [True, False])])
    def test_the_direction_of_the_paragraph_decides_which_stretch_comes_first(self, direction, sides):
        around = bl.layout(PROSE, region=mask_with_obstacle(), size=16, direction=direction)
        beside = [line for line in around.lines if line.box.bottom > 40 and line.box.top < 140]
        assert [line.x < 150 for line in beside[:2]] == sides and beside[0].baseline == beside[1].baseline
        assert all(line.box.right <= 150 + 1e-6 or line.x >= 250 - 1e-6 for line in beside)

    def test_a_stretch_too_narrow_for_a_word_is_passed_over(self):
        around = bl.layout("typography " * 8, region=mask_with_obstacle(box=(30, 0, 99, 399)))
        assert all(line.x == 100 and line.text.startswith("typography") for line in around.lines)

    def test_a_word_that_fits_nowhere_is_split(self):
        bubble = bl.layout("a" * 40, region="ellipse", width=200, height=200)
        assert not bubble.overflowed and min(len(line.text) for line in bubble.lines[:-1]) > 4

    def test_justified_lines_fill_their_stretches(self):
        around = bl.layout(ARABIC * 3, region=mask_with_obstacle(), size=16, align="justify", kashida=True)
        assert {round(line.width) for line in around.lines[:-1]} == {150, 400}

    def test_carets_cross_the_obstacle(self):
        around = bl.layout("ab cd " * 30, region=mask_with_obstacle(box=(150, 0, 249, 139)))
        left, right, below, below_right = around.lines[:4]
        assert right.start <= around.hit_test(260, 5).index < right.end
        assert around.hit_test(10, 5).index < left.end
        assert around.move(left.start + 1, "down").index == below.start + 1
        assert around.move(below_right.start + 1, "up").index == right.start + 1

    def test_text_that_overflows_a_region_can_be_cut_or_continued(self):
        box = {"region": "ellipse", "width": 300, "height": 150}
        cut = bl.layout(PROSE, overflow="ellipsis", **box)
        assert cut.truncated and not cut.overflowed
        parts = chain_of_boxes(bl.layout(PROSE, overflow="flow", **box))
        assert "".join(line.text for part in parts for line in part.lines) == PROSE

    def test_balanced_rows_leave_no_word_alone(self):
        box = {"region": np.ones((200, 300), bool)}
        text = "one two three four five six seven"
        filled, balanced = (bl.layout(text, breaking=method, **box).lines for method in ("greedy", "balanced"))
        assert len(balanced) == len(filled) and balanced[-1].width > filled[-1].width

    def test_every_kind_of_mask_gives_the_same_layout(self, tmp_path):
        mask = mask_with_obstacle()
        path = tmp_path / "mask.png"
        mask.save(path)
        clear = Image.merge("LA", [Image.new("L", mask.size, 255), mask])
        levels = np.array(mask)
        kinds = [path, str(path), clear, levels, levels > 0, levels / 255, np.array(mask.convert("RGB"))]
        expected = bl.layout(PROSE, region=mask).to_dict()
        assert all(bl.layout(PROSE, region=kind).to_dict() == expected for kind in kinds)
        assert bl.layout(PROSE, region=mask.reduce(2), width=400, height=400).to_dict() == expected

    def test_a_mask_that_changes_on_disk_is_read_again(self, tmp_path):
        for side in (200, 300):
            Image.new("1", (side, side), 1).save(tmp_path / "mask.png")
            assert bl.layout("a", region=tmp_path / "mask.png").width == side

    @pytest.mark.parametrize(
        ("options", "message"),
        [
            ({"region": Image.new("L", (9, 9))}, "the mask in region has no"),
            ({"region": "ellipse", "width": 9}, "both a width and a height"),
            ({"region": "circle"}, 'neither "ellipse" nor a file'),
            ({"region": np.ones(5)}, "shape"),
        ],
    )
    def test_an_unusable_region_is_refused(self, options, message):
        with pytest.raises(bl.InvalidValueError, match=message):
            bl.layout("a", **options)

    def test_a_cell_names_a_mask_beside_its_table(self, cli, tmp_path):
        mask_with_obstacle().save(tmp_path / "mask.png")
        (tmp_path / "rows.csv").write_text("text,region,overflow\nabc def,mask.png,shrink-ellipsis\n")
        assert cli("batch", tmp_path / "rows.csv", "-o", tmp_path / "out").status == 0
        [image_path] = (tmp_path / "out").glob("*.png")
        assert Image.open(image_path).size == (400, 400)


@pytest.mark.parametrize("overflow", ["shrink", "ellipsis"])
def test_one_line_takes_the_widest_part_of_an_ellipse(overflow):
    box = {"region": "ellipse", "width": 300, "height": 200, "valign": "middle", "max_lines": 1}
    assert bl.layout(ARABIC, overflow=overflow, **box).lines[0].width > 270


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
    def test_text_is_centred_on_the_area_of_a_bubble_without_its_tail(self, text, options):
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
    calls_of_ellipse = record_calls(monkeypatch, available_space.EllipseSpace, "stretches")
    calls_of_mask = record_calls(monkeypatch, available_space.MaskSpace, "stretches")
    tall = bl.layout("some typography", region=region, width=width, height=1_000_000, valign="middle")
    assert "".join(line.text for line in tall.lines) == "some typography"
    assert len(calls_of_ellipse) + len(calls_of_mask) < 3000
