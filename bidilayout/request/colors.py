"""Colours as callers write them."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

from PIL import ImageColor

from ..support import validate
from ..support.errors import InvalidValueError

Color: TypeAlias = str | int | Sequence[int]
RGBA: TypeAlias = tuple[int, int, int, int]
BLACK: RGBA = (0, 0, 0, 255)
WHITE: RGBA = (255, 255, 255, 255)


def rgba(name: str, color: object) -> RGBA:
    """From a CSS name or notation, a grey level, or three or four channels of 0 to 255."""
    if isinstance(color, str):
        try:
            channels: Sequence[int] = _parsed(color.strip().lower())
        except ValueError:
            raise InvalidValueError(
                f'{name} {validate.shown(color)} is no colour; use a name such as "navy", or "#rrggbb".'
                + validate.suggestion(color, ImageColor.colormap)
            ) from None
        if max(channels) > 255:
            raise InvalidValueError(f"the channels of {name} must be from 0 to 255, not {color!r}")
    elif isinstance(color, int) and not isinstance(color, bool):
        channels = [validate.integer(f"{name} as a grey level", color, 0, 255)] * 3
    elif isinstance(color, tuple | list) and len(color) in (3, 4):
        channels = [validate.integer(f"each channel of {name}", channel, 0, 255) for channel in color]
    else:
        raise validate.wrong_type(name, color, 'a colour: a name, "#rrggbb", or a tuple of 3 or 4 channels')
    return channels[0], channels[1], channels[2], channels[3] if len(channels) == 4 else 255


@lru_cache(maxsize=256)
def _parsed(color: str) -> Sequence[int]:
    """Pillow lacks CSS's newer notations, and would read the alpha of rgba(0, 0, 0, 1) as 1/255."""
    if color == "transparent":
        return 0, 0, 0, 0
    if not (found := re.fullmatch(r"(rgb|hsl)a?\(([^()]*)\)", color)):
        return ImageColor.getrgb(color)
    parts = re.split(r"\s*[,/]\s*|\s+", found[2].strip())
    alpha = parts.pop() if len(parts) == 4 else "1"
    share = float(alpha[:-1]) / 100 if alpha.endswith("%") else float(alpha)
    if share > 1 and alpha.isdigit():  # as Pillow writes it
        share /= 255
    if not 0 <= share <= 1:
        raise ValueError(alpha)
    return *ImageColor.getrgb(f"{found[1]}({','.join(parts)})"), round(255 * share)
