"""Detect lines whose words are stored backward, for `to_logical(detect=True)` and for lint.

Some sequences of two or three letters are much more common in one direction than in the other. letter_order.py has a
weight for each such sequence. The weights in a line add up to its log odds: the natural logarithm of how much likelier
one direction is than the other. Arabic presentation forms show the direction more surely, so they are tried first.
"""

import re
from functools import cache
from typing import NamedTuple

from .forms import FORM_OF
from .reshaped import reversal_votes_of_forms

CONFIDENT_LOG_ODDS = 2.0  # about 7 to 1
# A word in presentation forms is strong evidence, because an initial form is never the last letter of a word.
_LOG_ODDS_OF_RESHAPED_WORD = 8.0
# A line of one word needs more evidence than others, because a name may be another name spelled backward.
_CONFIDENT_LOG_ODDS_FOR_ONE_WORD = 8.0

# Vowel marks, the tatweel, joiners and direction marks are not part of a word's spelling.
_IGNORED_IN_SPELLING = re.compile("[\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u0640\u064b-\u065f\u0670\u200c-\u200f]")
_WORD = re.compile("[\u05d0-\u05ea\u05f0-\u05f2\u0621-\u064a\u0671-\u06d3\u06d5]{2,}")  # Hebrew or Arabic letters
# Matches Hebrew letters with a quotation mark between them, but not with one only at their end. An abbreviation does
# not end in a final letter, so its spelling would mislead.
_ABBREVIATION = re.compile("[\u05d0-\u05ea]+(?:[\"'\u05f3\u05f4\u201d][\u05d0-\u05ea]+)+")


def words_of(text: str) -> list[str]:
    """Return the Hebrew and Arabic-script words of a text, without their marks. Abbreviations are left out."""
    letters = _IGNORED_IN_SPELLING.sub("", text)
    return _WORD.findall(_ABBREVIATION.sub("", letters))


def sequences_of(word: str) -> list[str]:
    """Return all sequences of two and of three characters in a word. A space stands for each end of the word."""
    padded = f" {word} "
    return [padded[start : start + length] for length in (2, 3) for start in range(len(padded) - length + 1)]


@cache
def _forward_log_odds() -> dict[str, float]:
    """Return what each sequence adds to the log odds that its word reads forward."""
    from .letter_order import SEQUENCES  # The table is large, so it is loaded on first use.

    log_odds = {}
    for entry in SEQUENCES.split():
        code_points, tenths = entry.split(":")
        sequence = "".join(chr(int(code_point, 16)) for code_point in re.findall("...", code_points))
        log_odds[sequence] = int(tenths) / 10
        log_odds[sequence[::-1]] = -int(tenths) / 10
    return log_odds


def _replace_forms_by_letters(line: str) -> str:
    return "".join([FORM_OF[character].letters if character in FORM_OF else character for character in line])


def reversal_log_odds(line: str) -> float:
    """Return the log odds that a line is reversed: positive if it seems reversed, and negative if it seems not."""
    if votes := reversal_votes_of_forms(line):
        return votes * _LOG_ODDS_OF_RESHAPED_WORD
    forward_log_odds = _forward_log_odds()
    words = words_of(_replace_forms_by_letters(line))
    return -sum(forward_log_odds.get(sequence, 0) for word in words for sequence in sequences_of(word))


class _LineEvidence(NamedTuple):
    """What one line shows of its direction."""

    log_odds: float  # that the line is reversed
    threshold: float  # Log odds that are this far from zero are convincing.
    has_rtl_words: bool


def _evidence_of(line: str) -> _LineEvidence:
    word_count = len(words_of(_replace_forms_by_letters(line)))
    return _LineEvidence(
        log_odds=reversal_log_odds(line),
        threshold=CONFIDENT_LOG_ODDS if word_count > 1 else _CONFIDENT_LOG_ODDS_FOR_ONE_WORD,
        has_rtl_words=bool(word_count or _ABBREVIATION.search(line)),
    )


def detect_reversed_lines(lines: list[str]) -> list[bool]:
    """Return for each line whether it is reversed. The convincing lines decide how the doubtful ones are judged."""
    evidence = [_evidence_of(line) for line in lines]
    convincing = [line for line in evidence if abs(line.log_odds) >= line.threshold]
    reversed_count = sum(line.log_odds > 0 for line in convincing)
    if convincing and reversed_count == len(convincing):
        # All convincing lines are reversed, so every doubtful line that has something to reverse is too.
        return [line.log_odds >= -line.threshold and (line.log_odds != 0 or line.has_rtl_words) for line in evidence]
    if reversed_count > len(convincing) / 2:
        # Most are reversed, so weak evidence is enough.
        return [line.log_odds > 0 for line in evidence]
    return [line.log_odds >= line.threshold for line in evidence]
