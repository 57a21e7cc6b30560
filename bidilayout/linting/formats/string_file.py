"""Read a file of strings in its format and encoding, and make an edited copy in which no other byte is changed."""

import codecs
import plistlib
import re
from bisect import bisect_right
from collections.abc import Mapping
from typing import NamedTuple

from ...readers.encodings import describe_input, detect_encoding, is_code_page, is_surely_utf8, is_utf8, read_input
from ...support.consoles import notice
from ...support.errors import InvalidValueError, LimitError
from ...support.lazy import lazy
from .entries import LINE_END, BrokenFileError, Edit, StringEntry, apply_edits, error_at
from .languages import language_of_path
from .registry import FORMATS, format_of

_MAX_BYTES = 50_000_000
_BYTE_ORDER_MARK = "\ufeff"
_DOS_END_OF_FILE = "\x1a"
# Matches b"<?xml version='1.0' encoding='windows-1255'?>", but not b"<?xml version='1.0'?>".
_XML_DECLARATION = re.compile(rb"""\A<\?xml[^>]*encoding\s*=\s*["'](?P<encoding>[\w-]+)""")
# Matches b'"Content-Type: text/plain; charset=UTF-8', but not b"# charset=UTF-8".
_PO_DECLARATION = re.compile(rb'"Content-Type:[^"\n]*charset=(?P<encoding>[\w-]+)')
_ENCODING_DECLARATION_BY_FORMAT = {
    **dict.fromkeys(("xliff", "android", "qt", "resx", "strings", "stringsdict"), _XML_DECLARATION),
    "po": _PO_DECLARATION,
}
# The start of Java's escape for a character from U+0500 to U+08FF, where the right-to-left scripts lie.
# Matches b"\\u05d0", but not b"\\u00e9".
_RIGHT_TO_LEFT_ESCAPE = re.compile(rb"\\u0[5-8]")


class EncodedFile(NamedTuple):
    """A file that has been read, but not yet decoded or parsed. These are the arguments of `StringFile`."""

    path: str
    data: bytes
    format: str
    encoding: str
    lock_reason: str | None = None


def read_file(path: str, format: str | None = None, encoding: str | None = None) -> "StringFile":
    """Read and parse a file. The arguments are those of `read_encoded_file`."""
    return StringFile(*read_encoded_file(path, format, encoding))


def read_encoded_file(path: str, format: str | None = None, encoding: str | None = None) -> EncodedFile:
    """Read a file, and detect its format and encoding unless they are given. The path "-" is standard input.

    A file of no known format is read as lines of text. It can be checked, but is never changed.
    """
    data = read_input(path, _MAX_BYTES + 1)
    if len(data) > _MAX_BYTES:
        raise LimitError(f"it is larger than {_MAX_BYTES:,} bytes, the limit. Split it.")
    format = format or format_of(path)
    lock_reason = None
    if format is None:
        format = "text"
        lock_reason = "the file's format is not known; if it is plain text, give --format text"
    elif format in ("strings", "stringsdict") and data.startswith(b"bplist00"):
        data = _binary_property_list_as_xml(data)
        lock_reason = "the file is a compiled property list; fix its source"
    elif format == "properties" and not encoding and _is_latin_1_properties(data):
        return EncodedFile(path, data, format, "latin-1")
    encoding = detect_encoding(data, describe_input(path), encoding or _declared_encoding(data, format))
    return EncodedFile(path, data, format, _verify_encoding(data, path, encoding), lock_reason)


def _binary_property_list_as_xml(data: bytes) -> bytes:
    try:
        property_list = plistlib.loads(data)
        # The binary form can refer to one object many times, so a small file could expand without bound.
        if _has_fewer_objects_than(property_list, len(data)):
            return plistlib.dumps(property_list, sort_keys=False)
    except (ValueError, TypeError, OverflowError, RecursionError):
        pass
    raise BrokenFileError(1, "not a valid binary property list of strings")


def _has_fewer_objects_than(root: object, limit: int) -> bool:
    """Tell whether nested lists and dictionaries have fewer objects than the limit, counting each use of an object."""
    pending = [root]
    for _ in range(limit - 1):
        if not pending:
            break
        value = pending.pop()
        if isinstance(value, dict):
            pending += value.values()
        elif isinstance(value, list):
            pending += value
    return not pending


def _is_latin_1_properties(data: bytes) -> bool:
    """Tell whether a .properties file has Java's older encoding: Latin-1, with escapes for other scripts."""
    if is_utf8(data) or not _RIGHT_TO_LEFT_ESCAPE.search(data):
        return False
    return not any(map(is_surely_utf8, data.splitlines()))


def _verify_encoding(data: bytes, path: str, encoding: str) -> str:
    """Return the encoding, or UTF-8 if the file is said to be in a code page but is not. Refuse a mixture of both.

    An editor may have saved the file as UTF-8, or added lines in it. A mark in the code page would corrupt that.
    """
    if not is_code_page(encoding):
        return encoding
    first_utf8_line = next((number for number, line in enumerate(data.splitlines(), 1) if is_surely_utf8(line)), None)
    if first_utf8_line is None:
        return encoding
    if not is_utf8(data):
        message = f"this line is UTF-8, and others are {encoding}; save it in one encoding"
        raise BrokenFileError(first_utf8_line, message)
    notice(f"{describe_input(path)} is UTF-8, not {encoding}; reading it as UTF-8")
    return "utf-8"


def _declared_encoding(data: bytes, format: str) -> str | None:
    """Return the encoding that the file itself names, or None if it names none that can be true."""
    pattern = _ENCODING_DECLARATION_BY_FORMAT.get(format)
    declaration = pattern.search(data) if pattern else None
    if declaration is None:
        return None
    encoding = declaration["encoding"].decode()
    if encoding.lower() == "ascii":
        return None
    try:
        # We could read the declaration as ASCII, so an encoding such as UTF-16 cannot be the real one.
        is_possible = declaration[0].decode(encoding) == declaration[0].decode("latin-1")
    except (LookupError, ValueError):  # a gettext template has the word "CHARSET" here
        return None
    return encoding if is_possible else None


class StringFile:
    """The bytes of a file, and the strings (`entries`) that they hold. Creating one parses the bytes.

    `content` is the decoded file, without a byte order mark. The offsets of the entries count its characters.
    """

    def __init__(self, path: str, data: bytes, format: str, encoding: str, lock_reason: str | None = None) -> None:
        self.path = path
        self.data = data
        self.format = format
        self.lock_reason = lock_reason  # why the file must not be changed
        # The codec utf-8-sig would drop the byte order mark, which an edited copy has to keep.
        self.encoding = "utf-8" if codecs.lookup(encoding).name == "utf-8-sig" else encoding
        try:
            self._decoded = data.decode(self.encoding)
        except UnicodeError as error:
            byte_offset = getattr(error, "start", 0)
            text_before = data[:byte_offset].decode(self.encoding, "replace")
            message = f"not valid {encoding.upper()} at byte offset {byte_offset}; fix it, or give --encoding"
            raise error_at(text_before, len(text_before), message) from None
        self._has_one_byte_per_character = len(self._decoded) == len(data)
        if not self._has_one_byte_per_character and self._decoded.encode(self.encoding, "replace") != data:
            self.lock_reason = f"the file cannot be written back byte for byte as {self.encoding}; save it as UTF-8"

        self._content_start = 1 if self._decoded.startswith(_BYTE_ORDER_MARK) else 0
        self.content = self._decoded[self._content_start :].removesuffix(_DOS_END_OF_FILE)
        self.entries = FORMATS[format](self.content, self.encoding)
        self.language = None if path == "-" else language_of_path(path)  # only a guess
        self.errors = [entry.error for entry in self.entries if entry.error]
        if 2 * len(self.errors) > len(self.entries):
            self.lock_reason = "most of its entries are broken, so it may be a file of another kind"

    @lazy
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in LINE_END.finditer(self.content))]

    def line_of(self, entry: StringEntry, index: int) -> int:
        """Return the number of the line, from 1, on which a character of an entry is written."""
        return bisect_right(self._line_starts, entry.starts[index])

    def can_write(self, entry: StringEntry, text: str) -> bool:
        """Tell whether the text can be added to an entry, as itself or as escapes, in the file's encoding."""
        try:
            entry.escape(text).encode(self.encoding)
        except UnicodeError:
            return False
        return True

    def edited(self, edits_by_entry: Mapping[int, list[Edit]]) -> "StringFile | None":
        """Return a copy of the file with these edits, which are given by the number of their entry. Nothing is written.

        The copy is parsed again. If its strings are not exactly the expected ones, the result is None.
        """
        file_edits: list[Edit] = []
        for number, edits in edits_by_entry.items():
            file_edits += self.entries[number].to_file_edits(edits)
        file_edits.sort(key=lambda edit: edit.start)
        try:
            copy = StringFile(self.path, self._edited_bytes(file_edits), self.format, self.encoding)
        except InvalidValueError:
            return None
        expected = [
            (entry.key, apply_edits(entry.text, edits_by_entry.get(number, [])))
            for number, entry in enumerate(self.entries)
        ]
        actual = [(entry.key, entry.text) for entry in copy.entries]
        return copy if actual == expected else None

    def _edited_bytes(self, content_edits: list[Edit]) -> bytes:
        """Return the bytes of the file after these edits to its content."""
        shift = self._content_start
        edits = [Edit(start + shift, end + shift, replacement) for start, end, replacement in content_edits]
        if not self._has_one_byte_per_character:
            return apply_edits(self._decoded, edits).encode(self.encoding)
        # A code page may have two different bytes for one character, so encoding the text again could change a byte.
        # The bytes themselves are edited instead. Latin-1 serves to handle each byte as one character.
        byte_edits = [Edit(start, end, text.encode(self.encoding).decode("latin-1")) for start, end, text in edits]
        return apply_edits(self.data.decode("latin-1"), byte_edits).encode("latin-1")
