"""Convert a font of black-and-white bitmaps (the tables EBDT and EBLC) to a font of outlines.

Such a font has one set of bitmaps, a "strike", for each size that it supports. Each horizontal run of black pixels
becomes a rectangle, so the rest of the package can draw the font like any other.
"""

import io
import re
from functools import lru_cache
from typing import Any

from ..support.errors import FontError

_UNITS_PER_PIXEL = 32
_COPIED_TABLES = ("cmap", "name", "OS/2", "post", "GDEF", "GSUB")
_USE_TYPO_METRICS = 0x80  # a bit of fsSelection in the OS/2 table


@lru_cache(maxsize=16)
def bitmaps_to_outlines(data: bytes, size: float) -> bytes | None:
    """Return a font whose outlines, at `size`, fill exactly the pixels of the bitmaps in `data`.

    Return None if the font has no black-and-white bitmaps that can be read.
    Raise FontError if it has some, but none of this size.
    """
    from fontTools.ttLib import TTFont

    try:
        font = TTFont(io.BytesIO(data), fontNumber=0)
        headers = [strike.bitmapSizeTable for strike in font["EBLC"].strikes]
        strike_of_size = {header.ppemY: number for number, header in enumerate(headers) if header.bitDepth == 1}
        if size in strike_of_size:
            return _build_outline_font(font, strike_of_size[int(size)])
    except Exception:  # fontTools may raise any kind of error for a damaged table
        return None
    if not strike_of_size:
        return None
    sizes = ", ".join(map(str, sorted(strike_of_size)))
    raise FontError(f"this font has only bitmaps, of the sizes {sizes}; it cannot be drawn at the size {size:g}")


def _build_outline_font(font: Any, strike_number: int) -> bytes:
    """Return a TrueType file that is made from one strike of a fontTools font."""
    from fontTools.fontBuilder import FontBuilder

    header = font["EBLC"].strikes[strike_number].bitmapSizeTable
    glyphs, horizontal_metrics = _trace_strike(font, strike_number)

    builder = FontBuilder(header.ppemY * _UNITS_PER_PIXEL)
    builder.setupGlyphOrder(font.getGlyphOrder())
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(horizontal_metrics)
    builder.setupHorizontalHeader(
        ascent=header.hori.ascender * _UNITS_PER_PIXEL,
        descent=-abs(header.hori.descender) * _UNITS_PER_PIXEL,
    )
    for tag in _COPIED_TABLES:
        if tag in font:
            builder.font[tag] = font[tag]
    if "OS/2" in font:
        # The line metrics of this table are in the units of the old font, so they must not be used.
        builder.font["OS/2"].fsSelection &= ~_USE_TYPO_METRICS

    file = io.BytesIO()
    builder.save(file)
    return file.getvalue()


def _trace_strike(font: Any, strike_number: int) -> tuple[dict[str, Any], dict[str, tuple[int, int]]]:
    """Return two mappings by glyph name: the outlines, and the pairs of advance and left side bearing."""
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    subtables = font["EBLC"].strikes[strike_number].indexSubTables
    bitmaps = font["EBDT"].strikeData[strike_number]
    # Some formats store the metrics with each bitmap, and others once for all glyphs of a subtable.
    shared_metrics = {name: getattr(subtable, "metrics", None) for subtable in subtables for name in subtable.names}

    glyphs = {}
    horizontal_metrics = {}
    for name in font.getGlyphOrder():
        pen = TTGlyphPen(None)
        advance = 0
        if name in bitmaps:
            metrics = getattr(bitmaps[name], "metrics", None) or shared_metrics[name]
            advance = _trace_bitmap(bitmaps[name], metrics, pen)
        glyphs[name] = pen.glyph()
        left_side_bearing = min([x for x, _ in glyphs[name].coordinates], default=0)
        horizontal_metrics[name] = (advance * _UNITS_PER_PIXEL, left_side_bearing)
    return glyphs, horizontal_metrics


def _trace_bitmap(bitmap: Any, metrics: Any, pen: Any) -> int:
    """Draw a rectangle for each run of black pixels in a row, and return the glyph's advance in pixels."""
    # The format has "small" and "big" glyph metrics, whose fields have different names.
    bearing_x, bearing_y, advance = (getattr(metrics, field, None) for field in ("BearingX", "BearingY", "Advance"))
    if bearing_x is None or bearing_y is None or advance is None:
        bearing_x = metrics.horiBearingX
        bearing_y = metrics.horiBearingY
        advance = metrics.horiAdvance

    for row in range(metrics.height):
        bits = "".join(f"{byte:08b}" for byte in bitmap.getRow(row, metrics=metrics))[: metrics.width]
        top = (bearing_y - row) * _UNITS_PER_PIXEL
        bottom = top - _UNITS_PER_PIXEL
        for black_run in re.finditer("1+", bits):
            left = (bearing_x + black_run.start()) * _UNITS_PER_PIXEL
            right = (bearing_x + black_run.end()) * _UNITS_PER_PIXEL
            pen.moveTo((left, bottom))
            pen.lineTo((left, top))
            pen.lineTo((right, top))
            pen.lineTo((right, bottom))
            pen.closePath()
    return int(advance)
