"""Run the bidi algorithm backward: find the text that is displayed as a given line.

Reordering by levels (L2) undoes itself, so it is enough to find the level of each character of the line. There is no
direct way to compute these levels, so they are guessed, and each guess is checked:

1. Guesses come from resolving the displayed line as if it were text, from the left and from the right.
2. A guess is checked by making the text that it implies, and displaying that text. The result must be the line.
3. Letters of the paragraph's direction always have the paragraph level. The "stretches" between them hardly affect
   each other, so other levels are tried only in the stretches that came out wrong.
4. If no levels work, then no text without controls is displayed like this, and controls are added.

A character's *level* is even if it runs from left to right, and odd if it runs from right to left. `base` is the level
of the paragraph, 0 or 1, and text at a higher level is *raised*. *Controls* are invisible characters that change the
order. Two kinds are used here: a *mark* (LRM, RLM) acts like a letter of one direction, and an *override* (LRO, RLO)
forces a direction on all text up to the control PDF, "pop directional formatting".

`classes` is a string with one character for each of the text, which stands for its bidi class: L for a Latin letter, R
for a Hebrew one, AL for an Arabic one, WS for a space and S for a tab. So regular expressions can search it. Names such
as L2 and W7 are the rules of the Unicode Bidirectional Algorithm (UAX #9).
"""

import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from ..bidi.classes import AL, CONTROL_CHARACTER, LRM, LRO, PDF, RLM, RLO, WS, L, R, S, direction_mark
from ..bidi.levels import resolve_levels
from ..bidi.reorder import level_runs, reset_white_space, visual_order
from ..ucd import BIDI_CLASS, MIRROR_PAIR

_MAX_TRIALS = 200
_MAX_CHARACTERS_TRIED = 200_000  # A very long line gets fewer trials, so that the time stays linear.
_STRETCH_PATTERNS = {0: f"[^{L}]+", 1: f"[^{R}{AL}]+"}  # for classes, by paragraph level
# For classes, this matches all the spaces before a tab or at the end of the text. It matches none between two words.
_SPACES_BEFORE_TAB_OR_END = f"(?<!{WS}){WS}++(?={S}|$)"


class LogicalOrder(NamedTuple):
    """How to turn a displayed line into its text."""

    order: list[int]  # the line's indices, in logical order
    levels: bytes  # the level of each character, by its index in the line
    controls: dict[int, str]  # the controls that the text needs, by the position in `order` that they stand before


class _StretchLevels(NamedTuple):
    """Levels to try in one stretch of the line."""

    stretch: slice
    levels: bytes


def find_logical_order(line: str, base: int) -> LogicalOrder:
    """Find the logical order of a line that was displayed at the paragraph level `base`.

    `line` must have no controls, and only one character for each group of characters that moves as a unit.
    """
    classes = BIDI_CLASS.classify(line)
    stretches = [slice(*match.span()) for match in re.finditer(_STRETCH_PATTERNS[base], classes)]
    guesses = _guess_levels(line, classes, base)
    levels = next(guesses)
    wrong_stretches = _find_wrong_stretches(line, levels, base, stretches)
    if wrong_stretches:
        levels, wrong_stretches = _try_other_levels(line, base, stretches, wrong_stretches, [levels, *guesses])
    controls = _find_controls(line, levels, base, wrong_stretches) if wrong_stretches else {}
    return LogicalOrder(_reordered_indices(levels), levels, controls)


def mirror_if_rtl(character: str, level: int) -> str:
    """Return the character's mirror pair if it has one and the level is odd, and otherwise the character (L4)."""
    return MIRROR_PAIR.get(character, character) if level & 1 else character


def _line_levels(text: str, classes: str, base: int, *, pair_brackets: bool = True) -> bytes:
    """Return the levels of a text that is displayed as one line."""
    levels = resolve_levels(text, classes, base, pair_brackets=pair_brackets)
    return reset_white_space(classes, levels, base)


def _reordered_indices(levels: bytes) -> list[int]:
    """Return the indices in the order that L2 gives them."""
    runs = level_runs(levels)
    indices: list[int] = []
    for run_number in visual_order([level for _, _, level in runs]):
        start, end, level = runs[run_number]
        indices += reversed(range(start, end)) if level & 1 else range(start, end)
    return indices


def _reorder(characters: str, levels: bytes) -> str:
    """Reorder and mirror the characters. This turns a text into its displayed line, and a line into its text."""
    return "".join([mirror_if_rtl(characters[index], levels[index]) for index in _reordered_indices(levels)])


def _display(text: str, base: int) -> str:
    return _reorder(text, _line_levels(text, BIDI_CLASS.classify(text), base))


def _guess_levels(line: str, classes: str, base: int) -> Iterator[bytes]:
    """Yield guesses at the levels of a displayed line, the likeliest first."""
    backward_line = "".join([mirror_if_rtl(character, level=1) for character in reversed(line)])
    for pair_brackets in (True, False):
        # Read from the left, a number follows the Latin word that it belongs to (W7). An Arabic letter on its left
        # comes after it in the text, so AL is replaced to keep W2 from applying.
        yield _line_levels(line, classes.replace(AL, R), base, pair_brackets=pair_brackets)
        # Read from the right, a number follows the Arabic word that it belongs to (W2).
        yield _line_levels(backward_line, classes[::-1], base, pair_brackets=pair_brackets)[::-1]


def _find_wrong_stretches(line: str, levels: bytes, base: int, stretches: list[slice]) -> list[slice]:
    """Return the stretches in which the text that these levels imply is not displayed as the line."""
    displayed = _display(_reorder(line, levels), base)
    if displayed == line:
        return []
    return [stretch for stretch in stretches if displayed[stretch] != line[stretch]]


def _try_other_levels(
    line: str, base: int, stretches: list[slice], wrong_stretches: list[slice], guesses: list[bytes]
) -> tuple[bytes, list[slice]]:
    """Improve the first guess, and return the best levels and the stretches that are still wrong.

    Each trial changes all wrong stretches at once, and keeps the changes that fix their stretch.
    """
    levels = guesses[0]
    alternatives = {stretch.start: _alternative_levels([guess[stretch] for guess in guesses]) for stretch in stretches}
    trial_count = min(_MAX_TRIALS, _MAX_CHARACTERS_TRIED // len(line))
    trial_count = max(trial_count, len(guesses) - 1)  # Even the longest line gets a trial for each other guess.
    for _ in range(trial_count):
        changes = []
        for stretch in wrong_stretches:
            alternative = next(alternatives[stretch.start], None)
            if alternative is not None:
                changes.append(_StretchLevels(stretch, alternative))
        if not changes:
            break
        trial_levels = _apply_changes(levels, changes)
        still_wrong = {stretch.start for stretch in _find_wrong_stretches(line, trial_levels, base, stretches)}
        fixes = [change for change in changes if change.stretch.start not in still_wrong]
        if fixes:
            levels = _apply_changes(levels, fixes)
            wrong_stretches = _find_wrong_stretches(line, levels, base, stretches)
    return levels, wrong_stretches


def _apply_changes(levels: bytes, changes: list[_StretchLevels]) -> bytes:
    changed = bytearray(levels)
    for change in changes:
        changed[change.stretch] = change.levels
    return bytes(changed)


def _alternative_levels(guesses: list[bytes]) -> Iterator[bytes]:
    """Yield levels for one stretch: the guesses after the first, then the start of each with the end of another."""
    distinct_guesses = list(dict.fromkeys(guesses))
    combinations = (
        first[:cut] + second[cut:]
        for cut in range(1, len(guesses[0]))
        for first in distinct_guesses
        for second in distinct_guesses
        if first[cut - 1] != second[cut - 1]  # Otherwise an earlier cut gives the same levels.
    )
    tried = {guesses[0]}
    for levels in chain(distinct_guesses, combinations):
        if levels not in tried:
            tried.add(levels)
            yield levels


def _find_controls(line: str, levels: bytes, base: int, wrong_stretches: list[slice]) -> dict[int, str]:
    """Return the controls that make the text display as the line: direction marks if they suffice, or overrides."""
    logical_levels = bytes(levels[index] for index in _reordered_indices(levels))
    marks = _marks_between_runs(logical_levels, base, wrong_stretches)
    text = _reorder(line, levels)
    marked_text = "".join(marks.get(position, "") + character for position, character in enumerate(text))
    if _display(marked_text, base).replace(RLM, "").replace(LRM, "") == line:
        return marks
    controls = _overrides_for_levels(logical_levels, base)
    # L1 would take white space at the end of the text, or before a tab, out of its override. A mark prevents that.
    for spaces in re.finditer(_SPACES_BEFORE_TAB_OR_END, BIDI_CLASS.classify(text)):
        raised_indices = [index for index in range(*spaces.span()) if logical_levels[index] > base]
        if raised_indices:
            after_last = raised_indices[-1] + 1
            controls[after_last] = LRM + controls.get(after_last, "")  # Inside an override, either mark will do.
    return controls


def _marks_between_runs(logical_levels: bytes, base: int, wrong_stretches: list[slice]) -> dict[int, str]:
    """Return marks of the paragraph's direction that separate the raised runs within each wrong stretch."""
    marks = {}
    for stretch in wrong_stretches:
        # A stretch is a range of the displayed line. In a right-to-left paragraph, the text starts at the other end.
        start = len(logical_levels) - stretch.stop if base else stretch.start
        end = start + stretch.stop - stretch.start
        raised_run_ends = [run_end for _, run_end, level in level_runs(logical_levels[start:end]) if level > base]
        for run_end in raised_run_ends[:-1]:
            marks[start + run_end] = direction_mark(base)
    return marks


def _overrides_for_levels(logical_levels: bytes, base: int) -> dict[int, str]:
    """Return nested overrides that spell out every level."""
    overrides = {}
    outside_level = base - 1  # The text at the paragraph level needs an override too.
    open_level = outside_level
    for start, _, level in level_runs(logical_levels):
        openers = [CONTROL_CHARACTER[RLO if opened & 1 else LRO] for opened in range(open_level + 1, level + 1)]
        closers = CONTROL_CHARACTER[PDF] * max(open_level - level, 0)
        overrides[start] = "".join(openers) + closers
        open_level = level
    overrides[len(logical_levels)] = CONTROL_CHARACTER[PDF] * (open_level - outside_level)
    return overrides
