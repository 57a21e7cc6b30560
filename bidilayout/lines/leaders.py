"""Tab leaders: the dots that lead the eye across a tab, as in a table of contents.

The dots are the glyphs of the tab itself. So for carets, labels and copied text, there is only a tab. They are added
once the lines are placed, on one grid for the whole box, so that the dots of all rows line up. For the same reason
they have the font and the size of the text outside all spans.
"""

import math
from dataclasses import replace

from ..shaping.inserted import leader_item
from ..shaping.runs import GlyphRun
from ..support.errors import LimitError
from .line_boxes import LineBox
from .shaped import ShapedParagraph
from .widths import EPSILON

_GAP_BESIDE_TEXT = 0.1  # in em
_MAX_GLYPHS_OF_LEADER = 100_000


def add_leaders(line: LineBox, paragraph: ShapedParagraph) -> None:
    """Replace each tab of a placed line that has a leader by a run that shows the leader."""
    left = line.u - line.lead
    line.runs, right = _with_leaders(line.runs, left, paragraph)
    # A tab at the end of a row hangs outside its line. Its leader is a line to write on, as in a form.
    ends_row = line.end == paragraph.glyphs.row_end(line.start)
    if not ends_row or not line.hanging:
        return
    box_left = line.place.left if line.place else 0.0
    limits = (-math.inf, math.inf) if line.length is None else (box_left, box_left + line.length)
    if line.from_right:
        hanging_left = left - sum(run.width for run in line.hanging)
        from_left, _ = _with_leaders(line.hanging[::-1], hanging_left, paragraph, limits)
        line.hanging = from_left[::-1]
    else:
        line.hanging, _ = _with_leaders(line.hanging, right, paragraph, limits)


def _with_leaders(
    runs: list[GlyphRun], left: float, paragraph: ShapedParagraph, limits: tuple[float, float] = (-math.inf, math.inf)
) -> tuple[list[GlyphRun], float]:
    """Return runs that go to the right from `left`, with their leaders, and the right edge of the last.

    No leader passes `limits`, which are the least and the greatest u.
    """
    result = []
    for run in runs:
        result.append(_fill_tab(run, left, paragraph, limits) if run.item.leader else run)
        left += run.width
    return result, left


def _fill_tab(tab: GlyphRun, left: float, paragraph: ShapedParagraph, limits: tuple[float, float]) -> GlyphRun:
    """Return a run of the tab's width that repeats its leader in each step of the grid that the tab covers."""
    glyphs = paragraph.glyphs
    item = leader_item(tab.item, glyphs.shaper.content.base_style, paragraph.options)
    # The unit is one copy of the leader's text. Its width is the step of the grid.
    unit = glyphs.shaper.shape_inserted(item, glyphs.scaled_size(item, glyphs.size), tab.start)
    if unit.width < EPSILON:
        return tab
    gap = _GAP_BESIDE_TEXT * glyphs.size
    right = left + tab.width
    least_u, greatest_u = limits
    first_step = math.ceil(max(left + gap, least_u) / unit.width - EPSILON)
    end_step = math.floor(min(right - gap, greatest_u) / unit.width + EPSILON)
    count = end_step - first_step
    if count < 1:
        return tab
    if count * len(unit.ids) > _MAX_GLYPHS_OF_LEADER:
        raise LimitError(f"a leader in tabs needs more than {_MAX_GLYPHS_OF_LEADER:,} glyphs, which is the limit")

    # The last glyph takes the advance that is left over, and offsets move all glyphs onto the grid.
    starts_at_right = unit.backward and paragraph.options.reorders
    distance_to_grid = right - end_step * unit.width if starts_at_right else first_step * unit.width - left
    shift = distance_to_grid / unit.scale  # in font units
    left_over = (tab.width - count * unit.width) / unit.scale
    advances = unit.advances() * count
    advances[-1] += left_over
    offsets = [offset + (-shift if unit.backward else shift) for offset in unit.offsets_along()] * count
    if unit.backward:
        offsets[-1] += left_over  # the origin of such a glyph is at the end of its advance
    repeated = replace(
        unit,
        item=replace(item, start=tab.start, end=tab.end, is_tab=True, inserted=""),
        start=tab.start,
        end=tab.end,
        ids=list(unit.ids) * count,
        clusters=[tab.start] * len(advances),
        dy=list(unit.dy) * count,
        mirrors=list(unit.mirrors) * count,
        sources=(),
    )
    return repeated.copy_with(advances=advances, dx=offsets)
