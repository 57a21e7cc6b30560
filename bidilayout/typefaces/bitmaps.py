"""A font of black-and-white bitmaps (EBDT), made into one of outlines for one of its sizes."""

import io
import re
from functools import lru_cache
from typing import Any

from ..support.errors import FontError

_UNITS = 32  # to a pixel
_KEPT = ("cmap", "name", "OS/2", "post", "GDEF", "GSUB")


@lru_cache(maxsize=16)
def bitmaps_to_outlines(data: bytes, size: float) -> bytes | None:
    """None if it has no such bitmaps. At that size, the outlines cover exactly the bitmaps' pixels."""
    from fontTools.ttLib import TTFont

    try:
        font = TTFont(io.BytesIO(data), fontNumber=0)
        strikes = [strike.bitmapSizeTable for strike in font["EBLC"].strikes]
        sizes = {strike.ppemY: number for number, strike in enumerate(strikes) if strike.bitDepth == 1}
        if size in sizes:
            return _built(font, sizes[int(size)])
    except Exception:  # fontTools raises whatever a damaged table leads to
        return None
    raise FontError(f"this font has only bitmaps, of the sizes {', '.join(map(str, sorted(sizes)))}; not of {size:g}")


def _built(font: Any, number: int) -> bytes:
    from fontTools.fontBuilder import FontBuilder
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    strike, bitmaps = font["EBLC"].strikes[number], font["EBDT"].strikeData[number]
    shared = {name: getattr(part, "metrics", None) for part in strike.indexSubTables for name in part.names}
    glyphs, widths = {}, {}
    for name in font.getGlyphOrder():
        pen, advance = TTGlyphPen(None), 0
        if name in bitmaps:
            advance = _draw(bitmaps[name], getattr(bitmaps[name], "metrics", None) or shared[name], pen)
        glyphs[name] = pen.glyph()
        widths[name] = advance * _UNITS, min([x for x, _ in glyphs[name].coordinates], default=0)
    builder, line = FontBuilder(strike.bitmapSizeTable.ppemY * _UNITS), strike.bitmapSizeTable.hori
    builder.setupGlyphOrder(font.getGlyphOrder())
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(widths)
    builder.setupHorizontalHeader(ascent=line.ascender * _UNITS, descent=-abs(line.descender) * _UNITS)
    for tag in _KEPT:
        if tag in font:
            builder.font[tag] = font[tag]
    if "OS/2" in font:
        font["OS/2"].fsSelection &= ~0x80  # its line metrics are in the old units
    builder.save(file := io.BytesIO())
    return file.getvalue()


def _draw(bitmap: Any, metrics: Any, pen: Any) -> int:
    """A rectangle for each run of pixels in a row. Gives the advance."""
    left, top, advance = (getattr(metrics, own, None) for own in ("BearingX", "BearingY", "Advance"))
    if left is None or top is None or advance is None:
        left, top, advance = metrics.horiBearingX, metrics.horiBearingY, metrics.horiAdvance
    for row in range(metrics.height):
        bits = "".join(f"{byte:08b}" for byte in bitmap.getRow(row, metrics=metrics))[: metrics.width]
        for run in re.finditer("1+", bits):
            (start, end), upper = ((left + edge) * _UNITS for edge in run.span()), (top - row) * _UNITS
            pen.moveTo((start, upper - _UNITS))
            for point in ((start, upper), (end, upper), (end, upper - _UNITS)):
                pen.lineTo(point)
            pen.closePath()
    return int(advance)
