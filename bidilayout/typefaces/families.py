"""Finding faces among the bundled and installed fonts: by family name, or by a character that they have."""

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..support import validate
from ..support.errors import Error, FontError
from . import bundled
from .face import Face, face_from_file
from .ideographs import is_east_asian, unsuitability
from .matching import REGULAR, distance, fold_name

if TYPE_CHECKING:
    from .installed import InstalledFace

_Named = dict[str, dict[str, float]]  # names, each with the axes that it sets


def _installed(refresh: bool = False) -> list["InstalledFace"]:
    from . import installed

    return installed.faces(refresh)


def find_face(name: str, weight: float | None, italic: bool | None) -> tuple[Face, dict[str, float]]:
    """The nearest face of a family, and its axes. The name of an instance, a face or a file also finds one."""
    wanted = fold_name(name)
    for family in bundled.FAMILIES:
        if wanted == fold_name(family):
            return bundled.face_of(family, weight), {}
        for style in bundled.styles_of(family):
            if wanted == fold_name(family + style):
                return bundled.face_of(family, 700 if style == "Bold" else 400), {}
    for refresh in (False, True):  # the font may have been installed since the index was read
        faces = _installed(refresh)
        for names in (_family_names, _instance_names, _face_names):
            found = [
                (face, axes)
                for face in faces
                for own, axes in names(face).items()
                if fold_name(own) == wanted and os.path.exists(face.path)
            ]
            if found:
                best, axes = min(found, key=lambda pair: distance(pair[0].traits, weight, italic))
                face = face_from_file(best.path, best.index)
                return face, ({"wght": REGULAR} if "wght" in face.axes else {}) | axes
    known = {*bundled.FAMILIES, *(face.traits.family for face in faces)}
    nearest = validate.suggestion(name, known)
    raise FontError(
        f"there is no font file or installed family {validate.short_repr(name)}.{nearest} "
        "`bidilayout fonts` lists the families.",
        code="font-not-found",
        key="font",
        details={"font": name},
    )


def _family_names(face: "InstalledFace") -> _Named:
    return {name: {} for name in face.names.families}


def _instance_names(face: "InstalledFace") -> _Named:
    return face.names.instances


def _face_names(face: "InstalledFace") -> _Named:
    return {name: {} for name in (*face.names.faces, os.path.basename(face.path))}


def installed_faces_with(
    character: str, color: bool, language: str | None, weight: float | None, italic: bool | None
) -> Iterator[Face]:
    """The installed faces that have a character, the most fitting first."""
    by_region = is_east_asian(character)

    def rank(face: "InstalledFace") -> tuple[object, ...]:
        words = face.traits.family.split()
        return (
            face.is_color != color,
            unsuitability(face, language, character) if by_region else (),
            "Sans" not in words,
            "Mono" in words,
            distance(face.traits, weight, italic),
            words,
        )

    # These draw a sign for "no glyph" for every character.
    found = [f for f in _installed() if f.has(character) and "lastresort" not in fold_name(f.traits.family)]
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
