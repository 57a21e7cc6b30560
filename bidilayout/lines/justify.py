"""Justification: stretching a line to a length by widening its spaces and the gaps between ideographs.

A line consists of *runs*, each of which holds glyphs of one font, style and direction. Space is added only after a
*cluster*: a group of glyphs that must stay together, such as a letter with its marks. With the option `kashida`,
Arabic words are stretched first, by lengthening the stroke that joins two letters (see kashida.py).
"""

from itertools import dropwhile, pairwise

from ..shaping.spacing import WORD_SEPARATORS, widen_clusters
from ..ucd import EMOJI, LINE_BREAK, SCRIPTS
from .draft import Draft
from .widths import EPSILON

_FIRST_CJK_CHARACTER = "\u2e80"  # No character before this one is a Chinese or Japanese ideograph.
_HANGUL_SCRIPT = "Hang"  # the ISO 15924 code of the Korean alphabet
_NOT_AN_EMOJI = "N"  # a value of the property EMOJI

# A cluster of a line: the number of its run, its first glyph in that run, and the glyph after its last.
# It is a plain tuple because one is made for every cluster of every justified line.
_Cluster = tuple[int, int, int]


def justify(line: Draft, length: float) -> Draft:
    """Return the line stretched to `length`. A line before a forced break is stretched only by "justify-all"."""
    options = line.paragraph.options
    if (line.is_last and options.align != "justify-all") or length - line.extent < EPSILON:
        return line
    # Text before a tab is held in place by the tab stop, so only the runs after the last tab stretch.
    first_run = max((number + 1 for number, run in enumerate(line.runs) if run.item.is_tab), default=0)
    if options.kashida:
        from .kashida import add_kashidas

        has_spaces = bool(_stretchable_clusters(line, first_run))
        line = add_kashidas(line, first_run, length, has_spaces=has_spaces)

    clusters = _stretchable_clusters(line, first_run)
    free_length = length - line.extent  # The extent is the line's indent plus its width.
    # For each run, what `widen_clusters` takes: a range of glyphs, and the font units to add before and after it.
    additions: dict[int, list[tuple[int, int, float, float]]] = {}
    for run_number, first_glyph, end_glyph in clusters:
        share = free_length / len(clusters) / line.runs[run_number].scale
        additions.setdefault(run_number, []).append((first_glyph, end_glyph, 0, share))
    runs = line.runs.copy()
    for run_number, additions_to_run in additions.items():
        runs[run_number] = widen_clusters(runs[run_number], additions_to_run)
    return line.with_runs(runs)


def _stretchable_clusters(line: Draft, first_run: int) -> list[_Cluster]:
    """Return the clusters after which space may be added, in the runs from `first_run` on."""
    text = line.paragraph.text
    clusters_with_characters = [
        ((run_number, first_glyph, end_glyph), text[run.clusters[first_glyph]])
        for run_number, run in enumerate(line.runs[first_run:], first_run)
        for first_glyph, end_glyph in run.cluster_ranges()
        if run.has_advance(first_glyph, end_glyph)
    ]
    # Leading spaces are the writer's indent, which keeps its width.
    after_indent = dropwhile(lambda pair: pair[1] in WORD_SEPARATORS, clusters_with_characters)
    return [
        cluster
        for (cluster, character), (_, next_character) in pairwise(after_indent)
        if character in WORD_SEPARATORS
        or (next_character not in WORD_SEPARATORS and (_is_ideographic(character) or _is_ideographic(next_character)))
    ]


def _is_ideographic(character: str) -> bool:
    """Return whether a character is Han, kana or their punctuation.

    Korean does not count, because it has spaces between its words. Emoji do not count, because they are not writing.
    """
    return (
        character >= _FIRST_CJK_CHARACTER
        and "EastAsian" in LINE_BREAK.of(character)
        and SCRIPTS.of(character) != _HANGUL_SCRIPT
        and EMOJI.of(character) == _NOT_AN_EMOJI
    )
