"""Recognise Arabic and Hebrew text that was once read in the wrong encoding (mojibake), and restore it.

To undo a misreading, each character is converted back to the byte that it has in the wrong code page, and those bytes
are decoded in the correct encoding. Two cases are handled: UTF-8 that was read as a code page, and Windows-1255 or
Windows-1256 that was read as Windows-1252. A "sequence" is the two to four bytes of one character in UTF-8.

A "byte" here is a character from U+0000 to U+00FF in a string, so that it keeps the index that it had in the text.
"""

import re
from functools import cache
from typing import NamedTuple

from ..display.reversal_detection import CONFIDENT_LOG_ODDS, reversal_log_odds
from ..readers.code_pages import CODE_PAGES, guess_code_page
from .formats.entries import Edit, apply_edits

_LOST = "\ufffd"  # what a decoder puts for a byte that it cannot decode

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
_MAX_MISREADINGS = 3  # text that is saved and misread again grows each time
# A guessed code page needs twice the evidence that is otherwise enough to tell the direction of a text.
_MIN_FORWARD_LOG_ODDS = 2 * CONFIDENT_LOG_ODDS
_MIN_LIST_LENGTH = 5  # the letters of a shorter word may be in alphabetical order by chance
_RIGHT_TO_LEFT_LETTER = re.compile("[\u05d0-\u05ea\u0621-\u064a\u0671-\u06d5\ufb50-\ufdfb\ufe80-\ufefc]")
# A row of such letters, each with any diacritics or lost characters after it.
_RIGHT_TO_LEFT_WORD = re.compile(f"(?:{_RIGHT_TO_LEFT_LETTER.pattern}[\u0591-\u05c7\u064b-\u0652{_LOST}]*)+")
# For matching, each character of a text is replaced by its byte. Neither of these two bytes occurs in UTF-8.
_LOST_BYTE = "\xfe"  # for U+FFFD, which a reader puts for a byte that its code page lacks
_FOREIGN_BYTE = "\xff"  # for a character that is not in the code page, and so was not misread
# Matches "\xd7\x90" and "\xd7?", but not "\xe9t".
_SEQUENCE = re.compile(
    r"""[\xc2-\xdf][\x80-\xbf] | [\xe0-\xef][\x80-\xbf\xfe]{2} | [\xf0-\xf4][\x80-\xbf\xfe]{3}
    # The first byte of a Hebrew or Arabic letter, whose second byte was lost, or became "?" or a space:
    | (?P<damaged> [\xd6-\xdb][\xfe?\ ]? )""",
    re.VERBOSE,
)
# A word of a right-to-left code page, read as Windows-1252, has accented letters only. European words rarely do.
# Matches "\xf9\xec\xe5\xed", but not "\xe9t\xe9".
_ACCENTED_WORD = re.compile(r"(?<!\w)[\xc0-\xff]{3,}(?!\w)")
# An accented letter beside plain Latin letters.
# Matches "caf\xe9", but not "\xf9\xec\xe5\xed".
_EUROPEAN_WORD = re.compile(r"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]{2}")
_THREE_ACCENTED_LETTERS = re.compile(r"[\xc0-\xff]{3}")


class Misreading(NamedTuple):
    """A range of a text that was read in the wrong encoding, and how to restore it."""

    start: int
    end: int
    cause: str  # a phrase that names the two encodings
    restored: str  # what should stand in that range
    edits: list[Edit]  # these restore the text
    doubt: str | None = None  # why the restored text may not be exactly the original
    is_certain: bool = True  # false if it is only likely that the encoding is wrong


def misreading_of(text: str) -> Misreading | None:
    """Return the right-to-left text that a wrong encoding hides in this text, or None if there is no sign of any."""
    if text.isascii():
        return None
    codecs = [codec for codec in _MISREAD_AS if _two_sequences_pattern(codec).search(text)]
    # Code pages share many characters, so several may explain a part of the text. The true one explains the most.
    codecs.sort(key=lambda codec: _count_restored_characters(text, codec), reverse=True)
    for codec in codecs:
        misreading = _find_misread_utf8(text, codec)
        if misreading:
            return misreading
    return _find_misread_code_page(text)


def non_ascii_words(content: str) -> str:
    """Return the different runs of characters outside ASCII, each with a newline after it.

    A misread word stays in one piece, even if the second byte of a letter has become "?" or a space.
    """
    return "\n".join(set(_non_ascii_word_pattern().findall(content))) + "\n"


@cache
def _non_ascii_word_pattern() -> re.Pattern[str]:
    first_bytes = bytes(range(0xD6, 0xDC))  # of the Hebrew and Arabic letters, as in _SEQUENCE
    misread_first_bytes = "".join(first_bytes.decode(codec, "ignore") for codec in _MISREAD_AS)
    # Matches "\xd8\xa7\xd9?\xd8\xa8" as one word, but "\xe9?\xe8" as two.
    # The first character is written separately, because Python then skips to it much faster.
    return re.compile(rf"[^\0-\x7f][^\0-\x7f]*+(?:(?<=[{re.escape(misread_first_bytes)}])[? ][^\0-\x7f]++)*+")


def may_have_misread_text(content: str, words: str) -> bool:
    """Tell quickly whether `misreading_of` could find anything in some string of a file's content.

    `words` is the result of `non_ascii_words` for that content. Lint skips a file for which this is false, so it must
    be true whenever `misreading_of` finds anything.
    """
    # A word of only accented letters may be a misread code page. Only its whole string can tell, so the file is read.
    if _THREE_ACCENTED_LETTERS.search(words) and not all(map(_is_list_of_letters, _ACCENTED_WORD.findall(content))):
        return True
    for codec in _MISREAD_AS:
        position = 0
        while match := _two_sequences_pattern(codec).search(words, position):
            line_start = words.rfind("\n", 0, match.start()) + 1
            position = words.index("\n", match.end())
            if _find_misread_utf8(words[line_start:position], codec):
                return True
    return False


def with_encoding_restored(text: str) -> str:
    """Return the best guess of a text before it was misread. Text that was not misread is returned as it is."""
    misreading = misreading_of(text)
    if misreading is None:
        return text
    return text[: misreading.start] + misreading.restored + text[misreading.end :]


@cache
def _byte_table(codec: str) -> dict[str, str]:
    """Return the byte of each character of a code page. Browsers read its undefined bytes as Latin-1 does."""
    table = {chr(byte): chr(byte) for byte in range(0xA0)}  # ASCII, and the control characters of Latin-1
    for byte in range(0x80, 0x100):
        character = bytes([byte]).decode(codec, "ignore") or chr(byte)
        table[character] = chr(byte)
    return table | {_LOST: _LOST_BYTE}


@cache
def _two_sequences_pattern(codec: str) -> re.Pattern[str]:
    """Return a pattern for two misread sequences that are close together. It quickly rules out most correct text."""
    table = _byte_table(codec)
    first_bytes = "".join(character for character, byte in table.items() if "\xc2" <= byte <= "\xef")
    following_bytes = "".join(character for character, byte in table.items() if "\x80" <= byte <= "\xbf")
    sequence = f"[{re.escape(first_bytes)}][{re.escape(following_bytes)}]"
    return re.compile(sequence + ".{0,4}" + sequence)


def _count_restored_characters(text: str, codec: str) -> int:
    return sum(edit.replacement != _LOST for edit in _decoding_edits(text, codec))


def _find_misread_utf8(text: str, codec: str) -> Misreading | None:
    """Decode the text again, as often as it was misread. Only right-to-left words in the result are evidence."""
    restored = text
    edits_by_round = []
    for _ in range(_MAX_MISREADINGS):
        edits = _decoding_edits(restored, codec)
        if not edits:
            return None
        edits_by_round.append(edits)
        restored = apply_edits(restored, edits)
        if _spells_words(edits, codec):
            return _describe_misread_utf8(text, restored, codec, edits_by_round)
    return None


def _describe_misread_utf8(text: str, restored: str, codec: str, edits_by_round: list[list[Edit]]) -> Misreading:
    """Return the misreading of a text, given the edits of each round of decoding and their final result."""
    edits = edits_by_round[0]
    start = edits[0].start
    end = edits[-1].end
    if not (restored.startswith(text[:start]) and restored.endswith(text[end:])):
        # A later round has also changed text outside the range of the first.
        start = 0
        end = len(text)
    unchanged_end_length = len(text) - end
    restored_range = restored[start : len(restored) - unchanged_end_length]

    cause = f"UTF-8 that was read as {_MISREAD_AS[codec]}"
    if len(edits_by_round) > 1:
        cause += f", {len(edits_by_round)} times over"
        edits = [Edit(start, end, restored_range)]
    doubt = None
    if any(_LOST in edit.replacement for edit in edits_by_round[-1]):
        doubt = "some of its bytes are lost, so take the text from the original file"
    return Misreading(start, end, cause=cause, restored=restored_range, edits=edits, doubt=doubt)


def _decoding_edits(text: str, codec: str) -> list[Edit]:
    """Return an edit for each character of UTF-8 that the text spells in this code page."""
    table = _byte_table(codec)
    data = "".join(table.get(character, _FOREIGN_BYTE) for character in text)
    edits: list[Edit] = []
    for match in _SEQUENCE.finditer(data):
        start, end = match.span()
        if not match["damaged"]:
            decoded = match[0].encode("latin-1").decode("utf-8", "replace")
            edits.append(Edit(start, end, decoded[0]))
            continue
        # A first byte alone is a damaged letter only within a word. Elsewhere it is a real sign or letter.
        follows_letter = bool(edits) and edits[-1].end == start
        following = _SEQUENCE.match(data, end)
        if follows_letter or (following and not following["damaged"]):
            edits.append(Edit(start, end, _LOST))
    return edits


def _spells_words(edits: list[Edit], codec: str) -> bool:
    """Tell whether adjacent sequences give right-to-left letters, which real text does not do by chance."""
    decoded = ""
    previous_end = 0
    for start, end, character in edits:
        decoded += character if start == previous_end else " " + character
        previous_end = end
    # In the other code pages both bytes of a sequence may be letters, so that two can occur in a real word.
    min_different_letters = 2 if codec == "cp1252" else 3
    words = _RIGHT_TO_LEFT_WORD.findall(decoded)
    return any(len(set(_RIGHT_TO_LEFT_LETTER.findall(word))) >= min_different_letters for word in words)


def _find_misread_code_page(text: str) -> Misreading | None:
    """Recognise Windows-1255 or Windows-1256 that was read as Windows-1252, by the frequency and order of letters."""
    words = _ACCENTED_WORD.findall(text)
    if not words or _EUROPEAN_WORD.search(text) or any(map(_is_list_of_letters, words)):
        return None
    table = _byte_table("cp1252")
    non_ascii_indices = [index for index, character in enumerate(text) if not character.isascii()]
    if any(text[index] not in table for index in non_ascii_indices):
        return None
    start = non_ascii_indices[0]
    end = non_ascii_indices[-1] + 1
    data = "".join(table[character] for character in text[start:end]).encode("latin-1")
    certain_codec, likely_codecs = guess_code_page(data)
    codec = next((name for name in likely_codecs if name in ("cp1255", "cp1256")), None)
    if codec is None:
        return None

    restored = data.decode(codec)
    is_certain = certain_codec == codec
    has_words = all(_RIGHT_TO_LEFT_WORD.match(word.encode("latin-1").decode(codec)) for word in words)
    reads_forward = has_words and -reversal_log_odds(restored) > _MIN_FORWARD_LOG_ODDS
    if not is_certain and not reads_forward:
        return None
    cause = f"{CODE_PAGES[codec]} that was read as {_MISREAD_AS['cp1252']}"
    edits = [Edit(index, index + 1, restored[index - start]) for index in non_ascii_indices]
    doubt = "the code page is a guess, so take the text from the original file"
    return Misreading(start, end, cause=cause, restored=restored, edits=edits, doubt=doubt, is_certain=is_certain)


def _is_list_of_letters(word: str) -> bool:
    """Tell whether these are accented letters in the order of the alphabet, as in a keyboard's table."""
    return len(word) >= _MIN_LIST_LENGTH and list(word) == sorted(set(word))
