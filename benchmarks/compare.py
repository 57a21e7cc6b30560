"""Time complete jobs with bidilayout and with its peers. A peer that is not installed is left out.

python benchmarks/compare.py [--rounds N] [--peers pillow,pango,skia] [--against COMMIT] [JOB ...]

Every measurement is a new process. It warms up on the first language of the texts, and is timed on the others:
once when they are new, and once more. The texts are timed in eight slices, and of each slice the best round counts.
A ratio above 1 means that bidilayout is faster. With --against, bidilayout at that commit is one more peer.

The folder contenders/ has a module for each library, with a function for each job. To add a job, write that function,
and list it in JOBS.
"""

import argparse
import contextlib
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

from common import FONT, ROOT, SIZE, corpus, excerpts, texts_to_time
from versions import CURRENT, Version, add_against_flag, versions_to_time

SYSTEM_PYTHON = os.environ.get("PANGO_PYTHON", "/usr/bin/python3")
# For each job: the name of the contenders' function, and the kind of text that it gets.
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
# These jobs are compared with both implementations of python-bidi, and not with the other peers.
BIDI_JOBS = {"order": ("order", "paragraphs"), "display": ("display", "labels")}

# A final letter at a word's start would be taken for visual order, so each is replaced by the next code point.
REPLACE_FINAL_LETTERS = {final: final + 1 for final in (0x5DA, 0x5DD, 0x5DF, 0x5E3, 0x5E5, 0x629)}
LONGEST_WORD_OF_A_TITLE = 19  # characters; Pillow refuses a word that is wider than the line
PARAGRAPHS_OF_A_DOCUMENT = 100


class Contender(NamedTuple):
    """A function of a module in contenders/."""

    library: str
    function: str
    version: Version = CURRENT  # of bidilayout

    @property
    def name(self) -> str:
        return self.version.name if self.library == "bidilayout" else self.library


class CannotRun(Exception):
    """A contender failed, usually because its library is not installed."""


def texts_of(kind: str) -> dict[str, list[str]]:
    """Return the warm-up texts and the timed texts of one of the kinds that JOBS names."""
    warm, timed = texts_to_time("labels" if kind in ("labels", "titles") else "paragraphs")
    if kind == "titles":
        timed = [text for text in timed if max(map(len, text.split())) <= LONGEST_WORD_OF_A_TITLE]
    elif kind == "urdu":
        urdu = excerpts("udhr_urd", word_count=30, count=60)
        warm = urdu[:10]
        timed = urdu[10:]
    elif kind == "documents":
        warm = make_documents(warm)
        timed = make_documents(timed)
    elif kind == "scrambled":
        used_words: set[str] = set()
        warm = [without_repeated_words(text, used_words) for text in warm]
        timed = [without_repeated_words(text, used_words) for text in timed]
    return {"warm": warm, "timed": timed}


def make_documents(paragraphs: list[str]) -> list[str]:
    """Return three long documents, each of which starts at another paragraph."""
    repeated = paragraphs * PARAGRAPHS_OF_A_DOCUMENT
    return ["\n".join(repeated[first : first + PARAGRAPHS_OF_A_DOCUMENT]) for first in (0, 7, 14)]


def without_repeated_words(text: str, used_words: set[str]) -> str:
    """Replace each word that has been used before, so that no cache of words can help."""
    return " ".join(unused_word(word, used_words) for word in text.split())


def unused_word(word: str, used_words: set[str]) -> str:
    """Return the word, or if that has been used, a random word of about its length and with similar letters."""
    generator = random.Random(len(used_words))
    letters = list(word)
    while word in used_words:
        neighbours = [chr(ord(letter) + step) for letter in word for step in (-1, 1)]
        letters += [letter for letter in neighbours if letter.isalnum()] or ["-", "."]
        length = len(word) + 1 if generator.random() < 0.1 else len(word)
        word = "".join(generator.choices(letters, k=length)).translate(REPLACE_FINAL_LETTERS)
    used_words.add(word)
    return word


def measure(contender: Contender, texts: dict[str, list[str]], scratch: Path) -> Any:
    """Run one round in a new process. Return what measure.py prints, which is None if the contender lacks the job."""
    font_folder = ROOT / "fonts" if contender.function in ("default_fonts", "nastaliq") else Path(FONT).parent
    font_config = scratch / "fonts.conf"
    font_config.write_text(f"<fontconfig><dir>{font_folder}</dir><cachedir>{scratch}</cachedir></fontconfig>")
    python = SYSTEM_PYTHON if contender.library == "pango" else sys.executable
    command = [python, ROOT / "benchmarks/measure.py", contender.library, contender.function]
    environment = contender.version.environment() | {"FONTCONFIG_FILE": str(font_config)}
    try:
        process = subprocess.run(command, input=json.dumps(texts), capture_output=True, text=True, env=environment)
    except OSError as error:
        raise CannotRun(error) from error
    if process.returncode:
        last_line = process.stderr.strip().rpartition("\n")[2]
        raise CannotRun(last_line)
    return json.loads(process.stdout)


def best_seconds(rounds: list[list[list[float]]], text_count: int) -> tuple[float, float]:
    """Return the seconds for one text, when new and when repeated. Of each slice, the fastest round counts."""
    new, repeated = (sum(map(min, zip(*rounds_of_pass))) for rounds_of_pass in zip(*rounds))
    return new / text_count, repeated / text_count


def compare(title: str, contenders: list[Contender], kind: str, round_count: int, scratch: Path) -> None:
    """Time one job, and print its row of the table. The first contender must be bidilayout."""
    texts = texts_of(kind)
    ours, *peers = contenders
    rounds = {contender: [] for contender in contenders}
    failures = {}
    for _ in range(round_count):  # The contenders alternate, so that a busy moment affects them alike.
        for contender in contenders:
            try:
                if seconds := measure(contender, texts, scratch):
                    rounds[contender].append(seconds)
            except CannotRun as error:
                failures[contender] = str(error)
        if ours in failures:
            sys.exit(failures[ours])

    our_new, our_repeated = best_seconds(rounds[ours], len(texts["timed"]))
    cells = [f"{ours.name} {our_new * 1e6:.0f} ({our_repeated * 1e6:.0f})"]
    for peer in peers:
        if peer in failures:
            cells.append(f"{peer.name} left out: {failures[peer]}")
        elif rounds[peer]:
            new, repeated = best_seconds(rounds[peer], len(texts["timed"]))
            cells.append(f"{peer.name} {new * 1e6:.0f} ({new / our_new:.2f}, {repeated / our_repeated:.2f})")
    print(f"{title:17}" + "".join(f"{cell:32}" for cell in cells), flush=True)


def compare_pdf_sizes(contenders: list[Contender], scratch: Path) -> None:
    """Print the size of each contender's long PDF. The first contender must be bidilayout."""
    texts = texts_of("documents")
    sizes = {}
    for contender in contenders:
        with contextlib.suppress(CannotRun):  # The row of the times has said why.
            if size := measure(contender._replace(function="pdf_of"), texts, scratch):
                sizes[contender.name] = size
    our_size = sizes.pop(contenders[0].name)
    cells = [f"{contenders[0].name} {our_size / 1000:.0f} KB"]
    cells += [f"{name} {size / 1000:.0f} KB (ours is {our_size / size:.2f})" for name, size in sizes.items()]
    print(f"{'pdf, size':17}" + "".join(f"{cell:32}" for cell in cells), flush=True)


def seconds_to_run(command: list[str], version: Version) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, env=version.environment())
    return time.perf_counter() - start


def compare_cold_start(versions: list[Version], round_count: int, scratch: Path) -> None:
    """Time the command `render` in a new process, and compare that with only importing the dependencies."""
    render = ["render", corpus("labels")[0], "--font", FONT, "--size", SIZE, "-o", scratch / "a.png"]
    import_times = []
    render_times = {version: [] for version in versions}
    for _ in range(4 * round_count):
        import_times.append(seconds_to_run([sys.executable, "-c", "import numpy, PIL.Image, uharfbuzz"], CURRENT))
        for version in versions:
            render_times[version].append(seconds_to_run(version.command(*render), version))
    for version, times in render_times.items():
        ratio = min(times) / min(import_times)
        print(
            f"start            {version.name} {min(times) * 1e3:.0f} ms, "
            f"{ratio:.2f} times importing NumPy, PIL.Image and uharfbuzz"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("jobs", nargs="*", default=[*JOBS, *BIDI_JOBS, "start"], metavar="JOB")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--peers", default="pillow,pango,skia")
    add_against_flag(parser)
    arguments = parser.parse_args()
    peer_libraries = list(filter(None, arguments.peers.split(",")))
    print("µs for a new text. In brackets: ours when repeated; a peer's time over ours, new and repeated.")
    with tempfile.TemporaryDirectory() as scratch, versions_to_time(arguments.against) as versions:
        for job in arguments.jobs:
            if job == "start":
                compare_cold_start(versions, arguments.rounds, Path(scratch))
                continue
            if job in BIDI_JOBS:
                function, kind = BIDI_JOBS[job]
                peers = [Contender("python_bidi", function), Contender("python_bidi", f"{function}_in_rust")]
            else:
                function, kind = JOBS[job]
                peers = [Contender(library, function) for library in peer_libraries]
            ours = [Contender("bidilayout", function, version) for version in versions]
            compare(job, ours + peers, kind, arguments.rounds, Path(scratch))
            if job == "pdf":
                compare_pdf_sizes(ours + peers, Path(scratch))


if __name__ == "__main__":
    main()
