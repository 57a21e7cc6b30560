"""Reading text from files and standard input, in whatever encoding it was saved.

The encoding is the first of these that applies:
1. the one that a byte order mark shows;
2. the one that the user names with --encoding;
3. UTF-16 or UTF-32, if the data has many zero or control bytes;
4. UTF-8, if the data is valid or only slightly damaged;
5. the legacy code page that code_pages.py guesses.

In all functions, `label` names the file in messages.
"""

import codecs
import io
import re
import sys
from collections.abc import Iterator
from typing import IO, NamedTuple

from ..support import files, validate
from ..support.consoles import console_code_page, notice
from ..support.errors import FileError, InvalidValueError, LimitError
from ..support.escaping import quoted
from ..ucd import CATEGORY
from .document_detection import notify_if_tagged, refuse_if_binary_document

SAMPLE_BYTES = 1 << 16  # how much of a file is examined to detect its kind and its encoding
_MAX_TEXT_BYTES = 4 * validate.MAX_TEXT_LENGTH + 4  # the longest text in UTF-32, with a byte order mark
_BYTE_ORDER_MARKS = (  # UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_WIDE_ENCODINGS = ("utf-16", "utf-32")
_DOS_END_OF_FILE = "\x1a"
_REPLACEMENT_CHARACTER = "\ufffd"
_CONTROL_BYTES = re.compile(b"[\x00-\x08\x0e-\x19]")
_LINE_OR_LINE_END = re.compile(b"[^\r\n]+|[\r\n]+")
# Matches UTF-8 with two characters that are not ASCII, such as "déjà". Does not match "café".
_TWO_LEAD_BYTES = re.compile(rb"(?:[^\xc2-\xff]*+[\xc2-\xff]){2}")
# Names from mail headers, browsers and Windows that Python lacks. Matches "x-mac-arabic". Does not match "utf-8".
_ENCODING_ALIAS = re.compile(
    r"""
    ^(?:x-)?
    (?: (?P<iso>iso[-_ ]?8859[-_ ][68]) [-_ ]?[ie]  # With -i and -e, only the order of the text differs.
      | (?:dos|ibm|oem) [-_ ]? (?P<number>\d+)
      | mac-? (?P<mac>\w+)
    )$
    """,
    re.IGNORECASE | re.VERBOSE,
)
_MAX_CANDIDATES_IN_MESSAGE = 4

# A block is a character's code point without its low byte.
_COMMON_BLOCKS = (0x00, 0x05, 0x06, 0x07, 0x20)  # Latin, Hebrew, Arabic, and punctuation
_CHINESE_BLOCKS = frozenset([0x00, 0x30, 0xFF, *range(0x4E, 0xA0)])  # Latin, punctuation, and ideographs
_MIN_CHINESE_LENGTH = 8
_USUAL_CONTROLS = "\t\n\v\f\r\x1a\x85"


def describe_input(path: str) -> str:
    """Return the label for a file in messages. The path "-" means standard input."""
    return "standard input" if path == "-" else quoted(path)


def standard_input() -> IO[bytes]:
    if sys.stdin is None:
        raise FileError("cannot read standard input: it is closed")
    return sys.stdin.buffer


def read_input(path: str, most: int) -> bytes:
    """Read up to `most` bytes from a file, or from standard input if the path is "-"."""
    return standard_input().read(most) if path == "-" else files.read_bytes(path, most)


def read_text(path: str, encoding: str | None) -> str:
    """Read and decode a whole file that holds one text to render."""
    label = describe_input(path)
    data = read_input(path, _MAX_TEXT_BYTES + 1)
    if len(data) > _MAX_TEXT_BYTES:
        raise LimitError(f"{label} holds more than {validate.MAX_TEXT_LENGTH:,} characters, the limit. Split it.")
    text = decode(data, label, encoding)
    notify_if_tagged(text, label)
    return text


def read_lines(file: IO[bytes], label: str, explicit_encoding: str | None) -> Iterator[str]:
    """Yield the lines of a file of any size, from its start.

    A byte that cannot be decoded becomes a surrogate, so that it spoils only its line.
    """
    sample = find_telling_sample(file, label, explicit_encoding)
    encoding = detect_encoding(sample, label, explicit_encoding)
    may_be_mixed = _may_have_utf8_lines(sample, encoding)
    file.seek(0)
    errors = "surrogatepass" if encoding.lower().startswith(_WIDE_ENCODINGS) else "surrogateescape"
    # Latin-1 keeps every byte as it is, so that each line can then be decoded separately.
    reader = io.TextIOWrapper(file, "latin-1" if may_be_mixed else encoding, errors, newline=None)
    try:
        if may_be_mixed:
            yield from _decode_mixed_lines((line.encode("latin-1") for line in reader), label, encoding, errors)
        else:
            yield from iter(reader.readline, "")
    except UnicodeError as error:
        raise InvalidValueError(f"{label} is not valid {encoding.upper()}: {getattr(error, 'reason', error)}") from None
    finally:
        if not file.closed:
            reader.detach()  # Otherwise the reader would close the caller's file.


def find_telling_sample(file: IO[bytes], label: str, explicit_encoding: str | None) -> bytes:
    """Return the first part of a file from which its encoding can be detected."""
    file.seek(0)
    sample = _read_sample(file)
    refuse_if_binary_document(sample, label, has_explicit_encoding=explicit_encoding is not None)
    # ASCII says nothing about the encoding, so look further for other bytes.
    while sample.isascii() and b"\0" not in sample and (next_sample := _read_sample(file)):
        sample = next_sample
    return sample


def _read_sample(file: IO[bytes]) -> bytes:
    """Read `SAMPLE_BYTES` and the remainder of the last line, so that no character is cut."""
    return file.read(SAMPLE_BYTES) + file.readline(SAMPLE_BYTES)


def is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def is_surely_utf8(line: bytes) -> bool:
    """Return whether the line is valid UTF-8 with at least two characters beyond ASCII. One may be a coincidence."""
    return not line.isascii() and is_utf8(line) and bool(_TWO_LEAD_BYTES.match(line))


def is_code_page(encoding: str) -> bool:
    """Return whether this is a legacy encoding of Windows, DOS, ISO 8859 or the Mac, with one byte per character."""
    return codecs.lookup(encoding).name.startswith(("cp12", "cp7", "cp86", "iso8859", "mac"))


def _may_have_utf8_lines(data: bytes, encoding: str) -> bool:
    """Return whether the data is in a code page, since another program may then have added lines in UTF-8."""
    return is_code_page(encoding) and not is_utf8(data)


def _decode_mixed_lines(lines: Iterator[bytes], label: str, code_page: str, errors: str) -> Iterator[str]:
    """Decode each line with the code page, unless it is surely UTF-8."""
    has_reported_utf8 = False
    for line in lines:
        line_is_utf8 = is_surely_utf8(line)
        if line_is_utf8 and not has_reported_utf8:
            notice(f"{label} has lines in UTF-8 among the others; reading those as UTF-8")
            has_reported_utf8 = True
        yield line.decode("utf-8" if line_is_utf8 else code_page, errors)


def decode(data: bytes, label: str, encoding: str | None, *, advice: str | None = None) -> str:
    """Decode a whole file. `advice` replaces the hint to give --encoding, for a file that the flag is not meant for."""
    encoding = detect_encoding(data, label, encoding, advice=advice)
    try:
        if _may_have_utf8_lines(data, encoding):
            lines = _LINE_OR_LINE_END.findall(data)
            # The other lines are first decoded all at once, so that an error has its offset in the file.
            without_utf8 = b"".join(b" " * len(line) if is_surely_utf8(line) else line for line in lines)
            without_utf8.decode(encoding)
            text = "".join(_decode_mixed_lines(iter(lines), label, encoding, "strict"))
        else:
            text = data.decode(encoding)
    except UnicodeError as error:
        position = f" at byte offset {error.start}" if isinstance(error, UnicodeDecodeError) else ""
        advice = advice or "fix it, or name its encoding with --encoding"
        raise InvalidValueError(
            f"{label} is not valid {encoding.upper()}{position}; {advice}",
            code="invalid-encoding",
            details={"encoding": encoding, "offset": getattr(error, "start", None)},
        ) from None
    return text.removeprefix("\ufeff").removesuffix(_DOS_END_OF_FILE)


def detect_encoding(data: bytes, label: str, explicit_encoding: str | None, *, advice: str | None = None) -> str:
    """Return the encoding of a file, from all of its bytes or a sample. If a code page is guessed, tell the user."""
    refuse_if_binary_document(data, label, has_explicit_encoding=explicit_encoding is not None)
    if explicit_encoding is not None:
        explicit_encoding = _python_codec_name(explicit_encoding)
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:SAMPLE_BYTES]
    if explicit_encoding is not None:
        return _add_byte_order(explicit_encoding, sample)
    if _looks_binary(sample):
        if wide_encoding := _guess_wide_encoding(sample, is_whole_file=len(sample) == len(data)):
            return wide_encoding
        raise InvalidValueError(
            f"{label} is a binary file, not text; {advice or 'save it as plain text or CSV, or give --encoding'}",
            code="binary-file",
        )
    try:
        data.decode()
    except UnicodeDecodeError as error:
        return _guess_if_not_utf8(data, error.start, label, advice)
    return "utf-8"


def _python_codec_name(written: str) -> str:
    """Return the name under which Python knows an encoding that the user has named."""
    for name in (written, _ENCODING_ALIAS.sub(_replace_alias, written)):
        try:
            "a".encode(name)
        except (LookupError, ValueError):
            continue
        return name
    raise InvalidValueError(f"--encoding {written!r} is unknown; try utf-8, utf-16, cp1256 or cp1255")


def _replace_alias(match: re.Match[str]) -> str:
    if match["iso"]:
        return match["iso"]
    return f"cp{match['number']}" if match["number"] else f"mac-{match['mac']}"


def _add_byte_order(encoding: str, sample: bytes) -> str:
    """Complete the names "utf-16" and "utf-32", which leave the byte order open. Return any other name unchanged."""
    name = codecs.lookup(encoding).name
    if name not in _WIDE_ENCODINGS:
        return encoding
    guess = _guess_wide_encoding(sample, is_whole_file=False)
    return guess if guess and guess.startswith(name) else f"{name}-le"


def _looks_binary(sample: bytes) -> bool:
    """Return whether over 1% of the bytes are zero, or over 5% are controls. Some exports leave a few stray zeros."""
    return sample.count(0) > len(sample) / 100 or len(_CONTROL_BYTES.findall(sample)) > len(sample) / 20


def _is_damaged_utf8(data: bytes) -> bool:
    """Return whether the data is UTF-8 with some faults, rather than text in a code page.

    A code page gives valid sequences of UTF-8 only by chance, so it gives far more faults than valid sequences.
    """
    decoded = data.decode(errors="replace")
    fault_count = decoded.count(_REPLACEMENT_CHARACTER)
    if fault_count == 1 and decoded.endswith(_REPLACEMENT_CHARACTER):
        faulty_bytes = len(data) - len(decoded[:-1].encode())
        if faulty_bytes > 1:  # The data is cut off inside its last character.
            return True
    ascii_count = len(decoded.encode("ascii", "ignore"))
    valid_sequence_count = len(decoded) - ascii_count - fault_count
    return valid_sequence_count >= fault_count / 2


def _guess_if_not_utf8(data: bytes, fault_offset: int, label: str, advice: str | None) -> str:
    """Guess the encoding of data that stops being valid UTF-8 at `fault_offset`. Raise an error if it is unclear."""
    from .code_pages import CODE_PAGES, guess_code_page

    line_start = data.rfind(b"\n", 0, fault_offset) + 1
    sample_start = max(line_start, fault_offset - 100)
    lines = _LINE_OR_LINE_END.findall(data[sample_start : sample_start + SAMPLE_BYTES])
    sample = b"".join(line for line in lines if not is_surely_utf8(line))
    code_page, candidates = guess_code_page(sample)
    if _is_damaged_utf8(data) and (code_page in (None, "cp1252") or _is_damaged_utf8(sample)):
        return "utf-8"
    if label == describe_input("-"):  # On Windows, a pipe usually has the code page of the console.
        console = console_code_page()
        if console and (code_page is None or console in candidates):
            code_page = console
    if code_page is None:
        candidates = candidates[:_MAX_CANDIDATES_IN_MESSAGE]
        candidate_names = ", ".join(f"{CODE_PAGES[name]} ({name})" for name in candidates)
        raise InvalidValueError(
            f"{label} is not valid UTF-8 at byte offset {fault_offset}, and its encoding cannot be told. "
            f"It may be {candidate_names or 'another encoding'}; {advice or 'name it with --encoding'}.",
            code="encoding-unclear",
            details={"offset": fault_offset, "candidates": candidates},
        )
    notice(
        f"{label} is not UTF-8; reading it as {CODE_PAGES[code_page]} ({code_page}). "
        f"If that is wrong, {advice or 'give --encoding'}."
    )
    return code_page


class _WideEncodingScore(NamedTuple):
    """How likely a wide encoding is. Scores are compared field by field, and the greater one wins."""

    is_utf32: bool  # Data is almost never valid UTF-32 by chance.
    common_share: float  # of the characters that are in `_COMMON_BLOCKS`
    is_chinese: bool
    negative_block_count: int


def _guess_wide_encoding(data: bytes, *, is_whole_file: bool) -> str | None:
    """Guess the kind of UTF-16 or UTF-32 of data without a byte order mark. Return None if it is neither.

    Under the right byte order, the characters keep to a few blocks of Unicode.
    """
    # A sample may end inside a character. A very short file must not, as there is little else to judge it by.
    must_be_complete = is_whole_file and len(data) < 16
    scores = {}
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        try:
            text = codecs.getincrementaldecoder(encoding)().decode(data, must_be_complete)
        except UnicodeError:
            continue
        if not text or "\0" in text or sum(map(_is_unlikely_in_text, text)) > len(text) / 50:
            continue
        blocks = [ord(character) >> 8 for character in text]
        block_count = len(set(blocks))
        common_share = sum(block in _COMMON_BLOCKS for block in blocks) / len(blocks)
        is_chinese = len(text) >= _MIN_CHINESE_LENGTH and _CHINESE_BLOCKS.issuperset(blocks)
        if common_share > 0.5 or " " in text or "\n" in text or block_count == 1 or is_chinese:
            scores[encoding] = _WideEncodingScore(encoding.startswith("utf-32"), common_share, is_chinese, -block_count)
    return max(scores, key=lambda encoding: scores[encoding], default=None)


def _is_unlikely_in_text(character: str) -> bool:
    """Return whether the character is unassigned, for private use, or an unusual control."""
    return CATEGORY.of(character) in ("Cn", "Co", "Cc") and character not in _USUAL_CONTROLS
