"""PNG for text on an even ground.

Pillow tries five filters on every row, which helps photographs. Text has the same few colours again and again, and
compresses better with no filter, in a fifth of the time.
"""

import struct
import zlib
from collections.abc import Iterator, Sequence

from PIL import Image

from ..block.drawing_steps import Drawing

SIGNATURE = b"\x89PNG\r\n\x1a\n"
_KINDS = {"L": 0, "RGB": 2, "LA": 4, "RGBA": 6}
# Measured: beyond these bounds, Pillow's filters may give the smaller file.
_LARGEST_SIZE, _FEWEST_GLYPHS = 64, 12
_LEVEL = 5  # the lowest at which transparent text also comes out smaller than from Pillow
# A whole label in RGB is smaller than Pillow's at this level too, which takes a fifth less time.
_LABEL_LEVEL, _LARGEST_LABEL, _FEWEST_IN_A_LABEL = 2, 1 << 17, 20  # a level, bytes and glyphs
_METRES_PER_INCH = 0.0254
_LONGEST_CHUNK = 1 << 30


def text_png(image: Image.Image, drawings: Sequence[Drawing], scale: float) -> bytes | None:
    """None if Pillow would write a smaller file: for gradients, photographs, and large or few glyphs."""
    fills = [glyphs for drawing in drawings for layer in drawing.ink if not layer.stroke for glyphs in layer.glyphs]
    count = sum([len(glyphs.ids) for glyphs in fills])
    if count < _FEWEST_GLYPHS or max([glyphs.size for glyphs in fills]) * scale > _LARGEST_SIZE:
        return None
    if not all(drawing.is_flat for drawing in drawings) or image.mode not in _KINDS:
        return None
    import deflate

    # Each row starts with its filter, and 0 is none. A zero that pads one row serves the next.
    padded = image.tobytes("raw", image.mode, 1 + image.width * len(image.mode))
    is_label = image.mode == "RGB" and len(padded) <= _LARGEST_LABEL and count >= _FEWEST_IN_A_LABEL
    data = deflate.zlib_compress(b"".join([b"\0", memoryview(padded)[:-1]]), _LABEL_LEVEL if is_label else _LEVEL)
    chunks = [chunk(b"IHDR", struct.pack(">IIBB3x", *image.size, 8, _KINDS[image.mode]))]
    if dpi := image.info.get("dpi"):
        chunks.append(chunk(b"pHYs", struct.pack(">IIB", *(round(own / _METRES_PER_INCH) for own in dpi), 1)))
    chunks += [chunk(b"IDAT", data[first : first + _LONGEST_CHUNK]) for first in range(0, len(data), _LONGEST_CHUNK)]
    return b"".join([SIGNATURE, *chunks, chunk(b"IEND", b"")])


def chunk(kind: bytes, data: bytes | bytearray) -> bytes:
    return b"".join([len(data).to_bytes(4), kind, data, zlib.crc32(data, zlib.crc32(kind)).to_bytes(4)])


def chunks_of(file: bytes) -> Iterator[tuple[bytes, bytes]]:
    """Yield the kind and the data of each chunk. What follows the last chunk is no part of the image."""
    start = len(SIGNATURE)
    while start < len(file):
        end = start + 8 + int.from_bytes(file[start : start + 4])
        kind = file[start + 4 : start + 8]
        yield kind, file[start + 8 : end]
        if kind == b"IEND":
            return
        start = end + 4
