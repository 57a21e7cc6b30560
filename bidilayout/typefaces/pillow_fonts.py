"""Where in its variation space a Pillow font stands."""

from itertools import islice
from typing import Any

import uharfbuzz as hb

from ..support.errors import warn
from .face import Face

_SAMPLES = 40
_SMALLEST = 10  # pixels; below it, hinting distorts advances more than a weight does
_ROUNDING = 0.5  # pixels: hinting moves single advances by more, but not their mean


def axes_of(pillow_font: Any, face: Face) -> dict[str, float]:
    """Pillow tells the name of an instance, but not the axes that were set one by one. Advances give those away."""
    if not face.axes:
        return {}
    style = pillow_font.getname()[1]
    axes = {} if style == face.traits.style else face.instances().get(style, {})
    font = hb.Font(face.hb)
    font.set_variations(axes)
    scale = pillow_font.size / face.upem
    letters = islice(filter(str.isalpha, map(chr, face.hb.unicodes)), _SAMPLES)
    errors = [
        pillow_font.getlength(letter) - scale * font.get_glyph_h_advance(font.get_nominal_glyph(ord(letter)))
        for letter in letters
    ]
    if errors and pillow_font.size >= _SMALLEST and abs(sum(errors) / len(errors)) > _ROUNDING:
        warn(
            f"the axes that were set on the Pillow font {face.traits.family!r} cannot be read from it. "
            'Give them as variations={"wght": ...}, or use set_variation_by_name.',
            code="pillow-axes-unreadable",
            key="font",
        )
    return axes
