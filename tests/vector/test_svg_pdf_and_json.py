"""SVG, PDF and JSON, judged by outside programs."""

import json
import re
import subprocess
from xml.etree import ElementTree

import jsonschema
import numpy as np
import pymupdf
import pytest
from PIL import Image, ImageFilter

import bidilayout as bl
from bidilayout import Span

from .. import font_factory as factory
from ..conftest import ROOT
from ..helpers import ALEF, FATHA, HOUSE, LAM, RLO, TECHNOLOGIST, hebrew
from ..page.viewers import object_texts

SENTENCE = f"{HOUSE} (office) {LAM}{FATHA}{ALEF} \u2a0c 12 \u05d0\u05d1"
WORDS_WITH_LIGATURES_AND_MARKS = [
    "لا",
    "مَرْحَبًا",
    "السلام",
    "می\u200cخواهم",
    "office",
    "בְּרוּכִים",
    "الله",
]
RTL_PHRASES = [
    "שלום עולם",
    "בְּרוּכִים הַבָּאִים",
    "كتابٌ جميلٌ لا",
]
# Each case is a text and its options.
CASES = {
    "plain": (SENTENCE, {"width": 300, "align": "justify", "kashida": True}),
    "colours": (
        ["o", Span("ff", color="red"), "ice", Span("\u0301", color="red"), Span(HOUSE, color="#0000ff80", size=70)],
        {},
    ),
    "decorated": (SENTENCE, {"underline": True, "highlight": "#ffff0080", "strikethrough": True, "italic": True}),
    "outlined": (SENTENCE, {"stroke_width": 3, "color": "#ff000080", "shadow": bl.Shadow(6, 4, 5), "weight": 700}),
    "images": ([TECHNOLOGIST, bl.Inline(Image.linear_gradient("L").resize((30, 40)))], {"shadow": bl.Shadow(5, 5)}),
    "vertical": ([SENTENCE, TECHNOLOGIST], {"writing_mode": "vertical", "height": 200, "rotation": "levels"}),
    "upright": ("ab", {"writing_mode": "vertical", "orientation": "upright"}),
    "flipped": (RLO + "∑a∑", {"font": factory.build({"∑": factory.STEP, "a": factory.STEP}, flavor="CFF")}),
    "variable": ("aa", {"font": factory.variable(), "weight": 700}),
    "bitmap": (factory.SMILE, {"font": factory.colored("CBDT")}),
}


def output_of(*command):
    return subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout


def blurred_pixels(image):
    return np.asarray(image.convert("RGB").filter(ImageFilter.GaussianBlur(1.5)), int)


def assert_alike(image, expected):
    """Compare two images after a slight blur, because each program does its anti-aliasing differently."""
    assert image.size == expected.size
    expected_pixels = blurred_pixels(expected)
    difference = np.abs(blurred_pixels(image) - expected_pixels).sum()
    expected_ink = (255 - expected_pixels).sum()
    assert difference < 0.13 * expected_ink


@pytest.mark.parametrize("scale", [1, 2])
@pytest.mark.parametrize("case", CASES)
class TestLooksLikeTheRasterImage:
    @pytest.fixture
    def layout(self, case):
        text, options = CASES[case]
        return bl.layout(text, size=40, **options)

    def test_svg_rendered_by_librsvg_matches_the_image(self, layout, scale, program, tmp_path):
        layout.save(tmp_path / "a.svg", padding=3, scale=scale)
        output_of(program("rsvg-convert"), tmp_path / "a.svg", "-o", tmp_path / "a.png")
        assert_alike(Image.open(tmp_path / "a.png"), layout.to_image(padding=3, scale=scale))

    def test_pdf_is_valid_and_rendered_by_poppler_matches_the_image(self, layout, scale, program, tmp_path):
        layout.save(tmp_path / "a.pdf", padding=3, scale=scale)
        assert "No syntax or stream encoding errors" in output_of(program("qpdf"), "--check", tmp_path / "a.pdf")
        # Poppler moves glyphs to whole rows of pixels, so it renders at four times the size, and we reduce that.
        output_of(program("pdftoppm"), "-r", "288", "-png", "-singlefile", tmp_path / "a.pdf", tmp_path / "a")
        assert_alike(Image.open(tmp_path / "a.png").reduce(4), layout.to_image(padding=3, scale=scale))


class TestSvg:
    def test_each_glyph_is_defined_once(self):
        svg = bl.layout(["aab", Span("a", size=50, color="red"), TECHNOLOGIST * 2]).to_svg()
        assert (svg.count("<path"), svg.count("<image"), svg.count("<use")) == (2, 1, 6)

    def test_markup_and_controls_in_the_text_are_escaped(self):
        text = f'</title><script>"a" & @0\n\t{RLO}\x85'
        root = ElementTree.fromstring(bl.layout(text + "\x00\x1b\ud800").to_svg().encode())
        assert root.get("aria-label") == root[0].text == text + "\ufffd" * 3
        assert not [element for element in root.iter() if "script" in element.tag]


class TestPdf:
    @pytest.fixture
    def extract_text(self, program, tmp_path):
        """Return a function that saves a layout as PDF, and returns the text that Poppler finds in it."""

        def extract(layout, **options):
            layout.save(tmp_path / "a.pdf", **options)
            return output_of(program("pdftotext"), "-enc", "UTF-8", tmp_path / "a.pdf", "-")

        return extract

    @pytest.mark.parametrize(
        "options",
        [{}, {"color": "#00000080", "stroke_width": 1, "shadow": bl.Shadow()}, {"align": "justify", "kashida": True}],
    )
    def test_copying_gives_the_logical_words(self, extract_text, amiri, options):
        words = WORDS_WITH_LIGATURES_AND_MARKS
        copied = extract_text(bl.layout(" ".join(words), font=amiri, width=260, **options))
        assert sorted(re.sub("[\u202a-\u202c]", " ", copied).split()) == sorted(words)

    @pytest.mark.parametrize("text", RTL_PHRASES)
    def test_mupdf_reads_the_logical_text(self, text):
        assert pymupdf.open(stream=bl.layout(text).to_pdf())[0].get_text().strip() == text

    @pytest.mark.parametrize("name", ["udhr_arb", "udhr_heb"])
    def test_long_text_flows_over_pages(self, extract_text, corpus, name):
        layout = bl.layout(corpus(name), width=500, size=14, line_height=2)
        copied = extract_text(layout, page_size=(600, 380), margin=50)
        assert len(layout.lines) / 10 <= copied.count("\f") < len(layout.lines) / 9
        assert set(re.findall(r"\w+", corpus(name))) <= set(re.findall(r"\w+", copied))

    def test_fonts_are_subsets_and_lines_have_actual_text(self, program, tmp_path):
        layout = bl.layout(hebrew("AB (c)"))
        layout.save(tmp_path / "a.pdf")
        fonts = output_of(program("pdffonts"), tmp_path / "a.pdf").splitlines()[2:]
        assert len(fonts) == 2
        assert all("yes yes yes" in font for font in fonts)
        assert f"/ActualText <FEFF{layout.text.encode('utf-16-be').hex().upper()}>" in object_texts(layout.to_pdf())
        assert len(layout.to_pdf()) < 10_000
        assert layout.to_pdf() == (tmp_path / "a.pdf").read_bytes()

    def test_what_cannot_fit_a_page_is_refused(self):
        with pytest.raises(bl.InvalidValueError, match="smaller width"):
            bl.layout("a", width=900).to_pdf(page_size="a4")
        with pytest.raises(bl.InvalidValueError, match="smaller margin"):
            bl.layout("a").to_pdf(page_size=(100, 80))


class TestJson:
    SCHEMA = json.loads((ROOT / "docs/layout.schema.json").read_text())

    @pytest.mark.parametrize("case", CASES)
    def test_the_file_follows_the_schema_and_equals_to_dict(self, case, tmp_path):
        text, options = CASES[case]
        layout = bl.layout(text, **options)
        layout.save(tmp_path / "a.json")
        stored = json.loads((tmp_path / "a.json").read_text(encoding="utf-8"))
        jsonschema.validate(stored, self.SCHEMA)
        assert stored == layout.to_dict()

    def test_a_mirrored_glyph_is_stored_with_its_font_position_and_method(self):
        stored = bl.layout(hebrew("A("), font=factory.blocks(hebrew("A()")), size=10).to_dict()
        (run,) = stored["lines"][0]["runs"]
        assert (stored["version"], stored["fonts"][run["font"]]["family"]) == (1, "Blocks")
        assert run["glyphs"][0] == {"id": 4, "cluster": 1, "x": 0, "y": 8, "advance": 10, "mirror": "pair"}

    def test_quotes_controls_and_surrogates_survive_in_an_ascii_file(self, tmp_path):
        text = f'"\\\x00{RLO}\u2028\udc80'
        bl.layout(text).save(tmp_path / "a.json")
        written = (tmp_path / "a.json").read_text(encoding="utf-8")
        assert json.loads(written)["text"] == text
        assert written.isascii()


def test_a_glyph_too_far_out_for_truetype_is_a_path_in_pdf():
    font = factory.build({"a": [(0, 0, 700, 2000), (32_000, 0, 32_700, 2000)]})
    layout = bl.layout("a", font=font, size=20, italic=True)
    document = pymupdf.open(stream=layout.to_pdf())
    (pdf_page,) = document
    pixels = pdf_page.get_pixmap()
    assert_alike(Image.frombytes("RGB", (pixels.width, pixels.height), pixels.samples), layout.to_image())
    assert pdf_page.get_text().strip() == "a"
