"""Reading text from files and standard input, in whatever encoding it was saved."""

import codecs
import io
import re
import sys
from collections.abc import Iterator
from typing import IO

from ..support import files, validate
from ..support.consoles import console_code_page, notice
from ..support.errors import FileError, InvalidValueError, LimitError
from ..support.escaping import quoted
from ..ucd import CATEGORY
from .document_detection import note_if_tagged, refuse_if_document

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
_LINE = re.compile(b"[^\r\n]+|[\r\n]+")
_TWO_SEQUENCES = re.compile(rb"(?:[^\xc2-\xff]*+[\xc2-\xff]){2}")
# Names from mail headers, browsers and Windows that Python lacks. With -i and -e, only the order of the text differs.
_OTHER_NAMES = re.compile(r"(?i)^(?:x-)?(?:(iso[-_ ]?8859[-_ ][68])[-_ ]?[ie]|(?:dos|ibm|oem)[-_ ]?(\d+)|mac-?(\w+))$")
_MOST_CANDIDATES = 4


def describe_input(path: str) -> str:
    return "standard input" if path == "-" else quoted(path)


def standard_input() -> IO[bytes]:
    if sys.stdin is None:
        raise FileError("cannot read standard input: it is closed")
    return sys.stdin.buffer


def read_input(path: str, most: int) -> bytes:
    return standard_input().read(most) if path == "-" else files.read_bytes(path, most)


def read_text(path: str, encoding: str | None) -> str:
    data = read_input(path, _MOST_BYTES + 1)
    if len(data) > _MOST_BYTES:
        raise LimitError(
            f"{describe_input(path)} holds more than {validate.MAX_TEXT_LENGTH:,} characters, the limit. Split it."
        )
    text = decode(data, describe_input(path), encoding)
    note_if_tagged(text, describe_input(path))
    return text


def read_lines(file: IO[bytes], label: str, given: str | None) -> Iterator[str]:
    """Of a file of any size, from its start. What cannot be decoded becomes a surrogate, and spoils one line only."""
    file.seek(0)
    sample = file.read(SAMPLE_BYTES) + file.readline(SAMPLE_BYTES)
    refuse_if_document(sample, label, given is None)
    while sample.isascii() and b"\0" not in sample and (later := file.read(SAMPLE_BYTES) + file.readline(SAMPLE_BYTES)):
        sample = later
    encoding = detect_encoding(sample, label, given)
    may_mix = _may_hold_utf8(sample, encoding)
    file.seek(0)
    errors = "surrogatepass" if encoding.lower().startswith(("utf-16", "utf-32")) else "surrogateescape"
    text = io.TextIOWrapper(file, "latin-1" if may_mix else encoding, errors, newline=None)
    try:
        if may_mix:
            yield from _decoded_lines((line.encode("latin-1") for line in text), label, encoding, errors)
        else:
            yield from iter(text.readline, "")
    except UnicodeError as error:
        raise InvalidValueError(f"{label} is not valid {encoding.upper()}: {getattr(error, 'reason', error)}") from None
    finally:
        if not file.closed:
            text.detach()


def is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def is_surely_utf8(line: bytes) -> bool:
    """One well-formed sequence may be chance."""
    return not line.isascii() and is_utf8(line) and bool(_TWO_SEQUENCES.match(line))


def is_code_page(encoding: str) -> bool:
    return codecs.lookup(encoding).name.startswith(("cp12", "cp7", "cp86", "iso8859", "mac"))


def _may_hold_utf8(data: bytes, encoding: str) -> bool:
    """Whether it is in a code page, to which another program may have added lines."""
    return is_code_page(encoding) and not is_utf8(data)


def _decoded_lines(lines: Iterator[bytes], label: str, encoding: str, errors: str) -> Iterator[str]:
    is_noted = False
    for line in lines:
        in_utf8 = is_surely_utf8(line)
        if in_utf8 and not is_noted:
            notice(f"{label} has lines in UTF-8 among the others; reading those as UTF-8")
            is_noted = True
        yield line.decode("utf-8" if in_utf8 else encoding, errors)


def decode(data: bytes, label: str, encoding: str | None, *, advice: str | None = None) -> str:
    """Decode a whole file. `advice` replaces the hint to give --encoding, for a file that the flag is not meant for."""
    encoding = detect_encoding(data, label, encoding, advice=advice)
    try:
        if _may_hold_utf8(data, encoding):
            lines = _LINE.findall(data)
            # Decoded whole first, so that an error has its offset in the file.
            b"".join(b" " * len(line) if is_surely_utf8(line) else line for line in lines).decode(encoding)
            text = "".join(_decoded_lines(iter(lines), label, encoding, "strict"))
        else:
            text = data.decode(encoding)
        return text.removeprefix("\ufeff").removesuffix("\x1a")  # DOS's end of file
    except UnicodeError as error:
        place = f" at byte offset {error.start}" if isinstance(error, UnicodeDecodeError) else ""
        raise InvalidValueError(
            f"{label} is not valid {encoding.upper()}{place}; "
            + (advice or "mend it, or name its encoding with --encoding"),
            code="invalid-encoding",
            details={"encoding": encoding, "offset": getattr(error, "start", None)},
        ) from None


def detect_encoding(data: bytes, label: str, given: str | None, *, advice: str | None = None) -> str:
    """The encoding of some bytes, or of a file's beginning. A guess among code pages is announced."""
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    refuse_if_document(data, label, given is None)
    if given is not None:
        given = _known_name(given)
        if not marked and (name := codecs.lookup(given).name) in ("utf-16", "utf-32"):  # these leave the order open
            wide = _wide_encoding(data[:SAMPLE_BYTES], False)
            return wide if wide and wide.startswith(name) else f"{name}-le"
        return marked or given
    if marked:
        return marked
    start = data[:SAMPLE_BYTES]
    # A stray NUL, as some exports leave, does not make a file binary.
    if start.count(0) > len(start) / 100 or len(_CONTROL_BYTES.findall(start)) > len(start) / 20:
        if wide := _wide_encoding(start, len(start) == len(data)):
            return wide
        raise InvalidValueError(
            f"{label} is a binary file, not text; {advice or 'save it as plain text or CSV, or give --encoding'}",
            code="binary-file",
        )
    try:
        data.decode()
    except UnicodeDecodeError as error:
        return _encoding_if_not_utf8(data, error.start, label, advice)
    return "utf-8"


def _known_name(given: str) -> str:
    for name in (given, _OTHER_NAMES.sub(lambda m: m[1] or (f"cp{m[2]}" if m[2] else f"mac-{m[3]}"), given)):
        try:
            "a".encode(name)
        except (LookupError, ValueError):
            continue
        return name
    raise InvalidValueError(f"--encoding {given!r} is unknown; try utf-8, utf-16, cp1256 or cp1255")


def _is_damaged_utf8(data: bytes) -> bool:
    """Code pages hold well-formed sequences only by chance; with this many, it is UTF-8 with a fault."""
    decoded = data.decode(errors="replace")
    damaged = decoded.count("\ufffd")
    if damaged == 1 and decoded.endswith("\ufffd") and len(data) - len(decoded[:-1].encode()) > 1:
        return True  # cut inside its last character
    return len(decoded) - len(decoded.encode("ascii", "ignore")) - damaged >= damaged / 2


def _encoding_if_not_utf8(data: bytes, offset: int, label: str, advice: str | None) -> str:
    from .code_pages import CODE_PAGES, guess_code_page

    first = max(data.rfind(b"\n", 0, offset) + 1, offset - 100)
    lines = _LINE.findall(data[first : first + SAMPLE_BYTES])
    sample = b"".join(line for line in lines if not is_surely_utf8(line))
    best, candidates = guess_code_page(sample)
    if _is_damaged_utf8(data) and (best in (None, "cp1252") or _is_damaged_utf8(sample)):
        return "utf-8"
    if label == describe_input("-") and (console := console_code_page()) and (best is None or console in candidates):
        best = console
    if best is None:
        named = ", ".join(f"{CODE_PAGES[name]} ({name})" for name in candidates[:_MOST_CANDIDATES])
        raise InvalidValueError(
            f"{label} is not valid UTF-8 at byte offset {offset}, and its encoding cannot be told. "
            f"It may be {named or 'another encoding'}; {advice or 'name it with --encoding'}.",
            code="encoding-unclear",
            details={"offset": offset, "candidates": list(candidates[:_MOST_CANDIDATES])},
        )
    notice(
        f"{label} is not UTF-8; reading it as {CODE_PAGES[best]} ({best}). "
        f"If that is wrong, {advice or 'give --encoding'}."
    )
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
