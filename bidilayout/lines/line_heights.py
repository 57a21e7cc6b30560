"""The height of a line: its ascent above the baseline and its descent below it.

In vertical text the baseline is the axis of a column, and ascent and descent are the column's two halves.
"""

import math

from ..request.options import Options
from ..shaping.runs import GlyphRun
from ..typefaces import FontChain
from .draft import Draft
from .shaped import ShapedParagraph
from .widths import EPSILON

# The text middle, in em, when no font is requested. It lies between those of the bundled Latin and Naskh fonts.
_MIDDLE_OF_BUNDLED_FONTS = 0.3
# A bundled font that is taller than this many em keeps its own middle. Only Nastaliq is, which the language chooses.
_TALL_FONT_HEIGHT = 2.0


def middle_of_text(fonts: FontChain) -> float:
    """Return the *text middle*: how many em above the baseline the middle of a line lies if `line_height` is set.

    As in CSS, it depends on the first font alone, so that the baseline does not move with the text of the line.
    """
    font = fonts.requested[0] if fonts.requested else fonts.first("Arab")
    metrics = font.metrics
    if fonts.requested or metrics.ascent + metrics.descent > _TALL_FONT_HEIGHT:
        return (metrics.ascent - metrics.descent) / 2 * font.scale
    return _MIDDLE_OF_BUNDLED_FONTS


def ascent_and_descent(paragraph: ShapedParagraph, runs: list[GlyphRun], text_middle: float) -> tuple[float, float]:
    """Return the ascent and the descent of a line of these runs, in pixels."""
    options = paragraph.options
    max_ascent = max_descent = 0.0
    has_images = has_shifts = False
    font = None
    size = 0.0
    for run in runs:
        item = run.item
        if item.inline is not None:
            has_images = True
        if item.style.baseline_shift:
            has_shifts = True
        if item.font is not font or run.size != size:
            font = item.font
            size = run.size
            # This runs for every line, where comparisons are faster than calls of max().
            ascent = font.metrics.ascent * size
            descent = font.metrics.descent * size
            if ascent > max_ascent:
                max_ascent = ascent
            if descent > max_descent:
                max_descent = descent
    if font is None:
        # An empty line has the height of the first font. "Zyyy" is the code of the common script.
        font = paragraph.glyphs.shaper.content.base_style.fonts.first("Zyyy")
        size = paragraph.glyphs.size * font.scale
        max_ascent = font.metrics.ascent * size
        max_descent = font.metrics.descent * size

    if options.line_height is None:
        if has_shifts:
            max_ascent, max_descent = _grown_for_shifts(max_ascent, max_descent, runs, vertical=options.vertical)
        ascent = _round_to_pixel(max_ascent)
        descent = _round_to_pixel(max_descent)
    else:
        max_size = _largest_text_size(runs) if runs else paragraph.glyphs.size
        ascent = _round_to_pixel((options.line_height / 2 + text_middle) * max_size)
        descent = options.line_height * max_size - ascent
    if options.vertical:
        ascent = descent = (ascent + descent) / 2
    if has_images:
        return _grown_for_images(ascent, descent, runs, options)
    return ascent, descent


def _largest_text_size(runs: list[GlyphRun]) -> float:
    """Return the size that `line_height` multiplies. Neither a font's scale nor that of a superscript changes it."""
    largest = 0.0
    for run in runs:
        item = run.item
        size = run.size / (item.style.script_scale * item.font.scale)
        if size > largest:
            largest = size
    return largest


def _grown_for_shifts(ascent: float, descent: float, runs: list[GlyphRun], *, vertical: bool) -> tuple[float, float]:
    """Return the ascent and the descent, made large enough for the runs that are raised or lowered."""
    if all(run.item.style.baseline_shift for run in runs):
        # A line of nothing but a superscript is still as high as the text around it.
        ascent = max(run.item.font.metrics.ascent * run.size / run.item.style.script_scale for run in runs)
        descent = max(run.item.font.metrics.descent * run.size / run.item.style.script_scale for run in runs)
    if vertical:
        ascent = descent = (ascent + descent) / 2
    for run in runs:
        metrics = run.item.font.metrics
        if vertical:
            above = below = (metrics.ascent + metrics.descent) / 2 * run.size + abs(run.offset_in_column)
        else:
            above = metrics.ascent * run.size + run.baseline_shift
            below = metrics.descent * run.size - run.baseline_shift
        ascent = max(ascent, above)
        descent = max(descent, below)
    return ascent, descent


def _grown_for_images(ascent: float, descent: float, runs: list[GlyphRun], options: Options) -> tuple[float, float]:
    """Return the ascent and the descent, made large enough for the inline images among the runs."""
    for run in runs:
        if image := run.item.inline:
            zoom = run.zoom
            shift = run.item.style.baseline_shift if options.line_height is None else 0
            if options.vertical:
                above = below = image.width / 2 + abs(shift)
            else:
                above = image.height - image.descent + shift
                below = image.descent - shift
            ascent = max(ascent, float(math.ceil(above * zoom - EPSILON)))
            descent = max(descent, float(math.ceil(below * zoom - EPSILON)))
    return ascent, descent


def _round_to_pixel(pixels: float) -> float:
    """Round to a whole pixel, but not to 0. Baselines on whole pixels keep the strokes of all lines equally sharp."""
    return float(round(pixels)) or pixels


def ascent_and_descent_of_draft(line: Draft, text_middle: float) -> tuple[float, float]:
    """Return the ascent and the descent of a draft. A blank line takes them from its white space."""
    runs = line.runs or line.paragraph.hanging_runs(line.visible_end, line.end, 0)
    return ascent_and_descent(line.paragraph, runs, text_middle)


def ink_ascent_and_descent(line: Draft) -> tuple[int, int] | None:
    """Return how many pixels a line's ink reaches from its baseline towards the line before, and towards the next.

    The result is None if the line has no ink, or if lines are not measured by their ink.
    """
    paragraph = line.paragraph
    ink = paragraph.measure_ink(paragraph, line.runs) if paragraph.measure_ink else None
    if not ink:
        return None
    _, least_v, _, greatest_v = ink
    towards_lower_v = math.ceil(-least_v - EPSILON)
    towards_higher_v = math.ceil(greatest_v - EPSILON)
    if paragraph.options.vertical and paragraph.options.columns == "rtl":
        return towards_higher_v, towards_lower_v
    return towards_lower_v, towards_higher_v
