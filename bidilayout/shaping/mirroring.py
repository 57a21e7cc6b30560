"""Mirror characters such as brackets and the summation sign in right-to-left text (rule L4 of UAX #9).

A character is mirrored by the first of three methods that the font allows:

1. "pair": HarfBuzz draws the opposite character, such as ")" for "(".
2. "rtlm": HarfBuzz uses a mirrored glyph from the font's OpenType feature `rtlm`.
3. "flip": this module marks the glyph, and it is flipped when it is drawn.

shaping/__init__.py explains the terms item, run and cluster.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import lru_cache

from ..typefaces import Font
from ..ucd import BIDI_CLASS, CATEGORY, MIRROR_PAIR, MIRRORED
from ..ucd.alphabet import CharacterSet
from .harfbuzz import glyph_ids_of
from .runs import GlyphRun, MirrorMethod

# U+2ADC FORKING is mirrored. Its normal form is NONFORKING, which is not mirrored, followed by a slash.
_NONFORKING = "\u2add"
_DECOMPOSED_FORKING = _NONFORKING + "\u0338"

# Every character that may be mirrored: ( ) < > [ ] { }, the two guillemets, and everything from U+0F3A on.
# This is much quicker to search for than the exact set. Matches "(" and "\u2211". Does not match "a" or "\u0628".
_MAY_BE_MIRRORED = re.compile("[^\0-'*-;=?-Z\\\\^-z|~-\xaa\xac-\xba\xbc-\u0f39]")


def find_mirrored(text: str) -> list[int]:
    """Return the indices of the characters that are mirrored in right-to-left text."""
    if not _MAY_BE_MIRRORED.search(text):
        return []
    return [
        match.start()
        for match in _MAY_BE_MIRRORED.finditer(text)
        if match[0] in MIRRORED or text.startswith(_DECOMPOSED_FORKING, match.start())
    ]


def rtlm_exemptions(
    font: Font, script: str, language: str | None, text: str, offset: int
) -> list[tuple[int, int, int]]:
    """Return the ranges in which `rtlm` must be off, each as HarfBuzz's (start, end, value) with the value 0.

    HarfBuzz applies the feature to all characters, so a font could mirror one that Unicode does not mirror, such as
    an arrow. `offset` is the index of the text's first character in HarfBuzz's buffer.
    """
    allowed = _characters_allowing_rtlm(font, script, language)
    if allowed.contains_all(text):
        return []
    for character in set(text) - allowed.members:
        # A left-to-right letter can be here only through an override. Old Italic is written leftward in that way,
        # and then its letters should be mirrored (rule HL6).
        is_ltr_letter = CATEGORY.of(character)[0] == "L" and BIDI_CLASS.of(character) == "L"
        if character in MIRRORED or is_ltr_letter or not _has_rtlm_form(font, character, script, language):
            allowed.add(character)
    return [(index, index + 1, 0) for index, character in enumerate(text, offset) if character not in allowed.members]


@lru_cache(maxsize=64)
def _characters_allowing_rtlm(font: Font, script: str, language: str | None) -> CharacterSet:
    """Return the cached set of characters for which `rtlm` may stay on. It starts empty, and the caller adds to it."""
    return CharacterSet()


def _has_rtlm_form(font: Font, character: str, script: str, language: str | None) -> bool:
    with_rtlm = glyph_ids_of(font, character, script, "rtl", language)
    without_rtlm = glyph_ids_of(font, character, script, "rtl", language, features={"rtlm": False})
    return with_rtlm != without_rtlm


@lru_cache(maxsize=4096)
def mirror_method_for(
    font: Font, character: str, script: str, language: str | None, rtlm: bool
) -> tuple[MirrorMethod | None, int]:
    """Return how the font mirrors a character in right-to-left text, and how many glyphs the character has.

    Return (None, 0) if the font lacks the character. `rtlm` says whether that feature is on.
    """
    face = font.face
    if character in MIRROR_PAIR and face.has(MIRROR_PAIR[character]):
        return "pair", 1
    if not face.covers(character):
        return None, 0
    glyph_count = len(glyph_ids_of(font, character, script, "rtl", language))
    if rtlm and _has_rtlm_form(font, character, script, language):
        return "rtlm", glyph_count
    return "flip", glyph_count


def set_mirror_methods(run: GlyphRun, characters: Sequence[tuple[int, str]]) -> None:
    """Record in a new run how each of its mirrored characters is drawn. `characters` holds (index, character) pairs.

    The run is changed in place, so it must not be shared yet.
    """
    item = run.item
    mirrors: list[MirrorMethod | None] = [None] * len(run.clusters)
    dx: list[float] = []  # filled when the first glyph is flipped
    rtlm = bool(dict(item.style.features).get("rtlm", True))
    for index, character in characters:
        method, glyph_count = mirror_method_for(item.font, character, item.script, item.style.language, rtlm)
        cluster_end = bisect_right(run.clusters, index)
        if not cluster_end or not glyph_count:
            continue
        if character == _NONFORKING:
            glyph_count += 1  # the slash belongs to the sign

        # List the cluster's glyphs with the base first. When HarfBuzz shapes against the script's direction, it
        # puts the marks, which have no advance, before their base.
        cluster_start = bisect_left(run.clusters, run.clusters[cluster_end - 1])
        cluster = range(cluster_start, cluster_end)
        if not run.advance(cluster_start):
            cluster = cluster[::-1]
        glyphs = cluster[:glyph_count]

        if method == "flip" and mirrors[glyphs[0]] is None:
            dx = dx or run.offsets_along()
            _flip_offsets(run, glyphs, dx)
        for glyph in glyphs:
            mirrors[glyph] = method
    run.mirrors = mirrors
    if dx:
        run.dx = dx


def _flip_offsets(run: GlyphRun, glyphs: range, dx: list[float]) -> None:
    """Change `dx` so that a character of several glyphs is flipped as a whole. The first of `glyphs` is its base.

    Each glyph is flipped within its advance when it is drawn. So here the other glyphs are moved to the opposite
    side of the base's centre.
    """
    advance_of = run.item.font.hb.get_glyph_h_advance
    # The run goes leftward from x = 0, so the pen of a glyph is at minus the edge after that glyph.
    base = glyphs[0]
    twice_centre = 2 * (dx[base] - run.edges[base + 1]) + advance_of(run.ids[base])
    for glyph in glyphs[1:]:
        pen = -run.edges[glyph + 1]
        flipped_left = twice_centre - (pen + dx[glyph]) - advance_of(run.ids[glyph])
        dx[glyph] = flipped_left - pen
