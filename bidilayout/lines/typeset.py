"""The way of a text from its content to placed lines."""

from collections.abc import Iterable
from typing import NamedTuple

from ..bidi.paragraph import Paragraph, split_paragraphs
from ..bidi.protocols import Zone
from ..content import Content
from ..options import Options
from ..shaping.itemize import itemize
from ..shaping.shaper import Shaper
from ..shaping.source import drawn_text
from .breaking import break_lines
from .draft import Draft
from .fitting import largest_fitting_size, truncate
from .hyphenation import require_pyphen
from .placing import Placement, place
from .rows import finish, middle_of_text
from .shaped import ShapedParagraph


class Typeset(NamedTuple):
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
    itemized = [itemize(paragraph, text, content, options) for paragraph in paragraphs]
    middle = 0.0
    if options.line_height is not None:
        middle = middle_of_text(item for items, _ in itemized for item in items)

    # Shaped one at a time: what is cut off is never shaped, and what is done is let go.
    shaped: Iterable[ShapedParagraph] = (
        ShapedParagraph(paragraph, items, Shaper(text, content, paragraph.start, paragraph.end), options)
        for paragraph, (items, _) in zip(paragraphs, itemized)
    )
    size = content.base.size
    if options.overflow == "shrink":
        shaped = list(shaped)
        size = largest_fitting_size(shaped, options, middle)
        shaped = [paragraph.resized(size) for paragraph in shaped]
    lines: Iterable[Draft] = (line for paragraph in shaped for line in break_lines(paragraph))
    if options.overflow == "ellipsis":
        lines = truncate(lines, options, middle)
    rows = [finish(line, options.line_length, middle) for line in lines]
    missing = [index for _, absent in itemized for index in absent if index < rows[-1].end]
    return Typeset(place(rows, options), size, missing, paragraphs)
