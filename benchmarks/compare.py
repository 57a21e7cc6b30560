"""Times whole jobs with bidilayout and its peers in turn. A peer that is not installed is left out.

python benchmarks/compare.py [--rounds N] [--peers pillow,pango,skia] [JOB ...]

Every measurement is a new process. It warms up on the first language of the texts, and is timed on the others:
once when they are new, and once more. The texts are timed in eight slices, and of each slice the best round counts.
A ratio above 1 means that bidilayout is faster.
"""

import argparse
import compileall
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from common import FONT, ROOT, SIZE, corpus, cut_up, texts_to_time

import bidilayout

SYSTEM_PYTHON = os.environ.get("PANGO_PYTHON", "/usr/bin/python3")
# For each row: the contenders' function, and its texts.
JOBS = {
    "label": ("label", "labels"),
    "paragraph": ("paragraph", "paragraphs"),
    "png": ("png", "paragraphs"),
    "sample": ("sample", "labels"),
    "sized-sample": ("sized_sample", "labels"),
    "caption": ("caption", "labels"),
    "title": ("title", "titles"),
    "nastaliq": ("nastaliq", "urdu"),
    "subtitle": ("subtitle", "labels"),
    "heights": ("heights", "paragraphs"),
    "spans": ("spans", "paragraphs"),
    "pdf": ("pdf", "documents"),
    "default-fonts": ("default_fonts", "paragraphs"),
    "no-repeated-word": ("paragraph", "scrambled"),
    "no-shortcut": ("label_by_layout", "labels"),
    "layout": ("layout", "paragraphs"),
}

# A final letter at a word's start would be taken for visual order.
NO_FINALS = {final: final + 1 for final in (0x5DA, 0x5DD, 0x5DF, 0x5E3, 0x5E5, 0x629)}


def texts_of(source: str) -> dict[str, list[str]]:
    warm, timed = texts_to_time("labels" if source in ("labels", "titles") else "paragraphs")
    if source == "titles":  # Pillow refuses a word that is wider than the line
        timed = [text for text in timed if max(map(len, text.split())) < 20]
    if source == "urdu":
        warm, timed = (urdu := cut_up("udhr_urd", 30, 60))[:10], urdu[10:]
    if source == "documents":  # of 100 paragraphs each
        warm, timed = (["\n".join((own * 100)[first : first + 100]) for first in (0, 7, 14)] for own in (warm, timed))
    if source == "scrambled":
        seen: set[str] = set()
        warm, timed = ([" ".join(new_word(w, seen) for w in text.split()) for text in own] for own in (warm, timed))
    return {"warm": warm, "timed": timed}


def new_word(word: str, seen: set[str]) -> str:
    """The word, or if that has been seen, one about as long of the letters near its own."""
    chance, letters = random.Random(len(seen)), [*word]
    while word in seen:
        letters += [near for own in word for step in (-1, 1) if (near := chr(ord(own) + step)).isalnum()] or "-."
        word = "".join(chance.choices(letters, k=len(word) + (chance.random() < 0.1))).translate(NO_FINALS)
    seen.add(word)
    return word


def measure(contender: str, function: str, texts: dict[str, list[str]], scratch: Path) -> list | str | None:
    """Seconds for each slice, new and repeated; why the peer cannot run; or None if it has no such job."""
    folder = ROOT / "fonts" if function in ("default_fonts", "nastaliq") else Path(FONT).parent
    (fonts := scratch / "fonts.conf").write_text(
        f"<fontconfig><dir>{folder}</dir><cachedir>{scratch}</cachedir></fontconfig>"
    )
    python = SYSTEM_PYTHON if contender == "pango" else sys.executable
    command = [python, ROOT / "benchmarks/measure.py", contender, function]
    environment = os.environ | {"FONTCONFIG_FILE": str(fonts)}
    try:
        done = subprocess.run(command, input=json.dumps(texts), capture_output=True, text=True, env=environment)
    except OSError as error:
        return str(error)
    return done.stderr.strip().rpartition("\n")[2] if done.returncode else json.loads(done.stdout)


def compare(title: str, entries: list[tuple[str, str]], source: str, rounds: int, scratch: Path) -> None:
    texts = texts_of(source)
    results = [[measure(*entry, texts, scratch) for entry in entries] for _ in range(rounds)]
    cells, ours = [], None
    for (name, _), own in zip(entries, zip(*results)):
        if isinstance(own[0], str) and ours is None:
            sys.exit(own[0])
        if isinstance(own[0], str):
            cells.append(f"{name} left out: {own[0]}")
        elif own[0]:
            best = [sum(map(min, zip(*rounds_of_pass))) / len(texts["timed"]) for rounds_of_pass in zip(*own)]
            ours = ours or best
            new, repeated = (mine / base for mine, base in zip(best, ours))
            detail = f"{best[1] * 1e6:.0f}" if best is ours else f"{new:.2f}, {repeated:.2f}"
            cells.append(f"{name} {best[0] * 1e6:.0f} ({detail})")
    print(f"{title:17}" + "".join(f"{cell:32}" for cell in cells), flush=True)


def cold_start(rounds: int, scratch: Path) -> None:
    render = ["render", corpus("labels")[0], "--font", FONT, "--size", str(SIZE), "-o", scratch / "a.png"]
    commands = [["-c", "import numpy, PIL.Image, uharfbuzz"], ["-m", "bidilayout", *render]]
    compileall.compile_dir(Path(bidilayout.__file__).parent, quiet=1)  # as pip does on installing
    times: list[list[float]] = [[], []]
    for _ in range(4 * rounds):
        for own, arguments in zip(times, commands):
            start = time.perf_counter()
            subprocess.run([sys.executable, *arguments], check=True)
            own.append(time.perf_counter() - start)
    floor, ours = map(min, times)
    print(f"start            {ours * 1e3:.0f} ms, {ours / floor:.2f} times importing NumPy, PIL.Image and uharfbuzz")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("jobs", nargs="*", default=[*JOBS, "order", "display", "start"], metavar="JOB")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--peers", default="pillow,pango,skia")
    arguments = parser.parse_args()
    print("µs for a new text. In brackets: ours when repeated; a peer's time over ours, new and repeated.")
    with tempfile.TemporaryDirectory() as scratch:
        for job in arguments.jobs:
            if job == "start":
                cold_start(arguments.rounds, Path(scratch))
            elif job == "order":
                entries = [("bidilayout", "order"), ("python_bidi", "order"), ("python_bidi", "order_in_rust")]
                compare(job, entries, "paragraphs", arguments.rounds, Path(scratch))
            elif job == "display":
                entries = [("bidilayout", "display"), ("python_bidi", "display"), ("python_bidi", "display_in_rust")]
                compare(job, entries, "labels", arguments.rounds, Path(scratch))
            else:
                names = ["bidilayout", *filter(None, arguments.peers.split(","))]
                compare(job, [(name, JOBS[job][0]) for name in names], JOBS[job][1], arguments.rounds, Path(scratch))


if __name__ == "__main__":
    main()
