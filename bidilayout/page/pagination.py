"""A long text over a run of pages."""

from bisect import bisect_right
from collections.abc import Iterator
from operator import attrgetter

from ..block.block import Block
from ..block.bounds import PixelRect, ViewTransform
from ..block.painting import build_drawing
from ..support import validate
from ..support.errors import InvalidValueError, warn
from .model import PageModel, PlacedText
from .output_settings import OutputSettings
from .paper import paper_size


def paginate(block: Block, canvas: OutputSettings, page_size: object, margin: object) -> Iterator[PageModel]:
    """Yield the pages that hold the block's lines, with the block's box in the middle of each."""
    if canvas.view.rotation:
        raise InvalidValueError("text that flows over pages cannot be turned; leave out angle or page_size")
    options, scale, edge = block.options, canvas.scale, validate.length("margin", margin, 0)
    along, across = map(round, paper_size("page_size", page_size)[:: -1 if options.vertical else 1])
    length = block.line_length * scale
    if length > along + 1:
        name = "height" if options.vertical else "width"
        raise InvalidValueError(
            f"the lines are {length:.0f} points long, but the page has {along}; give a smaller {name}"
        )
    left, leftward = round((length - along) / 2), options.vertical and options.columns == "rtl"
    _warn_of_lines_off_the_page(block, page_start=left / scale, page_end=(left + along) / scale)
    firsts = _first_lines(block, scale, across - 2 * edge)
    for lines in map(range, firsts, [*firsts[1:], len(block.lines)]):
        first = block.lines[lines.start]
        top = round(first.high * scale + edge - across if leftward else first.low * scale - edge)
        frame = PixelRect(left, top, left + along, top + across)
        page = PageModel(
            frame.transposed() if options.vertical else frame, scale, (scale, scale), canvas.background, canvas.mode
        )
        page.items.append(PlacedText(block, build_drawing(block, lines), ViewTransform(), lines=lines))
        yield page


def _warn_of_lines_off_the_page(block: Block, page_start: float, page_end: float) -> None:
    """Warn of the first line that overflows its box so far that it leaves the page, which cannot grow."""
    for line in block.lines:
        if line.runs and (line.u < page_start - 1 or line.u + line.width > page_end + 1):
            warn(
                f"the line {validate.short_repr(block.text[line.start : line.visible_end])} overflows its box, and the "
                "page's edge cuts it off; give a larger page_size, or let the line fit its box",
                code="line-off-page",
                key="page_size",
                details={"index": line.start},
            )
            return


def _first_lines(block: Block, scale: float, room: float) -> list[int]:
    lines, firsts = block.lines, [0]

    def reach(first: int, last: int) -> float:
        return scale * (max(lines[first].high, lines[last].high) - min(lines[first].low, lines[last].low))

    number = 0
    while number < len(lines):
        if reach(number, number) > room:
            raise InvalidValueError(
                f"a line takes {reach(number, number):.0f} points, but the page has {max(room, 0):.0f} between its "
                "margins; give a larger page_size or a smaller margin"
            )
        if reach(firsts[-1], number) > room:
            firsts.append(number := cut_without_lone_lines(block, number, firsts[-1] + 1) or number)
        number += 1
    return firsts


def cut_without_lone_lines(block: Block, cut: int, earliest: int) -> int | None:
    """The last cut from `earliest` up to `cut` that leaves no single line of a paragraph on either side."""

    def paragraph_of(line: int) -> int:
        if not 0 <= line < len(block.lines):
            return -1
        return bisect_right(block.paragraphs, block.lines[line].start, key=attrgetter("start"))

    for line in range(cut, earliest - 1, -1):
        own = paragraph_of(line)
        if paragraph_of(line - 1) != own or (
            line - 2 >= earliest - 1 and paragraph_of(line - 2) == own == paragraph_of(line + 1)
        ):
            return line
    return None
