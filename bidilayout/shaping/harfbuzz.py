"""The one place where HarfBuzz is asked for the glyphs of a text."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from typing import Any

import uharfbuzz as hb

from ..typefaces import Font

UNSAFE_TO_BREAK = int(hb.GlyphFlags.UNSAFE_TO_BREAK)
SAFE_TO_INSERT_TATWEEL = int(hb.GlyphFlags.SAFE_TO_INSERT_TATWEEL)
BEGINNING_OF_TEXT = int(hb.BufferFlags.BOT)
FLAG_TATWEEL_PLACES = int(hb.BufferFlags.PRODUCE_SAFE_TO_INSERT_TATWEEL)
DROP_INVISIBLE = int(hb.BufferFlags.REMOVE_DEFAULT_IGNORABLES)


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
    by_character: bool = False,
) -> tuple[list[Any], list[Any]]:
    """The glyphs and positions of part of a text, in logical order. The rest is context for joining."""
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
    infos, positions = buffer.glyph_infos, buffer.glyph_positions or []
    if direction == "rtl":
        infos.reverse()
        positions.reverse()
    return infos, positions


def flags_at(infos: Sequence[Any], clusters: Sequence[int], index: int) -> int | None:
    """The flags of the cluster that starts at `index`; None if none does. They are too slow to read for all."""
    glyph = bisect_left(clusters, index)
    return int(infos[glyph].flags) if glyph < len(infos) and clusters[glyph] == index else None


def glyphs_of(
    font: Font,
    text: str,
    script: str,
    direction: str,
    language: str | None = None,
    features: Mapping[str, Any] | None = None,
) -> list[int]:
    infos, _ = shape(font, text, 0, len(text), script, direction, language, features)
    return [info.codepoint for info in infos]
