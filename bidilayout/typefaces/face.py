"""Load one face of a font file, and tell its names, its style and which characters it has.

A face has no size and no values for its variation axes. `Font`, in font.py, adds the axes. In this package,
`hb_face` and `hb_font` are HarfBuzz's objects.
"""

import os
import unicodedata
from functools import lru_cache
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

import uharfbuzz as hb

from ..segment.number_signs import NUMBER_SIGNS
from ..support.errors import FontError
from ..support.escaping import quoted
from ..support.lazy import lazy
from ..ucd import CATEGORY, EMOJI, JOINING_TYPE, is_invisible
from ..ucd.alphabet import CharacterSet
from . import containers
from .presentation_forms import spelling_of
from .validation import check_for_damage, has_an_outline

REGULAR_WEIGHT = 400.0
BOLD_WEIGHT = 700.0

TEXT_SELECTOR = "\ufe0e"
EMOJI_SELECTOR = "\ufe0f"
KEYCAP = "\u20e3"
# A font that has one of these characters may still be the wrong font for it. That depends on its neighbours.
_NEEDS_CONTEXT = TEXT_SELECTOR + EMOJI_SELECTOR + KEYCAP + NUMBER_SIGNS

_OGHAM_SPACE = "\u1680"  # the only space that has ink
_HYPHEN = "\u2010"
_NON_BREAKING_HYPHEN = "\u2011"

# The tables of outlines and of colour bitmaps.
_GLYPH_TABLES = {"glyf", "CFF ", "CFF2", "CBDT", "sbix"}

# Name IDs of OpenType's `name` table. A legacy family has at most four styles, and a typographic family any number.
_LEGACY_FAMILY = 1
_LEGACY_STYLE = 2
_FULL_NAME = 4
_POSTSCRIPT_NAME = 6
_TYPOGRAPHIC_FAMILY = 16
_TYPOGRAPHIC_STYLE = 17


class FaceTraits(NamedTuple):
    """The properties by which a face is chosen from its family. Only a variable face has a range of weights."""

    family: str
    style: str
    min_weight: float
    max_weight: float
    italic: bool
    width: float  # in percent of the normal width
    legacy_family: str  # such as "Roboto Light"


class FaceNames(NamedTuple):
    """The names by which a face can be found, in all the languages that the font provides."""

    families: list[str]  # such as "Roboto"
    faces: list[str]  # such as "Roboto Bold" and "Roboto-Bold"
    instances: dict[str, dict[str, float]]  # the full name of each instance of a variable font, with its axes


def read_traits(hb_face: Any) -> FaceTraits:
    """Return the family, weight, slant and width of a face, corrected where fonts often declare them wrongly."""
    hb_font = hb.Font(hb_face)
    legacy_family = hb_face.get_name(_LEGACY_FAMILY) or ""
    style = hb_face.get_name(_TYPOGRAPHIC_STYLE) or hb_face.get_name(_LEGACY_STYLE) or "Regular"

    weight = hb_font.get_style_value(hb.StyleTag.WEIGHT)
    if weight < 10:  # old fonts count from 1 to 9
        weight *= 100
    if weight <= REGULAR_WEIGHT and style.lower().startswith("bold"):  # the designer left the editor's default weight
        weight = BOLD_WEIGHT
    weight_ranges = [(axis.min_value, axis.max_value) for axis in hb_face.axis_infos if axis.tag == "wght"]
    min_weight, max_weight = weight_ranges[0] if weight_ranges else (weight, weight)

    is_italic = (
        hb_font.get_style_value(hb.StyleTag.ITALIC) > 0.5
        or abs(hb_font.get_style_value(hb.StyleTag.SLANT_ANGLE)) > 1
        or "italic" in style.lower()
        or "oblique" in style.lower()
    )
    return FaceTraits(
        family=hb_face.get_name(_TYPOGRAPHIC_FAMILY) or legacy_family,
        style=style,
        min_weight=min_weight,
        max_weight=max_weight,
        italic=is_italic,
        width=hb_font.get_style_value(hb.StyleTag.WIDTH),
        legacy_family=legacy_family,
    )


def read_names(hb_face: Any) -> FaceNames:
    """Return all names of a face, of its family and of its instances."""
    names_by_id: dict[int, list[str]] = {}
    for name_id, language in hb_face.list_names():
        if name := hb_face.get_name(name_id, language):
            names_by_id.setdefault(int(name_id), []).append(name)

    def unique_names(*name_ids: int) -> list[str]:
        return list(dict.fromkeys(name for name_id in name_ids for name in names_by_id.get(name_id, ())))

    families = unique_names(_TYPOGRAPHIC_FAMILY) or unique_names(_LEGACY_FAMILY)

    def full_names(styles: list[str]) -> list[str]:
        return [f"{family} {style}" for family in families for style in styles]

    styles = unique_names(_TYPOGRAPHIC_STYLE) or unique_names(_LEGACY_STYLE)
    faces = unique_names(_LEGACY_FAMILY, _FULL_NAME, _POSTSCRIPT_NAME) + full_names(styles)

    axis_tags = [axis.tag for axis in hb_face.axis_infos]
    instances = {}
    for instance in hb_face.named_instances:
        instance_styles = unique_names(instance.subfamily_name_id)
        for name in full_names(instance_styles) + unique_names(instance.postscript_name_id):
            instances[name] = dict(zip(axis_tags, instance.design_coords))
    return FaceNames(families, faces, instances)


def has_color(hb_face: Any) -> bool:
    """Return whether the face has colour glyphs in a format that can be drawn."""
    return bool(hb_face.has_color_paint or hb_face.has_color_layers or hb_face.has_color_png)


def can_draw(hb_face: Any) -> bool:
    """Return whether the face has outlines or colour bitmaps."""
    tags = hb_face.table_tags
    if not hb_face.glyph_count or _GLYPH_TABLES.isdisjoint(tags):
        return False
    # A font of black-and-white bitmaps (EBDT) may have a table of outlines in which every glyph is empty.
    return "EBDT" not in tags or has_an_outline(hb_face)


class Face:
    """One typeface of a font file. The constructor raises FontError if the data is not a font, or is damaged."""

    def __init__(self, data: bytes, index: int, path: str | None) -> None:
        label = "the font data" if path is None else quoted(path)
        self.data = containers.unpack(data, label)
        self.index = index  # of the face in a collection
        self.path = path
        tables = containers.read_table_directory(self.data, index, label)
        self.hb = hb.Face(hb.Blob(self.data), index)
        if not can_draw(self.hb):
            raise FontError(f"{label} is damaged, or holds neither outlines nor colour bitmaps")
        check_for_damage(self.hb, self.data, tables, label)

        self.upem: int = self.hb.upem  # font units per em
        self.traits = read_traits(self.hb)
        self.postscript_name: str = self.hb.get_name(_POSTSCRIPT_NAME) or ""
        self.axes = {axis.tag: (axis.min_value, axis.max_value) for axis in self.hb.axis_infos}
        self.is_color = has_color(self.hb)
        # In a mathematical font without medial forms, the Arabic letters may be symbols, which are not joined.
        self.is_for_formulas = "MATH" in tables and b"medi" not in self.hb.reference_table("GSUB").data
        self._nominal_glyph = hb.Font(self.hb).get_nominal_glyph
        self._accepted_characters = CharacterSet()  # a cache for `needs_no_fallback`

    def has(self, character: str) -> bool:
        """Return whether the character map has the character."""
        return bool(self._nominal_glyph(ord(character)))

    def covers(self, characters: str) -> bool:
        """Return whether HarfBuzz finds glyphs for all visible characters, directly or through a substitute."""
        return all(self.has(c) or is_invisible(c) or self._has_substitute(c) for c in characters)

    def can_show(self, characters: str) -> bool:
        """Return whether the face covers each character or, for a presentation form, its ordinary letters."""
        for character in characters:
            if not self.covers(character):
                spelling = spelling_of(character)
                if spelling is None or not self.covers(spelling.letters):
                    return False
        return True

    def _has_substitute(self, character: str) -> bool:
        """Return whether the face has what HarfBuzz would use in place of a missing character."""
        if CATEGORY.of(character) == "Zs":
            return character != _OGHAM_SPACE and self.has(" ")
        if character == _NON_BREAKING_HYPHEN:
            return self.has(_HYPHEN)
        return all(map(self.has, unicodedata.normalize("NFD", character)))

    def needs_no_fallback(self, text: str) -> bool:
        """Return whether the face has every character of the text, and no other font could suit one of them better."""
        if self._accepted_characters.contains_all(text):
            return True
        for character in set(text) - self._accepted_characters.members:
            if character in _NEEDS_CONTEXT or EMOJI.of(character) == "Picture":  # an emoji that is coloured by default
                return False
            if self.is_for_formulas and JOINING_TYPE.of(character) in "DR":  # a letter that joins
                return False
            if self.is_emoji or not (self.has(character) or is_invisible(character)):
                return False
            self._accepted_characters.add(character)
        return True

    @lazy
    def is_emoji(self) -> bool:
        """Whether this is a colour font with more emoji than letters.

        Such a font has digits and a space only as parts of emoji sequences, so they must not be used for text.
        """
        if not self.is_color:
            return False
        characters = list(map(chr, self.hb.unicodes))
        emoji_count = sum(EMOJI.of(character) != "N" and not character.isascii() for character in characters)
        letter_count = sum(CATEGORY.of(character)[0] == "L" for character in characters)
        return emoji_count > letter_count

    @property
    def can_be_emboldened(self) -> bool:
        """Whether synthetic bold is allowed. It is not for emoji and colour bitmaps."""
        has_pictures = self.is_color and (self.is_emoji or self.hb.has_color_png)
        return not has_pictures

    @lazy
    def has_rtlm(self) -> bool:
        """Whether the font has the feature `rtlm` (right-to-left mirrored forms), for any script."""
        gsub = self.hb.reference_table("GSUB").data
        # Bytes 6 and 7 hold the offset of the feature list. That list is a count of 2 bytes, followed by records
        # of 6 bytes, each of which starts with the tag of a feature.
        feature_list = int.from_bytes(gsub[6:8])
        first_record = feature_list + 2
        feature_count = int.from_bytes(gsub[feature_list:first_record])
        records = range(first_record, first_record + 6 * feature_count, 6)
        return any(gsub[record : record + 4] == b"rtlm" for record in records)

    def instances(self) -> dict[str, dict[str, float]]:
        """Return the named instances of a variable font, such as "Bold", each with the values of its axes."""
        return {
            self.hb.get_name(instance.subfamily_name_id) or "": dict(zip(self.axes, instance.design_coords))
            for instance in self.hb.named_instances
        }


_faces_in_use: WeakValueDictionary[tuple[bytes, int, str | None], Face] = WeakValueDictionary()


def _shared_face(face: Face) -> Face:
    """Return an equal face that is still in use, or else this one.

    Faces are compared by identity, and a PDF embeds each one. So a file must give the same face when it is loaded
    again: after it has left a cache, or from a pickle that a worker has sent.
    """
    return _faces_in_use.setdefault((face.data, face.index, face.path), face)


@lru_cache(maxsize=32)
def face_from_bytes(data: bytes, index: int, path: str | None = None) -> Face:
    """Return a face of the font in `data`. Faces are cached."""
    return _shared_face(Face(data, index, path))


def face_from_file(path: str, index: int = 0) -> Face:
    """Return a face of a font file. The face is cached until the file changes."""
    return _read_face(path, index, file_version(path))


@lru_cache(maxsize=64)
def _read_face(path: str, index: int, version: object) -> Face:
    """Read a face. `version` is only part of the cache's key, so that a changed file is read again."""
    return _shared_face(Face(containers.read_font(path), index, os.path.abspath(path)))


def file_version(path: str | os.PathLike[str]) -> tuple[int, ...] | None:
    """Return a value that changes whenever the file does, or None if there is no such file."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns
