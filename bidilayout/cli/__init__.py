"""The `bidilayout` command."""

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
from .help_texts import USAGE, description

COMMANDS = {
    "render": "draw a text to PNG, SVG, PDF, JSON or another format",
    "wrap": "print the lines of a text at a width",
    "explain": "show why each character stands where it does",
    "mirrors": "check the mirroring of a text, or of a font",
    "lint": "find and mend backwards brackets and scrambled strings in translation files",
    "fonts": "list font families, or show which font draws which part of a text",
    "batch": "render every row of a file into a folder, or into one PDF",
    "studio": "look into a text, or place the boxes of a card, in the browser",
}
BAD_INPUT, INTERRUPTED, BROKEN_PIPE = 2, 130, 141


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: error: {for_terminal(message)}\nSee `{self.prog} --help`.\n")


def _unrecognized(unknown: list[str], known: Collection[str]) -> str:
    flag = next((word for word in unknown if word.startswith("--")), "").partition("=")[0]
    near = re.findall(r"'(\w+)'", unknown_option_hint(flag[2:].replace("-", "_"), known))
    meant = " or ".join(f"--{name.replace('_', '-')}" for name in near if name in known)
    return f"unrecognized arguments: {' '.join(unknown)}" + (f". Did you mean {meant}?" if meant else "")


def start() -> int:
    """`main` as a whole process. Collecting garbage among modules, at either end, takes longer than a label."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # nothing here multiplies matrices worth a thread
    gc.set_threshold(100_000)
    if getattr(sys, "frozen", False):  # a batch's workers start this same program
        importlib.import_module("multiprocessing").freeze_support()
    try:
        status = main()
    except KeyboardInterrupt:  # while a command was still being imported
        return INTERRUPTED
    gc.freeze()
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    sys.stdout, sys.stderr = (stream or io.TextIOWrapper(io.BytesIO()) for stream in (sys.stdout, sys.stderr))  # closed
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # whatever the locale or code page
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    parser = _Parser(prog="bidilayout", description="Lay out and render text that mixes directions.")
    parser.add_argument("--version", action="version", version=f"bidilayout {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND", prog="bidilayout")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(
            name,
            help=summary,
            usage=f"%(prog)s {USAGE[name]}",
            description=description(name, summary),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        if name in arguments[:1]:  # the others are not even imported, which keeps the start quick
            module = importlib.import_module(f"{__name__}.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", TextWarning)
            warnings.showwarning = lambda message, *_, **__: notice(f"warning: {message}")
            parsed, unknown = parser.parse_known_args(arguments)
            if unknown:
                commands.choices[arguments[0]].error(_unrecognized(unknown, vars(parsed)))
            status = int(parsed.run(parsed))
        sys.stdout.flush()
        return status
    except (Error, OSError) as error:
        if is_closed_pipe(error):  # as under `| head`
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
