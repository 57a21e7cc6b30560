"""Spreading the lines of a long text over pages of one size, for `Layout.to_pdf(page_size=...)`.

The text is not laid out again. Each page is a window on the same block, and shows a range of its lines. Positions here
are in flow coordinates: u runs along the lines, and v across them. In horizontal text these are x and y.
"""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise
from operator import attrgetter

from ..block.block import Block
from ..block.bounds import PixelRect, ViewTransform
from ..block.painting import build_drawing
from ..support import validate
from ..support.errors import InvalidValueError, warn
from .model import PageModel, PlacedText
from .output_settings import OutputSettings
from .paper import paper_size


def paginate(block: Block, settings: OutputSettings, page_size: object, margin: object) -> Iterator[PageModel]:
    """Yield the pages that hold the block's lines. Along the lines, the block's box is centred on each page."""
    if settings.view.rotation:
        raise InvalidValueError("text that flows over pages cannot be rotated; leave out angle or page_size")
    if settings.curve is not None:
        raise InvalidValueError(
            "text that flows over pages cannot be curved; leave out curve or page_size",
            code="curve-with-page-size",
            key="curve",
        )
    vertical = block.options.vertical
    scale = settings.scale
    margin_size = validate.length("margin", margin, 0)
    page_width, page_height = map(round, paper_size("page_size", page_size))
    page_u_size, page_v_size = (page_height, page_width) if vertical else (page_width, page_height)

    line_length = block.line_length * scale
    if line_length > page_u_size + 1:
        option = "height" if vertical else "width"
        raise InvalidValueError(
            f"the lines are {line_length:.0f} points long, but the page has {page_u_size}; give a smaller {option}"
        )
    u_start = round((line_length - page_u_size) / 2)
    u_end = u_start + page_u_size
    _warn_of_lines_off_the_page(block, page_start=u_start / scale, page_end=u_end / scale)

    columns_run_leftward = vertical and block.options.columns == "rtl"
    first_lines = _first_lines_of_pages(block, scale, available_size=page_v_size - 2 * margin_size)
    for start, end in pairwise([*first_lines, len(block.lines)]):
        first_line = block.lines[start]
        if columns_run_leftward:
            v_start = round(first_line.high * scale + margin_size - page_v_size)
        else:
            v_start = round(first_line.low * scale - margin_size)
        frame = PixelRect(u_start, v_start, u_end, v_start + page_v_size)
        lines = range(start, end)
        yield PageModel(
            frame=frame.transposed() if vertical else frame,
            zoom=scale,
            points_per_unit=(scale, scale),
            background_color=settings.background,
            mode=settings.mode,
            items=[PlacedText(block, build_drawing(block, lines), ViewTransform(), lines=lines)],
        )


def _warn_of_lines_off_the_page(block: Block, page_start: float, page_end: float) -> None:
    """Warn of the first line that overflows its box so far that it leaves the page, which cannot grow."""
    for line in block.lines:
        if line.runs and (line.u < page_start - 1 or line.u + line.width > page_end + 1):
            text = validate.short_repr(block.text[line.start : line.visible_end])
            warn(
                f"the line {text} overflows its box, and the page's edge cuts it off; "
                "give a larger page_size, or let the line fit its box",
                code="line-off-page",
                key="page_size",
                details={"index": line.start},
            )
            return


def _first_lines_of_pages(block: Block, scale: float, available_size: float) -> list[int]:
    """Return the number of each page's first line. `available_size` is the space between the margins, in points."""
    lines = block.lines

    def size_of_lines(first: int, last: int) -> float:
        # Columns may run leftward, so either line may be the one with the higher v.
        return scale * (max(lines[first].high, lines[last].high) - min(lines[first].low, lines[last].low))

    first_lines = [0]
    number = 0
    while number < len(lines):
        line_size = size_of_lines(number, number)
        if line_size > available_size:
            raise InvalidValueError(
                f"a line takes {line_size:.0f} points, but the page has {max(available_size, 0):.0f} between its "
                "margins; give a larger page_size or a smaller margin"
            )
        if size_of_lines(first_lines[-1], number) > available_size:
            # This line starts a new page, unless an earlier line must start it to avoid a lone line.
            number = cut_without_lone_lines(block, number, earliest=first_lines[-1] + 1) or number
            first_lines.append(number)
        number += 1
    return first_lines


def cut_without_lone_lines(block: Block, latest: int, earliest: int) -> int | None:
    """Return the last line from `earliest` to `latest` before which a page can end well, or None if there is none.

    A page ends well between two paragraphs, or inside a paragraph that keeps at least two lines on each page. A single
    line would be what typesetters call a widow or an orphan. The page starts at the line before `earliest`.
    """

    def paragraph_of(line: int) -> int:
        if not 0 <= line < len(block.lines):
            return -1
        return bisect_right(block.paragraphs, block.lines[line].start, key=attrgetter("start"))

    for line in range(latest, earliest - 1, -1):
        paragraph = paragraph_of(line)
        if paragraph_of(line - 1) != paragraph:
            return line
        has_two_lines_before = line > earliest and paragraph_of(line - 2) == paragraph
        has_two_lines_after = paragraph_of(line + 1) == paragraph
        if has_two_lines_before and has_two_lines_after:
            return line
    return None
