"""Opening a user's PDF with pypdf and finding its pages, with clear errors.

pypdf repairs much of a damaged file, and only logs what it had to leave out. `open_pdf` collects those log records, so
that such a file is reported as an error, instead of giving a page that silently lacks something.
"""

import contextlib
import io
import logging
import math
import re
from collections.abc import Iterator
from contextvars import ContextVar
from functools import lru_cache
from typing import Any, NamedTuple

from pypdf import PasswordType, PdfReader, generic
from pypdf.errors import DependencyError

from ...support.errors import Error, FileError, InvalidValueError
from ...support.escaping import quoted
from .lookup import elements, entries, entry, has_area, is_stream, number, read_box, resolved, unresolved
from .page_info import PdfPage, Permission

_INHERITED_KEYS = ("/Resources", "/MediaBox", "/CropBox", "/Rotate")  # ISO 32000, table 30
_LETTER_BOX = (0.0, 0.0, 612.0, 792.0)  # what viewers assume for a page that has no MediaBox
# This is a list while this thread reads a PDF, and otherwise None.
_log_records: ContextVar[list[logging.LogRecord] | None] = ContextVar("log_records", default=None)


class _LogCollector(logging.Handler):
    """Collects what pypdf logs while this thread reads a PDF."""

    def emit(self, record: logging.LogRecord) -> None:
        records = _log_records.get()
        if records is not None:
            records.append(record)


class _NameEncodings(tuple[str, ...]):
    """The encodings that pypdf tries on names: Latin-1 while we read, and the usual ones for all other callers.

    A name is a string of bytes. pypdf's guess between several encodings cannot be undone, while Latin-1 can.
    """

    def __iter__(self) -> Iterator[str]:
        return super().__iter__() if _log_records.get() is None else iter(["latin-1"])


class SourcePage(NamedTuple):
    """A page among the objects of its file."""

    stored: Any  # pypdf's dictionary for the page
    entries: dict[str, Any]  # a copy of its entries, together with those that it inherits

    def content(self) -> bytes:
        """Return the decoded content. Its streams divide only between tokens (7.8.2)."""
        parts = elements(unresolved(self.entries, "/Contents"))
        return b"\n".join(resolved(part).get_data() for part in parts if is_stream(part))


class PdfFile(PdfReader):
    """An open PDF. Use `open_pdf` to get one."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.has_missing_objects = False
        start = max(data.find(b"%PDF-"), 0)  # offsets count from the header, which may follow other bytes
        self._header = data[start : start + 8].decode("latin-1")
        super().__init__(io.BytesIO(data[start:]))

    def get_object(self, indirect_reference: Any) -> Any:
        """Return the object that a reference leads to, or null if it is deleted or missing."""
        if isinstance(indirect_reference, generic.IndirectObject) and self._is_free(indirect_reference):
            return generic.NullObject()
        pdf_object = super().get_object(indirect_reference)
        if pdf_object is None:
            self.has_missing_objects = True
            return generic.NullObject()
        return pdf_object

    def _is_free(self, reference: generic.IndirectObject) -> bool:
        """Return whether an update has deleted the object. pypdf would find its old version."""
        newer_entries = self.xref_free_entry.get(reference.generation + 1, {})
        return bool(newer_entries.get(reference.idnum)) and reference.idnum not in self.xref_objStm

    @property
    def catalog(self) -> Any:
        """The document's root dictionary."""
        return self.root_object

    @property
    def version(self) -> str:
        """The higher of the versions in the header and in the catalog, such as "1.7"."""
        versions: list[str] = re.findall(r"\d\.\d", f"{self._header} {entry(self.catalog, '/Version')}")
        return max(versions, default="1.4")

    def unlock(self) -> bool:
        """Open an encrypted file with the empty password, and return whether that worked."""
        if self.decrypt("") == PasswordType.NOT_DECRYPTED:
            return False
        if self.has_plain_metadata:
            # pypdf would decrypt the metadata anyway. Reading it now, without decryption, puts it into pypdf's cache.
            catalog = self.catalog
            self._override_encryption = True
            entry(catalog, "/Metadata")
            self._override_encryption = False
        return True

    @property
    def has_plain_metadata(self) -> bool:
        """Whether the file is encrypted, but its metadata is not."""
        is_encrypted = entry(entry(self.trailer, "/Encrypt"), "/EncryptMetadata")
        return isinstance(is_encrypted, generic.BooleanObject) and not is_encrypted.value

    def encrypted(self, value: Any, object_number: int) -> Any:
        """Encrypt a string or a stream with this file's own key, for an object of that number."""
        assert self._encryption is not None
        return self._encryption.encrypt_object(value, object_number, 0)

    def permissions(self) -> Permission:
        """Return what may be done without the owner's password."""
        encryption = entry(self.trailer, "/Encrypt")
        if encryption is None or self.decrypt("") == PasswordType.OWNER_PASSWORD:
            return Permission.ALL
        granted = Permission(int(number(entry(encryption, "/P"))) & Permission.ALL.value)
        is_first_revision = number(entry(encryption, "/R")) < 3  # it has no bit for print quality
        return granted | Permission.PRINT_IN_HIGH_QUALITY if is_first_revision else granted

    def source_pages(self) -> Iterator[SourcePage]:
        """Yield the pages in order. Only as much of the page tree is read as is needed."""
        # Each node of the tree that is still to be visited comes with the entries that it inherits.
        pending: list[tuple[Any, dict[str, Any]]] = [(entry(self.catalog, "/Pages"), {})]
        seen: set[int] = set()
        while pending:
            node, inherited_entries = pending.pop()
            if not isinstance(node, dict):
                continue
            inheritable = dict(inherited_entries)
            for key in _INHERITED_KEYS:
                value = unresolved(node, key)
                if value is not None:
                    inheritable[key] = value
            if entry(node, "/Kids") is None and entry(node, "/Type") != "/Pages":
                yield SourcePage(node, entries(node) | inheritable)
                continue
            if id(node) in seen:
                raise ValueError("its tree of pages has a loop")
            seen.add(id(node))
            kids = entry(node, "/Kids", [])
            pending.extend((resolved(kid), inheritable) for kid in reversed(kids))

    def source_page(self, index: int) -> SourcePage | None:
        """Return the page with this index, or None if the file has too few pages."""
        return next((page for page_index, page in enumerate(self.source_pages()) if page_index == index), None)

    def output_intents(self, page: SourcePage) -> list[Any]:
        """Return the descriptions of the press that a page was made for. Since PDF 2.0, a page may have them too."""
        return elements(entry(page.entries, "/OutputIntents") or entry(self.catalog, "/OutputIntents"))


@contextlib.contextmanager
def open_pdf(data: bytes, path: str) -> Iterator[PdfFile]:
    """Open a PDF. Whatever goes wrong within the `with` block is reported as damage to the file."""
    if not isinstance(generic.NameObject.CHARSETS, _NameEncodings):
        generic.NameObject.CHARSETS = _NameEncodings(generic.NameObject.CHARSETS)  # type: ignore[assignment]
    records: list[logging.LogRecord] = []
    token = _log_records.set(records)
    collector = _LogCollector(logging.WARNING)
    logging.getLogger("pypdf").addHandler(collector)
    try:
        file = _open_and_unlock(data, path)
        # macOS lists unused objects with the offset 0. Any other repair shows that the file has been damaged.
        was_repaired = any("(offset 0)" not in log_record.getMessage() for log_record in records)
        yield file
    except (Error, MemoryError):
        raise
    except DependencyError as error:
        message = f"{quoted(path)} cannot be read without another package: {error}"
        raise FileError(message, code="pdf-needs-package", path=path) from None
    except Exception as error:
        raise damaged_pdf_error(path, str(error) or type(error).__name__) from None
    finally:
        logging.getLogger("pypdf").removeHandler(collector)
        _log_records.reset(token)
    for log_record in records:
        if log_record.name == "pypdf.filters":  # a stream could not be decompressed completely
            raise damaged_pdf_error(path, log_record.getMessage())
    if was_repaired and file.has_missing_objects:
        raise damaged_pdf_error(path, "some of its objects are lost")


def _open_and_unlock(data: bytes, path: str) -> PdfFile:
    try:
        file = PdfFile(data)
        is_open = not file.is_encrypted or file.unlock()
    except NotImplementedError:  # pypdf knows only passwords, and not certificates or a vendor's scheme
        is_open = False
    if not is_open:
        raise FileError(
            f"{quoted(path)} is encrypted, and needs a password or a key to open; save a copy that needs none",
            code="pdf-needs-password",
            path=path,
        )
    return file


def damaged_pdf_error(path: str, cause: str) -> FileError:
    """Return the error for a damaged file. The cause is shortened, since pypdf may quote much of the file in it."""
    message = f"{quoted(path)} is a damaged PDF ({cause[:200]}); export it again"
    return FileError(message, code="pdf-damaged", path=path)


@contextlib.contextmanager
def open_pdf_page(page: PdfPage) -> Iterator[tuple[PdfFile, SourcePage]]:
    """Open the file of a page that `read_pdf_page` has found."""
    with open_pdf(page.data, page.path) as file:
        source = file.source_page(page.number)
        assert source is not None
        yield file, source


@lru_cache(maxsize=4)
def read_pdf_page(data: bytes, path: str, index: int) -> PdfPage:
    """Find a page of a PDF, and return its boxes, its rotation and its permissions."""
    with open_pdf(data, path) as file:
        source = file.source_page(index)
        if source is not None:
            source.content()  # so that damage shows now, and not when the page is saved
            return _describe_page(file, source, path, index)
        page_count = sum(1 for _ in file.source_pages())
    raise InvalidValueError(
        f"{quoted(path)} has {page_count} page(s), and so no page {index + 1} (index {index})",
        code="pdf-page-not-found",
        path=path,
        details={"pages": page_count, "index": index},
    )


def _describe_page(file: PdfFile, source: SourcePage, path: str, index: int) -> PdfPage:
    """Read the page's geometry. Values that are absent or invalid get the defaults that viewers use."""
    media_box = read_box(entry(source.entries, "/MediaBox"))
    if media_box is None or not has_area(media_box):
        media_box = _LETTER_BOX
    crop_box = read_box(entry(source.entries, "/CropBox")) or media_box
    # Only the part of the crop box that lies within the media box is visible.
    visible_box = (*map(max, media_box[:2], crop_box[:2]), *map(min, media_box[2:], crop_box[2:]))
    boxes_for_printing = {name: read_box(entry(source.entries, f"/{name}")) for name in ("TrimBox", "BleedBox")}
    rotation = int(number(entry(source.entries, "/Rotate")))
    unit = number(entry(source.entries, "/UserUnit"))
    page = PdfPage(
        data=file.data,
        path=path,
        number=index,
        media_box=media_box,
        crop_box=visible_box if has_area(visible_box) else media_box,
        rotation=0 if rotation % 90 else rotation % 360,
        unit=unit if unit > 0 else 1,
        boxes_for_printing=tuple((name, sides) for name, sides in boxes_for_printing.items() if sides),
        permissions=file.permissions(),
        has_cmyk_intent=any(_is_cmyk(resolved(intent)) for intent in file.output_intents(source)),
        has_annotations="/Annots" in source.entries,
    )
    if not all(0 < side < math.inf for side in page.size):
        raise ValueError("its page has no size")
    return page


def _is_cmyk(intent: Any) -> bool:
    """Return whether an output intent has four inks. PDF/X may name a standard press instead of embedding a profile."""
    profile = entry(intent, "/DestOutputProfile")
    if profile is None:
        return bool(entry(intent, "/S") == "/GTS_PDFX")
    return number(entry(profile, "/N")) == 4
