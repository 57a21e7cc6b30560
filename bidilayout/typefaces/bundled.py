"""The fonts that come with the package."""

import os
import re
from functools import cache

from ..support.files import read_package_file
from .face import Face, face_from_file

BOX_FILE = "NotoSans-Box.ttf"  # it has no character but the space, so all others get its box
_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
# A wheel holds the fonts inside the package; a checkout has them beside it.
FOLDER = os.path.join(_PACKAGE, "fonts")
if not os.path.isdir(FOLDER) and os.path.isfile(os.path.join(os.path.dirname(_PACKAGE), "fonts", BOX_FILE)):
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
_SYMBOLS = ("Noto Sans Math", "Noto Sans Symbols", "Noto Sans Symbols 2")
_FALLBACK = (DEFAULT, *_FOR_SCRIPT.values(), *_SYMBOLS, NASTALIQ, "Noto Emoji", EMOJI)
_SANS_ARABIC = "Noto Sans Arabic"  # only for those who name it
FAMILIES = (*_FALLBACK, _SANS_ARABIC)
_WITH_BOLD = (DEFAULT, _FOR_SCRIPT["Arab"], _FOR_SCRIPT["Hebr"], _SANS_ARABIC)

# Each script's font has its own design of these, yet a number or a bracket must look the same all through a text.
# Guillemets and U+2010 are not among them: Arabic gives those shapes of its own.
SHARED = "0123456789!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~¡¢£¥§©®°¶·¿×÷–—‘’‚“”„•…€₪™−"
_WRITTEN_IN_NASTALIQ = re.compile("(ur|urd|ks|kas)(-|$)|[a-z]+(-[a-z]{3})?-aran(-|$)")


def families_for(script: str, language: str | None, character: str, color: bool) -> list[str]:
    """The families that may stand in for a character, the most fitting first."""
    first = [EMOJI] if color else []
    if character in SHARED:
        first.append(DEFAULT)
    if script == "Arab" and language and _WRITTEN_IN_NASTALIQ.match(language):
        first.append(NASTALIQ)
    return list(dict.fromkeys([*first, _FOR_SCRIPT.get(script, DEFAULT), *_FALLBACK]))


def styles_of(family: str) -> tuple[str, ...]:
    return ("Regular", "Bold") if family in _WITH_BOLD else ("Regular",)


def face_of(family: str, weight: float | None = None) -> Face:
    bold = weight is not None and weight > 500 and family in _WITH_BOLD
    return face_named(f"{family.replace(' ', '')}-{'Bold' if bold else 'Regular'}.ttf")


@cache
def face_named(file_name: str) -> Face:
    path = os.path.join(FOLDER, file_name)
    return face_from_file(path) if os.path.isfile(path) else Face(read_package_file(path), 0, path)  # in a zip archive
