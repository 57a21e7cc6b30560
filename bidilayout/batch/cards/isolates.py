"""The text of a card's box: its cells, and what is written close to them."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ...api.functions import block_of_content
from ...bidi.protocols import Zone
from ...block.block import Block
from ...linting.scrambling import scrambled_in
from ...linting.trials import has_right_to_left
from ...request.content import Text, flatten
from ...request.options import resolve_options
from ...support.errors import warn

_CELL = "\0"
_PART = rf"[A-Za-z\d{_CELL}]"
# A sign leads a piece only at the start of a word: after a letter, a hyphen ties a Hebrew prefix to it.
_PIECE = re.compile(
    rf"(?:(?<![^\s(\[])[-+#$@*]|)(?:{_PART}+[-\u2013/:._#+@]{{1,3}}(?={_PART}))*{_PART}+[%+#\xb0]{{0,2}}"
)


def block_of_box(text: Text, given: Mapping[str, Any]) -> Block:
    options = resolve_options(given)
    content = flatten(text, options)
    content.zones = _with_wider_cells(content.text, content.zones)
    return block_of_content(content, options, True)


def _with_wider_cells(text: str, zones: Sequence[Zone]) -> list[Zone]:
    """A left-to-right cell and the digits, Latin letters and signs that touch it are one isolate, as in 2026-{n}."""
    cells = {
        own for own in zones if own[2:] == ("isolates", "auto") and not has_right_to_left(text[own.start : own.end])
    }
    characters = list(text)
    for start, end, _, _ in cells:
        characters[start:end] = _CELL * (end - start)
    widened = list(zones)
    for start, end in (piece.span() for piece in _PIECE.finditer("".join(characters)) if _CELL in piece[0]):
        within = [own for own in widened if start < own.start < end or start < own.end < end]
        if within and cells.issuperset(within):
            widened = [*(own for own in widened if own not in within), Zone(start, end, "isolates", "auto")]
    return widened


def warn_if_scrambled(key: str, block: Block) -> None:
    for paragraph in block.paragraphs if block.options.reorders else ():
        for written, seen in scrambled_in(paragraph):
            warn(f'{key} shows "{written}" as "{seen}"; tailoring = "codes" keeps it in one piece')
