"""Printing tables about characters, so that they read the same in every terminal.

Some terminals reorder right-to-left text themselves, which would shuffle the columns of a table. So such characters
are printed as escapes, and so are those that a terminal would hide or obey.
"""

from collections.abc import Sequence

from ..ucd import BIDI_CLASS, CATEGORY

_VISIBLE_CATEGORIES = "LNPS"  # The first letters of the general categories: letter, number, punctuation and symbol.
_REORDERED_CLASSES = ("R", "AL", "AN")


def format_code_point(character: str) -> str:
    """Return the character's code point as Unicode writes it, such as "U+05D0"."""
    return f"U+{ord(character):04X}"


def escape_rtl_and_invisible(text: str) -> str:
    """Return the text with a Python escape for each character that a terminal would reorder, hide or obey."""
    return "".join(character if _is_safe_to_print(character) else ascii(character)[1:-1] for character in text)


def _is_safe_to_print(character: str) -> bool:
    if character == " ":
        return True
    return CATEGORY.of(character)[0] in _VISIBLE_CATEGORIES and BIDI_CLASS.of(character) not in _REORDERED_CLASSES


def print_table(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Print the rows in aligned columns under their headings. Right-to-left and invisible characters are escaped."""
    table = [headings]
    for row in rows:
        table.append([escape_rtl_and_invisible(str(cell)) for cell in row])
    column_widths = [max(map(len, column)) for column in zip(*table)]
    for cells in table:
        padded_cells = [cell.ljust(width) for cell, width in zip(cells, column_widths)]
        print("  ".join(padded_cells).rstrip())
