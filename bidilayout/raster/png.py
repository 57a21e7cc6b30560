"""Writes PNG files of text on a plain background, and reads and writes the chunks of which any PNG file consists.

Pillow tries five filters on every row, which helps photographs. Text repeats the same few colours, and compresses
better with no filter, in a fraction of the time.
"""

import struct
import zlib
from collections.abc import Iterator, Sequence

from PIL import Image

from ..block.drawing_steps import Drawing

SIGNATURE = b"\x89PNG\r\n\x1a\n"
COLOR_TYPES = {"L": 0, "RGB": 2, "P": 3, "LA": 4, "RGBA": 6}  # PNG's number for each of Pillow's modes
_BIT_DEPTH = 8
_METRES_PER_INCH = 0.0254
_UNIT_IS_METRE = 1
_MAX_CHUNK_BYTES = 1 << 30

# Measured: with larger or fewer glyphs than this, Pillow's filters may give the smaller file.
_MAX_FONT_SIZE = 64  # pixels per em
_MIN_GLYPHS = 12

_COMPRESSION_LEVEL = 5  # the lowest at which transparent text also comes out smaller than from Pillow
# A short text in RGB is smaller than Pillow's at this level too, which takes about a third less time.
_LABEL_LEVEL = 3
_MAX_LABEL_BYTES = 1 << 17
_MIN_LABEL_GLYPHS = 20


def encode_text_png(image: Image.Image, drawings: Sequence[Drawing], scale: float) -> bytes | None:
    """Return the PNG file of an image that shows only these drawings, which were drawn at this scale.

    Return None if Pillow would write a smaller file: for gradients, photographs, and large or few glyphs.
    """
    fills = [glyphs for drawing in drawings for layer in drawing.ink if not layer.stroke for glyphs in layer.glyphs]
    glyph_count = sum([len(glyphs.ids) for glyphs in fills])
    if glyph_count < _MIN_GLYPHS or max([glyphs.size for glyphs in fills]) * scale > _MAX_FONT_SIZE:
        return None
    if not all(drawing.is_flat for drawing in drawings) or image.mode not in ("L", "LA", "RGB", "RGBA"):
        return None
    from zlib_ng import zlib_ng  # faster than zlib; it is imported here so that the package starts sooner

    # Each row must start with the number of its filter, and 0 means none. Pillow can add a zero after each row, which
    # serves as the start of the next row. So only the last zero has to move to the front.
    padded_rows = image.tobytes("raw", image.mode, 1 + image.width * len(image.mode))
    rows = b"".join([b"\0", memoryview(padded_rows)[:-1]])
    is_label = image.mode == "RGB" and len(rows) <= _MAX_LABEL_BYTES and glyph_count >= _MIN_LABEL_GLYPHS
    compressed = zlib_ng.compress(rows, _LABEL_LEVEL if is_label else _COMPRESSION_LEVEL)

    # The header ends with three zeros: the standard compression, the standard filters, and no interlacing.
    chunks = [make_chunk(b"IHDR", struct.pack(">IIBB3x", *image.size, _BIT_DEPTH, COLOR_TYPES[image.mode]))]
    if dpi := image.info.get("dpi"):
        pixels_per_metre = [round(pixels_per_inch / _METRES_PER_INCH) for pixels_per_inch in dpi]
        chunks.append(make_chunk(b"pHYs", struct.pack(">IIB", *pixels_per_metre, _UNIT_IS_METRE)))
    for start in range(0, len(compressed), _MAX_CHUNK_BYTES):
        chunks.append(make_chunk(b"IDAT", compressed[start : start + _MAX_CHUNK_BYTES]))
    return b"".join([SIGNATURE, *chunks, make_chunk(b"IEND", b"")])


def make_chunk(kind: bytes, data: bytes | bytearray) -> bytes:
    """Return a chunk: the length of its data, its kind, the data and a checksum. All but the data have 4 bytes."""
    checksum = zlib.crc32(data, zlib.crc32(kind))
    return b"".join([len(data).to_bytes(4), kind, data, checksum.to_bytes(4)])


def read_chunks(file: bytes) -> Iterator[tuple[bytes, bytes]]:
    """Yield the kind and the data of each chunk. Bytes after the last chunk are not part of the image."""
    start = len(SIGNATURE)
    while start < len(file):
        length = int.from_bytes(file[start : start + 4])
        kind = file[start + 4 : start + 8]
        data_end = start + 8 + length
        yield kind, file[start + 8 : data_end]
        if kind == b"IEND":
            return
        start = data_end + 4  # skip the checksum
