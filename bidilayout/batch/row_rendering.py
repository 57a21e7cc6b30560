"""The work of a worker: rendering tasks to the bytes of their files, and to their lines of metadata.

A row goes through four stages: layout, building its pages, encoding them, and describing them in metadata. A row has
one image, or one for each line or word if it is split. The pages for a combined PDF are made from the same layout.
"""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import replace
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
from ..page.sheets import Sheets
from ..raster.image_formats import output_format_of
from ..shaping.drawn_text import with_digit_shapes
from ..support import validate
from ..support.errors import InvalidValueError, collecting_warnings, warn
from ..support.escaping import json_line
from .file_names import add_part_number
from .tasks import Rendered, RowPages, RowResult, Task, failure_message
from .training.labels import label_metadata
from .visible_text import BlockInImage, VisibleText, find_visible_texts, main_font_name


class _RowPiece(NamedTuple):
    """The text for one image: a whole row, or one line or word of a row that is split."""

    file_name: str
    block: Block
    drawn_text: str  # the block's text, with its digits as they are drawn
    part_metadata: dict[str, int]  # where it belongs in a row that is split; otherwise empty


class _OutputFile(NamedTuple):
    file_name: str
    data: bytes
    blocks: list[BlockInImage]  # A card has one for each text box.
    part_metadata: dict[str, int]
    is_cut_off: bool = False  # Something reaches beyond the edge of a card.


def render_tasks(tasks: list[Task]) -> list[RowResult]:
    """Return the result of each task.

    All rows go through one stage before any starts the next. The code of that stage then stays in the processor's
    caches, which saves a fifth of the time.
    """
    rows = [_RowRenderer(task) for task in tasks]
    _run_stage(_RowRenderer.lay_out, rows)
    _run_stage(_RowRenderer.build_pages, rows)
    pages_for_pdf = [row.pages_for_combined_pdf() for row in rows]
    rows_with_files = [row for row, task in zip(rows, tasks) if task.has_file]
    _run_stage(_RowRenderer.encode, rows_with_files)
    _measure_together(rows_with_files)
    _run_stage(_RowRenderer.describe, rows_with_files)
    return [RowResult(row.final_outcomes(), for_pdf) for row, for_pdf in zip(rows, pages_for_pdf)]


class _RowRenderer:
    """One task on its way through the stages. Each stage stores its results for the next."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self.error = task.error
        self.warnings = list(task.warnings)
        self._pieces: list[_RowPiece] = []
        self._pages: list[PageModel] = []
        self._images: list[_OutputFile] = []
        self.visible_texts: list[VisibleText] = []  # one for each block of each image
        self._outcomes: list[Rendered] = []

    def lay_out(self) -> None:
        """Lay out the text, and split it if the task says so. A card's boxes are laid out in the next stage."""
        task = self._task
        self._format = output_format_of(task.file_name) if task.has_file else "PDF"
        if task.card:
            return
        layout_options, image_options = split_image_options(task.options)
        self._bleed = validate.length("bleed", layout_options.pop("bleed", 0), 0)
        block = build_block(task.text, layout_options)
        self._requested_output = output_settings_of(image_options)
        self._output = settings_for_format(self._format, self._requested_output)
        drawn_text = with_digit_shapes(block.content, block.options.tailoring)
        if task.split:
            self._pieces = _split_into_pieces(block, drawn_text, task.split, task.file_name)
        else:
            _warn_if_overflowing(block, self._output)
            self._pieces = [_RowPiece(task.file_name, block, drawn_text, {})]

    def build_pages(self) -> None:
        if self._task.card:
            from .cards.card_page import draw_card

            self._card = draw_card(self._task.card, self._format)
            self._pages = [self._card.page]
            return
        self._drawings = [build_drawing(piece.block) for piece in self._pieces]
        if self._task.labels and any(_has_invisible_letters(drawing, self._output) for drawing in self._drawings):
            raise InvalidValueError(
                "text is transparent or has the background's colour, so no label can be read from it",
                code="no-visible-text",
            )
        self._pages = self._build_text_pages(self._format, self._output)

    def _build_text_pages(self, format: str, output: OutputSettings) -> list[PageModel]:
        pages = [page_of_text(piece.block, drawing, output) for piece, drawing in zip(self._pieces, self._drawings)]
        if format == "PDF":
            return [with_bleed(page, (self._bleed, self._bleed)) for page in pages]
        return pages

    def pages_for_combined_pdf(self) -> RowPages | None:
        """Return the row's part of a combined PDF, or None if there is none. Call this after `build_pages`."""
        task = self._task
        if task.sheets is None:
            return None
        if self.error and not task.error and self._format != "PDF":
            # The cause may be the format of the row's file, such as a QR code with too few pixels. PDF may still do.
            [result] = render_tasks([task._replace(has_file=False)])
            return result.for_pdf
        outcome = Rendered(task.row, task.line, task.file_name)
        if self.error:
            return RowPages(outcome._replace(error=self.error), [])
        try:
            with collecting_warnings() as warnings:
                pages = [_prepare_for_combining(page, task.sheets) for page in self._pages_as_pdf()]
        except Exception as error:
            return RowPages(outcome._replace(error=failure_message(error)), [])
        return RowPages(outcome._replace(warnings=tuple(dict.fromkeys(self.warnings + warnings))), pages)

    def _pages_as_pdf(self) -> list[PageModel]:
        """Return the row's pages as they would be in the format PDF. No text is laid out again."""
        if self._format == "PDF":
            return self._pages
        if self._task.card:
            from .cards.card_page import make_empty_page

            return [replace(make_empty_page(self._task.card, "PDF"), items=self._card.page.items)]
        return self._build_text_pages("PDF", settings_for_format("PDF", self._requested_output))

    def encode(self) -> None:
        if self._task.card:
            card = self._card
            data, _ = encode_page(card.page, self._format, self._task.title)
            self._images.append(_OutputFile(self._task.file_name, data, card.blocks, {}, card.is_cut_off))
            return
        for piece, drawing, page in zip(self._pieces, self._drawings, self._pages):
            data, frame = encode_page(page, self._format, self._task.title)
            clip_rect = frame if self._output.clip else None
            drawn = drawing if self._output.curve is None else page.texts()[0].drawing  # the page has bent it
            block = BlockInImage(piece.block, drawn, self._output.view, piece.drawn_text, frame, clip_rect)
            self._images.append(_OutputFile(piece.file_name, data, [block], piece.part_metadata))

    def blocks(self) -> list[BlockInImage]:
        """Return the blocks of all of the row's images."""
        return [block for image in self._images for block in image.blocks]

    def describe(self) -> None:
        """Make each image's line of metadata, and its outcome."""
        task = self._task
        remaining_texts = iter(self.visible_texts or find_visible_texts(self.blocks()))
        for image in self._images:
            record = _make_record(task, image, [next(remaining_texts) for _ in image.blocks])
            json_text = json_line(record, record["text"] + record["label"] + record["font"])
            self._outcomes.append(Rendered(task.row, task.line, image.file_name, image.data, json_text))

    def final_outcomes(self) -> list[Rendered]:
        """Return the row's outcomes. The first one has all the warnings. A row fails as a whole, or not at all."""
        if not self._task.has_file:
            return []
        if self.error:
            return [Rendered(self._task.row, self._task.line, self._task.file_name, error=self.error)]
        if self.warnings:
            self._outcomes[0] = self._outcomes[0]._replace(warnings=tuple(dict.fromkeys(self.warnings)))
        return self._outcomes


def _run_stage(stage: Callable[[_RowRenderer], None], rows: list[_RowRenderer]) -> None:
    """Run a stage for each row that has not failed, and store any error or warning in that row."""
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


def _prepare_for_combining(page: PageModel, sheets: Sheets) -> PageModel:
    """Return the page without its design, and with its images compressed, so that little is left for the main process.

    The page's size is checked now, so that a page that is too large fails only its row.
    """
    from ..vector.pdf.file_writer import check_paper_size
    from ..vector.pdf.image_objects import with_encoded_images

    page = page.grown_to_ink()
    check_paper_size(page)
    sheets.check_fits(page)
    return replace(with_encoded_images(page), background=None)


def _measure_together(rows: list[_RowRenderer]) -> None:
    """Find the visible text of all rows in one call, which is faster than a call for each row."""
    rows_and_blocks = [(row, block) for row in rows if not row.error for block in row.blocks()]
    if not rows_and_blocks:
        return
    # If this fails, each row tries again in `describe`, and only the row that is the cause fails.
    with contextlib.suppress(Exception):
        visible_texts = find_visible_texts([block for _, block in rows_and_blocks])
        for (row, _), visible_text in zip(rows_and_blocks, visible_texts):
            row.visible_texts.append(visible_text)


def _split_into_pieces(block: Block, drawn_text: str, unit: str, file_name: str) -> list[_RowPiece]:
    """Return a piece for each line or word that has ink."""
    from .training.splitting import split_block

    parts = [(offset, part) for offset, part in split_block(block, unit) if _first_line_has_ink(part)]
    if not parts:
        raise InvalidValueError(f"the text has nothing to see, so it has no {unit}", code="no-visible-text")
    pieces = []
    for number, (offset, part) in enumerate(parts, 1):
        part_text = drawn_text[offset : offset + len(part.text)]
        part_metadata = {"part": number, "parts": len(parts), "offset": offset}
        pieces.append(_RowPiece(add_part_number(file_name, number), part, part_text, part_metadata))
    return pieces


def _first_line_has_ink(block: Block) -> bool:
    runs = [run for run in block.lines[0].runs if not run.item.is_tab]
    return any(run.item.inline or any(map(run.item.font.shapes.has_ink, run.ids)) for run in runs)


def _has_invisible_letters(drawing: Drawing, output: OutputSettings) -> bool:
    """Return whether some letters are transparent or have the background's colour, so that a label would be wrong.

    raster/invisible_text.py only warns of the same colour, and accepts transparent text as intended.
    """
    # A shadow, a highlight or a stroke may show the shape of letters of any colour.
    if drawing.shadow or drawing.highlights or any(layer.stroke for layer in drawing.ink):
        return False
    background_rgb = output.background[:3] if output.background and output.is_opaque else None
    for layer in drawing.ink:
        is_transparent = layer.color[3] == 0
        is_invisible = is_transparent or layer.color[:3] == background_rgb
        if is_invisible and any(any(map(glyphs.font.shapes.has_ink, glyphs.ids)) for glyphs in layer.glyphs):
            return True
    return False


def _warn_if_overflowing(block: Block, output: OutputSettings) -> None:
    if block.overflow_at is None:
        return
    is_cut_off = output.clip or block.continuation
    consequence = "what is cut off is left out of the label" if is_cut_off else "the image grows to hold it"
    warn(
        f"the text overflows its box from index {block.overflow_at} on; {consequence}",
        code="text-overflows",
        details={"index": block.overflow_at},
    )


def _make_record(task: Task, image: _OutputFile, visible_texts: Sequence[VisibleText]) -> dict[str, Any]:
    """Return the metadata of one image. docs/batches.md describes its keys, and training/dataset.py has their types.

    The texts of a card's boxes are joined with newlines. The size, the font and the direction are those of the first.
    """
    blocks = [visible.block for visible in visible_texts]
    missing: list[int] = []
    overflowed = image.is_cut_off
    truncated = False
    offset = 0
    for block in blocks:
        missing += [index + offset for index in block.missing]
        overflowed = overflowed or block.overflow_at is not None
        truncated = truncated or block.truncated_at is not None
        offset += len(block.text) + 1
    first_block = blocks[0]
    width, height = image.blocks[0].frame.size
    record: dict[str, Any] = {
        "file_name": image.file_name,
        "text": "\n".join([block.text for block in blocks]),
        "row": task.row,
        "digest": task.digest,
        **image.part_metadata,
        "width": width,
        "height": height,
        "missing": missing,
        "label": "\n".join([visible.label() for visible in visible_texts]),
        "size": float(first_block.size),
        "font": main_font_name(first_block),
        "direction": "rtl" if first_block.lines[0].level & 1 else "ltr",
        "overflowed": overflowed,
        "truncated": truncated,
    }
    if task.labels:
        record |= label_metadata(task.labels, record, visible_texts)
    record["lines"] = []
    record["words"] = []
    record["graphemes"] = []
    for visible in visible_texts:
        record["lines"] += visible.line_records
        record["words"] += visible.word_records
        record["graphemes"] += visible.grapheme_records
    return record
