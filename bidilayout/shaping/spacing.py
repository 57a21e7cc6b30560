"""Room between clusters: letter spacing, word spacing and what justification adds."""

from collections.abc import Iterable

from ..segment.number_signs import is_number_sign_or_its_digit
from ..ucd import CATEGORY, JOINING_TYPE, SCRIPTS
from .runs import GlyphRun

WORD_SEPARATORS = " \xa0\u1361\U00010100\U00010101\U0001039f\U0001091f"  # CSS Text 3
CURSIVE_SCRIPTS = frozenset(
    ("Arab", "Syrc", "Nkoo", "Adlm", "Mand", "Mani", "Mong", "Phag", "Phlp", "Rohg", "Sogd", "Ougr", "Chrs")
)
OPTIONAL_LIGATURES = dict.fromkeys(("liga", "clig", "dlig", "hlig"), 0)


def is_cursive(character: str) -> bool:
    """Whether this is a letter of a script that joins, even one that itself never does."""
    if CATEGORY.of(character)[0] != "L":
        return False
    return JOINING_TYPE.of(character) in "DRLC" or SCRIPTS.of(character)[:4] in CURSIVE_SCRIPTS


def widen_clusters(run: GlyphRun, room: Iterable[tuple[int, int, float, float]]) -> GlyphRun:
    """Adds room, in font units, logically before and after clusters given as glyph ranges.

    The advance of a cluster's first glyph takes it all, and the marks keep their places on the base.
    """
    advances, dx = run.advances(), run.offsets_along()
    backward = run.backward
    for first, end, before, after in room:
        advances[first] += before + after
        left = after if backward else before
        dx[first] += left
        for glyph in range(first + 1, end):
            dx[glyph] += left if backward else -after
    return run.copy_with(advances=advances, dx=dx)


def add_spacing(run: GlyphRun, text: str) -> GlyphRun:
    """Half the letter spacing goes on each side of a cluster, so gaps stay even where direction changes."""
    setting = run.item.style
    room = []
    for first, end in run.cluster_ranges():
        side = letter_spacing_per_side(run, first, end, text)
        extra = _in_units(run, setting.word_spacing) if text[run.clusters[first]] in WORD_SEPARATORS else 0
        room.append((first, end, side, side + extra))
    return widen_clusters(run, room)


def letter_spacing_per_side(run: GlyphRun, first: int, end: int, text: str) -> float:
    """The letter spacing on each side of one cluster."""
    spacing = run.item.style.letter_spacing
    index = min(run.clusters[first], len(text) - 1)
    character = text[index]
    if not spacing or not run.has_advance(first, end) or is_cursive(character) or run.item.is_tab or run.item.inline:
        return 0
    if run.item.script in CURSIVE_SCRIPTS and run.level & 1 and CATEGORY.of(character)[0] == "P":
        return 0  # it would drift from a word that stays tight
    if run.item.script == "Arab" and is_number_sign_or_its_digit(text, index):
        return 0  # the digits would leave their sign
    return _in_units(run, spacing) / 2


def _in_units(run: GlyphRun, pixels: float) -> float:
    return pixels * run.item.font.face.upem / run.item.style.size
