"""Finding faces among the bundled and installed fonts: by family name, or by a character that they have."""

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..support import validate
from ..support.errors import Error, FontError
from . import bundled
from .face import Face, face_from_file
from .matching import distance, folded

if TYPE_CHECKING:
    from .installed import InstalledFace

# How families name the regional form of the ideographs that a language wants.
_REGIONS = {"ja": "JP", "ko": "KR", "zh-hk": "HK", "zh-tw": "TC", "zh-hant": "TC"}


def _installed(refresh: bool = False) -> list["InstalledFace"]:
    from . import installed

    return installed.faces(refresh)


def face_of_family(name: str, weight: float | None, italic: bool | None) -> Face:
    """The nearest face of a family. A face's full name, or the name of its file, also finds it."""
    wanted = folded(name)
    for family in bundled.FAMILIES:
        if wanted == folded(family):
            return bundled.face_of(family, weight)
        for style in bundled.styles_of(family):
            if wanted == folded(family + style):
                return bundled.face_of(family, 700 if style == "Bold" else 400)
    for refresh in (False, True):  # the font may have been installed since the index was read
        faces = _installed(refresh)
        found = [face for face in faces if folded(face.traits.family) == wanted]
        found = found or [face for face in faces if wanted in map(folded, _other_names(face))]
        found = [face for face in found if os.path.exists(face.path)]
        if found:
            best = min(found, key=lambda face: distance(face.traits, weight, italic))
            return face_from_file(best.path, best.index)
    known = {*bundled.FAMILIES, *(face.traits.family for face in faces)}
    nearest = validate.suggestion(name, known)
    raise FontError(
        f"there is no font file or installed family {validate.shown(name)}.{nearest} "
        "`bidilayout fonts` lists the families."
    )


def _other_names(face: "InstalledFace") -> tuple[str, ...]:
    return face.traits.legacy_family, face.traits.family + face.traits.style, os.path.basename(face.path)


def installed_faces_with(
    character: str, color: bool, language: str | None, weight: float | None, italic: bool | None
) -> Iterator[Face]:
    """The installed faces that have a character, the most fitting first."""
    region = next((code for tag, code in _REGIONS.items() if f"{language}-".startswith(tag + "-")), "SC")

    def rank(face: "InstalledFace") -> tuple[object, ...]:
        words = face.traits.family.split()
        nearness = distance(face.traits, weight, italic)
        return (
            face.is_color != color,
            "Sans" not in words,
            "Mono" in words,
            region not in words,
            nearness,
            words,
        )

    # These draw a sign for "no glyph" for every character.
    found = [f for f in _installed() if f.has(character) and "lastresort" not in folded(f.traits.family)]
    for face in sorted(found, key=rank):
        try:
            yield face_from_file(face.path, face.index)
        except Error:  # removed or damaged since it was indexed
            continue


def family_styles(with_installed: bool) -> list[tuple[str, list[str], str]]:
    """Name, styles and origin of each family."""
    rows = [(family, list(bundled.styles_of(family)), "bundled") for family in sorted(bundled.FAMILIES)]
    styles: dict[str, set[str]] = {}
    for face in _installed() if with_installed else []:
        styles.setdefault(face.traits.family, set()).add(face.traits.style)
    return rows + [(family, sorted(styles[family]), "installed") for family in sorted(styles)]
