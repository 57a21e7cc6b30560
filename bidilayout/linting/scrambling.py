"""Find the tokens whose parts are displayed in another order than they are typed, such as "C++" displayed as "++C".

A token is a number, name, path or link that is meant to be read from left to right; bidi/codes.py recognises most of
them. Some scrambled tokens get a "doubt": a phrase that says why the writer may have wanted that order.

`visible_text` is a text without its direction controls, and a "rank" is an index into it (see trials.py).
"""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ..bidi import Paragraph, codes
from ..ucd import BIDI_CLASS, MIRROR_PAIR
from .string_syntax import PLACEHOLDER
from .trials import VisualOrder, first_strong_direction, trial_values, visible_indices, visual_order, without_controls

_MIN_PHONE_DIGITS = 7
_QUOTATION_MARKS = "\"'\xab\xbb\u201c\u201d\u201e"
_LATIN_LETTER_OR_DIGIT = re.compile(r"[A-Za-z\d]")  # every token has one
_ARABIC_INDIC_DIGIT = re.compile("[\u0660-\u0669]")
# The unit of measurement directly after a number.
# Matches "km" and " \xb0C", but not " km".
_UNIT = re.compile(r" \xb0[CF]|[A-Za-z]+")
# Matches "+100" and "+1,000", but not "+972 3".
_NUMBER_WITH_PLUS = re.compile(r"\+\d+(?:,\d{3})*")
# An address whose scheme has an optional letter.
# Matches "http(s)://" and "(s)ftp://host", but not "https://".
_ADDRESS_WITH_OPTIONAL_LETTER = re.compile(r"(?<![A-Za-z0-9])[a-z]+\([a-z]\)://[!-~]*|\([a-z]\)[a-z]+://[!-~]*")
_SIGN = r"[-*_/\\#+=@~^&%$]"
# A Latin word, and any signs at its ends. The punctuation of a sentence does not count as a sign.
# Matches "sample*" and "$HOME", but not "sample!" or "+5".
_WORD_WITH_SIGNS = re.compile(
    rf"""(?<![^\s(\["'\xab\u201c\u201e])  # at the start, or after a space, an opening bracket or a quotation mark
    (?P<leading_signs>{_SIGN}*+)
    [A-Za-z] (?: [A-Za-z0-9] | (?:{_SIGN}|[.:])++(?=[A-Za-z0-9]) )*+  # the word, which may have signs inside
    (?P<trailing_signs>(?::?{_SIGN}++)?)
    (?= [.,:;!?\u060c\u061f]* (?:[\s)\]"'\xbb\u201d]|\Z) )  # nothing but punctuation before the next space""",
    re.VERBOSE,
)


class Token(NamedTuple):
    """A range of a text that is meant to be read from left to right."""

    start: int
    end: int
    kind: codes.Kind
    unit_length: int = 0  # this many of its last characters are a unit such as "km", which may stand on either side
    doubt: str | None = None  # why the order that is displayed may be the one that was meant


class ScrambledToken(NamedTuple):
    token: Token
    displayed: str  # its characters as they appear from left to right


def find_scrambled_tokens(text: str, direction: str) -> Iterator[ScrambledToken]:
    """Yield the tokens of a passage's text that are scrambled whatever its placeholders hold."""
    if not _LATIN_LETTER_OR_DIGIT.search(text):
        return
    visible_text = without_controls(text)
    tokens = list(_recognised_tokens(visible_text))
    tokens += list(_other_tokens(visible_text, tokens))
    scrambled = _select_scrambled(text, direction, tokens)
    # A program that guesses the direction from the first letter may display the same tokens correctly.
    is_guessed_differently = bool(scrambled) and direction == "rtl" and first_strong_direction(text) == "ltr"
    scrambled_if_guessed = _select_scrambled(text, "ltr", list(scrambled)) if is_guessed_differently else scrambled

    index_by_rank = visible_indices(text)
    for token, displayed in scrambled.items():
        start = index_by_rank[token.start]
        end = index_by_rank[token.end - 1] + 1
        doubt = token.doubt
        if end - start > token.end - token.start:
            doubt = "it has a direction control inside it, so its order may be meant"
        elif token not in scrambled_if_guessed and token.kind != "name":  # a name's fix is harmless in both directions
            doubt = "it is shown well where the direction is guessed from the first letter"
        yield ScrambledToken(token._replace(start=start, end=end, doubt=doubt), displayed)


def scrambled_tokens_in(paragraph: Paragraph) -> Iterator[tuple[str, str]]:
    """Yield each scrambled token of a resolved paragraph, as a pair: how it is typed, and how it is displayed.

    This is for text that bidilayout lays out itself, with its isolates and tailoring. Doubtful tokens are left out.
    """
    text = paragraph.text
    line = paragraph.line()
    if not any(run.level % 2 == 1 for run in line.runs):
        return
    order = [(index, line.levels[index] % 2 == 1) for index in line.order]
    position_by_index = {index: position for position, index in enumerate(line.order)}
    for token in _recognised_tokens(text):
        end = token.end - token.unit_length
        typed = text[token.start : end]
        displayed = _characters_at(text, order, [position_by_index[index] for index in range(token.start, end)])
        if not token.doubt and displayed != _correct_display(typed):
            yield typed, displayed


def _select_scrambled(text: str, direction: str, tokens: list[Token]) -> dict[Token, str]:
    """Return those of the tokens that are scrambled with every trial value, each with its displayed form."""
    if not tokens:
        return {}
    visible_text = without_controls(text)
    displayed_forms: dict[Token, list[str]] = {token: [] for token in tokens}  # one form for each trial value
    for value in trial_values(text):
        order = visual_order(text, direction, value)
        position_by_rank = {rank: position for position, (rank, _) in enumerate(order)}
        for token, forms in displayed_forms.items():
            positions = [position_by_rank[rank] for rank in range(token.start, token.end - token.unit_length)]
            forms.append(_characters_at(visible_text, order, positions))
    return {
        token: forms[0]
        for token, forms in displayed_forms.items()
        if _correct_display(visible_text[token.start : token.end - token.unit_length]) not in forms
    }


def _characters_at(visible_text: str, order: VisualOrder, positions: list[int]) -> str:
    """Return what is displayed at these positions of a line, from left to right, with an ellipsis for each gap."""
    characters = []
    previous_position = None
    for position in sorted(positions):
        if previous_position is not None and position > previous_position + 1:
            characters.append("\u2026")
        rank, is_mirrored = order[position]
        character = visible_text[rank]
        characters.append(MIRROR_PAIR.get(character, character) if is_mirrored else character)
        previous_position = position
    return "".join(characters)


def _correct_display(typed: str) -> str:
    """Return a token as it should appear from left to right. Only its right-to-left words, if any, are reversed."""
    displayed = ""
    for is_right_to_left, group in groupby(typed, key=lambda character: BIDI_CLASS.of(character) in ("R", "AL")):
        characters = "".join(group)
        displayed += characters[::-1] if is_right_to_left else characters
    return displayed


def _recognised_tokens(visible_text: str) -> Iterator[Token]:
    """Yield the tokens that bidi/codes.py finds. A number is extended by its unit."""
    for start, end, kind in codes.find(visible_text):
        unit_length = 0
        if kind == "number":
            if _sign_belongs_on_the_right(visible_text, start, end):
                continue
            is_dialling_code = visible_text[end - 1] == "#"
            if not is_dialling_code:
                end_of_digits = start + len(re.sub(r"\D+$", "", visible_text[start:end]))
                unit = _UNIT.match(visible_text, end)
                if unit:
                    end = unit.end()
                unit_length = end - end_of_digits
        yield Token(start, end, kind, unit_length, _doubt_from_form(visible_text, start, end, kind))


def _other_tokens(visible_text: str, recognised_tokens: list[Token]) -> Iterator[Token]:
    """Yield addresses such as "http(s)://", and the Latin words with a sign at one end that are not yet tokens."""
    used_ranks = {rank for token in recognised_tokens for rank in range(token.start, token.end)}
    for match in _ADDRESS_WITH_OPTIONAL_LETTER.finditer(visible_text):
        address = match[0].rstrip(".,:;!?)\"'")  # without the punctuation of the sentence
        end = match.start() + len(address)
        used_ranks.update(range(match.start(), end))
        yield Token(match.start(), end, "address")
    for match in _WORD_WITH_SIGNS.finditer(visible_text):
        if used_ranks.isdisjoint(range(*match.span())) and _signs_belong_to_word(match):
            yield Token(*match.span(), "name", doubt="the sign may be typed where it is shown as it is meant")


def _signs_belong_to_word(word: re.Match[str]) -> bool:
    """Tell whether a match of _WORD_WITH_SIGNS has signs that are neither markup nor punctuation between words."""
    text = word.string
    signs = set(word["leading_signs"] + word["trailing_signs"])
    other_text = text[: word.start()] + text[word.end() :]
    if any(sign in other_text for sign in signs & set("*_~")):  # emphasis, as in *two words*
        return False
    if word["leading_signs"] in ("_", "&", "~", "%"):  # an access key, or a placeholder for a second formatting
        return False
    if codes.is_hyphen_of_prefix(text, word.start()):
        return False
    is_quoted = word.start() > 0 and text[word.start() - 1] in _QUOTATION_MARKS
    if not is_quoted:
        signs -= {"-", "/"}  # outside quotation marks, these usually separate words
    return bool(signs)


def _sign_belongs_on_the_right(visible_text: str, start: int, end: int) -> bool:
    """Tell whether what looks like the sign of the number in this range is correctly displayed on its right."""
    number = visible_text[start:end]
    sign = number[0]
    follows_number = re.fullmatch(rf"[\d{PLACEHOLDER}] ", visible_text[max(start - 2, 0) : start])
    if sign in "-\u2013" and follows_number:  # a range, as in "10 -20"
        return True
    if sign == "-" and visible_text.startswith("-", end):  # dashes on both sides, as in "page -3-"
        return True
    # Arabic writes the sign on the right of Arabic-Indic digits (CLDR), but not in phone numbers and dialling codes.
    is_too_short_for_phone = sum(map(str.isdecimal, number)) < _MIN_PHONE_DIGITS
    if _ARABIC_INDIC_DIGIT.search(number) and is_too_short_for_phone and not sign.isdecimal() and sign not in "*#":
        return True
    return codes.is_hyphen_of_prefix(visible_text, start)


def _doubt_from_form(visible_text: str, start: int, end: int, kind: codes.Kind) -> str | None:
    """Return why a token of this form may be meant to be displayed in another order, or None."""
    token = visible_text[start:end]
    if kind == "numbers":
        return "these may be two numbers"
    if kind == "serial":
        return "it may be an item's number and then a word, or a value to be copied"
    if kind == "size" and "\xd7" in token:  # the multiplication sign
        return "read from right to left, the numbers are in order"
    if _NUMBER_WITH_PLUS.fullmatch(token) and len(token) <= _MIN_PHONE_DIGITS:
        return "the plus may be typed first so as to stand on the right, for 'or more'"
    if token.startswith(".") and visible_text.lstrip().startswith(".") and token != ".NET":
        return "the dot may be a sentence's full stop, typed first"
    return None
