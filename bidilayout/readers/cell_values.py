"""Converting a cell of a table, or a value in a template, to an option or a text.

Most cells are strings, but JSON and TOML also give numbers, lists and mappings.
"""

import os
import re
from typing import Any

from ..bidi.tailoring import tailoring_from_mapping
from ..request.colors import parse_color
from ..request.options import CHOICES
from ..support import validate
from ..support.errors import Error, InvalidValueError, warn
from ..typefaces.font import split_scale_suffix
from .option_table import parse_option
from .random_ranges import has_range
from .table_model import FormattedNumber, check_readable
from .value_parsers import shadow_from_mapping

# `read_lines` puts a surrogate in place of each byte that it cannot decode.
_UNDECODED_BYTE = re.compile("[\ud800-\udfff]")
# Tables that are older than these options may have a column of the same name for their own data.
OPTIONS_OF_LATER_RELEASES = frozenset(
    (
        "baseline_shift",
        "bleed",
        "curve",
        "decoration_color",
        "ellipsis_at",
        "inset",
        "nowrap",
        "overline",
        "split_words",
    )
)


def option_from_cell(name: str, cell: Any, folder: str) -> Any:
    """Return the value of the option `name`, as `layout` takes it. A range is returned as it is written.

    The path of a font or a mask may be relative to `folder`, in which the table or the template lies.
    """
    check_readable(name, cell)
    if isinstance(cell, FormattedNumber) and name not in ("font", "ellipsis"):
        cell = f"{cell.value:.10f}".rstrip("0").rstrip(".")
    if has_range(name, cell):
        return cell
    if name == "tailoring" and isinstance(cell, dict):
        return tailoring_from_mapping(cell)
    if name == "shadow" and isinstance(cell, dict):
        return shadow_from_mapping(cell)
    if name == "font" and isinstance(cell, list):
        return [option_from_cell(name, font, folder) if isinstance(font, str) else font for font in cell]
    if name == "mode" and type(cell) is int:  # The mode "1" may be written without quotes.
        return str(cell)
    if not isinstance(cell, str):
        return cell
    value = parse_option(name, cell)
    if name in ("font", "region") and value != "ellipse" and not os.path.exists(value):
        path_in_folder = os.path.join(folder, value)
        if os.path.isfile(path_in_folder):
            return path_in_folder
        path, scale_suffix = split_scale_suffix(value)
        if name == "font" and scale_suffix:
            return option_from_cell(name, path, folder) + scale_suffix
    return value


def holds_other_data(name: str, cell: Any) -> bool:
    """Return whether a cell holds the table's own data, although its column is named after an option.

    An example is a column "overline" that holds a heading. It must not make the rows fail.
    """
    if name not in OPTIONS_OF_LATER_RELEASES:
        return False
    try:
        value = option_from_cell(name, cell if isinstance(cell, str | FormattedNumber) else str(cell), folder="")
        if name == "decoration_color" and isinstance(cell, str) and not has_range(name, cell):
            parse_color(name, value)
        elif name in CHOICES:
            validate.choice(name, value, CHOICES[name])
    except Error:
        return True
    return False


def warn_if_other_data(name: str, cell: Any) -> bool:
    """Warn that a cell is ignored if it holds the table's own data, and return whether it does."""
    if not holds_other_data(name, cell):
        return False
    warn(
        f"the column {name!r} is ignored where it holds no value for the option of that name",
        code="column-ignored",
        column=name,
    )
    return True


def text_from_cell(column: str, cell: Any) -> str:
    """Return the text to render. JSON may hold an integer in place of a string."""
    if type(cell) is int:
        return str(cell)
    check_readable(column, cell)
    return str(validate.text(column, cell))


def refuse_undecoded_bytes(cells: dict[str, Any]) -> None:
    """Raise an error if a cell of a row has bytes that are not valid in the file's encoding."""
    for column, cell in cells.items():
        if isinstance(cell, str) and _UNDECODED_BYTE.search(cell):
            raise InvalidValueError(
                "the row has bytes that are not valid in the file's encoding; fix it, or give --encoding",
                code="invalid-encoding",
                column=column,
            )
