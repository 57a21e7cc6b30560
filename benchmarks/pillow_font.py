"""Time ImageDraw with `bl.truetype`, and with Pillow's font and raqm, on labels that neither font has laid out.

python benchmarks/pillow_font.py [--rounds N]
"""

import argparse
import time

from common import FONT, SIZE, size_for_text, texts_to_time
from PIL import Image, ImageDraw, ImageFont, features

import bidilayout as bl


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


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    rounds = parser.parse_args().rounds
    if not features.check("raqm"):
        parser.error("Pillow has no raqm here; install libfribidi0")
    warm, timed = texts_to_time("labels")
    print("Microseconds of CPU time for a label, and Pillow's time over ours. Glyphs are new in the first round only.")
    print("| Call | bl.truetype | Pillow with raqm | First round |\n| --- | --- | --- | --- |")
    for job in make_jobs(bl.truetype):
        our_times = []
        pillow_times = []
        for _ in range(rounds):
            our_times.append(seconds_per_label(bl.truetype, job, warm, timed))
            pillow_times.append(seconds_per_label(ImageFont.truetype, job, warm, timed))
        ours = min(our_times)
        theirs = min(pillow_times)
        first_round_ratio = pillow_times[0] / our_times[0]
        print(f"| {job} | {ours * 1e6:,.0f} | {theirs * 1e6:,.0f} ({theirs / ours:.2f}) | {first_round_ratio:.2f} |")


if __name__ == "__main__":
    main()
