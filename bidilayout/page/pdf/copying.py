"""Writing the objects of a user's PDF into another file, with the same bytes in their names, strings and streams.

`Copier.serialize` returns the PDF syntax for one value. Each object that the value refers to gets a number in the new
file, and joins a queue. `Copier.pending_objects` then writes the objects in that queue, which may add further ones.
"""

import io
import re
import zlib
from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import chain, count
from typing import Any

from pypdf import generic

from . import PdfObject
from .lookup import NewStream, elements, entries, entry, resolved, unresolved
from .opening import PdfFile

# A name must have these characters escaped (7.3.5), such as the space in "a b", but not the hyphen in "a-b".
_IRREGULAR_IN_NAME = re.compile(r"[^!-~]|[#%()/<>\[\]{}]")
# These keys lead from a drawing back to its document. To follow them would copy the whole document.
_LINKS_TO_DOCUMENT = ("/Parent", "/P", "/StructParent", "/StructParents", "/PieceInfo")


def format_number(value: float) -> str:
    """Return a number with all its digits, since PDF has no exponents."""
    return str(int(value)) if isinstance(value, int) else format(Decimal(repr(float(value))), "f")


def format_operands(*values: float) -> str:
    """Return numbers as the operands of an operator in a content stream."""
    return " ".join(format_number(round(value, 8)) for value in values)


class Copier:
    """Writes values in PDF syntax, and gives new numbers to the objects that they refer to.

    `new_number` reserves a number in the new file. With `keeps_pages`, references to pages are followed too, and
    otherwise they become null. If `encrypted_as` is given, the objects are encrypted with the key of that file.
    """

    def __init__(
        self, new_number: Callable[[], int], *, keeps_pages: bool, encrypted_as: PdfFile | None = None
    ) -> None:
        self._new_number = new_number
        self._keeps_pages = keeps_pages
        self._encrypted_as = encrypted_as
        self._numbers: dict[tuple[bytes, int, int], int] = {}  # by the source file, object number and generation
        self._pending: list[tuple[int, Any]] = []
        self._encrypting_for: int | None = None  # the number of the object that is being written

    def serialize(self, value: Any) -> str:
        """Return a value in PDF syntax. The objects that it refers to are written by `pending_objects`."""
        target = resolved(value)
        if target is None or (not self._keeps_pages and entry(target, "/Type") in ("/Page", "/Pages")):
            return "null"
        if isinstance(value, generic.IndirectObject):
            key = (value.pdf.data, value.idnum, value.generation)
            if key not in self._numbers:
                self._numbers[key] = self._enqueue(target)
            return f"{self._numbers[key]} 0 R"
        if isinstance(value, NewStream | generic.StreamObject):
            return f"{self._enqueue(value)} 0 R"
        if isinstance(value, dict):
            return self._serialize_dictionary(entries(value), is_stream=False)
        if isinstance(value, list | tuple):
            return f"[{' '.join(map(self.serialize, value))}]"
        if isinstance(value, generic.TextStringObject | generic.ByteStringObject):
            return self._serialize_string(value.original_bytes)
        if isinstance(value, str):  # a name, such as /Type
            return "/" + _IRREGULAR_IN_NAME.sub(lambda match: f"#{ord(match[0]):02X}", value[1:])
        if isinstance(value, bool | generic.BooleanObject):
            return "true" if getattr(value, "value", value) else "false"
        return format_number(value)

    def pending_objects(self) -> Iterator[PdfObject]:
        """Yield each object that is still to be copied."""
        while self._pending:
            number, source = self._pending.pop()
            self._encrypting_for = number if self._is_to_be_encrypted(source) else None
            if isinstance(source, NewStream):
                stream_entries = source.entries | {"/Filter": "/FlateDecode"}
                yield self._copy_stream(number, stream_entries, zlib.compress(source.data))
            elif isinstance(source, generic.StreamObject):
                yield self._copy_stream(number, entries(source), source._data)  # noqa: SLF001 - still compressed
            else:
                yield PdfObject(number, self.serialize(source).encode("ascii"))
        self._encrypting_for = None

    def _enqueue(self, source: Any) -> int:
        """Put an object into the queue, and return its new number."""
        number = self._new_number()
        self._pending.append((number, source))
        return number

    def _is_to_be_encrypted(self, source: Any) -> bool:
        """Return whether to encrypt an object. The encryption dictionary stays plain, and so may the metadata."""
        file = self._encrypted_as
        if file is None or source is entry(file.trailer, "/Encrypt"):
            return False
        return not (file.has_plain_metadata and source is entry(file.catalog, "/Metadata"))

    def _serialize_dictionary(self, dictionary: dict[str, Any], *, is_stream: bool) -> str:
        # Among resources or glyphs, any name may be a key, so only typed objects lose these keys.
        if not self._keeps_pages and (is_stream or "/Subtype" in dictionary):
            dictionary = {key: value for key, value in dictionary.items() if key not in _LINKS_TO_DOCUMENT}
        pairs = [(self.serialize(key), self.serialize(value)) for key, value in dictionary.items()]
        return "<<" + " ".join(f"{key} {value}" for key, value in pairs if value != "null") + ">>"

    def _serialize_string(self, data: bytes) -> str:
        if self._encrypted_as and self._encrypting_for:
            data = self._encrypted_as.encrypted(generic.ByteStringObject(data), self._encrypting_for)
        return f"<{data.hex()}>"

    def _copy_stream(self, number: int, dictionary: dict[str, Any], data: bytes) -> PdfObject:
        if self._encrypted_as and self._encrypting_for:
            stream = generic.DecodedStreamObject()
            stream.set_data(data)
            data = self._encrypted_as.encrypted(stream, self._encrypting_for).get_data()
        header = self._serialize_dictionary(dictionary | {"/Length": len(data)}, is_stream=True)
        return PdfObject(number, header.encode("ascii"), data)


def rewrite_file(file: PdfFile, version: str) -> bytes:
    """Write a PDF again, with the changes that were made to its objects. It stays encrypted as it was."""
    copier = Copier(count(1).__next__, keeps_pages=True, encrypted_as=file if file.is_encrypted else None)
    trailer = {key: unresolved(file.trailer, key) for key in ("/Root", "/Info", "/Encrypt")}
    # The identifier is a part of the key, so it must stay out of the encrypted objects.
    trailer["/ID"] = [resolved(part) for part in elements(entry(file.trailer, "/ID"))] or None
    return _write_file(copier, {}, copier.serialize(trailer), version)


def new_file(page: dict[str, Any], catalog: dict[str, Any]) -> bytes:
    """Write a PDF of one page, given the entries of that page and of the catalog."""
    # The objects 1 to 3 are the catalog, the page tree and the page. Copied objects follow them.
    copier = Copier(count(4).__next__, keeps_pages=False)
    first_objects = {
        1: _with_entries(copier.serialize(catalog), "/Type /Catalog /Pages 2 0 R"),
        2: "<</Type /Pages /Kids [3 0 R] /Count 1>>",
        3: _with_entries(copier.serialize(page), "/Type /Page /Parent 2 0 R"),
    }
    return _write_file(copier, first_objects, "<</Root 1 0 R>>", "1.7")


def _with_entries(dictionary: str, more_entries: str) -> str:
    """Add entries to a dictionary that is already in PDF syntax."""
    return f"<<{more_entries} {dictionary.removeprefix('<<')}"


def _write_file(copier: Copier, first_objects: dict[int, str], trailer: str, version: str) -> bytes:
    """Return a PDF file: the header, `first_objects`, the copier's objects, the table of offsets and the trailer."""
    output = io.BytesIO()
    # The second line is a comment of bytes above 127, which tells programs that the file is binary (7.5.2).
    output.write(b"%%PDF-%s\n%%\xe2\xe3\xcf\xd3\n" % version.encode("ascii"))
    offsets: dict[int, int] = {}
    encoded_objects = [PdfObject(number, value.encode("ascii")) for number, value in first_objects.items()]
    for number, value, stream in chain(encoded_objects, copier.pending_objects()):
        offsets[number] = output.tell()
        output.write(b"%d 0 obj\n%s\n" % (number, value))
        if stream is not None:
            output.writelines((b"stream\n", stream, b"\nendstream\n"))
        output.write(b"endobj\n")
    table_offset = output.tell()
    size = len(offsets) + 1
    table = "".join(f"{offsets[number]:010} 00000 n \n" for number in range(1, size))
    trailer = _with_entries(trailer, f"/Size {size}")
    output.write(f"xref\n0 {size}\n0000000000 65535 f \n{table}".encode("ascii"))
    output.write(f"trailer\n{trailer}\nstartxref\n{table_offset}\n%%EOF\n".encode("ascii"))
    return output.getvalue()
