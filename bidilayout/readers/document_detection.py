"""Recognising files that are not plain text, such as Word documents, so that a message can name their format."""

import re
from typing import NamedTuple

from ..support.consoles import notice
from ..support.errors import InvalidValueError

ZIP_SIGNATURE = b"PK\x03\x04"
_SAVE_AS_TEXT = "save it as plain text (.txt)"
_SAVE_AS_TABLE = "save it as .xlsx or CSV, and give that to `batch`"


class _BinaryFormat(NamedTuple):
    description: str
    advice: str


class _ZipFormat(NamedTuple):
    """A kind of document that is stored as a ZIP archive."""

    marker: bytes  # a folder in the archive, or a part of the media type that its first member holds
    suffix: str
    description: str
    advice: str


_ZIP_FORMATS = (
    _ZipFormat(b"word/", ".docx", "a Word document (.docx)", _SAVE_AS_TEXT),
    _ZipFormat(b"xl/", ".xlsx", "an Excel workbook (.xlsx)", f"`batch` reads it; otherwise {_SAVE_AS_TEXT}"),
    _ZipFormat(b"ppt/", ".pptx", "a PowerPoint file (.pptx)", _SAVE_AS_TEXT),
    _ZipFormat(b"opendocument.text", ".odt", "an OpenDocument text (.odt)", _SAVE_AS_TEXT),
    _ZipFormat(b"opendocument.spreadsheet", ".ods", "an OpenDocument spreadsheet (.ods)", _SAVE_AS_TABLE),
    _ZipFormat(b"epub+zip", ".epub", "an EPUB book", _SAVE_AS_TEXT),
)
_FORMATS_BY_SIGNATURE = {
    ZIP_SIGNATURE: _BinaryFormat("a ZIP archive", "unpack it"),
    b"\x1f\x8b": _BinaryFormat("a gzip archive", "unpack it"),
    b"\xd0\xcf\x11\xe0": _BinaryFormat(
        "an old or encrypted Word or Excel file (.doc, .xls)", "save it as plain text, CSV or .xlsx, without a password"
    ),
    b"\x89PNG": _BinaryFormat("a PNG image", "give a text"),
    b"\xff\xd8\xff": _BinaryFormat("a JPEG image", "give a text"),
    b"GIF8": _BinaryFormat("a GIF image", "give a text"),
    b"%PDF-": _BinaryFormat("a PDF document", _SAVE_AS_TEXT),
}
_ASCII_SIGNATURES = (b"GIF8", b"%PDF-")
# How each kind of text with tags or time codes begins.
_TAGGED_FORMATS = {
    "an RTF document (.rtf)": r"\{\\rtf",
    # Matches "<!DOCTYPE html>" and "<p>". Does not match "<b>", which is this package's markup.
    "an HTML page (.html)": r"(?i)(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|meta|div|table|h[1-6]|p)[\s>]",
    "an XML document": r"<\?xml\s",
    # Matches "1\n00:00:01,000 -->". Does not match "1 10:30 meeting".
    "SubRip subtitles (.srt)": r"\d+\s+\d+:\d\d:\d\d[,.]\d+ *-->",
    "WebVTT subtitles (.vtt)": r"WEBVTT\b",
    "SubStation subtitles (.ass)": r"\[Script Info\]",
}
_FIRST_CHARACTERS_OF_TAGGED_FORMATS = "{<W["  # Each pattern above starts with one of these, or with a digit.


def refuse_if_binary_document(data: bytes, label: str, *, has_explicit_encoding: bool) -> None:
    """Raise an error if the data starts like a known binary format. `label` names the file in the message.

    A real text may start with the same letters as a PDF or a GIF. It is accepted if the user names its encoding.
    """
    for signature, (description, advice) in _FORMATS_BY_SIGNATURE.items():
        if not data.startswith(signature) or (has_explicit_encoding and signature in _ASCII_SIGNATURES):
            continue
        if signature == ZIP_SIGNATURE and (zip_format := _find_zip_format(data, label)):
            description = zip_format.description
            advice = zip_format.advice
        raise InvalidValueError(f"{label} is {description}, a binary file and not text; {advice}", code="binary-file")


def _find_zip_format(data: bytes, label: str) -> _ZipFormat | None:
    """Identify the document in a ZIP archive by its content, or else by the suffix of the file's name."""
    for zip_format in _ZIP_FORMATS:
        if _has_marker(data, zip_format.marker):
            return zip_format
    file_name = label.lower().rstrip("'\"")  # A file's label is its name in quotation marks.
    return next((zip_format for zip_format in _ZIP_FORMATS if file_name.endswith(zip_format.suffix)), None)


def _has_marker(data: bytes, marker: bytes) -> bool:
    if marker.endswith(b"/"):
        # A member's header is the signature and 26 more bytes. The member's name follows.
        return bool(re.search(ZIP_SIGNATURE + b".{26}" + marker, data, re.DOTALL))
    return marker in data[:100]  # The first member holds the media type, without compression.


def notify_if_tagged(text: str, label: str) -> None:
    """Tell the user if the text looks like HTML, RTF or subtitles, since its tags will be drawn as text."""
    start = text[:1000].lstrip()
    if start[:1] not in _FIRST_CHARACTERS_OF_TAGGED_FORMATS and not start[:1].isdigit():
        return  # Most texts end here, which saves compiling the patterns.
    for description, pattern in _TAGGED_FORMATS.items():
        if re.match(pattern, start):
            notice(
                f"{label} looks like {description}, whose tags and codes are taken as text; "
                f"{_SAVE_AS_TEXT} to remove them"
            )
            return
