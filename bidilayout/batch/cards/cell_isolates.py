"""Laying out the text of a card's box, so that its cells appear in the order that a reader expects.

Each cell is a bidi isolate, so that it cannot disturb the text around it. But some cells belong together with their
neighbours. In Hebrew text, "2026-{n}" or "{first} {last}" with Latin names would appear with their parts swapped.
So this module finds such units, and puts one isolate around each.

To find them, it makes a masked text. There, each character of a cell is replaced by a placeholder for the cell's
direction. Regular expressions then match the units in the masked text.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...bidi import Paragraph, paragraphs
from ...bidi.protocols import DirectionalRange
from ...block.block import Block
from ...block.building import build_block_of_content
from ...linting.scrambling import scrambled_tokens_in
from ...request.content import Text, flatten
from ...request.options import resolve_options
from ...support.errors import warn
from .patterns import first_strong_class

# The placeholders for the characters of a cell.
_NUMBER_CELL = "\0"  # a cell without letters
_LTR_CELL = "\1"
_RTL_CELL = "\2"

_ALPHANUMERIC = rf"[A-Za-z\d{_NUMBER_CELL}{_LTR_CELL}]"
_CURRENCY_SIGNS = "$\xa2-\xa5\u20a0-\u20c0"
# A word, number or code. Matches all of "A-12/3" and "+50%". Does not match the space or the comma in "12, 3".
_LTR_TOKEN = rf"""
    (?: (?<![^\s(\[]) [-+#@*]  # A sign leads only at the start of a word. After a letter, "-" ties a Hebrew prefix.
      | [{_CURRENCY_SIGNS}]
    )?
    (?: {_ALPHANUMERIC}+ [-\u2013/:._#+@]{{1,3}} (?={_ALPHANUMERIC}) )*
    {_ALPHANUMERIC}+
    [%+#\xb0{_CURRENCY_SIGNS}]{{0,2}}
"""
_SINGLE_LTR_TOKEN = re.compile(_LTR_TOKEN, re.VERBOSE)
# Matches all of "Dr. Levi" and "Windows 11". Does not match across the space in "11 12".
_LTR_PHRASE = re.compile(
    rf"""
    {_LTR_TOKEN}
    (?: (?: (?<=[A-Za-z]) \.? [ ] (?={_ALPHANUMERIC})        # After a typed word, a word or a number may follow.
          | (?<={_LTR_CELL}) [ ] (?=[A-Za-z{_LTR_CELL}])     # After a cell, only a word may follow.
        )
        {_LTR_TOKEN}
    )*
    """,
    re.VERBOSE,
)
_RTL_LETTER = f"[\u05d0-\u05f4\u0591-\u05c7\u0621-\u065f\u0670-\u06d3{_RTL_CELL}]"
# Matches Hebrew or Arabic words with a space or ". " between them. Does not match across ". " after a cell.
_RTL_PHRASE = re.compile(rf"{_RTL_LETTER}+(?:(?:(?<!{_RTL_CELL})\.)? {_RTL_LETTER}+)*")


def lay_out_box(text: Text, layout_options: Mapping[str, Any]) -> Block:
    """Lay out a text from `fill_pattern`, with one isolate around each unit of cells and their neighbours."""
    options = resolve_options(layout_options)
    content = flatten(text, options)
    cells = {
        directional
        for directional in content.directional_ranges
        if directional.kind == "isolates" and directional.value == "auto"
    }
    masked_text = _mask_cells(content.text, cells)
    masked_paragraphs = paragraphs(masked_text, options.direction)  # type: ignore[arg-type]
    if options.direction == "auto":
        content.rtl_starts = {paragraph.start for paragraph in masked_paragraphs if _is_rtl_by_cells(paragraph.text)}
    units: list[tuple[int, int]] = []
    for paragraph in masked_paragraphs:
        is_rtl = bool(paragraph.level) or paragraph.start in content.rtl_starts
        units += _find_units(masked_text, paragraph, is_rtl=is_rtl)
    content.directional_ranges = _isolate_units(masked_text, content.directional_ranges, cells, units)
    return build_block_of_content(content, options, report=True)


def _mask_cells(text: str, cells: set[DirectionalRange]) -> str:
    """Replace each character of each cell with the placeholder for the cell's direction."""
    characters = list(text)
    for cell in sorted(cells, key=lambda cell: cell.end - cell.start):  # If they are nested, the outer one wins.
        strong_class = first_strong_class(text[cell.start : cell.end])
        placeholder = {None: _NUMBER_CELL, "L": _LTR_CELL}.get(strong_class, _RTL_CELL)
        characters[cell.start : cell.end] = placeholder * (cell.end - cell.start)
    return "".join(characters)


def _is_rtl_by_cells(masked_paragraph: str) -> bool:
    """Return whether a paragraph has letters only in its cells, and the first of those is right-to-left.

    Rule P2 skips isolates, so it would take such a paragraph as left-to-right.
    """
    before_first_ltr_cell, _, _ = masked_paragraph.partition(_LTR_CELL)
    return first_strong_class(masked_paragraph) is None and _RTL_CELL in before_first_ltr_cell


def _find_units(masked_text: str, paragraph: Paragraph, *, is_rtl: bool) -> Iterator[tuple[int, int]]:
    """Yield the start and end of each part of the paragraph that must stay in one piece.

    Phrases in the paragraph's direction are not needed, since their words are in the right order anyway.
    """
    expressions = [_LTR_PHRASE] if is_rtl else [_SINGLE_LTR_TOKEN, _RTL_PHRASE]
    for expression in expressions:
        for match in expression.finditer(masked_text, paragraph.start, paragraph.end):
            yield match.span()


def _isolate_units(
    masked_text: str, ranges: Sequence[DirectionalRange], cells: set[DirectionalRange], units: list[tuple[int, int]]
) -> list[DirectionalRange]:
    """Return the directional ranges, with an isolate added for each unit that has cells in it.

    A unit is left alone if it holds only a part of a cell, or if the template gives a part of it a direction.
    """
    result = list(ranges)
    for start, end in units:
        inner_ranges = [inner for inner in result if start < inner.start < end or start < inner.end < end]
        are_whole_cells = all(inner in cells and start <= inner.start and inner.end <= end for inner in inner_ranges)
        if not inner_ranges or not are_whole_cells:
            continue
        direction = "rtl" if _RTL_CELL in masked_text[start:end] else "ltr"
        result = [other for other in result if other not in inner_ranges]
        result.append(DirectionalRange(start, end, "isolates", direction))
        # A cell with letters stays an isolate inside the unit, so that it cannot disturb its neighbour.
        result += [cell for cell in inner_ranges if masked_text.startswith((_LTR_CELL, _RTL_CELL), cell.start)]
    return result


def warn_if_scrambled(box_name: str, block: Block) -> None:
    """Warn of each code or phone number whose parts still appear in the wrong order."""
    if not block.options.reorders:
        return
    for paragraph in block.paragraphs:
        for written, displayed in scrambled_tokens_in(paragraph):
            warn(
                f'{box_name} shows "{written}" as "{displayed}"; tailoring = "codes" keeps it in one piece, or if it '
                'spans cells, <bdi dir="ltr"> around them with markup = true',
                code="scrambled-text",
                box=box_name,
                key="text",
                details={"written": written, "shown": displayed},
            )
