"""One job of a batch, and its outcome."""

import io
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from PIL import Image

from ..raster.image_formats import NON_RASTER_FORMATS, output_format_of
from ..request.content import Text
from ..support import validate
from ..support.errors import Error, InvalidValueError, LimitError, Message, fields_of, message_of
from ..support.escaping import parse_json
from .file_names import safe_file_name

if TYPE_CHECKING:
    from .cards.card_page import FilledCard

Job: TypeAlias = Text | Mapping[str, Any]


class Task(NamedTuple):
    """A job as a worker gets it. `line` is where it stands in its source."""

    row: int
    line: int
    file_name: str
    text: Text = ""
    options: Mapping[str, Any] = {}
    error: Message | None = None
    warnings: tuple[Message, ...] = ()
    digest: str = ""
    split: str | None = None
    labels: tuple[str, ...] = ()
    card: "FilledCard | None" = None  # in place of `text` and `options`
    is_hidden: bool = False  # a hidden row of a workbook, which still takes its number

    def failed(self, cause: Message) -> "Task":
        return Task(self.row, self.line, self.file_name, error=cause)


class Rendered(NamedTuple):
    """The outcome of a job: its file and its line of metadata.jsonl, or an error.

    Rows count from 1. So do the parts of a row that is split, each of which is an outcome.
    `error` and the `warnings` are strings that also have the `code` and the fields of an `Error`.
    """

    row: int
    line: int
    file_name: str
    data: bytes = b""
    record: str = ""
    error: Message | None = None
    warnings: tuple[Message, ...] = ()

    @property
    def part(self) -> int:
        """0 unless its row is split."""
        return 0 if self.error else int(self.metadata.get("part", 0))

    @property
    def label(self) -> str:
        return str(self.metadata["label"])

    @property
    def metadata(self) -> dict[str, Any]:
        self._raise_if_failed()
        return dict(parse_json(self.record))

    @property
    def image(self) -> Image.Image:
        self._raise_if_failed()
        if output_format_of(self.file_name) in NON_RASTER_FORMATS:
            raise InvalidValueError(f"{self.file_name!r} is no raster image; its bytes are in `data`")
        # Pillow's limit on pixels is for strangers' files. Its readers, called directly, do not apply it.
        Image.preinit()
        if (format := output_format_of(self.file_name)) in ("PNG", "JPEG", "BMP", "PPM"):
            return Image.OPEN[format][0](io.BytesIO(self.data), "")
        try:
            return Image.open(io.BytesIO(self.data))
        except Image.DecompressionBombError:
            raise LimitError(
                f"{self.file_name!r} has more pixels than PIL.Image.MAX_IMAGE_PIXELS lets Pillow read; "
                "raise that, use PNG, or take its bytes from `data`"
            ) from None

    def _raise_if_failed(self) -> None:
        if self.error:
            raise InvalidValueError(f"row {self.row} failed: {self.error}", **fields_of(self.error))


def task_of(row: int, job: Job | Task, defaults: Mapping[str, Any], suffix: str) -> Task:
    """A reader of files passes a Task, to give a line number, warnings or an error of its own."""
    line, file_name = row, f"{row:06d}{suffix}"
    warnings: tuple[Message, ...] = ()
    if isinstance(job, Task):
        if job.error:
            return Task(row, job.line, file_name, error=job.error)
        line, warnings, job = job.line, job.warnings, job.options
    options = {**defaults, **job} if isinstance(job, Mapping) else {**defaults, "text": job}
    if "text" not in options:
        return Task(row, line, file_name, error=Message('the job has no "text"', code="no-text", key="text"))
    text, name = options.pop("text"), options.pop("name", None)
    if name is not None and name != "":
        if not isinstance(name, str | int | os.PathLike):
            return Task(row, line, file_name, error=message_of(validate.wrong_type("name", name, "a str")))
        file_name, was_changed = safe_file_name(str(name), suffix)
        if was_changed:
            warning = Message(
                f"the name {validate.short_repr(name)} is not safe for a file, and became {file_name!r}",
                code="unsafe-file-name",
                key="name",
                path=file_name,
                details={"name": str(name)},
            )
            warnings += (warning,)
    return Task(row, line, file_name, text, options, None, warnings)


def without_name_warnings(warnings: Iterable[Message]) -> tuple[Message, ...]:
    """Leave out the warnings about file names, for a row that gets no file of its own."""
    return tuple(warning for warning in warnings if warning.code != "unsafe-file-name")


def failure_message(error: Exception) -> Message:
    """Why a row failed. Whatever it raises, the other rows go on."""
    if isinstance(error, Error):
        return message_of(error)
    if isinstance(error, MemoryError):
        return Message(
            "there is not enough memory for this row (MemoryError); use a smaller size or less text",
            code="out-of-memory",
        )
    return Message(f"this row cannot be rendered: {type(error).__name__}: {error}", code="unexpected-error")
