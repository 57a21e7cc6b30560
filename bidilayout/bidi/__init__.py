"""The Unicode Bidirectional Algorithm (UAX #9) and its tailorings. Needs no font."""

from .paragraph import Line, Paragraph, Run, paragraphs, resolve
from .plain import isolate, to_plain_text
from .tailoring import Tailoring

__all__ = ["Line", "Paragraph", "Run", "Tailoring", "isolate", "paragraphs", "resolve", "to_plain_text"]
