"""Flipping a glyph that must be mirrored in right-to-left text (rule L4), when its font has no mirrored form of it.

A slanted glyph is flipped about its own slanted axis, so that it still leans the same way as the text around it.
"""

import math
from functools import lru_cache
from itertools import pairwise

import uharfbuzz as hb

from ..typefaces import Font
from ..typefaces.glyph_shapes import Matrix

# A type designer slants glyphs about the middle of the small letters, which is about this many em above the baseline.
_SLANT_PIVOT_HEIGHT = 0.26
# Two slants that differ by less than this count as equal.
_SLANT_TOLERANCE = 0.05


def flip_transform(font: Font, glyph: int, matrix: Matrix) -> tuple[Matrix, float]:
    """Return the matrix that draws the glyph flipped, and how many font units its origin moves along its x axis.

    `matrix` is the one that would draw the glyph as it is.
    """
    a, b, c, d = matrix
    slant = _slant_of_glyph(font, glyph)
    # A synthetic italic is slanted about the baseline.
    pivot_height = 0 if font.hb.synthetic_slant else _SLANT_PIVOT_HEIGHT * font.face.upem
    # Flipping x also reverses the slant. Shearing by twice the slant restores it.
    flipped_matrix = (-a, -b, c + 2 * slant * a, d + 2 * slant * b)
    origin_shift = font.hb.get_glyph_h_advance(glyph) - 2 * slant * pivot_height
    return flipped_matrix, origin_shift


@lru_cache(maxsize=1024)
def _slant_of_glyph(font: Font, glyph: int) -> float:
    """Return how far the glyph leans to the right for each unit of height. An upright glyph has 0."""
    if font.hb.synthetic_slant:
        return float(font.hb.synthetic_slant)
    font_slant = -math.tan(math.radians(font.hb.get_style_value(hb.StyleTag.SLANT_ANGLE)))
    if abs(font_slant) < _SLANT_TOLERANCE:
        return 0.0
    # Italic fonts often leave their signs upright. The straight edges of the outline tell whether this one is.
    edges = _straight_edges(font, glyph)
    is_upright = _height_of_edges_with_slant(edges, 0) > _height_of_edges_with_slant(edges, font_slant)
    return 0.0 if is_upright else font_slant


def _straight_edges(font: Font, glyph: int) -> list[tuple[float, float]]:
    """Return the dx and the dy of each straight edge of a glyph's outline."""
    edges = []
    for (_, previous_points), (command, points) in pairwise(font.shapes.outline(glyph)):
        if command == "L" and previous_points:
            start_x, start_y = previous_points[-1]
            end_x, end_y = points[0]
            edges.append((end_x - start_x, end_y - start_y))
    return edges


def _height_of_edges_with_slant(edges: list[tuple[float, float]], slant: float) -> float:
    return sum(abs(dy) for dx, dy in edges if abs(dx - slant * dy) < _SLANT_TOLERANCE * abs(dy))
