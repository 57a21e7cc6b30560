"""Writes SVG that needs no font and no other file: glyphs become paths, and images are embedded."""

from .page_writer import to_svg

__all__ = ["to_svg"]
