"""A finished line: justified, in visual order and with its height, but not yet placed in the box."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from ..shaping.runs import LONG_TEXT, GlyphRun, Item, clipped
from .draft import Draft
from .justify import justify
from .shaped import EPSILON


@dataclass(slots=True, eq=False, repr=False)
class Row:
    start: int
    visible_end: int
    end: int
    level: int
    runs: list[GlyphRun]  # from left to right, without the white space that hangs
    beyond: list[GlyphRun]  # those that hold it, in logical order and perhaps with more text
    lead: float  # the letter spacing that is trimmed from the left edge
    width: float
    indent: float
    ascent: float
    descent: float
    space_before: float
    from_right: bool

    def hangs(self, start: int, end: int) -> bool:
        """Whether a range is trailing white space. A hyphen or an ellipsis, whose range is empty, is not."""
        return self.visible_end <= start < end

    def hanging(self) -> list[GlyphRun]:
        """The trailing white space, at the paragraph's level (L1). Few callers need it, so it is cut late."""
        return clipped(self.beyond, self.visible_end, self.end, self.level)


def middle_of_text(items: Iterable[Item]) -> float:
    """In em: how far above the baseline the tallest font is centred.

    With `line_height`, all lines share it, so that baselines are evenly spaced whatever their fonts.
    """
    metrics = [font.metrics for font in {item.font for item in items}]
    tallest = max(metrics, key=lambda font: (font.ascent + font.descent, font.ascent), default=None)
    return (tallest.ascent - tallest.descent) / 2 if tallest else 0.3


def finish(line: Draft, middle: float) -> Row:
    paragraph, options = line.paragraph, line.paragraph.options
    if options.align == "justify" and options.line_length is not None:
        line = justify(line, options.line_length)
    runs, beyond = paragraph.visual(line.runs), paragraph.beyond(line.visible_end, line.end, line.indent + line.width)
    if len(paragraph.text) > LONG_TEXT:
        beyond = clipped(beyond, line.visible_end, line.end, paragraph.level)
        for run in runs + beyond:
            run.compact()
            run.forget_records()
    ascent, descent = extents(line, line.runs or beyond, middle)
    return Row(
        line.start,
        line.visible_end,
        line.end,
        paragraph.level,
        runs,
        beyond,
        line.lead,
        line.width,
        line.indent,
        ascent,
        descent,
        line.space_before,
        paragraph.level & 1 == 1 and options.reorders,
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
            ascent, descent = font.metrics.ascent * size, font.metrics.descent * size
            above, below = ascent if ascent > above else above, descent if descent > below else below
            largest = size if size > largest else largest
    if font is None:
        metrics, largest = paragraph.shaper.content.base.fonts.first("Zyyy").metrics, paragraph.size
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
