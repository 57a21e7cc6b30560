"""The texts, sizes and timing functions that the benchmarks share.

The system's Python imports this module too, to run Pango. So it must import nothing but the standard library.
"""

import math
import os
import re
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CORPUS = Path(os.environ.get("BIDILAYOUT_SHARED", ROOT.parent / "shared")) / "corpus"
FONT = str(ROOT / "tests/fonts/DejaVuSans.ttf")
NASTALIQ = str(next((ROOT / "fonts").glob("NotoNastaliq*")))
SIZE = 24  # of the font, in pixels
WIDTH = 600  # of a paragraph
WIDTHS = range(200, 600, 10)  # at which one paragraph is broken again and again
FRAME = (1920, 1080)  # the size of a video frame
FRAME_COLOR = (40, 70, 110)
CAPTION_SIZE = 54
CAPTION_POSITION = (100, 900)
FRAMES_OF_A_SUBTITLE = 25
TITLE_SIZE = 72
TITLE_WIDTH = 1000
TITLE_POSITION = (100, 100)
SAMPLE_SIZE = 32  # of the font in a training sample
PAPER = (595, 842)  # A4, in points
MARGIN = 36

_SLICE_COUNT = 8
_NOT_IN_ARABIC = re.compile("[\u05d0-\u05ea\u067e\u0686\u06a9\u06af\u06cc]")  # Hebrew and Persian letters
_HEBREW_VOWELS = "\u05b4\u05b7\u05b8\u05b6\u05b0"
_ARABIC_VOWELS = "\u064e\u064f\u0650\u0652\u064e"

Work = Callable[[str], object]


def corpus(name: str) -> list[str]:
    """Return the lines of a file of the corpus. If that is missing, make labels or paragraphs from samples/."""
    path = CORPUS / f"{name}.txt"
    if path.exists():
        lines = path.read_text(encoding="utf-8").splitlines()
        return [line.strip() for line in lines if line.strip()]
    files = [ROOT / "samples" / file_name for file_name in ("arabic.txt", "mixed.txt", "hebrew.txt")]
    paragraphs = [line.split() for file in files for line in file.read_text(encoding="utf-8").splitlines()]
    # Each paragraph is used once for each of its words, starting at that word, so that no two texts are the same.
    rotations = [words[first:] + words[:first] for words in paragraphs for first in range(len(words))]
    return [" ".join(words[:6] if name == "labels" else words) for words in rotations]


def split_warm_up(texts: list[str]) -> tuple[list[str], list[str]]:
    """Return the texts to warm up with, and the texts to time.

    The warm-up gets the Arabic texts, which come first, so that the timed texts bring new languages and letters.
    """
    first_timed = next(number for number, text in enumerate(texts) if len(_NOT_IN_ARABIC.findall(text)) > 2)
    return texts[:first_timed], texts[first_timed:]


def add_vowel_marks(text: str) -> str:
    """Put a vowel on three in four Arabic or Hebrew letters. The vowels make no sense, but the work is the same."""

    def add_vowel(match: re.Match) -> str:
        letter = match[0]
        if match.start() % 4 == 0:
            return letter
        vowels = _HEBREW_VOWELS if letter < "\u0600" else _ARABIC_VOWELS
        return letter + vowels[(ord(letter) + match.start()) % len(vowels)]

    return re.sub("[\u05d0-\u05ea\u0628-\u063a\u0641-\u0647]", add_vowel, text)


def excerpts(name: str, word_count: int, count: int) -> list[str]:
    """Return up to `count` texts of `word_count` words each, from a file of the corpus."""
    words = " ".join(corpus(name)).split()
    starts = range(0, len(words) - word_count, word_count)
    return [" ".join(words[start : start + word_count]) for start in starts][:count]


def texts_to_time(kind: str) -> tuple[list[str], list[str]]:
    """Return the warm-up texts and the timed texts of a kind: "labels" or "paragraphs".

    A third of the timed texts are Arabic with vowels, Hebrew with vowels, and Urdu.
    """
    warm_up, timed = split_warm_up(corpus(kind))
    word_count = 5 if kind == "labels" else 30
    count = len(timed) // 6
    for name in ("udhr_arb", "udhr_heb"):
        timed += [add_vowel_marks(text) for text in excerpts(name, word_count, count)]
    timed += excerpts("udhr_urd", word_count, count)
    return warm_up, timed


def size_for_text(text: str) -> int:
    """Return a font size from 18 to 64 pixels. It depends only on the text, so it is the same for every contender."""
    return 18 + sum(text.encode()) % 47


def peak_megabytes() -> float:
    """Return the highest use of memory so far, on Linux. Unlike getrusage, this leaves out the parent process."""
    status = Path("/proc/self/status").read_text()
    kilobytes = int(status.partition("VmHWM:")[2].split()[0])
    return kilobytes / 1024


def time_job(work: Callable[[list[str]], object], texts: dict[str, list[str]]) -> list[list[float]]:
    """Warm up, and return the seconds for each slice of the timed texts: first when they are new, then repeated."""
    work(texts["warm"])
    timed = texts["timed"]
    slice_length = math.ceil(len(timed) / _SLICE_COUNT)

    def time_slices() -> list[float]:
        seconds = []
        for first in range(0, len(timed), slice_length):
            start = time.perf_counter()
            work(timed[first : first + slice_length])
            seconds.append(time.perf_counter() - start)
        return seconds

    return [time_slices(), time_slices()]


def for_each_text(work: Work) -> Callable[[list[str]], None]:
    """Turn a function of one text into a function of a list of texts."""

    def run(texts: list[str]) -> None:
        for text in texts:
            work(text)

    return run
