"""Building a block from a caller's text and options, and warning the caller of what is wrong with that text."""

from collections.abc import Mapping
from typing import Any

from ..bidi import Paragraph
from ..display.reshaped import warn_if_reshaped
from ..lines.line_boxes import LineBox
from ..lines.line_heights import ascent_and_descent
from ..lines.paragraph_glyphs import shape_paragraph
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

_MISSING_GLYPH_ID = 0  # .notdef, which fonts draw as a box


def build_block(text: Text, keywords: Mapping[str, Any], report: bool = True) -> Block:
    """Check the keyword arguments of `layout`, and lay the text out.

    With `report=False`, the caller takes over the warning about characters that no font has.
    """
    options = resolve_options(keywords)
    return build_block_of_content(flatten(text, options), options, report=report)


def build_block_of_content(content: Content, options: Options, report: bool) -> Block:
    """Lay out a text whose spans are already flattened. `report` is as for `build_block`."""
    _warn_if_in_visual_order(content)
    block = typeset(ShapedText(content, options), options)
    return report_missing_glyphs(block, report=report)


def check_text_for_later(content: Content, options: Options) -> ShapedText:
    """Give the warnings that `build_block` gives of the whole text, and return it ready for `typeset`."""
    _warn_if_in_visual_order(content)
    source = ShapedText(content, options)
    if missing := source.itemize_in_advance():
        report_missing(content.text, missing, options.strict)
    return source


def _warn_if_in_visual_order(content: Content) -> None:
    ranges = content.directional_ranges
    # Text that is stored in visual order reads correctly under a left-to-right override, so it needs no warning.
    has_ltr_override = ranges and any(each.kind == "overrides" and each.value == "ltr" for each in ranges)
    if not has_ltr_override:
        warn_if_reshaped(content.text)


def build_block_for_drawing(text: Text, options: Options) -> Block:
    """Lay out a text for drawing only. The result may not support reflow."""
    block = build_single_line(text, options) if options.has_only_basic_options and type(text) is str else None
    return block or build_block_of_content(flatten(text, options), options, report=True)


def build_single_line(text: str, options: Options) -> Block | None:
    """Lay out one line that has no box, or return None if the text needs more than that.

    The options must have `has_only_basic_options`. The stages are the usual ones, without line breaking and placement,
    which have nothing to decide for such a line. A property test checks that the result equals that of `layout`.
    """
    if not text or text[-1] in BLANKS or "\t" in text or replace_undrawable(text) != text:
        return None
    content = flatten(text, options)
    paragraph = Paragraph(text, 0, options.direction, None, ())  # no tailoring and no directional ranges
    missing: list[int] = []
    items = itemize(paragraph, text, content, options, missing)
    if missing:
        return None
    glyphs = shape_paragraph(paragraph, items, Shaper(text, content, 0, len(text)))
    shaped = ShapedParagraph(glyphs, options)
    runs = shaped.in_visual_order(glyphs.runs)
    ascent, descent = ascent_and_descent(shaped, runs, text_middle=0)
    line = LineBox.alone(runs, 0, len(text), paragraph.level, ascent, descent)
    line.baseline = ascent
    line.high = ascent + descent
    warn_if_reshaped(text)
    return Block(
        content=content,
        options=options,
        paragraphs=[paragraph],
        lines=[line],
        size=glyphs.size,
        missing=[],
        line_length=line.width,
        block_size=line.high,
    )


def report_missing_glyphs(block: Block, report: bool = True) -> Block:
    """Warn of the characters that no font has, in the text, its ellipsis and its leaders. Return the same block.

    With the option `strict`, raise an error instead. Otherwise `report=False` leaves those of the text to the caller.
    """
    strict = block.options.strict
    if block.missing and (report or strict):
        report_missing(block.text, block.missing, strict)
    if block.options.overflow.endswith("ellipsis"):
        missing_characters = [
            character
            for run in block.lines[-1].runs
            if run.item.inserted and _MISSING_GLYPH_ID in run.ids
            for character in run.item.inserted
            if not run.item.font.face.can_show(character)
        ]
        if missing_characters:
            report_missing_characters(missing_characters, "in the ellipsis", strict)
    if block.options.tabs:
        missing_characters = [
            character
            for line in block.lines
            for run in line.runs + line.hanging
            if run.item.leader and _MISSING_GLYPH_ID in run.ids
            for character in run.item.leader
            if not run.item.font.face.can_show(character)
        ]
        if missing_characters:
            report_missing_characters(missing_characters, "in a leader of tabs", strict)
    return block
