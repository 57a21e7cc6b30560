"""--visual-input for a text with spans."""

from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any

from ..display.logical import logical_pieces, to_logical
from ..request.content import Span

_BASE_DIRS: dict[str | None, str] = {"ltr": "L", "rtl": "R"}


def logical_text(text: str, direction: str | None) -> str:
    return to_logical(text, _BASE_DIRS.get(direction))


def logical_spans(parts: list[str | Span], direction: str | None) -> list[str | Span]:
    """Each character keeps its style. A span's direction is dropped, as the order shows it already."""
    styled = list(_styled_characters(parts, {}))
    pieces = logical_pieces("".join(character for character, _ in styled), _BASE_DIRS.get(direction))
    spans: list[str | Span] = []
    for style, alike in groupby(pieces, key=lambda piece: styled[piece[0]][1]):
        text = "".join(typed for _, typed in alike)
        spans.append(Span(text, **style) if style else text)
    return spans


def _styled_characters(part: Any, style: Mapping[str, Any]) -> Iterator[tuple[str, Mapping[str, Any]]]:
    if isinstance(part, str):
        yield from ((character, style) for character in part)
    elif isinstance(part, Span):
        yield from _styled_characters(part.text, {**style, **part.style})
    else:
        for child in part:
            yield from _styled_characters(child, style)
