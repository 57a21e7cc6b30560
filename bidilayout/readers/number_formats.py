"""Formatting the value of a workbook's cell as Excel displays it (ECMA-376 part 1, 18.8.31).

A number format, such as '#,##0.00;(0);"none"', has up to four sections, separated by semicolons. They are for positive
numbers, negative numbers, zero and text, unless they have conditions such as [<100]. A section is a list of tokens:
- a placeholder, which is 0, # or ?, stands for one digit;
- a code, such as yyyy or h, stands for a part of a date or a time;
- a literal is copied to the result. Its token starts with a quotation mark, so that it is never taken for a code.

Within this module, a ValueError means that the format is not supported.
"""

import datetime
import locale
import operator
import re
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from ..support import validate
from ..support.errors import InvalidValueError

# The file does not say how these formats look, since that depends on the computer. Each gets an ISO format instead.
_REGIONAL_DATE = "mm-dd-yy"  # openpyxl's text for the built-in format 14
_REGIONAL_DATE_AND_TIME = "m/d/yy h:mm"  # and for the built-in format 22
_REGIONAL_REPLACEMENTS = {
    rf"{_REGIONAL_DATE}|\[\$-(?:F800|x-sysdate)\].*": "yyyy-mm-dd",
    _REGIONAL_DATE_AND_TIME: "yyyy-mm-dd h:mm",
    r"\[\$-(?:F400|x-systime)\].*": "h:mm:ss",
}
# The built-in formats that openpyxl lacks or has wrong, by their numbers (18.8.30).
# Apart from 44, they depend on an Asian language that the file does not state.
BUILT_IN_FORMATS = {
    **dict.fromkeys((27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, 71, 72, 73, 74, 81), _REGIONAL_DATE),
    # This text is not a valid format, so these cells are reported as unreadable.
    **dict.fromkeys((34, 35, 52, 53, 55, 56), "[a date or a time, by the language]"),
    32: "h:mm",
    33: "h:mm:ss",
    44: '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)',
    59: "0",
    60: "0.00",
    61: "#,##0",
    62: "#,##0.00",
    67: "0%",
    68: "0.00%",
    69: "# ?/?",
    70: "# ??/??",
    75: "h:mm",
    76: "h:mm:ss",
    77: _REGIONAL_DATE_AND_TIME,
    78: "mm:ss",
    79: "[h]:mm:ss",
    80: "mm:ss.0",
}

_TOKEN = re.compile(
    r"""
      "[^"]*"?          # quoted text
    | [\\_*].           # an escaped character, a space as wide as a character, or a filling
    | \[[^][]*\]        # a condition, a locale, a colour, or elapsed time
    | general | am/pm | a/p
    | e[-+]             # the exponent
    | b[12]             # the Gregorian or the Hijri calendar
    | a{3,}             # the weekday
    | y+ | m+ | d+ | h+ | s+
    | .
    """,
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
_CONDITION = re.compile(r"\[(?P<comparison><=|>=|<>|<|>|=)\s*(?P<limit>-?\d+(?:\.\d+)?)\]")  # such as [<=100]
_LOCALE = re.compile(r"\[\$(?P<currency>[^-]*)(?:-(?P<locale>.*))?\]", re.DOTALL)  # such as [$€-407]
_COLOR = re.compile(r"(?i)\[(?:black|blue|cyan|green|magenta|red|white|yellow|color ?\d+)\]")
# Eras, quarters, weeks and other numerals. Matches "g" and "[DBNum1]". Does not match "[h]".
_UNSUPPORTED_TOKEN = re.compile(r"(?is)[begrqw]|\[(?!(?:h+|m+|s+)\]).*")
# Matches "_x200F_". Does not match "_x0041_": where text only looks like an escape, openpyxl has already unescaped it.
_ESCAPED_CODE_UNIT = re.compile("_x(?!00[2-7])([0-9A-Fa-f]{4})_")

_LITERAL_MARK = '"'
_PLACEHOLDERS = {"0": "0", "#": "", "?": " "}  # what each displays where the number has no digit
_AM_PM_TOKENS = ("am/pm", "a/p")
_SECONDS_PER_UNIT = {"h": 3600, "m": 60, "s": 1}
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_ZERO_BY_NUMERAL_SYSTEM = {2: 0x660, 3: 0x6F0}  # Arabic and Persian digits
_GREGORIAN_CALENDARS = (0, 1, 2, 9, 10, 11, 12)
# Excel's limits.
_MAX_FORMAT_LENGTH = 255
_SIGNIFICANT_DIGITS = 15
_EXACT_ARITHMETIC = Context(prec=1500, rounding=ROUND_HALF_UP)


class _Condition(NamedTuple):
    comparison: str  # a key of `_COMPARISONS`
    limit: float


class _FormatSection(NamedTuple):
    tokens: list[str]
    condition: _Condition | None = None
    language: str = "en"  # of the names of months and weekdays
    zero_code_point: int = ord("0")  # of the digit zero in the section's numeral system
    is_gregorian: bool = True


def format_value(value: Any, format: str, epoch: datetime.datetime) -> str:
    """Return the text that Excel displays for a value. `epoch` is the workbook's day 0.

    Raise an InvalidValueError if the format is not supported. Its message completes "the cell ...".
    """
    if isinstance(value, bool):
        return str(value).upper()
    try:
        return _apply_format(value, format, epoch)
    except (ArithmeticError, ValueError):
        raise InvalidValueError(
            f"cannot be shown in its format {validate.short_repr(format)}; store it as text"
        ) from None


def _apply_format(value: Any, format: str, epoch: datetime.datetime) -> str:
    if len(format) > _MAX_FORMAT_LENGTH:
        raise ValueError("the format is too long")
    sections = _parse_format(_regional_replacement(format) or format)
    if isinstance(value, str):
        return _format_text(value, sections)
    section = sections[0]
    if isinstance(value, int | float):
        section, value = _choose_section(value, sections)
        if any(map(_is_date_or_time_code, section.tokens)):  # openpyxl has not recognised the number as a date.
            value = epoch + datetime.timedelta(days=value)
    if isinstance(value, int | float):
        text = _format_number(Decimal(f"{value:.{_SIGNIFICANT_DIGITS}g}"), section.tokens)
    elif section.is_gregorian:
        text = _format_date_and_time(_to_datetime(value, epoch), section, epoch)
    else:
        raise ValueError("the calendar is not Gregorian")
    return text.translate({ord("0") + digit: section.zero_code_point + digit for digit in range(10)})


def is_regional_date(format: str) -> bool:
    """Return whether the format displays a date in a way that depends on the computer's region."""
    replacement = _regional_replacement(format)
    return replacement is not None and "yyyy" in replacement  # A format without a year displays only a time.


@lru_cache(maxsize=256)
def _regional_replacement(format: str) -> str | None:
    for pattern, replacement in _REGIONAL_REPLACEMENTS.items():
        if re.fullmatch(pattern, format, re.IGNORECASE):
            return replacement
    return None


# Parsing a format


@lru_cache(maxsize=256)
def _parse_format(format: str) -> list[_FormatSection]:
    """Split a format into its sections. Each inherits the language, digits and calendar of the one before it."""
    sections = [_FormatSection(tokens=[])]
    for token in _TOKEN.findall(format):
        section = sections[-1]
        if token == ";":
            sections.append(section._replace(tokens=[], condition=None))
        elif match := _CONDITION.fullmatch(token):
            sections[-1] = section._replace(condition=_Condition(match["comparison"], float(match["limit"])))
        elif match := _LOCALE.fullmatch(token):
            section.tokens.append(_LITERAL_MARK + match["currency"])
            sections[-1] = _apply_locale(section, match["locale"] or "")
        elif token.lower() in ("b1", "b2"):
            sections[-1] = section._replace(is_gregorian=token.lower() == "b1")
        elif not _COLOR.fullmatch(token):
            section.tokens.append(_normalize_token(token))
    return sections


def _normalize_token(token: str) -> str:
    """Return a token in the form that the formatting functions expect: a marked literal, or a lower-case code."""
    first_character = token[0]
    if first_character == '"':
        return _LITERAL_MARK + token.strip('"')
    if first_character == "\\":
        return _LITERAL_MARK + token[1:]
    if first_character == "_":  # a space as wide as the next character
        return _LITERAL_MARK + " "
    if first_character == "*":  # The next character would fill the column.
        return _LITERAL_MARK
    if token.lower().startswith("aaa"):  # another code for the weekday
        return "d" * len(token)
    if _UNSUPPORTED_TOKEN.fullmatch(token):
        raise ValueError(token)
    is_code = first_character in "YMDHSG["  # a part of a date or a time, "General", or elapsed time such as [H]
    return token.lower() if is_code else token


def _apply_locale(section: _FormatSection, written: str) -> _FormatSection:
    """Return the section with the digits, the calendar and the language of a locale.

    In [$-2010401], the hexadecimal number holds the numeral system (2), the calendar (01) and the language (0401).
    The same locale may be written as [$-ar-SA,201].
    """
    if re.fullmatch("[0-9A-Fa-f]{1,8}", written):
        variant, language_id = divmod(int(written, 16), 0x10000)  # The last four hexadecimal digits are the language.
        language = locale.windows_locale.get(language_id, "en")
    else:
        language, _, written_variant = written.partition(",")
        variant = int(written_variant, 16) if re.fullmatch("[0-9A-Fa-f]{1,4}", written_variant) else 0
    if not language or language.startswith("x-"):
        language = "en"
    numeral_system, calendar_byte = divmod(variant, 0x100)
    calendar = calendar_byte & 0x7F  # The highest bit is not part of the calendar's number.
    return section._replace(
        language=language.replace("-", "_"),
        zero_code_point=_ZERO_BY_NUMERAL_SYSTEM.get(numeral_system, ord("0")),
        is_gregorian=calendar in _GREGORIAN_CALENDARS,
    )


def _literal_text(token: str) -> str:
    return token.removeprefix(_LITERAL_MARK)


def _is_date_or_time_code(token: str) -> bool:
    return token.startswith(("y", "m", "d", "h", "s", "["))


# Text


def _format_text(value: str, sections: list[_FormatSection]) -> str:
    """Format a string. In the section for text, "@" stands for the string."""
    unescaped = _ESCAPED_CODE_UNIT.sub(lambda match: chr(int(match[1], 16)), value)
    # Two escapes may be the halves of one character. A pass through UTF-16 joins them.
    text = unescaped.encode("utf-16", "surrogatepass").decode("utf-16", "replace").replace("\r\n", "\n")
    has_text_section = "@" in sections[-1].tokens or len(sections) == 4
    if not has_text_section:
        return text
    return "".join(text if token == "@" else _literal_text(token) for token in sections[-1].tokens)


# Numbers


def _choose_section(value: float, sections: list[_FormatSection]) -> tuple[_FormatSection, float]:
    """Return the section for a number, and the number to display.

    A section for negative numbers has its own way to mark them, as in 0;(0). So it gets the number without its sign.
    """
    general = _parse_format("General")[0]
    sections = [section for section in sections[:3] if "@" not in section.tokens] or [general]
    if any(section.condition for section in sections):
        for index, section in enumerate(sections):
            condition = section.condition or _implied_condition(sections, index)
            if not condition:
                return section, value
            if _COMPARISONS[condition.comparison](value, condition.limit):
                drops_sign = _is_for_negative_numbers(condition, is_first_section=index == 0)
                return section, abs(value) if drops_sign else value
        return general, value
    if value < 0 and len(sections) > 1:
        return sections[1], -value
    if value == 0 and len(sections) > 2:
        return sections[2], value
    return sections[0], value


def _implied_condition(sections: list[_FormatSection], index: int) -> _Condition | None:
    """Return the condition of a section that states none although another does, or None if it takes all the rest."""
    if index < len(sections) - 1:  # It keeps its usual job, so that the sections after it can be reached.
        return _Condition(">" if index == 0 else "<", 0)
    first = sections[0].condition
    if index == 1 and first and first.comparison in (">", ">="):
        # In [>=0]0;(0), the rest are the negative numbers, and the brackets replace their sign.
        return _Condition("<=" if first.comparison == ">" else "<", first.limit)
    return None


def _is_for_negative_numbers(condition: _Condition, *, is_first_section: bool) -> bool:
    """Return whether a section with this condition counts as the section for negative numbers."""
    if condition.limit > 0:
        return False
    if condition.comparison == "<>":
        # LibreOffice keeps the minus sign in [<>0]0, but drops it in [>9]0;[<>0]0.
        return not is_first_section
    return condition.comparison in ("<", "<=")


def _format_number(value: Decimal, tokens: list[str]) -> str:
    sign = "-" if value < 0 else ""
    # Each percent sign multiplies by 100. `scaleb(n)` multiplies a Decimal by 10 to the power of n.
    value = abs(value).scaleb(2 * tokens.count("%"))
    if "general" in tokens:
        return sign + "".join(
            _format_general(value) if token == "general" else _literal_text(token) for token in tokens
        )
    if not _count_placeholders(tokens):
        return "".join(map(_literal_text, tokens))
    for index, token in enumerate(tokens):
        if token.lower() in ("e+", "e-"):
            return sign + _format_scientific(value, tokens[:index], token, tokens[index + 1 :])
        if token == "/" and index > 0 and tokens[index - 1] in _PLACEHOLDERS:
            return sign + _format_fraction(value, tokens[:index], tokens[index + 1 :])
    text = _format_fixed_point(value, tokens)
    is_rounded_to_zero = not re.search("[1-9]", text)
    return text if is_rounded_to_zero else sign + text


def _count_placeholders(tokens: list[str]) -> int:
    return sum(token in _PLACEHOLDERS for token in tokens)


def _split_at_point(tokens: list[str]) -> tuple[list[str], list[str]]:
    """Return the tokens before the decimal point, and those from the point on."""
    point = tokens.index(".") if "." in tokens else len(tokens)
    return tokens[:point], tokens[point:]


def _format_general(value: Decimal) -> str:
    """Format a number with up to ten significant digits, as the format "General" does.

    An integer keeps all its digits, although a narrow column in Excel would cut a phone number to 9.7E+11.
    """
    if value == value.to_integral_value() and value < 10**_SIGNIFICANT_DIGITS:
        return f"{value:.0f}"
    rounded = f"{float(value):.10G}"
    needs_exponent = not 1e-9 <= value < 1e10
    return rounded if needs_exponent else f"{Decimal(rounded):f}"


def _format_fixed_point(value: Decimal, tokens: list[str]) -> str:
    """Format a number without an exponent, as in #,##0.00.

    A comma between the placeholders of the integer part groups the digits. A comma after them divides by 1000.
    """
    integer_tokens, _ = _split_at_point(tokens)
    integer_placeholders = [index for index, token in enumerate(integer_tokens) if token in _PLACEHOLDERS]
    first_placeholder = min(integer_placeholders, default=-1)
    last_placeholder = max(integer_placeholders, default=-1)
    is_grouped = "," in tokens[first_placeholder:last_placeholder]
    displayed_tokens: list[str] = []
    for index, token in enumerate(tokens):
        follows_placeholder = bool(displayed_tokens) and displayed_tokens[-1] in _PLACEHOLDERS
        is_grouping_or_scaling_comma = token == "," and follows_placeholder
        if not is_grouping_or_scaling_comma:
            displayed_tokens.append(token)
        elif index > last_placeholder:
            value = value.scaleb(-3)  # Divide by 1000.

    integer_tokens, decimal_tokens = _split_at_point(displayed_tokens)
    smallest_step = Decimal(1).scaleb(-_count_placeholders(decimal_tokens))
    integer_digits, _, decimal_digits = f"{_EXACT_ARITHMETIC.quantize(value, smallest_step):f}".partition(".")
    integer_part = _format_integer(integer_digits.lstrip("0"), integer_tokens, is_grouped=is_grouped)
    return integer_part + _format_decimals(decimal_digits.rstrip("0"), decimal_tokens)


def _format_decimals(digits: str, tokens: list[str]) -> str:
    """Put the digits into the placeholders, from left to right."""
    remaining_digits = iter(digits)
    return "".join(
        next(remaining_digits, _PLACEHOLDERS[token]) if token in _PLACEHOLDERS else _literal_text(token)
        for token in tokens
    )


def _format_integer(digits: str, tokens: list[str], *, is_grouped: bool = False) -> str:
    """Put the digits into the placeholders, from right to left. The first placeholder takes all that are left."""
    first_placeholder = next((index for index, token in enumerate(tokens) if token in _PLACEHOLDERS), None)
    if first_placeholder is None:
        return "".join(map(_literal_text, tokens)) + digits
    reversed_parts: list[str] = []
    digit_count = 0
    for index, token in reversed(list(enumerate(tokens))):
        if token not in _PLACEHOLDERS:
            reversed_parts.append(_literal_text(token))
            continue
        placed_digits = digits if index == first_placeholder else digits[-1:]
        digits = digits.removesuffix(placed_digits)
        for digit in reversed(placed_digits or _PLACEHOLDERS[token]):
            if is_grouped and digit_count > 0 and digit_count % 3 == 0 and digit != " ":
                reversed_parts.append(",")
            reversed_parts.append(digit)
            digit_count += 1
    return "".join(reversed(reversed_parts))


def _format_scientific(value: Decimal, mantissa_tokens: list[str], marker: str, exponent_tokens: list[str]) -> str:
    """Format a number with an exponent, as in 0.00E+00. `marker` is the token "E+" or "E-"."""
    integer_tokens, decimal_tokens = _split_at_point(mantissa_tokens)
    # The exponent is a multiple of the number of placeholders before the point, as in ##0.0E+0.
    exponent_step = max(_count_placeholders(integer_tokens), 1)
    # `adjusted()` is the power of ten of the first digit. For example, it is 4 for 12345.
    integer_digit_count = value.adjusted() % exponent_step + 1
    significant_digits = integer_digit_count + _count_placeholders(decimal_tokens)
    # Round before choosing the exponent, because 9.99 may become 10. `plus` only rounds to the context's precision.
    value = Context(prec=significant_digits, rounding=ROUND_HALF_UP).plus(value)
    exponent = value.adjusted() // exponent_step * exponent_step if value else 0
    positive_sign = "+" if marker.endswith("+") else ""
    sign = "-" if exponent < 0 else positive_sign
    mantissa = _format_fixed_point(value.scaleb(-exponent), mantissa_tokens)
    return mantissa + marker[0] + sign + _format_integer(str(abs(exponent)), exponent_tokens)


def _format_fraction(value: Decimal, tokens_before: list[str], tokens_after: list[str]) -> str:
    """Format a number as a fraction, as in # ?/? or # ?/8. The tokens are those before and after the slash."""
    integer_tokens = list(tokens_before)
    while integer_tokens and integer_tokens[-1] in _PLACEHOLDERS:  # These belong to the numerator.
        integer_tokens.pop()
    written_denominator = ""
    suffix = ""
    for token in tokens_after:
        if token in _PLACEHOLDERS or token.isdigit():
            written_denominator += token
        else:
            suffix += _literal_text(token)

    if written_denominator.isdigit() and int(written_denominator):
        denominator = int(written_denominator)
        numerator = int((value * denominator).to_integral_value(ROUND_HALF_UP))
    else:
        largest_denominator = 10 ** len(written_denominator) - 1
        numerator, denominator = Fraction(value).limit_denominator(largest_denominator).as_integer_ratio()
    integer = 0
    if _count_placeholders(integer_tokens):
        integer, numerator = divmod(numerator, denominator)

    if not numerator:
        return _format_integer(str(integer), integer_tokens).rstrip() + suffix
    integer_part = _format_integer(str(integer or ""), integer_tokens)
    return f"{integer_part}{numerator}/{denominator}{suffix}"


# Dates and times


def _to_datetime(value: Any, epoch: datetime.datetime) -> datetime.datetime:
    """Convert a duration, a time or a date to the moment that Excel stores for it."""
    if isinstance(value, datetime.datetime):
        return value
    if isinstance(value, datetime.timedelta):
        return epoch + value
    if isinstance(value, datetime.time):
        return datetime.datetime.combine(epoch, value)
    return datetime.datetime.combine(value, datetime.time())


def _format_date_and_time(moment: datetime.datetime, section: _FormatSection, epoch: datetime.datetime) -> str:
    tokens = _parse_format("yyyy-mm-dd")[0].tokens if "general" in section.tokens else section.tokens
    if "0" not in tokens:  # Without decimals, the time is rounded to the nearest second.
        moment = (moment + datetime.timedelta(seconds=0.5)).replace(microsecond=0)
    # For each token that is a code, its letter: y, m, d, h or s.
    letters = [token.strip("[]")[0] if _is_date_or_time_code(token) else "" for token in tokens]
    is_12_hour_clock = any(token.lower() in _AM_PM_TOKENS for token in tokens)
    hour = moment.hour
    if is_12_hour_clock:
        hour = hour % 12 or 12  # Midnight and noon are displayed as 12.
    decimals_of_second = iter(f"{moment.microsecond:06}")
    parts = []
    for index, (token, letter) in enumerate(zip(tokens, letters)):
        if token.startswith("["):  # elapsed time, as in [h]:mm
            elapsed = (moment - epoch).total_seconds() // _SECONDS_PER_UNIT[letter]
            parts.append(f"{elapsed:0{len(token) - 2}.0f}")
        elif letter == "y":
            parts.append(f"{moment.year:04}" if len(token) > 2 else f"{moment.year % 100:02}")
        elif letter in ("m", "d") and len(token) > 2:
            parts.append(_localized_name(moment, token, section.language))
        elif letter:
            month_or_minute = moment.minute if _means_minutes(letters, index) else moment.month
            number = {"m": month_or_minute, "d": moment.day, "h": hour, "s": moment.second}[letter]
            parts.append(f"{number:02}" if len(token) > 1 else str(number))
        elif token.lower() == "am/pm":
            parts.append(_localized_name(moment, "am/pm", section.language))
        elif token.lower() == "a/p":
            morning, afternoon = token.split("/")
            parts.append(morning if moment.hour < 12 else afternoon)
        elif token == "0":
            parts.append(next(decimals_of_second, "0"))
        else:
            parts.append(_literal_text(token))
    return "".join(parts)


def _means_minutes(letters: list[str], index: int) -> bool:
    """Return whether an "m" at this index means minutes. It does after hours and before seconds."""
    return "".join(letters[:index]).endswith("h") or "".join(letters[index + 1 :]).startswith("s")


def _localized_name(moment: datetime.datetime, token: str, language: str) -> str:
    """Return the name of the month, the weekday or the half of the day, as the token asks."""
    try:
        from babel import UnknownLocaleError, dates
    except ImportError:
        raise ValueError("names need Babel") from None
    short_patterns = {"am/pm": "a", "mmm": "MMM", "mmmmm": "MMMMM", "ddd": "EEE"}
    full_pattern = "MMMM" if token.startswith("m") else "EEEE"
    try:
        return str(dates.format_datetime(moment, short_patterns.get(token, full_pattern), locale=language))
    except UnknownLocaleError:
        raise ValueError(language) from None
