"""Add space between the clusters of a run, for letter spacing, word spacing and justification.

shaping/__init__.py explains the terms item, run and cluster.
"""

from collections.abc import Iterable

from ..segment.number_signs import is_number_sign_or_its_digit
from ..ucd import CATEGORY, JOINING_TYPE, SCRIPTS
from .runs import GlyphRun

# The characters that word spacing widens, as listed in CSS Text 3.
WORD_SEPARATORS = " \xa0\u1361\U00010100\U00010101\U0001039f\U0001091f"
# The scripts whose letters are joined. Letter spacing would break the joins.
CURSIVE_SCRIPTS = frozenset(
    ("Arab", "Syrc", "Nkoo", "Adlm", "Mand", "Mani", "Mong", "Phag", "Phlp", "Rohg", "Sogd", "Ougr", "Chrs")
)
# The OpenType features for text with letter spacing, in which a ligature such as "fi" would look too tight.
OPTIONAL_LIGATURES_OFF = dict.fromkeys(("liga", "clig", "dlig", "hlig"), 0)


def is_cursive(character: str) -> bool:
    """Return whether the character is a letter of a cursive script, even if that letter itself never joins."""
    if CATEGORY.of(character)[0] != "L":
        return False
    # Unicode's joining types: D joins on both sides, R and L on one side, and C makes its neighbours join.
    return JOINING_TYPE.of(character) in "DRLC" or SCRIPTS.of(character)[:4] in CURSIVE_SCRIPTS


def widen_clusters(run: GlyphRun, additions: Iterable[tuple[int, int, float, float]]) -> GlyphRun:
    """Return a copy of the run with space around some of its clusters.

    Each addition is (first glyph, glyph after the last, space before, space after). The spaces are in font units,
    and "before" and "after" mean the logical order. All the space goes into the advance of the cluster's first
    glyph. The other glyphs, which are marks, are moved so that they keep their places on it.
    """
    advances = run.advances()
    dx = run.offsets_along()
    backward = run.backward
    for first_glyph, end_glyph, before, after in additions:
        advances[first_glyph] += before + after
        space_on_left = after if backward else before
        dx[first_glyph] += space_on_left
        for mark in range(first_glyph + 1, end_glyph):
            dx[mark] += space_on_left if backward else -after
    return run.copy_with(advances=advances, dx=dx)


def add_spacing(run: GlyphRun, text: str) -> GlyphRun:
    """Return a copy of the run with the letter spacing and the word spacing of its style."""
    word_spacing = _in_font_units(run, run.item.style.word_spacing)
    additions = []
    for first_glyph, end_glyph in run.cluster_ranges():
        before = after = letter_spacing_per_side(run, first_glyph, end_glyph, text)
        if text[run.clusters[first_glyph]] in WORD_SEPARATORS:
            after += word_spacing
        additions.append((first_glyph, end_glyph, before, after))
    return widen_clusters(run, additions)


def letter_spacing_per_side(run: GlyphRun, first: int, end: int, text: str) -> float:
    """Return the letter spacing, in font units, on each side of the cluster with the glyphs from `first` to `end`.

    Each side gets half of the spacing, so that the gaps stay even where the direction changes.
    """
    item = run.item
    spacing = item.style.letter_spacing
    index = min(run.clusters[first], len(text) - 1)
    character = text[index]
    if not spacing or not run.has_advance(first, end) or is_cursive(character) or item.is_tab or item.inline:
        return 0
    if item.script in CURSIVE_SCRIPTS and run.level & 1 and CATEGORY.of(character)[0] == "P":
        return 0  # punctuation would drift away from its word, which gets no spacing
    if item.script == "Arab" and is_number_sign_or_its_digit(text, index):
        return 0  # the digits would move out of their sign
    return _in_font_units(run, spacing) / 2


def _in_font_units(run: GlyphRun, pixels: float) -> float:
    """Convert a length at the style's font size. The result shrinks with the text if the run gets a smaller size."""
    return pixels * run.item.font.face.upem / run.item.size
