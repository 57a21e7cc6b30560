"""Times ImageDraw with `bl.truetype` beside Pillow's own font with raqm, on labels that neither font has laid out."""

import argparse
import time

from common import FONT, SIZE, own_size, texts_to_time
from PIL import Image, ImageDraw, ImageFont, features

import bidilayout as bl


def jobs(truetype):
    font, draw = truetype(FONT, SIZE), ImageDraw.Draw(Image.new("RGB", (1600, 200), "white"))
    bilevel = ImageDraw.Draw(Image.new("1", (1600, 200), 1))
    return {
        "text": lambda text: draw.text((10, 10), text, "black", font),
        "text, with a stroke": lambda text: draw.text((10, 10), text, "white", font, stroke_width=2, stroke_fill="red"),
        "text, 1-bit": lambda text: bilevel.text((10, 10), text, 0, font),
        "text, two lines": lambda text: draw.text((10, 10), text.replace(" ", "\n", 1), "black", font, align="right"),
        "textbbox": lambda text: draw.textbbox((10, 10), text, font),
        "textlength": lambda text: draw.textlength(text, font),
        "a new font, then text": lambda text: draw.text((10, 10), text, "black", truetype(FONT, own_size(text))),
    }


def seconds_for_each(truetype, job, warm, timed):
    work = jobs(truetype)[job]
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
    for job in jobs(bl.truetype):
        times = [
            [seconds_for_each(truetype, job, warm, timed) for truetype in (bl.truetype, ImageFont.truetype)]
            for _ in range(rounds)
        ]
        ours, theirs = map(min, zip(*times))
        first = times[0][1] / times[0][0]
        print(f"| {job} | {ours * 1e6:,.0f} | {theirs * 1e6:,.0f} ({theirs / ours:.2f}) | {first:.2f} |")


if __name__ == "__main__":
    main()
