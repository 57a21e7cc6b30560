"""Measure the memory for a long text and for many labels, and the speed of a batch. This works only on Linux.

python benchmarks/resources.py [text] [labels] [batch] [batch-memory]
"""

import random
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import count, cycle, islice
from pathlib import Path

from common import FONT, WIDTH, corpus, peak_megabytes

import bidilayout as bl
from bidilayout.cli import main as run_command

ROUNDS = 3
LONG_TEXT_BYTES = 1_000_000
LABEL_COUNT = 100_000
LABELS_PER_REPORT = 20_000


def random_labels() -> Iterator[str]:
    """Yield different labels without end, each of four random words and a number."""
    words = " ".join(corpus("labels")).split()
    generator = random.Random(1)
    for number in count():
        yield " ".join([*generator.sample(words, 4), str(number)])


def write_rows(folder: str, rows: Iterator[str], row_count: int) -> str:
    """Write the input of a batch, and return its path. The rows are never all in memory."""
    path = Path(folder, "rows.txt")
    with path.open("w", encoding="utf-8") as file:
        file.writelines(f"{row}\n" for row in islice(rows, row_count))
    return str(path)


def long_text_memory(corpus_name: str, separator: str) -> None:
    """Print the peak of memory for a text of 1 MB, made of a corpus file's lines with this separator."""
    corpus_text = separator.join(corpus(corpus_name)) + separator
    text = (corpus_text * 200).encode()[:LONG_TEXT_BYTES].decode(errors="ignore")
    line_count = len(bl.layout(text, font=FONT, width=WIDTH).lines)
    shape = "one paragraph" if separator == " " else "many paragraphs"
    print(f"1 MB of {corpus_name} as {shape}: {line_count:,} lines, peak {peak_megabytes():.0f} MB")


def many_labels_memory() -> None:
    """Print the peak of memory from time to time while labels are rendered, to show that the caches stay bounded."""
    for number, label in enumerate(islice(random_labels(), LABEL_COUNT), 1):
        bl.render(label, font=FONT)
        if number % LABELS_PER_REPORT == 0:
            print(f"{number:,} different labels: peak {peak_megabytes():.0f} MB")


def batch_memory(row_count: str) -> None:
    """Print the peak of memory of a batch's main process, and of its largest worker."""
    with tempfile.TemporaryDirectory() as folder:
        rows = write_rows(folder, random_labels(), int(row_count))
        flags = ["--font", FONT, "--workers", "2", "--labels", "paddle,doctr"]
        run_command(["batch", rows, "-o", f"{folder}/out", *flags])
        peak = peak_megabytes()  # This is read here because listing the folder for its removal takes memory too.
    worker_peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(f"a batch of {int(row_count):,}: peak {peak:.0f} MB, and {worker_peak:.0f} MB in a worker")


def seconds_for_batch(rows: str, flags: list[str]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        arguments = [sys.executable, "-m", "bidilayout", "batch", rows, "-o", folder, "--font", FONT, *flags]
        start = time.perf_counter()
        subprocess.run(arguments, check=True, capture_output=True)
        return time.perf_counter() - start


def batch_speed() -> None:
    """Print the rows that a batch renders in a second, in the best of several rounds."""
    jobs = [
        ("labels", random_labels(), 10_000, ["--workers", "1"]),
        ("labels", random_labels(), 10_000, ["--workers", "2"]),
        ("paragraphs", cycle(corpus("paragraphs")), 1000, ["--workers", "2", "--width", str(WIDTH)]),
    ]
    with tempfile.TemporaryDirectory() as folder:
        for name, texts, row_count, flags in jobs:
            rows = write_rows(folder, texts, row_count)
            seconds = min(seconds_for_batch(rows, flags) for _ in range(ROUNDS))
            print(f"{row_count:,} {name}, {' '.join(flags)}: {row_count / seconds:,.0f} rows a second")


# For each argument of this program: the calls to make, each as a function and its arguments.
MEASUREMENTS = {
    "text": [
        (long_text_memory, "paragraphs", "\n"),
        (long_text_memory, "paragraphs", " "),
        (long_text_memory, "udhr_eng", " "),
    ],
    "labels": [(many_labels_memory,)],
    "batch": [(batch_speed,)],
    "batch-memory": [(batch_memory, "20000"), (batch_memory, "200000")],
}


def main() -> None:
    """Make each call in a new process, so that it has a separate peak of memory. That process gets the flag --run."""
    if sys.argv[1:2] == ["--run"]:
        function_name, *arguments = sys.argv[2:]
        globals()[function_name](*arguments)
        return
    for name in sys.argv[1:] or MEASUREMENTS:
        for function, *arguments in MEASUREMENTS[name]:
            subprocess.run([sys.executable, __file__, "--run", function.__name__, *arguments], check=True)


if __name__ == "__main__":
    main()
