"""Likely mistakes in a text: brackets that will look wrong, and controls that are never closed."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from ..bidi import Paragraph
from ..bidi.brackets import BRACKET_KIND
from ..bidi.plain import Nesting
from ..ucd import CLOSING_BRACKET, describe, is_invisible
from .font_audit import QUOTES

Kind = Literal["same-way", "reversed", "unterminated", "stray"]
_CLOSING = CLOSING_BRACKET | QUOTES
_KIND = BRACKET_KIND | {quote: opening for opening, closing in QUOTES.items() for quote in (opening, closing)}
_ISOLATE_ADVICE = "isolate the phrase (bidi.isolate), or put a direction mark beside the bracket"


class Mistake(NamedTuple):
    kind: Kind
    indices: tuple[int, ...]
    message: str


def mistakes_in(paragraph: Paragraph) -> list[Mistake]:
    text, levels = paragraph.text, paragraph.line().levels
    found = sorted([*_brackets(text, levels), *_controls(text)], key=lambda mistake: mistake.indices)
    return [mistake._replace(indices=tuple(paragraph.start + i for i in mistake.indices)) for mistake in found]


def _controls(text: str) -> Iterator[Mistake]:
    nesting = Nesting(text)
    for index in nesting.open + nesting.overtaken:
        closer = "PDI (U+2069)" if text[index] in "\u2066\u2067\u2068" else "PDF (U+202C)"
        yield Mistake("unterminated", (index,), f"{describe(text[index])} is never closed; add a {closer}")
    for index in nesting.stray:
        yield Mistake("stray", (index,), f"{describe(text[index])} closes nothing; remove it")


def _brackets(text: str, levels: Sequence[int]) -> Iterator[Mistake]:
    by_kind: dict[str, list[int]] = {}
    for index, character in enumerate(text):
        if character in _KIND:
            by_kind.setdefault(_KIND[character], []).append(index)
    for indices in by_kind.values():
        rest: list[int] = []
        for index in indices:
            # The spaces tell which end a bracket was meant for, also where ")a( )b(" would pair up wrongly.
            if rest and _is_reversed(text, levels, rest[-1], index) and _hug(text, rest[-1], index):
                yield _reversed(rest.pop(), index)
            else:
                rest.append(index)
        yield from _pairs(text, levels, rest)


def _pairs(text: str, levels: Sequence[int], indices: list[int]) -> Iterator[Mistake]:
    opened: list[int] = []
    unopened = []
    for index in indices:
        if text[index] in _CLOSING:
            opened.append(index)
        elif not opened:
            unopened.append(index)
        elif (levels[first := opened.pop()] ^ levels[index]) & 1:
            message = f"only one half of the pair is mirrored, so both face the same way; {_ISOLATE_ADVICE}"
            yield Mistake("same-way", (first, index), message)
    for first, second in pairwise(unopened + opened):
        if _is_reversed(text, levels, first, second):
            yield _reversed(first, second)
        elif text[first] == text[second] and not (levels[first] ^ levels[second]) & 1 and _hug(text, first, second):
            yield Mistake("same-way", (first, second), f"{describe(text[first])} is typed at both ends")


def _is_reversed(text: str, levels: Sequence[int], first: int, second: int) -> bool:
    return text[first] not in _CLOSING and text[second] in _CLOSING and bool((levels[first] | levels[second]) & 1)


def _reversed(first: int, second: int) -> Mistake:
    message = "the closing bracket comes before the opening one; type them in reading order, and they are mirrored"
    return Mistake("reversed", (first, second), message)


def _hug(text: str, first: int, second: int) -> bool:
    """Whether the two stand as brackets do: close to the words inside, and apart from those outside."""
    before, after = text[max(first - 1, 0) : first], text[second + 1 : second + 2]
    is_apart = (not before or before.isspace() or is_invisible(before)) and not after.isalnum()
    return is_apart and second > first + 1 and not text[first + 1].isspace() and not text[second - 1].isspace()
