"""PDF with real, searchable text. One pixel is one point."""

from .document import to_pdf
from .pages import flowing_sheets, single_sheet

__all__ = ["flowing_sheets", "single_sheet", "to_pdf"]
