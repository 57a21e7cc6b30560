"""Draws text onto a surface that belongs to the caller: a Pillow image, or a NumPy array such as an image of a video.

The text comes as a `Drawing`: the steps that paint it. compositing.py turns those into *layers*, which are small RGBA
images, and this module blends each layer onto the surface. `view` is the transform from the layout to the surface's
pixels, and `frame` is a rectangle of pixels. A *bilevel* image has only black and white pixels.
"""

from collections.abc import Iterable
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ..block.bounds import PixelRect, ViewTransform
from ..block.drawing_steps import Drawing
from ..page.output_settings import MODES
from ..support import validate
from ..support.errors import InvalidValueError
from .blending import blend_onto, layer_mode_for
from .compositing import CompositedLayer, composited_layers
from .invisible_text import warn_if_lost_on_bilevel_image

Surface: TypeAlias = Image.Image | NDArray[np.uint8]
Channels: TypeAlias = Literal["rgb", "bgr", "rgba", "bgra"]

_CHANNEL_ORDERS: tuple[Channels, ...] = ("rgb", "bgr", "rgba", "bgra")
_MODES_BY_CHANNEL_COUNT = {1: "L", 2: "LA", 3: "RGB", 4: "RGBA"}
_MAX_CACHED_SURFACE_AREA = 40_000_000  # pixels; an image of 8K video has fewer


class CachedDrawing:
    """A drawing that caches its pixels once it is drawn twice in the same place, as a subtitle is in a video."""

    def __init__(self, drawing: Drawing) -> None:
        self.drawing = drawing
        # The last placement, and its layers if they are cached. In one tuple, threads always see a matching pair.
        self._last: tuple[object, list[CompositedLayer] | None] = (None, None)

    def layers(self, view: ViewTransform, frame: PixelRect, mode: str) -> Iterable[CompositedLayer]:
        """Return what `composited_layers` gives for this drawing, from the cache if possible."""
        placement = (view, frame, mode)
        last_placement, layers = self._last
        if placement != last_placement or frame.area > _MAX_CACHED_SURFACE_AREA:
            self._last = (placement, None)
            return composited_layers(self.drawing, view, frame, mode)
        if layers is None:
            layers = list(composited_layers(self.drawing, view, frame, mode))
            self._last = (placement, layers)
        return layers


def draw_on_surface(cached: CachedDrawing, surface: Surface, view: ViewTransform, channels: Channels = "rgb") -> None:
    """Draw a text onto an image or array in place. `channels` is the order of an array's colours."""
    is_bgr = validate.choice("channels", channels, _CHANNEL_ORDERS).startswith("bgr")
    if isinstance(surface, np.ndarray):
        _draw_on_array(cached, surface, view, is_bgr=is_bgr)
        return
    if not isinstance(surface, Image.Image):
        raise validate.wrong_type(
            "image", surface, "a PIL image or a NumPy array, a bidilayout.Page or a ReportLab canvas"
        )
    if surface.mode not in MODES:
        raise InvalidValueError(f'cannot draw on an image of mode {surface.mode!r}; use image.convert("RGB") first')
    if is_bgr:
        raise InvalidValueError(f"channels={channels!r} is for NumPy arrays; a PIL image knows its own order")
    frame = PixelRect(0, 0, *surface.size)
    if surface.mode == "1":
        view = view._replace(bilevel=True)
        warn_if_lost_on_bilevel_image(cached.drawing, view, surface, frame)
    for layer in cached.layers(view, frame, layer_mode_for(surface.mode)):
        blend_onto(surface, layer.image, (layer.frame.left, layer.frame.top), dither=layer.dither)


def _draw_on_array(cached: CachedDrawing, array: NDArray[Any], view: ViewTransform, *, is_bgr: bool) -> None:
    """Draw onto an array. Only the pixels under each layer are copied to a Pillow image, blended, and copied back."""
    mode = _check_array(array)
    raw_mode = mode.replace("RGB", "BGR") if is_bgr else mode
    height, width = array.shape[:2]
    for layer in cached.layers(view, PixelRect(0, 0, width, height), layer_mode_for(mode)):
        frame = layer.frame
        pixels = array[frame.top : frame.bottom, frame.left : frame.right]
        image = Image.frombytes(mode, frame.size, pixels.tobytes(), "raw", raw_mode)
        blend_onto(image, layer.image, (0, 0))
        pixels[...] = np.frombuffer(image.tobytes("raw", raw_mode), np.uint8).reshape(pixels.shape)


def _check_array(array: NDArray[Any]) -> str:
    """Return the Pillow mode that matches an array, or raise an error if we cannot draw on the array."""
    if array.dtype != np.uint8:
        raise InvalidValueError(f"the array must be of uint8, with levels from 0 to 255, not of {array.dtype}")
    channel_count = array.shape[2] if array.ndim == 3 else 1
    if array.ndim not in (2, 3) or channel_count not in _MODES_BY_CHANNEL_COUNT:
        raise InvalidValueError(
            f"the array's shape must be (height, width), or (height, width, channels) with 1 to 4 channels, "
            f"not {array.shape}"
        )
    if not array.flags.writeable:
        raise InvalidValueError("the array is read-only, as np.asarray(image) is; draw on array.copy()")
    return _MODES_BY_CHANNEL_COUNT[channel_count]
