"""Lints the right-to-left catalogues of real projects, then seeds mistakes into them and counts those found.

python benchmarks/lint/accuracy.py FOLDER [GROUP] [--list]

catalogues.py fetches them into FOLDER once. --list prints every fault, to be read. Needs the extra `benchmark`.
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
from catalogues import GROUPS, fetched

from bidilayout.linting.catalogs import CatalogReview
from bidilayout.linting.formats import read_file
from bidilayout.linting.formats.entries import BrokenFileError, NoCatalogueError
from bidilayout.linting.search import FileSearch
from bidilayout.support.escaping import for_terminal

SEEDS_OF_A_KIND = 500
LETTER = "[\u05d0-\u05ea\u0621-\u064a\u066e-\u06d3]"
TOKENS = [
    *("+972 3 555 0123", "+966 50 123 4567", "(02) 555 0123", "050 123 4567", "+1 (212) 555-0123", "021-555-0123"),
    *("-5", "+30", "-12.5", "\u22127", "C++", "C#", ".NET", "/usr/local/bin", "~/notes", "C:\\Temp\\", "--force"),
]

Seeder = Callable[[str, random.Random], str | None]


def brackets(written: str) -> Seeder:
    """Retypes a pair that the translator typed. The brackets of placeholders and links are left alone."""

    def seed(text: str, chance: random.Random) -> str | None:
        if not (pairs := list(re.finditer(r"(?<![%\]])\(([^()\n]+)\)", text))):
            return None
        pair, (first, last) = chance.choice(pairs), chance.choice(written.split())
        return text[: pair.start()] + first + pair[1] + last + text[pair.end() :]

    return seed


def between_words(choices: list[str], must_come_apart: bool = False) -> Seeder:
    def seed(text: str, chance: random.Random) -> str | None:
        if not (gaps := list(re.finditer(f"(?<={LETTER}) (?={LETTER})", text))):
            return None
        place, added = chance.choice(gaps).end(), chance.choice(choices)
        seeded = text[:place] + added + " " * must_come_apart + text[place:]
        # python-bidi, not our own algorithm, says whether it is a mistake.
        return None if must_come_apart and added in bidi.get_display(seeded, base_dir="R") else seeded

    return seed


def displayed(text: str, chance: random.Random) -> str | None:
    """What a program stores that has put its strings through a reshaper and get_display."""
    if len(re.findall(f"{LETTER}{{2,}}", text)) < 3:
        return None
    return bidi.get_display(arabic_reshaper.reshape(text), base_dir="R")


SEEDERS: dict[str, Seeder] = {
    "reversed": brackets(")("),
    "same-way": brackets("(( ))"),
    "unterminated": between_words(list("\u202a\u202b\u202d\u202e\u2066\u2067\u2068")),
    "stray": between_words(list("\u202c\u2069")),
    "scrambled": between_words(TOKENS, must_come_apart=True),
    "preshaped": displayed,
}


def measure(paths: list[str], is_listed: bool) -> list[str]:
    """Prints the counts, and returns the strings of the .po files that have no fault."""
    start = time.process_time()
    reviews = []
    for path in paths:
        try:
            reviews.append(CatalogReview(read_file(path)))
        except NoCatalogueError:  # it only has the suffix of one
            pass
        except BrokenFileError as error:
            print(f"  refused: {path}:{error.line}: {error}")
    seconds, strings = time.process_time() - start, sum(review.string_count for review in reviews)
    findings = [located for review in reviews for located in review.findings]
    print(f"  {len(reviews)} files, {strings:,} strings, {seconds / strings * 10_000:.1f} s of CPU for 10,000")
    for (kind, is_fault), count in Counter(own.finding[:2] for own in findings).most_common():
        mendable = sum(own.finding[:2] == (kind, is_fault) and bool(own.finding.fix) for own in findings)
        print(f"  {count:>6} {kind}{'' if is_fault else ' (advice)'}, {mendable} with a fix")
    for own in findings if is_listed else ():
        if own.finding.fault:
            print(for_terminal(f"{own.path}:{own.line}: {own.finding.kind}: {own.finding.message}: {own.text}"))
    for review in reviews:
        assert not (review.fixed_file and CatalogReview(review.fixed_file).fixed_file), review.file.path
    catalogues = [review.file for review in reviews if review.file.format == "po"]
    for file in catalogues:  # polib is the judge of our reader
        try:
            messages = [own for own in polib.pofile(file.path) if not own.obsolete]
        except OSError as error:
            print(f"  not compared, since polib refuses it: {error}")
            continue
        theirs = [text for own in messages for text in own.msgstr_plural.values() or [own.msgstr]]
        assert theirs == [entry.text for entry in file.entries], file.path
    faulty = {own.text for own in findings if own.finding.fault}
    return sorted({e.text for file in catalogues for e in file.entries if re.search(LETTER, e.text)} - faulty)


def seed(strings: list[str], is_listed: bool) -> None:
    chance, totals = random.Random(1), Counter[str]()
    for kind, seeder in SEEDERS.items():
        chance.shuffle(strings)
        seeded = [own for text in strings[:20_000] if (own := seeder(text, chance))][:SEEDS_OF_A_KIND]
        catalogue = polib.POFile()
        catalogue.metadata = {"Language": "ar", "Content-Type": "text/plain; charset=UTF-8"}
        catalogue.extend(polib.POEntry(msgid=str(number), msgstr=text) for number, text in enumerate(seeded))
        with tempfile.TemporaryDirectory() as scratch:
            catalogue.save(path := f"{scratch}/seeded.po")
            found = {
                int(own.key)
                for own in CatalogReview(read_file(path)).findings
                if own.finding.fault or own.finding.kind == kind
            }
        print(f"  {kind}: {len(found)} of {len(seeded)}")
        totals.update(found=len(found), seeded=len(seeded))
        for number in sorted(set(range(len(seeded))) - found) if is_listed else ():
            print(f"    missed: {for_terminal(seeded[number])}")
    print(f"  all: {totals['found']} of {totals['seeded']}, {totals['found'] / totals['seeded']:.1%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=" or ".join(GROUPS))
    parser.add_argument("--list", action="store_true")
    arguments = parser.parse_args()
    sound = []
    for group in arguments.groups or GROUPS:
        print(group)
        folders = map(str, fetched(arguments.folder, group))
        sound += measure([path for path, _ in FileSearch([], print).paths(folders)], arguments.list)
    print("Seeded mistakes found")
    seed(sound, arguments.list)


if __name__ == "__main__":
    main()
