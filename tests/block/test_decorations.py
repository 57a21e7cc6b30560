"""Overlines, double and wavy underlines, and the colour of decorations."""

import numpy as np
import pytest
from PIL import Image

import bidilayout as bl

from ..helpers import HOUSE, count_color, hebrew
from ..page.viewers import BLUE, RED, by_mupdf, by_rsvg, difference, saved

MIXED = f"abc {HOUSE} 12 {hebrew('ABC')}"
ARABIC_WITH_MARKS = "أُكْبَرُّ إِنَّ"
URDU = "تحقیقی کمیٹی"
INVISIBLE = (0, 0, 0, 0)


def ink(text, **options):
    """Return the coverage of a text on a canvas that does not depend on its ink."""
    canvas = Image.new("RGBA", (420, 420))
    angle = options.pop("angle", 0)
    bl.layout(text, **{"size": 40} | options).draw(canvas, (50, 90), angle=angle)
    return np.asarray(canvas)[..., 3].astype(int)


def lines_only(text, **options):
    return ink(text, color=INVISIBLE, decoration_color="black", **options)


def rows_of(coverage):
    return np.flatnonzero(coverage.any(axis=1))


def test_a_double_underline_adds_a_second_line_below_the_first():
    single = rows_of(lines_only(MIXED, underline=True))
    double = rows_of(lines_only(MIXED, underline="double"))
    assert list(double) == [*single, *(single + 2 * len(single))]


def test_a_wave_is_one_curve_across_fonts_directions_and_colours():
    wave = lines_only(MIXED, underline="wavy")
    columns = np.flatnonzero(wave.any(axis=0))[1:-1]
    assert (np.diff(columns) == 1).all()
    middles = (wave[:, columns] * np.arange(len(wave))[:, None]).sum(axis=0) / wave[:, columns].sum(axis=0)
    assert np.ptp(middles) > 3
    assert np.abs(np.diff(middles)).max() < 1.1

    pieces = [bl.Span(letter, decoration_color=(index, 0, 0)) for index, letter in enumerate(MIXED)]
    assert np.abs(lines_only(pieces, underline="wavy") - wave).max() < 40


@pytest.mark.parametrize("size", [10, 24, 60])
def test_a_wave_has_no_gaps_in_black_and_white(size):
    image = bl.render("mmmm", size=size, underline="wavy", color=INVISIBLE, decoration_color="black", mode="1")
    assert (~np.asarray(image)).any(axis=0)[1:-1].all()


@pytest.mark.parametrize("angle", [0, -30])
@pytest.mark.parametrize("stroke_width", [0, 3])
def test_a_rotated_wave_has_as_much_ink_as_a_straight_one(angle, stroke_width):
    options = {"underline": "wavy", "stroke_width": stroke_width}
    assert lines_only(MIXED, angle=angle, **options).sum() == pytest.approx(lines_only(MIXED, **options).sum(), 0.02)


@pytest.mark.parametrize(("text", "language"), [("Élan", None), (ARABIC_WITH_MARKS, "ar"), (URDU, "ur")])
def test_an_overline_passes_just_above_the_highest_ink(text, language):
    letters = rows_of(ink(text, language=language))
    overline = rows_of(lines_only(text, language=language, overline=True))
    assert len(overline) == np.ptp(overline) + 1
    assert 1 < letters[0] - overline[-1] < 8


def test_in_a_column_the_overline_is_on_the_right_and_the_underline_on_the_left():
    letters = rows_of(ink("Élan", writing_mode="vertical").T)
    assert rows_of(lines_only("Élan", writing_mode="vertical", overline=True).T)[0] > letters[-1]
    assert rows_of(lines_only("Élan", writing_mode="vertical", underline="wavy").T)[-1] < letters[0]


def test_an_underline_stays_straight_under_a_superscript_unless_only_that_is_underlined():
    straight = rows_of(lines_only(bl.markup("<u>x<sup>2</sup></u>")))
    assert list(straight) == list(rows_of(lines_only("x2", underline=True)))
    assert rows_of(lines_only(bl.markup("x<sup><u>2</u></sup>")))[-1] < straight[0] - 10


@pytest.mark.parametrize("options", [{"underline": "wavy"}, {"underline": "double"}, {"overline": True}])
def test_ink_bounds_and_boxes_hold_the_lines(options):
    layout = bl.layout(MIXED, size=40, **options)
    rows = rows_of(ink(MIXED, **options)) - 90
    for box in (layout.ink_bounds, layout.boxes("line")[0].ink):
        assert (box.top, box.bottom) == pytest.approx((rows[0], rows[-1] + 1), abs=1)


def test_only_a_strikethrough_covers_the_letters():
    def blue_pixels(**options):
        layout = bl.layout("gjpqy", size=100, color=BLUE, decoration_color=RED, **options)
        return np.array([count_color(image, BLUE) for image in (layout.to_image(), by_mupdf(saved(layout, "pdf")))])

    plain = blue_pixels()
    assert (blue_pixels(underline="double") >= plain - 20).all()
    assert (blue_pixels(strikethrough=True) < plain - 200).all()


@pytest.mark.parametrize("curve", [None, 400])
@pytest.mark.parametrize("stroke_width", [0, 2])
@pytest.mark.parametrize(
    "style",
    [
        {"color": BLUE, "strikethrough": True, "decoration_color": (255, 0, 0, 102)},
        {"color": (255, 0, 0, 102), "underline": "double", "decoration_color": BLUE},
    ],
)
def test_letters_and_lines_show_through_each_other_if_the_upper_is_translucent(style, stroke_width, curve):
    layout = bl.layout("gjpqy", size=100, stroke_width=stroke_width, stroke_color="lime", **style)
    image = layout.to_image(curve=curve)
    red_over_blue = (102, 0, 153)  # 40% of red, and the remaining 60% of blue
    assert count_color(image, red_over_blue) > 100
    red_over_stroke = (102, 153, 0)
    assert count_color(image, red_over_stroke) < 5


def test_an_invisible_strikethrough_erases_nothing():
    assert (ink(MIXED, strikethrough=True, decoration_color=INVISIBLE) == ink(MIXED)).all()


@pytest.mark.parametrize("stroke_width", [0, 2])
def test_svg_and_pdf_draw_the_same_lines_as_vectors(program, stroke_width):
    options = {"underline": "wavy", "overline": True, "decoration_color": RED, "stroke_width": stroke_width}
    page = bl.Page((400, 120))
    bl.layout(MIXED, size=50, color=INVISIBLE, **options).draw(page, (10, 20))
    image = page.to_image()
    svg = saved(page, "svg")
    pdf = saved(page, "pdf")
    assert b"<image" not in svg
    assert b"/Image" not in pdf
    assert difference(by_rsvg(program, svg, image.size), image) < 1.5
    assert difference(by_mupdf(pdf), image) < 1.5


def test_markup_has_an_attribute_for_each_line():
    [span] = bl.markup('<u underline="wavy" overline="true" decoration-color="red">a</u>')
    assert span == bl.Span(["a"], underline="wavy", overline=True, decoration_color="red")


@pytest.mark.parametrize("options", [{"underline": "dotted"}, {"underline": 2}, {"overline": "wavy"}])
def test_an_unknown_kind_of_line_is_refused(options):
    with pytest.raises(bl.Error, match=next(iter(options))):
        bl.layout("a", **options)


@pytest.mark.parametrize(
    ("arguments", "text", "underline"),
    [
        (["--underline", "abc"], "abc", True),
        (["--underline", "wavy"], "wavy", True),
        (["--underline", "wavy", "abc"], "abc", "wavy"),
        (["abc", "--underline", "double"], "abc", "double"),
        (["--underline=double", "abc"], "abc", "double"),
        (["--underline=double", "--no-underline", "abc"], "abc", False),
    ],
)
def test_the_flag_takes_a_shape_but_never_swallows_the_text(cli, tmp_path, arguments, text, underline):
    assert cli("render", *arguments, "--padding", 0, "-o", tmp_path / "out.png").status == 0
    assert difference(Image.open(tmp_path / "out.png"), bl.render(text, underline=underline)) == 0


def test_a_column_named_ellipsis_at_that_holds_none_of_its_choices_does_not_stop_a_batch(cli, tmp_path):
    table = tmp_path / "rows.csv"
    table.write_text("text,ellipsis_at\nabc,page 3\n")
    result = cli("batch", table, "-o", tmp_path / "out")
    assert result.status == 0
    assert "'ellipsis_at' is ignored" in result.err


def test_a_column_of_headings_that_is_named_overline_does_not_stop_a_batch(cli, tmp_path):
    table = tmp_path / "rows.csv"
    table.write_text("text,overline,underline\nabc,Breaking news,wavy\nabc,yes,double\n")
    result = cli("batch", table, "--padding", 0, "-o", tmp_path / "out")
    assert result.status == 0
    assert "'overline' is ignored" in result.err
    first, second = map(Image.open, sorted((tmp_path / "out").glob("*.png")))
    assert difference(first, bl.render("abc", underline="wavy")) == 0
    assert difference(second, bl.render("abc", underline="double", overline=True)) == 0
