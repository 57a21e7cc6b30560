"""Show that ten times as much text takes about ten times the time and memory, even for the most difficult texts.

python benchmarks/scaling.py [LENGTH]

This works only on Linux.
"""

import subprocess
import sys
import time

from common import FONT, WIDTH, corpus, peak_megabytes

import bidilayout as bl

PROSE = " ".join(corpus("paragraphs"))
ROUNDS = 3
# For each text: its beginning, and then the parts that are repeated to fill equal shares of its length.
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


def make_text(name: str, length: int) -> str:
    text, *parts = TEXTS[name]
    share = length // len(parts)
    for part in parts:
        text += (part * (share // len(part) + 1))[:share]
    return text


def measure(name: str, length: int, repeats: int) -> None:
    """Print the seconds for one layout of a text, and the megabytes by which the peak of memory rises."""
    text = make_text(name, length)
    options = {"font": FONT, "width": WIDTH, "breaking": "optimal" if "optimal" in name else "greedy"}
    bl.layout(text[:300], **options)  # This loads the font and the tables.
    peak_before = peak_megabytes()
    times = []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        for _ in range(repeats):
            bl.layout(text, **options)
        times.append((time.perf_counter() - start) / repeats)
    print(min(times), peak_megabytes() - peak_before)


def measure_in_new_process(name: str, length: int, repeats: int) -> tuple[float, float]:
    """Return the two numbers that `measure` prints. A new process has a separate peak of memory."""
    output = subprocess.check_output([sys.executable, __file__, name, str(length), str(repeats)])
    seconds, megabytes = map(float, output.split())
    return seconds, megabytes


def main() -> None:
    length = int(sys.argv[1]) if len(sys.argv) > 1 else 5_000
    print(f"{length:,} and {10 * length:,} characters{'ms':>19}{'ms':>8}{'ratio':>7}{'MB':>8}{'MB':>7}{'ratio':>7}")
    for name in TEXTS:
        # The short text is repeated, so that the machine's noise has equally long to act on both.
        short_time, short_memory = measure_in_new_process(name, length, repeats=10)
        long_time, long_memory = measure_in_new_process(name, 10 * length, repeats=1)
        time_cells = f"{short_time * 1e3:8.0f}{long_time * 1e3:8.0f}{long_time / short_time:7.1f}"
        memory_cells = f"{short_memory:8.1f}{long_memory:7.1f}{long_memory / max(short_memory, 0.1):7.1f}"
        print(f"{name:40}{time_cells}{memory_cells}", flush=True)


if __name__ == "__main__":
    if len(sys.argv) == 4:  # `measure_in_new_process` has started this process.
        measure(sys.argv[1], length=int(sys.argv[2]), repeats=int(sys.argv[3]))
    else:
        main()
