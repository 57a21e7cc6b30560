"""Bad input gets one of our errors, which names its cause, and any valid input can be laid out and drawn."""

import io
import math
import os
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

import bidilayout as bl
from bidilayout.page.output_settings import MODES
from bidilayout.request.options import CHOICES, LAYOUT_CHECKS, LayoutOptions

from ..helpers import HOUSE, PIECES


@pytest.mark.parametrize(
    ("name", "value", "error_class"),
    [
        *(("size", value, ValueError) for value in (math.nan, math.inf, -1, 0, 5000, 10**400)),
        *(("size", value, TypeError) for value in ("24", True)),
        *[("width", -1, ValueError), ("line_height", 0, ValueError), ("max_lines", 1.5, TypeError)],
        *[("align", "middle", ValueError), ("color", "rde", ValueError), ("color", (1, 2, 300), ValueError)],
        *[("language", "Arabic!", ValueError), ("features", ["ligature"], ValueError), ("italic", "no", TypeError)],
        *[("font", 3, TypeError), ("tailoring", {}, TypeError), ("scale", 0, ValueError), ("padding", -1, ValueError)],
        *((name, np.array([[1, 2]] * 2), TypeError) for name in ("max_lines", "size", "mode")),
        ("colour", "red", TypeError),
    ],
    ids=lambda value: str(value)[:12],
)
def test_an_error_names_the_bad_option(name, value, error_class):
    with pytest.raises(error_class, match=name) as caught:
        bl.render("a", **{name: value})
    assert isinstance(caught.value, bl.Error)


def test_every_option_is_a_typed_keyword():
    assert LayoutOptions.__optional_keys__ == LAYOUT_CHECKS.keys()


def test_texts_images_and_nesting_beyond_the_limits_are_refused():
    with pytest.raises(bl.LimitError, match="10,000,000"):
        bl.layout("a" * 10_000_001)
    with pytest.raises(bl.LimitError, match="10,000,000"):
        bl.layout(["a" * 6_000_000] * 2)
    with pytest.raises(bl.LimitError, match="pixels"):
        bl.render("a", width=1e6, height=1e6)
    loop = []
    loop.append(loop)
    with pytest.raises(bl.LimitError, match="nested"):
        bl.layout(loop)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.webp", {}, "16,383"),
        ("a.pdf", {}, "page_size"),
        ("a.jpg", {"background": None}, "transparent"),
        ("a.txt", {}, "suffix"),
        ("a.png", {"page_size": "a4"}, "only be given for PDF"),
        ("a.png", {"quality": 5}, "quality"),
    ],
)
def test_a_refused_save_leaves_the_existing_file_unchanged(tmp_path, name, options, message):
    path = tmp_path / name
    path.write_text("precious")
    with pytest.raises(bl.Error, match=message):
        bl.layout("a", width=20_000).save(path, **options)
    assert path.read_text() == "precious"
    assert os.listdir(tmp_path) == [name]


def test_a_failed_write_leaves_the_file_and_no_partial_one(tmp_path, monkeypatch):
    def disk_full(*arguments):
        raise OSError(28, "No space left on device")

    path = tmp_path / "a.png"
    path.write_text("precious")
    monkeypatch.setattr(os, "replace", disk_full)
    with pytest.raises(bl.FileError, match=r"a\.png.*No space"):
        bl.layout("a").save(path)
    assert path.read_text() == "precious"
    assert os.listdir(tmp_path) == ["a.png"]


def test_reshaped_and_reversed_text_is_warned_of():
    with pytest.warns(bl.TextWarning, match="reshaped and reversed"):
        bl.layout("\ufe96\ufef4\ufe91")
    assert bl.layout("\ufe91\ufef4\ufe96").width == pytest.approx(bl.layout(HOUSE).width, rel=0.2)  # no warning


# The strategies from which Hypothesis makes texts and options.
TAB_ALIGNMENTS = ["start", "end", "center", "decimal"]
any_text = st.lists(st.sampled_from(PIECES) | st.characters(), max_size=12).map("".join)
nonsense = st.sampled_from([math.nan, -1, "x", None, [], 1e30, 0, 1e-9, "3em", (1, "x"), np.array([1, 2])])
style = {
    "size": st.floats(1, 70) | st.just("5mm"),
    "highlight_padding": st.floats(0, 20) | st.just(("1mm", 0)),
    "highlight_radius": st.floats(0, 50),
    "weight": st.sampled_from([400, 700]),
    "language": st.sampled_from(["ur", "en", "ja"]),
    "color": st.sampled_from(["red", "#0008"]),
    "highlight": st.just("yellow"),
    "stroke_width": st.floats(0, 3),
    **dict.fromkeys(["italic", "underline", "strikethrough"], st.booleans()),
    **dict.fromkeys(["letter_spacing", "word_spacing"], st.floats(-30, 9)),
}
span = st.builds(
    lambda text, options: bl.Span(text, **options),
    any_text,
    st.fixed_dictionaries({}, optional=style | {"direction": st.sampled_from(CHOICES["direction"])}),
)
content = any_text | st.lists(any_text | span | st.just(bl.Inline(Image.new("L", (5, 9)))), max_size=4)
options = st.fixed_dictionaries(
    {},
    optional=style
    | {name: st.sampled_from(choices) for name, choices in CHOICES.items()}
    | dict.fromkeys(["width", "height", "indent", "tab_size", "paragraph_spacing"], st.floats(0, 200))
    | dict.fromkeys(["kashida", "hyphenate"], st.booleans())
    | {"max_lines": st.integers(1, 3), "line_height": st.floats(0.1, 3), "shadow": st.just(bl.Shadow(blur=2))}
    | {"ellipsis": st.sampled_from(["", "..", f" [{HOUSE}\u2211]", "\u0378"])}
    | {"tailoring": st.just(bl.Tailoring(iris=True, paths=True, brackets="office", digits="context", numbers=True))}
    | {"tabs": st.dictionaries(st.floats(0, 200), st.sampled_from(TAB_ALIGNMENTS)).map(lambda tabs: [*tabs.items()])},
)


@settings(max_examples=int(os.environ.get("BIDILAYOUT_EXAMPLES", 400)))
@given(content, options, st.dictionaries(st.sampled_from(sorted(LAYOUT_CHECKS)), nonsense, max_size=1) | st.just({}))
def test_any_text_with_any_options_raises_only_our_errors(text, options, wrong_options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", bl.TextWarning)
        try:
            layout = bl.layout(text, **options | wrong_options)
            layout.to_image()
            layout.to_svg()
            layout.to_pdf()
            layout.to_dict()
            bl.check_mirroring(text, **options)
        except bl.Error as error:
            assert wrong_options or isinstance(error, bl.LimitError)
            return
    for index in range(len(layout.text) + 1):
        layout.hit_test(*layout.caret(index, "before")[:2])
        layout.move(index, ("left", "right", "up", "down", "forward", "backward")[index % 6])
    given = options | wrong_options
    if given.get("overflow") == "flow":
        end = layout.lines[-1].end
    elif given.get("ellipsis_at") in ("start", "middle") and layout.lines[-1].end == len(layout.text):
        end = None  # The last line includes the omitted text.
    else:
        end = layout.truncated_at
    assert "".join(line.text for line in layout.lines) == layout.text[:end]


angles = st.sampled_from([0, 90, 180, -90]) | st.floats(-360, 360)
any_image_options = st.fixed_dictionaries(
    {}, optional={"mode": st.sampled_from(MODES), "dpi": st.floats(20, 150), "angle": angles, "padding": st.just("1mm")}
)
any_placement = st.fixed_dictionaries(
    {"xy": st.tuples(st.floats(100, 200), st.floats(100, 200))},
    optional={"anchor": st.sampled_from(["la", "mm", "rt", "mb", "ld"]), "angle": angles, "scale": st.floats(0.2, 2)},
)


@settings(max_examples=int(os.environ.get("BIDILAYOUT_EXAMPLES", 400)) // 4)
@given(content, options, any_image_options, any_placement)
def test_any_text_can_be_drawn_anywhere_and_bbox_holds_its_ink(text, options, image_options, placement):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", bl.TextWarning)
        layout = bl.layout(text, **options)
        frame = np.zeros((300, 300, 4), np.uint8)
        assert layout.to_image(**image_options).mode == image_options.pop("mode", "RGB")
        layout.to_svg(**image_options)
        layout.to_pdf(**image_options)
        layout.draw(frame, channels="bgr", **placement)
        left, top, right, bottom = layout.bbox(**placement)
    rows, columns = (frame[..., 3] > 32).nonzero()  # the grey of a slanting edge may reach a little further
    assert ((left - 1 < columns) & (columns < right) & (top - 1 < rows) & (rows < bottom)).all()


@pytest.mark.parametrize("name", ["mode", "dpi", "angle", "padding", "xy", "anchor", "channels", "scale"])
@given(value=nonsense)
def test_nonsense_for_an_image_or_a_position_raises_only_our_errors(name, value):
    layout = bl.layout("a")
    try:
        if name in ("mode", "dpi", "angle", "padding"):
            layout.to_image(**{name: value})
        else:
            layout.draw(np.zeros((9, 9), np.uint8), **{name: value})
    except bl.Error as error:
        assert name in str(error) or name == "xy"


def test_saving_to_a_file_in_text_mode_is_refused():
    with pytest.raises(bl.InvalidTypeError, match="binary file"):
        bl.layout("a").save(io.StringIO(), format="svg")


@pytest.mark.parametrize(
    ("text", "width", "slow_stage"),
    [("a\u05d0" * 1_000_002, None, "shaped_text.split_paragraphs"), ("a " * 1_000_010, 1, "typeset.finish_line")],
    ids=["runs", "lines"],
)
def test_a_text_beyond_the_limits_is_refused_before_the_slow_stage(monkeypatch, text, width, slow_stage):
    monkeypatch.setattr(f"bidilayout.block.{slow_stage}", None)
    with pytest.raises(bl.LimitError):
        bl.layout(text, width=width)


def test_a_light_color_that_vanishes_in_a_black_and_white_image_gets_a_warning():
    with pytest.warns(bl.TextWarning, match="comes out as its background"):
        bl.layout("a", color="#eee").draw(Image.new("1", (30, 30), 1))


def test_an_array_is_refused_as_features():
    with pytest.raises(bl.InvalidTypeError, match="features"):
        bl.layout("a", features=np.array(3))


def test_the_command_takes_padding_with_units(cli, tmp_path):
    assert cli("render", "", "--width", 1, "--padding", "1in,2mm", "-o", tmp_path / "a.png").status == 0
    assert Image.open(tmp_path / "a.png").width == 145


def test_markup_takes_the_font_tag_of_html():
    assert bl.markup('<font color="red" face="Noto Sans">a</font>') == [bl.Span(["a"], color="red", font="Noto Sans")]


def test_only_the_visible_part_of_a_large_inline_image_is_resized(monkeypatch):
    sizes = []
    original_resize = Image.Image.resize

    def recording_resize(image, size, *arguments, **keywords):
        sizes.append(size)
        return original_resize(image, size, *arguments, **keywords)

    monkeypatch.setattr(Image.Image, "resize", recording_resize)
    image = Image.new("RGB", (20, 20))
    bl.layout([bl.Inline(Image.new("RGB", (9, 9), "red"), height=9000)]).draw(image)
    assert image.getpixel((9, 9)) == (255, 0, 0)
    assert set(sizes) == {(20, 20)}
