"""Font files: what is one, whether it is whole, and unpacking WOFF. HarfBuzz accepts any bytes silently."""

import io
import os
import struct
from typing import NamedTuple

from ..support import files
from ..support.errors import FontError
from ..support.escaping import quoted

SUFFIXES = (".ttf", ".otf", ".ttc", ".otc", ".woff", ".woff2")
MAX_FILE_SIZE = 1 << 30
_SFNT = (b"\x00\x01\x00\x00", b"OTTO", b"true")
_COLLECTION = b"ttcf"
_WOFF = (b"wOFF", b"wOF2")
_OTHER_FORMATS = {
    (b"\x80\x01", b"%!PS-AdobeFont", b"%!FontType1"): "a PostScript Type 1 font",
    (b"STARTFONT", b"\x01fcp"): "an X11 bitmap font",
    (b"PK\x03\x04",): "a ZIP archive",
}
SIGNATURE_SIZE = 16
_CHUNK = 1 << 20


class Table(NamedTuple):
    checksum: int
    start: int
    end: int


def is_packed(data: bytes) -> bool:
    return data[:4] in _WOFF


def check_signature(data: bytes, label: str) -> None:
    if data[:4] not in (*_SFNT, *_WOFF, _COLLECTION):
        kind = next((name for signatures, name in _OTHER_FORMATS.items() if data.startswith(signatures)), "not a font")
        raise FontError(f"{label} is {kind}; TTF, OTF, TTC, WOFF and WOFF2 are read")


def read_font(path: str) -> bytes:
    """The bytes of a file, once its first ones have shown it to be a font."""
    try:
        with open(path, "rb") as file:
            chunks = [file.read(SIGNATURE_SIZE)]
            check_signature(chunks[0], quoted(path))
            size = os.fstat(file.fileno()).st_size
            if size and size <= MAX_FILE_SIZE:
                file.seek(0)
                return file.read(size)
            while size <= MAX_FILE_SIZE and (chunk := file.read(_CHUNK)):  # a pipe does not know its size
                chunks.append(chunk)
                size += len(chunk)
    except FontError:
        raise
    except (OSError, ValueError) as error:
        message = str(files.file_error("read the font", path, error))
        if isinstance(error, FileNotFoundError):
            raise FontError(message, code="font-not-found", key="font", path=path, details={"font": path}) from None
        raise FontError(message, key="font", path=path) from None
    if size > MAX_FILE_SIZE:
        raise FontError(f"{quoted(path)} is larger than a font may be, {MAX_FILE_SIZE:,} bytes")
    return b"".join(chunks)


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


def tables_of(data: bytes, index: int, label: str) -> dict[str, Table]:
    """Raises unless face `index` exists and all of its tables lie within the data."""
    try:
        count = struct.unpack_from(">I", data, 8)[0] if data[:4] == _COLLECTION else 1
        if index >= count:
            raise FontError(f"{label} has {count} face(s), so index must be below {count}, not {index}")
        offset = struct.unpack_from(">I", data, 12 + 4 * index)[0] if data[:4] == _COLLECTION else 0
        (length,) = struct.unpack_from(">H", data, offset + 4)
        records = [struct.unpack_from(">4sIII", data, offset + 12 + 16 * number) for number in range(length)]
    except struct.error:
        raise FontError(f"{label} is cut short: its table directory is incomplete") from None
    if not all(tag.isascii() for tag, *_ in records):
        raise FontError(f"{label} is damaged: its table directory has a name that is no text")
    tables = {tag.decode(): Table(checksum, start, start + size) for tag, checksum, start, size in records}
    if (end := max((table.end for table in tables.values()), default=0)) > len(data):
        raise FontError(f"{label} is cut short: it has {len(data):,} of {end:,} bytes")
    return tables


def font_files_in(folder: str) -> list[str]:
    """Return the font files in a folder and its subfolders, in an order that is the same on every system."""
    paths = [
        os.path.join(parent, name)
        for parent, _, names in os.walk(folder)
        for name in names
        if name.lower().endswith(SUFFIXES) and not name.startswith(".")
    ]
    return sorted(paths, key=lambda path: path.split(os.sep))
