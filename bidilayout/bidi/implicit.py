"""N1, N2, I1 and I2: neutrals and final levels."""

import re
from functools import cache

from .classes import AN, EN, ON, L, R

# From the first to the last character of a stretch that runs against the embedding direction.
_OPPOSITE_STRETCH = {
    L: re.compile(f"[{R}{EN}{AN}][^{L}]*"),
    R: re.compile(f"{L}[{L}{ON}]*"),
}


def resolve_neutrals(types: str, embedding: str) -> str:
    """N1, on types between sos and eos. What stays ON takes the embedding direction (N2)."""
    opposite = L if embedding == R else R
    if embedding == R and L not in types:
        return types

    def fill(stretch: re.Match[str]) -> str:
        return stretch[0].rstrip(ON).replace(ON, opposite).ljust(len(stretch[0]), ON)

    return _OPPOSITE_STRETCH[embedding].sub(fill, types)


@cache
def _level_table(level: int) -> bytes:
    raised = (1, 0, 1, 1, 0) if level & 1 else (0, 1, 2, 2, 0)
    return bytes.maketrans((L + R + EN + AN + ON).encode(), bytes(level + step for step in raised))


def implicit_levels(types: str, level: int) -> bytes:
    """N2, I1, I2."""
    return types.encode("ascii").translate(_level_table(level))
