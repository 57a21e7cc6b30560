"""Finding string files, reading them, and changing them without touching another byte."""

import codecs
import os
import re
from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping

from ...readers.encodings import encoding_of, is_code_page, is_surely_utf8, is_utf8, label_of, read_input
from ...support.errors import InvalidValueError, LimitError
from ...support.lazy import lazy
from ...support.notices import notice
from .apple import read_strings
from .entries import BrokenFileError, Edit, Entry, broken
from .gettext import read_po
from .json_files import read_arb, read_json
from .languages import language_of_path
from .lines import read_plain, read_srt, read_vtt
from .xml_files import read_xml

FORMATS: dict[str, Callable[[str, str], list[Entry]]] = {
    "po": read_po,
    "json": read_json,
    "arb": read_arb,
    "xliff": read_xml,
    "android": read_xml,
    "strings": read_strings,
    "srt": read_srt,
    "vtt": read_vtt,
    "text": read_plain,
}
_EXTENSIONS = {f".{name}": name for name in ("po", "json", "arb", "xliff", "strings", "srt", "vtt")}
_EXTENSIONS |= {".pot": "po", ".xcstrings": "json", ".xlf": "xliff", ".xml": "android", ".txt": "text"}
_XML_DECLARATION = re.compile(rb"""\A<\?xml[^>]*encoding\s*=\s*["']([\w-]+)""")
_DECLARATIONS = {
    "po": re.compile(rb'"Content-Type:[^"\n]*charset=([\w-]+)'),
    "xliff": _XML_DECLARATION,
    "android": _XML_DECLARATION,
}
_MOST_BYTES = 50_000_000


def format_of(path: str) -> str | None:
    return _EXTENSIONS.get(os.path.splitext(path)[1].lower())


def files_in(folder: str, on_error: Callable[[OSError], None]) -> Iterator[str]:
    """The files of known formats. Links, hidden folders and installed packages are not the project's own."""
    for parent, folders, names in os.walk(folder, onerror=on_error):
        folders[:] = sorted(name for name in folders if not _is_foreign(parent, name))
        for path in (os.path.join(parent, name) for name in sorted(names) if name[0] != "." and format_of(name)):
            if os.path.isfile(path) and not os.path.islink(path):
                yield path


def _is_foreign(parent: str, name: str) -> bool:
    return name[0] == "." or name == "node_modules" or os.path.exists(os.path.join(parent, name, "pyvenv.cfg"))


def read_file(path: str, format: str | None = None, encoding: str | None = None) -> "StringFile":
    data = read_input(path, _MOST_BYTES + 1)
    if len(data) > _MOST_BYTES:
        raise LimitError(f"it is larger than {_MOST_BYTES:,} bytes, the limit. Split it.")
    format = format or format_of(path) or "text"
    encoding = encoding_of(data, label_of(path), encoding or _declared(data, format))
    return StringFile(path, data, format, _true_encoding(data, path, encoding))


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
    notice(f"{label_of(path)} is UTF-8, not {named}; reading it as UTF-8")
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
    def __init__(self, path: str, data: bytes, format: str, encoding: str) -> None:
        self.path, self.data, self.format = path, data, format
        self.encoding = "utf-8" if codecs.lookup(encoding).name == "utf-8-sig" else encoding
        try:
            self._whole = data.decode(self.encoding)
        except UnicodeError as error:
            offset = getattr(error, "start", 0)
            before = data[:offset].decode(self.encoding, "replace")
            message = f"not valid {encoding.upper()} at byte offset {offset}; mend it, or give --encoding"
            raise broken(before, len(before), message) from None
        self._skipped = int(self._whole.startswith("\ufeff"))
        self.source = self._whole[self._skipped :].removesuffix("\x1a")  # DOS's end of file
        self.entries = FORMATS[format](self.source, self.encoding)
        self.language = None if path == "-" else language_of_path(os.path.abspath(path))

    @lazy
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\r\n?|\n", self.source))]

    def line_of(self, entry: Entry, index: int) -> int:
        return bisect_right(self._line_starts, entry.starts[index])

    def can_write(self, entry: Entry, text: str) -> bool:
        try:
            entry.escape(text).encode(self.encoding)
        except UnicodeError:
            return False
        return True

    def edited(self, changes: Mapping[int, list[Edit]]) -> "StringFile":
        """The file with edits to the entries of these numbers. It is read again, to see that it says just that."""
        edits = [edit for number, own in sorted(changes.items()) for edit in self.entries[number].in_file(own)]
        wanted = [_applied(entry.text, changes.get(number, [])) for number, entry in enumerate(self.entries)]
        try:
            result = StringFile(self.path, self._edited_bytes(edits), self.format, self.encoding)
        except BrokenFileError:
            result = None
        if result is None or [entry.text for entry in result.entries] != wanted:
            raise InvalidValueError("its mended strings cannot be written in its syntax, so it is left as it is")
        return result

    def _edited_bytes(self, edits: list[Edit]) -> bytes:
        edits = [(start + self._skipped, end + self._skipped, added) for start, end, added in edits]
        if len(self._whole) == len(self.data):  # a code page may have two bytes for one character, so ours are kept
            written = [(start, end, added.encode(self.encoding).decode("latin-1")) for start, end, added in edits]
            return _applied(self.data.decode("latin-1"), written).encode("latin-1")
        if self._whole.encode(self.encoding) != self.data:
            raise InvalidValueError(f"it cannot be written back byte for byte as {self.encoding}; save it as UTF-8")
        return _applied(self._whole, edits).encode(self.encoding)


def _applied(text: str, edits: list[Edit]) -> str:
    parts, done = [], 0
    for start, end, added in edits:
        parts += [text[done:start], added]
        done = end
    return "".join(parts) + text[done:]
