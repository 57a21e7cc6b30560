"""The quick way to pixels for the usual case: small horizontal text in one colour.

It goes from the placed lines straight to cached sprites, without drawing steps. The pixels and the
frame are those of the general way, which a property test holds it to.
"""

import numpy as np

from ..page.bounds import PHASE_BITS, Frame, View
from ..page.page import Page
from ..page.runs import MATRICES, origins
from ..shaping.runs import Turn
from ..typefaces import Font
from .canvas import Canvas
from .masks import LARGEST_SMALL_SIZE, strike_of
from .sprites import BATCH, Plane, scatter

MATRIX = MATRICES[Turn.NONE]


def plain_cover(page: Page, canvas: Canvas) -> tuple[Frame, Plane] | None:
    """None if the page is not that simple."""
    options, content, placement = page._options, page._content, page._typeset.placement
    if options.vertical or content.inlines or len(content.paints.values) > 1 or len(content.text) > BATCH:
        return None
    paint = content.paints.values[0]
    if paint.underline or paint.strikethrough or paint.highlight or paint.stroke_width or options.shadow:
        return None
    if canvas.clip or placement.overflow_at is not None:  # ink may then lie very far from the box
        return None
    groups: dict[tuple[Font, float], tuple[list[int], list[float], list[float]]] = {}
    font, size = None, 0.0
    for line in placement.lines:
        row = line.row
        right = line.u - row.lead
        for run in row.runs:
            left, right = right, right + run.width
            if run.item.is_tab:
                continue
            if run.mirrors and "flip" in run.mirrors:
                return None
            if run.item.font is not font or run.size != size:
                font, size = run.item.font, run.size
                ids, us, vs = groups.setdefault((font, size), ([], [], []))
            own_us, own_vs = origins(run, left, line.baseline)
            ids += run.drawn.ids
            us += own_us
            vs += own_vs
    sprites: list[bytes] = []
    phases, view = [], View(canvas.scale)
    for (font, size), (ids, us, vs) in groups.items():
        if font.face.is_color or size * canvas.scale > LARGEST_SMALL_SIZE:
            return None
        phases.append(view.phases(us, vs))
        sprites += strike_of(font, size * canvas.scale, MATRIX).sprites(ids, phases[-1])
    if not sprites:
        return None
    pixels = (np.concatenate(phases, 1) if len(phases) > 1 else phases[0]) >> PHASE_BITS
    return scatter(sprites, pixels.astype(np.int32), canvas.padded(placement.length, placement.depth))[:2]
