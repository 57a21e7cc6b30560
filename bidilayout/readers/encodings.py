"""Reading text from files and standard input, in whatever encoding it was saved."""

import codecs
import re
import sys
from typing import IO

from ..support import files, validate
from ..support.errors import FileError, InvalidValueError, LimitError
from ..support.notices import notice
from ..ucd import CATEGORY

SAMPLE_BYTES = 1 << 16
_MOST_BYTES = 4 * validate.MAX_TEXT_LENGTH + 4
_BYTE_ORDER_MARKS = (  # UTF-32's first: its little-endian mark starts with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CONTROL_BYTES = re.compile(b"[\x00-\x08\x0e-\x19]")
_FILE_SIGNATURES = (
    b"%PDF-",
    b"PK\x03\x04",
    b"\x89PNG",
    b"GIF8",
    b"\xff\xd8\xff",
    b"\xd0\xcf\x11\xe0",
    b"\x1f\x8b",
)


def label_of(path: str) -> str:
    return "standard input" if path == "-" else repr(path)


def standard_input() -> IO[bytes]:
    if sys.stdin is None:
        raise FileError("cannot read standard input: it is closed")
    return sys.stdin.buffer


def read_text(path: str, encoding: str | None) -> str:
    data = standard_input().read(_MOST_BYTES + 1) if path == "-" else files.read_bytes(path, _MOST_BYTES + 1)
    if len(data) > _MOST_BYTES:
        raise LimitError(
            f"{label_of(path)} holds more than {validate.MAX_TEXT_LENGTH:,} characters, the limit. Split it."
        )
    return decode(data, label_of(path), encoding)


def decode(data: bytes, label: str, encoding: str | None) -> str:
    encoding = encoding_of(data, label, encoding)
    try:
        return data.decode(encoding).removeprefix("\ufeff").removesuffix("\x1a")  # DOS's end of file
    except UnicodeError as error:
        place = f" at byte offset {error.start}" if isinstance(error, UnicodeDecodeError) else ""
        raise InvalidValueError(
            f"{label} is not valid {encoding.upper()}{place}; mend it, or name its encoding with --encoding"
        ) from None


def encoding_of(data: bytes, label: str, given: str | None) -> str:
    """The encoding of some bytes, or of a file's beginning. A guess among code pages is announced."""
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if given is not None:
        try:
            "a".encode(given)
        except (LookupError, ValueError):
            raise InvalidValueError(f"--encoding {given!r} is unknown; try utf-8, utf-16, cp1256 or cp1255") from None
        if not marked and (name := codecs.lookup(given).name) in ("utf-16", "utf-32"):  # these leave the order open
            wide = _wide_encoding(data[:SAMPLE_BYTES], False)
            return wide if wide and wide.startswith(name) else f"{name}-le"
        return marked or given
    if marked:
        return marked
    start = data[:SAMPLE_BYTES]
    is_other_file = start.startswith(_FILE_SIGNATURES)
    # A stray NUL, as some exports leave, does not make a file binary.
    if is_other_file or start.count(0) > len(start) / 100 or len(_CONTROL_BYTES.findall(start)) > len(start) / 20:
        if not is_other_file and (wide := _wide_encoding(start, len(start) == len(data))):
            return wide
        raise InvalidValueError(f"{label} is a binary file, not text; save it as plain text or CSV, or give --encoding")
    try:
        data.decode()
    except UnicodeDecodeError as error:
        return _encoding_if_not_utf8(data, error.start, label)
    return "utf-8"


def _encoding_if_not_utf8(data: bytes, offset: int, label: str) -> str:
    from .code_pages import CODE_PAGES, guess_code_page

    decoded = data.decode(errors="replace")
    damaged = decoded.count("\ufffd")
    # Code pages hold well-formed sequences only by chance; with this many, it is UTF-8 with a fault.
    if len(decoded) - len(decoded.encode("ascii", "ignore")) - damaged >= damaged / 2:
        return "utf-8"
    if damaged == 1 and decoded.endswith("\ufffd") and len(data) - offset > 1:  # cut inside its last character
        return "utf-8"
    sample = data[max(offset - 100, 0) :][:SAMPLE_BYTES]
    best, candidates = guess_code_page(sample)
    if best is None:
        named = ", ".join(f"{CODE_PAGES[name]} ({name})" for name in candidates) or "another encoding"
        raise InvalidValueError(
            f"{label} is not valid UTF-8 at byte offset {offset}, and its encoding cannot be told. "
            f"It may be {named}; name it with --encoding."
        )
    notice(f"{label} is not UTF-8; reading it as {CODE_PAGES[best]} ({best}). If that is wrong, give --encoding.")
    return best


def _wide_encoding(data: bytes, is_whole: bool) -> str | None:
    """UTF-16 or UTF-32 without a mark: the byte order under which the characters keep to few blocks."""
    scores = {}
    for name in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        try:
            text = codecs.getincrementaldecoder(name)().decode(data, is_whole and len(data) < 16)
        except UnicodeError:
            continue
        odd = sum(CATEGORY.of(c) in ("Cn", "Co", "Cc") and c not in "\t\n\v\f\r\x1a\x85" for c in text)
        if not text or "\0" in text or odd > len(text) / 50:
            continue
        blocks = [ord(character) >> 8 for character in text]
        usual = sum(block in (0, 0x20, 5, 6, 7) for block in blocks) / len(blocks)
        is_chinese = len(text) >= 8 and all(block in (0, 0x30, 0xFF) or 0x4E <= block <= 0x9F for block in blocks)
        if usual > 0.5 or " " in text or "\n" in text or len(set(blocks)) == 1 or is_chinese:
            scores[name] = (name.startswith("utf-32"), usual, is_chinese, -len(set(blocks)))
    return max(scores, key=scores.__getitem__, default=None)
