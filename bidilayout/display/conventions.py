"""Programs write display strings in different ways. These tell from the string which way was taken."""

import re
from itertools import accumulate

from ..bidi.classes import AL, AN, EN, NSM, WS, B, L, R, S
from ..bidi.levels import resolve_levels
from ..ucd import BIDI_CLASS, MIRROR_PAIR

RTL_MARKS = "".join(
    character for character in map(chr, [*range(0x590, 0x900), 0xFB1E]) if BIDI_CLASS.of(character) == "NSM"
)
_OPENING, _CLOSING = "([{\xab", ")]}\xbb"
_BRACKET = re.compile(f"[{re.escape(_OPENING + _CLOSING)}]")
_WORDS = L + R + AL + EN + AN + NSM
_BLANKS = WS + S + B
_PUNCTUATION = ".,:;!?\u060c\u061b\u061f\u06d4"
_LEAST_RTL_SHARE = 0.4


def marks_follow_bases(text: str) -> bool:
    """A plain reversal puts marks before their letters, so that some words start with one and none ends with one."""
    words: list[str] = re.findall(f"[{R}{AL}{NSM}]*[{R}{AL}][{R}{AL}{NSM}]*|{NSM}+", BIDI_CLASS.classify(text))
    return sum(word.endswith(NSM) - word.startswith(NSM) for word in words) > 0


def with_mirrored_brackets(text: str) -> str:
    """Some programs reverse without L4. Their brackets turn their backs on the words that they touch."""
    depths = [0, *accumulate(1 if bracket in _OPENING else -1 for bracket in _BRACKET.findall(text))]
    if min(depths) == depths[-1] == 0:  # they pair up as they are, however they are spaced
        return text
    classes = WS + BIDI_CLASS.classify(text) + WS
    facing: dict[int, bool] = {}
    votes = 0
    for match in _BRACKET.finditer(text):
        index = match.start()
        left, right = classes[index], classes[index + 2]
        if match[0] in "\xab\xbb" and L in (left, right):  # German quotes inwards
            continue
        inside, outside = (right, left) if match[0] in _OPENING else (left, right)
        if (inside in _WORDS and outside in _BLANKS) or (outside in _WORDS and inside in _BLANKS):
            facing[index] = inside in _WORDS
            votes += 1 if outside in _WORDS else -(inside != L)  # a Latin word's brackets face it either way
    if votes <= 0:
        return text
    levels = resolve_levels(text, classes[1:-1], int(is_mostly_rtl(text)), pair=False)
    return "".join(
        character if facing.get(index, not levels[index] & 1) else MIRROR_PAIR.get(character, character)
        for index, character in enumerate(text)
    )


def is_mostly_rtl(text: str) -> bool:
    classes = BIDI_CLASS.classify(text)
    rtl, ltr = (len(re.findall(f"[{own}][{own}{NSM}]*", classes)) for own in (R + AL, L))
    return rtl >= _LEAST_RTL_SHARE * (rtl + ltr)


def paragraph_levels_of(line: str, usual: int) -> list[int]:
    """The levels that P2 could give the line's text, the likelier first. Punctuation shows where a line ends."""
    strong = re.sub(f"[^{L}{R}{AL}]", "", BIDI_CLASS.classify(line))
    can_be_ltr, can_be_rtl = not strong or strong[0] == L, bool(strong) and strong[-1] != L
    if can_be_ltr != can_be_rtl:
        return [int(can_be_rtl)]
    ends_left, ends_right = line.strip()[0] in _PUNCTUATION, line.strip()[-1] in _PUNCTUATION
    likelier = int(ends_left) if ends_left != ends_right else usual
    return [likelier, 1 - likelier] if can_be_ltr else [likelier]
