"""The share of characters that Tesseract reads wrongly in small text, from bidilayout and from Pillow.

python benchmarks/legibility.py [LINES]

Needs Debian's tesseract-ocr-ara, tesseract-ocr-heb and libfribidi0. Both draw the same lines in the same font.
"""

import os
import re
import subprocess
import sys
import tempfile
from functools import partial

import numpy as np
from common import FONT, corpus
from PIL import Image, ImageDraw, ImageFont

import bidilayout as bl

LETTERS = {"ara": "\u0621-\u063a\u0641-\u064a", "heb": "\u05d0-\u05ea"}
FONTS = {"ara": ["Noto Naskh Arabic", FONT], "heb": ["Noto Sans Hebrew", FONT]}
MARGIN, WORDS_IN_A_LINE = 10, 7


def lines_in(language: str, count: int) -> list[str]:
    words = [word for word in " ".join(corpus("paragraphs")).split() if re.fullmatch(f"[{LETTERS[language]}]+", word)]
    words = words[: count * WORDS_IN_A_LINE]  # the Arabic comes before the Persian
    return [" ".join(words[first : first + WORDS_IN_A_LINE]) for first in range(0, len(words), WORDS_IN_A_LINE)]


def ours(font: bl.Font, size: int, mode: str, text: str) -> Image.Image:
    return bl.render(text, font=font, size=size, mode=mode, padding=MARGIN)


def pillow(font: bl.Font, size: int, mode: str, text: str) -> Image.Image:
    own = ImageFont.truetype(font.path, size, layout_engine=ImageFont.Layout.RAQM)
    image = Image.new(mode, (int(own.getlength(text, mode)) + 2 * MARGIN, sum(own.getmetrics()) + 2 * MARGIN), "white")
    ImageDraw.Draw(image).text((MARGIN, MARGIN), text, "black", own)
    return image


def read(images: list[Image.Image], language: str) -> list[str]:
    with tempfile.NamedTemporaryFile(suffix=".tif") as file:
        images[0].save(file.name, save_all=True, append_images=images[1:])
        command = ["tesseract", file.name, "-", "-l", language, "--psm", "7"]
        done = subprocess.run(command, capture_output=True, check=True, env=os.environ | {"OMP_THREAD_LIMIT": "1"})
    return [" ".join(re.sub("[\u200e\u200f]", "", page).split()) for page in done.stdout.decode().split("\f")]


def edit_distance(first: str, second: str) -> int:
    row = steps = np.arange(len(second) + 1)
    for number, character in enumerate(first, 1):
        best = np.minimum(row[1:] + 1, row[:-1] + [character != other for other in second])
        row = np.minimum.accumulate(np.concatenate([[number], best]) - steps) + steps
    return int(row[-1])


def error_rate(draw, lines: list[str], language: str) -> float:
    found = read(list(map(draw, lines)), language)
    return 100 * sum(map(edit_distance, lines, found + [""] * len(lines))) / sum(map(len, lines))


def main() -> None:
    print(f"{'per cent wrong: ours, Pillow':34}" + "".join(f"{size:>10} px" for size in (12, 16, 24)))
    for mode in ("1", "L"):
        for language, sources in FONTS.items():
            lines = lines_in(language, int(sys.argv[1]) if sys.argv[1:] else 100)
            for font in map(bl.Font, sources):
                rates = [
                    [error_rate(partial(draw, font, size, mode), lines, language) for draw in (ours, pillow)]
                    for size in (12, 16, 24)
                ]
                title = f"{'1-bit' if mode == '1' else 'grey'}, {language}, {font.family}"
                print(f"{title:34}" + "".join(f"{own:8.1f}{other:5.1f}" for own, other in rates), flush=True)


if __name__ == "__main__":
    main()
