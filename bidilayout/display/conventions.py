"""Guess how a display string was made, for `to_logical`.

Programs differ in where they put marks, in whether they mirror brackets, and in the paragraph direction that they use.
A display string does not record these choices, so each function here infers one of them from the string.
"""

import re
from itertools import accumulate

from ..bidi.classes import AL, AN, EN, NSM, WS, B, L, R, S
from ..bidi.levels import resolve_levels
from ..ucd import BIDI_CLASS, MIRROR_PAIR

# The blocks from Hebrew to Arabic Extended-A, and the one Hebrew mark among the presentation forms.
_RTL_CODE_POINTS = [*range(0x590, 0x900), 0xFB1E]
RTL_MARKS = "".join(character for character in map(chr, _RTL_CODE_POINTS) if BIDI_CLASS.of(character) == "NSM")

_OPENING_BRACKETS = "([{«"
_CLOSING_BRACKETS = ")]}»"
_GUILLEMETS = "«»"
_BRACKET = re.compile(f"[{re.escape(_OPENING_BRACKETS + _CLOSING_BRACKETS)}]")
_WORD_CLASSES = L + R + AL + EN + AN + NSM
_BLANK_CLASSES = WS + S + B
_FINAL_PUNCTUATION = ".,:;!?\u060c\u061b\u061f\u06d4"
_MIN_RTL_SHARE = 0.4  # of the words, for a text to count as right-to-left

# These patterns run on classes.
_RTL_WORD_OR_LONE_MARKS = f"[{R}{AL}{NSM}]*[{R}{AL}][{R}{AL}{NSM}]*|{NSM}+"
_RTL_WORD = f"[{R}{AL}][{R}{AL}{NSM}]*"
_LTR_WORD = f"{L}[{L}{NSM}]*"


def marks_follow_bases(text: str) -> bool:
    """Return whether the marks of a display string are stored after their letters.

    A plain reversal puts each mark before its letter. Then some words start with a mark, and none ends with one.
    """
    words: list[str] = re.findall(_RTL_WORD_OR_LONE_MARKS, BIDI_CLASS.classify(text))
    return sum(word.endswith(NSM) for word in words) > sum(word.startswith(NSM) for word in words)


def with_mirrored_brackets(text: str) -> str:
    """Return the display string with its brackets mirrored, if the program that made it did not mirror them (L4).

    The brackets of such a program face away from the words that they touch, as in ")word(".
    """
    if _brackets_are_balanced(text):  # They are correct as they are, however they are spaced.
        return text
    classes = BIDI_CLASS.classify(text)
    faces_word, votes_for_mirroring = _judge_brackets(text, classes)
    if votes_for_mirroring <= 0:
        return text
    levels = resolve_levels(text, classes, int(is_mostly_rtl(text)), pair_brackets=False)
    characters = []
    for index, character in enumerate(text):
        # Where the spacing shows nothing, a character is mirrored if it is in right-to-left text.
        must_mirror = not faces_word[index] if index in faces_word else levels[index] & 1
        characters.append(MIRROR_PAIR.get(character, character) if must_mirror else character)
    return "".join(characters)


def _brackets_are_balanced(text: str) -> bool:
    steps = [1 if bracket in _OPENING_BRACKETS else -1 for bracket in _BRACKET.findall(text)]
    open_counts = [0, *accumulate(steps)]
    return min(open_counts) == 0 and open_counts[-1] == 0


def _judge_brackets(text: str, classes: str) -> tuple[dict[int, bool], int]:
    """Judge each bracket that has a word on one side and a blank on the other.

    Return whether each such bracket faces its word, by its index, and how many more of them look wrong than right.
    """
    padded_classes = WS + classes + WS
    faces_word: dict[int, bool] = {}
    votes_for_mirroring = 0
    for match in _BRACKET.finditer(text):
        index = match.start()
        left = padded_classes[index]
        right = padded_classes[index + 2]
        if match[0] in _GUILLEMETS and L in (left, right):  # German writes »word«, so this shows nothing.
            continue
        inside, outside = (right, left) if match[0] in _OPENING_BRACKETS else (left, right)
        if outside in _WORD_CLASSES and inside in _BLANK_CLASSES:
            faces_word[index] = False
            votes_for_mirroring += 1
        elif inside in _WORD_CLASSES and outside in _BLANK_CLASSES:
            faces_word[index] = True
            if inside != L:  # The brackets of a Latin word face it in the output of either kind of program.
                votes_for_mirroring -= 1
    return faces_word, votes_for_mirroring


def is_mostly_rtl(text: str) -> bool:
    """Return whether enough of the words are right-to-left to suggest a right-to-left paragraph."""
    classes = BIDI_CLASS.classify(text)
    rtl_count = len(re.findall(_RTL_WORD, classes))
    ltr_count = len(re.findall(_LTR_WORD, classes))
    return rtl_count >= _MIN_RTL_SHARE * (rtl_count + ltr_count)


def possible_paragraph_levels(line: str, default_level: int) -> list[int]:
    """Return the paragraph levels that P2 could have given to the text of a displayed line, the likelier one first.

    A left-to-right paragraph has a left-to-right letter as its leftmost letter. A right-to-left paragraph has a
    right-to-left letter as its rightmost one.
    """
    strong_classes = re.sub(f"[^{L}{R}{AL}]", "", BIDI_CLASS.classify(line))
    can_be_ltr = not strong_classes or strong_classes[0] == L
    can_be_rtl = bool(strong_classes) and strong_classes[-1] != L
    if can_be_ltr != can_be_rtl:
        return [int(can_be_rtl)]
    # Both levels fit, or neither does. Punctuation at only one side shows where the line ends.
    ends_at_left = line.strip()[0] in _FINAL_PUNCTUATION
    ends_at_right = line.strip()[-1] in _FINAL_PUNCTUATION
    likelier = int(ends_at_left) if ends_at_left != ends_at_right else default_level
    return [likelier, 1 - likelier] if can_be_ltr else [likelier]
