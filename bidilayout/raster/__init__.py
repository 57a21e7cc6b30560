"""Converts drawing steps to pixels, and pixels to image files.

Text becomes pixels in these steps:

1. `glyph_masks.py`, `strokes.py`, `bilevel.py` and `bars.py` rasterise single shapes. `strikes.py` caches the glyphs.
2. `coverage.py` places the shapes and merges them. Read it first: it explains the terms that the others use.
3. `compositing.py` and `blending.py` give them their colours, and blend them onto an image.

`page_pixels.py` does this for a whole page, and `surfaces.py` for an image or array of the caller's.
`page_encoding.py` writes a page as an image file.
"""
