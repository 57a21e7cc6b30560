"""A picture for a page. Equal pictures count as one, so each is decoded, reduced and embedded once."""

import math
from functools import lru_cache

from PIL import Image

from ..block.rect import Rect
from ..support.image_loading import (
    ORIENTATION,
    SIDEWAYS,
    is_opaque,
    normalize_image,
    open_image_data,
    resolution_of,
    warn_if_several_frames,
)

PRINT_DPI = 300
_LOSSY_FORMATS = ("JPEG", "MPO", "HEIF")
_FEWEST_IN_A_PHOTOGRAPH, _MOST_FLAT_COLORS = 250_000, 4096  # pixels, and colours


class SourceImage:
    """It is a file's bytes, or else pixels. Its size is that of the upright picture."""

    def __init__(self, key: object, size: tuple[int, int], dpi: tuple[float, float] | None, mode: str) -> None:
        self.key, self.size, self.dpi, self.mode = key, size, dpi, mode
        self.path, self.data, self.orientation = "", b"", 1
        self.pixels: Image.Image | None = None
        self.is_lossy = False  # it has been a JPEG or HEIC file, so nothing is gained by keeping it exact

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SourceImage) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    def decoded(self) -> Image.Image:
        """It may be shared, so it must be copied before it is drawn on."""
        return _decoded(self) if self.pixels is None else self.pixels


@lru_cache(maxsize=2)
def _decoded(picture: SourceImage) -> Image.Image:
    with open_image_data(picture.data, picture.path) as image:
        return normalize_image(image)


def _digest(data: bytes) -> bytes:
    import hashlib  # it loads OpenSSL, which a text alone does not need

    return hashlib.sha256(data).digest()


def picture_of_file(data: bytes, path: str) -> SourceImage:
    """Only its header is read."""
    with open_image_data(data, path) as image:
        # For a PNG with no EXIF data before its pixels, Pillow would decode them to look for some after.
        has_exif = image.format != "PNG" or b"eXIf" in data or b"Raw profile type" in data or b"Orientation" in data
        orientation = image.getexif().get(ORIENTATION, 1) if has_exif else 1
        warn_if_several_frames(image, path)
    dpi, is_turned = resolution_of(image), orientation in SIDEWAYS
    size = image.size[::-1] if is_turned and image.format != "TIFF" else image.size  # Pillow turns a TIFF itself
    picture = SourceImage(_digest(data), size, dpi[::-1] if dpi and is_turned else dpi, image.mode)
    picture.path, picture.data, picture.orientation = path, data, orientation
    picture.is_lossy = image.format in _LOSSY_FORMATS
    return picture


def source_image_of(given: Image.Image) -> SourceImage:
    """Of a copy, so the caller's image may change."""
    image = normalize_image(given)
    key = (
        _digest(image.tobytes()),
        image.mode,
        image.size,
        image.info.get("icc_profile"),
        resolution_of(image),
    )
    picture = SourceImage(key, image.size, resolution_of(image), image.mode)
    picture.pixels = image
    picture.is_lossy = given.format in _LOSSY_FORMATS
    return picture


def crop_and_reduce(picture: SourceImage, shown: Rect, width: float, height: float) -> SourceImage:
    """A part of it, in no more pixels than these."""
    size = (
        math.ceil(min(width, shown.right - shown.left) - 1e-6),
        math.ceil(min(height, shown.bottom - shown.top) - 1e-6),
    )
    return (
        picture
        if size == picture.size and shown == (0, 0, *size)
        else _resized(picture, shown, (max(size[0], 1), max(size[1], 1)))
    )


@lru_cache(maxsize=8)
def _resized(picture: SourceImage, shown: Rect, size: tuple[int, int]) -> SourceImage:
    image = picture.decoded()
    image = image.convert("L") if image.mode == "1" else image
    smaller = SourceImage((picture.key, shown, size), size, None, image.mode)
    smaller.pixels, smaller.is_lossy = image.resize(size, Image.Resampling.LANCZOS, shown, 3), picture.is_lossy
    return smaller


@lru_cache(maxsize=8)
def check_decodes(picture: SourceImage) -> None:
    picture.decoded()


def is_photograph(image: Image.Image) -> bool:
    """A large, opaque one, which would take megabytes without loss."""
    is_large = image.width * image.height >= _FEWEST_IN_A_PHOTOGRAPH
    return is_large and is_opaque(image) and not image.getcolors(_MOST_FLAT_COLORS)
