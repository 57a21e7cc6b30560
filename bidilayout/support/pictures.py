"""Users' own pictures: opened with clear errors, upright, and in eight bits."""

import math

import numpy as np
from PIL import Image, UnidentifiedImageError

from .errors import FileError, warn
from .escaping import quoted
from .files import file_error

ORIENTATION, _X_RESOLUTION = 0x0112, 0x011A  # EXIF
_SPACES = (b"GRAY", b"RGB ", b"CMYK")  # as an ICC profile names them
DAMAGED = (OSError, SyntaxError, ValueError, Image.DecompressionBombError)  # what Pillow raises for a bad file


def open_picture(path: str) -> Image.Image:
    """As a viewer shows it, in a mode that can be drawn on. `info` keeps its resolution and colour profile."""
    try:
        with Image.open(path) as image:
            # A camera's JPEG may hold a preview as a second frame.
            if getattr(image, "is_animated", False) and image.format != "MPO":
                warn(f"{quoted(path)} has several frames or pages; only the first is used")
            shown = as_shown(image)
            return image.copy() if shown is image else shown
    except UnidentifiedImageError:
        raise FileError(f"{quoted(path)} is no picture in a format that Pillow reads") from None
    except DAMAGED as error:
        raise file_error("read the picture", path, error) from None


def as_shown(image: Image.Image) -> Image.Image:
    """Turned as its EXIF data says, and in one of the modes 1, L, LA, RGB, RGBA and CMYK."""
    image.load()
    if "dpi" in image.info and not resolution_of(image):
        image = _without_resolution(image)
    if (orientation := image.getexif().get(ORIENTATION, 1)) != 1:
        from PIL import ImageOps

        image = ImageOps.exif_transpose(image) or image
        if orientation in (5, 6, 7, 8) and "dpi" in image.info:
            image.info["dpi"] = image.info["dpi"][::-1]
    if image.mode.startswith(("I", "F")):
        return _in_eight_bits(image)
    if "transparency" in image.info or image.mode not in ("1", "L", "LA", "RGB", "RGBA", "CMYK"):
        image = image.convert("LA") if image.mode == "La" else image
        return image.convert("RGBA" if image.has_transparency_data else "RGB")
    return image


def resolution_of(image: Image.Image) -> tuple[float, float] | None:
    """Where the file has none, Pillow gives 1 for a TIFF, and 72 for a JPEG with EXIF data."""
    dpi = image.info.get("dpi")
    if not dpi or not all(1 < own < math.inf for own in dpi):
        return None
    is_made_up = image.format in ("JPEG", "MPO") and image.info.get("jfif_unit") not in (1, 2)
    return None if is_made_up and _X_RESOLUTION not in image.getexif() else (float(dpi[0]), float(dpi[1]))


def _without_resolution(image: Image.Image) -> Image.Image:
    copy = image.copy()  # the caller's own stays as it is
    copy.info["exif"] = image.getexif().tobytes()
    del copy.info["dpi"]
    return copy


def is_opaque(image: Image.Image) -> bool:
    return not image.has_transparency_data or image.getchannel("A").getextrema()[0] == 255


def profile_for(image: Image.Image, mode: str) -> bytes | None:
    """Its colour profile, if that is one for this mode. Readers reject any other."""
    profile: bytes | None = image.info.get("icc_profile")
    space = {"1": b"GRAY", "L": b"GRAY", "LA": b"GRAY", "CMYK": b"CMYK"}.get(mode, b"RGB ")
    return profile if profile and (profile[16:20] == space or profile[16:20] not in _SPACES) else None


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
