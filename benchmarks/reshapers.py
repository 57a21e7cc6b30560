"""Compare get_display(shaped=True) with arabic-reshaper and python-bidi: where they differ, and their speed.

python benchmarks/reshapers.py [--examples N] [FILE ...]

Each difference is put down to the fewest causes whose removal makes the two strings equal. docs/display-strings.md
explains the causes. Without files, the corpus is read.
"""

import argparse
import re
import time
import warnings
from collections import defaultdict
from collections.abc import Callable
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import arabic_reshaper
import bidi
import bidi.algorithm
from common import corpus

import bidilayout as bl
from bidilayout.display.forms import CHARACTER_OF, Form
from bidilayout.ucd import JOINING_TYPE, MIRROR_PAIR

CORPUS_FILES = ("labels", "paragraphs", "udhr_arb", "udhr_pes_1", "udhr_urd", "udhr_heb")
PEERS = {"bidi.get_display": bidi.get_display, "bidi.algorithm.get_display": bidi.algorithm.get_display}
ALLAH = "الله"
NOT_ALLAH = "اللب"
ARABIC_LETTER = "[\u0620-\u06d3]"
ARABIC_MARK = "[\u0610-\u061a\u064b-\u065f\u0670\u06d6-\u06ed]"
CONTROL = "[\xad\u061c\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]"
TRANSPARENT_CONTROL = "[\xad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]"  # Letters join across these.
ISOLATE_CONTROL = "[\u2066-\u2069]"
# This table gives both characters of a mirror pair the same character.
IGNORE_MIRRORING = {ord(character): min(character, pair) for character, pair in MIRROR_PAIR.items()}

Conversion = Callable[[str], str]


def lacks_joined_form(letter: str) -> bool:
    """Return whether a letter that joins has no presentation form for its fully joined shape."""
    joining_type = JOINING_TYPE.of(letter)
    joined_form = Form(letter, joins_before=True, joins_after=joining_type == "D")
    return joining_type in "DR" and joined_form not in CHARACTER_OF


LETTERS_WITHOUT_FORMS = "".join(filter(lacks_joined_form, map(chr, range(0x620, 0x900))))


def unchanged(text: str) -> str:
    return text


def remover(pattern: str) -> Conversion:
    """Return a function that removes every match of the pattern from a text."""
    return lambda text: re.sub(pattern, "", text)


class Cause(NamedTuple):
    """How to remove one cause of differences."""

    change_input: Conversion = unchanged
    change_results: Conversion = unchanged


CAUSES = {
    "marks": Cause(change_input=remover(ARABIC_MARK)),
    "controls": Cause(change_results=remover(CONTROL)),
    "mirroring": Cause(change_results=lambda text: text.translate(IGNORE_MIRRORING)),
    "bracket pairs": Cause(),  # A tailoring removes this cause.
    "the word Allah": Cause(change_input=lambda text: text.replace(ALLAH, NOT_ALLAH)),
    "letters without forms": Cause(change_input=remover(f"[{LETTERS_WITHOUT_FORMS}]")),
    "joins across controls": Cause(
        change_input=remover(f"(?<={ARABIC_LETTER}){TRANSPARENT_CONTROL}+(?={ARABIC_LETTER})")
    ),
}


def are_equal_without(causes: tuple[str, ...], text: str, their_get_display: Conversion) -> bool:
    """Return whether both libraries give the same string once these causes are removed."""
    for cause in causes:
        text = CAUSES[cause].change_input(text)
    tailoring = bl.Tailoring(brackets="none") if "bracket pairs" in causes else None
    ours = bl.get_display(text, shaped=True, tailoring=tailoring)
    theirs = their_get_display(arabic_reshaper.reshape(text))
    for cause in causes:
        ours = CAUSES[cause].change_results(ours)
        theirs = CAUSES[cause].change_results(theirs)
    return ours == theirs


def causes_of(text: str, their_get_display: Conversion) -> tuple[str, ...]:
    """Return the fewest causes that explain the difference for one text, or "equal" or "unexplained"."""
    for count in range(len(CAUSES) + 1):
        for causes in combinations(CAUSES, count):
            if are_equal_without(causes, text, their_get_display):
                return causes or ("equal",)
    return ("unexplained",)


def cpu_seconds(convert: Conversion, texts: list[str]) -> float:
    start = time.process_time()
    for text in texts:
        convert(text)
    return time.process_time() - start


def report_peer(name: str, texts: list[str], our_seconds: float, example_count: int) -> None:
    """Print the speed of one function of python-bidi, and the causes of its differences."""
    their_get_display = PEERS[name]

    def reshape_and_reorder(text: str) -> str:
        return their_get_display(arabic_reshaper.reshape(text))

    ratio = cpu_seconds(reshape_and_reorder, texts) / our_seconds
    print(f"{name}: {len(texts)} lines, in {ratio:.1f} times our time")

    texts_by_cause = defaultdict(list)
    for text in texts:
        for cause in causes_of(text, their_get_display):
            texts_by_cause[cause].append(text)
    for cause, examples in sorted(texts_by_cause.items(), key=lambda item: -len(item[1])):
        print(f"{len(examples):7} {cause}")
        if cause != "equal":
            for text in sorted(examples, key=len)[:example_count]:
                print(f"            {text}")

    restored_count = sum(bl.to_logical(reshape_and_reorder(text)) == re.sub(ARABIC_MARK, "", text) for text in texts)
    print(f"{restored_count:7} come back from to_logical as typed, less the deleted marks")


def report_round_trip(texts: list[str]) -> None:
    """Print how many of our display strings `to_logical` restores."""
    identical_count = 0
    displayed_alike_count = 0
    for text in texts:
        displayed = bl.get_display(text, shaped=True)
        restored = bl.to_logical(displayed)
        identical_count += restored == text
        displayed_alike_count += bl.get_display(restored, shaped=True) == displayed
    print(f"ours, through to_logical: {identical_count} as typed, {displayed_alike_count} displayed as before")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE")
    parser.add_argument("--examples", type=int, default=0, metavar="N", help="show the N shortest lines of each cause")
    arguments = parser.parse_args()
    texts = [line for file in arguments.files for line in file.read_text(encoding="utf-8").splitlines() if line]
    if not texts:
        texts = [line for name in CORPUS_FILES for line in corpus(name)]
    texts = [text for text in texts if not re.search(ISOLATE_CONTROL, text)]  # bidi.algorithm fails on isolates.
    warnings.simplefilter("ignore", bl.TextWarning)
    our_seconds = cpu_seconds(lambda text: bl.get_display(text, shaped=True), texts)
    for name in PEERS:
        report_peer(name, texts, our_seconds, arguments.examples)
    report_round_trip(texts)


if __name__ == "__main__":
    main()
