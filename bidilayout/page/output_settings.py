"""Checking the options that all output formats share, such as the background, the padding and the scale.

`ImageOptions` lists them as the caller gives them. `OutputSettings` holds them after they are checked.

Their `view` is the transform that scales and rotates a layout onto the output's pixels. A *frame* is a rectangle of
those pixels. A *bilevel* image has only black and white pixels, which is the mode "1".
"""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, Literal, NamedTuple, TypeAlias, TypedDict

from ..block.anchors import rotation_of_angle
from ..block.bounds import EDGE_TOLERANCE, PixelRect, ViewTransform, enclosing_pixels
from ..block.rect import Rect
from ..request.colors import RGBA, Color, parse_color
from ..request.style import Length
from ..support import validate
from ..support.errors import InvalidValueError

Padding: TypeAlias = Length | Sequence[Length]
Mode: TypeAlias = Literal["1", "L", "LA", "RGB", "RGBA", "CMYK"]
MODES: tuple[Mode, ...] = ("1", "L", "LA", "RGB", "RGBA", "CMYK")
MAX_SCALE = 1000
POINTS_PER_INCH = 72
_MAX_DPI = 65_535  # a JPEG file cannot store more


class ImageOptions(TypedDict, total=False):
    """The keywords of `Layout.to_image`."""

    background: Color | None
    padding: Padding
    scale: float | None
    clip: bool
    mode: Mode | None
    dpi: float | None
    angle: float
    curve: Length | None


class OutputSettings(NamedTuple):
    """The checked options of an output, and the values that follow from them."""

    background: RGBA | None
    padding: tuple[float, ...]  # left, top, right, bottom
    scale: float
    clip: bool
    mode: Mode | None
    dpi: float | None
    points_per_unit: float  # the size on paper of the layout's unit, which is one pixel before scaling
    view: ViewTransform  # from the layout's x and y to the output's pixels, counted from the layout's origin
    curve: float | None  # the radius of the circle on which the text lies

    @property
    def is_opaque(self) -> bool:
        """Whether the background lets nothing show through."""
        return self.background is not None and self.background[3] == 255

    def padded_frame(self, width: float, height: float) -> PixelRect:
        """Return the pixels that a box of this size takes with its padding, scaled and rotated. It is never empty."""
        right = math.ceil(width * self.scale - EDGE_TOLERANCE)
        bottom = math.ceil(height * self.scale - EDGE_TOLERANCE)
        if any(self.padding):
            pad_left, pad_top, pad_right, pad_bottom = [math.floor(side * self.scale + 0.5) for side in self.padding]
            left = -pad_left
            top = -pad_top
            frame = PixelRect(left, top, max(right + pad_right, left + 1), max(bottom + pad_bottom, top + 1))
        else:
            frame = PixelRect(0, 0, right or 1, bottom or 1)  # at least one pixel each way
        if self.view.rotation:
            rotated = ViewTransform(rotation=self.view.rotation).rect(Rect(*frame))
            return enclosing_pixels(rotated)
        return frame

    def with_required_mode(self, mode: Mode, format: str) -> "OutputSettings":
        """Return the settings for a format that has only one mode. Raise an error if they ask for another."""
        if self.mode not in (None, mode):
            raise InvalidValueError(
                f"{format} holds only the mode {mode!r}, not {self.mode!r}",
                code="mode-not-in-format",
                key="mode",
                details={"format": format, "mode": self.mode, "modes": [mode]},
            )
        _check_background_fits_mode(mode, self.background, format)
        return self._replace(mode=mode, view=self.view._replace(bilevel=mode == "1"))

    def for_vector_format(self, format: str, modes: Sequence[Mode]) -> "OutputSettings":
        """Return the settings for SVG or PDF. These get the size on paper that an image at `dpi` would have."""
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
    scale: float | None = None,
    clip: bool = False,
    mode: Mode | None = None,
    dpi: float | None = None,
    angle: float = 0,
    curve: Length | None = None,
) -> OutputSettings:
    """Check the arguments of `Layout.to_image`, and return them as settings."""
    try:
        return _cached_settings(background, padding, scale, clip, mode, dpi, angle, curve)
    except TypeError:
        # A list cannot be a key of the cache. A TypeError with any other cause is raised again by this call.
        return _make_settings(background, padding, scale, clip, mode, dpi, angle, curve)


def _make_settings(
    background: object,
    padding: object,
    scale: object,
    clip: object,
    mode: object,
    dpi: object,
    angle: object,
    curve: object,
) -> OutputSettings:
    sides = padding if isinstance(padding, tuple | list) else [padding]
    if len(sides) not in (1, 2, 4):
        raise validate.wrong_type("padding", padding, "a number, (horizontal, vertical) or (left, top, right, bottom)")
    color = None if background is None else parse_color("background", background)
    checked_mode = None if mode is None else validate.choice("mode", mode, MODES)
    if checked_mode:
        _check_background_fits_mode(checked_mode, color, f"the mode {checked_mode!r}")

    resolution = None if dpi is None else validate.number("dpi", dpi, 1, _MAX_DPI)
    if scale is None:
        scale = resolution / POINTS_PER_INCH if resolution else 1
    checked_scale = validate.positive("scale", scale, MAX_SCALE)
    # The rounding removes the error of the floats, so that `dpi` alone gives exactly one point.
    points_per_unit = round(checked_scale * POINTS_PER_INCH / resolution, 12) if resolution else checked_scale

    side_lengths = tuple(validate.length("padding", side, 0) for side in sides)
    return OutputSettings(
        background=color,
        padding=side_lengths * (4 // len(sides)),  # one or two values are repeated to make four
        scale=checked_scale,
        clip=validate.flag("clip", clip),
        mode=checked_mode,
        dpi=resolution,
        points_per_unit=points_per_unit,
        view=ViewTransform(checked_scale, rotation=rotation_of_angle(angle), bilevel=checked_mode == "1"),
        curve=None if curve is None else validate.length("curve", curve),
    )


def _check_background_fits_mode(mode: Mode, background: RGBA | None, subject: str) -> None:
    """Raise an error if a mode without alpha gets a transparent background. The message starts with `subject`."""
    if not mode.endswith("A") and (background is None or background[3] < 255):
        raise InvalidValueError(
            f"{subject} cannot hold a transparent background; give it an opaque colour",
            code="needs-opaque-background",
            key="background",
            details={"mode": mode},
        )


_cached_settings: Callable[..., OutputSettings] = lru_cache(maxsize=64, typed=True)(_make_settings)
DEFAULT_OUTPUT_SETTINGS = check_output_settings()


def output_settings_of(options: Mapping[str, Any]) -> OutputSettings:
    """Check the options of `Layout.to_image`, including their names, and return them as settings."""
    validate.known_names(options, ImageOptions.__optional_keys__)
    return check_output_settings(**options)
