"""Times bidilayout and its peers in turn, and prints times and ratios. A peer that is not installed is left out.

python benchmarks/compare.py [--rounds N] [--labels NAME] [--paragraphs NAME]

Every measurement is a new process. It warms up on the even lines of a corpus file, and times each odd line
once ("first"), and then again ("repeated"). The best round counts.
"""

import argparse
import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import peers
from common import FONT, SIZE, WIDTH, corpus, time_job

import bidilayout

HERE = Path(__file__).resolve().parent
SYSTEM_PYTHON = os.environ.get("PANGO_PYTHON", "/usr/bin/python3")
IMAGE = {"bidilayout": "our_image", "Pillow+raqm": "pillow", "Skia": "skia_paragraph", "Pango": "pango"}
WORKS = [
    ("label to an image", "labels", None, IMAGE),
    ("paragraph to an image", "paragraphs", WIDTH, IMAGE),
    ("paragraph, layout only", "paragraphs", WIDTH, {"bidilayout": "our_layout", "Pango": "pango"}),
    (
        "levels and order",
        "paragraphs",
        None,
        {"bidilayout": "our_order", "python-bidi": "python_bidi", "python-bidi (Rust)": "rust_bidi"},
    ),
]


def measure_here(maker: str) -> None:
    job = json.load(sys.stdin)
    time_job(getattr(peers, maker)(job["width"]), job)


def measure(maker: str, job: dict[str, object], scratch: Path) -> list[float] | str:
    """Seconds for a text, first and repeated; or why the peer cannot run."""
    fonts = scratch / "fonts.conf"
    fonts.write_text(f"<fontconfig><dir>{Path(FONT).parent}</dir><cachedir>{scratch}</cachedir></fontconfig>")
    command = (
        [SYSTEM_PYTHON, HERE / "pango_peer.py"] if maker == "pango" else [sys.executable, __file__, "--measure", maker]
    )
    environment = os.environ | {"FONTCONFIG_FILE": str(fonts)}
    try:
        done = subprocess.run(command, input=json.dumps(job), capture_output=True, text=True, env=environment)
    except OSError as error:
        return str(error)
    return done.stderr.strip().rpartition("\n")[2] if done.returncode else json.loads(done.stdout)


def compare(
    title: str, texts: list[str], width: int | None, contenders: dict[str, str], rounds: int, scratch: Path
) -> None:
    job = {"warm": texts[::2], "timed": texts[1::2], "width": width, "draw": contenders is IMAGE}
    results = [{name: measure(maker, job, scratch) for name, maker in contenders.items()} for _ in range(rounds)]
    print(f"\n{title} ({sum(map(len, texts)) // len(texts)} characters)")
    print(f"  {'':20}{'first, µs':>12}{'÷ ours':>9}{'repeated':>12}{'÷ ours':>9}")
    ours = None
    for name in contenders:
        if isinstance(problem := results[0][name], str):
            print(f"  {name:20}left out: {problem}")
            continue
        best = [min(times) for times in zip(*(result[name] for result in results))]
        ours = ours or best
        print(f"  {name:20}" + "".join(f"{own * 1e6:12.0f}{own / base:9.2f}" for own, base in zip(best, ours)))


def cold_start(label: str, rounds: int, scratch: Path) -> None:
    commands = {
        "importing NumPy, PIL.Image and uharfbuzz": ["-c", "import numpy, PIL.Image, uharfbuzz"],
        "bidilayout render": [
            "-m",
            "bidilayout",
            "render",
            label,
            "--font",
            FONT,
            "--size",
            str(SIZE),
            "-o",
            scratch / "a.png",
        ],
    }
    compileall.compile_dir(Path(bidilayout.__file__).parent, quiet=1)  # as pip does on installing
    times: dict[str, list[float]] = {name: [] for name in commands}
    for _ in range(4 * rounds):
        for name, arguments in commands.items():
            start = time.perf_counter()
            subprocess.run([sys.executable, *arguments], check=True)
            times[name].append(time.perf_counter() - start)
    floor, ours = (min(own) for own in times.values())
    print(
        f"\ncold start\n  imports alone {floor * 1e3:.0f} ms, one label {ours * 1e3:.0f} ms: {ours / floor:.2f} times"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--labels", default="labels", help="a file of the corpus, without .txt")
    parser.add_argument("--paragraphs", default="paragraphs")
    parser.add_argument("--measure", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.measure:
        measure_here(arguments.measure)
        return
    with tempfile.TemporaryDirectory() as scratch:
        for title, source, width, contenders in WORKS:
            compare(title, corpus(getattr(arguments, source)), width, contenders, arguments.rounds, Path(scratch))
        cold_start(corpus(arguments.labels)[0], arguments.rounds, Path(scratch))


if __name__ == "__main__":
    main()
