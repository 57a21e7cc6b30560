"""A batch written to a folder, in the Hugging Face imagefolder convention."""

import contextlib
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from typing import NamedTuple, Unpack

from .. import files, validate
from ..api import RenderOptions
from ..errors import Error, FileError, InvalidValueError, warn
from .digests import VERSION, digest_of
from .jobs import Job, Rendered, Task
from .ledger import FILE_NAME, Entry, Ledger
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
    with contextlib.closing(_Folder(os.fspath(folder), resume, overwrite)) as output:
        tasks = output.still_to_do(named_tasks(jobs, defaults, suffix, output.names))
        for outcome in run(tasks, executor, workers):
            output.store(outcome)
            report(outcome)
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


class _Folder:
    def __init__(self, path: str, resume: bool, overwrite: bool) -> None:
        self.path = path
        self.counts: Counter[str] = Counter()
        self._may_replace = resume or overwrite
        self._digests: dict[int, str] = {}  # of the rows under way
        ledger_path = os.path.join(path, FILE_NAME)
        if not self._may_replace and os.path.exists(ledger_path) and os.path.getsize(ledger_path):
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
        for task in tasks:
            digest = self._digests[task.row] = digest_of(task)
            done, exists = (
                self.ledger.find(task.row),
                os.path.lexists(os.path.join(self.path, task.file_name)),
            )
            if done and done.digest != digest:
                cause = "is not what was rendered before: its text, name or options differ"
                if not done.digest.startswith(f"v{VERSION}-"):
                    cause = "was rendered by a later version of bidilayout"
                raise InvalidValueError(f"cannot resume: line {task.line} {cause}. Use --overwrite, or another folder.")
            if done and exists:
                del self._digests[task.row]
                self.counts["skipped"] += 1
            elif exists and not self._may_replace and not task.error:
                yield task._replace(error=f"the folder has a file {task.file_name!r} already; use --overwrite")
            else:
                yield task._replace(digest=digest)

    def store(self, outcome: Rendered) -> None:
        digest = self._digests.pop(outcome.row)
        self.counts["failed" if outcome.error else "written"] += 1
        if outcome.error:
            return
        with _writing(path := os.path.join(self.path, outcome.file_name)):
            files.replace(path, [outcome.data])
            if not self.ledger.find(outcome.row):  # else only its image was lost
                self.ledger.add(Entry(outcome.row, outcome.file_name, digest), outcome.record)

    def close(self) -> None:
        self.names.close()
        self.ledger.close()
