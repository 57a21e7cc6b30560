"""PNG for pages on one ground. It is compressed once, in strips, and a page compresses only those that it touches."""

import io
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from PIL import Image
from zlib_ng import zlib_ng as zlib  # as in Pillow; the usual zlib takes three times as long

from ..block.bounds import PixelRect
from ..page.model import PageModel
from ..page.source_images import SourceImage
from .backgrounds import Look, background_image
from .image_formats import encode_image
from .page_pixels import painted, reach_of
from .png import SIGNATURE, chunk, chunks_of

_ADLER = 65521
_LEVEL = 5  # measured: about as small as Pillow's file, in little more than half the time of 6
_FEWEST_ROWS, _MOST_ROWS = 16, 512
_BYTES = 16_000  # of a compressed strip, at the least; starting one costs some hundred


class _Strip(NamedTuple):
    chunk: bytes
    checksum: int
    length: int


def page_png(page: PageModel, look: Look) -> bytes:
    head, rows, known = _compressed(look)
    (width, height), strips = look.size, list(known)
    touched = set[int]()
    for item in page.items:
        if reach := reach_of(page, item):  # PNG's filters look at the row above, so the row below changes too
            touched.update(range(reach.top // rows, min(reach.bottom, height - 1) // rows + 1))
    for _, run in groupby(enumerate(sorted(touched)), lambda pair: pair[1] - pair[0]):
        numbers = [number for _, number in run]
        top, bottom = numbers[0] * rows, min((numbers[-1] + 1) * rows, height)
        image = painted(page, PixelRect(0, max(top - 1, 0), width, bottom))
        strips[numbers[0] : numbers[-1] + 1] = _strips(image, rows, skipped=min(top, 1))
    checksum = 1
    for strip in strips:
        checksum = _combined(checksum, strip)
    ending = chunk(b"IDAT", b"\x03\x00" + checksum.to_bytes(4))  # an empty last block
    return b"".join([head, *(strip.chunk for strip in strips), ending, chunk(b"IEND", b"")])


@lru_cache(maxsize=2)
def _compressed(look: Look) -> tuple[bytes, int, list[_Strip]]:
    """All before the pixels, the rows in a strip, and the strips."""
    image = background_image(look)
    head = SIGNATURE
    for kind, data in chunks_of(encode_image(image.crop((0, 0, 1, 1)), "PNG")):
        if kind not in (b"IDAT", b"IEND"):
            head += chunk(
                kind, image.width.to_bytes(4) + image.height.to_bytes(4) + data[8:] if kind == b"IHDR" else data
            )
    expected = len(look.ground.data) if isinstance(look.ground, SourceImage) else 0
    expected = expected or len(zlib.compress(image.tobytes(), 1)) // 3
    rows = min(max(image.height * _BYTES // max(expected, 1), _FEWEST_ROWS), _MOST_ROWS)
    return head + chunk(b"IDAT", b"\x78\x9c"), rows, list(_strips(image, rows, 0))


def _strips(image: Image.Image, rows: int, skipped: int) -> Iterator[_Strip]:
    """Pillow chooses each row's filter, as it would for the whole file."""
    image.save(file := io.BytesIO(), "PNG", compress_level=0)
    filtered = memoryview(
        zlib.decompress(b"".join(data for kind, data in chunks_of(file.getvalue()) if kind == b"IDAT"))
    )
    stride = len(filtered) // image.height
    for start in range(skipped * stride, len(filtered), rows * stride):
        part, packer = (
            filtered[start : start + rows * stride],
            zlib.compressobj(_LEVEL, zlib.DEFLATED, -15, 9, zlib.Z_FILTERED),
        )
        yield _Strip(
            chunk(b"IDAT", packer.compress(part) + packer.flush(zlib.Z_SYNC_FLUSH)), zlib.adler32(part), len(part)
        )


def _combined(checksum: int, strip: _Strip) -> int:
    """Adler-32 of what came before and the strip together (RFC 1950)."""
    low, high = checksum & 0xFFFF, checksum >> 16
    high = (high + (strip.checksum >> 16) + strip.length * (low - 1)) % _ADLER
    return high << 16 | (low + (strip.checksum & 0xFFFF) - 1) % _ADLER
