"""Call HarfBuzz for a text whose script and direction are known, and return the glyphs in logical order.

All text of a layout is shaped through this module. typefaces/capabilities.py also calls HarfBuzz, but only with
samples, to test a font.
"""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from typing import Any

import uharfbuzz as hb

from ..typefaces import Font

# Flags that HarfBuzz sets on glyphs. `flags_at` returns them.
UNSAFE_TO_BREAK = int(hb.GlyphFlags.UNSAFE_TO_BREAK)
SAFE_TO_INSERT_TATWEEL = int(hb.GlyphFlags.SAFE_TO_INSERT_TATWEEL)

# Flags for the argument `flags` of `shape`.
BEGINNING_OF_TEXT = int(hb.BufferFlags.BOT)
PRODUCE_SAFE_TO_INSERT_TATWEEL = int(hb.BufferFlags.PRODUCE_SAFE_TO_INSERT_TATWEEL)
REMOVE_DEFAULT_IGNORABLES = int(hb.BufferFlags.REMOVE_DEFAULT_IGNORABLES)


def shape(
    font: Font,
    text: str,
    offset: int,
    length: int,
    script: str,
    direction: str,
    language: str | None = None,
    features: Mapping[str, Any] | None = None,
    flags: int = 0,
    *,
    by_character: bool = False,
) -> tuple[list[Any], list[Any]]:
    """Shape `length` characters from `offset`, and return HarfBuzz's glyph infos and positions in logical order.

    The text outside that range only decides how the letters at its ends are joined. In a glyph info, `codepoint` is
    the glyph id and `cluster` is an index into `text`. With `by_character`, a mark keeps its index instead of
    taking that of its base.
    """
    buffer = hb.Buffer()
    buffer.add_str(text, offset, length)
    buffer.direction = direction
    buffer.script = script
    if language:
        buffer.language = language
    if by_character:
        buffer.cluster_level = hb.BufferClusterLevel.CHARACTERS
    if flags:
        buffer.flags = hb.BufferFlags(flags)
    hb.shape(font.hb, buffer, features)

    infos = buffer.glyph_infos
    positions = buffer.glyph_positions or []
    if direction == "rtl":  # HarfBuzz lists glyphs from left to right
        infos.reverse()
        positions.reverse()
    return infos, positions


def flags_at(infos: Sequence[Any], clusters: Sequence[int], index: int) -> int | None:
    """Return the glyph flags of the cluster that starts at a text index, or None if no cluster starts there.

    Flags are read on demand, because reading them for every glyph is too slow.
    """
    glyph = bisect_left(clusters, index)
    if glyph < len(infos) and clusters[glyph] == index:
        return int(infos[glyph].flags)
    return None


def glyph_ids_of(
    font: Font,
    text: str,
    script: str,
    direction: str,
    language: str | None = None,
    features: Mapping[str, Any] | None = None,
) -> list[int]:
    """Shape a text by itself, and return only its glyph ids, in logical order."""
    infos, _ = shape(font, text, 0, len(text), script, direction, language, features)
    return [info.codepoint for info in infos]
