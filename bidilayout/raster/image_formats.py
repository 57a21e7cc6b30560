"""File formats: which one a name asks for, and the bytes of an image in it."""

import io
import os
from typing import Any

from PIL import Image

from ..block.bounds import PixelRect
from ..page.output_settings import Mode
from ..support import files, validate
from ..support.errors import InvalidValueError, LimitError, warn
from ..support.escaping import quoted
from ..support.image_loading import is_opaque, profile_for

NON_RASTER_FORMATS = ("SVG", "PDF", "JSON")
# Formats that Pillow knows only as another one with a mode or a setting.
_KINDS_OF = {"PBM": "PPM", "PGM": "PPM", "BW": "SGI", "J2K": "JPEG2000"}
_BY_SUFFIX = {".png": "PNG", ".jpg": "JPEG", ".jpeg": "JPEG", ".j2c": "J2K", ".jpc": "J2K"}
_BY_SUFFIX |= {f".{name.lower()}": name for name in (*NON_RASTER_FORMATS, *_KINDS_OF)}
_REFUSED = {".icns": "holds square icons, so the text would be stretched", ".pfm": "holds floating-point pixels"}
REQUIRED_MODES: dict[str, Mode] = {"PBM": "1", "XBM": "1", "MSP": "1", "PALM": "1", "PGM": "L", "BW": "L"}
_LONGEST_SIDE = {"JPEG": 65_500, "MPO": 65_500, "WEBP": 16_383, "AVIF": 32_768, "ICO": 256}
_LONGEST_SIDE |= dict.fromkeys(("GIF", "TGA", "SGI", "BW", "MSP"), 65_535) | {"PCX": 65_534}
_OPAQUE = ("JPEG", "MPO", "BMP", "DIB", "PPM", "PCX", "EPS")
WITH_CMYK = ("JPEG", "MPO", "TIFF", "EPS", "JPEG2000", "PDF", "IM")
_WITH_DPI = ("PNG", "JPEG", "MPO", "TIFF", "BMP", "DIB", "PDF")
_WITH_EXIF = ("WEBP", "AVIF")
_X_RESOLUTION, _Y_RESOLUTION, _RESOLUTION_UNIT, _INCH = 0x011A, 0x011B, 0x0128, 2
_SETTINGS: dict[str, dict[str, Any]] = {
    "JPEG": {"quality": 95, "subsampling": 0},
    "WEBP": {"lossless": True},
    "J2K": {"no_jp2": True},
}


def output_format_of(path: str, chosen: str | None = None) -> str:
    """The name, mostly Pillow's, of the format that is chosen, or else that the suffix asks for."""
    suffix = os.path.splitext(path)[1] if chosen is None else "." + validate.text("format", chosen).lstrip(".")
    if name := _BY_SUFFIX.get(suffix := suffix.lower()):  # asking Pillow would import all of its plug-ins
        return name
    if suffix in _REFUSED:
        raise InvalidValueError(f"a {suffix} file {_REFUSED[suffix]}; use .png")
    name = Image.registered_extensions().get(suffix, "" if chosen is None else chosen.upper())
    if name not in Image.SAVE:
        problem = (
            f"{quoted(path)} has no suffix of a known format" if chosen is None else f"{chosen!r} is no known format"
        )
        raise InvalidValueError(
            f"{problem}; use .png, .jpg, .webp, .svg, .pdf, .json or another that Pillow writes",
            code="unknown-output-format",
        )
    return name


def check_fits(name: str, frame: PixelRect, is_opaque: bool, mode: str | None = None) -> None:
    if max(frame.checked_for_size().size) > _LONGEST_SIDE.get(name, 2**31 - 1):
        width, height = frame.size
        raise LimitError(
            f"the image would be {width:,} by {height:,} pixels, but {name} holds at most "
            f"{_LONGEST_SIDE[name]:,} a side. Use PNG or PDF, or a smaller size."
        )
    if not is_opaque and name in _OPAQUE:
        raise InvalidValueError(
            f"{name} cannot hold a transparent background; use PNG or WebP, or give a colour",
            code="format-lacks-transparency",
            key="background",
        )
    if mode == "CMYK" and name not in WITH_CMYK:
        raise InvalidValueError(
            f"{name} cannot hold the mode 'CMYK'; use TIFF, JPEG or PDF, or give mode=\"RGB\"",
            code="format-lacks-cmyk",
            key="mode",
        )


def encode_image(image: Image.Image, name: str, compress_quickly: bool = False) -> bytes:
    """With the resolution and colour profile in its `info`. A hasty PNG is larger."""
    check_fits(name, PixelRect(0, 0, *image.size), True, image.mode)  # ink may have grown it
    settings = _SETTINGS.get(name, {}) | _resolution(image, name)
    if "icc_profile" in image.info:  # told nothing, Pillow would take it from there
        settings["icc_profile"] = profile_for(image, "RGB" if name == "WEBP" else REQUIRED_MODES.get(name, image.mode))
    if compress_quickly:
        settings["compress_level"] = 1
    if name == "ICO":
        settings["sizes"] = [image.size]
    if name == "GIF" and image.mode in ("RGBA", "LA"):
        image = _with_hard_edges(image)
    if name in REQUIRED_MODES and image.mode != REQUIRED_MODES[name]:
        image = image.convert(REQUIRED_MODES[name])
    data = io.BytesIO()
    data.name = "image.png"
    try:
        # Told by a file's name, Pillow imports only the plug-in that it needs.
        image.save(data, None if name == "PNG" else _KINDS_OF.get(name, name), **settings)
    except (OSError, ValueError, KeyError) as error:
        raise InvalidValueError(f"Pillow cannot write this {image.mode} image as {name}: {error}") from None
    return data.getvalue()


def _resolution(image: Image.Image, name: str) -> dict[str, Any]:
    if not (dpi := image.info.get("dpi")) or not all(dpi):
        return {}
    if name in _WITH_DPI:
        return {"dpi": dpi}
    if name in _WITH_EXIF:
        exif = Image.Exif()
        exif.update({_X_RESOLUTION: float(dpi[0]), _Y_RESOLUTION: float(dpi[1]), _RESOLUTION_UNIT: _INCH})
        return {"exif": exif}
    warn(
        f"{name} has no place for a resolution, so the dpi is not recorded; PNG, JPEG and TIFF have one",
        code="dpi-not-recorded",
        key="dpi",
    )
    return {}


def _with_hard_edges(image: Image.Image) -> Image.Image:
    """Pillow would make every pixel with any ink opaque, and so the text bold."""
    hard, alpha = image.convert("RGBA"), image.getchannel("A")
    if any(alpha.histogram()[1:-1]):
        warn(
            "a pixel of a GIF is either opaque or clear, so edges are jagged; use PNG or WebP, or give a background",
            code="jagged-gif",
            key="background",
        )
        half = (max(level for level, count in enumerate(alpha.histogram()) if count) + 1) // 2
        hard.putalpha(alpha.point(lambda level: 255 * (level >= half)))
    return hard


def save_image(image: Image.Image, path: str) -> None:
    """For pictures that exist only as pixels."""
    files.write_atomically(path, pixels_as(image, output_format_of(path)))


def pixels_as(image: Image.Image, name: str) -> bytes:
    if name in ("SVG", "JSON"):
        raise InvalidValueError(f"this picture cannot be written as {name}; use .png")
    if name in _OPAQUE and image.mode in ("RGBA", "LA"):
        check_fits(name, PixelRect(0, 0, *image.size), is_opaque(image))
        image = image.convert(image.mode[:-1])
    return encode_image(image, name)
