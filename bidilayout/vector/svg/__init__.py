"""Writes SVG that needs no font and no other file: glyphs become paths, and images are embedded.

`page_writer.py` writes the document, and passes each text of the page to `block_writer.py`.
"""

from .page_writer import to_svg

__all__ = ["to_svg"]
