"""The command `mirrors`, with several fonts, texts and folders."""

import json

import pytest
from PIL import Image

import bidilayout as bl

from .. import font_factory as factory
from ..font_factory import CLOSING, OPENING, STEP
from ..helpers import hebrew


@pytest.fixture(autouse=True)
def sample_files(tmp_path, monkeypatch):
    """Run each test in a folder that has correct and faulty fonts and texts."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "Good.ttf").write_bytes(factory.build({"(": OPENING, ")": CLOSING, "∑": STEP, "≤": STEP}))
    for name in ("Bad.ttf", "bad"):
        (tmp_path / name).write_bytes(factory.build({"(": CLOSING, ")": OPENING}))
    (tmp_path / "good.txt").write_text(hebrew("A (B)"), encoding="utf-8")
    (tmp_path / "bad.txt").write_text(hebrew("A )B("), encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ("Good.ttf", 0),
        ("Bad.ttf", 1),
        ("bad", 1),
        ("Good.ttf Bad.ttf", 1),
        ("--font Bad.ttf Good.ttf", 1),
        ("--font Good.ttf Bad.ttf", 1),
        ("--font Bad.ttf --font Good.ttf", 1),
        ("-f bad.txt -f good.txt", 1),
        ("-f good.txt -f good.txt", 0),
        ("-f good.txt Bad.ttf", 1),
        ("Typo.ttf", 2),
        ("Good.ttf --strict", 1),
        ("Good.ttf --strict --ignore no-mirrored-form", 1),
        ("Good.ttf --strict --ignore no-mirrored-form,pair-missing", 0),
        ("Good.ttf --strict --ignore ∑ --ignore U+2264-2265", 0),
        ("Good.ttf --strict --ignore ∑≤", 0),
        ("Bad.ttf --ignore ()", 0),
        ("-f bad.txt --ignore reversed", 0),
        ("-f bad.txt --ignore (", 0),
        ("-f bad.txt --ignore stray", 1),
        ("Good.ttf --ignore wrongway", 2),
    ],
)
def test_every_font_and_file_is_checked_and_faults_can_be_waived(cli, arguments, status):
    assert cli("mirrors", *arguments.split()).status == status


def test_several_fonts_give_one_json_array_and_one_image_even_if_one_is_missing(cli):
    result = cli("mirrors", "Bad.ttf", "Typo.ttf", "Good.ttf", "--json", "-o", "both.png")
    assert result.status == 2
    assert "Typo.ttf" in result.err
    assert [font["ok"] for font in json.loads(result.out)] == [False, True]
    cli("mirrors", "Bad.ttf", "-o", "one.png")
    assert Image.open("both.png").height == 2 * Image.open("one.png").height


def slanted(rectangles, slant):
    """Return the rectangles of a glyph cut into thin slices, each shifted so that the glyph leans."""
    return [
        (left + round(y * slant), y, right + round(y * slant), y + 10)
        for left, bottom, right, top in rectangles
        for y in range(bottom, top, 10)
    ]


@pytest.mark.parametrize("slant", [0.15, 0.3, -0.2])
def test_the_slant_of_a_font_is_measured_from_its_outlines(slant):
    def verdicts(first, second):
        font = factory.build({"(": slanted(first, slant), ")": slanted(second, slant)})
        return {record.verdict for record in bl.check_font(font)}

    assert verdicts(OPENING, CLOSING) == {"pair"}
    assert verdicts(OPENING, OPENING) == {"not-mirror-image"}
    assert verdicts(CLOSING, OPENING) == {"wrong-way"}


@pytest.mark.parametrize("text", ["A ]0, 1[ B", "A :) B :(", "1) A 2) B (G"])
def test_intervals_smileys_and_item_numbers_are_no_mistakes(text):
    assert bl.check_mirroring(hebrew(text)).ok


def test_the_fonts_of_a_folder_are_audited(cli, tmp_path):
    (tmp_path / "fonts" / "more").mkdir(parents=True)
    (tmp_path / "fonts" / "LICENSE.txt").write_text("free", encoding="utf-8")
    assert cli("mirrors", "fonts").status == cli("mirrors", "fnots/").status == 2
    (tmp_path / "Good.ttf").rename("fonts/Good.ttf")
    assert [font["ok"] for font in json.loads(cli("mirrors", "fonts", "--json").out)] == [True]
    (tmp_path / "Bad.ttf").rename("fonts/more/Bad.TTF")
    assert cli("mirrors", "fonts/").status == 1
    (tmp_path / "fonts" / "Broken.otf").write_bytes(b"no font")
    result = cli("mirrors", "fonts/", "--json")
    assert result.status == 2
    assert "Broken.otf" in result.err
    assert [font["ok"] for font in json.loads(result.out)] == [True, False]


def test_a_family_name_given_as_text_gets_a_hint(cli):
    assert '--font "Noto Naskh Arabic"' in cli("mirrors", "noto naskh arabic").err
    assert cli("mirrors", "no family").err == ""
