"""Preparing a text for `wrap(shaped=True)`, whose lines go to a renderer that cannot shape.

Such a renderer draws one glyph for each character, so Arabic letters must be replaced by presentation forms: Unicode's
separate characters for the initial, medial, final and isolated shape of a letter. To measure the lines as that renderer
will draw them, the font's ligatures and kerning are switched off.
"""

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

# HarfBuzz applies these features by default, and each of them can change a glyph's advance.
_DEFAULT_FEATURES = "ccmp locl isol init medi fina rlig rclt calt liga clig mset stch curs kern dist"
_DEFAULT_FEATURES_OFF = dict.fromkeys(_DEFAULT_FEATURES.split(), 0)


def prepare_for_unshaped_drawing(text: Text, options: Mapping[str, Any]) -> tuple[Text, dict[str, Any]]:
    """Return the text in presentation forms, and options under which each character keeps its plain advance.

    Each character stays at its index, and spans keep their styles.
    """
    resolved_options = resolve_options(options)
    content = flatten(text, resolved_options)
    forms = _adapt_to_fonts(presentation_forms(content.text), content)
    reshaping = detect_reshaping(forms)
    # If the forms are in visual order, laying them out gives this warning, and it must not come twice.
    if not (reshaping and reshaping.visual):
        warn_if_reshaped(content.text)
    new_options = {
        **options,
        "features": _without_default_features(options.get("features")),
        "ellipsis": presentation_forms(resolved_options.ellipsis),
    }
    return _replace_characters(text, iter(forms)), new_options


def _without_default_features(features: object) -> dict[str, int]:
    """Return a value for the option `features` in which only the features that the caller asked for are on."""
    check_features = STYLE_CHECKS["features"]
    return _DEFAULT_FEATURES_OFF | dict(check_features("features", features) or ())


def _adapt_to_fonts(forms: str, content: Content) -> str:
    """Replace the isolated forms that the caller's fonts lack, and warn of any other form that they lack.

    Many fonts lack the isolated forms, which look like the ordinary letters. For the other forms there is no fix.
    """
    characters = list(forms)
    missing: dict[str, None] = {}  # a set that keeps its order
    for index, character in enumerate(forms):
        form = FORM_OF.get(character)
        fonts = content.styles.at(index).fonts.requested
        if form is None or not fonts or any(font.face.covers(character) for font in fonts):
            continue
        is_isolated_letter = len(form.letters) == 1 and not form.joins_before and not form.joins_after
        if is_isolated_letter:
            characters[index] = form.letters
        if not any(font.face.covers(characters[index]) for font in fonts):
            missing[characters[index]] = None
    if missing:
        warn(
            f"the font lacks {describe_some(missing)}, which a renderer that does not shape will draw as a box. "
            "Use a font with Arabic presentation forms, such as Noto Naskh Arabic.",
            MissingGlyphWarning,
            code="missing-presentation-form",
        )
    return "".join(characters)


def _replace_characters(text: Text, characters: Iterator[str]) -> Text:
    """Return a text with the same spans and inline images, whose strings are filled in order from `characters`."""
    if isinstance(text, str):
        return "".join(islice(characters, len(text)))
    if isinstance(text, Inline):
        next(characters)  # an inline image stands for one character
        return text
    if isinstance(text, Span):
        style: dict[str, Any] = dict(text.style)
        if "features" in style:
            style["features"] = _without_default_features(style["features"])
        return Span(_replace_characters(text.text, characters), direction=text.direction, bidi=text.bidi, **style)
    return [_replace_characters(part, characters) for part in text]
