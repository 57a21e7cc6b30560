"""A font with a scale gives the same result as that font at a larger size, and leaves other fonts alone."""

import json
import pickle
import shutil

import pytest
from PIL import Image

import bidilayout as bl

from ..helpers import HOUSE, font_at
from ..page.viewers import by_mupdf, difference, saved

TEXT = f"{HOUSE} {HOUSE}\tabc {HOUSE} {HOUSE}\n\n{HOUSE}"


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"weight": 700, "italic": True},
        {"letter_spacing": 2, "word_spacing": 3, "underline": "wavy", "overline": True, "strikethrough": True},
        {"width": 200, "align": "justify", "kashida": True, "stroke_width": 1},
        {"width": 90, "max_lines": 1, "overflow": "ellipsis"},
        {"writing_mode": "vertical", "underline": True},
    ],
)
def test_a_scale_equals_a_larger_size(amiri, options):
    text = [TEXT, bl.Span("2", baseline_shift="super"), bl.Inline(Image.new("RGB", (9, 9)))]
    scaled = bl.layout(text, font=bl.Font(amiri, scale=2), size=16, **options)
    larger = bl.layout(text, font=amiri, size=32, **options)
    assert scaled.size == 16
    assert scaled.to_image() == larger.to_image()
    assert scaled.to_dict()["lines"] == larger.to_dict()["lines"]
    assert scaled.to_dict()["boxes"] == larger.to_dict()["boxes"]
    assert scaled.bbox((0, 0), anchor="mm") == larger.bbox((0, 0), anchor="mm")
    assert saved(scaled, "svg") == saved(larger, "svg")
    assert difference(by_mupdf(saved(scaled, "pdf")), by_mupdf(saved(larger, "pdf"))) == 0


@pytest.mark.parametrize("box", [{}, {"width": 40, "max_lines": 1, "overflow": "shrink"}])
def test_other_fonts_keep_the_size_of_the_text(box):
    layout = bl.layout(f"abc {HOUSE}", font=["Noto Sans", "Noto Naskh Arabic@1.5"], weight=700, **box)
    assert [run.size / layout.size for run in layout.lines[0].runs] == pytest.approx([1, 1.5])
    assert font_at(layout, 4).style == "Bold"
    assert [font.get("scale") for font in layout.to_dict()["fonts"]] == [None, 1.5]


def test_line_height_multiplies_the_size_without_the_scale(amiri):
    assert bl.layout(f"{HOUSE}\n\n{HOUSE}", font=bl.Font(amiri, scale=1.3), size=20, line_height=2).height == 120


def test_the_scale_is_part_of_a_font(amiri):
    font = bl.Font(amiri, scale=1.5)
    assert font != bl.Font(amiri)
    assert font == bl.Font(font) == bl.Font(f"{amiri}@1.5")
    assert pickle.loads(pickle.dumps(font)).scale == 1.5
    assert bl.Font(font, scale=2).scale == 3


@pytest.mark.parametrize("written", ["1,5", "\u0661\u066b\u0665", "\u06f1.\u06f5"])
def test_a_scale_may_have_a_decimal_comma_and_arabic_or_persian_digits(amiri, written):
    assert bl.Font(f"{amiri}@{written}").scale == 1.5


def test_a_file_whose_name_looks_like_a_scale_is_read_as_it_is(amiri, tmp_path):
    assert bl.Font(str(shutil.copy(amiri, tmp_path / "font@2"))).scale == 1


@pytest.mark.parametrize("scale", [0, -1, 120, "big", True, float("nan")])
def test_a_wrong_scale_is_refused(amiri, scale):
    with pytest.raises(bl.Error, match="scale"):
        bl.Font(amiri, scale=scale)


def test_the_font_for_pillow_has_the_scaled_metrics(amiri):
    larger = bl.truetype(amiri, 30)
    for source in (bl.Font(amiri, scale=1.5), f"{amiri}@1.5"):
        scaled = bl.truetype(source, 20).font_variant()
        assert scaled.getmetrics() == larger.getmetrics()
        assert scaled.getbbox(HOUSE) == larger.getbbox(HOUSE)


def test_a_cell_names_a_scaled_font_beside_its_table(cli, amiri, tmp_path):
    shutil.copy(amiri, tmp_path / "a.ttf")
    table = tmp_path / "rows.csv"
    table.write_text("text,font,size\nabc,a.ttf@2,15\nabc,a.ttf,30\n")
    assert cli("batch", table, "-o", tmp_path / "out").status == 0
    scaled, larger = map(Image.open, sorted((tmp_path / "out").glob("*.png")))
    assert difference(scaled, larger) == 0


@pytest.mark.parametrize("make_font", [lambda path, scale: bl.Font(path, scale=scale), "{}@{}".format])
def test_the_digest_of_a_row_changes_with_the_scale(amiri, tmp_path, make_font):
    digests = set()
    for scale in (1, 2):
        folder = tmp_path / str(scale)
        bl.write_batch(["abc"], folder, font=make_font(amiri, scale))
        digests.add(json.loads((folder / "metadata.jsonl").read_text())["digest"])
    assert len(digests) == 2
