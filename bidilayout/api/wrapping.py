"""The public function `wrap`, which breaks a text into lines and returns them as plain strings."""

from typing import Any, Unpack

from ..bidi.cut_text import controls_for_cut
from ..block.block import Block
from ..block.building import build_block
from ..display.arabic_shaping import needs_shaping, remove_used_joiners
from ..display.ordering import display_run
from ..lines.draft import HYPHEN
from ..lines.line_boxes import LineBox
from ..lines.opportunities import SOFT_HYPHEN
from ..request.content import Text
from ..request.keywords import expand_options_in_signature
from ..request.options import Alignment, FlowOptions
from ..request.style import Length
from ..shaping.drawn_text import with_digit_shapes
from ..support import validate
from ..support.errors import warn
from .unshaped import prepare_for_unshaped_drawing

_TERMINAL_CODE_START = "\x1b["


@expand_options_in_signature
def wrap(
    text: Text,
    width: Length,
    *,
    visual: bool = False,
    shaped: bool = False,
    cells: bool = False,
    align: Alignment | None = None,
    **options: Unpack[FlowOptions],
) -> list[str]:
    """Break a text at a width, and return its lines as strings.

    A length is a number of pixels, or a string with a unit such as "12pt" or "80mm". One pixel equals 1pt.
    A font from `truetype` brings its own options, which take the place of the defaults below.

    Args:
        text: The text as it is typed: a string, or a list of strings, `Span` objects and `Inline` images.
        width: The width of a line, in pixels. With `cells`, it is a whole number of a terminal's cells.
        visual: Whether each line is in display order, for a renderer that knows no bidi. Default: False.
        shaped: Whether Arabic letters become presentation forms, for a renderer that does not join them.
            They are then measured without kerning or ligatures, unless `features` asks for those. Default: False.
        cells: Whether the text is for a terminal. Colour codes then take no space, and no font is loaded.
            The only other options are then `direction`, `tailoring`, `indent`, `tab_size`, `split_words`,
            `max_lines`, `overflow="ellipsis"`, `ellipsis`, `ellipsis_at` and `align`. Default: False.
        align: The alignment, as in `layout`. With `cells`, spaces are added to align the lines.
            Default: None. Then no line is moved to the right.
        {options}

    Returns:
        The lines, with any hyphen or ellipsis, and without trailing white space. An empty text has no lines.

    Raises:
        InvalidTypeError: An argument has the wrong type, or an option has an unknown name.
        InvalidValueError: An option has a value that cannot be used.
        FontError: A font cannot be found or read.
        MissingGlyphError: `strict` is set, and no font has a character of the text.
        LimitError: The text or the result is too large.

    Example:
        >>> import bidilayout as bl
        >>> bl.wrap("one two three", 100)
        ['one two', 'three']
    """
    layout_options: dict[str, Any] = {**options} if align is None else {**options, "align": align}
    validate.flag("visual", visual)
    if validate.flag("cells", cells):
        from ..integrations.terminal_wrapping import wrap_cells

        return wrap_cells(text, width, layout_options, visual=visual, shaped=validate.flag("shaped", shaped))
    if isinstance(text, str) and _TERMINAL_CODE_START in text:
        warn(
            "the text has a terminal's colour codes, which are taken for letters; pass cells=True (--cells)",
            code="terminal-codes",
        )
    layout_options["width"] = width
    if validate.flag("shaped", shaped):
        text, layout_options = prepare_for_unshaped_drawing(text, layout_options)
        lines = _line_strings(build_block(text, layout_options), visual=visual)
        return [remove_used_joiners(line) for line in lines]
    block = build_block(text, layout_options)
    if visual and needs_shaping(block.text):
        warn(
            "Arabic letters in display order will be drawn unjoined, or joined the wrong way round. "
            "Pass shaped=True (--shaped) as well.",
            code="unshaped-display-text",
        )
    return _line_strings(block, visual=visual)


def _line_strings(block: Block, *, visual: bool) -> list[str]:
    """Return the block's lines in logical or in display order. An empty text has no lines."""
    if not block.text:
        return []
    if not visual:
        return [_in_logical_order(block, line) for line in block.lines]
    text = with_digit_shapes(block.content, block.options.tailoring)
    return [_in_display_order(line, text) for line in block.lines]


def _in_logical_order(block: Block, line: LineBox) -> str:
    """Return a line's text, with the ellipsis or the hyphen that the layout has added to it."""
    has_inserted_text = any(run.item.inserted for run in line.runs)
    if line is block.lines[-1] and (block.omitted or block.truncated_at == line.visible_end):
        head = range(line.start, block.omitted.start if block.omitted else line.visible_end)
        tail = range(block.omitted.stop, line.visible_end) if block.omitted else range(0)
        controls = controls_for_cut(block.text, head, tail)
        head_text = block.text[head.start : head.stop] + controls.before_ellipsis
        tail_text = controls.after_ellipsis + block.text[tail.start : tail.stop] + controls.at_end
        return head_text + (block.options.ellipsis if has_inserted_text else "") + tail_text
    text = block.text[line.start : line.visible_end]
    return text.removesuffix(SOFT_HYPHEN) + HYPHEN if has_inserted_text else text


def _in_display_order(line: LineBox, text: str) -> str:
    """Return a line's characters from left to right. `text` is the text of the whole block."""
    return "".join(display_run(run.item.inserted or text[run.start : run.end], run.level) for run in line.runs)
