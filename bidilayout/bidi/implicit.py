"""Give neutral characters a direction (N1, N2), and turn the resolved types into levels (I1, I2)."""

import re
from functools import cache

from .classes import AN, EN, ON, L, R

# For each embedding direction: a stretch of types that runs the other way, with the neutrals inside and after it.
# Numbers count as right-to-left here.
_OPPOSITE_STRETCH = {
    L: re.compile(f"[{R}{EN}{AN}][^{L}]*"),
    R: re.compile(f"{L}[{L}{ON}]*"),
}

# How far each type rises above its embedding level. A neutral that is left has the embedding direction (N2).
_RISE_AT_EVEN_LEVEL = {L: 0, R: 1, EN: 2, AN: 2, ON: 0}  # I1
_RISE_AT_ODD_LEVEL = {L: 1, R: 0, EN: 1, AN: 1, ON: 0}  # I2


def resolve_neutrals(types: str, embedding: str) -> str:
    """Return `types` with N1 applied to the neutrals that lie inside text of the direction opposite to `embedding`.

    `types` starts with sos and ends with eos. All other neutrals stay ON, which stands for the embedding direction.
    """
    opposite = L if embedding == R else R
    if embedding == R and L not in types:
        return types

    def resolve_inner_neutrals(stretch: re.Match[str]) -> str:
        # The neutrals at the end of the stretch lie between the two directions, so they stay ON.
        return stretch[0].rstrip(ON).replace(ON, opposite).ljust(len(stretch[0]), ON)

    return _OPPOSITE_STRETCH[embedding].sub(resolve_inner_neutrals, types)


@cache
def _level_table(level: int) -> bytes:
    """Return a table for `bytes.translate` that maps each type to its final level."""
    rises = _RISE_AT_ODD_LEVEL if level & 1 else _RISE_AT_EVEN_LEVEL
    return bytes.maketrans("".join(rises).encode(), bytes(level + rise for rise in rises.values()))


def implicit_levels(types: str, level: int) -> bytes:
    """Return the final level of each type in a sequence whose embedding level is `level` (N2, I1, I2)."""
    return types.encode("ascii").translate(_level_table(level))
