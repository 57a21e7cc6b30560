"""Parse a small subset of HTML into strings and spans.

Unlike a browser, this parser is strict: an unknown tag, or one that is never closed, is an error with its position.
"""

import html
import re
import sys
from html.entities import html5
from itertools import groupby
from typing import Any, NamedTuple

from ..support import validate
from ..support.errors import Error, InvalidValueError, MarkupError
from .content import MAX_NESTING, Span
from .style import UNDERLINE_SHAPES

# Plain text, an entity such as "&amp;", a lone "&", or the "<" that starts a tag.
_TOKEN = re.compile(r"[^<&]+|&#?\w{1,32};|&|<")
# Matches '<span color="red">', "</b>" and "<br/>". Does not match "< 2" or "<b".
_TAG = re.compile(
    r"""
    < (?P<slash>/?) (?P<name>[A-Za-z]\w*+)
    (?P<attributes> (?: [^<>"'] | "[^"]*+" | '[^']*+' )* )  # a quoted value may hold < and >
    >
    """,
    re.VERBOSE,
)
# Matches ' dir="rtl"' and " dir=rtl". Does not match " dir".
_ATTRIBUTE = re.compile(
    r"""
    \s+ (?P<name>[\w-]+) \s* = \s*
    (?: "(?P<double_quoted>[^"]*)" | '(?P<single_quoted>[^']*)' | (?P<unquoted>[^\s"']+) )
    """,
    re.VERBOSE,
)
# Matches "12", ".5" and "12pt". Does not match "+1" or "120%".
_SIZE = re.compile(rf"(?P<number>[0-9]+|[0-9]*\.[0-9]+)(?P<unit>{'|'.join(validate.UNITS)})?")
# Matches "4", "-2.5" and "+.5". Does not match "3pt".
_SIGNED_NUMBER = re.compile(r"[-+]?[0-9]*\.?[0-9]+")

# The tags, each with the options of the span that it makes.
_OPTIONS_OF_TAG: dict[str, dict[str, Any]] = {
    "b": {"weight": 700},
    "i": {"italic": True},
    "u": {"underline": True},
    "s": {"strikethrough": True},
    "sup": {"baseline_shift": "super"},
    "sub": {"baseline_shift": "sub"},
    "br": {},
    "nobr": {"nowrap": True},
    "bdi": {"direction": "auto"},
    "bdo": {"bidi": "override"},
    "span": {},
    "font": {},  # subtitles use this tag
}
_OPTION_OF_ATTRIBUTE = {
    "dir": "direction",
    "lang": "language",
    "color": "color",
    "size": "size",
    "font": "font",
    "face": "font",
    "baseline_shift": "baseline_shift",
    "underline": "underline",
    "overline": "overline",
    "decoration_color": "decoration_color",
}


class _OpenTag(NamedTuple):
    """A tag whose end has not been read yet, with what has been read inside it so far."""

    name: str
    position: int
    options: dict[str, Any]
    children: list[str | Span]


def escape(text: str) -> str:
    """Protect a text, so that `markup` reads it as plain text. Use this for all text that comes from users.

    Args:
        text: Any string.

    Returns:
        The text with entities for `<`, `>`, `&` and quotes. It is also safe inside a quoted attribute.

    Raises:
        InvalidTypeError: `text` is not a string.

    Example:
        >>> import bidilayout as bl
        >>> bl.escape("<Dana & co>")
        '&lt;Dana &amp; co&gt;'
    """
    return html.escape(validate.text("text", text))


def markup(source: str) -> list[str | Span]:
    """Parse a text with HTML-like tags into spans.

    The tags are b, i, u, s, sup, sub, br, nobr, bdi, bdo, span and font. The attributes are dir, lang, color, size,
    font (or face), baseline_shift, underline, overline and decoration_color. White space is kept as it is.

    Args:
        source: The text with its tags. Pass users' text through `escape`, since a tag can name any file as a font.

    Returns:
        A list of strings and spans, which `layout` and `render` take as their text.

    Raises:
        MarkupError: The markup is not valid. The error's `position` is the index of the mistake.

    Example:
        >>> import bidilayout as bl
        >>> bl.layout(bl.markup('<b>Total:</b> <span color="red">12</span>')).text
        'Total: 12'
    """
    validate.text("source", source)
    root = _OpenTag(name="", position=0, options={}, children=[])
    open_tags = [root]
    position = 0
    while token := _TOKEN.match(source, position):
        try:
            if token[0] == "<":
                position = _read_tag(source, position, open_tags)
            else:
                text = _decode_entity(token[0]) if token[0].startswith("&") else token[0]
                open_tags[-1].children.append(text)
                position = token.end()
        except Error as error:
            raise _error_at(str(error), source, position) from None

    innermost = open_tags[-1]
    if innermost is not root:
        raise _error_at(f"<{innermost.name}> is never closed", source, innermost.position)
    return _merge_strings(root.children)


def _error_at(message: str, source: str, position: int) -> MarkupError:
    """Return an error whose message starts with the position, the line and the column."""
    line = source.count("\n", 0, position) + 1
    column = position - source.rfind("\n", 0, position)
    error = MarkupError(f"markup at position {position} (line {line}, column {column}): {message}")
    error.position = position
    return error


def _merge_strings(children: list[str | Span]) -> list[str | Span]:
    """Return the list with neighbouring strings joined into one."""
    merged: list[str | Span] = []
    for are_strings, group in groupby(children, key=lambda child: isinstance(child, str)):
        if are_strings:
            merged.append("".join(map(str, group)))
        else:
            merged.extend(group)
    return merged


def _decode_entity(entity: str) -> str:
    """Return the text that an entity such as "&lt;", "&#60;" or "&#x3c;" stands for."""
    if entity == "&":  # as in HTML, a lone ampersand stands for itself
        return entity
    if number := re.fullmatch("&#(?:[xX](?P<hexadecimal>[0-9a-fA-F]+)|(?P<decimal>[0-9]+));", entity):
        code_point = int(number["hexadecimal"], 16) if number["hexadecimal"] else int(number["decimal"])
        if code_point <= sys.maxunicode:
            return chr(code_point)
    elif entity[1:] in html5:
        return html5[entity[1:]]
    raise InvalidValueError(f"{entity!r} is not a known character entity; write &amp; for an ampersand")


def _read_tag(source: str, position: int, open_tags: list[_OpenTag]) -> int:
    """Read the tag at `position`, update `open_tags`, and return the position after the tag."""
    tag = _TAG.match(source, position)
    if tag is None:
        raise InvalidValueError("this < is not the start of a complete tag; write &lt; for a less-than sign")
    name = tag["name"].lower()
    if name not in _OPTIONS_OF_TAG:
        tag_names = ", ".join(_OPTIONS_OF_TAG)
        raise InvalidValueError(f"there is no tag {validate.short_repr(name)}; the tags are {tag_names}")

    if tag["slash"]:
        _close_tag(name, open_tags)
    elif name == "br":
        open_tags[-1].children.append("\n")  # as in HTML, it ends the bidi paragraph
    else:
        _open_tag(name, tag["attributes"], position, open_tags)
    return tag.end()


def _open_tag(name: str, attributes: str, position: int, open_tags: list[_OpenTag]) -> None:
    if len(open_tags) > MAX_NESTING:
        raise InvalidValueError(f"tags are nested more than {MAX_NESTING} levels deep")
    options = _OPTIONS_OF_TAG[name] | _parse_attributes(attributes.removesuffix("/"))
    if name == "bdo" and options.get("direction") not in ("ltr", "rtl"):
        raise InvalidValueError('<bdo> needs dir="ltr" or dir="rtl"')
    Span("", **options)  # checks the values, so that a wrong one is reported here and not at the closing tag

    closes_itself = attributes.endswith("/")  # as in <b/>, which holds nothing
    if not closes_itself:
        open_tags.append(_OpenTag(name, position, options, children=[]))


def _close_tag(name: str, open_tags: list[_OpenTag]) -> None:
    """Make a span of the innermost open tag, and add it to the tag around it."""
    if name != open_tags[-1].name:
        expected = f"</{open_tags[-1].name}> is expected" if len(open_tags) > 1 else "no tag is open"
        raise InvalidValueError(f"found </{name}>, but {expected}")
    tag = open_tags.pop()
    open_tags[-1].children.append(Span(_merge_strings(tag.children), **tag.options))


def _parse_attributes(attributes: str) -> dict[str, Any]:
    """Return the options of a span for the attributes of a tag."""
    options: dict[str, Any] = {}
    attributes = attributes.rstrip()
    position = 0
    while position < len(attributes):
        match = _ATTRIBUTE.match(attributes, position)
        if match is None:
            unread = validate.short_repr(attributes[position:].strip())
            raise InvalidValueError(f'cannot read {unread}; write name="value"')
        value = _unescape_value(match["double_quoted"] or match["single_quoted"] or match["unquoted"] or "")
        attribute = validate.choice("an attribute", match["name"].lower().replace("-", "_"), _OPTION_OF_ATTRIBUTE)
        option = _OPTION_OF_ATTRIBUTE[attribute]
        if option == "direction":
            options[option] = value.lower()
        elif option == "size":
            options[option] = _parse_size(value)
        elif option == "baseline_shift":
            options[option] = float(value) if _SIGNED_NUMBER.fullmatch(value) else value.lower()
        elif option in ("underline", "overline"):
            options[option] = _parse_line(attribute, value)
        else:
            options[option] = value
        position = match.end()
    return options


def _unescape_value(value: str) -> str:
    try:
        return html.unescape(value)
    except ValueError:  # Python refuses to convert a number with thousands of digits
        raise InvalidValueError(
            f"{validate.short_repr(value)} has a character reference whose number is too large"
        ) from None


def _parse_line(attribute: str, value: str) -> bool | str:
    """Convert the value of the attribute `underline` or `overline` to that of the option."""
    shapes = UNDERLINE_SHAPES if attribute == "underline" else ()
    word: str = validate.choice(attribute, value.lower(), ("true", "false", *shapes))
    return word if word in shapes else word == "true"


def _parse_size(value: str) -> float:
    """Convert the value of the attribute `size` to pixels."""
    size = _SIZE.fullmatch(value)
    if not size:
        raise InvalidValueError(
            f"size must be a number of pixels or a length such as 12pt, not {validate.short_repr(value)}"
        )
    return float(size["number"]) * validate.UNITS[size["unit"] or "px"]
