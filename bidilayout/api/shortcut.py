"""One line with no box: the same stages, without breaking and placing, which have nothing to decide for it.

A property test holds the result to that of a `Layout`.
"""

from ..bidi import Paragraph
from ..block.block import Block
from ..display.reshaped import warn_if_reshaped
from ..lines.line_boxes import LineBox, extents
from ..lines.shaped import ShapedParagraph
from ..request.content import flatten
from ..request.options import Options
from ..segment.blanks import BLANKS
from ..shaping.itemize import itemize
from ..shaping.shaper import Shaper
from ..shaping.source import drawable


def line_alone(text: str, options: Options) -> Block | None:
    """For options that are `only_style`. None if the text turns out to need more."""
    if not text or text[-1] in BLANKS or "\t" in text or drawable(text) != text:
        return None
    content, paragraph, missing = flatten(text, options), Paragraph(text, 0, options.direction, None, ()), list[int]()
    items = itemize(paragraph, text, content, options, missing)
    if missing:
        return None
    shaped = ShapedParagraph(paragraph, items, Shaper(text, content, 0, len(text)), options)
    runs = shaped.visual(shaped.runs)
    line = LineBox.alone(runs, 0, len(text), paragraph.level, *extents(shaped, runs, 0))
    line.baseline, line.high = line.ascent, line.ascent + line.descent
    warn_if_reshaped(text)
    return Block(content, options, [paragraph], [line], shaped.size, [], line.width, line.high, None)
