"""The titles of a batch's PDFs.

A title is a pattern, in which {column} stands for a cell. A column is never taken for the title only because it has
that name: many tables have a column "title" for a person's job, which does not belong in a viewer's title bar.
"""

from collections.abc import Mapping
from typing import Any

from ..readers.cell_values import text_from_cell
from ..readers.table_model import normalize_name
from ..support import validate
from ..support.errors import InvalidValueError, problems_in
from .cards.patterns import columns_in, fill_string_pattern, row_number_text


def check_title(pattern: object) -> str:
    """Return the pattern, or raise an error if it is no text or has a stray brace."""
    with problems_in(key="title"):
        text = validate.text("title", pattern)
        columns_in(text)
    return text


def title_of_all_rows(pattern: str) -> str | None:
    """Return the title that every row gets, or None if it depends on the row."""
    return None if columns_in(pattern) else fill_title(pattern, cells={}, row=0)


def fill_title(pattern: str, cells: Mapping[str, Any], row: int) -> str:
    """Return the title of a row. {#} stands for the row's number, as in a template."""
    cells = {normalize_name(str(column)): cell for column, cell in cells.items()}

    def read_cell(column: str) -> str:
        return "" if cells[column] is None else text_from_cell(column, cells[column])

    def text_of(column: str) -> str:
        number = row_number_text(column, row, cells, read_cell)
        if number is not None:
            return number
        if column in cells:
            return read_cell(column)
        raise InvalidValueError(
            f"the title has {{{column}}}, but the row has no such column",
            code="missing-column",
            key="title",
            column=column,
        )

    return fill_string_pattern(pattern, text_of)
