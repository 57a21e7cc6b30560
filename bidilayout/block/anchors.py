"""Putting a block at a point: Pillow's anchors, and a turn about that point."""

import math

from ..support import validate
from ..support.errors import InvalidValueError
from .block import Block
from .bounds import ViewTransform, ink_bounds
from .drawing_steps import Drawing

# How far across and down a box each letter of an anchor lies.
SHARES_ACROSS = {"l": 0, "m": 0.5, "r": 1}
SHARES_DOWN = {"t": 0, "a": 0, "m": 0.5, "b": 1, "d": 1}
_QUARTER_TURNS: dict[float, tuple[float, float]] = {90: (0.0, -1.0), 180: (-1.0, 0.0), 270: (0.0, 1.0)}


def rotation_of_angle(angle: object) -> tuple[float, float] | None:
    """Where the x axis goes in a turn of so many degrees counterclockwise, with y downward."""
    degrees = validate.number("angle", angle) % 360
    if degrees in (0, 360):
        return None
    return _QUARTER_TURNS.get(degrees) or (math.cos(math.radians(degrees)), -math.sin(math.radians(degrees)))


def view_at_anchor(
    block: Block, drawing: Drawing, xy: object, anchor: object, angle: object, scale: float
) -> ViewTransform:
    """The view that puts the anchor at `xy`."""
    pair = xy.tolist() if hasattr(xy, "tolist") else xy
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        raise validate.wrong_type("xy", xy, "(x, y)")
    # A length with a unit is one of the layout, whose pixel is a point.
    x, y = (validate.length(name, own) * (scale if isinstance(own, str) else 1) for name, own in zip("xy", pair))
    turn = rotation_of_angle(angle)
    if anchor is not None:
        dx, dy = ViewTransform(scale, 0, 0, turn).point(*anchor_point(block, drawing, anchor))
        x, y = x - dx, y - dy
    return ViewTransform(scale, x, y, turn)


def anchor_point(block: Block, drawing: Drawing, anchor: object) -> tuple[float, float]:
    """In the layout's x and y. It follows the text's own extent, not that of a larger box."""
    vertical = block.options.vertical
    across, down = _letters(anchor, "lmrs" if vertical else "lmr", "atmbd" if vertical else "atmsbd")
    start, end = extent_of_lines(block)
    first, last = block.lines[0], block.lines[-1]
    if vertical:
        left, right = min(first.low, last.low), max(first.high, last.high)
        xs = {"l": left, "m": round((left + right) / 2), "r": right, "s": first.baseline}
        ys = {"a": start, "m": (start + end) / 2, "d": end}
    else:
        ascender, descender = ascender_and_descender(block)
        top, bottom = first.baseline - ascender, last.baseline + descender
        xs = {"l": start, "m": (start + end) / 2, "r": end}
        # A whole number of pixels from the baseline, which so stays sharp.
        ys = {"a": top, "m": top + math.floor((bottom - top) / 2), "s": first.baseline, "d": bottom}
    if down in "tb":
        ink = ink_bounds(drawing.without_effects(), ViewTransform())
        blank = ys.get("s", start)
        ys |= {"t": math.floor(ink.top) if ink else blank, "b": math.ceil(ink.bottom) if ink else blank}
    return xs[across], ys[down]


def extent_of_lines(block: Block) -> tuple[float, float]:
    """Return the least and the greatest u that a line reaches. Empty lines count only if all are empty."""
    lines = [line for line in block.lines if line.runs] or block.lines
    return min(line.u for line in lines), max(line.u + line.width for line in lines)


def ascender_and_descender(block: Block) -> tuple[int, int]:
    """Of the first font, without its line gap and in whole pixels, as FreeType gives them to Pillow."""
    font = block.content.base_style.fonts.first("Zyyy")
    half_gap = max(font.hb.get_font_extents("ltr").line_gap, 0) / 2 / font.face.upem
    ascender, descender = (math.ceil(int((em - half_gap) * block.size * 64 + 0.5) / 64) for em in font.metrics[:2])
    return ascender, descender


def _letters(anchor: object, firsts: str, seconds: str) -> tuple[str, str]:
    letters = validate.text("anchor", anchor)
    if len(letters) != 2 or letters[0] not in firsts or letters[1] not in seconds:
        raise InvalidValueError(
            f"anchor must be two letters, one of {', '.join(firsts)} and one of {', '.join(seconds)}, "
            f'as in "mm" for the middle; not {validate.short_repr(anchor)}',
            code="invalid-anchor",
            key="anchor",
            details={"value": letters},
        )
    return letters[0], letters[1]
