"""bidilayout batch"""

import argparse
import contextlib
import os
import sys
from collections.abc import Iterable
from typing import Any

from ..batch import Rendered, write_batch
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
from .workers import cluster_executor, local_executor, one_interruption

ROWS_FAILED = 1
_KEYWORDS = (
    "format",
    "resume",
    "overwrite",
    "split",
    "labels",
    "font_pool",
    "seed",
    "preview",
    "combine",
    "crop_marks",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="plain lines, CSV, TSV, Excel or JSON; - is standard input")
    parser.add_argument("-o", "--output", metavar="DIR", help="gets the images and metadata.jsonl")
    parser.add_argument("--format", default="png", help="of the images (default png)")
    parser.add_argument("--input-format", choices=INPUT_FORMATS, help="where the file's suffix does not say")
    parser.add_argument("--text-column", default="text", metavar="NAME", help="(default text)")
    parser.add_argument("--sheet", metavar="NAME", help="of a workbook (default: the first that has the columns)")
    parser.add_argument("--include-hidden", action="store_true", help="also take a workbook's hidden or filtered rows")
    flags.add_reading(parser)
    parser.add_argument("--no-markup", action="store_true", help="read no tags, whatever a markup column says")
    parser.add_argument("--template", metavar="TOML", help="fill each row into this card or certificate")
    parser.add_argument("--preview", metavar="IMAGE", help="also write a sheet of the first rows, with their boxes")
    again = parser.add_mutually_exclusive_group()
    again.add_argument("--resume", action="store_true", help="do the rows that the folder still lacks")
    again.add_argument("--overwrite", action="store_true", help="replace the batch that the folder holds")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("-j", "--workers", "--jobs", type=int, metavar="N", help="processes (default: all cores)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on a Dask cluster; needs the extra `dask`")
    one = parser.add_argument_group("one PDF of all rows", "With --combine, -o may be left out.")
    one.add_argument("--combine", metavar="PDF", help="the file to write")
    one.add_argument("--paper", help="a4, letter or WIDTHxHEIGHT: as many to a sheet as fit, at their true size")
    one.add_argument("--gap", metavar="LENGTH", help="between them, as in 3mm (default 0)")
    one.add_argument("--crop-marks", "--crop_marks", action="store_true", help="in the sheet's margins")
    training = parser.add_argument_group("training sets", "Any number may be a range, as in --size 18..40.")
    training.add_argument(
        "--split", choices=SPLIT_UNITS, help="one image for each line, or each stretch between spaces"
    )
    training.add_argument(
        "--labels", action="append", metavar="NAME[,NAME]", help=f"also write those of {', '.join(LABEL_FORMATS)}"
    )
    training.add_argument("--font-pool", "--font_pool", metavar="DIR", help="each row gets a font that covers it")
    training.add_argument("--seed", type=int, default=0, metavar="N", help="of ranges and the pool (default 0)")
    flags.add_options(parser, "defaults for the columns of these names", ROW_OPTIONS)
    flags.allow_negative_values(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.markup and arguments.no_markup:
        raise InvalidValueError("--markup and --no-markup exclude each other")
    if arguments.markup and arguments.template:
        raise InvalidValueError(
            "a template's cells are never markup; for tags in a box's own text, give it markup = true"
        )
    if arguments.output is None and arguments.combine is None:
        raise InvalidValueError("batch needs a folder (-o DIR), one PDF for all rows (--combine FILE), or both")
    arguments.labels = check_label_formats(",".join(arguments.labels or ()))
    settings = _defaults(arguments) | {name: getattr(arguments, name) for name in _KEYWORDS}
    workers = count_cores() if arguments.workers is None else validate.integer("--workers", arguments.workers, 1, 1024)
    settings["paper"] = arguments.paper and value_parsers.parse_page_size("paper", arguments.paper)
    settings["gap"] = value_parsers.parse_length("gap", arguments.gap or "0")
    workers = 1 if arguments.output is None else workers
    _refuse_own_output(arguments)
    if (arguments.output or "").lower().endswith(IMAGE_SUFFIXES) and not os.path.isdir(arguments.output):
        notice(
            f"warning: -o names a folder, so {quoted(arguments.output)} will be one, with a file for each row; "
            "--combine makes one PDF"
        )
    if arguments.font_pool is not None:
        settings["font_pool"] = FontPool(arguments.font_pool)
    columns = ExpectedColumns(column_name(arguments.text_column), KNOWN_COLUMNS)
    if arguments.template is not None:
        from ..batch.cards.templates import read_template

        settings["template"] = template = read_template(arguments.template)
        columns = ExpectedColumns(
            next(iter(template.required_columns), "name"), KNOWN_COLUMNS, template.required_columns
        )
    with contextlib.ExitStack() as stack:
        stack.enter_context(one_interruption())
        reading = {"format": arguments.input_format, "encoding": arguments.encoding, "sheet": arguments.sheet}
        source = stack.enter_context(TableFile(arguments.file, columns, **reading))
        jobs: Iterable[Any] = RowReader(
            source,
            ReadingFlags(
                arguments.template is not None, *(getattr(arguments, name) for name in ReadingFlags._fields[1:])
            ),
        ).tasks(source.rows())
        executor, workers = stack.enter_context(
            cluster_executor(arguments.scheduler) if arguments.scheduler else local_executor(workers)
        )
        report = stack.enter_context(contextlib.closing(_Report("tesseract" in arguments.labels)))
        try:
            summary = write_batch(jobs, arguments.output, executor=executor, workers=workers, report=report, **settings)
        except KeyboardInterrupt:
            report.say(
                "the finished rows are kept; --resume does the rest" if arguments.output else "no PDF was written"
            )
            raise
    for line in settings["font_pool"].describe_usage() if settings["font_pool"] else ():
        notice(line)
    if report.needing_context:
        notice(
            f"{report.needing_context} label(s) take their order from the rest of their paragraph, which the trainers "
            "of Tesseract and kraken do not see; needs_context marks them in the metadata"
        )
    if not summary.written and (arguments.overwrite or arguments.output is None):
        notice(f"no row succeeded, so nothing was {'over' * arguments.overwrite}written")
    notice(f"{summary.written} written, {summary.skipped} done before, {summary.failed} failed")
    return ROWS_FAILED if summary.failed else 0


def _defaults(arguments: argparse.Namespace) -> dict[str, Any]:
    """Ranges are read for each row. So is a length on paper, if a template's picture gives the resolution."""
    written = {
        name: value
        for name in ROW_OPTIONS
        if isinstance(value := getattr(arguments, name), str)
        and (has_range(name, value) or (arguments.template and value.endswith(tuple(validate.UNITS))))
    }
    return flags.options_of(argparse.Namespace(**vars(arguments) | dict.fromkeys(written))) | written


def _refuse_own_output(arguments: argparse.Namespace) -> None:
    names = [MANIFEST_NAME, *(LABEL_LIST_NAMES[format] for format in arguments.labels if format in LABEL_LIST_NAMES)]
    for path in [os.path.join(arguments.output, name) for name in names] if arguments.output else ():
        if files.is_same_file(arguments.file, path):
            raise InvalidValueError(
                f"{quoted(arguments.file)} would be written while it is read; give another folder with -o"
            )


class _Report:
    """Errors and warnings by their lines, under a progress bar if there is a terminal."""

    def __init__(self, counts_context: bool) -> None:
        self.needing_context, self._counts_context = 0, counts_context
        self._progress: Any = None
        if is_terminal(sys.stderr):
            from tqdm import tqdm

            tqdm.monitor_interval = 0  # no thread of its own, as the workers may be forked
            self._progress = tqdm(unit=" images", leave=False)

    def __call__(self, outcome: Rendered) -> None:
        if self._progress is not None:
            self._progress.update()
        self.needing_context += self._counts_context and ',"needs_context":true' in outcome.record
        for message in [f"error: {outcome.error}"] if outcome.error else map("warning: {}".format, outcome.warnings):
            self.say(f"line {outcome.line}: {message}")

    def say(self, message: str) -> None:
        if self._progress is not None:
            self._progress.clear()
        notice(message)

    def close(self) -> None:
        if self._progress is not None:
            self._progress.close()
