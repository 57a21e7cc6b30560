"""Tests of Page and write_pdf: units, pasting, limits, PDFs as backgrounds, sheets, and long texts over pages."""

import io

import pymupdf
import pypdf
import pytest
from PIL import Image, ImageOps

import bidilayout as bl

from ..helpers import HOUSE, hebrew
from .viewers import (
    BLUE,
    GREEN,
    RED,
    WHITE,
    by_mupdf,
    by_pdfium,
    by_rsvg,
    check,
    difference,
    form,
    noise,
    object_texts,
    quarters,
    saved,
)


def busy_page():
    """Return a page with cropped and rotated images, a pasted page, and texts with effects."""
    inner = bl.Page((60, 30), "gold")
    bl.layout("in", size=18).draw(inner, (30, 15), "mm")
    page = bl.Page((300, 200), "#def")
    page.paste(quarters(), (10, 10), (60, 60), fit="cover", radius=20)
    page.paste(quarters(), (150, 50), (80, 80), "mm", angle=30)
    page.paste(inner, (290, 190), (120, 60), "rb", radius=8)
    bl.layout(f"{HOUSE} (ab)", stroke_width=1, color="white", shadow=bl.Shadow(2, 2, 2)).draw(page, (20, 170), angle=15)
    bl.layout("down", writing_mode="vertical", highlight="pink").draw(page, (250, 10))
    return page


def test_every_format_shows_the_same_page(program, tmp_path):
    page = busy_page()
    pixels = page.to_image()
    page.save(tmp_path / "a.pdf")
    check(program, tmp_path / "a.pdf")
    for rendered in (
        by_mupdf(saved(page, "pdf")),
        by_pdfium(saved(page, "pdf")),
        by_rsvg(program, saved(page, "svg"), pixels.size),
    ):
        assert difference(rendered, pixels) < 3.5
    png = Image.open(io.BytesIO(saved(page, "png")))
    assert difference(png, pixels) == 0


def test_drawing_on_a_page_gives_the_same_pixels_as_drawing_on_its_image():
    image = noise((200, 100))
    text = bl.layout(f"{HOUSE} ab", stroke_width=1)
    page = bl.Page(image=image)
    text.draw(page, (100, 50), "mm", 10)
    text.draw(image, (100, 50), "mm", 10)
    assert difference(page.to_image(), image) == 0


def test_units_are_points_or_the_pixels_of_the_background_image():
    page = bl.Page("a4", dpi=144)
    assert page.width == 595
    assert page.height == 842
    assert page.to_image().size == (1190, 1684)
    assert pymupdf.open(stream=saved(page, "pdf"))[0].rect[2:] == (595, 842)
    on_image = bl.Page(image=Image.new("RGB", (600, 300), WHITE), dpi=300)
    on_image.paste(Image.new("RGB", (1, 1), RED), ("1in", 0), ("0.5in", 150))
    assert ImageOps.invert(on_image.to_image()).getbbox() == (300, 0, 450, 150)
    assert pymupdf.open(stream=saved(on_image, "pdf"))[0].rect[2:] == (144, 72)


def test_contain_shows_the_whole_image_and_cover_fills_the_box():
    page = bl.Page((80, 40), "black")
    page.paste(quarters(), (0, 0), (40, 40))
    page.paste(quarters(), (40, 0), (40, 40), fit="cover")
    pixel = page.to_image().getpixel
    assert [pixel(xy) for xy in ((5, 5), (5, 14), (45, 5), (75, 5), (45, 35))] == [(0, 0, 0), RED, RED, GREEN, BLUE]


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("suffix", ["jpg", "png", "tif"])
def test_a_photograph_is_rotated_as_its_exif_data_says(tmp_path, orientation, suffix):
    exif = Image.Exif()
    exif[0x0112] = orientation
    path = tmp_path / f"a.{suffix}"
    quarters().save(path, exif=exif)
    upright = ImageOps.exif_transpose(Image.open(path))
    page = bl.Page(image=path)
    assert difference(page.to_image(), upright) == 0
    assert difference(by_mupdf(saved(page, "pdf")), upright) < 4


@pytest.mark.parametrize(
    ("mode", "suffix"),
    [("RGB", "png"), ("RGBA", "png"), ("P", "png"), ("L", "png"), ("1", "png"), ("RGB", "jpg"), ("CMYK", "jpg")],
)
def test_a_pdf_is_hardly_larger_than_its_design(tmp_path, mode, suffix):
    path = tmp_path / f"a.{suffix}"
    noise((800, 600)).convert(mode).save(path)
    data = saved(bl.Page(image=path), "pdf")
    assert len(data) < 1.1 * path.stat().st_size
    assert difference(by_pdfium(data), Image.open(path)) < (30 if mode == "CMYK" else 1)


def test_a_photograph_gets_no_more_pixels_than_print_needs(tmp_path):
    noise((2000, 1000)).save(tmp_path / "a.jpg")
    page = bl.Page("a5", dpi=150)
    page.paste(tmp_path / "a.jpg", (0, 0), ("1in", "1in"), fit="cover")
    [image] = pymupdf.open(stream=saved(page, "pdf"))[0].get_images()
    assert image[2:4] == (300, 300)


@pytest.mark.filterwarnings("ignore:in mode")
@pytest.mark.parametrize("mode", ["RGB", "RGBA", "L", "1"])
@pytest.mark.parametrize("top", [-20, 3, 16, 47, 380])
def test_a_png_made_of_strips_has_the_same_pixels(tmp_path, mode, top):
    noise((1200, 400)).save(tmp_path / "a.png", dpi=(300, 300))
    page = bl.Page(image=tmp_path / "a.png", mode=mode)
    bl.layout(HOUSE, size=30, shadow=bl.Shadow(2, 2, 3)).draw(page, (50, top))
    page.paste(quarters(), (300, 200), angle=20)
    data = saved(page, "png")
    written = Image.open(io.BytesIO(data))
    expected = page.to_image()
    assert written.tobytes() == expected.tobytes()
    assert round(written.info["dpi"][0]) == 300
    assert pymupdf.Pixmap(data).width == 1200
    file = io.BytesIO()
    expected.save(file, "png")
    assert len(data) < 1.05 * len(file.getvalue())


class TestLimits:
    def test_a_page_cannot_double_without_end(self):
        page = bl.Page((20, 20))
        with pytest.raises(bl.LimitError, match="pasted pages; the limit is 5,000"):
            for _ in range(30):
                page.paste(page, (0, 0))

    def test_items_count_each_time_that_they_are_shown(self):
        page = bl.Page((20, 20))
        text = bl.layout("a")
        for _ in range(1000):
            text.draw(page)
        with pytest.raises(bl.LimitError, match="items on pasted pages"):
            for _ in range(12):
                page.paste(page, (0, 0))

    def test_the_deepest_page_that_is_allowed_can_be_saved(self, program):
        page = bl.Page((8, 8), RED)
        with pytest.raises(bl.LimitError, match="levels of pasted pages; the limit is 64"):
            for _ in range(400):
                outer = bl.Page((8, 8))
                outer.paste(page, (0, 0))
                page = outer
        images = [page.to_image(), by_mupdf(saved(page, "pdf")), by_rsvg(program, saved(page, "svg"), (8, 8))]
        assert [image.getpixel((4, 4)) for image in images] == [RED] * 3

    @pytest.mark.parametrize("size", [(0, 0), (0, 5), (5, 0)])
    def test_an_image_without_pixels_is_refused(self, size):
        image = Image.new("RGB", size)
        for use in (lambda: bl.Page(image=image), lambda: bl.Page("a5").paste(image, (0, 0), (9, 9))):
            with pytest.raises(bl.InvalidValueError, match="has no pixels"):
                use()

    @pytest.mark.parametrize("xy", [(101, 0), (0, 51), (-200, 0), (0, "-3in")])
    def test_drawing_wholly_off_the_page_gets_a_warning(self, xy):
        page = bl.Page((100, 50))
        with pytest.warns(bl.TextWarning) as caught:
            bl.layout("ab").draw(page, xy)
            page.paste(quarters(), xy)
            page.paste(bl.Page((9, 9)), xy)
        assert [warning.message.code for warning in caught] == ["outside-page"] * 3

    @pytest.mark.filterwarnings("error")
    def test_drawing_partly_off_the_page_or_without_ink_gets_no_warning(self):
        page = bl.Page((100, 50))
        bl.layout("ab").draw(page, (90, 0))
        bl.layout(" ").draw(page, (500, 0))
        page.paste(quarters(), (110, 25), anchor="mm")
        assert page.to_image().getpixel((95, 10)) == RED


class TestOnAPdf:
    @pytest.mark.parametrize("rotation", [0, 90, 180, 270])
    def test_the_pdf_keeps_its_boxes_rotation_and_text(self, program, tmp_path, rotation):
        writer = pypdf.PdfWriter(clone_from=form(tmp_path / "a.pdf", 2))
        writer.pages[1].rotate(rotation).cropbox = pypdf.generic.RectangleObject([20, 10, 280, 190])
        writer.write(tmp_path / "a.pdf")
        page = bl.Page(image=tmp_path / "a.pdf", index=1)
        original = by_mupdf((tmp_path / "a.pdf").read_bytes(), 1)
        assert difference(by_mupdf(saved(page, "pdf")), original) < 0.1
        page.paste(quarters(), (10, 10))
        bl.layout(hebrew("ABC")).draw(page, (100, 110))
        page.save(tmp_path / "b.pdf")
        check(program, tmp_path / "b.pdf")
        [pdf_page] = pypdf.PdfReader(tmp_path / "b.pdf").pages
        assert pdf_page.rotation == rotation
        assert list(pdf_page.cropbox) == [20, 10, 280, 190]
        assert list(pdf_page.mediabox) == [0, 0, 300, 200]
        lines = pymupdf.open(tmp_path / "b.pdf")[0].get_text().split("\n")
        assert "Form page 2" in lines
        assert hebrew("ABC") in lines
        assert difference(by_pdfium(saved(page, "pdf")), page.to_image()) < 2
        outer = bl.Page((page.width, page.height))
        outer.paste(page, (0, 0))
        assert difference(by_pdfium(saved(outer, "pdf")), page.to_image()) < 2
        pixels = page.to_image()
        from_svg = by_rsvg(program, saved(page, "svg"), pixels.size)
        assert difference(from_svg, pixels) < 4

    def test_hidden_layers_stay_hidden_and_stamps_stay_visible(self, tmp_path):
        document = pymupdf.open()
        pdf_page = document.new_page(width=200, height=100)
        pdf_page.draw_rect((0, 0, 50, 50), fill=(1, 0, 0), oc=document.add_ocg("guides", on=False))
        pdf_page.add_stamp_annot((60, 10, 190, 60))
        document.save(tmp_path / "a.pdf")
        rendered = by_mupdf(saved(bl.Page(image=tmp_path / "a.pdf"), "pdf"))
        assert rendered.getpixel((20, 20)) == WHITE
        assert difference(rendered, by_mupdf(document.tobytes())) < 0.5

    def test_the_command_keeps_the_other_pages_and_the_links(self, cli, program, tmp_path):
        flags = ["--onto", form(tmp_path / "a.pdf", 3), "--page", 2, "--at", "50%,20mm", "-o", tmp_path / "b.pdf"]
        assert cli("render", hebrew("ABC"), *flags).status == 0
        check(program, tmp_path / "b.pdf")
        pages = list(pymupdf.open(tmp_path / "b.pdf"))
        assert [hebrew("ABC") in page.get_text() for page in pages] == [False, True, False]
        for page in pages:
            assert page.get_links()
            assert "Form page" in page.get_text()
        assert pages[1].get_text("words")[-1][0] == pytest.approx(150, abs=1)

    def test_a_damaged_or_encrypted_pdf_or_a_missing_page_is_an_error(self, tmp_path):
        intact = form(tmp_path / "a.pdf").read_bytes()
        start = intact.index(b"stream\n") + 12
        for data in (
            intact[: len(intact) // 2],
            b"%PDF-1.7\nnothing",
            intact[:start] + b"!" * 30 + intact[start + 30 :],
        ):
            (tmp_path / "b.pdf").write_bytes(data)
            with pytest.raises(bl.FileError, match="damaged PDF"):
                bl.Page(image=tmp_path / "b.pdf")
        with pytest.raises(bl.FileError, match="is encrypted"):
            bl.Page(image=form(tmp_path / "c.pdf", encrypt="secret"))
        with pytest.raises(bl.InvalidValueError, match="no page 2"):
            bl.Page(image=tmp_path / "a.pdf", index=1)


class TestOneFile:
    def test_the_background_and_each_font_are_stored_once(self, program, tmp_path):
        design = tmp_path / "design.png"
        noise((600, 400)).save(design)

        def pages():
            for number in range(60):
                page = bl.Page(image=design)
                bl.layout(hebrew(f"ABC {number}")).draw(page, (50, 50))
                yield page

        path = tmp_path / "all.pdf"
        bl.write_pdf(pages(), path)
        check(program, path)
        assert path.stat().st_size - design.stat().st_size < 60 * 2000
        assert object_texts(path.read_bytes()).count("/FontFile2") == 2
        assert {hebrew("ABC"), "59"} == set(pymupdf.open(path)[59].get_text().split())

    @pytest.mark.parametrize(
        ("size", "options", "per_sheet"),
        [
            (("90mm", "55mm"), {"gap": "3mm", "crop_marks": True}, 10),
            (("105mm", "148mm"), {}, 4),
            (("280mm", "190mm"), {}, 1),
        ],
    )
    def test_a_sheet_holds_as_many_pages_as_fit(self, program, tmp_path, size, options, per_sheet):
        card = bl.Page(size, "red")
        bl.write_pdf([card] * (per_sheet + 1), tmp_path / "a.pdf", "a4", **options)
        check(program, tmp_path / "a.pdf")
        first, _ = pymupdf.open(tmp_path / "a.pdf")
        cards = [shape["rect"] for shape in first.get_drawings() if shape["fill"] == (1, 0, 0)]
        marks = [shape["rect"] for shape in first.get_drawings() if shape["fill"] == (0, 0, 0)]
        assert sorted(first.rect[2:]) == [595, 842]
        assert len(cards) == per_sheet
        assert all((rect.width, rect.height) == pytest.approx((card.width, card.height), abs=0.01) for rect in cards)
        assert len(marks) == (28 if options else 0)
        assert not any(mark.intersects(rect) for mark in marks for rect in cards)

    def test_a_failure_leaves_the_old_file(self, tmp_path):
        path = tmp_path / "a.pdf"
        path.write_text("old")
        for pages, options, message in (
            ([], {}, "no page"),
            ([bl.Page("a3")], {"paper": "a4"}, "does not fit on paper"),
            ([bl.Page("a5")], {"crop_marks": True}, "give a paper"),
            ([bl.Page("a5"), "b"], {}, r"bidilayout\.Page"),
        ):
            with pytest.raises(bl.Error, match=message):
                bl.write_pdf(pages, path, **options)
        assert path.read_text() == "old"


class TestLongTexts:
    @pytest.mark.parametrize("before", range(1, 6))
    def test_no_line_of_a_paragraph_is_alone_on_a_page(self, before):
        text = bl.layout("x\n" * before + "\u2028".join("abcd"), size=10, line_height=2)
        data = text.to_pdf(page_size=(100, 80), margin=0)
        pages = [page.get_text().split() for page in pymupdf.open(stream=data)]
        assert sum(pages, []) == ["x"] * before + list("abcd")  # noqa: RUF017
        assert all(len(set(page) - {"x"}) != 1 for page in pages)

    def test_each_box_of_a_chain_gets_a_page(self):
        first = bl.layout("word " * 40, region="ellipse", width=300, height=200, overflow="flow")
        data = first.to_pdf(page_size="a5")
        pages = [page.get_text().split() for page in pymupdf.open(stream=data)]
        assert len(pages) > 2
        assert sum(map(len, pages)) == 40
