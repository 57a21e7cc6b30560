"""Time `batch --combine` of badges with different photographs, on one core and on two. This works only on Linux.

python benchmarks/combine.py [--count N] [--rounds N] [--with-folder] [--against COMMIT]

Each measurement is the whole command in a new process, which may use only that many cores. The badges are those of
samples/badges, on A4 sheets. The contenders take turns, and the fastest round of each counts.
"""

import argparse
import csv
import hashlib
import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

import numpy as np
from common import ROOT, corpus, peak_megabytes
from PIL import Image
from versions import Version, add_against_flag, versions_to_time

from bidilayout.cli import main as run_command

PHOTOGRAPH_SIZE = (600, 800)
CORE_COUNTS = (1, 2)


class Measurement(NamedTuple):
    seconds: float
    main_cpu_seconds: float
    worker_cpu_seconds: float
    main_megabytes: float  # the peak of the main process's memory
    digest: str  # of the PDF


def write_badges(folder: Path, count: int) -> None:
    """Write a template, a table, and a photograph of soft colours and grain for each row."""
    shutil.copy(ROOT / "samples/badges/badge.toml", folder)
    (folder / "photos").mkdir()
    generator = np.random.default_rng(0)
    grain = Image.fromarray(generator.integers(0, 256, (*PHOTOGRAPH_SIZE[::-1], 3), np.uint8))
    with (folder / "people.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file)
        table.writerow(["file_name", "name", "role", "photo"])
        for number, label in zip(range(count), cycle(corpus("labels"))):
            colors = Image.fromarray(generator.integers(0, 256, (8, 6, 3), np.uint8))
            photograph = Image.blend(colors.resize(PHOTOGRAPH_SIZE, Image.Resampling.BILINEAR), grain, alpha=0.05)
            photograph.save(folder / f"photos/{number}.jpg", quality=85)
            words = label.split()
            table.writerow([number, " ".join(words[:2]), " ".join(words[-3:]), f"{number}.jpg"])


def run_and_print_usage(core_count: str, *arguments: str) -> None:
    """Run the command in this process, on so many cores. Print its CPU times and its memory as JSON."""
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: int(core_count)])
    if status := run_command([*arguments, "--workers", core_count]):
        sys.exit(status)
    workers = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(json.dumps([time.process_time(), workers.ru_utime + workers.ru_stime, peak_megabytes()]))


def measure(version: Version, core_count: int, folder: Path, *, with_folder: bool) -> Measurement:
    """Make the PDF in a new process, which gets the flag --run."""
    command = [sys.executable, os.path.abspath(__file__), "--run", str(core_count), "batch", "people.csv"]
    command += ["--template", "badge.toml", "--combine", "all.pdf", "--paper", "a4"]
    if with_folder:
        shutil.rmtree(folder / "images", ignore_errors=True)
        command += ["-o", "images"]
    start = time.perf_counter()
    process = subprocess.run(command, cwd=folder, env=version.environment(), capture_output=True, text=True)
    seconds = time.perf_counter() - start
    if process.returncode:
        sys.exit(process.stderr)
    digest = hashlib.sha256((folder / "all.pdf").read_bytes()).hexdigest()
    return Measurement(seconds, *json.loads(process.stdout), digest)


def compare(versions: list[Version], folder: Path, round_count: int, *, with_folder: bool) -> None:
    """Time each version on each number of cores, and print the table."""
    rounds = {(version, core_count): [] for version in versions for core_count in CORE_COUNTS}
    for _ in range(round_count):
        for (version, core_count), measurements in rounds.items():
            measurements.append(measure(version, core_count, folder, with_folder=with_folder))
    print("| Version | Cores | Seconds | Speed-up | CPU seconds | In the main process | Its MB | Same bytes |")
    print("|" + " --- |" * 8)
    for (version, core_count), measurements in rounds.items():
        best = min(measurements)
        on_one_core = min(rounds[version, 1])
        cpu_seconds = best.main_cpu_seconds + best.worker_cpu_seconds
        has_same_bytes = all(measurement.digest == on_one_core.digest for measurement in measurements)
        print(
            f"| {version.name} | {core_count} | {best.seconds:.1f} | {on_one_core.seconds / best.seconds:.2f} "
            f"| {cpu_seconds:.1f} | {best.main_cpu_seconds / cpu_seconds:.0%} | {best.main_megabytes:.0f} "
            f"| {'yes' if has_same_bytes else 'no'} |"
        )


def main() -> None:
    if sys.argv[1:2] == ["--run"]:
        run_and_print_usage(*sys.argv[2:])
        return
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--count", type=int, default=2000, help="the number of badges (default 2000)")
    parser.add_argument("--rounds", type=int, default=1)
    parser.add_argument("--with-folder", action="store_true", help="also write a PNG file of each badge, with -o")
    add_against_flag(parser)
    arguments = parser.parse_args()
    if len(os.sched_getaffinity(0)) < max(CORE_COUNTS):
        parser.error(f"this needs {max(CORE_COUNTS)} cores")
    with tempfile.TemporaryDirectory() as scratch, versions_to_time(arguments.against) as versions:
        write_badges(Path(scratch), arguments.count)
        compare(versions, Path(scratch), arguments.rounds, with_folder=arguments.with_folder)


if __name__ == "__main__":
    main()
