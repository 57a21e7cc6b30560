"""The boxes of the graphemes, words and lines of curved text, in the pixels of an image. Batches record them.

A `view` is the transform from a layout to pixels (see block/bounds.py).
"""

import numpy as np

from .bending import curves_of_bar, curves_of_glyphs
from .beziers import Points, hull_points
from .block import Block
from .bounds import BLUR_REACH, EDGE_TOLERANCE, BoxArray, ViewTransform, glyph_boxes
from .boxes import BoxTable, box_tables
from .cell_boxes import SIGNS
from .circle import Circle
from .drawing_steps import Drawing, Layer
from .grapheme_cells import Cell


def bent_box_table(block: Block, drawing: Drawing, view: ViewTransform) -> BoxTable:
    """Return the boxes of a bent drawing in the pixels of `view`. Each is the upright bounding box of a bent shape."""
    assert drawing.bending is not None
    circle, straight = drawing.bending
    cells_by_line = [block.cells(line) for line in range(len(block.lines))]
    inks = _CellInks(cells_by_line, circle, view)
    color_rows = {glyphs.first for layer in drawing.color_glyphs for glyphs in layer.glyphs}
    for layer in straight.ink:
        inks.add_bent_layer(layer, skipped_rows=color_rows)
    inks.add_rotated_items(drawing)
    if drawing.shadow:
        inks.add_shadow(view.for_shadow(drawing.shadow, vertical=False), drawing.shadow.blur)
    for layer in straight.highlights:  # They come last, because they cast no shadow.
        inks.add_bent_layer(layer, skipped_rows=color_rows)
    [table] = box_tables([block], [straight], cell_inks=inks.boxes)
    advances = circle.bounds_of_boxes(table.advances, view.rotation) * view.scale + (view.du, view.dv) * 2
    return table._replace(advances=advances)


class _CellInks:
    """Collects in `boxes` the ink of each cell, as signed boxes in pixels. `cell_boxes.py` explains those."""

    def __init__(self, cells_by_line: list[list[Cell]], circle: Circle, view: ViewTransform) -> None:
        self._circle = circle
        self._view = view
        self._cells = [cell for cells in cells_by_line for cell in cells]
        self._line_of_cell = np.arange(len(cells_by_line)).repeat(list(map(len, cells_by_line)))
        self._cells_of_row: dict[int, list[int]] = {}  # the letters of a ligature share a row
        for number, cell in enumerate(self._cells):
            for row in cell.rows:
                self._cells_of_row.setdefault(row, []).append(number)
        self.boxes: BoxArray = np.full((len(self._cells), 4), np.nan)

    def add_bent_layer(self, layer: Layer, skipped_rows: set[int]) -> None:
        """Add the glyphs and the bars of a straight layer, as they are after bending."""
        for glyphs in layer.glyphs:
            if glyphs.first in skipped_rows:
                continue
            for row, curves in enumerate(curves_of_glyphs(glyphs), glyphs.first):
                for number in self._cells_of_row.get(row, []):
                    cell = self._cells[number]
                    left = cell.left if cell.shares_left else -np.inf
                    right = cell.right if cell.shares_right else np.inf
                    self._add_part(number, curves, left, right, layer.stroke)
        for bar in layer.bars:
            curves = curves_of_bar(bar, self._circle)
            for number in np.flatnonzero(self._line_of_cell == bar.line).tolist():
                cell = self._cells[number]
                left = max(cell.left, bar.rect.left + bar.padding)
                right = min(cell.right, bar.rect.right - bar.padding)
                if right - left > EDGE_TOLERANCE:  # A bar that only touches the cell does not count.
                    self._add_part(number, curves, left - bar.padding, right + bar.padding, layer.stroke)

    def _add_part(self, number: int, curves: Points, left: float, right: float, stroke: float) -> None:
        """Add to a cell the part of a straight outline that lies between two values of x."""
        if not len(curves) or curves[..., 0].max() <= left or curves[..., 0].min() >= right:
            return
        part = curves
        if np.isfinite([left, right]).any():
            # Points outside the part are moved onto its edges. The pieces are short, so that they keep their shape.
            part = hull_points(curves).reshape(-1, 4, 2)
            part[..., 0] = part[..., 0].clip(left, right)
        points = self._view.points(hull_points(self._circle.bend_curves(part)))
        self._add_box([number], np.concatenate([points.min(axis=0), points.max(axis=0)]), stroke)

    def _add_box(self, numbers: list[int], box: BoxArray, stroke: float) -> None:
        self.boxes[numbers] = np.fmin(self.boxes[numbers], box * SIGNS - stroke * self._view.scale)

    def add_rotated_items(self, drawing: Drawing) -> None:
        """Add the colour glyphs, with their strokes, and the inline images of the bent drawing."""
        assert drawing.bending is not None
        stroke_of_row = {
            glyphs.first: layer.stroke for layer in drawing.bending.straight.ink for glyphs in layer.glyphs
        }
        for layer in drawing.color_glyphs:
            for glyphs, box in zip(layer.glyphs, glyph_boxes(layer.glyphs, self._view)):
                self._add_box(self._cells_of_row.get(glyphs.first, []), box, stroke_of_row.get(glyphs.first, 0))
        for image in drawing.images:
            box = np.array(self._view.for_image(image).rect(image.rect))
            self._add_box(self._cells_of_row.get(image.row, []), box, stroke=0)

    def add_shadow(self, shadow_view: ViewTransform, blur: float) -> None:
        """Grow each box so that it holds the shadow of all that has been added."""
        offset = (shadow_view.du - self._view.du, shadow_view.dv - self._view.dv)
        reach = np.ceil(BLUR_REACH * blur * self._view.scale)
        self.boxes = np.fmin(self.boxes, self.boxes + SIGNS * (offset * 2) - reach)
