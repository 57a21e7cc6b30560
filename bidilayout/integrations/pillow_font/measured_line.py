"""One line of text, measured and anchored in whole pixels as Pillow's own fonts do it."""

import math
from typing import NamedTuple

from ...block.block import Block
from ...block.bounds import PixelRect, ViewTransform, enclosing_pixels, ink_bounds
from ...block.drawing_steps import Drawing
from ...block.painting import build_drawing
from ...shaping.runs import GlyphRotation
from ...support import validate
from ...support.errors import InvalidValueError
from ...support.lazy import lazy
from ...typefaces import Font

_SHARES = {"l": 0, "t": 0, "m": 0.5, "r": 1, "b": 1}  # of the length, before the anchor
_TYPO_ASCENDER, _TYPO_DESCENDER = slice(68, 70), slice(70, 72)  # in the OS/2 table


class LineMetrics(NamedTuple):
    ascent: int
    descent: int
    height: int


def metrics_of(font: Font, size: float) -> LineMetrics:
    """As FreeType gives them: in 64ths of a pixel, then rounded outward. Only the height has the line gap."""
    ascender, descender, gap = font.hb.get_font_extents("ltr")
    if ascender - descender <= 0:
        ascender, descender = font.metrics.ascent * font.face.upem, -font.metrics.descent * font.face.upem
    unit = size / font.face.upem
    ascent, descent = (math.ceil(nearest(reach * unit * 64) / 64) for reach in (ascender, -descender))
    return LineMetrics(ascent, descent, nearest((ascender - descender + gap) * unit))


def nearest(pixels: float) -> int:
    return math.floor(pixels + 0.5)


class Line:
    """Places are about the pen's start: the left end of the baseline, or the top of a column's axis."""

    def __init__(self, block: Block, metrics: LineMetrics) -> None:
        line = block.lines[0]
        trailing = sum([run.width for run in line.hanging])  # Pillow counts white space at both ends
        self._block, self.metrics = block, metrics
        self.vertical = block.options.vertical
        self.length = line.width + trailing
        start = line.u - trailing if line.from_right else line.u
        self.origin = (line.baseline, start) if self.vertical else (start, line.baseline)
        paint = block.options.paint
        if self.vertical and block.options.orientation == "upright" and not (paint.underline or paint.strikethrough):
            self.length -= _close_up(block)

    @lazy
    def drawing(self) -> Drawing:
        return build_drawing(self._block)

    @property
    def way(self) -> PixelRect:
        """That of the pen. It belongs to the box, as in Pillow."""
        length = max(nearest(self.length), 0)
        return PixelRect(0, 0, 0, length) if self.vertical else PixelRect(0, 0, length, 0)

    @lazy
    def box(self) -> PixelRect:
        x, y = self.origin
        ink = ink_bounds(self.drawing, ViewTransform(1, -x, -y))
        return self.way.grown_to_hold([enclosing_pixels(ink)] if ink else [])

    def anchor_point(self, anchor: str | None) -> tuple[int, int]:
        across, down = _letters(anchor, self.vertical)
        if not self._block.text:
            return 0, 0
        if self.vertical:
            left, _, right, _ = self.box
            x = {"l": left, "m": int((left + right) / 2), "r": right, "s": 0}[across]
            return x, -nearest(-self.length * _SHARES[down])
        x, (ascent, descent, _) = nearest(self.length * _SHARES[across]), self.metrics
        if down in "tb":
            return x, self.box.top if down == "t" else self.box.bottom
        return x, {"a": -ascent, "m": -nearest((ascent - descent) / 2), "s": 0, "d": descent}[down]


def _letters(anchor: str | None, vertical: bool) -> tuple[str, str]:
    if anchor is None:
        return "l", "t" if vertical else "a"
    first, second = ("lmrs", "tmb") if vertical else ("lmr", "atmsbd")
    if len(validate.text("anchor", anchor)) != 2 or anchor[0] not in first or anchor[1] not in second:
        raise InvalidValueError(
            f"bad anchor specified: {validate.short_repr(anchor)}. For {'vertical' if vertical else 'horizontal'} text "
            f"it is one of {', '.join(first)}, then one of {', '.join(second)}."
        )
    return anchor[0], anchor[1]


def _close_up(block: Block) -> float:
    """Moves the glyphs of a column to where Pillow has them, and gives the length saved.

    In a font with no vertical metrics each letter is centred in a cell, which HarfBuzz makes as high as a line
    and FreeType as the typographic ascender and descender.
    """
    table, saved = block.table, 0.0
    for run in table.runs:
        item = run.shaped.item
        excess = (
            _excess_height(item.font) * run.shaped.scale
            if item.rotation is GlyphRotation.UPRIGHT and not item.is_tab
            else 0
        )
        shift = saved
        for row in range(run.first, run.end):
            if table.advances[row]:  # a mark moves with its letter
                shift, saved = saved + excess / 2, saved + excess
            table.us[row] -= shift
    return saved


def _excess_height(font: Font) -> float:
    os2 = font.face.hb.reference_table("OS/2").data
    height = int.from_bytes(os2[_TYPO_ASCENDER], signed=True) - int.from_bytes(os2[_TYPO_DESCENDER], signed=True)
    if height <= 0 or font.face.is_emoji or "vmtx" in font.face.hb.table_tags:
        return 0
    return float(-font.hb.get_glyph_v_advance(0) - height)
