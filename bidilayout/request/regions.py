"""The option `region`: an ellipse, or a mask whose light pixels are room."""

import os
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ..support import validate
from ..support.confinement import check_path
from ..support.errors import InvalidValueError

Region: TypeAlias = Literal["ellipse"] | str | os.PathLike[str] | Image.Image | NDArray[Any]
ELLIPSE = "ellipse"
_LIGHT = 128


class RegionMask:
    """`room` has a row of booleans for each row of pixels. It is a copy, so the caller's picture may change."""

    def __init__(self, room: NDArray[np.bool_]) -> None:
        self.available = room
        self.height, self.width = room.shape


def check_region(name: str, value: object) -> RegionMask | str | None:
    from ..support.image_loading import load_image_file, normalize_image

    if value is None or (isinstance(value, str) and value == ELLIPSE):
        return value
    if isinstance(value, str | os.PathLike):
        if not os.path.exists(check_path(os.fspath(value))):
            raise InvalidValueError(f'{name} is neither "ellipse" nor a file: {validate.short_repr(os.fspath(value))}')
        room = _light_pixels(load_image_file(os.fspath(value)))
    elif isinstance(value, Image.Image):
        room = _light_pixels(normalize_image(value))
    elif isinstance(value, np.ndarray):
        room = _light_cells(name, value)
    else:
        raise validate.wrong_type(name, value, '"ellipse", or a mask: a PIL image, a NumPy array or a path')
    if not room.any():
        raise InvalidValueError(
            f"the mask in {name} has no room: text goes where it is light and opaque, and none of its pixels is"
        )
    return RegionMask(room)


def _light_pixels(image: Image.Image) -> NDArray[np.bool_]:
    light = np.asarray(image.convert("L")) >= _LIGHT
    return light & (np.asarray(image.getchannel("A")) >= _LIGHT) if "A" in image.getbands() else light


def _light_cells(name: str, array: NDArray[Any]) -> NDArray[np.bool_]:
    if array.ndim == 3 and array.dtype == np.uint8 and array.shape[2] in (3, 4) and array.size:
        return _light_pixels(Image.fromarray(array))
    if array.ndim != 2 or array.dtype.kind not in "biuf":
        raise InvalidValueError(
            f"an array in {name} holds numbers or booleans in the shape (height, width), or uint8 with 3 or 4 "
            f"channels; not {array.dtype} in the shape {array.shape}"
        )
    return array >= (_LIGHT if (array > 1).any() else 0.5)
