"""The quick way from a short text to an image: one line in the common alphabet, with no box and no effects.

It calls the same stages for levels, scripts, shaping and pixels, but builds no Layout between them.
Whatever it does not handle goes the general way, and a property test holds the two to the same image.
"""

import re
from math import floor

import numpy as np
from PIL import Image

from .bidi.explicit import paragraph_level
from .bidi.levels import resolve_levels
from .bidi.reorder import level_run_ends, usual_order
from .lines.rows import whole
from .options import Options
from .output.bounds import U_PHASES, V_PHASES
from .output.canvas import Canvas
from .output.masks import LARGEST_SMALL_SIZE, strike_of
from .output.plain import MATRIX
from .output.raster import image_of_cover
from .output.sprites import scatter
from .segment import script_runs
from .shaping.harfbuzz import shape
from .shaping.mirroring import mirrors_unaided
from .ucd import BIDI_CLASS
from .ucd.alphabet import packed

LABEL_OPTIONS = frozenset(
    ("font", "size", "color", "weight", "italic", "variations", "language", "direction", "fallback", "strict")
)
_LONGEST = 120  # characters; further on, NumPy places glyphs more quickly than a loop does
_NEEDS_MORE = re.compile("[\0\t\n\r\u200c-\u200f]")


def render_label(text: str, options: Options, canvas: Canvas) -> Image.Image | None:
    """For options among LABEL_OPTIONS. None if the text is not that simple."""
    fonts, size, language = options.setting[:3]
    scale = canvas.scale
    if not 0 < len(text) <= _LONGEST or size * scale > LARGEST_SMALL_SIZE or canvas.clip:
        return None
    if text[-1] == " " or packed(text) is None or _NEEDS_MORE.search(text):
        return None
    classes = BIDI_CLASS.classify(text)
    base = paragraph_level(classes) if options.direction == "auto" else int(options.direction == "rtl")
    levels = resolve_levels(text, classes, base)

    pieces, piece_levels = [], []
    next_cut, start, cut = iter(level_run_ends(levels)).__next__, 0, 0
    for script_end, script in script_runs(text):
        font = fonts.first(script)
        if font._face.is_color or not font._face.has_plainly(text[start:script_end]):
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
        own_ascent, own_descent = font._metrics[:2]
        ascent, descent = (
            own_ascent if own_ascent > ascent else ascent,
            own_descent if own_descent > descent else descent,
        )
    baseline = whole(ascent * size)

    sprites, us, vs = [], [], []
    u_scale, v_scale, left = scale * U_PHASES, scale * V_PHASES, 0.0
    on_baseline = floor(baseline * v_scale + 0.5)
    for number in usual_order(*piece_levels):
        font, infos, positions = pieces[number]
        sprite_of, unit, pen = strike_of(font, size * scale, MATRIX), size / font._face.upem, 0
        step = -1 if piece_levels[number] & 1 else 1
        for info, position in zip(infos[::step], positions[::step]):
            dx, dy, advance, _ = position.position
            u = floor((left + (pen + dx) * unit) * u_scale + 0.5)
            v = floor((baseline - dy * unit) * v_scale + 0.5) if dy else on_baseline
            pen += advance
            # The numbers are U_PHASES and V_PHASES.
            sprites.append(sprite_of[info.codepoint * 64 + (v & 3) * 16 + (u & 15)])
            us.append(u >> 4)
            vs.append(v >> 2)
        left += pen * unit
    box = canvas.padded(left, baseline + whole(descent * size))
    frame, cover, _ = scatter(sprites, np.array([us, vs], np.intp), box)
    return image_of_cover(frame, cover, options.paint.color, canvas)
