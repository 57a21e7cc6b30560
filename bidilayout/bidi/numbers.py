"""Find signed numbers, phone numbers and dialling codes, for codes.py.

The digits may be European, Arabic or Persian. The patterns are compiled on first use.
"""

import re
from collections.abc import Iterator

_DIGIT = "[0-9\u0660-\u0669\u06f0-\u06f9]"

# These strings are the contents of character classes, so they stand between square brackets in the patterns.
_ZEROS = "0\u0660\u06f0"
_SPACES = " \xa0\u2009\u202f"
_HYPHENS = "\\-\u2010-\u2013"
_SIGNS = f"+{_HYPHENS}\u2212\xb1\u2213"  # with the minus sign, plus-minus and minus-plus
_CURRENCY = "$\xa2-\xa5\u20a0-\u20c1"
_ARABIC_SEPARATORS = "\u066b\u066c"  # for decimals and for thousands
_PERCENT_OR_DEGREE = "%\u066a\u2030\xb0"
# A sign may follow white space, opening punctuation, operators and bidi controls. It may not follow a letter, where a
# hyphen ties a Hebrew prefix to the number, or a digit, where a hyphen makes a range.
_BEFORE_SIGN = (
    "\\s(\\[{<>=~:;,/|\u2248"  # white space, brackets, operators, and "almost equal to"
    "\xab\u201c\u201e"  # opening quotation marks
    "\u05be\u060c\u061b"  # the Hebrew hyphen (maqaf), and the Arabic comma and semicolon
    "\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069"  # bidi controls
)
_HEBREW_PREFIXES = "\u05d1\u05d4\u05d5\u05db\u05dc\u05de\u05e9"

_MAY_START_NUMBER = rf"[*#(\d.{_CURRENCY}{_SIGNS}]"

# Matches "-25", "+/-2", "-$1,200.50" and "-1e-9". It does not match "25", or the "-1995" of "1990-1995".
_SIGNED_NUMBER = rf"""
    (?: (?<![^{_BEFORE_SIGN}])                         # after one of those characters, or at the start of the text
      | (?<=\w-)                                       # after the hyphen of a prefix or a range
      | (?<=["'])(?<!\w.)                              # after an opening quotation mark
      | (?<=[{_HEBREW_PREFIXES}])(?<!\w{{3}})(?=\u2212)  # after a Hebrew prefix, U+2212 can only be a sign
    )
    (?: \+/- | [{_CURRENCY}]?[{_SIGNS}][{_CURRENCY}]? )
    \.?
    (?: {_DIGIT}{{1,3}}(?:[{_SPACES}]{_DIGIT}{{3}}(?!{_DIGIT}))+ | {_DIGIT}+ )  # 1 200, or 1200
    (?: [.,:/{_ARABIC_SEPARATORS}]{_DIGIT}+ )*
    (?: [eE][+-]?{_DIGIT}+ )?
    [{_PERCENT_OR_DEGREE}{_CURRENCY}]?
"""
# Matches a USSD code such as "*140*1#", but not "*140*1".
_SERVICE_CODE = rf"(?<![A-Za-z\d*#])[*#]{{1,3}}{_DIGIT}++(?:[*#]{{1,2}}{_DIGIT}++)*\#"
# Matches "*2700", but not "*27" or "*2700*".
_STAR_NUMBER = rf"(?<![\w*])\*{_DIGIT}{{3,6}}(?![\w*])"
_NUMBER_WITH_SYMBOLS = f"(?x){_SIGNED_NUMBER}|{_SERVICE_CODE}|{_STAR_NUMBER}"

# Matches one group of a phone number, such as "555" or "(+972)", but not the "10" of "10:30".
_GROUP = rf"(?:\(\+?{_DIGIT}{{1,5}}\)|{_DIGIT}++(?![:/,{_ARABIC_SEPARATORS}]{_DIGIT}))"
_FIRST_GROUP = rf"(?<![A-Za-z])(?<!{_DIGIT})(?<!{_DIGIT}[.,:/{_HYPHENS}])\+?{_GROUP}"
_NEXT_GROUP = f"[{_SPACES}.{_HYPHENS}]?{_GROUP}"
# Matches "01-02-2020", "2020.1.2" and "01.02.20", but not "03-123-4567".
_DATE = r"(?:\d\d?([-.])\d\d?\1\d{4}|\d{4}([-.])\d\d?\2\d\d?|\d\d\.\d\d\.\d\d(?!\.\d))(?!\d)"

_MIN_PHONE_DIGITS = 7
_MAX_PHONE_DIGITS = 17
# A phone number with this many digits is complete, so the next space ends it.
_COMPLETE_LOCAL_DIGITS = 9
_COMPLETE_INTERNATIONAL_DIGITS = 11
_YEAR_DIGITS = 4
_LONGEST_GROUP = 4  # digits, in a number that is recognised only by a group that starts with zero
_NORTH_AMERICAN_GROUP_LENGTHS = ([3, 3, 4], [1, 3, 3, 4])


def find(text: str) -> Iterator[tuple[int, int]]:
    """Yield the start and end of each signed number, phone number and dialling code, in order."""
    resume_at = 0
    for match in re.finditer(_MAY_START_NUMBER, text):
        start = match.start()
        if start < resume_at:
            continue
        end = _end_of_phone_number(text, start) or _end_of_number_with_symbols(text, start)
        if end:
            yield start, end
            resume_at = end
        elif date := re.compile(_DATE).match(text, start):
            resume_at = date.end()


def _end_of_number_with_symbols(text: str, start: int) -> int | None:
    """Return the end of the signed number or dialling code at `start`, or None if there is none."""
    match = re.compile(_NUMBER_WITH_SYMBOLS).match(text, start)
    return match.end() if match else None


def _end_of_phone_number(text: str, start: int) -> int | None:
    """Return the end of the phone number at `start`, or None if there is none."""
    match = re.compile(_FIRST_GROUP).match(text, start)
    if match is None or re.compile(_DATE).match(text, start):
        return None
    first_group = match[0]
    starts_with_two_zeros = len(first_group) > 1 and not first_group[:2].strip(_ZEROS)
    is_international = "+" in first_group or starts_with_two_zeros
    complete_count = _COMPLETE_INTERNATIONAL_DIGITS if is_international else _COMPLETE_LOCAL_DIGITS
    end = start
    groups: list[str] = []  # only the digits of each
    digit_count = 0
    while match:
        digits = re.sub(r"\D", "", match[0])
        follows_space = text[match.start()] in _SPACES
        if digit_count >= complete_count and follows_space and not _ends_with_two_pairs([*groups, digits]):
            break
        if digit_count + len(digits) > _MAX_PHONE_DIGITS:
            break
        end = match.end()
        digit_count += len(digits)
        groups.append(digits)
        match = re.compile(_NEXT_GROUP).match(text, end)
    if digit_count >= _MIN_PHONE_DIGITS and _is_phone_number(text[start:end], groups):
        return end
    return None


def _ends_with_two_pairs(groups: list[str]) -> bool:
    """Return whether the last groups have 3, 2 and 2 digits, as numbers do in Iran and Turkey: 0912 345 67 89."""
    return [len(group) for group in groups[-3:]] == [3, 2, 2]


def _is_phone_number(candidate: str, groups: list[str]) -> bool:
    """Return whether groups of digits are a phone number, and not a range, a list, or a year in brackets and a number.

    `candidate` is the text as it is written, and `groups` holds only the digits of each group.
    """
    if candidate[0] == "+":
        return True
    if candidate[0] in _ZEROS:
        return len(groups) > 1
    if candidate[0] == "(":
        return "+" in candidate or len(groups[0]) < _YEAR_DIGITS or groups[0][0] in _ZEROS
    if [len(group) for group in groups] in _NORTH_AMERICAN_GROUP_LENGTHS:
        return True
    if len(groups) > 2 and not re.search(f"[{_SPACES}(]", candidate):  # as in 1-700-50-60-70
        return True
    return _is_joined_by_zeros(groups)


def _is_joined_by_zeros(groups: list[str]) -> bool:
    """Return whether leading zeros show that the groups are one number, as in 555-0100 and 1 000 000.

    No separate number starts with a zero, so such a group continues the one before it.
    """
    if len(groups) < 2 or groups[1][0] not in _ZEROS or groups[-1][0] not in _ZEROS:
        return False
    if max(map(len, groups)) > _LONGEST_GROUP:  # A long group with a zero in front starts another phone number.
        return False
    are_thousands = all(len(group) == 3 for group in groups[1:])
    return len(groups) == 2 or are_thousands
