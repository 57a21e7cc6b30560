"""The bidi algorithm backward: levels under which some text is displayed as a given line.

L2 undoes itself, so a level for each character of the line is all that must be found. Guesses are made by
resolving the line itself, and each is tried by displaying the text that it gives.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from ..bidi.classes import AL, CONTROL_CHARACTER, LRM, LRO, PDF, RLM, RLO, L, R
from ..bidi.levels import resolve_levels
from ..bidi.reorder import level_runs, reset_white_space, visual_order
from ..ucd import BIDI_CLASS, MIRROR_PAIR

_MOST_TRIALS = 200
_MOST_CHARACTERS_TRIED = 200_000  # fewer trials for a very long line, which keeps the time linear
_STRETCH = {0: f"[^{L}]+", 1: f"[^{R}{AL}]+"}


class Reading(NamedTuple):
    """A line in logical order."""

    order: list[int]  # indices into the line
    levels: bytes  # by index into the line
    controls: dict[int, str]  # what must stand before a place in `order`, for the text to be displayed as the line


def read_line(line: str, base: int) -> Reading:
    """`line` has one character for each unit that is reordered, and no controls."""
    classes = BIDI_CLASS.classify(line)
    # Letters of the paragraph's direction have its level. What lies between them is solved stretch by stretch.
    stretches = [slice(*match.span()) for match in re.finditer(_STRETCH[base], classes)]
    guesses = _guesses(line, classes, base)
    levels = next(guesses)
    wrong = _wrong_stretches(line, levels, base, stretches)
    if wrong:
        levels, wrong = _improved(line, classes, base, stretches, levels, wrong, list(guesses))
    order = _order(levels)
    return Reading(order, levels, _controls(line, levels, base, wrong) if wrong else {})


def mirrored(character: str, level: int) -> str:
    return MIRROR_PAIR.get(character, character) if level & 1 else character


def _levels(text: str, classes: str, base: int, pair: bool = True) -> bytes:
    return reset_white_space(classes, resolve_levels(text, classes, base, pair=pair), base)


def _order(levels: bytes) -> list[int]:
    runs = level_runs(levels)
    ordered = [runs[place] for place in visual_order([level for _, _, level in runs])]
    return [index for start, end, level in ordered for index in range(start, end)[:: -1 if level & 1 else 1]]


def _guesses(line: str, classes: str, base: int) -> Iterator[bytes]:
    """Read from the left, a number belongs to the Latin word before it. From the right, W2 sees the right letter."""
    backward = "".join([mirrored(character, 1) for character in reversed(line)])
    for pair in (True, False):
        yield _levels(line, classes.replace(AL, R), base, pair)
        yield _levels(backward, classes[::-1], base, pair)[::-1]


def _typed(line: str, levels: bytes) -> list[str]:
    return [mirrored(line[index], levels[index]) for index in _order(levels)]


def _displayed(text: str, base: int) -> str:
    levels = _levels(text, BIDI_CLASS.classify(text), base)
    return "".join(_typed(text, levels))


def _wrong_stretches(line: str, levels: bytes, base: int, stretches: Sequence[slice]) -> list[slice]:
    shown = _displayed("".join(_typed(line, levels)), base)
    return [] if shown == line else [stretch for stretch in stretches if shown[stretch] != line[stretch]]


def _improved(
    line: str,
    classes: str,
    base: int,
    stretches: list[slice],
    levels: bytes,
    wrong: list[slice],
    guesses: list[bytes],
) -> tuple[bytes, list[slice]]:
    """Tries other levels in all the wrong stretches at once, and keeps those that mend one."""
    others = {own.start: _alternatives(classes[own], [guess[own] for guess in [levels, *guesses]]) for own in stretches}
    for _ in range(max(len(guesses), min(_MOST_TRIALS, _MOST_CHARACTERS_TRIED // len(line)))):
        changes = [(own, other) for own in wrong for other in islice(others[own.start], 1)]
        if not changes:
            break
        trial = _changed(levels, changes)
        still_wrong = {own.start for own in _wrong_stretches(line, trial, base, stretches)}
        if mending := [(own, other) for own, other in changes if own.start not in still_wrong]:
            levels = _changed(levels, mending)
            wrong = _wrong_stretches(line, levels, base, stretches)
    return levels, wrong


def _changed(levels: bytes, changes: list[tuple[slice, bytes]]) -> bytes:
    changed = bytearray(levels)
    for stretch, own in changes:
        changed[stretch] = own
    return bytes(changed)


def _alternatives(classes: str, guesses: list[bytes]) -> Iterator[bytes]:
    """The other guesses for a stretch, and then the start of each with the end of another."""
    distinct = list(dict.fromkeys(guesses))
    crossed = (
        first[:cut] + second[cut:]
        for cut in range(1, len(classes))
        for first in distinct
        for second in distinct
        if first[cut - 1] != second[cut - 1]
    )
    seen = {guesses[0]}
    for levels in chain(distinct, crossed):
        if levels not in seen:
            seen.add(levels)
            yield levels


def _controls(line: str, levels: bytes, base: int, wrong: list[slice]) -> dict[int, str]:
    """For a line that no bare text gives: marks after the runs of its wrong stretches, or failing that overrides."""
    typed, logical_levels = _typed(line, levels), bytes(levels[index] for index in _order(levels))
    marks = {
        end: RLM if base else LRM
        for own in wrong
        for start in [len(line) - own.stop if base else own.start]
        for end in _ends_above(logical_levels[start : start + own.stop - own.start], base, start)[:-1]
    }
    marked = "".join(marks.get(place, "") + character for place, character in enumerate(typed))
    if _displayed(marked, base).replace(RLM, "").replace(LRM, "") == line:
        return marks
    overrides, opened = {}, base - 1
    for start, _, level in [*level_runs(logical_levels), (len(line), 0, base - 1)]:
        openers = [CONTROL_CHARACTER[RLO if own & 1 else LRO] for own in range(opened + 1, level + 1)]
        overrides[start] = "".join(openers) + CONTROL_CHARACTER[PDF] * (opened - level)
        opened = level
    return overrides


def _ends_above(levels: bytes, base: int, offset: int) -> list[int]:
    return [offset + end for _, end, level in level_runs(levels) if level > base]
