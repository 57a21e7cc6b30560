"""Report the characters that no font has: as a warning, or in strict mode as an error."""

from collections.abc import Iterable

from ..support.errors import MissingGlyphError, MissingGlyphWarning, warn
from ..ucd import describe_some


def report_missing(text: str, missing: list[int], strict: bool) -> None:
    """Report the characters of `text` at the indices in `missing`, which must not be empty."""
    characters = (text[index] for index in missing)
    report_missing_characters(characters, where=f"first at index {missing[0]}", strict=strict)


def report_missing_characters(absent: Iterable[str], where: str, strict: bool) -> None:
    """Warn about the characters in `absent`, or raise MissingGlyphError if `strict` is true.

    `where` is a phrase for the message, such as "in the ellipsis".
    """
    characters = dict.fromkeys(absent)  # each one once, in the order of the text
    details = {"characters": "".join(characters)}
    message = f"no font has {describe_some(characters)} ({where}). Give or install a font that does."
    if strict:
        raise MissingGlyphError(message, code="missing-glyph", details=details)
    warn(f"{message} A box is drawn instead.", MissingGlyphWarning, code="missing-glyph", details=details)
