"""Likely mistakes in a text: brackets that will look wrong, and controls that are never closed."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from ..bidi import Paragraph
from ..bidi.brackets import BRACKET_KIND
from ..bidi.classes import CONTROLS
from ..bidi.plain import ControlNesting
from ..ucd import CLOSING_BRACKET, describe, is_invisible
from .font_audit import QUOTES

MistakeKind = Literal["same-way", "reversed", "unterminated", "stray"]
_CLOSING = CLOSING_BRACKET | QUOTES
_KIND = BRACKET_KIND | {quote: opening for opening, closing in QUOTES.items() for quote in (opening, closing)}
_ISOLATE_ADVICE = "isolate the phrase (bidi.isolate), or put a direction mark beside the bracket"
BRACKET_OR_CONTROL = re.compile(f"[{re.escape(''.join(_KIND))}\u202a-\u202e\u2066-\u2069]")

_BOUND = r"\s?[-+\u2212]?(?:\d+(?:[.\u066b/]\d+)?|[^\W\d]\d?|\u221e|[Ii]nf)\s?"
_INTERVAL = re.compile(rf"[\[\](]{_BOUND}(?:[,;\u060c\u061b]|\.\.){_BOUND}[\[\])]")
_QUOTED = re.compile(r"""(?<=["'`\xab\u2018\u201c\u201e])[][(){}](?=["'`\xbb\u2019\u201d])""")  # it is spoken of
_SMILEY = re.compile(r"(?:(?<!\S)[:;=]|[:;])['-]?(?:\)+|\(+)(?!\w)|(?<!\S)[()]-?[:;](?!\S)")
_ITEM_NUMBER = re.compile(r"(?<![^\s:,;\u060c])(?:\d{1,3}(?:\.\d+)*|[^\W\d]|[ivx]{2,4})\)(?=\s)|^\s*\d+\)")


class Mistake(NamedTuple):
    kind: MistakeKind
    indices: tuple[int, ...]
    message: str


def mistakes_in(paragraph: Paragraph, is_part: bool = False) -> list[Mistake]:
    """`is_part` says that a bracket may have its partner in a line before or after this one."""
    text = paragraph.text
    if not BRACKET_OR_CONTROL.search(text):
        return []
    brackets = _Brackets(text, paragraph.line().levels, is_part)
    found = sorted([*brackets.mistakes(), *_controls(text)], key=lambda mistake: mistake.indices)
    return [mistake._replace(indices=tuple(paragraph.start + i for i in mistake.indices)) for mistake in found]


def is_opening(bracket: str) -> bool:
    return bracket in _CLOSING


def is_certain(text: str, first: int, second: int) -> bool:
    """Whether the two can only have been meant to open and to close what is between them."""
    if _hug(text, first, second):
        return True
    are_alone = sum(_KIND.get(character) == _KIND[text[first]] for character in text) == 2
    return are_alone and _hug(text[first:], 0, second - first)  # close to the word before, as in "file(s)"


def _controls(text: str) -> Iterator[Mistake]:
    nesting = ControlNesting(text)
    for index in nesting.open + nesting.closed_by_pdi:
        closer = "PDI (U+2069)" if text[index] in "\u2066\u2067\u2068" else "PDF (U+202C)"
        yield Mistake("unterminated", (index,), f"{describe(text[index])} is never closed; add a {closer}")
    for index in nesting.stray:
        yield Mistake("stray", (index,), f"{describe(text[index])} closes nothing; remove it")


class _Brackets:
    def __init__(self, text: str, levels: Sequence[int], is_part: bool) -> None:
        self.text, self.levels, self.is_part = text, levels, is_part
        self.has_right_to_left = any(level & 1 for level in levels)
        found = [*_INTERVAL.finditer(text), *_QUOTED.finditer(text)]
        self.unpaired = {index for match in found for index in (match.start(), match.end() - 1)}
        self.smileys = {index for match in _SMILEY.finditer(text) for index in range(*match.span())}
        self.item_numbers = {match.end() - 1 for match in _ITEM_NUMBER.finditer(text)}

    def mistakes(self) -> Iterator[Mistake]:
        by_kind: dict[str, list[int]] = {}
        for match in BRACKET_OR_CONTROL.finditer(self.text):
            if match[0] in _KIND and match.start() not in self.unpaired:
                by_kind.setdefault(_KIND[match[0]], []).append(match.start())
        for indices in by_kind.values():
            rest: list[int] = []
            for index in indices:
                # The spaces tell which end a bracket was meant for, also where ")a( )b(" would pair up wrongly.
                if rest and self._is_reversed(rest[-1], index) and _hug(self.text, rest[-1], index):
                    yield _reversed(rest.pop(), index)
                else:
                    rest.append(index)
            yield from self._pairs(rest)

    def _pairs(self, indices: list[int]) -> Iterator[Mistake]:
        opened: list[int] = []
        unopened = []
        for index in indices:
            if is_opening(self.text[index]):
                opened.append(index)
            elif not opened:
                unopened.append(index)
            elif self._differ(first := opened.pop(), index) and self.smileys.isdisjoint((first, index)):
                message = f"only one half of the pair is mirrored, so both face the same way; {_ISOLATE_ADVICE}"
                yield Mistake("same-way", (first, index), message)
        taken = None
        for first, second in pairwise(unopened + opened):
            if first == taken or first in self.item_numbers:
                continue
            if first in self.smileys or (second in self.smileys and not _hug(self.text, first, second)):
                continue
            if self._is_reversed(first, second):
                if not self._have_partners_elsewhere(first, second):
                    taken = second
                    yield _reversed(first, second)
            elif self._is_typed_twice(first, second):
                taken = second
                yield Mistake("same-way", (first, second), f"{describe(self.text[first])} is typed at both ends")

    def _differ(self, first: int, second: int) -> bool:
        return bool((self.levels[first] ^ self.levels[second]) & 1)

    def _is_reversed(self, first: int, second: int) -> bool:
        if is_opening(self.text[first]) or not is_opening(self.text[second]):
            return False
        if self.text[second] in QUOTES:  # German and Danish quote inwards
            return bool((self.levels[first] | self.levels[second]) & 1)
        return self.has_right_to_left

    def _have_partners_elsewhere(self, closing: int, opening: int) -> bool:
        """As in a wrapped line, or in "), and so on (", which a program puts after another string."""
        if not _stands_first(self.text, opening):
            return False
        return (self.is_part and _stands_last(self.text, closing)) or (closing == 0 and not self.text[1].isalnum())

    def _is_typed_twice(self, first: int, second: int) -> bool:
        text = self.text
        if text[first] != text[second] or not re.search(r"[\w\ufffc]", text[first + 1 : second]):
            return False
        if _hug(text, first, second):
            return True
        if not self.has_right_to_left or self._differ(first, second) or text[second + 1 : second + 2].isalnum():
            return False
        if is_opening(text[first]):
            return not _stands_first(text, second)
        return text[first + 1].isalnum() or not text[max(first - 1, 0) : first].strip()


def _reversed(first: int, second: int) -> Mistake:
    message = "the closing bracket comes before the opening one; type them in reading order, and they are mirrored"
    return Mistake("reversed", (first, second), message)


def _stands_first(text: str, index: int) -> bool:
    """Whether it is spaced as an opening bracket is."""
    return not text[max(index - 1, 0) : index].strip() and bool(text[index + 1 : index + 2].strip(" .,:;"))


def _stands_last(text: str, index: int) -> bool:
    return bool(text[max(index - 1, 0) : index].strip()) and not text[index + 1 : index + 2].isalnum()


def _hug(text: str, first: int, second: int) -> bool:
    """Whether the two stand as brackets do: close to the words inside, and apart from those outside."""
    before, after = text[max(first - 4, 0) : first].rstrip(CONTROLS)[-1:], text[second + 1 : second + 2]
    is_apart = (not before or before.isspace() or is_invisible(before)) and not after.isalnum()
    inside = text[first + 1 : second]
    return is_apart and bool(inside) and inside == inside.strip() and inside[0] not in ",;\u060c\u061b"
