"""Time certificates on an A4 design at 300 dpi: as PNG files, compared with Pillow, and as one PDF.

python benchmarks/cards.py [--count N]

Each job is timed once, and the time includes reading the design. Both libraries use one core.
"""

import argparse
import io
import tempfile
import time
from itertools import cycle, islice
from pathlib import Path

import numpy as np
from common import FONT, corpus, peak_megabytes
from PIL import Image, ImageDraw, ImageFont

import bidilayout as bl

A4 = (3508, 2480)  # pixels, in landscape
NAME_POSITION = (1754, 1200)
FONT_SIZE = 120
BORDER_WIDTH = 350
COMBINED_COUNT = 1000  # cards in one PDF
TEMPLATE = f"""\
image = 'design.png'
[[text]]
text = '{{name}}'
at = {list(NAME_POSITION)}
anchor = 'mm'
size = {FONT_SIZE}
font = '{FONT}'
"""


def write_design(path: Path) -> None:
    """Write an image of soft colours with the grain of paper along its border. The PNG file has about 4 MB."""
    generator = np.random.default_rng(0)
    colors = Image.fromarray(generator.integers(190, 255, (6, 8, 3), np.uint8)).resize(A4, Image.Resampling.BICUBIC)
    width, height = A4
    grain = generator.integers(0, 8, (height, width, 1), np.uint8)
    grain[BORDER_WIDTH:-BORDER_WIDTH, BORDER_WIDTH:-BORDER_WIDTH] = 0
    Image.fromarray(np.asarray(colors) - grain).save(path, dpi=(300, 300))


def render_with_pillow(design: Path, names: list[str]) -> int:
    """Encode a PNG for each name, and return their total size in bytes."""
    background = Image.open(design).convert("RGB")
    font = ImageFont.truetype(FONT, FONT_SIZE)
    total_bytes = 0
    for name in names:
        card = background.copy()
        ImageDraw.Draw(card).text(NAME_POSITION, name, fill="black", font=font, anchor="mm")
        file = io.BytesIO()
        card.save(file, "PNG")
        total_bytes += file.tell()
    return total_bytes


def report_png(design: Path, template: Path, jobs: list[dict]) -> None:
    """Print the time and the size of PNG files, compared with Pillow's."""
    start = time.perf_counter()
    our_bytes = sum(len(card.data) for card in bl.render_many(jobs, template=template))
    our_seconds = time.perf_counter() - start

    start = time.perf_counter()
    pillow_bytes = render_with_pillow(design, [job["name"] for job in jobs])
    pillow_seconds = time.perf_counter() - start

    print(
        f"The design has {design.stat().st_size / 1e6:.1f} MB. {len(jobs)} PNG files: {our_seconds:.1f} s; "
        f"Pillow takes {pillow_seconds / our_seconds:.1f} times that; bytes {our_bytes / pillow_bytes:.3f} of its"
    )


def report_pdf(design: Path, template: Path, jobs: list[dict]) -> None:
    """Print the size of one card as PDF, and the time, size and memory for many cards in one PDF."""
    design_bytes = design.stat().st_size
    first_card = next(bl.render_many(jobs, template=template, format="pdf"))
    print(f"One PDF: {len(first_card.data) / design_bytes:.3f} of the design")

    combined = design.with_name("all.pdf")
    many_jobs = list(islice(cycle(jobs), COMBINED_COUNT))
    peak_before = peak_megabytes()
    start = time.perf_counter()
    bl.write_batch(many_jobs, template=template, combine=combined, report=lambda _: None)
    seconds = time.perf_counter() - start
    kilobytes_per_card = (combined.stat().st_size - design_bytes) / COMBINED_COUNT / 1000
    print(
        f"{COMBINED_COUNT:,} in one PDF: {seconds:.1f} s, {kilobytes_per_card:.1f} KB each beyond the design; "
        f"the peak of memory rose by {peak_megabytes() - peak_before:.0f} MB"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=40)
    names = corpus("labels")[: parser.parse_args().count]
    jobs = [{"name": name, "file_name": str(number)} for number, name in enumerate(names)]
    with tempfile.TemporaryDirectory() as scratch:
        design = Path(scratch, "design.png")
        write_design(design)
        template = Path(scratch, "card.toml")
        template.write_text(TEMPLATE)
        report_png(design, template, jobs)
        report_pdf(design, template, jobs)


if __name__ == "__main__":
    main()
