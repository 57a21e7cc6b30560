"""A workbook's value as its number format shows it (ECMA-376 part 1, 18.8.31)."""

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

# The built-in formats 14 and 22, and the system's own. The file does not say how they look.
_REGIONAL = {
    r"mm-dd-yy|\[\$-(?:F800|x-sysdate)\].*": "yyyy-mm-dd",
    "m/d/yy h:mm": "yyyy-mm-dd h:mm",
    r"\[\$-(?:F400|x-systime)\].*": "h:mm:ss",
}
# Those that openpyxl lacks or has wrong (18.8.30). From 27 on, they depend on an Asian language that is not stated.
BUILT_IN = {
    44: '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)',
    **dict.fromkeys((27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, 71, 72, 73, 74, 81), "mm-dd-yy"),
    **dict.fromkeys((34, 35, 52, 53, 55, 56), "[a date or a time, by the language]"),
    **dict(zip((32, 33, 75, 76, 78, 79, 80), ("h:mm", "h:mm:ss") * 2 + ("mm:ss", "[h]:mm:ss", "mm:ss.0"))),
    **dict(zip((59, 60, 61, 62, 67, 68), ("0", "0.00", "#,##0", "#,##0.00", "0%", "0.00%"))),
    69: "# ?/?",
    70: "# ??/??",
    77: "m/d/yy h:mm",
}
_COLOUR = re.compile(r"(?i)\[(?:black|blue|cyan|green|magenta|red|white|yellow|color ?\d+)\]")
_ESCAPE = re.compile("_x(?!00[2-7])([0-9A-Fa-f]{4})_")  # openpyxl has already unescaped what only looks like one
_TOKEN = re.compile(r'(?is)"[^"]*"?|[\\_*].|\[[^][]*\]|general|am/pm|a/p|e[-+]|b[12]|a{3,}|y+|m+|d+|h+|s+|.')
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)\s*(-?\d+(?:\.\d+)?)\]")
_LOCALE = re.compile(r"\[\$([^-]*)(?:-(.*))?\]", re.DOTALL)
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq}
_PLACES = {"0": "0", "#": "", "?": " "}  # what each shows where the number has no digit
_ZEROS = {2: 0x660, 3: 0x6F0}  # by the highest byte of a locale code
_GREGORIAN = (0, 1, 2, 9, 10, 11, 12)  # by its second byte
_LONGEST_FORMAT = 255  # Excel's limit
_EXACT = Context(prec=1500, rounding=ROUND_HALF_UP)


class _Section(NamedTuple):
    tokens: list[str]  # a literal starts with a quotation mark
    condition: tuple[str, float] | None
    language: str
    zero: int  # the code point of its digit
    is_gregorian: bool


def shown_value(value: Any, format: str, epoch: datetime.datetime) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if len(format) > _LONGEST_FORMAT:
        raise _unknown(format)
    try:
        sections = _sections(_standing_for(format) or format)
        if isinstance(value, str):
            return _text(value, sections)
        section = sections[0]
        if isinstance(value, int | float):
            section, value = _section_for(value, sections)
            if any(map(_is_of_a_moment, section.tokens)):  # openpyxl has not known it for one
                value = epoch + datetime.timedelta(days=value)
        if isinstance(value, int | float):
            shown = _number(Decimal(f"{value:.15g}"), section.tokens)  # Excel keeps 15 digits
        elif section.is_gregorian:
            shown = _moment(value, section, epoch)
        else:
            raise _unknown(format)
    except (ArithmeticError, ValueError):
        raise _unknown(format) from None
    return shown.translate({ord("0") + digit: section.zero + digit for digit in range(10)})


def is_regional_date(format: str) -> bool:
    return "y" in (_standing_for(format) or "")


@lru_cache(maxsize=256)
def _standing_for(format: str) -> str | None:
    return next((own for pattern, own in _REGIONAL.items() if re.fullmatch(pattern, format, re.IGNORECASE)), None)


def _is_of_a_moment(token: str) -> bool:
    return token.startswith(tuple("ymdhs["))


def _text(value: str, sections: list[_Section]) -> str:
    units = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value).encode("utf-16", "surrogatepass")
    text = units.decode("utf-16", "replace").replace("\r\n", "\n")
    tokens = sections[-1].tokens if "@" in sections[-1].tokens or len(sections) == 4 else ["@"]
    return "".join(text if token == "@" else _literal(token) for token in tokens)


def _unknown(format: str) -> InvalidValueError:
    return InvalidValueError(f"cannot be shown in its format {validate.short_repr(format)}; store it as text")


def _literal(token: str) -> str:
    return token.removeprefix('"')


@lru_cache(maxsize=256)
def _sections(format: str) -> list[_Section]:
    sections = [_Section([], None, "en", ord("0"), True)]
    for token in _TOKEN.findall(format):
        section = sections[-1]
        if token == ";":
            sections.append(section._replace(tokens=[], condition=None))
        elif condition := _CONDITION.fullmatch(token):
            sections[-1] = section._replace(condition=(condition[1], float(condition[2])))
        elif place := _LOCALE.fullmatch(token):
            section.tokens.append('"' + place[1])
            sections[-1] = _in_locale(section, place[2] or "")
        elif token.lower() in ("b1", "b2"):
            sections[-1] = section._replace(is_gregorian=token[1] == "1")
        elif token[0] in '"\\_*':  # a text, a character, a space as wide as one, and a filling
            section.tokens.append('"' + {'"': token.strip('"'), "\\": token[1:], "_": " ", "*": ""}[token[0]])
        elif token.lower().startswith("aaa"):  # the weekday
            section.tokens.append("d" * len(token))
        elif re.fullmatch(
            r"(?is)[begrqw]|\[(?!(?:h+|m+|s+)\]).*", token
        ):  # eras, quarters, weeks, other numerals, colours
            if not _COLOUR.fullmatch(token):
                raise ValueError(token)
        else:
            section.tokens.append(token.lower() if token[0] in "YMDHSG[" else token)
    return sections


def _in_locale(section: _Section, written: str) -> _Section:
    """As in [$-2010401], for digits, calendar and language; or as in [$-ar-SA,201]."""
    if re.fullmatch("[0-9A-Fa-f]{1,8}", written):
        code = int(written, 16)
        language, variant = locale.windows_locale.get(code & 0xFFFF, "en"), code >> 16
    else:
        language, _, rest = written.partition(",")
        variant = int(rest, 16) if re.fullmatch("[0-9A-Fa-f]{1,4}", rest) else 0
    return section._replace(
        language="en" if language.startswith("x-") else language.replace("-", "_") or "en",
        zero=_ZEROS.get(variant >> 8, ord("0")),
        is_gregorian=variant & 0x7F in _GREGORIAN,
    )


def _section_for(value: float, sections: list[_Section]) -> tuple[_Section, float]:
    """The section, and the number that it shows: one for negative numbers writes its own sign."""
    sections = [section for section in sections[:3] if "@" not in section.tokens] or _sections("General")
    if any(section.condition for section in sections):
        for section in sections:
            if not section.condition:
                return section, value
            sign, limit = section.condition
            if _COMPARISONS.get(sign, operator.ne)(value, limit):
                return section, abs(value) if sign[0] == "<" and limit <= 0 else value
        return _sections("General")[0], value
    if value < 0 and len(sections) > 1:
        return sections[1], -value
    return sections[2 if value == 0 and len(sections) > 2 else 0], value


def _number(value: Decimal, tokens: list[str]) -> str:
    sign, value = "-" * (value < 0), abs(value).scaleb(2 * tokens.count("%"))
    if "general" in tokens:
        return sign + "".join(_general(value) if token == "general" else _literal(token) for token in tokens)
    if _PLACES.keys().isdisjoint(tokens):
        return "".join(map(_literal, tokens))
    for place, token in enumerate(tokens):
        if token.lower() in ("e+", "e-"):
            return sign + _scientific(value, tokens[:place], token, tokens[place + 1 :])
        if token == "/" and place and tokens[place - 1] in _PLACES:
            return sign + _fraction(value, tokens[:place], tokens[place + 1 :])
    shown = _fixed(value, tokens)
    return sign + shown if re.search("[1-9]", shown) else shown


def _general(value: Decimal) -> str:
    """Whole numbers keep all their digits, where a narrow column would cut a phone number to 9.7E+11."""
    if value == value.to_integral_value() and value < 10**15:
        return f"{value:.0f}"
    return f"{float(value):.10G}" if not 1e-9 <= value < 1e10 else f"{Decimal(f'{float(value):.10g}'):f}"


def _fixed(value: Decimal, tokens: list[str]) -> str:
    places = [place for place, token in enumerate(tokens) if token in _PLACES]
    point = tokens.index(".") if "." in tokens else len(tokens)
    last = max([place for place in places if place < point], default=-1)
    is_grouped = bool(places) and "," in tokens[places[0] : max(last, 0)]
    kept: list[str] = []
    for place, token in enumerate(tokens):
        if token != "," or not kept or kept[-1] not in _PLACES:
            kept.append(token)
        elif place > last:  # a comma after the digits counts in thousands
            value = value.scaleb(-3)
    point = kept.index(".") if "." in kept else len(kept)
    count = sum(token in _PLACES for token in kept[point:])
    units, _, decimals = f"{_EXACT.quantize(value, Decimal(1).scaleb(-count)):f}".partition(".")
    digits = iter(decimals.rstrip("0"))
    after = [next(digits, _PLACES[token]) if token in _PLACES else _literal(token) for token in kept[point:]]
    return _whole(units.lstrip("0"), kept[:point], is_grouped) + "".join(after)


def _whole(digits: str, tokens: list[str], is_grouped: bool = False) -> str:
    """Places are filled from the right, and the first takes all that is left."""
    first = next((place for place, token in enumerate(tokens) if token in _PLACES), None)
    if first is None:
        return "".join(map(_literal, tokens)) + digits
    backward: list[str] = []
    count = 0
    for place, token in reversed(list(enumerate(tokens))):
        if token not in _PLACES:
            backward.append(_literal(token))
            continue
        own, digits = (digits, "") if place == first else (digits[-1:], digits[:-1])
        for digit in reversed(own or _PLACES[token]):
            backward.append(digit + "," * (is_grouped and count > 0 and count % 3 == 0 and digit != " "))
            count += 1
    return "".join(reversed(backward))


def _scientific(value: Decimal, before: list[str], letter: str, after: list[str]) -> str:
    point = before.index(".") if "." in before else len(before)
    step = max(sum(token in _PLACES for token in before[:point]), 1)
    digits = value.adjusted() % step + 1 + sum(token in _PLACES for token in before[point:])
    value = Context(prec=digits, rounding=ROUND_HALF_UP).plus(value)
    exponent = value.adjusted() // step * step if value else 0
    sign = "-" if exponent < 0 else letter[1].strip("-")
    return _fixed(value.scaleb(-exponent), before) + letter[0] + sign + _whole(str(abs(exponent)), after)


def _fraction(value: Decimal, before: list[str], after: list[str]) -> str:
    while before and before[-1] in _PLACES:  # the numerator's
        before = before[:-1]
    below = "".join(token for token in after if token in _PLACES or token.isdigit())
    if below.isdigit() and int(below):
        denominator = int(below)
        numerator = int((value * denominator).to_integral_value(ROUND_HALF_UP))
    else:
        numerator, denominator = Fraction(value).limit_denominator(10 ** len(below) - 1).as_integer_ratio()
    units, numerator = (0, numerator) if _PLACES.keys().isdisjoint(before) else divmod(numerator, denominator)
    start = _whole(str(units or ("" if numerator else 0)), before)
    end = "".join(_literal(token) for token in after if not (token in _PLACES or token.isdigit()))
    return (f"{start}{numerator}/{denominator}" if numerator else start.rstrip()) + end


def _moment(value: Any, section: _Section, epoch: datetime.datetime) -> str:
    if isinstance(value, datetime.timedelta):
        value = epoch + value
    elif isinstance(value, datetime.time):
        value = datetime.datetime.combine(epoch, value)
    elif not isinstance(value, datetime.datetime):
        value = datetime.datetime.combine(value, datetime.time())
    tokens = section.tokens if "general" not in section.tokens else _sections("yyyy-mm-dd")[0].tokens
    if "0" not in tokens:
        value = (value + datetime.timedelta(seconds=0.5)).replace(microsecond=0)
    codes = [token.strip("[]")[0] if _is_of_a_moment(token) else "" for token in tokens]
    has_noon = any(token.lower() in ("am/pm", "a/p") for token in tokens)
    decimals, parts = iter(f"{value.microsecond:06}"), []
    for place, (token, code) in enumerate(zip(tokens, codes)):
        before, after = "".join(codes[:place])[-1:], "".join(codes[place + 1 :])[:1]
        if token[0] == "[":
            elapsed = (value - epoch).total_seconds() // {"h": 3600, "m": 60, "s": 1}[code]
            parts.append(f"{elapsed:0{len(token) - 2}.0f}")
        elif code == "y":
            parts.append(f"{value.year:04}"[-2 if len(token) < 3 else 0 :])
        elif code in ("m", "d") and len(token) > 2:
            parts.append(_name(value, token, section.language))
        elif code:
            hour = (value.hour + 11) % 12 + 1 if has_noon else value.hour
            month_or_minute = value.minute if before == "h" or after == "s" else value.month
            number = {"m": month_or_minute, "d": value.day, "h": hour, "s": value.second}[code]
            parts.append(f"{number:0{min(len(token), 2)}}")
        elif token.lower() in ("am/pm", "a/p"):
            parts.append(token.split("/")[value.hour >= 12] if len(token) == 3 else _name(value, "a", section.language))
        else:
            parts.append(next(decimals, "0") if token == "0" else _literal(token))
    return "".join(parts)


def _name(moment: datetime.datetime, token: str, language: str) -> str:
    """Of the month, the weekday or the half of the day."""
    try:
        from babel import UnknownLocaleError, dates
    except ImportError:
        raise ValueError("names need Babel") from None
    patterns = {"a": "a", "mmm": "MMM", "mmmmm": "MMMMM", "ddd": "EEE"}
    try:
        return str(
            dates.format_datetime(moment, patterns.get(token, "MMMM" if token[0] == "m" else "EEEE"), None, language)
        )
    except UnknownLocaleError:
        raise ValueError(language) from None
