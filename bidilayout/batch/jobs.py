"""One job of a batch, and its outcome."""

import io
import json
import os
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

from PIL import Image

from ..raster.encoding import OWN_FORMATS, format_of
from ..request.content import Text
from ..support import validate
from ..support.errors import InvalidValueError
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
