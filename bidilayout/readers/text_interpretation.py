"""Applying the flags --markup and --visual-input to a text that was read from a file or the command line."""

from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any

from ..request.content import Span, Text

# The option `direction`, as the argument `base_dir` of `to_logical`.
_BASE_DIRS: dict[str | None, str] = {"ltr": "L", "rtl": "R"}


def interpret_text(text: str, is_markup: bool, is_visual: bool, direction: str | None = None) -> Text:
    """Parse the text's tags if `is_markup`, and put it into logical order if `is_visual`.

    `direction` is the option of that name. Each module is imported only when it is needed, to keep start-up quick.
    """
    if is_markup:
        from ..request.markup import markup

        parts = markup(text)
        return _spans_in_logical_order(parts, direction) if is_visual else parts
    if not is_visual:
        return text
    from ..display.logical import to_logical

    return to_logical(text, _BASE_DIRS.get(direction))


def _spans_in_logical_order(parts: list[str | Span], direction: str | None) -> list[str | Span]:
    """Convert styled text from visual to logical order. Each character keeps its style.

    The direction of a span is dropped, because the visual order already shows its effect.
    """
    from ..display.logical import logical_pieces

    characters = []
    styles = []
    for character, style in _characters_with_styles(parts, {}):
        characters.append(character)
        styles.append(style)
    # Each piece is an index into the visual text, and the logical text that stands there.
    pieces = logical_pieces("".join(characters), _BASE_DIRS.get(direction))
    spans: list[str | Span] = []
    for style, pieces_of_style in groupby(pieces, key=lambda piece: styles[piece[0]]):
        text = "".join(logical_text for _, logical_text in pieces_of_style)
        spans.append(Span(text, **style) if style else text)
    return spans


def _characters_with_styles(part: Any, style: Mapping[str, Any]) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """Yield each character of a string, a span or a list of them, with the style that it inherits."""
    if isinstance(part, str):
        for character in part:
            yield character, style
    elif isinstance(part, Span):
        yield from _characters_with_styles(part.text, {**style, **part.style})
    else:
        for child in part:
            yield from _characters_with_styles(child, style)
