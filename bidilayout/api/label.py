"""The quick way from a short text to an image: one line, with no box and no effects.

It calls the same stages for levels, scripts, shaping and pixels, but builds no Layout between them.
Whatever it does not handle goes the general way, and a property test holds the two to the same image.
"""

from math import floor

import numpy as np
from PIL import Image

from ..bidi.explicit import EXPLICIT, paragraph_level
from ..bidi.levels import resolve_levels
from ..bidi.reorder import level_run_ends, usual_order
from ..display.reshaped import warn_if_reshaped
from ..lines.rows import whole
from ..page.bounds import U_PHASES, V_PHASES
from ..raster.canvas import Canvas
from ..raster.images import image_of_cover
from ..raster.masks import LARGEST_SMALL_SIZE, strike_of
from ..raster.plain import MATRIX
from ..raster.sprites import scatter
from ..request.options import Options
from ..segment import script_runs
from ..segment.blanks import BLANKS
from ..shaping.harfbuzz import shape
from ..shaping.mirroring import mirrors_unaided
from ..shaping.shaper import is_plain
from ..shaping.source import drawable
from ..ucd import BIDI_CLASS

_LONGEST = 120  # characters; further on, NumPy places glyphs more quickly than a loop does


def render_label(text: str, options: Options, canvas: Canvas) -> Image.Image | None:
    """For options that are `is_label`. None if the text is not that simple."""
    fonts, size, language = options.setting[:3]
    scale = canvas.scale
    if not 0 < len(text) <= _LONGEST or size * scale > LARGEST_SMALL_SIZE or canvas.clip:
        return None
    if text[-1] in BLANKS or "\t" in text or drawable(text) != text or not is_plain(text):
        return None
    classes = BIDI_CLASS.classify(text)
    if EXPLICIT.search(classes):
        return None
    base = paragraph_level(classes) if options.direction == "auto" else int(options.direction == "rtl")
    levels = resolve_levels(text, classes, base)

    pieces, piece_levels = [], []
    next_cut, start, cut = iter(level_run_ends(levels)).__next__, 0, 0
    for script_end, script in script_runs(text):
        font = fonts.first(script)
        if font.face.is_color or not font.face.has_plainly(text[start:script_end]):
            return None
        while start < script_end:
            cut = next_cut() if cut == start else cut
            end, level = cut if cut < script_end else script_end, levels[start]
            if level & 1 and not mirrors_unaided(font, script, language, text[start:end]):
                return None
            pieces.append(
                (font, *shape(font, text, start, end - start, script, "rtl" if level & 1 else "ltr", language))
            )
            piece_levels.append(level)
            start = end

    ascent = descent = 0.0
    for font, _, _ in pieces:
        own_ascent, own_descent = font.metrics[:2]
        ascent, descent = (
            own_ascent if own_ascent > ascent else ascent,
            own_descent if own_descent > descent else descent,
        )
    baseline = whole(ascent * size)

    sprites, us, vs = [], [], []
    u_scale, v_scale, left = scale * U_PHASES, scale * V_PHASES, 0.0
    last_font, last_dy, row, row_key = None, None, 0, 0
    for number in usual_order(*piece_levels):
        font, infos, positions = pieces[number]
        if font is not last_font:
            last_font, last_dy = font, None
            sprite_of, unit = strike_of(font, size * scale, MATRIX), size / font.face.upem
        pen = 0
        if piece_levels[number] & 1:
            infos.reverse()
            positions.reverse()
        # The numbers stand for U_PHASES and V_PHASES.
        for info, position in zip(infos, positions):
            dx, dy, advance, _ = position.position
            if dy != last_dy:
                v = floor((baseline - dy * unit) * v_scale + 0.5)
                last_dy, row, row_key = dy, v >> 2, (v & 3) * 16
            u = floor((left + (pen + dx) * unit) * u_scale + 0.5)
            pen += advance
            sprites.append(sprite_of[info.codepoint * 64 + row_key + (u & 15)])
            us.append(u >> 4)
            vs.append(row)
        left += pen * unit
    warn_if_reshaped(text)
    box = canvas.padded(left, baseline + whole(descent * size))
    frame, cover, _ = scatter(sprites, np.fromiter(us + vs, np.int32, 2 * len(us)).reshape(2, -1), box)
    return image_of_cover(frame, cover, options.paint.color, canvas)
