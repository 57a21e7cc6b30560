"""Read a colour in any form that a caller may give, and return it as red, green, blue and alpha from 0 to 255."""

import math
import re
import sys
from collections.abc import Sequence
from functools import lru_cache
from typing import Protocol, TypeAlias, TypeGuard

from PIL import ImageColor

from ..support import validate
from ..support.errors import InvalidValueError


class _ReportLabColor(Protocol):
    """One of ReportLab's colours. Each channel goes from 0 to 1, and a CMYK colour gives its RGB equivalent."""

    def rgba(self) -> tuple[float, float, float, float]: ...


Color: TypeAlias = str | int | Sequence[int] | _ReportLabColor
RGBA: TypeAlias = tuple[int, int, int, int]
BLACK: RGBA = (0, 0, 0, 255)
WHITE: RGBA = (255, 255, 255, 255)

_ZERO_TO_ONE = (0, 1)
_NOT_NEGATIVE = (0, math.inf)
# For each colour space, the channels that CSS limits to a range before it converts the colour.
_CHANNEL_RANGES: dict[str, dict[str, tuple[float, float]]] = {
    "hsl": {"saturation": _ZERO_TO_ONE, "lightness": _ZERO_TO_ONE},
    "hwb": {"whiteness": _NOT_NEGATIVE, "blackness": _NOT_NEGATIVE},
    "lab": {"lightness": (0, 100)},
    "lch": {"lightness": (0, 100), "chroma": _NOT_NEGATIVE},
    "oklab": {"lightness": _ZERO_TO_ONE},
    "oklch": {"lightness": _ZERO_TO_ONE, "chroma": _NOT_NEGATIVE},
}


def parse_color(name: str, color: object) -> RGBA:
    """Read a colour: a CSS name or notation, a grey level, 3 or 4 channels of 0 to 255, or a colour of ReportLab.

    `name` is the option's name, for error messages.
    """
    if isinstance(color, str):
        try:
            channels: Sequence[int] = _parse_string(color.strip().lower())
        except ValueError:
            raise InvalidValueError(_invalid_color_message(name, color), code="invalid-color", key=name) from None
    elif isinstance(color, int) and not isinstance(color, bool):
        channels = [validate.integer(f"{name} as a grey level", color, 0, 255)] * 3
    elif isinstance(color, tuple | list) and len(color) in (3, 4):
        channels = [validate.integer(f"each channel of {name}", channel, 0, 255) for channel in color]
    elif _is_reportlab_color(color):
        # A value outside the range is clipped, as it is when ReportLab itself writes it to a PDF.
        fractions = [1 if fraction is None else fraction for fraction in color.rgba()]  # the alpha may be None
        channels = [_to_byte(validate.number(f"each channel of {name}", fraction)) for fraction in fractions]
    else:
        raise validate.wrong_type(name, color, 'a colour: a name, "#rrggbb", or a tuple of 3 or 4 channels')
    alpha = channels[3] if len(channels) == 4 else 255
    return channels[0], channels[1], channels[2], alpha


def _invalid_color_message(name: str, color: str) -> str:
    """Return the message for a string that is not a colour, with advice on how to fix it."""
    subject = f"{name} {validate.short_repr(color)}"
    digits = color.strip()
    is_grey_level = len(digits) <= 3 and digits.isdigit()
    if len(digits) in (3, 4, 6, 8) and re.fullmatch("[0-9A-Fa-f]+", digits) and not is_grey_level:
        # A shell takes a bare # for the start of a comment.
        return f'{subject} needs a # before its digits; write "#{digits}", in quotes in a shell'
    suggestion = validate.suggestion(color, ImageColor.colormap)
    return f'{subject} is not a colour; use a name such as "navy", or "#rrggbb".{suggestion}'


def _is_reportlab_color(color: object) -> TypeGuard[_ReportLabColor]:
    # ReportLab need not be imported here: a caller who has one of its colours has imported it already.
    module = sys.modules.get("reportlab.lib.colors")
    return module is not None and isinstance(color, module.Color)


@lru_cache(maxsize=256)
def _parse_string(color: str) -> Sequence[int]:
    """Return the 3 or 4 channels of a colour that is written in lower case. Raise ValueError if it is not a colour.

    Pillow is asked first, because it is already imported. The library coloraide reads the rest of CSS Color 4.
    """
    if color == "transparent":
        return 0, 0, 0, 0
    # Matches "rgba(0, 0, 0, 0.5)" and "hsl(0 0% 0% / 50%)". Does not match "navy" or "lab(50 0 0)".
    match = re.fullmatch(r"(rgb|hsl)a?\(([^()]*)\)", color)
    if not match:
        return _parse_with_pillow(color) or _parse_with_coloraide(color)

    # The alpha is read here, because Pillow would take the 1 in "rgba(0, 0, 0, 1)" for 1/255.
    function = match[1]
    arguments = re.split(r"\s*[,/]\s*|\s+", match[2].strip())
    written_alpha = arguments.pop() if len(arguments) == 4 else "1"
    if len(arguments) != 3:
        raise ValueError(color)
    alpha = _parse_alpha(written_alpha)
    with_commas = f"{function}({','.join(arguments)})"
    with_spaces = f"{function}({' '.join(arguments)})"
    channels = _parse_with_pillow(with_commas) or _parse_with_coloraide(with_spaces)
    return *channels[:3], alpha


def _parse_alpha(text: str) -> int:
    """Convert an alpha such as "0.5", "50%" or "128" to a number from 0 to 255."""
    if text == "none":
        return 0
    if text.endswith("%"):
        return _to_byte(float(text[:-1]) / 100)
    alpha = float(text)
    if alpha > 1 and text.isdigit():  # Pillow's notation, which goes up to 255
        alpha /= 255
    return _to_byte(alpha)


def _parse_with_pillow(color: str) -> Sequence[int] | None:
    """Return the channels, or None if Pillow cannot read the colour or a value is out of range.

    Pillow does not clip such values as CSS does.
    """
    if color.startswith("hsl") and any(float(percentage) > 100 for percentage in re.findall(r"(\d+\.?\d*)%", color)):
        return None
    try:
        channels = ImageColor.getrgb(color)
    except (ValueError, OverflowError):
        return None
    return channels if min(channels) >= 0 and max(channels) <= 255 else None


def _parse_with_coloraide(color: str) -> Sequence[int]:
    """Return the 4 channels of a colour of CSS Color 4. A colour outside sRGB is clipped, as browsers do."""
    import coloraide

    parsed = coloraide.Color(color)
    for channel, (lowest, highest) in _CHANNEL_RANGES.get(parsed.space(), {}).items():
        value = parsed.get(channel, nans=False)
        parsed.set(channel, min(max(value, lowest), highest))
    try:
        fractions = (*parsed.convert("srgb").coords(nans=False), parsed.alpha(nans=False))
        return [_to_byte(fraction) for fraction in fractions]
    except OverflowError:
        raise ValueError(color) from None


def _to_byte(fraction: float) -> int:
    """Clip a number to the range from 0 to 1, and scale it to the range from 0 to 255."""
    clipped = min(max(fraction, 0), 1)
    # A half is rounded up. The tiny addition makes sure of that when floating-point errors leave it just below.
    return math.floor(255 * clipped + 0.5 + 1e-9)
