"""Tab leaders."""

import numpy as np
import pymupdf
import pytest
from PIL import Image

import bidilayout as bl
from bidilayout.readers.option_table import parse_option

from ..helpers import hebrew
from .samples import BLOCKS

DOTS = {"width": 300, "tabs": [(300, "end", ".")]}
CONTENTS = [
    "المقدمة",
    "\t7\n",
    bl.Span("Preface", size=31, weight="bold"),
    "\t123\n",
    hebrew("ABC DE\t45"),
]


def dots_of(layout):
    """Return the glyphs of each tab."""
    runs = [run for line in layout.lines for run in line.runs]
    return [run.glyphs for run in runs if layout.text[run.start : run.end] == "\t"]


@pytest.mark.parametrize(("text", "xs"), [("ab\tc", [30, 40, 50, 60, 70]), (hebrew("AB\tC"), [20, 30, 40, 50, 60])])
def test_a_leader_fills_its_tab_without_touching_the_text(text, xs):
    layout = bl.layout(text, width=100, tabs=[(100, "end", "h")], **BLOCKS)
    [dots] = dots_of(layout)
    assert [dot.x for dot in dots] == pytest.approx(xs)


@pytest.mark.parametrize(
    "options",
    [
        DOTS,
        DOTS | {"direction": "rtl", "indent": 7},
        DOTS | {"width": 340, "align": "center", "tabs": [(250, "start", ".")]},
        DOTS | {"height": 60, "overflow": "shrink"},
        DOTS | {"width": None, "height": 300, "writing_mode": "vertical"},
        DOTS | {"width": 420, "height": 300, "region": np.ones((2, 2), bool), "inset": 7},
    ],
)
def test_the_dots_of_all_rows_line_up(options):
    rows = dots_of(bl.layout(CONTENTS, **options))
    places = np.array([[dot.y if "writing_mode" in options else dot.x for dot in dots[:5]] for dots in rows])
    steps = (places - places[0, 0]) / (places[0, 1] - places[0, 0])
    assert steps.shape == (3, 5)
    assert steps == pytest.approx(steps.round())


def test_a_leader_changes_no_line_and_no_caret():
    plain = bl.layout(CONTENTS, width=300, tabs=[(300, "end")])
    dotted = plain.reflow(**DOTS)
    for index in range(len(plain.text)):
        assert dotted.caret(index) == pytest.approx(plain.caret(index))
    assert [box.text for box in dotted.boxes("word")] == [box.text for box in plain.boxes("word")]


@pytest.mark.parametrize("visual", [False, True])
def test_a_leader_is_no_part_of_a_wrapped_string(visual):
    assert bl.wrap("ab\t12", visual=visual, **DOTS) == ["ab\t12"]


@pytest.mark.parametrize("text", ["ab\t12", "ab\t", hebrew("AB\t12"), hebrew("AB\t")])
def test_a_leader_is_drawn_in_an_image_and_a_pdf_but_is_not_copied(text):
    layout = bl.layout(text, **DOTS)
    with pymupdf.open(stream=layout.to_pdf()) as document:
        assert "." not in document[0].get_text()
        pixels = document[0].get_pixmap()
    for image in (layout.to_image(), Image.frombytes("RGB", (pixels.width, pixels.height), pixels.samples)):
        for left in range(60, 240, 10):
            assert np.asarray(image)[:, left : left + 10].min() < 128


def test_the_leader_of_a_last_tab_ends_at_the_edge_of_the_box():
    assert bl.layout("ab\t", width=100, tabs=[(300, "start", "_")]).ink_bounds.right < 101


def test_a_leader_that_no_font_has_is_reported():
    with pytest.warns(bl.MissingGlyphWarning, match="leader"):
        bl.layout("a\tb", tabs=[(300, "end", "\U00010fff")], fallback="bundled")


@pytest.mark.parametrize("leader", [1, None, "\n", "." * 101])
def test_an_invalid_leader_is_refused(leader):
    with pytest.raises(bl.Error, match="leader"):
        bl.layout("a\tb", tabs=[(300, "end", leader)])


@pytest.mark.parametrize(
    ("written", "stops"),
    [
        ("300:end:.", [(300, "end", ".")]),
        ("100:start:_, 200, 300:END:x", [(100, "start", "_"), (200, "start"), (300, "end", "x")]),
        ("100:center::,300:end:'. '", [(100, "center", ":"), (300, "end", ". ")]),
    ],
)
def test_a_leader_is_written_after_the_alignment(written, stops):
    assert parse_option("tabs", written) == stops
