"""The fonts that come with the package."""

import os
from functools import cache

from .face import Face, face_from_file

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
# A wheel holds the fonts inside the package; a checkout has them beside it.
FOLDER = os.path.join(_PACKAGE, "fonts")
if not os.path.isdir(FOLDER):
    FOLDER = os.path.join(os.path.dirname(_PACKAGE), "fonts")

DEFAULT, NASTALIQ, EMOJI = "Noto Sans", "Noto Nastaliq Urdu", "Noto Color Emoji"
_FOR_SCRIPT = {
    "Arab": "Noto Naskh Arabic",
    "Hebr": "Noto Sans Hebrew",
    "Syrc": "Noto Sans Syriac",
    "Thaa": "Noto Sans Thaana",
    "Nkoo": "Noto Sans NKo",
    "Adlm": "Noto Sans Adlam",
}
FAMILIES = (DEFAULT, *_FOR_SCRIPT.values(), "Noto Sans Math", NASTALIQ, EMOJI)
_WITH_BOLD = (DEFAULT, _FOR_SCRIPT["Arab"], _FOR_SCRIPT["Hebr"])


def families_for(script: str, language: str | None) -> list[str]:
    """All families, the script's own first, so that punctuation matches the letters around it."""
    is_urdu = script == "Arab" and (language or "").partition("-")[0] in ("ur", "urd")
    first = [NASTALIQ] if is_urdu else []
    return list(dict.fromkeys([*first, _FOR_SCRIPT.get(script, DEFAULT), *FAMILIES]))


def styles_of(family: str) -> tuple[str, ...]:
    return ("Regular", "Bold") if family in _WITH_BOLD else ("Regular",)


def face_of(family: str, weight: float | None = None) -> Face:
    bold = weight is not None and weight > 500 and family in _WITH_BOLD
    return face_named(f"{family.replace(' ', '')}-{'Bold' if bold else 'Regular'}.ttf")


@cache
def face_named(file_name: str) -> Face:
    return face_from_file(os.path.join(FOLDER, file_name))
