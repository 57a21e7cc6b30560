"""L1 and L2: from a line's levels to its order."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from .classes import ISOLATES, REMOVED, WS, B, S

_LEVEL_RUN = re.compile(rb"\x01+|\x02+|\x00+|(.)\1*", re.DOTALL)  # the usual levels first, for speed
_BLANKS = WS + S + B + ISOLATES + REMOVED
_BLANK = re.compile(f"[{_BLANKS}]+")


def level_runs(levels: bytes) -> list[tuple[int, int, int]]:
    """BD7: start, end and level of each run, in logical order."""
    return [(run.start(), run.end(), levels[run.start()]) for run in _LEVEL_RUN.finditer(levels)]


def level_run_ends(levels: bytes) -> list[int]:
    if not levels.strip(levels[:1]):
        return [len(levels)]
    return [run.end() for run in _LEVEL_RUN.finditer(levels)]


def reset_white_space(classes: str, levels: bytes, base: int) -> bytes:
    """L1: separators, and white space before them or at the line's end, take the paragraph level."""
    if S not in classes and classes.find(B, 0, -1) < 0:
        kept = len(classes.rstrip(_BLANKS))
        return levels[:kept] + bytes([base]) * (len(levels) - kept)
    reset = bytearray(levels)
    for blank in _BLANK.finditer(classes):
        start, end = blank.span()
        if end < len(classes):
            end = start + max(blank[0].rfind(S), blank[0].rfind(B)) + 1
        reset[start:end] = bytes([base]) * (end - start)
    return bytes(reset)


def visual_order(levels: Sequence[int]) -> list[int]:
    """L2: positions in `levels` from left to right. Each may stand for a whole run."""
    order = list(range(len(levels)))
    if len(order) < 2:
        return order
    lowest, *higher = sorted(set(levels))
    for level in range(higher[-1], lowest, -1) if higher else ():
        start = None
        for position, own in enumerate([*levels, -1]):
            if own >= level:
                if start is None:
                    start = position
            elif start is not None:
                if position - start > 1:
                    order[start:position] = order[start:position][::-1]
                start = None
    return order[::-1] if lowest & 1 else order


@lru_cache(maxsize=512)
def cached_visual_order(*levels: int) -> Sequence[int]:
    """As `visual_order`, for the few runs of a usual line, whose levels recur."""
    return visual_order(levels)


def order_runs(starts: Sequence[int], levels: Sequence[int], gaps: Mapping[int, int]) -> list[int]:
    """L2 for runs between which controls may stand that are not in the text.

    `gaps` has the level of such a control by the index it precedes. Without it, two isolates side by
    side would be reversed as one (Lanin's "Difficulty 2").
    """
    if not gaps:
        return visual_order(levels)
    runs: list[int | None] = []
    all_levels = []
    for run, (start, level) in enumerate(zip(starts, levels)):
        if start in gaps:
            runs.append(None)
            all_levels.append(gaps[start])
        runs.append(run)
        all_levels.append(level)
    ordered = [runs[position] for position in visual_order(all_levels)]
    return [run for run in ordered if run is not None]
