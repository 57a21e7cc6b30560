"""Memory for a long text and for many labels, and the speed of a batch. Linux only.

python benchmarks/resources.py [text] [labels] [batch] [batch-memory]
"""

import random
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import cycle, islice
from pathlib import Path

from common import FONT, WIDTH, corpus, peak_megabytes

import bidilayout as bl
from bidilayout.cli import main as command

ROUNDS = 3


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


def rows_file(folder: str, rows: Iterator[str], count: int) -> str:
    (path := Path(folder) / "rows.txt").write_text("\n".join(islice(rows, count)), encoding="utf-8")
    return str(path)


def batch_memory(count: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        with open(rows := f"{folder}/rows.txt", "w", encoding="utf-8") as file:
            file.writelines(f"{label}\n" for label in islice(labels(), int(count)))
        command(["batch", rows, "-o", f"{folder}/out", "--font", FONT, "--workers", "2", "--labels", "paddle,doctr"])
        peak = peak_megabytes()  # before the folder is listed for removal
    worker = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(f"a batch of {int(count):,}: peak {peak:.0f} MB, and {worker:.0f} MB in a worker")


def seconds(rows: str, flags: list[str]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        arguments = [sys.executable, "-m", "bidilayout", "batch", rows, "-o", folder, "--font", FONT, *flags]
        start = time.perf_counter()
        subprocess.run(arguments, check=True, capture_output=True)
        return time.perf_counter() - start


def batch() -> None:
    """The best round counts."""
    jobs = [
        ("labels", labels, 10_000, ["--workers", "1"]),
        ("labels", labels, 10_000, ["--workers", "2"]),
        ("paragraphs", lambda: cycle(corpus("paragraphs")), 1000, ["--workers", "2", "--width", str(WIDTH)]),
    ]
    with tempfile.TemporaryDirectory() as folder:
        for name, source, count, flags in jobs:
            rows = rows_file(folder, source(), count)
            clock = min(seconds(rows, flags) for _ in range(ROUNDS))
            print(f"{count:,} {name}, {' '.join(flags)}: {count / clock:,.0f} rows a second")


PARTS = {
    "text": [("long_text", "paragraphs", "\n"), ("long_text", "paragraphs", " "), ("long_text", "udhr_eng", " ")],
    "labels": [("many_labels",)],
    "batch": [("batch",)],
    "batch-memory": [("batch_memory", "20000"), ("batch_memory", "200000")],
}

if __name__ == "__main__":
    if sys.argv[1:2] == ["--run"]:
        globals()[sys.argv[2]](*sys.argv[3:])
    else:  # each in a new process, for a peak of its own
        for part in sys.argv[1:] or PARTS:
            for call in PARTS[part]:
                subprocess.run([sys.executable, __file__, "--run", *call], check=True)
