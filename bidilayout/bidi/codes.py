"""Find codes: pieces of text that are read from left to right as a unit, such as numbers, names, paths and links.

The tailorings `numbers` and `codes` keep each code in one piece, and lint reports the codes that come apart.
The patterns say only what belongs together. The bidi algorithm shows whether it comes apart in a given sentence.

The long patterns are written for re.VERBOSE. All are compiled on first use.
"""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple, cast

from . import numbers

# "numbers" is a group of digits that may be one number or two. A "size" is like 1280 x 960, a "serial" like 123-ABC.
Kind = Literal["number", "numbers", "size", "name", "address", "path", "command", "tag", "serial"]

_OBJECT = "\ufffc"  # This character stands for an inline image or a placeholder.
_PATH_CHARACTER = rf"[A-Za-z0-9_.~%+=&?#@:*{_OBJECT}-]"
# Slashes and the name after them, which may start with a word of any script.
_PATH_SEGMENT = rf"(?:[/\\]+(?:[^\W\x00-\x7f][\w.-]*)?{_PATH_CHARACTER}*)"
_WORD = "[A-Za-z][A-Za-z0-9]{0,30}"
_LENGTH = r"\d{1,6}(?:[.,\u066b]\d{1,3})?"
_NOT_ATTACHED = r"(?<![\w)\]*\#-])"

# Does not match "example.org", which has no path.
_ADDRESS = rf"""
      [A-Za-z][A-Za-z0-9+]{{1,20}}:(?=//){_PATH_SEGMENT}+                                 # https://example.org/a
    | www\.{_PATH_CHARACTER}+{_PATH_SEGMENT}*                                             # www.example.org
    | [a-z0-9-]{{1,63}}(?:\.[a-z0-9-]{{1,63}}){{0,4}}\.[a-z]{{2,6}}(?=/){_PATH_SEGMENT}+  # example.org/a
    | [A-Za-z0-9][A-Za-z0-9_.+-]{{0,63}}@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+                # dan@example.org
"""
# Does not match "Ctrl+" or "Hello!".
_NAME = rf"""
      (?!(?:Ctrl|Alt|Shift|Super|Meta|Cmd)\+)
      {_WORD}(?:\+\+|[+\#]|\ ?\d{{1,4}}(?:\.\d+){{0,3}}\+)(?![\w+\#{_OBJECT}])  # C++ and macOS 14+
    | {_NOT_ATTACHED}\.(?:NET|Net|net)\b                                        # .NET
    | (?:Yahoo|Joomla|Jeopardy|Wham|osu)!(?!!)                                  # Yahoo!
    | [A-Z][A-Za-z]{{0,30}}!(?=[,\u060c])                                       # Panic! before a comma
"""
# Does not match "and/or".
_PATH = rf"""
      [A-Za-z]:(?=[/\\]){_PATH_SEGMENT}+                              # C:/Users
    | (?<![\w)\]<])(?:~|\.\.?|\\(?=\\))?
      (?=/[a-z.]{_PATH_CHARACTER}|[/\\][A-Za-z]{_PATH_CHARACTER}*[/\\]|(?<=[~.])/\w)
      {_PATH_SEGMENT}+                                                # /usr/bin and ~/Music
    | [a-z][a-z0-9_.-]{{0,63}}(?:/[a-z0-9_.-]+)+/(?![\w{_OBJECT}])    # docs/images/
    | {_NOT_ATTACHED}\*?\.(?:[a-z][a-z0-9_]+|[A-Z]{{2,5}}\b)(?:\.[a-z0-9]+)*  # *.epub and .PDF
"""
# Does not match "_O" or "_URL", in which the underscore marks an access key of GTK.
_COMMAND = rf"""
      [A-Za-z_][A-Za-z0-9_.]{{0,63}}\(\)                        # print()
    | {_NOT_ATTACHED}
      (?: --[a-z][a-z0-9-]+                                     # --force
        | -[a-z](?![\w-])                                       # -f
        | (?:__+[A-Za-z]|_[a-z](?=[a-z0-9_]))[A-Za-z0-9_]* )    # __init__ and _private
"""
# Matches "@dan" and "#tag", but not "@2024" or "#1".
_TAG = r"""
    (?<![)\]*\#])(?<![A-Za-z0-9]-)
    (?: @(?=[0-9_]*[A-Za-z])[A-Za-z0-9_][A-Za-z0-9_.]*(?:@[A-Za-z0-9.-]+)?
      | (?<!\w)\#[A-Za-z][A-Za-z0-9_]++(?!\#) )
"""
# Matches "1280 x 960" and "1280x960", but not "1280 x960".
_SIZE = rf"(?<!\d[,:\u066b])(?>{_LENGTH})(?:(?P<gap>\ ?)[xX\xd7](?P=gap)(?>{_LENGTH}))+"
# Matches "123-ABC" and "2020-01-02T10:30", but not "123-456".
_SERIAL = r"""
    (?<!\d[-,:])(?:\d{4}-\d\d-\d\dT|\d[\d.]{0,20}[-:][A-Za-z])
    [A-Za-z0-9]*(?:[-:.]+[A-Za-z0-9]+)*
"""
# The name of the group that matches is the code's Kind.
_LATIN_CODE = rf"""(?x)
    (?<![A-Za-z0-9_/\\.~@{_OBJECT}])
    (?: (?P<address> {_ADDRESS} )
      | (?P<name> {_NAME} )
      | (?P<path> {_PATH} )
      | (?P<command> {_COMMAND} )
      | (?P<tag> {_TAG} )
      | (?P<size> {_SIZE} )
      | (?P<serial> {_SERIAL} ) )
"""

_ZERO = "[0\u0660\u06f0]"
_SPACE = r"[\ \u2009]"
_TWO_YEARS = r"(?:(?:19|20)\d\d\b\ ?){2}"
# Matches digits in groups. It does not match "1948 1967" or "100 200 300": years and round numbers are lists.
_DIGIT_GROUPS = rf"""(?x)
    (?<![\d.,:/A-Za-z-])(?<!\d{_SPACE})
    (?: (?P<number>
            (?!{_ZERO})\d{{1,3}}(?={_SPACE}{_ZERO}|(?<!\d\d\d){_SPACE}\d{{3}}{_SPACE}\d)
            (?:{_SPACE}\d{{3}})+(?:[.,]\d+)?               # thousands: 5 000 and 1 234 567
          | (?!{_TWO_YEARS})\d{{4}}(?:\ \d{{4}}){{3}} )    # a card number: 4580 1234 5678 9012
      | (?P<numbers>
            (?!{_ZERO})\d\d?{_SPACE}\d{{3}}(?:[.,]\d+)?    # 12 345
          | (?!{_TWO_YEARS})(?!(?:\d+0\b\ ?)++(?!\d))
            \d{{3,4}}(?:{_SPACE}\d{{3,4}}){{1,2}} ) )      # 555 1234
    (?!{_SPACE}?\d)
"""

# Matches a Hebrew prefix and a space at the end of the text: bet, he, vav, kaf, lamed, mem or shin, with an optional
# vav before it and an optional he after it. It does not match these letters at the end of a longer word.
_HEBREW_PREFIX = r"(?<!\w)\u05d5?[\u05d1\u05d4\u05d5\u05db\u05dc\u05de\u05e9]\u05d4? $"
_LONGEST_HEBREW_PREFIX = 4  # characters, with the space
_TRAILING_PUNCTUATION = ".:?&*-"


class CodeMatch(NamedTuple):
    """The range of a code in a text, and its kind."""

    start: int
    end: int
    kind: Kind


def find(text: str) -> list[CodeMatch]:
    """Return the codes of a text, in order. Where two candidates overlap, the more certain one is kept."""
    is_taken = bytearray(len(text))
    codes = []
    for code in _candidates(text):
        if 1 not in is_taken[code.start : code.end]:
            is_taken[code.start : code.end] = b"\1" * (code.end - code.start)
            codes.append(code)
    return sorted(codes)


def _candidates(text: str) -> Iterator[CodeMatch]:
    """Yield everything that may be a code, with the more certain kinds first."""
    for match in re.finditer(_LATIN_CODE, text):
        start = match.start()
        if not is_hyphen_of_prefix(text, start):
            end = start + len(match[0].rstrip(_TRAILING_PUNCTUATION))
            yield CodeMatch(start, end, cast(Kind, match.lastgroup))
    if not re.search(r"\d", text):
        return
    for start, end in numbers.find(text):
        yield CodeMatch(start, end, "number")
    for match in re.finditer(_DIGIT_GROUPS, text):
        yield CodeMatch(match.start(), match.end(), cast(Kind, match.lastgroup))


def is_hyphen_of_prefix(text: str, index: int) -> bool:
    """Return whether the character at `index` is a hyphen after a Hebrew prefix and a space.

    Hebrew joins a one-letter word to a number or a Latin word with a hyphen, and some people type a space before the
    hyphen. Such a hyphen is neither a minus sign nor the start of a command's flag.
    """
    if text[index] != "-" or text.startswith("--", index):
        return False
    earliest_start = max(index - _LONGEST_HEBREW_PREFIX, 0)
    return bool(re.compile(_HEBREW_PREFIX).search(text, earliest_start, index))
