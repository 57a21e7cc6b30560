"""Compute a paragraph's levels from its classes, by running the rules X1 to I2 in order.

Levels are `bytes`, with one byte for each character. In this package, `base` is always the paragraph level: 0 or 1.
"""

import re

from .brackets import resolve_brackets
from .classes import AL, AN, BN, EMBEDDING, EN, MAX_DEPTH, REMOVED, B, L, R, direction_of
from .explicit import EXPLICIT_CONTROL, explicit_levels, isolating_run_sequences
from .implicit import implicit_levels, resolve_neutrals
from .weak import resolve_weak

# These patterns run on classes.
_KEPT_BY_X9 = re.compile(f"[^{REMOVED}]+")
_UP_TO_SEPARATOR = re.compile(f"[^{B}]*{B}|[^{B}]+")


def resolve_levels(text: str, classes: str, base: int, max_depth: int = MAX_DEPTH, pair_brackets: bool = True) -> bytes:
    """Return the level of every character. Without `pair_brackets`, the rule N0 is skipped."""
    if classes.find(B, 0, -1) >= 0:  # X8: no rule looks past a paragraph separator.
        parts = [slice(*match.span()) for match in _UP_TO_SEPARATOR.finditer(classes)]
        return b"".join([resolve_levels(text[part], classes[part], base, max_depth, pair_brackets) for part in parts])
    if EXPLICIT_CONTROL.search(classes):
        return _resolve_with_controls(text, classes, base, max_depth, pair_brackets)
    # If nothing runs against the paragraph's direction, every character has the paragraph level.
    if base == 0 and R not in classes and AL not in classes and AN not in classes:
        return bytes(len(classes))
    if base == 1 and L not in classes and EN not in classes and AN not in classes:
        return b"\1" * len(classes)
    if BN in classes:
        return _resolve_with_controls(text, classes, base, max_depth, pair_brackets)
    direction = direction_of(base)
    return _resolve_sequence(text, classes, base, direction, direction, pair_brackets)


def _resolve_sequence(text: str, classes: str, level: int, sos: str, eos: str, pair_brackets: bool) -> bytes:
    """Return the levels of one isolating run sequence, whose embedding level is `level` (W1 to I2)."""
    embedding = direction_of(level)
    classes = sos + classes.replace(EMBEDDING, embedding)
    types = resolve_weak(classes)
    if pair_brackets:
        types = resolve_brackets(" " + text, classes, types, embedding)  # The space stands at the index of sos.
    types = resolve_neutrals(types + eos, embedding)
    return implicit_levels(types[1:-1], level)


def _resolve_with_controls(text: str, classes: str, base: int, max_depth: int, pair_brackets: bool) -> bytes:
    """Return the levels of a paragraph that has explicit controls, or other characters that X9 removes."""
    kept_parts = [slice(*match.span()) for match in _KEPT_BY_X9.finditer(classes)]

    def without_removed(string: str) -> str:
        return "".join([string[part] for part in kept_parts])

    kept_text = without_removed(text)
    kept_classes = without_removed(classes)
    if EXPLICIT_CONTROL.search(classes):
        levels, types = explicit_levels(classes, base, max_depth)
        kept_levels = b"".join([levels[part] for part in kept_parts])
        kept_types = without_removed(types)
        resolved = _resolve_sequences(kept_text, kept_classes, kept_types, kept_levels, base, pair_brackets)
    else:
        resolved = resolve_levels(kept_text, kept_classes, base, max_depth, pair_brackets)
    return _restore_removed(resolved, kept_parts, len(classes), base)


def _resolve_sequences(text: str, classes: str, types: str, levels: bytes, base: int, pair_brackets: bool) -> bytes:
    """Resolve each isolating run sequence, and return the final levels. `levels` are the explicit levels."""
    resolved = bytearray(levels)
    for ranges, sos, eos in isolating_run_sequences(classes, levels, base):
        sequence_text = "".join([text[start:end] for start, end in ranges])
        sequence_types = "".join([types[start:end] for start, end in ranges])
        first_index, _ = ranges[0]
        sequence_levels = _resolve_sequence(sequence_text, sequence_types, levels[first_index], sos, eos, pair_brackets)
        copied = 0
        for start, end in ranges:
            resolved[start:end] = sequence_levels[copied : copied + end - start]
            copied += end - start
    return bytes(resolved)


def _restore_removed(resolved: bytes, kept_parts: list[slice], length: int, base: int) -> bytes:
    """Return levels for all `length` characters, from the levels of those that X9 kept.

    A removed character takes the level of the character before it, so that it splits no run (UAX #9, section 5.2).
    """
    levels = bytearray()
    copied = 0
    for part in [*kept_parts, slice(length, length)]:
        previous_level = levels[-1:] or bytes([base])
        levels += previous_level * (part.start - len(levels))
        part_length = part.stop - part.start
        levels += resolved[copied : copied + part_length]
        copied += part_length
    return bytes(levels)
