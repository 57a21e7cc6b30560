"""Putting a block at a point of an image: Pillow's anchors, and a rotation about that point.

An *anchor* is two letters that name a point of the text. The first is horizontal: l (left), m (middle) or r (right).
The second is vertical: a (ascender), t (top of the ink), m (middle), s (baseline), b (bottom of the ink) or
d (descender). In vertical text the baseline is the axis of a column, so there s is a first letter.
"""

import math

from ..support import validate
from ..support.errors import InvalidValueError
from .block import Block
from .bounds import ViewTransform, ink_bounds
from .drawing_steps import Drawing

# For each letter of an anchor, how far across and down a box it lies, from 0 to 1.
SHARES_ACROSS = {"l": 0, "m": 0.5, "r": 1}
SHARES_DOWN = {"t": 0, "a": 0, "m": 0.5, "b": 1, "d": 1}
# The sine and the cosine of these angles would not be exactly 0.
_RIGHT_ANGLE_ROTATIONS: dict[float, tuple[float, float]] = {90: (0.0, -1.0), 180: (-1.0, 0.0), 270: (0.0, 1.0)}
_FREETYPE_UNITS_PER_PIXEL = 64


def rotation_of_angle(angle: object) -> tuple[float, float] | None:
    """Return the direction of the x axis after a counterclockwise rotation by `angle` degrees, or None for no rotation.

    The direction is a unit vector, with y pointing down.
    """
    degrees = validate.number("angle", angle) % 360
    if degrees in (0, 360):  # The remainder of a tiny negative angle rounds to 360.
        return None
    if degrees in _RIGHT_ANGLE_ROTATIONS:
        return _RIGHT_ANGLE_ROTATIONS[degrees]
    radians = math.radians(degrees)
    return math.cos(radians), -math.sin(radians)


def view_at_anchor(
    block: Block, drawing: Drawing, xy: object, anchor: object, angle: object, scale: float
) -> ViewTransform:
    """Return the transform that puts the block's anchor at `xy`, and rotates the block about that point.

    `xy`, `anchor` and `angle` are the caller's values, and are checked here. No anchor means the layout's origin.
    """
    pair = xy.tolist() if hasattr(xy, "tolist") else xy
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        raise validate.wrong_type("xy", xy, "(x, y)")
    x = _coordinate_in_pixels("x", pair[0], scale)
    y = _coordinate_in_pixels("y", pair[1], scale)
    rotation = rotation_of_angle(angle)
    if anchor is not None:
        anchor_x, anchor_y = ViewTransform(scale, rotation=rotation).point(*anchor_point(block, drawing, anchor))
        x -= anchor_x
        y -= anchor_y
    return ViewTransform(scale, x, y, rotation)


def _coordinate_in_pixels(name: str, value: object, scale: float) -> float:
    """Return a coordinate in pixels. One with a unit, such as "2cm", is a length of the layout and so is scaled."""
    length = validate.length(name, value)
    return length * scale if isinstance(value, str) else length


def anchor_point(block: Block, drawing: Drawing, anchor: object) -> tuple[float, float]:
    """Return the x and the y of an anchor in the layout. It follows the extent of the text, not of a larger box."""
    start, end = extent_of_lines(block)
    first_line = block.lines[0]
    last_line = block.lines[-1]
    if block.options.vertical:
        x_letter, y_letter = parse_anchor(anchor, first_letters="lmrs", second_letters="atmbd")
        left = min(first_line.low, last_line.low)
        right = max(first_line.high, last_line.high)
        x_of_letter = {"l": left, "m": round((left + right) / 2), "r": right, "s": first_line.baseline}
        y_of_letter = {"a": start, "m": (start + end) / 2, "d": end}
        y_without_ink = start
    else:
        x_letter, y_letter = parse_anchor(anchor, first_letters="lmr", second_letters="atmsbd")
        ascender, descender = _ascender_and_descender(block)
        top = first_line.baseline - ascender
        bottom = last_line.baseline + descender
        # The middle lies a whole number of pixels from the baseline, so that the baseline stays sharp.
        middle = top + math.floor((bottom - top) / 2)
        x_of_letter = {"l": start, "m": (start + end) / 2, "r": end}
        y_of_letter = {"a": top, "m": middle, "s": first_line.baseline, "d": bottom}
        y_without_ink = first_line.baseline
    if y_letter in "tb":
        ink = ink_bounds(drawing.without_effects(), ViewTransform())
        y_of_letter["t"] = math.floor(ink.top) if ink else y_without_ink
        y_of_letter["b"] = math.ceil(ink.bottom) if ink else y_without_ink
    return x_of_letter[x_letter], y_of_letter[y_letter]


def extent_of_lines(block: Block) -> tuple[float, float]:
    """Return the least and the greatest u that a line reaches. Empty lines count only if all are empty."""
    lines = [line for line in block.lines if line.runs] or block.lines
    return min(line.u for line in lines), max(line.u + line.width for line in lines)


def _ascender_and_descender(block: Block) -> tuple[int, int]:
    """Return the first font's ascender and descender as Pillow has them: in whole pixels, without the line gap."""
    font = block.content.base_style.fonts.first("Zyyy")  # "Zyyy" is the code of the common script.
    half_line_gap = max(font.hb.get_font_extents("ltr").line_gap, 0) / 2 / font.face.upem
    size = block.size * font.scale
    ascender = _round_like_freetype((font.metrics.ascent - half_line_gap) * size)
    descender = _round_like_freetype((font.metrics.descent - half_line_gap) * size)
    return ascender, descender


def _round_like_freetype(pixels: float) -> int:
    """Round to the nearest sixty-fourth of a pixel, and then up to a whole pixel."""
    return math.ceil(int(pixels * _FREETYPE_UNITS_PER_PIXEL + 0.5) / _FREETYPE_UNITS_PER_PIXEL)


def parse_anchor(anchor: object, first_letters: str, second_letters: str, synonyms: str = "") -> tuple[str, str]:
    """Return the two letters of an anchor, or raise an error that lists the allowed ones.

    `synonyms` are further second letters. They are accepted, but the error does not list them.
    """
    letters = validate.text("anchor", anchor)
    if len(letters) != 2 or letters[0] not in first_letters or letters[1] not in second_letters + synonyms:
        raise InvalidValueError(
            f"anchor must be two letters, one of {', '.join(first_letters)} and one of {', '.join(second_letters)}, "
            f'as in "mm" for the middle; not {validate.short_repr(anchor)}',
            code="invalid-anchor",
            key="anchor",
            details={"value": letters},
        )
    return letters[0], letters[1]
