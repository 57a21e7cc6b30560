"""L4 for a glyph that has no mirrored form: it is flipped about its own upright."""

import math
from functools import lru_cache
from itertools import pairwise

import uharfbuzz as hb

from ..typefaces import Font
from ..typefaces.glyph_shapes import Matrix

_MIDDLE_OF_SMALL_LETTERS = 0.26  # em; a designer slants glyphs about this height
_PARALLEL = 0.05  # the most by which two slopes differ


def flipped(font: Font, glyph: int, matrix: Matrix) -> tuple[Matrix, float]:
    """The matrix that draws it, and how far its origin moves along its own x axis, in font units."""
    a, b, c, d = matrix
    slant, advance = _slant(font, glyph), font.hb.get_glyph_h_advance(glyph)
    pivot = 0 if font.hb.synthetic_slant else _MIDDLE_OF_SMALL_LETTERS * font.face.upem
    return (-a, -b, c + 2 * slant * a, d + 2 * slant * b), advance - 2 * slant * pivot


@lru_cache(maxsize=1024)
def _slant(font: Font, glyph: int) -> float:
    if font.hb.synthetic_slant:
        return float(font.hb.synthetic_slant)
    slant = -math.tan(math.radians(font.hb.get_style_value(hb.StyleTag.SLANT_ANGLE)))
    if abs(slant) < _PARALLEL:
        return 0.0
    # Italic fonts often leave their signs upright. The straight strokes tell.
    strokes = [
        (end[0] - start[0], end[1] - start[1])
        for (_, before), (command, points) in pairwise(font.shapes.outline(glyph))
        if command == "L"
        for start, end in zip(before[-1:], points)
    ]
    upright, leaning = (
        sum(abs(dy) for dx, dy in strokes if abs(dx - s * dy) < _PARALLEL * abs(dy)) for s in (0, slant)
    )
    return 0.0 if upright > leaning else slant
