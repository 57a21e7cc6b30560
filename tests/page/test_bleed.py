"""Bleed, trim boxes, and sheets whose crop marks stand at the trim lines."""

import io
import subprocess
from itertools import pairwise

import numpy as np
import pymupdf
import pypdf
import pytest
from PIL import Image, ImageDraw
from reportlab.pdfgen.canvas import Canvas

import bidilayout as bl

from .viewers import BLUE, RED, WHITE, by_mupdf, check, saved

MM = 72 / 25.4
ZOOM = 2


def image_design(path):
    """Write an image of 96 by 66 mm at 254 dpi: a blue card of 90 by 60 mm, with red bleed."""
    image = Image.new("RGB", (960, 660), RED)
    ImageDraw.Draw(image).rectangle((30, 30, 929, 629), BLUE)
    image.save(path, dpi=(254, 254))
    return path


def pdf_design(path, trim=(3, 3, 93, 63), bleed=None, rotation=0, size=(96, 66)):
    """Write a PDF that is blue within its TrimBox, red within its BleedBox, and green outside. Sizes are in mm."""
    file = io.BytesIO()
    canvas = Canvas(file, (size[0] * MM, size[1] * MM))
    page = (0, 0, *size)
    for (left, bottom, right, top), color in ((page, (0, 1, 0)), (bleed or page, (1, 0, 0)), (trim, (0, 0, 1))):
        canvas.setFillColorRGB(*color)
        canvas.rect(left * MM, bottom * MM, (right - left) * MM, (top - bottom) * MM, stroke=0, fill=1)
    canvas.save()
    writer = pypdf.PdfWriter(clone_from=file)
    pdf_page = writer.pages[0].rotate(rotation)
    pdf_page.trimbox = pypdf.generic.RectangleObject([edge * MM for edge in trim])
    if bleed:
        pdf_page.bleedbox = pypdf.generic.RectangleObject([edge * MM for edge in bleed])
    writer.write(path)
    return path


def boxes_of(data, number=0):
    """Return a PDF page's TrimBox and BleedBox in millimetres."""
    pdf_page = pypdf.PdfReader(io.BytesIO(data)).pages[number]
    return [
        [round(edge / MM, 1) for edge in pdf_page[name]] if name in pdf_page else None
        for name in ("/TrimBox", "/BleedBox")
    ]


def sheets_of(pages, paper="a4", **options):
    """Return the bytes of a PDF with these pages on sheets of paper."""
    file = io.BytesIO()
    bl.write_pdf(pages, file, paper, **options)
    return file.getvalue()


def marks_of(data):
    """Return the rectangles of the crop marks, and the x and the y coordinates of the cuts that they show."""
    marks = [shape["rect"] for shape in pymupdf.open(stream=data)[0].get_drawings() if shape["fill"] == (0, 0, 0)]
    xs = sorted({round((mark.x0 + mark.x1) / 2, 2) for mark in marks if mark.width < 1})
    ys = sorted({round((mark.y0 + mark.y1) / 2, 2) for mark in marks if mark.height < 1})
    return marks, xs, ys


def cut_pairs(cuts, length):
    """Return the pairs of neighbouring cuts that are `length` millimetres apart."""
    return [(start, end) for start, end in pairwise(cuts) if abs((end - start) / MM - length) < 0.05]


def colors_in(image, left, top, right, bottom):
    """Return the colours in a rectangle that is given in points, without the pixels on its edge."""
    part = image.crop((int(left * ZOOM) + 2, int(top * ZOOM) + 2, int(right * ZOOM) - 1, int(bottom * ZOOM) - 1))
    return {color for _, color in part.getcolors(1 << 24)}


@pytest.fixture(params=["mupdf", "poppler"])
def viewer(request, program):
    """Return a function that renders a PDF, once with MuPDF and once with Poppler."""

    def by_poppler(data):
        command = [program("pdftoppm"), "-r", str(72 * ZOOM), "-singlefile", "-"]
        return Image.open(io.BytesIO(subprocess.check_output(command, input=data)))

    return by_poppler if request.param == "poppler" else lambda data: by_mupdf(data, zoom=ZOOM)


class TestBoxes:
    @pytest.mark.filterwarnings("ignore:the design's TrimBox")
    def test_each_kind_of_design_gets_a_trim_box_and_a_bleed_box(self, program, tmp_path):
        pages = [
            bl.Page(("96mm", "66mm"), bleed="3mm", dpi=300),
            bl.Page(image=image_design(tmp_path / "a.png"), bleed="3mm"),
            bl.Page(image=tmp_path / "a.png", bleed=30),
            bl.Page(image=pdf_design(tmp_path / "a.pdf")),
            bl.Page(image=pdf_design(tmp_path / "b.pdf", trim=(9, 9, 50, 50), rotation=90), bleed="3mm"),
        ]
        path = tmp_path / "all.pdf"
        bl.write_pdf(pages, path)
        check(program, path)
        for number in range(len(pages)):
            assert boxes_of(path.read_bytes(), number) == [[3, 3, 93, 63], [0, 0, 96, 66]]

    @pytest.mark.parametrize("rotation", [0, 90, 180, 270])
    def test_a_pdf_keeps_its_own_boxes(self, tmp_path, rotation):
        design = pdf_design(tmp_path / "a.pdf", (4, 7, 84, 57), (2, 3, 90, 60), rotation)
        assert boxes_of(saved(bl.Page(image=design), "pdf")) == [[4, 7, 84, 57], [2, 3, 90, 60]]

    def test_without_bleed_there_are_no_boxes_and_with_it_the_pixels_are_the_same(self):
        plain = bl.Page((90, 60))
        with_bleed = bl.Page((90, 60), bleed=9)
        for page in (plain, with_bleed):
            bl.layout("ab").draw(page, (5, 5))
        assert boxes_of(saved(plain, "pdf")) == [None, None]
        assert saved(plain, "png") == saved(with_bleed, "png")

    def test_a_bleed_that_seems_to_lack_its_unit_gets_a_warning(self, tmp_path):
        with pytest.warns(bl.TextWarning, match=r"only 0\.30 mm") as caught:
            bl.Page(image=image_design(tmp_path / "a.png"), bleed=3)
        assert caught[0].message.code == "bleed-very-small"

    def test_a_bleed_gets_a_warning_only_if_it_moves_the_trim_box(self, tmp_path, recwarn):
        design = pdf_design(tmp_path / "a.pdf")
        bl.Page(image=design, bleed="3mm")
        assert not recwarn
        with pytest.warns(bl.TextWarning, match=r"is 90\.0 by 60\.0 mm.* cut to 86\.0 by 56\.0 mm"):
            bl.Page(image=design, bleed="5mm")

    @pytest.mark.parametrize("bleed", [-1, 30, "2in", "wide", (1, 2), None])
    def test_a_wrong_bleed_is_named(self, bleed):
        with pytest.raises(bl.Error, match="bleed") as caught:
            bl.Page((90, 60), bleed=bleed)
        assert caught.value.key == "bleed"


class TestSheets:
    @pytest.mark.parametrize(
        ("trim", "bleed", "rotation", "gap"),
        [
            ((3, 3, 93, 63), None, 0, 0),
            ((3, 3, 93, 63), None, 0, "2mm"),
            ((1, 5, 91, 65), None, 90, "3mm"),
            ((5, 4, 95, 64), (3, 2, 96, 65), 180, "8mm"),
            ((0, 6, 90, 66), None, 270, 0),
        ],
    )
    def test_cutting_at_the_marks_leaves_exactly_the_cards(self, viewer, tmp_path, trim, bleed, rotation, gap):
        page = bl.Page(image=pdf_design(tmp_path / "a.pdf", trim, bleed, rotation))
        data = sheets_of([page] * 6, gap=gap, crop_marks=True)
        _, xs, ys = marks_of(data)
        width, height = (60, 90) if rotation % 180 else (90, 60)
        cards = [
            (left, top, right, bottom) for left, right in cut_pairs(xs, width) for top, bottom in cut_pairs(ys, height)
        ]
        image = viewer(data)
        assert len(cards) == 6
        assert all(colors_in(image, *card) == {BLUE} for card in cards)
        counts = {color: count for count, color in image.getcolors(1 << 16)}
        assert counts[BLUE] == pytest.approx(6 * 90 * 60 * (MM * ZOOM) ** 2, rel=0.02)
        # What lies outside the BleedBox is left out. Poppler rounds a clip outward, so a line of it may show.
        assert counts.get((0, 255, 0), 0) < 6 * 2 * (90 + 60) * MM * ZOOM

    @pytest.mark.parametrize(("gap", "between"), [(0, 6), ("2mm", 2), ("10mm", 10)])
    def test_the_gap_lies_between_trim_lines_and_holds_the_bleed(self, viewer, tmp_path, gap, between):
        page = bl.Page(image=image_design(tmp_path / "a.png"), bleed="3mm")
        data = sheets_of([page] * 3, gap=gap, crop_marks=True)
        marks, xs, ys = marks_of(data)
        assert np.diff(xs) / MM == pytest.approx([90, between, 90], abs=0.05)
        image = viewer(data)
        row = round((ys[0] + 20) * ZOOM)
        assert image.getpixel((round((xs[0] - 2 * MM) * ZOOM), row)) == RED
        assert image.getpixel((round((xs[1] + 0.8 * MM) * ZOOM), row)) == RED
        assert image.getpixel((round((xs[1] + xs[2]) / 2 * ZOOM) + 2, row)) == (WHITE if between > 6 else RED)
        printed = pymupdf.Rect(xs[0], ys[0], xs[-1], ys[-1]) + (-3 * MM, -3 * MM, 3 * MM, 3 * MM)  # noqa: RUF005
        assert not any(mark.intersects(printed) for mark in marks)

    def test_bleed_neither_reduces_the_number_of_cards_nor_hides_the_marks(self, viewer):
        page = bl.Page(("110mm", "67mm"), RED, bleed="5mm")
        data = sheets_of([page] * 10, crop_marks=True)
        _, xs, ys = marks_of(data)
        assert pymupdf.open(stream=data).page_count == 1
        assert len(cut_pairs(xs, 100)) == 2
        assert len(cut_pairs(ys, 57)) == 5
        assert colors_in(viewer(data), 0, ys[0] + 5, 2.9 * MM, ys[1] - 5) == {WHITE}

    @pytest.mark.parametrize("crop_marks", [False, True])
    @pytest.mark.parametrize("size", [(210, 297), (297, 210)])
    def test_a4_with_bleed_fits_on_a4(self, viewer, tmp_path, size, crop_marks):
        width, height = size
        design = pdf_design(tmp_path / "a.pdf", (3, 3, width + 3, height + 3), size=(width + 6, height + 6))
        data = sheets_of([bl.Page(image=design)], crop_marks=crop_marks)
        assert colors_in(viewer(data), 0, 0, round(width * MM), round(height * MM)) == {BLUE}

    def test_a_trimmed_page_that_does_not_fit_is_an_error(self):
        with pytest.raises(bl.InvalidValueError, match="220 by 300 mm") as caught:
            sheets_of([bl.Page(("226mm", "306mm"), bleed="3mm")])
        assert caught.value.code == "page-larger-than-paper"

    def test_black_on_a_cmyk_design_is_black_ink_on_a_sheet_too(self):
        page = bl.Page(image=Image.new("CMYK", (90, 60)), bleed=3)
        bl.layout("ab").draw(page, (9, 9))
        content = pymupdf.open(stream=sheets_of([page], crop_marks=True))[0].read_contents()
        assert b"0 0 0 1 k" in content
        assert b" rg" not in content

    def test_pages_of_one_trimmed_size_share_a_sheet(self):
        pages = [bl.Page((100 + 2 * bleed, 50 + 2 * bleed), bleed=bleed) for bleed in (0, 4, 9)]
        assert pymupdf.open(stream=sheets_of(pages)).page_count == 1


class TestBatches:
    @pytest.fixture(params=['image = "a.png"', 'image = "a.pdf"', 'size = ["96mm", "66mm"]'])
    def template(self, request, tmp_path):
        image_design(tmp_path / "a.png")
        pdf_design(tmp_path / "a.pdf", trim=(0, 0, 96, 66))
        path = tmp_path / "card.toml"
        path.write_text(f'{request.param}\n[[text]]\ntext = "{{name}}"\nat = "50%,50%"')
        return path

    def test_a_cell_overrules_the_templates_bleed_which_overrules_the_flag(self, cli, template, tmp_path):
        table = tmp_path / "rows.csv"
        table.write_text("name,bleed\nAnn,\nBob,5mm\n")
        path = tmp_path / "all.pdf"
        for key, expected in (("", 2), ('bleed = "3mm"\n', 3)):
            template.write_text(key + template.read_text())
            assert cli("batch", table, "--template", template, "--bleed", "2mm", "--combine", path).status == 0
            assert [boxes_of(path.read_bytes(), number)[0][0] for number in (0, 1)] == [expected, 5]

    def test_a_column_named_bleed_that_holds_other_data_is_ignored(self, cli, template, tmp_path):
        table = tmp_path / "rows.csv"
        table.write_text("name,text,bleed\nAnn,Hello,no\n")
        for folder, flags in (("texts", []), ("cards", ["--template", template])):
            result = cli("batch", table, "-o", tmp_path / folder, *flags)
            assert result.status == 0
            assert "the column 'bleed' is ignored" in result.err

    def test_only_a_bleed_that_is_not_zero_changes_the_digest(self, template, tmp_path):
        bl.write_batch(["Ann"], tmp_path / "out", template=template, format="pdf")
        assert bl.write_batch(["Ann"], tmp_path / "out", template=template, format="pdf", resume=True, bleed=0).skipped
        with pytest.raises(bl.InvalidValueError, match="cannot resume"):
            bl.write_batch(["Ann"], tmp_path / "out", template=template, format="pdf", resume=True, bleed="3mm")

    def test_text_in_the_bleed_gets_a_warning(self, template):
        template.write_text(template.read_text() + '\n[[text]]\ntext = "edge"\nat = "1mm,9mm"')
        [card] = bl.render_many(["Ann"], template=template, bleed="3mm")
        assert [(warning.code, warning.box) for warning in card.warnings] == [("box-beyond-trim", "[[text]] 2")]

    def test_a_batch_without_a_template_takes_bleed(self):
        row = {"text": "Ann", "width": "90mm", "height": "60mm"}
        [label] = bl.render_many([row], format="pdf", padding="3mm", bleed="3mm")
        assert boxes_of(label.data)[0] == pytest.approx([3, 3, 93, 63], abs=0.8)

    @pytest.mark.parametrize("name", ["a.png", "a.pdf"])
    def test_render_takes_bleed_with_a_design(self, cli, tmp_path, name):
        image_design(tmp_path / "a.png")
        pdf_design(tmp_path / "a.pdf", trim=(0, 0, 96, 66), rotation=90)
        flags = ["render", "Ann", "--bleed", "3mm", "-o", tmp_path / "b.pdf"]
        assert "--onto" in cli(*flags).err
        assert cli(*flags, "--onto", tmp_path / name).status == 0
        assert boxes_of((tmp_path / "b.pdf").read_bytes()) == [[3, 3, 93, 63], [0, 0, 96, 66]]
