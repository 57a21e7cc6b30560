"""Phone numbers, signed numbers, paths and names that must be shown in one piece, from left to right."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ..bidi import numbers
from ..ucd import BIDI_CLASS, MIRROR_PAIR
from .messages import VALUE
from .trials import appearance, values_for, visible_indices, without_controls

_PART = rf"[A-Za-z0-9_.~%+=&?#@:*{VALUE}-]"
_STEPS = rf"(?:[/\\]+(?:[^\W\x00-\x7f][\w.-]*)?{_PART}*)"
# The patterns only say what belongs together. Whether it comes apart is for the algorithm to show.
_TOKEN = re.compile(
    rf"""
    (?<![A-Za-z0-9_/\\.~@{VALUE}])
    (?: (?P<address> [A-Za-z][A-Za-z0-9+]{{1,20}}:(?=//){_STEPS}+ | www\.{_PART}+{_STEPS}*
          | [A-Za-z0-9][A-Za-z0-9_.+-]{{0,63}}@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+ )
      | (?P<path> [A-Za-z]:(?=[/\\]){_STEPS}+
          | (?<![\w)\]<])(?:~|\.\.?|\\(?=\\))?(?=/[a-z.]{_PART}|[/\\][A-Za-z]{_PART}*[/\\]|(?<=[~.])/\w){_STEPS}+
          | [a-z][a-z0-9_.-]{{0,63}}(?:/[a-z0-9_.-]+)+/(?![\w{VALUE}]) )
      | (?P<name> [A-Za-z][A-Za-z0-9]{{0,30}}(?:\+\+|[+#])(?![\w+#{VALUE}]) | [A-Za-z_][A-Za-z0-9_.]{{0,63}}\(\)
          | (?<![\w)\]*#-])
            (?: \*?\.(?:[a-z][a-z0-9_]+|[A-Z]{{2,5}}\b)(?:\.[a-z0-9]+)* | --[a-z][a-z0-9-]+ | -[a-z](?![\w-])
              | @[A-Za-z][A-Za-z0-9_.]+ | \#[A-Za-z][A-Za-z0-9_]+
              | (?:__+[A-Za-z]|_[a-z](?=[A-Za-z0-9_]))[A-Za-z0-9_]* ) ) )  # _O and _URL mark GTK's access keys
    """,
    re.VERBOSE,
)
# Thousands, or a card's number, in groups with spaces. "100 200" and years in a row may be lists.
_GROUPED = re.compile(
    r"(?<![\d.,:/A-Za-z-])(?<!\d[ \u2009])"
    r"(?: (?!\d{3}(?:\ [1-9]\d\d)++(?!\ ?\d))(?!0)\d{1,3}(?:[\ \u2009]\d{3})+(?:[.,]\d+)?"
    r"  | (?!(?:(?:19|20)\d\d\ ){3})\d{4}(?:\ \d{4}){3} )"
    r"(?![\ \u2009]?\d)",
    re.VERBOSE,
)
_UNIT = re.compile(r" \xb0[CF]|[A-Za-z]+")
_MAY_HOLD_TOKEN = re.compile(r"[A-Za-z\d]")
_HEBREW_PREFIX = re.compile(r"(?<!\w)\u05d5?[\u05d1\u05d4\u05d5\u05db\u05dc\u05de\u05e9]\u05d4? $")
_DIGIT = re.compile(r"\d")
_ARABIC_INDIC = re.compile("[\u0660-\u0669]")
_FEWEST_PHONE_DIGITS = 7


class Token(NamedTuple):
    start: int
    end: int
    noun: str
    unit: int = 0  # how many of its last characters are a unit, which may stand on either side


def scrambled(shown: str, direction: str) -> Iterator[tuple[Token, str]]:
    """The tokens that come apart whatever the placeholders hold, each with what is then seen."""
    if not _MAY_HOLD_TOKEN.search(shown):
        return
    plain = without_controls(shown)
    if not (tokens := list(_tokens(plain))):
        return
    indices = visible_indices(shown)
    orders = [appearance(shown, direction, value) for value in values_for(shown)]
    places = [{rank: place for place, (rank, _) in enumerate(order)} for order in orders]
    for token in tokens:
        ranks = range(token.start, token.end - token.unit)
        wanted = _left_to_right(plain[ranks.start : ranks.stop])
        seen = [_seen(plain, order, [own[rank] for rank in ranks]) for order, own in zip(orders, places)]
        if wanted not in seen:
            yield token._replace(start=indices[token.start], end=indices[token.end - 1] + 1), seen[0]


def _seen(plain: str, order: list[tuple[int, bool]], places: list[int]) -> str:
    """What stands from the token's leftmost character to its rightmost, with an ellipsis for what came between."""
    parts, before = [], None
    for place in sorted(places):
        rank, is_mirrored = order[place]
        if before is not None and place > before + 1:
            parts.append("\u2026")
        parts.append(MIRROR_PAIR.get(plain[rank], plain[rank]) if is_mirrored else plain[rank])
        before = place
    return "".join(parts)


def _left_to_right(token: str) -> str:
    """Right-to-left words within a path keep their own order."""
    words = groupby(token, key=lambda character: BIDI_CLASS.of(character) in ("R", "AL"))
    return "".join("".join(word)[:: -1 if is_reversed else 1] for is_reversed, word in words)


def _tokens(plain: str) -> Iterator[Token]:
    taken: set[int] = set()
    for match in _TOKEN.finditer(plain):
        start, end = match.start(), match.start() + len(match[0].rstrip(".:?&*-"))
        if not _is_hyphen_of_prefix(plain, start):
            taken.update(range(start, end))
            yield Token(start, end, match.lastgroup or "")
    for start, end in _numbers(plain) if _DIGIT.search(plain) else ():
        found = plain[start:end]
        is_long = len(_DIGIT.findall(found)) >= _FEWEST_PHONE_DIGITS
        if start in taken or _is_hyphen_of_prefix(plain, start) or _follows_number(plain, start):
            continue
        # With these digits the sign belongs on the right (CLDR).
        if _ARABIC_INDIC.search(found) and not is_long and not found[0].isdecimal():
            continue
        last_digit = start + len(re.sub(r"\D+$", "", found))
        if unit := _UNIT.match(plain, end):
            end = unit.end()
        yield Token(start, end, "number", end - last_digit)


def _numbers(plain: str) -> list[tuple[int, int]]:
    found = list(numbers.find(plain))
    taken = {index for start, end in found for index in range(start, end)}
    return found + [match.span() for match in _GROUPED.finditer(plain) if taken.isdisjoint(range(*match.span()))]


def _follows_number(plain: str, index: int) -> bool:
    """A range with uneven spaces, as in "10 -20"."""
    return plain[index] in "-\u2013" and bool(re.fullmatch(rf"[\d{VALUE}] ", plain[max(index - 2, 0) : index]))


def _is_hyphen_of_prefix(plain: str, index: int) -> bool:
    """Hebrew joins a one-letter word to a number or a Latin word with a hyphen, and some type a space before it."""
    if plain[index] != "-" or plain.startswith("--", index):
        return False
    return bool(_HEBREW_PREFIX.search(plain, max(index - 4, 0), index))
