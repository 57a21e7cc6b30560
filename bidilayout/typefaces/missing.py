"""Reporting the characters that no font has."""

from collections.abc import Iterable

from ..support.errors import MissingGlyphError, MissingGlyphWarning, warn
from ..ucd import describe

_MOST_NAMED = 8


def report_missing(text: str, missing: list[int], strict: bool) -> None:
    report_absent((text[index] for index in missing), f"first at index {missing[0]}", strict)


def report_absent(absent: Iterable[str], where: str, strict: bool) -> None:
    characters = list(dict.fromkeys(absent))
    named = ", ".join(map(describe, characters[:_MOST_NAMED]))
    if len(characters) > _MOST_NAMED:
        named += f" and {len(characters) - _MOST_NAMED} more"
    message = f"no font has {named} ({where}). Give or install a font that does."
    if strict:
        raise MissingGlyphError(message)
    warn(f"{message} A box is drawn instead.", MissingGlyphWarning)
