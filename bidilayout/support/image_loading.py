"""Opens users' images: with clear errors, upright, in eight bits, and without their metadata."""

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

ORIENTATION, _X_RESOLUTION = 0x0112, 0x011A  # EXIF
SIDEWAYS = (5, 6, 7, 8)  # the orientations that exchange width and height
_TO_UPRIGHT = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
_SPACES = (b"GRAY", b"RGB ", b"CMYK")  # as an ICC profile names them
# What Pillow and its plug-ins raise for a bad file.
DAMAGED_IMAGE_ERRORS = (OSError, SyntaxError, ValueError, EOFError, RuntimeError, Image.DecompressionBombError)
_HEIC_BRANDS = {b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx", b"hevm", b"hevs", b"mif1", b"msf1"}
_AVIF_BRANDS = {b"avif", b"avis"}


def load_image_file(path: str) -> Image.Image:
    """Read an image file, and return it as `as_shown` does."""
    with open_image_data(read_bytes(path, action="read the picture"), path) as image:
        warn_if_several_frames(image, path)
        return normalize_image(image)


@contextmanager
def open_image_data(data: bytes, path: str) -> Iterator[Image.Image]:
    """Open the bytes of an image file. Pillow's errors, here or within the `with` block, become a FileError."""
    try:
        yield _identify(data, path)
    except Error:
        raise
    except DAMAGED_IMAGE_ERRORS as error:
        raise file_error("read the picture", path, error) from None


def _identify(data: bytes, path: str) -> Image.Image:
    brands = _brands(data)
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
            f"{quoted(path)} is no picture in a format that Pillow reads, such as PNG or JPEG",
            code="unknown-image-format",
            path=path,
        ) from None


def _brands(data: bytes) -> set[bytes]:
    """Return the formats that a HEIC or AVIF file names in its first box (ISO/IEC 14496-12, 4.3)."""
    if data[4:8] != b"ftyp":
        return set()
    box = data[: min(int.from_bytes(data[:4]), 256)]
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
    raise _missing_plugin(path, "HEIC", "pi-heif")


def _load_avif_plugin(path: str) -> None:
    if ".avif" in Image.registered_extensions():
        return
    try:
        importlib.import_module("pillow_avif")  # it registers itself
    except ImportError:
        raise _missing_plugin(path, "AVIF", "pillow-avif-plugin") from None


def _missing_plugin(path: str, format: str, package: str) -> FileError:
    return FileError(
        f"{quoted(path)} is in the format {format}, which this Pillow cannot read by itself; "
        f"run `pip install {package}`, or convert the file to JPEG",
        code="image-needs-package",
        path=path,
        details={"format": format, "package": package},
    )


def warn_if_several_frames(image: Image.Image, path: str) -> None:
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
    orientation = image.getexif().get(ORIENTATION, 1)
    shown = image
    if orientation in _TO_UPRIGHT:
        shown = shown.transpose(_TO_UPRIGHT[orientation])
    if shown.mode.startswith(("I", "F")):
        shown = _in_eight_bits(shown)
    elif "transparency" in shown.info or shown.mode not in ("1", "L", "LA", "RGB", "RGBA", "CMYK"):
        shown = shown.convert("LA") if shown.mode == "La" else shown
        shown = shown.convert("RGBA" if shown.has_transparency_data else "RGB")
    if shown is image:
        shown = image.copy()
    profile = shown.info.get("icc_profile")
    shown.info = {"icc_profile": profile} if profile else {}
    if dpi:
        shown.info["dpi"] = dpi[::-1] if orientation in SIDEWAYS else dpi
    return shown


def resolution_of(image: Image.Image) -> tuple[float, float] | None:
    """Where the file has none, Pillow gives 1 for a TIFF, and 72 for a JPEG with EXIF data."""
    dpi = image.info.get("dpi")
    if not dpi or not all(1 < own < math.inf for own in dpi):
        return None
    is_made_up = image.format in ("JPEG", "MPO") and image.info.get("jfif_unit") not in (1, 2)
    return None if is_made_up and _X_RESOLUTION not in image.getexif() else (float(dpi[0]), float(dpi[1]))


def is_opaque(image: Image.Image) -> bool:
    return not image.has_transparency_data or image.getchannel("A").getextrema()[0] == 255


def profile_for(image: Image.Image, mode: str) -> bytes | None:
    """Its colour profile, if that is one for this mode. Readers reject any other."""
    profile: bytes | None = image.info.get("icc_profile")
    space = {"1": b"GRAY", "L": b"GRAY", "LA": b"GRAY", "CMYK": b"CMYK"}.get(mode, b"RGB ")
    return profile if profile and (profile[16:20] == space or profile[16:20] not in _SPACES) else None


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


def _in_eight_bits(image: Image.Image) -> Image.Image:
    """Pillow would cut levels off at 255. Only 16-bit modes have a known range; of the others, the values tell."""
    levels = np.nan_to_num(np.asarray(image).astype(np.float32))
    highest = float(levels.max())
    white = (
        65535 if image.mode.startswith("I;16") or highest > 255 else 1 if image.mode == "F" and highest <= 1 else 255
    )
    grey = Image.fromarray((levels * (255 / max(white, highest)) + 0.5).clip(0, 255).astype(np.uint8))
    grey.info = {key: value for key, value in image.info.items() if key != "transparency"}
    if "transparency" in image.info:
        grey.putalpha(Image.fromarray(levels != image.info["transparency"]).convert("L"))
    return grey
