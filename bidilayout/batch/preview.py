"""The preview of a batch: one image that shows its first rows, so that the user can check them early.

Each image of the batch becomes a tile, which has a line of facts, the image with its boxes outlined, and its label.
"""

import os
from collections.abc import Iterator, Sequence
from typing import Any

from PIL import Image, ImageDraw

from ..api.functions import layout, split_image_options
from ..bidi.plain import paragraph_to_plain_text
from ..raster.image_formats import save_image
from ..support.errors import InvalidValueError, collecting_warnings, warn
from ..support.escaping import quoted
from .cards.card_page import FilledBox
from .cards.cell_isolates import lay_out_box
from .cards.grid_preview import draw_with_grid
from .config import BatchConfig
from .row_rendering import render_tasks
from .tasks import Job, Rendered, Task, is_hidden_row

_MAX_TILES = 24
_TILES_PER_ROW = 2
_MAX_CAPTION_CHARACTERS = 2000
_MAX_CAPTION_LINES = 8
# Lengths in pixels.
_TILE_WIDTH = 760
_MAX_IMAGE_HEIGHT = 520
_SMALL_IMAGE_HEIGHT = 24  # An image up to this height is shown at twice its size.
_GAP_BETWEEN_TILES = 20
_GAP_WITHIN_TILE = 2
_FACTS_SIZE = 13
_ERROR_SIZE = 14
_LABEL_SIZE = 18

_BACKGROUND_COLOR = "#e8e8e8"
_TRANSPARENCY_COLOR = "#b8b8b8"  # behind an image's transparent parts
_FACTS_COLOR = "#555555"
_ERROR_COLOR = "#b00020"
_LINE_BOX_COLOR = "#1e6fd9"
_WORD_INK_COLOR = "#e0382d"


def yield_after_preview(tasks: Iterator[Task], path: str) -> Iterator[Task]:
    """Write a preview of the first tasks, and then yield all tasks.

    The first tasks are rendered separately for it, so a resumed batch gets the same preview.
    """
    first_tasks: list[Task] = []
    tiles: list[Image.Image] = []
    for task in tasks:
        first_tasks.append(task)
        if task.is_hidden:
            continue
        outcomes = _render_as_pixels(task)[: _MAX_TILES - len(tiles)]
        with collecting_warnings():  # They are dropped, because the batch itself reports them.
            tiles += [_make_tile(outcome, task) for outcome in outcomes]
        if len(tiles) == _MAX_TILES:
            break
    _save_tiles(tiles, path)
    yield from first_tasks
    yield from tasks


def write_card_preview(config: BatchConfig, jobs: Sequence[Job | Task], path: str) -> None:
    """Write the preview for a batch with a template.

    It starts with the first row and with the longest row for each box, which are drawn with a grid and the outlines
    of their boxes. The next rows follow without a grid.
    """
    assert config.filler is not None
    visible_indices = [index for index, job in enumerate(jobs) if not is_hidden_row(job)]
    tiles = []
    with collecting_warnings():  # They are dropped, because the batch itself reports them.
        if os.path.exists(path):
            for index in visible_indices:
                _refuse_to_replace_input(config.make_task(index + 1, jobs[index]), path)
        notes = dict.fromkeys(visible_indices[:1], "the first row")  # by the index of the job
        for index in config.filler.longest_rows(jobs):
            notes.setdefault(index, "the longest for a box")
        for index in visible_indices:
            if len(notes) >= _MAX_TILES:
                break
            notes.setdefault(index, "")
        for index, note in notes.items():
            task = config.make_task(index + 1, jobs[index])
            [outcome] = _render_as_pixels(task)
            tiles.append(_make_tile(outcome, task, note))
    _save_tiles(tiles, path)


def _refuse_to_replace_input(task: Task, preview_path: str) -> None:
    if task.card and task.card.uses_file(preview_path):
        raise InvalidValueError(
            f"the preview {quoted(preview_path)} would replace an image that a row uses; rename it",
            code="would-replace-input",
            path=preview_path,
        )


def _render_as_pixels(task: Task) -> list[Rendered]:
    """Render a task. One that asks for SVG or PDF is rendered in a raster format instead."""
    stem, suffix = os.path.splitext(task.file_name)
    if suffix.lower() in (".svg", ".pdf"):
        options = {name: value for name, value in task.options.items() if name != "mode"}
        raster_suffix = ".tif" if task.card else ".png"  # A card may be in CMYK, which PNG cannot hold.
        task = task._replace(file_name=stem + raster_suffix, options=options, title=None)
    [result] = render_tasks([task])
    return result.outcomes


def _make_tile(outcome: Rendered, task: Task, note: str = "") -> Image.Image:
    """Return the tile for one image. `note` says why a card was chosen; a card with a note is drawn with a grid."""
    stem, _ = os.path.splitext(outcome.file_name)
    _, real_suffix = os.path.splitext(task.file_name)
    file_name = stem + real_suffix
    if outcome.error:
        return _stack_vertically([_draw_caption(f"{file_name}: {outcome.error}", _ERROR_SIZE, _ERROR_COLOR, "ltr")])

    record = outcome.metadata
    # The name is put between FSI and PDI, so that a right-to-left name does not reorder the other facts.
    facts = [f"\u2068{file_name}\u2069", record["font"], f"{record['size']:g} px", record["direction"]]
    if record["overflowed"]:
        facts.append("overflowed")
    if record["missing"]:
        facts.append("missing glyphs")
    if note:
        facts.append(f"line {task.line}, {note}")
    facts_color = _ERROR_COLOR if record["overflowed"] or record["missing"] else _FACTS_COLOR
    heading = _draw_caption(" \u00b7 ".join(facts), _FACTS_SIZE, facts_color, "ltr")

    image = draw_with_grid(task.card, _TILE_WIDTH) if task.card and note else _outline_boxes(outcome.image, record)
    if task.card:
        label = _draw_caption("\n".join(map(_plain_text_of_box, task.card.boxes)), _LABEL_SIZE, "black", "auto")
    else:
        label = _draw_caption(record["label"], _LABEL_SIZE, "black", record["direction"])
    return _stack_vertically([heading, image, label])


def _plain_text_of_box(box: FilledBox) -> str:
    """Return a box's text with the bidi controls that make it appear in the same order as on the card."""
    layout_options, _ = split_image_options(box.options)
    block = lay_out_box(box.text, layout_options)
    return "".join(paragraph_to_plain_text(paragraph, paragraph.text) for paragraph in block.paragraphs)


def _draw_caption(text: str, size: int, color: str, direction: Any) -> Image.Image:
    caption = layout(
        text[:_MAX_CAPTION_CHARACTERS],
        size=size,
        color=color,
        direction=direction,
        width=_TILE_WIDTH,
        max_lines=_MAX_CAPTION_LINES,
        overflow="ellipsis",
        align="left",
    )
    return caption.to_image(_BACKGROUND_COLOR, clip=True)


def _outline_boxes(image: Image.Image, record: dict[str, Any]) -> Image.Image:
    """Scale an image to fit a tile, and outline the box of each line and the ink of each word."""
    max_zoom = 2 if image.height <= _SMALL_IMAGE_HEIGHT else 1
    zoom = min(_TILE_WIDTH / image.width, _MAX_IMAGE_HEIGHT / image.height, max_zoom)
    size = (max(round(image.width * zoom), 1), max(round(image.height * zoom), 1))
    scaled = Image.new("RGBA", size, _TRANSPARENCY_COLOR)
    scaled.alpha_composite(image.convert("RGBA").resize(size, Image.Resampling.LANCZOS))
    outlines = [(line["box"], _LINE_BOX_COLOR) for line in record["lines"]]
    outlines += [(word["ink"], _WORD_INK_COLOR) for word in record["words"] if word["ink"]]
    pen = ImageDraw.Draw(scaled)
    for box, color in outlines:
        left, top, right, bottom = (round(edge * zoom) for edge in box)
        pen.rectangle((left, top, max(right - 1, left), max(bottom - 1, top)), outline=color)
    return scaled


def _stack_vertically(parts: list[Image.Image]) -> Image.Image:
    height = sum(part.height + _GAP_WITHIN_TILE for part in parts)
    tile = Image.new("RGB", (_TILE_WIDTH, height), _BACKGROUND_COLOR)
    y = 0
    for part in parts:
        tile.paste(part, (0, y))
        y += part.height + _GAP_WITHIN_TILE
    return tile


def _save_tiles(tiles: list[Image.Image], path: str) -> None:
    """Arrange the tiles in a grid, and save that. If there are none, only give a warning."""
    if not tiles:
        warn("there is no row, so there is no preview", code="no-rows")
        return
    rows = [tiles[start : start + _TILES_PER_ROW] for start in range(0, len(tiles), _TILES_PER_ROW)]
    row_heights = [max(tile.height for tile in row) + _GAP_BETWEEN_TILES for row in rows]
    column_width = _TILE_WIDTH + _GAP_BETWEEN_TILES
    size = (_GAP_BETWEEN_TILES + len(rows[0]) * column_width, _GAP_BETWEEN_TILES + sum(row_heights))
    sheet = Image.new("RGB", size, _BACKGROUND_COLOR)
    y = _GAP_BETWEEN_TILES
    for row, row_height in zip(rows, row_heights):
        for column, tile in enumerate(row):
            sheet.paste(tile, (_GAP_BETWEEN_TILES + column * column_width, y))
        y += row_height
    save_image(sheet, path)
