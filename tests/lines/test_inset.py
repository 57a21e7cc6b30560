"""The distance that text keeps from the edge of its region."""

import numpy as np
import pytest

import bidilayout as bl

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
def test_each_line_is_exactly_the_inset_from_an_ellipse(width, height, writing_mode):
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
