"""Check whether a change that fixes one problem makes another part of the passage look worse.

The passage is divided into "units": words and Latin phrases that are read in one piece. The order of each unit is
compared before and after the change, with several trial values in the placeholders. A unit is a range of "ranks",
which are indices into the text without its direction controls (see trials.py).

A *passage* is one paragraph of a string as its user sees it, without the markup (see string_syntax.py).
"""

import re
from collections.abc import Iterable, Iterator
from itertools import product

from .problems import Problem
from .string_syntax import PLACEHOLDER
from .trials import LATIN_VALUE, first_strong_direction, ranks_of, trial_values, visual_order, without_controls

_RIGHT_TO_LEFT_LETTERS = "\u0590-\u065f\u066e-\u06ef\u06fa-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"  # but not the digits
_OPENING_PUNCTUATION = "([\"'\xab\u201c\u201e\u2018"
_CLOSING_PUNCTUATION = ")]\"'\xbb\u201d\u2019.,:;!?\u2026"
# All that is written without a space or a right-to-left letter in it, such as {name}'s, {w}x{h} and #{id}.
# Matches "\ufffc's", but not "two words".
_WORD = re.compile(rf"[^\s{_RIGHT_TO_LEFT_LETTERS}]+")
_LATIN_WORD = rf"[A-Za-z0-9{PLACEHOLDER}](?:[-+.&'\u2019]*[A-Za-z0-9{PLACEHOLDER}])*+"
# Latin words, numbers and placeholders with only spaces or "&" between them. The first is not a number.
# Matches "Eco-Rank \ufffc" and "Q & A", but not "Paris, France".
_LATIN_PHRASE = re.compile(rf"(?=[A-Za-z{PLACEHOLDER}]){_LATIN_WORD}(?:(?: & |[ \xa0]+){_LATIN_WORD})*")
_REORDERS_UNIT = "the change would reorder the word or phrase that it belongs to"

_Positions = dict[int, int]  # for each rank, the character's position from the left of the line


def find_side_effect(problem: Problem, changed_text: str) -> str | None:
    """Return why the text of the problem's passage must not become `changed_text`, or None if that does no harm.

    The fix of a fault may correct other things too, but a unit that was displayed in one piece must stay so. The fix
    of a placeholder is only advice, so it may move a unit as a whole, but must change nothing inside it.
    """
    text = problem.passage.text
    kind = problem.flaw.kind
    if kind not in ("scrambled", "same-way", "placeholder", "base-direction"):
        return None
    visible_text = without_controls(text)
    if visible_text != without_controls(changed_text):  # brackets were retyped, and no control was added
        return None
    ranks = ranks_of(text, problem.flaw.indices)
    flawed_ranks = range(ranks[0], ranks[-1] + 1) if ranks else range(0)
    units = list(_find_units(visible_text))
    if kind == "placeholder":
        units.append(flawed_ranks)
    old_direction = problem.direction
    if kind == "base-direction":  # an RLM at the start matters only where the direction is guessed
        old_direction = first_strong_direction(text) or "ltr"

    for value_by_rank in _value_combinations(visible_text, flawed_ranks):
        before = _positions(_fill_placeholders(text, value_by_rank.values()), old_direction)
        after = _positions(_fill_placeholders(changed_text, value_by_rank.values()), problem.direction)
        for unit in units:
            # A phrase that holds a number or a right-to-left value has no single correct order.
            is_all_latin = all(value_by_rank.get(rank, LATIN_VALUE) == LATIN_VALUE for rank in unit)
            if is_all_latin and _is_in_typed_order(before, unit) and not _is_in_typed_order(after, unit):
                return _REORDERS_UNIT
            if kind == "placeholder" and old_direction == "rtl" and not _moves_as_a_whole(before, after, unit):
                return _REORDERS_UNIT
    return None


def _value_combinations(visible_text: str, flawed_ranks: range) -> Iterator[dict[int, str]]:
    """Yield ways to fill the placeholders, each as a value for the rank of every placeholder.

    The placeholders within the flaw get one value, and all others get one value, which may be a different one.
    """
    placeholder_ranks = [rank for rank, character in enumerate(visible_text) if character == PLACEHOLDER]
    count_within_flaw = sum(rank in flawed_ranks for rank in placeholder_ranks)
    has_both_groups = 0 < count_within_flaw < len(placeholder_ranks)
    for value_within, value_outside in product(trial_values(visible_text), repeat=2):
        if value_within == value_outside or has_both_groups:
            yield {rank: value_within if rank in flawed_ranks else value_outside for rank in placeholder_ranks}


def _fill_placeholders(text: str, values: Iterable[str]) -> str:
    """Return the text with the first value in its first placeholder, the second in its second, and so on."""
    for value in values:
        text = text.replace(PLACEHOLDER, value, 1)
    return text


def _find_units(visible_text: str) -> Iterator[range]:
    """Yield the words and phrases that are read in one piece, without the punctuation of the sentence around them."""
    for match in _WORD.finditer(visible_text):
        word = match[0]
        leading_punctuation = _OPENING_PUNCTUATION
        follows_letter = match.start() > 0 and not visible_text[match.start() - 1].isspace()
        if follows_letter:  # a hyphen or colon then belongs to that right-to-left letter, as after a Hebrew prefix
            leading_punctuation += "-:"
        start = match.end() - len(word.lstrip(leading_punctuation))
        end = match.start() + len(word.rstrip(_CLOSING_PUNCTUATION))
        if end - start > 1 and re.search(rf"[\w{PLACEHOLDER}]", visible_text[start:end]):
            yield range(start, end)
    for match in _LATIN_PHRASE.finditer(visible_text):
        if re.search("[A-Za-z]", match[0]):
            yield range(*match.span())


def _positions(text: str, direction: str) -> _Positions:
    """Return where each character is displayed, in a text whose placeholders are already filled."""
    return {rank: position for position, (rank, _) in enumerate(visual_order(text, direction, LATIN_VALUE))}


def _inner_order(positions: _Positions, unit: range) -> list[int]:
    """Return the ranks of a unit from left to right."""
    return sorted(unit, key=lambda rank: positions[rank])


def _is_contiguous(positions: _Positions, unit: range) -> bool:
    """Tell whether no other character is displayed between those of the unit."""
    unit_positions = [positions[rank] for rank in unit]
    return max(unit_positions) - min(unit_positions) == len(unit) - 1


def _is_in_typed_order(positions: _Positions, unit: range) -> bool:
    """Tell whether a unit is displayed in one piece, and from left to right."""
    return _is_contiguous(positions, unit) and _inner_order(positions, unit) == list(unit)


def _moves_as_a_whole(before: _Positions, after: _Positions, unit: range) -> bool:
    """Tell whether a change neither splits the unit nor reorders its characters."""
    is_split = _is_contiguous(before, unit) and not _is_contiguous(after, unit)
    return not is_split and _inner_order(before, unit) == _inner_order(after, unit)
