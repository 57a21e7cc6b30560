"""Numbers, names, paths and links whose parts change places, and whether a writer may have meant that."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ..bidi import Paragraph, codes
from ..ucd import BIDI_CLASS, MIRROR_PAIR
from .string_syntax import VALUE
from .trials import appearance, first_strong, values_for, visible_indices, without_controls

_UNIT = re.compile(r" \xb0[CF]|[A-Za-z]+")
_MAY_HOLD_CODE = re.compile(r"[A-Za-z\d]")
_ARABIC_INDIC = re.compile("[\u0660-\u0669]")
_FEWEST_PHONE_DIGITS = 7
# The start of an address with an optional letter: http(s)://
_SCHEME = re.compile(r"(?<![A-Za-z0-9])[a-z]+\([a-z]\)://[!-~]*|\([a-z]\)[a-z]+://[!-~]*")
# A Latin word with signs at an end, as in sample* and $HOME. It does not match the punctuation of a sentence.
_SIGNS = r"[-*_/\\#+=@~^&%$]"
_SIGNED_WORD = re.compile(
    rf"""(?<![^\s(\["'\xab\u201c\u201e])
    (?P<before>{_SIGNS}*+) [A-Za-z](?:[A-Za-z0-9]|(?:{_SIGNS}|[.:])++(?=[A-Za-z0-9]))*+ (?P<after>(?::?{_SIGNS}++)?)
    (?=[.,:;!?\u060c\u061f]*(?:[\s)\]"'\xbb\u201d]|\Z))""",
    re.VERBOSE,
)
_QUOTES = "\"'\xab\xbb\u201c\u201d\u201e"


class Token(NamedTuple):
    start: int
    end: int
    kind: codes.Kind
    unit: int = 0  # how many of its last characters are a unit, which may stand on either side
    doubt: str | None = None  # why the order that is shown may be the one that was meant


def scrambled(shown: str, direction: str) -> Iterator[tuple[Token, str]]:
    """The tokens that come apart whatever the placeholders hold, each with what is then seen."""
    if not _MAY_HOLD_CODE.search(shown):
        return
    plain = without_controls(shown)
    tokens = list(_tokens(plain))
    broken = _broken(shown, direction, tokens + list(_other_tokens(plain, tokens)))
    is_guessed_otherwise = bool(broken) and direction == "rtl" and first_strong(shown) == "ltr"
    broken_as_guessed = _broken(shown, "ltr", list(broken)) if is_guessed_otherwise else broken
    indices = visible_indices(shown)
    for token, seen in broken.items():
        # A name takes a mark that does no harm in either direction.
        if token not in broken_as_guessed and token.kind != "name":
            token = token._replace(doubt="it is shown well where the direction is guessed from the first letter")
        start, end = indices[token.start], indices[token.end - 1] + 1
        if end - start > token.end - token.start:
            token = token._replace(doubt="it has a direction control inside it, so its order may be meant")
        yield token._replace(start=start, end=end), seen


def scrambled_tokens_in(paragraph: Paragraph) -> Iterator[tuple[str, str]]:
    """The same for a text that is laid out, with its isolates and tailoring: what is written, and what is seen."""
    text, line = paragraph.text, paragraph.line()
    if not any(run.level & 1 for run in line.runs):
        return
    order = [(index, bool(line.levels[index] & 1)) for index in line.order]
    places = {index: place for place, index in enumerate(line.order)}
    for token in _tokens(text):
        indices = range(token.start, token.end - token.unit)
        written, seen = text[indices.start : indices.stop], _seen(text, order, [places[index] for index in indices])
        if not token.doubt and seen != _left_to_right(written):
            yield written, seen


def _broken(shown: str, direction: str, tokens: list[Token]) -> dict[Token, str]:
    if not tokens:
        return {}
    plain = without_controls(shown)
    orders = [appearance(shown, direction, value) for value in values_for(shown)]
    places = [{rank: place for place, (rank, _) in enumerate(order)} for order in orders]
    broken = {}
    for token in tokens:
        ranks = range(token.start, token.end - token.unit)
        seen = [_seen(plain, order, [own[rank] for rank in ranks]) for order, own in zip(orders, places)]
        if _left_to_right(plain[ranks.start : ranks.stop]) not in seen:
            broken[token] = seen[0]
    return broken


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
    for start, end, kind in codes.find(plain):
        unit = 0
        if kind == "number":
            if _is_in_place(plain, start, end):
                continue
            last_digit = start + len(re.sub(r"\D+$", "", plain[start:end]))
            is_dialled = plain[end - 1] == "#"
            if not is_dialled and (letters := _UNIT.match(plain, end)):
                end = letters.end()
            unit = 0 if is_dialled else end - last_digit
        yield Token(start, end, kind, unit, _doubt(plain, start, end, kind))


def _other_tokens(plain: str, known: list[Token]) -> Iterator[Token]:
    """Yield the Latin words with a sign at one end that the known tokens do not cover."""
    taken = {index for token in known for index in range(token.start, token.end)}
    for match in _SCHEME.finditer(plain):
        start, end = match.start(), match.start() + len(match[0].rstrip(".,:;!?)\"'"))
        taken.update(range(start, end))
        yield Token(start, end, "address")
    for match in _SIGNED_WORD.finditer(plain):
        if taken.isdisjoint(range(*match.span())) and _has_signs_of_its_own(match):
            yield Token(*match.span(), "name", doubt="the sign may be typed where it is shown as it is meant")


def _has_signs_of_its_own(word: re.Match[str]) -> bool:
    """Tell whether the signs belong to the word, and are neither markup nor punctuation between two words."""
    plain = word.string
    signs = set(word["before"] + word["after"])
    elsewhere = plain[: word.start()] + plain[word.end() :]
    if any(sign in elsewhere for sign in signs & set("*_~")):  # emphasis, as in *two words*
        return False
    if word["before"] in ("_", "&", "~", "%"):  # an access key, or a placeholder for a second formatting
        return False
    if codes.is_hyphen_of_prefix(plain, word.start()):
        return False
    is_quoted = word.start() > 0 and plain[word.start() - 1] in _QUOTES
    return bool(signs if is_quoted else signs - set("-/"))


def _is_in_place(plain: str, start: int, end: int) -> bool:
    """Whether what looks like a number's sign belongs on its right."""
    found = plain[start:end]
    is_range = found[0] in "-\u2013" and re.fullmatch(rf"[\d{VALUE}] ", plain[max(start - 2, 0) : start])  # "10 -20"
    is_short = len(re.findall(r"\d", found)) < _FEWEST_PHONE_DIGITS
    is_arabic = _ARABIC_INDIC.search(found) and is_short and not found[0].isdecimal() and found[0] not in "*#"  # CLDR
    is_dash = found[0] == "-" == plain[end : end + 1]  # "page -3-"
    return bool(is_range or is_arabic or is_dash or codes.is_hyphen_of_prefix(plain, start))


def _doubt(plain: str, start: int, end: int, kind: codes.Kind) -> str | None:
    found = plain[start:end]
    if kind == "numbers":
        return "these may be two numbers"
    if kind == "serial":
        return "it may be an item's number and then a word, or a value to be copied"
    if kind == "size" and "\xd7" in found:
        return "read from right to left, the numbers are in order"
    if re.fullmatch(r"\+\d+(?:,\d{3})*", found) and len(found) <= _FEWEST_PHONE_DIGITS:
        return "the plus may be typed first so as to stand on the right, for 'or more'"
    if found[0] == "." == plain.lstrip()[0] and found != ".NET":
        return "the dot may be a sentence's full stop, typed first"
    return None
