"""The text of a card's box: its cells, and what is written close to them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...api.functions import block_of_content
from ...bidi import paragraphs
from ...bidi.protocols import Zone
from ...block.block import Block
from ...linting.scrambling import scrambled_in
from ...request.content import Text, flatten
from ...request.options import resolve_options
from ...support.errors import warn
from ...ucd import BIDI_CLASS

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
    content.zones = _with_wider_cells(content.text, content.zones, options.direction)
    return block_of_content(content, options, True)


def _with_wider_cells(text: str, zones: Sequence[Zone], direction: str) -> list[Zone]:
    """A cell and what is read in one go with it are one isolate, as in 2026-{n} and {first} {last}."""
    cells = {own for own in zones if own[2:] == ("isolates", "auto")}
    characters = list(text)
    for start, end, _, _ in sorted(cells, key=lambda own: own.end - own.start):
        strong = next((own for own in map(BIDI_CLASS.of, text[start:end]) if own in ("L", "R", "AL")), None)
        characters[start:end] = (_NUMBER if strong is None else _LATIN if strong == "L" else _RIGHT) * (end - start)
    widened, pattern = list(zones), "".join(characters)
    for start, end in _pieces(pattern, direction):
        within = [own for own in widened if start < own.start < end or start < own.end < end]
        if within and cells.issuperset(within) and all(start <= own.start and own.end <= end for own in within):
            # Cells with letters stay isolates inside, so that none can disturb its neighbour.
            kept = [own for own in within if pattern[own.start : own.start + 1] in (_LATIN, _RIGHT)]
            way = "rtl" if _RIGHT in pattern[start:end] else "ltr"
            widened = [*(own for own in widened if own not in within), Zone(start, end, "isolates", way), *kept]
    return widened


def _pieces(pattern: str, direction: str) -> Iterator[tuple[int, int]]:
    """Words that run the paragraph's own way are in order as they are."""
    for paragraph in paragraphs(pattern, direction):  # type: ignore[arg-type]
        for kind in [_LEFT_TO_RIGHT] if paragraph.level else [re.compile(_PIECE), _RIGHT_TO_LEFT]:
            yield from (piece.span() for piece in kind.finditer(pattern, paragraph.start, paragraph.end))


def warn_if_scrambled(key: str, block: Block) -> None:
    for paragraph in block.paragraphs if block.options.reorders else ():
        for written, seen in scrambled_in(paragraph):
            warn(
                f'{key} shows "{written}" as "{seen}"; tailoring = "codes" keeps it in one piece, or if it spans '
                'cells, <bdi dir="ltr"> around them with markup = true'
            )
