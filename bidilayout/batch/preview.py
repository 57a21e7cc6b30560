"""A contact sheet of a batch's first pictures, with their boxes and labels, to be checked by eye."""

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
from .cards.cell_isolates import block_of_box
from .cards.grid_preview import outlined
from .config import BatchConfig
from .row_rendering import render_tasks
from .tasks import Job, Rendered, Task

_MOST_PICTURES = 24
_COLUMNS, _CELL, _TALLEST, _GAP = 2, 760, 520, 20
_GROUND, _MUTED, _FAULT = "#e8e8e8", "#555555", "#b00020"
_LINE, _WORD = "#1e6fd9", "#e0382d"


def after_preview(tasks: Iterator[Task], path: str) -> Iterator[Task]:
    """The same tasks. The first are rendered here once more, so a resumed batch gets the same sheet."""
    first: list[Task] = []
    tiles: list[Image.Image] = []
    for task in tasks:
        first.append(task)
        if task.is_hidden:
            continue
        outcomes = render_tasks([_in_pixels(task)])[0][: _MOST_PICTURES - len(tiles)]
        with collecting_warnings():  # the rows themselves give them
            tiles += [_tile(outcome, task) for outcome in outcomes]
        if len(tiles) == _MOST_PICTURES:
            break
    if tiles:
        save_image(_sheet(tiles), path)
    else:
        warn("there is no row, so there is no preview", code="no-rows")
    yield from first
    yield from tasks


def preview_cards(plan: BatchConfig, jobs: Sequence[Job | Task], path: str) -> None:
    """The first row, and the longest for each box, with their outlines on a grid. Then the first rows as they are."""
    assert plan.filler is not None
    shown = [index for index, job in enumerate(jobs) if not (isinstance(job, Task) and job.is_hidden)]
    if not shown:
        warn("there is no row, so there is no preview", code="no-rows")
        return
    if os.path.exists(path):
        with collecting_warnings():
            if any((card := plan.make_task(n + 1, jobs[n]).card) and card.is_made_of(path) for n in shown):
                raise InvalidValueError(
                    f"the preview {quoted(path)} would replace a row's picture; rename it",
                    code="would-replace-input",
                    path=path,
                )
    chosen, tiles = list(dict.fromkeys([shown[0], *plan.filler.longest_rows(jobs)])), []
    with collecting_warnings():  # the rows themselves give them
        for index in list(dict.fromkeys([*chosen, *shown[:_MOST_PICTURES]]))[: max(_MOST_PICTURES, len(chosen))]:
            task = plan.make_task(index + 1, jobs[index])
            note = "the first row" if index == shown[0] else "the longest for a box" if index in chosen else ""
            tiles.append(_tile(render_tasks([_in_pixels(task)])[0][0], task, note))
    save_image(_sheet(tiles), path)


def _in_pixels(task: Task) -> Task:
    stem, suffix = os.path.splitext(task.file_name)
    if suffix.lower() not in (".svg", ".pdf"):
        return task
    options = {name: value for name, value in task.options.items() if name != "mode"}
    return task._replace(file_name=f"{stem}.tif" if task.card else f"{stem}.png", options=options)


def _tile(outcome: Rendered, task: Task, note: str = "") -> Image.Image:
    name = os.path.splitext(outcome.file_name)[0] + os.path.splitext(task.file_name)[1]
    if outcome.error:
        return _stacked([_caption(f"{name}: {outcome.error}", 14, _FAULT, "ltr")])
    record = outcome.metadata
    facts = f"\u2068{name}\u2069 \u00b7 {record['font']} \u00b7 {record['size']:g} px \u00b7 {record['direction']}"
    is_faulty = record["overflowed"] or record["missing"]
    facts += " \u00b7 overflowed" * record["overflowed"] + " \u00b7 missing glyphs" * bool(record["missing"])
    facts += f" \u00b7 line {task.line}, {note}" * bool(note)
    picture = outlined(task.card, _CELL) if task.card and note else _marked(outcome.image, record)
    if task.card:
        label = _caption("\n".join(map(_as_on_the_card, task.card.boxes)), 18, "black", "auto")
    else:
        label = _caption(record["label"], 18, "black", record["direction"])
    return _stacked([_caption(facts, 13, _FAULT if is_faulty else _MUTED, "ltr"), picture, label])


def _as_on_the_card(box: FilledBox) -> str:
    block = block_of_box(box.text, split_image_options(box.options)[0])
    return "".join(paragraph_to_plain_text(paragraph, paragraph.text) for paragraph in block.paragraphs)


def _caption(text: str, size: int, color: str, direction: Any) -> Image.Image:
    page = layout(
        text[:2000],
        size=size,
        color=color,
        direction=direction,
        width=_CELL,
        max_lines=8,
        overflow="ellipsis",
        align="left",
    )
    return page.to_image(_GROUND, clip=True)


def _marked(image: Image.Image, record: dict[str, Any]) -> Image.Image:
    """Lines by their boxes, words by their ink."""
    zoom = min(_CELL / image.width, _TALLEST / image.height, 1 if image.height > 24 else 2)
    size = max(round(image.width * zoom), 1), max(round(image.height * zoom), 1)
    shown = Image.new("RGBA", size, "#b8b8b8")
    shown.alpha_composite(image.convert("RGBA").resize(size, Image.Resampling.LANCZOS))
    pen = ImageDraw.Draw(shown)
    for unit, key, color in (("lines", "box", _LINE), ("words", "ink", _WORD)):
        for entry in record[unit]:
            if entry[key]:
                left, top, right, bottom = (round(edge * zoom) for edge in entry[key])
                pen.rectangle((left, top, max(right - 1, left), max(bottom - 1, top)), outline=color)
    return shown


def _stacked(parts: list[Image.Image]) -> Image.Image:
    tile, y = Image.new("RGB", (_CELL, sum(part.height + 2 for part in parts)), _GROUND), 0
    for part in parts:
        tile.paste(part, (0, y))
        y += part.height + 2
    return tile


def _sheet(tiles: list[Image.Image]) -> Image.Image:
    rows = [tiles[first : first + _COLUMNS] for first in range(0, len(tiles), _COLUMNS)]
    heights = [max(tile.height for tile in row) + _GAP for row in rows]
    sheet, y = Image.new("RGB", (len(rows[0]) * (_CELL + _GAP) + _GAP, sum(heights) + _GAP), _GROUND), _GAP
    for row, height in zip(rows, heights):
        for column, tile in enumerate(row):
            sheet.paste(tile, (_GAP + column * (_CELL + _GAP), y))
        y += height
    return sheet
