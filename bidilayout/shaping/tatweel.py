"""Handle the tatweel (U+0640, also called kashida), the stroke that lengthens the join between two Arabic letters.

Fonts differ in how well they support it, in two ways:

- Writers also use tatweels by themselves, as a dash or a rule. Nastaliq and Ruqaa fonts leave those blank, so
  `with_visible_dashes` moves them to another font.
- Justification inserts tatweels into words. In some fonts that breaks the join, so `tatweel_advance` first tests the
  font on an image of tatweels between letters.
"""

import re
from bisect import bisect_right
from dataclasses import replace
from functools import lru_cache

import numpy as np
import uharfbuzz as hb
from numpy.typing import NDArray

from ..typefaces import Font
from ..typefaces.font import font_of
from .harfbuzz import glyph_ids_of, shape
from .runs import TextItem

TATWEEL = "\u0640"
_BEH = "\u0628"

# Arabic letters and marks, and the zero-width joiner.
_PART_OF_A_WORD = "\u0620-\u065f\u066e-\u06d3\u06d5-\u06ef\u06fa-\u06ff\u0750-\u077f\u0870-\u08ff\u200d"
# Tatweels that touch no word. Matches the tatweel in "1\u06402". Does not match the one in "\u0628\u0640".
_DASH = re.compile(f"(?<![{_PART_OF_A_WORD}]){TATWEEL}+(?![{_PART_OF_A_WORD}])")

# The test image shows tatweels between the letters of a pair: beh-beh, seen-lam, meem-teh, ain-dal or sad-noon.
_SAMPLE_PAIRS = ("\u0628\u0628", "\u0633\u0644", "\u0645\u062a", "\u0639\u062f", "\u0635\u0646")
_SAMPLE_TATWEEL_COUNT = 3
_SAMPLE_FONT_SIZE = 200  # pixels
_IMAGE_SIZE = 4 * _SAMPLE_FONT_SIZE
_INK_THRESHOLD = 64  # a pixel with more coverage than this, out of 255, is ink
_COLUMN_DISTANCE = 3  # pixels between two columns that are compared
_REACH_INTO_LETTERS = 8  # pixels of each letter that are examined together with the tatweels
_MIN_CONTINUITY = 0.7


def with_visible_dashes(items: list[TextItem], text: str) -> list[TextItem]:
    """Return the items, with each tatweel that touches no word in a font that draws it."""
    dashes = [match.span() for match in _DASH.finditer(text, items[0].start, items[-1].end)]
    if not dashes:
        return items
    dash_ends = [end for _, end in dashes]

    new_items: list[TextItem] = []
    for item in items:
        remainder = item
        for number in range(bisect_right(dash_ends, item.start), len(dashes)):
            dash_start, dash_end = dashes[number]
            if dash_start >= item.end or _draws_dash(item.font):
                break
            dash_font = next(filter(_draws_dash, item.style.fonts.fonts_with(TATWEEL, "Arab")), None)
            if dash_font is None:
                break
            start = max(dash_start, remainder.start)
            end = min(dash_end, item.end)
            new_items.append(replace(remainder, end=start))
            new_items.append(replace(remainder, start=start, end=end, font=dash_font))
            remainder = replace(remainder, start=end)
        new_items.append(remainder)
    return [item for item in new_items if item.start < item.end]


@lru_cache(maxsize=128)
def _draws_dash(font: Font) -> bool:
    """Return whether a tatweel by itself has ink in this font."""
    return any(map(font.shapes.has_ink, glyph_ids_of(font, TATWEEL, "Arab", "rtl")))


@lru_cache(maxsize=128)
def tatweel_advance(font: Font, language: str | None) -> float:
    """Return the advance of the font's tatweel in font units, or 0 if it has none that makes an unbroken join."""
    if not font.glyph_id(TATWEEL):
        return 0.0
    # The tatweel is shaped between two letters, because some fonts map it to a placeholder glyph of no width.
    sample = _BEH + TATWEEL + _BEH
    _, positions = shape(font, sample, offset=1, length=1, script="Arab", direction="rtl", language=language)
    advance = float(sum(position.x_advance for position in positions))
    if advance <= 0:
        return 0.0

    # Synthetic bold and italic must not change the result, so the font is tested without them.
    plain_font = font_of(font.face, font.settings.variations)
    # One good pair is enough, because some letters have a notch beside the join by design.
    pairs = [pair for pair in _SAMPLE_PAIRS if font.face.covers(pair)] or _SAMPLE_PAIRS[:1]
    if any(_continuity(plain_font, language, pair) >= _MIN_CONTINUITY for pair in pairs):
        return advance
    return 0.0


def _continuity(font: Font, language: str | None, pair: str) -> float:
    """Return how even the stroke of tatweels between two letters is: 1 if even, less at a step, and 0 at a gap.

    The stroke is followed from its middle into both letters. At each column of pixels, the measure is the share of
    the ink that is also there a few columns farther out. The lowest share is returned.
    """
    coverage, tatweel_edges = _draw_sample(font, language, pair)
    if not tatweel_edges:
        return 1.0  # the font has replaced the tatweels with a wide form of the letter
    start = max(min(tatweel_edges) - _REACH_INTO_LETTERS, 0)
    end = min(max(tatweel_edges) + _REACH_INTO_LETTERS, _IMAGE_SIZE)
    ink = coverage[:, start:end] > _INK_THRESHOLD
    if ink.shape[1] <= 2 * _COLUMN_DISTANCE:
        return 1.0

    left_columns = ink[:, :-_COLUMN_DISTANCE]
    right_columns = ink[:, _COLUMN_DISTANCE:]
    shared_ink = (left_columns & right_columns).sum(axis=0)
    # Of two compared columns, the inner one is the one that is nearer to the middle.
    middle = left_columns.shape[1] // 2
    inner_ink = np.concatenate([right_columns[:, :middle].sum(axis=0), left_columns[:, middle:].sum(axis=0)])
    return float((shared_ink / np.maximum(inner_ink, 1)).min())


def _draw_sample(font: Font, language: str | None, pair: str) -> tuple[NDArray[np.uint16], list[int]]:
    """Draw tatweels between two letters. Return the coverage of each pixel, and the x of both edges of each tatweel."""
    text = pair[0] + TATWEEL * _SAMPLE_TATWEEL_COUNT + pair[1]
    infos, positions = shape(font, text, offset=0, length=len(text), script="Arab", direction="rtl", language=language)
    scale = _SAMPLE_FONT_SIZE / font.face.upem
    centre = _IMAGE_SIZE / 2

    coverage = np.zeros((_IMAGE_SIZE, _IMAGE_SIZE), np.uint16)
    tatweel_edges = []
    pen = centre + scale * sum(position.x_advance for position in positions) / 2  # at the right end of the text
    for info, position in zip(infos, positions):
        right_edge = pen
        pen -= position.x_advance * scale
        if 0 < info.cluster <= _SAMPLE_TATWEEL_COUNT:
            tatweel_edges += [round(right_edge), round(pen)]

        # Each glyph is rasterised separately, because overlapping contours of opposite directions would cancel.
        rasteriser = hb.RasterDraw()
        rasteriser.extents = hb.RasterExtents(0, 0, _IMAGE_SIZE, _IMAGE_SIZE, _IMAGE_SIZE)
        x = pen + position.x_offset * scale
        y = centre + position.y_offset * scale
        rasteriser.transform = (scale, 0, 0, scale, x, y)
        rasteriser.draw_glyph(font.hb, info.codepoint)
        image = rasteriser.render()
        if image is not None:
            coverage += np.frombuffer(image.buffer, np.uint8).reshape(_IMAGE_SIZE, -1)[:, :_IMAGE_SIZE]
    return coverage, tatweel_edges
