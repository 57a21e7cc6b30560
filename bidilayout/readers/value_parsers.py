"""Options written as text, in flags and in the cells of tables."""

import re
from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any

from ..bidi.tailoring import parse_tailoring
from ..request.style import Shadow
from ..support import validate
from ..support.errors import InvalidValueError

Parser = Callable[[str, str], Any]
_TRUE = ("true", "yes", "y", "on", "1", "x", "wahr", "vrai", "verdadero", "نعم", "כן")
_FALSE = ("false", "no", "n", "off", "0", "falsch", "faux", "falso", "لا", "לא")

# Marks, a unit, and spaces unless they part two numbers.
_NOT_OF_THE_NUMBER = re.compile(r"[\u200e\u200f\u061c]|px$|(?<!\d)\s|\s(?!\d)|\s(?=\d{3}(?!\d))")
_SIGNS = str.maketrans("\u060c\u2212\u2019", ",-\u066c")
_GROUPED = re.compile(r"[-+]?\d{1,3}(\u066c\d{3})+([.,\u066b]\d*)?")
_THOUSANDS_OR_DECIMALS = re.compile(r"(?<![\d.,])(\d{1,3})([.,])(\d{3})(?![\d.,])")


def refuse_if_ambiguous(name: str, written: str, sign: str) -> None:
    """Three digits after a comma may be thousands or decimals. So may those after a point, among decimal commas."""
    for found in _THOUSANDS_OR_DECIMALS.finditer(written):
        if found[2] == sign and int(found[1][0]):
            units, decimals = int(found[1]), f"{int(found[3]):03}"
            fraction = f"{units}.{decimals}0" if decimals[-1] != "0" else f"{float(f'{units}.{decimals}'):g}"
            raise InvalidValueError(
                f"{name} {validate.short_repr(written)} is ambiguous: it could be {units}{decimals} or {units}.{decimals}. "
                f"Write {units}{decimals} or {fraction}.",
                code="ambiguous-number",
                key=name,
            )


def number(name: str, written: str) -> float:
    plain = _NOT_OF_THE_NUMBER.sub("", written).translate(_SIGNS)
    if _GROUPED.fullmatch(plain):  # U+066C and the apostrophe only ever part thousands
        plain = plain.replace("\u066c", "")
    elif "," in plain:
        refuse_if_ambiguous(name, plain, ",")
    try:
        return float(plain.replace(",", ".").replace("\u066b", "."))
    except ValueError:
        raise InvalidValueError(
            f"{name} must be a number, not {validate.short_repr(written)}", code="not-a-number", key=name
        ) from None


def parse_length(name: str, written: str) -> float:
    """In pixels."""
    plain = written.strip(" \u200e\u200f\u061c")
    if (unit := plain[-2:].lower()) in validate.UNITS:
        return number(name, plain[:-2]) * validate.UNITS[unit]
    return number(name, written)


def with_units_joined(written: str) -> str:
    return re.sub(f"(?i)(?<=\\d) (?=(?:{'|'.join(validate.UNITS)})\\b)", "", written)


def whole(name: str, written: str) -> float:
    value = number(name, written)
    return int(value) if value.is_integer() else value


def parse_flag(name: str, written: str) -> bool:
    if written.casefold() not in _TRUE + _FALSE:
        raise InvalidValueError(f"{name} must be true or false, not {validate.short_repr(written)}", key=name)
    return written.casefold() in _TRUE


def as_written(name: str, written: str) -> str:
    return written


def choice(name: str, written: str) -> str:
    return written.lower()


def weight(name: str, written: str) -> float | str:
    word = re.sub("[ _-]", "", written)
    return word if word.isalpha() else number(name, written)


def color_value(name: str, written: str) -> object:
    if re.fullmatch(r"\(?\d{1,3}(\s*,\s*\d{1,3}){2,3}\)?", written):
        return tuple(map(int, re.findall(r"\d+", written)))
    return None if written.lower() in ("none", "transparent") and name in ("background", "highlight") else written


def padding(name: str, written: str) -> float | list[float]:
    # One comma is a decimal comma, so sides are parted by spaces, or by several commas.
    if re.fullmatch(r"\d+,\d\d", written):
        decimal, two = written.replace(",", "."), written.replace(",", " ")
        raise InvalidValueError(
            f"{name} {written!r} could be {decimal} or {two!r}; write one of these", code="ambiguous-number", key=name
        )
    written = re.sub("(?i)(?<=[a-z]), ?", " ", with_units_joined(written))  # after a unit, it is no decimal comma
    sides = [
        parse_length(name, side)
        for side in (written.replace(",", " ") if written.count(",") > 1 else written.replace(", ", " ")).split()
    ]
    return sides[0] if len(sides) == 1 else sides


def parse_page_size(name: str, written: str) -> object:
    sides = re.fullmatch(
        r"([\d.]+) ?(p[xt]|[cm]m|in)? ?[x×,] ?([\d.]+) ?(p[xt]|[cm]m|in)?", " ".join(written.lower().split())
    )
    if not sides:
        return written
    return parse_length(name, sides[1] + (sides[2] or sides[4] or "")), parse_length(name, sides[3] + (sides[4] or ""))


def _assignments(written: str) -> dict[str, str]:
    return dict(item.partition("=")[::2] for item in re.sub(r",(?!\d)", " ", written).split())


def variations(name: str, written: str) -> dict[str, float]:
    return {tag: number(f"{name} {tag}", value) for tag, value in _assignments(written).items()}


def shadow(name: str, written: str) -> Shadow:
    # Where spaces part the values, a comma between digits belongs to a number or a colour.
    written = with_units_joined(written)
    is_spaced = " " in re.sub(r"\([^()]*\)|,\s+", "", written)
    parts = re.findall(r"\w*\([^()]*\)|" + (r"(?:[^\s,]|(?<=\d),(?=\d))+" if is_spaced else r"[^\s,]+"), written)
    has_color = parts and (parts[-1].count(",") > 1 or not re.match(r"[-+.\d]", parts[-1]))
    color = {"color": color_value(name, parts.pop())} if has_color else {}
    if len(parts) not in (2, 3):
        raise InvalidValueError(f'{name} must be "DX DY [BLUR] [COLOR]", not {validate.short_repr(written)}', key=name)
    return shadow_of({**dict(zip(("dx", "dy", "blur"), (parse_length(name, part) for part in parts))), **color})


def shadow_of(given: Mapping[str, Any]) -> Shadow:
    validate.known_names(given, [field.name for field in fields(Shadow)])
    return Shadow(**given)


tailoring: Parser = parse_tailoring
