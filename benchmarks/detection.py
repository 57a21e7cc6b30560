"""Measure how often `to_logical(detect=True)` is right, on text that it was not trained on and on text from PDFs.

python benchmarks/detection.py

It needs the extras `test` and `benchmark`, and Chromium.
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
WORDS_OF_A_LINE = 5
LINES_OF_A_PDF = 120
LINES_OF_A_PAGE = 30
# Fonts use one glyph for several letters, so the Persian and Urdu yeh, kaf and heh are compared as the Arabic ones.
UNIFY_LETTERS = str.maketrans("\u06cc\u06a9\u06be\u06c1", "\u064a\u0643\u0647\u0647")
RESHAPER = arabic_reshaper.ArabicReshaper({"delete_harakat": False})


def lines_of(code: str) -> list[str]:
    """Return short lines of right-to-left words from the Universal Declaration of Human Rights in one language."""
    words = (CORPUS / f"udhr_{code}.txt").read_text(encoding="utf-8").split()
    words = [word for word in words if re.search("[\u05d0-\u06d3]", word) and re.search(r"[^\W\d]", word)]
    starts = range(0, len(words) - WORDS_OF_A_LINE + 1, WORDS_OF_A_LINE)
    return [" ".join(words[start : start + WORDS_OF_A_LINE]) for start in starts]


def count_words(text: str) -> Counter[str]:
    """Count the words of a text. Marks and joiners are removed first, because extractors move them."""
    letters = unicodedata.normalize("NFKC", text).translate(UNIFY_LETTERS)
    letters = re.sub("[\u064b-\u065f\u200c-\u200f]", "", letters)
    return Counter(re.findall(r"[^\W\d]+", letters))


def by_chromium(lines: list[str], font: Path) -> bytes:
    """Return a PDF of the lines, printed by Chromium."""
    with tempfile.TemporaryDirectory() as folder:
        style = f"<style>@font-face {{font-family: f; src: url({font.as_uri()})}} * {{font: 16px/2 f}}</style>"
        body = "".join(f"<div dir=rtl>{html.escape(line)}</div>" for line in lines)
        Path(folder, "a.html").write_text(f"<meta charset=utf-8>{style}{body}", encoding="utf-8")
        flags = "--headless --disable-gpu --disable-background-networking --no-pdf-header-footer --print-to-pdf=a.pdf"
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0
        root_flags = ["--no-sandbox"] if is_root else []
        subprocess.run(["chromium", *flags.split(), *root_flags, "a.html"], cwd=folder, check=True, capture_output=True)
        return Path(folder, "a.pdf").read_bytes()


def by_reportlab(lines: list[str], font: Path) -> bytes:
    """Return a PDF of the lines, made in the usual way with ReportLab, arabic-reshaper and python-bidi."""
    pdfmetrics.registerFont(TTFont(font.stem, font))
    file = io.BytesIO()
    canvas = Canvas(file)
    for number, line in enumerate(lines):
        row = number % LINES_OF_A_PAGE
        canvas.setFont(font.stem, 12)
        canvas.drawRightString(500, 800 - 25 * row, bidi.get_display(RESHAPER.reshape(line)))
        if row == LINES_OF_A_PAGE - 1:
            canvas.showPage()
    canvas.save()
    return file.getvalue()


READERS = {
    "pdfplumber": lambda data: [page.extract_text() for page in pdfplumber.open(io.BytesIO(data)).pages],
    "pypdf": lambda data: [page.extract_text() for page in pypdf.PdfReader(io.BytesIO(data)).pages],
    "PyMuPDF": lambda data: [page.get_text() for page in pymupdf.open(stream=data)],
}


def share_restored(stored_lines: list[str], lines: list[str]) -> float:
    """Return the share of the stored lines that have the words of the original lines after `to_logical`."""
    restored_lines = [bl.to_logical(line, detect=True) for line in stored_lines]
    return sum(count_words(restored) == count_words(line) for restored, line in zip(restored_lines, lines)) / len(lines)


def share_of_words(text: str, expected_words: Counter[str]) -> float:
    """Return the share of the expected words that the text has."""
    return (count_words(text) & expected_words).total() / expected_words.total()


def report_single_lines() -> None:
    print("Lines of five words, each by itself: left alone; fixed; the same when shaped")
    for language, code in LANGUAGES.items():
        lines = lines_of(code)
        reshaped_lines = [RESHAPER.reshape(line) for line in lines]
        shares = []
        for logical_lines in (lines, reshaped_lines):
            reversed_lines = [bidi.get_display(line) for line in logical_lines]
            shares += [share_restored(logical_lines, lines), share_restored(reversed_lines, lines)]
        print(f"  {language}, {len(lines)} lines:", *(f"{share:.1%}" for share in shares))


def report_pdfs() -> None:
    print("Words that are right in a PDF's text: as extracted, and then after detect=True")
    for language, code in LANGUAGES.items():
        lines = lines_of(code)[:LINES_OF_A_PDF]
        expected_words = count_words(" ".join(lines))
        for write_pdf in (by_chromium, by_reportlab):
            pdf = write_pdf(lines, FONTS.get(language, Path(FONT)))
            cells = []
            for reader_name, read_pages in READERS.items():
                text = "\n".join(read_pages(pdf))
                before = share_of_words(text, expected_words)
                after = share_of_words(bl.to_logical(text, detect=True), expected_words)
                cells.append(f"{reader_name} {before:.0%} {after:.0%}")
            print(f"  {language}, {write_pdf.__name__}:", "; ".join(cells))


if __name__ == "__main__":
    report_single_lines()
    report_pdfs()
