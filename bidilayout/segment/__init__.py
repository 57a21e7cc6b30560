"""Split text into graphemes, words and script runs, and find where a line may break. Nothing here needs a font.

A *grapheme* is what a reader sees as one character, such as a letter with its marks. A *script run* is a range of text
in one script, such as Arabic.

`rules.py` compiles the boundary rules of Unicode to regular expressions. `graphemes.py`, `words.py` and
`line_breaks.py` find the boundaries, and `dictionary.py` adds the line breaks of Thai and similar scripts. `scripts.py`
finds the script runs.
"""

from .graphemes import graphemes
from .line_breaks import line_breaks
from .scripts import script_runs
from .words import word_breaks, word_ranges

__all__ = ["graphemes", "line_breaks", "script_runs", "word_breaks", "word_ranges"]
