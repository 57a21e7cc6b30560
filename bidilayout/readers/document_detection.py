"""Telling documents from plain text, so that a message can name the format."""

import re

from ..support.consoles import notice
from ..support.errors import InvalidValueError

ZIP = b"PK\x03\x04"
_AS_TEXT, _AS_TABLE = "save it as plain text (.txt)", "save it as .xlsx or CSV, and give that to `batch`"
_ZIPPED = (  # what it is, by the name of a member or by its suffix
    (b"word/", ".docx", "a Word document (.docx)", _AS_TEXT),
    (b"xl/", ".xlsx", "an Excel workbook (.xlsx)", "`batch` reads it; otherwise save it as plain text (.txt)"),
    (b"ppt/", ".pptx", "a PowerPoint file (.pptx)", _AS_TEXT),
    (b"opendocument.text", ".odt", "an OpenDocument text (.odt)", _AS_TEXT),
    (b"opendocument.spreadsheet", ".ods", "an OpenDocument spreadsheet (.ods)", _AS_TABLE),
    (b"epub+zip", ".epub", "an EPUB book", _AS_TEXT),
)
_BINARY = {
    ZIP: ("a ZIP archive", "unpack it"),
    b"\x1f\x8b": ("a gzip archive", "unpack it"),
    b"\xd0\xcf\x11\xe0": (
        "an old or encrypted Word or Excel file (.doc, .xls)",
        "save it as plain text, CSV or .xlsx, without a password",
    ),
    b"\x89PNG": ("a PNG image", "give a text"),
    b"\xff\xd8\xff": ("a JPEG image", "give a text"),
    b"GIF8": ("a GIF image", "give a text"),
    b"%PDF-": ("a PDF document", _AS_TEXT),
}
_TAGGED = {
    "an RTF document (.rtf)": r"\{\\rtf",
    "an HTML page (.html)": r"(?i)(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|meta|div|table|h[1-6]|p)[\s>]",
    "an XML document": r"<\?xml\s",
    "SubRip subtitles (.srt)": r"\d+\s+\d+:\d\d:\d\d[,.]\d+ *-->",
    "WebVTT subtitles (.vtt)": r"WEBVTT\b",
    "SubStation subtitles (.ass)": r"\[Script Info\]",
}


def refuse_if_document(data: bytes, label: str, even_if_ascii: bool) -> None:
    """A text may start with the letters that PDF and GIF start with, so a given encoding overrules those."""
    for signature, (kind, remedy) in _BINARY.items():
        if data.startswith(signature) and (even_if_ascii or signature not in (b"GIF8", b"%PDF-")):
            if signature == ZIP:
                named = [own[2:] for own in _ZIPPED if label.lower().rstrip("'\"").endswith(own[1])]
                kind, remedy = [*(own[2:] for own in _ZIPPED if _has_member(data, own[0])), *named, (kind, remedy)][0]
            raise InvalidValueError(f"{label} is {kind}, a binary file and not text; {remedy}")


def _has_member(data: bytes, name: bytes) -> bool:
    """A member's name follows the 30 bytes of its header. Some formats say what they are in the first member."""
    return bool(re.search(ZIP + b".{26}" + name, data, re.DOTALL)) if name.endswith(b"/") else name in data[:100]


def note_if_tagged(text: str, label: str) -> None:
    start = text[:1000].lstrip()
    if start[:1] in "{<W[" or start[:1].isdigit():  # others are spared the compiling
        for kind, pattern in _TAGGED.items():
            if re.match(pattern, start):
                notice(
                    f"{label} looks like {kind}, whose tags and codes are taken as text; {_AS_TEXT} to be rid of them"
                )
                return
