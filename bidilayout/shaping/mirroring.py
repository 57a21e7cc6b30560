"""L4. HarfBuzz takes a character's pair, or else applies `rtlm`; what it leaves unmirrored is flipped."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from ..typefaces import Font
from ..ucd import MIRROR_PAIR, MIRRORED
from .harfbuzz import glyphs_of
from .runs import GlyphRun, Mirror

# FORKING is mirrored, but its normal form starts with NONFORKING, which is not.
_FORKING = "\u2add\u0338"


def find_mirrored(text: str) -> list[int]:
    if MIRRORED.isdisjoint(text) and _FORKING not in text:
        return []
    found = [index for index, character in enumerate(text) if character in MIRRORED]
    return sorted(found + [match.start() for match in re.finditer(_FORKING, text)])


def rtlm_only_at(indices: Sequence[int], end: int) -> dict[str, Any]:
    """Features that keep `rtlm` from characters without the property; HarfBuzz applies it to all."""
    starts = [0, *(index + 1 for index in indices)]
    return {"rtlm": [(start, stop, 0) for start, stop in zip(starts, [*indices, end]) if start < stop]}


@lru_cache(maxsize=4096)
def method_for(
    font: Font, character: str, script: str, language: str | None, rtlm: bool
) -> tuple[Mirror | None, int]:
    """How a mirrored character is drawn at an odd level, and how many glyphs it has."""
    face = font._face
    if character in MIRROR_PAIR and face.has(MIRROR_PAIR[character]):
        return "pair", 1
    if not face.covers(character):
        return None, 0
    plain = glyphs_of(font, character, script, "rtl", language, {"rtlm": False})
    if rtlm and "rtlm" in face.features and glyphs_of(font, character, script, "rtl", language) != plain:
        return "rtlm", len(plain)
    return "flip", len(plain)


def mirror(run: GlyphRun, characters: Sequence[tuple[int, str]]) -> GlyphRun:
    """The run with the method of each mirrored character, given by its index, set on its glyphs."""
    item = run.item
    mirrors: list[Mirror | None] = [None] * len(run.ids)
    dx = list(run.dx)
    rtlm = bool(dict(item.setting.features).get("rtlm", True))
    for index, character in characters:
        method, count = method_for(item.font, character, item.script, item.setting.language, rtlm)
        end = bisect_right(run.clusters, index)
        if not end:
            continue
        first = bisect_left(run.clusters, run.clusters[end - 1])
        own = range(first, min(first + count + (character == _FORKING[0]), end))
        if method == "flip" and mirrors[first] is None:
            _flip_offsets(run, own, dx)
        mirrors[own.start : own.stop] = [method] * len(own)
    run.mirrors, run.dx = mirrors, dx  # the run is new, and not yet shared
    return run


def _flip_offsets(run: GlyphRun, glyphs: range, dx: list[float]) -> None:
    """Each glyph will be flipped within its own advance: move the parts so that the whole is flipped."""
    advance_of = run.item.font._hb.get_glyph_h_advance
    base = glyphs[0]
    twice_centre = 2 * (run.dx[base] - run.edges[base + 1]) + advance_of(run.ids[base])
    for glyph in glyphs[1:]:
        pen = -run.edges[glyph + 1]
        dx[glyph] = twice_centre - (pen + run.dx[glyph]) - advance_of(run.ids[glyph]) - pen
