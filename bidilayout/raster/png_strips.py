"""Writes PNG files quickly for many pages that share one background image, such as a batch of certificates.

Compressing a large background takes most of the time, and most of it is the same on every page. So the background is
compressed once, in horizontal strips that do not depend on each other. For each page, only the strips that its items
touch are rendered and compressed again. One after another, the strips form the zlib stream (RFC 1950) that PNG needs.
"""

import io
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from PIL import Image
from zlib_ng import zlib_ng  # Pillow uses it too; the standard zlib takes three times as long

from ..block.bounds import PixelRect
from ..page.model import PageModel
from ..page.source_images import SourceImage
from .backgrounds import BackgroundSpec, background_image
from .image_formats import encode_image
from .page_pixels import affected_pixels, render_part
from .png import SIGNATURE, make_chunk, read_chunks

_COMPRESSION_LEVEL = 5  # measured: about as small as Pillow's file, in little more than half the time of level 6
_RAW_DEFLATE = -15  # as zlib's `wbits`: the largest window, with no header and no checksum
_MEMORY_LEVEL = 9  # zlib's highest

_MIN_STRIP_HEIGHT = 16
_MAX_STRIP_HEIGHT = 512
_WANTED_STRIP_BYTES = 16_000  # after compression; starting a new strip costs a few hundred bytes

_ZLIB_HEADER = b"\x78\x9c"
_EMPTY_LAST_BLOCK = b"\x03\x00"  # ends a deflate stream
_ADLER_MODULUS = 65521


class _Strip(NamedTuple):
    """Some rows of an image, compressed."""

    chunk: bytes  # a complete IDAT chunk
    checksum: int  # the Adler-32 of the rows before compression
    length: int  # their length in bytes before compression


class _CompressedBackground(NamedTuple):
    file_start: bytes  # everything that comes before the first strip
    strip_height: int
    strips: list[_Strip]


def encode_png_on_background(page: PageModel, spec: BackgroundSpec) -> bytes:
    """Return the PNG file of a page whose background `spec` describes."""
    file_start, strip_height, background_strips = _compress_background(spec)
    width, height = spec.size
    strips = list(background_strips)
    for numbers in _changed_strips(page, strip_height, height):
        top = numbers.start * strip_height
        bottom = min(numbers.stop * strip_height, height)
        rows_above = min(top, 1)  # PNG's filters need the row above the first one
        image = render_part(page, PixelRect(0, top - rows_above, width, bottom))
        strips[numbers.start : numbers.stop] = _compress_strips(image, strip_height, skipped_rows=rows_above)
    stream_end = make_chunk(b"IDAT", _EMPTY_LAST_BLOCK + _combined_checksum(strips).to_bytes(4))
    return b"".join([file_start, *(strip.chunk for strip in strips), stream_end, make_chunk(b"IEND", b"")])


def _changed_strips(page: PageModel, strip_height: int, image_height: int) -> list[range]:
    """Return the numbers of the strips that the page's items change, as ranges of neighbouring strips."""
    numbers: set[int] = set()
    for item in page.items:
        if pixels := affected_pixels(page, item):
            # PNG's filters depend on the row above, so the bytes of the row just below the item change too.
            last_row = min(pixels.bottom, image_height - 1)
            numbers.update(range(pixels.top // strip_height, last_row // strip_height + 1))
    ranges: list[range] = []
    for number in sorted(numbers):
        if ranges and ranges[-1].stop == number:
            ranges[-1] = range(ranges[-1].start, number + 1)
        else:
            ranges.append(range(number, number + 1))
    return ranges


@lru_cache(maxsize=2)
def _compress_background(spec: BackgroundSpec) -> _CompressedBackground:
    image = background_image(spec)
    # Estimate the size of the PNG from that of the background's file, or else from a quick compression.
    source_bytes = len(spec.source.data) if isinstance(spec.source, SourceImage) else 0
    expected_bytes = source_bytes or len(zlib_ng.compress(image.tobytes(), 1)) // 3
    wanted_height = image.height * _WANTED_STRIP_BYTES // max(expected_bytes, 1)
    strip_height = min(max(wanted_height, _MIN_STRIP_HEIGHT), _MAX_STRIP_HEIGHT)
    strips = list(_compress_strips(image, strip_height, skipped_rows=0))
    return _CompressedBackground(_file_start(image), strip_height, strips)


def _file_start(image: Image.Image) -> bytes:
    """Return the bytes of an image's PNG file up to its first strip.

    Pillow writes the header, resolution and colour profile for an image of one pixel, and we put in the real size.
    """
    parts = [SIGNATURE]
    for kind, data in read_chunks(encode_image(image.crop((0, 0, 1, 1)), "PNG")):
        if kind == b"IHDR":
            size = image.width.to_bytes(4) + image.height.to_bytes(4)
            parts.append(make_chunk(kind, size + data[len(size) :]))
        elif kind not in (b"IDAT", b"IEND"):
            parts.append(make_chunk(kind, data))
    parts.append(make_chunk(b"IDAT", _ZLIB_HEADER))
    return b"".join(parts)


def _compress_strips(image: Image.Image, strip_height: int, skipped_rows: int) -> Iterator[_Strip]:
    """Yield the compressed strips of an image, leaving out its first `skipped_rows` rows."""
    # Pillow writes an uncompressed PNG, and so chooses each row's filter as it would for the whole file.
    file = io.BytesIO()
    image.save(file, "PNG", compress_level=0)
    stream = b"".join(data for kind, data in read_chunks(file.getvalue()) if kind == b"IDAT")
    filtered = memoryview(zlib_ng.decompress(stream))
    row_bytes = len(filtered) // image.height
    strip_bytes = strip_height * row_bytes
    for start in range(skipped_rows * row_bytes, len(filtered), strip_bytes):
        rows = filtered[start : start + strip_bytes]
        compressor = zlib_ng.compressobj(
            _COMPRESSION_LEVEL, zlib_ng.DEFLATED, _RAW_DEFLATE, _MEMORY_LEVEL, zlib_ng.Z_FILTERED
        )
        # This kind of flush ends on a whole byte and leaves the stream open, so that any strip can follow.
        compressed = compressor.compress(rows) + compressor.flush(zlib_ng.Z_SYNC_FLUSH)
        yield _Strip(make_chunk(b"IDAT", compressed), zlib_ng.adler32(rows), len(rows))


def _combined_checksum(strips: list[_Strip]) -> int:
    """Return the Adler-32 checksum of all strips together, computed from the checksum of each (RFC 1950, 8.2).

    The checksum has two halves of 16 bits. The low one is 1 plus the sum of all bytes. The high one is the sum of the
    values that the low one had after each byte.
    """
    low = 1
    high = 0
    for strip in strips:
        strip_high, strip_low = divmod(strip.checksum, 1 << 16)
        high = (high + strip_high + strip.length * (low - 1)) % _ADLER_MODULUS
        low = (low + strip_low - 1) % _ADLER_MODULUS
    return high << 16 | low
