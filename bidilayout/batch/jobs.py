"""One job of a batch, and what a worker makes of it."""

import io
import json
import os
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from PIL import Image

from .. import validate
from ..api import lay_out, split_image_options
from ..content import Text
from ..errors import Error, InvalidValueError, collecting_warnings
from ..escaping import json_text
from ..output.bounds import EDGE, V_PHASES, Frame
from ..output.boxes import UNITS, Box
from ..output.canvas import canvas_of
from ..output.encoding import OWN_FORMATS, format_of
from .names import file_name_for

Job: TypeAlias = Text | Mapping[str, Any]


class Task(NamedTuple):
    """A job as a worker gets it. `line` is where it stands in its source."""

    row: int
    line: int
    file_name: str
    text: Text = ""
    options: Mapping[str, Any] = {}
    error: str | None = None
    warnings: tuple[str, ...] = ()
    digest: str = ""


class Rendered(NamedTuple):
    """The outcome of a job: its file and its line of metadata.jsonl, or an error. Rows count from 1."""

    row: int
    line: int
    file_name: str
    data: bytes = b""
    record: str = ""
    error: str | None = None
    warnings: tuple[str, ...] = ()

    @property
    def metadata(self) -> dict[str, Any]:
        self._raise_if_failed()
        return dict(json.loads(self.record))

    @property
    def image(self) -> Image.Image:
        self._raise_if_failed()
        if format_of(self.file_name) in OWN_FORMATS:
            raise InvalidValueError(f"{self.file_name!r} is no raster image; its bytes are in `data`")
        return Image.open(io.BytesIO(self.data))

    def _raise_if_failed(self) -> None:
        if self.error:
            raise InvalidValueError(f"row {self.row} failed: {self.error}")


def task_of(row: int, job: Job | Task, defaults: Mapping[str, Any], suffix: str) -> Task:
    """A reader of files passes a Task, to give a line number or an error of its own."""
    plain = Task(row, job.line if isinstance(job, Task) else row, f"{row:06d}{suffix}")
    if isinstance(job, Task):
        if job.error:
            return plain._replace(error=job.error)
        job = job.options
    options = {**defaults, **job} if isinstance(job, Mapping) else {**defaults, "text": job}
    if "text" not in options:
        return plain._replace(error='the job has no "text"')
    text, name = options.pop("text"), options.pop("name", None)
    task = plain._replace(text=text, options=options)
    if name is None or name == "":
        return task
    if not isinstance(name, str | int | os.PathLike):
        return plain._replace(error=str(validate.wrong_type("name", name, "a str")))
    file_name, was_changed = file_name_for(str(name), suffix)
    warnings = (f"the name {validate.shown(name)} is not safe for a file, and became {file_name!r}",)
    return task._replace(file_name=file_name, warnings=warnings if was_changed else ())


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
