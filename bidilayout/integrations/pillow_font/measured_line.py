"""Measuring one line of text, and finding its anchors, in whole pixels as Pillow's own fonts do."""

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

FREETYPE_SUBPIXELS = 64  # FreeType measures in 64ths of a pixel

# For each letter of an anchor, the share of the line's length that lies before the anchor.
_SHARE_BEFORE_ANCHOR = {"l": 0, "t": 0, "m": 0.5, "r": 1, "b": 1}

# The places of two fields in a font's OS/2 table.
_TYPO_ASCENDER_BYTES = slice(68, 70)
_TYPO_DESCENDER_BYTES = slice(70, 72)


class FreeTypeMetrics(NamedTuple):
    """A font's vertical metrics in whole pixels. Only `height` includes the line gap."""

    ascent: int
    descent: int
    height: int


def freetype_metrics(font: Font, size: float) -> FreeTypeMetrics:
    """Return the metrics that FreeType reports for a font at this size."""
    ascender, descender, line_gap = font.hb.get_font_extents("ltr")
    if ascender - descender <= 0:
        ascender = font.metrics.ascent * font.face.upem
        descender = -font.metrics.descent * font.face.upem
    pixels_per_unit = size * font.scale / font.face.upem
    return FreeTypeMetrics(
        ascent=_round_outward(ascender * pixels_per_unit),
        descent=_round_outward(-descender * pixels_per_unit),
        height=round_half_up((ascender - descender + line_gap) * pixels_per_unit),
    )


def _round_outward(pixels: float) -> int:
    """Round as FreeType does: first to the nearest 64th of a pixel, and then up to a whole pixel."""
    return math.ceil(round_half_up(pixels * FREETYPE_SUBPIXELS) / FREETYPE_SUBPIXELS)


def round_half_up(value: float) -> int:
    """Round to the nearest integer. Unlike `round`, this always rounds a half upward."""
    return math.floor(value + 0.5)


class MeasuredLine:
    """A laid-out line with the measurements that Pillow asks for.

    Boxes and anchors are relative to the point where the pen starts: the left end of the baseline, or in vertical text
    the top of the column's axis. `origin` is that point in the block's coordinates.

    The line takes over its block, and may move the block's glyphs. So a block must be measured only once.
    """

    def __init__(self, block: Block, metrics: FreeTypeMetrics) -> None:
        self._block = block
        self.metrics = metrics
        self.vertical = block.options.vertical

        # Our lines leave out trailing white space, but Pillow counts it.
        line = block.lines[0]
        trailing_width = sum([run.width for run in line.hanging])
        self.length = line.width + trailing_width
        # `line.u` is the left edge of the line, or the top of a column.
        start = line.u - trailing_width if line.from_right else line.u
        self.origin = (line.baseline, start) if self.vertical else (start, line.baseline)

        if self.vertical and block.options.orientation == "upright":
            # A line beside or through the text would keep its length, and no longer match the moved glyphs.
            paint = block.options.paint
            if not (paint.underline or paint.overline or paint.strikethrough):
                self.length -= _tighten_column(block)

    @lazy
    def drawing(self) -> Drawing:
        return build_drawing(self._block)

    @property
    def pen_path(self) -> PixelRect:
        """The path along which the pen moves, as a rectangle without area."""
        length = max(round_half_up(self.length), 0)
        return PixelRect(0, 0, 0, length) if self.vertical else PixelRect(0, 0, length, 0)

    @lazy
    def box(self) -> PixelRect:
        """The bounding box. As in Pillow, it holds the pen's path as well as the ink."""
        origin_x, origin_y = self.origin
        ink = ink_bounds(self.drawing, ViewTransform(1, -origin_x, -origin_y))
        return self.pen_path.grown_to_hold([enclosing_pixels(ink)] if ink else [])

    def anchor_point(self, anchor: str | None) -> tuple[int, int]:
        """Return the point that one of Pillow's two-letter anchors names."""
        x_letter, y_letter = _check_anchor(anchor, self.vertical)
        if not self._block.text:
            return 0, 0
        if self.vertical:
            left, _, right, _ = self.box
            x = {"l": left, "m": int((left + right) / 2), "r": right, "s": 0}[x_letter]
            y = -round_half_up(-self.length * _SHARE_BEFORE_ANCHOR[y_letter])  # FreeType's y axis points upward
            return x, y

        x = round_half_up(self.length * _SHARE_BEFORE_ANCHOR[x_letter])
        if y_letter == "t":
            return x, self.box.top
        if y_letter == "b":
            return x, self.box.bottom
        ascent, descent, _ = self.metrics
        y = {"a": -ascent, "m": -round_half_up((ascent - descent) / 2), "s": 0, "d": descent}[y_letter]
        return x, y


def _check_anchor(anchor: str | None, vertical: bool) -> tuple[str, str]:
    """Return the anchor's horizontal and vertical letter, or those of Pillow's default if it is None."""
    if anchor is None:
        return ("l", "t") if vertical else ("l", "a")
    x_letters = "lmrs" if vertical else "lmr"
    y_letters = "tmb" if vertical else "atmsbd"
    validate.text("anchor", anchor)
    if len(anchor) != 2 or anchor[0] not in x_letters or anchor[1] not in y_letters:
        raise InvalidValueError(
            f"bad anchor specified: {validate.short_repr(anchor)}. For {'vertical' if vertical else 'horizontal'} text "
            f"it is one of {', '.join(x_letters)}, then one of {', '.join(y_letters)}."
        )
    return anchor[0], anchor[1]


def _tighten_column(block: Block) -> float:
    """Move the upright glyphs of a column to where Pillow puts them, and return how much shorter the column gets.

    In a font without vertical metrics, each letter is centred in a cell. HarfBuzz makes that cell as high as a line,
    but FreeType makes it reach only from the typographic ascender to the typographic descender.
    """
    table = block.table  # It has one row for each glyph. `us` holds their positions along the column.
    removed_length = 0.0
    for run in table.runs:
        item = run.shaped.item
        excess = 0.0
        if item.rotation is GlyphRotation.UPRIGHT and not item.is_tab:
            excess = _excess_cell_height(item.font) * run.shaped.scale
        shift = removed_length
        for row in range(run.first, run.end):
            # A mark has no advance, and moves as far as the letter before it.
            if table.advances[row]:
                shift = removed_length + excess / 2
                removed_length += excess
            table.us[row] -= shift
    return removed_length


def _excess_cell_height(font: Font) -> float:
    """Return how much higher HarfBuzz's cell is than FreeType's, in font units."""
    os2_table = font.face.hb.reference_table("OS/2").data
    ascender = int.from_bytes(os2_table[_TYPO_ASCENDER_BYTES], signed=True)
    descender = int.from_bytes(os2_table[_TYPO_DESCENDER_BYTES], signed=True)
    freetype_height = ascender - descender
    if freetype_height <= 0 or font.face.is_emoji or "vmtx" in font.face.hb.table_tags:
        return 0
    harfbuzz_height = -font.hb.get_glyph_v_advance(0)
    return float(harfbuzz_height - freetype_height)
