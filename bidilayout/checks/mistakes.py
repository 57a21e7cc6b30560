"""Find likely typing mistakes in a paragraph: brackets that will look wrong, and unbalanced direction controls.

A bracket is typed by its meaning: "(" opens and ")" closes, in every script. The bidirectional algorithm mirrors a
bracket that it resolves to an odd (right-to-left) level. These are the kinds of mistake:

- "reversed": the closing bracket is typed first, as in "a )note( here".
- "same-way": both brackets face the same way. Either one bracket is typed at both ends, as in "a (note( here", or
  the pair is typed correctly, but only one of the two is mirrored.
- "unterminated": an embedding, override or isolate is opened and never closed.
- "stray": a PDF or PDI control closes nothing.

Correct text also has brackets without a partner: in intervals, in smileys, after the numbers of a list, and in a line
whose partner is on another line. The patterns below recognise the first three. In other doubtful cases the spaces
decide, because a real pair of brackets touches the words inside it and is apart from the words outside.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from ..bidi import Paragraph
from ..bidi.brackets import BRACKET_KIND
from ..bidi.classes import CONTROLS
from ..bidi.plain import ControlNesting
from ..ucd import CLOSING_BRACKET, describe, is_invisible
from .font_audit import ANGLE_QUOTES

MistakeKind = Literal["same-way", "reversed", "unterminated", "stray"]

# Angle quotation marks are mirrored, so this module treats them as brackets.
_CLOSING_BY_OPENING = CLOSING_BRACKET | ANGLE_QUOTES
# Two brackets can be partners if they have the same value here, as "(" and ")" do.
_BRACKET_TYPE = BRACKET_KIND | {
    quote: opening for opening, closing in ANGLE_QUOTES.items() for quote in (opening, closing)
}
_ISOLATE_INITIATORS = "\u2066\u2067\u2068"  # LRI, RLI and FSI
_COMMAS_AND_SEMICOLONS = ",;\u060c\u061b"  # Latin and Arabic
_MAX_CONTROLS_BEFORE_BRACKET = 4  # how far back we look for the character before a bracket

# Any bracket, or any control that opens or closes an embedding, an override or an isolate.
BRACKET_OR_CONTROL = re.compile(f"[{re.escape(''.join(_BRACKET_TYPE))}\u202a-\u202e\u2066-\u2069]")

# One end of an interval: a number, a variable such as x or x1, or infinity, with an optional sign.
_INTERVAL_BOUND = r"\s?[-+\u2212]?(?:\d+(?:[.\u066b/]\d+)?|[^\W\d]\d?|\u221e|[Ii]nf)\s?"
# A mathematical interval, whose brackets may face either way.
# Matches "[0, 1)" and "]a; b[", but not "[one, two)".
_INTERVAL = re.compile(
    rf"""[\[\](] {_INTERVAL_BOUND}
    (?: [,;\u060c\u061b] | \.\. )  # a Latin or Arabic comma or semicolon, or two dots
    {_INTERVAL_BOUND} [\[\])]""",
    re.VERBOSE,
)
# One bracket in quotation marks. The text speaks about that bracket, and does not use it.
# Matches "type '(' here", but not "type '(a)' here".
_QUOTED_BRACKET = re.compile(r"""(?<=["'`\xab\u2018\u201c\u201e])[][(){}](?=["'`\xbb\u2019\u201d])""")
# Matches "thanks :-)" and "thanks (:", but not "note:(a".
_SMILEY = re.compile(
    r"""(?: (?<!\S)[:;=] | [:;] ) ['-]? (?: \)+ | \(+ ) (?!\w)  # eyes, an optional nose, and a mouth
    | (?<!\S) [()] -? [:;] (?!\S)  # the mouth first""",
    re.VERBOSE,
)
# The number of an item in a list, with its closing bracket.
# Matches "1) first" and "then b) second", but not "word) next".
_ITEM_NUMBER = re.compile(
    r"""(?<![^\s:,;\u060c])  # at the start of the text, or after a space or punctuation
    (?: \d{1,3}(?:\.\d+)* | [^\W\d] | [ivx]{2,4} )  # 2, 2.1, a letter, or a Roman numeral
    \) (?=\s)
    | ^\s*\d+\)  # at the start of the text, no space has to follow""",
    re.VERBOSE,
)
# A letter, a digit, or U+FFFC, which stands for an inline image or a placeholder.
_WORD_CHARACTER = re.compile(r"[\w\ufffc]")


class Mistake(NamedTuple):
    """A likely typing mistake in a text.

    Attributes:
        kind: What is wrong. "same-way" is two brackets that face the same way.
            "reversed" is a closing bracket that is typed first. "unterminated" is a direction control that is never
            closed, and "stray" is one that closes nothing.
        indices: The indices of the two brackets, or the index of the direction control.
        message: An explanation for people.
    """

    kind: MistakeKind
    indices: tuple[int, ...]
    message: str


def find_mistakes(paragraph: Paragraph, *, is_fragment: bool = False) -> list[Mistake]:
    """Return the mistakes of a paragraph in text order. Their indices count from the start of the whole text.

    `is_fragment` says that a bracket may have its partner in a line before or after this one.
    """
    text = paragraph.text
    if not BRACKET_OR_CONTROL.search(text):
        return []
    checker = _BracketChecker(text, paragraph.line().levels, is_fragment=is_fragment)
    mistakes = [*checker.find_mistakes(), *_find_unbalanced_controls(text)]
    mistakes.sort(key=lambda mistake: mistake.indices)
    return [
        mistake._replace(indices=tuple(paragraph.start + index for index in mistake.indices)) for mistake in mistakes
    ]


def is_opening(bracket: str) -> bool:
    """Tell whether a character is an opening bracket or an opening angle quotation mark."""
    return bracket in _CLOSING_BY_OPENING


def are_certainly_a_pair(text: str, first: int, second: int) -> bool:
    """Tell whether the brackets at these indices can only be meant to open and to close the text between them."""
    if _are_spaced_as_a_pair(text, first, second):
        return True
    # The first bracket may touch the word before it, as in "file(s)", if the text has no other bracket of this type.
    bracket_type = _BRACKET_TYPE[text[first]]
    count_of_type = sum(_BRACKET_TYPE.get(character) == bracket_type for character in text)
    return count_of_type == 2 and _are_spaced_as_a_pair(text[first:], 0, second - first)


def _find_unbalanced_controls(text: str) -> Iterator[Mistake]:
    """Yield a mistake for each direction control that is never closed, or that closes nothing."""
    nesting = ControlNesting(text)
    for index in nesting.open + nesting.closed_by_pdi:
        closer = "PDI (U+2069)" if text[index] in _ISOLATE_INITIATORS else "PDF (U+202C)"
        yield Mistake("unterminated", (index,), f"{describe(text[index])} is never closed; add a {closer}")
    for index in nesting.stray:
        yield Mistake("stray", (index,), f"{describe(text[index])} closes nothing; remove it")


class _BracketChecker:
    """Finds the wrong brackets of one paragraph. The arguments `first` and `second` are indices into its text."""

    def __init__(self, text: str, levels: Sequence[int], *, is_fragment: bool) -> None:
        self._text = text
        self._levels = levels  # the bidi level of each character; an odd level is right-to-left
        self._is_fragment = is_fragment
        self._has_right_to_left = any(level % 2 == 1 for level in levels)
        # These three sets hold the indices of brackets that need no partner.
        exempt_matches = [*_INTERVAL.finditer(text), *_QUOTED_BRACKET.finditer(text)]
        self._never_checked = {index for match in exempt_matches for index in (match.start(), match.end() - 1)}
        self._in_smileys = {index for match in _SMILEY.finditer(text) for index in range(*match.span())}
        self._after_item_numbers = {match.end() - 1 for match in _ITEM_NUMBER.finditer(text)}

    def find_mistakes(self) -> Iterator[Mistake]:
        """Yield the mistakes. Each type of bracket is checked by itself, in three steps."""
        for indices in self._indices_by_bracket_type():
            # 1. Take out the reversed pairs that the spaces show clearly. This comes first, because in ")a( )b(" the
            #    two brackets in the middle would otherwise be taken for a correct pair.
            reversed_pairs, remaining = self._take_clearly_reversed_pairs(indices)
            for first, second in reversed_pairs:
                yield _reversed_mistake(first, second)
            # 2. Match opening with closing brackets. Both brackets of a pair must have the same direction.
            pairs, unmatched = self._match_pairs(remaining)
            for first, second in pairs:
                if self._differ_in_direction(first, second) and self._in_smileys.isdisjoint((first, second)):
                    yield _half_mirrored_mistake(first, second)
            # 3. Two neighbouring brackets that are left over may be a pair that was typed wrongly.
            yield from self._find_mistyped_pairs(unmatched)

    def _indices_by_bracket_type(self) -> list[list[int]]:
        """Return one list of indices for each type of bracket in the text, such as round or square."""
        indices_by_type: dict[str, list[int]] = {}
        for match in BRACKET_OR_CONTROL.finditer(self._text):
            character = match[0]
            if character in _BRACKET_TYPE and match.start() not in self._never_checked:
                indices_by_type.setdefault(_BRACKET_TYPE[character], []).append(match.start())
        return list(indices_by_type.values())

    def _take_clearly_reversed_pairs(self, indices: list[int]) -> tuple[list[tuple[int, int]], list[int]]:
        """Return the pairs that are typed and spaced as in "a )note( here", and the other brackets."""
        reversed_pairs = []
        remaining: list[int] = []
        for index in indices:
            is_reversed = bool(remaining) and self._is_reversed(remaining[-1], index)
            if is_reversed and _are_spaced_as_a_pair(self._text, remaining[-1], index):
                reversed_pairs.append((remaining.pop(), index))
            else:
                remaining.append(index)
        return reversed_pairs, remaining

    def _match_pairs(self, indices: list[int]) -> tuple[list[tuple[int, int]], list[int]]:
        """Return the correctly nested pairs, and the brackets without a partner in text order."""
        pairs = []
        still_open: list[int] = []
        never_opened = []
        for index in indices:
            if is_opening(self._text[index]):
                still_open.append(index)
            elif still_open:
                pairs.append((still_open.pop(), index))
            else:
                never_opened.append(index)
        return pairs, never_opened + still_open

    def _find_mistyped_pairs(self, unmatched: list[int]) -> Iterator[Mistake]:
        """Yield a mistake for each two neighbouring unmatched brackets that seem to be meant as a pair."""
        last_reported = None  # a bracket belongs to one mistake at most
        for first, second in pairwise(unmatched):
            if first == last_reported or self._is_item_number_or_smiley(first, second):
                continue
            if self._is_reversed(first, second):
                if not self._have_partners_elsewhere(first, second):
                    last_reported = second
                    yield _reversed_mistake(first, second)
            elif self._is_typed_at_both_ends(first, second):
                last_reported = second
                yield Mistake("same-way", (first, second), f"{describe(self._text[first])} is typed at both ends")

    def _is_item_number_or_smiley(self, first: int, second: int) -> bool:
        """Tell whether one of two brackets has a purpose for which it needs no partner."""
        if first in self._after_item_numbers or first in self._in_smileys:
            return True
        # In "a )note:) here", the ":)" only looks like a smiley. The spaces show that it ends a pair.
        return second in self._in_smileys and not _are_spaced_as_a_pair(self._text, first, second)

    def _differ_in_direction(self, first: int, second: int) -> bool:
        """Tell whether one of two brackets is mirrored and the other is not."""
        return self._levels[first] % 2 != self._levels[second] % 2

    def _is_reversed(self, first: int, second: int) -> bool:
        """Tell whether a closing bracket comes before an opening one, in text that is at least partly right-to-left."""
        if is_opening(self._text[first]) or not is_opening(self._text[second]):
            return False
        if self._text[second] in ANGLE_QUOTES:
            # German and Danish put the closing mark first, so only quotation marks in right-to-left text count.
            return self._levels[first] % 2 == 1 or self._levels[second] % 2 == 1
        return self._has_right_to_left

    def _have_partners_elsewhere(self, closing: int, opening: int) -> bool:
        """Tell whether a closing bracket ends an earlier text, and the opening bracket after it starts a later one."""
        if not _is_spaced_as_opening(self._text, opening):
            return False
        # A wrapped line: "the end) and (the start".
        if self._is_fragment and _is_spaced_as_closing(self._text, closing):
            return True
        # A string that a program appends to another: "), and so on (the start".
        return closing == 0 and not self._text[1].isalnum()

    def _is_typed_at_both_ends(self, first: int, second: int) -> bool:
        """Tell whether the same bracket is typed before and after a phrase, as in "a (note( here"."""
        text = self._text
        if text[first] != text[second] or not _WORD_CHARACTER.search(text[first + 1 : second]):
            return False
        if _are_spaced_as_a_pair(text, first, second):
            return True
        # The spaces are not clear. Such brackets count only in right-to-left text, if both have the same direction.
        if not self._has_right_to_left or self._differ_in_direction(first, second):
            return False
        if _character_after(text, second).isalnum():  # the second bracket starts a word, so it ends no phrase
            return False
        if is_opening(text[first]):
            # Two opening brackets are not a mistake if the second one really opens something.
            return not _is_spaced_as_opening(text, second)
        # Two closing brackets are a mistake if the first one stands where an opening bracket would.
        return text[first + 1].isalnum() or _starts_word(text, first)


def _reversed_mistake(first: int, second: int) -> Mistake:
    message = "the closing bracket comes before the opening one; type them in reading order, and they are mirrored"
    return Mistake("reversed", (first, second), message)


def _half_mirrored_mistake(first: int, second: int) -> Mistake:
    message = (
        "only one half of the pair is mirrored, so both face the same way; "
        "isolate the phrase (bidi.isolate), or put a direction mark beside the bracket"
    )
    return Mistake("same-way", (first, second), message)


def _character_after(text: str, index: int) -> str:
    """Return the character after this index, or "" at the end of the text."""
    return text[index + 1 : index + 2]


def _starts_word(text: str, index: int) -> bool:
    """Tell whether the character at this index starts the text or follows white space."""
    return index == 0 or text[index - 1].isspace()


def _is_spaced_as_opening(text: str, index: int) -> bool:
    """Tell whether a bracket has a space before it, and neither a space nor punctuation after it: "a (b"."""
    following = _character_after(text, index)
    return _starts_word(text, index) and following not in ("", " ", ".", ",", ":", ";")


def _is_spaced_as_closing(text: str, index: int) -> bool:
    """Tell whether a bracket touches the word before it, and no word after it: "a) b"."""
    return not _starts_word(text, index) and not _character_after(text, index).isalnum()


def _are_spaced_as_a_pair(text: str, first: int, second: int) -> bool:
    """Tell whether two brackets touch the text between them, and are apart from the words outside: "a (b) c"."""
    preceding_text = text[max(first - _MAX_CONTROLS_BEFORE_BRACKET, 0) : first]
    preceding = preceding_text.rstrip(CONTROLS)[-1:]
    is_apart_before = not preceding or preceding.isspace() or is_invisible(preceding)
    is_apart_after = not _character_after(text, second).isalnum()
    inside = text[first + 1 : second]
    touches_inside = bool(inside) and inside == inside.strip()
    # In "a ), b( c" the comma shows that the first bracket ends a phrase.
    return is_apart_before and is_apart_after and touches_inside and inside[0] not in _COMMAS_AND_SEMICOLONS
