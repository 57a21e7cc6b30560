"""What a message shows once its markup is obeyed, its plural form chosen and its placeholders filled."""

import html
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..bidi.classes import CONTROLS
from ..bidi.paragraph import SEPARATORS

VALUE = "\ufffc"  # stands for a placeholder that takes any value
NUMBER = "1"  # and for one that takes only numbers
_EMOJI = "\u263a"  # and for the code of an emoji
_DEEPEST = 20  # choices within choices

# A directive of printf or strftime up to its conversion, in the dialects of C, glibc, Python, Java, Ruby and Apple.
_DIRECTIVE = r"""%(?:\([\w.-]+\)|<\w+>(?<!PRI...>)|\d+\$|\[\d+\])?[-+\#0',I_^]*(?:\d+|\*(?:\d+\$)?)?
    (?:\.(?:\d+|\*(?:\d+\$)?)?)?(?:hh?|ll?|[qzjtL]|[EO])?"""
# Symfony's %name%. The sign that ends it starts no directive of printf, as it does in %ldx%ld and %lld%%.
_SYMFONY_NAME = r"%(?!(?:hh?|ll?|[zjt])?[diufs]%%)[A-Za-z_][A-Za-z0-9_.-]*[A-Za-z0-9_]%(?![A-Za-z0-9]|[-.]\d|\(\w+\))"
# The end of a Markdown link: ](target), where the target may hold one pair of brackets and be followed by a title.
_LINK_TITLE = r"""(?:\ +(?:"[^"\n]{0,300}"|'[^'\n]{0,300}'))?"""
_LINK_END = rf"""\]\((?:<[^<>\n]{{1,500}}>|(?:\{{\{{?[^{{}}\n]{{1,80}}\}}|[^()\s]|\([^()\s]{{0,200}}\)){{1,500}}+)
    {_LINK_TITLE}\)"""
# A line that defines a Markdown reference: "[page]: https://example.org/", but not "[error]: file".
_LINK_DEFINITION = rf"""(?m:^\ {{0,3}}\[[^\[\]\n]{{1,300}}\]:\ *
    <?(?:[a-z]+:|www\.|\.{{0,2}}/|\#|[\w/-]+\.[a-z]{{2}})\S*{_LINK_TITLE}\ *$)"""
_SYNTAX = re.compile(
    rf"""
    (?P<choice> \{{\s*[\w.]+\s*,\s*(?P<chooser>plural|selectordinal|select)\s*,(?:\s*offset:\s*\d+)? )
  | (?P<percent> %% )
  | (?P<number> (?!{_SYMFONY_NAME}){_DIRECTIVE}(?:[diufegn]|<PRI[diu]\w+>)
      | %(?:count|num|number)% | %\((?:count|num|number)\)s """
    + r"""
      | %?\{(?:count|num|number)\} | \{\{[ ]?count[ ]?\}\}
      | \{\s*[\w.]+\s*,\s*number\s*(?:,[^{}]{0,80})?\} | \{[\w.]*:[^{}\s]{0,12}[dfn%]\} )
  | (?P<hidden> <!--[^<>]{0,500}--> | \{%[^{}]{0,500}%\} | \{\\[^{}]{0,200}\} | <[\d:.]{9,12}> )
  | (?P<emoji> (?<![A-Za-z0-9]):(?:[-+]1|100|[a-z][a-z0-9_+-]{1,40}):(?![A-Za-z0-9]) )  # :smile:, but not hh:mm:ss
  | (?P<link> """
    + rf"{_LINK_DEFINITION} | \[(?=[^\[\]]{{0,300}}{_LINK_END}) | {_LINK_END}"
    + r"""
      | \[/?(?:url|img|email|color|size|quote|code)(?:=[^\[\]]{1,500})?\](?:(?<=/url\])|(?=[^\n]{0,500}\[/)) )
  | (?P<wiki> \[\[[^\[\]]{1,300}\]\] | \[(?:https?:|ftp:|mailto:|//|\$\d|\{\{)[^\[\]\ ]{0,500}\ [^\[\]]{1,300}\]
      | \{\{(?=[^{}]{0,300}[|{])(?!\{)(?:[^{}]|\{\{(?:[^{}]|\{\{[^{}]{0,200}\}\}){0,300}\}\}){1,600}\}\} )
  | (?P<value> %(?:\d+\$)?\#@\w+@ | """
    + f"{_SYMFONY_NAME} | {_DIRECTIVE}"
    + r"""(?:[A-Za-z@]|<PRI\w+>) | %L?\d\d? | \$t\([^()]{1,200}\)
      | \{\{\{?[^{}]{1,200}\}\}\}? | [$%]?\{\s*\$?[\w.\[\]-]*\s*(?:[!:,][^{}]{0,80})?\}
      | \$[A-Za-z_][A-Za-z0-9_]*\$? )
  | (?P<tag> <(?P<closes>/)?(?P<name>[A-Za-z][A-Za-z0-9:_-]*|\d+)
      (?P<attributes>[\s.](?:"[^"<]*"|'[^'<]*'|[^<>"']){0,1000})?/?> )
  | (?P<entity> &(?:[A-Za-z][A-Za-z0-9]{1,30}|\#[0-9]{1,7}|\#[xX][0-9A-Fa-f]{1,6}); )
  | (?P<sign> [{}\#] )
    """,
    re.VERBOSE,
)
_RIGHT_TO_LEFT_WORD = re.compile("[\u05d0-\u05f2\u0620-\u064a\u066e-\u06d5]+")
_MAY_BE_SYNTAX = re.compile(r"[%{<&$\]]|:\S+:")
_BRANCH = re.compile(r"\s*(?:=[\d.-]+|[\w-]+)\s*\{")
_END_OF_CHOICE = re.compile(r"\s*\}")
_DIRECTION = re.compile(r"""\bdir\s*=\s*\\?["']?(ltr|rtl|auto)""", re.IGNORECASE)
BLOCK = re.compile("br|hr|p|div|li|[uod]l|d[dt]|h[1-6]|t[rdh]|table|pre|blockquote|section")
_PARAGRAPH = re.compile(f"[^{SEPARATORS}]+")
_ISOLATES = {"ltr": "\u2066", "rtl": "\u2067", "auto": "\u2068"}
_OVERRIDES = {"ltr": "\u2066\u202d", "rtl": "\u2067\u202e", "auto": "\u2068"}


class Passage(NamedTuple):
    """One paragraph as it is shown, and where each of its characters is written in the message."""

    shown: str
    starts: Sequence[int]
    ends: Sequence[int]


class Piece(NamedTuple):
    kind: str  # "text", or a group of _SYNTAX
    start: int
    end: int


class _NoChoiceError(Exception):
    """What starts as an ICU choice is none."""


class ParsedString:
    """A string of a program, with printf and brace placeholders, ICU choices, tags and entities."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._forms = [[Piece("text", 0, len(text))]]
        if _MAY_BE_SYNTAX.search(text):
            try:
                self._forms = self._sequence(0, depth=0, counts=False)[0]
            except _NoChoiceError:
                self._forms = self._sequence(0, depth=0, counts=False, chooses=False)[0]

    def pieces(self) -> list[Piece]:
        """In order. What lies between them is the frame of a choice."""
        return sorted({piece for form in self._forms for piece in form}, key=lambda piece: piece[1:])

    def syntax(self) -> list[str]:
        """The placeholders, tags and entities of each form, which no mending may disturb."""
        return [
            self.text[a:b]
            for form in self._forms
            for kind, a, b in form
            if kind != "text" and not self._is_control(a, b)
        ]

    def _is_control(self, start: int, end: int) -> bool:
        return html.unescape(self.text[start:end]) in CONTROLS

    def passages(self) -> Iterator[Passage]:
        """The paragraphs of enough forms of the message for every branch of every choice to be in one."""
        for form in self._forms:
            shown, starts, ends = self._shown(form)
            for match in _PARAGRAPH.finditer(shown):
                own = slice(*match.span())
                yield Passage(match[0], starts[own], ends[own])

    def _sequence(self, position: int, depth: int, counts: bool, chooses: bool = True) -> tuple[list[list[Piece]], int]:
        """The forms of the text up to its end, or up to the brace that ends this branch; and that place."""
        parts: list[list[list[Piece]]] = []
        braces, end = 0, len(self.text)
        while match := _SYNTAX.search(self.text, position):
            kind = match.lastgroup or ""
            parts.append([[Piece("text", position, match.start())]])
            position = match.end()
            if kind == "choice" and chooses:
                forms, position = self._choice(match, depth, counts)
                parts.append(forms)
                continue
            if match[0] == "}" and depth and not braces:
                end = position = match.start()
                break
            if kind in ("choice", "sign"):
                braces += {"{": 1, "}": -1, "#": 0}[match[0][0]]
                kind = "number" if match[0] == "#" and counts else "text"
            parts.append([[Piece(kind, *match.span())]])
        parts.append([[Piece("text", position, end)]])
        count = max(map(len, parts))
        return [[piece for part in parts for piece in part[min(n, len(part) - 1)]] for n in range(count)], end

    def _choice(self, head: re.Match[str], depth: int, counts: bool) -> tuple[list[list[Piece]], int]:
        if depth >= _DEEPEST:
            raise _NoChoiceError
        forms: list[list[Piece]] = []
        position = head.end()
        while branch := _BRANCH.match(self.text, position):
            own, position = self._sequence(branch.end(), depth + 1, counts or head["chooser"] != "select")
            forms += own
            position += 1
        if forms and (end := _END_OF_CHOICE.match(self.text, position)):
            return forms, end.end()
        raise _NoChoiceError

    def _shown(self, form: list[Piece]) -> tuple[str, Sequence[int], Sequence[int]]:
        if len(form) == 1:
            return self.text, range(len(self.text)), range(1, len(self.text) + 1)
        parts: list[str] = []
        starts: list[int] = []
        ends: list[int] = []
        elements = _Elements()
        for kind, start, end in form:
            written = self.text[start:end]
            if kind == "text":
                parts.append(written)
                starts += range(start, end)
                ends += range(start + 1, end + 1)
                continue
            if kind == "tag":
                shown = elements.shown(written)
            elif kind == "entity":
                shown = html.unescape(written)
            elif kind == "wiki":  # a link or a template, for which a word of its text stands
                shown = word[0] if (word := _RIGHT_TO_LEFT_WORD.search(written.rpartition("|")[2])) else VALUE
            else:
                shown = {"value": VALUE, "number": NUMBER, "percent": "%", "emoji": _EMOJI}.get(kind, "")
            parts.append(shown)
            starts += [start] * len(shown)
            ends += [end] * len(shown)
        return "".join(parts), starts, ends


def parts_of_tag(written: str) -> re.Match[str]:
    """With the groups `closes`, `name` and `attributes`."""
    tag = _SYNTAX.match(written)
    assert tag
    return tag


class _Elements:
    """Turns tags into the controls and line ends that HTML makes of them."""

    def __init__(self) -> None:
        self._open: list[tuple[str, str]] = []  # each element's name, and the controls that it opened

    def shown(self, written: str) -> str:
        tag = parts_of_tag(written)
        name, controls = tag["name"].lower(), ""
        if tag["closes"]:
            while any(name == own for own, _ in self._open):
                own, opened = self._open.pop()
                controls += "\u202c\u2069"[2 - len(opened) :]
                if own == name:
                    break
        elif not written.endswith("/>") and name not in ("br", "hr", "img") and len(self._open) < _DEEPEST:
            stated = _DIRECTION.search(tag["attributes"] or "")
            if stated or name == "bdi":
                controls = (_OVERRIDES if name == "bdo" else _ISOLATES)[stated[1].lower() if stated else "auto"]
            self._open.append((name, controls))
        if BLOCK.fullmatch(name):
            return "\n" + "".join(opened for _, opened in self._open)
        return controls
