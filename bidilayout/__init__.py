"""Lay out and render text that mixes right-to-left and left-to-right scripts.

`layout` lays out a text, and `render` returns it as a Pillow image. Their docstrings describe every option.

    >>> import bidilayout as bl
    >>> text = "مرحبا بالعالم"
    >>> bl.render(text, size=48, padding=8).save("hello.png")

`truetype` gives a font for Pillow's ImageDraw, and `flowable` gives a paragraph for ReportLab. `Page` puts several
texts and images on one background. `write_batch` renders many texts. `lint` finds what will be displayed wrongly.
`UNICODE_VERSION` is the version of Unicode whose data is used, and `__version__` is the version of this package.

Only the names in `__all__` here and in `bidilayout.bidi.__all__` are public.
"""

import importlib
from typing import TYPE_CHECKING

from . import bidi
from .bidi import Tailoring
from .segment import graphemes, line_breaks, word_breaks
from .support.errors import (
    Error,
    FileError,
    FontError,
    InvalidTypeError,
    InvalidValueError,
    LimitError,
    MarkupError,
    MissingGlyphError,
    MissingGlyphWarning,
    TextWarning,
)
from .support.version import __version__
from .ucd import UNICODE_VERSION

# The other public names, by module. Each module is imported when one of its names is first used, so a program that only
# needs bidi levels does not load NumPy, and one that renders a label does not load the code for batches.
_LAZY_NAMES = {
    "api.functions": ("layout", "render"),
    "api.layout": ("Layout",),
    "api.page": ("Page", "write_pdf"),
    "api.flowable": ("flowable",),
    "integrations.pillow_font": ("truetype",),
    "api.wrapping": ("wrap",),
    "batch": ("BatchSummary", "Rendered", "render_many", "write_batch"),
    "batch.training.dataset": ("load_dataset",),
    "checks.font_audit": ("FontRecord", "check_font"),
    "linting": ("Finding", "lint"),
    "checks.mirror_report": ("MirrorRecord", "MirrorReport", "check_mirroring"),
    "checks.mistakes": ("Mistake",),
    "request.content": ("Inline", "Span"),
    "display.logical": ("to_logical",),
    "display.ordering": ("get_display",),
    "request.markup": ("escape", "markup"),
    "block.boxes": ("Box",),
    "block.carets": ("Position",),
    "block.rect": ("Rect",),
    "block.views": ("Glyph", "Line", "Run"),
    "request.style": ("Shadow",),
    "typefaces": ("Font",),
}

if TYPE_CHECKING:
    # Editors and type checkers cannot follow `__getattr__`. signatures.pyi lists each option of the functions for them.
    from .api.page import Page, write_pdf
    from .batch import BatchSummary, Rendered
    from .batch.training.dataset import load_dataset
    from .block.boxes import Box
    from .block.carets import Position
    from .block.rect import Rect
    from .block.views import Glyph, Line, Run
    from .checks.font_audit import FontRecord, check_font
    from .checks.mirror_report import MirrorRecord, MirrorReport
    from .checks.mistakes import Mistake
    from .display.logical import to_logical
    from .display.ordering import get_display
    from .linting import Finding, lint
    from .request.content import Inline
    from .request.markup import escape
    from .request.style import Shadow
    from .signatures import (
        Layout,
        Span,
        check_mirroring,
        flowable,
        layout,
        markup,
        render,
        render_many,
        truetype,
        wrap,
        write_batch,
    )
    from .typefaces import Font
else:

    def __getattr__(name: str) -> object:
        """Import a public name on its first use, and store it so that this function is not called for it again."""
        for module_name, names in _LAZY_NAMES.items():
            if name in names:
                module = importlib.import_module(f"{__name__}.{module_name}")
                value = getattr(module, name)
                globals()[name] = value
                return value
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "UNICODE_VERSION",
    "BatchSummary",
    "Box",
    "Error",
    "FileError",
    "Finding",
    "Font",
    "FontError",
    "FontRecord",
    "Glyph",
    "Inline",
    "InvalidTypeError",
    "InvalidValueError",
    "Layout",
    "LimitError",
    "Line",
    "MarkupError",
    "MirrorRecord",
    "MirrorReport",
    "MissingGlyphError",
    "MissingGlyphWarning",
    "Mistake",
    "Page",
    "Position",
    "Rect",
    "Rendered",
    "Run",
    "Shadow",
    "Span",
    "Tailoring",
    "TextWarning",
    "__version__",
    "bidi",
    "check_font",
    "check_mirroring",
    "escape",
    "flowable",
    "get_display",
    "graphemes",
    "layout",
    "line_breaks",
    "lint",
    "load_dataset",
    "markup",
    "render",
    "render_many",
    "to_logical",
    "truetype",
    "word_breaks",
    "wrap",
    "write_batch",
    "write_pdf",
]
