"""Measure lint on the catalogues of real projects, then insert ("seed") mistakes and count those that it finds.

python benchmarks/lint/accuracy.py FOLDER [GROUP] [--list]

catalogues.py fetches the catalogues into FOLDER once. --list prints every fault, and every seeded mistake that was
missed. Needs the extra `benchmark`.
"""

import argparse
import random
import re
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import arabic_reshaper
import bidi
import polib
from catalogues import GROUPS, fetch_group

from bidilayout.linting.catalogues import CatalogueReview, FileFinding
from bidilayout.linting.formats import BrokenFileError, NoCatalogueError, StringFile, read_file
from bidilayout.linting.search import FileSearch
from bidilayout.support.escaping import for_terminal

MISTAKES_PER_KIND = 500
MAX_STRINGS_TRIED = 20_000  # for each kind of mistake
RTL_LETTER = "[\u05d0-\u05ea\u0621-\u064a\u066e-\u06d3]"
# A pair of round brackets that is neither part of a placeholder nor of a Markdown link.
# Matches "a (note)", but not "%(name)s" or "[text](target)".
BRACKET_PAIR = re.compile(r"(?<![%\]])\((?P<inside>[^()\n]+)\)")
TOKENS = [
    *("+972 3 555 0123", "+966 50 123 4567", "(02) 555 0123", "050 123 4567", "+1 (212) 555-0123", "021-555-0123"),
    *("-5", "+30", "-12.5", "\u22127", "C++", "C#", ".NET", "/usr/local/bin", "~/notes", "C:\\Temp\\", "--force"),
]
OPENING_CONTROLS = list("\u202a\u202b\u202d\u202e\u2066\u2067\u2068")
CLOSING_CONTROLS = list("\u202c\u2069")

# A seeder returns a string with one mistake added, or None if the string has no place for that mistake.
Seeder = Callable[[str, random.Random], str | None]


def bracket_seeder(wrong_pairs: list[str]) -> Seeder:
    """Return a seeder that replaces one of the translator's pairs of brackets by one of these wrong pairs."""

    def seed(text: str, generator: random.Random) -> str | None:
        pairs = list(BRACKET_PAIR.finditer(text))
        if not pairs:
            return None
        pair = generator.choice(pairs)
        first, last = generator.choice(wrong_pairs)
        return text[: pair.start()] + first + pair["inside"] + last + text[pair.end() :]

    return seed


def insertion_seeder(choices: list[str], *, is_token: bool = False) -> Seeder:
    """Return a seeder that inserts one of the choices between two right-to-left words."""

    def seed(text: str, generator: random.Random) -> str | None:
        spaces = list(re.finditer(f"(?<={RTL_LETTER}) (?={RTL_LETTER})", text))
        if not spaces:
            return None
        position = generator.choice(spaces).end()
        inserted = generator.choice(choices)
        if not is_token:
            return text[:position] + inserted + text[position:]
        seeded = f"{text[:position]}{inserted} {text[position:]}"
        # A token is a mistake only if it is scrambled. python-bidi decides that, so that lint is not its own judge.
        return None if inserted in bidi.get_display(seeded, base_dir="R") else seeded

    return seed


def seed_visual_order(text: str, generator: random.Random) -> str | None:
    """Return the string as a program stores it that has passed it through a reshaper and get_display."""
    word_count = len(re.findall(f"{RTL_LETTER}{{2,}}", text))
    if word_count < 3:
        return None
    return bidi.get_display(arabic_reshaper.reshape(text), base_dir="R")


SEEDER_BY_KIND: dict[str, Seeder] = {
    "reversed": bracket_seeder([")("]),
    "same-way": bracket_seeder(["((", "))"]),
    "unterminated": insertion_seeder(OPENING_CONTROLS),
    "stray": insertion_seeder(CLOSING_CONTROLS),
    "scrambled": insertion_seeder(TOKENS, is_token=True),
    "preshaped": seed_visual_order,
}


def measure(paths: list[str], *, lists_faults: bool) -> list[str]:
    """Lint these files and print the counts. Return the right-to-left strings of the .po files that have no fault."""
    start_time = time.process_time()
    reviews = review_files(paths)
    seconds = time.process_time() - start_time
    string_count = sum(review.string_count for review in reviews)
    print(
        f"  {len(reviews)} files, {string_count:,} strings, {seconds / string_count * 10_000:.1f} s of CPU for 10,000"
    )

    findings = [file_finding for review in reviews for file_finding in review.findings]
    faults = [file_finding for file_finding in findings if file_finding.finding.fault]
    print_counts_by_kind(findings)
    if lists_faults:
        for fault in faults:
            finding = fault.finding
            print(for_terminal(f"{fault.path}:{fault.line}: {finding.kind}: {finding.message}: {fault.text}"))

    for review in reviews:
        if review.fixed_file:  # a second run of --fix must change nothing
            assert CatalogueReview(review.fixed_file).fixed_file is None, review.file.path
    po_files = [review.file for review in reviews if review.file.format == "po"]
    for file in po_files:
        compare_with_polib(file)
    texts = {entry.text for file in po_files for entry in file.entries if re.search(RTL_LETTER, entry.text)}
    return sorted(texts - {fault.text for fault in faults})


def review_files(paths: list[str]) -> list[CatalogueReview]:
    reviews = []
    for path in paths:
        try:
            reviews.append(CatalogueReview(read_file(path)))
        except NoCatalogueError:  # the file only has the extension of a catalogue
            pass
        except BrokenFileError as error:
            print(f"  refused: {path}:{error.line}: {error}")
    return reviews


def print_counts_by_kind(file_findings: list[FileFinding]) -> None:
    findings = [file_finding.finding for file_finding in file_findings]
    counts = Counter((finding.kind, finding.fault) for finding in findings)
    fixable_counts = Counter((finding.kind, finding.fault) for finding in findings if finding.fix)
    for (kind, is_fault), count in counts.most_common():
        label = kind if is_fault else f"{kind} (advice)"
        print(f"  {count:>6} {label}, {fixable_counts[kind, is_fault]} with a fix")


def compare_with_polib(file: StringFile) -> None:
    """Assert that our reader of .po files finds the same translations as polib."""
    try:
        messages = [message for message in polib.pofile(file.path) if not message.obsolete]
    except OSError as error:
        print(f"  not compared, since polib refuses it: {error}")
        return
    expected = [text for message in messages for text in message.msgstr_plural.values() or [message.msgstr]]
    assert expected == [entry.text for entry in file.entries], file.path


def measure_seeded_mistakes(correct_strings: list[str], *, lists_missed: bool) -> None:
    """Seed each kind of mistake in some of these strings, and print how many of the mistakes lint finds."""
    generator = random.Random(1)
    total_detected = 0
    total_seeded = 0
    for kind, seeder in SEEDER_BY_KIND.items():
        generator.shuffle(correct_strings)
        attempts = [seeder(text, generator) for text in correct_strings[:MAX_STRINGS_TRIED]]
        seeded = [text for text in attempts if text][:MISTAKES_PER_KIND]
        detected = indices_of_detected(seeded, kind)
        print(f"  {kind}: {len(detected)} of {len(seeded)}")
        total_detected += len(detected)
        total_seeded += len(seeded)
        for index, text in enumerate(seeded):
            if lists_missed and index not in detected:
                print(f"    missed: {for_terminal(text)}")
    print(f"  all: {total_detected} of {total_seeded}, {total_detected / total_seeded:.1%}")


def indices_of_detected(strings: list[str], kind: str) -> set[int]:
    """Lint the strings as an Arabic catalogue. Return the indices of those with a fault or advice of this kind."""
    catalogue = polib.POFile()
    catalogue.metadata = {"Language": "ar", "Content-Type": "text/plain; charset=UTF-8"}
    catalogue.extend(polib.POEntry(msgid=str(index), msgstr=text) for index, text in enumerate(strings))
    with tempfile.TemporaryDirectory() as scratch:
        path = f"{scratch}/seeded.po"
        catalogue.save(path)
        findings = CatalogueReview(read_file(path)).findings
    return {int(item.key) for item in findings if item.finding.fault or item.finding.kind == kind}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=" or ".join(GROUPS))
    parser.add_argument("--list", action="store_true")
    arguments = parser.parse_args()
    correct_strings = []
    for group in arguments.groups or GROUPS:
        print(group)
        folders = map(str, fetch_group(arguments.folder, group))
        paths = [file.path for file in FileSearch([], on_error=print).paths(folders)]
        correct_strings += measure(paths, lists_faults=arguments.list)
    print("Seeded mistakes found")
    measure_seeded_mistakes(correct_strings, lists_missed=arguments.list)


if __name__ == "__main__":
    main()
