"""The server's side of the Card view: drawing the card of one row, and finding rows that are worth a look.

Every request holds the template as the page has it (see `read_edited_template`), and its `table` (see open_tables.py).
A row index counts the visible rows of the table from 0; the hidden rows of a workbook have none.
"""

import os
import re
from functools import lru_cache
from typing import Any

from ..batch.cards.card_page import DrawnCard, FilledCard, draw_card
from ..batch.cards.templates import Template, parse_template
from ..batch.config import BatchConfig
from ..batch.tasks import without_name_warnings
from ..page.model import PageModel
from ..page.pdf.page_info import PdfPage
from ..raster.image_formats import encode_image
from ..raster.page_encoding import encode_raster_page
from ..raster.page_pixels import to_image
from ..readers.table_model import normalize_name
from ..support import validate
from ..support.errors import Error, InvalidValueError, Message, collecting_warnings, fields_of, message_of
from .answers import message_as_dict, png_data_url
from .template_editing import apply_edits
from .workspace import DEFAULT_TEMPLATE_NAME, Workspace

# The limits for the width and height of a preview, in pixels.
_MIN_PREVIEW_SIZE = 50
_MAX_PREVIEW_SIZE = 4000
# Matches the sizes "a4" and "90mm". Does not match "1200x630" or "90px".
_SIZE_ON_PAPER = re.compile(r"^\s*[a-z]|\d\s*(pt|mm|cm|in)", re.IGNORECASE)


def read_edited_template(workspace: Workspace, request: dict[str, Any]) -> Template:
    """Return the template of a request: its `source` text with the changes of its `document`.

    The template is parsed from the very text that would be saved, so the preview cannot differ from a later batch.
    """
    text = apply_edits(request["source"], request["document"])
    path = os.path.join(workspace.folder, DEFAULT_TEMPLATE_NAME)  # Only the folder matters, for relative paths.
    return parse_template(text, path, "the template", may_be_empty=True)


def is_measured_on_paper(template: Template, document: dict[str, Any]) -> bool:
    """Tell whether the card's design is a PDF or has a size on paper, and therefore has no pixels of its own."""
    if template.design is None:
        return template.image_pattern.lower().endswith(".pdf")
    if template.design.content is not None:
        return not template.design.is_image
    size = next(value for key, value in document.items() if normalize_name(key) == "size")
    return any(_SIZE_ON_PAPER.search(str(part)) for part in (size if isinstance(size, list) else [size]))


class _VisibleRows:
    """The visible rows of the workspace's table, ready to be filled into the template of a request."""

    def __init__(self, workspace: Workspace, request: dict[str, Any]) -> None:
        self.template = read_edited_template(workspace, request)
        self._config = BatchConfig("pdf", {"template": self.template})
        self._tasks = workspace.tables.read_rows(request["table"], self.template)
        # For each row index, this is the position in `_tasks`, which has the hidden rows too.
        self._positions = [position for position, task in enumerate(self._tasks) if not task.is_hidden]

    def __len__(self) -> int:
        return len(self._positions)

    def line_number(self, row_index: int) -> int:
        """Return the line of the table's file on which the row stands."""
        return self._tasks[self._positions[row_index]].line

    def fill_card(self, row_index: int) -> tuple[FilledCard, list[Message]]:
        """Return the row's card, and the warnings about its cells. Raise an error if the row cannot be used."""
        position = self._positions[row_index]
        task = self._config.make_task(position + 1, self._tasks[position])
        if task.error:
            raise InvalidValueError(task.error, **fields_of(task.error))
        assert task.card is not None
        return task.card, list(task.warnings)

    def longest(self) -> list[int]:
        """Return the indices of the rows that give some box its longest text."""
        assert self._config.filler is not None
        return [self._positions.index(position) for position in self._config.filler.longest_rows(self._tasks)]


def preview_card(workspace: Workspace, request: dict[str, Any]) -> dict[str, Any]:
    """Draw the card of the row `rowIndex`, to fit into `maxSize` pixels. Return its image, boxes and warnings.

    If only this row fails, the answer has an `error` but still counts the rows, so that the user can go to another.
    """
    with collecting_warnings() as drawing_warnings:
        rows = _VisibleRows(workspace, request)
        if len(rows) == 0:
            raise InvalidValueError("all rows of the table are hidden", code="all-rows-hidden")
        row_index = min(validate.integer("rowIndex", request["rowIndex"]), len(rows) - 1)
        answer: dict[str, Any] = {"rowIndex": row_index, "rowCount": len(rows), "line": rows.line_number(row_index)}
        try:
            card, cell_warnings = rows.fill_card(row_index)
            drawn_card = draw_card(card, "PDF")
            page = drawn_card.page
            png = _render_png(page, request["maxSize"])
        except Error as error:
            return answer | {"error": message_as_dict(message_of(error))}
    warnings = without_name_warnings(dict.fromkeys([*cell_warnings, *drawing_warnings]))
    return answer | {
        "image": png_data_url(png),
        "size": (page.area.right, page.area.bottom),  # In the card's units, as are the boxes.
        "isInPixels": card.design.is_image,  # Otherwise the units are points.
        "pointsPerUnit": page.points_per_unit,  # Along x and along y.
        "isOnPaper": is_measured_on_paper(rows.template, request["document"]),
        "pageCount": _count_pages(page.background) if isinstance(page.background, PdfPage) else 1,
        "trim": page.trim if page.trim != page.area else None,
        "boxes": _describe_placements(card, drawn_card),
        "texts": _describe_texts(card, drawn_card),
        "warnings": [message_as_dict(warning) for warning in warnings],
    }


@lru_cache(maxsize=2)
def _count_pages(design: PdfPage) -> int:
    """Return the number of pages in the file of a design."""
    from ..page.pdf.opening import open_pdf

    with open_pdf(design.data, design.path) as file:
        return sum(1 for _ in file.source_pages())


def _describe_placements(card: FilledCard, drawn_card: DrawnCard) -> dict[str, Any]:
    """Return the outline of each text, picture and QR code, and the point at which it is placed, by its box's name."""
    positions = {box.name: box.at for box in card.boxes}
    positions |= {picture.name: picture.at for picture in card.pictures}
    positions |= {code.name: code.at for code in card.codes}
    return {name: {"rect": rect, "at": positions[name]} for name, rect in drawn_card.outlines.items()}


def _describe_texts(card: FilledCard, drawn_card: DrawnCard) -> dict[str, Any]:
    """Return the filled text of each text box, its font size before and after any shrinking, and its straight size."""
    return {
        box.name: {
            "text": placed.block.text,
            "size": placed.block.options.style.size,
            "usedSize": placed.block.size,
            "boxSize": placed.block.box_size,
        }
        for box, placed in zip(card.boxes, drawn_card.blocks)
    }


def _render_png(page: PageModel, max_size: list[object]) -> bytes:
    """Return a PNG file of the page, as large as fits into a width and a height in pixels."""
    width, height = (validate.number("maxSize", length, _MIN_PREVIEW_SIZE, _MAX_PREVIEW_SIZE) for length in max_size)
    page = page.at_zoom(min(width / page.area.right, height / page.area.bottom))
    page.mode = None  # The card may be in CMYK, which a screen cannot show.
    if page.background:
        png, _ = encode_raster_page(page, "PNG")
        return png
    return encode_image(to_image(page).convert("RGBA"), "PNG", compress_quickly=True)


def find_longest_rows(workspace: Workspace, request: dict[str, Any]) -> list[int]:
    """Return the indices of the rows that give some box its longest text."""
    with collecting_warnings():
        return _VisibleRows(workspace, request).longest()


def find_rows_with_warnings(workspace: Workspace, request: dict[str, Any]) -> list[int]:
    """Lay out the card of every row, and return the indices of the rows that have a warning or fail."""
    row_indices = []
    with collecting_warnings() as drawing_warnings:
        rows = _VisibleRows(workspace, request)
        for row_index in range(len(rows)):
            drawing_warnings.clear()
            try:
                card, messages = rows.fill_card(row_index)
                draw_card(card, "PDF")
            except Error as error:
                messages = [message_of(error)]
            if drawing_warnings or without_name_warnings(messages):
                row_indices.append(row_index)
    return row_indices
