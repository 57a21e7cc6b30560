"""Advance boxes and ink boxes of graphemes, words and lines."""

import math
from bisect import bisect_right
from typing import Literal, NamedTuple

from ..segment import word_breaks
from .bounds import BLUR_REACH, STROKE_SLACK, U_PHASES, V_PHASES, View, glyph_boxes
from .cells import Cell
from .lines import Line
from .page import Page
from .painting import drawing_of
from .rect import Rect, grown, transposed, union
from .runs import Run

Unit = Literal["grapheme", "word", "line"]
UNITS: tuple[Unit, ...] = ("grapheme", "word", "line")


class Box(NamedTuple):
    """`advance` is as high as the line. `ink` is around what is painted, and None if nothing is."""

    start: int
    end: int
    text: str
    line: int
    advance: Rect
    ink: Rect | None


def all_boxes(page: Page) -> dict[Unit, list[Box]]:
    """In logical order. A word that is broken has a box on each of its lines."""
    word_ends = word_breaks(page.text[: page._lines[-1].end])
    found: dict[Unit, list[Box]] = {unit: [] for unit in UNITS}
    for number, line in enumerate(page._lines):
        graphemes = _grapheme_boxes(page, line, number)
        words: dict[int, list[Box]] = {}
        for box in graphemes:
            if not box.text.isspace() and box.start < line._placed.row.visible_end + (box.start == box.end):
                words.setdefault(bisect_right(word_ends, box.start), []).append(box)
        found["grapheme"] += graphemes
        found["word"] += [_merged(boxes) for boxes in words.values() if any(box.ink for box in boxes)]
        found["line"].append(
            Box(line.start, line.end, line.text, number, line.box, union(box.ink for box in graphemes))
        )
    return found


def _merged(boxes: list[Box]) -> Box:
    first = boxes[0]
    advance = union(box.advance for box in boxes) or first.advance
    return Box(
        first.start,
        boxes[-1].end,
        "".join(box.text for box in boxes),
        first.line,
        advance,
        union(box.ink for box in boxes),
    )


def _grapheme_boxes(page: Page, line: Line, number: int) -> list[Box]:
    ink, ends = _LineInk(page, line), line._grapheme_ends
    cells: dict[int, list[Cell]] = {}
    for cell in line._cells:
        is_hyphen = cell.start == cell.end != page.truncated_at
        cells.setdefault(bisect_right(ends, cell.start - is_hyphen), []).append(cell)
    boxes = []
    for place, own in sorted(cells.items()):
        start, end = ends[place - 1] if place else line.start, ends[place] if place < len(ends) else line.end
        text = page.text[start:end] or page._options.ellipsis
        painted = union(map(ink.of, own))
        advance = line._rect(own[0].left, own[-1].right)
        boxes.append(
            Box(
                start,
                end,
                text,
                number,
                advance,
                transposed(painted) if painted and line._vertical else painted,
            )
        )
    return boxes


class _LineInk:
    """What the drawing steps of one line paint, in flow coordinates."""

    def __init__(self, page: Page, line: Line) -> None:
        self._drawing = drawing = drawing_of(page, [line])
        self._glyphs: dict[tuple[Run, int], Rect | None] = {}
        self._bars: list[tuple[Rect, float]] = []
        for layer in drawing.highlights + drawing.ink + drawing.color_glyphs:
            margin = layer.stroke and layer.stroke + STROKE_SLACK
            self._bars += [(bar, margin) for bar in layer.bars]
            for glyphs in layer.glyphs:
                for source, box in zip(glyphs.sources(), glyph_boxes(glyphs, View()).tolist()):
                    if not math.isnan(box[0]):
                        rect = grown(Rect(*box), margin) if margin else Rect(*box)
                        self._glyphs[source] = union([self._glyphs[source], rect]) if source in self._glyphs else rect

    def of(self, cell: Cell) -> Rect | None:
        own = union([self._glyphs.get((cell.run, glyph)) for glyph in cell.glyphs])
        if own and (cell.cut_left or cell.cut_right):  # a ligature's ink is shared out at its carets
            left, right = (
                max(own.left, cell.left) if cell.cut_left else own.left,
                min(own.right, cell.right) if cell.cut_right else own.right,
            )
            own = Rect(left, own.top, right, own.bottom) if left < right else None
        bars = [
            grown(Rect(max(bar.left, cell.left), bar.top, min(bar.right, cell.right), bar.bottom), margin)
            for bar, margin in self._bars
            if max(bar.left, cell.left) < min(bar.right, cell.right)
        ]
        painted = union([own, *bars, cell.run._inline_box() if cell.run._shaped.item.inline else None])
        if painted is None or (shadow := self._drawing.shadow) is None:
            return painted
        _, du, dv = View().of_shadow(shadow, self._drawing.vertical)
        reach = math.ceil(BLUR_REACH * shadow.blur) + 1 / min(U_PHASES, V_PHASES)
        return union([painted, grown(painted, reach, du, dv)])
