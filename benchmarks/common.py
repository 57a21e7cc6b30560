"""What the benchmarks share. Pango's Python reads this too, so it imports nothing of ours."""

import json
import os
import re
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CORPUS = Path(os.environ.get("BIDILAYOUT_SHARED", ROOT.parent / "shared")) / "corpus"
FONT = str(ROOT / "tests/fonts/DejaVuSans.ttf")
NASTALIQ = str(next((ROOT / "fonts").glob("NotoNastaliq*")))
SIZE, WIDTH = 24, 600
WIDTHS = range(200, 600, 10)
FRAME, FRAME_COLOR = (1920, 1080), (40, 70, 110)
PAPER, MARGIN = (595, 842), 36

_SLICES = 8
_NOT_IN_ARABIC = re.compile("[\u05d0-\u05ea\u067e\u0686\u06a9\u06af\u06cc]")  # Hebrew and Persian letters

Work = Callable[[str], object]


def corpus(name: str) -> list[str]:
    """The lines of a file of the corpus. Without one, labels or paragraphs from samples/."""
    if (CORPUS / f"{name}.txt").exists():
        lines = (CORPUS / f"{name}.txt").read_text(encoding="utf-8").splitlines()
        return [line.strip() for line in lines if line.strip()]
    files = [ROOT / "samples" / name for name in ("arabic.txt", "mixed.txt", "hebrew.txt")]
    paragraphs = [line.split() for file in files for line in file.read_text(encoding="utf-8").splitlines()]
    # Each paragraph is turned round word by word, so that no two texts are the same.
    turned = [words[first:] + words[:first] for words in paragraphs for first in range(len(words))]
    return [" ".join(words[:6] if name == "labels" else words) for words in turned]


def warm_and_timed(texts: list[str]) -> tuple[list[str], list[str]]:
    """The warm-up gets the Arabic, which comes first, so the timed texts bring new languages and letters."""
    first = next(n for n, text in enumerate(texts) if len(_NOT_IN_ARABIC.findall(text)) > 2)
    return texts[:first], texts[first:]


def with_marks(text: str) -> str:
    """Three Arabic or Hebrew letters in four get a vowel. No reader would put them so, but the work is the same."""

    def pointed(letter: re.Match) -> str:
        marks = "\u05b4\u05b7\u05b8\u05b6\u05b0" if letter[0] < "\u0600" else "\u064e\u064f\u0650\u0652\u064e"
        return letter[0] + marks[(ord(letter[0]) + letter.start()) % 5] * (letter.start() % 4 > 0)

    return re.sub("[\u05d0-\u05ea\u0628-\u063a\u0641-\u0647]", pointed, text)


def cut_up(name: str, words: int, count: int) -> list[str]:
    """Texts of so many words, from a file of the corpus."""
    every = " ".join(corpus(name)).split()
    return [" ".join(every[first : first + words]) for first in range(0, len(every) - words, words)][:count]


def texts_to_time(kind: str) -> tuple[list[str], list[str]]:
    """Labels or paragraphs. Of the timed ones, a third are vowelled Arabic, pointed Hebrew and Urdu."""
    warm, timed = warm_and_timed(corpus(kind))
    words, count = 5 if kind == "labels" else 30, len(timed) // 6
    marked = [with_marks(text) for name in ("udhr_arb", "udhr_heb") for text in cut_up(name, words, count)]
    return warm, timed + marked + cut_up("udhr_urd", words, count)


def own_size(text: str) -> int:
    """From 18 to 64 pixels, the same for every contender."""
    return 18 + sum(text.encode()) % 47


def peak_megabytes() -> float:
    """Linux only. Unlike getrusage, this does not count the process that started this one."""
    status = Path("/proc/self/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1024


def time_job(work: Callable[[list[str]], object], job: dict) -> None:
    """Warms up, then prints as JSON the seconds for each slice of the texts: when first seen, and when repeated."""
    work(job["warm"])
    texts, passes = job["timed"], []
    step = -(-len(texts) // _SLICES)
    for _ in range(2):
        passes.append([])
        for first in range(0, len(texts), step):
            start = time.perf_counter()
            work(texts[first : first + step])
            passes[-1].append(time.perf_counter() - start)
    print(json.dumps(passes))


def each(work: Work) -> Callable[[list[str]], None]:
    def run(texts: list[str]) -> None:
        for text in texts:
            work(text)

    return run
