"""Builds the fonts that a PDF embeds: TrueType subsets that hold only the outlines that are drawn.

In PDF, text is a string of codes, and a font says for each code what it looks like and which text it stands for. Here
each code stands for exactly one character. PDF readers restore right-to-left order character by character, so only
then do they get ligatures and marks right. The first code of a cluster shows all of the cluster's outlines, and its
other codes are blank.

Because the subsets are built from outlines, the same code serves CFF fonts, variable fonts and synthetic styles.
"""

import re
import string
import zlib

from ...typefaces import Font
from ..common import format_numbers
from .objects import PdfObjects, dictionary, reference_to
from .truetype import CharacterGlyph, build_truetype_file, embedded_units_per_em

PDF_UNITS_PER_EM = 1000  # PDF gives all metrics of a font in thousandths of an em
MAX_GLYPHS = 65_000  # in one subset; a glyph's number has 16 bits

# These are the same for all fonts, because programs that extract text sort it into lines by its top edge.
_ASCENT = 950
_DESCENT = -250
# A font descriptor must have these, but readers use them only to imitate a font that is not embedded.
_CAP_HEIGHT = 700
_STEM_WIDTH = 80
_SYMBOLIC_FLAG = 4  # the font has characters outside the standard Latin set

_TAG_LENGTH = 6
_MAX_NAME_LENGTH = 56  # with the tag and a plus sign, this makes the 63 characters that a PostScript name may have
_MAX_CMAP_BLOCK_ENTRIES = 100  # the CMap format allows no more


class FontSubset:
    """One embedded font. It collects codes while the pages are written; then `embed` writes it into the file."""

    def __init__(self, font: Font, name: str, objects: PdfObjects) -> None:
        self.font = font
        self.name = name  # in the resources of the pages
        self.number = objects.reserve_number()  # of the font's dictionary, which `embed` adds
        self._codes: dict[CharacterGlyph, int] = {}
        self._outline_glyphs: dict[int, None] = {}  # an ordered set of the original font's glyphs that the codes show

    def has_space_for(self, glyph_count: int) -> bool:
        return len(self._codes) + len(self._outline_glyphs) + glyph_count < MAX_GLYPHS

    def code_for(self, glyph: CharacterGlyph) -> int:
        """Return the code of a character with this appearance, and add it if it is new. Codes start at 1."""
        code = self._codes.get(glyph)
        if code is None:
            code = self._codes[glyph] = len(self._codes) + 1
            for component in glyph.components:
                self._outline_glyphs[component.glyph] = None
        return code

    def embed(self, objects: PdfObjects) -> None:
        """Add the font file and its dictionaries to the PDF (ISO 32000-1, 9.7). Call this after the last page."""
        postscript_name = re.sub("[^A-Za-z0-9-]", "", self.font.face.postscript_name)[:_MAX_NAME_LENGTH] or "Font"
        file, bounds = build_truetype_file(self.font, postscript_name, list(self._codes), list(self._outline_glyphs))
        tagged_name = f"/{_subset_tag(file)}+{postscript_name}"
        to_pdf_units = PDF_UNITS_PER_EM / embedded_units_per_em(self.font)
        descriptor = objects.add_dictionary(
            Type="/FontDescriptor",
            FontName=tagged_name,
            Flags=_SYMBOLIC_FLAG,
            FontBBox=f"[{format_numbers(*(edge * to_pdf_units for edge in bounds))}]",
            ItalicAngle=0,
            Ascent=_ASCENT,
            Descent=_DESCENT,
            CapHeight=_CAP_HEIGHT,
            StemV=_STEM_WIDTH,
            FontFile2=objects.add_stream(file, Length1=len(file)),
        )
        widths = format_numbers(*(glyph.advance * to_pdf_units for glyph in self._codes))
        descendant = objects.add_dictionary(
            Type="/Font",
            Subtype="/CIDFontType2",
            BaseFont=tagged_name,
            CIDSystemInfo="<</Registry (Adobe) /Ordering (Identity) /Supplement 0>>",
            CIDToGIDMap="/Identity",  # a code is also the number of its glyph in the file
            FontDescriptor=descriptor,
            W=f"[1 [{widths}]]",  # the widths of the codes from 1 on
        )
        font_dictionary = dictionary(
            Type="/Font",
            Subtype="/Type0",
            BaseFont=tagged_name,
            Encoding="/Identity-H",
            DescendantFonts=f"[{descendant}]",
            ToUnicode=objects.add_stream(self._to_unicode_cmap()),
        )
        objects.add(font_dictionary, number=self.number)

    def _to_unicode_cmap(self) -> bytes:
        """Return the table that tells a reader which character each code stands for (ISO 32000-1, 9.10.3)."""
        entries = [f"<{code:04x}> <{glyph.character.encode('utf-16-be').hex()}>" for glyph, code in self._codes.items()]
        lines = [
            "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
            "/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def",
            "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
            "1 begincodespacerange\n<0000> <ffff>\nendcodespacerange",
        ]
        for start in range(0, len(entries), _MAX_CMAP_BLOCK_ENTRIES):
            block = entries[start : start + _MAX_CMAP_BLOCK_ENTRIES]
            lines += [f"{len(block)} beginbfchar", *block, "endbfchar"]
        lines.append("endcmap CMapName currentdict /CMap defineresource pop end end")
        return "\n".join(lines).encode("ascii")


def _subset_tag(file: bytes) -> str:
    """Return the six capital letters that tell this subset from other subsets of its font (ISO 32000-1, 9.6.4)."""
    number = zlib.crc32(file)
    tag = ""
    for _ in range(_TAG_LENGTH):
        number, digit = divmod(number, len(string.ascii_uppercase))
        tag += string.ascii_uppercase[digit]
    return tag


class FontSubsets:
    """All subsets of one PDF file: one for each font, and another whenever one is full."""

    def __init__(self, objects: PdfObjects, name_prefix: str = "F") -> None:
        self._objects = objects
        self._name_prefix = name_prefix  # of their names in a page's resources
        self._newest_by_font: dict[Font, FontSubset] = {}
        self.all: list[FontSubset] = []

    def subset_for(self, font: Font, glyph_count: int) -> FontSubset:
        """Return a subset of the font that can take this many more glyphs."""
        subset = self._newest_by_font.get(font)
        if subset is None or not subset.has_space_for(glyph_count):
            subset = FontSubset(font, f"{self._name_prefix}{len(self.all)}", self._objects)
            self._newest_by_font[font] = subset
            self.all.append(subset)
        return subset

    def embed(self) -> None:
        """Add all subsets to the PDF, with the dictionary that names them. Call this after the last page."""
        for subset in self.all:
            subset.embed(self._objects)
        references = {subset.name: reference_to(subset.number) for subset in self.all}
        self._objects.add(dictionary(**references), number=self._objects.fonts_number)
