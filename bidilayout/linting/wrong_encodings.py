"""Arabic and Hebrew text that was once read in the wrong encoding (mojibake), and the text that it should be."""

import re
from functools import cache
from typing import NamedTuple

from ..display.reversal_detection import CONFIDENT_LOG_ODDS, reversal_log_odds
from ..readers.code_pages import CODE_PAGES, guess_code_page
from .formats.entries import Edit, apply_edits

LOST = "\ufffd"

# The code pages as which UTF-8 is commonly read. Windows-1252 also stands for Latin-1.
_MISREAD_AS = {
    "cp1252": "Windows-1252 or Latin-1",
    "cp1256": "Windows-1256",
    "cp1255": "Windows-1255",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "mac-roman": "Mac Roman",
    "cp437": "DOS code page 437",
}
_MOST_MISREADINGS = 3  # text that is saved and misread again grows each time
_RIGHT_TO_LEFT_LETTER = re.compile("[\u05d0-\u05ea\u0621-\u064a\u0671-\u06d5\ufb50-\ufdfb\ufe80-\ufefc]")
_RIGHT_TO_LEFT_WORD = re.compile(f"(?:{_RIGHT_TO_LEFT_LETTER.pattern}[\u0591-\u05c7\u064b-\u0652{LOST}]*)+")
# Text is matched as bytes, one for each character. Neither of these two bytes occurs in UTF-8.
_LOST_BYTE = "\xfe"  # for U+FFFD, which a reader puts for a byte that its code page lacks
_FOREIGN_BYTE = "\xff"  # for a character that is not in the code page, and so was not misread
_SEQUENCE = re.compile(
    r"""[\xc2-\xdf][\x80-\xbf] | [\xe0-\xef][\x80-\xbf\xfe]{2} | [\xf0-\xf4][\x80-\xbf\xfe]{3}
    | (?P<damaged> [\xd6-\xdb][\xfe?\ ]? )""",
    re.VERBOSE,
)
# A word of a right-to-left code page, read as Windows-1252, has accented letters only. No European word is like that.
_ACCENTED_WORD = re.compile(r"(?<!\w)[\xc0-\xff]{3,}(?!\w)")
_EUROPEAN_WORD = re.compile(r"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]{2}")


class Misreading(NamedTuple):
    """What a wrong encoding has made of `text[start:end]`."""

    start: int
    end: int
    cause: str
    restored: str  # what should stand in that range
    edits: list[Edit]
    doubt: str | None = None  # why the restored text may not be exactly the original
    is_certain: bool = True  # that the encoding is wrong


def misreading_of(text: str) -> Misreading | None:
    """Return the right-to-left text that a wrong encoding hides in this text, or None if there is no sign of any."""
    if text.isascii():
        return None
    codecs = [codec for codec in _MISREAD_AS if _has_two_sequences(codec).search(text)]
    # Code pages share many characters, so several may explain a part of the text. The true one explains the most.
    codecs.sort(key=lambda codec: -sum(added != LOST for _, _, added in _decoding_edits(text, codec)))
    for codec in codecs:
        if misreading := _misread_utf8(text, codec):
            return misreading
    return _misread_code_page(text)


def with_encoding_restored(text: str) -> str:
    """Return the text as it was before it was misread. Other text is returned as it is."""
    misreading = misreading_of(text)
    if misreading is None:
        return text
    return text[: misreading.start] + misreading.restored + text[misreading.end :]


@cache
def _bytes_by_character(codec: str) -> dict[str, str]:
    """Return the byte of each character of a code page. Browsers read its undefined bytes as Latin-1 does."""
    table = {chr(byte): chr(byte) for byte in range(0xA0)}
    for byte in range(0x80, 0x100):
        table[bytes([byte]).decode(codec, "ignore") or chr(byte)] = chr(byte)
    return table | {LOST: _LOST_BYTE}


@cache
def _has_two_sequences(codec: str) -> re.Pattern[str]:
    """Return a quick test, which nearly all correct text fails: two sequences of UTF-8 that stand close together."""
    table = _bytes_by_character(codec)
    first = re.escape("".join(character for character, byte in table.items() if "\xc2" <= byte <= "\xef"))
    following = re.escape("".join(character for character, byte in table.items() if "\x80" <= byte <= "\xbf"))
    return re.compile(f"[{first}][{following}].{{0,4}}[{first}][{following}]")


def _misread_utf8(text: str, codec: str) -> Misreading | None:
    """Decode the text again, as often as it was misread. Only right-to-left words in the result are evidence."""
    restored = text
    for times in range(1, _MOST_MISREADINGS + 1):
        edits = _decoding_edits(restored, codec)
        if not edits:
            return None
        has_words = _spells_words(edits, codec)
        before = restored
        restored = apply_edits(before, edits)
        if times == 1:
            start, end = edits[0][0], edits[-1][1]
        if has_words:
            break
    else:
        return None
    if not (restored.startswith(text[:start]) and restored.endswith(text[end:])):
        start, end = 0, len(text)
    part = restored[start : len(restored) - len(text) + end]
    cause = f"UTF-8 that was read as {_MISREAD_AS[codec]}" + (f", {times} times over" if times > 1 else "")
    doubt = None
    if any(LOST in added for _, _, added in edits):
        doubt = "some of its bytes are lost, so take the text from the original file"
    return Misreading(start, end, cause, part, edits if times == 1 else [(start, end, part)], doubt)


def _decoding_edits(text: str, codec: str) -> list[Edit]:
    """Return an edit for each character of UTF-8 that the text spells in this code page."""
    table = _bytes_by_character(codec)
    data = "".join(table.get(character, _FOREIGN_BYTE) for character in text)
    edits: list[Edit] = []
    for match in _SEQUENCE.finditer(data):
        start, end = match.span()
        if not match["damaged"]:
            edits.append((start, end, match[0].encode("latin-1").decode("utf-8", "replace")[0]))
            continue
        # A first byte alone is a damaged letter only within a word. Elsewhere it is a real sign or letter.
        follows_letter = bool(edits) and edits[-1][1] == start
        following = _SEQUENCE.match(data, end)
        if follows_letter or (following and not following["damaged"]):
            edits.append((start, end, LOST))
    return edits


def _spells_words(edits: list[Edit], codec: str) -> bool:
    """Tell whether adjacent sequences give right-to-left letters, which real text does not do by chance."""
    decoded = ""
    previous_end = 0
    for start, end, character in edits:
        decoded += character if start == previous_end else " " + character
        previous_end = end
    # In the other code pages both bytes of a sequence may be letters, so that two can occur in a real word.
    fewest = 2 if codec == "cp1252" else 3
    words = _RIGHT_TO_LEFT_WORD.findall(decoded)
    return any(len(set(_RIGHT_TO_LEFT_LETTER.findall(word))) >= fewest for word in words)


def _misread_code_page(text: str) -> Misreading | None:
    """Recognise Windows-1255 or Windows-1256 that was read as Windows-1252, by the frequency and order of letters."""
    words = _ACCENTED_WORD.findall(text)
    if not words or _EUROPEAN_WORD.search(text) or any(map(_is_list_of_letters, words)):
        return None
    table = _bytes_by_character("cp1252")
    indices = [index for index, character in enumerate(text) if not character.isascii()]
    if any(text[index] not in table for index in indices):
        return None
    start, end = indices[0], indices[-1] + 1
    data = "".join(table[character] for character in text[start:end]).encode("latin-1")
    certain, ranked = guess_code_page(data)
    codec = next((name for name in ranked if name in ("cp1255", "cp1256")), None)
    if codec is None:
        return None
    restored = data.decode(codec)
    has_words = all(_RIGHT_TO_LEFT_WORD.match(word.encode("latin-1").decode(codec)) for word in words)
    if certain != codec and not (has_words and reversal_log_odds(restored) < -2 * CONFIDENT_LOG_ODDS):
        return None
    cause = f"{CODE_PAGES[codec]} that was read as {_MISREAD_AS['cp1252']}"
    edits = [(index, index + 1, restored[index - start]) for index in indices]
    doubt = "the code page is a guess, so take the text from the original file"
    return Misreading(start, end, cause, restored, edits, doubt, is_certain=certain == codec)


def _is_list_of_letters(word: str) -> bool:
    """Tell whether these are accented letters in the order of the alphabet, as in a keyboard's table."""
    return len(word) > 4 and list(word) == sorted(set(word))
