"""Telling whether the words of a line are stored backward, from the order of their letters."""

import re
from functools import cache

from .forms import FORM_OF
from .reshaped import votes_of_forms

CONFIDENT_LOG_ODDS = 2.0  # a natural logarithm of odds
_OF_A_FORM = 8.0  # what a word in presentation forms adds: an initial form is never a word's last
_UNSPELLED = re.compile("[\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u0640\u064b-\u065f\u0670\u200c-\u200f]")
_WORD = re.compile("[\u05d0-\u05ea\u05f0-\u05f2\u0621-\u064a\u0671-\u06d3\u06d5]{2,}")
_ABBREVIATION = re.compile("[\u05d0-\u05ea]+(?:[\"'\u05f3\u05f4\u201d][\u05d0-\u05ea]+)+")  # it has no final letter


def words_of(text: str) -> list[str]:
    return _WORD.findall(_ABBREVIATION.sub("", _UNSPELLED.sub("", text)))


def sequences_of(word: str) -> list[str]:
    edged = f" {word} "
    return [edged[first : first + length] for length in (2, 3) for first in range(len(edged) - length + 1)]


@cache
def _odds() -> dict[str, float]:
    from .letter_order import SEQUENCES

    odds = {}
    for entry in SEQUENCES.split():
        points, tenths = entry.split(":")
        sequence = "".join(chr(int(point, 16)) for point in re.findall("...", points))
        odds[sequence], odds[sequence[::-1]] = int(tenths) / 10, -int(tenths) / 10
    return odds


def _letters(line: str) -> str:
    return "".join([FORM_OF[own].letters if own in FORM_OF else own for own in line])


def reversal_log_odds(line: str) -> float:
    """How much likelier it is that the line is reversed than that it is not, as a natural logarithm."""
    if votes := votes_of_forms(line):
        return votes * _OF_A_FORM
    odds = _odds()
    return -sum(odds.get(sequence, 0) for word in words_of(_letters(line)) for sequence in sequences_of(word))


def reversed_lines(lines: list[str]) -> list[bool]:
    """A line that shows little is taken for reversed only among lines that mostly are."""
    scores = list(map(reversal_log_odds, lines))
    word_counts = [len(words_of(_letters(line))) for line in lines]
    bounds = [
        CONFIDENT_LOG_ODDS if count > 1 else _OF_A_FORM for count in word_counts
    ]  # a name may be another backward
    sure = [score > 0 for score, bound in zip(scores, bounds) if abs(score) >= bound]
    share = -1 if sure and all(sure) else 0 if 2 * sum(sure) > len(sure) else 1
    return [
        score >= share * bound and bool(score or (share and (count or _ABBREVIATION.search(line))))
        for score, bound, count, line in zip(scores, bounds, word_counts, lines)
    ]
