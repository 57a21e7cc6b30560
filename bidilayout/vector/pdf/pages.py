"""Which lines go on which page, and where."""

from collections.abc import Iterator
from typing import NamedTuple

from ...block.block import Block
from ...block.bounds import Frame
from ...block.painting import drawing_of
from ...block.steps import Drawing
from ...lines.line_boxes import LineBox
from ...page.canvas import Canvas
from ...support import validate
from ...support.errors import InvalidValueError, LimitError

PAPER = {"a3": (842, 1191), "a4": (595, 842), "a5": (420, 595), "letter": (612, 792), "legal": (612, 1008)}
LONGEST_SIDE = 14_400  # points; ISO 32000, annex C


class Sheet(NamedTuple):
    lines: range
    frame: Frame  # the part of the layout's plane, scaled, that the page shows
    drawing: Drawing


def single_sheet(block: Block, drawing: Drawing, canvas: Canvas) -> Sheet:
    frame = canvas.frame(block, drawing)
    if max(frame.size) > LONGEST_SIDE:
        raise LimitError(
            f"the page would be {frame.size[0]:,} by {frame.size[1]:,} points, but PDF holds at most "
            f"{LONGEST_SIDE:,} a side. Give a page_size, and the text flows over pages."
        )
    return Sheet(range(len(block.lines)), frame, drawing)


def flowing_sheets(block: Block, canvas: Canvas, page_size: object, margin: object) -> Iterator[Sheet]:
    if canvas.view.turn:
        raise InvalidValueError("text that flows over pages cannot be turned; leave out angle or page_size")
    return _flow(block, canvas.scale, _paper(page_size), validate.length("margin", margin, 0))


def _paper(size: object) -> tuple[int, int]:
    if isinstance(size, str):
        return PAPER[validate.choice("page_size, if not (width, height),", size.lower(), PAPER)]
    if not isinstance(size, tuple | list) or len(size) != 2:
        raise validate.wrong_type("page_size", size, '(width, height) in points, or a name such as "a4"')
    width, height = (round(validate.length("page_size", side, 3, LONGEST_SIDE)) for side in size)
    return width, height


def _flow(block: Block, scale: float, paper: tuple[int, int], margin: float) -> Iterator[Sheet]:
    options = block.options
    along, across = paper[::-1] if options.vertical else paper
    length = block.length * scale
    if length > along + 1:
        name = "height" if options.vertical else "width"
        raise InvalidValueError(
            f"the lines are {length:.0f} points long, but the page has {along}; give a smaller {name}"
        )
    left, room = round((length - along) / 2), across - 2 * margin
    leftward = options.vertical and options.columns == "rtl"

    def reach(first: LineBox, last: LineBox) -> float:
        return scale * (max(first.high, last.high) - min(first.low, last.low))

    firsts: list[int] = []
    for number, line in enumerate(block.lines):
        if reach(line, line) > room:
            raise InvalidValueError(
                f"a line takes {reach(line, line):.0f} points, but the page has {max(room, 0):.0f} between its "
                "margins; give a larger page_size or a smaller margin"
            )
        if not firsts or reach(block.lines[firsts[-1]], line) > room:
            firsts.append(number)
    for lines in map(range, firsts, [*firsts[1:], len(block.lines)]):
        first = block.lines[lines.start]
        top = round(first.high * scale + margin - across if leftward else first.low * scale - margin)
        frame = Frame(left, top, left + along, top + across)
        yield Sheet(lines, frame.transposed() if options.vertical else frame, drawing_of(block, lines))
