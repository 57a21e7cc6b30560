"""From the arguments that Pillow's fonts take to ours."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict

from PIL import ImageFont

from ...bidi.paragraph import SEPARATORS, Direction
from ...bidi.tailoring import Tailoring
from ...request.options import LAYOUT_CHECKS, TabAlignment
from ...request.style import Length
from ...segment.blanks import LINE_SEPARATORS
from ...support import validate
from ...support.errors import FontError, InvalidTypeError, InvalidValueError, LimitError
from ...typefaces import Fallback, Font, containers
from ...typefaces.font import is_family_name


class LineOptions(TypedDict, total=False):
    """The options of `layout` that bear on one line in one colour."""

    language: str | None
    weight: float | str | None
    italic: bool | None
    features: Mapping[str, int] | Iterable[str] | None
    variations: Mapping[str, float] | None
    letter_spacing: Length
    word_spacing: Length
    underline: bool
    strikethrough: bool
    fallback: Fallback
    strict: bool
    direction: Direction
    tailoring: Tailoring | str | None
    tab_size: float
    tabs: Sequence[Length | tuple[Length, TabAlignment]] | None
    orientation: Literal["mixed", "upright", "sideways"]


_ARGUMENTS_OF_TEXT = {
    "color": "fill",
    "stroke_width": "stroke_width",
    "stroke_color": "stroke_fill",
    "align": "align",
    "line_height": "spacing",
    "writing_mode": 'direction="ttb"',
}
# FreeType's names for the character maps whose codes are not Unicode's.
_OTHER_ENCODINGS = ("sjis", "gb  ", "big5", "wans", "joha", "armn", "ADOB", "ADBE", "ADBC")
_LONGEST_PATH = 4096
_LINE_END = re.compile(f"[{SEPARATORS}{LINE_SEPARATORS}]")
_HARFBUZZ_FEATURE = re.compile(r"""\s*([+-]?)\s*["']?(\w{4})["']?\s*=?\s*(on|off|[0-9]+)?\s*""")


def line_options(given: Mapping[str, Any]) -> dict[str, Any]:
    for name in given.keys() - LineOptions.__optional_keys__:
        if name in _ARGUMENTS_OF_TEXT:
            raise InvalidTypeError(f"a font for Pillow has no {name}; give {_ARGUMENTS_OF_TEXT[name]} to draw.text")
        if name in LAYOUT_CHECKS:
            raise InvalidTypeError(
                f"a font for Pillow has no {name}, since Pillow asks it for one line in one colour; "
                f"use bidilayout.layout(text, font=font, {name}=...).draw(image, xy)"
            )
    validate.known_names(given, LineOptions.__optional_keys__)
    options = dict(given)
    if "features" in options:
        options["features"] = features_of(options["features"])
    return options


def features_of(given: Any) -> tuple[str, ...]:
    """Each as "tag=value". Pillow also takes the spellings of CSS, such as "kern off" and "'aalt' 2"."""
    if isinstance(given, Iterable) and not isinstance(given, str | Mapping):
        given = [_respelt(feature) for feature in given]
    return tuple(f"{tag}={value}" for tag, value in LAYOUT_CHECKS["features"]("features", given) or ())


def _respelt(feature: object) -> object:
    if not isinstance(feature, str) or not (found := _HARFBUZZ_FEATURE.fullmatch(feature)):
        return feature
    sign, tag, value = found.groups()
    return f"{tag}={ {'on': 1, 'off': 0}.get(value, value) }" if value else sign + tag


def check_encoding(encoding: object) -> None:
    if validate.text("encoding", encoding) in _OTHER_ENCODINGS:
        raise InvalidValueError(f"encoding {encoding!r} cannot be used: text must be Unicode. Leave it out.")


def one_line(text: object) -> str:
    """Pillow splits lines at "\\n" alone, so any other line end, and the "\\r" of "\\r\\n", is left to its font."""
    if isinstance(data := text, bytes | bytearray):
        try:
            text = data.decode()  # as Pillow does with raqm
        except UnicodeDecodeError:
            text = data.decode("latin-1")  # and without
    if not isinstance(text, str):
        raise validate.wrong_type("text", text, "a str or bytes")
    if ImageFont.MAX_STRING_LENGTH is not None and len(text) > ImageFont.MAX_STRING_LENGTH:
        raise LimitError(f"too many characters in string: {len(text):,}, which passes ImageFont.MAX_STRING_LENGTH")
    return _LINE_END.sub(" ", text.removesuffix("\r"))


def is_path(source: object) -> bool:
    """To Pillow, bytes are a path. A font's data has a zero within its first few."""
    if isinstance(source, bytes):
        return 0 < len(source) <= _LONGEST_PATH and b"\0" not in source
    return isinstance(source, str | os.PathLike)


def source_of(source: Any, size: object) -> Font | str:
    """A file is read now, as in Pillow, so that it may go. A family stays a name, since its face depends on options."""
    found = _found(source)
    try:
        return found if isinstance(found, str) and is_family_name(found) else Font(found)
    except FontError:  # Pillow also takes a font that has only bitmaps, at the sizes of those
        from ...typefaces.bitmaps import bitmaps_to_outlines

        data = containers.read_font(found) if isinstance(found, str) else found
        if isinstance(data, bytes) and (converted := bitmaps_to_outlines(data, validate.length("size", size))):
            return Font(converted)
        raise


def _found(source: Any) -> Any:
    if hasattr(source, "read"):
        try:
            data = source.read()
        except (OSError, ValueError) as error:
            raise FontError(f"cannot read the font from {validate.short_repr(source)}: {error}") from None
        if not isinstance(data, bytes):
            raise validate.wrong_type("font", source, 'a binary file (mode "rb")')
        return data
    if not is_path(source):
        return source
    path = os.fsdecode(source)
    if os.path.exists(path):
        return path
    # Pillow then looks for the file's name among the installed fonts, whatever its folder and suffix.
    name = os.path.basename(path)
    for candidate in [name] if os.path.splitext(name)[1] else [name, name + ".ttf", name + ".otf", name + ".ttc"]:
        try:
            Font(candidate)
        except FontError:
            continue
        return candidate
    return path
