"""Knows the output formats: which one a file name asks for, what each can hold, and how Pillow writes it.

A format is identified by a name in capitals, which is Pillow's wherever Pillow has one.
"""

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
# Pillow knows each of these formats only as another format, with a certain mode or option.
_PILLOW_NAMES = {"PBM": "PPM", "PGM": "PPM", "BW": "SGI", "J2K": "JPEG2000"}
_FORMATS_BY_SUFFIX = {
    ".png": "PNG",
    ".jpg": "JPEG",
    ".jpeg": "JPEG",
    ".j2c": "J2K",
    ".jpc": "J2K",
    **{f".{format.lower()}": format for format in (*NON_RASTER_FORMATS, *_PILLOW_NAMES)},
}
_REASONS_TO_REFUSE = {
    ".icns": "holds square icons, so the text would be stretched",
    ".pfm": "holds floating-point pixels",
}

REQUIRED_MODES: dict[str, Mode] = {"PBM": "1", "XBM": "1", "MSP": "1", "PALM": "1", "PGM": "L", "BW": "L"}
FORMATS_WITH_CMYK = ("JPEG", "MPO", "TIFF", "EPS", "JPEG2000", "PDF", "IM")
_FORMATS_WITHOUT_ALPHA = ("JPEG", "MPO", "BMP", "DIB", "PPM", "PCX", "EPS")
_FORMATS_WITH_DPI = ("PNG", "JPEG", "MPO", "TIFF", "BMP", "DIB", "PDF")
_FORMATS_WITH_DPI_IN_EXIF = ("WEBP", "AVIF")
_MAX_SIDES = {
    "ICO": 256,
    "WEBP": 16_383,
    "AVIF": 32_768,
    "JPEG": 65_500,
    "MPO": 65_500,
    "PCX": 65_534,
    **dict.fromkeys(("GIF", "TGA", "SGI", "BW", "MSP"), 65_535),
}
_DEFAULT_MAX_SIDE = 2**31 - 1
_SAVE_OPTIONS: dict[str, dict[str, Any]] = {
    "JPEG": {"quality": 95, "subsampling": 0},
    "WEBP": {"lossless": True},
    "J2K": {"no_jp2": True},
}

_EXIF_X_RESOLUTION = 0x011A
_EXIF_Y_RESOLUTION = 0x011B
_EXIF_RESOLUTION_UNIT = 0x0128
_EXIF_INCH = 2


def output_format_of(path: str, chosen: str | None = None) -> str:
    """Return the name of the format that the caller has chosen, or else of the one that the path's suffix asks for."""
    suffix = os.path.splitext(path)[1] if chosen is None else "." + validate.text("format", chosen).lstrip(".")
    suffix = suffix.lower()
    if suffix in _FORMATS_BY_SUFFIX:  # asking Pillow would import all of its plug-ins
        return _FORMATS_BY_SUFFIX[suffix]
    if suffix in _REASONS_TO_REFUSE:
        raise InvalidValueError(f"a {suffix} file {_REASONS_TO_REFUSE[suffix]}; use .png")
    format = Image.registered_extensions().get(suffix, "" if chosen is None else chosen.upper())
    if format not in Image.SAVE:
        if chosen is None:
            problem = f"{quoted(path)} has no suffix of a known format"
        else:
            problem = f"{chosen!r} is not a known format"
        raise InvalidValueError(
            f"{problem}; use .png, .jpg, .webp, .svg, .pdf, .json or another that Pillow writes",
            code="unknown-output-format",
        )
    return format


def check_format_holds(format: str, frame: PixelRect, *, is_opaque: bool, mode: str | None = None) -> None:
    """Raise an error if the format cannot hold an image of this size, transparency or mode."""
    width, height = frame.checked_for_size().size
    max_side = _MAX_SIDES.get(format, _DEFAULT_MAX_SIDE)
    if max(width, height) > max_side:
        raise LimitError(
            f"the image would be {width:,} by {height:,} pixels, but {format} holds at most "
            f"{max_side:,} a side. Use PNG or PDF, or a smaller size."
        )
    if not is_opaque and format in _FORMATS_WITHOUT_ALPHA:
        raise InvalidValueError(
            f"{format} cannot hold a transparent background; use PNG or WebP, or give a colour",
            code="format-lacks-transparency",
            key="background",
        )
    if mode == "CMYK" and format not in FORMATS_WITH_CMYK:
        raise InvalidValueError(
            f"{format} cannot hold the mode 'CMYK'; use TIFF, JPEG or PDF, or give mode=\"RGB\"",
            code="format-lacks-cmyk",
            key="mode",
        )


def encode_image(image: Image.Image, format: str, compress_quickly: bool = False) -> bytes:
    """Return the file of an image, with the resolution and colour profile from its `info`.

    With `compress_quickly`, a PNG is written faster but is larger.
    """
    # The size is checked again, because the image may have grown to hold its ink.
    check_format_holds(format, PixelRect(0, 0, *image.size), is_opaque=True, mode=image.mode)
    options = _SAVE_OPTIONS.get(format, {}) | _resolution_options(image, format)
    saved_mode = REQUIRED_MODES.get(format, image.mode)
    if "icc_profile" in image.info:  # without this option, Pillow would write that profile even if it does not fit
        options["icc_profile"] = profile_for(image, "RGB" if format == "WEBP" else saved_mode)
    if compress_quickly:
        options["compress_level"] = 1
    if format == "ICO":
        options["sizes"] = [image.size]
    if image.mode != saved_mode:
        image = image.convert(saved_mode)
    if format == "GIF" and image.mode in ("RGBA", "LA"):
        image = _with_hard_edges(image)

    # If Pillow finds the format from a file's name, it imports only the plug-in that it needs. We use that for PNG.
    file = io.BytesIO()
    file.name = "image.png"
    pillow_format = None if format == "PNG" else _PILLOW_NAMES.get(format, format)
    try:
        image.save(file, pillow_format, **options)
    except (OSError, ValueError, KeyError) as error:
        raise InvalidValueError(f"Pillow cannot write this {image.mode} image as {format}: {error}") from None
    return file.getvalue()


def _resolution_options(image: Image.Image, format: str) -> dict[str, Any]:
    """Return the options with which Pillow records the image's dpi. Warn if the format cannot record it."""
    dpi = image.info.get("dpi")
    if not dpi or not all(dpi):
        return {}
    if format in _FORMATS_WITH_DPI:
        return {"dpi": dpi}
    if format in _FORMATS_WITH_DPI_IN_EXIF:
        exif = Image.Exif()
        exif[_EXIF_X_RESOLUTION] = float(dpi[0])
        exif[_EXIF_Y_RESOLUTION] = float(dpi[1])
        exif[_EXIF_RESOLUTION_UNIT] = _EXIF_INCH
        return {"exif": exif}
    warn(
        f"{format} has no place for a resolution, so the dpi is not recorded; PNG, JPEG and TIFF have one",
        code="dpi-not-recorded",
        key="dpi",
    )
    return {}


def _with_hard_edges(image: Image.Image) -> Image.Image:
    """Return an RGBA copy in which each pixel is opaque or transparent, as GIF needs. Warn if that changes any.

    Pillow would make every pixel with any ink opaque, and the text would look bold.
    """
    result = image.convert("RGBA")
    alpha = image.getchannel("A")
    pixel_counts = alpha.histogram()
    has_translucent_pixels = any(pixel_counts[1:-1])
    if has_translucent_pixels:
        warn(
            "a pixel of a GIF is either opaque or transparent, so edges are jagged; "
            "use PNG or WebP, or give a background",
            code="jagged-gif",
            key="background",
        )
        highest_alpha = max(level for level, count in enumerate(pixel_counts) if count)
        threshold = (highest_alpha + 1) // 2
        result.putalpha(alpha.point(lambda level: 255 if level >= threshold else 0))
    return result


def save_image(image: Image.Image, path: str) -> None:
    """Save an image that exists only as pixels, such as a diagram, in the format that the path's suffix asks for."""
    files.write_atomically(path, encode_pixels(image, output_format_of(path)))


def encode_pixels(image: Image.Image, format: str) -> bytes:
    """Do the same as `encode_image`, but first refuse SVG and JSON, and drop an unused alpha channel if necessary."""
    if format in ("SVG", "JSON"):
        raise InvalidValueError(f"this image cannot be written as {format}; use .png")
    if format in _FORMATS_WITHOUT_ALPHA and image.mode in ("RGBA", "LA"):
        check_format_holds(format, PixelRect(0, 0, *image.size), is_opaque=is_opaque(image))
        image = image.convert(image.mode.removesuffix("A"))
    return encode_image(image, format)
