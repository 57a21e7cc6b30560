"""A block as plain data, in the format that docs/layout.schema.json describes."""

from typing import Any

from ..typefaces import Font
from .block import Block
from .boxes import UNITS, Box, BoxTable
from .rect import Rect
from .views import Line, Run, line_views

FORMAT_VERSION = 1


def to_dict(block: Block, ink_bounds: Rect, boxes: BoxTable) -> dict[str, Any]:
    fonts: dict[Font, int] = {}
    lines = [_line(line, fonts) for line in line_views(block)]
    return {
        "format": "bidilayout",
        "version": FORMAT_VERSION,
        "text": block.text,
        "size": block.size,
        "width": block.box_size[0],
        "height": block.box_size[1],
        "writing_mode": block.options.writing_mode,
        "ink_bounds": list(ink_bounds),
        "missing": list(block.missing),
        "overflow_at": block.overflow_at,
        "truncated_at": block.truncated_at,
        "fonts": [_font(font) for font in fonts],
        "lines": lines,
        "boxes": {unit: [_box(box) for box in boxes.boxes(unit)] for unit in UNITS},
    }


def _fields(source: object, names: str) -> dict[str, Any]:
    return {name: getattr(source, name) for name in names.split()}


def _font(font: Font) -> dict[str, Any]:
    # No path: the same layout gives the same file on every machine.
    details = {"postscript_name": font.face.postscript_name, "synthetic": list(font.synthetic)}
    return _fields(font, "family style index variations") | details


def _line(line: Line, fonts: dict[Font, int]) -> dict[str, Any]:
    return _fields(line, "start end text level x width baseline") | {"runs": [_run(run, fonts) for run in line.runs]}


def _run(run: Run, fonts: dict[Font, int]) -> dict[str, Any]:
    return _fields(run, "start end level script size x width rotation") | {
        "font": fonts.setdefault(run.font, len(fonts)),
        "glyphs": [glyph._asdict() for glyph in run.glyphs],
    }


def _box(box: Box) -> dict[str, Any]:
    return box._asdict() | {"advance": list(box.advance), "ink": box.ink and list(box.ink)}
