"""What a worker makes of a task: the file, and its line of metadata."""

import numpy as np

from ..api.functions import page_of, split_image_options
from ..api.saving import picture_file
from ..page.bounds import EDGE, V_PHASES, Frame
from ..page.boxes import UNITS, BoxTable, box_table
from ..page.painting import drawing_of
from ..raster.canvas import canvas_of
from ..raster.encoding import format_of
from ..support.errors import Error, collecting_warnings
from ..support.escaping import json_text
from .jobs import Rendered, Task

_OUTWARD = np.array([1.0, 1.0, -1.0, -1.0])  # makes a floor of the ceiling of right and bottom


def run_tasks(tasks: list[Task]) -> list[Rendered]:
    return [_run(task) for task in tasks]


def _run(task: Task) -> Rendered:
    failed = Rendered(task.row, task.line, task.file_name, error=task.error)
    if task.error:
        return failed
    try:
        with collecting_warnings() as warnings:
            layout_options, image_options = split_image_options(task.options)
            page, canvas = page_of(task.text, layout_options), canvas_of(image_options)
            drawing = drawing_of(page)
            data, frame = picture_file(page, drawing, format_of(task.file_name), canvas)
    except Error as error:
        return failed._replace(error=str(error))
    record: dict[str, object] = {
        "file_name": task.file_name,
        "text": page.text,
        "row": task.row,
        "digest": task.digest,
    }
    record |= {"width": frame.size[0], "height": frame.size[1], "missing": page.missing}
    boxes = box_table(page, drawing)
    entries = _in_pixels(boxes, frame, canvas.scale)
    record |= {f"{unit}s": entries[boxes.units[unit]] for unit in reversed(UNITS)}
    return failed._replace(data=data, record=json_text(record), warnings=(*task.warnings, *dict.fromkeys(warnings)))


def _in_pixels(boxes: BoxTable, frame: Frame, scale: float) -> list[dict[str, object]]:
    corner, limits = np.array(frame[:2] * 2, float), np.array(frame.size * 2, float)
    advances = np.fmin(np.fmax(boxes.advances * scale - corner, 0), limits).round(2)
    # Boxes are measured at scale 1. At another, glyphs are rounded to other fractions of a pixel.
    slack = -EDGE if scale == 1 else (scale + 1) / (2 * V_PHASES)
    inks = np.floor((boxes.inks * scale - corner) * _OUTWARD - slack) * _OUTWARD
    blanks, inks = np.isnan(inks[:, 0]).tolist(), np.fmin(np.fmax(inks, 0), limits).astype(int)
    return [
        {"text": text, "start": start, "end": end, "box": advance, "ink": None if is_blank else ink}
        for (start, end, text, _), advance, ink, is_blank in zip(boxes.labels, advances.tolist(), inks.tolist(), blanks)
    ]
