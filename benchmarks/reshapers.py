"""get_display(shaped=True) beside arabic-reshaper with python-bidi: where they differ, and their speed.

python benchmarks/reshapers.py [--examples N] [FILE ...]

A difference is given the fewest causes whose removal makes the two strings equal. docs/display-strings.md explains
each. Without files, the corpus is read.
"""

import argparse
import re
import time
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import combinations
from pathlib import Path

import arabic_reshaper
import bidi
import bidi.algorithm
from common import corpus

import bidilayout as bl
from bidilayout.display.forms import CHARACTER_OF, Form
from bidilayout.ucd import JOINING_TYPE, MIRROR_PAIR

NAMES = ("labels", "paragraphs", "udhr_arb", "udhr_pes_1", "udhr_urd", "udhr_heb")
THEIRS = {"bidi.get_display": bidi.get_display, "bidi.algorithm.get_display": bidi.algorithm.get_display}
_NOT_JOINING_ALL_WAYS = "".join(
    letter
    for letter in map(chr, range(0x620, 0x900))
    if JOINING_TYPE.of(letter) in "DR" and Form(letter, True, JOINING_TYPE.of(letter) == "D") not in CHARACTER_OF
)
_LETTER, _TRANSPARENT = "[\u0620-\u06d3]", "[\xad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]"
_FACING_ONE_WAY = {ord(one): min(one, other) for one, other in MIRROR_PAIR.items()}


def unchanged(text: str) -> str:
    return text


def without(pattern: str) -> Callable[[str], str]:
    return lambda text: re.sub(pattern, "", text)


# For each cause: what is done to the input, and what to both results. Bracket pairs go by a tailoring.
CAUSES = {
    "marks": (without("[\u0610-\u061a\u064b-\u065f\u0670\u06d6-\u06ed]"), unchanged),
    "controls": (unchanged, without("[\xad\u061c\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]")),
    "mirroring": (unchanged, lambda text: text.translate(_FACING_ONE_WAY)),
    "bracket pairs": (unchanged, unchanged),
    "the word Allah": (lambda text: text.replace("الله", "اللب"), unchanged),
    "letters without forms": (without(f"[{_NOT_JOINING_ALL_WAYS}]"), unchanged),
    "joins across controls": (without(f"(?<={_LETTER}){_TRANSPARENT}+(?={_LETTER})"), unchanged),
}


def causes_of(text: str, theirs: Callable[[str], str]) -> tuple[str, ...]:
    for count in range(len(CAUSES) + 1):
        for causes in combinations(CAUSES, count):
            given = text
            for cause in causes:
                given = CAUSES[cause][0](given)
            tailoring = bl.Tailoring(brackets="none") if "bracket pairs" in causes else None
            results = [bl.get_display(given, shaped=True, tailoring=tailoring), theirs(arabic_reshaper.reshape(given))]
            for cause in causes:
                results = [CAUSES[cause][1](result) for result in results]
            if results[0] == results[1]:
                return causes or ("equal",)
    return ("unexplained",)


def seconds(work: Callable[[str], str], texts: list[str]) -> float:
    start = time.process_time()
    for text in texts:
        work(text)
    return time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE")
    parser.add_argument("--examples", type=int, default=0, metavar="N", help="show the N shortest lines of each cause")
    arguments = parser.parse_args()
    texts = [line for file in arguments.files for line in file.read_text(encoding="utf-8").splitlines() if line]
    texts = texts or [line for name in NAMES for line in corpus(name)]
    texts = [text for text in texts if not re.search("[\u2066-\u2069]", text)]  # bidi.algorithm fails on isolates
    warnings.simplefilter("ignore", bl.TextWarning)
    ours = seconds(lambda text: bl.get_display(text, shaped=True), texts)
    for name, theirs in THEIRS.items():
        ratio = seconds(lambda text, theirs=theirs: theirs(arabic_reshaper.reshape(text)), texts) / ours
        print(f"{name}: {len(texts)} lines, in {ratio:.1f} times our time")
        found = defaultdict(list)
        for text in texts:
            for cause in causes_of(text, theirs):
                found[cause].append(text)
        for cause, count in Counter({cause: len(own) for cause, own in found.items()}).most_common():
            print(f"{count:7} {cause}")
            for text in sorted(found[cause], key=len)[: arguments.examples * (cause != "equal")]:
                print(f"            {text}")
        shown = [theirs(arabic_reshaper.reshape(text)) for text in texts]
        mended = sum(bl.to_logical(own) == CAUSES["marks"][0](text) for own, text in zip(shown, texts))
        print(f"{mended:7} come back from to_logical as typed, less the deleted marks")
    shown = [bl.get_display(text, shaped=True) for text in texts]
    typed = [bl.to_logical(own) for own in shown]
    again = sum(bl.get_display(own, shaped=True) == before for own, before in zip(typed, shown))
    print(f"ours, through to_logical: {sum(map(str.__eq__, typed, texts))} as typed, {again} displayed as before")


if __name__ == "__main__":
    main()
