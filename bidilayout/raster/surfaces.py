"""Drawing onto the caller's own pixels: a Pillow image, or a NumPy array such as a frame of a video."""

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
from .blending import blend_onto, coat_mode
from .compositing import CompositedLayer, composited_layers
from .invisible_text import warn_if_unseen

Surface: TypeAlias = Image.Image | NDArray[np.uint8]
Channels: TypeAlias = Literal["rgb", "bgr", "rgba", "bgra"]
_CHANNELS: tuple[Channels, ...] = ("rgb", "bgr", "rgba", "bgra")
_LARGEST_KEPT = 40_000_000  # pixels of the surface; 8K has fewer
_MODES_BY_DEPTH = {1: "L", 2: "LA", 3: "RGB", 4: "RGBA"}


class CachedDrawing:
    """A drawing that keeps its coats once it is drawn twice in the same place, as a subtitle is on each frame."""

    def __init__(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self._last: tuple[object, list[CompositedLayer] | None] = (None, None)

    def coats(self, view: ViewTransform, frame: PixelRect, mode: str) -> Iterable[CompositedLayer]:
        place, (last_place, kept) = (view, frame, mode), self._last
        if place != last_place or frame.area > _LARGEST_KEPT:
            self._last = place, None
            return composited_layers(self.drawing, *place)
        if kept is None:
            self._last = place, (kept := list(composited_layers(self.drawing, *place)))
        return kept


def draw_on_surface(stamp: CachedDrawing, surface: Surface, view: ViewTransform, channels: Channels = "rgb") -> None:
    drawing = stamp.drawing
    is_reversed = validate.choice("channels", channels, _CHANNELS).startswith("bgr")
    if isinstance(surface, np.ndarray):
        _draw_on_array(stamp, surface, view, is_reversed)
        return
    if not isinstance(surface, Image.Image):
        raise validate.wrong_type(
            "image", surface, "a PIL image or a NumPy array, a bidilayout.Page or a ReportLab canvas"
        )
    if surface.mode not in MODES:
        raise InvalidValueError(f'cannot draw on an image of mode {surface.mode!r}; use image.convert("RGB") first')
    if is_reversed:
        raise InvalidValueError(f"channels={channels!r} is for NumPy arrays; a PIL image knows its own order")
    if surface.mode == "1":
        view = view._replace(bilevel=True)
        warn_if_unseen(drawing, view, surface, PixelRect(0, 0, *surface.size))
    for coat in stamp.coats(view, PixelRect(0, 0, *surface.size), coat_mode(surface.mode)):
        blend_onto(surface, coat.image, coat.frame[:2], coat.is_picture)


def _draw_on_array(stamp: CachedDrawing, array: NDArray[Any], view: ViewTransform, is_reversed: bool) -> None:
    mode = _mode_of(array)
    packing = mode.replace("RGB", "BGR") if is_reversed else mode
    for coat in stamp.coats(view, PixelRect(0, 0, array.shape[1], array.shape[0]), coat_mode(mode)):
        frame = coat.frame
        area = array[frame.top : frame.bottom, frame.left : frame.right]
        below = Image.frombytes(mode, frame.size, area.tobytes(), "raw", packing)
        blend_onto(below, coat.image, (0, 0))
        area[...] = np.frombuffer(below.tobytes("raw", packing), np.uint8).reshape(area.shape)


def _mode_of(array: NDArray[Any]) -> str:
    if array.dtype != np.uint8:
        raise InvalidValueError(f"the array must be of uint8, with levels from 0 to 255, not of {array.dtype}")
    depth = {2: 1, 3: array.shape[-1] if array.ndim else 0}.get(array.ndim)
    if depth not in _MODES_BY_DEPTH:
        raise InvalidValueError(
            f"the array's shape must be (height, width), or (height, width, channels) with 1 to 4 channels, "
            f"not {array.shape}"
        )
    if not array.flags.writeable:
        raise InvalidValueError("the array is read-only, as np.asarray(image) is; draw on array.copy()")
    return _MODES_BY_DEPTH[depth]
