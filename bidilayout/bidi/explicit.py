"""Find the paragraph level (P2, P3), the explicit levels (X1 to X8) and the isolating run sequences (X10).

Explicit levels come from the controls in the text: embeddings, overrides and isolates. An isolating run sequence is a
run of one explicit level, continued after any isolates inside it. The later rules work on one sequence at a time.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .classes import AL, EMBEDDINGS, FSI, INITIATORS, ISOLATES, LRO, PDF, PDI, RLE, RLI, RLO, B, L, R, direction_of
from .reorder import level_runs

# These patterns run on classes.
EXPLICIT_CONTROL = re.compile(f"[{EMBEDDINGS}{ISOLATES}]")
_ISOLATE_CONTROL = re.compile(f"[{ISOLATES}]")
_STRONG_OR_ISOLATE = re.compile(f"[{L}{R}{AL}{B}{ISOLATES}]")
_STRONG = re.compile(f"[{L}{R}{AL}]")


class Isolates(NamedTuple):
    """What is known of each isolate. The keys are the indices of the isolate initiators."""

    matching_pdi: dict[int, int]  # the index of the PDI that closes the isolate, if there is one (BD9)
    first_strong: dict[int, str]  # the first strong class in the isolate, if there is one (X5c)


class IsolatingRunSequence(NamedTuple):
    """Level runs that the rules treat as one text (BD13)."""

    ranges: list[tuple[int, int]]  # the start and end of each level run
    sos: str  # the direction, L or R, that is assumed before the start of the sequence
    eos: str  # the direction that is assumed after its end


class _Status(NamedTuple):
    """An entry of the directional status stack (X1)."""

    level: int
    override: str  # L or R inside an override, and otherwise empty
    is_isolate: bool


def paragraph_level(classes: str) -> int:
    """Return 1 if the first strong character outside isolates is right-to-left, and otherwise 0 (P2, P3)."""
    if classes[:1] in (L, R, AL):
        return 0 if classes[0] == L else 1
    open_isolates = 0
    for match in _STRONG_OR_ISOLATE.finditer(classes):
        bidi_class = match[0]
        if bidi_class in INITIATORS:
            open_isolates += 1
        elif bidi_class == PDI:
            open_isolates = max(open_isolates - 1, 0)
        elif bidi_class == B:
            open_isolates = 0
        elif open_isolates == 0:
            return 0 if bidi_class == L else 1
    return 0


def match_isolates(classes: str) -> Isolates:
    """Find the matching PDI and the first strong class of each isolate."""
    matching_pdi: dict[int, int] = {}
    first_strong: dict[int, str] = {}
    open_initiators: list[int] = []
    control_indices = [match.start() for match in _ISOLATE_CONTROL.finditer(classes)]
    previous_index = 0
    for index in [*control_indices, len(classes)]:
        # The text since the previous control belongs to the innermost open isolate.
        if open_initiators and open_initiators[-1] not in first_strong:
            strong = _STRONG.search(classes, previous_index, index)
            if strong:
                first_strong[open_initiators[-1]] = strong[0]
        if classes[index : index + 1] != PDI:
            open_initiators.append(index)
        elif open_initiators:
            matching_pdi[open_initiators.pop()] = index
        previous_index = index
    return Isolates(matching_pdi, first_strong)


def explicit_levels(classes: str, base: int, max_depth: int) -> tuple[bytes, str]:
    """Return each character's embedding level, and its type after overrides (X1 to X8).

    `base` is the paragraph level. A control that would open a level above `max_depth` "overflows": it is only counted,
    so that the control that closes it is ignored too.
    """
    first_strong = match_isolates(classes).first_strong
    stack = [_Status(base, override="", is_isolate=False)]
    overflow_isolates = 0
    overflow_embeddings = 0
    valid_isolates = 0
    levels = bytearray()
    types: list[str] = []

    def apply_status_until(end: int) -> None:
        """Give the current level and override to the characters before `end` that have none yet (X6)."""
        level, override, _ = stack[-1]
        start = len(levels)
        types.append(override * (end - start) if override else classes[start:end])
        levels.extend(bytes([level]) * (end - start))

    for match in EXPLICIT_CONTROL.finditer(classes):
        control = match[0]
        index = match.start()
        # A PDI takes the status from after it. Every other control takes the status from before it.
        apply_status_until(index if control == PDI else index + 1)
        if control == PDI:  # X6a
            if overflow_isolates:
                overflow_isolates -= 1
            elif valid_isolates:
                overflow_embeddings = 0
                valid_isolates -= 1
                while not stack[-1].is_isolate:
                    stack.pop()
                stack.pop()
        elif control == PDF:  # X7
            if overflow_isolates:
                continue
            if overflow_embeddings:
                overflow_embeddings -= 1
            elif len(stack) > 1 and not stack[-1].is_isolate:
                stack.pop()
        else:  # X2 to X5c
            is_isolate = control in INITIATORS
            is_rtl = control in (RLE, RLO, RLI) or (control == FSI and first_strong.get(index, L) != L)
            level = stack[-1].level + 1
            if level & 1 != is_rtl:  # The new level must be odd for right-to-left text, and otherwise even.
                level += 1
            if level <= max_depth and not overflow_isolates and not overflow_embeddings:
                override = direction_of(level) if control in (LRO, RLO) else ""
                stack.append(_Status(level, override, is_isolate))
                if is_isolate:
                    valid_isolates += 1
            elif is_isolate:
                overflow_isolates += 1
            elif not overflow_isolates:
                overflow_embeddings += 1
    apply_status_until(len(classes))
    if classes.endswith(B):  # X8: a paragraph separator ends all embeddings, overrides and isolates.
        return bytes(levels[:-1]) + bytes([base]), "".join(types)[:-1] + B
    return bytes(levels), "".join(types)


def isolating_run_sequences(classes: str, levels: bytes, base: int) -> Iterator[IsolatingRunSequence]:
    """Yield the isolating run sequences (BD13, X10). The characters that X9 removes must be gone already."""
    matching_pdi = match_isolates(classes).matching_pdi
    sequences: list[list[tuple[int, int]]] = []
    continues_at: dict[int, list[tuple[int, int]]] = {}  # the sequence that goes on at each PDI
    for start, end, _ in level_runs(levels):
        ranges = continues_at.pop(start, None)
        if ranges is None:
            ranges = []
            sequences.append(ranges)
        ranges.append((start, end))
        if end - 1 in matching_pdi:
            continues_at[matching_pdi[end - 1]] = ranges
    for ranges in sequences:
        start, _ = ranges[0]
        _, end = ranges[-1]
        level_before = levels[start - 1] if start else base
        level_after = base if end == len(levels) or classes[end - 1] in INITIATORS else levels[end]
        sos = direction_of(max(levels[start], level_before))
        eos = direction_of(max(levels[start], level_after))
        yield IsolatingRunSequence(ranges, sos, eos)
