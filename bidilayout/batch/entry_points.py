"""Writing a batch: to a folder, to one PDF, or to both."""

import contextlib
import os
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from itertools import chain, islice
from typing import NamedTuple, Unpack

from ..page.sheets import Sheets
from ..request.keywords import expand_options_in_signature
from ..request.style import Length
from ..support import validate
from ..support.errors import InvalidValueError, fields_of, warn
from ..support.escaping import quoted
from .combined_pdf import CombinedPdf
from .config import BatchConfig, BatchOptions
from .output_folder import Folder
from .scheduling import check_work, run, tasks_of
from .tasks import Job, Rendered


class BatchSummary(NamedTuple):
    written: int  # images; without a folder, pages
    skipped: int  # those done before, when resuming
    failed: int  # rows


def _warn_of(outcome: Rendered) -> None:
    for message in [outcome.error] if outcome.error else outcome.warnings:
        warn(f"row {outcome.row}: {message}", **fields_of(message))


@expand_options_in_signature
def write_batch(
    jobs: Iterable[Job],
    folder: str | os.PathLike[str] | None = None,
    *,
    executor: Executor | None = None,
    format: str = "png",
    workers: int | None = None,
    resume: bool = False,
    overwrite: bool = False,
    report: Callable[[Rendered], None] = _warn_of,
    combine: str | os.PathLike[str] | None = None,
    paper: str | tuple[Length, Length] | None = None,
    gap: Length = 0,
    crop_marks: bool = False,
    **defaults: Unpack[BatchOptions],
) -> BatchSummary:
    """Writes the images of `render_many`, a metadata.jsonl and any `labels`. `report` is called with every outcome.

    A folder that holds a batch needs `resume`, which does the rows that are missing, or `overwrite`.
    `combine` names one PDF of all rows, as `write_pdf` makes it. The folder may then be left out.
    """
    check_work(jobs, executor, workers)
    if combine is None and (paper is not None or gap or crop_marks):
        raise InvalidValueError("paper, gap and crop marks are for the sheets of one PDF; name that with combine")
    combined = None if combine is None else CombinedPdf(combine, Sheets(paper, gap, crop_marks))
    plan = BatchConfig("pdf" if combined and folder is None else format, defaults)
    if combined and plan.is_template_picture(combined.path):  # before any row is done
        raise InvalidValueError(
            f"{quoted(combined.path)} would replace the template's design; rename it",
            code="would-replace-input",
            path=combined.path,
        )
    if validate.flag("resume", resume) & validate.flag("overwrite", overwrite):
        raise InvalidValueError("resume and overwrite exclude each other")
    if not callable(report):
        raise validate.wrong_type("report", report, "a function")
    if combined and folder is None:
        combined.write(tasks_of(plan, jobs, None), report)
        return BatchSummary(combined.written, 0, combined.failed)
    if not isinstance(folder, str | os.PathLike):
        raise validate.wrong_type("folder", folder, "a path, unless combine names a PDF")
    rest = iter(jobs := list(jobs) if combined else jobs)
    first = list(islice(rest, 1))
    if overwrite and not first:
        raise InvalidValueError("there is no row to render, so nothing was overwritten")
    failed: set[int] = set()
    with contextlib.ExitStack() as stack:
        output = Folder(os.fspath(folder), plan, resume, overwrite, stack)
        tasks = output.still_to_do(tasks_of(plan, chain(first, rest), output.names))
        for row in stack.enter_context(contextlib.closing(run(tasks, executor, workers))):
            for outcome in output.store(row):
                if outcome.error:
                    failed.add(outcome.row)
                report(outcome)
        output.finish()

    def report_new_error(outcome: Rendered) -> None:
        if outcome.error and outcome.row not in failed:
            failed.add(outcome.row)
            report(outcome)

    if combined:
        combined.write(plan.make_tasks(jobs, None), report_new_error)
    return BatchSummary(output.counts["written"], output.counts["skipped"], len(failed))
