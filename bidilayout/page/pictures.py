"""A picture for a page. Equal pictures count as one, so each is decoded, reduced and embedded once."""

import math
from functools import lru_cache

from PIL import Image

from ..block.rect import Rect
from ..support.pictures import ORIENTATION, SIDEWAYS, as_shown, is_opaque, opened, resolution_of, warn_if_several_frames

PRINT_DPI = 300
_LOSSY_FORMATS = ("JPEG", "MPO", "HEIF")
_FEWEST_IN_A_PHOTOGRAPH, _MOST_FLAT_COLORS = 250_000, 4096  # pixels, and colours


class Picture:
    """It is a file's bytes, or else pixels. Its size is that of the upright picture."""

    def __init__(self, key: object, size: tuple[int, int], dpi: tuple[float, float] | None, mode: str) -> None:
        self.key, self.size, self.dpi, self.mode = key, size, dpi, mode
        self.path, self.data, self.orientation = "", b"", 1
        self.pixels: Image.Image | None = None
        self.is_lossy = False  # it has been a JPEG or HEIC file, so nothing is gained by keeping it exact

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Picture) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    def decoded(self) -> Image.Image:
        """It may be shared, so it must be copied before it is drawn on."""
        return _decoded(self) if self.pixels is None else self.pixels


@lru_cache(maxsize=2)
def _decoded(picture: Picture) -> Image.Image:
    with opened(picture.data, picture.path) as image:
        return as_shown(image)


def _digest(data: bytes) -> bytes:
    import hashlib  # it loads OpenSSL, which a text alone does not need

    return hashlib.sha256(data).digest()


def picture_of_file(data: bytes, path: str) -> Picture:
    """Only its header is read."""
    with opened(data, path) as image:
        # For a PNG with no EXIF data before its pixels, Pillow would decode them to look for some after.
        has_exif = image.format != "PNG" or b"eXIf" in data or b"Raw profile type" in data or b"Orientation" in data
        orientation = image.getexif().get(ORIENTATION, 1) if has_exif else 1
        warn_if_several_frames(image, path)
    dpi, is_turned = resolution_of(image), orientation in SIDEWAYS
    size = image.size[::-1] if is_turned and image.format != "TIFF" else image.size  # Pillow turns a TIFF itself
    picture = Picture(_digest(data), size, dpi[::-1] if dpi and is_turned else dpi, image.mode)
    picture.path, picture.data, picture.orientation = path, data, orientation
    picture.is_lossy = image.format in _LOSSY_FORMATS
    return picture


def picture_of_image(given: Image.Image) -> Picture:
    """Of a copy, so the caller's image may change."""
    image = as_shown(given)
    key = (
        _digest(image.tobytes()),
        image.mode,
        image.size,
        image.info.get("icc_profile"),
        resolution_of(image),
    )
    picture = Picture(key, image.size, resolution_of(image), image.mode)
    picture.pixels = image
    picture.is_lossy = given.format in _LOSSY_FORMATS
    return picture


def reduced(picture: Picture, shown: Rect, width: float, height: float) -> Picture:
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
def _resized(picture: Picture, shown: Rect, size: tuple[int, int]) -> Picture:
    image = picture.decoded()
    image = image.convert("L") if image.mode == "1" else image
    smaller = Picture((picture.key, shown, size), size, None, image.mode)
    smaller.pixels, smaller.is_lossy = image.resize(size, Image.Resampling.LANCZOS, shown, 3), picture.is_lossy
    return smaller


@lru_cache(maxsize=8)
def check_decodes(picture: Picture) -> None:
    picture.decoded()


def is_photograph(image: Image.Image) -> bool:
    """A large, opaque one, which would take megabytes without loss."""
    is_large = image.width * image.height >= _FEWEST_IN_A_PHOTOGRAPH
    return is_large and is_opaque(image) and not image.getcolors(_MOST_FLAT_COLORS)
