"""The public functions for batches: `render_many` yields the results, and `write_batch` writes them to files."""

import os
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from itertools import chain, islice
from typing import NamedTuple, Unpack

from ..page.sheets import Sheets
from ..request.keywords import expand_options_in_signature
from ..request.style import Length
from ..support import validate
from ..support.errors import Error, InvalidValueError, fields_of, warn
from .combined_pdf import CombinedPdf
from .config import BatchConfig, BatchOptions
from .file_names import FileNameRegistry
from .output_folder import OutputFolder
from .scheduling import MAIN_GUARD_ADVICE, execute_tasks
from .tasks import Job, Rendered, RowPages, RowResult, Task


class BatchSummary(NamedTuple):
    """What `write_batch` has done.

    Attributes:
        written: The number of images that were written. Without a folder, it is the number of pages of the PDF.
        skipped: The number of images that were already done, when resuming.
        failed: The number of rows that failed.
    """

    written: int
    skipped: int
    failed: int


@expand_options_in_signature
def render_many(
    jobs: Iterable[Job],
    *,
    executor: Executor | None = None,
    format: str = "png",
    workers: int | None = None,
    **defaults: Unpack[BatchOptions],
) -> Iterator[Rendered]:
    """Render many texts, and yield the results in order. Nothing is rendered until the results are read.

    The options of `render` are the defaults of all jobs. A number may be a random range, such as "18..40".
    A length is a number of pixels, or a string with a unit such as "12pt" or "80mm". One pixel equals 1pt.

    Args:
        jobs: Any iterable. A job is a text, or a mapping with "text", any "name" for its file, and any options.
        executor: A `concurrent.futures.Executor` that does the work. Only processes use several cores.
            Default: None, for the calling thread.
        format: The format of the files: "svg", "pdf", or a format that Pillow writes. Default: "png".
        workers: The number of the executor's workers. Give it if there are more than this machine has cores.
            Default: None.
        title: The title of each PDF. In it, `{column}` stands for that value of the job. Default: None.
        {options}

    Returns:
        An iterator with a `Rendered` for each image. A job that fails raises nothing: its result has an `error`.

    Raises:
        Error: An argument, a default option or the template cannot be used, so that every job would fail.

    Example:
        >>> import bidilayout as bl
        >>> jobs = ["one", {"text": "two", "name": "second", "size": 40}]
        >>> [result.file_name for result in bl.render_many(jobs, padding=4)]
        ['000001.png', 'second.png']
    """
    _check_arguments(jobs, executor, workers)
    config = BatchConfig(format, defaults)

    # The work is in an inner generator, so that wrong arguments raise an error at the call.
    def generate_outcomes() -> Iterator[Rendered]:
        with closing(config.new_name_registry()) as names:
            tasks = (task for task in _make_tasks_and_preview(config, jobs, names) if not task.is_hidden)
            with closing(execute_tasks(tasks, executor, workers)) as results:
                for result in results:
                    yield from map(config.without_repeated_warnings, result.outcomes)

    return generate_outcomes()


def _warn_of(outcome: Rendered) -> None:
    """Issue the error or the warnings of an outcome as Python warnings."""
    messages = [outcome.error] if outcome.error else outcome.warnings
    for message in messages:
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
    report: Callable[[Rendered], None] | None = None,
    combine: str | os.PathLike[str] | None = None,
    paper: str | tuple[Length, Length] | None = None,
    gap: Length = 0,
    crop_marks: bool = False,
    **defaults: Unpack[BatchOptions],
) -> BatchSummary:
    """Render many texts, and write the images to a folder, with a metadata.jsonl that describes them.

    The options of `render` are the defaults of all jobs. A number may be a random range, such as "18..40".
    A length is a number of pixels, or a string with a unit such as "12pt" or "80mm". One pixel equals 1pt.

    Args:
        jobs: Any iterable. A job is a text, or a mapping with "text", any "name" for its file, and any options.
        executor: A `concurrent.futures.Executor` that does the work. Only processes use several cores.
            Default: None, for the calling thread.
        format: The format of the files: "svg", "pdf", or a format that Pillow writes. Default: "png".
        workers: The number of the executor's workers. Give it if there are more than this machine has cores.
            Default: None.
        title: The title of each PDF. In it, `{column}` stands for that value of the job. Default: None.
        folder: The folder, which is created if necessary. Default: None, which is allowed only with `combine`.
        resume: Whether to render only the rows that an earlier batch in the folder lacks. Default: False.
        overwrite: Whether to replace an earlier batch in the folder. Default: False.
        report: A function that is called with each `Rendered`.
            Default: None. Then the errors and the warnings of the rows become Python warnings.
        combine: The path of one PDF with all rows. It has the same bytes with any executor. Default: None.
        paper: The sheets of the PDF: "a3", "a4", "a5", "letter", "legal", or (width, height) in points.
            As many pages as fit go on each sheet, at their true size. Bleed for which there is no space is cropped.
            Default: None. Then each page is a page of the PDF.
        gap: The distance between the trim lines of the pages on a sheet, in points. Default: 0.
        crop_marks: Whether the sheets get marks at the trim lines. Default: False.
        {options}

    Returns:
        A `BatchSummary` with the counts. A job that fails is counted and reported, and the others go on.

    Raises:
        FileError: The folder or the PDF cannot be written.
        Error: An argument cannot be used, or the folder holds a batch and neither `resume` nor `overwrite` is set.

    Example:
        >>> import bidilayout as bl
        >>> bl.write_batch(["one", "two"], "images", padding=4)
        BatchSummary(written=2, skipped=0, failed=0)
    """
    _check_arguments(jobs, executor, workers)
    if combine is None and (paper is not None or gap or crop_marks):
        raise InvalidValueError("paper, gap and crop marks are for the sheets of one PDF; name that with combine")
    combined = None if combine is None else CombinedPdf(combine, Sheets(paper, gap, crop_marks))
    config = BatchConfig("pdf" if combined and folder is None else format, defaults, is_combined=combined is not None)
    if combined:
        combined.title = config.shared_title
        if config.shared_title is None and defaults.get("title") and not (folder and config.has_pdf_files):
            raise InvalidValueError("one PDF of all rows has one title, so that cannot name a column", key="title")
    if combined and config.is_design_file(combined.path):
        raise combined.would_replace_input_error()
    resume = validate.flag("resume", resume)
    overwrite = validate.flag("overwrite", overwrite)
    if resume and overwrite:
        raise InvalidValueError("resume and overwrite exclude each other")
    if report is None:
        report = _warn_of
    if not callable(report):
        raise validate.wrong_type("report", report, "a function")

    def report_outcome(outcome: Rendered) -> None:
        report(config.without_repeated_warnings(outcome))

    if combined and folder is None:
        tasks = _make_tasks_and_preview(config, jobs, names=None)
        with closing(combined.render_rows(tasks, executor, workers, report_outcome)) as rows:
            combined.write(rows)
        return BatchSummary(written=combined.page_count, skipped=0, failed=combined.failed_count)

    if not isinstance(folder, str | os.PathLike):
        raise validate.wrong_type("folder", folder, "a path, unless combine names a PDF")
    later_jobs = iter(jobs)
    first_job = list(islice(later_jobs, 1))
    if overwrite and not first_job:
        raise InvalidValueError("there is no row to render, so nothing was overwritten")
    failed_rows: set[int] = set()
    with ExitStack() as stack:
        output = OutputFolder(os.fspath(folder), config, stack, resume=resume, overwrite=overwrite)
        tasks = _make_tasks_and_preview(config, chain(first_job, later_jobs), output.names)
        if combined:
            tasks = combined.request_pages(tasks)
        results = stack.enter_context(closing(execute_tasks(output.unfinished_tasks(tasks), executor, workers)))
        _write_folder_and_pdf(_store_results(results, output, report_outcome, failed_rows), combined)
    return BatchSummary(written=output.written_count, skipped=output.skipped_count, failed=len(failed_rows))


def _store_results(
    results: Iterable[RowResult], output: OutputFolder, report: Callable[[Rendered], None], failed_rows: set[int]
) -> Iterator[RowPages]:
    """Store and report each row, and then yield any pages that it has for a combined PDF. At last, finish the folder.

    The numbers of the rows that fail are added to `failed_rows`.
    """
    for outcomes, for_pdf in results:
        for outcome in output.store(outcomes) if outcomes else ():
            if outcome.error:
                failed_rows.add(outcome.row)
            report(outcome)
        if for_pdf is None:
            continue
        # The row's warnings were reported with its file, and one error is enough for a row.
        if for_pdf.outcome.error and for_pdf.outcome.row not in failed_rows:
            failed_rows.add(for_pdf.outcome.row)
            report(for_pdf.outcome)
        yield for_pdf
    output.finish()


def _write_folder_and_pdf(stored_rows: Iterator[RowPages], combined: CombinedPdf | None) -> None:
    """Run `_store_results` to its end, and write its pages to the PDF, if there is one."""
    try:
        if combined:
            combined.write(stored_rows)
    except Error:
        deque(stored_rows, maxlen=0)  # A PDF that cannot be written does not stop the folder.
        raise
    deque(stored_rows, maxlen=0)


def _check_arguments(jobs: object, executor: object, workers: object) -> None:
    """Check the arguments that both functions share, and that this process is not itself a starting worker."""
    if isinstance(jobs, str | bytes | Mapping) or not isinstance(jobs, Iterable):
        raise validate.wrong_type("jobs", jobs, "an iterable of texts or mappings")
    if executor is not None and not hasattr(executor, "submit"):
        raise validate.wrong_type("executor", executor, "a concurrent.futures.Executor")
    if workers is not None:
        validate.integer("workers", workers, 1)
    # A spawned worker imports the main script. During that import, its process has the attribute `_inheriting`.
    multiprocessing = sys.modules.get("multiprocessing")
    if multiprocessing and getattr(multiprocessing.current_process(), "_inheriting", False):
        raise InvalidValueError(f"a worker process is running the batch again: {MAIN_GUARD_ADVICE}")


def _make_tasks_and_preview(
    config: BatchConfig, jobs: Iterable[Job | Task], names: FileNameRegistry | None
) -> Iterator[Task]:
    """Return the tasks for the jobs. A preview is written first, so that it can be viewed while the batch runs."""
    if config.preview_path is None:
        return config.make_tasks(jobs, names)
    from .preview import write_card_preview, yield_after_preview

    if config.filler:
        jobs = list(jobs)
        write_card_preview(config, jobs, config.preview_path)
        return config.make_tasks(jobs, names)
    return yield_after_preview(config.make_tasks(jobs, names), config.preview_path)
