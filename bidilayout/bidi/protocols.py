"""Apply a Tailoring to a paragraph. UAX #9 calls such changes "higher-level protocols".

The algorithm itself is never changed. A tailoring only changes its input, in one or both of two ways: it gives
characters other classes, or it inserts controls between characters. Inserted controls exist only as classes, so the
text and its indices stay as they are.
"""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ..support.errors import InvalidValueError
from ..ucd import BIDI_CLASS, BIDI_CODES
from . import addresses, codes
from .classes import (
    AL,
    AN,
    CS,
    EMBEDDING,
    EN,
    ES,
    ET,
    INITIATOR_OF_DIRECTION,
    INITIATORS,
    ISOLATES,
    LRE,
    LRO,
    NSM,
    ON,
    PDF,
    PDI,
    RLE,
    RLO,
    WS,
    B,
    L,
    R,
)
from .explicit import paragraph_level
from .tailoring import ADDRESS_FIELDS, DIRECTED_FIELDS, Tailoring

# The kinds of range that stand for a pair of controls, and the opening control for each direction.
_OPENERS = {
    "isolates": INITIATOR_OF_DIRECTION,
    "math_zones": INITIATOR_OF_DIRECTION,
    "embeddings": {"ltr": LRE, "rtl": RLE},
    "overrides": {"ltr": LRO, "rtl": RLO},
}
_NUMBER = re.compile(f"[{EN}{AN}]+(?:{CS}[{EN}{AN}]+)*")  # on classes: digits, with single separators between them
_NUMBER_SEPARATORS = ".,\u060c"  # the period, the comma and the Arabic comma
_NEUTRALS = ES + ET + CS + WS + ON


class DirectionalRange(NamedTuple):
    """A range of text that a tailoring or a span applies to."""

    start: int
    end: int
    kind: str  # the name of a field of Tailoring, such as "isolates"
    value: str = ""  # a direction; for the kind "classes", the name of a class; for an address, nothing


class TailoredClasses(NamedTuple):
    """The input that makes the standard algorithm give a paragraph its tailored order."""

    classes: str  # each character's class after the tailorings `classes` and `arabic_numbers`; L1 reads these
    types: str  # each character's class after all tailorings
    inserted: dict[int, str]  # the classes of the controls that stand before an index, sorted by index
    numbers: Sequence[tuple[int, int]] = ()  # the start and end of each range that was made into one number

    def expand(self, string: str, filler: str | None = None) -> str:
        """Return a string that has one item for each character, with the inserted controls in their places.

        With a `filler`, that character is inserted in the place of each control.
        """
        parts = []
        copied = 0
        for index, controls in self.inserted.items():
            parts.append(string[copied:index])
            parts.append(filler * len(controls) if filler else controls)
            copied = index
        return "".join(parts) + string[copied:]

    def first_strong_level(self) -> int:
        """Return the paragraph level (P2, P3).

        Inserted isolates hide their text. Inserted marks, and neutrals that a range made strong, do not count.
        """
        isolates = {index: re.sub(f"[^{ISOLATES}]", "", controls) for index, controls in self.inserted.items()}
        return paragraph_level(self._replace(inserted=isolates).expand(self.classes))


def ranges_of(tailoring: Tailoring) -> list[DirectionalRange]:
    """Return all ranges that a tailoring lists, in indices into the entire text."""
    ranges = []
    for kind in DIRECTED_FIELDS:
        ranges += [DirectionalRange(start, end, kind, direction) for start, end, direction in getattr(tailoring, kind)]
    for kind in ADDRESS_FIELDS:
        address_ranges = getattr(tailoring, kind)
        if not isinstance(address_ranges, bool):
            ranges += [DirectionalRange(start, end, kind) for start, end in address_ranges]
    for key, class_name in tailoring.classes.items():
        if not isinstance(key, str):  # The key is an index, not a character.
            ranges.append(DirectionalRange(key, key + 1, "classes", class_name))
    return ranges


def ranges_by_paragraph(
    ranges: Sequence[DirectionalRange], starts: Sequence[int], length: int
) -> list[list[DirectionalRange]]:
    """Return each paragraph's part of the ranges, in indices that count from the paragraph's start.

    `starts` are the starts of the paragraphs, and `length` is that of the text. A range that crosses the end of a
    paragraph opens again in the next one.
    """
    parts: list[list[DirectionalRange]] = [[] for _ in starts]
    ends = [*starts[1:], length]
    for text_range in ranges:
        if text_range.end > length:
            raise InvalidValueError(
                f"{text_range.kind} reaches index {text_range.end}, past the end of the text ({length} characters)"
            )
        if text_range.start >= text_range.end:
            continue
        number = bisect_right(starts, text_range.start) - 1
        while number < len(starts) and starts[number] < text_range.end:
            start = max(text_range.start - starts[number], 0)
            end = min(text_range.end, ends[number]) - starts[number]
            parts[number].append(text_range._replace(start=start, end=end))
            number += 1
    return parts


def tailor(text: str, tailoring: Tailoring, ranges: Sequence[DirectionalRange]) -> TailoredClasses:
    """Apply a tailoring to one paragraph. `ranges` is that paragraph's part of all ranges."""
    editor = _ClassEditor(text, _overridden_classes(text, tailoring, ranges))
    innermost_parts = editor.insert_controls(ranges)
    for text_range in ranges:
        if text_range.kind == "keyboard":
            editor.make_neutrals_strong(text_range, R if text_range.value == "rtl" else L)
    for part in innermost_parts:  # A range that is nested in a math zone is ordinary text.
        if part.kind == "math_zones":
            editor.make_neutrals_strong(part, EMBEDDING, except_for=_NUMBER_SEPARATORS)
    if tailoring.numbers or tailoring.codes:
        for code in codes.find(text):
            if tailoring.codes or code.kind == "number":
                editor.keep_code_together(code)
    for text_range in [*ranges, *_find_addresses(text, tailoring)]:
        if text_range.kind in addresses.DELIMITERS:
            editor.make_delimiters_strong(text_range)
    return editor.result()


def _overridden_classes(text: str, tailoring: Tailoring, ranges: Sequence[DirectionalRange]) -> str:
    """Return the classes of the text after the tailorings `arabic_numbers` and `classes`."""
    classes = BIDI_CLASS.classify(text)
    if tailoring.arabic_numbers:
        classes = classes.replace(EN, AN)
    overrides = tailoring.classes
    if not overrides:
        return classes
    overridden = [
        BIDI_CODES[overrides[character]] if character in overrides else bidi_class
        for character, bidi_class in zip(text, classes)
    ]
    for text_range in ranges:
        if text_range.kind == "classes":
            overridden[text_range.start] = BIDI_CODES[text_range.value]
    return "".join(overridden)


def _find_addresses(text: str, tailoring: Tailoring) -> list[DirectionalRange]:
    """Return the ranges of the kinds of address that the tailoring asks to be found."""
    kinds = [kind for kind in ADDRESS_FIELDS if getattr(tailoring, kind) is True]
    return [DirectionalRange(start, end, kind) for kind in kinds for start, end in addresses.find(kind, text)]


class _ClassEditor:
    """Collects the changes to one paragraph. The attributes mean the same as the fields of TailoredClasses."""

    def __init__(self, text: str, classes: str) -> None:
        self.text = text
        self.classes = classes
        self.types = list(classes)
        self.inserted: defaultdict[int, str] = defaultdict(str)
        self.numbers: list[tuple[int, int]] = []

    def result(self) -> TailoredClasses:
        inserted = dict(sorted(self.inserted.items()))
        return TailoredClasses(self.classes, "".join(self.types), inserted, self.numbers)

    def insert_controls(self, ranges: Sequence[DirectionalRange]) -> list[DirectionalRange]:
        """Insert the opening and closing controls of embeddings, overrides, isolates and math zones.

        Return each of these ranges in parts, without the ranges that are nested in it.
        """
        limit = len(self.classes.rstrip(B))  # Every range closes before the paragraph separator.
        nested = [
            text_range._replace(end=min(text_range.end, limit))
            for text_range in ranges
            if text_range.kind in _OPENERS and text_range.start < limit
        ]
        nested.sort(key=lambda text_range: (text_range.start, -text_range.end))
        open_ranges: list[DirectionalRange] = []
        innermost_parts = []
        position = 0  # of the last control that was inserted

        def close_ranges_until(index: int) -> None:
            nonlocal position
            while open_ranges and open_ranges[-1].end <= index:
                closed = open_ranges.pop()
                innermost_parts.append(closed._replace(start=position))
                position = closed.end
                self.inserted[position] += PDI if _OPENERS[closed.kind][closed.value] in INITIATORS else PDF

        for text_range in nested:
            close_ranges_until(text_range.start)
            if open_ranges:
                outer = open_ranges[-1]
                if text_range.end > outer.end:
                    raise InvalidValueError(
                        f"a range of {text_range.kind} starts inside one of {outer.kind} and ends outside it; "
                        "such ranges must nest"
                    )
                innermost_parts.append(outer._replace(start=position, end=text_range.start))
            position = text_range.start
            self.inserted[position] += _OPENERS[text_range.kind][text_range.value]
            open_ranges.append(text_range)
        close_ranges_until(limit)
        return innermost_parts

    def make_neutrals_strong(self, text_range: DirectionalRange, strong_type: str, except_for: str = "") -> None:
        """Give the neutrals of a range a strong type, except for the characters in `except_for`.

        Each number gets a mark of that type on both sides, so that it moves as one object. The method is Sargent's.
        """
        indices = range(text_range.start, text_range.end)
        # Only a period or a comma joins digits here. Any other separator, such as a colon, is an ordinary neutral.
        classes = "".join(
            ON if self.classes[index] == CS and self.text[index] not in _NUMBER_SEPARATORS else self.classes[index]
            for index in indices
        )
        for index, bidi_class in zip(indices, classes):
            if bidi_class in _NEUTRALS and self.text[index] not in except_for:
                self.types[index] = strong_type
        for number in _NUMBER.finditer(classes):
            start = text_range.start + number.start()
            end = text_range.start + number.end()
            self.types[start:end] = EN * (end - start)
            self.inserted[start] += strong_type
            self.inserted[end] = strong_type + self.inserted[end]

    def keep_code_together(self, code: codes.CodeMatch) -> None:
        """Change the types of a code, so that it is displayed from left to right in one piece."""
        start, end, kind = code
        classes = self.classes[start:end]
        if "".join(self.types[start:end]) != classes:  # A math zone or a keyboard range takes precedence.
            return
        if kind in ("number", "numbers", "size") and L not in classes:
            # Signs and separators take the class of their digits, so the code stands where a plain number would.
            if digits := _NUMBER.search(classes):
                digit_class = digits[0][0]
                self.types[start:end] = digit_class * (end - start)
                self.numbers.append((start, end))
            return
        self.types[start:end] = re.sub(f"[^{R}{AL}{NSM}]", L, classes)
        # A right-to-left word at the end of a path would join the sentence after it, so the path gets an embedding.
        # Controls must nest, so this is possible only if no other control stands inside the path.
        ends_in_rtl_word = classes.rstrip(NSM)[-1] in R + AL
        if ends_in_rtl_word and self.inserted.keys().isdisjoint(range(start + 1, end)):
            self.inserted[start] += LRE
            self.inserted[end] = PDF + self.inserted[end]

    def make_delimiters_strong(self, address: DirectionalRange) -> None:
        """Give the delimiters of an address the embedding direction, so that its parts stand in order."""
        delimiters = addresses.DELIMITERS[address.kind]
        for index in range(address.start, address.end):
            if self.text[index] in delimiters:
                self.types[index] = EMBEDDING
