"""A font object that Pillow's ImageDraw accepts, and that lays out text as `layout` does.

Pillow splits a text into lines itself, and asks its font for the size and the mask of one line at a time.
`freetype_font.py` has the methods that Pillow calls, and `arguments.py` converts their arguments. `engine.py` lays out
and caches the lines, `measured_line.py` measures them by Pillow's rules, and `line_masks.py` rasterises them.
"""

from .freetype_font import PillowFont, truetype

__all__ = ["PillowFont", "truetype"]
