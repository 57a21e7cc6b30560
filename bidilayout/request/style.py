"""Define and check the style options, which can differ from span to span.

The checked options are resolved into two parts. `ShapingStyle` decides the glyphs and their positions. `Paint` only
colours and decorates them.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, NamedTuple, TypeAlias, TypedDict

from ..support import validate
from ..support.errors import InvalidValueError, warn
from ..typefaces import Fallback, FontChain, FontSource, font_chain
from ..typefaces.font import check_variations, is_pillow_font, script_metrics
from .colors import BLACK, RGBA, Color, parse_color

Length: TypeAlias = float | str  # pixels, or with a unit, as in "12pt" and "80mm"
# A check takes the name of an option and the caller's value. It returns the value in its checked form, or raises.
Check = Callable[[str, Any], Any]

DEFAULT_SIZE = 24.0
MAX_STROKE_WIDTH = 256
UNDERLINE_SHAPES = ("single", "double", "wavy")
SCRIPT_POSITIONS = ("super", "sub")
_MIN_SCRIPT_SCALE = 0.1  # superscripts within superscripts get no smaller than this
_NAMED_WEIGHTS = {
    "thin": 100,
    "light": 300,
    "normal": 400,
    "regular": 400,
    "medium": 500,
    "semibold": 600,
    "bold": 700,
    "black": 900,
}


class StyleOptions(TypedDict, total=False):
    """The options that both a whole layout and a `Span` take. option_descriptions.py describes them."""

    font: FontSource | Sequence[FontSource] | None
    size: Length | None
    color: Color
    language: str | None
    weight: float | str | None
    italic: bool | None
    features: Mapping[str, int] | Sequence[str] | None
    variations: Mapping[str, float] | None
    letter_spacing: Length
    word_spacing: Length
    nowrap: bool
    baseline_shift: Length | Literal["super", "sub"]
    underline: bool | Literal["single", "double", "wavy"]
    overline: bool
    strikethrough: bool
    decoration_color: Color | None
    highlight: Color | None
    highlight_padding: Length | tuple[Length, Length]
    highlight_radius: Length
    stroke_width: Length
    stroke_color: Color


class ShapingStyle(NamedTuple):
    """The part of a style that decides the glyphs and their positions. Lengths are in pixels."""

    fonts: FontChain
    size: float
    language: str | None
    features: tuple[tuple[str, int], ...]  # pairs of an OpenType feature tag and its value
    letter_spacing: float
    word_spacing: float
    baseline_shift: float = 0.0  # upward; it includes the shifts of all the spans around the text
    script_scale: float = 1.0  # the glyphs of a superscript or a subscript have this multiple of `size`


class Paint(NamedTuple):
    """The part of a style that only colours and decorates glyphs. A change of paint never interrupts shaping."""

    color: RGBA = BLACK
    underline: bool | str = False  # True, False or one of `UNDERLINE_SHAPES`
    strikethrough: bool = False
    highlight: RGBA | None = None
    stroke_width: float = 0.0
    stroke_color: RGBA = BLACK
    highlight_padding: tuple[float, float] = (0.0, 0.0)  # along the line and across it
    highlight_radius: float = 0.0
    overline: bool = False
    decoration_color: RGBA | None = None  # None stands for `color`


@dataclass(frozen=True)
class Shadow:
    """A drop shadow, for the option `shadow`. Its fields have the names of the arguments.

    Args:
        dx: How far the shadow lies to the right of the text, in pixels. Default: 2.
        dy: How far the shadow lies below the text, in pixels. Default: 2.
        blur: The blur radius as in CSS, in pixels up to 256. Default: 0.
        color: The colour, in any form that the option `color` takes. Default: (0, 0, 0, 128), a translucent black.

    Raises:
        InvalidTypeError: An argument has the wrong type.
        InvalidValueError: An argument has a value that cannot be used.
    """

    dx: float = 2
    dy: float = 2
    blur: float = 0
    color: Color = (0, 0, 0, 128)

    def __post_init__(self) -> None:
        # The class is frozen, so the checked values must be stored through `object`.
        object.__setattr__(self, "dx", validate.length("the shadow's dx", self.dx))
        object.__setattr__(self, "dy", validate.length("the shadow's dy", self.dy))
        object.__setattr__(self, "blur", validate.length("the shadow's blur", self.blur, 0, MAX_STROKE_WIDTH))
        object.__setattr__(self, "color", parse_color("the shadow's color", self.color))


def optional(check: Check) -> Check:
    """Return a check that also accepts None."""
    return lambda name, value: None if value is None else check(name, value)


def _check_fonts(name: str, value: Any) -> tuple[FontSource, ...]:
    """Return no font, one font or a list of fonts as a tuple. Each font is checked later, when it is loaded."""
    if value is None:
        return ()
    return tuple(value) if isinstance(value, list | tuple) else (value,)


def _check_language(name: str, value: object) -> str:
    """Return a language tag in lower case, with hyphens."""
    tag = validate.text(name, value).replace("_", "-").lower()
    # Matches "ar" and "fa-ir". Does not match "arabic".
    if not re.fullmatch("[a-z]{2,3}(-[a-z0-9]{1,8}){0,8}", tag):
        raise InvalidValueError(
            f'{name} must be a BCP 47 tag such as "ar" or "fa-IR", not {validate.short_repr(value)}'
        )
    return tag


def _check_weight(name: str, value: object) -> float:
    if isinstance(value, str):
        weight_name = validate.choice(f"{name}, if not a number,", value.lower(), _NAMED_WEIGHTS)
        return float(_NAMED_WEIGHTS[weight_name])
    return validate.number(name, value, lowest=1, highest=1000)


def _check_features(name: str, value: Any) -> tuple[tuple[str, int], ...]:
    """Return pairs of tag and value for {"liga": False}, for ["-liga", "aalt=2"] or for "-liga, aalt=2"."""
    if hasattr(value, "tolist"):  # an array of NumPy or pandas
        value = value.tolist()
    if isinstance(value, str):
        value = value.replace(",", " ").split()
    if isinstance(value, Mapping):
        pairs = list(value.items())
    elif isinstance(value, Iterable):
        pairs = [_parse_feature(validate.text(f"each of {name}", item)) for item in value]
    else:
        raise validate.wrong_type(name, value, 'a mapping such as {"liga": False}, or a list such as ["-liga"]')

    features = {}
    for tag, feature_value in pairs:
        if not isinstance(tag, str) or not re.fullmatch("[A-Za-z0-9]{4}", tag):
            raise InvalidValueError(
                f'{name} has the invalid tag {validate.short_repr(tag)}; write a tag as "smcp", "-liga" or "aalt=2"'
            )
        if isinstance(feature_value, bool):
            feature_value = int(feature_value)
        features[tag] = validate.integer(f"{name}[{tag!r}]", feature_value, 0, 255)
    return tuple(features.items())


def _parse_feature(text: str) -> tuple[str, int]:
    """Return the tag and the value of "smcp", "+smcp", "-liga" or "aalt=2"."""
    match = re.fullmatch(r"(?P<sign>[+-]?)(?P<tag>\w+)(?:=(?P<value>[0-9]{1,9}))?", text)
    if not match:
        return text, 1  # the caller rejects it as a tag
    if match["value"]:
        return match["tag"], int(match["value"])
    return match["tag"], 0 if match["sign"] == "-" else 1


def _check_highlight_padding(name: str, value: Any) -> tuple[float, float]:
    """Return the padding along the line and across it. One length stands for both."""
    lengths = value if isinstance(value, list | tuple) else (value, value)
    if len(lengths) != 2:
        raise validate.wrong_type(name, value, "a number, or a pair of numbers (along the line, across it)")
    along, across = lengths
    return validate.length(name, along, lowest=0), validate.length(name, across, lowest=0)


def _check_underline(name: str, value: object) -> bool | str:
    if isinstance(value, bool):
        return value
    if isinstance(value, str) and value in UNDERLINE_SHAPES:
        return validate.choice(name, value, UNDERLINE_SHAPES)
    expected = 'True or False, or "single", "double" or "wavy"'
    if isinstance(value, str):
        raise InvalidValueError(f"{name} must be {expected}, not {validate.short_repr(value)}", key=name)
    raise validate.wrong_type(name, value, expected)


def _check_baseline_shift(name: str, value: object) -> float | str:
    if isinstance(value, str) and not any(map(str.isdigit, value)):
        return validate.choice(f"{name}, if not a length,", value, SCRIPT_POSITIONS)
    return _check_spacing(name, value)


_check_spacing = partial(validate.length, lowest=-validate.MAX_FONT_SIZE, highest=validate.MAX_FONT_SIZE)
check_font_size = partial(validate.length, lowest=0.01, highest=validate.MAX_FONT_SIZE)

STYLE_CHECKS: dict[str, Check] = {
    "font": _check_fonts,
    "size": check_font_size,
    "color": parse_color,
    "language": optional(_check_language),
    "weight": optional(_check_weight),
    "italic": optional(validate.flag),
    "features": optional(_check_features),
    "variations": optional(check_variations),
    "letter_spacing": _check_spacing,
    "word_spacing": _check_spacing,
    "nowrap": validate.flag,
    "baseline_shift": _check_baseline_shift,
    "underline": _check_underline,
    "overline": validate.flag,
    "strikethrough": validate.flag,
    "decoration_color": optional(parse_color),
    "highlight": optional(parse_color),
    "highlight_padding": _check_highlight_padding,
    "highlight_radius": partial(validate.length, lowest=0),
    "stroke_width": partial(validate.length, lowest=0, highest=MAX_STROKE_WIDTH),
    "stroke_color": parse_color,
}


def check_options(options: Mapping[str, object], checks: Mapping[str, Check]) -> dict[str, Any]:
    """Apply to each option the check of the same name, and return the checked values. An unknown name is an error."""
    validate.known_names(options, checks)
    if options.get("size", 0) is None:  # None stands for the default size, which depends on the font.
        options = {name: value for name, value in options.items() if name != "size"}
    checked = {name: checks[name](name, value) for name, value in options.items()}
    if any(map(is_pillow_font, checked.get("font", ()))):
        return _with_options_of_pillow_fonts(checked, checks)
    return checked


def _with_options_of_pillow_fonts(checked: dict[str, Any], checks: Mapping[str, Check]) -> dict[str, Any]:
    """Return the options together with those that the Pillow fonts among them carry.

    Every Pillow font has a size. A font from `bidilayout.truetype` also has `layout_options`, with a list of fonts
    that replaces it. Only the first font provides other options, and the caller's options take precedence over them.
    """
    fonts = checked["font"]
    carried_options = [getattr(font, "layout_options", {"font": (font,)}) for font in fonts]
    defaults = {name: checks[name](name, value) for name, value in carried_options[0].items() if name in checks}
    combined = defaults | checked
    combined["font"] = tuple(font for options in carried_options for font in options["font"])
    if "size" not in combined and is_pillow_font(fonts[0]):
        combined["size"] = check_font_size("the Pillow font's size", fonts[0].size)
    return combined


def resolve_style(
    checked: Mapping[str, Any], fallback: Fallback, outer: ShapingStyle | None = None
) -> tuple[ShapingStyle, Paint]:
    """Load the fonts of checked style options, fill in the defaults, and return the two parts of the style.

    For a span, `outer` is the style of the text around it, from whose baseline `baseline_shift` counts.
    """
    variations = checked.get("variations") or ()
    language = checked.get("language")
    fonts = font_chain(
        sources=checked.get("font", ()),
        fallback=fallback,
        weight=checked.get("weight"),
        italic=checked.get("italic"),
        variations=variations,
        language=language,
    )
    for tag, _ in variations:
        if not any(tag in font.face.axes for font in fonts.requested):
            warn(
                f"variations sets {tag!r}, but none of the given fonts has that axis",
                code="unknown-font-axis",
                key="variations",
                details={"axis": tag},
            )
    style = ShapingStyle(
        fonts=fonts,
        size=checked.get("size", DEFAULT_SIZE),
        language=language,
        features=checked.get("features") or (),
        letter_spacing=checked.get("letter_spacing", 0.0),
        word_spacing=checked.get("word_spacing", 0.0),
    )
    shift = checked.get("baseline_shift", 0.0)
    if shift or outer:
        style = _with_baseline_shift(style, shift, outer or style)
    paint = Paint(**{name: checked[name] for name in Paint._fields if name in checked})
    return style, paint


def _with_baseline_shift(style: ShapingStyle, shift: float | str, outer: ShapingStyle) -> ShapingStyle:
    """Return the style with the baseline of `outer` moved by `shift`, which is in pixels, or "super" or "sub"."""
    script_scale = outer.script_scale
    if isinstance(shift, str):
        # One font decides, so that all superscripts of a text are level, whichever fonts draw them.
        font = outer.fonts.first("Latn")
        metrics = script_metrics(font, shift)
        shift = metrics.shift * outer.size * outer.script_scale * font.scale
        script_scale = max(script_scale * metrics.scale, _MIN_SCRIPT_SCALE)
    return style._replace(baseline_shift=outer.baseline_shift + shift, script_scale=script_scale)
