"""Sending jobs to an executor a few at a time, and getting their outcomes back in order."""

import os
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor, Future
from contextlib import closing
from itertools import islice
from pickle import PicklingError
from typing import Any, Unpack

from ..api.functions import RenderOptions, split_image_options
from ..raster.canvas import canvas_of
from ..raster.encoding import format_of
from ..request.options import resolve_options
from ..support import validate
from ..support.errors import InvalidValueError
from .jobs import Job, Rendered, Task, task_of
from .names import Names
from .portable import made_portable
from .rendering import run_tasks

_CHUNK = 32  # jobs sent at once, so that sending costs little beside rendering


def render_many(
    jobs: Iterable[Job],
    *,
    executor: Executor | None = None,
    format: str = "png",
    workers: int | None = None,
    **defaults: Unpack[RenderOptions],
) -> Iterator[Rendered]:
    """Renders jobs as they are asked for, in their order. A job that fails gives an outcome with `error`.

    A job is a text, or a mapping of "text", "name" and options, which overrule `defaults`. `workers`
    says how many the executor has, if that is more than this machine's cores.
    """
    suffix = check_batch(jobs, executor, format, workers, defaults)

    def outcomes() -> Iterator[Rendered]:
        with closing(Names()) as names:
            yield from run(named_tasks(jobs, defaults, suffix, names), executor, workers)

    return outcomes()


def check_batch(jobs: object, executor: object, format: str, workers: object, defaults: Mapping[str, Any]) -> str:
    """Raises once for what would make every row fail. Gives the files' suffix."""
    if isinstance(jobs, str | bytes | Mapping) or not isinstance(jobs, Iterable):
        raise validate.wrong_type("jobs", jobs, "an iterable of texts or mappings")
    if executor is not None and not hasattr(executor, "submit"):
        raise validate.wrong_type("executor", executor, "a concurrent.futures.Executor")
    if workers is not None:
        validate.integer("workers", workers, 1)
    layout_options, image_options = split_image_options(defaults)
    resolve_options(layout_options)
    canvas_of(image_options)
    suffix = "." + validate.text("format", format).lower().lstrip(".")
    if format_of(suffix, format) == "JSON":
        raise InvalidValueError("a batch makes pictures, and its boxes are in the metadata; choose another format")
    format_of(f"name{suffix}")
    return suffix


def named_tasks(jobs: Iterable[Job | Task], defaults: Mapping[str, Any], suffix: str, names: Names) -> Iterator[Task]:
    for row, job in enumerate(jobs, 1):
        task = task_of(row, job, defaults, suffix)
        if not task.error and (free := names.claim(task.file_name, row)) != task.file_name:
            warning = f"another row has the name {task.file_name!r}, so this one is {free!r}"
            task = task._replace(file_name=free, warnings=(*task.warnings, warning))
        yield task


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run(tasks: Iterator[Task], executor: Executor | None, workers: int | None) -> Iterator[Rendered]:
    if executor is None:
        for task in tasks:
            yield from run_tasks([task])
        return
    tasks = made_portable(tasks, executor)
    pending: deque[tuple[Future[list[Rendered]], list[Task]]] = deque()
    try:
        while chunk := list(islice(tasks, _CHUNK)):
            pending.append((executor.submit(run_tasks, chunk), chunk))
            if len(pending) > 3 * (workers or cores()):
                yield from _outcomes(*pending.popleft())
        while pending:
            yield from _outcomes(*pending.popleft())
    finally:
        for future, _ in pending:
            future.cancel()


def _outcomes(future: Future[list[Rendered]], chunk: list[Task]) -> list[Rendered]:
    try:
        return future.result()
    except (PicklingError, AttributeError, TypeError):  # all that pickling raises; a bad value must fail its row alone
        return run_tasks(chunk)
