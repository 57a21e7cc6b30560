"""Certificates on an A4 design at 300 dpi: as PNG beside Pillow, and as one PDF.

python benchmarks/cards.py [--count N]

Each job is timed once, from reading the design on. Both use one core.
"""

import argparse
import io
import tempfile
import time
from pathlib import Path

import numpy as np
from common import FONT, corpus, peak_megabytes
from PIL import Image, ImageDraw, ImageFont

import bidilayout as bl

A4, AT, SIZE = (3508, 2480), (1754, 1200), 120


def design(path: Path) -> None:
    """Soft colours with the grain of paper in places, which makes a PNG of about 4 MB."""
    chance = np.random.default_rng(0)
    wash = Image.fromarray(chance.integers(190, 255, (6, 8, 3), np.uint8)).resize(A4, Image.Resampling.BICUBIC)
    grain = chance.integers(0, 8, (A4[1], A4[0], 1), np.uint8)
    grain[350:-350, 350:-350] = 0
    Image.fromarray(np.asarray(wash) - grain).save(path, dpi=(300, 300))


def with_pillow(path: Path, names: list[str]) -> int:
    ground, font, total = Image.open(path).convert("RGB"), ImageFont.truetype(FONT, SIZE), 0
    for name in names:
        ImageDraw.Draw(card := ground.copy()).text(AT, name, "black", font, "mm")
        card.save(file := io.BytesIO(), "PNG")
        total += file.tell()
    return total


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=40)
    names = corpus("labels")[: parser.parse_args().count]
    with tempfile.TemporaryDirectory() as scratch:
        design(path := Path(scratch, "design.png"))
        box = f"[[text]]\ntext = '{{name}}'\nat = {list(AT)}\nanchor = 'mm'\nsize = {SIZE}\nfont = '{FONT}'"
        (template := Path(scratch, "card.toml")).write_text(f"image = 'design.png'\n{box}")
        jobs = [{"name": name, "file_name": f"{number}"} for number, name in enumerate(names)]
        start = time.perf_counter()
        ours = sum(len(card.data) for card in bl.render_many(jobs, template=template))
        middle = time.perf_counter()
        theirs = with_pillow(path, names)
        seconds, size = middle - start, path.stat().st_size
        print(f"The design has {size / 1e6:.1f} MB. {len(names)} PNG files: {seconds:.1f} s", end="; ")
        print(
            f"Pillow takes {(time.perf_counter() - middle) / seconds:.1f} times that; bytes {ours / theirs:.3f} of its"
        )
        print(
            f"One PDF: {len(next(bl.render_many(jobs, template=template, format='pdf')).data) / size:.3f} of the design"
        )
        before, start = peak_megabytes(), time.perf_counter()
        bl.write_batch(
            (jobs * 1000)[:1000], template=template, combine=(combined := Path(scratch, "all.pdf")), report=id
        )
        print(
            f"1,000 in one PDF: {time.perf_counter() - start:.1f} s, {(combined.stat().st_size - size) / 1e6:.1f} KB "
            f"each beyond the design; the peak of memory rose by {peak_megabytes() - before:.0f} MB"
        )


if __name__ == "__main__":
    main()
