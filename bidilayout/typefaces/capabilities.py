"""Whether a font can join the letters of a script. One with only Graphite's tables cannot, for HarfBuzz."""

from functools import lru_cache
from typing import Any

import uharfbuzz as hb

from ..ucd import JOINING_TYPE
from .face import Face

CANNOT_JOIN = "cannot join its letters: it has no OpenType rules for that, though it may have Graphite's"
# Letters that join on both sides and change their shape in doing so.
_SAMPLES = {"Arab": "\u0628\u0639\u0647\u0645\u0644\u0646", "Syrc": "\u0712\u0721\u0722", "Nkoo": "\u07d3\u07df\u07e1"}


@lru_cache(maxsize=128)
def unjoined_scripts(face: Face) -> frozenset[str]:
    """Those whose letters it has, but shows in the same form wherever they stand."""
    had = {script: list(filter(face.has, letters)) for script, letters in _SAMPLES.items()}
    return frozenset(
        script for script, own in had.items() if own and not any(joins_letter(face, letter) for letter in own)
    )


def joins_letter(face: Face, letter: str) -> bool:
    """Of a letter that should join on both sides."""
    font = hb.Font(face.hb)
    if shape_with_defaults(font, letter * 3) != shape_with_defaults(font, letter) * 3:
        return True
    # A design may have one form that reaches its neighbours on both sides.
    glyph = font.get_nominal_glyph(ord(letter)) or 0
    left, _, width, _ = font.get_glyph_extents(glyph) or (1, 0, 0, 0)
    return bool(left <= 0 and left + width >= font.get_glyph_h_advance(glyph) and "Silf" not in face.hb.table_tags)


def has_joining_letters(text: str) -> bool:
    types = "".join(map(JOINING_TYPE.of, text)).replace("T", "")
    return "DD" in types or "DR" in types


def shape_with_defaults(font: Any, text: str) -> list[int]:
    buffer = hb.Buffer()
    buffer.add_str(text)
    buffer.guess_segment_properties()
    hb.shape(font, buffer)
    return [info.codepoint for info in buffer.glyph_infos]
