"""Test how colours are read from strings."""

import pytest

import bidilayout as bl


def painted(color):
    """Return the RGBA pixel of a background in this colour."""
    return bl.layout("", width=1, height=1).to_image(background=color).convert("RGBA").getpixel((0, 0))


@pytest.mark.parametrize(
    ("color", "expected"),
    [  # as Chromium paints them
        ("hsl(0 -50% 20%)", (51, 51, 51)),
        ("hsl(-120,100%,50%)", (0, 0, 255)),
        ("rgb(12.5,0,0)", (13, 0, 0)),
        ("rgb(50% 0 10)", (128, 0, 10)),
        ("hwb(200 10% 30%)", (26, 128, 179)),
        ("lab(50 40 -30)", (165, 91, 171)),
        ("lch(60% 50 120)", (118, 156, 62)),
        ("oklab(0.5 0.1 -0.1)", (129, 69, 154)),
        ("oklch(70% 0.1 200)", (64, 177, 183)),
        ("oklch(0.7 0.4 150)", (0, 214, 0)),
        ("color(display-p3 0.5 0.3 0.2)", (136, 73, 45)),
        ("hsl(240,200%,25%)", (0, 0, 128)),
        ("hsl(240 200% 25%)", (0, 0, 128)),
        ("hsl(0,150%,20%)", (102, 0, 0)),
        ("oklch(1.2 .2 150)", (140, 255, 180)),
        ("lab(110 -60 60)", (150, 255, 128)),
        ("oklab(-.2 .1 .1)", (1, 2, 0)),
        ("lch(120 50 30)", (255, 221, 209)),
        ("hwb(0 -20% 20%)", (204, 0, 0)),
        # by the formulas of CSS Color 4
        ("hsl(120deg 100% 50%)", (0, 255, 0)),
        ("HSL(0.5turn 100 50)", (0, 255, 255)),
        ("rgb(300, -5, none)", (255, 0, 0)),
    ],
)
def test_css_notations_give_the_expected_pixel(color, expected):
    assert painted(color) == (*expected, 255)


@pytest.mark.parametrize(("color", "alpha"), [("oklch(0 0 0 / 40%)", 102), ("rgb(0.1 0 0 / 1.5)", 255)])
def test_the_alpha_is_read_and_clipped(color, alpha):
    assert painted(color)[3] == alpha


@pytest.mark.parametrize(
    "color", ["rgb(1,2)", "rgb()", "oklch(a b c)", "oklch(1e308 1e308 3)", "rgb(0 0 0 / nan)", "currentcolor", "#12"]
)
def test_a_string_that_is_not_a_colour_is_an_error(color):
    with pytest.raises(bl.Error, match="is not a colour"):
        bl.layout("a", color=color)


@pytest.mark.parametrize("digits", ["0d4038", "FFF", "112233", "0d403880"])
def test_hexadecimal_digits_without_a_hash_get_advice_that_works(digits):
    with pytest.raises(bl.InvalidValueError, match=f'write "#{digits}"'):
        bl.layout("a", color=digits)
    assert bl.layout("a", color=f"#{digits}").lines
