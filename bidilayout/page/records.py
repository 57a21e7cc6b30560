"""A page as plain data, in the format that docs/layout.schema.json describes."""

from collections.abc import Mapping
from typing import Any

from ..typefaces import Font
from .boxes import Box, Unit
from .lines import Line
from .page import Page
from .rect import Rect
from .runs import Run

FORMAT_VERSION = 1


def to_dict(page: Page, ink_bounds: Rect, boxes: Mapping[Unit, list[Box]]) -> dict[str, Any]:
    fonts: dict[Font, int] = {}
    lines = [_line(line, fonts) for line in page.lines]
    return {
        "format": "bidilayout",
        "version": FORMAT_VERSION,
        "text": page.text,
        "size": page.size,
        "width": page.width,
        "height": page.height,
        "writing_mode": page._options.writing_mode,
        "ink_bounds": list(ink_bounds),
        "missing": page.missing,
        "overflow_at": page.overflow_at,
        "truncated_at": page.truncated_at,
        "fonts": [_font(font) for font in fonts],
        "lines": lines,
        "boxes": {unit: [_box(box) for box in found] for unit, found in boxes.items()},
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
