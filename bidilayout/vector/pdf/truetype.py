"""Builds the TrueType file of a font subset from the outlines of another font. `font_subsets.py` explains the purpose.

The file has three groups of glyphs, in this order:

1. Glyph 0, which is blank.
2. One glyph for each code of the PDF's text. It is a composite glyph: it only lists components and their offsets.
3. The outlines that serve as those components. Each is stored once, however many codes show it.
"""

import io
import math
import struct
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib.sfnt import SFNTWriter

from ...typefaces import Font

LARGEST_OFFSET = 16_000  # font units; an offset plus an outline's coordinates must fit into 16 bits
_MIN_UNITS_PER_EM = 1000
_MAX_CURVE_ERROR = 0.5  # font units; TrueType has only quadratic curves, so cubic ones are approximated
_MAX_UINT16 = 0xFFFF
_PEN_METHODS = {"M": "moveTo", "L": "lineTo", "Q": "qCurveTo", "C": "curveTo", "Z": "closePath"}

_VERSION_1 = 0x0001_0000
_HEAD_MAGIC_NUMBER = 0x5F0F3CF5
_EMPTY_CMAP_TABLE = struct.pack(">HH", 0, 0)  # PDF goes from codes to glyphs without it
_POST_TABLE_WITHOUT_NAMES = struct.pack(">I28x", 0x0003_0000)

# These are from the description of composite glyphs in OpenType's glyf table.
_IS_COMPOSITE = -1  # stands in place of the number of contours
_FLAGS_XY_OFFSETS_IN_WORDS = 0x0003
_FLAG_MORE_COMPONENTS = 0x0020
_FLAG_X_AND_Y_SCALE = 0x0040
_MIRRORING_SCALES = struct.pack(">hh", -1 << 14, 1 << 14)  # -1 for x and 1 for y, each with 14 bits of fraction


class Component(NamedTuple):
    """An outline within a composite glyph. The offset is in the embedded font's units."""

    glyph: int  # its id in the original font
    x: int
    y: int
    is_flipped: bool  # mirrored from left to right


class CharacterGlyph(NamedTuple):
    """The glyph of one code of the PDF's text: the character that it stands for, its advance, and what it shows."""

    character: str
    advance: int
    components: tuple[Component, ...]


class _GlyphBounds(NamedTuple):
    x_min: int = 0
    y_min: int = 0
    x_max: int = 0
    y_max: int = 0


class _CompiledGlyph(NamedTuple):
    """A glyph's bytes in the glyf table, and the figures that other tables need. By default it is blank."""

    data: bytes = b""
    bounds: _GlyphBounds = _GlyphBounds()
    point_count: int = 0
    contour_count: int = 0


def embedded_units_per_em(font: Font) -> int:
    """Return the font's units per em, or a multiple of them if they are too coarse for placing marks."""
    return font.face.upem * math.ceil(_MIN_UNITS_PER_EM / font.face.upem)


def can_be_component(font: Font, glyph: int, x: float, y: float) -> bool:
    """Tell whether a glyph's points at this offset, and the steps between them, fit into TrueType's 16 bits.

    The offset is in the original font's units.
    """
    left, bottom, right, top = font.shapes.boxes()[glyph] or (0, 0, 0, 0)
    scale = embedded_units_per_em(font) / font.face.upem
    offset = max(abs(x), abs(y))
    farthest_point = offset + max(-left, -bottom, right, top)
    longest_step = max(right - left, top - bottom)
    return offset * scale < LARGEST_OFFSET and max(farthest_point, longest_step) * scale < 2 * LARGEST_OFFSET


def build_truetype_file(
    font: Font, name: str, character_glyphs: list[CharacterGlyph], outline_glyphs: list[int]
) -> tuple[bytes, tuple[int, int, int, int]]:
    """Return the font file, and the bounding box of all its glyphs.

    `outline_glyphs` must hold the id of every glyph that `character_glyphs` use as a component.
    """
    new_ids = {glyph: new_id for new_id, glyph in enumerate(outline_glyphs, start=len(character_glyphs) + 1)}
    outlines = {glyph: _compile_outline(font, glyph) for glyph in outline_glyphs}
    composites = [_compile_composite(glyph.components, outlines, new_ids) for glyph in character_glyphs]
    glyphs = [_CompiledGlyph(), *composites, *outlines.values()]
    advances = [0, *(glyph.advance for glyph in character_glyphs)] + [0] * len(outlines)
    bounds = _union([glyph.bounds for glyph in glyphs])
    em = embedded_units_per_em(font)
    padded_data = [glyph.data + bytes(-len(glyph.data) % 4) for glyph in glyphs]
    offsets = [0, *accumulate(map(len, padded_data))]
    max_component_count = max(len(glyph.components) for glyph in character_glyphs)

    # We pack these few tables ourselves. Those of fontTools take longer than all the rest of a PDF's fonts.
    tables = {
        "cmap": _EMPTY_CMAP_TABLE,
        "glyf": b"".join(padded_data) or bytes(4),  # some readers refuse an empty table
        "head": _head_table(em, bounds),
        "hhea": _hhea_table(font, em, advances),
        "hmtx": b"".join([struct.pack(">Hh", advance, glyph.bounds.x_min) for advance, glyph in zip(advances, glyphs)]),
        "loca": struct.pack(f">{len(offsets)}I", *offsets),
        "maxp": _maxp_table(glyphs, max_component_count),
        "name": _name_table(name),
        "post": _POST_TABLE_WITHOUT_NAMES,
    }
    file = io.BytesIO()
    writer = SFNTWriter(file, len(tables), "\x00\x01\x00\x00")
    for tag, data in tables.items():
        writer[tag] = data
    writer.close()
    return file.getvalue(), bounds


def _head_table(em: int, bounds: _GlyphBounds) -> bytes:
    """Return the font's header. It has no dates, so the same text always gives the same bytes."""
    flags = 0b11  # the baseline is at y = 0, and the left side bearing is the left edge of the outline
    start = struct.pack(">II4xIHH16x", _VERSION_1, _VERSION_1, _HEAD_MAGIC_NUMBER, flags, em)
    smallest_readable_size = 3  # pixels
    direction_hint = 2  # the only value that is still allowed
    has_long_offsets = 1  # in the loca table
    return start + struct.pack(">4h2xHhh2x", *bounds, smallest_readable_size, direction_hint, has_long_offsets)


def _hhea_table(font: Font, em: int, advances: list[int]) -> bytes:
    """Return the header of the horizontal metrics. The line gap and the extremes of the side bearings are 0."""
    ascent = round(font.metrics.ascent * em)
    descent = round(-font.metrics.descent * em)
    caret_rise = 1  # the caret is upright
    return struct.pack(">Ihh2xH6xh14xH", _VERSION_1, ascent, descent, max(advances), caret_rise, len(advances))


def _maxp_table(glyphs: list[_CompiledGlyph], max_component_count: int) -> bytes:
    """Return the table that tells a rasteriser how much memory the largest glyph needs. There is no hinting."""
    points = min(max([glyph.point_count for glyph in glyphs]), _MAX_UINT16)
    contours = min(max([glyph.contour_count for glyph in glyphs]), _MAX_UINT16)
    start = struct.pack(">I5H", _VERSION_1, len(glyphs), points, contours, points, contours)  # simple, then composite
    zone_count = 2
    component_depth = 1
    return start + struct.pack(">H12xHH", zone_count, max_component_count, component_depth)


def _name_table(family: str) -> bytes:
    """Return a table with the names of the family (number 1) and of the style (number 2)."""
    windows_unicode_english = (3, 1, 0x409)  # the platform, the encoding and the language
    names = [family.encode("utf-16-be"), "Regular".encode("utf-16-be")]
    records = b"".join(
        struct.pack(">6H", *windows_unicode_english, number, len(name), offset)
        for number, (name, offset) in enumerate(zip(names, [0, len(names[0])]), start=1)
    )
    header = struct.Struct(">2xHH")
    return header.pack(len(names), header.size + len(records)) + records + b"".join(names)


@lru_cache(maxsize=2048)
def _compile_outline(font: Font, glyph: int) -> _CompiledGlyph:
    """Convert a glyph of the original font to a simple TrueType glyph."""
    scale = embedded_units_per_em(font) / font.face.upem
    truetype_pen = TTGlyphPen(None)
    pen = Cu2QuPen(truetype_pen, max_err=_MAX_CURVE_ERROR)
    for command, points in font.shapes.outline(glyph):
        draw = getattr(pen, _PEN_METHODS[command])
        draw(*[(x * scale, y * scale) for x, y in points])
    converted = truetype_pen.glyph()
    data = converted.compile(None)
    if not data:
        return _CompiledGlyph()
    bounds = _GlyphBounds(converted.xMin, converted.yMin, converted.xMax, converted.yMax)
    return _CompiledGlyph(data, bounds, len(converted.coordinates), converted.numberOfContours)


def _compile_composite(
    components: tuple[Component, ...], outlines: dict[int, _CompiledGlyph], new_ids: dict[int, int]
) -> _CompiledGlyph:
    """Return the composite glyph that shows these components. Both dictionaries have the original ids as keys.

    We write its bytes ourselves, because fontTools would measure every outline again for each glyph that uses it.
    """
    if not components:
        return _CompiledGlyph()
    records = []
    boxes = []
    point_count = 0
    contour_count = 0
    for index, (glyph, x, y, is_flipped) in enumerate(components):
        outline = outlines[glyph]
        x_min, y_min, x_max, y_max = outline.bounds
        flags = _FLAGS_XY_OFFSETS_IN_WORDS
        scales = b""
        if index < len(components) - 1:
            flags |= _FLAG_MORE_COMPONENTS
        if is_flipped:
            flags |= _FLAG_X_AND_Y_SCALE
            scales = _MIRRORING_SCALES
            x_min, x_max = -x_max, -x_min
        records.append(struct.pack(">HHhh", flags, new_ids[glyph], x, y) + scales)
        boxes.append(_GlyphBounds(x_min + x, y_min + y, x_max + x, y_max + y))
        point_count += outline.point_count
        contour_count += outline.contour_count
    bounds = _union(boxes)
    header = struct.pack(">5h", _IS_COMPOSITE, *bounds)
    return _CompiledGlyph(header + b"".join(records), bounds, point_count, contour_count)


def _union(boxes: list[_GlyphBounds]) -> _GlyphBounds:
    if len(boxes) == 1:
        return boxes[0]
    x_mins, y_mins, x_maxes, y_maxes = zip(*boxes)
    return _GlyphBounds(min(x_mins), min(y_mins), max(x_maxes), max(y_maxes))
