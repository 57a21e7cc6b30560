"""What a worker makes of a task: the file, and its line of metadata."""

import numpy as np

from ..api.functions import lay_out, split_image_options
from ..page.bounds import EDGE, V_PHASES, Frame
from ..page.boxes import UNITS, Box
from ..raster.canvas import canvas_of
from ..raster.encoding import format_of
from ..support.errors import Error, collecting_warnings
from ..support.escaping import json_text
from .jobs import Rendered, Task


def run_tasks(tasks: list[Task]) -> list[Rendered]:
    return [_run(task) for task in tasks]


def _run(task: Task) -> Rendered:
    failed = Rendered(task.row, task.line, task.file_name, error=task.error)
    if task.error:
        return failed
    try:
        with collecting_warnings() as warnings:
            layout_options, image_options = split_image_options(task.options)
            page, canvas = lay_out(task.text, layout_options), canvas_of(image_options)
            data = page._encoded(format_of(task.file_name), image_options)
    except Error as error:
        return failed._replace(error=str(error))
    frame = canvas.frame(page, page._drawing)
    record: dict[str, object] = {
        "file_name": task.file_name,
        "text": page.text,
        "row": task.row,
        "digest": task.digest,
    }
    record |= {"width": frame.size[0], "height": frame.size[1], "missing": page.missing}
    for unit in reversed(UNITS):
        record[f"{unit}s"] = _in_pixels(page.boxes(unit), frame, canvas.scale)
    return failed._replace(data=data, record=json_text(record), warnings=(*task.warnings, *dict.fromkeys(warnings)))


def _in_pixels(boxes: list[Box], frame: Frame, scale: float) -> list[dict[str, object]]:
    corner, limits = np.array(frame[:2] * 2), np.array(frame.size * 2)
    advances = np.array([box.advance for box in boxes], float).reshape(-1, 4) * scale - corner
    inks = np.array([box.ink or box.advance for box in boxes], float).reshape(-1, 4) * scale - corner
    # Boxes are measured at scale 1. At another, glyphs are rounded to other fractions of a pixel.
    slack = -EDGE if scale == 1 else (scale + 1) / (2 * V_PHASES)
    inks = np.hstack([np.floor(inks[:, :2] - slack), np.ceil(inks[:, 2:] + slack)]).clip(0, limits).astype(int)
    return [
        {"text": box.text, "start": box.start, "end": box.end, "box": advance, "ink": box.ink and ink}
        for box, advance, ink in zip(boxes, advances.clip(0, limits).round(2).tolist(), inks.tolist())
    ]
