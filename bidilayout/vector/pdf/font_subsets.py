"""The embedded fonts: TrueType subsets built from the outlines that are drawn.

Each code stands for exactly one character, so that readers, which restore right-to-left order
character by character, get ligatures and marks right. The first code of a cluster holds all of its
outlines as components, and the others are blank. Building from outlines also serves CFF, variable
and imitated styles alike.
"""

import re
import zlib

import pydyf

from ...typefaces import Font
from ..common import format_numbers
from .objects import PdfObjects
from .truetype import Code, truetype_file, units_per_em

MOST_GLYPHS = 65_000
_ASCENT, _DESCENT = 950, -250  # the same for all fonts, since extractors sort text into lines by its top


class Subset:
    def __init__(self, font: Font, name: str, objects: PdfObjects) -> None:
        self.font, self.name = font, name
        self.dictionary = objects.add(pydyf.Dictionary())
        self._codes: dict[Code, int] = {}
        self._outlines: dict[int, None] = {}

    def has_room(self, glyphs: int) -> bool:
        return len(self._codes) + len(self._outlines) + glyphs < MOST_GLYPHS

    def number(self, code: Code) -> int:
        self._outlines.update(dict.fromkeys(component.glyph for component in code.components))
        return self._codes.setdefault(code, len(self._codes) + 1)

    def embed(self, objects: PdfObjects) -> None:
        data, bounds = truetype_file(self.font, self._postscript_name(), list(self._codes), list(self._outlines))
        per_mille = 1000 / units_per_em(self.font)
        checksum = zlib.crc32(data)
        tag = "".join(chr(ord("A") + checksum // 26**place % 26) for place in range(6))
        name = f"/{tag}+{self._postscript_name()}"
        descriptor = objects.dictionary(
            Type="/FontDescriptor",
            FontName=name,
            Flags=4,
            FontBBox=f"[{format_numbers(*(edge * per_mille for edge in bounds))}]",
            ItalicAngle=0,
            Ascent=_ASCENT,
            Descent=_DESCENT,
            CapHeight=700,
            StemV=80,
            FontFile2=objects.add_stream(data, Length1=len(data)),
        )
        descendant = objects.dictionary(
            Type="/Font",
            Subtype="/CIDFontType2",
            BaseFont=name,
            CIDSystemInfo="<</Registry (Adobe) /Ordering (Identity) /Supplement 0>>",
            CIDToGIDMap="/Identity",
            FontDescriptor=descriptor,
            W=f"[1 [{format_numbers(*(code.advance * per_mille for code in self._codes))}]]",
        )
        self.dictionary.update(
            Type="/Font",
            Subtype="/Type0",
            BaseFont=name,
            Encoding="/Identity-H",
            DescendantFonts=f"[{descendant}]",
            ToUnicode=objects.add_stream(self._to_unicode()),
        )

    def _postscript_name(self) -> str:
        return re.sub("[^A-Za-z0-9-]", "", self.font.face.postscript_name)[:56] or "Font"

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


class FontSubsets:
    """The subsets of a document: one for each font, and another whenever one is full."""

    def __init__(self, objects: PdfObjects) -> None:
        self._objects = objects
        self._open: dict[Font, Subset] = {}
        self.all: list[Subset] = []

    def of(self, font: Font, glyphs: int) -> Subset:
        if font not in self._open or not self._open[font].has_room(glyphs):
            self._open[font] = Subset(font, f"F{len(self.all)}", self._objects)
            self.all.append(self._open[font])
            self._objects.fonts[self.all[-1].name] = self.all[-1].dictionary.reference
        return self._open[font]
