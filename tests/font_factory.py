"""Build tiny fonts whose glyphs are rectangles, so that a test can work out every pixel.

The em is 1000 units, of which 800 are above the baseline. At the size 10, one pixel is therefore 100 units.
"""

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

# The shapes of glyphs. Each is a list of rectangles (left, bottom, right, top).
BLOCK = [(0, 0, 1000, 800)]
OPENING = [(100, -100, 200, 700), (200, 600, 500, 700), (200, -100, 500, 0)]
CLOSING = [(500, -100, 600, 700), (200, 600, 500, 700), (200, -100, 500, 0)]
STEP = [(0, 0, 200, 800), (200, 0, 600, 200)]
STEP_MIRRORED = [(800, 0, 1000, 800), (400, 0, 800, 200)]
SMILE = "\U0001f600"


def name_of(key):
    """Return the glyph name for a character, such as "u0061" for "a". A longer key is a glyph name already."""
    return f"u{ord(key):04X}" if len(key) == 1 else key


def _draw(pen, rectangles):
    for left, bottom, right, top in rectangles:
        pen.moveTo((left, bottom))
        for point in ((left, top), (right, top), (right, bottom)):
            pen.lineTo(point)
        pen.closePath()
    return pen


def builder_of(shapes, *, advances=None, family="Blocks", style="Regular", weight=400, flavor="glyf", features=None):
    """Return a FontBuilder of fontTools with a complete font, to which a test can add tables.

    `shapes` maps each character, or the name of a glyph that has no character, to rectangles. `advances` has the same
    keys; the default is 1000. `flavor` is "glyf", "CFF" or "CFF2", and `features` is the text of a feature file.
    """
    shapes = {".notdef": [], " ": [], **shapes}
    outlines = {name_of(key): rectangles for key, rectangles in shapes.items()}
    widths = {name_of(key): (advances or {}).get(key, 1000) for key in shapes}

    builder = FontBuilder(1000, isTTF=flavor == "glyf")
    builder.setupGlyphOrder(list(outlines))
    builder.setupCharacterMap({ord(key): name_of(key) for key in shapes if len(key) == 1})
    builder.setupNameTable({"familyName": family, "styleName": style, "psName": f"{family}-{style}".replace(" ", "")})
    _add_outlines(builder, outlines, widths, flavor)

    left_edges = {name: min((left for left, *_ in rectangles), default=0) for name, rectangles in outlines.items()}
    builder.setupHorizontalMetrics({name: (widths[name], left_edges[name]) for name in outlines})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    is_italic = "Italic" in style
    builder.updateHead(macStyle=2 if is_italic else 0)
    builder.setupOS2(usWeightClass=weight, fsSelection=int(is_italic), yStrikeoutPosition=400, yStrikeoutSize=100)
    builder.setupPost(underlinePosition=-100, underlineThickness=100)
    if features:
        addOpenTypeFeaturesFromString(builder.font, features)
    return builder


def _add_outlines(builder, outlines, widths, flavor):
    if flavor == "glyf":
        builder.setupGlyf({name: _draw(TTGlyphPen(None), rectangles).glyph() for name, rectangles in outlines.items()})
        return
    is_cff2 = flavor == "CFF2"
    char_strings = {}
    for name, rectangles in outlines.items():
        pen = T2CharStringPen(None if is_cff2 else widths[name], None, CFF2=is_cff2)  # CFF2 stores no widths
        char_strings[name] = _draw(pen, rectangles).getCharString()
    if is_cff2:
        builder.setupCFF2(char_strings)
    else:
        builder.setupCFF("Blocks", {}, char_strings, {})


def saved(font):
    """Return the bytes of a font or a collection of fontTools."""
    file = io.BytesIO()
    font.save(file)
    return file.getvalue()


def build(shapes, *, packing=None, **options):
    """Return the bytes of a font. `packing` may be "woff" or "woff2". The other arguments are for `builder_of`."""
    font = builder_of(shapes, **options).font
    font.flavor = packing
    return saved(font)


def blocks(characters, **options):
    """Return the bytes of a font in which each of the characters is a full block."""
    return build(dict.fromkeys(characters, BLOCK), **options)


def variable():
    """Return the bytes of a variable font. Its "a" is a bar that is 200 units wide at weight 400, and 800 at 900."""
    builder = builder_of({"a": [(0, 0, 200, 800)]}, family="Stretchy")
    instances = [{"location": {"wght": 900, "slnt": 0}, "stylename": "Black"}]
    builder.setupFvar([("wght", 400, 400, 900, "Weight"), ("slnt", -12, 0, 0, "Slant")], instances)
    corner_deltas = [(0, 0), (0, 0), (600, 0), (600, 0)]
    metric_deltas = [(0, 0)] * 4  # for the "phantom points", which hold the advances and the bearings
    builder.setupGvar({"u0061": [TupleVariation({"wght": (0, 1, 1)}, corner_deltas + metric_deltas)]})
    return saved(builder.font)


def colored(kind):
    """Return the bytes of a colour font in the format "COLR0", "COLR1", "sbix" or "CBDT".

    Its SMILE fills the em above the baseline. The upper half is red, and the lower half is blue.
    """
    has_layers = "COLR" in kind
    builder = builder_of({SMILE: BLOCK if has_layers else [], "top": [(0, 400, 1000, 800)], "low": [(0, 0, 1000, 400)]})
    if has_layers:
        _add_colr(builder, version=int(kind[-1]))
    elif kind == "sbix":
        add_sbix(builder.font, _red_and_blue_png())
    else:
        _add_cbdt(builder.font, _red_and_blue_png())
    return saved(builder.font)


def _add_colr(builder, version):
    builder.setupCPAL([[(1, 0, 0, 1), (0, 0, 1, 1)]])
    layers = [("top", 0), ("low", 1)]  # glyph names, each with a colour of the palette
    # In version 1, format 1 is a list of layers, format 10 fills a glyph, and format 2 is a solid colour.
    paints = [
        {"Format": 10, "Glyph": name, "Paint": {"Format": 2, "PaletteIndex": color, "Alpha": 1}}
        for name, color in layers
    ]
    color_glyph = layers if version == 0 else {"Format": 1, "Layers": paints}
    builder.setupCOLR({name_of(SMILE): color_glyph}, version=version)


def _red_and_blue_png():
    image = Image.new("RGBA", (100, 80), "blue")
    image.paste("red", (0, 0, 100, 40))
    file = io.BytesIO()
    image.save(file, "PNG")
    return file.getvalue()


def add_sbix(font, png):
    """Add a PNG image for SMILE, at 100 pixels per em, in Apple's format for colour bitmaps."""
    strike = sbixStrike.Strike(ppem=100, resolution=72)
    strike.glyphs[name_of(SMILE)] = sbixGlyph.Glyph(glyphName=name_of(SMILE), graphicType="png ", imageData=png)
    font["sbix"] = newTable("sbix")
    font["sbix"].strikes = {100: strike}


def _add_cbdt(font, png):
    """Replace the outlines with a PNG image for SMILE, at 100 pixels per em, in Google's format for colour bitmaps."""
    glyph = font.getGlyphID(name_of(SMILE))
    metrics = bytes([80, 100, 0, 80, 100])  # height, width, x bearing, y bearing, advance
    image = metrics + struct.pack(">I", len(png)) + png  # image format 17
    index = struct.pack(">HHI", glyph, glyph, 8) + struct.pack(">HHIII", 1, 17, 4, 0, len(image))
    size_record = (
        struct.pack(">IIII", 56, len(index), 1, 0)  # the offset, size and number of index subtables
        + bytes(24)  # line metrics
        + struct.pack(">HHBBBb", glyph, glyph, 100, 100, 32, 1)  # glyph range, pixels per em, bits per pixel, flags
    )
    add_raw_table(font, "CBDT", struct.pack(">HH", 3, 0) + image)
    add_raw_table(font, "CBLC", struct.pack(">HHI", 3, 0, 1) + size_record + index)
    del font["glyf"], font["loca"]


def add_raw_table(font, tag, data):
    font[tag] = DefaultTable(tag)
    font[tag].data = data
