"""Measure the share of characters that Tesseract misreads in small text, drawn by bidilayout and by Pillow.

python benchmarks/legibility.py [LINES]

It needs Debian's tesseract-ocr-ara, tesseract-ocr-heb and libfribidi0.
Both libraries draw the same lines in the same font.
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
SIZES = (12, 16, 24)
MARGIN = 10
WORDS_IN_A_LINE = 7
MODE_NAMES = {"1": "1-bit", "L": "grey"}


def lines_in(language: str, count: int) -> list[str]:
    """Return lines of words from the corpus that have only the letters of this language."""
    words = [word for word in " ".join(corpus("paragraphs")).split() if re.fullmatch(f"[{LETTERS[language]}]+", word)]
    words = words[: count * WORDS_IN_A_LINE]  # In the corpus, the Arabic comes before the Persian.
    return [" ".join(words[first : first + WORDS_IN_A_LINE]) for first in range(0, len(words), WORDS_IN_A_LINE)]


def draw_with_bidilayout(font: bl.Font, size: int, mode: str, text: str) -> Image.Image:
    return bl.render(text, font=font, size=size, mode=mode, padding=MARGIN)


def draw_with_pillow(font: bl.Font, size: int, mode: str, text: str) -> Image.Image:
    pillow_font = ImageFont.truetype(font.path, size, layout_engine=ImageFont.Layout.RAQM)
    width = int(pillow_font.getlength(text, mode)) + 2 * MARGIN
    height = sum(pillow_font.getmetrics()) + 2 * MARGIN
    image = Image.new(mode, (width, height), "white")
    ImageDraw.Draw(image).text((MARGIN, MARGIN), text, fill="black", font=pillow_font)
    return image


def recognize_lines(images: list[Image.Image], language: str) -> list[str]:
    """Return what Tesseract reads in each image. The images go to it as the pages of one TIFF file."""
    with tempfile.NamedTemporaryFile(suffix=".tif") as file:
        images[0].save(file.name, save_all=True, append_images=images[1:])
        command = ["tesseract", file.name, "-", "-l", language, "--psm", "7"]  # Mode 7 reads each page as one line.
        process = subprocess.run(command, capture_output=True, check=True, env=os.environ | {"OMP_THREAD_LIMIT": "1"})
    pages = re.sub("[\u200e\u200f]", "", process.stdout.decode()).split("\f")
    return [" ".join(page.split()) for page in pages]


def edit_distance(first: str, second: str) -> int:
    """Return the Levenshtein distance: the fewest insertions, deletions and substitutions that make one the other."""
    offsets = np.arange(len(second) + 1)
    distances = offsets  # from the part of `first` so far, to each prefix of `second`
    for length, character in enumerate(first, 1):
        after_deletion = distances[1:] + 1
        after_substitution = distances[:-1] + [character != other for other in second]
        distances = np.concatenate([[length], np.minimum(after_deletion, after_substitution)])
        distances = np.minimum.accumulate(distances - offsets) + offsets  # This allows for insertions.
    return int(distances[-1])


def error_percentage(draw, lines: list[str], language: str) -> float:
    """Draw each line with `draw`, and return the errors that Tesseract makes for every 100 characters."""
    recognized = recognize_lines([draw(line) for line in lines], language)
    recognized += [""] * (len(lines) - len(recognized))
    return 100 * sum(map(edit_distance, lines, recognized)) / sum(map(len, lines))


def print_row(font: bl.Font, mode: str, language: str, lines: list[str]) -> None:
    cells = []
    for size in SIZES:
        ours = error_percentage(partial(draw_with_bidilayout, font, size, mode), lines, language)
        pillows = error_percentage(partial(draw_with_pillow, font, size, mode), lines, language)
        cells.append(f"{ours:8.1f}{pillows:5.1f}")
    title = f"{MODE_NAMES[mode]}, {language}, {font.family}"
    print(f"{title:34}" + "".join(cells), flush=True)


def main() -> None:
    line_count = int(sys.argv[1]) if len(sys.argv) > 1 else 100
    print(f"{'per cent wrong: ours, Pillow':34}" + "".join(f"{size:>10} px" for size in SIZES))
    for mode in MODE_NAMES:
        for language, font_names in FONTS.items():
            lines = lines_in(language, line_count)
            for font_name in font_names:
                print_row(bl.Font(font_name), mode, language, lines)


if __name__ == "__main__":
    main()
