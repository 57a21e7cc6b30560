"""Colours as callers write them."""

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
_SHARE, _POSITIVE = (0, 1), (0, math.inf)
# CSS clamps these before it converts a colour.
_RANGES: dict[str, dict[str, tuple[float, float]]] = {
    "hsl": {"saturation": _SHARE, "lightness": _SHARE},
    "hwb": {"whiteness": _POSITIVE, "blackness": _POSITIVE},
    "lab": {"lightness": (0, 100)},
    "lch": {"lightness": (0, 100), "chroma": _POSITIVE},
    "oklab": {"lightness": _SHARE},
    "oklch": {"lightness": _SHARE, "chroma": _POSITIVE},
}


def parse_color(name: str, color: object) -> RGBA:
    """Read a colour: a CSS name or notation, a grey level, 3 or 4 channels of 0 to 255, or a colour of ReportLab.

    `name` is the option's name, for error messages.
    """
    if isinstance(color, str):
        try:
            channels: Sequence[int] = _parsed(color.strip().lower())
        except ValueError:
            raise InvalidValueError(_advice(name, color), code="invalid-color", key=name) from None
    elif isinstance(color, int) and not isinstance(color, bool):
        channels = [validate.integer(f"{name} as a grey level", color, 0, 255)] * 3
    elif isinstance(color, tuple | list) and len(color) in (3, 4):
        channels = [validate.integer(f"each channel of {name}", channel, 0, 255) for channel in color]
    elif _is_reportlab_color(color):
        # A share outside the range is clipped, as it is when ReportLab itself writes it to a PDF.
        shares = [1 if share is None else share for share in color.rgba()]  # the alpha may be None
        channels = [_byte(validate.number(f"each channel of {name}", share)) for share in shares]
    else:
        raise validate.wrong_type(name, color, 'a colour: a name, "#rrggbb", or a tuple of 3 or 4 channels')
    return channels[0], channels[1], channels[2], channels[3] if len(channels) == 4 else 255


def _advice(name: str, color: str) -> str:
    """Return the message for a string that is no colour."""
    digits = color.strip()
    is_grey_level = len(digits) <= 3 and digits.isdigit()
    if len(digits) in (3, 4, 6, 8) and re.fullmatch("[0-9A-Fa-f]+", digits) and not is_grey_level:
        # A shell takes a bare # for the start of a comment.
        return (
            f'{name} {validate.short_repr(color)} needs a # before its digits; write "#{digits}", in quotes in a shell'
        )
    suggestion = validate.suggestion(color, ImageColor.colormap)
    return f'{name} {validate.short_repr(color)} is no colour; use a name such as "navy", or "#rrggbb".{suggestion}'


def _is_reportlab_color(color: object) -> TypeGuard[_ReportLabColor]:
    """Tell without importing ReportLab: whoever has one of its colours has imported it already."""
    module = sys.modules.get("reportlab.lib.colors")
    return module is not None and isinstance(color, module.Color)


@lru_cache(maxsize=256)
def _parsed(color: str) -> Sequence[int]:
    """Pillow reads what it can, since it is loaded already. It would take the alpha of rgba(0, 0, 0, 1) for 1/255."""
    if color == "transparent":
        return 0, 0, 0, 0
    if not (found := re.fullmatch(r"(rgb|hsl)a?\(([^()]*)\)", color)):
        return _in_range(color) or _by_css(color)
    parts = re.split(r"\s*[,/]\s*|\s+", found[2].strip())
    alpha = parts.pop() if len(parts) == 4 else "1"
    if len(parts) != 3:
        raise ValueError(color)
    share = float(alpha[:-1]) / 100 if alpha.endswith("%") else 0.0 if alpha == "none" else float(alpha)
    if share > 1 and alpha.isdigit():  # as Pillow writes it
        share /= 255
    channels = _in_range(f"{found[1]}({','.join(parts)})") or _by_css(f"{found[1]}({' '.join(parts)})")
    return *channels[:3], _byte(share)


def _in_range(color: str) -> Sequence[int] | None:
    if color.startswith("hsl") and any(float(share) > 100 for share in re.findall(r"(\d+\.?\d*)%", color)):
        return None
    try:
        channels = ImageColor.getrgb(color)
    except (ValueError, OverflowError):
        return None
    return channels if min(channels) >= 0 and max(channels) <= 255 else None


def _by_css(color: str) -> Sequence[int]:
    """CSS Color 4. What lies outside sRGB is clipped, as browsers do."""
    import coloraide

    parsed = coloraide.Color(color)
    for channel, (lowest, highest) in _RANGES.get(parsed.space(), {}).items():
        parsed.set(channel, min(max(parsed.get(channel, nans=False), lowest), highest))
    try:
        return [_byte(share) for share in (*parsed.convert("srgb").coords(nans=False), parsed.alpha(nans=False))]
    except OverflowError:
        raise ValueError(color) from None


def _byte(share: float) -> int:
    return math.floor(255 * min(max(share, 0), 1) + 0.5 + 1e-9)  # halves go up, whatever the arithmetic lost
