"""A font that Pillow's ImageDraw accepts, and that lays text out as `layout` does."""

from .freetype_font import PillowFont, truetype

__all__ = ["PillowFont", "truetype"]
