"""Memory for a long text and for many labels, and the speed of a batch beside the last release's. Linux only.

python benchmarks/resources.py [text] [labels] [batch] [batch-memory]

The release is unpacked from this repository's history.
"""

import io
import os
import random
import resource
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from itertools import cycle, islice
from pathlib import Path

from common import FONT, ROOT, WIDTH, corpus, peak_megabytes

import bidilayout as bl
from bidilayout.cli import main as command

RELEASE = "bad229c"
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


def seconds(tree: Path, rows: str, flags: list[str]) -> tuple[float, float]:
    """On the clock, and of all processors. Both trees run as installed ones do, from cached bytecode."""
    cache = Path(rows).parent / "bytecode"
    settings = os.environ | {"PYTHONPATH": str(tree), "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(cache)}
    with tempfile.TemporaryDirectory() as folder:
        arguments = [sys.executable, "-m", "bidilayout", "batch", rows, "-o", folder, "--font", FONT, *flags]
        start, used = time.perf_counter(), sum(os.times()[2:4])
        subprocess.run(arguments, check=True, capture_output=True, cwd=tree, env=settings)
        return time.perf_counter() - start, sum(os.times()[2:4]) - used


def batch() -> None:
    """The trees take turns, and the best round of each counts."""
    jobs = [
        ("labels", labels, 10_000, ["--workers", "1"]),
        ("labels", labels, 10_000, ["--workers", "2"]),
        ("paragraphs", lambda: cycle(corpus("paragraphs")), 1000, ["--workers", "2", "--width", str(WIDTH)]),
    ]
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, capture_output=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(release := Path(folder) / RELEASE, filter="data")
        for name, source, count, flags in jobs:
            rows = rows_file(folder, source(), count)
            rounds = [(*seconds(ROOT, rows, flags), *seconds(release, rows, flags)) for _ in range(ROUNDS)]
            clock, used, old_clock, old_used = map(min, zip(*rounds))
            print(
                f"{count:,} {name}, {' '.join(flags)}: {count / clock:,.0f} rows a second, and {RELEASE} "
                f"{count / old_clock:,.0f}: {old_clock / clock:.2f} times, or {old_used / used:.2f} by processor time"
            )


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
