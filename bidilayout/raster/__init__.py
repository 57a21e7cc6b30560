"""Converts drawing steps to pixels, and pixels to image files.

Text becomes pixels in these steps:

1. `glyph_masks.py`, `strokes.py`, `bilevel.py` and `bars.py` rasterise single shapes. `strikes.py` caches the glyphs.
2. `coverage.py` places the shapes and merges them. Read it first: it explains the terms that the others use.
3. `compositing.py` and `blending.py` give them their colours, and blend them onto an image.

`page_pixels.py` does this for a whole page, and `surfaces.py` for an image or array of the caller's.
`page_encoding.py` writes a page as an image file.

These terms are used (block/__init__.py explains drawings, layers, ink, and the coordinates u and v):

- *Coverage* is the part of a pixel that lies inside a shape. A *mask* holds it for all pixels of one shape.
- A *strike* is the cached masks of one font at one size. A *phase* is the fraction of a pixel at which a glyph starts.
- A *composited layer* is an RGBA image of a part of the text, which is ready to be blended onto the background.
- A *view* is the transform from a layout to pixels. A *frame* is a rectangle of pixels.
- A *bilevel* image has only black and white pixels. It is Pillow's mode "1".
"""
