"""A small subset of HTML, read into spans."""

import html
import re
from html.entities import html5
from itertools import groupby
from typing import Any, NamedTuple

from ..support import validate
from ..support.errors import Error, InvalidValueError, MarkupError
from .content import MAX_NESTING, Span

_TOKEN = re.compile(r"[^<&]+|&#?\w{1,32};|&|<")
_TAG = re.compile(r"""<(/?)([A-Za-z]\w*+)((?:[^<>"']|"[^"]*+"|'[^']*+')*)>""")
_ATTRIBUTE = re.compile(r"""\s+([\w-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))""")
_SIZE = re.compile(rf"([0-9]+|[0-9]*\.[0-9]+)({'|'.join(validate.UNITS)})?")
_TAGS: dict[str, dict[str, Any]] = {
    "b": {"weight": 700},
    "i": {"italic": True},
    "u": {"underline": True},
    "s": {"strikethrough": True},
    "br": {},
    "bdi": {"direction": "auto"},
    "bdo": {"bidi": "override"},
    "span": {},
    "font": {},  # as subtitles have it
}
_OPTIONS = {"dir": "direction", "lang": "language", "color": "color", "size": "size", "font": "font", "face": "font"}


class _Open(NamedTuple):
    name: str
    position: int
    options: dict[str, Any]
    children: list[str | Span]


def escape(text: str) -> str:
    """The text with nothing in it that `markup` would read as a tag, also within a quoted attribute."""
    return html.escape(validate.text("text", text))


def markup(source: str) -> list[str | Span]:
    """Reads b, i, u, s, br, bdi, bdo, span and font, with dir, lang, color, size and font. White space is kept."""
    validate.text("source", source)
    opened = [_Open("", 0, {}, [])]
    position = 0
    while token := _TOKEN.match(source, position):
        try:
            if token[0] == "<":
                token = _read_tag(source, position, opened)
            else:
                opened[-1].children.append(_entity(token[0]) if token[0][0] == "&" else token[0])
        except Error as error:
            raise _located(str(error), source, position) from None
        position = token.end()
    if len(opened) > 1:
        raise _located(f"<{opened[-1].name}> is never closed", source, opened[-1].position)
    return _joined(opened[0].children)


def _located(message: str, source: str, position: int) -> MarkupError:
    line, column = source.count("\n", 0, position) + 1, position - source.rfind("\n", 0, position)
    error = MarkupError(f"markup at position {position} (line {line}, column {column}): {message}")
    error.position = position
    return error


def _joined(children: list[str | Span]) -> list[str | Span]:
    joined: list[str | Span] = []
    for is_text, group in groupby(children, key=lambda child: isinstance(child, str)):
        alike = list(group)
        joined += ["".join(map(str, alike))] if is_text else alike
    return joined


def _entity(written: str) -> str:
    if written == "&":  # as in HTML, a lone ampersand is itself
        return written
    if number := re.fullmatch("&#(?:[xX]([0-9a-fA-F]+)|([0-9]+));", written):
        point = int(number[1], 16) if number[1] else int(number[2])
        if point <= 0x10FFFF:
            return chr(point)
    elif written[1:] in html5:
        return html5[written[1:]]
    raise InvalidValueError(f"{written!r} names no character; write &amp; for an ampersand")


def _read_tag(source: str, position: int, opened: list[_Open]) -> re.Match[str]:
    if (tag := _TAG.match(source, position)) is None:
        raise InvalidValueError("this < starts no whole tag; write &lt; for the sign")
    name, attributes = tag[2].lower(), tag[3].removesuffix("/")
    if name not in _TAGS:
        raise InvalidValueError(f"there is no tag {validate.short_repr(name)}; the tags are {', '.join(_TAGS)}")
    if tag[1]:
        if name != opened[-1].name:
            expected = f"</{opened[-1].name}> is expected" if len(opened) > 1 else "no tag is open"
            raise InvalidValueError(f"found </{name}>, but {expected}")
        closed = opened.pop()
        opened[-1].children.append(Span(_joined(closed.children), **closed.options))
    elif name == "br":
        opened[-1].children.append("\n")  # as in HTML, it ends the bidi paragraph
    elif len(opened) > MAX_NESTING:
        raise InvalidValueError(f"tags are nested more than {MAX_NESTING} deep")
    else:
        options = _TAGS[name] | _options(attributes)
        if name == "bdo" and options.get("direction") not in ("ltr", "rtl"):
            raise InvalidValueError('<bdo> needs dir="ltr" or dir="rtl"')
        Span("", **options)  # a wrong value is reported here, and not at the closing tag
        if attributes == tag[3]:
            opened.append(_Open(name, position, options, []))
    return tag


def _unescaped(value: str) -> str:
    try:
        return html.unescape(value)
    except ValueError:  # a number of thousands of digits
        raise InvalidValueError(f"{validate.short_repr(value)} names no character") from None


def _options(attributes: str) -> dict[str, Any]:
    options: dict[str, Any] = {}
    position, attributes = 0, attributes.rstrip()
    while position < len(attributes):
        if (match := _ATTRIBUTE.match(attributes, position)) is None:
            raise InvalidValueError(
                f'cannot read {validate.short_repr(attributes[position:].strip())}; write name="value"'
            )
        name, value = match[1].lower(), _unescaped(match[2] or match[3] or match[4] or "")
        option = _OPTIONS[validate.choice("an attribute", name, _OPTIONS)]
        options[option] = value.lower() if name == "dir" else value
        if name == "size":
            if not (size := _SIZE.fullmatch(value)):
                raise InvalidValueError(
                    f"size must be a number of pixels, or such as 12pt, not {validate.short_repr(value)}"
                )
            options[option] = float(size[1]) * validate.UNITS[size[2] or "px"]
        position = match.end()
    return options
