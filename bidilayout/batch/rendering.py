"""What a worker makes of a task: the files, and their lines of metadata."""

from collections.abc import Sequence
from typing import Any

from ..api.functions import page_of, split_image_options
from ..api.saving import canvas_for, picture_file
from ..page.bounds import Frame
from ..page.page import Page
from ..page.painting import drawing_of
from ..raster.canvas import Canvas, canvas_of
from ..raster.encoding import format_of
from ..shaping.source import with_digit_shapes
from ..support.errors import InvalidValueError, collecting_warnings, warn
from ..support.escaping import json_line
from .jobs import Rendered, Task, cause_of
from .labels import label_keys
from .names import part_name
from .records import Placed, Sight, main_font, sight_of

_Picture = tuple[bytes, dict[str, Any]]  # a file and its metadata


def run_tasks(tasks: list[Task]) -> list[list[Rendered]]:
    return [run_task(task) for task in tasks]


def run_task(task: Task) -> list[Rendered]:
    """An outcome for each of its images, or one with the error: a row is done whole or not at all."""
    if task.error:
        return [Rendered(task.row, task.line, task.file_name, error=task.error)]
    try:
        with collecting_warnings() as warnings:
            pictures = _pictures(task)
        outcomes, said = [], (*task.warnings, *dict.fromkeys(warnings))
        for data, record in pictures:
            name, label = record["file_name"], record["label"]
            line = json_line(record, record["text"] + label + record["font"])
            outcomes.append(Rendered(task.row, task.line, name, data, line, None, said, record.get("part", 0), label))
            said = ()
    except Exception as error:
        return [Rendered(task.row, task.line, task.file_name, error=cause_of(error))]
    return outcomes


def _pictures(task: Task) -> list[_Picture]:
    format = format_of(task.file_name)
    if task.card:
        from .cards import card_file

        data, frame, boxes, is_cut = card_file(task.card, format)
        record = _record(task, task.file_name, boxes, frame, {})
        record["overflowed"] |= is_cut
        return [(data, record)]
    layout_options, image_options = split_image_options(task.options)
    page, canvas = page_of(task.text, layout_options), canvas_for(format, canvas_of(image_options))
    shown = with_digit_shapes(page.content, page.options.tailoring)
    if not task.split:
        _warn_if_it_does_not_fit(page, canvas)
        return [_picture(task, task.file_name, page, shown, format, canvas, {})]
    from .splitting import pieces_of

    pieces = [(start, piece) for start, piece in pieces_of(page, task.split) if _has_ink(piece)]
    if not pieces:
        raise InvalidValueError(f"the text has nothing to see, so it has no {task.split}")
    pictures = []
    for part, (start, piece) in enumerate(pieces, 1):
        name, own = part_name(task.file_name, part), shown[start : start + len(piece.text)]
        place = {"part": part, "parts": len(pieces), "offset": start}
        pictures.append(_picture(task, name, piece, own, format, canvas, place))
    return pictures


def _has_ink(page: Page) -> bool:
    runs = [run for run in page.lines[0].runs if not run.item.is_tab]
    return any(run.item.inline or any(map(run.item.font.shapes.has_ink, run.ids)) for run in runs)


def _warn_if_it_does_not_fit(page: Page, canvas: Canvas) -> None:
    if page.overflow_at is not None:
        result = "what is cut off is left out of the label" if canvas.clip else "the picture grows to hold it"
        warn(f"the text overflows its box from index {page.overflow_at} on; {result}")


def _picture(
    task: Task, name: str, page: Page, shown: str, format: str, canvas: Canvas, place: dict[str, int]
) -> _Picture:
    drawing = drawing_of(page)
    data, frame = picture_file(page, drawing, format, canvas)
    placed = Placed(page, drawing, canvas.view, shown, frame if canvas.clip else None)
    return data, _record(task, name, [placed], frame, place)


def _record(task: Task, name: str, boxes: Sequence[Placed], frame: Frame, place: dict[str, int]) -> dict[str, Any]:
    """The texts of several boxes stand one to a line. Size, font and direction are those of the first."""
    sights: list[Sight] = []
    missing: list[int] = []
    offset, overflowed, truncated = 0, False, False
    for placed in boxes:
        page = placed.page
        sights.append(sight_of(placed, frame, offset))
        missing += [index + offset for index in page.missing]
        overflowed, truncated = overflowed or page.overflow_at is not None, truncated or page.truncated_at is not None
        offset += len(page.text) + 1
    first, (width, height) = boxes[0].page, frame.size
    record: dict[str, Any] = {
        "file_name": name,
        "text": "\n".join([placed.page.text for placed in boxes]),
        "row": task.row,
        "digest": task.digest,
        **place,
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
