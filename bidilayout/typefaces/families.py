"""Search the bundled and the installed fonts for a face, by its name or by a character that it has."""

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ..support import validate
from ..support.errors import Error, FontError
from . import bundled
from .face import BOLD_WEIGHT, REGULAR_WEIGHT, Face, face_from_file
from .ideographs import is_east_asian, regional_rank
from .matching import fold_name, style_distance

if TYPE_CHECKING:
    from .installed import InstalledFace

_AxisValues = dict[str, float]


class FamilyStyles(NamedTuple):
    """One row of the list of available families."""

    family: str
    styles: list[str]
    origin: str  # "bundled" or "installed"


def _installed_faces(*, refresh: bool = False) -> list["InstalledFace"]:
    # The import is here because most programs never need the installed fonts.
    from . import installed

    return installed.faces(refresh=refresh)


def find_face(name: str, weight: float | None, italic: bool | None) -> tuple[Face, _AxisValues]:
    """Return the face of a family that is nearest to a weight and a slant, and the values for its variation axes.

    `name` may also be that of an instance, of a face or of an installed file. Bundled fonts come before installed
    ones. Raise FontError if nothing has this name.
    """
    folded_name = fold_name(name)
    if face := _find_bundled_face(folded_name, weight):
        return face, {}

    for refresh in (False, True):  # the font may have been installed since the index was read
        installed_faces = _installed_faces(refresh=refresh)
        if matches := _faces_named(folded_name, installed_faces):
            nearest, axes = min(matches, key=lambda match: style_distance(match[0].traits, weight, italic))
            face = face_from_file(nearest.path, nearest.index)
            default_axes = {"wght": REGULAR_WEIGHT} if "wght" in face.axes else {}
            return face, default_axes | axes

    families = {*bundled.FAMILIES, *(face.traits.family for face in installed_faces)}
    suggestion = validate.suggestion(name, families)
    raise FontError(
        f"there is no font file or installed family {validate.short_repr(name)}.{suggestion} "
        "`bidilayout fonts` lists the families.",
        code="font-not-found",
        key="font",
        details={"font": name},
    )


def _find_bundled_face(folded_name: str, weight: float | None) -> Face | None:
    """Return the bundled face for a name such as "Noto Sans" or "Noto Sans Bold", or None if there is none."""
    for family in bundled.FAMILIES:
        if folded_name == fold_name(family):
            return bundled.face_of(family, weight)
        for style in bundled.styles_of(family):
            if folded_name == fold_name(family + style):
                return bundled.face_of(family, BOLD_WEIGHT if style == "Bold" else REGULAR_WEIGHT)
    return None


def _faces_named(folded_name: str, faces: list["InstalledFace"]) -> list[tuple["InstalledFace", _AxisValues]]:
    """Return the faces that have a name, each with the axes that the name sets.

    The names of families are searched first, then those of instances, then those of faces and files.
    """
    for names_of in (_family_names, _instance_names, _face_and_file_names):
        matches = [
            (face, axes)
            for face in faces
            for name, axes in names_of(face).items()
            if fold_name(name) == folded_name and os.path.exists(face.path)
        ]
        if matches:
            return matches
    return []


def _family_names(face: "InstalledFace") -> dict[str, _AxisValues]:
    return {name: {} for name in face.names.families}


def _instance_names(face: "InstalledFace") -> dict[str, _AxisValues]:
    return face.names.instances


def _face_and_file_names(face: "InstalledFace") -> dict[str, _AxisValues]:
    return {name: {} for name in (*face.names.faces, os.path.basename(face.path))}


def installed_faces_with(
    character: str, *, prefer_color: bool, language: str | None, weight: float | None, italic: bool | None
) -> Iterator[Face]:
    """Yield the installed faces that have a character, the most suitable first."""
    depends_on_region = is_east_asian(character)

    def rank(face: "InstalledFace") -> tuple[object, ...]:
        """Return a sort key. Its first parts matter most, and False sorts before True."""
        family_words = face.traits.family.split()
        return (
            face.is_color != prefer_color,
            regional_rank(face, language, character) if depends_on_region else (),
            "Sans" not in family_words,
            "Mono" in family_words,
            style_distance(face.traits, weight, italic),
            family_words,
        )

    # A "Last Resort" font has every character, but draws only a sign that means "no glyph".
    candidates = [
        face for face in _installed_faces() if face.has(character) and "lastresort" not in fold_name(face.traits.family)
    ]
    for face in sorted(candidates, key=rank):
        try:
            yield face_from_file(face.path, face.index)
        except Error:  # the file was removed or damaged after it was indexed
            continue


def family_styles(with_installed: bool) -> list[FamilyStyles]:
    """Return the bundled families in alphabetical order, followed on request by the installed ones."""
    rows = [FamilyStyles(family, list(bundled.styles_of(family)), "bundled") for family in sorted(bundled.FAMILIES)]
    if with_installed:
        styles_of_family: dict[str, set[str]] = {}
        for face in _installed_faces():
            styles_of_family.setdefault(face.traits.family, set()).add(face.traits.style)
        for family in sorted(styles_of_family):
            rows.append(FamilyStyles(family, sorted(styles_of_family[family]), "installed"))
    return rows
