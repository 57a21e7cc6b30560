"""Turns a table of boundary rules, written as UAX #14 and #29 write them, into one regular expression."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate

from ..ucd import Property

_ABSORBED = "_"
_KEPT = re.compile(f"[^{_ABSORBED}]+")


class Rules:
    """Ordered rules over a string of class codes: the first that matches at a place decides.

    A rule is `before × after` (no boundary) or `before ÷ after`. Each side is a row of classes. A class
    is names joined by "|"; "!" in front negates it, and "&" intersects. "sot" and "eot" name the
    ends of the text, which a negated class also matches. Contexts of unbounded length are not written
    here: the caller replaces the character next to the boundary by one of its `markers` first.
    """

    def __init__(
        self, property: Property, markers: Mapping[str, str], rules: Sequence[str], unbroken: str = "."
    ) -> None:
        self._property = property
        self._markers = markers
        boundary = ""  # where no rule matches, there is a boundary
        for rule in reversed(rules):
            before, sign, after = re.split(" ?([×÷]) ?", rule.partition(": ")[2])
            context = self._context(before.split(), after.split())
            boundary = f"(?!{context}){boundary}" if sign == "×" else f"(?:{context}|{boundary})"
        # `unbroken` matches stretches known to hold no boundary, which spares trying the rules there.
        self._segment = re.compile(f"(?:{unbroken})+?(?:\\Z|{boundary})", re.DOTALL)

    def _codes(self, names: str) -> str:
        markers = [marker for marker, tags in self._markers.items() if set(tags.split()) & set(names.split("|"))]
        return self._property.having(names.replace("|", " ")) + "".join(markers)

    def _context(self, before: list[str], after: list[str]) -> str:
        def test(names: str, distance: int, behind: bool) -> str:
            if "&" in names:
                return "".join(test(part, distance, behind) for part in names.split("&"))
            codes, edge = self._codes(names.lstrip("!")), "sot" if behind else "eot"
            negated = names.startswith("!")
            if edge in names:  # "one of these, or nothing" is "not any other"
                codes, negated = "^" + codes, True
            sign, skipped = "!" if negated else "=", "." * distance
            return f"(?<{sign}[{codes}]{skipped})" if behind else f"(?{sign}{skipped}[{codes}])"

        tests = [test(names, distance, True) for distance, names in enumerate(reversed(before))]
        return "".join(tests + [test(names, distance, False) for distance, names in enumerate(after)])

    def boundaries(self, classes: str) -> list[int]:
        """The end of each segment."""
        return list(accumulate(map(len, self._segment.findall(classes))))


def ignoring(absorbed: re.Pattern[str], classes: str, boundaries: Callable[[str], list[int]]) -> list[int]:
    """LB9, WB4: the boundaries when what `absorbed` matches counts as part of the character before."""
    marked = absorbed.sub(lambda match: _ABSORBED * len(match[0]), classes)
    if _ABSORBED not in marked:
        return boundaries(classes)
    indices: list[int] = []
    for kept in _KEPT.finditer(marked):
        indices += range(*kept.span())
    indices.append(len(classes))
    return [indices[end] for end in boundaries(marked.replace(_ABSORBED, ""))]


def mark_flags(property: Property, name: str, classes: str, marker: str) -> str:
    """GB12, WB15, LB30a: marks the second regional indicator of each pair."""
    indicator = property.codes[name]
    return classes.replace(indicator + indicator, indicator + marker)
