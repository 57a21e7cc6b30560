"""BD16 and N0: paired brackets."""

import re

from ..ucd import CLOSING_BRACKET, OPENING_BRACKET
from .classes import AN, EN, NSM, ON, L, R

BRACKET = re.compile(f"[{re.escape(''.join(CLOSING_BRACKET) + ''.join(OPENING_BRACKET))}]")
MAX_OPEN_BRACKETS = 63  # BD16

# The only brackets with a canonical decomposition are U+2329 and U+232A.
BRACKET_KIND = OPENING_BRACKET | {opening: opening for opening in CLOSING_BRACKET}
BRACKET_KIND |= {"\u2329": "\u3008", "\u232a": "\u3008"}


def bracket_pairs(text: str, types: str) -> list[tuple[int, int]]:
    """BD16: the opening and closing index of each pair, sorted. Only what is still ON counts (BD14)."""
    pairs: list[tuple[int, int]] = []
    kinds: list[str] = []
    indices: list[int] = []
    for match in BRACKET.finditer(text):
        bracket, index = match[0], match.start()
        if types[index] != ON:
            continue
        if bracket in CLOSING_BRACKET:
            if len(kinds) == MAX_OPEN_BRACKETS:
                return []
            kinds.append(BRACKET_KIND[bracket])
            indices.append(index)
        elif BRACKET_KIND[bracket] in kinds:
            while kinds.pop() != BRACKET_KIND[bracket]:
                indices.pop()
            pairs.append((indices.pop(), index))
    return sorted(pairs)


def resolve_brackets(text: str, classes: str, types: str, embedding: str) -> str:
    """N0. `classes` are those before W1 and `types` those after W7; all three strings start at sos."""
    if not BRACKET.search(text) or not (pairs := bracket_pairs(text, types)):
        return types
    resolved = bytearray(types, "ascii")
    strong = bytearray(types.replace(EN, R).replace(AN, R), "ascii")
    same, opposite, neutral = ord(embedding), ord(L if embedding == R else R), ord(ON)
    for opening, closing in pairs:
        if strong.find(same, opening, closing) >= 0:  # N0 b
            direction = same
        elif strong.find(opposite, opening, closing) >= 0:  # N0 c: the context before decides
            before = opening - 1
            while strong[before] == neutral:
                before -= 1
            direction = strong[before]
        else:  # N0 d
            continue
        for index in (opening, closing):
            resolved[index] = strong[index] = direction
            while classes[index + 1 : index + 2] == NSM:  # marks follow their bracket
                index += 1
                resolved[index] = strong[index] = direction
    return resolved.decode("ascii")
