"""The embedded fonts: TrueType subsets built from the outlines that are drawn.

Each code stands for exactly one character, so that readers, which restore right-to-left order
character by character, get ligatures and marks right. The first code of a cluster holds all of its
outlines as components, and the others are blank. Building from outlines also serves CFF, variable
and imitated styles alike.
"""

import io
import math
import re
import zlib
from typing import Any, NamedTuple

import pydyf
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.ttGlyphPen import TTGlyphPen

from ...typefaces import Font
from ..common import numbers
from .objects import Objects

MOST_GLYPHS = 65_000
LARGEST_OFFSET = 16_000  # font units; with an outline's own reach it must fit 16 bits
_PEN_METHODS = {"M": "moveTo", "L": "lineTo", "Q": "qCurveTo", "C": "curveTo", "Z": "closePath"}


class Component(NamedTuple):
    glyph: int
    x: int
    y: int
    flipped: bool


class Code(NamedTuple):
    character: str
    advance: int
    components: tuple[Component, ...]


def units_per_em(font: Font) -> int:
    """The font's own, or a multiple where that is too coarse to place marks in."""
    return font.face.upem * math.ceil(1000 / font.face.upem)


class Subset:
    def __init__(self, font: Font, name: str, objects: Objects) -> None:
        self.font, self.name = font, name
        self.dictionary = objects.add(pydyf.Dictionary())
        self._codes: dict[Code, int] = {}
        self._outlines: dict[int, None] = {}

    def has_room(self, glyphs: int) -> bool:
        return len(self._codes) + len(self._outlines) + glyphs < MOST_GLYPHS

    def number(self, code: Code) -> int:
        self._outlines.update(dict.fromkeys(component.glyph for component in code.components))
        return self._codes.setdefault(code, len(self._codes) + 1)

    def embed(self, objects: Objects) -> None:
        built = self._build()
        built.save(file := io.BytesIO())
        data, metrics, per_mille = file.getvalue(), self.font.metrics, 1000 / units_per_em(self.font)
        checksum = zlib.crc32(data)
        tag = "".join(chr(ord("A") + checksum // 26**place % 26) for place in range(6))
        name, head = f"/{tag}+{self._postscript_name()}", built["head"]
        descriptor = objects.dictionary(
            Type="/FontDescriptor",
            FontName=name,
            Flags=4,
            FontBBox=f"[{numbers(*(edge * per_mille for edge in (head.xMin, head.yMin, head.xMax, head.yMax)))}]",
            ItalicAngle=0,
            Ascent=round(metrics.ascent * 1000),
            Descent=round(-metrics.descent * 1000),
            CapHeight=700,
            StemV=80,
            FontFile2=objects.stream(data, Length1=len(data)),
        )
        descendant = objects.dictionary(
            Type="/Font",
            Subtype="/CIDFontType2",
            BaseFont=name,
            CIDSystemInfo="<</Registry (Adobe) /Ordering (Identity) /Supplement 0>>",
            CIDToGIDMap="/Identity",
            FontDescriptor=descriptor,
            W=f"[1 [{numbers(*(code.advance * per_mille for code in self._codes))}]]",
        )
        self.dictionary.update(
            Type="/Font",
            Subtype="/Type0",
            BaseFont=name,
            Encoding="/Identity-H",
            DescendantFonts=f"[{descendant}]",
            ToUnicode=objects.stream(self._to_unicode()),
        )

    def _postscript_name(self) -> str:
        return re.sub("[^A-Za-z0-9-]", "", self.font.face.postscript_name)[:56] or "Font"

    def _outline(self, glyph: int) -> Any:
        target, zoom = TTGlyphPen(None), units_per_em(self.font) / self.font.face.upem
        pen = Cu2QuPen(target, max_err=0.5)
        for command, points in self.font.shapes.outline(glyph):
            getattr(pen, _PEN_METHODS[command])(*((x * zoom, y * zoom) for x, y in points))
        return target.glyph()

    def _build(self) -> Any:
        outlines = {f"outline{glyph}": self._outline(glyph) for glyph in self._outlines}
        glyphs, advances = {".notdef": TTGlyphPen(None).glyph()}, {}
        for code, number in self._codes.items():
            pen = TTGlyphPen(outlines)
            for glyph, x, y, flipped in code.components:
                pen.addComponent(f"outline{glyph}", (-1 if flipped else 1, 0, 0, 1, x, y))
            glyphs[f"code{number}"], advances[f"code{number}"] = pen.glyph(componentFlags=0), code.advance
        glyphs |= outlines
        em, metrics = units_per_em(self.font), self.font.metrics
        builder = FontBuilder(em)
        builder.updateHead(created=0, modified=0)  # the same text gives the same bytes
        builder.setupGlyphOrder(list(glyphs))
        builder.setupCharacterMap({})
        builder.setupGlyf(glyphs)
        builder.setupHorizontalMetrics({name: (advances.get(name, 0), glyph.xMin) for name, glyph in glyphs.items()})
        builder.setupHorizontalHeader(ascent=round(metrics.ascent * em), descent=round(-metrics.descent * em))
        builder.setupNameTable({"familyName": self._postscript_name(), "styleName": "Regular"})
        builder.setupPost(keepGlyphNames=False)
        builder.font.recalcTimestamp = False
        return builder.font

    def _to_unicode(self) -> bytes:
        pairs = [f"<{number:04x}> <{code.character.encode('utf-16-be').hex()}>" for code, number in self._codes.items()]
        blocks = [pairs[first : first + 100] for first in range(0, len(pairs), 100)]  # a block holds no more
        return "\n".join(
            [
                "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
                "/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def",
                "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
                "1 begincodespacerange\n<0000> <ffff>\nendcodespacerange",
                *("\n".join([f"{len(block)} beginbfchar", *block, "endbfchar"]) for block in blocks),
                "endcmap CMapName currentdict /CMap defineresource pop end end",
            ]
        ).encode("ascii")


class Subsets:
    """The subsets of a document: one for each font, and another whenever one is full."""

    def __init__(self, objects: Objects) -> None:
        self._objects = objects
        self._open: dict[Font, Subset] = {}
        self.all: list[Subset] = []

    def of(self, font: Font, glyphs: int) -> Subset:
        if font not in self._open or not self._open[font].has_room(glyphs):
            self._open[font] = Subset(font, f"F{len(self.all)}", self._objects)
            self.all.append(self._open[font])
            self._objects.resources["Font"][self.all[-1].name] = self.all[-1].dictionary.reference
        return self._open[font]
