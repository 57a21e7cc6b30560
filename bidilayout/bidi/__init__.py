"""The Unicode Bidirectional Algorithm (UAX #9) and its tailorings. Nothing here needs a font.

The algorithm gives each character a level. Text at an even level runs from left to right, and text at an odd level
from right to left. Names such as P2, X9 and BD16 are the rules and definitions of UAX #9.

`paragraph` is the entry point. `levels` runs the phases in order: `explicit`, `weak`, `brackets` and `implicit`.
`reorder` then orders each line. `reference` is a second, slow implementation, which is written to be read.

A character's *class* tells how it takes part in the algorithm. For example, L is a Latin letter, R a Hebrew letter, AL
an Arabic letter, AN an Arabic digit, and NSM a mark such as a vowel sign. `classes` lists them all. The *paragraph
level* is 0 in a left-to-right paragraph and 1 in a right-to-left one. A *control* is an invisible character that
changes the order. A *tailoring* is a departure from UAX #9 that the caller asks for (`tailoring`, `protocols`).
"""

from .paragraph import Line, Paragraph, Run, paragraphs, resolve
from .plain import isolate, to_plain_text
from .tailoring import Tailoring

__all__ = ["Line", "Paragraph", "Run", "Tailoring", "isolate", "paragraphs", "resolve", "to_plain_text"]
