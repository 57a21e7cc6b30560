"""Reporting the characters that no font has."""

from collections.abc import Iterable

from ..support.errors import MissingGlyphError, MissingGlyphWarning, warn
from ..ucd import describe_some


def report_missing(text: str, missing: list[int], strict: bool) -> None:
    report_missing_characters((text[index] for index in missing), f"first at index {missing[0]}", strict)


def report_missing_characters(absent: Iterable[str], where: str, strict: bool) -> None:
    characters = dict.fromkeys(absent)
    details = {"characters": "".join(characters)}
    message = f"no font has {describe_some(characters)} ({where}). Give or install a font that does."
    if strict:
        raise MissingGlyphError(message, code="missing-glyph", details=details)
    warn(f"{message} A box is drawn instead.", MissingGlyphWarning, code="missing-glyph", details=details)
