"""Find pairs of brackets (BD16), and give both brackets of a pair the same direction (N0)."""

import re

from ..ucd import CLOSING_BRACKET, OPENING_BRACKET
from .classes import AN, EN, NSM, ON, L, R

BRACKET = re.compile(f"[{re.escape(''.join(CLOSING_BRACKET) + ''.join(OPENING_BRACKET))}]")
MAX_OPEN_BRACKETS = 63  # BD16

# Two brackets can form a pair if they have the same kind. A kind is named by its opening bracket.
BRACKET_KIND = OPENING_BRACKET | {opening: opening for opening in CLOSING_BRACKET}
# Canonical equivalents have the same kind. Only U+2329 and U+232A have a canonical decomposition.
BRACKET_KIND |= {"\u2329": "\u3008", "\u232a": "\u3008"}


def bracket_pairs(text: str, types: str) -> list[tuple[int, int]]:
    """Return the opening and the closing index of each pair of brackets, sorted (BD16)."""
    pairs: list[tuple[int, int]] = []
    open_kinds: list[str] = []
    open_indices: list[int] = []
    for match in BRACKET.finditer(text):
        bracket = match[0]
        index = match.start()
        if types[index] != ON:  # BD14, BD15: a bracket counts only while its type is ON.
            continue
        if bracket in CLOSING_BRACKET:  # The keys of this table are the opening brackets.
            if len(open_kinds) == MAX_OPEN_BRACKETS:
                return []
            open_kinds.append(BRACKET_KIND[bracket])
            open_indices.append(index)
        elif BRACKET_KIND[bracket] in open_kinds:
            # Brackets that were opened inside this pair, and never closed, are dropped.
            while open_kinds.pop() != BRACKET_KIND[bracket]:
                open_indices.pop()
            pairs.append((open_indices.pop(), index))
    return sorted(pairs)


def resolve_brackets(text: str, classes: str, types: str, embedding: str) -> str:
    """Return `types` with a direction, L or R, for each pair of brackets that encloses strong text (N0).

    `classes` are from before W1, and `types` from after W7. Both start with sos, and `text` has a filler there.
    `embedding` is the embedding direction.
    """
    if not BRACKET.search(text) or not (pairs := bracket_pairs(text, types)):
        return types
    resolved = bytearray(types, "ascii")
    directions = bytearray(types.replace(EN, R).replace(AN, R), "ascii")  # In N0, numbers count as R.
    same = ord(embedding)
    opposite = ord(L if embedding == R else R)
    neutral = ord(ON)
    for opening, closing in pairs:
        if directions.find(same, opening, closing) >= 0:  # N0 b
            direction = same
        elif directions.find(opposite, opening, closing) >= 0:  # N0 c: the strong type before the pair decides.
            before = opening - 1
            while directions[before] == neutral:
                before -= 1
            direction = directions[before]
        else:  # N0 d
            continue
        for index in (opening, closing):
            resolved[index] = directions[index] = direction
            while classes[index + 1 : index + 2] == NSM:  # Marks take the direction of their bracket.
                index += 1
                resolved[index] = directions[index] = direction
    return resolved.decode("ascii")
