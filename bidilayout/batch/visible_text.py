"""Finding what text an image shows, and where. The results go into the image's metadata.

The label is the text that can really be seen: it has digits as they are drawn, and hyphens and an ellipsis, but no
text that is clipped. Each visible line, word and grapheme gets a box record, which is a dictionary of its text, its
range in the text, its advance box and its ink box. Boxes are [left, top, right, bottom] in the image's pixels.

A `view` is the transform from a layout to pixels (see block/bounds.py). *Ink* is the visible shapes of the text.
"""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from ..block.bending import drawn_bounds
from ..block.bent_boxes import bent_box_table
from ..block.block import Block
from ..block.bounds import EDGE_TOLERANCE, V_PHASES, BoxArray, PixelRect, ViewTransform
from ..block.boxes import BoxTable, box_tables
from ..block.drawing_steps import Drawing
from ..block.rect import Rect
from ..display.forms import ZWNJ
from ..display.ordering import display_run
from ..lines.line_boxes import LineBox
from ..shaping.drawn_text import ZERO_WIDTH_SPACE

_REPLACEMENT_CHARACTER = "\ufffd"
# With right and bottom negated, one `floor` rounds all four edges of a box outward.
_OUTWARD_SIGNS = np.array([1.0, 1.0, -1.0, -1.0])
_BILEVEL_INK_MARGIN = 2  # pixels by which ink may move in a black-and-white image
_ROTATION_INK_MARGIN = 0.5
_LINE_END = re.compile("\r\n|[\r\v\f\x1c-\x1e\x85\u2028\u2029]")
# Characters that leave no trace in an image. Joiners and variation selectors do, as they change their neighbours.
_INVISIBLE_CHARACTERS = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u061c\u180e\u200b\u200e\u200f\u202a-\u202e\u2060-\u206f\ufeff]"
)
_BoxRecord = dict[str, Any]


class BlockInImage(NamedTuple):
    """A block, and where it is drawn in an image."""

    block: Block
    drawing: Drawing
    view: ViewTransform
    drawn_text: str  # the block's text, with its digits as they are drawn
    frame: PixelRect  # the pixels that the image covers
    clip_rect: PixelRect | None = None  # Text outside it is cut off.
    text_offset: int = 0  # where the block's text starts in the text of the whole image
    y_stretch: float = 1  # If the image's pixels are not square, y is multiplied by this after the view is applied.


class VisibleText(NamedTuple):
    """The part of a block that can be seen."""

    block: Block
    # It has the same indices as the block's text. Missing glyphs are U+FFFD, and clipped text is zero-width spaces.
    text: str
    lines: Sequence[LineBox]
    is_ellipsis_clipped: bool
    line_records: list[_BoxRecord]
    word_records: list[_BoxRecord]
    grapheme_records: list[_BoxRecord]

    def label(self) -> str:
        """Return the visible text in logical order."""
        parts = []
        for line in self.lines:
            omitted = self.block.omitted if line is self.block.lines[-1] else None
            parts.append(self.text[line.start : omitted.start if omitted else line.end])
            if not self.is_ellipsis_clipped:
                # A hyphen or an ellipsis is added once, even if it has several runs.
                parts += dict.fromkeys([run.item.inserted for run in line.runs])
            if omitted:
                parts.append(self.text[omitted.stop : line.end])
        return _clean_label("".join(parts))

    def visual_label(self) -> str:
        """Return the visible text with each line from left to right, and with brackets as they look."""
        return "\n".join(filter(None, map(self._visual_line, self.lines)))

    def _visual_line(self, line: LineBox) -> str:
        parts = []
        for run in line.runs:
            inserted = "" if self.is_ellipsis_clipped else run.item.inserted
            parts.append(_to_visual_order(inserted or self.text[run.start : run.end], run.level))
        return _clean_label("".join(parts))


def _to_visual_order(text: str, level: int) -> str:
    """Return a run's text in visual order. ZWNJ is kept: it changes the image, and Persian is misspelt without it."""
    parts = [display_run(part, level) for part in text.split(ZWNJ)]
    if level & 1:
        parts.reverse()
    return ZWNJ.join(parts)


def _clean_label(text: str) -> str:
    """Use one kind of line end, and remove invisible characters and the white space around the text."""
    if not text.isprintable():
        text = _INVISIBLE_CHARACTERS.sub("", _LINE_END.sub("\n", text))
    return text.strip()


def find_visible_texts(placements: Sequence[BlockInImage]) -> list[VisibleText]:
    """Return what can be seen of each block. Many blocks are measured at once, because each call of NumPy is costly."""
    tables = box_tables([placed.block for placed in placements], [placed.drawing.straight for placed in placements])
    for index, placed in enumerate(placements):
        if placed.drawing.bending:
            tables[index] = bent_box_table(placed.block, placed.drawing, placed.view)
    return list(map(_find_visible_text, placements, tables, _make_box_records(placements, tables)))


def _find_visible_text(placed: BlockInImage, table: BoxTable, records: list[_BoxRecord]) -> VisibleText:
    """Return what can be seen of one block. `records` has one item for each row of `table`."""
    block = placed.block
    line_records = records[table.units["line"]]
    word_records = records[table.units["word"]]
    grapheme_records = records[table.units["grapheme"]]
    for line, record in zip(block.lines, line_records):
        record["baseline"] = _baseline_in_pixels(line, placed)
    text = placed.drawn_text
    if block.missing:
        characters = list(text)
        for index in block.missing:
            characters[index] = _REPLACEMENT_CHARACTER
        text = "".join(characters)
    is_ellipsis_clipped = False
    visible = VisibleText(block, text, block.lines, is_ellipsis_clipped, line_records, word_records, grapheme_records)
    if placed.clip_rect:
        is_inside = _has_center_inside(_to_pixels(table.advances, placed), placed.clip_rect)
        if not all(is_inside):
            return _remove_clipped_text(visible, table, is_inside[table.units["grapheme"]])
    return visible


def _baseline_in_pixels(line: LineBox, placed: BlockInImage) -> float:
    """Return the y of the baseline at the middle of the line, or its x if the text is vertical."""
    middle = line.u + line.width / 2
    if placed.block.options.vertical:
        x, _ = placed.view.point(line.baseline, middle)
        return round(float(x - placed.frame.left), 2)
    if placed.drawing.bending:
        y = drawn_bounds(Rect(middle, line.baseline, middle, line.baseline), placed.drawing, placed.view).top
    else:
        _, y = placed.view.point(middle, line.baseline)
    return round(float(y * placed.y_stretch - placed.frame.top), 2)


def _has_center_inside(boxes: BoxArray, rect: PixelRect) -> list[bool]:
    centers = (boxes[:, :2] + boxes[:, 2:]) / 2
    is_inside = ((centers >= (rect.left, rect.top)) & (centers <= (rect.right, rect.bottom))).all(axis=1)
    return list(map(bool, np.ravel(is_inside)))


def _remove_clipped_text(unclipped: VisibleText, table: BoxTable, is_grapheme_visible: list[bool]) -> VisibleText:
    """Keep only the visible graphemes, and the words and lines that have at least one of them."""
    characters = list(unclipped.text)
    visible_starts = set()
    visible_line_numbers = set()
    for (start, end, _, line_number), is_visible in zip(table.labels[table.units["grapheme"]], is_grapheme_visible):
        if is_visible:
            visible_starts.add(start)
            visible_line_numbers.add(line_number)
        else:
            characters[start:end] = ZERO_WIDTH_SPACE * (end - start)
    word_records = [
        record
        for (start, end, _, _), record in zip(table.labels[table.units["word"]], unclipped.word_records)
        if not visible_starts.isdisjoint(range(start, max(end, start + 1)))  # An ellipsis has an empty range.
    ]
    block = unclipped.block
    return VisibleText(
        block=block,
        text="".join(characters),
        lines=[block.lines[number] for number in sorted(visible_line_numbers)],
        is_ellipsis_clipped=block.truncated_at is not None and block.truncated_at not in visible_starts,
        line_records=[unclipped.line_records[number] for number in sorted(visible_line_numbers)],
        word_records=word_records,
        grapheme_records=list(compress(unclipped.grapheme_records, is_grapheme_visible)),
    )


def _to_pixels(boxes: BoxArray, placed: BlockInImage) -> BoxArray:
    """Transform boxes from the block's coordinates to pixels. A rotated box is replaced by its bounding box."""
    view = ViewTransform() if placed.drawing.bending else placed.view  # Bent boxes are measured in the view already.
    if view.rotation:
        cos, sin = view.rotation
        corner_xs = boxes[:, [0, 2, 0, 2]]
        corner_ys = boxes[:, [1, 1, 3, 3]]
        xs = corner_xs * cos - corner_ys * sin
        ys = corner_xs * sin + corner_ys * cos
        boxes = np.stack([xs.min(axis=1), ys.min(axis=1), xs.max(axis=1), ys.max(axis=1)], axis=1)
    if view.scale != 1:
        boxes = boxes * view.scale
    if view.du or view.dv:
        boxes = boxes + np.array([view.du, view.dv, view.du, view.dv])
    if placed.y_stretch != 1:
        boxes = boxes * (1, placed.y_stretch, 1, placed.y_stretch)
    return boxes


def _ink_margin(placed: BlockInImage) -> float:
    """Return the pixels to add around an ink box, so that it surely holds all of the ink.

    Boxes are measured at scale 1. In any other view, the glyphs are rounded to other fractions of a pixel.
    """
    view = placed.view
    if placed.drawing.bending:
        return _ROTATION_INK_MARGIN
    rotation_margin = _ROTATION_INK_MARGIN if view.rotation else 0
    if view.bilevel:
        return _BILEVEL_INK_MARGIN + rotation_margin
    if view.scale == 1 and not (view.rotation or view.du % 1 or view.dv % 1):
        return -EDGE_TOLERANCE
    return (view.scale + 1) / (2 * V_PHASES) + rotation_margin


def _make_box_records(placements: Sequence[BlockInImage], tables: Sequence[BoxTable]) -> list[list[_BoxRecord]]:
    """Return a list for each table, with a record for each of its rows. All boxes are limited to their image."""
    # Each of these arrays has one row for each box of all tables.
    box_counts = [len(table.labels) for table in tables]
    origins = np.array([(placed.frame.left, placed.frame.top) * 2 for placed in placements], float)
    origins = origins.repeat(box_counts, axis=0)
    image_sizes = np.array([placed.frame.size * 2 for placed in placements], float).repeat(box_counts, axis=0)
    ink_margins = np.array([[_ink_margin(placed)] for placed in placements], float).repeat(box_counts, axis=0)
    advances = np.concatenate([_to_pixels(table.advances, placed) for placed, table in zip(placements, tables)])
    inks = np.concatenate([_to_pixels(table.inks, placed) for placed, table in zip(placements, tables)])

    advance_boxes = np.fmin(np.fmax(advances - origins, 0), image_sizes).round(2).tolist()
    inks = np.floor((inks - origins) * _OUTWARD_SIGNS - ink_margins) * _OUTWARD_SIGNS
    ink_boxes = np.fmin(np.fmax(inks, 0), image_sizes).astype(int).tolist()
    for index in np.flatnonzero(np.isnan(inks[:, 0])).tolist():  # NaN means that there is no ink.
        ink_boxes[index] = None

    remaining_boxes = zip(advance_boxes, ink_boxes)  # Each table takes as many as it has rows.
    records_by_table = []
    for placed, table in zip(placements, tables):
        offset = placed.text_offset
        records = [
            {"text": text, "start": start + offset, "end": end + offset, "box": advance, "ink": ink}
            for (start, end, text, _), (advance, ink) in zip(table.labels, remaining_boxes)
        ]
        records_by_table.append(records)
    return records_by_table


def main_font_name(block: Block) -> str:
    """Return the name of the font that draws the most glyphs."""
    runs = block.table.runs
    if not runs:
        return block.content.base_style.fonts.first("Zyyy").name  # "Zyyy" is the script of common characters.
    first_font = runs[0].shaped.item.font
    for run in runs:
        if run.shaped.item.font is not first_font:
            break
    else:
        return first_font.name
    glyph_counts: Counter[str] = Counter()
    for run in runs:
        item = run.shaped.item
        glyph_counts[item.font.name] += 1 if item.is_tab else run.end - run.first  # A leader does not count.
    [(name, _)] = glyph_counts.most_common(1)
    return name
