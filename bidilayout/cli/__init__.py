"""The `bidilayout` command: parsing its arguments, running a subcommand, and reporting errors.

Each subcommand is the module of its name in this package. It has two functions: `add_arguments(parser)` declares its
flags, and `run(arguments)` does the work and returns the exit status. To add a subcommand, write such a module, and
list it in `COMMANDS` here and in help_texts.py.
"""

import argparse
import gc
import importlib
import io
import os
import re
import sys
import warnings
from collections.abc import Collection, Sequence
from typing import NoReturn

from ..support.consoles import is_closed_pipe, notice
from ..support.errors import Error, TextWarning
from ..support.escaping import for_terminal
from ..support.validate import unknown_option_hint
from ..support.version import __version__
from .help_texts import USAGE, describe_command

COMMANDS = {
    "render": "draw a text to PNG, SVG, PDF, JSON or another format",
    "wrap": "print the lines of a text at a width",
    "explain": "show why each character stands where it does",
    "mirrors": "check the mirroring of a text, or of a font",
    "lint": "find and fix backwards brackets and scrambled strings in translation files",
    "fonts": "list font families, or show which font draws which part of a text",
    "batch": "render every row of a file into a folder, or into one PDF",
    "studio": "inspect a text, or place the boxes of a card, in the browser",
}

# Exit statuses. The last two are what a shell reports for the signals SIGINT and SIGPIPE.
FAULTS_FOUND = 1
BAD_INPUT = 2
INTERRUPTED = 130
BROKEN_PIPE = 141

_ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000


def start() -> int:
    """Run `main` as a process of its own, tuned for a quick start and end. Return the exit status."""
    # Nothing here multiplies matrices that are large enough to be worth starting NumPy's threads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Collecting garbage among the modules, on import and again on exit, takes longer than rendering a label.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    if getattr(sys, "frozen", False):
        # In a program that PyInstaller has packed, the workers of a batch start this same program.
        importlib.import_module("multiprocessing").freeze_support()
    try:
        status = main()
    except KeyboardInterrupt:  # Ctrl-C came while the subcommand was still being imported.
        return INTERRUPTED
    gc.freeze()
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command with these arguments, or with those of the process. Return the exit status."""
    if arguments is None:
        arguments = sys.argv[1:]
    _prepare_output_streams()
    parser, command_parsers = _build_parsers(arguments[0] if arguments else None)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", TextWarning)
            warnings.showwarning = lambda message, *_, **__: notice(f"warning: {message}")
            parsed, unknown_arguments = _parse_arguments(parser, arguments)
            if unknown_arguments:
                command_parsers[arguments[0]].error(_describe_unknown_arguments(unknown_arguments, vars(parsed)))
            status = int(parsed.run(parsed))
        sys.stdout.flush()
        return status
    except (Error, OSError) as error:
        if is_closed_pipe(error):
            # The reader has gone, as under `| head`. Discard the output, or Python's last flush would fail again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return BROKEN_PIPE
        notice(f"error: {error}")
        return BAD_INPUT
    except MemoryError:
        notice("error: there is not enough memory; use a smaller size or scale, or less text")
        return BAD_INPUT
    except KeyboardInterrupt:
        notice("interrupted")
        return INTERRUPTED


def _parse_arguments(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> tuple[argparse.Namespace, list[str]]:
    """Return the parsed arguments and the unknown ones. The module of the flags is imported only if it is needed."""
    if any(word.startswith("--underline") for word in arguments):
        from .flags import parse_arguments

        return parse_arguments(parser, arguments)
    return parser.parse_known_args(arguments)


def _prepare_output_streams() -> None:
    """Make standard output and standard error write UTF-8, whatever the locale or code page is."""
    # Python sets a stream to None if it was closed when the process started.
    sys.stdout = sys.stdout or io.TextIOWrapper(io.BytesIO())
    sys.stderr = sys.stderr or io.TextIOWrapper(io.BytesIO())
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


class _ArgumentParser(argparse.ArgumentParser):
    """A parser that reports a mistake in two lines, instead of printing the usage."""

    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: error: {for_terminal(message)}\nSee `{self.prog} --help`.\n")


def _build_parsers(chosen_command: str | None) -> tuple[_ArgumentParser, dict[str, _ArgumentParser]]:
    """Return the main parser, and the parser of each subcommand by its name.

    Only the chosen subcommand is imported and gets its flags, which keeps the start quick.
    """
    parser = _ArgumentParser(prog="bidilayout", description="Lay out and render text that mixes directions.")
    parser.add_argument("--version", action="version", version=f"bidilayout {__version__}")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND", prog="bidilayout")
    for name, summary in COMMANDS.items():
        command_parser = subparsers.add_parser(
            name,
            help=summary,
            usage=f"%(prog)s {USAGE[name]}",
            description=describe_command(name, summary),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        if name == chosen_command:
            module = importlib.import_module(f"{__name__}.{name}")
            module.add_arguments(command_parser)
            command_parser.set_defaults(run=module.run)
    return parser, subparsers.choices


def _describe_unknown_arguments(unknown_arguments: list[str], option_names: Collection[str]) -> str:
    """Return the error message for arguments that are not understood, with a guess at what the first flag meant."""
    message = f"unrecognized arguments: {' '.join(unknown_arguments)}"
    first_flag = next((word for word in unknown_arguments if word.startswith("--")), "")
    unknown_name = first_flag.partition("=")[0].removeprefix("--").replace("-", "_")
    # The hint is written for Python, as in "Did you mean 'line_height'?". Take the names that it quotes.
    suggested_names = re.findall(r"'(\w+)'", unknown_option_hint(unknown_name, option_names))
    suggested_flags = [f"--{name.replace('_', '-')}" for name in suggested_names if name in option_names]
    if suggested_flags:
        message += f". Did you mean {' or '.join(suggested_flags)}?"
    return message
