"""The command `bidilayout wrap`, which breaks a text into lines and prints them."""

import argparse
import re
import shutil

from ..api.wrapping import wrap
from ..readers.option_table import TEXT_OPTIONS
from ..support.errors import InvalidValueError
from ..support.escaping import for_terminal
from . import flags

# Matches a control character, such as the escape in "\x1b[2J", but not a tab.
_CONTROL = "[\x00-\x08\x0a-\x1f\x7f-\x9f]"
# The same, but it does not match the escape that starts a colour code, such as "\x1b[1;31m".
_CONTROL_EXCEPT_COLOR = f"(?!\x1b\\[[0-9;:]*m){_CONTROL}"
_ERASE_TO_END_OF_LINE = "\x1b[K"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_input_flags(parser)
    parser.add_argument(
        "--visual", action="store_true", help="print in display order, for a terminal that does not reorder text"
    )
    parser.add_argument(
        "--shaped",
        action="store_true",
        help="print Arabic presentation forms, for a terminal that does not join letters",
    )
    parser.add_argument(
        "--cells",
        action="store_true",
        help="count the width in a terminal's cells (default: all of them); colour codes are kept",
    )
    flags.add_option_flags(parser, "text", TEXT_OPTIONS)


def run(arguments: argparse.Namespace) -> int:
    """Print the wrapped lines, with escapes for the control characters that a terminal would obey."""
    options = flags.read_options(arguments)
    width = _resolve_width(options.pop("width", None), in_cells=arguments.cells)
    text = flags.read_input(arguments)
    if arguments.cells and isinstance(text, str):
        # grep and gcc write this code after each colour code.
        text = text.replace(_ERASE_TO_END_OF_LINE, "")
    lines = wrap(text, width, visual=arguments.visual, shaped=arguments.shaped, cells=arguments.cells, **options)
    control_pattern = _CONTROL_EXCEPT_COLOR if arguments.cells else _CONTROL
    for line in lines:
        print(re.sub(control_pattern, lambda match: for_terminal(match[0]), line))
    return 0


def _resolve_width(width: float | None, *, in_cells: bool) -> float:
    """Return the width to wrap at. A width in cells must be an `int`, and is the terminal's by default."""
    if width is None:
        if not in_cells:
            raise InvalidValueError("wrap needs --width in pixels, or --cells")
        return shutil.get_terminal_size().columns
    if in_cells and isinstance(width, float) and width.is_integer():
        return int(width)
    return width
