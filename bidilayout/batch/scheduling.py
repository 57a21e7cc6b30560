"""Sending jobs to an executor a few at a time, and getting their outcomes back in order."""

import os
import sys
from collections import deque
from collections.abc import Generator, Iterable, Iterator, Mapping
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from contextlib import closing
from pickle import PicklingError
from typing import Unpack

from ..request.content import Span
from ..request.keywords import expand_options_in_signature
from ..support import validate
from ..support.errors import InvalidValueError
from .config import BatchConfig, BatchOptions
from .file_names import Names
from .row_rendering import render_tasks
from .serialization import made_portable
from .tasks import Job, Rendered, Task

# Jobs are sent in chunks, so that sending costs little beside rendering. Long texts and cards make a chunk
# shorter, or much would wait in memory, and be lost to an interruption.
_CHUNK, _LABEL, _CARD = 64, 100, 16  # rows; the characters that count as one more; the rows that a card counts as
_LONGEST_WAIT = 0.1  # seconds; on Windows, Ctrl-C does not end a wait
_GUARD = 'a script that uses processes must start its batch under `if __name__ == "__main__":`'
_Outcomes = list[list[Rendered]]


@expand_options_in_signature
def render_many(
    jobs: Iterable[Job],
    *,
    executor: Executor | None = None,
    format: str = "png",
    workers: int | None = None,
    **defaults: Unpack[BatchOptions],
) -> Iterator[Rendered]:
    """Renders jobs as they are asked for, in their order. A job that fails gives an outcome with `error`.

    A job is a text, or a mapping of "text", "name" and options, which overrule `defaults`; with a `template`, it
    is a mapping of columns. `workers` says how many the executor has, if that is more than this machine's cores.
    """
    check_work(jobs, executor, workers)
    plan = BatchConfig(format, defaults)

    def outcomes() -> Iterator[Rendered]:
        with (
            closing(plan.new_names()) as names,
            closing(
                run((task for task in tasks_of(plan, jobs, names) if not task.is_hidden), executor, workers)
            ) as rows,
        ):
            for row in rows:
                yield from row

    return outcomes()


def check_work(jobs: object, executor: object, workers: object) -> None:
    if isinstance(jobs, str | bytes | Mapping) or not isinstance(jobs, Iterable):
        raise validate.wrong_type("jobs", jobs, "an iterable of texts or mappings")
    if executor is not None and not hasattr(executor, "submit"):
        raise validate.wrong_type("executor", executor, "a concurrent.futures.Executor")
    if workers is not None:
        validate.integer("workers", workers, 1)
    # A spawned worker imports the main script, and has this mark while it does.
    if (module := sys.modules.get("multiprocessing")) and getattr(module.current_process(), "_inheriting", False):
        raise InvalidValueError(f"a worker process is running the batch again: {_GUARD}")


def tasks_of(plan: BatchConfig, jobs: Iterable[Job | Task], names: Names | None) -> Iterator[Task]:
    """The preview comes first, so that it can be looked at while the batch runs."""
    if plan.preview is None:
        return plan.make_tasks(jobs, names)
    from .preview import after_preview, preview_cards

    if plan.filler:
        preview_cards(plan, jobs := list(jobs), plan.preview)
        return plan.make_tasks(jobs, names)
    return after_preview(plan.make_tasks(jobs, names), plan.preview)


def count_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run(tasks: Iterator[Task], executor: Executor | None, workers: int | None) -> Generator[list[Rendered], None, None]:
    """The outcomes of each task."""
    if executor is None:
        for chunk in _chunks(tasks, 1):  # the first outcome waits for no other job
            yield from render_tasks(chunk)
        return
    pending: deque[tuple[Future[_Outcomes], list[Task]]] = deque()
    most = 3 * (workers or count_cores())
    try:
        for chunk in _chunks(made_portable(tasks, executor), _CHUNK):
            pending.append((executor.submit(render_tasks, chunk), chunk))
            if len(pending) > most:
                yield from _outcomes(*pending.popleft())
        while pending:
            yield from _outcomes(*pending.popleft())
    finally:
        for future, _ in pending:
            future.cancel()


def _chunks(tasks: Iterator[Task], limit: int) -> Iterator[list[Task]]:
    """The limit doubles up to its usual value."""
    chunk, weight = [], 0
    try:
        for task in tasks:
            chunk.append(task)
            weight += _CARD if task.card else 1 + _length(task.text) // _LABEL
            if weight >= limit:
                yield chunk
                chunk, weight, limit = [], 0, min(2 * limit, _CHUNK)
    except Exception:  # the jobs before a fault in their source are still done
        if chunk:
            yield chunk
        raise
    if chunk:
        yield chunk


def _length(text: object, depth: int = 4) -> int:
    """Near enough, of a text that is not yet checked."""
    if isinstance(text, str):
        return len(text)
    parts = [text.text] if isinstance(text, Span) else text if isinstance(text, list | tuple) else ()
    return sum(_length(part, depth - 1) for part in parts) if depth else 0


def _outcomes(future: Future[_Outcomes], chunk: list[Task]) -> _Outcomes:
    try:
        while not wait([future], _LONGEST_WAIT).done and not future.cancelled():
            pass
        return future.result()
    except (PicklingError, AttributeError, TypeError, RecursionError):
        # All that pickling raises. A bad value must fail its row alone.
        return render_tasks(chunk)
    except BrokenExecutor as error:
        error.add_note(f"If the workers died as they started: {_GUARD}")
        raise
