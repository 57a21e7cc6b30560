"""The Unicode Bidirectional Algorithm (UAX #9) and its tailorings. Needs no font."""

from .paragraph import Line, Paragraph, Run, paragraphs, resolve
from .tailoring import Tailoring

__all__ = ["Line", "Paragraph", "Run", "Tailoring", "paragraphs", "resolve"]
