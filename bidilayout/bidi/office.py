"""Pair brackets as Microsoft Office does, for the tailoring `brackets="office"`.

The algorithm is Aldahleh's, as Sargent describes it (see docs/tailorings.md), and the steps have Sargent's numbers.
It starts from levels that were resolved without N0. Both brackets of a pair then get the same level, and the text
between them is raised to that level or above.
"""

from ..ucd import CLOSING_BRACKET
from .brackets import BRACKET, MAX_OPEN_BRACKETS
from .classes import ON


def match_parentheses(text: str, classes: str, levels: bytes, base: int) -> bytes:
    """Return the levels after steps 2 to 5. One unpaired bracket leaves all levels unchanged (step 4)."""
    bracket_levels = _levels_of_paired_brackets(text, classes, levels, base)
    if bracket_levels is None:
        return levels
    return _raise_enclosed_text(text, levels, bracket_levels)


def _levels_of_paired_brackets(text: str, classes: str, levels: bytes, base: int) -> dict[int, int] | None:
    """Return the new level of each bracket by its index, or None if a bracket has no partner (steps 2 to 4)."""
    bracket_levels: dict[int, int] = {}
    open_indices: list[int] = []
    for match in BRACKET.finditer(text):
        bracket = match[0]
        index = match.start()
        if classes[index] != ON:
            continue
        is_opening = bracket in CLOSING_BRACKET  # The table maps each opening bracket to its closing one.
        if is_opening and len(open_indices) < MAX_OPEN_BRACKETS:
            open_indices.append(index)
        elif open_indices and CLOSING_BRACKET[text[open_indices[-1]]] == bracket:
            opening = open_indices.pop()
            bracket_levels[opening] = bracket_levels[index] = _pair_level(levels[opening], levels[index], base)
        else:
            return None
    return None if open_indices else bracket_levels


def _pair_level(opening_level: int, closing_level: int, base: int) -> int:
    """Return the level that both brackets of a pair get (step 3)."""
    # As it is printed, step 3 would leave the brackets of "(a)b" at level 1 in a right-to-left paragraph. The worked
    # example has level 2, and this code follows the example: unequal brackets leave the paragraph's direction.
    lower = min(opening_level, closing_level)
    has_paragraph_direction = lower & 1 == base & 1
    if opening_level != closing_level and has_paragraph_direction:
        return lower + 1
    return lower


def _raise_enclosed_text(text: str, levels: bytes, bracket_levels: dict[int, int]) -> bytes:
    """Return levels in which nothing inside a pair is below the pair's level (step 5)."""
    raised = bytearray(levels)
    minimum_levels = [0]  # one more for each pair that is open
    for index, level in enumerate(levels):
        is_bracket = index in bracket_levels
        if is_bracket and text[index] not in CLOSING_BRACKET:  # a closing bracket
            raised[index] = minimum_levels.pop()
            continue
        level = bracket_levels.get(index, level)
        while level < minimum_levels[-1]:
            level += 2  # A step of two keeps the direction.
        raised[index] = level
        if is_bracket:
            minimum_levels.append(level)
    return bytes(raised)
