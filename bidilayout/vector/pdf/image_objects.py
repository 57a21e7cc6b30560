"""Writes images into a PDF. The compressed pixels of a JPEG or PNG file go in as they are; its metadata never does."""

import io
from functools import lru_cache
from typing import NamedTuple

from PIL import Image

from ...page.source_images import SourceImage
from ...raster.blending import separated
from ...raster.png import SIGNATURE, chunks_of
from ...support.image_loading import is_opaque, open_image_data, profile_for
from .jpeg import without_metadata
from .objects import PdfObjects

_SPACES = {"1": "/DeviceGray", "L": "/DeviceGray", "RGB": "/DeviceRGB", "CMYK": "/DeviceCMYK"}
# For each EXIF orientation: from the stored picture's unit square to the upright one's, y upward.
_UPRIGHT = {2: "-1 0 0 1 1 0", 3: "-1 0 0 -1 1 1", 4: "1 0 0 -1 0 1", 5: "0 -1 -1 0 1 1", 6: "0 -1 1 0 0 1"}
_UPRIGHT |= {7: "0 1 1 0 0 0", 8: "0 1 -1 0 1 0"}
_QUALITY = 90


class _Packed(NamedTuple):
    data: bytes
    entries: dict[str, object]
    profile: bytes | None = None
    alpha: "_Packed | None" = None
    orientation: int = 1
    palette: bytes = b""  # red, green and blue for each index


def draw_picture(objects: PdfObjects, picture: SourceImage) -> str:
    """The operators that fill the unit square with it, y downward. It is stored once."""
    key = picture.key, objects.is_cmyk
    if key not in objects.known:
        packed = _packed(picture, objects.is_cmyk)
        objects.known[key] = _stored(objects, packed)
        objects.known[key, "turn"] = f"{_UPRIGHT[packed.orientation]} cm " if packed.orientation in _UPRIGHT else ""
    return f"1 0 0 -1 0 1 cm {objects.known[key, 'turn']}{objects.resource_name('XObject', objects.known[key])} Do"


def _stored(objects: PdfObjects, packed: _Packed) -> str:
    entries = {"Type": "/XObject", "Subtype": "/Image", **packed.entries}
    if packed.profile:
        if packed.profile not in objects.known:
            channels = {b"GRAY": 1, b"CMYK": 4}.get(packed.profile[16:20], 3)
            objects.known[packed.profile] = objects.add_stream(packed.profile, N=channels)
        entries["ColorSpace"] = f"[/ICCBased {objects.known[packed.profile]}]"
    if packed.palette:
        highest_index = len(packed.palette) // 3 - 1
        entries["ColorSpace"] = f"[/Indexed {entries['ColorSpace']} {highest_index} <{packed.palette.hex()}>]"
    if packed.alpha:
        entries["SMask"] = _stored(objects, packed.alpha)
    return objects.add_stream(packed.data, **entries)


@lru_cache(maxsize=4)
def _packed(picture: SourceImage, is_cmyk: bool) -> _Packed:
    """Kept for a batch that writes a file for each row."""
    if picture.data and (not is_cmyk or picture.mode in ("1", "L", "CMYK")):
        with open_image_data(picture.data, picture.path) as stored:
            packed = _jpeg(picture.data, stored) if stored.format in ("JPEG", "MPO") else _png(picture.data)
            if packed:
                return packed._replace(profile=profile_for(stored, stored.mode), orientation=picture.orientation)
    image = picture.decoded()
    alpha = None if is_opaque(image) else _compressed(image.getchannel("A"), False)
    colors = image.convert({"LA": "L", "RGBA": "RGB"}.get(image.mode, image.mode))
    profile = profile_for(image, colors.mode)
    if is_cmyk and colors.mode == "RGB":
        colors, profile = separated(colors), None
    return _compressed(colors, picture.is_lossy)._replace(profile=profile, alpha=alpha)


def _compressed(image: Image.Image, is_lossy: bool) -> _Packed:
    file = io.BytesIO()
    packed: _Packed | None
    if is_lossy and image.mode != "1":
        image.save(file, "JPEG", quality=_QUALITY)
        packed = _jpeg(file.getvalue(), Image.open(file))
    else:  # PNG has no CMYK, but any four bytes go through its filters alike
        (Image.frombytes("RGBA", image.size, image.tobytes()) if image.mode == "CMYK" else image).save(file, "PNG")
        packed = _png(file.getvalue(), image.mode == "CMYK")
    assert packed is not None
    return packed


def _jpeg(data: bytes, image: Image.Image) -> _Packed | None:
    if (pixels := without_metadata(data)) is None:
        return None
    entries: dict[str, object] = {"Width": image.width, "Height": image.height, "BitsPerComponent": 8}
    entries |= {"Filter": "/DCTDecode", "ColorSpace": _SPACES[image.mode]}
    if image.mode == "CMYK":  # JPEG has the inks inverted, after Photoshop
        entries["Decode"] = "[1 0 1 0 1 0 1 0]"
    return _Packed(pixels, entries)


def _png(data: bytes, is_cmyk: bool = False) -> _Packed | None:
    """PDF's Flate filter takes PNG's predictors, but neither interlacing nor alpha among the colours."""
    if not data.startswith(SIGNATURE):
        return None
    chunks = list(chunks_of(data))
    header, others = chunks[0][1], dict(chunks)
    width, depth, kind = int.from_bytes(header[:4]), header[8], header[9]
    if header[12] or depth > 8 or b"tRNS" in others or (kind not in (0, 2, 3) and not is_cmyk):
        return None
    space, channels = ("/DeviceCMYK", 4) if is_cmyk else ("/DeviceRGB", 3) if kind == 2 else ("/DeviceGray", 1)
    entries: dict[str, object] = {"Width": width, "Height": int.from_bytes(header[4:8]), "BitsPerComponent": depth}
    entries |= {"Filter": "/FlateDecode", "ColorSpace": "/DeviceRGB" if kind == 3 else space}
    entries["DecodeParms"] = f"<</Predictor 15 /Colors {channels} /BitsPerComponent {depth} /Columns {width}>>"
    pixels = b"".join(content for name, content in chunks if name == b"IDAT")
    return _Packed(pixels, entries, palette=others[b"PLTE"] if kind == 3 else b"")
