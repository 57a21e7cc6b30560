"""P2, P3 and X1 to X10: the paragraph level, explicit levels and isolating run sequences."""

import re
from collections.abc import Iterator

from .classes import AL, EMBEDDINGS, FSI, INITIATORS, ISOLATES, LRO, PDF, PDI, RLE, RLI, RLO, B, L, R, direction_of
from .reorder import level_runs

EXPLICIT = re.compile(f"[{EMBEDDINGS}{ISOLATES}]")
_ISOLATE = re.compile(f"[{ISOLATES}]")
_STRONG_OR_ISOLATE = re.compile(f"[{L}{R}{AL}{B}{ISOLATES}]")
_STRONG = re.compile(f"[{L}{R}{AL}]")


def paragraph_level(classes: str) -> int:
    """P2, P3: the level of the first strong character outside isolates."""
    if classes[:1] in (L, R, AL):
        return 0 if classes[0] == L else 1
    depth = 0
    for match in _STRONG_OR_ISOLATE.finditer(classes):
        found = match[0]
        if found in INITIATORS:
            depth += 1
        elif found == PDI:
            depth = max(depth - 1, 0)
        elif found == B:
            depth = 0
        elif depth == 0:
            return 0 if found == L else 1
    return 0


def match_isolates(classes: str) -> tuple[dict[int, int], dict[int, str]]:
    """For each isolate initiator: its matching PDI (BD9), and its first strong class (X5c)."""
    matching: dict[int, int] = {}
    first_strong: dict[int, str] = {}
    opened: list[int] = []
    position = 0
    for index in [*(match.start() for match in _ISOLATE.finditer(classes)), len(classes)]:
        if opened and opened[-1] not in first_strong and (strong := _STRONG.search(classes, position, index)):
            first_strong[opened[-1]] = strong[0]
        if classes[index : index + 1] != PDI:
            opened.append(index)
        elif opened:
            matching[opened.pop()] = index
        position = index
    return matching, first_strong


def explicit_levels(classes: str, base: int, max_depth: int, first_strong: dict[int, str]) -> tuple[bytes, str]:
    """X1 to X8: each character's embedding level, and its class after overrides."""
    stack = [(base, "", False)]  # level, override, whether an isolate opened it
    overflow_isolates = overflow_embeddings = valid_isolates = 0
    levels = bytearray()
    types: list[str] = []

    def take_status_until(end: int) -> None:  # X6
        level, override, _ = stack[-1]
        start = len(levels)
        types.append(override * (end - start) if override else classes[start:end])
        levels.extend(bytes([level]) * (end - start))

    for match in EXPLICIT.finditer(classes):
        control, index = match[0], match.start()
        take_status_until(index if control == PDI else index + 1)
        if control == PDI:  # X6a
            if overflow_isolates:
                overflow_isolates -= 1
            elif valid_isolates:
                overflow_embeddings = 0
                valid_isolates -= 1
                while not stack.pop()[2]:
                    pass
        elif control == PDF:  # X7
            if overflow_isolates:
                continue
            if overflow_embeddings:
                overflow_embeddings -= 1
            elif len(stack) > 1 and not stack[-1][2]:
                stack.pop()
        else:  # X2 to X5c
            isolate = control in INITIATORS
            odd = control in (RLE, RLO, RLI) or (control == FSI and first_strong.get(index, L) != L)
            level = (stack[-1][0] + 1) | 1 if odd else (stack[-1][0] + 2) & ~1
            if level <= max_depth and not overflow_isolates and not overflow_embeddings:
                stack.append((level, direction_of(level) if control in (LRO, RLO) else "", isolate))
                valid_isolates += isolate
            elif isolate:
                overflow_isolates += 1
            elif not overflow_isolates:
                overflow_embeddings += 1
    take_status_until(len(classes))
    if classes.endswith(B):  # X8
        return bytes(levels[:-1]) + bytes([base]), "".join(types)[:-1] + B
    return bytes(levels), "".join(types)


def isolating_run_sequences(classes: str, levels: bytes, base: int) -> Iterator[tuple[list[tuple[int, int]], str, str]]:
    """BD13 and X10, on text without what X9 removes: each sequence's ranges, its sos and its eos."""
    matching, _ = match_isolates(classes)
    sequences: list[list[tuple[int, int]]] = []
    waiting: dict[int, list[tuple[int, int]]] = {}
    for start, end, _ in level_runs(levels):
        sequence = waiting.pop(start, None)
        if sequence is None:
            sequence = []
            sequences.append(sequence)
        sequence.append((start, end))
        if end - 1 in matching:
            waiting[matching[end - 1]] = sequence
    for sequence in sequences:
        start, end = sequence[0][0], sequence[-1][1]
        before = levels[start - 1] if start else base
        after = base if end == len(levels) or classes[end - 1] in INITIATORS else levels[end]
        yield sequence, direction_of(max(levels[start], before)), direction_of(max(levels[start], after))
