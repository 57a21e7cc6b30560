"""Font files: what is one, whether it is whole, and unpacking WOFF. HarfBuzz accepts any bytes silently."""

import io
import struct

from ..support.errors import FontError

SUFFIXES = (".ttf", ".otf", ".ttc", ".otc", ".woff", ".woff2")
MAX_FILE_SIZE = 1 << 30
_SFNT = (b"\x00\x01\x00\x00", b"OTTO", b"true")
_COLLECTION = b"ttcf"
_WOFF = (b"wOFF", b"wOF2")


def is_packed(data: bytes) -> bool:
    return data[:4] in _WOFF


def check_signature(data: bytes, label: str) -> None:
    if data[:4] not in (*_SFNT, *_WOFF, _COLLECTION):
        raise FontError(f"{label} is not a font; TTF, OTF, TTC, WOFF and WOFF2 are read")


def unpack(data: bytes, label: str) -> bytes:
    """The plain OpenType form of a font file."""
    check_signature(data, label)
    if not is_packed(data):
        return data
    from fontTools.ttLib import TTFont

    try:
        font = TTFont(io.BytesIO(data), recalcBBoxes=False, recalcTimestamp=False)
        font.flavor = None
        font.save(unpacked := io.BytesIO())
    except Exception as error:  # fontTools, zlib and brotli each have their own
        raise FontError(f"{label} is a damaged or cut short WOFF font ({error})") from None
    return unpacked.getvalue()


def check_whole(data: bytes, index: int, label: str) -> None:
    """Raises unless face `index` exists and all of its tables lie within the data."""
    try:
        count = struct.unpack_from(">I", data, 8)[0] if data[:4] == _COLLECTION else 1
        if index >= count:
            raise FontError(f"{label} has {count} face(s), so index must be below {count}, not {index}")
        offset = struct.unpack_from(">I", data, 12 + 4 * index)[0] if data[:4] == _COLLECTION else 0
        (tables,) = struct.unpack_from(">H", data, offset + 4)
        ends = [sum(struct.unpack_from(">II", data, offset + 20 + 16 * table)) for table in range(tables)]
    except struct.error:
        raise FontError(f"{label} is cut short: its table directory is incomplete") from None
    if max(ends, default=0) > len(data):
        raise FontError(f"{label} is cut short: it has {len(data):,} of {max(ends):,} bytes")
