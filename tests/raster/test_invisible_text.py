"""Text that cannot be seen gets a warning, and so do other options that give a valid but unintended image."""

import io
import warnings

import pytest

import bidilayout as bl


def warning_codes(action):
    """Call a function, and return the codes of the warnings that it gives."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        action()
    return [warning.message.code for warning in caught]


def test_white_text_on_white_is_blank_and_the_warning_names_the_fix():
    with pytest.warns(bl.TextWarning, match="background=None"):
        assert bl.render("a", color="white").getextrema() == ((255, 255),) * 3


@pytest.mark.parametrize("format", ["png", "jpg", "svg", "pdf"])
def test_text_in_the_colour_of_its_background_gets_a_warning_in_every_format(format):
    layout = bl.layout(["a ", bl.Span("b", color="navy")])
    page = bl.Page((50, 50))
    bl.layout("a", color="white", stroke_width=1, stroke_color="white").draw(page, (0, 0))
    assert warning_codes(lambda: layout.save(io.BytesIO(), format, background="navy")) == ["text-in-background-color"]
    assert warning_codes(lambda: page.save(io.BytesIO(), format)) == ["text-in-background-color"]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("a", {"stroke_width": 1}),
        ("a", {"shadow": bl.Shadow()}),
        ("a", {"highlight": "black"}),
        ("a", {"background": None}),
        ("a", {"background": "black"}),
        ("  ", {}),
        ("\U0001f642 \U0001f642", {}),
    ],
)
def test_white_text_that_loses_nothing_gets_no_warning(text, options):
    assert warning_codes(lambda: bl.render(text, color="white", **options)) == []


def test_white_text_on_something_else_of_a_page_gets_no_warning():
    on_image = bl.Page((50, 50))
    on_image.paste(bl.Page((50, 50), "black"), (0, 0))
    on_text = bl.Page((50, 50))
    bl.layout("\u2022", size=80).draw(on_text, (0, 0))
    for page in (on_image, on_text):
        bl.layout("1", color="white").draw(page, (0, 0))
        assert warning_codes(page.to_image) == []


def test_text_that_becomes_white_in_black_and_white_gets_a_warning():
    with pytest.warns(bl.TextWarning, match="comes out as its background"):
        bl.render("a", mode="1", color="yellow")


def test_a_line_height_that_looks_like_pixels_gets_a_warning_each_time():
    for _ in range(2):
        with pytest.warns(bl.TextWarning, match="multiple"):
            assert bl.layout("a", size=24, line_height=30).height == 720
    assert warning_codes(lambda: bl.layout("a").reflow(line_height=14)) == ["line-height-like-pixels"]
    assert warning_codes(lambda: bl.layout("a", line_height=3)) == []
