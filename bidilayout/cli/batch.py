"""bidilayout batch"""

import argparse
import contextlib
import io
import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor
from typing import IO, Any

from tqdm import tqdm

from ..batch import Rendered, write_batch
from ..batch.jobs import Task
from ..batch.ledger import FILE_NAME
from ..batch.pipeline import cores
from ..readers import values
from ..readers.encodings import SAMPLE_BYTES, encoding_of, label_of, standard_input
from ..readers.options import IMAGE_OPTIONS, TEXT_OPTIONS, parse_option
from ..readers.tables import FORMATS, Row, column_name, read_rows
from ..request.markup import markup
from ..support import files, validate
from ..support.errors import Error, FileError, InvalidValueError
from ..support.notices import notice
from . import flags
from .workers import cluster_executor, local_executor

ROWS_FAILED = 1
_OPTIONS = TEXT_OPTIONS | IMAGE_OPTIONS
_COLUMNS = {*_OPTIONS, "name", "markup"}
_UNDECODED = re.compile("[\ud800-\udfff]")
_MOST_NOTICES = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="plain lines, CSV, TSV or JSON Lines; - is standard input")
    parser.add_argument("-o", "--output", required=True, metavar="DIR", help="gets the images and metadata.jsonl")
    parser.add_argument("--format", default="png", help="of the images (default png)")
    parser.add_argument("--input-format", choices=FORMATS, help="where the file's suffix does not say")
    parser.add_argument("--text-column", default="text", metavar="NAME", help="(default text)")
    flags.add_reading(parser)
    again = parser.add_mutually_exclusive_group()
    again.add_argument("--resume", action="store_true", help="do the rows that the folder still lacks")
    again.add_argument("--overwrite", action="store_true", help="replace the batch that the folder holds")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("-j", "--workers", "--jobs", type=int, metavar="N", help="processes (default: all cores)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on a Dask cluster; needs the extra `dask`")
    flags.add_options(parser, "defaults for the columns of these names", _OPTIONS)


def run(arguments: argparse.Namespace) -> int:
    defaults = flags.options_of(arguments)
    workers = cores() if arguments.workers is None else validate.integer("--workers", arguments.workers, 1, 1024)
    _refuse_own_metadata(arguments.file, arguments.output)
    with contextlib.ExitStack() as stack:
        lines = _lines(stack.enter_context(_opened(arguments.file)), label_of(arguments.file), arguments.encoding)
        text_column, suffix = column_name(arguments.text_column), os.path.splitext(arguments.file)[1]
        rows = read_rows(lines, suffix, arguments.input_format, text_column, _COLUMNS)
        executor, workers = stack.enter_context(
            cluster_executor(arguments.scheduler) if arguments.scheduler else local_executor(workers)
        )
        tqdm.monitor_interval = 0  # no thread of its own, as the workers may be forked
        progress = stack.enter_context(tqdm(unit=" rows", disable=None, leave=False))

        def report(outcome: Rendered) -> None:
            progress.update()
            for message in (
                [f"error: {outcome.error}"] if outcome.error else map("warning: {}".format, outcome.warnings)
            ):
                progress.clear()
                notice(f"line {outcome.line}: {message}")

        jobs: Iterable[Any] = _tasks(rows, text_column, arguments)
        settings = {name: getattr(arguments, name) for name in ("format", "resume", "overwrite")}
        try:
            summary = write_batch(
                jobs,
                arguments.output,
                executor=executor,
                workers=workers,
                report=report,
                **settings,
                **defaults,
            )
        except BrokenExecutor:
            raise FileError(
                "a worker process died, perhaps for lack of memory; finish with --resume and fewer --workers"
            ) from None
        except KeyboardInterrupt:
            progress.clear()
            notice("the finished rows are kept; --resume does the rest")
            raise
    notice(f"{summary.written} written, {summary.skipped} done before, {summary.failed} failed")
    return ROWS_FAILED if summary.failed else 0


def _refuse_own_metadata(path: str, folder: str) -> None:
    try:
        is_same = os.path.samefile(path, os.path.join(folder, FILE_NAME))
    except (OSError, ValueError):
        return
    if is_same:
        raise InvalidValueError(f"{path!r} would be written while it is read; give another folder with -o")


@contextlib.contextmanager
def _opened(path: str) -> Iterator[IO[bytes]]:
    """The file, or a copy of it if it is a pipe: telling its encoding takes a second look."""
    with contextlib.ExitStack() as stack:
        try:
            file: IO[bytes] = standard_input() if path == "-" else stack.enter_context(open(path, "rb"))
        except (OSError, ValueError) as error:
            raise files.file_error("read", path, error) from None
        if path == "-" or not file.seekable():
            shutil.copyfileobj(file, file := stack.enter_context(tempfile.TemporaryFile()))
            file.seek(0)
        yield file


def _lines(file: IO[bytes], label: str, given: str | None) -> Iterator[str]:
    sample = file.read(SAMPLE_BYTES) + file.readline(SAMPLE_BYTES)
    while sample.isascii() and b"\0" not in sample and (later := file.read(SAMPLE_BYTES) + file.readline(SAMPLE_BYTES)):
        sample = later
    encoding = encoding_of(sample, label, given)
    file.seek(0)
    # What cannot be decoded becomes a surrogate, which fails its own row only.
    errors = "surrogatepass" if encoding.lower().startswith(("utf-16", "utf-32")) else "surrogateescape"
    try:
        with io.TextIOWrapper(file, encoding, errors, newline=None) as text:
            yield from text
    except UnicodeError as error:
        raise InvalidValueError(f"{label} is not valid {encoding.upper()}: {getattr(error, 'reason', error)}") from None


def _tasks(rows: Iterable[Row], text_column: str, arguments: argparse.Namespace) -> Iterator[Task]:
    ignored: set[str] = set()
    for row in rows:
        for name in sorted(row.cells.keys() - _COLUMNS - ignored - {text_column})[: _MOST_NOTICES - len(ignored)]:
            ignored.add(name)
            nearest = validate.suggestion(name, _COLUMNS)
            notice(f"warning: the column {validate.shown(name)} is no option, and is ignored.{nearest}")
        try:
            yield Task(
                0,
                row.line,
                "",
                options={} if row.error else _job(row.cells, text_column, arguments),
                error=row.error,
            )
        except Error as error:
            yield Task(0, row.line, "", error=str(error))


def _job(cells: dict[str, Any], text_column: str, arguments: argparse.Namespace) -> dict[str, Any]:
    text = cells.get(text_column)
    if text is None:
        raise InvalidValueError(f"the row has nothing under {text_column!r}")
    text = str(text) if type(text) is int else validate.text(text_column, text)
    if any(isinstance(cell, str) and _UNDECODED.search(cell) for cell in cells.values()):
        raise InvalidValueError(
            "the row has bytes that are not valid in the file's encoding; mend it, or give --encoding"
        )
    given = {
        name: cell
        for name, cell in cells.items()
        if name in _COLUMNS and name != text_column and cell not in (None, "")
    }
    is_markup = values.flag("markup", str(given.pop("markup", arguments.markup)).strip())
    name = given.pop("name", None)
    job = {name: _option(name, cell, arguments.file) for name, cell in given.items()}
    return job | {
        "text": markup(text) if is_markup else text,
        "name": name.strip() if isinstance(name, str) else name,
    }


def _option(name: str, cell: Any, table: str) -> Any:
    if isinstance(cell, dict) and name in ("tailoring", "shadow"):
        return (values.tailoring_of if name == "tailoring" else values.shadow_of)(cell)
    if not isinstance(cell, str):
        return cell
    value = parse_option(name, cell)
    if (
        name == "font"
        and not os.path.exists(value)
        and os.path.isfile(beside := os.path.join(os.path.dirname(table), value))
    ):
        return beside
    return value
