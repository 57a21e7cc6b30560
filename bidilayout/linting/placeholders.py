"""Find the placeholders whose value can reorder the text around them (Lanin, "A Proposal for Bidi Isolates").

A passage is ordered with a trial value in its placeholders, once as it is and once with an isolate around one
placeholder. If the text around that placeholder comes out in another order, the placeholder needs the isolate.

A *passage* is one paragraph of a string as its user sees it, without the markup (see string_syntax.py).
"""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from .string_syntax import FSI, PDI, PLACEHOLDER
from .trials import LATIN_VALUE, VisualOrder, first_strong_direction, trial_values, visual_order, without_controls

_NUMBER_SIGNS = "#$%\xb0\u066a\u20aa\u20ac\xa3"  # with degree, Arabic percent, shekel, euro and pound
_LATIN_OR_PLACEHOLDER = f"[A-Za-z0-9{PLACEHOLDER}]"
# What is written close to a placeholder is isolated with it, as in "{h}:{m}", "{name}.txt" and "{share}%".
# Matches "\ufffc:\ufffc" and "\ufffc.txt", but not "Django \ufffc".
_WORD = re.compile(
    rf"[{_NUMBER_SIGNS}]?{_LATIN_OR_PLACEHOLDER}+(?:[-:/\\.,_@=?&]{{1,3}}{_LATIN_OR_PLACEHOLDER}+)*[{_NUMBER_SIGNS}]?"
)
# In right-to-left text, the Latin words beside a placeholder are isolated with it too, as in "Django {version}".
# Matches "Django \ufffc", but not "\ufffc \ufffc".
_LATIN_PHRASE = re.compile(rf"(?:[A-Za-z]+ )*{_WORD.pattern}(?:(?: [A-Za-z]+)+(?: {_WORD.pattern})?)*")
_MAX_RESOLVED_CHARACTERS = 200_000  # for one passage; the placeholders beyond this limit are not checked


class UnsafePlaceholder(NamedTuple):
    """The range of a passage that should be isolated: a placeholder, and the text that belongs with it."""

    start: int
    end: int
    value: str  # a trial value that reorders the text around it


def find_unsafe_placeholders(text: str, direction: str) -> Iterator[UnsafePlaceholder]:
    """Yield the placeholders of a passage's text that need an isolate."""
    if PLACEHOLDER not in text or text.strip() == PLACEHOLDER:  # a placeholder alone has nothing to reorder
        return
    pattern = _LATIN_PHRASE if direction == "rtl" else _WORD
    spans = [match.span() for match in pattern.finditer(text) if PLACEHOLDER in match[0]]
    order_by_value = {value: visual_order(text, direction, value) for value in trial_values(text)}
    for start, end in spans[: _MAX_RESOLVED_CHARACTERS // len(text)]:
        if direction == "rtl" and decides_direction(text, start, end):
            yield UnsafePlaceholder(start, end, LATIN_VALUE)
            continue
        isolated_text = text[:start] + FSI + text[start:end] + PDI + text[end:]
        first_rank = len(without_controls(text[:start]))
        ranks = range(first_rank, first_rank + end - start)
        for value, order in order_by_value.items():
            isolated_order = visual_order(isolated_text, direction, value)
            if _order_around(order, ranks) != _order_around(isolated_order, ranks):
                yield UnsafePlaceholder(start, end, value)
                break


def decides_direction(text: str, start: int, end: int) -> bool:
    """Tell whether a Latin value in `text[start:end]` would be the first strong character of the passage."""
    text_before = text[:start].replace(PLACEHOLDER, LATIN_VALUE)
    if first_strong_direction(text[:end]) is not None or first_strong_direction(text_before) is not None:
        return False
    # This is false if the placeholder already stands in an isolate, which first-strong detection skips.
    return first_strong_direction(text_before + LATIN_VALUE) == "ltr"


def _order_around(order: VisualOrder, ranks: range) -> list[tuple[int, bool] | None]:
    """Return a visual order with one None for each stretch of these characters, so that their inner order is lost."""
    masked = [None if rank in ranks else (rank, is_mirrored) for rank, is_mirrored in order]
    return [item for item, _ in groupby(masked)]
