"""A batch draws curved text as `Layout.draw` does, and its boxes are those of the ink in the image."""

import numpy as np
import pytest
from PIL import Image

import bidilayout as bl

from ..block.test_curved_text import PEACE, STYLES, UNIVERSITY, ink_box, mixed_text
from .folders import records


@pytest.mark.parametrize("radius", [70, -70])
@pytest.mark.parametrize("style", STYLES)
def test_the_ink_boxes_of_each_unit_hold_all_ink(style, radius):
    options, placement = STYLES[style]
    job = {"text": mixed_text(), "curve": radius, "background": None, **options, **placement}
    [outcome] = bl.render_many([job])
    for unit in ("lines", "words", "graphemes"):
        pixels = np.array(outcome.image)[..., 3]
        for left, top, right, bottom in filter(None, [record["ink"] for record in outcome.metadata[unit]]):
            pixels[top:bottom, left:right] = 0
        # The spaces between words belong to no word, but they have their part of a bar.
        assert not pixels.any() or (unit == "words" and style != "plain")


@pytest.mark.parametrize("output", [{"curve": 70}, {"curve": -70, "angle": 40, "scale": 2}])
def test_the_ink_box_of_a_word_is_tight_and_lies_in_its_advance_box(output):
    words = f"{UNIVERSITY} {PEACE} University".split()
    jobs = [
        {"text": [bl.Span(f"{word} ", color="black" if word == visible else "#0000") for word in words]}
        for visible in words
    ]
    for number, outcome in enumerate(bl.render_many(jobs, background=None, **output)):
        record = outcome.metadata["words"][number]
        ink = ink_box(np.asarray(outcome.image)[..., 3])
        assert record["ink"] == pytest.approx(ink, abs=2)
        assert (np.subtract(ink, record["box"]) * (1, 1, -1, -1) > -2).all()


def test_a_box_of_a_template_is_curved_about_its_anchor(tmp_path):
    box = 'text = "{name}"\nat = [150, 250]\nanchor = "ms"\ncurve = "{radius}"'
    (tmp_path / "seal.toml").write_text(f"size = [300, 300]\n[[text]]\n{box}", encoding="utf-8")
    [outcome] = bl.render_many([{"name": "University", "radius": "-100"}], template=tmp_path / "seal.toml")
    expected = Image.new("RGB", (300, 300), "white")
    bl.layout("University").draw(expected, (150, 250), "ms", curve=-100)
    assert np.array_equal(outcome.image, expected)
    [line] = outcome.metadata["lines"]
    assert line["baseline"] == 250
    assert line["ink"] == pytest.approx(ink_box(np.asarray(expected.convert("L")) < 255), abs=2)


def test_the_background_of_a_box_is_bent_with_its_text(tmp_path):
    box = 'text = "{name}"\nat = [150, 50]\nanchor = "ms"\ncurve = 100\nbackground = "red"\nclip = true'
    (tmp_path / "seal.toml").write_text(f'size = [300, 300]\n[[text]]\n{box}\nwidth = 628\nalign = "center"')
    [outcome] = bl.render_many(["abc"], template=tmp_path / "seal.toml")
    assert outcome.image.getpixel((150, 150)) == (255, 255, 255)
    assert {outcome.image.getpixel(point) for point in [(45, 150), (255, 150), (140, 255)]} == {(255, 0, 0)}


def test_a_column_curves_its_rows_and_a_row_that_does_not_fit_fails_alone(cli, tmp_path):
    (tmp_path / "rows.csv").write_text("text,curve\nUniversity,80\nUniversity,\nUniversity,5\n")
    assert cli("batch", tmp_path / "rows.csv", "-o", tmp_path / "out").status == 1
    curved, straight = [Image.open(tmp_path / "out" / record["file_name"]) for record in records(tmp_path / "out")]
    assert np.array_equal(curved, bl.render("University", curve=80))
    assert np.array_equal(straight, bl.render("University"))


def card_of(tmp_path, row, *, top="", box='text = "{name}"'):
    template = tmp_path / "card.toml"
    template.write_text(f'size = [300, 200]\n{top}\n[[text]]\nat = [150, 60]\nanchor = "ms"\n{box}')
    [outcome] = bl.render_many([{"name": "University", **row}], template=template)
    assert not outcome.error
    return outcome


@pytest.mark.parametrize("column", ["curve", "bleed", "baseline_shift", "overline"])
@pytest.mark.parametrize("cell", [1, "200", "yes"])
def test_a_card_ignores_a_tables_own_column_that_has_the_name_of_a_later_option(tmp_path, column, cell):
    outcome = card_of(tmp_path, {column: cell})
    plain = card_of(tmp_path, {})
    assert (outcome.data, outcome.metadata) == (plain.data, plain.metadata)
    assert [(warning.code, warning.column) for warning in outcome.warnings] == [("column-ignored", column)]


def test_a_column_that_the_text_uses_stays_text(tmp_path):
    outcome = card_of(tmp_path, {"curve": 5, "bleed": 200}, box='text = "{curve} {bleed}"')
    assert outcome.data == card_of(tmp_path, {}, box='text = "5 200"').data
    assert not outcome.warnings


def test_a_column_curves_a_card_whose_template_asks_for_it(tmp_path):
    expected = card_of(tmp_path, {}, top="curve = 80").data
    assert expected != card_of(tmp_path, {}).data
    assert card_of(tmp_path, {"curve": 80}, top="curve = 500").data == expected
    assert card_of(tmp_path, {"curve": 80}, box='text = "{name}"\ncurve = "{curve}"').data == expected


@pytest.mark.parametrize(
    ("column", "cell", "top", "flags", "is_refused"),
    [
        ("width", "1.200", "", [], True),
        ("curve", "1.200", "curve = 500", [], True),
        ("curve", "1.200", "", ["--curve", 500], True),
        ("bleed", "1.200", "bleed = 9", [], True),
        ("curve", "1200", "curve = 500", [], False),
        # These two cells set no option, so it does not matter how they are read.
        ("curve", "1.200", "", [], False),
        ("overline", "1.200", "overline = true", [], False),
    ],
)
def test_a_card_refuses_an_ambiguous_number_that_sets_an_option(cli, tmp_path, column, cell, top, flags, is_refused):
    (table := tmp_path / "rows.csv").write_text(f"name;{column}\nUniversity;{cell}\n")
    (template := tmp_path / "card.toml").write_text(
        f'size = [300, 200]\n{top}\n[[text]]\nat = [150, 60]\ntext = "{{name}}"'
    )
    result = cli("batch", table, "-j", 1, "--template", template, "-o", tmp_path / "out", *flags)
    assert ("ambiguous" in result.err) == is_refused
    assert result.status == (1 if is_refused else 0)
