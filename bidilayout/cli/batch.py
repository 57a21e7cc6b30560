"""The command `bidilayout batch`, which renders every row of a table into a folder of files, or into one PDF."""

import argparse
import contextlib
import os
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ..batch import BatchSummary, Rendered, write_batch
from ..batch.config import SPLIT_UNITS
from ..batch.file_names import IMAGE_SUFFIXES
from ..batch.manifest import MANIFEST_NAME
from ..batch.row_reader import KNOWN_COLUMNS, ROW_OPTIONS, ReadingFlags, RowReader
from ..batch.scheduling import count_cores
from ..batch.training.labels import FORMATS as LABEL_FORMATS
from ..batch.training.labels import LABEL_LIST_NAMES, check_label_formats
from ..batch.training.randomization import FontPool
from ..readers import value_parsers
from ..readers.random_ranges import has_range
from ..readers.table_file import TableFile
from ..readers.table_model import ExpectedColumns, column_name
from ..readers.text_tables import INPUT_FORMATS
from ..support import files, validate
from ..support.consoles import is_terminal, notice
from ..support.errors import InvalidValueError
from ..support.escaping import quoted
from . import flags
from .workers import cluster_executor, ignore_repeated_interrupts, local_executor

if TYPE_CHECKING:
    from ..batch.cards.templates import Template

ROWS_FAILED = 1  # The exit status.
_MAX_WORKERS = 1024
# These flags are passed on as they are, as the keywords of `write_batch` that have the same names.
_FLAGS_PASSED_ON = ("format", "resume", "overwrite", "split", "labels", "seed", "preview", "combine", "crop_marks")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="the table: plain lines, CSV, TSV, Excel or JSON; - is standard input")
    add("-o", "--output", metavar="DIR", help="the folder for the images and metadata.jsonl")
    add("--format", default="png", help="the format of the images (default png)")
    add("--input-format", choices=INPUT_FORMATS, help="the format of the table, if its suffix does not tell it")
    add("--text-column", default="text", metavar="NAME", help="the column that holds the text (default text)")
    add("--sheet", metavar="NAME", help="the sheet of a workbook (default: the first that has the columns)")
    add("--include-hidden", action="store_true", help="also take a workbook's hidden or filtered rows")
    flags.add_reading_flags(parser)
    add("--no-markup", action="store_true", help="read no tags, whatever a markup column says")
    add("--template", metavar="TOML", help="fill each row into this card or certificate")
    add("--title", metavar="TEXT", help="the title of each PDF; {column} stands for the row's cell in that column")
    add("--preview", metavar="IMAGE", help="also write a sheet of the first rows, with their boxes")

    add = parser.add_mutually_exclusive_group().add_argument
    add("--resume", action="store_true", help="render the rows that the folder still lacks")
    add("--overwrite", action="store_true", help="replace the batch that the folder holds")

    add = parser.add_mutually_exclusive_group().add_argument
    add("-j", "--workers", "--jobs", type=int, metavar="N", help="the number of processes (default: all cores)")
    add("--scheduler", metavar="ADDRESS", help="run on a Dask cluster; needs the extra `dask`")

    add = parser.add_argument_group("one PDF of all rows", "With --combine, -o may be left out.").add_argument
    add("--combine", metavar="PDF", help="the file to write")
    add("--paper", help="a4, letter or WIDTHxHEIGHT: put as many pages on a sheet as fit, at their true size")
    add("--gap", metavar="LENGTH", help="the space between the pages on a sheet, as in 3mm (default 0)")
    add("--crop-marks", "--crop_marks", action="store_true", help="draw crop marks in the sheet's margins")

    add = parser.add_argument_group("training sets", "Any number may be a range, as in --size 18..40.").add_argument
    add("--split", choices=SPLIT_UNITS, help="make one image of each line, or of each stretch between spaces")
    add("--labels", action="append", metavar="NAME[,NAME]", help=f"also write labels for {', '.join(LABEL_FORMATS)}")
    add("--font-pool", "--font_pool", metavar="DIR", help="give each row a font from this folder that covers its text")
    add("--seed", type=int, default=0, metavar="N", help="the seed for ranges and the font pool (default 0)")

    flags.add_option_flags(parser, "defaults for the columns of these names", ROW_OPTIONS)
    flags.allow_negative_values(parser)


def run(arguments: argparse.Namespace) -> int:
    """Render the rows and print a summary. Return ROWS_FAILED if any row failed."""
    _check_flags(arguments)
    arguments.labels = check_label_formats(",".join(arguments.labels or ()))
    keywords = _read_default_options(arguments)
    keywords |= {name: getattr(arguments, name) for name in _FLAGS_PASSED_ON}
    worker_count = _count_workers(arguments)
    keywords["paper"] = arguments.paper and value_parsers.parse_page_size("paper", arguments.paper)
    keywords["gap"] = value_parsers.parse_length("gap", arguments.gap or "0")
    if arguments.output:
        _check_output_folder(arguments)
    font_pool = None if arguments.font_pool is None else FontPool(arguments.font_pool)
    keywords["font_pool"] = font_pool
    if arguments.template is not None:
        from ..batch.cards.templates import read_template

        keywords["template"] = read_template(arguments.template)

    summary, report = _render_table(arguments, keywords, worker_count)
    if font_pool:
        for line in font_pool.describe_usage():
            notice(line)
    _print_summary(arguments, summary, report)
    return ROWS_FAILED if summary.failed else 0


def _check_flags(arguments: argparse.Namespace) -> None:
    """Raise an error if flags contradict each other, or if no output is named."""
    if arguments.markup and arguments.no_markup:
        raise InvalidValueError("--markup and --no-markup exclude each other")
    if arguments.markup and arguments.template:
        raise InvalidValueError(
            "a template's cells are never markup; for tags in a box's own text, give it markup = true"
        )
    if arguments.output is None and arguments.combine is None:
        raise InvalidValueError("batch needs a folder (-o DIR), one PDF for all rows (--combine FILE), or both")


def _read_default_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """Return the options that apply to a row unless its cells give others.

    Two kinds of value stay unparsed, because they are read for each row: a range such as 18..40, and with a template,
    a length on paper, since the template's image gives the resolution.
    """
    unparsed_options = {}
    for name in ROW_OPTIONS:
        value = getattr(arguments, name)
        if not isinstance(value, str):
            continue
        if has_range(name, value) or (arguments.template and value.endswith(tuple(validate.UNITS))):
            unparsed_options[name] = value
    other_arguments = argparse.Namespace(**(vars(arguments) | dict.fromkeys(unparsed_options, None)))
    return flags.read_options(other_arguments) | unparsed_options


def _count_workers(arguments: argparse.Namespace) -> int:
    """Return the number of local processes."""
    if arguments.workers is None:
        return count_cores()
    return validate.integer("--workers", arguments.workers, 1, _MAX_WORKERS)


def _check_output_folder(arguments: argparse.Namespace) -> None:
    """Refuse a folder in which the batch would overwrite its table, and warn of one that is named like an image."""
    list_names = [LABEL_LIST_NAMES[format] for format in arguments.labels if format in LABEL_LIST_NAMES]
    for name in [MANIFEST_NAME, *list_names]:
        if files.is_same_file(arguments.file, os.path.join(arguments.output, name)):
            raise InvalidValueError(
                f"{quoted(arguments.file)} would be written while it is read; give another folder with -o"
            )
    if arguments.output.lower().endswith(IMAGE_SUFFIXES) and not os.path.isdir(arguments.output):
        notice(
            f"warning: -o names a folder, so {quoted(arguments.output)} will be one, with a file for each row; "
            "--combine makes one PDF"
        )


def _open_table(arguments: argparse.Namespace, template: "Template | None") -> TableFile:
    """Open the table, and look in it for the columns of the template, or else for the column of the text."""
    columns = ExpectedColumns(column_name(arguments.text_column), KNOWN_COLUMNS)
    if template is not None:
        first_column = next(iter(template.required_columns), "name")
        columns = ExpectedColumns(first_column, KNOWN_COLUMNS, template.required_columns)
    return TableFile(
        arguments.file, columns, format=arguments.input_format, encoding=arguments.encoding, sheet=arguments.sheet
    )


def _render_table(
    arguments: argparse.Namespace, keywords: dict[str, Any], worker_count: int
) -> tuple[BatchSummary, "_ProgressReport"]:
    """Open the table, start the workers, and run `write_batch` with the keywords. Return its summary and the report."""
    template = keywords.get("template")
    reading_flags = ReadingFlags(
        has_template=template is not None,
        options_with_defaults={*keywords, *template.options} if template else (),
        include_hidden=arguments.include_hidden,
        markup=arguments.markup,
        no_markup=arguments.no_markup,
        visual_input=arguments.visual_input,
        direction=arguments.direction,
        title=arguments.title,
    )
    with contextlib.ExitStack() as stack:
        stack.enter_context(ignore_repeated_interrupts())
        table = stack.enter_context(_open_table(arguments, template))
        tasks: Iterable[Any] = RowReader(table, reading_flags).tasks(table.rows())
        if arguments.scheduler:
            executor, worker_count = stack.enter_context(cluster_executor(arguments.scheduler))
        else:
            executor, worker_count = stack.enter_context(local_executor(worker_count))
        report = _ProgressReport(count_context_labels="tesseract" in arguments.labels)
        stack.callback(report.close)
        try:
            summary = write_batch(
                tasks, arguments.output, executor=executor, workers=worker_count, report=report, **keywords
            )
        except KeyboardInterrupt:
            if arguments.output:
                report.print_message("the finished rows are kept; --resume does the rest")
            else:
                report.print_message("no PDF was written")
            raise
    return summary, report


def _print_summary(arguments: argparse.Namespace, summary: BatchSummary, report: "_ProgressReport") -> None:
    if report.labels_needing_context:
        notice(
            f"{report.labels_needing_context} label(s) take their order from the rest of their paragraph, which the "
            "trainers of Tesseract and kraken do not see; needs_context marks them in the metadata"
        )
    if not summary.written and arguments.overwrite:
        notice("no row succeeded, so nothing was overwritten")
    elif not summary.written and arguments.output is None:
        notice("no row succeeded, so nothing was written")
    notice(f"{summary.written} written, {summary.skipped} done before, {summary.failed} failed")


class _ProgressReport:
    """The `report` of `write_batch`. It prints each row's error or warnings, and in a terminal, a progress bar."""

    def __init__(self, *, count_context_labels: bool) -> None:
        self.labels_needing_context = 0
        self._count_context_labels = count_context_labels
        self._progress_bar: Any = None
        if is_terminal(sys.stderr):
            from tqdm import tqdm

            tqdm.monitor_interval = 0  # tqdm must start no thread, because the workers may be forked.
            self._progress_bar = tqdm(unit=" images", leave=False)

    def __call__(self, row: Rendered) -> None:
        if self._progress_bar is not None:
            self._progress_bar.update()
        # `record` is the row's line of metadata.jsonl.
        if self._count_context_labels and ',"needs_context":true' in row.record:
            self.labels_needing_context += 1
        if row.error:
            self.print_message(f"line {row.line}: error: {row.error}")
        else:
            for warning in row.warnings:
                self.print_message(f"line {row.line}: warning: {warning}")

    def print_message(self, message: str) -> None:
        """Print a line on standard error, without mixing it with the progress bar."""
        if self._progress_bar is not None:
            self._progress_bar.clear()
        notice(message)

    def close(self) -> None:
        if self._progress_bar is not None:
            self._progress_bar.close()
