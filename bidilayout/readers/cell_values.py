"""A cell of a table, or a value in a template, as an option."""

import os
import re
from typing import Any

from ..bidi.tailoring import tailoring_from_mapping
from ..support import validate
from ..support.errors import InvalidValueError
from . import value_parsers
from .option_table import parse_option
from .random_ranges import has_range
from .table_model import ShownNumber, readable

_UNDECODED = re.compile("[\ud800-\udfff]")


def option_from_cell(name: str, cell: Any, folder: str) -> Any:
    """A range stays as it is written. The path of a font or a mask may be relative to `folder`."""
    if isinstance(readable(name, cell), ShownNumber) and name not in ("font", "ellipsis"):
        cell = f"{cell.value:.10f}".rstrip("0").rstrip(".")
    if has_range(name, cell):
        return cell
    if isinstance(cell, dict) and name in ("tailoring", "shadow"):
        return (tailoring_from_mapping if name == "tailoring" else value_parsers.shadow_of)(cell)
    if name == "font" and isinstance(cell, list):
        return [option_from_cell(name, font, folder) if isinstance(font, str) else font for font in cell]
    if name == "mode" and type(cell) is int:
        return str(cell)
    if not isinstance(cell, str):
        return cell
    value = parse_option(name, cell)
    if (
        name in ("font", "region")
        and value != "ellipse"
        and not os.path.exists(value)
        and os.path.isfile(beside := os.path.join(folder, value))
    ):
        return beside
    return value


def text_of(name: str, cell: Any) -> str:
    """JSON may hold a whole number in place of a text."""
    return str(cell) if type(cell) is int else str(validate.text(name, readable(name, cell)))


def refuse_undecoded(cells: dict[str, Any]) -> None:
    for column, cell in cells.items():
        if isinstance(cell, str) and _UNDECODED.search(cell):
            raise InvalidValueError(
                "the row has bytes that are not valid in the file's encoding; mend it, or give --encoding",
                code="invalid-encoding",
                column=column,
            )
