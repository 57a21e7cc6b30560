"""Kashida justification: stretching Arabic text by lengthening the join between two letters.

A *kashida* is such a lengthened join. It is made by shaping the word again with one or more tatweels (U+0640) in the
join. Each word gets at most one kashida, at the join that the usual rules of Arabic typography prefer.
"""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from itertools import pairwise
from typing import Any, NamedTuple

from ..shaping.harfbuzz import SAFE_TO_INSERT_TATWEEL, flags_at
from ..shaping.runs import GlyphRun
from ..shaping.tatweel import TATWEEL, tatweel_advance
from ..ucd import JOINING_GROUP, JOINING_TYPE
from .draft import Draft
from .widths import EPSILON

# The longest kashida, in em. A line without spaces has nothing else that can stretch, so its kashidas may be longer.
_MAX_KASHIDA_LENGTH = 1.5
_MAX_KASHIDA_LENGTH_WITHOUT_SPACES = 6.0

_ZERO_WIDTH_JOINER = "\u200d"
_WORD = re.compile(r"\S+")
_LAM = "\u0644"
_HEH_OF_ANY_LANGUAGE = "\u0647\u06c1\u06be\u06d5"
_MEEM_OR_YEH = "\u0645\u06cc\u064a"
# This matches the end of "Allah", "Allahumma" and "Allahi", but not "al-lahab" (the flame), which goes on with a beh.
_NAME_OF_GOD = re.compile(rf"{_LAM}{_LAM}[{_HEH_OF_ANY_LANGUAGE}][{_MEEM_OR_YEH}]?(?!\w)")


class _Priority(IntEnum):
    """The kinds of join that can take a kashida. The lowest number is preferred.

    Seen, sad, heh, dal, reh and yeh are Arabic letters. A letter is *final* if it does not join the next one.
    A *tooth* is the short upright stroke to which letters such as beh shrink in the middle of a word.
    """

    AFTER_TYPED_TATWEEL = 1
    AFTER_SEEN_OR_SAD = 2
    BEFORE_FINAL_HEH_OR_DAL = 3
    BEFORE_FINAL_TALL_LETTER = 4
    BEFORE_TOOTH_AND_FINAL_REH_OR_YEH = 5
    BEFORE_FINAL_LOOPED_LETTER = 6
    BEFORE_OTHER_FINAL_LETTER = 7


# Letters are named by their Joining_Group in the Unicode Character Database.
_REH_AND_YEH = ("REH", "YEH", "FARSI_YEH", "YEH_WITH_TAIL", "YEH_BARREE")
_TOOTHED_LETTERS = ("BEH", "NOON", "NYA", "YEH", "FARSI_YEH")
_PRIORITY_BEFORE_FINAL_LETTER = {
    **dict.fromkeys(("TEH_MARBUTA", "TEH_MARBUTA_GOAL", "HEH", "HEH_GOAL", "DAL"), _Priority.BEFORE_FINAL_HEH_OR_DAL),
    **dict.fromkeys(("ALEF", "TAH", "LAM", "KAF", "GAF"), _Priority.BEFORE_FINAL_TALL_LETTER),
    **dict.fromkeys(("WAW", "AIN", "QAF", "FEH"), _Priority.BEFORE_FINAL_LOOPED_LETTER),
}


class _Join(NamedTuple):
    """A join that can take a kashida. Joins sort by their priority."""

    priority: _Priority
    next_letter: int  # the index of the letter after the join
    run_number: int
    tatweel_width: float


class _StretchableRun(NamedTuple):
    """A run that was shaped again so that HarfBuzz flags the places where a tatweel is safe."""

    number: int
    clusters: Sequence[int]
    glyph_infos: list[Any]
    tatweel_width: float


def add_kashidas(line: Draft, first_run: int, length: float, *, has_spaces: bool) -> Draft:
    """Return the line with as many tatweels as fit in `length`, in the runs from `first_run` on.

    The caller gives the length that remains to the spaces.
    """
    joins = sorted(_best_join_of_each_word(line, first_run))
    max_kashida_length = _MAX_KASHIDA_LENGTH if has_spaces else _MAX_KASHIDA_LENGTH_WITHOUT_SPACES
    free_length = length - line.extent
    while tatweel_counts := _distribute_tatweels(line, joins, free_length, max_kashida_length):
        stretched = _shape_with_tatweels(line, tatweel_counts)
        if stretched.extent <= length + EPSILON:
            return stretched
        # The font made wider forms than the width of its plain tatweel promised, so fewer tatweels are tried.
        narrowest_tatweel = min(join.tatweel_width for join in tatweel_counts)
        free_length -= max(stretched.extent - length, narrowest_tatweel)
    return line


def _distribute_tatweels(
    line: Draft, joins: list[_Join], free_length: float, max_kashida_length: float
) -> dict[_Join, int]:
    """Return the number of tatweels for each join. In each round, every join gets one more, in order of priority."""
    counts: dict[_Join, int] = {}
    while joins:
        still_growing = []
        for join in joins:
            count = counts.get(join, 0) + 1
            max_pixels = max_kashida_length * line.runs[join.run_number].size
            if join.tatweel_width <= free_length and count * join.tatweel_width <= max_pixels:
                counts[join] = count
                free_length -= join.tatweel_width
                still_growing.append(join)
        joins = still_growing
    return counts


def _shape_with_tatweels(line: Draft, tatweel_counts: dict[_Join, int]) -> Draft:
    """Return the line with each run that gets tatweels shaped again."""
    shaper = line.paragraph.glyphs.shaper
    runs = line.runs.copy()
    for number in {join.run_number for join in tatweel_counts}:
        run = runs[number]
        tatweels = {join.next_letter: count for join, count in tatweel_counts.items() if join.run_number == number}
        runs[number], _ = shaper.shape(run.item, run.start, run.end, run.size, tatweels)
    return line.with_runs(runs)


def _best_join_of_each_word(line: Draft, first_run: int) -> Iterator[_Join]:
    """Yield the preferred join of each word that has one. Of two joins of equal priority, the later is taken."""
    text = line.paragraph.glyphs.shaper.text
    run_at_index = _stretchable_runs(line, first_run)
    for word in _WORD.finditer(text, line.start, line.visible_end):
        # Marks have the joining type T (transparent), and letters join across them.
        letter_indices = [index for index in range(*word.span()) if JOINING_TYPE.of(text[index]) != "T"]
        letters = "".join(text[index] for index in letter_indices)
        joins = []
        for position, (previous_index, index) in enumerate(pairwise(letter_indices)):
            run = run_at_index.get(index)
            if run is None:
                continue
            two_letters_after_pair = letters[position + 2 : position + 4]
            priority = _priority_of_join(text[previous_index], text[index], two_letters_after_pair)
            if priority and (flags_at(run.glyph_infos, run.clusters, index) or 0) & SAFE_TO_INSERT_TATWEEL:
                joins.append(_Join(priority, index, run.number, run.tatweel_width))
        if joins and not _is_the_name_of_god(letters):
            yield min(joins, key=lambda join: (join.priority, -join.next_letter))


def _stretchable_runs(line: Draft, first_run: int) -> dict[int, _StretchableRun]:
    """Return the run for each index before which a tatweel could stand. The first index of a run is not one."""
    shaper = line.paragraph.glyphs.shaper
    run_at_index: dict[int, _StretchableRun] = {}
    for number, run in enumerate(line.runs[first_run:], first_run):
        if tatweel_width := _tatweel_width(run):
            # An empty mapping of tatweels asks only for the flags.
            reshaped, glyph_infos = shaper.shape(run.item, run.start, run.end, run.size, {})
            stretchable = _StretchableRun(number, reshaped.clusters, glyph_infos, tatweel_width)
            run_at_index |= dict.fromkeys(range(run.start + 1, run.end), stretchable)
    return run_at_index


def _tatweel_width(run: GlyphRun) -> float:
    """Return the width of one tatweel in this run, or 0 if the run cannot take kashidas."""
    if run.item.script != "Arab" or not run.backward or run.start == run.end:
        return 0.0
    return tatweel_advance(run.item.font, run.item.style.language) * run.scale


def _is_the_name_of_god(word: str) -> bool:
    """Return whether a word is "Allah". That has a fixed form and is never stretched, even without a ligature."""
    return _NAME_OF_GOD.search(word.replace(TATWEEL, "").replace(_ZERO_WIDTH_JOINER, "")) is not None


def _letters_join(first: str, second: str) -> bool:
    """Return whether two letters join. The joining types are Dual, Left, Right and join-Causing."""
    return bool(first and second) and JOINING_TYPE.of(first) in "DLC" and JOINING_TYPE.of(second) in "DRC"


def _priority_of_join(previous: str, letter: str, following: str) -> _Priority | None:
    """Return the priority of the join between `previous` and `letter`, or None if it may not take a kashida.

    `following` holds the next two letters of the word, or as many as there are.
    """
    previous_group = JOINING_GROUP.of(previous)
    group = JOINING_GROUP.of(letter)
    is_lam_alef = (previous_group, group) == ("LAM", "ALEF")
    if not _letters_join(previous, letter) or is_lam_alef or _ZERO_WIDTH_JOINER in (previous, letter):
        return None
    if previous == TATWEEL:
        return _Priority.AFTER_TYPED_TATWEEL
    if previous_group in ("SEEN", "SAD"):
        return _Priority.AFTER_SEEN_OR_SAD
    next_letter = following[:1]
    if not _letters_join(letter, next_letter):
        return _PRIORITY_BEFORE_FINAL_LETTER.get(group, _Priority.BEFORE_OTHER_FINAL_LETTER)
    is_next_letter_final = not _letters_join(next_letter, following[1:])
    if group in _TOOTHED_LETTERS and is_next_letter_final and JOINING_GROUP.of(next_letter) in _REH_AND_YEH:
        return _Priority.BEFORE_TOOTH_AND_FINAL_REH_OR_YEH
    return None
