"""Fonts: loading, matching, fallback and metrics."""

from .fallback import Fallback, FontChain, font_chain
from .font import Font, FontSource

__all__ = ["Fallback", "Font", "FontChain", "FontSource", "font_chain"]
