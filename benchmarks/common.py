"""What the benchmarks share."""

import json
import os
import time
from collections.abc import Callable
from pathlib import Path

SHARED = Path(os.environ.get("BIDILAYOUT_SHARED", Path(__file__).resolve().parents[2] / "shared"))
FONT = str(SHARED / "fonts" / "DejaVuSans.ttf")
SIZE, WIDTH = 24, 600


def corpus(name: str) -> list[str]:
    lines = (SHARED / "corpus" / f"{name}.txt").read_text(encoding="utf-8").splitlines()
    return [line.strip() for line in lines if line.strip()]


def peak_megabytes() -> float:
    """Linux only. Unlike getrusage, this does not count the process that started this one."""
    status = Path("/proc/self/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1024


def time_job(work: Callable[[str], object], job: dict) -> None:
    """Warms up, then prints as JSON the seconds for a text: when first seen, and when repeated."""
    times = []
    for texts in (job["warm"], job["timed"], job["timed"]):
        start = time.perf_counter()
        for text in texts:
            work(text)
        times.append((time.perf_counter() - start) / len(texts))
    print(json.dumps(times[1:]))
