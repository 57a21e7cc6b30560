"""The parenthesis algorithm of Microsoft Office (Aldahleh, as described by Sargent)."""

from ..ucd import CLOSING_BRACKET
from .brackets import BRACKET, MAX_OPEN_BRACKETS
from .classes import ON


def match_parentheses(text: str, classes: str, levels: bytes, base: int) -> bytes:
    """Steps 2 to 5, on levels that were resolved without N0."""
    pair_levels: dict[int, int] = {}
    opened: list[int] = []
    for match in BRACKET.finditer(text):
        index = match.start()
        if classes[index] != ON:
            continue
        if match[0] in CLOSING_BRACKET and len(opened) < MAX_OPEN_BRACKETS:
            opened.append(index)
        elif opened and CLOSING_BRACKET[text[opened[-1]]] == match[0]:
            opening = opened.pop()
            pair_levels[opening] = pair_levels[index] = _pair_level(levels[opening], levels[index], base)
        else:  # step 4
            return levels
    if opened:
        return levels
    raised = bytearray(levels)
    floors = [0]
    for index, level in enumerate(levels):  # step 5, in one pass: each pair's level is a floor inside it
        if index in pair_levels and text[index] not in CLOSING_BRACKET:
            raised[index] = floors.pop()
            continue
        level = pair_levels.get(index, level)
        while level < floors[-1]:
            level += 2
        raised[index] = level
        if index in pair_levels:
            floors.append(level)
    return bytes(raised)


def _pair_level(opening: int, closing: int, base: int) -> int:
    # Step 3 as printed would leave "(a)b" at level 1 in a right-to-left paragraph. Its worked example
    # has level 2, and the example is followed: unequal halves move off the paragraph's direction.
    lower = min(opening, closing)
    return lower + 1 if opening != closing and lower & 1 == base & 1 else lower
