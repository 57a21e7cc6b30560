"""PDF with real, searchable text."""

from .file_writer import to_pdf

__all__ = ["to_pdf"]
