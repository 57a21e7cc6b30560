"""Where in a message a control is known to do no harm: among words, and beside nothing that is parsed or copied.

Nothing is safe for want of a rule against it. A word is prose only if each of its signs is one that sentences have.
"""

import re
from collections.abc import Iterator
from itertools import groupby

from ..bidi import codes
from ..bidi.classes import CONTROLS
from .formats import Edit
from .string_syntax import BLOCK, NUMBER, VALUE, ParsedString, parts_of_tag
from .trials import has_right_to_left, without_controls

_MARKUP = "\x01"  # stands for each character of a tag, an entity or the frame of a choice
_PLAIN = "\u02b0"  # and for a sign whose meaning is known; it is a letter of no alphabet here
_GAP = "\u2003"
_COPIED = "a link, a path or a command, which a person or a program may copy"
_UNKNOWN = "signs that a program may read"

_PROSE_TAGS = re.compile(
    r"""a|abbr|b|bdi|bdo|big|blockquote|body|br|c|caption|center|cite|d[dt]|del|div|em|emphasis|font|h[1-6]|hr|html|i
    |img|ins|interface|label|lang|li|mark|nl|note|p|para|q|qt|rt|ruby|s|section|small|span|strong|su[bp]|t[dh]|title
    |u|v|warning|\d+""",
    re.VERBOSE,
)
_CONTAINERS = ("ul", "ol", "dl", "table", "tbody", "thead", "tr", "head")  # whose children may hold prose
_EMPTY_TAGS = ("br", "hr", "img", "input", "meta", "wbr")
_NAME_OF_COPIED = re.compile(
    r"""(?ix) ur[li]|link|href|website|host|domain|mail|address|path|file|directory|folder|command|cmd|code
    | token|password|secret|key|iban|(?<![a-z])(?:dir|site|ip|otp|pin|id)(?![a-z])"""
)
# "Code", "password" and "type", in Hebrew, Arabic and Persian.
_ASKS_TO_TYPE = re.compile(r"\b\w{0,2}(?:קוד|סיסמ[את]?ה?|הקלי?ד[וי]?|رمز|كود|کد|المرور|اكتب|أدخل|گذرواژه)\b")
_LOCKS = {
    "it is a list, or a set of choices, that a program splits": rf"\||;[^\s;][^;\n]*;|;[^\s;{_MARKUP}]|;[^\n]*;\s*\Z",
    "it may be a row of a table, or the head of a mail": r",[^\d\s,][^\s,]*,\S|(?m:^(?:Subject|From|To): )",
    "it has syntax that is not known": r"[{}]|\[/|\$\(|<[<?!%]|%[<(\[]|\\[A-Za-z]+[{\[]|\A\^|\(\?[:=!<P]",
}
_DATE = re.compile(r"%[-_0^#]?[EO]?[a-bjkmprtyzA-RT-Z](?![a-z])|%[-_^][a-z]")
_DATE_WORD = re.compile(r"([dDMmyYHhsELcaAeFgGijlNPSTzZ])\1*|(?:([dDMmyYHhs])\2+)+|jS|Do|[AP]M|ap|AP|LTS?")

_KNOWN_SIGN = re.compile(r"(?<=\d)[%$](?!\w)|\$(?=\d)|(?<!\S)&(?!\S)")
_ACCESS_KEY = re.compile("([_&~])(?=[\u05d0-\u06ff])")
# Of ASCII's signs, sentences have only these: ! " ' ( ) , - . : ; ? And not where a name or an address has them.
_SIGN = re.compile(
    rf"""[\#$%&*+/<=>@\[\\\]^_`{{|}}~]
    | [.:](?=[^\W\d{_PLAIN}]) | \.{VALUE} | [^\W\d]:[\d{VALUE}]  # example.org, Help:Page
    | [!?,][A-Za-z] | [A-Za-z]\(\) | (?<![\w{VALUE}{_MARKUP}])--?[A-Za-z]  # !name, print(), --force
    | '{_MARKUP}  # ICU's quoting
    """,
    re.VERBOSE,
)
_STRETCHES = re.compile(
    rf"""(?P<code> (`+)(?s:.*?)(?:\2|\Z) | (?:\A\n?|\n\ *\n)(?:(?:\ {{4}}|\ *\t).*\n?)+ )
    | \[[^\[\]\n]*\] | <[^<>\n]*> | (?<=\S)\t.*
    | %[-+\#0']*\ [-+\#0'\ ]*[A-Za-z\d{VALUE}]  # printf's flag of a space
    | (?P<list> (?m:^)\ *(?:>|(?:[-*+:;]|\#+|\d+[.)])(?!\S)) )""",
    re.VERBOSE,
)
_COMMAND = re.compile(
    rf"""(?<![\w-])
    (?: (?:apt|apt-get|brew|cd|chmod|cmake|curl|dnf|docker|gcc|git|make|npm|npx|pip|python|rm|sudo|yum)\ +\S
      | [a-z][a-z0-9-]*\ +(?:{VALUE}|[a-z][a-z0-9-]*\ +[a-z]) )""",
    re.VERBOSE,
)


class Prose:
    def __init__(self, message: ParsedString, is_subtitle: bool = False, has_copied_values: bool = False) -> None:
        self._message, self._is_subtitle = message, is_subtitle
        self._of_markup = list(_closed_markup(message, has_copied_values))
        self._skeleton = _skeleton(message)
        self._closed = self._closed_ranges(self._skeleton)
        self.lock = None if is_subtitle else _lock(message, self._skeleton)  # why nothing in it may be changed

    def reason_within(self, start: int, end: int) -> str | None:
        return next((f"it holds {what}" for first, last, what in self._closed if first < end and start < last), None)

    def reason_against(self, edits: list[Edit], is_retyping: bool) -> str | None:
        closed = self._closed
        if is_retyping:  # the brackets that are the finding are no syntax as they stand
            retyped = {start for start, end, _ in edits if end > start}
            closed = self._closed_ranges("".join("(" if i in retyped else c for i, c in enumerate(self._skeleton)))
        for start, end, _ in edits:
            before, after = self._message.text[start - 1 : start], self._message.text[end : end + 1]
            is_prefix = start and self._skeleton[start - 1] in "%$&_~"  # which would take the control for its own
            is_quoting = before == "'" and after in ("'", "{", "}")  # in ICU
            if is_prefix or is_quoting or (not start and after in ("?", "@")):  # these start Android's references
                return f"it would touch {_UNKNOWN}"
            for first, last, what in closed:
                if first <= end and start <= last:
                    return f"it would touch {what}"
        return None

    def outline(self) -> object:
        """What a program may read of it. Markdown and gettext heed lines without words, and the ends of lines."""
        text = self._message.text
        closed = sorted(without_controls(text[start:end]) for start, end, _ in self._closed)
        lines = [
            (line.endswith("  "), line if not re.search(r"[^\W\d]", own) else line.lstrip()[0] == "<")
            for line, own in zip(text.split("\n"), self._skeleton.split("\n"))
        ]
        return self.lock, closed, lines

    def _closed_ranges(self, skeleton: str) -> list[tuple[int, int, str]]:
        closed = list(self._of_markup)
        for match in _STRETCHES.finditer(skeleton):
            if not (self._is_subtitle and (match["list"] or match[0][0] == "[")):  # a speaker's dash, or a sound
                closed.append((*match.span(), "code" if match["code"] else _UNKNOWN))
        skeleton = _KNOWN_SIGN.sub(_PLAIN, skeleton)
        skeleton = _ACCESS_KEY.sub(lambda key: _PLAIN if key.string.count(key[1]) == 1 else key[1], skeleton)
        words = re.finditer(r"\S+", skeleton)
        # A command or a path with spaces reaches as far as the left-to-right words do.
        for is_alone, group in groupby(words, key=lambda word: has_right_to_left(word[0])):
            for phrase in ([word] for word in group) if is_alone else [list(group)]:
                start, end = phrase[0].start(), phrase[-1].end()
                text = without_controls(skeleton[start:end])
                if self._is_subtitle:
                    text = re.sub(r"[\[\]]", "", text)
                if _COMMAND.search(text) or _SIGN.search(text):
                    is_copied = _COMMAND.search(text) or any(_is_copied(code.kind) for code in codes.find(text))
                    closed.append((start, end, _COPIED if is_copied else _UNKNOWN))
        return closed


def _is_copied(kind: codes.Kind) -> bool:
    return kind in ("address", "path", "command", "tag")


def _skeleton(message: ParsedString) -> str:
    """The text, index for index, with a stand-in for all that is understood."""
    text, characters = message.text, [_MARKUP] * len(message.text)
    for frame in re.finditer(r"\}\s*(?:=\d+|[\w-]+)\s*\{", text):  # two branches are never shown together
        characters[frame.start() : frame.end()] = _GAP * len(frame[0])
    for kind, start, end in message.pieces():
        filler = {"value": VALUE, "number": NUMBER, "percent": _PLAIN}.get(kind, _MARKUP)
        if kind == "tag" and BLOCK.fullmatch(parts_of_tag(text[start:end])["name"].lower()):
            filler = _GAP
        characters[start:end] = text[start:end] if kind == "text" else filler * (end - start)
    skeleton = "".join(characters)
    kept = [index for index, character in enumerate(skeleton) if character not in CONTROLS + _MARKUP]
    for start, end, kind in codes.find(plain := "".join([skeleton[index] for index in kept])):
        # With a mark before it, a star would pair differently with others in Markdown.
        is_marked_up = plain[start] == "*" and "*" in plain[:start] + plain[end:]
        if not (_is_copied(kind) or is_marked_up or _may_be_typed(plain, start, end)):
            for index in kept[start:end]:
                if skeleton[index] in "+*#.!/":
                    characters[index] = _PLAIN
        elif not _is_copied(kind):
            characters[kept[start]] = "="  # a sign that no prose has
    return "".join(characters)


def _may_be_typed(plain: str, start: int, end: int) -> bool:
    """A value that the reader is to enter somewhere. A dialling code is entered by hand."""
    found = plain[start:end]
    is_quoted = found[0] == "-" and start > 0 and plain[start - 1] in "\"'\xab\u201c\u201e"
    is_password = re.match(r"[A-Za-z]+\d{2}", found)
    return found[0] not in "*#" and bool(is_quoted or is_password or _ASKS_TO_TYPE.search(plain))


def _lock(message: ParsedString, skeleton: str) -> str | None:
    values = [message.text[start:end] for kind, start, end in message.pieces() if kind in ("value", "number")]
    letters = without_controls(skeleton)
    words = re.findall("[A-Za-z]+", letters)
    is_dated = (
        len("".join(words)) > 1 and all(map(_DATE_WORD.fullmatch, words)) and re.search("[dDjMyYHF]|LT|LL", letters)
    )
    if is_dated or any(map(_DATE.fullmatch, values)):
        return "it may be a pattern for dates"
    return next((reason for reason, pattern in _LOCKS.items() if re.search(pattern, letters)), None)


def _closed_markup(message: ParsedString, has_copied_values: bool) -> Iterator[tuple[int, int, str]]:
    """The placeholders, links and elements that no control may touch."""
    text = message.text
    opened: list[tuple[str, int, bool]] = []  # each element's name and start, and whether it holds prose
    for kind, start, end in message.pieces():
        written = text[start:end]
        if kind == "emoji":
            yield start, end, "the code of an emoji"
        elif kind in ("link", "wiki"):
            yield start - text.endswith("!", 0, start), end, "a link or a template"
        elif kind in ("value", "number") and _runs_on(written, text[end : end + 1]):
            yield start, end + 1, "what may be a placeholder of unknown syntax"
        elif kind in ("value", "number") and written[0] in "{#" and text.endswith("'", 0, start):
            yield start, end, "a placeholder that ICU's apostrophe may quote"
        elif kind == "value" and (has_copied_values or _NAME_OF_COPIED.search(written)):
            yield start, end, f"a placeholder that may hold {_COPIED}"
        elif kind == "tag":
            tag = parts_of_tag(written)
            name = tag["name"].lower()
            if name in _CONTAINERS:
                yield start, end, "a list or a table, between its items"
            elif tag["closes"]:
                while any(name == own for own, _, _ in opened):
                    own, first, is_prose = opened.pop()
                    if not is_prose:
                        yield first, end, f"what is marked up as <{own}>"
                    if own == name:
                        break
            elif not written.endswith("/>") and name not in _EMPTY_TAGS:
                is_prose = bool(_PROSE_TAGS.fullmatch(name)) and not re.search("translate|code|mono", written)
                opened.append((name, start, is_prose))
    yield from ((start, len(text), f"what is marked up as <{own}>") for own, start, is_prose in opened if not is_prose)


def _runs_on(placeholder: str, following: str) -> bool:
    """As in %name, which printf does not know; a $name may have letters of any script."""
    if placeholder[0] == "%" and placeholder[-1] != "%":
        return bool(re.match("[A-Za-z_]", following))
    return placeholder[0] == "$" and placeholder[-1].isalnum() and following.isalnum()
