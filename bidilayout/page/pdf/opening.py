"""Opening a user's PDF and finding its pages, with clear errors."""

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
from .lookup import elements, entries, entry, is_stream, number, read_box, resolved, unresolved
from .page_info import PdfPage, Permission

_INHERITED = ("/Resources", "/MediaBox", "/CropBox", "/Rotate")  # ISO 32000, table 30
_LETTER = (0.0, 0.0, 612.0, 792.0)  # what viewers assume for a page that has no MediaBox
_complaints: ContextVar[list[logging.LogRecord] | None] = ContextVar("complaints", default=None)


class _ComplaintCollector(logging.Handler):
    """Collects what pypdf logs while we read. It only logs that it has left out a part of a damaged file."""

    def emit(self, record: logging.LogRecord) -> None:
        if (complaints := _complaints.get()) is not None:
            complaints.append(record)


class _NameEncodings(tuple[str, ...]):
    """The encodings that pypdf tries on names: Latin-1 while we read, and the usual ones for all other callers.

    A name is a string of bytes. pypdf's guess between several encodings cannot be undone, while Latin-1 can.
    """

    def __iter__(self) -> Iterator[str]:
        return super().__iter__() if _complaints.get() is None else iter(["latin-1"])


class SourcePage(NamedTuple):
    """A page among the objects of its file."""

    stored: Any  # pypdf's dictionary
    entries: dict[str, Any]  # with those that it inherits

    def content(self) -> bytes:
        """Return the decoded content. Its streams divide only between tokens (7.8.2)."""
        parts = elements(unresolved(self.entries, "/Contents"))
        return b"\n".join(resolved(part).get_data() for part in parts if is_stream(part))


class PdfFile(PdfReader):
    """An open PDF. Use `reading` to get one."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.has_missing_objects = False
        start = max(data.find(b"%PDF-"), 0)  # offsets count from the header, which may follow other bytes
        self._header = data[start : start + 8].decode("latin-1")
        super().__init__(io.BytesIO(data[start:]))

    def get_object(self, indirect_reference: Any) -> Any:
        if isinstance(indirect_reference, generic.IndirectObject) and self._is_free(indirect_reference):
            return generic.NullObject()
        found = super().get_object(indirect_reference)
        if found is None:
            self.has_missing_objects = True
            return generic.NullObject()
        return found

    def _is_free(self, reference: generic.IndirectObject) -> bool:
        """Tell whether an update has deleted the object. pypdf would find its old version."""
        newer_entries = self.xref_free_entry.get(reference.generation + 1, {})
        return bool(newer_entries.get(reference.idnum)) and reference.idnum not in self.xref_objStm

    @property
    def catalog(self) -> Any:
        return self.root_object

    @property
    def version(self) -> str:
        """The higher of the versions in the header and in the catalog, such as "1.7"."""
        return str(max(re.findall(r"\d\.\d", f"{self._header} {entry(self.catalog, '/Version')}"), default="1.4"))

    def unlock(self) -> bool:
        """Open an encrypted file with the empty password, and tell whether that worked."""
        if self.decrypt("") == PasswordType.NOT_DECRYPTED:
            return False
        if self.has_plain_metadata:
            # pypdf would decrypt it all the same, so it is put into pypdf's cache as it is.
            catalog = self.catalog
            self._override_encryption = True
            entry(catalog, "/Metadata")
            self._override_encryption = False
        return True

    @property
    def has_plain_metadata(self) -> bool:
        is_encrypted = entry(entry(self.trailer, "/Encrypt"), "/EncryptMetadata")
        return isinstance(is_encrypted, generic.BooleanObject) and not is_encrypted.value

    def encrypted(self, value: Any, object_number: int) -> Any:
        """Encrypt a string or a stream with this file's own key, for an object of that number."""
        assert self._encryption is not None
        return self._encryption.encrypt_object(value, object_number, 0)

    def permissions(self) -> Permission:
        """Return what may be done without the owner's password."""
        settings = entry(self.trailer, "/Encrypt")
        if settings is None or self.decrypt("") == PasswordType.OWNER_PASSWORD:
            return Permission.ALL
        granted = Permission(int(number(entry(settings, "/P"))) & Permission.ALL.value)
        is_first_revision = number(entry(settings, "/R")) < 3  # it has no bit for the quality of printing
        return granted | Permission.PRINT_IN_HIGH_QUALITY if is_first_revision else granted

    def source_pages(self) -> Iterator[SourcePage]:
        """Yield the pages in order. Only as much of the page tree is read as is needed."""
        waiting: list[tuple[Any, dict[str, Any]]] = [(entry(self.catalog, "/Pages"), {})]
        seen: set[int] = set()
        while waiting:
            node, from_parents = waiting.pop()
            if not isinstance(node, dict):
                continue
            own = {key: value for key in _INHERITED if (value := unresolved(node, key)) is not None}
            if entry(node, "/Kids") is None and entry(node, "/Type") != "/Pages":
                yield SourcePage(node, entries(node) | from_parents | own)
                continue
            if id(node) in seen:
                raise ValueError("its tree of pages has a loop")
            seen.add(id(node))
            kids = entry(node, "/Kids", [])
            waiting.extend((resolved(kid), from_parents | own) for kid in reversed(kids))

    def source_page(self, index: int) -> SourcePage | None:
        return next((page for place, page in enumerate(self.source_pages()) if place == index), None)

    def output_intents(self, page: SourcePage) -> list[Any]:
        """Return the descriptions of the press that a page was made for. Since PDF 2.0, a page may have its own."""
        return elements(entry(page.entries, "/OutputIntents") or entry(self.catalog, "/OutputIntents"))


@contextlib.contextmanager
def open_pdf(data: bytes, path: str) -> Iterator[PdfFile]:
    """Open a PDF. Whatever goes wrong within the `with` block is reported as the file's fault."""
    if not isinstance(generic.NameObject.CHARSETS, _NameEncodings):
        generic.NameObject.CHARSETS = _NameEncodings(generic.NameObject.CHARSETS)  # type: ignore[assignment]
    complaints: list[logging.LogRecord] = []
    token = _complaints.set(complaints)
    collector = _ComplaintCollector(logging.WARNING)
    logging.getLogger("pypdf").addHandler(collector)
    try:
        file = _opened(data, path)
        # macOS lists unused objects with the offset 0. Any other repair shows that the file has been damaged.
        was_repaired = any("(offset 0)" not in complaint.getMessage() for complaint in complaints)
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
        _complaints.reset(token)
    for complaint in complaints:
        if complaint.name == "pypdf.filters":
            raise damaged_pdf_error(path, complaint.getMessage())
    if was_repaired and file.has_missing_objects:
        raise damaged_pdf_error(path, "some of its objects are lost")


def _opened(data: bytes, path: str) -> PdfFile:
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
    message = f"{quoted(path)} is a damaged PDF ({cause[:200]}); export it again"
    return FileError(message, code="pdf-damaged", path=path)


@contextlib.contextmanager
def open_pdf_page(page: PdfPage) -> Iterator[tuple[PdfFile, SourcePage]]:
    """Open the file of a page that `pdf_page` has found."""
    with open_pdf(page.data, page.path) as file:
        source = file.source_page(page.number)
        assert source is not None
        yield file, source


@lru_cache(maxsize=4)
def pdf_page(data: bytes, path: str, index: int) -> PdfPage:
    """Find a page of a PDF, and measure it."""
    with open_pdf(data, path) as file:
        source = file.source_page(index)
        if source is not None:
            source.content()  # so that damage shows now, and not when the page is saved
            return _measured(file, source, path, index)
        count = sum(1 for _ in file.source_pages())
    raise InvalidValueError(
        f"{quoted(path)} has {count} page(s), and so no page {index + 1} (index {index})",
        code="pdf-page-not-found",
        path=path,
        details={"pages": count, "index": index},
    )


def _measured(file: PdfFile, source: SourcePage, path: str, index: int) -> PdfPage:
    media = read_box(entry(source.entries, "/MediaBox"))
    if media is None or not _has_area(media):
        media = _LETTER
    crop = read_box(entry(source.entries, "/CropBox")) or media
    visible = (*map(max, media[:2], crop[:2]), *map(min, media[2:], crop[2:]))
    printers_boxes = {name: read_box(entry(source.entries, f"/{name}")) for name in ("TrimBox", "BleedBox")}
    rotation = int(number(entry(source.entries, "/Rotate")))
    unit = number(entry(source.entries, "/UserUnit"))
    page = PdfPage(
        data=file.data,
        path=path,
        number=index,
        media_box=media,
        crop_box=visible if _has_area(visible) else media,
        rotation=0 if rotation % 90 else rotation % 360,
        unit=unit if unit > 0 else 1,
        boxes_for_printing=tuple((name, sides) for name, sides in printers_boxes.items() if sides),
        permissions=file.permissions(),
        has_cmyk_intent=any(_is_cmyk(resolved(intent)) for intent in file.output_intents(source)),
    )
    if not all(0 < side < math.inf for side in page.size):
        raise ValueError("its page has no size")
    return page


def _has_area(sides: tuple[float, ...]) -> bool:
    return sides[0] < sides[2] and sides[1] < sides[3]


def _is_cmyk(intent: Any) -> bool:
    """Tell whether an output intent has four inks. PDF/X may name a standard press instead of embedding a profile."""
    profile = entry(intent, "/DestOutputProfile")
    if profile is None:
        return bool(entry(intent, "/S") == "/GTS_PDFX")
    return number(entry(profile, "/N")) == 4
