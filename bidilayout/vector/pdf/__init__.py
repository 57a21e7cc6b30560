"""PDF with real, searchable text. One pixel is one point."""

from .document import to_pdf

__all__ = ["to_pdf"]
