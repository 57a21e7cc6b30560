"""What holds for a whole batch, checked once; and each job as a task under it."""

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
from .file_names import Names
from .tasks import Job, Task, failure_message, task_of, without_name_warnings
from .training.labels import check_label_formats
from .training.randomization import FontPool, chance_for, extremes, ranges_in

if TYPE_CHECKING:
    from .cards.filling import TemplateFiller

SPLIT_UNITS = ("lines", "words")
_Path = str | os.PathLike[str]


class BatchOptions(RenderOptions, total=False):
    """The keywords that `render_many` and `write_batch` share. See docs/batches.md."""

    split: Literal["lines", "words"] | None
    labels: str | Iterable[str] | None
    font_pool: _Path | None
    seed: int
    template: _Path | None
    preview: _Path | None
    bleed: Length


class BatchConfig:
    """Raises for what would make every row fail."""

    def __init__(self, format: str, options: Mapping[str, Any]) -> None:
        self.defaults = defaults = dict(options)
        split, pool, template, preview = (
            defaults.pop(name, None) for name in ("split", "font_pool", "template", "preview")
        )
        self.split = None if split is None else validate.choice("split", split, SPLIT_UNITS)
        self.labels = check_label_formats(defaults.pop("labels", None))
        seed = defaults.pop("seed", None)
        self.seed = 0 if seed is None else validate.integer("seed", seed, -(1 << 128), 1 << 128)
        self.suffix = _suffix(format)
        self.preview = None if preview is None else _preview(preview)
        if self.labels and output_format_of(f"name{self.suffix}") in ("SVG", "PDF"):
            raise InvalidValueError(f"trainers read pixels, so labels cannot go with the format {format!r}")
        for extreme in extremes(defaults):
            layout_options, image_options = split_image_options(extreme)
            validate.length("bleed", layout_options.pop("bleed", 0), 0)
            resolve_options(layout_options)
            output_settings_of(image_options)
        if pool is not None and defaults.get("font") is not None:
            raise InvalidValueError("font and font_pool exclude each other; put the font into the pool's folder")
        self.pool = pool if pool is None or isinstance(pool, FontPool) else FontPool(pool)
        self.filler: TemplateFiller | None = None
        if template is not None:
            from .cards import filling

            if self.split:
                raise InvalidValueError("split and template exclude each other: a card is one picture")
            self.filler = filling.TemplateFiller(
                template, defaults, self.seed, self.pool, output_format_of(f"name{self.suffix}")
            )
        if self.preview and self.is_template_picture(self.preview):
            raise InvalidValueError(
                f"the preview {quoted(self.preview)} would replace the template's picture; rename it",
                code="would-replace-input",
                path=self.preview,
            )

    def is_template_picture(self, path: str) -> bool:
        return self.filler is not None and files.is_same_file(path, self.filler.picture)

    def new_names(self) -> Names:
        return Names(by_stem="tesseract" in self.labels)

    def make_tasks(self, jobs: Iterable[Job | Task], names: Names | None) -> Iterator[Task]:
        """Without `names`, they get no files of their own."""
        for row, job in enumerate(jobs, 1):
            if isinstance(job, Task) and job.is_hidden:
                yield job._replace(row=row)
                continue
            task = self.make_task(row, job)
            if names is None:
                task = task._replace(warnings=without_name_warnings(task.warnings))
            elif not task.error and (free := names.claim(task.file_name, row)) != task.file_name:
                warning = Message(
                    f"another row has the name {task.file_name!r}, so this one is {free!r}",
                    code="duplicate-file-name",
                    key="name",
                    path=free,
                    details={"name": task.file_name},
                )
                task = task._replace(file_name=free, warnings=(*task.warnings, warning))
            yield task._replace(split=self.split, labels=self.labels) if self.split or self.labels else task

    def make_task(self, row: int, job: Job | Task) -> Task:
        try:
            return self.filler.task_of(row, job, self.suffix) if self.filler else self._task(row, job)
        except Exception as error:
            return Task(
                row, job.line if isinstance(job, Task) else row, f"{row:06d}{self.suffix}", error=failure_message(error)
            )

    def _task(self, row: int, job: Job | Task) -> Task:
        task = task_of(row, job, self.defaults, self.suffix)
        if task.error or not ((ranges := ranges_in(task.options)) or self.pool):
            return task
        options = dict(task.options)
        for name in ranges:
            options[name] = pick_value(name, options[name], chance_for(self.seed, row, name))
        if self.pool and options.get("font") is None:
            options["font"] = self.pool.font_for(task.text, options, chance_for(self.seed, row, "font"))
        return task._replace(options=options)


def _suffix(format: str) -> str:
    suffix = "." + validate.text("format", format).lower().lstrip(".")
    if output_format_of(suffix, format) == "JSON":
        raise InvalidValueError("a batch makes pictures, and its boxes are in the metadata; choose another format")
    output_format_of(f"name{suffix}")
    return suffix


def _preview(path: object) -> str:
    if not isinstance(path, str | os.PathLike):
        raise validate.wrong_type("preview", path, "a path")
    if output_format_of(name := os.fsdecode(path)) in ("SVG", "JSON"):
        raise InvalidValueError(f"the preview {name!r} is made of pixels; use .png")
    return name
