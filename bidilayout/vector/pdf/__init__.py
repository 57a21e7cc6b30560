"""PDF with real, searchable text."""

from .document import to_pdf

__all__ = ["to_pdf"]
