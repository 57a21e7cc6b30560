"""The flags that several subcommands share, and the reading of the text and the options that these flags give."""

import argparse
import os
import re
import sys
from collections.abc import Mapping, Sequence
from typing import Any

from ..readers import value_parsers
from ..readers.encodings import decode, read_text
from ..readers.option_table import ALL_OPTIONS, parse_option
from ..readers.text_interpretation import interpret_text
from ..request.content import Text
from ..request.options import CHOICES
from ..request.style import UNDERLINE_SHAPES
from ..support import files
from ..support.consoles import is_terminal, notice
from ..support.errors import InvalidValueError
from ..support.escaping import quoted
from ..typefaces import Font
from ..typefaces.font import split_scale_suffix

# Matches the start of "-5,10", "-.5" and "-3..3", but not of "-o".
_NEGATIVE_VALUE = r"-\.?\d"
# A hidden flag that `parse_arguments` puts in the place of an --underline that has a value.
_UNDERLINE_SHAPE_FLAG = "--underline-shape"


def flag_name(option_name: str) -> str:
    """Return the flag of an option, such as "--line-height" for "line_height"."""
    return "--" + option_name.replace("_", "-")


def add_input_flags(parser: argparse.ArgumentParser) -> None:
    """Add the ways to give one text (as an argument, or with --file), and the flags that say how to read it."""
    parser.add_argument(
        "text", nargs="?", metavar="TEXT", help="the text; without it, --file or standard input is read"
    )
    parser.add_argument("-f", "--file", metavar="PATH", help="read the text from this file; - is standard input")
    add_reading_flags(parser)


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that say how a text is decoded and interpreted."""
    parser.add_argument("--encoding", help="the encoding of the file, if it cannot be detected")
    parser.add_argument("--markup", action="store_true", help="read tags such as <b> and <span color=red>")
    parser.add_argument(
        "--visual-input",
        action="store_true",
        help="the text is in display order, as from a reshaper, an old PDF or a visual Hebrew file: "
        "convert it to logical order first",
    )


def add_option_flags(
    parser: argparse.ArgumentParser, title: str, options: Mapping[str, tuple[value_parsers.Parser, str]]
) -> None:
    """Add a group with a flag for each option. `options` is one of the tables of readers/option_table.py."""
    group = parser.add_argument_group(title)
    for name, (parse, help_text) in options.items():
        keywords = _argparse_keywords(name, parse)
        group.add_argument(flag_name(name), help=help_text, **keywords)
        if "_" in name:
            # The spelling of Python, such as --line_height, works too, but is not listed.
            group.add_argument(f"--{name}", help=argparse.SUPPRESS, **keywords)
        if name == "underline":
            group.add_argument(_UNDERLINE_SHAPE_FLAG, dest=name, help=argparse.SUPPRESS)
        if name == "font":
            group.add_argument(
                "--font-index", type=int, metavar="N", help="the face to use, if the first font is a collection"
            )
            group.add_argument("--font-instance", metavar="NAME", help="a named instance of the first font")


def _argparse_keywords(name: str, parse: value_parsers.Parser) -> dict[str, Any]:
    """Return the keywords of `add_argument` for the flag of one option."""
    if parse in (value_parsers.parse_flag, value_parsers.parse_underline):
        return {"action": argparse.BooleanOptionalAction}
    if name == "font":
        return {"metavar": "VALUE", "action": "append"}
    if name in CHOICES:
        return {"metavar": "{" + ",".join(CHOICES[name]) + "}"}
    return {"metavar": "VALUE"}


def parse_arguments(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> tuple[argparse.Namespace, list[str]]:
    """Return the parsed arguments and the unknown ones, as `parse_known_args` does, but let --underline have a value.

    argparse cannot do this: a flag with an optional value would take the text in `--underline TEXT` for its value.
    In `--underline wavy`, the word is the line's shape if a text is given too, and otherwise it is the text.
    """
    end_of_flags = arguments.index("--") if "--" in arguments else len(arguments)
    with_joined_values = list(arguments)
    with_all_values = list(arguments)
    for index, word in enumerate(arguments[:end_of_flags]):
        next_word = "".join(arguments[index + 1 : index + 2])
        if word.startswith("--underline="):
            with_joined_values[index] = with_all_values[index] = word.replace("--underline", _UNDERLINE_SHAPE_FLAG, 1)
        elif word == "--underline" and next_word in UNDERLINE_SHAPES:
            with_all_values[index] = _UNDERLINE_SHAPE_FLAG
    parsed, unknown = parser.parse_known_args(with_all_values)
    if with_all_values != with_joined_values and hasattr(parsed, "text") and not has_input(parsed):
        return parser.parse_known_args(with_joined_values)
    return parsed, unknown


def allow_negative_values(parser: argparse.ArgumentParser) -> None:
    """Let a value start with a minus sign. Otherwise argparse takes -5,10, -15deg or -3..3 for a flag."""
    # argparse has no public way to change this pattern.
    vars(parser)["_negative_number_matcher"] = re.compile(_NEGATIVE_VALUE)


def read_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """Return the options that were given as flags, parsed into the values that the Python functions take."""
    options = {}
    for name in ALL_OPTIONS:
        value = getattr(arguments, name, None)
        if isinstance(value, str):
            options[name] = parse_option(name, value)
        elif value is not None:
            options[name] = value
    if arguments.font:
        patterns = map(split_scale_suffix, arguments.font)
        arguments.font = [path + suffix for pattern, suffix in patterns for path in files.expand_wildcards(pattern)]
        options["font"] = arguments.font
    if arguments.font_index is not None or arguments.font_instance is not None:
        if not arguments.font:
            raise InvalidValueError("--font-index and --font-instance need a --font")
        first_font = Font(arguments.font[0], arguments.font_index, instance=arguments.font_instance)
        options["font"] = [first_font, *arguments.font[1:]]
    return options


def has_input(arguments: argparse.Namespace) -> bool:
    """Tell whether a text was given as an argument or with --file."""
    return arguments.text is not None or arguments.file is not None


def read_plain_input(arguments: argparse.Namespace) -> str:
    """Return the text from the argument, from --file or from standard input, just as it is written."""
    if arguments.text is None:
        if arguments.file is None and (sys.stdin is None or is_terminal(sys.stdin)):
            raise InvalidValueError("there is no text: give it as an argument, with --file, or on standard input")
        return read_text(arguments.file or "-", arguments.encoding)
    if arguments.file is not None:
        raise InvalidValueError("give the text as an argument or with --file, not both")
    text: str = arguments.text
    # Python keeps the bytes of an argument that the locale cannot decode as these lone surrogates (PEP 383).
    if any("\udc80" <= character <= "\udcff" for character in text):
        return decode(os.fsencode(text), "the text argument", arguments.encoding)
    has_suffix = bool(os.path.splitext(text)[1])
    if has_suffix and os.path.isfile(text):
        notice(f"warning: {quoted(text)} is taken as the text itself. To read that file, give --file.")
    return text


def read_input(arguments: argparse.Namespace) -> Text:
    """Return the text ready for layout, with --markup and --visual-input applied."""
    written_direction = getattr(arguments, "direction", None)
    direction = parse_option("direction", written_direction) if written_direction else None
    return interpret_text(
        read_plain_input(arguments),
        is_markup=arguments.markup,
        is_visual=arguments.visual_input,
        direction=direction,
    )
