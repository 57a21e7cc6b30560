"""Split text into graphemes, words and script runs, and find where a line may break. Nothing here needs a font."""

from .graphemes import graphemes
from .line_breaks import line_breaks
from .scripts import script_runs
from .words import word_breaks, word_ranges

__all__ = ["graphemes", "line_breaks", "script_runs", "word_breaks", "word_ranges"]
