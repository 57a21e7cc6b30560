"""Writes images into a PDF, as image XObjects (ISO 32000-1, 8.9.5).

PDF can decode the compressed pixels of most JPEG and PNG files, so those are copied as they are. Other images are
first compressed in one of these two formats. A file's metadata is never copied.
"""

import io
import struct
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from PIL import Image

from ...block.rect import Rect
from ...page.builders import print_zoom
from ...page.model import PageItem, PageModel, PastedItem
from ...page.source_images import SourceImage, crop_and_reduce
from ...raster.blending import separate_into_cmyk
from ...raster.png import COLOR_TYPES, SIGNATURE, read_chunks
from ...support.image_loading import is_opaque, open_image_data, profile_for
from ..common import pasted_page_transform
from .jpeg import without_metadata
from .objects import PdfObjects, StoredImage

_COLOR_SPACES = {"1": "/DeviceGray", "L": "/DeviceGray", "P": "/DeviceRGB", "RGB": "/DeviceRGB", "CMYK": "/DeviceCMYK"}
_MODES_WITHOUT_ALPHA = {"LA": "L", "RGBA": "RGB"}
_MODES_WITHOUT_RGB = ("1", "L", "LA", "CMYK")
_MODES_BY_PNG_COLOR_TYPE = {COLOR_TYPES[mode]: mode for mode in ("L", "RGB", "P")}  # the types that PDF can decode
_JPEG_QUALITY = 90
_PNG_PREDICTOR = 15  # tells PDF's Flate filter that each row starts with the number of its PNG filter

_ICC_COLOR_SPACE_FIELD = slice(16, 20)  # in the header of a colour profile
_CHANNELS_BY_ICC_COLOR_SPACE = {b"GRAY": 1, b"CMYK": 4}  # any other has 3

_FLIP_VERTICALLY = "1 0 0 -1 0 1"  # PDF draws an image with y upward
# For each EXIF orientation, this has the transform of the unit square, with y upward, that makes the image upright.
_UPRIGHT_TRANSFORMS = {
    2: "-1 0 0 1 1 0",
    3: "-1 0 0 -1 1 1",
    4: "1 0 0 -1 0 1",
    5: "0 -1 -1 0 1 1",
    6: "0 -1 1 0 0 1",
    7: "0 1 1 0 0 0",
    8: "0 1 -1 0 1 0",
}


class _EncodedImage(NamedTuple):
    """Compressed pixels, with all that is needed to store them in any PDF file."""

    data: bytes
    entries: dict[str, object]  # of the stream's dictionary
    profile: bytes | None = None  # an ICC colour profile
    alpha: "_EncodedImage | None" = None
    orientation: int = 1  # as in EXIF
    palette: bytes = b""  # red, green and blue for each index


@dataclass(eq=False, repr=False, kw_only=True)
class _PreparedImage(SourceImage):
    """An image that is already encoded for PDF. It has no `pixels`, so it is small to keep and to send."""

    encoded: _EncodedImage
    is_for_cmyk_page: bool

    def decoded(self) -> Image.Image:
        """Return the pixels. They are needed only if the image was encoded in RGB, but is then put on a CMYK page."""
        if self.data:
            return super().decoded()
        image = _decompress(self.encoded, self.size, _MODES_WITHOUT_ALPHA.get(self.mode, self.mode))
        if self.encoded.alpha:
            image.putalpha(_decompress(self.encoded.alpha, self.size, "L"))
        return image


def with_encoded_images(page: PageModel) -> PageModel:
    """Return the page with its pasted images reduced and compressed, as writing it would do.

    That is the slow part of writing a page with a photograph, and it needs no file. So another process can do it.
    """

    def encode_item(item: PageItem, max_image_scale: float) -> PageItem:
        if not isinstance(item, PastedItem):
            return item
        source = item.source
        if isinstance(source, PageModel):
            inner_scale = image_scale_of_pasted_page(item, source, max_image_scale)
            items = [encode_item(inner_item, inner_scale) for inner_item in source.items]
            return item._replace(source=replace(source, items=items))
        image = reduce_pasted_image(item, source, max_image_scale)
        encoded = _encode(image, for_cmyk_page=page.is_cmyk)
        fields_without_pixels = vars(image) | {"pixels": None}
        prepared = _PreparedImage(**fields_without_pixels, encoded=encoded, is_for_cmyk_page=page.is_cmyk)
        return item._replace(source=prepared, source_rect=Rect(0, 0, *image.size))

    return replace(page, items=[encode_item(item, print_zoom(page)) for item in page.items])


def reduce_pasted_image(item: PastedItem, image: SourceImage, max_image_scale: float) -> SourceImage:
    """Return the part of the item's image that it shows, with at most `max_image_scale` pixels in a unit."""
    width, height = item.size
    return crop_and_reduce(image, item.source_rect, width * max_image_scale, height * max_image_scale)


def image_scale_of_pasted_page(item: PastedItem, page: PageModel, max_image_scale: float) -> float:
    """Convert `max_image_scale` from the units around the item to those of the page that the item shows."""
    zoom = pasted_page_transform(item)[0]
    return max(max_image_scale * zoom, print_zoom(page))


def image_operators(objects: PdfObjects, image: SourceImage) -> str:
    """Return the operators that fill the unit square with the image, with y downward. The file stores it only once."""
    key = (image.key, objects.is_cmyk)
    if key not in objects.images:
        encoded = _encoded_for_page(image, is_cmyk=objects.is_cmyk)
        objects.images[key] = StoredImage(_add_image(objects, encoded), encoded.orientation)
    reference, orientation = objects.images[key]
    operators = [f"{_FLIP_VERTICALLY} cm"]
    if orientation in _UPRIGHT_TRANSFORMS:
        operators.append(f"{_UPRIGHT_TRANSFORMS[orientation]} cm")
    operators.append(f"{objects.resource_name('XObject', reference)} Do")
    return " ".join(operators)


def _add_image(objects: PdfObjects, image: _EncodedImage) -> str:
    """Add an image to the file, with its colour profile and its alpha channel, and return the reference to it."""
    entries = {"Type": "/XObject", "Subtype": "/Image", **image.entries}
    if image.profile:
        if image.profile not in objects.color_profiles:
            channel_count = _CHANNELS_BY_ICC_COLOR_SPACE.get(image.profile[_ICC_COLOR_SPACE_FIELD], 3)
            objects.color_profiles[image.profile] = objects.add_stream(image.profile, N=channel_count)
        entries["ColorSpace"] = f"[/ICCBased {objects.color_profiles[image.profile]}]"
    if image.palette:
        highest_index = len(image.palette) // 3 - 1
        entries["ColorSpace"] = f"[/Indexed {entries['ColorSpace']} {highest_index} <{image.palette.hex()}>]"
    if image.alpha:
        entries["SMask"] = _add_image(objects, image.alpha)
    return objects.add_stream(image.data, **entries)


def _encoded_for_page(image: SourceImage, *, is_cmyk: bool) -> _EncodedImage:
    """Return the image as it is stored in the file. It is encoded now, unless that has been done.

    A CMYK page must get no RGB image, but an RGB page can take an image that was prepared for CMYK.
    """
    if not isinstance(image, _PreparedImage):
        return _encode(image, for_cmyk_page=is_cmyk)
    if image.is_for_cmyk_page or not is_cmyk or image.mode in _MODES_WITHOUT_RGB:
        return image.encoded
    # The cache is not used. It takes this image for its original, whose pixels may differ slightly, and so the result
    # would depend on what this process has encoded before.
    return _encode.__wrapped__(image, for_cmyk_page=True)


@lru_cache(maxsize=8)
def _encode(source: SourceImage, *, for_cmyk_page: bool) -> _EncodedImage:
    """Encode an image for PDF. The result is cached, because a batch may write the same image into many files."""
    can_keep_colors = not for_cmyk_page or source.mode in _MODES_WITHOUT_RGB
    if source.data and can_keep_colors:
        with open_image_data(source.data, source.path) as file_image:
            is_jpeg = file_image.format in ("JPEG", "MPO")
            copied = _from_jpeg(source.data, file_image) if is_jpeg else _from_png(source.data)
            if copied:
                profile = profile_for(file_image, file_image.mode)
                return copied._replace(profile=profile, orientation=source.orientation)

    image = source.decoded()
    alpha = None if is_opaque(image) else _compress(image.getchannel("A"), is_lossy=False)
    colors = image.convert(_MODES_WITHOUT_ALPHA.get(image.mode, image.mode))
    profile = profile_for(image, colors.mode)
    if for_cmyk_page and colors.mode == "RGB":
        colors = separate_into_cmyk(colors)
        profile = None
    return _compress(colors, is_lossy=source.is_lossy)._replace(profile=profile, alpha=alpha)


def _compress(image: Image.Image, *, is_lossy: bool) -> _EncodedImage:
    """Compress an image that has no alpha channel: as JPEG if it was lossy already, or else as PNG."""
    file = io.BytesIO()
    if is_lossy and image.mode != "1":
        image.save(file, "JPEG", quality=_JPEG_QUALITY)
        encoded = _from_jpeg(file.getvalue(), Image.open(file))
    elif image.mode == "CMYK":
        # PNG has no CMYK, but its filters treat any four bytes of a pixel alike.
        Image.frombytes("RGBA", image.size, image.tobytes()).save(file, "PNG")
        encoded = _from_png(file.getvalue(), holds_cmyk=True)
    else:
        image.save(file, "PNG")
        encoded = _from_png(file.getvalue())
    assert encoded is not None
    return encoded


def _decompress(encoded: _EncodedImage, size: tuple[int, int], mode: str) -> Image.Image:
    """Undo `_compress` for an image in the mode "L" or "RGB"."""
    if encoded.entries["Filter"] == "/DCTDecode":
        return Image.frombytes(mode, size, encoded.data, "jpeg", mode, "")
    return Image.frombytes(mode, size, encoded.data, "zip", mode)


def _from_jpeg(file: bytes, image: Image.Image) -> _EncodedImage | None:
    """Return the pixels of a JPEG file, or None if PDF cannot decode them. `image` is that file, opened by Pillow."""
    pixels = without_metadata(file)
    if pixels is None:
        return None
    entries: dict[str, object] = {
        "Width": image.width,
        "Height": image.height,
        "BitsPerComponent": 8,
        "Filter": "/DCTDecode",
        "ColorSpace": _COLOR_SPACES[image.mode],
    }
    if image.mode == "CMYK":  # JPEG files store the inks inverted, as Photoshop does
        entries["Decode"] = "[1 0 1 0 1 0 1 0]"
    return _EncodedImage(pixels, entries)


def _from_png(file: bytes, *, holds_cmyk: bool = False) -> _EncodedImage | None:
    """Return the pixels of a PNG file, or None if the file is no PNG or PDF cannot decode them.

    PDF knows PNG's filters, but neither its interlacing nor its transparency. With `holds_cmyk`, the four channels of
    an RGBA file are taken for inks.
    """
    if not file.startswith(SIGNATURE):
        return None
    chunks = list(read_chunks(file))
    chunks_by_kind = dict(chunks)
    _, header = chunks[0]
    width, height, bit_depth, color_type, _, _, is_interlaced = struct.unpack_from(">IIBBBBB", header)
    mode = "CMYK" if holds_cmyk else _MODES_BY_PNG_COLOR_TYPE.get(color_type)
    if mode is None or is_interlaced or bit_depth > 8 or b"tRNS" in chunks_by_kind:
        return None
    channel_count = Image.getmodebands(mode)
    entries: dict[str, object] = {
        "Width": width,
        "Height": height,
        "BitsPerComponent": bit_depth,
        "Filter": "/FlateDecode",
        "ColorSpace": _COLOR_SPACES[mode],
        "DecodeParms": (
            f"<</Predictor {_PNG_PREDICTOR} /Colors {channel_count} /BitsPerComponent {bit_depth} /Columns {width}>>"
        ),
    }
    pixels = b"".join(data for kind, data in chunks if kind == b"IDAT")
    return _EncodedImage(pixels, entries, palette=chunks_by_kind[b"PLTE"] if mode == "P" else b"")
