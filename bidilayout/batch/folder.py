"""A batch written to a folder, in the Hugging Face imagefolder convention."""

import contextlib
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from itertools import chain, islice
from typing import NamedTuple, Unpack

from ..api.functions import RenderOptions
from ..support import files, validate
from ..support.errors import Error, FileError, InvalidValueError, warn
from .digests import VERSION, digest_of
from .jobs import Job, Rendered, Task
from .ledger import FILE_NAME, Entry, Ledger
from .likeness import is_same_picture
from .names import Names
from .pipeline import check_batch, named_tasks, run


class BatchSummary(NamedTuple):
    written: int
    skipped: int  # done before, when resuming
    failed: int


def _warn_of(outcome: Rendered) -> None:
    for message in [outcome.error] if outcome.error else outcome.warnings:
        warn(f"row {outcome.row}: {message}")


def write_batch(
    jobs: Iterable[Job],
    folder: str | os.PathLike[str],
    *,
    executor: Executor | None = None,
    format: str = "png",
    workers: int | None = None,
    resume: bool = False,
    overwrite: bool = False,
    report: Callable[[Rendered], None] = _warn_of,
    **defaults: Unpack[RenderOptions],
) -> BatchSummary:
    """Writes the images of `render_many` and a metadata.jsonl. `report` is called with every outcome.

    A folder that holds a batch needs `resume`, which does the rows that are missing, or `overwrite`.
    """
    suffix = check_batch(jobs, executor, format, workers, defaults)
    if not isinstance(folder, str | os.PathLike):
        raise validate.wrong_type("folder", folder, "a path")
    if validate.flag("resume", resume) & validate.flag("overwrite", overwrite):
        raise InvalidValueError("resume and overwrite exclude each other")
    if not callable(report):
        raise validate.wrong_type("report", report, "a function")
    rest = iter(jobs)
    first = list(islice(rest, 1))
    if overwrite and not first:
        raise InvalidValueError("there is no row to render, so nothing was overwritten")
    with contextlib.closing(_Folder(os.fspath(folder), resume, overwrite)) as output:
        tasks = output.still_to_do(named_tasks(chain(first, rest), defaults, suffix, output.names))
        for outcome in run(tasks, executor, workers):
            report(output.store(outcome))
        with _writing(output.ledger.path):
            output.ledger.put_in_order()
        return BatchSummary(*(output.counts[name] for name in BatchSummary._fields))


@contextlib.contextmanager
def _writing(path: str) -> Iterator[None]:
    try:
        yield
    except Error:
        raise
    except (OSError, ValueError) as error:
        raise files.file_error("write", path, error) from None


def _cannot_resume(cause: str) -> InvalidValueError:
    return InvalidValueError(
        f"cannot resume: {cause}. Failed rows may be mended, but not removed. Use --overwrite, or another folder."
    )


class _Folder:
    def __init__(self, path: str, resume: bool, overwrite: bool) -> None:
        self.path = path
        self.counts: Counter[str] = Counter()
        self._overwrite = overwrite
        self._digests: dict[int, str] = {}  # of the rows under way
        ledger_path = os.path.join(path, FILE_NAME)
        if not (resume or overwrite) and os.path.exists(ledger_path) and os.path.getsize(ledger_path):
            raise FileError(f"{path!r} holds a batch already; use --resume to finish it, or --overwrite")
        with _writing(path):
            os.makedirs(path, exist_ok=True)
            self.ledger = Ledger(path)
            self._remove_leftovers(overwrite)
        self.names = Names()
        for entry in self.ledger.entries():
            self.names.claim(entry.file_name, entry.row)

    def _remove_leftovers(self, overwrite: bool) -> None:
        with os.scandir(self.path) as found:
            for file in found:
                if file.name.startswith(files.PARTIAL_PREFIX) and file.name.endswith(files.PARTIAL_SUFFIX):
                    os.unlink(file.path)
        if overwrite:
            for entry in self.ledger.entries():
                with contextlib.suppress(FileNotFoundError):
                    os.unlink(os.path.join(self.path, os.path.basename(entry.file_name)))
            self.ledger.clear()

    def still_to_do(self, tasks: Iterable[Task]) -> Iterator[Task]:
        """A gap among the finished rows waits for the next of them, which shows that no row has moved."""
        last_finished, row = self.ledger.last_row, 0
        waiting: list[Task] = []
        for task in tasks:
            row, digest, done = task.row, digest_of(task), self.ledger.find(task.row)
            if done and done.digest != digest:
                cause = "is not what was rendered before: its text, name, font or options differ"
                if not done.digest.startswith(f"v{VERSION}-"):
                    cause = "was rendered by a later version of bidilayout"
                raise _cannot_resume(f"line {task.line} {cause}")
            if done and os.path.lexists(os.path.join(self.path, task.file_name)):
                self.counts["skipped"] += 1
            else:
                self._digests[row] = digest
                waiting.append(task._replace(digest=digest))
            if done or row > last_finished:
                yield from waiting
                waiting.clear()
        if row < last_finished:
            raise _cannot_resume(f"the folder holds a row {last_finished}, but the input has only {row}")

    def store(self, outcome: Rendered) -> Rendered:
        """The outcome, which has failed if its file cannot be put in place."""
        digest, path = self._digests.pop(outcome.row), os.path.join(self.path, outcome.file_name)
        if not outcome.error and (obstacle := self._obstacle(path, outcome)):
            outcome = Rendered(outcome.row, outcome.line, outcome.file_name, error=obstacle)
        self.counts["failed" if outcome.error else "written"] += 1
        if not outcome.error:
            with _writing(path):
                files.replace(path, [outcome.data])
                if not self.ledger.find(outcome.row):  # else only its image was lost
                    self.ledger.add(Entry(outcome.row, outcome.file_name, digest), outcome.record)
        return outcome

    def _obstacle(self, path: str, outcome: Rendered) -> str | None:
        if not os.path.lexists(path):
            return None
        if os.path.isdir(path):
            return f"{outcome.file_name!r} is a folder; give the row another name"
        if self._overwrite:
            return None
        # A kill may fall between an image and its line of metadata. The same picture is then already there.
        with contextlib.suppress(FileError):
            if os.path.isfile(path) and is_same_picture(files.read_bytes(path, 20 * len(outcome.data)), outcome.data):
                return None
        return f"the folder has another file {outcome.file_name!r} already; remove it, or use --overwrite"

    def close(self) -> None:
        self.names.close()
        self.ledger.close()
