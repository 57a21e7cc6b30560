"""What a caller can ask of a stretch of text: the style options, their checks and their resolved form."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, TypeAlias, TypedDict

from ..support import validate
from ..support.errors import InvalidValueError, warn
from ..typefaces import Fallback, FontChain, FontSource, font_chain
from ..typefaces.font import check_variations, is_pillow_font
from .colors import BLACK, RGBA, Color, parse_color

Length: TypeAlias = float | str  # pixels, or with a unit, as in "12pt" and "80mm"
Check = Callable[[str, Any], Any]
DEFAULT_SIZE = 24.0
MAX_STROKE_WIDTH = 256
_WEIGHTS = {"thin": 100, "light": 300, "normal": 400, "regular": 400, "medium": 500}
_WEIGHTS |= {"semibold": 600, "bold": 700, "black": 900}


class StyleOptions(TypedDict, total=False):
    """The options that a Span takes too. See docs/interface.md."""

    font: FontSource | Sequence[FontSource] | None
    size: Length
    color: Color
    language: str | None
    weight: float | str | None
    italic: bool | None
    features: Mapping[str, int] | Sequence[str] | None
    variations: Mapping[str, float] | None
    letter_spacing: Length
    word_spacing: Length
    underline: bool
    strikethrough: bool
    highlight: Color | None
    highlight_padding: Length | tuple[Length, Length]
    highlight_radius: Length
    stroke_width: Length
    stroke_color: Color


class ShapingStyle(NamedTuple):
    """The part of a style that decides glyphs and their places."""

    fonts: FontChain
    size: float
    language: str | None
    features: tuple[tuple[str, int], ...]
    letter_spacing: float
    word_spacing: float


class Paint(NamedTuple):
    """The part of a style that only colours glyphs, and so never splits shaping."""

    color: RGBA = BLACK
    underline: bool = False
    strikethrough: bool = False
    highlight: RGBA | None = None
    stroke_width: float = 0.0
    stroke_color: RGBA = BLACK
    highlight_padding: tuple[float, float] = (0.0, 0.0)  # along the line and across it
    highlight_radius: float = 0.0


@dataclass(frozen=True)
class Shadow:
    """A drop shadow, `dx` to the right and `dy` down. `blur` is a radius, as in CSS."""

    dx: float = 2
    dy: float = 2
    blur: float = 0
    color: Color = (0, 0, 0, 128)

    def __post_init__(self) -> None:
        object.__setattr__(self, "dx", validate.length("the shadow's dx", self.dx))
        object.__setattr__(self, "dy", validate.length("the shadow's dy", self.dy))
        object.__setattr__(self, "blur", validate.length("the shadow's blur", self.blur, 0, MAX_STROKE_WIDTH))
        object.__setattr__(self, "color", parse_color("the shadow's color", self.color))


def optional(check: Check) -> Check:
    return lambda name, value: None if value is None else check(name, value)


def _fonts(name: str, value: Any) -> tuple[FontSource, ...]:
    return () if value is None else tuple(value) if isinstance(value, list | tuple) else (value,)


def _language(name: str, value: object) -> str:
    tag = validate.text(name, value).replace("_", "-").lower()
    if not re.fullmatch("[a-z]{2,3}(-[a-z0-9]{1,8}){0,8}", tag):
        raise InvalidValueError(
            f'{name} must be a BCP 47 tag such as "ar" or "fa-IR", not {validate.short_repr(value)}'
        )
    return tag


def _weight(name: str, value: object) -> float:
    if isinstance(value, str):
        return float(_WEIGHTS[validate.choice(f"{name}, if not a number,", value.lower(), _WEIGHTS)])
    return validate.number(name, value, 1, 1000)


def _features(name: str, value: Any) -> tuple[tuple[str, int], ...]:
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, str):
        value = value.replace(",", " ").split()
    if isinstance(value, Mapping):
        pairs = list(value.items())
    elif isinstance(value, Iterable):
        pairs = [_feature(validate.text(f"each of {name}", item)) for item in value]
    else:
        raise validate.wrong_type(name, value, 'a mapping such as {"liga": False}, or a list such as ["-liga"]')
    features = {}
    for tag, setting in pairs:
        if not isinstance(tag, str) or not re.fullmatch("[A-Za-z0-9]{4}", tag):
            raise InvalidValueError(
                f'{name} has {validate.short_repr(tag)}; write a tag as "smcp", "-liga" or "aalt=2"'
            )
        setting = int(setting) if isinstance(setting, bool) else setting
        features[tag] = validate.integer(f"{name}[{tag!r}]", setting, 0, 255)
    return tuple(features.items())


def _feature(written: str) -> tuple[str, int]:
    match = re.fullmatch(r"([+-]?)(\w+)(?:=([0-9]{1,9}))?", written)
    return (match[2], int(match[3] or match[1] != "-")) if match else (written, 1)


def _highlight_padding(name: str, value: Any) -> tuple[float, float]:
    sides = value if isinstance(value, list | tuple) else (value, value)
    if len(sides) != 2:
        raise validate.wrong_type(name, value, "a number, or (along the line, across it)")
    return validate.length(name, sides[0], 0), validate.length(name, sides[1], 0)


_spacing = partial(validate.length, lowest=-validate.MAX_FONT_SIZE, highest=validate.MAX_FONT_SIZE)
font_size = partial(validate.length, lowest=0.01, highest=validate.MAX_FONT_SIZE)

STYLE_CHECKS: dict[str, Check] = {
    "font": _fonts,
    "size": font_size,
    "color": parse_color,
    "language": optional(_language),
    "weight": optional(_weight),
    "italic": optional(validate.flag),
    "features": optional(_features),
    "variations": optional(check_variations),
    "letter_spacing": _spacing,
    "word_spacing": _spacing,
    "underline": validate.flag,
    "strikethrough": validate.flag,
    "highlight": optional(parse_color),
    "highlight_padding": _highlight_padding,
    "highlight_radius": partial(validate.length, lowest=0),
    "stroke_width": partial(validate.length, lowest=0, highest=MAX_STROKE_WIDTH),
    "stroke_color": parse_color,
}


def check_options(options: Mapping[str, object], checks: Mapping[str, Check]) -> dict[str, Any]:
    """The options in their checked form."""
    validate.known_names(options, checks)
    checked = {name: checks[name](name, value) for name, value in options.items()}
    if any(map(is_pillow_font, fonts := checked.get("font", ()))):
        # One from `truetype` brings its own fonts, and the first one its options.
        brought = [getattr(font, "layout_options", {"font": (font,)}) for font in fonts]
        checked = {name: checks[name](name, value) for name, value in brought[0].items() if name in checks} | checked
        checked["font"] = tuple(font for own in brought for font in own["font"])
        if "size" not in checked and is_pillow_font(fonts[0]):
            checked["size"] = font_size("the Pillow font's size", fonts[0].size)
    return checked


def resolve_style(checked: Mapping[str, Any], fallback: Fallback) -> tuple[ShapingStyle, Paint]:
    get = checked.get
    variations = get("variations") or ()
    fonts = font_chain(get("font", ()), fallback, get("weight"), get("italic"), variations, get("language"))
    for tag, _ in variations:
        if not any(tag in font.face.axes for font in fonts.requested):
            warn(
                f"variations sets {tag!r}, but none of the given fonts has that axis",
                code="unknown-font-axis",
                key="variations",
                details={"axis": tag},
            )
    setting = ShapingStyle(
        fonts,
        get("size", DEFAULT_SIZE),
        get("language"),
        get("features") or (),
        get("letter_spacing", 0.0),
        get("word_spacing", 0.0),
    )
    return setting, Paint(**{name: checked[name] for name in Paint._fields if name in checked})
