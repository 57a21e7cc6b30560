"""Turn the levels of a line into its visual order, which is the order from left to right (L1, L2)."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from .classes import ISOLATES, REMOVED, WS, B, S

# Matches a run of equal bytes. The usual levels are spelled out first, because the general form is slower.
_LEVEL_RUN = re.compile(rb"\x01+|\x02+|\x00+|(.)\1*", re.DOTALL)
_RESET_BY_L1 = WS + S + B + ISOLATES + REMOVED
_WHITE_SPACE = re.compile(f"[{_RESET_BY_L1}]+")


def level_runs(levels: bytes) -> list[tuple[int, int, int]]:
    """Return (start, end, level) for each run of equal levels, in logical order (BD7)."""
    return [(run.start(), run.end(), levels[run.start()]) for run in _LEVEL_RUN.finditer(levels)]


def level_run_ends(levels: bytes) -> list[int]:
    """Return the end of each run of equal levels."""
    if not levels.strip(levels[:1]):  # All levels are equal.
        return [len(levels)]
    return [run.end() for run in _LEVEL_RUN.finditer(levels)]


def reset_white_space(classes: str, levels: bytes, base: int) -> bytes:
    """Return the levels of a line after L1.

    Tabs and paragraph separators take the paragraph level `base`. So does the white space before them, and the white
    space at the end of the line.
    """
    if S not in classes and classes.find(B, 0, -1) < 0:  # Only the end of the line can change.
        visible_end = len(classes.rstrip(_RESET_BY_L1))
        return levels[:visible_end] + bytes([base]) * (len(levels) - visible_end)
    new_levels = bytearray(levels)
    for white_space in _WHITE_SPACE.finditer(classes):
        start, end = white_space.span()
        if end < len(classes):  # Inside the line, white space is reset only up to its last separator.
            last_separator = max(white_space[0].rfind(S), white_space[0].rfind(B))
            end = start + last_separator + 1
        new_levels[start:end] = bytes([base]) * (end - start)
    return bytes(new_levels)


def visual_order(levels: Sequence[int]) -> list[int]:
    """Return the positions in `levels` from left to right (L2). A level may stand for a character or for a run."""
    order = list(range(len(levels)))
    if len(order) < 2:
        return order
    lowest = min(levels)
    # From the highest level down, reverse each stretch that is at that level or above.
    for threshold in range(max(levels), lowest, -1):
        start = None
        for position, level in enumerate([*levels, -1]):  # The -1 ends the last stretch.
            if level >= threshold:
                if start is None:
                    start = position
            elif start is not None:
                if position - start > 1:
                    order[start:position] = order[start:position][::-1]
                start = None
    # Each remaining level would reverse the entire line, so only an odd number of them has an effect.
    return order[::-1] if lowest & 1 else order


@lru_cache(maxsize=512)
def cached_visual_order(*levels: int) -> Sequence[int]:
    """Return `visual_order(levels)` from a cache. Use it for lines of few runs, whose levels often recur."""
    return visual_order(levels)


def order_runs(starts: Sequence[int], levels: Sequence[int], gaps: Mapping[int, int]) -> list[int]:
    """Return the numbers of the runs from left to right (L2), given the start and the level of each run.

    `gaps` holds the controls that a tailoring stands for, which are not in the text. It maps the index after such a
    control to the control's level. Without these levels, two isolates side by side would be reversed as one
    ("Difficulty 2" in Lanin's proposal; see docs/tailorings.md).
    """
    if not gaps:
        return visual_order(levels)
    run_numbers: list[int | None] = []  # None stands for a gap.
    levels_with_gaps = []
    for number, (start, level) in enumerate(zip(starts, levels)):
        if start in gaps:
            run_numbers.append(None)
            levels_with_gaps.append(gaps[start])
        run_numbers.append(number)
        levels_with_gaps.append(level)
    ordered = [run_numbers[position] for position in visual_order(levels_with_gaps)]
    return [number for number in ordered if number is not None]
