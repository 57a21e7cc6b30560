"""A text as --markup and --visual-input say to read it."""

from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any

from ..request.content import Span, Text

_BASE_DIRS: dict[str | None, str] = {"ltr": "L", "rtl": "R"}


def interpret_text(text: str, is_markup: bool, is_visual: bool, direction: str | None = None) -> Text:
    """`direction` is the option of that name. What is not needed is not imported, which keeps the start quick."""
    if is_markup:
        from ..request.markup import markup

        return _logical_spans(markup(text), direction) if is_visual else markup(text)
    if not is_visual:
        return text
    from ..display.logical import to_logical

    return to_logical(text, _BASE_DIRS.get(direction))


def _logical_spans(parts: list[str | Span], direction: str | None) -> list[str | Span]:
    """Each character keeps its style. A span's direction is dropped, as the order shows it already."""
    from ..display.logical import logical_pieces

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
