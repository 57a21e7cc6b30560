"""X1 to I2 in order: from a paragraph's classes to its levels."""

import re

from .brackets import resolve_brackets
from .classes import AL, AN, BN, EMBEDDING, EN, MAX_DEPTH, REMOVED, B, L, R, direction_of
from .explicit import EXPLICIT, explicit_levels, isolating_run_sequences, match_isolates
from .implicit import implicit_levels, resolve_neutrals
from .weak import resolve_weak

_KEPT = re.compile(f"[^{REMOVED}]+")
_UP_TO_SEPARATOR = re.compile(f"[^{B}]*{B}|[^{B}]+")


def resolve_levels(text: str, classes: str, base: int, max_depth: int = MAX_DEPTH, pair: bool = True) -> bytes:
    """A level for every character. `pair` applies N0."""
    if classes.find(B, 0, -1) >= 0:  # X8: nothing reaches past a separator
        parts = [slice(*match.span()) for match in _UP_TO_SEPARATOR.finditer(classes)]
        return b"".join([resolve_levels(text[part], classes[part], base, max_depth, pair) for part in parts])
    if EXPLICIT.search(classes):
        return _resolve_with_controls(text, classes, base, max_depth, pair)
    if base == 0 and R not in classes and AL not in classes and AN not in classes:
        return bytes(len(classes))
    if base == 1 and L not in classes and EN not in classes and AN not in classes:
        return b"\1" * len(classes)
    if BN in classes:
        return _resolve_with_controls(text, classes, base, max_depth, pair)
    direction = direction_of(base)
    return _resolve_sequence(text, classes, base, direction, direction, pair)


def _resolve_sequence(text: str, classes: str, level: int, sos: str, eos: str, pair: bool) -> bytes:
    embedding = direction_of(level)
    classes = sos + classes.replace(EMBEDDING, embedding)
    types = resolve_weak(classes)
    if pair:
        types = resolve_brackets(" " + text, classes, types, embedding)
    return implicit_levels(resolve_neutrals(types + eos, embedding)[1:-1], level)


def _resolve_with_controls(text: str, classes: str, base: int, max_depth: int, pair: bool) -> bytes:
    kept = [slice(*match.span()) for match in _KEPT.finditer(classes)]  # X9

    def without_removed(string: str) -> str:
        return "".join([string[part] for part in kept])

    if EXPLICIT.search(classes):
        levels, types = explicit_levels(classes, base, max_depth, match_isolates(classes)[1])
        levels = b"".join([levels[part] for part in kept])
        resolved = _resolve_sequences(
            without_removed(text), without_removed(classes), without_removed(types), levels, base, pair
        )
    else:
        resolved = resolve_levels(without_removed(text), without_removed(classes), base, max_depth, pair)
    return _restore_removed(resolved, kept, len(classes), base)


def _resolve_sequences(text: str, classes: str, types: str, levels: bytes, base: int, pair: bool) -> bytes:
    resolved = bytearray(levels)
    for ranges, sos, eos in isolating_run_sequences(classes, levels, base):
        sequence_text = "".join([text[start:end] for start, end in ranges])
        sequence_types = "".join([types[start:end] for start, end in ranges])
        sequence = _resolve_sequence(sequence_text, sequence_types, levels[ranges[0][0]], sos, eos, pair)
        done = 0
        for start, end in ranges:
            resolved[start:end] = sequence[done : done + end - start]
            done += end - start
    return bytes(resolved)


def _restore_removed(resolved: bytes, kept: list[slice], length: int, base: int) -> bytes:
    """Section 5.2: what X9 removed takes the level before it, and so splits no run."""
    levels = bytearray()
    done = 0
    for part in [*kept, slice(length, length)]:
        levels += (levels[-1:] or bytes([base])) * (part.start - len(levels))
        levels += resolved[done : done + part.stop - part.start]
        done += part.stop - part.start
    return bytes(levels)
