"""A warning about the bleed of a design is given once in a batch, rather than for every row."""

import pymupdf
import pytest

import bidilayout as bl

TEXT_BOX = '[[text]]\ntext = "{name}"\nat = [40, 30]\n'
TABLE = "name\nAnn\nBob\nCy\n"


def codes_by_row(outcomes):
    return [[warning.code for warning in outcome.warnings] for outcome in outcomes]


@pytest.mark.parametrize(
    "flags",
    [["-o", "out", "-j", 1], ["-o", "out", "-j", 2], ["--combine", "a.pdf"], ["-o", "out", "--combine", "a.pdf"]],
)
def test_the_command_warns_once_of_a_very_small_bleed(cli, tmp_path, monkeypatch, flags):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "card.toml").write_text(f"size = [200, 100]\nbleed = 1\n{TEXT_BOX}")
    (tmp_path / "rows.csv").write_text(TABLE)
    result = cli("batch", "rows.csv", "--template", "card.toml", *flags)
    assert result.status == 0
    assert result.err.count("the bleed is only") == 1


def test_a_bleed_that_moves_the_trim_box_gets_one_warning_before_any_row(tmp_path):
    design = pymupdf.open()
    design.new_page(width=200, height=100).set_trimbox(pymupdf.Rect(9, 9, 191, 91))
    design.save(tmp_path / "design.pdf")
    template = tmp_path / "card.toml"
    template.write_text(f'image = "design.pdf"\nbleed = "6mm"\n{TEXT_BOX}')
    with pytest.warns(bl.TextWarning) as caught:
        outcomes = bl.render_many(["Ann", "Bob"], template=template, format="pdf")
    assert [(warning.message.code, warning.message.path) for warning in caught] == [
        ("bleed-replaces-trim-box", str(template))
    ]
    assert codes_by_row(outcomes) == [[], []]


def test_a_bleed_from_a_cell_gets_a_warning_in_the_first_row_that_has_it(tmp_path):
    template = tmp_path / "card.toml"
    template.write_text(f"size = [200, 100]\nbleed = 0\n{TEXT_BOX}")
    rows = [{"name": f"Guest {number}", "bleed": bleed} for number, bleed in enumerate(["3mm", 1, 1, 2])]
    codes = codes_by_row(bl.render_many(rows, template=template))
    assert codes == [[], ["bleed-very-small"], [], ["bleed-very-small"]]


def test_without_a_template_the_bleed_gets_one_warning_and_other_warnings_still_repeat():
    outcomes = bl.render_many(["abc", "abc"], format="pdf", bleed=1, width=60, height=5, padding=9)
    assert codes_by_row(outcomes) == [["text-overflows", "bleed-very-small"], ["text-overflows"]]
