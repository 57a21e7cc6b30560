"""Tests of users' PDFs as backgrounds. Each PDF is spelled out here, and read by MuPDF, Poppler, PDFium or qpdf."""

import io
import subprocess
import sys

import numpy as np
import pymupdf
import pypdf
import pytest
from PIL import Image

import bidilayout as bl

from ..helpers import hebrew
from .viewers import BLUE, RED, WHITE, by_mupdf, by_pdfium, check, difference, object_texts, saved

SQUARE = "1 0 0 rg 10 10 30 30 re f"
IN_SQUARE = (25, 75)  # a pixel inside SQUARE, counted from the top left
FONT = "<</Type /Font /Subtype /Type1 /BaseFont /Helvetica>>"
FIELD = "/Subtype /Widget /F 4 /T (name) /Rect [50 60 190 80] /DA (0 0 1 rg /Helv 12 Tf)"


def stream(content, entries=""):
    """Return a stream object in PDF syntax."""
    return f"<<{entries} /Length {len(content)}>>\nstream\n{content}\nendstream"


def appearance(content="0 0 1 rg 0 0 1 1 re f"):
    """Return an annotation's appearance, which by default fills the annotation with blue."""
    return stream(content, "/Subtype /Form /BBox [0 0 1 1]")


def pdf_bytes(content=SQUARE, *extra_objects, page="", catalog="", resources="", version="1.7"):
    """Return a PDF of 200 by 100 points. `extra_objects` are numbered from 5, and None is a free one."""
    objects = [
        f"<</Type /Catalog /Pages 2 0 R {catalog}>>",
        f"<</Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [0 0 200 100] /Resources <<{resources}>>>>",
        f"<</Type /Page /Parent 2 0 R /Contents 4 0 R {page}>>",
        stream(content),
        *extra_objects,
    ]
    text = f"%PDF-{version}\n"
    table = "0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += f"{len(text):010} 00000 n \n" if body else "0000000000 00001 f \n"
        text += f"{number} 0 obj\n{body}\nendobj\n" if body else ""
    size = len(objects) + 1
    text += f"xref\n0 {size}\n{table}trailer\n<</Size {size} /Root 1 0 R>>\nstartxref\n{len(text)}\n%%EOF\n"
    return text.encode("latin-1")


@pytest.fixture
def design(tmp_path):
    """Return a function that writes the result of `pdf_bytes` to a file, and returns its path."""

    def write(*arguments, name="design.pdf", **options):
        (tmp_path / name).write_bytes(pdf_bytes(*arguments, **options))
        return tmp_path / name

    return write


@pytest.fixture
def add_text_with_command(cli, tmp_path):
    """Return a function that adds a word to a PDF with `render --onto`, and returns the new bytes."""

    def stamp(path):
        outcome = cli("render", "Added", "--size", 20, "--onto", path, "--at", "100,50", "-o", tmp_path / "onto.pdf")
        assert outcome.status == 0, outcome
        return (tmp_path / "onto.pdf").read_bytes()

    return stamp


def add_text_with_page(path):
    """Add a word to a PDF through a Page, and return the new bytes."""
    page = bl.Page(image=path)
    bl.layout("Added", size=20).draw(page, (100, 50))
    return saved(page, "pdf")


@pytest.fixture(params=["Page", "--onto"])
def with_text(request, add_text_with_command):
    """Return a function that adds a word to a PDF, once through a Page and once with the command."""
    return add_text_with_page if request.param == "Page" else add_text_with_command


def as_pdf_and_as_pixels(path):
    """Return three images of a Page on this PDF: our PDF in MuPDF, our PDF in PDFium, and our image."""
    page = bl.Page(image=path)
    return [by_mupdf(saved(page, "pdf")), by_pdfium(saved(page, "pdf")), page.to_image().convert("RGB")]


def by_poppler(program, data):
    return Image.open(io.BytesIO(subprocess.check_output([program("pdftoppm"), "-r", "72"], input=data)))


class TestNull:
    @pytest.mark.parametrize("null", ["null", "5 0 R", "6 0 R", "99 0 R"], ids=["direct", "free", "object", "beyond"])
    def test_a_null_entry_is_absent(self, design, with_text, null):
        keys = "TrimBox BleedBox CropBox MediaBox Rotate UserUnit Annots Group Resources OutputIntents"
        page = " ".join(f"/{key} {null}" for key in keys.split())
        catalog = " ".join(f"/{key} {null}" for key in ("Outlines", "OCProperties", "AcroForm", "Version"))
        path = design(SQUARE, None, "null", page=page, catalog=catalog)
        assert bl.Page(image=path).to_image().getpixel(IN_SQUARE)[:3] == RED
        assert by_mupdf(with_text(path)) == by_mupdf(with_text(design()))

    def test_links_and_bookmarks_may_lead_to_a_free_object(self, design, with_text, program, tmp_path):
        link = "<</Subtype /Link /Rect [0 0 9 9] /Border [0 0 0] /Dest [5 0 R /Fit] /AP 5 0 R>>"
        outlines = ["<</First 7 0 R /Last 7 0 R>>", "<</Title (One) /Parent 6 0 R /Dest [3 0 R /Fit] /Next 5 0 R>>"]
        path = design(SQUARE, None, *outlines, page=f"/Annots [null 5 0 R {link}]", catalog="/Outlines 6 0 R")
        result = with_text(path)
        (tmp_path / "made.pdf").write_bytes(result)
        check(program, tmp_path / "made.pdf")
        assert by_mupdf(result).getpixel(IN_SQUARE) == RED

    def test_an_object_that_an_update_has_deleted_stays_deleted(self, design, with_text):
        stamp = "<</Subtype /Stamp /F 4 /Rect [10 10 40 40] /AP <</N 6 0 R>>>>"
        path = design(SQUARE, stamp, appearance(), page="/Annots [5 0 R]")
        old = path.read_bytes()
        trailer = b"trailer\n<</Size 7 /Root 1 0 R /Prev %d>>\n" % old.index(b"xref")
        path.write_bytes(old + b"xref\n5 1\n0000000000 00001 f \n%sstartxref\n%d\n%%%%EOF\n" % (trailer, len(old)))
        assert by_mupdf(with_text(path)).getpixel(IN_SQUARE) == RED

    def test_an_object_that_damage_has_destroyed_is_an_error(self, design):
        path = design()
        path.write_bytes(path.read_bytes().replace(b"4 0 obj", b"\0" * 7))
        with pytest.raises(bl.FileError) as caught:
            bl.Page(image=path)
        assert caught.value.code == "pdf-damaged"
        assert caught.value.path == str(path)

    def test_bytes_before_the_header_are_ignored(self, design, with_text):
        path = design(SQUARE, None, page="/Annots 5 0 R")
        path.write_bytes(b"From a mail program\n" + path.read_bytes())
        assert by_mupdf(with_text(path)).getpixel(IN_SQUARE) == RED


class TestUnbalancedContent:
    @pytest.mark.parametrize(
        "ending",
        [
            "0.12 0 0 0.12 0 0 cm q",
            "q Q Q 0.5 0 0 0.5 0 0 cm",
            "Q Q 0 0 1 1 re W n q q",
            "/Faint gs 9 Tc 3 Tr BT",
            "/OC /Hidden BDC q",
            "0 0 200 100 re",
            "/q MP 0.5 0 0 0.5 0 0 cm % q",
            "/Tag <</A (q \\) (q) q)>> DP Q 0.5 0 0 0.5 0 0 cm",
        ],
    )
    def test_our_text_is_unchanged_by_what_the_content_leaves_open(self, design, with_text, program, ending):
        resources = "/ExtGState <</Faint <</ca 0.1>>>> /Properties <</Hidden 5 0 R>>"
        layers = "/OCProperties <</OCGs [5 0 R] /D <</OFF [5 0 R]>>>>"
        result = with_text(
            design(f"{SQUARE} {ending}", "<</Type /OCG /Name (a)>>", resources=resources, catalog=layers)
        )
        expected = with_text(design())
        assert by_mupdf(result) == by_mupdf(expected)
        assert difference(by_poppler(program, result), by_poppler(program, expected)) == 0

    @pytest.mark.parametrize("mistake", ["x 0 0 y 0 0 cm", "q 1 0 rg", "BT (open", "[1 2", "<</A 1", "<4a"])
    def test_our_text_is_shown_after_invalid_content(self, design, with_text, program, mistake):
        result = with_text(design(f"{SQUARE} {mistake}"))
        expected = with_text(design())
        assert by_mupdf(result) == by_mupdf(expected)
        assert difference(by_poppler(program, result), by_poppler(program, expected)) == 0

    def test_valid_content_stays_in_the_page_for_the_sake_of_its_tags(self, design, add_text_with_command):
        content = "/P <</MCID 0 /A [true (])]>> BDC [1 2] 0 d BT /F 9 Tf [(a) -5 <62>] TJ ET EMC % (cm"
        result = add_text_with_command(design(content, resources=f"/Font <</F {FONT}>>"))
        pdf_page = pypdf.PdfReader(io.BytesIO(result)).pages[0]
        assert content.encode() in pdf_page.get_contents().get_data()

    def test_a_surplus_restore_is_ignored_as_viewers_ignore_it(self, design, with_text):
        result = with_text(design("2 0 0 2 0 0 cm Q 1 0 0 rg 5 5 15 15 re f"))
        assert by_mupdf(result) == by_mupdf(with_text(design()))

    @pytest.mark.parametrize(
        "content",
        [
            "BT /F 20 Tf 10 10 Td (a Q b \\( Q) Tj ET",
            "q 80 0 0 40 0 0 cm BI /W 8 /H 1 /BPC 8 /CS /G ID  EI Q Q \nEI Q",
            "q 80 0 0 40 0 0 cm BI /W 4 /H 1 /BPC 8 /CS /G /F /RL ID \x03 Q (\x80\nEI Q",
        ],
    )
    def test_letters_in_strings_and_images_are_no_operators(self, design, with_text, content):
        path = design(f"{content} 0.1 0 0 0.1 0 0 cm q", resources=f"/Font <</F {FONT}>>")
        result = by_mupdf(with_text(path))
        left = (0, 0, 100, 100)
        right = (100, 0, 200, 100)
        assert result.crop(left) == by_mupdf(path.read_bytes()).crop(left)
        assert result.crop(right) == by_mupdf(with_text(design())).crop(right)


class TestAnnotations:
    @pytest.mark.parametrize(
        ("field", "words"),
        [
            ("/FT /Tx /V (Dana Levi)", "Dana Levi"),
            ("/FT /Tx /V (Dana Levi) /AP <</N 5 0 R>>", "Dana Levi"),
            ("/Parent <</FT /Tx /V (Gr\\374n)>> /Q 2 /MK <</BC [0] /BG [0.9]>>", "Grün"),
            (f"/FT /Tx /V <feff{hebrew('ABC').encode('utf-16-be').hex()}>", hebrew("ABC")),
            (f"/FT /Tx /Ff 4096 /V ({'many words ' * 9})", "many words " * 9),
            (f"/FT /Tx /V ({'many words ' * 4})", "many words " * 4),
            ("/FT /Tx /Ff 8192 /V (secret)", "******"),
            ("/FT /Tx /Ff 16777216 /MaxLen 4 /V (123)", "1 2 3"),
            ("/FT /Ch /Opt [[(il) (Israel)] (Egypt)] /V (il)", "Israel"),
        ],
    )
    def test_a_value_without_a_drawing_is_in_its_field(self, design, field, words):
        form = "/AcroForm <</NeedAppearances true /Fields []>>"
        path = design("", appearance("/Tx BMC EMC"), page=f"/Annots [<<{FIELD} {field}>>]", catalog=form)
        [pdf_page] = pymupdf.open(stream=saved(bl.Page(image=path), "pdf"))
        assert pdf_page.get_text().split() == words.split()
        _, from_pdf, pixels = as_pdf_and_as_pixels(path)
        levels = np.asarray(pixels, int)
        ys, xs = np.nonzero(levels[..., 2] - levels[..., 0] > 40)  # the text is blue
        assert 50 <= xs.min() < xs.max() < 190
        assert 20 <= ys.min() < ys.max() < 40
        assert difference(from_pdf, pixels) < 2

    @pytest.mark.parametrize(
        ("rotation", "field_rotation", "direction"), [(0, 90, (0, -1)), (90, 0, (0, 1)), (90, 90, (1, 0))]
    )
    def test_a_value_is_rotated_with_its_page_and_its_field(self, design, rotation, field_rotation, direction):
        field = f"<<{FIELD} /FT /Tx /V (ab) /MK <</R {field_rotation}>>>>"
        outer = bl.Page((200, 200))
        outer.paste(design("", page=f"/Rotate {rotation} /Annots [{field}]"), (0, 0))
        [block] = pymupdf.open(stream=saved(outer, "pdf"))[0].get_text("dict")["blocks"]
        assert block["lines"][0]["dir"] == pytest.approx(direction)
        assert pymupdf.Rect(block["bbox"]).intersects((60, 50, 80, 190) if rotation else (50, 20, 190, 40))

    def test_a_drawing_that_holds_the_value_is_kept(self, design):
        field_appearance = stream("BT /F 9 Tf 2 5 Td (Dana) Tj ET", "/BBox [0 0 140 20]")
        form = f"/AcroForm <</NeedAppearances true /Fields [] /DR <</Font <</F {FONT}>>>>>>"
        path = design(
            "", field_appearance, page=f"/Annots [<<{FIELD} /FT /Tx /V (Dana) /AP <</N 5 0 R>>>>]", catalog=form
        )
        [pdf_page] = pymupdf.open(stream=saved(bl.Page(image=path), "pdf"))
        assert pdf_page.get_text().split() == ["Dana"]
        assert [font[3] for font in pdf_page.get_fonts()] == ["Helvetica"]

    @pytest.mark.parametrize(
        ("state", "has_ink"),
        [
            ("/Yes", True),
            ("/Off", False),
            ("/Yes /AS /Yes /AP <</N <</on 5 0 R>>>>", True),
            ("/Other /Ff 32768", False),
        ],
    )
    def test_a_check_box_without_a_drawing_shows_its_state(self, design, state, has_ink):
        form = "/AcroForm <</NeedAppearances true /Fields []>>"
        path = design("", appearance(""), page=f"/Annots [<<{FIELD} /FT /Btn /V {state}>>]", catalog=form)
        for image in as_pdf_and_as_pixels(path):
            assert (image.convert("L").getextrema()[0] < 100) == has_ink

    @pytest.mark.parametrize(
        ("entries", "color"),
        [
            ("/F 4", BLUE),
            ("/F 36", BLUE),
            ("", BLUE),
            ("/FT /Btn /Ff 65536", RED),
            ("/F 0", RED),
            ("/F 6", RED),
            ("/F 4 /OC 6 0 R", RED),
            ("/F 4 /OC 7 0 R", BLUE),
            ("/F 4 /OC <</Type /OCMD /OCGs [6 0 R 7 0 R] /P /AllOn>>", RED),
            ("/F 4 /OC <</Type /OCMD /VE [/Not 6 0 R]>>", BLUE),
        ],
    )
    def test_pdf_and_pixels_show_what_is_printed(self, design, entries, color):
        stamp = f"<</Subtype /Stamp /Rect [10 10 40 40] /AP <</N 5 0 R>> {entries}>>"
        layers = ["<</Type /OCG /Name (off)>>", "<</Type /OCG /Name (on)>>"]
        catalog = "/OCProperties <</OCGs [6 0 R 7 0 R] /D <</OFF [6 0 R]>>>>"
        path = design(SQUARE, appearance(), *layers, page=f"/Annots [{stamp}]", catalog=catalog)
        assert [image.getpixel(IN_SQUARE) for image in as_pdf_and_as_pixels(path)] == [color] * 3

    @pytest.mark.parametrize(
        "markup",
        [
            "/Highlight /QuadPoints [10 40 40 40 10 10 40 10]",
            "/Square /IC [0 0 1]",
            "/Circle /IC [0 0 1]",
            "/Ink /InkList [[10 25 40 25]] /BS <</W 4>>",
            "/Line /L [10 25 40 25] /Border [0 0 4]",
            "/Polygon /Vertices [10 10 40 10 25 40] /IC [0 0 1]",
        ],
    )
    def test_markup_without_a_drawing_is_drawn(self, design, markup):
        path = design("", page=f"/Annots [<</F 4 /Rect [10 10 40 40] /C [0 0 1] /Subtype {markup}>>]")
        assert [image.getpixel(IN_SQUARE) for image in as_pdf_and_as_pixels(path)] == [BLUE] * 3

    def test_an_annotation_that_cannot_be_drawn_gets_a_warning(self, design):
        path = design(page="/Annots [<</Subtype /Stamp /Name /Draft /F 4 /Rect [10 10 40 40]>>]")
        with pytest.warns(bl.TextWarning) as caught:
            add_text_with_page(path)
        assert [warning.message.code for warning in caught] == ["pdf-annotation-left-out"]


class TestWhatIsKept:
    @pytest.mark.parametrize(
        ("version", "catalog", "min_version"), [("1.6", "", "1.6"), ("2.0", "", "2.0"), ("1.4", "/Version /2.0", "2.0")]
    )
    def test_the_version_is_never_lowered(self, design, with_text, version, catalog, min_version):
        assert with_text(design(version=version, catalog=catalog))[5:8].decode() >= min_version

    @pytest.mark.parametrize("name", ["/Gr#FCn", "/Gr#C3#BCn", "/Gr\xfcn", "/#D6#D0", "/a#20#23#2Fb", "/Added0"])
    def test_names_keep_their_bytes(self, design, with_text, name):
        path = design(f"30 0 0 30 10 10 cm {name} Do", appearance(), resources=f"/XObject <<{name} 5 0 R>>")
        assert by_mupdf(with_text(path)).getpixel(IN_SQUARE) == BLUE
        assert bl.Page(image=path).to_image().getpixel(IN_SQUARE)[:3] == BLUE

    def test_other_users_of_pypdf_get_its_usual_names(self, design):
        path = design(page="/Gr#C3#BCn 1")
        bl.Page(image=path)
        assert "/Grün" in pypdf.PdfReader(path).pages[0]

    @pytest.mark.parametrize("mode", ["/Screen", "/Difference", "[/Exclusion /Normal]"])
    @pytest.mark.parametrize("page", ["", "/Group <</S /Transparency /CS /DeviceRGB>>"])
    def test_a_design_does_not_blend_with_the_paper(self, design, mode, page):
        path = design(f"/Blend gs {SQUARE}", resources=f"/ExtGState <</Blend <</BM {mode}>>>>", page=page)
        assert [image.getpixel(IN_SQUARE) for image in as_pdf_and_as_pixels(path)] == [RED] * 3
        outer = bl.Page((200, 100), "lime")
        outer.paste(path, (0, 0))
        assert by_mupdf(saved(outer, "pdf")).getpixel(IN_SQUARE) == RED

    def test_the_boxes_are_not_rounded(self, design, with_text):
        result = with_text(design(page="/MediaBox [0 0 595.2756 841.8898]"))
        [pdf_page] = pypdf.PdfReader(io.BytesIO(result)).pages
        assert list(pdf_page.mediabox) == [0, 0, 595.2756, 841.8898]

    def test_a_plain_design_gets_no_transparency(self, design):
        data = add_text_with_page(design(page="/Group <</S /Transparency /CS /DeviceRGB>>"))
        assert "/Transparency" not in object_texts(data)

    def test_a_translucent_design_keeps_the_colour_space_that_it_is_blended_in(self, design):
        group = "/Group <</S /Transparency /CS /DeviceCMYK>>"
        path = design(f"/Faint gs {SQUARE}", resources="/ExtGState <</Faint <</ca 0.5>>>>", page=group)
        result = add_text_with_page(path)
        pdf_page = pypdf.PdfReader(io.BytesIO(result)).pages[0]
        [form] = pdf_page["/Resources"]["/XObject"].values()
        assert form["/Group"]["/CS"] == "/DeviceCMYK"

    @pytest.mark.parametrize(("flags", "trim"), [([], [5, 5, 195, 95]), (["--bleed", "9"], [9, 9, 191, 91])])
    def test_the_command_moves_the_trim_line_only_for_a_bleed(self, design, cli, tmp_path, flags, trim):
        path = design(page="/TrimBox [5 5 195 95]")
        assert cli("render", "a", "--onto", path, *flags, "-o", tmp_path / "b.pdf").status == 0
        [pdf_page] = pypdf.PdfReader(tmp_path / "b.pdf").pages
        assert ("/BleedBox" in pdf_page, list(pdf_page.trimbox)) == (bool(flags), trim)

    def test_the_command_keeps_bookmarks_fields_metadata_and_attachments(self, add_text_with_command, tmp_path):
        document = pymupdf.open(stream=pdf_bytes(page=f"/Annots [<<{FIELD} /FT /Tx /V (Dana)>>]"))
        document.new_page()
        document.set_toc([[1, hebrew("ABC"), 1], [2, "Two", 2]])
        document.set_metadata({"title": hebrew("ABC"), "producer": "Mine"})
        document.set_xml_metadata("<x>mine</x>")
        document.embfile_add("notes.txt", b"attached")
        document.save(tmp_path / "a.pdf", use_objstms=True)
        result = pymupdf.open(stream=add_text_with_command(tmp_path / "a.pdf"))
        assert result.get_toc() == document.get_toc()
        assert result.metadata == document.metadata
        assert result.get_xml_metadata() == "<x>mine</x>"
        assert result.embfile_get("notes.txt") == b"attached"
        assert [widget.field_value for widget in result[0].widgets()] == ["Dana"]

    def test_pages_of_one_file_share_their_images(self, tmp_path):
        document = pymupdf.open()
        Image.new("RGB", (9, 9), RED).save(tmp_path / "a.png")
        for _ in range(3):
            document.new_page().insert_image((0, 0, 9, 9), filename=tmp_path / "a.png")
        document.save(tmp_path / "a.pdf")
        bl.write_pdf([bl.Page(image=tmp_path / "a.pdf", index=index) for index in range(3)], tmp_path / "b.pdf")
        assert len({pdf_page.get_images()[0][0] for pdf_page in pymupdf.open(tmp_path / "b.pdf")}) == 1


class TestOutputIntents:
    @pytest.fixture
    def for_press(self, design):
        """Return a function that writes a PDF whose output intent has a profile with these bytes."""

        def write(profile="press", components=4):
            intent = "/OutputIntents [<</S /GTS_PDFX /OutputConditionIdentifier (Custom) /DestOutputProfile 5 0 R>>]"
            return design("", stream(profile, f"/N {components}"), catalog=intent, name=f"{profile}.pdf")

        return write

    @staticmethod
    def profiles(data):
        intents = pypdf.PdfReader(io.BytesIO(data)).root_object["/OutputIntents"]
        return [intent.get_object()["/DestOutputProfile"].get_data() for intent in intents]

    @staticmethod
    def color_operators(data):
        """Return the operators that set the colour of text: k for CMYK, and rg for RGB."""
        document = pymupdf.open(stream=data)
        streams = [document.xref_stream(number) or b"" for number in range(1, document.xref_length())]
        return {word for content in streams if b"BT" in content for word in content.split()} & {b"k", b"rg"}

    @pytest.mark.parametrize(("components", "operator"), [(4, b"k"), (3, b"rg")])
    def test_the_intent_is_kept_and_decides_how_black_is_written(self, for_press, with_text, components, operator):
        result = with_text(for_press(components=components))
        assert self.profiles(result) == [b"press"]
        assert self.color_operators(result) == {operator}

    @pytest.mark.parametrize("options", [{}, {"paper": "a4", "crop_marks": True}])
    def test_the_intent_is_kept_once_in_a_combined_file(self, for_press, options):
        page = bl.Page(image=for_press())
        bl.layout("Added").draw(page, (10, 10))
        file = io.BytesIO()
        bl.write_pdf([page] * 3, file, **options)
        assert self.profiles(file.getvalue()) == [b"press"]
        assert self.color_operators(file.getvalue()) == {b"k"}
        assert b"0 0 0 1 k" in pymupdf.open(stream=file.getvalue())[0].read_contents()

    def test_a_second_intent_gets_a_warning(self, for_press):
        with pytest.warns(bl.TextWarning) as caught:
            file = io.BytesIO()
            bl.write_pdf([bl.Page(image=for_press(name)) for name in ("one", "two")], file)
        assert [warning.message.code for warning in caught] == ["pdf-output-intents-differ"]
        assert self.profiles(file.getvalue()) == [b"one"]


class TestEncryption:
    @pytest.fixture
    def encrypted(self, tmp_path):
        def write(cipher=pymupdf.PDF_ENCRYPT_AES_256, forbidden=0, password=""):
            document = pymupdf.open(stream=pdf_bytes())
            document.set_metadata({"title": "Mine"})
            settings = {"encryption": cipher, "permissions": 4095 & ~forbidden}
            document.save(tmp_path / "locked.pdf", owner_pw="owner", user_pw=password, **settings)
            return tmp_path / "locked.pdf"

        return write

    @pytest.mark.parametrize("cipher", ["RC4_40", "RC4_128", "AES_128", "AES_256"])
    def test_a_file_that_needs_no_password_opens(self, design, encrypted, with_text, cipher):
        path = encrypted(getattr(pymupdf, f"PDF_ENCRYPT_{cipher}"))
        assert by_mupdf(with_text(path)) == by_mupdf(with_text(design()))
        image = bl.Page(image=path).to_image().convert("RGB")
        assert image.getpixel(IN_SQUARE) == RED
        assert image.getpixel((0, 0)) == WHITE

    def test_aes_needs_only_the_required_dependencies(self, encrypted):
        script = "import sys; sys.modules['cryptography'] = None; import bidilayout; bidilayout.Page(image=sys.argv[1])"
        assert subprocess.run([sys.executable, "-c", script, encrypted()]).returncode == 0

    def test_the_command_keeps_the_encryption_and_its_restrictions(self, encrypted, add_text_with_command):
        result = pymupdf.open(stream=add_text_with_command(encrypted(forbidden=pymupdf.PDF_PERM_COPY)))
        assert result.permissions & pymupdf.PDF_PERM_PRINT
        assert not result.permissions & pymupdf.PDF_PERM_COPY
        assert result.metadata["title"] == "Mine"
        assert "Added" in result[0].get_text()
        assert result.authenticate("owner") & 4  # as the owner

    @pytest.mark.parametrize("cipher", [["128", "--use-aes=y"], ["256"]])
    def test_metadata_that_is_not_encrypted_stays_readable(
        self, design, add_text_with_command, program, tmp_path, cipher
    ):
        plain = design(SQUARE, stream("<x>mine</x>", "/Type /Metadata /Subtype /XML"), catalog="/Metadata 5 0 R")
        flags = ["--object-streams=generate", "--encrypt", "", "owner", *cipher, "--cleartext-metadata", "--"]
        subprocess.run([program("qpdf"), *flags, plain, tmp_path / "a.pdf"], check=True)
        assert b"<x>mine</x>" in add_text_with_command(tmp_path / "a.pdf")
        check(program, tmp_path / "onto.pdf")

    def test_a_new_pdf_warns_that_it_has_no_restrictions(self, encrypted):
        with pytest.warns(bl.TextWarning) as caught:
            add_text_with_page(encrypted(forbidden=pymupdf.PDF_PERM_COPY))
        [warning] = [record.message for record in caught]
        assert warning.code == "pdf-restrictions-dropped"
        assert warning.details == {"forbidden": ["copy"]}

    def test_a_file_that_may_not_be_changed_gives_pixels_but_no_pdf(self, encrypted, cli, tmp_path):
        path = encrypted(forbidden=pymupdf.PDF_PERM_MODIFY)
        assert bl.Page(image=path).to_image().getpixel(IN_SQUARE)[:3] == RED
        with pytest.raises(bl.FileError, match="permissions forbid changing") as caught:
            add_text_with_page(path)
        assert caught.value.code == "pdf-not-permitted"
        assert cli("render", "a", "--onto", path, "-o", tmp_path / "b.pdf").status
        assert not (tmp_path / "b.pdf").exists()

    def test_a_file_that_may_be_neither_printed_nor_copied_gives_no_pixels(self, encrypted):
        page = bl.Page(image=encrypted(forbidden=pymupdf.PDF_PERM_PRINT | pymupdf.PDF_PERM_COPY))
        with pytest.raises(bl.FileError, match="permissions forbid both printing and copying"):
            page.to_image()

    def test_a_password_is_named_as_the_cause(self, encrypted):
        with pytest.raises(bl.FileError, match="needs a password") as caught:
            bl.Page(image=encrypted(password="secret"))
        assert caught.value.code == "pdf-needs-password"
