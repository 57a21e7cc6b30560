"""Turn display strings back into text as it is typed (`to_logical`).

The steps are:

1. Decide which lines are reversed (reshaped.py, reversal_detection.py).
2. Even out the differences between the programs that make display strings (ligatures.py, conventions.py).
3. Find the logical order of each reversed line (inverse.py).
4. Replace presentation forms by ordinary letters (forms.py).

A *display string* stores its characters from left to right, as they are seen. display/__init__.py explains it and
presentation forms, and bidi/__init__.py explains levels, controls and classes such as R and AL. A *mark* here is a
combining mark, such as a vowel sign.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ..bidi.classes import AL, AN, BN, CONTROLS, NSM, R, direction_mark
from ..bidi.explicit import paragraph_level
from ..segment import graphemes
from ..support import validate
from ..support.errors import warn
from ..ucd import BIDI_CLASS
from .conventions import RTL_MARKS, is_mostly_rtl, marks_follow_bases, possible_paragraph_levels, with_mirrored_brackets
from .forms import ALEF, ZWJ, ZWNJ, plain_letters
from .inverse import LogicalOrder, find_logical_order, mirror_if_rtl
from .ligatures import order_within_ligatures
from .ordering import LINE, parse_base_dir
from .reshaped import reversal_votes_of_forms
from .reversal_detection import detect_reversed_lines

_HEBREW_ALEF = "\u05d0"
# This is searched for in a line's bidi classes. It finds a right-to-left letter or an Arabic digit.
_CAUSES_REORDERING = re.compile(f"[{R}{AL}{AN}]")
_PARAGRAPH_LEVELS = {"auto": None, "ltr": 0, "rtl": 1}

# (an index into the display string, what is typed for the character there). There is one for every character, so it
# is a bare tuple, for speed.
TypedPiece = tuple[int, str]


class _Unit(NamedTuple):
    """A range of a displayed line that moves as one when the line is reordered, such as a letter with its marks."""

    start: int
    end: int
    stand_in: str  # one character with the bidi class that the unit acts as


def to_logical(text: str, base_dir: str | None = None, detect: bool = False) -> str:
    """Turn a display string back into the text as it is typed. This is the reverse of `get_display`.

    Args:
        text: The text in visual order.
        base_dir: The direction in which the lines were displayed: "ltr" or "L", or "rtl" or "R".
            Default: None. Then the direction of each line is guessed.
        detect: Whether to reorder only the lines whose words are stored backward. Default: False.

    Returns:
        The text in logical order, with ordinary letters in place of Arabic presentation forms. Direction controls
        are added only to a line whose order cannot be written without them.

    Raises:
        InvalidTypeError: An argument has the wrong type.
        InvalidValueError: An argument has a value that cannot be used.

    Example:
        >>> import bidilayout as bl
        >>> text = "שלום (world)"
        >>> bl.to_logical(bl.get_display(text), "rtl") == text
        True
    """
    return "".join(typed for _, typed in logical_pieces(text, base_dir, detect))


def logical_pieces(text: str, base_dir: str | None = None, detect: bool = False) -> list[TypedPiece]:
    """Return the result of `to_logical` in pieces, each with the index in `text` that it came from."""
    validate.text("text", text)
    base = _PARAGRAPH_LEVELS[parse_base_dir(base_dir)]
    if "\x1b[" in text:
        warn(
            "the text has a terminal's colour codes, which are taken for letters; remove them first",
            code="terminal-codes",
        )
    lines = list(LINE.finditer(text))
    if validate.flag("detect", detect):
        are_reversed = detect_reversed_lines([line["content"] for line in lines])
    else:
        are_reversed = _assume_reversed_lines(text, [line["content"] for line in lines])

    reversed_indices: list[int] = []
    unchanged_pieces: list[TypedPiece] = []
    for line, is_reversed in zip(lines, are_reversed):
        if is_reversed:  # Its controls are dropped, because they have had their effect.
            reversed_indices += [index for index in range(*line.span()) if text[index] not in CONTROLS]
        else:
            unchanged_pieces += enumerate(line[0], line.start())

    # The reversed lines are converted together, so that all of them are evidence of how they were made.
    reversed_text = "".join([text[index] for index in reversed_indices])
    pieces = [(reversed_indices[index], character) for index, character in _reorder_lines(reversed_text, base)]
    if unchanged_pieces:
        line_starts = [line.start() for line in lines]
        pieces += unchanged_pieces
        pieces.sort(key=lambda piece: bisect_right(line_starts, piece[0]))  # by line; each line keeps its order

    letters = plain_letters("".join([character for _, character in pieces]))
    return [(index, typed) for (index, _), typed in zip(pieces, letters)]


def _assume_reversed_lines(text: str, lines: list[str]) -> list[bool]:
    """Return True for each line of the text, unless its presentation forms show that it is in logical order.

    That happens when a program that extracts text from a PDF has reordered the line already.
    """
    # Each reshaped word votes: +1 if it is reversed, and -1 if it is not.
    text_votes = reversal_votes_of_forms(text)
    are_reversed = []
    for line in lines:
        votes = reversal_votes_of_forms(line)
        if votes == 0:  # The line does not settle it, so the whole text decides.
            votes = text_votes
        are_reversed.append(votes >= 0)
    return are_reversed


def _reorder_lines(text: str, base: int | None) -> list[TypedPiece]:
    """Return the characters of displayed lines in logical order. `base` is the paragraph level, or None to guess it."""
    source_indices = order_within_ligatures(text)
    text = with_mirrored_brackets("".join([text[index] for index in source_indices]))
    default_level = int(is_mostly_rtl(text))
    marks_follow = marks_follow_bases(text)
    pieces: list[TypedPiece] = []
    for line in LINE.finditer(text):
        line_pieces = _reorder_line(line["content"], base, default_level, marks_follow=marks_follow)
        pieces += [(source_indices[line.start() + index], character) for index, character in line_pieces]
        pieces += enumerate(line["ending"], line.start("ending"))
    return pieces


def _reorder_line(line: str, base: int | None, default_level: int, *, marks_follow: bool) -> list[TypedPiece]:
    """Return the characters of one displayed line in logical order, with any controls that this order needs."""
    is_stated_rtl = base == _PARAGRAPH_LEVELS["rtl"]
    if not line or (not is_stated_rtl and not _CAUSES_REORDERING.search(BIDI_CLASS.classify(line))):
        return list(enumerate(line))
    units = list(_split_into_units(line, marks_follow=marks_follow))
    stand_ins = "".join([unit.stand_in for unit in units])
    possible_levels = possible_paragraph_levels(stand_ins, default_level) if base is None else [base]
    level, logical_order = _choose_logical_order(stand_ins, possible_levels)
    order, unit_levels, controls = logical_order

    pieces: list[TypedPiece] = []
    for position, unit_number in enumerate(order):
        start, end, _ = units[unit_number]
        pieces += [(start, control) for control in controls.get(position, "")]
        pieces += [(index, mirror_if_rtl(line[index], unit_levels[unit_number])) for index in range(start, end)]
    last_index, _ = pieces[-1]
    pieces += [(last_index, control) for control in controls.get(len(order), "")]

    if base is None:
        # Other programs take a line's direction from its first letter (rule P2 of UAX #9). If that gives the wrong
        # direction, an invisible control is put in front.
        text = "".join([character for _, character in pieces])
        if paragraph_level(BIDI_CLASS.classify(text)) != level:
            first_index, _ = pieces[0]
            pieces.insert(0, (first_index, direction_mark(level)))
    return pieces


def _choose_logical_order(line: str, possible_levels: list[int]) -> tuple[int, LogicalOrder]:
    """Return a paragraph level and its order. The first level is preferred, unless only another needs no controls."""
    likeliest_level, *other_levels = possible_levels
    likeliest_order = find_logical_order(line, likeliest_level)
    if likeliest_order.controls:
        for level in other_levels:
            order = find_logical_order(line, level)
            if not order.controls:
                return level, order
    return likeliest_level, likeliest_order


def _split_into_units(line: str, *, marks_follow: bool) -> Iterator[_Unit]:
    """Split a displayed line into units. `marks_follow` says whether its marks are stored after their letters."""
    classes = BIDI_CLASS.classify(line)
    for start, end in pairwise([0, *graphemes(line)]):
        if end - start == 1 and line[start] not in RTL_MARKS:
            yield _Unit(start, end, line[start])
            continue
        cut = _start_of_reversed_marks(line, classes, start, end, marks_follow=marks_follow)
        if cut > start:
            yield _Unit(start, cut, line[start])
        # The characters after the cut are reversed one by one, like the letter on their right.
        stand_in = ALEF if classes[end : end + 1] == AL else _HEBREW_ALEF
        for index in range(cut, end):
            yield _Unit(index, index + 1, stand_in)


def _start_of_reversed_marks(line: str, classes: str, start: int, end: int, *, marks_follow: bool) -> int:
    """Return the index at which to cut a grapheme, so that marks and joiners of the next letter are cut off.

    Reversing a text character by character puts marks and joiners before their letter. They then seem to end the
    grapheme on their left, although they belong to the letter on their right. If there are none, return `end`.
    """
    is_rtl = classes[start] in (R, AL)
    has_no_base = line[start].isspace() or classes[start] == NSM
    starts_rtl_word = has_no_base and classes[end : end + 1] in (R, AL)
    cut = end
    while cut > start:
        last = cut - 1
        is_reversed_joiner = is_rtl and last > start and line[last] in (ZWNJ, ZWJ)
        is_in_rtl_text = is_rtl or starts_rtl_word or line[last] in RTL_MARKS
        is_reversed_mark = not marks_follow and classes[last] in (NSM, BN) and is_in_rtl_text
        if not is_reversed_joiner and not is_reversed_mark:
            break
        cut = last
    return cut
