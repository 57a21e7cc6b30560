"""The text of a card's box: its cells, and what is written close to them."""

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

_NUMBER, _LATIN, _RIGHT = "\0", "\1", "\2"  # stand for the characters of a cell: without letters, or by its direction
_PART = rf"[A-Za-z\d{_NUMBER}{_LATIN}]"
_CURRENCY = "$\xa2-\xa5\u20a0-\u20c0"
# A sign leads a piece only at the start of a word: after a letter, a hyphen ties a Hebrew prefix to it.
_PIECE = (
    rf"(?:(?<![^\s(\[])[-+#@*]|[{_CURRENCY}]|)(?:{_PART}+[-\u2013/:._#+@]{{1,3}}(?={_PART}))*{_PART}+"
    rf"[%+#\xb0{_CURRENCY}]{{0,2}}"
)
# Words of one direction go on over a space, as in "Dr. {first} {last}". So does a number after a typed word.
_LEFT_TO_RIGHT = re.compile(
    rf"{_PIECE}(?:(?:(?<=[A-Za-z])\.? (?={_PART})|(?<={_LATIN}) (?=[A-Za-z{_LATIN}])){_PIECE})*"
)
_RIGHT_WORD = f"[\u05d0-\u05f4\u0591-\u05c7\u0621-\u065f\u0670-\u06d3{_RIGHT}]"
_RIGHT_TO_LEFT = re.compile(rf"{_RIGHT_WORD}+(?:(?:(?<!{_RIGHT})\.)? {_RIGHT_WORD}+)*")


def block_of_box(text: Text, given: Mapping[str, Any]) -> Block:
    options = resolve_options(given)
    content = flatten(text, options)
    cells = {own for own in content.directional_ranges if own[2:] == ("isolates", "auto")}
    pattern = _with_cells_masked(content.text, cells)
    rows = paragraphs(pattern, options.direction)  # type: ignore[arg-type]
    if options.direction == "auto":
        content.rtl_starts = {row.start for row in rows if _is_of_right_to_left_cells(row.text)}
    pieces = [
        span for row in rows for span in _pieces(pattern, row, bool(row.level) or row.start in content.rtl_starts)
    ]
    content.directional_ranges = _with_wider_cells(pattern, content.directional_ranges, cells, pieces)
    return build_block_of_content(content, options, True)


def _with_cells_masked(text: str, cells: set[DirectionalRange]) -> str:
    characters = list(text)
    for start, end, _, _ in sorted(cells, key=lambda own: own.end - own.start):
        strong = first_strong_class(text[start:end])
        characters[start:end] = (_NUMBER if strong is None else _LATIN if strong == "L" else _RIGHT) * (end - start)
    return "".join(characters)


def _is_of_right_to_left_cells(row: str) -> bool:
    """P2 skips isolates. So where a paragraph has no letter of its own, its cells decide."""
    return first_strong_class(row) is None and _RIGHT in row.partition(_LATIN)[0]


def _with_wider_cells(
    pattern: str, zones: Sequence[DirectionalRange], cells: set[DirectionalRange], pieces: list[tuple[int, int]]
) -> list[DirectionalRange]:
    """A cell and what is read in one go with it are one isolate, as in 2026-{n} and {first} {last}."""
    widened = list(zones)
    for start, end in pieces:
        within = [own for own in widened if start < own.start < end or start < own.end < end]
        if within and cells.issuperset(within) and all(start <= own.start and own.end <= end for own in within):
            # Cells with letters stay isolates inside, so that none can disturb its neighbour.
            kept = [own for own in within if pattern[own.start : own.start + 1] in (_LATIN, _RIGHT)]
            way = "rtl" if _RIGHT in pattern[start:end] else "ltr"
            widened = [
                *(own for own in widened if own not in within),
                DirectionalRange(start, end, "isolates", way),
                *kept,
            ]
    return widened


def _pieces(pattern: str, row: Paragraph, is_rtl: bool) -> Iterator[tuple[int, int]]:
    """Words that run the paragraph's own way are in order as they are."""
    for kind in [_LEFT_TO_RIGHT] if is_rtl else [re.compile(_PIECE), _RIGHT_TO_LEFT]:
        yield from (piece.span() for piece in kind.finditer(pattern, row.start, row.end))


def warn_if_scrambled(box: str, block: Block) -> None:
    for paragraph in block.paragraphs if block.options.reorders else ():
        for written, seen in scrambled_tokens_in(paragraph):
            warn(
                f'{box} shows "{written}" as "{seen}"; tailoring = "codes" keeps it in one piece, or if it spans '
                'cells, <bdi dir="ltr"> around them with markup = true',
                code="scrambled-text",
                box=box,
                key="text",
                details={"written": written, "shown": seen},
            )
