"""Find out which character a glyph, or a part of a glyph, stands for.

This is needed only when the paint changes inside a cluster, for example for a red vowel mark on a black letter. A
font may have one glyph for the letter with its mark. The mark is then found by comparing the contours of that glyph
with those of the letter alone.
"""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ..typefaces import Font
from ..typefaces.glyph_shapes import Bounds, Point

_MAX_MARK_HEIGHT = 0.35  # em
_MAX_SIZE_DIFFERENCE = 0.1  # em; two small contours whose sizes differ by less are taken to be the same


class GlyphSource(NamedTuple):
    """The characters that one glyph stands for."""

    character: int  # the index of its main character
    # The marks that the font has merged into the glyph: the index of each, and its bounding box in font units.
    marks: tuple[tuple[int, Bounds], ...] = ()


def locate_mark(font: Font, with_mark: list[int], without_mark: list[int]) -> tuple[int, Bounds] | None:
    """Return the id of the glyph into which a mark was merged, and the mark's bounding box in that glyph.

    The two lists are the glyph ids of one cluster, shaped with and without the mark. Return None if the mark cannot
    be told from its letter.
    """
    added_glyphs = _glyphs_not_in(with_mark, without_mark)
    if len(added_glyphs) != 1:
        return None
    merged_glyph = added_glyphs[0]
    em = font.face.upem

    # Remove the contours that the letter has without the mark. Those that are left are the mark.
    contours = list(_contour_boxes(font, merged_glyph))
    for replaced_glyph in _glyphs_not_in(without_mark, with_mark):
        for letter_contour in _contour_boxes(font, replaced_glyph):
            nearest = min(contours, key=partial(_difference, letter_contour), default=None)
            if nearest and _is_same_contour(letter_contour, nearest, em):
                contours.remove(nearest)
    if not contours:
        return None

    lefts, bottoms, rights, tops = zip(*contours)
    if max(tops) - min(bottoms) > _MAX_MARK_HEIGHT * em:
        return None
    return merged_glyph, (min(lefts), min(bottoms), max(rights), max(tops))


def _glyphs_not_in(glyphs: list[int], others: list[int]) -> list[int]:
    """Return the glyphs that are left when each of `others` is removed once."""
    return list((Counter(glyphs) - Counter(others)).elements())


def _contour_boxes(font: Font, glyph: int) -> Iterator[Bounds]:
    """Yield the bounding box of each closed contour of a glyph."""
    contour: list[Point] = []
    for command, points in font.shapes.outline(glyph):
        contour += points
        if command == "Z" and contour:
            xs, ys = zip(*contour)
            yield min(xs), min(ys), max(xs), max(ys)
            contour = []


def _is_same_contour(letter_contour: Bounds, nearest: Bounds, em: int) -> bool:
    """Return whether a contour of the plain letter corresponds to the most similar contour of the merged glyph."""
    _, bottom, _, top = letter_contour
    if top - bottom > _MAX_MARK_HEIGHT * em:
        return True  # the body of the letter is always there, although it may have been redrawn for the mark
    # A small contour may be gone. The dot of an "i" is, and it must not be matched with the accent.
    size_difference, _ = _difference(letter_contour, nearest)
    return size_difference < _MAX_SIZE_DIFFERENCE * em


def _difference(first: Bounds, second: Bounds) -> tuple[float, float]:
    """Return how much two boxes differ in size, and in position. Size is first, because a contour may have moved."""
    left, bottom, right, top = (a - b for a, b in zip(first, second))
    return abs(right - left) + abs(top - bottom), abs(left) + abs(bottom)
