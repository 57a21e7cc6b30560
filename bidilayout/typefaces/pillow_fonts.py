"""Find out which values the variation axes of a Pillow font have.

Pillow tells the name of an instance that was chosen with `set_variation_by_name`. It does not tell the values that
were set with `set_variation_by_axes`. Those can only be noticed, because they change the advances of letters.
"""

from itertools import islice
from typing import Any

import uharfbuzz as hb

from ..support.errors import warn
from .face import Face

_SAMPLE_COUNT = 40  # letters
_MIN_COMPARABLE_SIZE = 10  # pixels; below this size, hinting changes advances more than a weight does
_HINTING_TOLERANCE = 0.5  # pixels; hinting changes single advances by more than this, but not their mean


def axes_of_pillow_font(pillow_font: Any, face: Face) -> dict[str, float]:
    """Return the axes of the Pillow font's named instance. Warn if it seems to use other values than these."""
    if not face.axes:
        return {}
    _, style = pillow_font.getname()
    axes = {} if style == face.traits.style else face.instances().get(style, {})
    if _advances_differ(pillow_font, face, axes):
        warn(
            f"the axes that were set on the Pillow font {face.traits.family!r} cannot be read from it. "
            'Give them as variations={"wght": ...}, or use set_variation_by_name.',
            code="pillow-axes-unreadable",
            key="font",
        )
    return axes


def _advances_differ(pillow_font: Any, face: Face, axes: dict[str, float]) -> bool:
    """Return whether Pillow's letters are clearly wider or narrower than those of the face with these axes."""
    if pillow_font.size < _MIN_COMPARABLE_SIZE:
        return False
    hb_font = hb.Font(face.hb)
    hb_font.set_variations(axes)
    pixels_per_unit = pillow_font.size / face.upem

    letters = filter(str.isalpha, map(chr, face.hb.unicodes))
    differences = []
    for letter in islice(letters, _SAMPLE_COUNT):
        advance = hb_font.get_glyph_h_advance(hb_font.get_nominal_glyph(ord(letter)))
        differences.append(pillow_font.getlength(letter) - pixels_per_unit * advance)
    if not differences:
        return False
    return bool(abs(sum(differences) / len(differences)) > _HINTING_TOLERANCE)
