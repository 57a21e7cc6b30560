"""The grammar of signed numbers, phone numbers and dialling codes, for codes.py."""

import re
from collections.abc import Iterator

_DIGIT = "[0-9\u0660-\u0669\u06f0-\u06f9]"
_ZEROS = "0\u0660\u06f0"
_SPACES = " \xa0\u2009\u202f"
_HYPHENS = "\\-\u2010-\u2013"
_CURRENCY = "$\xa2-\xa5\u20a0-\u20c1"
# After a letter a hyphen ties a Hebrew prefix to the number, and after a digit it makes a range.
_BEFORE_SIGN = "\\s(\\[{<>=~:;,/|\xab\u201c\u201e\u2248\u05be\u060c\u061b\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069"
_AFTER_PREFIX = "(?<=[\u05d1\u05d4\u05d5\u05db\u05dc\u05de\u05e9])(?<!\\w{3})"  # where U+2212 can only be a sign
_SIGNED = (
    f"(?:(?<![^{_BEFORE_SIGN}])|(?<=\\w-)|(?<=[\"'])(?<!\\w.)|{_AFTER_PREFIX}(?=\u2212))"
    f"(?:\\+/-|[{_CURRENCY}]?[+{_HYPHENS}\u2212\xb1\u2213][{_CURRENCY}]?)\\.?"
    f"(?:{_DIGIT}{{1,3}}(?:[{_SPACES}]{_DIGIT}{{3}}(?!{_DIGIT}))+|{_DIGIT}+)(?:[.,:/\u066b\u066c]{_DIGIT}+)*"
    f"(?:[eE][+-]?{_DIGIT}+)?[%\u066a\u2030\xb0{_CURRENCY}]?"
)
_STAR_NUMBER = f"(?<![\\w*])\\*{_DIGIT}{{3,6}}(?![\\w*])"
_SERVICE_CODE = f"(?<![A-Za-z\\d*#])[*#]{{1,3}}{_DIGIT}++(?:[*#]{{1,2}}{_DIGIT}++)*#"  # USSD, as in *140*1#
_GROUP = f"(?:\\(\\+?{_DIGIT}{{1,5}}\\)|{_DIGIT}++(?![:/,\u066b\u066c]{_DIGIT}))"
_FIRST_GROUP = f"(?<![A-Za-z])(?<!{_DIGIT})(?<!{_DIGIT}[.,:/{_HYPHENS}])\\+?{_GROUP}"
_NEXT_GROUP = f"[{_SPACES}.{_HYPHENS}]?{_GROUP}"
_DATE = r"(?:\d\d?([-.])\d\d?\1\d{4}|\d{4}([-.])\d\d?\2\d\d?|\d\d\.\d\d\.\d\d(?!\.\d))(?!\d)"
_FEWEST_DIGITS, _MOST_DIGITS = 7, 17
# With so many digits a number is whole, and a space ends it.
_WHOLE_LOCAL, _WHOLE_INTERNATIONAL = 9, 11


def find(text: str) -> Iterator[tuple[int, int]]:
    """Their ranges, in order."""
    done = 0
    for match in re.finditer(f"[-+*#(\\d.{_CURRENCY}{_HYPHENS}\u2212\xb1\u2213]", text):
        if (start := match.start()) < done:
            continue
        if end := _end_of_phone_number(text, start) or _end_of_signed_number(text, start):
            yield start, end
            done = end
        elif date := re.compile(_DATE).match(text, start):
            done = date.end()


def _end_of_signed_number(text: str, start: int) -> int | None:
    match = re.compile(f"{_SIGNED}|{_SERVICE_CODE}|{_STAR_NUMBER}").match(text, start)
    return match.end() if match else None


def _end_of_phone_number(text: str, start: int) -> int | None:
    group = re.compile(_FIRST_GROUP).match(text, start)
    if group is None or re.compile(_DATE).match(text, start):
        return None
    is_international = "+" in group[0] or (len(group[0]) > 1 and not group[0][:2].strip(_ZEROS))
    whole = _WHOLE_INTERNATIONAL if is_international else _WHOLE_LOCAL
    end, groups, count = start, [], 0
    while group and not (count >= whole and group[0][0] in _SPACES):
        digits = re.sub(r"\D", "", group[0])
        if count + len(digits) > _MOST_DIGITS:
            break
        end, count = group.end(), count + len(digits)
        groups.append(digits)
        group = re.compile(_NEXT_GROUP).match(text, end)
    return end if count >= _FEWEST_DIGITS and _is_phone_number(text[start:end], groups) else None


def _is_phone_number(written: str, groups: list[str]) -> bool:
    """As against a range, a list of numbers, or a number and then a year in brackets."""
    if written[0] == "+" or written[0] in _ZEROS:
        return len(groups) > 1 or written[0] == "+"
    if written[0] == "(":
        return "+" in written or len(groups[0]) < 4 or groups[0][0] in _ZEROS
    lengths = [len(group) for group in groups]
    if lengths in ([3, 3, 4], [1, 3, 3, 4]) or (len(groups) > 2 and not re.search(f"[{_SPACES}(]", written)):
        return True
    # No number of its own starts with a zero. A longer group with one starts a phone number itself.
    return (
        len(groups) > 1
        and groups[-1][0] in _ZEROS
        and max(lengths) <= 4
        and groups[1][0] in _ZEROS
        and (len(groups) == 2 or set(lengths[1:]) == {3})
    )
