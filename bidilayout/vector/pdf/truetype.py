"""A TrueType file whose glyphs are composed of another font's outlines."""

import io
import math
import struct
from functools import lru_cache
from typing import NamedTuple

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import newTable
from fontTools.ttLib.tables._g_l_y_f import Glyph

from ...typefaces import Font

LARGEST_OFFSET = 16_000  # font units; with an outline's own reach it must fit 16 bits
_PEN_METHODS = {"M": "moveTo", "L": "lineTo", "Q": "qCurveTo", "C": "curveTo", "Z": "closePath"}
# A component's flags in the glyf table.
_OFFSETS_IN_WORDS, _MORE_COMPONENTS, _X_AND_Y_SCALE = 0x0003, 0x0020, 0x0040
_MIRRORED = struct.pack(">hh", -1 << 14, 1 << 14)

_Bounds = tuple[int, int, int, int]


class Component(NamedTuple):
    glyph: int
    x: int
    y: int
    flipped: bool


class Code(NamedTuple):
    character: str
    advance: int
    components: tuple[Component, ...]


class _Compiled(NamedTuple):
    data: bytes = b""
    bounds: _Bounds = (0, 0, 0, 0)
    points: int = 0
    contours: int = 0


def units_per_em(font: Font) -> int:
    """The font's own, or a multiple where that is too coarse to place marks in."""
    return font.face.upem * math.ceil(1000 / font.face.upem)


def can_be_component(font: Font, glyph: int, x: float, y: float) -> bool:
    """Whether its points at this offset, in the font's own units, and the steps between them fit 16 bits."""
    left, bottom, right, top = font.shapes.boxes()[glyph] or (0, 0, 0, 0)
    offset, zoom = max(abs(x), abs(y)), units_per_em(font) / font.face.upem
    reach = max(offset + max(-left, -bottom, right, top), right - left, top - bottom)
    return offset * zoom < LARGEST_OFFSET and reach * zoom < 2 * LARGEST_OFFSET


@lru_cache(maxsize=2048)
def _outline(font: Font, glyph: int) -> _Compiled:
    target, zoom = TTGlyphPen(None), units_per_em(font) / font.face.upem
    pen = Cu2QuPen(target, max_err=0.5)
    for command, points in font.shapes.outline(glyph):
        getattr(pen, _PEN_METHODS[command])(*[(x * zoom, y * zoom) for x, y in points])
    built = target.glyph()
    if not (data := built.compile(None)):
        return _Compiled()
    bounds = (built.xMin, built.yMin, built.xMax, built.yMax)
    return _Compiled(data, bounds, len(built.coordinates), built.numberOfContours)


def _union(boxes: list[_Bounds]) -> _Bounds:
    lefts, bottoms, rights, tops = zip(*boxes)
    return min(lefts), min(bottoms), max(rights), max(tops)


def _composite(components: tuple[Component, ...], outlines: dict[int, tuple[int, _Compiled]]) -> _Compiled:
    """Written here, since fontTools would measure every outline again for each glyph that uses it."""
    records, boxes, points, contours = [], [], 0, 0
    for number, (glyph, x, y, flipped) in enumerate(components, 1):
        place, outline = outlines[glyph]
        left, bottom, right, top = outline.bounds
        left, right = (-right, -left) if flipped else (left, right)
        boxes.append((left + x, bottom + y, right + x, top + y))
        flags = _OFFSETS_IN_WORDS | _MORE_COMPONENTS * (number < len(components)) | _X_AND_Y_SCALE * flipped
        records.append(struct.pack(">HHhh", flags, place, x, y) + _MIRRORED * flipped)
        points, contours = points + outline.points, contours + outline.contours
    if not boxes:
        return _Compiled()
    bounds = _union(boxes)
    return _Compiled(struct.pack(">5h", -1, *bounds) + b"".join(records), bounds, points, contours)


def truetype_file(font: Font, name: str, codes: list[Code], glyphs: list[int]) -> tuple[bytes, _Bounds]:
    """The file, in which the codes are glyphs 1 and up, and its bounding box. `glyphs` are their components."""
    outlines = {glyph: (place, _outline(font, glyph)) for place, glyph in enumerate(glyphs, len(codes) + 1)}
    compiled = [_Compiled(), *(_composite(code.components, outlines) for code in codes)]
    compiled += [outline for _, outline in outlines.values()]
    names, advances = [f"g{place}" for place in range(len(compiled))], [0, *(code.advance for code in codes)]
    advances += [0] * len(glyphs)
    em, metrics, bounds = units_per_em(font), font.metrics, _union([own.bounds for own in compiled])
    builder = FontBuilder(em)
    builder.font.recalcBBoxes = builder.font.recalcTimestamp = False
    # With no dates, the same text gives the same bytes.
    builder.updateHead(created=0, modified=0, **dict(zip(("xMin", "yMin", "xMax", "yMax"), bounds)))
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap({})
    builder.font["loca"], builder.font["glyf"] = newTable("loca"), (table := newTable("glyf"))
    table.glyphOrder, table.glyphs = names, {name: Glyph(own.data) for name, own in zip(names, compiled)}
    builder.setupHorizontalMetrics(
        {name: (advance, own.bounds[0]) for name, advance, own in zip(names, advances, compiled)}
    )
    builder.setupHorizontalHeader(
        ascent=round(metrics.ascent * em), descent=round(-metrics.descent * em), advanceWidthMax=max(advances)
    )
    builder.setupNameTable({"familyName": name, "styleName": "Regular"}, mac=False)
    builder.setupPost(keepGlyphNames=False)
    limits = builder.font["maxp"]
    limits.maxPoints = limits.maxCompositePoints = min(max(own.points for own in compiled), 0xFFFF)
    limits.maxContours = limits.maxCompositeContours = min(max(own.contours for own in compiled), 0xFFFF)
    limits.maxComponentElements, limits.maxComponentDepth = max(len(code.components) for code in codes), 1
    builder.save(file := io.BytesIO())
    return file.getvalue(), bounds
