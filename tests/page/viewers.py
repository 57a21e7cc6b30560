"""Outside programs that read what a page writes, and things to put on pages."""

import io
import subprocess

import numpy as np
import pymupdf
import pypdfium2
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

RED, GREEN, BLUE, WHITE = (255, 0, 0), (0, 160, 0), (0, 0, 255), (255, 255, 255)


def saved(page, format):
    page.save(file := io.BytesIO(), format)
    return file.getvalue()


def by_mupdf(data, number=0, zoom=1):
    pixels = pymupdf.open(stream=data)[number].get_pixmap(matrix=pymupdf.Matrix(zoom, zoom))
    return Image.frombytes("RGB", (pixels.width, pixels.height), pixels.samples)


def by_pdfium(data, number=0, zoom=1):
    return pypdfium2.PdfDocument(data)[number].render(zoom).to_pil().convert("RGB")


def by_rsvg(program, data, size):
    command = [program("rsvg-convert"), "-b", "white", "-w", str(size[0]), "-h", str(size[1])]
    return Image.open(io.BytesIO(subprocess.check_output(command, input=data))).convert("RGB")


def check(program, path):
    done = subprocess.run([program("qpdf"), "--check", path], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def difference(one, other):
    """The mean, in levels."""
    assert one.size == other.size
    return np.abs(np.asarray(one.convert("RGB"), int) - np.asarray(other.convert("RGB"), int)).mean()


def quarters(size=(80, 40)):
    """Red and green above blue and white, so that any turn or flip shows."""
    return Image.frombytes("RGB", (2, 2), bytes([*RED, *GREEN, *BLUE, *WHITE])).resize(size, Image.Resampling.NEAREST)


def noise(size):
    levels = np.random.default_rng(1).integers(0, 255, (size[1] // 4, size[0] // 4, 3), np.uint8)
    return Image.fromarray(levels).resize(size, Image.Resampling.BICUBIC)


def form(path, pages=1, **options):
    canvas = Canvas(str(path), (300, 200), **options)
    for number in range(1, pages + 1):
        canvas.drawString(40, 150, f"Form page {number}")
        canvas.linkURL("https://example.org", (40, 145, 120, 160))
        canvas.setFillColorRGB(1, 0, 0)
        canvas.rect(30, 30, 50, 30, fill=1)
        canvas.showPage()
    canvas.save()
    return path
