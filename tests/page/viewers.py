"""Helpers for tests of pages: outside programs that render what we write, and images and PDFs to put on pages."""

import io
import subprocess

import numpy as np
import pymupdf
import pypdfium2
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

RED = (255, 0, 0)
GREEN = (0, 160, 0)
BLUE = (0, 0, 255)
WHITE = (255, 255, 255)


def saved(page, format):
    """Return the bytes of a Page or a Layout in this format."""
    file = io.BytesIO()
    page.save(file, format)
    return file.getvalue()


def by_mupdf(data, number=0, zoom=1):
    """Return a page of a PDF as MuPDF renders it."""
    pixels = pymupdf.open(stream=data)[number].get_pixmap(matrix=pymupdf.Matrix(zoom, zoom))
    return Image.frombytes("RGB", (pixels.width, pixels.height), pixels.samples)


def by_pdfium(data, number=0, zoom=1):
    """Return a page of a PDF as PDFium renders it."""
    return pypdfium2.PdfDocument(data)[number].render(zoom).to_pil().convert("RGB")


def by_rsvg(program, data, size):
    """Return an SVG document as librsvg renders it on white."""
    command = [program("rsvg-convert"), "-b", "white", "-w", str(size[0]), "-h", str(size[1])]
    return Image.open(io.BytesIO(subprocess.check_output(command, input=data))).convert("RGB")


def check(program, path):
    """Assert that qpdf finds no fault in a PDF."""
    result = subprocess.run([program("qpdf"), "--check", path], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


def object_texts(data):
    """Return the dictionaries of all objects of a PDF as one text, including those that lie in object streams."""
    document = pymupdf.open(stream=data)
    return "\n".join(document.xref_object(number) for number in range(1, document.xref_length()))


def difference(first, second):
    """Return the mean difference between two images of the same size, on a scale from 0 to 255."""
    assert first.size == second.size
    return np.abs(np.asarray(first.convert("RGB"), int) - np.asarray(second.convert("RGB"), int)).mean()


def quarters(size=(80, 40)):
    """Return an image with red and green above blue and white, so that any rotation or mirroring shows."""
    return Image.frombytes("RGB", (2, 2), bytes([*RED, *GREEN, *BLUE, *WHITE])).resize(size, Image.Resampling.NEAREST)


def noise(size):
    """Return an image of smooth random colours, which compresses like a photograph."""
    levels = np.random.default_rng(1).integers(0, 255, (size[1] // 4, size[0] // 4, 3), np.uint8)
    return Image.fromarray(levels).resize(size, Image.Resampling.BICUBIC)


def form(path, pages=1, **options):
    """Write a PDF in which each page has a text, a link and a red rectangle, and return its path."""
    canvas = Canvas(str(path), (300, 200), **options)
    for number in range(1, pages + 1):
        canvas.drawString(40, 150, f"Form page {number}")
        canvas.linkURL("https://example.org", (40, 145, 120, 160))
        canvas.setFillColorRGB(1, 0, 0)
        canvas.rect(30, 30, 50, 30, fill=1)
        canvas.showPage()
    canvas.save()
    return path
