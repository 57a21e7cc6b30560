"""A finished line: justified, in visual order and with its height, but not yet placed in the box."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from ..shaping.runs import LONG_TEXT, GlyphRun, Item
from .draft import Draft
from .justify import justify
from .shaped import EPSILON


@dataclass(slots=True, eq=False, repr=False)
class Row:
    start: int
    visible_end: int
    end: int
    level: int
    runs: list[GlyphRun]  # from left to right, the hanging ones included
    lead: float  # from the left edge of the first run to that of the visible text
    width: float
    indent: float
    ascent: float
    descent: float
    space_before: float


def middle_of_text(items: Iterable[Item]) -> float:
    """In em: how far above the baseline the tallest font is centred.

    With `line_height`, all lines share it, so that baselines are evenly spaced whatever their fonts.
    """
    metrics = [font._metrics for font in {item.font for item in items}]
    tallest = max(metrics, key=lambda font: (font.ascent + font.descent, font.ascent), default=None)
    return (tallest.ascent - tallest.descent) / 2 if tallest else 0.3


def finish(line: Draft, middle: float) -> Row:
    paragraph, options = line.paragraph, line.paragraph.options
    if options.align == "justify" and options.line_length is not None:
        line = justify(line, options.line_length)
    runs, lead = paragraph.visual(line.runs), line.lead
    if line.visible_end < line.end:
        hanging = paragraph.hanging(line.visible_end, line.end, line.extent)
        if paragraph.level & 1 and options.reorders:
            runs = hanging[::-1] + runs
            for run in hanging:
                lead += run.width
        else:
            runs = runs + hanging
    if len(paragraph.text) > LONG_TEXT:
        for run in runs:
            run.compact()
            run.forget_records()
    ascent, descent = extents(line, line.runs or runs, middle)
    space = options.paragraph_spacing if line.start == paragraph.start > 0 else 0.0
    return Row(
        line.start,
        line.visible_end,
        line.end,
        paragraph.level,
        runs,
        lead,
        line.width,
        line.indent,
        ascent,
        descent,
        space,
    )


def extents(line: Draft, runs: list[GlyphRun], middle: float) -> tuple[float, float]:
    """The line's reach above and below its baseline; in a column, to the right and left of its axis."""
    paragraph, options = line.paragraph, line.paragraph.options
    above = below = largest = 0.0
    has_pictures, font, size = False, None, 0.0
    for run in runs:
        item = run.item
        has_pictures = has_pictures or item.inline is not None
        if item.font is not font or run.size != size:
            font, size = item.font, run.size
            ascent, descent = font._metrics.ascent * size, font._metrics.descent * size
            above, below = ascent if ascent > above else above, descent if descent > below else below
            largest = size if size > largest else largest
    if font is None:
        metrics, largest = paragraph.shaper.content.base.fonts.first("Zyyy")._metrics, paragraph.size
        above, below = metrics.ascent * largest, metrics.descent * largest
    if options.line_height is None:
        ascent, descent = whole(above), whole(below)
    else:
        ascent = whole((options.line_height / 2 + middle) * largest)
        descent = options.line_height * largest - ascent
    if options.vertical:
        ascent = descent = (ascent + descent) / 2
    for run in runs if has_pictures else ():
        if inline := run.item.inline:
            zoom = run.size / run.item.setting.size
            above, below = (
                (inline.width / 2,) * 2 if options.vertical else (inline.height - inline.descent, inline.descent)
            )
            ascent, descent = max(ascent, _whole_up(above * zoom)), max(descent, _whole_up(below * zoom))
    return ascent, descent


def whole(pixels: float) -> float:
    """Baselines on whole pixels keep horizontal strokes equally sharp on all lines."""
    return float(round(pixels)) or pixels


def _whole_up(pixels: float) -> float:
    return float(math.ceil(pixels - EPSILON))
