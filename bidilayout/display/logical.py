"""Display strings turned back into text as it is typed."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import compress, pairwise

from ..bidi.classes import AL, AN, BN, CONTROLS, LRM, NSM, RLM, R
from ..bidi.explicit import paragraph_level
from ..segment import graphemes
from ..support import validate
from ..support.errors import warn
from ..ucd import BIDI_CLASS
from .conventions import RTL_MARKS, is_mostly_rtl, marks_follow_bases, paragraph_levels_of, with_mirrored_brackets
from .forms import ZWJ, ZWNJ, plain_letters
from .inverse import mirrored, read_line
from .ligatures import order_within_ligatures
from .ordering import LINE, direction_of
from .reshaped import votes_of_forms
from .reversal_detection import reversed_lines

_HEBREW_LETTER, _ARABIC_LETTER = "\u05d0", "\u0627"
_REORDERED = re.compile(f"[{R}{AL}{AN}]")

Piece = tuple[int, str]  # an index into the display string, and what is typed for the character there


def to_logical(text: str, base_dir: str | None = None, detect: bool = False) -> str:
    """The text that `get_display` would show as this one, with ordinary letters for Arabic presentation forms.

    `base_dir` is the direction, "ltr" or "rtl" (or "L" or "R"), that the lines were displayed in.
    Without it each line's is guessed.
    With `detect`, only the lines whose words are stored backward are reordered.
    Direction controls are added only to a line whose order no bare text has. See docs/display-strings.md.
    """
    return "".join(typed for _, typed in logical_pieces(text, base_dir, detect))


def logical_pieces(text: str, base_dir: str | None = None, detect: bool = False) -> list[Piece]:
    """As `to_logical`, with the place that each piece came from."""
    validate.text("text", text)
    base = {"auto": None, "ltr": 0, "rtl": 1}[direction_of(base_dir)]
    if "\x1b[" in text:
        warn(
            "the text has a terminal's colour codes, which are taken for letters; remove them first",
            code="terminal-codes",
        )
    lines = list(LINE.finditer(text))
    if validate.flag("detect", detect):
        are_reversed = reversed_lines([line[1] for line in lines])
    else:  # presentation forms show which way they run, and some extractors have turned them already
        usual = votes_of_forms(text)
        are_reversed = [(votes_of_forms(line[1]) or usual) >= 0 for line in lines]
    # The work of the controls is done.
    visual = [
        index for line in compress(lines, are_reversed) for index in range(*line.span()) if text[index] not in CONTROLS
    ]
    turned = _turned("".join([text[index] for index in visual]), base)
    pieces = [(visual[index], own) for index, own in turned]
    if not all(are_reversed):
        starts = [line.start() for line in lines]
        pieces += [own for line, is_reversed in zip(lines, are_reversed) if not is_reversed for own in _as_is(line)]
        pieces.sort(key=lambda piece: bisect_right(starts, piece[0]))
    typed = plain_letters("".join([character for _, character in pieces]))
    return [(index, own) for (index, _), own in zip(pieces, typed)]


def _as_is(line: re.Match[str]) -> Iterator[Piece]:
    return enumerate(line[0], line.start())


def _turned(text: str, base: int | None) -> list[Piece]:
    order = order_within_ligatures(text)
    text = with_mirrored_brackets("".join([text[index] for index in order]))
    usual, marks_follow = int(is_mostly_rtl(text)), marks_follow_bases(text)
    pieces: list[Piece] = []
    for line in LINE.finditer(text):
        pieces += [(order[line.start() + index], own) for index, own in _line(line[1], base, usual, marks_follow)]
        pieces += enumerate(line[2], line.start(2))
    return pieces


def _line(line: str, base: int | None, usual: int, marks_follow: bool) -> list[Piece]:
    """One piece for each character of the result."""
    if not line or (not base and not _REORDERED.search(BIDI_CLASS.classify(line))):
        return list(enumerate(line))
    units = list(_units(line, marks_follow))
    skeleton = "".join([stand_in for _, _, stand_in in units])
    level, *others = paragraph_levels_of(skeleton, usual) if base is None else [base]
    reading = read_line(skeleton, level)
    if reading.controls and others and not (other := read_line(skeleton, others[0])).controls:
        level, reading = others[0], other
    order, levels, controls = reading
    pieces: list[Piece] = []
    for place, unit in enumerate(order):
        start, end, _ = units[unit]
        pieces += [(start, control) for control in controls.get(place, "")]
        pieces += [(index, mirrored(line[index], levels[unit])) for index in range(start, end)]
    pieces += [(pieces[-1][0], control) for control in controls.get(len(order), "")]
    if base is None and paragraph_level(BIDI_CLASS.classify("".join([own for _, own in pieces]))) != level:
        pieces.insert(0, (pieces[0][0], RLM if level else LRM))
    return pieces


def _units(line: str, marks_follow: bool) -> Iterator[tuple[int, int, str]]:
    """The ranges that move as one, each with a character of the class that it acts as."""
    classes = BIDI_CLASS.classify(line)
    for start, end in pairwise([0, *graphemes(line)]):
        if end - start == 1 and line[start] not in RTL_MARKS:
            yield start, end, line[start]
            continue
        is_rtl = classes[start] in (R, AL)
        precedes_rtl = classes[end : end + 1] in (R, AL) and (line[start].isspace() or classes[start] == NSM)
        cut = end
        while cut > start and (
            (line[cut - 1] in ZWNJ + ZWJ and is_rtl and cut - 1 > start)
            or (
                not marks_follow
                and classes[cut - 1] in NSM + BN
                and (is_rtl or precedes_rtl or line[cut - 1] in RTL_MARKS)
            )
        ):
            cut -= 1
        if cut > start:
            yield start, cut, line[start]
        # These belong to the letter on their right, and are reversed like it.
        stand_in = _ARABIC_LETTER if classes[end : end + 1] == AL else _HEBREW_LETTER
        yield from ((index, index + 1, stand_in) for index in range(cut, end))
