"""The way of a text from its content to placed lines."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, islice

import numpy as np

from ..bidi.classes import AL, L, R
from ..bidi.paragraph import SEPARATORS, Paragraph, split_paragraphs
from ..bidi.protocols import Zone
from ..lines.breaking import break_lines
from ..lines.draft import Draft
from ..lines.hyphenation import require_pyphen
from ..lines.line_boxes import LineBox, extents, finish, middle_of_text
from ..lines.placing import place
from ..lines.shaped import EPSILON, ShapedParagraph
from ..request.content import Content
from ..request.options import Options
from ..shaping.itemize import itemize
from ..shaping.runs import GlyphRun, Item
from ..shaping.shaper import Shaper
from ..shaping.source import drawn_text
from ..support.errors import LimitError
from ..ucd import BIDI_CLASS
from .block import Block
from .bounds import View, flow_bounds
from .painting import drawing_of
from .rect import Rect

# Each takes a kilobyte or two, however few its characters.
MAX_LINES, MAX_RUNS = 1_000_000, 2_000_000
_LONG_PARAGRAPH = 100
_CHANGES = "changes of direction, script or font"


def typeset(content: Content, options: Options) -> Block:
    if options.hyphenate:
        require_pyphen()
    direction, zones = options.direction, content.zones
    if options.vertical and options.orientation == "upright":  # as in CSS, all of it then reads downward
        direction, zones = "ltr", [Zone(0, len(content.text), "overrides", "ltr")]
    if len(content.text) > MAX_LINES:
        _check_count(sum(map(content.text.count, SEPARATORS)) - content.text.count("\r\n"), MAX_LINES, "paragraphs")
    if len(content.text) > MAX_RUNS:  # before any level is resolved
        strong = re.sub(f"[^{L}{R}]+", "", BIDI_CLASS.classify(content.text).replace(AL, R))
        _check_count(strong.count(L + R) + strong.count(R + L) + 1, MAX_RUNS, _CHANGES)
    text = drawn_text(content, options.tailoring)
    paragraphs = split_paragraphs(content.text, direction, options.tailoring, zones)
    items: list[list[Item]] = []
    missing: list[int] = []
    for paragraph in paragraphs:
        items.append(itemize(paragraph, text, content, options, missing))
    if len(text) > MAX_RUNS:
        _check_count(sum(map(len, items)), MAX_RUNS, _CHANGES)
    middle = 0.0 if options.line_height is None else middle_of_text(content.base.fonts)

    def shape(paragraph: Paragraph, own: list[Item]) -> ShapedParagraph:
        shaped = ShapedParagraph(paragraph, own, Shaper(text, content, paragraph.start, paragraph.end), options)
        if options.fit == "ink":
            shaped.ink_of = partial(_ink_of, middle)
        return shaped

    # Shaped one at a time: what is cut off is never shaped, and what is done is let go.
    shaped: Iterable[ShapedParagraph] = map(shape, paragraphs, items)
    size = content.base.size
    if options.overflow == "shrink":
        from ..lines.fitting import largest_fitting_size

        shaped = list(shaped)
        size = largest_fitting_size(shaped, options, middle)
        shaped = [paragraph.resized(size) for paragraph in shaped]
    if len(text) > MAX_LINES and options.line_length is not None and options.overflow != "ellipsis":
        shaped = _refusing_too_many_lines(shaped, options.line_length)
    lines: Iterable[Draft] = chain.from_iterable(map(break_lines, shaped))
    if options.overflow == "ellipsis":
        from ..lines.fitting import truncate

        lines = truncate(lines, options, middle)
    boxes = [finish(line, middle) for line in islice(lines, MAX_LINES + 1)]
    _check_count(len(boxes), MAX_LINES, "lines")
    del missing[bisect_left(missing, boxes[-1].end) :]
    return Block(content, options, paragraphs, boxes, size, missing, *place(boxes, options))


def _check_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise LimitError(f"the text has more than {limit:,} {what}, which is the limit. Split it.")


def _refusing_too_many_lines(paragraphs: Iterable[ShapedParagraph], length: float) -> Iterator[ShapedParagraph]:
    """Without breaking them. A cluster that is no space takes its share of a line, or a whole line if it is wider."""
    least = 0.0
    for paragraph in paragraphs:
        for run in paragraph.runs if paragraph.end - paragraph.start > _LONG_PARAGRAPH else ():
            counts = (np.diff(run.clusters, prepend=-1) != 0) & (np.array(run.ids) != run.item.font.glyph_id(" "))
            least += (np.diff(run.edges)[counts] * run.scale / max(length, EPSILON)).clip(0, 1).sum()
        _check_count(int(least), MAX_LINES, "lines")
        yield paragraph


def _ink_of(middle: float, paragraph: ShapedParagraph, runs: list[GlyphRun]) -> Rect | None:
    """All that these runs would paint as a line of their own, with its left edge and baseline at the origin."""
    if not runs:
        return None
    start, end, width = runs[0].start, runs[-1].end, sum(run.width for run in runs)
    ascent, descent = extents(paragraph, runs, middle)
    line = LineBox(start, end, end, paragraph.level, paragraph.visual(runs), [], 0, width, 0, ascent, descent, 0, False)
    line.low, line.high = -ascent, descent
    block = Block(paragraph.shaper.content, paragraph.options, [], [line], paragraph.size, [], width, 0, None)
    return flow_bounds(drawing_of(block), View())
