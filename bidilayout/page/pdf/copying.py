"""Writing a user's objects into another file, with the same bytes in their names, strings and streams."""

import io
import re
import zlib
from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import chain, count
from typing import Any

from pypdf import generic

from .lookup import NewStream, elements, entries, entry, resolved, unresolved
from .opening import PdfFile

_IRREGULAR_IN_NAME = re.compile(r"[^!-~]|[#%()/<>\[\]{}]")
# What leads from a drawing back to the rest of its document.
_TIES_TO_DOCUMENT = ("/Parent", "/P", "/StructParent", "/StructParents", "/PieceInfo")


def written_number(value: float) -> str:
    """Write a number with all its digits. PDF has no exponents."""
    return str(int(value)) if isinstance(value, int) else format(Decimal(repr(float(value))), "f")


def operands(*values: float) -> str:
    return " ".join(written_number(round(value, 8)) for value in values)


class Copier:
    """Writes values in PDF syntax, and gives new numbers to the objects that they refer to.

    `new_number` reserves a number in the new file. With `keeps_pages`, references to pages are followed too.
    The objects are encrypted with the key of the file `encrypted_as`.
    """

    def __init__(
        self, new_number: Callable[[], int], *, keeps_pages: bool, encrypted_as: PdfFile | None = None
    ) -> None:
        self._new_number = new_number
        self._keeps_pages = keeps_pages
        self._encrypted_as = encrypted_as
        self._numbers: dict[tuple[bytes, int, int], int] = {}
        self._waiting: list[tuple[int, Any]] = []
        self._encrypting_for: int | None = None  # the number of the object that is being written

    def serialize(self, value: Any) -> str:
        """Write a value. The objects that it refers to are written by `pending_objects`."""
        target = resolved(value)
        if target is None or (not self._keeps_pages and entry(target, "/Type") in ("/Page", "/Pages")):
            return "null"
        if isinstance(value, generic.IndirectObject):
            key = (value.pdf.data, value.idnum, value.generation)
            if key not in self._numbers:
                self._numbers[key] = self._added(target)
            return f"{self._numbers[key]} 0 R"
        if isinstance(value, NewStream | generic.StreamObject):
            return f"{self._added(value)} 0 R"
        if isinstance(value, dict):
            return self._dictionary(entries(value), is_stream=False)
        if isinstance(value, list | tuple):
            return f"[{' '.join(map(self.serialize, value))}]"
        if isinstance(value, generic.TextStringObject | generic.ByteStringObject):
            return self._string(value.original_bytes)
        if isinstance(value, str):
            return "/" + _IRREGULAR_IN_NAME.sub(lambda found: f"#{ord(found[0]):02X}", value[1:])
        if isinstance(value, bool | generic.BooleanObject):
            return "true" if getattr(value, "value", value) else "false"
        return written_number(value)

    def pending_objects(self) -> Iterator[tuple[int, bytes]]:
        """Yield the number of each object that is still to be copied, and what stands between `obj` and `endobj`."""
        while self._waiting:
            number, source = self._waiting.pop()
            self._encrypting_for = number if self._is_to_be_encrypted(source) else None
            if isinstance(source, NewStream):
                stream_entries = source.entries | {"/Filter": "/FlateDecode"}
                yield number, self._stream(stream_entries, zlib.compress(source.data))
            elif isinstance(source, generic.StreamObject):
                yield number, self._stream(entries(source), source._data)  # noqa: SLF001 - it is still compressed
            else:
                yield number, self.serialize(source).encode("ascii")
        self._encrypting_for = None

    def _added(self, source: Any) -> int:
        number = self._new_number()
        self._waiting.append((number, source))
        return number

    def _is_to_be_encrypted(self, source: Any) -> bool:
        file = self._encrypted_as
        if file is None or source is entry(file.trailer, "/Encrypt"):
            return False
        return not (file.has_plain_metadata and source is entry(file.catalog, "/Metadata"))

    def _dictionary(self, own: dict[str, Any], is_stream: bool) -> str:
        # Among resources or glyphs, any name may be a key, so only typed objects lose their ties.
        if not self._keeps_pages and (is_stream or "/Subtype" in own):
            own = {key: value for key, value in own.items() if key not in _TIES_TO_DOCUMENT}
        pairs = [(self.serialize(key), self.serialize(value)) for key, value in own.items()]
        return "<<" + " ".join(f"{key} {value}" for key, value in pairs if value != "null") + ">>"

    def _string(self, data: bytes) -> str:
        if self._encrypted_as and self._encrypting_for:
            data = self._encrypted_as.encrypted(generic.ByteStringObject(data), self._encrypting_for)
        return f"<{data.hex()}>"

    def _stream(self, own: dict[str, Any], data: bytes) -> bytes:
        if self._encrypted_as and self._encrypting_for:
            stream = generic.DecodedStreamObject()
            stream.set_data(data)
            data = self._encrypted_as.encrypted(stream, self._encrypting_for).get_data()
        dictionary = self._dictionary(own | {"/Length": len(data)}, is_stream=True)
        return b"%s\nstream\n%s\nendstream" % (dictionary.encode("ascii"), data)


def rewrite_file(file: PdfFile, version: str) -> bytes:
    """Write a PDF again, with the changes that were made to its objects. It stays encrypted as it was."""
    copier = Copier(count(1).__next__, keeps_pages=True, encrypted_as=file if file.is_encrypted else None)
    trailer = {key: unresolved(file.trailer, key) for key in ("/Root", "/Info", "/Encrypt")}
    # The identifier is a part of the key, so it must stay out of the encrypted objects.
    trailer["/ID"] = [resolved(part) for part in elements(entry(file.trailer, "/ID"))] or None
    return _file(copier, {}, copier.serialize(trailer), version)


def new_file(page: dict[str, Any], catalog: dict[str, Any]) -> bytes:
    """Write a PDF of one page, given the entries of that page and of the catalog."""
    copier = Copier(count(4).__next__, keeps_pages=False)
    first_objects = {
        1: _extended(copier.serialize(catalog), "/Type /Catalog /Pages 2 0 R"),
        2: "<</Type /Pages /Kids [3 0 R] /Count 1>>",
        3: _extended(copier.serialize(page), "/Type /Page /Parent 2 0 R"),
    }
    return _file(copier, first_objects, "<</Root 1 0 R>>", "1.7")


def _extended(dictionary: str, more_entries: str) -> str:
    return f"<<{more_entries} {dictionary.removeprefix('<<')}"


def _file(copier: Copier, first_objects: dict[int, str], trailer: str, version: str) -> bytes:
    output = io.BytesIO()
    output.write(b"%%PDF-%s\n%%\xe2\xe3\xcf\xd3\n" % version.encode("ascii"))
    offsets: dict[int, int] = {}
    own_objects = [(number, value.encode("ascii")) for number, value in first_objects.items()]
    for number, body in chain(own_objects, copier.pending_objects()):
        offsets[number] = output.tell()
        output.write(b"%d 0 obj\n%s\nendobj\n" % (number, body))
    start_of_table = output.tell()
    size = len(offsets) + 1
    table = "".join(f"{offsets[number]:010} 00000 n \n" for number in range(1, size))
    trailer = _extended(trailer, f"/Size {size}")
    output.write(f"xref\n0 {size}\n0000000000 65535 f \n{table}".encode("ascii"))
    output.write(f"trailer\n{trailer}\nstartxref\n{start_of_table}\n%%EOF\n".encode("ascii"))
    return output.getvalue()
