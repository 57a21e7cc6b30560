"""Compile boundary rules, written much as UAX #14 and UAX #29 write them, into one regular expression.

The expression runs on the classes of a text: a string with one code for each character (see ucd/property.py).

A rule is "NAME: before × after" for no boundary, or "NAME: before ÷ after" for a boundary. At each place, the first
rule that matches decides. If none matches, there is a boundary. Each side of a rule is a row of terms, separated by
spaces, and each term tests one character:

    AL|HL       The character has one of these classes.
    !SP|HY      It has none of these classes, or there is no character.
    QU&!Pi      It passes both tests.
    sot|SP      It is a space, or the text starts here. "eot" is the end of the text.

A rule cannot have a context of unlimited length, such as "OP SP* ×". The caller finds such a context first, and
replaces the class next to the boundary by a marker: a code that has further names, which a rule can then test.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate

from ..ucd import Property

_ABSORBED = "_"
_NOT_ABSORBED = re.compile(f"[^{_ABSORBED}]+")


class BoundaryRules:
    """A compiled list of rules.

    `markers` maps each marker to its names, which are separated by spaces. `unbroken` is a pattern for a stretch that
    certainly has no boundary inside, such as a row of letters. The rules are not tried there, which saves time.
    """

    def __init__(
        self, property: Property, markers: Mapping[str, str], rules: Sequence[str], unbroken: str = "."
    ) -> None:
        self._property = property
        self._markers = markers
        # The pattern is built from the last rule to the first, so that each rule takes precedence over the later ones.
        boundary = ""  # The empty pattern always matches.
        for rule in reversed(rules):
            _, _, body = rule.partition(": ")
            before, sign, after = re.split(" ?([×÷]) ?", body)
            context = self._context_pattern(before.split(), after.split())
            boundary = f"(?!{context}){boundary}" if sign == "×" else f"(?:{context}|{boundary})"
        self._segment = re.compile(f"(?:{unbroken})+?(?:\\Z|{boundary})", re.DOTALL)

    def boundaries(self, classes: str) -> list[int]:
        """Return the end of each segment."""
        return list(accumulate(map(len, self._segment.findall(classes))))

    def _context_pattern(self, before: list[str], after: list[str]) -> str:
        """Return a pattern of no width that matches between the terms `before` and the terms `after`."""
        tests = [self._term_pattern(term, distance, is_behind=True) for distance, term in enumerate(reversed(before))]
        tests += [self._term_pattern(term, distance, is_behind=False) for distance, term in enumerate(after)]
        return "".join(tests)

    def _term_pattern(self, term: str, distance: int, *, is_behind: bool) -> str:
        """Return a lookbehind or lookahead that skips `distance` characters, and tests the next one."""
        if "&" in term:
            return "".join(self._term_pattern(part, distance, is_behind=is_behind) for part in term.split("&"))
        codes = self._codes_with(term.lstrip("!").split("|"))
        is_negated = term.startswith("!")
        text_edge = "sot" if is_behind else "eot"
        if text_edge in term:  # "One of these classes, or no character" is the same as "not any other class".
            codes = "^" + codes
            is_negated = True
        operator = "!" if is_negated else "="
        skipped = "." * distance
        if is_behind:
            return f"(?<{operator}[{codes}]{skipped})"
        return f"(?{operator}{skipped}[{codes}])"

    def _codes_with(self, names: list[str]) -> str:
        """Return the codes of the classes and markers that have one of these names."""
        markers = [marker for marker, marker_names in self._markers.items() if set(marker_names.split()) & set(names)]
        return self._property.codes_with(" ".join(names)) + "".join(markers)


def boundaries_ignoring(
    absorbed: re.Pattern[str], classes: str, find_boundaries: Callable[[str], list[int]]
) -> list[int]:
    """Return the boundaries when all that `absorbed` matches counts as part of the character before it (LB9, WB4).

    `find_boundaries` is called on the classes without the absorbed ones. Its offsets are then mapped back.
    """
    marked = absorbed.sub(lambda match: _ABSORBED * len(match[0]), classes)
    if _ABSORBED not in marked:
        return find_boundaries(classes)
    original_offsets: list[int] = []
    for kept in _NOT_ABSORBED.finditer(marked):
        original_offsets += range(*kept.span())
    original_offsets.append(len(classes))
    return [original_offsets[end] for end in find_boundaries(marked.replace(_ABSORBED, ""))]


def mark_second_indicators(property: Property, class_name: str, classes: str, marker: str) -> str:
    """Replace the second regional indicator of each pair, which is a flag, by `marker` (GB12, WB15, LB30a).

    `class_name` is the property's name for regional indicators.
    """
    indicator = property.codes[class_name]
    return classes.replace(indicator + indicator, indicator + marker)
