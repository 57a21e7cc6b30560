"""The images that users put on pages, as backgrounds or pasted into boxes.

Images with the same content compare equal, so each is decoded, reduced and embedded only once.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

from PIL import Image

from ..block.rect import Rect
from ..support.image_loading import (
    EXIF_ORIENTATION_TAG,
    SIDEWAYS_ORIENTATIONS,
    UPRIGHT,
    is_opaque,
    normalize_image,
    open_image_data,
    resolution_of,
    warn_if_several_frames,
)

PRINT_DPI = 300
_LOSSY_FORMATS = ("JPEG", "MPO", "HEIF")
# A PNG can have an orientation only if it holds one of these: an EXIF chunk, EXIF data as text, or XMP data.
_SIGNS_OF_PNG_ORIENTATION = (b"eXIf", b"Raw profile type", b"Orientation")
_MIN_PHOTOGRAPH_PIXELS = 250_000
_MAX_DRAWING_COLORS = 4096  # an image with more colours is taken for a photograph
_SIZE_TOLERANCE = 1e-6  # a float's error must not add a row of pixels
_REDUCING_GAP = 3  # Pillow's shortcut for large reductions; at this value it does not visibly change the result


@dataclass(eq=False, repr=False)
class SourceImage:
    """An image, held either as the bytes of its file or as pixels."""

    key: object  # images with equal keys have the same content
    size: tuple[int, int]  # the size after the EXIF orientation is applied
    dpi: tuple[float, float] | None
    mode: str
    is_lossy: bool  # the image has been a JPEG or HEIC file, so nothing is gained by storing it without loss
    pixels: Image.Image | None = None
    # An image without `pixels` has these instead. Writers can then embed the file's bytes as they are.
    path: str = ""
    data: bytes = b""
    orientation: int = UPRIGHT

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SourceImage) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    def decoded(self) -> Image.Image:
        """Return the upright pixels. They may be shared, so copy them before drawing on them."""
        return _decode_file(self) if self.pixels is None else self.pixels


@lru_cache(maxsize=2)
def _decode_file(source: SourceImage) -> Image.Image:
    with open_image_data(source.data, source.path) as image:
        return normalize_image(image)


def _digest(data: bytes) -> bytes:
    import hashlib  # this loads OpenSSL, which a page without images does not need

    return hashlib.sha256(data).digest()


def source_image_of_file(data: bytes, path: str) -> SourceImage:
    """Return the SourceImage for the bytes of an image file. Only the file's header is decoded now."""
    with open_image_data(data, path) as image:
        orientation = _read_orientation(image, data)
        warn_if_several_frames(image, path)
    size = image.size
    dpi = resolution_of(image)
    if orientation in SIDEWAYS_ORIENTATIONS:
        if image.format != "TIFF":  # Pillow already reports the upright size of a TIFF
            size = size[::-1]
        if dpi:
            dpi = dpi[::-1]
    return SourceImage(
        key=_digest(data),
        size=size,
        dpi=dpi,
        mode=image.mode,
        is_lossy=image.format in _LOSSY_FORMATS,
        path=path,
        data=data,
        orientation=orientation,
    )


def _read_orientation(image: Image.Image, data: bytes) -> int:
    """Return the EXIF orientation of an opened file whose bytes are `data`."""
    # If a PNG has no EXIF data before its pixels, `getexif` decodes the pixels to look for some after them.
    if image.format == "PNG" and not any(sign in data for sign in _SIGNS_OF_PNG_ORIENTATION):
        return UPRIGHT
    orientation: int = image.getexif().get(EXIF_ORIENTATION_TAG, UPRIGHT)
    return orientation


def source_image_of(image: Image.Image) -> SourceImage:
    """Return the SourceImage for a Pillow image. It holds a copy, so the caller may change the image afterwards."""
    pixels = normalize_image(image)
    dpi = resolution_of(pixels)
    key = (_digest(pixels.tobytes()), pixels.mode, pixels.size, pixels.info.get("icc_profile"), dpi)
    return SourceImage(key, pixels.size, dpi, pixels.mode, is_lossy=image.format in _LOSSY_FORMATS, pixels=pixels)


def crop_and_reduce(source: SourceImage, source_rect: Rect, width: float, height: float) -> SourceImage:
    """Return a part of the image, reduced to at most `width` by `height` pixels. It is never enlarged.

    If nothing is cropped or reduced, the result is `source` itself.
    """
    new_width = math.ceil(min(width, source_rect.right - source_rect.left) - _SIZE_TOLERANCE)
    new_height = math.ceil(min(height, source_rect.bottom - source_rect.top) - _SIZE_TOLERANCE)
    if (new_width, new_height) == source.size and source_rect == (0, 0, new_width, new_height):
        return source
    return _resize(source, source_rect, (max(new_width, 1), max(new_height, 1)))


@lru_cache(maxsize=8)
def _resize(source: SourceImage, source_rect: Rect, size: tuple[int, int]) -> SourceImage:
    image = source.decoded()
    if image.mode == "1":  # in this mode Pillow would only pick pixels, and not blend them
        image = image.convert("L")
    pixels = image.resize(size, Image.Resampling.LANCZOS, source_rect, _REDUCING_GAP)
    key = (source.key, source_rect, size)
    return SourceImage(key, size, dpi=None, mode=image.mode, is_lossy=source.is_lossy, pixels=pixels)


@lru_cache(maxsize=8)
def check_decodes(source: SourceImage) -> None:
    """Raise an error now if the image's file is damaged. The cache saves decoding the same file again."""
    source.decoded()


def is_photograph(image: Image.Image) -> bool:
    """Return whether an image is large, opaque and rich in colours. Stored without loss, it would take megabytes."""
    is_large = image.width * image.height >= _MIN_PHOTOGRAPH_PIXELS
    return is_large and is_opaque(image) and not image.getcolors(_MAX_DRAWING_COLORS)
