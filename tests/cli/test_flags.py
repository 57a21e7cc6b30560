"""The flags of the command line give the same results as the options of the Python functions."""

import numpy as np
import pytest

import bidilayout as bl
from bidilayout.readers.option_table import TEXT_OPTIONS, parse_option
from bidilayout.request.options import LAYOUT_CHECKS

from .. import font_factory as factory
from ..helpers import HOUSE, hebrew

TEXT = f"{HOUSE} (ab) 12\n{hebrew('AB')} \U0001f600\n"


def test_every_layout_option_has_a_flag():
    assert TEXT_OPTIONS.keys() == LAYOUT_CHECKS.keys()


def test_flags_give_the_same_pixels_as_the_options(render_pixels):
    flags = [
        *("--width", "120", "--size=30,5", "--line_height", "1.5", "--align", "CENTER"),
        *("--color", "200,0,0", "--weight", "bold", "--underline", "--background", "none"),
        *("--padding", "4 8", "--shadow", "1 2 3 rgb(0, 0, 255)", "--features=-kern"),
    ]
    expected = bl.render(
        TEXT,
        width=120,
        size=30.5,
        line_height=1.5,
        align="center",
        color=(200, 0, 0),
        weight=700,
        underline=True,
        background=None,
        padding=(4, 8),
        shadow=bl.Shadow(1, 2, 3, "blue"),
        features=["-kern"],
    )
    assert np.array_equal(render_pixels(TEXT, *flags), expected)


@pytest.mark.parametrize(
    ("name", "written", "value"),
    [
        ("shadow", "1,5 2", bl.Shadow(1.5, 2)),
        ("shadow", "1,2,3", bl.Shadow(1, 2, 3)),
        ("shadow", "1, 2, red", bl.Shadow(1, 2, 0, "red")),
        ("shadow", "1 2 0,0,128", bl.Shadow(1, 2, 0, (0, 0, 128))),
        ("variations", "wdth=87,5,wght=600", {"wdth": 87.5, "wght": 600}),
        ("width", "1 200,5 px", 1200.5),
        ("weight", "semi-bold", "semibold"),
    ],
)
def test_a_written_value_is_parsed_into_the_value_of_the_option(name, written, value):
    assert parse_option(name, written) == value


def test_two_numbers_with_a_space_are_not_read_as_one():
    with pytest.raises(bl.InvalidValueError, match="must be a number"):
        parse_option("size", "1 2")


def test_the_markup_flag_applies_tags(render_pixels):
    assert np.array_equal(render_pixels("<b>a</b>", "--markup"), bl.render("a", weight=700))


def test_the_font_instance_flag_selects_a_named_instance(render_pixels, tmp_path):
    font_path = tmp_path / "font.ttf"
    font_path.write_bytes(factory.variable())
    pixels = render_pixels("a", "--font", font_path, "--font-instance", "Black")
    assert np.array_equal(pixels, bl.render("a", font=font_path, weight=900))
