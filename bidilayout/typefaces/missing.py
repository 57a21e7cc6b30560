"""Reporting the characters that no font has."""

from collections.abc import Iterable

from ..support.errors import MissingGlyphError, MissingGlyphWarning, warn
from ..ucd import describe_some


def report_missing(text: str, missing: list[int], strict: bool) -> None:
    report_absent((text[index] for index in missing), f"first at index {missing[0]}", strict)


def report_absent(absent: Iterable[str], where: str, strict: bool) -> None:
    message = f"no font has {describe_some(dict.fromkeys(absent))} ({where}). Give or install a font that does."
    if strict:
        raise MissingGlyphError(message)
    warn(f"{message} A box is drawn instead.", MissingGlyphWarning)
