"""A finished line: justified, in visual order and with its height."""

import math
from dataclasses import dataclass

from ..shaping.runs import GlyphRun
from ..typefaces import FontChain
from .draft import Draft, Place
from .ink import PHASE
from .justify import justify
from .shaped import ShapedParagraph
from .tolerance import EPSILON

_BUNDLED_MIDDLE = 0.3  # em: between those of the bundled Latin and Naskh
_TALL = 2.0  # em; of the bundled fonts, only Nastaliq, which the language chooses


@dataclass(slots=True, eq=False, repr=False)
class LineBox:
    """Places are in flow coordinates: `u` runs along the lines and `v` across them.

    They are (x, y) in horizontal text and (y, x) in vertical text.
    """

    start: int
    visible_end: int
    end: int
    level: int
    runs: list[GlyphRun]  # from left to right
    hanging: list[GlyphRun]  # the trailing white space, in logical order
    lead: float  # the letter spacing that is trimmed from the left edge
    width: float
    indent: float
    ascent: float
    descent: float
    space_before: float
    from_right: bool
    ink: tuple[int, int] | None = None  # with fit="ink", as `ink_across` gives it
    length: float | None = None  # of its room
    place: Place | None = None
    overflows: bool = False  # a field leaves its column
    # Placing sets these.
    u: float = 0.0  # of the visible text's left edge
    baseline: float = 0.0  # in a column, its axis
    low: float = 0.0  # the line's smallest and largest v
    high: float = 0.0

    @classmethod
    def alone(cls, runs: list[GlyphRun], start: int, end: int, level: int, ascent: float, descent: float) -> "LineBox":
        """Of runs from left to right, with nothing before or after them."""
        return cls(
            start=start,
            visible_end=end,
            end=end,
            level=level,
            runs=runs,
            hanging=[],
            lead=0,
            width=sum([run.width for run in runs]),
            indent=0,
            ascent=ascent,
            descent=descent,
            space_before=0,
            from_right=False,
        )


def middle_of_text(fonts: FontChain) -> float:
    """In em: how far above the baseline the middle of a line of given height is.

    As in CSS it follows the first font alone, so that no baseline moves with the text.
    """
    font = fonts.requested[0] if fonts.requested else fonts.first("Arab")
    height = font.metrics.ascent + font.metrics.descent
    return (font.metrics.ascent - font.metrics.descent) / 2 if fonts.requested or height > _TALL else _BUNDLED_MIDDLE


def finish(line: Draft, middle: float) -> LineBox:
    paragraph, place = line.paragraph, line.place
    if line.length is not None and paragraph.options.align.startswith("justify"):
        line = justify(line, line.length - (PHASE if paragraph.ink_of else 0))
    hanging = paragraph.hanging(line.visible_end, line.end, line.indent + line.width)
    ascent, descent = (place.ascent, place.descent) if place else extents(paragraph, line.runs or hanging, middle)
    # By position: keywords would take a twentieth of a reflow.
    return LineBox(
        line.start,
        line.visible_end,
        line.end,
        paragraph.level,
        paragraph.visual(line.runs),
        hanging,
        line.lead,
        line.width,
        line.indent,
        ascent,
        descent,
        line.space_before,
        paragraph.from_right,
        ink_across(line) if paragraph.ink_of else None,
        line.length,
        place,
        line.overflows,
    )


def extents_of(line: Draft, middle: float) -> tuple[float, float]:
    return extents(line.paragraph, line.runs or line.paragraph.hanging(line.visible_end, line.end, 0), middle)


def ink_across(line: Draft) -> tuple[int, int] | None:
    """How far a line's ink reaches from its baseline towards the line before, and towards the next."""
    paragraph, options = line.paragraph, line.paragraph.options
    if not (ink := paragraph.ink_of and paragraph.ink_of(paragraph, line.runs)):
        return None
    before, after = math.ceil(-ink[1] - EPSILON), math.ceil(ink[3] - EPSILON)
    return (after, before) if options.vertical and options.columns == "rtl" else (before, after)


def extents(paragraph: ShapedParagraph, runs: list[GlyphRun], middle: float) -> tuple[float, float]:
    """The line's reach above and below its baseline; in a column, to the right and left of its axis."""
    options = paragraph.options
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
        metrics, largest = paragraph.shaper.content.base_style.fonts.first("Zyyy").metrics, paragraph.size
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
            zoom = run.size / run.item.style.size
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
