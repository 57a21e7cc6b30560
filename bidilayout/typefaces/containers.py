"""Read font files: recognise the format, unpack WOFF, and check that the file is complete.

HarfBuzz accepts any bytes without an error, so these checks must come before it. In this module, `label` is how an
error message names the font, such as its quoted path.
"""

import io
import os
import struct
from typing import NamedTuple

from ..support import files
from ..support.errors import FontError
from ..support.escaping import quoted

SUFFIXES = (".ttf", ".otf", ".ttc", ".otc", ".woff", ".woff2")
MAX_FILE_SIZE = 1 << 30
SIGNATURE_SIZE = 16  # enough bytes to recognise each of the formats below
_CHUNK_SIZE = 1 << 20

_OPENTYPE_SIGNATURES = (b"\x00\x01\x00\x00", b"OTTO", b"true")
_COLLECTION_SIGNATURE = b"ttcf"
_WOFF_SIGNATURES = (b"wOFF", b"wOF2")
_UNSUPPORTED_FORMATS = {
    (b"\x80\x01", b"%!PS-AdobeFont", b"%!FontType1"): "a PostScript Type 1 font",
    (b"STARTFONT", b"\x01fcp"): "an X11 bitmap font",
    (b"PK\x03\x04",): "a ZIP archive",
}

# The layout of an OpenType file, in bytes. A collection starts with the offset of each face's table directory.
_FACE_COUNT_OFFSET = 8
_COLLECTION_HEADER_SIZE = 12
_TABLE_COUNT_OFFSET = 4
_DIRECTORY_HEADER_SIZE = 12
_TABLE_RECORD = struct.Struct(">4sIII")  # tag, checksum, offset, length


class TableRecord(NamedTuple):
    """The checksum that a font declares for one of its tables, and the table's range of bytes in the file."""

    checksum: int
    start: int
    end: int


def check_signature(data: bytes, label: str) -> None:
    """Raise FontError unless the data starts like a font in a supported format."""
    if data[:4] in (*_OPENTYPE_SIGNATURES, *_WOFF_SIGNATURES, _COLLECTION_SIGNATURE):
        return
    description = "not a font"
    for signatures, format_name in _UNSUPPORTED_FORMATS.items():
        if data.startswith(signatures):
            description = format_name
    raise FontError(f"{label} is {description}; the supported formats are TTF, OTF, TTC, WOFF and WOFF2")


def read_font(path: str) -> bytes:
    """Return the bytes of a font file. The signature is checked first, so a large file of another kind is not read."""
    try:
        with open(path, "rb") as file:
            signature = file.read(SIGNATURE_SIZE)
            check_signature(signature, quoted(path))
            size = os.fstat(file.fileno()).st_size
            if size and size <= MAX_FILE_SIZE:
                file.seek(0)
                return file.read(size)
            # A pipe reports the size 0 and cannot seek, so it is read in chunks. A huge file skips the loop.
            chunks = [signature]
            while size <= MAX_FILE_SIZE and (chunk := file.read(_CHUNK_SIZE)):
                chunks.append(chunk)
                size += len(chunk)
    except FontError:  # It has its message already, and must not be caught below.
        raise
    except (OSError, ValueError) as error:
        message = str(files.file_error("read the font", path, error))
        if isinstance(error, FileNotFoundError):
            raise FontError(message, code="font-not-found", key="font", path=path, details={"font": path}) from None
        raise FontError(message, key="font", path=path) from None
    if size > MAX_FILE_SIZE:
        raise FontError(f"{quoted(path)} is too large for a font; the limit is {MAX_FILE_SIZE:,} bytes")
    return b"".join(chunks)


def unpack(data: bytes, label: str) -> bytes:
    """Return a font file as plain OpenType data: decompress WOFF and WOFF2, and leave other formats as they are."""
    check_signature(data, label)
    if data[:4] not in _WOFF_SIGNATURES:
        return data
    from fontTools.ttLib import TTFont

    unpacked = io.BytesIO()
    try:
        font = TTFont(io.BytesIO(data), recalcBBoxes=False, recalcTimestamp=False)
        font.flavor = None
        font.save(unpacked)
    except Exception as error:  # fontTools, zlib and brotli each raise different errors
        raise FontError(f"{label} is a WOFF font that is damaged or cut short ({error})") from None
    return unpacked.getvalue()


def read_table_directory(data: bytes, index: int, label: str) -> dict[str, TableRecord]:
    """Return the tables of face number `index`, by tag.

    Raise FontError unless that face exists and all of its tables lie within the data.
    """
    try:
        directory = _directory_offset(data, index, label)
        (table_count,) = struct.unpack_from(">H", data, directory + _TABLE_COUNT_OFFSET)
        first_record = directory + _DIRECTORY_HEADER_SIZE
        records = [
            _TABLE_RECORD.unpack_from(data, first_record + number * _TABLE_RECORD.size) for number in range(table_count)
        ]
    except struct.error:
        raise FontError(f"{label} is cut short: its table directory is incomplete") from None
    if not all(tag.isascii() for tag, *_ in records):
        raise FontError(f"{label} is damaged: its table directory has a name that is not valid text")

    tables = {tag.decode(): TableRecord(checksum, start, start + length) for tag, checksum, start, length in records}
    needed_size = max((table.end for table in tables.values()), default=0)
    if needed_size > len(data):
        raise FontError(f"{label} is cut short: it has {len(data):,} of {needed_size:,} bytes")
    return tables


def count_faces_in_file(path: str) -> int:
    """Return the number of faces that a font file declares. Only its header is read."""
    header = files.read_bytes(path, _COLLECTION_HEADER_SIZE)
    # A file that is shorter than a header counts as one face, so that loading it reports the damage.
    return _count_faces(header) if len(header) == _COLLECTION_HEADER_SIZE else 1


def _count_faces(data: bytes) -> int:
    if not data.startswith(_COLLECTION_SIGNATURE):
        return 1
    return int(struct.unpack_from(">I", data, _FACE_COUNT_OFFSET)[0])


def _directory_offset(data: bytes, index: int, label: str) -> int:
    """Return where the table directory of face number `index` starts."""
    face_count = _count_faces(data)
    if index >= face_count:
        raise FontError(f"{label} has {face_count} face(s), so index must be below {face_count}, not {index}")
    if not data.startswith(_COLLECTION_SIGNATURE):
        return 0
    return int(struct.unpack_from(">I", data, _COLLECTION_HEADER_SIZE + 4 * index)[0])


def font_files_in(folder: str) -> list[str]:
    """Return the font files in a folder and its subfolders, in an order that is the same on every system."""
    paths = [
        os.path.join(parent, name)
        for parent, _, names in os.walk(folder)
        for name in names
        if name.lower().endswith(SUFFIXES) and not name.startswith(".")
    ]
    return sorted(paths, key=lambda path: path.split(os.sep))
