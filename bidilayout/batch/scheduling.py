"""Sending tasks to an executor in chunks, and getting their outcomes back in order.

Only a few chunks are in progress at a time, so a batch of any length needs little memory.
"""

import os
from collections import deque
from collections.abc import Generator, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from pickle import PicklingError
from typing import NamedTuple

from ..request.content import Span
from .row_rendering import render_tasks
from .serialization import prepare_for_workers
from .tasks import RowResult, Task

MAIN_GUARD_ADVICE = 'a script that uses processes must start its batch under `if __name__ == "__main__":`'

# With chunks, sending costs little compared to rendering. A short text has the weight 1. Long texts and cards weigh
# more, so their chunks are shorter. Otherwise many results would wait in memory, and be lost in an interruption.
_MAX_CHUNK_WEIGHT = 64
_CHARACTERS_PER_WEIGHT = 100
_CARD_WEIGHT = 16
_LIGHT_CARD_WEIGHT = 2
_CHUNKS_PER_WORKER = 3
_WAIT_SECONDS = 0.1  # On Windows, Ctrl-C does not interrupt a wait, so each wait is short.
_PICKLING_ERRORS = (PicklingError, AttributeError, TypeError, RecursionError)


class _SubmittedChunk(NamedTuple):
    future: Future[list[RowResult]]
    tasks: list[Task]


def count_cores() -> int:
    """Return the number of processor cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def execute_tasks(
    tasks: Iterator[Task], executor: Executor | None, workers: int | None
) -> Generator[RowResult, None, None]:
    """Yield the result of each task, in order. Without an executor, render in this thread."""
    if executor is None:
        # The chunks start small, so that the first outcome does not wait for other jobs.
        for chunk in _split_into_chunks(tasks, first_weight=1):
            yield from render_tasks(chunk)
        return
    pending: deque[_SubmittedChunk] = deque()
    max_pending = _CHUNKS_PER_WORKER * (workers or count_cores())
    try:
        for chunk in _split_into_chunks(prepare_for_workers(tasks, executor), first_weight=_MAX_CHUNK_WEIGHT):
            pending.append(_SubmittedChunk(executor.submit(render_tasks, chunk), chunk))
            if len(pending) > max_pending:
                yield from _wait_for_results(pending.popleft())
        while pending:
            yield from _wait_for_results(pending.popleft())
    finally:
        for submitted in pending:
            submitted.future.cancel()


def _split_into_chunks(tasks: Iterator[Task], first_weight: int) -> Iterator[list[Task]]:
    """Group the tasks into chunks. Each chunk weighs twice as much as the one before, up to the maximum."""
    chunk: list[Task] = []
    weight = 0
    target_weight = first_weight
    try:
        for task in tasks:
            weight += _weight_of(task, previous=chunk[-1] if chunk else None)
            chunk.append(task)
            if weight >= target_weight:
                yield chunk
                chunk = []
                weight = 0
                target_weight = min(2 * target_weight, _MAX_CHUNK_WEIGHT)
    except Exception:  # If the source of the jobs fails, the jobs that it has already given are still rendered.
        if chunk:
            yield chunk
        raise
    if chunk:
        yield chunk


def _weight_of(task: Task, previous: Task | None) -> int:
    """Return what a task adds to the weight of a chunk, whose last task so far is `previous`."""
    if not task.card:
        return 1 + _estimate_length(task.text) // _CHARACTERS_PER_WEIGHT
    # A chunk is sent with one copy of each image, however many of its cards use it. So a card takes little memory if it
    # neither brings an image nor gives a file.
    if not task.has_file and previous and previous.card:
        image_pairs = zip(task.card.designs(), previous.card.designs())
        if all(design is previous_design for design, previous_design in image_pairs):
            return _LIGHT_CARD_WEIGHT
    return _CARD_WEIGHT


def _estimate_length(text: object, max_nesting: int = 4) -> int:
    """Estimate the number of characters. The text is not validated yet: it may be any object, or contain itself."""
    if isinstance(text, str):
        return len(text)
    if max_nesting > 0 and isinstance(text, Span):
        return _estimate_length(text.text, max_nesting - 1)
    if max_nesting > 0 and isinstance(text, list | tuple):
        return sum(_estimate_length(part, max_nesting - 1) for part in text)
    return 0


def _wait_for_results(chunk: _SubmittedChunk) -> list[RowResult]:
    future = chunk.future
    try:
        while not wait([future], _WAIT_SECONDS).done and not future.cancelled():
            pass
        return future.result()
    except _PICKLING_ERRORS:
        # The chunk could not be sent. It is rendered here, so that a bad value fails only its own row.
        return render_tasks(chunk.tasks)
    except BrokenExecutor as error:
        error.add_note(f"If the workers died as they started: {MAIN_GUARD_ADVICE}")
        raise
