"""Cards can have pictures and QR codes, can have a PDF as their design, and can be combined into one PDF."""

import io
import os
import subprocess

import numpy as np
import pymupdf
import pytest
import zxingcpp
from PIL import Image

import bidilayout as bl

from ..helpers import RLM, hebrew
from ..page.viewers import BLUE, RED, by_mupdf, by_rsvg, check, form, quarters
from .folders import contents

BADGE = """size = [240, 150]
[[text]]
text = "{name}"
at = [10, 100]
[[qr]]
text = "https://example.org/{#:04}/{name}"
at = [140, 5]
size = 95
[[picture]]
file = "photos/{photo}"
at = [10, 10]
size = [60, 60]
fit = "cover"
"""
NAME = hebrew("ABC")
ARABIC_NAME = "سارة"
PERSIAN_NAME = "علی"
HEBREW_NAME = "שרה"
ROW = {"name": NAME + RLM, "photo": "a.jpg"}


@pytest.fixture
def badge(tmp_path):
    (tmp_path / "photos").mkdir()
    quarters((800, 400)).save(tmp_path / "photos/a.jpg")
    (tmp_path / "card.toml").write_text(BADGE)
    return tmp_path / "card.toml"


def render_card(template, row=ROW, **options):
    return next(bl.render_many([row], template=template, **options))


@pytest.mark.parametrize("format", ["png", "jpg", "pbm", "pdf", "svg"])
def test_a_qr_decoder_reads_exactly_the_filled_text(badge, program, format):
    card = render_card(badge, format=format, dpi=200)
    if format in ("pdf", "svg"):
        image = by_mupdf(card.data, zoom=3) if format == "pdf" else by_rsvg(program, card.data, (720, 450))
    else:
        image = card.image.convert("L")
    assert [code.text for code in zxingcpp.read_barcodes(image)] == [f"https://example.org/0001/{NAME}"]


def test_two_qr_decoders_read_text_that_is_not_ascii(program, tmp_path):
    """Without an ECI header, decoders guess the encoding, and take short UTF-8 for Shift JIS or Big5."""
    texts = [ARABIC_NAME, PERSIAN_NAME, HEBREW_NAME, "José", "Zoë", "Müller", "王芳", "さくら", "Ольга"]
    texts += ["€5", "\U0001f600", "Ann 12"]
    template = tmp_path / "card.toml"
    template.write_text('size = [150, 150]\n[[qr]]\ntext = "{text}"\nsize = 150')
    paths = []
    for text, card in zip(texts, bl.render_many(texts, template=template), strict=True):
        assert [code.text for code in zxingcpp.read_barcodes(card.image)] == [text]
        paths.append(tmp_path / card.file_name)
        card.image.save(paths[-1])
    output = subprocess.check_output([program("zbarimg"), "--quiet", "--raw", "--nodbus", *paths])
    assert output.decode().splitlines() == texts


def test_qr_modules_are_whole_pixels_or_vectors(badge):
    code = np.asarray(render_card(badge).image.convert("L").crop((140, 5, 235, 100)))
    edges = np.flatnonzero((code[:, 1:] != code[:, :-1]).any(0))
    assert set(code.ravel()) == {0, 255}
    assert set(np.diff(edges)) == {2}
    assert len(pymupdf.open(stream=render_card(badge, format="pdf").data)[0].get_images()) == 1  # the photograph


@pytest.mark.parametrize(
    ("photo", "message"),
    [
        ("none.jpg", "cannot read the"),
        ("", "is empty"),
        ("../secret.png", "cannot lead out"),
        ("..\\secret.png", "cannot lead out"),
        ("broken.jpg", "broken.jpg"),
    ],
)
def test_a_bad_photograph_fails_its_row(badge, tmp_path, photo, message):
    quarters().save(tmp_path / "secret.png")
    (tmp_path / "photos/broken.jpg").write_bytes((tmp_path / "photos/a.jpg").read_bytes()[:900])
    bad, good = bl.render_many([ROW | {"photo": photo}, ROW], template=badge)
    assert message in bad.error
    assert bad.error.startswith("[[picture]] 1")
    assert not good.error


@pytest.mark.skipif(os.name == "nt", reason="links need privileges")
def test_a_symbolic_link_cannot_lead_out_of_the_folder_of_photographs(badge, tmp_path):
    quarters().save(tmp_path / "secret.png")
    (tmp_path / "photos/link.png").symlink_to(tmp_path / "secret.png")
    assert "cannot lead out" in render_card(badge, ROW | {"photo": "link.png"}).error


def test_a_cell_can_choose_the_design_within_the_templates_folder(tmp_path):
    folder = tmp_path / "cards"
    folder.mkdir()
    for name, color in (("red", RED), ("blue", BLUE)):
        Image.new("RGB", (90, 60), color).save(folder / f"{name}.png")
    quarters().save(tmp_path / "secret.png")
    template = folder / "card.toml"
    template.write_text('image = "{kind}.png"\n[[text]]\ntext = "{#}"')
    red, blue, outside = bl.render_many(["red", "blue", str(tmp_path / "secret")], template=template)
    assert [(card.image.getpixel((80, 50)), card.label) for card in (red, blue)] == [(RED, "1"), (BLUE, "2")]
    assert "cannot lead out" in outside.error


def test_a_column_named_like_the_row_number_keeps_its_meaning(tmp_path):
    template = tmp_path / "card.toml"
    template.write_text('size = [200, 50]\n[[text]]\ntext = "{#} {#:03}"')
    assert render_card(template, {"#": 17}).label == "17 017"


def test_a_photograph_is_never_replaced_by_its_card(badge, tmp_path):
    before = (tmp_path / "photos/a.jpg").read_bytes()
    options = {"template": badge, "format": "jpg", "overwrite": True, "report": id}
    assert bl.write_batch([ROW | {"name": "a"}], tmp_path / "photos", **options).failed == 1
    assert (tmp_path / "photos/a.jpg").read_bytes() == before


def test_a_changed_photograph_cannot_be_resumed(badge, tmp_path):
    bl.write_batch([ROW], tmp_path / "out", template=badge, report=id)
    Image.new("RGB", (9, 9)).save(tmp_path / "photos/a.jpg")
    with pytest.raises(bl.InvalidValueError, match="cannot resume"):
        bl.write_batch([ROW], tmp_path / "out", template=badge, resume=True)


@pytest.mark.parametrize("with_folder", [False, True])
def test_a_combined_pdf_leaves_out_a_failed_row_and_reports_it_once(cli, program, badge, tmp_path, with_folder):
    table = tmp_path / "rows.csv"
    table.write_text("name,photo\nAnn,a.jpg\nBob,none.jpg\nCy,a.jpg\n")
    flags = ["--template", badge, "--combine", tmp_path / "all.pdf", "--paper", "a4", "--gap", "3mm", "--crop-marks"]
    folder_flags = ["-o", tmp_path / "out", "-j", 2] if with_folder else []
    result = cli("batch", table, *flags, *folder_flags)
    assert result.status == 1
    assert result.err.count("line 3: error") == 1
    assert "2 written, 0 done before, 1 failed" in result.err
    check(program, tmp_path / "all.pdf")
    [sheet] = pymupdf.open(tmp_path / "all.pdf")
    assert sheet.get_text().split() == ["Ann", "Cy"]
    assert len(sheet.get_images()) == 1
    if with_folder:
        before = contents(tmp_path / "out"), (tmp_path / "all.pdf").read_bytes()
        (tmp_path / "out/Ann.png").unlink()
        cli("batch", table, *flags, "-o", tmp_path / "out", "--resume")
        assert (contents(tmp_path / "out"), (tmp_path / "all.pdf").read_bytes()) == before


def test_a_combined_pdf_stores_its_pdf_design_once_and_never_replaces_it(program, tmp_path):
    design = form(tmp_path / "design.pdf")
    template = tmp_path / "card.toml"
    template.write_text('image = "design.pdf"\n[[text]]\ntext = "{name} {#}"\nat = [90, 90]')
    path = tmp_path / "all.pdf"
    assert bl.write_batch([NAME] * 50, template=template, combine=path) == (50, 0, 0)
    check(program, path)
    assert path.stat().st_size - design.stat().st_size < 50 * 2000
    assert {"Form", NAME, "50"} <= set(pymupdf.open(path)[49].get_text().split())
    assert render_card(template, NAME, dpi=144).image.size == (600, 400)
    with pytest.raises(bl.InvalidValueError, match="would replace the template's design"):
        bl.write_batch([NAME], template=template, combine=design)


def test_the_preview_outlines_the_first_and_the_longest_row(badge, tmp_path, monkeypatch):
    outlined_links = []

    def draw_with_grid(card, max_width):
        outlined_links.append(card.codes[0].text)
        return quarters()

    monkeypatch.setattr("bidilayout.batch.preview.draw_with_grid", draw_with_grid)
    rows = [ROW | {"name": "ab"}] * 40 + [ROW | {"name": "the longest"}]
    next(bl.render_many(rows, template=badge, preview=tmp_path / "sheet.png"))
    assert outlined_links == ["https://example.org/0001/ab", "https://example.org/0041/the longest"]
    assert Image.open(io.BytesIO((tmp_path / "sheet.png").read_bytes())).width > 700


@pytest.mark.parametrize(
    ("box", "message"),
    [
        ('[[qr]]\ntext = "a"', "'size': it is missing"),
        ('[[qr]]\ntext = "a"\nsize = [1, 2]', "square"),
        ('[[picture]]\nfile = "none.png"', "cannot read the"),
        ('[[picture]]\nfile = "{a}"\nfit = "fill"', "contain"),
        ('[[picture]]\nfile = "{a}"\nanchor = "x"', "two letters"),
    ],
)
def test_a_mistake_in_a_picture_or_qr_box_is_explained(tmp_path, box, message):
    (tmp_path / "card.toml").write_text(f"size = [9, 9]\n{box}")
    with pytest.raises(bl.Error, match=message):
        render_card(tmp_path / "card.toml")


def test_no_output_replaces_a_file_that_a_row_names(tmp_path, badge):
    before = form(tmp_path / "a.pdf").read_bytes()
    template = tmp_path / "per_row.toml"
    template.write_text('image = "{name}.pdf"\n[[text]]\ntext = "a"')
    with pytest.raises(bl.InvalidValueError, match="would replace"):
        bl.write_batch(["a"], template=template, combine=tmp_path / "a.pdf")
    with pytest.raises(bl.InvalidValueError, match="would replace"):
        render_card(badge, preview=tmp_path / "photos/a.jpg")
    assert (tmp_path / "a.pdf").read_bytes() == before


def test_a_qr_code_that_cannot_be_seen_gets_a_warning(tmp_path):
    template = tmp_path / "card.toml"
    template.write_text('size = [99, 99]\n[[qr]]\ntext = "a"\nsize = 90\ncolor = "white"')
    assert "not clearly darker" in render_card(template).warnings[-1]
