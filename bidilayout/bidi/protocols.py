"""Tailorings as higher-level protocols: each changes classes, or stands for controls between characters."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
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
    FSI,
    INITIATORS,
    ISOLATES,
    LRE,
    LRI,
    LRO,
    NSM,
    ON,
    PDF,
    PDI,
    RLE,
    RLI,
    RLO,
    WS,
    B,
    L,
    R,
)
from .explicit import paragraph_level
from .tailoring import DIRECTED, FINDABLE, Tailoring

_ISOLATE_OPENERS = {"ltr": LRI, "rtl": RLI, "auto": FSI}
_OPENERS = {
    "isolates": _ISOLATE_OPENERS,
    "math_zones": _ISOLATE_OPENERS,
    "embeddings": {"ltr": LRE, "rtl": RLE},
    "overrides": {"ltr": LRO, "rtl": RLO},
}
_NUMBER = re.compile(f"[{EN}{AN}]+(?:{CS}[{EN}{AN}]+)*")
_IN_NUMBERS = ".,\u060c"
_NEUTRALS = ES + ET + CS + WS + ON


class DirectionalRange(NamedTuple):
    """A range of one of a Tailoring's lists. For `classes`, `value` is a class; else a direction."""

    start: int
    end: int
    kind: str
    value: str = ""


class Tailored(NamedTuple):
    """A paragraph as the untailored algorithm must see it."""

    classes: str  # by index into the text, before zones and addresses: what L1 reads
    types: str  # after them
    inserted: dict[int, str]  # the classes of the controls that stand before an index
    numbers: Sequence[tuple[int, int]] = ()  # the ranges that were made one number each

    def expand(self, string: str, filler: str | None = None) -> str:
        """`string` with the inserted controls, or as many fillers, in their places."""
        parts, done = [], 0
        for index, controls in self.inserted.items():
            parts += [string[done:index], filler * len(controls) if filler else controls]
            done = index
        return "".join(parts) + string[done:]

    def first_strong_level(self) -> int:
        """P2, P3. Isolates hide their text; the marks and strong neutrals of zones do not count."""
        isolates = {index: re.sub(f"[^{ISOLATES}]", "", found) for index, found in self.inserted.items()}
        return paragraph_level(self._replace(inserted=isolates).expand(self.classes))


def zones_of(tailoring: Tailoring) -> list[DirectionalRange]:
    zones = [
        DirectionalRange(start, end, kind, way) for kind in DIRECTED for start, end, way in getattr(tailoring, kind)
    ]
    for kind in FINDABLE:
        if not isinstance(ranges := getattr(tailoring, kind), bool):
            zones += [DirectionalRange(start, end, kind) for start, end in ranges]
    indexed = [(key, name) for key, name in tailoring.classes.items() if not isinstance(key, str)]
    return zones + [DirectionalRange(index, index + 1, "classes", name) for index, name in indexed]


def distribute(zones: Sequence[DirectionalRange], starts: Sequence[int], length: int) -> list[list[DirectionalRange]]:
    """Each paragraph's part of the zones, in its own indices. A zone reopens after a separator."""
    shares: list[list[DirectionalRange]] = [[] for _ in starts]
    ends = [*starts[1:], length]
    for zone in zones:
        if zone.end > length:
            raise InvalidValueError(
                f"{zone.kind} reaches index {zone.end}, past the end of the text ({length} characters)"
            )
        number = bisect_right(starts, zone.start) - 1
        while zone.start < zone.end and number < len(starts) and starts[number] < zone.end:
            start = starts[number]
            part = zone._replace(start=max(zone.start - start, 0), end=min(zone.end, ends[number]) - start)
            shares[number].append(part)
            number += 1
    return shares


def tailor(text: str, tailoring: Tailoring, zones: Sequence[DirectionalRange]) -> Tailored:
    classes = _overridden_classes(text, tailoring, zones)
    types = list(classes)
    inserted: defaultdict[int, str] = defaultdict(str)
    stretches = list(_insert_controls(zones, len(classes.rstrip(B)), inserted))
    for zone in zones:
        if zone.kind == "keyboard":
            _stamp(text, classes, zone, R if zone.value == "rtl" else L, "", types, inserted)
    for zone in stretches:
        if zone.kind == "math_zones":
            _stamp(text, classes, zone, EMBEDDING, _IN_NUMBERS, types, inserted)
    joined: list[tuple[int, int]] = []
    if tailoring.numbers or tailoring.codes:
        wanted = [code for code in codes.find(text) if tailoring.codes or code.kind == "number"]
        joined = list(_join_codes(wanted, classes, types, inserted))
    found = [
        DirectionalRange(*span, kind)
        for kind in FINDABLE
        if getattr(tailoring, kind) is True
        for span in addresses.find(kind, text)
    ]
    for zone in [*zones, *found]:
        if delimiters := addresses.DELIMITERS.get(zone.kind):
            for index in range(zone.start, zone.end):
                if text[index] in delimiters:
                    types[index] = EMBEDDING
    return Tailored(classes, "".join(types), dict(sorted(inserted.items())), joined)


def _join_codes(
    found: Sequence[codes.CodeMatch], classes: str, types: list[str], inserted: defaultdict[int, str]
) -> Iterator[tuple[int, int]]:
    """Makes each one piece, and yields the ranges of the numbers among them."""
    for start, end, kind in found:
        own = classes[start:end]
        if "".join(types[start:end]) != own:  # a math zone or a keyboard has the first word
            continue
        if kind in ("number", "numbers", "size") and L not in own:
            # Signs and separators take the class of their digits, so the whole stands wherever a plain number would.
            if digits := _NUMBER.search(own):
                types[start:end] = digits[0][0] * (end - start)
                yield start, end
            continue
        types[start:end] = re.sub(f"[^{R}{AL}{NSM}]", L, own)
        # A right-to-left word at the end of a path would run on into the sentence. Zones must still nest.
        if own.rstrip(NSM)[-1] in R + AL and inserted.keys().isdisjoint(range(start + 1, end)):
            inserted[start] += LRE
            inserted[end] = PDF + inserted[end]


def _overridden_classes(text: str, tailoring: Tailoring, zones: Sequence[DirectionalRange]) -> str:
    classes = BIDI_CLASS.classify(text)
    if tailoring.arabic_numbers:
        classes = classes.replace(EN, AN)
    if not tailoring.classes:
        return classes
    by_character = tailoring.classes
    changed = [BIDI_CODES[by_character[c]] if c in by_character else own for c, own in zip(text, classes)]
    for zone in zones:
        if zone.kind == "classes":
            changed[zone.start] = BIDI_CODES[zone.value]
    return "".join(changed)


def _insert_controls(
    zones: Sequence[DirectionalRange], limit: int, inserted: defaultdict[int, str]
) -> Iterator[DirectionalRange]:
    """Adds the controls of nested zones, and yields the stretches of which each is the innermost."""
    nested = [zone._replace(end=min(zone.end, limit)) for zone in zones if zone.kind in _OPENERS and zone.start < limit]
    nested.sort(key=lambda zone: (zone.start, -zone.end))
    opened: list[DirectionalRange] = []
    done = 0
    for zone in [*nested, None]:
        while opened and (zone is None or opened[-1].end <= zone.start):
            closed = opened.pop()
            yield closed._replace(start=done)
            done = closed.end
            inserted[done] += PDI if _OPENERS[closed.kind][closed.value] in INITIATORS else PDF
        if zone is None:
            break
        if opened:
            if zone.end > opened[-1].end:
                raise InvalidValueError(
                    f"a range of {zone.kind} starts inside one of {opened[-1].kind} and ends outside it; "
                    "such ranges must nest"
                )
            yield opened[-1]._replace(start=done, end=zone.start)
        done = zone.start
        inserted[done] += _OPENERS[zone.kind][zone.value]
        opened.append(zone)


def _stamp(
    text: str,
    classes: str,
    zone: DirectionalRange,
    strong: str,
    spared: str,
    types: list[str],
    inserted: defaultdict[int, str],
) -> None:
    """Sargent: the zone's neutrals become strong, and a strong mark on each side makes a number an object."""
    within = "".join(
        ON if own == CS and character not in _IN_NUMBERS else own
        for character, own in zip(text[zone.start : zone.end], classes[zone.start : zone.end])
    )
    for index, own in enumerate(within, zone.start):
        if own in _NEUTRALS and text[index] not in spared:
            types[index] = strong
    for number in _NUMBER.finditer(within):
        start, end = zone.start + number.start(), zone.start + number.end()
        types[start:end] = EN * (end - start)
        inserted[start] += strong
        inserted[end] = strong + inserted[end]
