"""File formats: which one a name asks for, and the bytes of an image in it."""

import io
import os

from PIL import Image

from ..page.bounds import Frame
from ..support import files, validate
from ..support.errors import InvalidValueError, LimitError
from .png import flat_png

OWN_FORMATS = ("SVG", "PDF", "JSON")
_COMMON = {".png": "PNG", ".jpg": "JPEG", ".jpeg": "JPEG"} | {f".{name.lower()}": name for name in OWN_FORMATS}
_LONGEST_SIDE = {"JPEG": 65_500, "MPO": 65_500, "WEBP": 16_383, "AVIF": 32_768, "ICO": 256}
_LONGEST_SIDE |= dict.fromkeys(("GIF", "TGA", "SGI"), 65_535) | {"PCX": 65_534}
_OPAQUE = ("JPEG", "MPO", "BMP", "DIB", "PPM", "PCX", "EPS")


def format_of(path: str, chosen: str | None = None) -> str:
    """Pillow's name for the format that is chosen, or else that the suffix asks for."""
    suffix = os.path.splitext(path)[1] if chosen is None else "." + validate.text("format", chosen).lstrip(".")
    if name := _COMMON.get(suffix.lower()):  # asking Pillow would import all of its plug-ins
        return name
    name = Image.registered_extensions().get(suffix.lower(), "" if chosen is None else chosen.upper())
    if name not in Image.SAVE:
        problem = f"{path!r} has no suffix of a known format" if chosen is None else f"{chosen!r} is no known format"
        raise InvalidValueError(f"{problem}; use .png, .jpg, .webp, .svg, .pdf, .json or another that Pillow writes")
    return name


def check_fits(name: str, frame: Frame, is_opaque: bool) -> None:
    if max(frame.checked().size) > _LONGEST_SIDE.get(name, 2**31 - 1):
        width, height = frame.size
        raise LimitError(
            f"the image would be {width:,} by {height:,} pixels, but {name} holds at most "
            f"{_LONGEST_SIDE[name]:,} a side. Use PNG or PDF, or a smaller size."
        )
    if not is_opaque and name in _OPAQUE:
        raise InvalidValueError(f"{name} cannot hold a transparent background; use PNG or WebP, or give a colour")


def encode(image: Image.Image, name: str, is_flat: bool = False) -> bytes:
    """`is_flat` says that the image has even colours, and no gradients or photographs."""
    check_fits(name, Frame(0, 0, *image.size), is_opaque=True)  # ink may have grown it
    if name == "PNG" and is_flat:
        return flat_png(image)
    settings = {
        "JPEG": {"quality": 95, "subsampling": 0},
        "WEBP": {"lossless": True},
        "ICO": {"sizes": [image.size]},
    }
    data = io.BytesIO()
    data.name = "image.png"
    try:
        # Told by a file's name, Pillow imports only the plug-in that it needs.
        image.save(data, None if name == "PNG" else name, **settings.get(name, {}))  # type: ignore[arg-type]
    except (OSError, ValueError, KeyError) as error:
        raise InvalidValueError(f"Pillow cannot write this {image.mode} image as {name}: {error}") from None
    return data.getvalue()


def save_image(image: Image.Image, path: str) -> None:
    """For pictures that exist only as pixels."""
    name = format_of(path)
    if name in ("SVG", "JSON"):
        raise InvalidValueError(f"this picture cannot be written as {name}; use .png")
    files.write_atomically(path, encode(image, name))
