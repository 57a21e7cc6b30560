"""Check the option `region`, which gives the text another shape than a rectangle: an ellipse, or a mask.

Text is placed on the mask's light pixels. Dark or transparent pixels stay empty.
"""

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
_THRESHOLD = 128  # out of 255: from here on, a pixel counts as light, or as opaque


class RegionMask:
    """The pixels on which text may be placed, as the array of booleans `available[y, x]`.

    The array is a copy, so the caller may change the image afterwards.
    """

    def __init__(self, available: NDArray[np.bool_]) -> None:
        self.available = available
        self.height, self.width = available.shape


def check_region(name: str, value: object) -> RegionMask | str | None:
    """Return None or "ellipse" unchanged, and a mask for an image, an array or the path of an image file."""
    from ..support.image_loading import load_image_file, normalize_image

    if value is None or (isinstance(value, str) and value == ELLIPSE):
        return value
    if isinstance(value, str | os.PathLike):
        path = os.fspath(value)
        if not os.path.exists(check_path(path)):
            raise InvalidValueError(f'{name} is neither "ellipse" nor a file: {validate.short_repr(path)}')
        available = _available_in_image(load_image_file(path))
    elif isinstance(value, Image.Image):
        available = _available_in_image(normalize_image(value))
    elif isinstance(value, np.ndarray):
        available = _available_in_array(name, value)
    else:
        raise validate.wrong_type(name, value, '"ellipse", or a mask: a PIL image, a NumPy array or a path')
    if not available.any():
        raise InvalidValueError(
            f"the mask in {name} has no space for text. Text is placed on light, opaque pixels, and the mask has none."
        )
    return RegionMask(available)


def check_inset_has_region(inset: float, region: RegionMask | str | None) -> None:
    """Raise an error if an inset is given without a region, from whose edge it is measured."""
    if inset and region is None:
        raise InvalidValueError(
            "inset is the distance from the edge of a region, but there is no region. "
            "For space around a rectangular box, give padding.",
            code="inset-without-region",
            key="inset",
        )


def _available_in_image(image: Image.Image) -> NDArray[np.bool_]:
    """Return which pixels are light and opaque."""
    is_light = np.asarray(image.convert("L")) >= _THRESHOLD
    if "A" not in image.getbands():
        return is_light
    is_opaque = np.asarray(image.getchannel("A")) >= _THRESHOLD
    return is_light & is_opaque


def _available_in_array(name: str, array: NDArray[Any]) -> NDArray[np.bool_]:
    """Return which elements are light, in an array of RGB or RGBA pixels, of grey levels or of booleans."""
    is_color_image = array.ndim == 3 and array.dtype == np.uint8 and array.shape[2] in (3, 4)
    if is_color_image and array.size:
        return _available_in_image(Image.fromarray(array))
    if array.ndim != 2 or array.dtype.kind not in "biuf":  # boolean, signed, unsigned or floating-point
        raise InvalidValueError(
            f"an array in {name} must hold numbers or booleans in the shape (height, width), or uint8 with 3 or 4 "
            f"channels, but it holds {array.dtype} in the shape {array.shape}"
        )
    # Grey levels go from 0 to 255 if any is above 1, and otherwise from 0 to 1.
    threshold = _THRESHOLD if (array > 1).any() else 0.5
    return array >= threshold
