"""Turns numbered objects into the bytes of a PDF file, as they arrive (ISO 32000-1, 7.5).

A stream goes into the file at once. All other objects are small and much alike, so they are packed into object streams,
where they are compressed together. Only the place of each object is remembered, for the table at the file's end.
"""

import struct
from collections.abc import Iterator

from ...page.pdf import PdfObject
from .objects import PdfObjects, dictionary, stream_object

_OBJECTS_PER_STREAM = 500  # a reader must decompress a whole object stream to get at one of its objects
# A comment of bytes above 127 tells programs that the file is binary (7.5.2).
_BINARY_MARKER = b"%\xe2\xe3\xcf\xd3\n"

# An entry of the cross-reference stream has a type and two numbers, whose meaning depends on the type (7.5.8.3).
_ENTRY_FORMAT = struct.Struct(">BQH")
_ENTRY_FIELD_WIDTHS = "[1 8 2]"
_FREE = 0
_AT_OFFSET = 1  # the numbers are the offset in the file, and 0
_IN_OBJECT_STREAM = 2  # the numbers are that of the object stream, and the object's index in it
_ENTRY_OF_OBJECT_ZERO = _ENTRY_FORMAT.pack(_FREE, 0, 0xFFFF)
_PNG_FILTER_UP = 2  # each byte is stored as its difference from the byte above it
_PNG_UP_PREDICTOR = 12  # PDF's number for that filter


class FileStructure:
    """Yields the bytes of one file: call `finished_parts` as often as you like, and then `last_parts`."""

    def __init__(self, objects: PdfObjects) -> None:
        self._objects = objects
        self._size = 0  # bytes so far
        self._header_version = ""
        self._entries = bytearray(_ENTRY_OF_OBJECT_ZERO)
        self._waiting: list[PdfObject] = []  # for the next object stream

    def finished_parts(self) -> Iterator[bytes]:
        """Yield the objects that were finished since the last call. Small ones may wait for a later call."""
        if not self._size:
            self._header_version = self._objects.version
            yield self._add_to_size(f"%PDF-{self._header_version}\n".encode("ascii") + _BINARY_MARKER)
        for pdf_object in self._objects.take_finished():
            if pdf_object.stream is not None:
                yield self._stream_object(pdf_object)
                continue
            self._waiting.append(pdf_object)
            if len(self._waiting) == _OBJECTS_PER_STREAM:
                yield self._pack_waiting_objects()

    def last_parts(self, info: str) -> Iterator[bytes]:
        """Yield the rest of the file. `info` is the reference to the dictionary that has the title and the producer."""
        objects = self._objects
        if objects.version > self._header_version:  # a later page has a design that needs a newer version
            objects.catalog["Version"] = f"/{objects.version}"
        root = objects.add_dictionary(Type="/Catalog", **objects.catalog)
        yield from self.finished_parts()
        if self._waiting:
            yield self._pack_waiting_objects()

        table_offset = self._size
        table_number = objects.reserve_number()
        self._enter(table_number, _AT_OFFSET, table_offset)
        table = stream_object(
            table_number,
            _with_up_filter(self._entries, _ENTRY_FORMAT.size),
            Type="/XRef",
            Size=table_number + 1,
            W=_ENTRY_FIELD_WIDTHS,
            DecodeParms=dictionary(Predictor=_PNG_UP_PREDICTOR, Columns=_ENTRY_FORMAT.size),
            Root=root,
            Info=info,
        )
        yield self._stream_object(table)
        yield b"startxref\n%d\n%%%%EOF\n" % table_offset

    def _stream_object(self, pdf_object: PdfObject) -> bytes:
        number, value, stream = pdf_object
        self._enter(number, _AT_OFFSET, self._size)
        return self._add_to_size(b"%d 0 obj\n%s\nstream\n%s\nendstream\nendobj\n" % (number, value, stream))

    def _pack_waiting_objects(self) -> bytes:
        """Return an object stream. It starts with the number and the offset of each of its objects (7.5.7)."""
        stream_number = self._objects.reserve_number()
        index_parts = []
        offset = 0
        for index, (number, value, _) in enumerate(self._waiting):
            self._enter(number, _IN_OBJECT_STREAM, stream_number, index)
            index_parts.append(b"%d %d " % (number, offset))
            offset += len(value) + 1
        index_text = b"".join(index_parts)
        values = b"".join([pdf_object.value + b"\n" for pdf_object in self._waiting])
        entries = {"Type": "/ObjStm", "N": len(self._waiting), "First": len(index_text)}
        self._waiting = []
        return self._stream_object(stream_object(stream_number, index_text + values, **entries))

    def _enter(self, number: int, entry_type: int, place: int, index: int = 0) -> None:
        """Note where an object lies. Objects are not finished in the order of their numbers."""
        start = number * _ENTRY_FORMAT.size
        missing_size = start + _ENTRY_FORMAT.size - len(self._entries)
        if missing_size > 0:
            self._entries += bytes(missing_size)
        _ENTRY_FORMAT.pack_into(self._entries, start, entry_type, place, index)

    def _add_to_size(self, data: bytes) -> bytes:
        """Add the data's length to the file's size, and return the data."""
        self._size += len(data)
        return data


def _with_up_filter(table: bytearray, row_size: int) -> bytes:
    """Return the table with each row as its difference from the row above. It then compresses to almost nothing."""
    table_above = bytes(row_size) + table
    differences = bytes([(byte - byte_above) & 0xFF for byte, byte_above in zip(table, table_above)])
    row_start = bytes([_PNG_FILTER_UP])
    return b"".join([row_start + differences[start : start + row_size] for start in range(0, len(table), row_size)])
