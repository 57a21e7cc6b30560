"""Lay out and render text that mixes right-to-left and left-to-right scripts.

Only the names in `__all__` here and in `bidilayout.bidi.__all__` are public.
"""

from . import bidi
from .api import layout, render, wrap
from .bidi import Tailoring
from .content import Inline, Span
from .errors import (
    Error,
    FileError,
    FontError,
    InvalidTypeError,
    InvalidValueError,
    LimitError,
    MissingGlyphError,
    MissingGlyphWarning,
    TextWarning,
)
from .page.lines import Line
from .page.rect import Rect
from .page.runs import Glyph, Run
from .result import Layout
from .segment import graphemes, line_breaks, word_breaks
from .style import Shadow
from .typefaces import Font
from .ucd import UNICODE_VERSION
from .version import __version__
from .markup import MarkupError, escape, markup
from .output.boxes import Box
from .page.carets import Position
