"""PNG for text on an even ground.

Pillow tries five filters on every row, which helps photographs. Text has the same few colours again and again, and
compresses better with no filter, in a fifth of the time.
"""

import struct
import zlib

import deflate
from PIL import Image

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_DEPTH_AND_TYPE = {"1": (1, 0), "L": (8, 0), "RGB": (8, 2), "LA": (8, 4), "RGBA": (8, 6)}
_LEVEL = 5  # the lowest at which large and transparent text also comes out smaller than from Pillow
# A label in RGB is smaller than Pillow's at this level too, which takes a fifth less time.
_LABEL_LEVEL, _LARGEST_LABEL = 2, 1 << 17  # bytes
_METRES_PER_INCH = 0.0254
_LONGEST_CHUNK = 1 << 30


def flat_png(image: Image.Image) -> bytes:
    depth, kind = _DEPTH_AND_TYPE[image.mode]
    # Each row starts with its filter, and 0 is none. A zero that pads one row serves the next.
    padded = image.tobytes("raw", image.mode, 1 + -(-image.width * depth * len(image.getbands()) // 8))
    level = _LABEL_LEVEL if image.mode == "RGB" and len(padded) <= _LARGEST_LABEL else _LEVEL
    data = deflate.zlib_compress(b"".join([b"\0", memoryview(padded)[:-1]]), level)
    chunks = [_chunk(b"IHDR", struct.pack(">IIBB3x", *image.size, depth, kind))]
    if dpi := image.info.get("dpi"):
        chunks.append(_chunk(b"pHYs", struct.pack(">IIB", *(round(own / _METRES_PER_INCH) for own in dpi), 1)))
    chunks += [_chunk(b"IDAT", data[first : first + _LONGEST_CHUNK]) for first in range(0, len(data), _LONGEST_CHUNK)]
    return b"".join([_SIGNATURE, *chunks, _chunk(b"IEND", b"")])


def _chunk(kind: bytes, data: bytes | bytearray) -> bytes:
    return b"".join([len(data).to_bytes(4), kind, data, zlib.crc32(data, zlib.crc32(kind)).to_bytes(4)])
