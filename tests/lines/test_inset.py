"""The distance that text keeps from the edge of its region."""

import numpy as np
import pytest
from PIL import Image

import bidilayout as bl
from bidilayout.cli import main

from .samples import BLOCKS

# One narrow letter after another, justified, so that each line reaches both ends of its stretch.
FILLED = {"text": "a " * 400, "align": "justify-all", "overflow": "flow", **BLOCKS}


def distances_to_lines(layout, xs, ys):
    """Return, for each line, its distance to the nearest of some points."""
    distances = []
    for left, top, right, bottom in (line.box for line in layout.lines):
        dx = np.maximum(left - xs, xs - right).clip(min=0)
        dy = np.maximum(top - ys, ys - bottom).clip(min=0)
        distances.append(np.hypot(dx, dy).min())
    return distances


@pytest.mark.parametrize("writing_mode", ["horizontal", "vertical"])
@pytest.mark.parametrize(("width", "height"), [(400, 120), (120, 400), (200, 200)])
def test_lines_reach_the_inset_of_an_ellipse_and_none_comes_nearer(width, height, writing_mode):
    layout = bl.layout(region="ellipse", width=width, height=height, inset=25, writing_mode=writing_mode, **FILLED)
    angles = np.linspace(0, 2 * np.pi, 5000)
    distances = distances_to_lines(layout, width / 2 * (1 + np.cos(angles)), height / 2 * (1 + np.sin(angles)))
    assert min(distances) > 24.95
    assert np.median(distances) < 25.05


@pytest.mark.parametrize("options", [{}, {"writing_mode": "vertical"}, {"direction": "rtl"}])
def test_text_keeps_the_inset_from_the_holes_and_the_sides_of_a_stretched_mask(options):
    mask = np.ones((5, 5), bool)
    mask[2, 2] = False  # covers x from 120 to 180, and y from 80 to 120
    layout = bl.layout(region=mask, width=300, height=200, inset=12, **options, **FILLED)
    xs, ys = np.meshgrid(np.linspace(120, 180, 121), np.linspace(80, 120, 81))
    assert min(distances_to_lines(layout, xs, ys)) == pytest.approx(12, abs=0.01)
    edges = np.array([line.box for line in layout.lines])
    assert edges[:, :2].min() == pytest.approx(12)
    assert (edges[:, 2:] <= (288.001, 188.001)).all()


@pytest.mark.parametrize("pixels", [4, 200])
def test_text_goes_on_at_the_inset_below_an_obstacle_however_coarse_the_mask_is(pixels):
    # The second quarter of the height is blocked, which in the box is from 100 to 200.
    mask = Image.new("L", (pixels, pixels), 255)
    mask.paste(0, (0, pixels // 4, pixels, pixels // 2))
    layout = bl.layout("aa bb cc dd " * 30, width=400, height=400, region=mask, inset=10, size=20, line_height=1)
    assert [line.box.top for line in layout.lines[:6]] == [10, 30, 50, 70, 210, 230]


def test_shrinking_finds_a_smaller_size_for_a_larger_inset():
    bubble = bl.layout("ab cd efg", region="ellipse", width=200, height=120, size=90, overflow="shrink")
    assert bubble.reflow(inset=20).size < bubble.reflow(inset=5).size < bubble.size


@pytest.mark.parametrize(
    ("options", "code"),
    [({"inset": 5}, "inset-without-region"), ({"inset": 50, "region": "ellipse"}, "inset-too-large")],
)
def test_an_inset_that_makes_no_sense_is_refused(options, code):
    with pytest.raises(bl.InvalidValueError) as error:
        bl.layout("ab", width=200, height=100, **options)
    assert error.value.code == code


def test_the_inset_of_a_batch_applies_to_the_regions_of_its_rows():
    box = {"width": 200, "height": 100, "overflow": "shrink", "size": 60}
    [result] = bl.render_many([{"text": "ab cd", "region": "ellipse"}], inset=15, **box)
    assert result.image.tobytes() == bl.render("ab cd", region="ellipse", inset=15, **box).tobytes()


def test_a_column_named_inset_does_not_fail_a_row_without_a_region(tmp_path, capsys):
    table = tmp_path / "rows.csv"
    table.write_text("text,inset\nabc,5\n")
    assert main(["batch", str(table), "-o", str(tmp_path / "out")]) == 0
    assert "'inset' is ignored" in capsys.readouterr().err


def test_the_inset_of_a_whole_card_applies_to_the_boxes_that_have_a_region(tmp_path):
    Image.new("RGB", (200, 200), "white").save(tmp_path / "design.png")
    template = tmp_path / "card.toml"
    template.write_text(
        """
        image = "design.png"
        inset = 30
        [[text]]
        text = "{text}"
        at = "0,0"
        width = 200
        height = 150
        region = "ellipse"
        [[text]]
        text = "{text}"
        at = "0,160"
        """
    )
    [card] = bl.render_many(["abc"], template=template)
    inked_rows = np.flatnonzero(np.asarray(card.image).min(axis=(1, 2)) < 128)
    assert inked_rows.min() > 30
    assert inked_rows.max() > 160
