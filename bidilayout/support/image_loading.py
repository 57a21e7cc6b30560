"""Opening users' images: with clear errors, upright, with eight bits in a channel, and without their metadata."""

import importlib
import io
import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
from PIL import Image, UnidentifiedImageError

from .errors import Error, FileError, warn
from .escaping import quoted
from .files import file_error, read_bytes

if TYPE_CHECKING:
    from PIL.ImageCms import ImageCmsTransform

EXIF_ORIENTATION_TAG = 0x0112
_EXIF_X_RESOLUTION_TAG = 0x011A
UPRIGHT = 1  # the EXIF orientation of an image that needs no rotation
SIDEWAYS_ORIENTATIONS = (5, 6, 7, 8)  # the orientations that exchange width and height
_TO_UPRIGHT = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
_ICC_COLOR_SPACES = (b"GRAY", b"RGB ", b"CMYK")  # as an ICC profile names them
_ICC_COLOR_SPACE_BYTES = slice(16, 20)  # the place of that name in a profile's header
_ICC_COLOR_SPACE_OF_MODE = {"1": b"GRAY", "L": b"GRAY", "LA": b"GRAY", "CMYK": b"CMYK"}  # all other modes are RGB
# Pillow and its plug-ins raise these errors for a bad file.
DAMAGED_IMAGE_ERRORS = (OSError, SyntaxError, ValueError, EOFError, RuntimeError, Image.DecompressionBombError)
# A brand is a code of four letters by which a file names its format.
_HEIC_BRANDS = {b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx", b"hevm", b"hevs", b"mif1", b"msf1"}
_AVIF_BRANDS = {b"avif", b"avis"}


def load_image_file(path: str) -> Image.Image:
    """Read an image file, and return it as `normalize_image` does."""
    with open_image_data(read_bytes(path, action="read the image"), path) as image:
        warn_if_several_frames(image, path)
        return normalize_image(image)


@contextmanager
def open_image_data(data: bytes, path: str) -> Iterator[Image.Image]:
    """Open the bytes of an image file. Pillow's errors, here or within the `with` block, become a FileError."""
    try:
        yield _open_with_plugins(data, path)
    except Error:
        raise
    except DAMAGED_IMAGE_ERRORS as error:
        raise file_error("read the image", path, error) from None


def _open_with_plugins(data: bytes, path: str) -> Image.Image:
    """Open an image file's bytes, after loading the plug-in that Pillow needs for HEIC or AVIF."""
    brands = _file_type_brands(data)
    if brands & _AVIF_BRANDS:
        _load_avif_plugin(path)
    elif brands & _HEIC_BRANDS:
        _load_heic_plugin(path)
    try:
        return Image.open(io.BytesIO(data))
    except UnidentifiedImageError:
        if brands & (_AVIF_BRANDS | _HEIC_BRANDS):
            raise ValueError("the HEIC or AVIF file is damaged") from None
        raise FileError(
            f"{quoted(path)} is not an image in a format that Pillow reads, such as PNG or JPEG",
            code="unknown-image-format",
            path=path,
        ) from None


def _file_type_brands(data: bytes) -> set[bytes]:
    """Return the formats that a HEIC or AVIF file names in its first box (ISO/IEC 14496-12, 4.3)."""
    if data[4:8] != b"ftyp":
        return set()
    box = data[: min(int.from_bytes(data[:4]), 256)]  # the box starts with its length
    return {box[start : start + 4] for start in range(8, len(box), 4)}


def _load_heic_plugin(path: str) -> None:
    if "HEIF" in Image.OPEN:  # the program has registered one, perhaps with options
        return
    for name in ("pi_heif", "pillow_heif"):
        try:
            importlib.import_module(name).register_heif_opener()
        except ImportError:
            continue
        return
    raise _missing_plugin_error(path, "HEIC", "pi-heif")


def _load_avif_plugin(path: str) -> None:
    if ".avif" in Image.registered_extensions():
        return
    try:
        importlib.import_module("pillow_avif")  # it registers itself
    except ImportError:
        raise _missing_plugin_error(path, "AVIF", "pillow-avif-plugin") from None


def _missing_plugin_error(path: str, format: str, package: str) -> FileError:
    return FileError(
        f"{quoted(path)} is in the format {format}, which this Pillow cannot read by itself; "
        f"run `pip install {package}`, or convert the file to JPEG",
        code="image-needs-package",
        path=path,
        details={"format": format, "package": package},
    )


def warn_if_several_frames(image: Image.Image, path: str) -> None:
    """Warn that only the first frame of an animation, or the first page of a TIFF, is used."""
    # The further frames of a camera's JPEG are previews, and those of a Photoshop file are its layers.
    if image.format not in ("MPO", "PSD") and getattr(image, "is_animated", False):
        warn(f"{quoted(path)} has several frames or pages; only the first is used", code="several-frames", path=path)


def normalize_image(image: Image.Image) -> Image.Image:
    """Return a new image that is rotated as the EXIF data says, in one of the modes 1, L, LA, RGB, RGBA and CMYK.

    Its `info` has only the resolution and the colour profile. Pillow would write other entries into output files,
    and they may tell where and by whom a photograph was taken.
    """
    image.load()
    dpi = image.info["dpi"] if resolution_of(image) else None
    orientation = image.getexif().get(EXIF_ORIENTATION_TAG, UPRIGHT)
    result = image
    if orientation in _TO_UPRIGHT:
        result = result.transpose(_TO_UPRIGHT[orientation])
    if result.mode.startswith(("I", "F")):  # 16 or 32 bits in a pixel
        result = _to_eight_bits(result)
    elif "transparency" in result.info or result.mode not in ("1", "L", "LA", "RGB", "RGBA", "CMYK"):
        if result.mode == "La":  # Pillow can convert this mode only to LA
            result = result.convert("LA")
        result = result.convert("RGBA" if result.has_transparency_data else "RGB")
    if result is image:
        result = image.copy()
    profile = result.info.get("icc_profile")
    result.info = {"icc_profile": profile} if profile else {}
    if dpi:
        result.info["dpi"] = dpi[::-1] if orientation in SIDEWAYS_ORIENTATIONS else dpi
    return result


def resolution_of(image: Image.Image) -> tuple[float, float] | None:
    """Return the horizontal and vertical dots per inch that the image's file gives, or None if it gives none."""
    dpi = image.info.get("dpi")
    # Pillow reports 1 for a TIFF without a resolution.
    if not dpi or not all(1 < value < math.inf for value in dpi):
        return None
    # Pillow reports 72 for a JPEG that has EXIF data, but a resolution neither there nor in its JFIF header.
    has_jfif_resolution = image.info.get("jfif_unit") in (1, 2)  # per inch, or per centimetre
    if image.format in ("JPEG", "MPO") and not has_jfif_resolution and _EXIF_X_RESOLUTION_TAG not in image.getexif():
        return None
    return float(dpi[0]), float(dpi[1])


def is_opaque(image: Image.Image) -> bool:
    """Return whether every pixel of a normalised image is fully opaque."""
    return not image.has_transparency_data or image.getchannel("A").getextrema()[0] == 255


def profile_for(image: Image.Image, mode: str) -> bytes | None:
    """Return the image's colour profile, unless it is one for another mode. Readers would reject such a profile."""
    profile: bytes | None = image.info.get("icc_profile")
    if not profile:
        return None
    color_space = profile[_ICC_COLOR_SPACE_BYTES]
    if color_space in _ICC_COLOR_SPACES and color_space != _ICC_COLOR_SPACE_OF_MODE.get(mode, b"RGB "):
        return None
    return profile


def without_cmyk(image: Image.Image) -> Image.Image:
    """Convert a CMYK image to sRGB, through its colour profile if it has one. Return any other image as it is."""
    if image.mode != "CMYK":
        return image
    profile = profile_for(image, "CMYK")
    transform = _transform_to_srgb(profile) if profile else None
    converted = transform.apply(image) if transform else image.convert("RGB")
    converted.info = {key: value for key, value in image.info.items() if key != "icc_profile"}
    return converted


@lru_cache(maxsize=4)
def _transform_to_srgb(profile: bytes) -> "ImageCmsTransform | None":
    from PIL import ImageCms

    try:
        return ImageCms.buildTransform(io.BytesIO(profile), ImageCms.createProfile("sRGB"), "CMYK", "RGB")
    except (ImageCms.PyCMSError, ImportError) as error:  # Pillow can be built without LittleCMS
        warn(
            f"the colour profile of a CMYK image cannot be used ({error}), so its colours are only approximate",
            code="unusable-color-profile",
        )
        return None


def _to_eight_bits(image: Image.Image) -> Image.Image:
    """Scale the levels of a grey image with 16 or 32 bits to 8 bits. Pillow would cut them off at 255 instead."""
    levels = np.nan_to_num(np.asarray(image).astype(np.float32))
    highest = float(levels.max())
    # Only the 16-bit modes have a known range. For the others, the highest level tells which range is meant.
    if image.mode.startswith("I;16") or highest > 255:
        white_level = 65535
    elif image.mode == "F" and highest <= 1:
        white_level = 1
    else:
        white_level = 255
    scaled = levels * (255 / max(white_level, highest))
    grey = Image.fromarray((scaled + 0.5).clip(0, 255).astype(np.uint8))
    grey.info = {key: value for key, value in image.info.items() if key != "transparency"}
    if "transparency" in image.info:
        grey.putalpha(Image.fromarray(levels != image.info["transparency"]).convert("L"))
    return grey
