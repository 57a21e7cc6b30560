"""Converting a block to plain data for JSON, in the format that docs/layout.schema.json describes.

Users store this data, so a key may be added but never removed, renamed or given another type.
"""

from typing import Any

from ..typefaces import Font
from .block import Block
from .boxes import UNITS, Box, BoxTable
from .rect import Rect
from .views import Line, Run, line_views

FORMAT_VERSION = 1


def to_dict(block: Block, ink_bounds: Rect, boxes: BoxTable) -> dict[str, Any]:
    """Return the block as dicts, lists, strings and numbers."""
    # A run refers to its font by a number. Converting the lines numbers the fonts in the order of their first use.
    font_numbers: dict[Font, int] = {}
    lines = [_line_to_dict(line, font_numbers) for line in line_views(block)]
    width, height = block.box_size
    return {
        "format": "bidilayout",
        "version": FORMAT_VERSION,
        "text": block.text,
        "size": block.size,
        "width": width,
        "height": height,
        "writing_mode": block.options.writing_mode,
        "ink_bounds": list(ink_bounds),
        "missing": list(block.missing),
        "overflow_at": block.overflow_at,
        "truncated_at": block.truncated_at,
        **({"resumes_at": block.omitted.stop} if block.omitted else {}),
        "fonts": [_font_to_dict(font) for font in font_numbers],
        "lines": lines,
        "boxes": {unit: [_box_to_dict(box) for box in boxes.boxes(unit)] for unit in UNITS},
    }


def _font_to_dict(font: Font) -> dict[str, Any]:
    # The font's path is left out, so that the same layout gives the same file on every machine.
    description = {
        "family": font.family,
        "style": font.style,
        "index": font.index,
        "variations": font.variations,
        "postscript_name": font.face.postscript_name,
        "synthetic": list(font.synthetic),
    }
    return description if font.scale == 1 else description | {"scale": font.scale}


def _line_to_dict(line: Line, font_numbers: dict[Font, int]) -> dict[str, Any]:
    return {
        "start": line.start,
        "end": line.end,
        "text": line.text,
        "level": line.level,
        "x": line.x,
        "width": line.width,
        "baseline": line.baseline,
        "runs": [_run_to_dict(run, font_numbers) for run in line.runs],
    }


def _run_to_dict(run: Run, font_numbers: dict[Font, int]) -> dict[str, Any]:
    return {
        "start": run.start,
        "end": run.end,
        "level": run.level,
        "script": run.script,
        "size": run.size,
        "x": run.x,
        "width": run.width,
        "rotation": run.rotation,
        "font": font_numbers.setdefault(run.font, len(font_numbers)),
        "glyphs": [glyph._asdict() for glyph in run.glyphs],
    }


def _box_to_dict(box: Box) -> dict[str, Any]:
    return box._asdict() | {"advance": list(box.advance), "ink": list(box.ink) if box.ink else None}
