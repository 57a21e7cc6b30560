"""The flags that commands share, and the text and options that they give."""

import argparse
import os
import re
import sys
from collections.abc import Mapping
from typing import Any

from ..readers import value_parsers
from ..readers.encodings import decode, read_text
from ..readers.option_table import ALL_OPTIONS, parse_option
from ..readers.text_interpretation import interpret_text
from ..request.content import Text
from ..request.options import CHOICES
from ..support import files
from ..support.consoles import is_terminal, notice
from ..support.errors import InvalidValueError
from ..support.escaping import quoted
from ..typefaces import Font


def add_input(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("text", nargs="?", metavar="TEXT", help="without it, --file or standard input is read")
    parser.add_argument("-f", "--file", metavar="PATH", help="a text file; - is standard input")
    add_reading(parser)


def allow_negative_values(parser: argparse.ArgumentParser) -> None:
    """Else argparse takes -5,10, -15deg or -3..3 for a flag. It has no public setting for this."""
    vars(parser)["_negative_number_matcher"] = re.compile(r"-\.?\d")


def add_reading(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--encoding", help="of the file, where it cannot be told")
    parser.add_argument("--markup", action="store_true", help="read tags such as <b> and <span color=red>")
    parser.add_argument(
        "--visual-input",
        action="store_true",
        help="the text is in display order, as from a reshaper, an old PDF or a visual Hebrew file: mend it first",
    )


def add_options(
    parser: argparse.ArgumentParser, title: str, options: Mapping[str, tuple[value_parsers.Parser, str]]
) -> None:
    group = parser.add_argument_group(title)
    for name, (parse, summary) in options.items():
        settings: dict[str, Any] = {"metavar": "{" + ",".join(CHOICES[name]) + "}" if name in CHOICES else "VALUE"}
        if parse is value_parsers.parse_flag:
            settings = {"action": argparse.BooleanOptionalAction}
        elif name == "font":
            settings["action"] = "append"
        group.add_argument(f"--{name.replace('_', '-')}", help=summary, **settings)
        if "_" in name:  # as it is spelled in Python
            group.add_argument(f"--{name}", help=argparse.SUPPRESS, **settings)
        if name == "font":
            group.add_argument("--font-index", type=int, metavar="N", help="the face of the first font's collection")
            group.add_argument("--font-instance", metavar="NAME", help="a named instance of the first font")


def options_of(arguments: argparse.Namespace) -> dict[str, Any]:
    given = {name: getattr(arguments, name, None) for name in ALL_OPTIONS}
    options = {
        n: parse_option(n, value) if isinstance(value, str) else value
        for n, value in given.items()
        if value is not None
    }
    if arguments.font:
        options["font"] = arguments.font = [path for given in arguments.font for path in files.expand_wildcards(given)]
    if arguments.font_index is not None or arguments.font_instance is not None:
        if not arguments.font:
            raise InvalidValueError("--font-index and --font-instance need a --font")
        options["font"] = [
            Font(arguments.font[0], arguments.font_index, instance=arguments.font_instance),
            *arguments.font[1:],
        ]
    return options


def has_input(arguments: argparse.Namespace) -> bool:
    return arguments.text is not None or arguments.file is not None


def plain_text_of(arguments: argparse.Namespace) -> str:
    if arguments.text is None:
        if arguments.file is None and (sys.stdin is None or is_terminal(sys.stdin)):
            raise InvalidValueError("there is no text: give it as an argument, with --file, or on standard input")
        return read_text(arguments.file or "-", arguments.encoding)
    if arguments.file is not None:
        raise InvalidValueError("give the text as an argument or with --file, not both")
    text: str = arguments.text
    if any("\udc80" <= character <= "\udcff" for character in text):  # bytes that the locale could not decode
        return decode(os.fsencode(text), "the text argument", arguments.encoding)
    if os.path.splitext(text)[1] and os.path.isfile(text):
        notice(f"warning: {quoted(text)} is taken as the text itself. To read that file, give --file.")
    return text


def text_of(arguments: argparse.Namespace) -> Text:
    direction = parse_option("direction", given) if (given := getattr(arguments, "direction", None)) else None
    return interpret_text(plain_text_of(arguments), arguments.markup, arguments.visual_input, direction)
