"""bidilayout wrap"""

import argparse
import re

from ..api.wrapping import wrap
from ..readers.options import TEXT_OPTIONS
from ..support.errors import InvalidValueError
from ..support.escaping import for_terminal
from . import flags

_TERMINAL_CONTROLS = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f]")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_input(parser)
    parser.add_argument("--visual", action="store_true", help="in display order, for a terminal that knows no bidi")
    parser.add_argument(
        "--shaped",
        action="store_true",
        help="with Arabic presentation forms, for a terminal that does not join letters",
    )
    flags.add_options(parser, "text", TEXT_OPTIONS)


def run(arguments: argparse.Namespace) -> int:
    options = flags.options_of(arguments)
    if "width" not in options:
        raise InvalidValueError("wrap needs --width, in pixels")
    for line in wrap(flags.text_of(arguments), visual=arguments.visual, shaped=arguments.shaped, **options):
        print(_TERMINAL_CONTROLS.sub(lambda control: for_terminal(control[0]), line))
    return 0
