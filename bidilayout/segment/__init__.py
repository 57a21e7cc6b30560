"""Graphemes, words, line-break opportunities and script runs. Needs no font."""

from .graphemes import graphemes
from .line_breaks import line_breaks
from .scripts import script_runs
from .words import word_breaks, word_ranges

__all__ = ["graphemes", "line_breaks", "script_runs", "word_breaks", "word_ranges"]
