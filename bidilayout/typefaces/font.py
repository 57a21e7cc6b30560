"""A face at one point of its variation space, made bolder or slanted where it has no such style."""

import os
import struct
from collections.abc import Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, Union

import uharfbuzz as hb

from ..support import validate
from ..support.confinement import check_path
from ..support.errors import FontError, InvalidValueError
from ..support.lazy import lazy
from . import bundled, containers
from .face import Face, face_from_bytes, face_from_file
from .families import find_face
from .glyph_shapes import Shapes
from .matching import fold_name
from .pillow_fonts import axes_of

if TYPE_CHECKING:
    from PIL.ImageFont import FreeTypeFont

FontSource: TypeAlias = Union[str, os.PathLike[str], bytes, "Font", "FreeTypeFont"]
Variations: TypeAlias = tuple[tuple[str, float], ...]

_SYNTHETIC_BOLD = 0.02  # em, on each side of a stroke
_SYNTHETIC_SLANT = 0.2
_OBLIQUE_ANGLE = -12


class Metrics(NamedTuple):
    """In em. Ascent and descent each hold half the line gap; offsets are upward, to a bar's top."""

    ascent: float
    descent: float
    underline_offset: float
    underline_thickness: float
    strikethrough_offset: float
    strikethrough_thickness: float


class Font:
    """A font from a path, bytes, a family name or a Pillow font.

    `index` picks a face of a collection. `instance` names an instance of a variable font, and
    `variations` sets its axes.
    """

    def __init__(
        self,
        source: FontSource,
        index: int | None = None,
        *,
        instance: str | None = None,
        variations: Mapping[str, float] | None = None,
    ) -> None:
        index = None if index is None else validate.integer("index", index)
        face, axes = face_and_axes(source, index)
        if index not in (None, face.index):
            face = face_from_file(face.path, index) if face.path else face_from_bytes(face.data, index)
        if instance is not None:
            axes |= _named_instance(face, validate.text("instance", instance))
        for tag, value in check_variations("variations", variations or {}):
            if tag not in face.axes:
                known = ", ".join(face.axes) or "none"
                raise InvalidValueError(f"{face.traits.family!r} has no axis {tag!r}; its axes: {known}")
            axes[tag] = value
        self._set_up(face, tuple(sorted(axes.items())), False, False)

    def _set_up(self, face: Face, variations: Variations, embolden: bool, slant: bool) -> None:
        self.face = face
        self.settings = (variations, embolden, slant)
        self._hash = hash((face, self.settings))
        self.hb = hb.Font(face.hb)
        self.hb.set_variations(dict(variations))
        if embolden:
            self.hb.synthetic_bold = (_SYNTHETIC_BOLD * 2, _SYNTHETIC_BOLD, False)
        if slant:
            self.hb.synthetic_slant = _SYNTHETIC_SLANT

    @property
    def family(self) -> str:
        return self.face.traits.family

    @property
    def style(self) -> str:
        """The face's own name for its style, such as "Bold"."""
        return self.face.traits.style

    @property
    def name(self) -> str:
        return f"{self.family} {self.style}".strip()

    @property
    def path(self) -> str | None:
        return self.face.path

    @property
    def index(self) -> int:
        return self.face.index

    @property
    def variations(self) -> dict[str, float]:
        """The axes that are set."""
        return dict(self.settings[0])

    @property
    def synthetic(self) -> tuple[str, ...]:
        """The styles that are imitated: "bold", "italic", both or none."""
        return tuple(name for name, used in zip(("bold", "italic"), self.settings[1:]) if used)

    def glyph_id(self, character: str) -> int | None:
        """The glyph that the character map gives, before any shaping."""
        if len(validate.text("character", character)) != 1:
            raise InvalidValueError(f"character must be one character, not {validate.short_repr(character)}")
        return self.hb.get_nominal_glyph(ord(character)) or None

    def glyph_name(self, glyph_id: int) -> str:
        return str(self.hb.glyph_to_string(validate.integer("glyph_id", glyph_id, 0, 0xFFFFFF)))

    @lazy
    def shapes(self) -> Shapes:
        return Shapes(self.face, self.hb)

    @lazy
    def metrics(self) -> Metrics:
        font, upem, tag = self.hb, self.face.upem, hb.OTMetricsTag
        ascender, descender, gap = font.get_font_extents("ltr")
        if ascender - descender <= 0:
            ascender, descender, gap = _other_extents(self.face)

        def metric(name: int, default: float) -> float:
            return float(font.get_metric_position(name) or default * upem) / upem

        return Metrics(
            (ascender + max(gap, 0) / 2) / upem,
            (max(gap, 0) / 2 - descender) / upem,
            metric(tag.UNDERLINE_OFFSET, -0.1),
            metric(tag.UNDERLINE_SIZE, 0.05),
            metric(tag.STRIKEOUT_OFFSET, 0.3),
            metric(tag.STRIKEOUT_SIZE, 0.05),
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Font) and self.face is other.face and self.settings == other.settings

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        # The data goes along, so that a process on another machine needs no file.
        face = self.face
        is_bundled = face.path is not None and os.path.dirname(face.path) == bundled.FOLDER
        source = os.path.basename(face.path or "") if is_bundled else face.data
        return _restore, (source, face.index, face.path, self.settings)

    def __repr__(self) -> str:
        details = [*(f"{tag}={value:g}" for tag, value in self.settings[0]), *self.synthetic]
        return f"<Font {' '.join([repr(self.name), *details])}>"


def _other_extents(face: Face) -> tuple[float, float, float]:
    """Ascender, descender and gap where `hhea` has none: OS/2's typographic ones, else those for Windows."""
    table = face.hb.reference_table("OS/2").data.ljust(78, b"\0")
    ascender, descender, gap, above, below = struct.unpack_from(">hhhHH", table, 68)
    if ascender > 0:
        return ascender, -abs(descender), gap
    return (above, -below, 0) if above else (0.8 * face.upem, -0.2 * face.upem, 0)


def _restore(source: str | bytes, index: int, path: str | None, settings: tuple[Variations, bool, bool]) -> Font:
    face = bundled.face_named(source) if isinstance(source, str) else face_from_bytes(source, index, path)
    return font_of(face, *settings)


@lru_cache(maxsize=128)
def font_of(face: Face, variations: Variations = (), embolden: bool = False, slant: bool = False) -> Font:
    font = Font.__new__(Font)
    font._set_up(face, variations, embolden, slant)  # noqa: SLF001 - a second constructor
    return font


def styled(face: Face, variations: Variations, weight: float | None, italic: bool | None, last: Variations) -> Font:
    """The face with a weight and a slant: by its axes, else imitated. The axes in `last` overrule all."""
    axes = dict(variations)
    if weight is not None and "wght" in face.axes:
        axes["wght"] = weight
    slant = bool(italic) and not face.traits.italic and not face.is_emoji
    if italic is not None and "ital" in face.axes:
        axes["ital"], slant = float(italic), False
    elif italic is not None and "slnt" in face.axes:
        axes["slnt"], slant = _OBLIQUE_ANGLE * italic, False
    axes |= {tag: value for tag, value in last if tag in face.axes}
    clamped = {tag: min(max(value, face.axes[tag][0]), face.axes[tag][1]) for tag, value in axes.items()}
    embolden = weight is not None and face.traits.heaviest < 600 <= weight and face.can_be_emboldened
    return font_of(face, tuple(sorted(clamped.items())), embolden, slant)


def is_family_name(source: str) -> bool:
    """A string names a family, or an installed font's file, unless it is a path or has a folder in it."""
    return not os.path.dirname(source) and not os.path.isfile(source)


def is_pillow_font(source: object) -> bool:
    return hasattr(source, "getmask2") and hasattr(source, "path")


def face_and_axes(
    source: FontSource, index: int | None = None, weight: float | None = None, italic: bool | None = None
) -> tuple[Face, dict[str, float]]:
    """What any form of font stands for. Weight and slant choose among the faces of a family."""
    if isinstance(source, Font):
        return source.face, source.variations
    if isinstance(source, str) and is_family_name(source):
        return find_face(source, weight, italic)
    face = _load_face(source, index)
    return face, axes_of(source, face) if is_pillow_font(source) else {}


def _load_face(source: Any, index: int | None) -> Face:
    if isinstance(source, str | os.PathLike):
        return face_from_file(check_path(os.fsdecode(source)), index or 0)
    if isinstance(source, bytes | bytearray | memoryview):
        containers.check_signature(bytes(source[: containers.SIGNATURE_SIZE]), "the font data")
        return face_from_bytes(bytes(source), index or 0)
    if is_pillow_font(source):
        data = getattr(source, "font_bytes", None) or os.fsdecode(source.path)
        return _load_face(data, source.index if index is None else index)
    raise validate.wrong_type("font", source, "a path, bytes, a family name, a Font or a Pillow FreeTypeFont")


def check_variations(name: str, given: object) -> Variations:
    if not isinstance(given, Mapping):
        raise validate.wrong_type(name, given, 'a mapping such as {"wght": 600}')
    for tag in given:
        if not isinstance(tag, str) or not 1 <= len(tag) <= 4 or not (tag.isascii() and tag.isprintable()):
            raise InvalidValueError(f"{name} has the key {validate.short_repr(tag)}; an axis tag has four letters")
    return tuple(sorted((tag.ljust(4), validate.number(f"{name}[{tag!r}]", value)) for tag, value in given.items()))


def _named_instance(face: Face, wanted: str) -> dict[str, float]:
    instances = face.instances()
    for name, axes in instances.items():
        if fold_name(name) == fold_name(wanted):
            return axes
    known = ", ".join(map(repr, instances)) or "none"
    raise FontError(f"{face.traits.family!r} has no instance {wanted!r}; its instances: {known}")
