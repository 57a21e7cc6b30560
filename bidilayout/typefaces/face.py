"""One face of a font file: its data, names and characters, whatever the size or variation."""

import os
import re
import unicodedata
from functools import lru_cache
from typing import Any, NamedTuple

import uharfbuzz as hb

from ..segment.number_signs import NUMBER_SIGNS
from ..support.errors import FontError
from ..support.escaping import quoted
from ..support.lazy import lazy
from ..ucd import CATEGORY, EMOJI, JOINING_TYPE, is_invisible
from ..ucd.alphabet import CharacterSet
from . import containers
from .presentation_forms import spelling_of
from .validation import check_sound, has_an_outline

_GLYPH_TABLES = {"glyf", "CFF ", "CFF2", "CBDT", "sbix"}
_FAMILY, _STYLE, _FULL_NAME, _POSTSCRIPT, _TYPOGRAPHIC_FAMILY, _TYPOGRAPHIC_STYLE = 1, 2, 4, 6, 16, 17
TEXT_SELECTOR, EMOJI_SELECTOR, KEYCAP = "\ufe0e", "\ufe0f", "\u20e3"
_ASKS_FOR_A_CHOICE = TEXT_SELECTOR + EMOJI_SELECTOR + KEYCAP + NUMBER_SIGNS


class Traits(NamedTuple):
    """What choosing among faces needs to know of one. A variable face has a range of weights."""

    family: str
    style: str
    lightest: float
    heaviest: float
    italic: bool
    width: float
    legacy_family: str  # such as "Roboto Light"


class FaceNames(NamedTuple):
    """What a face is called, in all the languages that it gives."""

    families: list[str]
    faces: list[str]
    instances: dict[str, dict[str, float]]  # with their axes


def traits_of(face: Any) -> Traits:
    font = hb.Font(face)
    legacy_family = face.get_name(_FAMILY) or ""
    style = face.get_name(_TYPOGRAPHIC_STYLE) or face.get_name(_STYLE) or "Regular"
    weight = font.get_style_value(hb.StyleTag.WEIGHT)
    weight = weight * 100 if weight < 10 else weight  # old fonts count from 1 to 9
    if weight <= 400 and re.match("bold", style, re.IGNORECASE):  # left as the font editor had it
        weight = 700.0
    ranges = [(axis.min_value, axis.max_value) for axis in face.axis_infos if axis.tag == "wght"]
    is_slanted = (
        font.get_style_value(hb.StyleTag.ITALIC) > 0.5 or abs(font.get_style_value(hb.StyleTag.SLANT_ANGLE)) > 1
    )
    return Traits(
        face.get_name(_TYPOGRAPHIC_FAMILY) or legacy_family,
        style,
        *(ranges[0] if ranges else (weight, weight)),
        is_slanted or "italic" in style.lower() or "oblique" in style.lower(),
        font.get_style_value(hb.StyleTag.WIDTH),
        legacy_family,
    )


def names_of(face: Any) -> FaceNames:
    written: dict[int, list[str]] = {}
    for name_id, language in face.list_names():
        if name := face.get_name(name_id, language):
            written.setdefault(int(name_id), []).append(name)

    def names(*ids: int) -> list[str]:
        return list(dict.fromkeys(name for name_id in ids for name in written.get(name_id, ())))

    families, styles = names(_TYPOGRAPHIC_FAMILY) or names(_FAMILY), names(_TYPOGRAPHIC_STYLE) or names(_STYLE)
    faces = [
        *names(_FAMILY, _FULL_NAME, _POSTSCRIPT),
        *(f"{family} {style}" for family in families for style in styles),
    ]
    tags = [axis.tag for axis in face.axis_infos]
    instances = {}
    for instance in face.named_instances:
        own = [f"{family} {style}" for family in families for style in names(instance.subfamily_name_id)]
        for name in own + names(instance.postscript_name_id):
            instances[name] = dict(zip(tags, instance.design_coords))
    return FaceNames(families, faces, instances)


def has_color(face: Any) -> bool:
    return bool(face.has_color_paint or face.has_color_layers or face.has_color_png)


def can_draw(face: Any) -> bool:
    tags = face.table_tags
    return (
        bool(face.glyph_count) and not _GLYPH_TABLES.isdisjoint(tags) and ("EBDT" not in tags or has_an_outline(face))
    )


class Face:
    def __init__(self, data: bytes, index: int, path: str | None) -> None:
        label = "the font data" if path is None else quoted(path)
        self.data = containers.unpack(data, label)
        self.index = index
        self.path = path
        tables = containers.tables_of(self.data, index, label)
        self.hb = hb.Face(hb.Blob(self.data), index)
        if not can_draw(self.hb):
            raise FontError(f"{label} is damaged, or holds neither outlines nor colour bitmaps")
        check_sound(self.hb, self.data, tables, label)
        self.upem: int = self.hb.upem
        self.traits = traits_of(self.hb)
        self.postscript_name: str = self.hb.get_name(_POSTSCRIPT) or ""
        self.axes = {axis.tag: (axis.min_value, axis.max_value) for axis in self.hb.axis_infos}
        self.is_color = has_color(self.hb)
        # Then its Arabic letters may be symbols, which stand alone.
        self.is_for_formulas = "MATH" in tables and b"medi" not in self.hb.reference_table("GSUB").data
        self._nominal_glyph = hb.Font(self.hb).get_nominal_glyph
        self._plain = CharacterSet()

    def has(self, character: str) -> bool:
        return bool(self._nominal_glyph(ord(character)))

    def covers(self, characters: str) -> bool:
        """Whether HarfBuzz finds glyphs for all of them, by its own substitutes if need be."""
        return all(self.has(c) or is_invisible(c) or self._has_substitute(c) for c in characters)

    def can_show(self, characters: str) -> bool:
        """As `covers`, but ordinary letters may stand in for a presentation form."""
        return all(self.covers(c) or ((own := spelling_of(c)) and self.covers(own.letters)) for c in characters)

    def _has_substitute(self, character: str) -> bool:
        if CATEGORY.of(character) == "Zs":
            return character != "\u1680" and self.has(" ")
        if character == "\u2011":
            return self.has("\u2010")
        return all(map(self.has, unicodedata.normalize("NFD", character)))

    def has_plainly(self, text: str) -> bool:
        """Whether the face has all of the text, and none of it may be better off in another font."""
        if self._plain.contains_all(text):
            return True
        for character in set(text) - self._plain.members:
            if character in _ASKS_FOR_A_CHOICE or EMOJI.of(character) == "Picture":
                return False
            if self.is_for_formulas and JOINING_TYPE.of(character) in "DR":
                return False
            if self.is_emoji or not (self.has(character) or is_invisible(character)):
                return False
            self._plain.add(character)
        return True

    @lazy
    def is_emoji(self) -> bool:
        """A colour font of pictures, whose digits and space are only parts of emoji sequences."""
        if not self.is_color:
            return False
        characters = list(map(chr, self.hb.unicodes))
        pictures = sum(EMOJI.of(character) != "N" and not character.isascii() for character in characters)
        return pictures > sum(CATEGORY.of(character)[0] == "L" for character in characters)

    @property
    def can_be_emboldened(self) -> bool:
        return not self.is_color or not (self.is_emoji or self.hb.has_color_png)

    @lazy
    def has_rtlm(self) -> bool:
        """Whether GSUB's feature list names it, for any script."""
        table = self.hb.reference_table("GSUB").data
        start = int.from_bytes(table[6:8])
        records = range(start + 2, start + 2 + 6 * int.from_bytes(table[start : start + 2]), 6)
        return any(table[record : record + 4] == b"rtlm" for record in records)

    def instances(self) -> dict[str, dict[str, float]]:
        """The named instances of a variable font."""
        return {
            self.hb.get_name(instance.subfamily_name_id) or "": dict(zip(self.axes, instance.design_coords))
            for instance in self.hb.named_instances
        }


@lru_cache(maxsize=32)
def face_from_bytes(data: bytes, index: int, path: str | None = None) -> Face:
    return Face(data, index, path)


def file_version(path: str | os.PathLike[str]) -> tuple[int, ...] | None:
    """Changes whenever the file does. None if there is no file."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns


def face_from_file(path: str, index: int = 0) -> Face:
    return _read_face(path, index, file_version(path))


@lru_cache(maxsize=64)
def _read_face(path: str, index: int, version: object) -> Face:
    """`version` is part of the cache's key, so that a changed file is read again."""
    return Face(containers.read_font(path), index, os.path.abspath(path))
