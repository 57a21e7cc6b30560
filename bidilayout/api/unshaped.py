"""A text and its options, changed so that they measure as a renderer that does not shape will draw them."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from ..display.arabic_shaping import presentation_forms
from ..display.forms import FORM_OF
from ..display.reshaped import detect_reshaping, warn_if_reshaped
from ..request.content import Content, Inline, Span, Text, flatten
from ..request.options import resolve_options
from ..request.style import STYLE_CHECKS
from ..support.errors import MissingGlyphWarning, warn
from ..ucd import describe_some

# What HarfBuzz applies unasked, and can change an advance.
_FEATURES = "ccmp locl isol init medi fina rlig rclt calt liga clig mset stch curs kern dist"
_NO_FEATURES = dict.fromkeys(_FEATURES.split(), 0)


def as_forms(text: Text, options: Mapping[str, Any]) -> tuple[Text, dict[str, Any]]:
    """The text with presentation forms, index for index, and options under which each character has its own advance."""
    resolved = resolve_options(options)
    content = flatten(text, resolved)
    forms = _in_the_given_fonts(presentation_forms(content.text), content)
    if not ((verdict := detect_reshaping(forms)) and verdict.visual):  # else laying them out will warn
        warn_if_reshaped(content.text)
    changes = {"features": _features(options.get("features")), "ellipsis": presentation_forms(resolved.ellipsis)}
    return _refilled(text, iter(forms)), {**options, **changes}


def _features(given: object) -> dict[str, int]:
    return _NO_FEATURES | dict(STYLE_CHECKS["features"]("features", given) or ())


def _in_the_given_fonts(forms: str, content: Content) -> str:
    """Many fonts lack the isolated forms, which are the ordinary letters anyway. For the others there is no remedy."""
    characters = list(forms)
    absent: dict[str, None] = {}
    for index, character in enumerate(forms):
        form, fonts = FORM_OF.get(character), content.styles.at(index).fonts.requested
        if form is None or not fonts or any(font.face.covers(character) for font in fonts):
            continue
        if len(form.letters) == 1 and not form.joins_before and not form.joins_after:
            character = characters[index] = form.letters
        if not any(font.face.covers(character) for font in fonts):
            absent[character] = None
    if absent:
        warn(
            f"the font lacks {describe_some(absent)}, which a renderer that does not shape will draw as a box. "
            "Use a font with Arabic presentation forms, such as Noto Naskh Arabic.",
            MissingGlyphWarning,
            code="missing-presentation-form",
        )
    return "".join(characters)


def _refilled(text: Text, characters: Iterator[str]) -> Text:
    if isinstance(text, str):
        return "".join(islice(characters, len(text)))
    if isinstance(text, Inline):
        next(characters)
        return text
    if isinstance(text, Span):
        style: dict[str, Any] = dict(text.style)
        if "features" in style:
            style["features"] = _features(style["features"])
        return Span(_refilled(text.text, characters), direction=text.direction, bidi=text.bidi, **style)
    return [_refilled(part, characters) for part in text]
