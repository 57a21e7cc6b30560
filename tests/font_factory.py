"""Tiny fonts of rectangles. The em is 1000 units, 800 above the baseline: at size 10 a pixel is 100 units."""

import io
import struct

from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import newTable
from fontTools.ttLib.tables import sbixGlyph, sbixStrike
from fontTools.ttLib.tables.DefaultTable import DefaultTable
from fontTools.ttLib.tables.TupleVariation import TupleVariation
from PIL import Image

BLOCK = [(0, 0, 1000, 800)]
OPENING = [(100, -100, 200, 700), (200, 600, 500, 700), (200, -100, 500, 0)]
CLOSING = [(500, -100, 600, 700), (200, 600, 500, 700), (200, -100, 500, 0)]
STEP = [(0, 0, 200, 800), (200, 0, 600, 200)]
STEP_MIRRORED = [(800, 0, 1000, 800), (400, 0, 800, 200)]
SMILE = "\U0001f600"


def name_of(key):
    return f"u{ord(key):04X}" if len(key) == 1 else key


def _draw(pen, rectangles):
    for left, bottom, right, top in rectangles:
        pen.moveTo((left, bottom))
        for point in ((left, top), (right, top), (right, bottom)):
            pen.lineTo(point)
        pen.closePath()
    return pen


def builder_of(shapes, *, advances=None, family="Blocks", style="Regular", weight=400, flavor="glyf", features=None):
    """`shapes` maps characters, or the names of unmapped glyphs, to rectangles."""
    shapes = {".notdef": [], " ": [], **shapes}
    drawn = {name_of(key): rectangles for key, rectangles in shapes.items()}
    widths = {name_of(key): (advances or {}).get(key, 1000) for key in shapes}
    builder = FontBuilder(1000, isTTF=flavor == "glyf")
    builder.setupGlyphOrder(list(drawn))
    builder.setupCharacterMap({ord(key): name_of(key) for key in shapes if len(key) == 1})
    builder.setupNameTable({"familyName": family, "styleName": style, "psName": f"{family}-{style}".replace(" ", "")})
    if flavor == "glyf":
        builder.setupGlyf({name: _draw(TTGlyphPen(None), own).glyph() for name, own in drawn.items()})
    else:
        is_second = flavor == "CFF2"
        pens = {name: T2CharStringPen(None if is_second else widths[name], None, CFF2=is_second) for name in drawn}
        strings = {name: _draw(pens[name], own).getCharString() for name, own in drawn.items()}
        builder.setupCFF2(strings) if is_second else builder.setupCFF("Blocks", {}, strings, {})
    builder.setupHorizontalMetrics({n: (widths[n], min((r[0] for r in own), default=0)) for n, own in drawn.items()})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    is_italic = "Italic" in style
    builder.updateHead(macStyle=2 * is_italic)
    builder.setupOS2(usWeightClass=weight, fsSelection=int(is_italic), yStrikeoutPosition=400, yStrikeoutSize=100)
    builder.setupPost(underlinePosition=-100, underlineThickness=100)
    if features:
        addOpenTypeFeaturesFromString(builder.font, features)
    return builder


def saved(font):
    font.save(file := io.BytesIO())
    return file.getvalue()


def build(shapes, *, packing=None, **options):
    font = builder_of(shapes, **options).font
    font.flavor = packing
    return saved(font)


def blocks(characters, **options):
    return build(dict.fromkeys(characters, BLOCK), **options)


def variable():
    """ "a" is a bar 200 units wide at weight 400, and 800 at weight 900."""
    builder = builder_of({"a": [(0, 0, 200, 800)]}, family="Stretchy")
    instances = [{"location": {"wght": 900, "slnt": 0}, "stylename": "Black"}]
    builder.setupFvar([("wght", 400, 400, 900, "Weight"), ("slnt", -12, 0, 0, "Slant")], instances)
    deltas = [(0, 0), (0, 0), (600, 0), (600, 0)] + [(0, 0)] * 4
    builder.setupGvar({"u0061": [TupleVariation({"wght": (0, 1, 1)}, deltas)]})
    return saved(builder.font)


def colored(kind):
    """SMILE fills the em above the baseline, red on top and blue below."""
    builder = builder_of(
        {SMILE: BLOCK if "COLR" in kind else [], "top": [(0, 400, 1000, 800)], "low": [(0, 0, 1000, 400)]}
    )
    if "COLR" in kind:
        layers = [("top", 0), ("low", 1)]
        paints = [{"Format": 10, "Glyph": n, "Paint": {"Format": 2, "PaletteIndex": i, "Alpha": 1}} for n, i in layers]
        builder.setupCPAL([[(1, 0, 0, 1), (0, 0, 1, 1)]])
        builder.setupCOLR(
            {name_of(SMILE): layers if kind == "COLR0" else {"Format": 1, "Layers": paints}}, version=int(kind[-1])
        )
        return saved(builder.font)
    picture = Image.new("RGBA", (100, 80), "blue")
    picture.paste("red", (0, 0, 100, 40))
    picture.save(png := io.BytesIO(), "PNG")
    (add_sbix if kind == "sbix" else _add_cbdt)(builder.font, png.getvalue())
    return saved(builder.font)


def add_sbix(font, png):
    strike = sbixStrike.Strike(ppem=100, resolution=72)
    strike.glyphs[name_of(SMILE)] = sbixGlyph.Glyph(glyphName=name_of(SMILE), graphicType="png ", imageData=png)
    font["sbix"] = newTable("sbix")
    font["sbix"].strikes = {100: strike}


def _add_cbdt(font, png):
    glyph = font.getGlyphID(name_of(SMILE))
    image = bytes([80, 100, 0, 80, 100]) + struct.pack(">I", len(png)) + png  # format 17: small metrics, then PNG
    index = struct.pack(">HHI", glyph, glyph, 8) + struct.pack(">HHIII", 1, 17, 4, 0, len(image))
    size = (
        struct.pack(">IIII", 56, len(index), 1, 0) + bytes(24) + struct.pack(">HHBBBb", glyph, glyph, 100, 100, 32, 1)
    )
    for tag, data in (
        ("CBDT", struct.pack(">HH", 3, 0) + image),
        ("CBLC", struct.pack(">HHI", 3, 0, 1) + size + index),
    ):
        font[tag] = DefaultTable(tag)
        font[tag].data = data
    del font["glyf"], font["loca"]
