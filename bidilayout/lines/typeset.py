"""The way of a text from its content to placed lines."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain

from ..bidi.paragraph import Paragraph, split_paragraphs
from ..bidi.protocols import Zone
from ..request.content import Content
from ..request.options import Options
from ..shaping.itemize import itemize
from ..shaping.runs import Item
from ..shaping.shaper import Shaper
from ..shaping.source import drawn_text
from .breaking import break_lines
from .draft import Draft
from .fitting import largest_fitting_size, truncate
from .hyphenation import require_pyphen
from .placing import Placement, place
from .rows import finish, middle_of_text
from .shaped import ShapedParagraph


@dataclass(slots=True, eq=False, repr=False)
class Typeset:
    placement: Placement
    size: float
    missing: list[int]
    paragraphs: list[Paragraph]


def typeset(content: Content, options: Options) -> Typeset:
    if options.hyphenate:
        require_pyphen()
    direction, zones = options.direction, content.zones
    if options.vertical and options.orientation == "upright":  # as in CSS, all of it then reads downward
        direction, zones = "ltr", [Zone(0, len(content.text), "overrides", "ltr")]
    text = drawn_text(content, options.tailoring)
    paragraphs = split_paragraphs(content.text, direction, options.tailoring, zones)
    items: list[list[Item]] = []
    missing: list[int] = []
    for paragraph in paragraphs:
        items.append(itemize(paragraph, text, content, options, missing))
    middle = 0.0 if options.line_height is None else middle_of_text(chain.from_iterable(items))

    def shape(paragraph: Paragraph, own: list[Item]) -> ShapedParagraph:
        return ShapedParagraph(paragraph, own, Shaper(text, content, paragraph.start, paragraph.end), options)

    # Shaped one at a time: what is cut off is never shaped, and what is done is let go.
    shaped: Iterable[ShapedParagraph] = map(shape, paragraphs, items)
    size = content.base.size
    if options.overflow == "shrink":
        shaped = list(shaped)
        size = largest_fitting_size(shaped, options, middle)
        shaped = [paragraph.resized(size) for paragraph in shaped]
    lines: Iterable[Draft] = chain.from_iterable(map(break_lines, shaped))
    if options.overflow == "ellipsis":
        lines = truncate(lines, options, middle)
    rows = [finish(line, middle) for line in lines]
    return Typeset(place(rows, options), size, missing[: bisect_left(missing, rows[-1].end)], paragraphs)
