"""bidilayout wrap"""

import argparse
import re
import shutil

from ..api.wrapping import wrap
from ..readers.option_table import TEXT_OPTIONS
from ..support.errors import InvalidValueError
from ..support.escaping import for_terminal
from . import flags

_CONTROL = "[\x00-\x08\x0a-\x1f\x7f-\x9f]"
_CONTROL_BUT_COLOR = f"(?!\x1b\\[[0-9;:]*m){_CONTROL}"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_input(parser)
    parser.add_argument("--visual", action="store_true", help="in display order, for a terminal that knows no bidi")
    parser.add_argument(
        "--shaped",
        action="store_true",
        help="with Arabic presentation forms, for a terminal that does not join letters",
    )
    parser.add_argument(
        "--cells",
        action="store_true",
        help="the width counts a terminal's cells (default: all of them); colour codes are kept",
    )
    flags.add_options(parser, "text", TEXT_OPTIONS)


def run(arguments: argparse.Namespace) -> int:
    options = flags.options_of(arguments)
    width = options.pop("width", shutil.get_terminal_size().columns if arguments.cells else None)
    if width is None:
        raise InvalidValueError("wrap needs --width in pixels, or --cells")
    if arguments.cells and isinstance(width, float) and width.is_integer():
        width = int(width)
    forms = {name: getattr(arguments, name) for name in ("visual", "shaped", "cells")}
    text = flags.text_of(arguments)
    if arguments.cells and isinstance(text, str):
        text = text.replace("\x1b[K", "")  # grep and gcc erase the rest of the line after each colour
    for line in wrap(text, width, **forms, **options):
        print(re.sub(_CONTROL_BUT_COLOR if arguments.cells else _CONTROL, lambda found: for_terminal(found[0]), line))
    return 0
