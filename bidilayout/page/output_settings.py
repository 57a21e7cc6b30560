"""The options that all pictures share, and the frame of pixels that follows from them."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, Literal, NamedTuple, TypeAlias, TypedDict

from ..block.anchors import rotation_of_angle
from ..block.bounds import EDGE_TOLERANCE, PixelRect, ViewTransform, enclosing_pixels
from ..block.rect import Rect
from ..request.colors import RGBA, Color, parse_color
from ..request.keywords import NO_SCALE
from ..request.style import Length
from ..support import validate
from ..support.errors import InvalidValueError

Padding: TypeAlias = Length | Sequence[Length]
Mode: TypeAlias = Literal["1", "L", "LA", "RGB", "RGBA", "CMYK"]
MODES: tuple[Mode, ...] = ("1", "L", "LA", "RGB", "RGBA", "CMYK")
MAX_SCALE = 1000
POINTS_PER_INCH = 72


class ImageOptions(TypedDict, total=False):
    """The keywords of `Layout.to_image`."""

    background: Color | None
    padding: Padding
    scale: float
    clip: bool
    mode: Mode | None
    dpi: float | None
    angle: float


class OutputSettings(NamedTuple):
    background: RGBA | None
    padding: tuple[float, ...]  # left, top, right, bottom
    scale: float
    clip: bool
    mode: Mode | None
    dpi: float | None
    points_per_unit: float  # on paper, in a pixel of the layout
    view: ViewTransform  # from the layout's x and y to pixels, counted from the layout's origin

    @property
    def is_opaque(self) -> bool:
        return self.background is not None and self.background[3] == 255

    def padded_frame(self, width: float, height: float) -> PixelRect:
        right, bottom = math.ceil(width * self.scale - EDGE_TOLERANCE), math.ceil(height * self.scale - EDGE_TOLERANCE)
        if any(self.padding):
            left, top, after, below = [math.floor(side * self.scale + 0.5) for side in self.padding]
            frame = PixelRect(-left, -top, max(right + after, 1 - left), max(bottom + below, 1 - top))
        else:
            frame = PixelRect(0, 0, right or 1, bottom or 1)
        return (
            enclosing_pixels(ViewTransform(rotation=self.view.rotation).rect(Rect(*frame)))
            if self.view.rotation
            else frame
        )

    def with_required_mode(self, mode: Mode, format: str) -> "OutputSettings":
        """For a format that has only this mode."""
        if self.mode not in (None, mode):
            raise InvalidValueError(
                f"{format} holds only the mode {mode!r}, not {self.mode!r}",
                code="mode-not-in-format",
                key="mode",
                details={"format": format, "mode": self.mode, "modes": [mode]},
            )
        _check_ground(mode, self.background, format)
        return self._replace(mode=mode, view=self.view._replace(bilevel=mode == "1"))

    def for_vector_format(self, format: str, modes: Sequence[Mode]) -> "OutputSettings":
        """For SVG and PDF, which have the size on paper that an image at `dpi` would have."""
        if self.mode not in (None, *modes):
            raise InvalidValueError(
                f"{format} has no mode {self.mode!r}; leave `mode` out, or write PNG or TIFF",
                code="mode-not-in-format",
                key="mode",
                details={"format": format, "mode": self.mode, "modes": list(modes)},
            )
        return self._replace(scale=self.points_per_unit, view=self.view._replace(scale=self.points_per_unit))


def check_output_settings(
    background: Color | None = "white",
    padding: Padding = 0,
    scale: float = NO_SCALE,
    clip: bool = False,
    mode: Mode | None = None,
    dpi: float | None = None,
    angle: float = 0,
) -> OutputSettings:
    try:
        return _remembered(background, padding, scale, clip, mode, dpi, angle)
    except TypeError:  # a list cannot be a key; any other error is raised again
        return _checked(background, padding, scale, clip, mode, dpi, angle)


def _checked(
    background: object, padding: object, scale: object, clip: object, mode: object, dpi: object, angle: object
) -> OutputSettings:
    sides = padding if isinstance(padding, tuple | list) else [padding]
    if len(sides) not in (1, 2, 4):
        raise validate.wrong_type("padding", padding, "a number, (horizontal, vertical) or (left, top, right, bottom)")
    ground = None if background is None else parse_color("background", background)
    pixels = None if mode is None else validate.choice("mode", mode, MODES)
    if pixels:
        _check_ground(pixels, ground, f"the mode {pixels!r}")
    resolution = None if dpi is None else validate.number("dpi", dpi, 1, 65_535)
    if resolution and scale is NO_SCALE:
        scale = resolution / POINTS_PER_INCH
    zoom = validate.positive("scale", scale, MAX_SCALE)
    return OutputSettings(
        ground,
        tuple([validate.length("padding", side, 0) for side in sides] * (4 // len(sides))),
        zoom,
        validate.flag("clip", clip),
        pixels,
        resolution,
        round(zoom * POINTS_PER_INCH / resolution, 12) if resolution else zoom,
        ViewTransform(zoom, rotation=rotation_of_angle(angle), bilevel=pixels == "1"),
    )


def _check_ground(mode: Mode, background: RGBA | None, holder: str) -> None:
    if not mode.endswith("A") and (background is None or background[3] < 255):
        raise InvalidValueError(
            f"{holder} cannot hold a transparent background; give it an opaque colour",
            code="needs-opaque-background",
            key="background",
            details={"mode": mode},
        )


_remembered: Callable[..., OutputSettings] = lru_cache(maxsize=64, typed=True)(_checked)
DEFAULT_OUTPUT_SETTINGS = check_output_settings()


def output_settings_of(options: Mapping[str, Any]) -> OutputSettings:
    validate.known_names(options, ImageOptions.__optional_keys__)
    return check_output_settings(**options)
