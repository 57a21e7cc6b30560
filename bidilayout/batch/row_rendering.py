"""What a worker makes of a task: the files, and their lines of metadata."""

import contextlib
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..api.functions import split_image_options
from ..api.saving import encode_page, settings_for_format
from ..block.block import Block
from ..block.building import build_block
from ..block.drawing_steps import Drawing
from ..block.painting import build_drawing
from ..page.bleed import with_bleed
from ..page.builders import page_of_text
from ..page.model import PageModel
from ..page.output_settings import OutputSettings, output_settings_of
from ..raster.image_formats import output_format_of
from ..shaping.drawn_text import with_digit_shapes
from ..support import validate
from ..support.errors import InvalidValueError, collecting_warnings, warn
from ..support.escaping import json_line
from .file_names import part_name
from .tasks import Rendered, Task, failure_message
from .training.labels import label_keys
from .visible_text import Placed, Sight, main_font, sights_of


class _Picture(NamedTuple):
    file_name: str
    data: bytes
    boxes: list[Placed]
    keys: dict[str, int]  # its place in a row that is split
    is_cut: bool = False  # by a card's edge


class _Row:
    """A task on its way through the stages. After an error, it skips those that are left."""

    def __init__(self, task: Task, format: str | None = None) -> None:
        self.task, self.error, self.warnings, self._format = task, task.error, list(task.warnings), format or ""
        self.pieces: list[tuple[str, Block, str, dict[str, int]]] = []  # name, block, drawn text and keys
        self.pages: list[PageModel] = []
        self.pictures: list[_Picture] = []
        self.sights: list[Sight] = []  # of all boxes of all pictures
        self.outcomes: list[Rendered] = []

    def lay_out(self) -> None:
        task = self.task
        self._format = self._format or output_format_of(task.file_name)
        if task.card:
            return
        layout_options, image_options = split_image_options(task.options)
        self._bleed = validate.length("bleed", layout_options.pop("bleed", 0), 0)
        block = build_block(task.text, layout_options)
        self._canvas = settings_for_format(self._format, output_settings_of(image_options))
        shown = with_digit_shapes(block.content, block.options.tailoring)
        if not task.split:
            _warn_if_it_does_not_fit(block, self._canvas)
            self.pieces = [(task.file_name, block, shown, {})]
            return
        from .training.splitting import pieces_of

        pieces = [(start, piece) for start, piece in pieces_of(block, task.split) if _has_ink(piece)]
        if not pieces:
            raise InvalidValueError(f"the text has nothing to see, so it has no {task.split}", code="no-visible-text")
        for part, (start, piece) in enumerate(pieces, 1):
            keys = {"part": part, "parts": len(pieces), "offset": start}
            self.pieces.append((part_name(task.file_name, part), piece, shown[start : start + len(piece.text)], keys))

    def paint(self) -> None:
        if self.task.card:
            from .cards.card_page import draw_card

            self._card = draw_card(self.task.card, self._format)
            self.pages = [self._card.page]
            return
        self._drawings = [build_drawing(block) for _, block, _, _ in self.pieces]
        if self.task.labels and any(_hides_text(drawing, self._canvas) for drawing in self._drawings):
            raise InvalidValueError(
                "text is transparent or has the background's colour, so no label can be read from it",
                code="no-visible-text",
            )
        self.pages = [page_of_text(piece[1], own, self._canvas) for piece, own in zip(self.pieces, self._drawings)]
        if self._format == "PDF":
            self.pages = [with_bleed(page, (self._bleed, self._bleed)) for page in self.pages]

    def encode(self) -> None:
        if self.task.card:
            data, _ = encode_page(self._card.page, self._format)
            self.pictures.append(_Picture(self.task.file_name, data, self._card.boxes, {}, self._card.is_cut))
            return
        for (name, block, shown, keys), drawing, page in zip(self.pieces, self._drawings, self.pages):
            data, frame = encode_page(page, self._format)
            placed = Placed(block, drawing, self._canvas.view, shown, frame, frame if self._canvas.clip else None)
            self.pictures.append(_Picture(name, data, [placed], keys))

    def boxes(self) -> list[Placed]:
        return [placed for picture in self.pictures for placed in picture.boxes]

    def describe(self) -> None:
        task, sights = self.task, iter(self.sights or sights_of(self.boxes()))
        records = [_record(task, picture, [next(sights) for _ in picture.boxes]) for picture in self.pictures]
        for picture, record in zip(self.pictures, records):
            line = json_line(record, record["text"] + record["label"] + record["font"])
            self.outcomes.append(Rendered(task.row, task.line, picture.file_name, picture.data, line))

    def result(self) -> list[Rendered]:
        if self.error:
            return [Rendered(self.task.row, self.task.line, self.task.file_name, error=self.error)]
        if self.warnings:
            self.outcomes[0] = self.outcomes[0]._replace(warnings=tuple(dict.fromkeys(self.warnings)))
        return self.outcomes


def render_tasks(tasks: list[Task]) -> list[list[Rendered]]:
    """For each, an outcome for each of its images, or one with the error: a row is done whole or not at all.

    All rows go through one stage before any starts the next. That stage's code then stays in the processor's
    caches, which saves a fifth of the time.
    """
    rows = list(map(_Row, tasks))
    for stage in (_Row.lay_out, _Row.paint, _Row.encode):
        _run(stage, rows)
    boxes = [(row, placed) for row in rows if not row.error for placed in row.boxes()]
    # If this fails, each row tries by itself, and only the one that is the cause fails.
    with contextlib.suppress(Exception):
        for (row, _), sight in zip(boxes, sights_of([placed for _, placed in boxes]) if boxes else ()):
            row.sights.append(sight)
    _run(_Row.describe, rows)
    return [row.result() for row in rows]


def pages_of(task: Task, format: str) -> list[PageModel]:
    row = _Row(task, format)
    row.lay_out()
    row.paint()
    return row.pages


def _run(stage: Callable[[_Row], None], rows: list[_Row]) -> None:
    with collecting_warnings() as warnings:
        for row in rows:
            if row.error:
                continue
            try:
                stage(row)
            except Exception as error:
                row.error = failure_message(error)
            if warnings:
                row.warnings += warnings
                warnings.clear()


def _has_ink(block: Block) -> bool:
    runs = [run for run in block.lines[0].runs if not run.item.is_tab]
    return any(run.item.inline or any(map(run.item.font.shapes.has_ink, run.ids)) for run in runs)


def _hides_text(drawing: Drawing, canvas: OutputSettings) -> bool:
    """A stroke, a shadow or a highlight may show letters of any colour."""
    if drawing.shadow or drawing.highlights or any(layer.stroke for layer in drawing.ink):
        return False
    ground = canvas.background[:3] if canvas.background and canvas.is_opaque else None
    unseen = [layer for layer in drawing.ink if not layer.color[3] or layer.color[:3] == ground]
    return any(any(map(own.font.shapes.has_ink, own.ids)) for layer in unseen for own in layer.glyphs)


def _warn_if_it_does_not_fit(block: Block, canvas: OutputSettings) -> None:
    if block.overflow_at is not None:
        result = (
            "what is cut off is left out of the label"
            if canvas.clip or block.continuation
            else "the picture grows to hold it"
        )
        warn(
            f"the text overflows its box from index {block.overflow_at} on; {result}",
            code="text-overflows",
            details={"index": block.overflow_at},
        )


def _record(task: Task, picture: _Picture, sights: Sequence[Sight]) -> dict[str, Any]:
    """The texts of several boxes stand one to a line. Size, font and direction are those of the first."""
    blocks = [sight.block for sight in sights]
    missing: list[int] = []
    offset, overflowed, truncated = 0, picture.is_cut, False
    for block in blocks:
        missing += [index + offset for index in block.missing]
        overflowed, truncated = overflowed or block.overflow_at is not None, truncated or block.truncated_at is not None
        offset += len(block.text) + 1
    first, (width, height) = blocks[0], picture.boxes[0].frame.size
    record: dict[str, Any] = {
        "file_name": picture.file_name,
        "text": "\n".join([block.text for block in blocks]),
        "row": task.row,
        "digest": task.digest,
        **picture.keys,
        "width": width,
        "height": height,
        "missing": missing,
        "label": "\n".join([sight.label() for sight in sights]),
        "size": float(first.size),
        "font": main_font(first),
        "direction": "rtl" if first.lines[0].level & 1 else "ltr",
        "overflowed": overflowed,
        "truncated": truncated,
    }
    if task.labels:
        record |= label_keys(task.labels, record, sights)
    record["lines"], record["words"], record["graphemes"] = sights[0].entries
    for sight in sights[1:]:
        for unit, entries in zip(("lines", "words", "graphemes"), sight.entries):
            record[unit] += entries
    return record
