"""Stretching Arabic by drawing out the join between two letters."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from ..shaping.harfbuzz import SAFE_TO_INSERT_TATWEEL, flags_at
from ..shaping.runs import GlyphRun
from ..shaping.tatweel import TATWEEL, tatweel_advance
from ..ucd import JOINING_GROUP, JOINING_TYPE
from .draft import Draft
from .tolerance import EPSILON

_LONGEST = 1.5  # em, at one place
_WORD = re.compile(r"\S+")
_NAME_OF_GOD = re.compile("لل[هہھە][میي]?(?!\\w)")  # with the heh of any language; also as اللهم and اللهی
_YEH = ("YEH", "FARSI_YEH", "YEH_WITH_TAIL", "YEH_BARREE")
_TOOTHED = ("BEH", "NOON", "NYA", "YEH", "FARSI_YEH")
_BEFORE_FINAL = {
    **dict.fromkeys(("TEH_MARBUTA", "TEH_MARBUTA_GOAL", "HEH", "HEH_GOAL", "DAL"), 3),
    **dict.fromkeys(("ALEF", "TAH", "LAM", "KAF", "GAF"), 4),
    **dict.fromkeys(("WAW", "AIN", "QAF", "FEH"), 6),
}


class _Place(NamedTuple):
    priority: int  # the lowest is preferred
    before: int  # the index of the letter after the join
    run: int
    width: float  # of one tatweel


def elongate(line: Draft, first: int, length: float, has_spaces: bool) -> Draft:
    """The line with as many tatweels as fit, in runs from `first` on. Spaces take the remainder."""
    places = sorted(_best_of_each_word(line, first))
    room = length - line.extent
    while counts := _share(line, places, room, has_spaces):
        runs = list(line.runs)
        for number in {place.run for place in counts}:
            run, tatweels = (
                runs[number],
                {place.before: count for place, count in counts.items() if place.run == number},
            )
            runs[number], _ = line.paragraph.shaper.shape(run.item, run.start, run.end, run.size, tatweels)
        stretched = line.with_runs(runs)
        if stretched.extent <= length + EPSILON:
            return stretched
        # The font made wider forms than its plain tatweel promised.
        room -= max(stretched.extent - length, min(place.width for place in counts))
    return line


def _share(line: Draft, places: list[_Place], room: float, has_spaces: bool) -> dict[_Place, int]:
    """One tatweel to each place in order of priority, round after round."""
    counts: dict[_Place, int] = {}
    longest = _LONGEST if has_spaces else 4 * _LONGEST
    while places:
        growing = []
        for place in places:
            count = counts.get(place, 0) + 1
            if place.width <= room and count * place.width <= longest * line.runs[place.run].size:
                counts[place] = count
                room -= place.width
                growing.append(place)
        places = growing
    return counts


def _best_of_each_word(line: Draft, first: int) -> Iterator[_Place]:
    text = line.paragraph.shaper.text
    flagged: dict[int, tuple[int, GlyphRun, list[Any], float]] = {}
    for number, run in enumerate(line.runs[first:], first):
        if width := _tatweel_width(run):
            shaped, infos = line.paragraph.shaper.shape(run.item, run.start, run.end, run.size, {})
            flagged |= dict.fromkeys(range(run.start + 1, run.end), (number, shaped, infos, width))
    for word in _WORD.finditer(text, line.start, line.visible_end):
        letters = [index for index in range(*word.span()) if JOINING_TYPE.of(text[index]) != "T"]
        places = []
        for position, (before, index) in enumerate(pairwise(letters)):
            if index not in flagged:
                continue
            number, shaped, infos, width = flagged[index]
            following = "".join(text[later] for later in letters[position + 2 : position + 4])
            priority = _priority(text[before], text[index], following)
            if priority and (flags_at(infos, shaped.clusters, index) or 0) & SAFE_TO_INSERT_TATWEEL:
                places.append(_Place(priority, index, number, width))
        if places and not _is_the_name_of_god("".join(text[index] for index in letters)):
            yield min(places, key=lambda place: (place.priority, -place.before))


def _tatweel_width(run: GlyphRun) -> float:
    """0 where the run cannot be drawn out."""
    if run.item.script != "Arab" or not run.backward or run.start == run.end:
        return 0.0
    return tatweel_advance(run.item.font, run.item.style.language) * run.scale


def _is_the_name_of_god(word: str) -> bool:
    """It has a fixed form that is not drawn out, whether or not the font has a ligature for it."""
    return _NAME_OF_GOD.search(word.replace(TATWEEL, "").replace("\u200d", "")) is not None


def _joins(before: str, after: str) -> bool:
    return bool(before and after) and JOINING_TYPE.of(before) in "DLC" and JOINING_TYPE.of(after) in "DRC"


def _priority(before: str, letter: str, following: str) -> int | None:
    """The usual order of preference for the join before `letter`; None where no kashida may go."""
    group_before, group = JOINING_GROUP.of(before), JOINING_GROUP.of(letter)
    if not _joins(before, letter) or (group_before, group) == ("LAM", "ALEF") or "\u200d" in (before, letter):
        return None
    if before == TATWEEL:
        return 1
    if group_before in ("SEEN", "SAD"):
        return 2
    if not _joins(letter, following[:1]):
        return _BEFORE_FINAL.get(group, 7)
    ends_word = not _joins(following[0], following[1:])
    return 5 if group in _TOOTHED and ends_word and JOINING_GROUP.of(following[0]) in ("REH", *_YEH) else None
