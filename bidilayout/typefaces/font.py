"""The public class `Font`: a face with values for its variation axes, and perhaps with synthetic bold or italic.

This module also loads a face from each form in which a caller may give a font.
"""

import os
import re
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
from .glyph_shapes import GlyphShapes
from .matching import fold_name
from .pillow_fonts import axes_of_pillow_font

if TYPE_CHECKING:
    from PIL.ImageFont import FreeTypeFont

FontSource: TypeAlias = Union[str, os.PathLike[str], bytes, "Font", "FreeTypeFont"]
Variations: TypeAlias = tuple[tuple[str, float], ...]  # pairs of an axis tag and its value

_SYNTHETIC_BOLD = 0.02  # em, on each side of a stroke
_SYNTHETIC_SLANT = 0.2  # the horizontal shift for each unit of height
_OBLIQUE_ANGLE = -12  # degrees, for the axis `slnt`
_LIGHTEST_BOLD_WEIGHT = 600
_MAX_GLYPH_ID = 0xFFFFFF
_MIN_SCALE = 0.1
_MAX_SCALE = 10
# Matches "Amiri@1.2", "Amiri@1,2" and "fonts/a.ttf @ .9", in any digits. Does not match "Amiri" or "logo@2x.ttf".
_SOURCE_WITH_SCALE = re.compile(r"(?P<source>.*[^ ]) *@ *(?P<scale>\d*[.,\u060c\u066b]?\d+)")

# The fields of the OS/2 table from sTypoAscender to usWinDescent.
_OS2_LINE_METRICS = struct.Struct(">hhhHH")
_OS2_LINE_METRICS_OFFSET = 68


class FontMetrics(NamedTuple):
    """The vertical measures of a font, in em.

    The ascent and the descent each include half of the line gap. An offset is measured upward from the baseline to
    the top of the bar.
    """

    ascent: float
    descent: float
    underline_offset: float
    underline_thickness: float
    strikethrough_offset: float
    strikethrough_thickness: float


class ScriptMetrics(NamedTuple):
    """The size of a superscript or a subscript as a multiple of the text's size, and how many em it is raised."""

    scale: float
    shift: float


class FaceAdjustments(NamedTuple):
    """What a font adds to its face: values for the variation axes, synthetic bold and synthetic italic."""

    variations: Variations
    embolden: bool
    slant: bool


class Font:
    """One face of a font, which can be given as the option `font`. It has no size.

    Args:
        source: A path, bytes, a family name, a `Font` or a Pillow font. TTF, OTF, WOFF and WOFF2 are read.
        index: The face of a collection, counted from 0. Default: None, for the face that `source` names or the first.
        instance: A named instance of a variable font, such as "Bold". Default: None.
        variations: The values of a variable font's axes, as in `{"wght": 600}`. Default: None.
        scale: The multiple of the text's size at which this font is drawn and measured, from 0.1 to 10.
            If the source already has a scale, as "Amiri@1.2" has, the two are multiplied. The attribute `scale`
            has the result. Default: 1.

    Raises:
        FontError: The font cannot be found or read.
        InvalidValueError: The font has no such axis, or an argument has a value that cannot be used.

    Example:
        >>> import bidilayout as bl
        >>> font = bl.Font("Noto Naskh Arabic", scale=1.25)
        >>> font.family
        'Noto Naskh Arabic'
    """

    def __init__(
        self,
        source: FontSource,
        index: int | None = None,
        *,
        instance: str | None = None,
        variations: Mapping[str, float] | None = None,
        scale: float = 1,
    ) -> None:
        source, scale_of_source = split_scale(source)
        scale = _check_scale(_check_scale(scale) * scale_of_source)
        if index is not None:
            index = validate.integer("index", index)
        face, axes = resolve_font_source(source, index)
        if index is not None and index != face.index:  # a name or a Font led to another face of the collection
            face = face_from_file(face.path, index) if face.path else face_from_bytes(face.data, index)

        if instance is not None:
            axes |= _axes_of_instance(face, validate.text("instance", instance))
        for tag, value in check_variations("variations", variations or {}):
            if tag not in face.axes:
                axis_tags = ", ".join(face.axes) or "none"
                raise InvalidValueError(f"{face.traits.family!r} has no axis {tag!r}; its axes: {axis_tags}")
            axes[tag] = value
        self._set_up(face, FaceAdjustments(tuple(sorted(axes.items())), embolden=False, slant=False), scale)

    def _set_up(self, face: Face, settings: FaceAdjustments, scale: float) -> None:
        """Set the attributes. Both `__init__` and `font_of` end with this."""
        self.face = face
        self.settings = settings
        self.scale = scale  # it is applied to the size of each run, so `hb`, `shapes` and `metrics` do not include it
        self._hash = hash((face, settings, scale))
        self.hb = hb.Font(face.hb)
        self.hb.set_variations(dict(settings.variations))
        if settings.embolden:
            # The three values are the growth in x, the growth in y, and whether advances stay as they are.
            self.hb.synthetic_bold = (_SYNTHETIC_BOLD * 2, _SYNTHETIC_BOLD, False)
        if settings.slant:
            self.hb.synthetic_slant = _SYNTHETIC_SLANT

    @property
    def family(self) -> str:
        """The name of the family, such as "Noto Sans"."""
        return self.face.traits.family

    @property
    def style(self) -> str:
        """The name that the font file gives to the style, such as "Bold"."""
        return self.face.traits.style

    @property
    def name(self) -> str:
        """The family and the style, such as "Noto Sans Bold"."""
        return f"{self.family} {self.style}".strip()

    @property
    def path(self) -> str | None:
        """The path of the font file, or None if the font was loaded from bytes."""
        return self.face.path

    @property
    def index(self) -> int:
        """The number of the face in its collection. It is 0 for a file with one face."""
        return self.face.index

    @property
    def variations(self) -> dict[str, float]:
        """The values of the variation axes that are set, by tag."""
        return dict(self.settings.variations)

    @property
    def synthetic(self) -> tuple[str, ...]:
        """The styles that are imitated because the face lacks them: "bold", "italic", both or neither."""
        styles = []
        if self.settings.embolden:
            styles.append("bold")
        if self.settings.slant:
            styles.append("italic")
        return tuple(styles)

    def glyph_id(self, character: str) -> int | None:
        """Look up a character in the font's character map, before any shaping.

        Args:
            character: A string of one code point.

        Returns:
            The number of the glyph, or None if the font lacks the character.

        Raises:
            InvalidValueError: The string is empty, or has several code points.
        """
        if len(validate.text("character", character)) != 1:
            raise InvalidValueError(f"character must be one character, not {validate.short_repr(character)}")
        return self.hb.get_nominal_glyph(ord(character)) or None

    def glyph_name(self, glyph_id: int) -> str:
        """Look up the name of a glyph.

        Args:
            glyph_id: The number of the glyph, such as `Glyph.id`.

        Returns:
            The font's name for the glyph, or a name such as "gid12" if it has none.

        Raises:
            InvalidValueError: The number is negative or too large for any font.
        """
        return str(self.hb.glyph_to_string(validate.integer("glyph_id", glyph_id, 0, _MAX_GLYPH_ID)))

    @lazy
    def shapes(self) -> GlyphShapes:
        """The outlines and bounding boxes of the glyphs."""
        return GlyphShapes(self.face, self.hb)

    @lazy
    def metrics(self) -> FontMetrics:
        """The line metrics, with defaults for those that the font does not declare."""
        upem = self.face.upem
        ascender, descender, line_gap = self.hb.get_font_extents("ltr")
        if ascender - descender <= 0:
            ascender, descender, line_gap = _line_metrics_from_os2(self.face)
        half_gap = max(line_gap, 0) / 2

        def in_em(tag: int, default: float) -> float:
            return float(self.hb.get_metric_position(tag) or default * upem) / upem

        return FontMetrics(
            ascent=(ascender + half_gap) / upem,
            descent=(half_gap - descender) / upem,
            underline_offset=in_em(hb.OTMetricsTag.UNDERLINE_OFFSET, default=-0.1),
            underline_thickness=in_em(hb.OTMetricsTag.UNDERLINE_SIZE, default=0.05),
            strikethrough_offset=in_em(hb.OTMetricsTag.STRIKEOUT_OFFSET, default=0.3),
            strikethrough_thickness=in_em(hb.OTMetricsTag.STRIKEOUT_SIZE, default=0.05),
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Font):
            return False
        return self.face is other.face and self.settings == other.settings and self.scale == other.scale

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        # A pickle holds the font's data, so that a process on another machine needs no file.
        # For a bundled font, the name of the file is enough.
        face = self.face
        source: str | bytes = face.data
        if face.path is not None and os.path.dirname(face.path) == bundled.FOLDER:
            source = os.path.basename(face.path)
        return _restore, (source, face.index, face.path, tuple(self.settings), self.scale)

    def __repr__(self) -> str:
        axes = [f"{tag}={value:g}" for tag, value in self.settings.variations]
        scale = [] if self.scale == 1 else [f"scale={self.scale:g}"]
        return f"<Font {' '.join([repr(self.name), *axes, *self.synthetic, *scale])}>"


def script_metrics(font: Font, position: str) -> ScriptMetrics:
    """Return the metrics of the font's OS/2 table for the position "super" or "sub".

    Many fonts have zeros or nonsense there, so a value outside the usual range is replaced by a common one.
    """

    def in_em(tag: int, lowest: float, highest: float, default: float) -> float:
        # The sign is ignored, because fonts disagree about that of a subscript's offset.
        value = abs(float(font.hb.get_metric_position(tag) or 0)) / font.face.upem
        return value if lowest <= value <= highest else default

    if position == "super":
        scale = in_em(hb.OTMetricsTag.SUPERSCRIPT_EM_Y_SIZE, lowest=0.4, highest=0.9, default=0.65)
        shift = in_em(hb.OTMetricsTag.SUPERSCRIPT_EM_Y_OFFSET, lowest=0.2, highest=0.7, default=0.35)
    else:
        scale = in_em(hb.OTMetricsTag.SUBSCRIPT_EM_Y_SIZE, lowest=0.4, highest=0.9, default=0.65)
        shift = -in_em(hb.OTMetricsTag.SUBSCRIPT_EM_Y_OFFSET, lowest=0.05, highest=0.4, default=0.15)
    return ScriptMetrics(scale, shift)


def _line_metrics_from_os2(face: Face) -> tuple[float, float, float]:
    """Return the ascender, the descender and the line gap, in font units, for a font whose `hhea` table has none.

    They are the typographic metrics of the OS/2 table, or else its metrics for Windows, or else a guess.
    """
    table = face.hb.reference_table("OS/2").data.ljust(_OS2_LINE_METRICS_OFFSET + _OS2_LINE_METRICS.size, b"\0")
    fields = _OS2_LINE_METRICS.unpack_from(table, _OS2_LINE_METRICS_OFFSET)
    ascender, descender, line_gap, windows_ascent, windows_descent = fields
    if ascender > 0:
        return ascender, -abs(descender), line_gap
    if windows_ascent:
        return windows_ascent, -windows_descent, 0
    return 0.8 * face.upem, -0.2 * face.upem, 0


def _restore(
    source: str | bytes, index: int, path: str | None, settings: tuple[Variations, bool, bool], scale: float = 1.0
) -> Font:
    """Rebuild a pickled font. `source` is the name of a bundled file, or the data of any other font."""
    face = bundled.load_face(source) if isinstance(source, str) else face_from_bytes(source, index, path)
    return font_of(face, *settings, scale)


def font_of(
    face: Face, variations: Variations = (), embolden: bool = False, slant: bool = False, scale: float = 1.0
) -> Font:
    """Return the font for a face and values that are already checked. Equal calls share one font, and so its caches."""
    return _cached_font(face, variations, embolden, slant, scale)


@lru_cache(maxsize=128)
def _cached_font(face: Face, variations: Variations, embolden: bool, slant: bool, scale: float) -> Font:
    # This is apart from `font_of` because lru_cache takes f(1) and f(x=1) for different calls.
    font = Font.__new__(Font)
    font._set_up(face, FaceAdjustments(variations, embolden, slant), scale)  # noqa: SLF001 - a second constructor
    return font


def styled_font(
    face: Face,
    variations: Variations,
    *,
    weight: float | None,
    italic: bool | None,
    overrides: Variations,
    scale: float = 1.0,
) -> Font:
    """Return the face in a weight and a slant. Variation axes are used if it has them; else the style is imitated.

    The axes start as `variations`. Then `weight` and `italic` change them, and last `overrides`.
    """
    axes = dict(variations)
    if weight is not None and "wght" in face.axes:
        axes["wght"] = weight

    slant = False
    if italic is not None and "ital" in face.axes:
        axes["ital"] = float(italic)
    elif italic is not None and "slnt" in face.axes:
        axes["slnt"] = _OBLIQUE_ANGLE if italic else 0
    elif italic:
        slant = not face.traits.italic and not face.is_emoji

    axes |= {tag: value for tag, value in overrides if tag in face.axes}
    for tag, value in axes.items():
        lowest, highest = face.axes[tag]
        axes[tag] = min(max(value, lowest), highest)

    lacks_bold = weight is not None and face.traits.max_weight < _LIGHTEST_BOLD_WEIGHT <= weight
    return font_of(
        face, tuple(sorted(axes.items())), embolden=lacks_bold and face.can_be_emboldened, slant=slant, scale=scale
    )


def _check_scale(scale: object) -> float:
    return float(validate.number("a font's scale", scale, _MIN_SCALE, _MAX_SCALE))


def split_scale_suffix(written: str) -> tuple[str, str]:
    """Divide a path or a name such as "Amiri@1.2" into "Amiri" and "@1.2". The second part may be empty.

    A file that really has such a name is not divided.
    """
    match = "@" in written and _SOURCE_WITH_SCALE.fullmatch(written)
    if not match or os.path.isfile(written):
        return written, ""
    return match["source"], f"@{match['scale']}"


def split_scale(source: FontSource) -> tuple[FontSource, float]:
    """Return a source that `resolve_font_source` takes, and the scale that the given source asks for."""
    if isinstance(source, Font):
        return source, source.scale
    if isinstance(source, str):
        name, suffix = split_scale_suffix(source)
        if suffix:
            return name, _check_scale(float(re.sub(r"\D", ".", suffix.removeprefix("@"))))
    return source, 1.0


def is_family_name(source: str) -> bool:
    """Return whether a string is a name to search for. It is a path instead if it has a folder, or names a file."""
    return not os.path.dirname(source) and not os.path.isfile(source)


def is_pillow_font(source: object) -> bool:
    """Return whether the object looks like Pillow's FreeTypeFont. This does not import PIL.ImageFont."""
    return hasattr(source, "getmask2") and hasattr(source, "path")


def resolve_font_source(
    source: FontSource, index: int | None = None, *, weight: float | None = None, italic: bool | None = None
) -> tuple[Face, dict[str, float]]:
    """Return the face that any form of font stands for, and the values of its variation axes.

    If the source is the name of a family, `weight` and `italic` choose among its faces.
    """
    if isinstance(source, Font):
        return source.face, source.variations
    if isinstance(source, str) and is_family_name(source):
        return find_face(source, weight, italic)
    face = _load_face(source, index)
    axes = axes_of_pillow_font(source, face) if is_pillow_font(source) else {}
    return face, axes


def _load_face(source: Any, index: int | None) -> Face:
    """Load a face from a path, from bytes or from a Pillow font."""
    if isinstance(source, str | os.PathLike):
        return face_from_file(check_path(os.fsdecode(source)), index or 0)
    if isinstance(source, bytes | bytearray | memoryview):
        # The signature is checked first, so that a large buffer of another kind is not copied.
        containers.check_signature(bytes(source[: containers.SIGNATURE_SIZE]), "the font data")
        return face_from_bytes(bytes(source), index or 0)
    if is_pillow_font(source):
        data_or_path = getattr(source, "font_bytes", None) or os.fsdecode(source.path)
        return _load_face(data_or_path, source.index if index is None else index)
    raise validate.wrong_type("font", source, "a path, bytes, a family name, a Font or a Pillow FreeTypeFont")


def check_variations(name: str, variations: object) -> Variations:
    """Check a mapping of axis tags to values, and return it as sorted pairs. Error messages call it `name`."""
    if not isinstance(variations, Mapping):
        raise validate.wrong_type(name, variations, 'a mapping such as {"wght": 600}')
    for tag in variations:
        if not (isinstance(tag, str) and 1 <= len(tag) <= 4 and tag.isascii() and tag.isprintable()):
            raise InvalidValueError(f"{name} has the key {validate.short_repr(tag)}; an axis tag has four letters")
    # OpenType fills a short tag with spaces.
    pairs = [(tag.ljust(4), validate.number(f"{name}[{tag!r}]", value)) for tag, value in variations.items()]
    return tuple(sorted(pairs))


def _axes_of_instance(face: Face, instance_name: str) -> dict[str, float]:
    """Return the axes of a named instance. Raise FontError if the face has no instance of this name."""
    instances = face.instances()
    for name, axes in instances.items():
        if fold_name(name) == fold_name(instance_name):
            return axes
    names = ", ".join(map(repr, instances)) or "none"
    raise FontError(f"{face.traits.family!r} has no instance {instance_name!r}; its instances: {names}")
