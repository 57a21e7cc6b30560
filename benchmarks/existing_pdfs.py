"""Check how faithfully existing PDFs pass through `Page` and `render --onto`, as Poppler and MuPDF show them.

python benchmarks/existing_pdfs.py FOLDER

It needs qpdf, pdftoppm and PyMuPDF. One word is drawn on the middle page of each PDF in the folder. Outside its
box, the result must look like the original; inside it, the word must be seen. The page's pixels from `Page.to_image`
are compared with PDFium's of the original. The status is 1 if a file that `qpdf --check` passes has a fault.
"""

import contextlib
import io
import re
import subprocess
import sys
import tempfile
import warnings
from collections import Counter
from pathlib import Path

import numpy as np
import pymupdf
import pypdfium2
from PIL import Image

import bidilayout as bl
from bidilayout.cli import main as run_command

WORD = "שלום"
COLOR = "#ff00ff"
DPI = 36
MAX_CHANNEL_DIFFERENCE = 32  # a pixel differs if a channel is off by more than this
MAX_CHANGED_SHARE = 0.001  # a page differs if more than this share of its pixels do
WORD_MARGIN = 2  # pixels around the word's box that may change too
MIN_WORD_COVERAGE = 0.1  # the share of its box that the word must change
RIGHTFUL_REFUSALS = ("pdf-needs-password", "pdf-not-permitted")


def render_with_poppler(path: Path, index: int) -> Image.Image:
    flags = ["-r", str(DPI), "-cropbox", "-f", str(index + 1), "-l", str(index + 1)]
    return Image.open(io.BytesIO(subprocess.run(["pdftoppm", *flags, path], capture_output=True).stdout))


def render_with_mupdf(path: Path, index: int) -> Image.Image:
    with pymupdf.open(path) as document:
        pixels = document[index].get_pixmap(dpi=DPI)
    return Image.frombytes("RGB", (pixels.width, pixels.height), pixels.samples)


def render_with_pdfium(path: Path, index: int, size: tuple[int, int]) -> Image.Image:
    with contextlib.closing(pypdfium2.PdfDocument(path)) as document:
        document.init_forms()
        # PDFium rounds the size up, so the scale stays just below the exact one.
        scale = min((pixels - 0.001) / points for pixels, points in zip(size, document[index].get_size()))
        return document[index].render(scale).to_pil().resize(size, Image.Resampling.LANCZOS)


def changed_pixels(original: Image.Image, result_page: Image.Image) -> np.ndarray:
    """Return a boolean array that is true where the two images differ visibly."""
    before, after = (np.asarray(image.convert("RGB"), int) for image in (original, result_page))
    return np.abs(before - after).max(axis=2) > MAX_CHANNEL_DIFFERENCE


def describe_difference(original: Image.Image, result_page: Image.Image, word_box: list[float]) -> str | None:
    """Return how a page differs from the original, or None. `word_box` is in shares of its width and height."""
    if original.size != result_page.size:
        return f"has the size {result_page.size}, not {original.size}"
    changed = changed_pixels(original, result_page)
    left, top, right, bottom = (round(share * side) for share, side in zip(word_box, result_page.size * 2))
    rows = slice(max(top - WORD_MARGIN, 0), bottom + WORD_MARGIN)
    columns = slice(max(left - WORD_MARGIN, 0), right + WORD_MARGIN)
    if changed[rows, columns].sum() < MIN_WORD_COVERAGE * (right - left) * (bottom - top):
        return "lacks the word"
    changed[rows, columns] = False
    return f"differs in {changed.mean():.2%} of its pixels" if changed.mean() > MAX_CHANGED_SHARE else None


def passes_qpdf(path: Path) -> bool:
    return subprocess.run(["qpdf", "--check", path], capture_output=True).returncode == 0


def navigation_of(path: Path) -> tuple[object, ...]:
    """Return what --onto must keep: bookmarks, annotations, metadata and permissions."""
    with pymupdf.open(path) as document:
        annotations = [sum(kind >= 0 for _, kind, _ in page.annot_xrefs()) for page in document]
        metadata = {key: value for key, value in document.metadata.items() if key != "format"}
        return document.get_toc(), annotations, metadata, document.get_xml_metadata(), document.permissions


def middle_page_index(path: Path) -> int:
    try:
        with pymupdf.open(path) as document:
            return document.page_count // 2
    except pymupdf.FileDataError:
        return 0


def faults_of(path: Path, scratch: Path) -> list[str]:
    """Draw the word on one PDF, with `Page` and with `--onto`, and describe each fault of the results."""
    index = middle_page_index(path)
    page = bl.Page(image=path, index=index, dpi=DPI)
    faults = []
    pixels = page.to_image()
    share = changed_pixels(render_with_pdfium(path, index, pixels.size), pixels).mean()
    if share > MAX_CHANGED_SHARE:
        faults.append(f"to_image differs in {share:.2%} of its pixels")

    size = max(min(page.width, page.height) / 10, 8)
    text = bl.layout(WORD, size=size, color=COLOR)
    middle = page.width / 2, page.height / 2
    text.draw(page, middle, "mm")
    from_page = scratch / "page.pdf"
    page.save(from_page)
    from_command = scratch / "onto.pdf"
    flags = ["--size", size, "--color", COLOR, "--at", "50%,50%", "--anchor", "mm", "--page", index + 1]
    if run_command(list(map(str, ["render", WORD, "--onto", path, *flags, "-o", from_command]))):
        return [*faults, "--onto refuses it"]

    word_box = [edge / side for edge, side in zip(text.bbox(middle, "mm"), (page.width, page.height) * 2)]
    # For each method: the file that it wrote, and the index of the page with the word.
    results = {"Page": (from_page, 0), "--onto": (from_command, index)}
    for reader, render in (("Poppler", render_with_poppler), ("MuPDF", render_with_mupdf)):
        original = render(path, index)
        for method, result in results.items():
            if fault := describe_difference(original, render(*result), word_box):
                faults.append(f"{method} in {reader} {fault}")
    faults += [f"{method} fails qpdf --check" for method, (file, _) in results.items() if not passes_qpdf(file)]
    if navigation_of(path) != navigation_of(from_command):
        faults.append("--onto changes the bookmarks, annotations, metadata or permissions")
    return faults


def producer_of(path: Path) -> str:
    """Return the program that wrote a file, without its version."""
    with contextlib.suppress(pymupdf.FileDataError), pymupdf.open(path) as document:
        return re.sub(r"[-\d.(].*", "", (document.metadata or {}).get("producer", "")).strip() or "unnamed"
    return "unnamed"


def main(folder: Path) -> int:
    """Check every PDF in the folder, print the faults and a summary, and return the exit status."""
    pymupdf.TOOLS.mupdf_display_errors(on=False)
    warnings.simplefilter("ignore", bl.TextWarning)
    outcomes: Counter[str] = Counter()
    paths = sorted(folder.rglob("*.pdf"))
    with tempfile.TemporaryDirectory() as scratch:
        for path in paths:
            try:
                faults = faults_of(path, Path(scratch))
                outcome = "different" if faults else "alike"
            except bl.Error as error:
                faults = [str(error)]
                outcome = "locked" if error.code in RIGHTFUL_REFUSALS else "refused"
            if faults and outcome != "locked" and not passes_qpdf(path):
                outcome += ", and faulty for qpdf"
            outcomes[outcome] += 1
            if faults:
                print(f"{path.name} ({outcome}): {'; '.join(faults)}", flush=True)
    print(f"{len(paths)} files: {dict(outcomes)}")
    print(f"Producers: {dict(Counter(map(producer_of, paths)).most_common())}")
    return int(bool(outcomes["different"] or outcomes["refused"]))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1])))
