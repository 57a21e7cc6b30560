"""bidilayout render"""

import argparse
import sys

from ..api.functions import layout
from ..raster.encoding import format_of
from ..readers.options import IMAGE_OPTIONS, PAGE_OPTIONS, TEXT_OPTIONS
from ..support.errors import InvalidValueError
from . import flags


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_input(parser)
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="PATH",
        help="its suffix picks the format; - is standard output",
    )
    parser.add_argument("--format", help="png, svg, pdf, json, jpg and so on, where the suffix does not say")
    flags.add_options(parser, "text", TEXT_OPTIONS)
    flags.add_options(parser, "picture", IMAGE_OPTIONS)
    flags.add_options(parser, "PDF", PAGE_OPTIONS)


def run(arguments: argparse.Namespace) -> int:
    is_piped = arguments.output == "-"
    format = format_of(arguments.output, arguments.format or ("png" if is_piped else None))
    if is_piped and format not in ("SVG", "JSON") and sys.stdout.isatty():
        raise InvalidValueError(f"{format} is not written to a terminal; name a file with -o, or redirect the output")
    options = flags.options_of(arguments)
    saving = {name: options.pop(name) for name in list(options) if name not in TEXT_OPTIONS}
    page = layout(flags.text_of(arguments), **options)
    page.save(sys.stdout.buffer if is_piped else arguments.output, format, **saving)
    return 0
