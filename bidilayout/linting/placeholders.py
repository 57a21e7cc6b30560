"""Placeholders whose value can reorder the text around them (Lanin, "A Proposal for Bidi Isolates")."""

import re
from collections.abc import Iterator
from itertools import groupby

from .string_syntax import VALUE
from .trials import LATIN, appearance, first_strong, values_for, without_controls

_SIGNS = "#$%\xb0\u066a\u20aa\u20ac\xa3"
# What is written close to a value goes with it: "{h}:{m}", "{name}.txt", "{share}%".
_WORD = rf"[{_SIGNS}]?[A-Za-z0-9{VALUE}]+(?:[-:/\\.,_@=?&]{{1,3}}[A-Za-z0-9{VALUE}]+)*[{_SIGNS}]?"
_UNIT = {
    "ltr": re.compile(_WORD),
    "rtl": re.compile(rf"(?:[A-Za-z]+ )*{_WORD}(?:(?: [A-Za-z]+)+(?: {_WORD})?)*"),  # "Django {version}"
}
_MOST_WORK = 200_000  # characters resolved for one passage


def unsafe_placeholders(shown: str, direction: str) -> Iterator[tuple[int, int, str]]:
    """The range of each, and a value with which the text differs from what an isolate would give."""
    if VALUE not in shown or shown.strip() == VALUE:  # alone, it has nothing to reorder
        return
    units = [match.span() for match in _UNIT[direction].finditer(shown) if VALUE in match[0]]
    orders = {value: appearance(shown, direction, value) for value in values_for(shown)}
    for start, end in units[: _MOST_WORK // len(shown)]:
        if direction == "rtl" and decides_direction(shown, start, end):
            yield start, end, LATIN
            continue
        isolated = f"{shown[:start]}\u2068{shown[start:end]}\u2069{shown[end:]}"
        first = len(without_controls(shown[:start]))
        ranks = range(first, first + end - start)
        for value, order in orders.items():
            if _around(order, ranks) != _around(appearance(isolated, direction, value), ranks):
                yield start, end, value
                break


def decides_direction(shown: str, start: int, end: int) -> bool:
    """Whether a Latin value here would be the first strong character of the passage."""
    before = shown[:start].replace(VALUE, LATIN)
    return first_strong(shown[:end]) is first_strong(before) is None and first_strong(before + LATIN) == "ltr"


def _around(order: list[tuple[int, bool]], ranks: range) -> list[tuple[int, bool] | None]:
    return [own for own, _ in groupby(None if rank in ranks else (rank, mirrored) for rank, mirrored in order)]
