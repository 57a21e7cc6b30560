"""Finding what is read from left to right in one piece, whatever stands around it: numbers, names, paths and links.

The patterns only say what belongs together. Whether it comes apart is for the algorithm to show.
"""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple, cast

from . import numbers

# "numbers" may as well be two numbers; a "size" is two with a sign of multiplication; a "serial" is as 123-ABC.
Kind = Literal["number", "numbers", "size", "name", "address", "path", "command", "tag", "serial"]

_OBJECT = "\ufffc"  # an inline picture, or a placeholder
_PART = rf"[A-Za-z0-9_.~%+=&?#@:*{_OBJECT}-]"
_STEPS = rf"(?:[/\\]+(?:[^\W\x00-\x7f][\w.-]*)?{_PART}*)"
_WORD = "[A-Za-z][A-Za-z0-9]{0,30}"
_LENGTH = r"\d{1,6}(?:[.,\u066b]\d{1,3})?"
_LATIN = rf"""(?x)
    (?<![A-Za-z0-9_/\\.~@{_OBJECT}])
    (?: (?P<address> [A-Za-z][A-Za-z0-9+]{{1,20}}:(?=//){_STEPS}+ | www\.{_PART}+{_STEPS}*
          | [a-z0-9-]{{1,63}}(?:\.[a-z0-9-]{{1,63}}){{0,4}}\.[a-z]{{2,6}}(?=/){_STEPS}+
          | [A-Za-z0-9][A-Za-z0-9_.+-]{{0,63}}@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+ )
      | (?P<name> (?!(?:Ctrl|Alt|Shift|Super|Meta|Cmd)\+)
            {_WORD}(?:\+\+|[+\#]|\ ?\d{{1,4}}(?:\.\d+){{0,3}}\+)(?![\w+\#{_OBJECT}])
          | (?<![\w)\]*\#-])\.(?:NET|Net|net)\b
          | (?:Yahoo|Joomla|Jeopardy|Wham|osu)!(?!!) | [A-Z][A-Za-z]{{0,30}}!(?=[,\u060c]) )
      | (?P<path> [A-Za-z]:(?=[/\\]){_STEPS}+
          | (?<![\w)\]<])(?:~|\.\.?|\\(?=\\))?(?=/[a-z.]{_PART}|[/\\][A-Za-z]{_PART}*[/\\]|(?<=[~.])/\w){_STEPS}+
          | [a-z][a-z0-9_.-]{{0,63}}(?:/[a-z0-9_.-]+)+/(?![\w{_OBJECT}])
          | (?<![\w)\]*\#-])\*?\.(?:[a-z][a-z0-9_]+|[A-Z]{{2,5}}\b)(?:\.[a-z0-9]+)* )
      | (?P<command> [A-Za-z_][A-Za-z0-9_.]{{0,63}}\(\)
          | (?<![\w)\]*\#-])
            (?: --[a-z][a-z0-9-]+ | -[a-z](?![\w-])
              | (?:__+[A-Za-z]|_[a-z](?=[a-z0-9_]))[A-Za-z0-9_]* ) )  # _O and _URL mark GTK's access keys
      | (?P<tag> (?<![)\]*\#])(?<![A-Za-z0-9]-)
            (?: @(?=[0-9_]*[A-Za-z])[A-Za-z0-9_][A-Za-z0-9_.]*(?:@[A-Za-z0-9.-]+)?
              | (?<!\w)\#[A-Za-z][A-Za-z0-9_]++(?!\#) ) )
      | (?P<size> (?<!\d[,:\u066b])(?>{_LENGTH})(?:(?P<gap>\ ?)[xX\xd7](?P=gap)(?>{_LENGTH}))+ )
      | (?P<serial> (?<!\d[-,:])(?:\d{{4}}-\d\d-\d\dT|\d[\d.]{{0,20}}[-:][A-Za-z])
            [A-Za-z0-9]*(?:[-:.]+[A-Za-z0-9]+)* ) )
"""
_APART = r"(?<![\d.,:/A-Za-z-])(?<!\d[\ \u2009])"
_ZERO = "[0\u0660\u06f0]"
_YEARS = r"(?:(?:19|20)\d\d\b\ ?){2}"
_GROUPS = rf"""(?x) {_APART}
    (?: (?P<number> (?!{_ZERO})\d{{1,3}}(?=[\ \u2009]{_ZERO}|(?<!\d\d\d)[\ \u2009]\d{{3}}[\ \u2009]\d)
                (?:[\ \u2009]\d{{3}})+(?:[.,]\d+)?  # thousands
          | (?!{_YEARS})\d{{4}}(?:\ \d{{4}}){{3}} )  # a card's number
      | (?P<numbers> (?!{_ZERO})\d\d?[\ \u2009]\d{{3}}(?:[.,]\d+)?
          | (?!{_YEARS})(?!(?:\d+0\b\ ?)++(?!\d))\d{{3,4}}(?:[\ \u2009]\d{{3,4}}){{1,2}} ) )  # round ones are a list
    (?![\ \u2009]?\d)
"""
_HEBREW_PREFIX = r"(?<!\w)\u05d5?[\u05d1\u05d4\u05d5\u05db\u05dc\u05de\u05e9]\u05d4? $"


class CodeMatch(NamedTuple):
    start: int
    end: int
    kind: Kind


def find(text: str) -> list[CodeMatch]:
    """In order. None overlaps another."""
    taken = bytearray(len(text))
    found = []
    for code in _candidates(text):
        if 1 not in taken[code.start : code.end]:
            taken[code.start : code.end] = b"\1" * (code.end - code.start)
            found.append(code)
    return sorted(found)


def _candidates(text: str) -> Iterator[CodeMatch]:
    """The surer first."""
    for match in re.finditer(_LATIN, text):
        if not is_hyphen_of_prefix(text, start := match.start()):
            yield CodeMatch(start, start + len(match[0].rstrip(".:?&*-")), cast(Kind, match.lastgroup))
    if re.search(r"\d", text):
        yield from (CodeMatch(start, end, "number") for start, end in numbers.find(text))
        yield from (CodeMatch(*match.span(), cast(Kind, match.lastgroup)) for match in re.finditer(_GROUPS, text))


def is_hyphen_of_prefix(text: str, index: int) -> bool:
    """Hebrew joins a one-letter word to a number or a Latin word with a hyphen, and some type a space before it."""
    if text[index] != "-" or text.startswith("--", index):
        return False
    return bool(re.compile(_HEBREW_PREFIX).search(text, max(index - 4, 0), index))
