"""Writing to the terminal."""

from collections.abc import Sequence

from ..ucd import BIDI_CLASS, CATEGORY


def code_point(character: str) -> str:
    return f"U+{ord(character):04X}"


def inert(text: str) -> str:
    """With all escaped that a terminal would reorder, hide or obey."""
    return "".join(
        c if c == " " or (CATEGORY.of(c)[0] in "LNPS" and BIDI_CLASS.of(c) not in ("R", "AL", "AN")) else ascii(c)[1:-1]
        for c in text
    )


def print_table(heading: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Holds nothing right-to-left, so it stays readable in a terminal that reorders text itself."""
    cells = [heading, *([inert(str(cell)) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells)]
    for row in cells:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip())
