"""Time ImageDraw with `bl.truetype`, and with Pillow's font and raqm, on labels that neither font has laid out.

python benchmarks/pillow_font.py [--rounds N] [--against COMMIT]

Every measurement is a new process, which gets the flag --run. It times the job twice, each time with a new font object.
The glyphs are new to the process only the first time.
"""

import argparse
import json
import subprocess
import sys
import time
from typing import NamedTuple

from common import FONT, SIZE, size_for_text, texts_to_time
from PIL import Image, ImageDraw, ImageFont, features
from versions import CURRENT, Version, add_against_flag, versions_to_time

import bidilayout as bl

FONT_OPENERS = {"bidilayout": bl.truetype, "pillow": ImageFont.truetype}


class Times(NamedTuple):
    """Seconds of CPU time for one label."""

    new_glyphs: float
    known_glyphs: float


def make_jobs(truetype):
    """Return a function of one label for each job. `truetype` is the function that opens the font."""
    font = truetype(FONT, SIZE)
    draw = ImageDraw.Draw(Image.new("RGB", (1600, 200), "white"))
    draw_1_bit = ImageDraw.Draw(Image.new("1", (1600, 200), 1))
    return {
        "text": lambda text: draw.text((10, 10), text, "black", font),
        "text, with a stroke": lambda text: draw.text((10, 10), text, "white", font, stroke_width=2, stroke_fill="red"),
        "text, 1-bit": lambda text: draw_1_bit.text((10, 10), text, 0, font),
        "text, two lines": lambda text: draw.text((10, 10), text.replace(" ", "\n", 1), "black", font, align="right"),
        "textbbox": lambda text: draw.textbbox((10, 10), text, font),
        "textlength": lambda text: draw.textlength(text, font),
        "a new font, then text": lambda text: draw.text((10, 10), text, "black", truetype(FONT, size_for_text(text))),
    }


def seconds_per_label(truetype, job, warm, timed):
    """Warm up a new font, and return the CPU time that the job takes for one of the timed labels."""
    work = make_jobs(truetype)[job]
    for text in warm:
        work(text)
    start = time.process_time()
    for text in timed:
        work(text)
    return (time.process_time() - start) / len(timed)


def print_measurement(library: str, job: str) -> None:
    """Time a job in this process, and print its `Times` as JSON."""
    warm, timed = texts_to_time("labels")
    print(json.dumps([seconds_per_label(FONT_OPENERS[library], job, warm, timed) for _ in Times._fields]))


def measure(library: str, version: Version, job: str) -> Times:
    """Time a job in a new process."""
    command = [sys.executable, __file__, "--run", library, job]
    return Times(*json.loads(subprocess.check_output(command, env=version.environment())))


def compare(job: str, versions: list[Version], round_count: int) -> None:
    """Time one job, and print its row of the table. The contenders take turns, and the best round of each counts."""
    contenders = [("bidilayout", version) for version in versions] + [("pillow", CURRENT)]
    rounds = [[measure(library, version, job) for library, version in contenders] for _ in range(round_count)]
    ours, *others = (Times(*map(min, zip(*times))) for times in zip(*rounds))
    cells = [job, f"{ours.known_glyphs * 1e6:,.0f}"]
    for other in others:
        known_ratio = other.known_glyphs / ours.known_glyphs
        new_ratio = other.new_glyphs / ours.new_glyphs
        cells.append(f"{other.known_glyphs * 1e6:,.0f} ({known_ratio:.2f}, {new_ratio:.2f})")
    print(f"| {' | '.join(cells)} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--run", nargs=2, help=argparse.SUPPRESS)
    add_against_flag(parser)
    arguments = parser.parse_args()
    if arguments.run:
        print_measurement(*arguments.run)
        return
    if not features.check("raqm"):
        parser.error("Pillow has no raqm here; install libfribidi0")
    print("Microseconds of CPU time for a label. In brackets: that time over ours, with known and with new glyphs.")
    with versions_to_time(arguments.against) as versions:
        headings = ["Call", *(version.name for version in versions), "Pillow with raqm"]
        print(f"| {' | '.join(headings)} |\n|{' --- |' * len(headings)}")
        for job in make_jobs(bl.truetype):
            compare(job, versions, arguments.rounds)


if __name__ == "__main__":
    main()
