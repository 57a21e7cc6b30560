"""Checking the arguments that Pillow's fonts take, and converting them to our options, texts and fonts."""

import os
import re
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict

from PIL import ImageFont

from ...bidi.paragraph import SEPARATORS, Direction
from ...bidi.tailoring import Tailoring
from ...request.options import LAYOUT_CHECKS, Tabs
from ...request.style import Length
from ...segment.blanks import LINE_SEPARATORS
from ...support import validate
from ...support.errors import FontError, InvalidTypeError, InvalidValueError, LimitError
from ...typefaces import Fallback, Font, containers
from ...typefaces.font import is_family_name, split_scale, split_scale_suffix


class LineOptions(TypedDict, total=False):
    """The options of `layout` that apply to one line in one colour."""

    language: str | None
    weight: float | str | None
    italic: bool | None
    features: Mapping[str, int] | Iterable[str] | None
    variations: Mapping[str, float] | None
    letter_spacing: Length
    word_spacing: Length
    baseline_shift: Length | Literal["super", "sub"]
    underline: bool | Literal["single", "double", "wavy"]
    overline: bool
    strikethrough: bool
    fallback: Fallback
    strict: bool
    direction: Direction
    tailoring: Tailoring | str | None
    tab_size: float
    tabs: Tabs | None
    orientation: Literal["mixed", "upright", "sideways"] | None


# For these options of `layout`, Pillow's `ImageDraw.text` has an argument that does the same.
_DRAW_TEXT_ARGUMENTS = {
    "color": "fill",
    "stroke_width": "stroke_width",
    "stroke_color": "stroke_fill",
    "align": "align",
    "line_height": "spacing",
    "writing_mode": 'direction="ttb"',
}
# FreeType's names for the character maps that do not use Unicode.
_NON_UNICODE_ENCODINGS = ("sjis", "gb  ", "big5", "wans", "joha", "armn", "ADOB", "ADBE", "ADBC")
_MAX_PATH_LENGTH = 4096
_FONT_SUFFIXES = (".ttf", ".otf", ".ttc")
_LINE_END = re.compile(f"[{SEPARATORS}{LINE_SEPARATORS}]")
# A feature as HarfBuzz or CSS spells it. It matches "-kern", "kern off" and "'aalt' 2", but not "kern[1:2]".
_FEATURE_STRING = re.compile(
    r"""
    \s* (?P<sign>[+-]?)
    \s* ["']? (?P<tag>\w{4}) ["']?
    \s* =?
    \s* (?P<value>on|off|[0-9]+)?
    \s*
    """,
    re.VERBOSE,
)
_FEATURE_SWITCHES = {"on": "1", "off": "0"}


def check_line_options(options: Mapping[str, Any]) -> dict[str, Any]:
    """Return a copy of the options with their features normalised.

    Raise an error, which says what to use instead, for an option that a font for Pillow cannot apply.
    """
    for name in options.keys() - LineOptions.__optional_keys__:
        if name in _DRAW_TEXT_ARGUMENTS:
            raise InvalidTypeError(f"a font for Pillow has no {name}; give {_DRAW_TEXT_ARGUMENTS[name]} to draw.text")
        if name in LAYOUT_CHECKS:
            raise InvalidTypeError(
                f"a font for Pillow has no {name}, since Pillow asks it for one line in one colour; "
                f"use bidilayout.layout(text, font=font, {name}=...).draw(image, xy)"
            )
    validate.known_names(options, LineOptions.__optional_keys__)
    checked = dict(options)
    if checked.get("orientation") is None:
        checked.pop("orientation", None)
    if "features" in checked:
        checked["features"] = normalize_features(checked["features"])
    return checked


def normalize_features(features: Any) -> tuple[str, ...]:
    """Return each feature as "tag=value". Pillow also takes the spellings of CSS, such as "kern off"."""
    if isinstance(features, Iterable) and not isinstance(features, str | Mapping):
        features = [_respell_feature(feature) for feature in features]
    check_features = LAYOUT_CHECKS["features"]
    return tuple(f"{tag}={value}" for tag, value in check_features("features", features) or ())


def _respell_feature(feature: object) -> object:
    """Return a feature as `layout` spells it. A value that is not understood is left for `layout` to report."""
    match = _FEATURE_STRING.fullmatch(feature) if isinstance(feature, str) else None
    if match is None:
        return feature
    if not match["value"]:
        return match["sign"] + match["tag"]
    value = _FEATURE_SWITCHES.get(match["value"], match["value"])
    return f"{match['tag']}={value}"


def check_encoding(encoding: object) -> None:
    """Raise an error if the `encoding` argument names a character map that is not Unicode."""
    if validate.text("encoding", encoding) in _NON_UNICODE_ENCODINGS:
        raise InvalidValueError(f"encoding {encoding!r} cannot be used: text must be Unicode. Leave it out.")


def as_single_line(text: object) -> str:
    r"""Return the text as a string in which each line end is replaced by a space.

    Pillow splits lines only at "\n". Other line ends reach the font, and so does the "\r" of "\r\n", which is removed.
    """
    if isinstance(text, bytes | bytearray):
        text = _decode(text)
    if not isinstance(text, str):
        raise validate.wrong_type("text", text, "a str or bytes")
    if ImageFont.MAX_STRING_LENGTH is not None and len(text) > ImageFont.MAX_STRING_LENGTH:
        raise LimitError(f"too many characters in string: {len(text):,}, which passes ImageFont.MAX_STRING_LENGTH")
    return _LINE_END.sub(" ", text.removesuffix("\r"))


def _decode(data: bytes | bytearray) -> str:
    """Decode UTF-8, as Pillow does with raqm, or else Latin-1, as Pillow does without raqm."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("latin-1")


def is_path(source: object) -> bool:
    """Return whether a font argument is a path, and not a font's data or an open file."""
    if isinstance(source, bytes):
        # Pillow takes bytes for a path. The data of a font has a zero among its first bytes, and a path has none.
        return 0 < len(source) <= _MAX_PATH_LENGTH and b"\0" not in source
    return isinstance(source, str | os.PathLike)


def load_font_source(source: Any, size: object) -> Font | str:
    """Return the loaded font, or the name of a family.

    A file is read now, as in Pillow, so that the caller may delete it. A family stays a name, because options such as
    `weight` choose its face.
    """
    if hasattr(source, "read"):
        source = _read_open_file(source)
    elif is_path(source):
        name, scale_suffix = split_scale_suffix(os.fsdecode(source))
        source = _find_font_file(name) + scale_suffix
    try:
        return source if isinstance(source, str) and is_family_name(split_scale_suffix(source)[0]) else Font(source)
    except FontError:
        # Pillow also takes a font that has only bitmaps, if it has them in this size.
        from ...typefaces.bitmaps import bitmaps_to_outlines

        data = containers.read_font(split_scale_suffix(source)[0]) if isinstance(source, str) else source
        if isinstance(data, bytes) and (converted := bitmaps_to_outlines(data, validate.length("size", size))):
            return Font(converted, scale=split_scale(source)[1])
        raise


def _read_open_file(file: Any) -> bytes:
    try:
        data = file.read()
    except (OSError, ValueError) as error:
        raise FontError(f"cannot read the font from {validate.short_repr(file)}: {error}") from None
    if not isinstance(data, bytes):
        raise validate.wrong_type("font", file, 'a binary file (mode "rb")')
    return data


def _find_font_file(path: str) -> str:
    """Return the path, or if there is no such file, the name of an installed font that Pillow would use instead.

    Pillow looks for the file's name among the installed fonts, in any folder. A name without a suffix may get one.
    """
    if os.path.exists(path):
        return path
    name = os.path.basename(path)
    candidates = [name]
    if not os.path.splitext(name)[1]:
        candidates += [name + suffix for suffix in _FONT_SUFFIXES]
    for candidate in candidates:
        try:
            Font(candidate)
        except FontError:
            continue
        return candidate
    return path
