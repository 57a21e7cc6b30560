"""L4. HarfBuzz takes a character's pair, or else applies `rtlm`; what it leaves unmirrored is flipped."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import lru_cache

from ..typefaces import Font
from ..ucd import BIDI_CLASS, CATEGORY, MIRROR_PAIR, MIRRORED
from ..ucd.alphabet import CharacterSet
from .harfbuzz import glyphs_of
from .runs import GlyphRun, MirrorMethod

# FORKING is mirrored, but its normal form starts with NONFORKING, which is not.
_FORKING = "\u2add\u0338"


# Much quicker than the exact class: in the first blocks, only these are mirrored.
_CANDIDATE = re.compile("[^\0-'*-;=?-Z\\\\^-z|~-\xaa\xac-\xba\xbc-\u0f39]")


def find_mirrored(text: str) -> list[int]:
    if not _CANDIDATE.search(text):
        return []
    found = _CANDIDATE.finditer(text)
    return [match.start() for match in found if match[0] in MIRRORED or text.startswith(_FORKING, match.start())]


def rtlm_exemptions(
    font: Font, script: str, language: str | None, text: str, offset: int
) -> list[tuple[int, int, int]]:
    """HarfBuzz applies `rtlm` to all characters: the ranges where it would turn one without the property."""
    unaffected = _known_unaffected(font, script, language)
    if unaffected.contains_all(text):
        return []
    for character in set(text) - unaffected.members:
        # A letter of a left-to-right script is here by an override, as Old Italic is when written leftward (HL6).
        is_letter = CATEGORY.of(character)[0] == "L" and BIDI_CLASS.of(character) == "L"
        if character in MIRRORED or is_letter or not _rtlm_changes(font, character, script, language):
            unaffected.add(character)
    return [(index, index + 1, 0) for index, own in enumerate(text, offset) if own not in unaffected.members]


@lru_cache(maxsize=64)
def _known_unaffected(font: Font, script: str, language: str | None) -> CharacterSet:
    return CharacterSet()


def _rtlm_changes(font: Font, character: str, script: str, language: str | None) -> bool:
    without = glyphs_of(font, character, script, "rtl", language, {"rtlm": False})
    return glyphs_of(font, character, script, "rtl", language) != without


@lru_cache(maxsize=4096)
def mirror_method_for(
    font: Font, character: str, script: str, language: str | None, rtlm: bool
) -> tuple[MirrorMethod | None, int]:
    """How a mirrored character is drawn at an odd level, and how many glyphs it has."""
    face = font.face
    if character in MIRROR_PAIR and face.has(MIRROR_PAIR[character]):
        return "pair", 1
    if not face.covers(character):
        return None, 0
    has_form = rtlm and _rtlm_changes(font, character, script, language)
    return "rtlm" if has_form else "flip", len(glyphs_of(font, character, script, "rtl", language))


def mirror(run: GlyphRun, characters: Sequence[tuple[int, str]]) -> None:
    """Sets the method of each mirrored character, given by its index, on a run that is not yet shared."""
    item = run.item
    mirrors: list[MirrorMethod | None] = [None] * len(run.clusters)
    dx: list[float] = []
    rtlm = bool(dict(item.style.features).get("rtlm", True))
    for index, character in characters:
        method, count = mirror_method_for(item.font, character, item.script, item.style.language, rtlm)
        end = bisect_right(run.clusters, index)
        if not end or not count:
            continue
        first = bisect_left(run.clusters, run.clusters[end - 1])
        # Against its script's direction, HarfBuzz leaves a cluster's marks on the other side of their base.
        cluster = range(first, end) if run.advance(first) else range(end - 1, first - 1, -1)
        own = cluster[: count + (character == _FORKING[0])]
        if method == "flip" and mirrors[own[0]] is None:
            dx = dx or run.offsets_along()
            _flip_offsets(run, own, dx)
        for glyph in own:
            mirrors[glyph] = method
    run.mirrors = mirrors
    if dx:
        run.dx = dx


def _flip_offsets(run: GlyphRun, glyphs: range, dx: list[float]) -> None:
    """Each glyph will be flipped within its own advance: move the parts so that the whole is flipped."""
    advance_of = run.item.font.hb.get_glyph_h_advance
    base = glyphs[0]
    twice_centre = 2 * (dx[base] - run.edges[base + 1]) + advance_of(run.ids[base])
    for glyph in glyphs[1:]:
        pen = -run.edges[glyph + 1]
        dx[glyph] = twice_centre - (pen + dx[glyph]) - advance_of(run.ids[glyph]) - pen
