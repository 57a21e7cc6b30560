"""Shows that ten times the text takes about ten times the time and memory, however unkind the text. Linux only.

python benchmarks/scaling.py [LENGTH]
"""

import subprocess
import sys
import time

from common import FONT, WIDTH, corpus, peak_megabytes

import bidilayout as bl

PROSE = " ".join(corpus("paragraphs"))
# A beginning, and the parts that fill the rest in equal shares.
TEXTS = {
    "prose": ("", PROSE),
    "the same prose again and again": ("", PROSE[:1000]),
    "prose, optimal breaking": ("", PROSE),
    "short paragraphs": ("", "\u05d0\u05d1 cd\n"),
    "one endless word": ("", "\u0628"),
    "a direction change at every character": ("", "a\u05d0"),
    "open brackets": ("\u05d0", "("),
    "bracket pairs": ("\u05d0", "(a) "),
    "nested isolates": ("", "\u2067a\u2068\u05d0", "\u2069"),
    "only spaces": ("", " "),
    "only tabs and letters": ("", "a\t"),
    "only digits and commas": ("\u05d0", "1,"),
    "marks on one base": ("\u0628", "\u0651\u064e"),
}


def measure(name: str, length: int, repeats: int) -> None:
    start, *parts = TEXTS[name]
    text = start + "".join((part * (length // len(part) + 1))[: length // len(parts)] for part in parts)
    options = {"font": FONT, "width": WIDTH, "breaking": "optimal" if "optimal" in name else "greedy"}
    bl.layout(text[:300], **options)
    before, times = peak_megabytes(), []
    for _ in range(3):
        begun = time.perf_counter()
        for _ in range(repeats):
            bl.layout(text, **options)
        times.append((time.perf_counter() - begun) / repeats)
    print(min(times), peak_megabytes() - before)


def main() -> None:
    length = int(sys.argv[1]) if sys.argv[1:] else 5_000
    print(f"{length:,} and {10 * length:,} characters{'ms':>19}{'ms':>8}{'ratio':>7}{'MB':>8}{'MB':>7}{'ratio':>7}")
    for name in TEXTS:
        # The short text is repeated, so that the machine's noise has equally long to act on both.
        sizes = ((length, 10), (10 * length, 1))
        runs = [subprocess.check_output([sys.executable, __file__, name, *map(str, size)]) for size in sizes]
        (short, small), (long, large) = (map(float, output.split()) for output in runs)
        memory = f"{small:8.1f}{large:7.1f}{large / max(small, 0.1):7.1f}"
        print(f"{name:40}{short * 1e3:8.0f}{long * 1e3:8.0f}{long / short:7.1f}{memory}", flush=True)


if __name__ == "__main__":
    measure(sys.argv[1], *map(int, sys.argv[2:])) if len(sys.argv) == 4 else main()
