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

SENTENCE = f"{HOUSE} (office) {LAM}{FATHA}{ALEF} \u2a0c 12 \u05d0\u05d1"
CASES = {
    "plain": (SENTENCE, {"width": 300, "align": "justify", "kashida": True}),
    "colours": (
        ["o", Span("ff", color="red"), "ice", Span("\u0301", color="red"), Span(HOUSE, color="#0000ff80", size=70)],
        {},
    ),
    "decorated": (SENTENCE, {"underline": True, "highlight": "#ffff0080", "strikethrough": True, "italic": True}),
    "outlined": (SENTENCE, {"stroke_width": 3, "color": "#ff000080", "shadow": bl.Shadow(6, 4, 5), "weight": 700}),
    "pictures": ([TECHNOLOGIST, bl.Inline(Image.linear_gradient("L").resize((30, 40)))], {"shadow": bl.Shadow(5, 5)}),
    "vertical": ([SENTENCE, TECHNOLOGIST], {"writing_mode": "vertical", "height": 200, "rotation": "levels"}),
    "upright": ("ab", {"writing_mode": "vertical", "orientation": "upright"}),
    "flipped": (RLO + "∑a∑", {"font": factory.build({"∑": factory.STEP, "a": factory.STEP}, flavor="CFF")}),
    "variable": ("aa", {"font": factory.variable(), "weight": 700}),
    "bitmap": (factory.SMILE, {"font": factory.colored("CBDT")}),
}


def run(*command):
    return subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout


def assert_alike(image, expected):
    assert image.size == expected.size
    # Slightly blurred: each program has its own anti-aliasing.
    first, second = (
        np.asarray(own.convert("RGB").filter(ImageFilter.GaussianBlur(1.5)), int) for own in (image, expected)
    )
    assert np.abs(first - second).sum() < 0.13 * (255 - second).sum()


@pytest.mark.parametrize("scale", [1, 2])
@pytest.mark.parametrize("case", CASES)
class TestPixels:
    @pytest.fixture
    def page(self, case):
        text, options = CASES[case]
        return bl.layout(text, size=40, **options)

    def test_svg(self, page, scale, program, tmp_path):
        page.save(tmp_path / "a.svg", padding=3, scale=scale)
        run(program("rsvg-convert"), tmp_path / "a.svg", "-o", tmp_path / "a.png")
        assert_alike(Image.open(tmp_path / "a.png"), page.to_image(padding=3, scale=scale))

    def test_pdf(self, page, scale, program, tmp_path):
        page.save(tmp_path / "a.pdf", padding=3, scale=scale)
        assert "No syntax or stream encoding errors" in run(program("qpdf"), "--check", tmp_path / "a.pdf")
        # Poppler snaps glyphs to whole rows, so it draws larger than is compared.
        run(program("pdftoppm"), "-r", "288", "-png", "-singlefile", tmp_path / "a.pdf", tmp_path / "a")
        assert_alike(Image.open(tmp_path / "a.png").reduce(4), page.to_image(padding=3, scale=scale))


class TestSvg:
    def test_each_glyph_is_defined_once(self):
        svg = bl.layout(["aab", Span("a", size=50, color="red"), TECHNOLOGIST * 2]).to_svg()
        assert (svg.count("<path"), svg.count("<image"), svg.count("<use")) == (2, 1, 6)

    def test_text_stays_text(self):
        text = f'</title><script>"a" & @0\n\t{RLO}\x85'
        root = ElementTree.fromstring(bl.layout(text + "\x00\x1b\ud800").to_svg().encode())
        assert root.get("aria-label") == root[0].text == text + "\ufffd" * 3
        assert not [element for element in root.iter() if "script" in element.tag]


class TestPdf:
    @pytest.fixture
    def extracted(self, program, tmp_path):
        def extract(page, **options):
            page.save(tmp_path / "a.pdf", **options)
            return run(program("pdftotext"), "-enc", "UTF-8", tmp_path / "a.pdf", "-")

        return extract

    @pytest.mark.parametrize(
        "options",
        [{}, {"color": "#00000080", "stroke_width": 1, "shadow": bl.Shadow()}, {"align": "justify", "kashida": True}],
    )
    def test_copying_gives_the_logical_words(self, extracted, amiri, options):
        words = ["لا", "مَرْحَبًا", "السلام", "می\u200cخواهم", "office", "בְּרוּכִים", "الله"]
        found = extracted(bl.layout(" ".join(words), font=amiri, width=260, **options))
        assert sorted(re.sub("[\u202a-\u202c]", " ", found).split()) == sorted(words)

    @pytest.mark.parametrize("text", ["שלום עולם", "בְּרוּכִים הַבָּאִים", "كتابٌ جميلٌ لا"])
    def test_mupdf_reads_the_logical_text(self, text):
        assert pymupdf.open(stream=bl.layout(text).to_pdf())[0].get_text().strip() == text

    @pytest.mark.parametrize("name", ["udhr_arb", "udhr_heb"])
    def test_long_text_flows_over_pages(self, extracted, corpus, name):
        page = bl.layout(corpus(name), width=500, size=14, line_height=2)
        found = extracted(page, page_size=(600, 380), margin=50)
        assert len(page.lines) / 10 <= found.count("\f") < len(page.lines) / 9
        assert set(re.findall(r"\w+", corpus(name))) <= set(re.findall(r"\w+", found))

    def test_fonts_are_subsets_and_lines_have_actual_text(self, program, tmp_path):
        page = bl.layout(hebrew("AB (c)"))
        page.save(tmp_path / "a.pdf")
        fonts = run(program("pdffonts"), tmp_path / "a.pdf").splitlines()[2:]
        assert len(fonts) == 2 and all("yes yes yes" in font for font in fonts)
        assert f"/ActualText <feff{page.text.encode('utf-16-be').hex()}>".encode() in page.to_pdf()
        assert len(page.to_pdf()) < 10_000 and page.to_pdf() == (tmp_path / "a.pdf").read_bytes()

    def test_what_cannot_fit_a_page_is_refused(self):
        with pytest.raises(bl.InvalidValueError, match="smaller width"):
            bl.layout("a", width=900).to_pdf(page_size="a4")
        with pytest.raises(bl.InvalidValueError, match="smaller margin"):
            bl.layout("a").to_pdf(page_size=(100, 80))


class TestJson:
    SCHEMA = json.loads((ROOT / "docs/layout.schema.json").read_text())

    @pytest.mark.parametrize("case", CASES)
    def test_follows_the_schema(self, case, tmp_path):
        page = bl.layout(CASES[case][0], **CASES[case][1])
        page.save(tmp_path / "a.json")
        stored = json.loads((tmp_path / "a.json").read_text(encoding="utf-8"))
        jsonschema.validate(stored, self.SCHEMA)
        assert stored == page.to_dict()

    def test_values(self):
        stored = bl.layout(hebrew("A("), font=factory.blocks(hebrew("A()")), size=10).to_dict()
        (run,) = stored["lines"][0]["runs"]
        assert (stored["version"], stored["fonts"][run["font"]]["family"]) == (1, "Blocks")
        assert run["glyphs"][0] == {"id": 4, "cluster": 1, "x": 0, "y": 8, "advance": 10, "mirror": "pair"}

    def test_text_stays_text(self, tmp_path):
        text = f'"\\\x00{RLO}\u2028\udc80'
        bl.layout(text).save(tmp_path / "a.json")
        written = (tmp_path / "a.json").read_text(encoding="utf-8")
        assert json.loads(written)["text"] == text and written.isascii()


def test_a_glyph_too_far_out_for_truetype_is_a_path_in_pdf():
    font = factory.build({"a": [(0, 0, 700, 2000), (32_000, 0, 32_700, 2000)]})
    page = bl.layout("a", font=font, size=20, italic=True)
    (sheet,) = document = pymupdf.open(stream=page.to_pdf())
    pixels = sheet.get_pixmap()
    assert_alike(Image.frombytes("RGB", (pixels.width, pixels.height), pixels.samples), page.to_image())
    assert document[0].get_text().strip() == "a"
