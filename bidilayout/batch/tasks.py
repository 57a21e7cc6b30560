"""The three forms of a row: the `Job` that a caller gives, the `Task` that a worker gets, and the `Rendered` result."""

import io
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from PIL import Image

from ..page.model import PageModel
from ..page.sheets import Sheets
from ..raster.image_formats import NON_RASTER_FORMATS, output_format_of
from ..request.content import Text
from ..support import validate
from ..support.errors import Error, InvalidValueError, LimitError, Message, fields_of, message_of
from ..support.escaping import parse_json
from .file_names import numbered_file_name, safe_file_name

if TYPE_CHECKING:
    from .cards.card_page import FilledCard

Job: TypeAlias = Text | Mapping[str, Any]


class Task(NamedTuple):
    """Everything that a worker needs in order to render one row.

    A reader of files also gives its jobs in this form, so that they can have a line number, warnings or an error.
    The job's mapping is then in `options`, and `row` and `file_name` are not set yet.
    """

    row: int  # counted from 1
    line: int  # where the row starts in its file
    file_name: str
    text: Text = ""
    options: Mapping[str, Any] = {}
    error: Message | None = None  # If this is set, the row has failed before rendering.
    warnings: tuple[Message, ...] = ()
    digest: str = ""  # see digests.py
    split: str | None = None  # "lines" or "words", to make an image of each
    labels: tuple[str, ...] = ()  # the label formats, such as "tesseract"
    card: "FilledCard | None" = None  # With a template, this replaces `text` and `options`.
    is_hidden: bool = False  # A hidden row of a workbook is not rendered, but keeps its number.
    has_file: bool = True  # This is false if the row is needed only for a combined PDF.
    sheets: Sheets | None = None  # If this is set, the row also gives pages for a combined PDF with these sheets.
    title: str | None = None  # of the row's file, if that is a PDF
    cells: Mapping[str, Any] | None = None  # A reader gives all cells of its row if the title needs some of them.

    def with_error(self, error: Message) -> "Task":
        """Return a task for the same row that only reports this error."""
        return Task(self.row, self.line, self.file_name, error=error, has_file=self.has_file, sheets=self.sheets)


class Rendered(NamedTuple):
    """The outcome of a job: its file and its line of metadata.jsonl, or an error.

    A row that is split has one outcome for each part. `error` and the `warnings` are strings that also have the `code`
    and the fields of an `Error`.

    Attributes:
        row: The number of the job, counted from 1.
        line: The job's line in the input file. For jobs from Python, it is the same as `row`.
        file_name: The name of the image file, without a folder.
        data: The bytes of that file. They are empty if the job failed.
        record: The image's line of metadata.jsonl. `metadata` has it as a dictionary.
        error: Why the job failed, or None if it succeeded.
        warnings: What is probably not as it was wanted.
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
        """The number of this image within a row that is split, or 0 if the row is not split."""
        return 0 if self.error else int(self.metadata.get("part", 0))

    @property
    def label(self) -> str:
        """The text that the image shows, in logical order."""
        return str(self.metadata["label"])

    @property
    def metadata(self) -> dict[str, Any]:
        """The parsed `record`. For a row that failed, this raises an error."""
        self._raise_if_failed()
        return dict(parse_json(self.record))

    @property
    def image(self) -> Image.Image:
        """The `data` as a Pillow image. For a row that failed, and for SVG or PDF, this raises an error."""
        self._raise_if_failed()
        format = output_format_of(self.file_name)
        if format in NON_RASTER_FORMATS:
            raise InvalidValueError(f"{self.file_name!r} is not a raster image; its bytes are in `data`")
        # Pillow's limit on pixels is meant for untrusted files. Calling a format's reader directly does not apply it.
        Image.preinit()
        if format in ("PNG", "JPEG", "BMP", "PPM"):
            open_image, _ = Image.OPEN[format]
            return open_image(io.BytesIO(self.data), "")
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


class RowPages(NamedTuple):
    """A row's part of a combined PDF."""

    outcome: Rendered  # It has the row's error or warnings, but no data.
    pages: list[PageModel]  # A card's page lacks its design, which would take long to send back with every row.


class RowResult(NamedTuple):
    """What a worker returns for one task."""

    outcomes: list[Rendered]  # one for each file, or one with an error; none if the task has no file
    for_pdf: RowPages | None = None  # This is set if the task has `sheets`.


def task_from_job(row: int, job: Job | Task, defaults: Mapping[str, Any], suffix: str) -> Task:
    """Merge a job with the default options, and give it a file name. A faulty job gives a task with an error."""
    line = row
    file_name = numbered_file_name(row, suffix)
    warnings: tuple[Message, ...] = ()
    is_table_row = isinstance(job, Task)
    if isinstance(job, Task):
        if job.error:
            return Task(row, job.line, file_name, error=job.error)
        line = job.line
        warnings = job.warnings
        job = job.options
    options = {**defaults, **job} if isinstance(job, Mapping) else {**defaults, "text": job}
    if "text" not in options:
        return Task(row, line, file_name, error=Message('the job has no "text"', code="no-text", key="text"))
    if "inset" in options and is_table_row and "inset" not in defaults and options.get("region") is None:
        # The table may have a column of this name for a purpose of its own.
        del options["inset"]
        message = "the column 'inset' is ignored in rows that have no region"
        warnings += (Message(message, code="column-ignored", column="inset"),)
    text = options.pop("text")
    name = options.pop("name", None)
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
    return Task(row, line, file_name, text, options, warnings=warnings)


def is_hidden_row(job: Job | Task) -> bool:
    return isinstance(job, Task) and job.is_hidden


def without_name_warnings(warnings: Iterable[Message]) -> tuple[Message, ...]:
    """Leave out the warnings about file names, for a row that does not get a separate file."""
    return tuple(warning for warning in warnings if warning.code != "unsafe-file-name")


def failure_message(error: Exception) -> Message:
    """Describe why a row failed. Any exception is accepted, since the other rows must continue."""
    if isinstance(error, Error):
        return message_of(error)
    if isinstance(error, MemoryError):
        return Message(
            "there is not enough memory for this row (MemoryError); use a smaller size or less text",
            code="out-of-memory",
        )
    return Message(f"this row cannot be rendered: {type(error).__name__}: {error}", code="unexpected-error")
