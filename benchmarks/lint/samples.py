"""Count lint's findings and changes on real catalogues, and print reproducible random samples of them for labelling.

python benchmarks/lint/samples.py FOLDER [GROUP]

Each sampled string is printed as FriBidi orders it in a right-to-left paragraph, from left to right. The letters of a
right-to-left word are left in the order in which they are typed, so that it can be read.
The changed files are also read by their formats' consumers. Needs the program `fribidi`, and what safety.py needs.
"""

import json
import random
import re
import shutil
import subprocess
import sys
import tempfile
import unicodedata
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from catalogues import fetch_group
from safety import MAX_PRINTED_LENGTH, find_harms

from bidilayout.linting.formats import read_file
from bidilayout.support.escaping import for_terminal

SAMPLE_SIZE = 100
SEED = 1
VALUES = ("Xy", "\u05d0\u05d1", "12")  # a Latin word, a right-to-left word and a number
# These are kept apart from lint's own patterns, so that lint is not its own judge.
# Matches "{name}" and "%1$s" and "[_1]", but not "100%".
PLACEHOLDER = re.compile(
    r"\{\{[^{}]*\}\}|[%$]?\{ ?[$\w:.-]* ?\}|%(?:\(\w+\)|\d\$)?[\d.]*l*[sdifun]|%L?\d|\[_\d\]|\$\w+\$|\$\d"
)
TAG = re.compile(r"</?[A-Za-z][^<>]*>")
RIGHT_TO_LEFT_WORD = re.compile("[\u0590-\u065f\u066e-\u06ef\u06fa-\u08ff\ufb1d-\ufefc]+")


class Change(NamedTuple):
    """One string that --fix has changed."""

    path: Path
    key: str
    before: str
    after: str


def lint(*arguments: object, folder: Path) -> str:
    """Run `bidilayout lint` on a folder, and return its standard output. Its errors are printed."""
    command = [sys.executable, "-m", "bidilayout", "lint", *map(str, arguments), "."]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", cwd=folder)
    print(result.stderr, end="")
    return result.stdout


def displayed(text: str, value: str) -> str:
    """Return a string in the order in which FriBidi displays it, with this value in its placeholders."""
    filled = PLACEHOLDER.sub(value, TAG.sub("", text))
    command = ["fribidi", "--rtl", "--nopad", "--nobreak", "--clean"]
    visual = subprocess.run(command, input=filled, capture_output=True, encoding="utf-8", check=True).stdout
    readable = RIGHT_TO_LEFT_WORD.sub(lambda word: unicodedata.normalize("NFKC", word[0][::-1]), visual)
    return for_terminal(readable.replace("\ufeff", ""))


def sample(items: list) -> list:
    """Return at most SAMPLE_SIZE of the items, chosen at random but the same in every run."""
    return random.Random(SEED).sample(items, SAMPLE_SIZE) if len(items) > SAMPLE_SIZE else items


def changes_between(originals: Path, copies: Path) -> Iterator[Change]:
    """Yield each string that differs between a file of one folder and the same file of the other."""
    for original in sorted(path for path in originals.rglob("*") if path.is_file()):
        path = original.relative_to(originals)
        if original.read_bytes() != (copies / path).read_bytes():
            old_entries = read_file(str(original)).entries
            new_entries = read_file(str(copies / path)).entries
            for old, new in zip(old_entries, new_entries, strict=True):
                if old.text != new.text:
                    yield Change(path, old.key, before=old.text, after=new.text)


def print_faults(findings: list[dict]) -> None:
    faults = [finding for finding in findings if finding["fault"]]
    print(f"{len(faults):,} faults and {len(findings) - len(faults):,} pieces of advice")
    print("Faults by extension:", dict(Counter(Path(fault["path"]).suffix for fault in faults)))
    for number, fault in enumerate(sample(faults), 1):
        print(f"fault {number}: {fault['path']}:{fault['line']}: {fault['kind']}: {for_terminal(fault['message'])}")
        print(f"  typed: {for_terminal(fault['text'])}\n  shown: {displayed(fault['text'], VALUES[0])}")


def print_changes(title: str, changes: list[Change]) -> None:
    print(f"{title} changes {len(changes):,} strings:", dict(Counter(change.path.suffix for change in changes)))
    for number, change in enumerate(sample(changes), 1):
        print(f"change {number}: {change.path}: {for_terminal(change.key[:80])}\n  typed: {for_terminal(change.after)}")
        values = VALUES if PLACEHOLDER.search(change.before) else VALUES[:1]
        for value in values:
            before = displayed(change.before, value)
            after = displayed(change.after, value)
            if before != after:
                print(f"  before: {before}\n  after:  {after}")


def print_harms(originals: Path, copies: Path, changes: list[Change]) -> None:
    """Have each format's real consumer read the changed files, before and after."""
    paths = sorted({change.path for change in changes})
    harms = [f"{path}: {text}" for path in paths for text in find_harms(originals / path, copies / path)]
    print(
        *(for_terminal(text[:MAX_PRINTED_LENGTH]) for text in harms),
        f"{len(harms)} harms in {len(paths)} files",
        sep="\n",
    )


def main() -> None:
    group = sys.argv[2] if len(sys.argv) > 2 else "held-out"
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor() as pool:
        originals = Path(scratch, "originals")
        for package in fetch_group(Path(sys.argv[1]), group):
            shutil.copytree(package, originals / package.name)
        copies = {flags: shutil.copytree(originals, Path(scratch, flags)) for flags in ("--fix", "--strict --fix")}
        fixing = {flags: pool.submit(lint, *flags.split(), folder=folder) for flags, folder in copies.items()}
        print_faults(json.loads(lint("--json", folder=originals)))
        changes = {}
        for flags, folder in copies.items():
            print(fixing[flags].result().splitlines()[-1])
            changes[flags] = list(changes_between(originals, folder))
            print_changes(flags, changes[flags])
        for flags, folder in copies.items():
            print_harms(originals, folder, changes[flags])


if __name__ == "__main__":
    main()
