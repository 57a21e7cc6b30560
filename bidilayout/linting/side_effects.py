"""Whether a change that fixes one thing shows something else worse."""

import re
from collections.abc import Iterable, Iterator
from itertools import product

from .problems import Problem
from .string_syntax import VALUE
from .trials import LATIN, appearance, first_strong, values_for, visible_indices, without_controls

_RIGHT_TO_LEFT = "\u0590-\u065f\u066e-\u06ef\u06fa-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"  # but not the digits
_OPENING = "([\"'\xab\u201c\u201e\u2018"
_CLOSING = ")]\"'\xbb\u201d\u2019.,:;!?\u2026"
# All that is written without a space or a right-to-left letter in it: {name}'s, {w}x{h}, #{id}
_WORD = re.compile(rf"[^\s{_RIGHT_TO_LEFT}]+")
# A Latin word and what follows or precedes it with only spaces between: Eco-Rank {letter}
_LATIN_WORD = rf"[A-Za-z0-9{VALUE}](?:[-+.&'\u2019]*[A-Za-z0-9{VALUE}])*+"
_PHRASE = re.compile(rf"(?=[A-Za-z{VALUE}]){_LATIN_WORD}(?:(?: & |[ \xa0]+){_LATIN_WORD})*")
_COMES_APART = "the change would reorder the word or phrase that it belongs to"


def side_effect_of(problem: Problem, changed: str) -> str | None:
    """Return what else would be shown in another order if the problem's passage became `changed`, or None.

    A fix of a fault may put other things right, but what was shown in one piece must stay so. A placeholder is only
    advice, so its isolate may move a word or phrase as a whole, and change nothing inside it.
    """
    shown = problem.passage.shown
    kind = problem.flaw.kind
    if kind not in ("scrambled", "same-way", "placeholder", "base-direction"):
        return None
    plain = without_controls(shown)
    if plain != without_controls(changed):  # brackets were retyped
        return None
    units = list(_units(plain))
    ranks = [rank for rank, index in enumerate(visible_indices(shown)) if index in problem.flaw.indices]
    at_fault = range(ranks[0], ranks[-1] + 1) if ranks else range(0)
    if kind == "placeholder":
        units.append(at_fault)
    # An RLM at the start matters only where the direction is guessed.
    direction = (first_strong(shown) or "ltr") if kind == "base-direction" else problem.direction
    for values in _trial_values(plain, at_fault):
        before = _places(_filled(shown, values.values()), direction)
        after = _places(_filled(changed, values.values()), problem.direction)
        for unit in units:
            # A phrase with another kind of value in it has no one right order.
            is_latin = all(values.get(rank, LATIN) == LATIN for rank in unit)
            if is_latin and _is_as_typed(before, unit) and not _is_as_typed(after, unit):
                return _COMES_APART
            if kind == "placeholder" and direction == "rtl" and not _moves_as_a_whole(before, after, unit):
                return _COMES_APART
    return None


def _trial_values(plain: str, at_fault: range) -> Iterator[dict[int, str]]:
    """Yield a value for each placeholder, by its place. Those at fault need not hold what the others hold."""
    places = [rank for rank, character in enumerate(plain) if character == VALUE]
    kinds = values_for(plain)
    for inside, outside in product(kinds, kinds):
        if inside == outside or 0 < sum(rank in at_fault for rank in places) < len(places):
            yield {rank: inside if rank in at_fault else outside for rank in places}


def _filled(shown: str, values: Iterable[str]) -> str:
    for value in values:
        shown = shown.replace(VALUE, value, 1)
    return shown


def _units(plain: str) -> Iterator[range]:
    """Yield the words and phrases that are read in one piece, without the punctuation of the sentence around them."""
    for match in _WORD.finditer(plain):
        word = match[0]
        # After a right-to-left letter, a hyphen belongs to that letter: it joins a prefix to the word.
        follows_prefix = plain[: match.start()][-1:].strip()
        start = match.end() - len(word.lstrip(_OPENING + ("-:" if follows_prefix else "")))
        end = match.start() + len(word.rstrip(_CLOSING))
        if end - start > 1 and re.search(rf"[\w{VALUE}]", plain[start:end]):
            yield range(start, end)
    for match in _PHRASE.finditer(plain):
        if re.search("[A-Za-z]", match[0]):
            yield range(*match.span())


def _places(shown: str, direction: str) -> dict[int, int]:
    """Return the place from the left of each character. Both are counted without the controls."""
    return {rank: place for place, (rank, _) in enumerate(appearance(shown, direction, LATIN))}


def _inner_order(places: dict[int, int], unit: range) -> list[int]:
    return sorted(unit, key=places.__getitem__)


def _is_together(places: dict[int, int], unit: range) -> bool:
    taken = [places[rank] for rank in unit]
    return max(taken) - min(taken) == len(unit) - 1


def _is_as_typed(places: dict[int, int], unit: range) -> bool:
    return _is_together(places, unit) and _inner_order(places, unit) == list(unit)


def _moves_as_a_whole(before: dict[int, int], after: dict[int, int], unit: range) -> bool:
    comes_apart = _is_together(before, unit) and not _is_together(after, unit)
    return not comes_apart and _inner_order(before, unit) == _inner_order(after, unit)
