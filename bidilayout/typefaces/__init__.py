"""Load fonts, choose a font for each character, and read metrics and outlines.

A `Face` is one typeface of a font file. A `Font` is a face with values for its variation axes, and perhaps with
synthetic bold or italic; it has no size. A `FontChain` is the list of fonts that are tried for each character.
"""

from .fallback import Fallback, FontChain, font_chain
from .font import Font, FontSource

__all__ = ["Fallback", "Font", "FontChain", "FontSource", "font_chain"]
