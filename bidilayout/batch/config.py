"""The options of a whole batch. They are checked once, and then combined with each job to make its task."""

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Literal

from ..api.functions import RenderOptions, split_image_options
from ..page.output_settings import output_settings_of
from ..raster.image_formats import output_format_of
from ..readers.random_ranges import pick_value
from ..request.options import resolve_options
from ..request.style import Length
from ..support import files, validate
from ..support.errors import InvalidValueError, Message
from ..support.escaping import quoted
from .file_names import FileNameRegistry, numbered_file_name
from .tasks import Job, Rendered, Task, failure_message, task_from_job, without_name_warnings
from .titles import check_title, fill_title, title_of_all_rows
from .training.labels import check_label_formats
from .training.randomization import FontPool, extreme_options, names_with_ranges, seeded_random

if TYPE_CHECKING:
    from .cards.filling import TemplateFiller

SPLIT_UNITS = ("lines", "words")
_MAX_SEED = 1 << 128
# These warnings are about the design or a whole column rather than one row, so each is given only once in a batch.
_DESIGN_WARNING_CODES = ("bleed-very-small", "bleed-replaces-trim-box", "column-ignored")
_Path = str | os.PathLike[str]


class BatchOptions(RenderOptions, total=False):
    """The keywords that `render_many` and `write_batch` share."""

    split: Literal["lines", "words"] | None
    labels: str | Iterable[str] | None
    font_pool: _Path | None
    seed: int
    template: _Path | None
    preview: _Path | None
    bleed: Length
    title: str | None


class BatchConfig:
    """The checked options of a batch. Creating it raises an error for anything that would make every row fail."""

    def __init__(self, format: str, options: Mapping[str, Any], *, is_combined: bool = False) -> None:
        # The batch's keywords are taken out. What remains are the default options of each row.
        self._defaults = dict(options)
        for name in ("size", "scale"):
            if self._defaults.get(name) is None:  # This is the same as leaving it out, also for the rows' digests.
                self._defaults.pop(name, None)
        split = self._defaults.pop("split", None)
        labels = self._defaults.pop("labels", None)
        seed = self._defaults.pop("seed", None)
        preview = self._defaults.pop("preview", None)
        font_pool = self._defaults.pop("font_pool", None)
        template = self._defaults.pop("template", None)
        title = self._defaults.pop("title", None)

        self.split = None if split is None else validate.choice("split", split, SPLIT_UNITS)
        self.labels = check_label_formats(labels)
        self._seed = 0 if seed is None else validate.integer("seed", seed, -_MAX_SEED, _MAX_SEED)
        self._suffix = _suffix_of_format(format)
        file_format = output_format_of(f"name{self._suffix}")
        self.preview_path = None if preview is None else _check_preview_path(preview)
        if self.labels and file_format in ("SVG", "PDF"):
            raise InvalidValueError(f"trainers read pixels, so labels cannot go with the format {format!r}")
        _check_defaults(self._defaults)

        if font_pool is not None and self._defaults.get("font") is not None:
            raise InvalidValueError("font and font_pool exclude each other; put the font into the pool's folder")
        self.font_pool = font_pool if font_pool is None or isinstance(font_pool, FontPool) else FontPool(font_pool)

        self.filler: TemplateFiller | None = None
        if template is not None:
            from .cards import filling

            if self.split:
                raise InvalidValueError("split and template exclude each other: a card is one image")
            self.filler = filling.TemplateFiller(
                template, self._defaults, seed=self._seed, font_pool=self.font_pool, format=file_format
            )
        self.has_pdf_files = file_format == "PDF"
        if title is not None and not (self.has_pdf_files or is_combined):
            raise InvalidValueError(f"title can only be given for PDF, not for {file_format}", key="title")
        if title is None and self.filler:
            title = self.filler.title
        self._title = "" if title is None else check_title(title)
        self.shared_title = title_of_all_rows(self._title)  # None if each row has its own
        self._reported_design_warnings = set(self.filler.design_warnings) if self.filler else set()
        if self.preview_path and self.is_design_file(self.preview_path):
            raise InvalidValueError(
                f"the preview {quoted(self.preview_path)} would replace the template's design; rename it",
                code="would-replace-input",
                path=self.preview_path,
            )

    def is_design_file(self, path: str) -> bool:
        """Return whether this is the file of the template's design, which no output may replace."""
        return self.filler is not None and files.is_same_file(path, self.filler.design_path)

    def without_repeated_warnings(self, outcome: Rendered) -> Rendered:
        """Return the outcome without the warnings about the design that this batch has already given.

        Workers cannot know what other rows have reported, so this is done as the outcomes come back.
        """
        if not outcome.warnings:
            return outcome
        warnings = tuple(warning for warning in outcome.warnings if warning not in self._reported_design_warnings)
        self._reported_design_warnings.update(warning for warning in warnings if warning.code in _DESIGN_WARNING_CODES)
        return outcome._replace(warnings=warnings)

    def new_name_registry(self) -> FileNameRegistry:
        return FileNameRegistry(ignores_suffix="tesseract" in self.labels)

    def make_tasks(self, jobs: Iterable[Job | Task], names: FileNameRegistry | None) -> Iterator[Task]:
        """Yield a task for each job, with a unique file name. `names` is None if the rows get no separate files."""
        for row, job in enumerate(jobs, 1):
            if isinstance(job, Task) and job.is_hidden:
                yield job._replace(row=row)
                continue
            task = self.make_task(row, job)
            if names is None:
                task = task._replace(warnings=without_name_warnings(task.warnings))
            elif not task.error:
                task = _with_unique_name(task, names)
            if self.split or self.labels:
                task = task._replace(split=self.split, labels=self.labels)
            yield task

    def make_task(self, row: int, job: Job | Task) -> Task:
        """Return the task for one job. Any exception becomes the task's error."""
        try:
            if self.filler:
                task = self.filler.make_task(row, job, self._suffix)
            else:
                task = self._with_random_choices(task_from_job(row, job, self._defaults, self._suffix))
            return self._with_title(task, job) if self.has_pdf_files and not task.error else task
        except Exception as error:
            line = job.line if isinstance(job, Task) else row
            return Task(row, line, numbered_file_name(row, self._suffix), error=failure_message(error))

    def _with_title(self, task: Task, job: Job | Task) -> Task:
        """Give the task the title of its PDF: its own option of that name, or else the batch's."""
        options = dict(task.options)
        title = options.pop("title", None)
        if title is None:
            title = self.shared_title
        if title is None:
            title = fill_title(self._title, self._cells_of(job), task.row)
        return task._replace(options=options, title=title)

    def _cells_of(self, job: Job | Task) -> Mapping[str, Any]:
        if isinstance(job, Task):
            return job.cells or job.options
        if self.filler:
            return self.filler.cells_of_job(job)
        return job if isinstance(job, Mapping) else {"text": job}

    def _with_random_choices(self, task: Task) -> Task:
        """Pick a value for each range in the task's options, and a font from the pool."""
        range_names = names_with_ranges(task.options)
        if task.error or not (range_names or self.font_pool):
            return task
        options = dict(task.options)
        for name in range_names:
            options[name] = pick_value(name, options[name], seeded_random(self._seed, task.row, name))
        if self.font_pool and options.get("font") is None:
            options["font"] = self.font_pool.pick_font(task.text, options, seeded_random(self._seed, task.row, "font"))
        return task._replace(options=options)


def _with_unique_name(task: Task, names: FileNameRegistry) -> Task:
    """Reserve the task's file name. If another row has it, return the task with another name and a warning."""
    unique_name = names.reserve(task.file_name, task.row)
    if unique_name == task.file_name:
        return task
    warning = Message(
        f"another row has the name {task.file_name!r}, so this one is {unique_name!r}",
        code="duplicate-file-name",
        key="name",
        path=unique_name,
        details={"name": task.file_name},
    )
    return task._replace(file_name=unique_name, warnings=(*task.warnings, warning))


def _check_defaults(defaults: Mapping[str, Any]) -> None:
    """Raise an error if a default option is invalid. A range is checked at both of its limits."""
    for options in extreme_options(defaults):
        layout_options, image_options = split_image_options(options)
        validate.length("bleed", layout_options.pop("bleed", 0), 0)
        validate.length("inset", layout_options.pop("inset", 0), 0)  # Its region may come from the rows.
        resolve_options(layout_options)
        output_settings_of(image_options)


def _suffix_of_format(format: str) -> str:
    """Return the suffix for the files of a format: ".png" for "PNG"."""
    suffix = "." + validate.text("format", format).lower().lstrip(".")
    if output_format_of(suffix, format) == "JSON":
        raise InvalidValueError("a batch makes images, and their boxes are in the metadata; choose another format")
    return suffix


def _check_preview_path(path: object) -> str:
    if not isinstance(path, str | os.PathLike):
        raise validate.wrong_type("preview", path, "a path")
    decoded_path = os.fsdecode(path)
    if output_format_of(decoded_path) in ("SVG", "JSON"):
        raise InvalidValueError(f"the preview {decoded_path!r} is made of pixels; use .png")
    return decoded_path
