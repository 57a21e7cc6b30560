"""SVG that needs no font and no other file."""

from .page_writer import to_svg

__all__ = ["to_svg"]
