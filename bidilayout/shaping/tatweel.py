"""Whether a font's tatweel makes an unbroken join, as measured on a picture of it between letters."""

import re
from bisect import bisect_right
from dataclasses import replace
from functools import lru_cache

import numpy as np
import uharfbuzz as hb

from ..typefaces import Font
from ..typefaces.font import font_of
from .harfbuzz import glyphs_of, shape
from .runs import TextItem

TATWEEL = "\u0640"
_PAIRS = ("بب", "سل", "مت", "عد", "صن")
_COUNT = 3  # tatweels between them
_EM = 200  # pixels
_STEP, _INTO_LETTER = 3, 8  # pixels
_LEAST_CONTINUITY = 0.7


@lru_cache(maxsize=128)
def tatweel_advance(font: Font, language: str | None) -> float:
    """In font units. 0 if the font has no tatweel, or one that would spoil its words."""
    if not font.glyph_id(TATWEEL):
        return 0.0
    # Shaped between two letters: some fonts map it to a stand-in of no width.
    _, between = shape(font, f"ب{TATWEEL}ب", 1, 1, "Arab", "rtl", language)
    advance = float(sum(position.x_advance for position in between))
    if advance <= 0:
        return 0.0
    upright = font_of(font.face, font.settings[0])  # an imitated style must not change the verdict
    # The best pair counts, since some letters have a notch of their own beside the join.
    pairs = [pair for pair in _PAIRS if font.face.covers(pair)] or _PAIRS[:1]
    return advance if any(_continuity(upright, language, pair) >= _LEAST_CONTINUITY for pair in pairs) else 0.0


def _continuity(font: Font, language: str | None, pair: str) -> float:
    """The least share of the stroke's ink that goes on, step by step from its middle into both letters.

    It is 1 for an even stroke, less where there is a step or a notch, and 0 at a gap.
    """
    text = pair[0] + TATWEEL * _COUNT + pair[1]
    infos, positions = shape(font, text, 0, len(text), "Arab", "rtl", language)
    scale, size = _EM / font.face.upem, 4 * _EM
    coverage = np.zeros((size, size), np.uint16)
    edges, pen = [], size / 2 + scale * sum(position.x_advance for position in positions) / 2
    for info, position in zip(infos, positions):
        right, pen = pen, pen - position.x_advance * scale
        if 0 < info.cluster <= _COUNT:
            edges += [round(right), round(pen)]
        x, y = pen + position.x_offset * scale, size / 2 + position.y_offset * scale
        rasteriser = hb.RasterDraw()  # one for each: contours that run opposite ways would cancel
        rasteriser.extents = hb.RasterExtents(0, 0, size, size, size)
        rasteriser.transform = (scale, 0, 0, scale, x, y)
        rasteriser.draw_glyph(font.hb, info.codepoint)
        if (image := rasteriser.render()) is not None:
            coverage += np.frombuffer(image.buffer, np.uint8).reshape(size, -1)[:, :size]
    if not edges:
        return 1.0  # the font has a wide form of the letter for it
    first, end = max(min(edges) - _INTO_LETTER, 0), min(max(edges) + _INTO_LETTER, size)
    stroke = coverage[:, first:end] > 64
    if stroke.shape[1] <= 2 * _STEP:
        return 1.0
    left, right = stroke[:, :-_STEP], stroke[:, _STEP:]
    middle = left.shape[1] // 2
    inner = np.concatenate([right[:, :middle].sum(axis=0), left[:, middle:].sum(axis=0)])
    return float(((left & right).sum(axis=0) / np.maximum(inner, 1)).min())


# Tatweels beside no letter, which writers use as a dash or a rule. Nastaliq and Ruqaa fonts leave them blank.

TATWEEL = "\u0640"
# Letters, marks and the joiner.
_JOINED = "\u0620-\u065f\u066e-\u06d3\u06d5-\u06ef\u06fa-\u06ff\u0750-\u077f\u0870-\u08ff\u200d"
_DASH = re.compile(f"(?<![{_JOINED}]){TATWEEL}+(?![{_JOINED}])")


def with_visible_dashes(items: list[TextItem], text: str) -> list[TextItem]:
    """The items, with such tatweels in the next font that draws them."""
    parts: list[TextItem] = []
    dashes = [found.span() for found in _DASH.finditer(text, items[0].start, items[-1].end)]
    if not dashes:
        return items
    for item in items:
        number = bisect_right(dashes, item.start, key=lambda dash: dash[1])
        while number < len(dashes) and dashes[number][0] < item.end and not _draws_dash(item.font):
            if (font := next(filter(_draws_dash, item.style.fonts.having(TATWEEL, "Arab")), None)) is None:
                break
            start, end = max(dashes[number][0], item.start), min(dashes[number][1], item.end)
            parts += replace(item, end=start), replace(item, start=start, end=end, font=font)
            item, number = replace(item, start=end), number + 1
        parts.append(item)
    return [part for part in parts if part.start < part.end]


@lru_cache(maxsize=128)
def _draws_dash(font: Font) -> bool:
    return any(map(font.shapes.has_ink, glyphs_of(font, TATWEEL, "Arab", "rtl")))
