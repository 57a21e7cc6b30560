"""Line boxes: finished lines, which are justified, in visual order, and have a height."""

from dataclasses import KW_ONLY, dataclass

from ..shaping.runs import GlyphRun
from .draft import Draft, PlaceInRegion
from .justify import justify
from .line_heights import ascent_and_descent, ink_ascent_and_descent
from .widths import INK_MARGIN


@dataclass(slots=True, eq=False, repr=False)
class LineBox:
    """A finished line, which holds the text from `start` to `end`.

    Positions are in flow coordinates: u runs along the lines and v across them. So (u, v) is (x, y) in horizontal
    text, and (y, x) in vertical text.
    """

    start: int
    visible_end: int  # where the trailing white space begins
    end: int
    level: int  # the bidi level of the paragraph
    runs: list[GlyphRun]  # from left to right
    hanging: list[GlyphRun]  # the trailing white space, in logical order
    lead: float  # the distance from the left edge of the first advance to the left edge of the line
    width: float  # without the indent and the trailing white space
    indent: float
    ascent: float
    descent: float
    space_before: float  # the gap between paragraphs, if the line is the first of one
    ink: tuple[int, int] | None = None  # with fit="ink", the ascent and the descent of the ink
    length: float | None = None  # the length that is available to the line, or None if there is no limit
    place: PlaceInRegion | None = None
    _: KW_ONLY
    from_right: bool = False  # the line starts at its right edge
    overflows: bool = False  # the text after a tab is too wide for its column (see tab_columns.py)
    # `place_lines` sets the remaining fields.
    u: float = 0.0  # the left edge of the visible text
    baseline: float = 0.0  # in vertical text, the axis of the column
    low: float = 0.0  # the smallest v of the line; in horizontal text, its top
    high: float = 0.0  # the largest v of the line

    @classmethod
    def alone(cls, runs: list[GlyphRun], start: int, end: int, level: int, ascent: float, descent: float) -> "LineBox":
        """Return a line of runs that go from left to right, with no indent, trailing white space or box."""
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
        )


def finish_line(line: Draft, text_middle: float) -> LineBox:
    """Make a line box of a draft: justify it, put its runs in visual order and find its height."""
    paragraph = line.paragraph
    place = line.place
    if line.length is not None and paragraph.options.align.startswith("justify"):
        margin = INK_MARGIN if paragraph.measure_ink else 0
        line = justify(line, line.length - margin)
    hanging = paragraph.hanging_runs(line.visible_end, line.end, line.indent + line.width)
    if place:
        ascent = place.ascent
        descent = place.descent
    else:
        ascent, descent = ascent_and_descent(paragraph, line.runs or hanging, text_middle)
    # Most arguments are passed by position, because keywords for all would take a twentieth of the time of a reflow.
    return LineBox(
        line.start,
        line.visible_end,
        line.end,
        paragraph.glyphs.level,
        paragraph.in_visual_order(line.runs),
        hanging,
        line.lead,
        line.width,
        line.indent,
        ascent,
        descent,
        line.space_before,
        ink_ascent_and_descent(line) if paragraph.measure_ink else None,
        line.length,
        place,
        from_right=paragraph.from_right,
        overflows=line.overflows,
    )
