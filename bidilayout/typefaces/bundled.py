"""List and load the fonts that come with the package, and say in which order they are tried as fallback."""

import os
import re
from functools import cache

from ..support.files import read_package_file
from .face import Face, face_from_file

# This font has no character but the space, so it draws every other character as a box.
BOX_FILE = "NotoSans-Box.ttf"


def _find_font_folder() -> str:
    """Return the folder of the fonts. It is inside the package in a wheel, and beside it in a checkout."""
    package = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    in_wheel = os.path.join(package, "fonts")
    in_checkout = os.path.join(os.path.dirname(package), "fonts")
    if not os.path.isdir(in_wheel) and os.path.isfile(os.path.join(in_checkout, BOX_FILE)):
        return in_checkout
    return in_wheel


FOLDER = _find_font_folder()

DEFAULT = "Noto Sans"
NASTALIQ = "Noto Nastaliq Urdu"
EMOJI = "Noto Color Emoji"
_FAMILY_OF_SCRIPT = {
    "Arab": "Noto Naskh Arabic",
    "Hebr": "Noto Sans Hebrew",
    "Syrc": "Noto Sans Syriac",
    "Thaa": "Noto Sans Thaana",
    "Nkoo": "Noto Sans NKo",
    "Adlm": "Noto Sans Adlam",
}
_SYMBOL_FAMILIES = ("Noto Sans Math", "Noto Sans Symbols", "Noto Sans Symbols 2")
_FALLBACK_ORDER = (DEFAULT, *_FAMILY_OF_SCRIPT.values(), *_SYMBOL_FAMILIES, NASTALIQ, "Noto Emoji", EMOJI)
_SANS_ARABIC = "Noto Sans Arabic"  # never a fallback: it is used only when the caller names it
FAMILIES = (*_FALLBACK_ORDER, _SANS_ARABIC)

_FAMILIES_WITH_BOLD = (DEFAULT, _FAMILY_OF_SCRIPT["Arab"], _FAMILY_OF_SCRIPT["Hebr"], _SANS_ARABIC)
_HEAVIEST_REGULAR_WEIGHT = 500

# These characters always come from the default family. Each script's font has a different design for them, but a
# number or a bracket must look the same throughout a text. Guillemets and the hyphen U+2010 are not listed, because
# Arabic gives them special shapes.
SHARED_CHARACTERS = "0123456789!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~¡¢£¥§©®°¶·¿×÷–—‘’‚“”„•…€₪™−"

# Language tags in lower case: Urdu, Kashmiri, and any language with the script subtag "Aran" (Nastaliq).
# Matches "ur-pk" and "fa-aran". Does not match "ksh" or "ar-x-aran".
_WRITTEN_IN_NASTALIQ = re.compile("(ur|urd|ks|kas)(-|$)|[a-z]+(-[a-z]{3})?-aran(-|$)")


def fallback_families(script: str, language: str | None, character: str, *, prefer_color: bool) -> list[str]:
    """Return the families to try for a character, the most suitable first."""
    preferred = []
    if prefer_color:
        preferred.append(EMOJI)
    if character in SHARED_CHARACTERS:
        preferred.append(DEFAULT)
    if script == "Arab" and language and _WRITTEN_IN_NASTALIQ.match(language):
        preferred.append(NASTALIQ)
    preferred.append(_FAMILY_OF_SCRIPT.get(script, DEFAULT))
    return list(dict.fromkeys([*preferred, *_FALLBACK_ORDER]))  # without repeats


def styles_of(family: str) -> tuple[str, ...]:
    """Return the names of the styles that are bundled for a family."""
    return ("Regular", "Bold") if family in _FAMILIES_WITH_BOLD else ("Regular",)


def face_of(family: str, weight: float | None = None) -> Face:
    """Return the face of a bundled family that is nearest to a weight."""
    is_bold = weight is not None and weight > _HEAVIEST_REGULAR_WEIGHT and family in _FAMILIES_WITH_BOLD
    style = "Bold" if is_bold else "Regular"
    return load_face(f"{family.replace(' ', '')}-{style}.ttf")


@cache
def load_face(file_name: str) -> Face:
    """Return the face in one of the bundled files."""
    path = os.path.join(FOLDER, file_name)
    if os.path.isfile(path):
        return face_from_file(path)
    # The package was imported from a zip archive.
    return Face(read_package_file(path), index=0, path=path)
