"""Building a block from a text and its options."""

from collections.abc import Mapping
from typing import Any

from ..bidi import Paragraph
from ..display.reshaped import warn_if_reshaped
from ..lines.line_boxes import LineBox, extents
from ..lines.shaped import ShapedParagraph
from ..request.content import Content, Text, flatten
from ..request.options import Options, resolve_options
from ..segment.blanks import BLANKS
from ..shaping.drawn_text import replace_undrawable
from ..shaping.itemize import itemize
from ..shaping.shaper import Shaper
from ..typefaces.missing import report_missing, report_missing_characters
from .block import Block
from .shaped_text import ShapedText
from .typeset import typeset


def build_block(text: Text, given: Mapping[str, Any], report: bool = True) -> Block:
    """What `layout` wraps. Without `report`, missing glyphs are left to the caller."""
    options = resolve_options(given)
    return build_block_of_content(flatten(text, options), options, report)


def build_block_of_content(content: Content, options: Options, report: bool) -> Block:
    # Under a left-to-right override, text in visual order reads rightly.
    if not (
        content.directional_ranges
        and any(zone.kind == "overrides" and zone.value == "ltr" for zone in content.directional_ranges)
    ):
        warn_if_reshaped(content.text)
    return reported(typeset(ShapedText(content, options), options), report)


def build_block_for_drawing(text: Text, options: Options) -> Block:
    """One that is never broken again."""
    block = line_alone(text, options) if options.has_only_basic_options and type(text) is str else None
    return block or build_block_of_content(flatten(text, options), options, True)


# One line with no box: the same stages, without breaking and placing, which have nothing to decide for it.
#
# A property test holds the result to that of a `Layout`.


def line_alone(text: str, options: Options) -> Block | None:
    """For options that are `only_style`. None if the text turns out to need more."""
    if not text or text[-1] in BLANKS or "\t" in text or replace_undrawable(text) != text:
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


# Telling the caller of characters that no font has.


def reported(block: Block, report: bool = True) -> Block:
    """Without `report`, those of the text are left to the caller, unless it is strict."""
    strict = block.options.strict
    if block.missing and (report or strict):
        report_missing(block.text, block.missing, strict)
    if block.options.overflow.endswith("ellipsis"):
        items = [run.item for run in block.lines[-1].runs if run.item.inserted and 0 in run.ids]
        if absent := [c for item in items for c in item.inserted if not item.font.face.can_show(c)]:
            report_missing_characters(absent, "in the ellipsis", strict)
    return block
