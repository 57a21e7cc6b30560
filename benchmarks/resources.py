"""Memory for a long text and for many labels, and what a second core gains in a batch. Linux only.

python benchmarks/resources.py
"""

import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from common import FONT, WIDTH, corpus, peak_megabytes

import bidilayout as bl


def labels() -> Iterator[str]:
    words, chance = " ".join(corpus("labels")).split(), random.Random(1)
    for number in range(sys.maxsize):
        yield " ".join([*chance.sample(words, 4), str(number)])


def long_text(name: str, separator: str) -> None:
    whole = separator.join(corpus(name)) + separator
    text = (whole * 200).encode()[:1_000_000].decode(errors="ignore")
    lines = len(bl.layout(text, font=FONT, width=WIDTH).lines)
    shape = "one paragraph" if separator == " " else "many paragraphs"
    print(f"1 MB of {name} as {shape}: {lines:,} lines, peak {peak_megabytes():.0f} MB")


def many_labels() -> None:
    source = labels()
    for done in range(20_000, 100_001, 20_000):
        for label in islice(source, 20_000):
            bl.render(label, font=FONT)
        print(f"{done:,} different labels: peak {peak_megabytes():.0f} MB")


def batch() -> None:
    with tempfile.TemporaryDirectory() as folder:
        (rows := Path(folder) / "rows.txt").write_text("\n".join(islice(labels(), 10_000)), encoding="utf-8")
        times = []
        for workers in ("1", "2"):
            command = [sys.executable, "-m", "bidilayout", "batch", rows, "--font", FONT, "--workers", workers]
            start = time.perf_counter()
            subprocess.run([*command, "-o", Path(folder) / workers], check=True, capture_output=True)
            times.append(time.perf_counter() - start)
    print(f"a batch of 10,000: {times[0]:.1f} s on one core, {times[1]:.1f} s on two: {times[0] / times[1]:.2f} times")


if __name__ == "__main__":
    if sys.argv[1:]:
        long_text(*sys.argv[1:]) if len(sys.argv) == 3 else many_labels()
    else:  # each in a new process, for a peak of its own
        for arguments in (["paragraphs", "\n"], ["paragraphs", " "], ["udhr_eng", " "], ["labels"]):
            subprocess.run([sys.executable, __file__, *arguments], check=True)
        batch()
