"""Reading a file of strings, and changing it without touching another byte."""

import codecs
import plistlib
import re
from bisect import bisect_right
from collections.abc import Mapping

from ...readers.encodings import describe_input, detect_encoding, is_code_page, is_surely_utf8, is_utf8, read_input
from ...support.consoles import notice
from ...support.errors import InvalidValueError, LimitError
from ...support.lazy import lazy
from .entries import BrokenFileError, Edit, StringEntry, apply_edits, broken
from .languages import language_of_path
from .registry import FORMATS, format_of

_XML_DECLARATION = re.compile(rb"""\A<\?xml[^>]*encoding\s*=\s*["']([\w-]+)""")
_DECLARATIONS = dict.fromkeys(("xliff", "android", "qt", "resx", "strings", "stringsdict"), _XML_DECLARATION)
_DECLARATIONS["po"] = re.compile(rb'"Content-Type:[^"\n]*charset=([\w-]+)')
_MOST_BYTES = 50_000_000


def read_file(path: str, format: str | None = None, encoding: str | None = None) -> "StringFile":
    """A file of no known format is read as lines of text, and locked."""
    data = read_input(path, _MOST_BYTES + 1)
    if len(data) > _MOST_BYTES:
        raise LimitError(f"it is larger than {_MOST_BYTES:,} bytes, the limit. Split it.")
    format, lock = format or format_of(path), None
    if format is None:
        format, lock = "text", "the file's format is not known; if it is plain text, give --format text"
    elif format in ("strings", "stringsdict") and data.startswith(b"bplist00"):
        data, lock = _as_xml(data), "the file is a compiled property list; mend its source"
    elif format == "properties" and not encoding and _is_latin_1(data):
        return StringFile(path, data, format, "latin-1")
    encoding = detect_encoding(data, describe_input(path), encoding or _declared(data, format))
    return StringFile(path, data, format, _true_encoding(data, path, encoding), lock)


def _as_xml(binary: bytes) -> bytes:
    try:
        whole = plistlib.loads(binary)
        # A binary list may name one object many times over, without bound.
        left, room = [whole], len(binary)
        while left and (room := room - 1):
            own = left.pop()
            left += own.values() if isinstance(own, dict) else own if isinstance(own, list) else ()
        if not left:
            return plistlib.dumps(whole, sort_keys=False)
    except (ValueError, TypeError, OverflowError, RecursionError):
        pass
    raise BrokenFileError(1, "not a valid binary property list of strings")


def _is_latin_1(data: bytes) -> bool:
    """Java's older encoding, in which other scripts are escaped."""
    return (
        not is_utf8(data) and bool(re.search(rb"\\u0[5-8]", data)) and not any(map(is_surely_utf8, data.splitlines()))
    )


def _true_encoding(data: bytes, path: str, named: str) -> str:
    """A code page's mark would spoil UTF-8, as which an editor may have saved the file or added lines to it."""
    if not is_code_page(named):
        return named
    lines = data.splitlines()
    first = next((number for number, line in enumerate(lines, 1) if is_surely_utf8(line)), None)
    if first is None:
        return named
    if not is_utf8(data):
        raise BrokenFileError(first, f"this line is UTF-8, and others are {named}; save it in one encoding")
    notice(f"{describe_input(path)} is UTF-8, not {named}; reading it as UTF-8")
    return "utf-8"


def _declared(data: bytes, format: str) -> str | None:
    """The encoding that the file names, if it is one in which that name could be read."""
    pattern = _DECLARATIONS.get(format)
    if pattern is None or not (match := pattern.search(data)):
        return None
    name = match[1].decode()
    try:
        return name if match[0].decode(name) == match[0].decode("latin-1") and name.lower() != "ascii" else None
    except (LookupError, ValueError):  # a template has "CHARSET"
        return None


class StringFile:
    def __init__(self, path: str, data: bytes, format: str, encoding: str, lock: str | None = None) -> None:
        self.path, self.data, self.format = path, data, format
        self.lock = lock  # why it must not be changed
        self.encoding = "utf-8" if codecs.lookup(encoding).name == "utf-8-sig" else encoding
        try:
            self._whole = data.decode(self.encoding)
        except UnicodeError as error:
            offset = getattr(error, "start", 0)
            before = data[:offset].decode(self.encoding, "replace")
            message = f"not valid {encoding.upper()} at byte offset {offset}; mend it, or give --encoding"
            raise broken(before, len(before), message) from None
        if len(self._whole) != len(data) and self._whole.encode(self.encoding, "replace") != data:
            self.lock = f"the file cannot be written back byte for byte as {self.encoding}; save it as UTF-8"
        self._skipped = int(self._whole.startswith("\ufeff"))
        self.source = self._whole[self._skipped :].removesuffix("\x1a")  # DOS's end of file
        self.entries = FORMATS[format](self.source, self.encoding)
        self.language = None if path == "-" else language_of_path(path)  # only a guess
        self.errors = [entry.error for entry in self.entries if entry.error]
        if 2 * len(self.errors) > len(self.entries):
            self.lock = "most of its entries are broken, so it may be a file of another kind"

    @lazy
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\r\n?|\n", self.source))]

    def line_of(self, entry: StringEntry, index: int) -> int:
        return bisect_right(self._line_starts, entry.starts[index])

    def can_write(self, entry: StringEntry, text: str) -> bool:
        try:
            entry.escape(text).encode(self.encoding)
        except UnicodeError:
            return False
        return True

    def edited(self, changes: Mapping[int, list[Edit]]) -> "StringFile | None":
        """The file with edits to the entries of these numbers, if it says just that when it is read again."""
        edits = [edit for number, own in changes.items() for edit in self.entries[number].in_file(own)]
        wanted = [(own.key, apply_edits(own.text, changes.get(number, []))) for number, own in enumerate(self.entries)]
        edits.sort(key=lambda edit: edit[0])
        try:
            result = StringFile(self.path, self._edited_bytes(edits), self.format, self.encoding)
        except InvalidValueError:
            return None
        return result if [(entry.key, entry.text) for entry in result.entries] == wanted else None

    def _edited_bytes(self, edits: list[Edit]) -> bytes:
        edits = [(start + self._skipped, end + self._skipped, added) for start, end, added in edits]
        if len(self._whole) == len(self.data):  # a code page may have two bytes for one character, so ours are kept
            written = [(start, end, added.encode(self.encoding).decode("latin-1")) for start, end, added in edits]
            return apply_edits(self.data.decode("latin-1"), written).encode("latin-1")
        return apply_edits(self._whole, edits).encode(self.encoding)
