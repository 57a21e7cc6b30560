"""Plain text with the controls that keep an order."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import groupby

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
    FSI,
    INITIATORS,
    LRI,
    LRM,
    LRO,
    PDF,
    PDI,
    RLI,
    RLM,
    RLO,
    L,
    R,
)
from .digits import shape_digits
from .paragraph import DIRECTIONS, SEPARATORS, Direction, Paragraph, paragraphs, resolve
from .tailoring import Tailoring, check_tailoring

_CLASS_OF = {character: own for own, character in CONTROL_CHARACTER.items()}
_EXPLICIT = re.compile(f"[{''.join(_CLASS_OF)}]")
_ENDS_AN_ISOLATE = re.compile(f"\r\n|[{SEPARATORS}\t\v\f\x1f\u2028]")


class ControlNesting:
    """Follows the explicit controls of one paragraph."""

    def __init__(self, text: str) -> None:
        self.stray: list[int] = []  # PDFs and PDIs that close nothing
        self.open: list[int] = []  # openers that are still open at the end
        self.closed_by_pdi: list[int] = []  # embeddings and overrides that a PDI closed
        isolates = 0
        for match in _EXPLICIT.finditer(text):
            own = _CLASS_OF[match[0]]
            if own == PDI and isolates:
                while _CLASS_OF[text[index := self.open.pop()]] not in INITIATORS:
                    self.closed_by_pdi.append(index)
                isolates -= 1
            elif own == PDF and self.open and _CLASS_OF[text[self.open[-1]]] not in INITIATORS:
                self.open.pop()
            elif own in (PDF, PDI):
                self.stray.append(match.start())
            else:
                self.open.append(match.start())
                isolates += own in INITIATORS


def isolate(text: str, direction: Direction = "auto") -> str:
    """The text as one isolate that cannot reorder what stands around it.

    Controls that close nothing are dropped and open ones are closed. Newlines and tabs, which reach
    out of any isolate, become spaces.
    """
    opener = {"auto": FSI, "ltr": LRI, "rtl": RLI}[validate.choice("direction", direction, DIRECTIONS)]
    text = _ENDS_AN_ISOLATE.sub(" ", validate.text("text", text))
    nesting = ControlNesting(text)
    stray = set(nesting.stray)
    closers = [PDI if _CLASS_OF[text[index]] in INITIATORS else PDF for index in reversed(nesting.open)]
    body = "".join(character for index, character in enumerate(text) if index not in stray)
    return CONTROL_CHARACTER[opener] + body + "".join(CONTROL_CHARACTER[own] for own in [*closers, PDI])


def to_plain_text(text: str, direction: Direction = "auto", tailoring: Tailoring | str | None = None) -> str:
    """Text that any untailored renderer, guessing the direction, shows as this one is shown tailored."""
    tailoring = check_tailoring("tailoring", tailoring)
    found = paragraphs(text, direction, tailoring)
    shown = shape_digits(text, tailoring.digits) if tailoring and tailoring.digits else text
    return "".join(paragraph_to_plain_text(paragraph, shown[paragraph.start : paragraph.end]) for paragraph in found)


def paragraph_to_plain_text(paragraph: Paragraph, shown: str) -> str:
    body = shown.rstrip(SEPARATORS)
    wanted = _appearance(paragraph)
    attempts: list[Callable[[Paragraph, str], Iterator[str]]] = [_with_marks]
    if paragraph.tailored and paragraph.tailored.numbers:
        attempts += [partial(_with_isolated_numbers, as_strong=as_strong) for as_strong in (False, True)]
    for attempt in (*attempts, _with_overrides):
        for lead in ("", _mark(paragraph.level)):
            plain = lead + "".join(attempt(paragraph, body)) + paragraph.text[len(body) :]
            if _appearance(resolve(plain)) == wanted:
                return plain
    raise LimitError("the text's levels are too deep to be written with controls; nest it less deeply")


def _mark(level: int) -> str:
    return RLM if level & 1 else LRM


def _appearance(paragraph: Paragraph) -> tuple[int, list[tuple[int, int]]]:
    """The direction, and the order and direction of all characters but the controls."""
    line = paragraph.line()
    ranks = {index: rank for rank, index in enumerate(i for i, c in enumerate(paragraph.text) if c not in CONTROLS)}
    return paragraph.level, [(ranks[index], line.levels[index] & 1) for index in line.order if index in ranks]


def _with_isolated_numbers(paragraph: Paragraph, body: str, as_strong: bool) -> Iterator[str]:
    """An isolate is a neutral, while a number counts as right-to-left (N1). With `as_strong`, marks make up for it."""
    assert paragraph.tailored
    written = list(body)
    strong, done = R if paragraph.level else L, 0
    for start, end in paragraph.tailored.numbers:
        strong = (strong + re.sub(f"[^{L}{R}{AL}]", "", paragraph.classes[done:start]))[-1]
        done, is_arabic = end, AN in BIDI_CLASS.classify(body[start:end])
        if strong == L and not is_arabic:  # W7 keeps it in order
            continue
        # Even in an isolate, what stands between Arabic digits is right-to-left.
        opener, closer = (LRI + LRO, PDF + PDI) if is_arabic else (LRI, PDI)
        mark = (ALM if strong == AL else RLM) * as_strong
        written[start] = mark + "".join(CONTROL_CHARACTER[own] for own in opener) + written[start]
        written[end - 1] += "".join(CONTROL_CHARACTER[own] for own in closer) + mark
    return _with_marks(paragraph, written)


def _with_marks(paragraph: Paragraph, body: Sequence[str]) -> Iterator[str]:
    """The lightest form: the ranges' own controls, and a mark on each side of what was made strong."""
    tailored, levels = paragraph.tailored, paragraph.level_bytes
    if tailored is None:
        yield from body
        return
    natural = BIDI_CLASS.classify(paragraph.text[: len(body)])
    changed = [own != natural_class and own in (L, R, EMBEDDING) for own, natural_class in zip(tailored.types, natural)]
    for index in range(len(body) + 1):
        for own in tailored.inserted.get(index, ""):
            # A number's marks have their zone's direction: odd where a character beside them is.
            is_odd = any(level & 1 for level in levels[max(index - 1, 0) : index + 1]) if own == EMBEDDING else own == R
            yield CONTROL_CHARACTER.get(own) or _mark(is_odd)
        if index < len(body):
            mark = _mark(levels[index]) if changed[index] else ""
            starts, ends = (
                not index or not changed[index - 1],
                index + 1 == len(body) or not changed[index + 1],
            )
            yield mark * starts + body[index] + mark * ends


def _with_overrides(paragraph: Paragraph, body: str) -> Iterator[str]:
    """The form that always works: every level is spelled out by nested overrides."""
    steps: list[tuple[int, str]] = []
    for index, character in enumerate(body):
        if index in paragraph.gaps:
            steps.append((paragraph.gaps[index], LRM))
        steps.append((paragraph.level_bytes[index], LRM if character in CONTROLS else character))
    opened = [paragraph.level]
    for level, group in groupby(steps, key=lambda step: step[0]):
        while opened[-1] > level + 2:
            yield CONTROL_CHARACTER[PDF]
            opened.pop()
        while opened[-1] < level + 2:
            opened.append(opened[-1] + (2 if len(opened) == 1 else 1))
            yield CONTROL_CHARACTER[RLO if opened[-1] & 1 else LRO]
        yield from (character for _, character in group)
    yield CONTROL_CHARACTER[PDF] * (len(opened) - 1)
