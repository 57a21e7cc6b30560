"""SVG that needs no font and no other file."""

from .document import to_svg

__all__ = ["to_svg"]
