"""Add bidi controls to plain text, so that other programs display it in the intended order.

`isolate` protects a sentence from a text that is put into it. `to_plain_text` expresses a tailoring with controls: it
tries several ways to write them, from the lightest to the heaviest, and keeps the first that gives the right order.

The marks LRM, RLM and ALM are real characters here. Names such as LRI and PDF are the codes of bidi classes (see
classes.py), and CONTROL_CHARACTER gives the character for each.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ..support import validate
from ..support.errors import LimitError
from ..ucd import BIDI_CLASS
from .classes import (
    AL,
    ALM,
    AN,
    CONTROL_CHARACTER,
    CONTROLS,
    EMBEDDING,
    INITIATOR_OF_DIRECTION,
    INITIATORS,
    LRI,
    LRM,
    LRO,
    PDF,
    PDI,
    RLM,
    RLO,
    L,
    R,
    direction_mark,
)
from .digits import shape_digits
from .paragraph import DIRECTIONS, SEPARATORS, Direction, Paragraph, paragraphs, resolve
from .tailoring import Tailoring, check_tailoring

_CLASS_OF_CONTROL = {character: bidi_class for bidi_class, character in CONTROL_CHARACTER.items()}
_EXPLICIT_CONTROL = re.compile(f"[{''.join(_CLASS_OF_CONTROL)}]")
_NEWLINE_OR_TAB = re.compile(f"\r\n|[{SEPARATORS}\t\v\f\x1f\u2028]")


class ControlNesting:
    """The explicit controls of one paragraph that are not properly nested, as indices into its text."""

    def __init__(self, text: str) -> None:
        self.stray: list[int] = []  # PDFs and PDIs that close nothing
        self.open: list[int] = []  # opening controls that are still open at the end
        self.closed_by_pdi: list[int] = []  # embeddings and overrides that ended only because their isolate did
        open_isolates = 0
        for match in _EXPLICIT_CONTROL.finditer(text):
            control = _CLASS_OF_CONTROL[match[0]]
            if control == PDI and open_isolates:
                while not _is_isolate_initiator(text[self.open[-1]]):
                    self.closed_by_pdi.append(self.open.pop())
                self.open.pop()
                open_isolates -= 1
            elif control == PDF and self.open and not _is_isolate_initiator(text[self.open[-1]]):
                self.open.pop()
            elif control in (PDF, PDI):
                self.stray.append(match.start())
            else:
                self.open.append(match.start())
                if control in INITIATORS:
                    open_isolates += 1


def _is_isolate_initiator(control: str) -> bool:
    return _CLASS_OF_CONTROL[control] in INITIATORS


def _control_characters(classes: Iterable[str]) -> str:
    return "".join(CONTROL_CHARACTER[bidi_class] for bidi_class in classes)


def closing_controls(text: str, indices: list[int]) -> str:
    """Return the controls that close those at these indices of a text, from the innermost outward."""
    return _control_characters(PDI if _is_isolate_initiator(text[index]) else PDF for index in reversed(indices))


def isolate(text: str, direction: Direction = "auto") -> str:
    """Wrap a text in an isolate, so that it cannot reorder the sentence that it is put in.

    Controls that close nothing are dropped, and open ones are closed. Newlines and tabs become spaces, because their
    effect reaches outside any isolate.

    Args:
        text: The text to insert, such as a user's name.
        direction: "ltr", "rtl", or "auto" for the direction of the first strong character. Default: "auto".

    Returns:
        The text between two invisible controls.

    Raises:
        InvalidTypeError: An argument has the wrong type.
        InvalidValueError: An argument has a value that cannot be used.

    Example:
        >>> from bidilayout import bidi
        >>> [hex(ord(character)) for character in bidi.isolate("a")]
        ['0x2068', '0x61', '0x2069']
    """
    initiator = INITIATOR_OF_DIRECTION[validate.choice("direction", direction, DIRECTIONS)]
    text = _NEWLINE_OR_TAB.sub(" ", validate.text("text", text))
    nesting = ControlNesting(text)
    stray = set(nesting.stray)
    body = "".join(character for index, character in enumerate(text) if index not in stray)
    return CONTROL_CHARACTER[initiator] + body + closing_controls(text, nesting.open) + CONTROL_CHARACTER[PDI]


def to_plain_text(text: str, direction: Direction = "auto", tailoring: Tailoring | str | None = None) -> str:
    """Add to a text the controls that keep the order which `direction` and `tailoring` give it.

    If the tailoring has `digits`, the digits are replaced too.

    Args:
        text: The text in logical order.
        direction: "ltr", "rtl", or "auto" for the direction of the first strong character. Default: "auto".
        tailoring: Changes to the algorithm: a `Tailoring`, or a string such as "codes". Default: None.

    Returns:
        A string that has that order in a renderer which has no tailoring, and which takes the direction from the
        first strong character.

    Raises:
        LimitError: The levels are too deep to be written with controls.
        InvalidTypeError: An argument has the wrong type.
        InvalidValueError: An argument has a value that cannot be used.
    """
    tailoring = check_tailoring("tailoring", tailoring)
    resolved = paragraphs(text, direction, tailoring)
    if tailoring and tailoring.digits:
        text = shape_digits(text, tailoring.digits)
    return "".join(paragraph_to_plain_text(paragraph, text[paragraph.start : paragraph.end]) for paragraph in resolved)


def paragraph_to_plain_text(paragraph: Paragraph, drawn_text: str) -> str:
    """Return one paragraph with the controls that keep its order.

    `drawn_text` is the paragraph's text as it is drawn, which may have other digits.
    """
    body = drawn_text.rstrip(SEPARATORS)
    separator = paragraph.text[len(body) :]
    expected = _appearance(paragraph)
    for candidate in _candidates(paragraph, body):
        # A mark in front sets the paragraph's direction, where the first strong character would set the wrong one.
        for leading_mark in ("", direction_mark(paragraph.level)):
            plain_text = leading_mark + candidate + separator
            if _appearance(resolve(plain_text)) == expected:
                return plain_text
    raise LimitError("the text's levels are too deep to be written with controls; nest it less deeply")


def _candidates(paragraph: Paragraph, body: str) -> Iterator[str]:
    """Yield the body of a paragraph with controls added in several ways, from the lightest to the heaviest."""
    yield "".join(_with_marks(paragraph, body))
    if paragraph.tailored and paragraph.tailored.numbers:
        yield "".join(_with_marks(paragraph, _isolate_numbers(paragraph, body, add_marks=False)))
        yield "".join(_with_marks(paragraph, _isolate_numbers(paragraph, body, add_marks=True)))
    yield "".join(_with_overrides(paragraph, body))


class _ParagraphAppearance(NamedTuple):
    """What a reader sees of a paragraph. Controls are invisible, so they are neither listed nor counted."""

    level: int
    order: list[int]  # the number of each character, from left to right
    directions: list[int]  # for each of these, 1 if it is right-to-left, and otherwise 0


def _appearance(paragraph: Paragraph) -> _ParagraphAppearance:
    line = paragraph.line()
    visible = [index for index, character in enumerate(paragraph.text) if character not in CONTROLS]
    number_at = {index: number for number, index in enumerate(visible)}
    indices = [index for index in line.order if index in number_at]
    return _ParagraphAppearance(
        level=paragraph.level,
        order=[number_at[index] for index in indices],
        directions=[line.levels[index] & 1 for index in indices],
    )


def _isolate_numbers(paragraph: Paragraph, body: str, *, add_marks: bool) -> list[str]:
    """Return one string for each character of the body, with an isolate around each number that needs one.

    To its neighbours an isolate is a neutral, while a number counts as right-to-left (N1). With `add_marks`, a
    right-to-left mark on each side of the isolate makes up for that difference.
    """
    assert paragraph.tailored
    pieces = list(body)
    last_strong = R if paragraph.level else L
    previous_end = 0
    for start, end in paragraph.tailored.numbers:
        strong_classes = re.sub(f"[^{L}{R}{AL}]", "", paragraph.classes[previous_end:start])
        if strong_classes:
            last_strong = strong_classes[-1]
        previous_end = end
        has_arabic_digits = AN in BIDI_CLASS.classify(body[start:end])
        if last_strong == L and not has_arabic_digits:  # W7 keeps this number in order.
            continue
        # What stands between Arabic digits is right-to-left even in an isolate, so they need an override too.
        opening = _control_characters([LRI, LRO] if has_arabic_digits else [LRI])
        closing = _control_characters([PDF, PDI] if has_arabic_digits else [PDI])
        mark = ""
        if add_marks:
            mark = ALM if last_strong == AL else RLM
        pieces[start] = mark + opening + pieces[start]
        pieces[end - 1] += closing + mark
    return pieces


def _with_marks(paragraph: Paragraph, body: Sequence[str]) -> Iterator[str]:
    """Yield the body with the controls of the tailoring's ranges, and with marks around what it made strong.

    `body` has one piece for each character: the character alone, or with controls around it. A tailoring makes a
    character strong by giving it the class L, R or EMBEDDING. The last means the direction of the text around it.
    """
    tailored = paragraph.tailored
    if tailored is None:
        yield from body
        return
    levels = paragraph.level_bytes
    unicode_classes = BIDI_CLASS.classify(paragraph.text[: len(body)])
    is_made_strong = [
        tailored_type != unicode_class and tailored_type in (L, R, EMBEDDING)
        for tailored_type, unicode_class in zip(tailored.types, unicode_classes)
    ]
    for index, piece in enumerate(body):
        yield from _inserted_characters(tailored.inserted.get(index, ""), levels, index)
        if not is_made_strong[index]:
            yield piece
            continue
        if index == 0 or not is_made_strong[index - 1]:
            yield direction_mark(levels[index])
        yield piece
        if index + 1 == len(body) or not is_made_strong[index + 1]:
            yield direction_mark(levels[index])
    yield from _inserted_characters(tailored.inserted.get(len(body), ""), levels, len(body))


def _inserted_characters(classes: str, levels: bytes, index: int) -> Iterator[str]:
    """Yield a control or a direction mark for each of the classes that a tailoring inserts before `index`."""
    for bidi_class in classes:
        if bidi_class in CONTROL_CHARACTER:
            yield CONTROL_CHARACTER[bidi_class]
        elif bidi_class == EMBEDDING:
            # The marks around a number have the direction of their range. That is right-to-left if the character on
            # either side of the mark is.
            neighbour_levels = levels[max(index - 1, 0) : index + 1]
            yield RLM if any(level & 1 for level in neighbour_levels) else LRM
        else:
            yield RLM if bidi_class == R else LRM


def _with_overrides(paragraph: Paragraph, body: str) -> Iterator[str]:
    """Yield the body with every level spelled out by nested overrides. This gives any order, with many controls."""
    # A gap is a place where the tailoring acts as if a control stood. There, and for each real control, we write a
    # mark, which keeps the place and the level.
    leveled_characters: list[tuple[int, str]] = []
    for index, character in enumerate(body):
        if index in paragraph.gaps:
            leveled_characters.append((paragraph.gaps[index], LRM))
        leveled_characters.append((paragraph.level_bytes[index], LRM if character in CONTROLS else character))
    open_levels = [paragraph.level]
    for level, group in groupby(leveled_characters, key=lambda pair: pair[0]):
        # All text is raised by two levels, so that even the text at the paragraph level is inside an override.
        target_level = level + 2
        while open_levels[-1] > target_level:
            yield CONTROL_CHARACTER[PDF]
            open_levels.pop()
        while open_levels[-1] < target_level:
            step = 2 if len(open_levels) == 1 else 1
            open_levels.append(open_levels[-1] + step)
            yield CONTROL_CHARACTER[RLO if open_levels[-1] & 1 else LRO]
        for _, character in group:
            yield character
    yield CONTROL_CHARACTER[PDF] * (len(open_levels) - 1)
