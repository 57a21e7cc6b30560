"""How often `to_logical(detect=True)` is right, on text that it was not built from and on text read from PDFs.

python benchmarks/detection.py

Needs the extras `test` and `benchmark`, and Chromium.
"""

import html
import io
import os
import re
import subprocess
import tempfile
import unicodedata
from collections import Counter
from pathlib import Path

import arabic_reshaper
import bidi
import pdfplumber
import pymupdf
import pypdf
from common import CORPUS, FONT
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

import bidilayout as bl

LANGUAGES = {"Arabic": "arb", "Persian": "pes_1", "Urdu": "urd", "Hebrew": "heb"}
FONTS = {"Urdu": Path(FONT).with_name("Amiri-Regular.ttf")}
LINES_OF_A_PDF = 120
RESHAPER = arabic_reshaper.ArabicReshaper({"delete_harakat": False})


def lines_of(code: str) -> list[str]:
    words = (CORPUS / f"udhr_{code}.txt").read_text(encoding="utf-8").split()
    words = [word for word in words if re.search("[\u05d0-\u06d3]", word) and re.search(r"[^\W\d]", word)]
    return [" ".join(words[first : first + 5]) for first in range(0, len(words) - 4, 5)]


def words(text: str) -> Counter[str]:
    """Fonts map one glyph to several letters, and extractors move marks."""
    plain = unicodedata.normalize("NFKC", text).translate(
        str.maketrans("\u06cc\u06a9\u06be\u06c1", "\u064a\u0643\u0647\u0647")
    )
    return Counter(re.findall(r"[^\W\d]+", re.sub("[\u064b-\u065f\u200c-\u200f]", "", plain)))


def by_chromium(lines: list[str], font: Path) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        style = f"<style>@font-face {{font-family: f; src: url({font.as_uri()})}} * {{font: 16px/2 f}}</style>"
        body = "".join(f"<div dir=rtl>{html.escape(line)}</div>" for line in lines)
        Path(folder, "a.html").write_text(f"<meta charset=utf-8>{style}{body}", encoding="utf-8")
        flags = "--headless --disable-gpu --disable-background-networking --no-pdf-header-footer --print-to-pdf=a.pdf"
        as_root = ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
        subprocess.run(["chromium", *flags.split(), *as_root, "a.html"], cwd=folder, check=True, capture_output=True)
        return Path(folder, "a.pdf").read_bytes()


def by_reportlab(lines: list[str], font: Path) -> bytes:
    pdfmetrics.registerFont(TTFont(font.stem, font))
    canvas = Canvas(file := io.BytesIO())
    for number, line in enumerate(lines):
        canvas.setFont(font.stem, 12)
        canvas.drawRightString(500, 800 - 25 * (number % 30), bidi.get_display(RESHAPER.reshape(line)))
        if number % 30 == 29:
            canvas.showPage()
    canvas.save()
    return file.getvalue()


READERS = {
    "pdfplumber": lambda data: [page.extract_text() for page in pdfplumber.open(io.BytesIO(data)).pages],
    "pypdf": lambda data: [page.extract_text() for page in pypdf.PdfReader(io.BytesIO(data)).pages],
    "PyMuPDF": lambda data: [page.get_text() for page in pymupdf.open(stream=data)],
}


def main() -> None:
    print("Lines of five words, each by itself: left alone; mended; the same when shaped")
    for language, code in LANGUAGES.items():
        lines, shares = lines_of(code), []
        for stored in (lines, list(map(RESHAPER.reshape, lines))):
            sound = [words(bl.to_logical(own, detect=True)) == words(line) for own, line in zip(stored, lines)]
            turned = [words(bl.to_logical(bidi.get_display(own), detect=True)) for own in stored]
            shares += [sum(sound), sum(own == words(line) for own, line in zip(turned, lines))]
        print(f"  {language}, {len(lines)} lines:", *(f"{share / len(lines):.1%}" for share in shares))
    print("Words that are right in a PDF's text: as extracted, and then after detect=True")
    for language, code in LANGUAGES.items():
        lines = lines_of(code)[:LINES_OF_A_PDF]
        wanted = words(" ".join(lines))
        for writer in (by_chromium, by_reportlab):
            data, cells = writer(lines, FONTS.get(language, Path(FONT))), []
            for name, read in READERS.items():
                text = "\n".join(read(data))
                right = [
                    (words(own) & wanted).total() / wanted.total() for own in (text, bl.to_logical(text, detect=True))
                ]
                cells.append(f"{name} {right[0]:.0%} {right[1]:.0%}")
            print(f"  {language}, {writer.__name__}:", "; ".join(cells))


if __name__ == "__main__":
    main()
