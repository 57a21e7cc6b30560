"""Load fonts, choose a font for each character, and read metrics and outlines.

A `Face` is one typeface of a font file. A `Font` is a face with values for its variation axes, and perhaps with
synthetic bold or italic; it has no size. A `FontChain` is the list of fonts that are tried for each character.

1. `families.py` finds a font by name (`matching.py`), among those of `bundled.py` and `installed.py`.
2. `containers.py` reads its file, `validation.py` checks it, and `face.py` and `font.py` hold the result.
3. `fallback.py` chooses the font of each grapheme, and `missing.py` reports the characters that no font has.
4. `glyph_shapes.py` reads the outlines for drawing.
"""

from .fallback import Fallback, FontChain, font_chain
from .font import Font, FontSource

__all__ = ["Fallback", "Font", "FontChain", "FontSource", "font_chain"]
