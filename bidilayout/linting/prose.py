"""Decide where in a string a direction control is known to do no harm.

A direction control, such as U+200F, is invisible in a sentence. But it breaks what a program parses or a reader copies:
a link, a command, a date pattern, or markup of a kind that we do not know. So a fix may change only "prose", which is
ordinary human language. Whatever is not recognised as prose is left alone.

A "sign" is a punctuation mark or a symbol. A word is prose only if all its signs are usual in sentences. A "token" is a
number, a name or an address that bidi/codes.py recognises, such as "+5" or "C++". A "piece" is a range of plain text or
one item of syntax, and a "choice" is ICU's `{n, plural, one {...} other {...}}` (see string_syntax.py).

The analysis works on the "skeleton" of the string. This is a copy of the same length, in which everything that we
understand (placeholders, tags, the plus signs of "C++") is replaced by a stand-in character. Any unusual sign that is
left in the skeleton is unexplained, and its word becomes a "protected range", which no edit may touch.

If a program may parse the string as a whole, as it does with a date pattern, the string is "locked": nothing in it may
be changed.
"""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ..bidi import codes
from ..bidi.classes import CONTROLS
from .formats import Edit
from .string_syntax import BLOCK_TAG_NAME, NUMBER_VALUE, PLACEHOLDER, ParsedString, Piece, parse_tag
from .trials import has_right_to_left, without_controls

# The stand-in characters of a skeleton, besides PLACEHOLDER and NUMBER_VALUE.
_MARKUP = "\x01"  # for each character of a tag, an entity, or a choice's syntax, such as "{n, plural,"
_HARMLESS = "\u02b0"  # for a sign whose meaning is known; this is a letter of none of the alphabets that we check
_GAP = "\u2003"  # for markup that separates words, such as <br>; this is an em space
_SUSPICIOUS = "="  # for the first character of a token that must be protected; no prose has this sign
_STAND_IN_BY_KIND = {"value": PLACEHOLDER, "number": NUMBER_VALUE, "percent": _HARMLESS}

# Two descriptions of protected ranges, for messages.
_COPIED_TEXT = "a link, a path or a command, which a person or a program may copy"
_UNKNOWN_SIGNS = "signs that a program may read"
_COPIED_TOKEN_KINDS = ("address", "path", "command", "tag")  # see bidi/codes.py

# The names of the elements whose content is prose. A number is a tag of react-i18next.
# Matches "strong" and "0", but not "code".
_PROSE_TAG_NAME = re.compile(
    r"""a|abbr|b|bdi|bdo|big|blockquote|body|br|c|caption|center|cite|d[dt]|del|div|em|emphasis|font|h[1-6]|hr|html|i
    |img|ins|interface|label|lang|li|mark|nl|note|p|para|q|qt|rt|ruby|s|section|small|span|strong|su[bp]|t[dh]|title
    |u|v|warning|\d+""",
    re.VERBOSE,
)
# Matches "<span class='monospace'>", but not "<span class='title'>".
_TAG_OF_LITERAL_TEXT = re.compile("translate|code|mono")
_CONTAINER_TAGS = ("ul", "ol", "dl", "table", "tbody", "thead", "tr", "head")  # only their children hold prose
_EMPTY_TAGS = ("br", "hr", "img", "input", "meta", "wbr")
# A placeholder whose name suggests a value that the reader copies.
# Matches "{download_url}" and "{user_id}", but not "{width}".
_PLACEHOLDER_OF_COPIED_VALUE = re.compile(
    r"""ur[li]|link|href|website|host|domain|mail|address|path|file|directory|folder|command|cmd|code
    | token|password|secret|key|iban|(?<![a-z])(?:dir|site|ip|otp|pin|id)(?![a-z])""",
    re.IGNORECASE | re.VERBOSE,
)
# Matches "%1", but not "%1$s" or "%L1".
_SLOT = re.compile(r"%\d+")
# Words which show that the reader is asked to enter something.
_WORDS_ABOUT_TYPING = (
    # Hebrew: "code", "password" and "type".
    "קוד",
    "סיסמ[את]?ה?",
    "הקלי?ד[וי]?",
    # Arabic and Persian: three words for "code", then "password", "write", "enter" and "password".
    "رمز",
    "كود",
    "کد",
    "المرور",
    "اكتب",
    "أدخل",
    "گذرواژه",
)
# One of those words, with a prefix of up to two letters. The examples are the Hebrew for "the code" and "previous".
# Matches "\u05d4\u05e7\u05d5\u05d3", but not "\u05e7\u05d5\u05d3\u05dd".
_ASKS_TO_TYPE = re.compile(rf"\b\w{{0,2}}(?:{'|'.join(_WORDS_ABOUT_TYPING)})\b")
# Matches "abc12#", but not "C++".
_LOOKS_LIKE_PASSWORD = re.compile(r"[A-Za-z]+\d{2}")

# A skeleton that matches one of the next three patterns is not changed anywhere.
# Matches "yes|no" and "a;b", but not "first; second".
_DELIMITED_LIST = re.compile(
    rf"""\|  # any vertical bar
    | ;[^\s;][^;\n]*;  # an item between two semicolons, with no space before it
    | ;[^\s;{_MARKUP}]  # a semicolon with text directly after it
    | ;[^\n]*;\s*\Z  # two semicolons, of which the second ends the string
    """,
    re.VERBOSE,
)
# Matches "name,city,age" and "Subject: Hello", but not "1,000,000".
_TABLE_ROW_OR_MAIL_HEADER = re.compile(
    r""",[^\d\s,][^\s,]*,\S  # a word between two commas, without spaces
    | (?m:^(?:Subject|From|To):\ )  # a line that starts like the header of an email
    """,
    re.VERBOSE,
)
# Matches "a {two words} b" and "\\textbf[a]", but not "50% (about)".
_UNKNOWN_SYNTAX = re.compile(
    r"""[{}]  # a brace that is not part of a known placeholder
    | \[/  # a closing tag of BBCode, as in [/b]
    | \$\(  # a variable, as in $(name)
    | <[<?!%]  # the start of <<name>>, <?php, <!-- or <%= name %>
    | %[<(\[]  # the start of %<name>, %(name) or %[1]
    | \\[A-Za-z]+[{\[]  # TeX
    | \A\^ | \(\?[:=!<P]  # regular expressions""",
    re.VERBOSE,
)
_LOCK_REASON_BY_PATTERN = {
    _DELIMITED_LIST: "it is a list, or a set of choices, that a program splits",
    _TABLE_ROW_OR_MAIL_HEADER: "it may be a row of a table, or the head of a mail",
    _UNKNOWN_SYNTAX: "it has syntax that is not known",
}
# A directive that strftime has, and that printf lacks or seldom uses.
# Matches "%Y" and "%-d", but not "%d" or "%s".
_STRFTIME_DIRECTIVE = re.compile(
    r"""%[-_0^\#]?[EO]?[a-bjkmprtyzA-RT-Z](?![a-z])  # an optional flag and modifier, and a letter typical of strftime
    | %[-_^][a-z]  # any small letter after a flag of strftime
    """,
    re.VERBOSE,
)
# A word that can be a field in the date patterns of ICU, PHP, Qt or Moment.js.
# Matches "yyyy" and "HHmm" and "Do", but not "day".
_DATE_FIELD = re.compile(
    r"""([dDMmyYHhsELcaAeFgGijlNPSTzZ])\1*  # one letter, which may be repeated: d, yyyy
    | (?:([dDMmyYHhs])\2+)+  # several fields without a separator: HHmm
    | jS | Do  # the day as an ordinal number, in PHP and Moment.js
    | [AP]M | ap | AP  # before or after noon
    | LTS?  # the local time format of Moment.js
    """,
    re.VERBOSE,
)
# A date pattern has at least one of these fields.
# Matches "d MMM", but not "a z".
_MAIN_DATE_FIELD = re.compile("[dDjMyYHF]|LT|LL")

# A percent sign, dollar sign or ampersand as a sentence uses it.
# Matches "50% off" and "$5" and "you & me", but not "a&b" or "$HOME".
_SIGN_OF_SENTENCE = re.compile(
    r"""(?<=\d)[%$](?!\w)  # after a number
    | \$(?=\d)  # before a number
    | (?<!\S)&(?!\S)  # an ampersand that stands alone
    """,
    re.VERBOSE,
)
# The sign that marks a Hebrew or Arabic letter as the access key of a menu item.
# Matches "&\u05d0", but not "&a".
_ACCESS_KEY_SIGN = re.compile("[_&~](?=[\u05d0-\u06ff])")
# A sign that suggests code. Sentences use only these ASCII signs: ! " ' ( ) , - . : ; ?
# Any other ASCII sign matches. These match too, if they stand where a name or an address has them.
# Matches "a=b" and "example.org" and "--force", but not "Yes, it is (well-known)."
_SIGN_OF_CODE = re.compile(
    rf"""[\#$%&*+/<=>@\[\\\]^_`{{|}}~]
    | [.:](?=[^\W\d{_HARMLESS}]) | \.{PLACEHOLDER} | [^\W\d]:[\d{PLACEHOLDER}]  # example.org, Help:Page, host:80
    | [!?,][A-Za-z] | [A-Za-z]\(\) | (?<![\w{PLACEHOLDER}{_MARKUP}])--?[A-Za-z]  # !name, print(), --force
    | '{_MARKUP}  # ICU's quoting
    """,
    re.VERBOSE,
)
# Syntax that may hold spaces, so that it cannot be found word by word.
# Matches "`git add`" and "[two words]" and "1. First", but not "(two words)".
_SYNTAX_WITH_SPACES = re.compile(
    rf"""(?P<code> (`+)(?s:.*?)(?:\2|\Z)  # Markdown's code between backticks
        | (?:\A\n?|\n\ *\n)(?:(?:\ {{4}}|\ *\t).*\n?)+ )  # Markdown's indented code
    | \[[^\[\]\n]*\] | <[^<>\n]*>
    | (?<=\S)\t.*  # what follows a tab, such as the shortcut of a menu item
    | %[-+\#0']*\ [-+\#0'\ ]*[A-Za-z\d{PLACEHOLDER}]  # a directive of printf with a space as its flag
    # The mark that starts a quotation, an item of a list, or a heading:
    | (?P<list_mark> (?m:^)\ *(?:>|(?:[-*+:;]|\#+|\d+[.)])(?!\S)) )""",
    re.VERBOSE,
)
# A command line. It is a well-known program with an argument, a lower-case word followed by a placeholder, or three
# lower-case words in a row.
# Matches "git clone" and "tool sync now", but not "Visual Studio Code".
_COMMAND_LINE = re.compile(
    rf"""(?<![\w-])
    (?: (?:apt|apt-get|brew|cd|chmod|cmake|curl|dnf|docker|gcc|git|make|npm|npx|pip|python|rm|sudo|yum)\ +\S
      | [a-z][a-z0-9-]*\ +(?:{PLACEHOLDER}|[a-z][a-z0-9-]*\ +[a-z]) )""",
    re.VERBOSE,
)
# What lies between two branches of an ICU choice.
# Matches "} other {", but not "} and then {".
_BETWEEN_BRANCHES = re.compile(r"\}\s*(?:=\d+|[\w-]+)\s*\{")
_LETTER = re.compile(r"[^\W\d]")


class _ProtectedRange(NamedTuple):
    """A range of the string that no edit may touch."""

    start: int
    end: int
    description: str  # of what the range holds, for messages


class _OpenElement(NamedTuple):
    name: str
    start: int
    holds_prose: bool


class ProseAnalysis:
    """The parts of one string that may be changed.

    If the whole string must stay unchanged, `lock_reason` says why. Otherwise it is None.
    `has_copied_values` says that any placeholder of the string may hold something that the reader copies.
    `may_have_slots` says that a placeholder such as %1 may stand for an input field instead of a text.
    """

    def __init__(
        self, string: ParsedString, *, is_subtitle: bool, has_copied_values: bool, may_have_slots: bool
    ) -> None:
        self._text = string.text
        self._is_subtitle = is_subtitle
        self._skeleton = _make_skeleton(string)
        self._protected_markup = list(_find_protected_markup(string, has_copied_values=has_copied_values))
        if may_have_slots:
            self._protected_markup += _find_slots(string)
        self._protected_ranges = self._find_protected_ranges(self._skeleton)
        self.lock_reason = None if is_subtitle else _find_lock_reason(string, self._skeleton)

    def why_not_prose(self, start: int, end: int) -> str | None:
        """Return why this range of the string is not all prose, or None if it is."""
        for protected in self._protected_ranges:
            if protected.start < end and start < protected.end:
                return f"it holds {protected.description}"
        return None

    def why_unsafe(self, edits: list[Edit], *, replaces_brackets: bool) -> str | None:
        """Return why these edits are not safe, or None if they touch only prose.

        `replaces_brackets` says that the edits replace brackets that face the wrong way.
        """
        protected_ranges = self._protected_ranges
        if replaces_brackets:
            # A bracket such as [ would protect itself from the fix. So treat the brackets to be replaced as round ones.
            skeleton = list(self._skeleton)
            for edit in edits:
                if edit.end > edit.start:
                    skeleton[edit.start] = "("
            protected_ranges = self._find_protected_ranges("".join(skeleton))
        for edit in edits:
            if self._changes_meaning_of_sign(edit):
                return f"it would touch {_UNKNOWN_SIGNS}"
            for protected in protected_ranges:
                if protected.start <= edit.end and edit.start <= protected.end:
                    return f"it would touch {protected.description}"
        return None

    def syntax_fingerprint(self) -> object:
        """Return a value that sums up all that a program may read in the string.

        The value is only for comparing. If a change alters it, a program may read the changed string differently.
        """
        protected_texts = sorted(without_controls(self._text[start:end]) for start, end, _ in self._protected_ranges)
        lines: list[tuple[bool, str | bool]] = []
        for line, skeleton_line in zip(self._text.split("\n"), self._skeleton.split("\n")):
            ends_with_hard_break = line.endswith("  ")  # in Markdown
            if _LETTER.search(skeleton_line):
                starts_with_tag = line.lstrip().startswith("<")
                lines.append((ends_with_hard_break, starts_with_tag))
            else:  # Markdown and gettext give a meaning to lines without words, so those must stay as they are
                lines.append((ends_with_hard_break, line))
        return self.lock_reason, protected_texts, lines

    def _changes_meaning_of_sign(self, edit: Edit) -> bool:
        """Tell whether an edit is beside a sign whose meaning depends on the next or the previous character."""
        following = self._text[edit.end : edit.end + 1]
        if edit.start == 0:
            return following in ("?", "@")  # these start a reference in Android's resources
        if self._skeleton[edit.start - 1] in "%$&_~":  # such a prefix would apply to the new control
            return True
        return self._text[edit.start - 1] == "'" and following in ("'", "{", "}")  # ICU's quoting

    def _find_protected_ranges(self, skeleton: str) -> list[_ProtectedRange]:
        """Return the protected ranges: markup, syntax that holds spaces, and words with unexplained signs."""
        ranges = list(self._protected_markup)
        for match in _SYNTAX_WITH_SPACES.finditer(skeleton):
            # In a subtitle, a leading dash marks a speaker, and square brackets describe a noise.
            if self._is_subtitle and (match["list_mark"] or match[0].startswith("[")):
                continue
            ranges.append(_ProtectedRange(match.start(), match.end(), "code" if match["code"] else _UNKNOWN_SIGNS))

        skeleton = _mask_ordinary_signs(skeleton)
        for start, end in _phrase_spans(skeleton):
            phrase = without_controls(skeleton[start:end])
            if self._is_subtitle:
                phrase = phrase.replace("[", "").replace("]", "")
            if _COMMAND_LINE.search(phrase):
                ranges.append(_ProtectedRange(start, end, _COPIED_TEXT))
            elif _SIGN_OF_CODE.search(phrase):
                is_copied = any(token.kind in _COPIED_TOKEN_KINDS for token in codes.find(phrase))
                ranges.append(_ProtectedRange(start, end, _COPIED_TEXT if is_copied else _UNKNOWN_SIGNS))
        return ranges


def _mask_ordinary_signs(skeleton: str) -> str:
    """Mask signs such as that of "50%", and the sign of an access key if the string has that sign only once."""
    masked = _SIGN_OF_SENTENCE.sub(_HARMLESS, skeleton)
    return _ACCESS_KEY_SIGN.sub(lambda sign: _HARMLESS if masked.count(sign[0]) == 1 else sign[0], masked)


def _phrase_spans(skeleton: str) -> Iterator[tuple[int, int]]:
    """Yield the start and the end of each right-to-left word, and of each sequence of other words.

    The other words are taken together, since a command or a path with spaces reaches as far as they do.
    """
    all_words = re.finditer(r"\S+", skeleton)
    for is_right_to_left, group in groupby(all_words, key=lambda word: has_right_to_left(word[0])):
        words = list(group)
        if is_right_to_left:
            yield from (word.span() for word in words)
        else:
            yield words[0].start(), words[-1].end()


def _make_skeleton(string: ParsedString) -> str:
    """Return a copy of the string, index for index, with a stand-in for all that is understood."""
    text = string.text
    characters = [_MARKUP] * len(text)  # this stays wherever no piece lies
    for match in _BETWEEN_BRANCHES.finditer(text):  # two branches are never displayed together
        characters[match.start() : match.end()] = _GAP * len(match[0])
    for kind, start, end in string.pieces():
        if kind == "text":
            characters[start:end] = text[start:end]
        elif kind == "tag" and BLOCK_TAG_NAME.fullmatch(parse_tag(text[start:end]).name):
            characters[start:end] = _GAP * (end - start)
        else:
            characters[start:end] = _STAND_IN_BY_KIND.get(kind, _MARKUP) * (end - start)
    _mask_signs_of_tokens(characters)
    return "".join(characters)


def _mask_signs_of_tokens(skeleton: list[str]) -> None:
    """Change a skeleton so that tokens such as "C++" and "+5" count as prose, unless they may be copied or parsed."""
    visible_indices = [index for index, character in enumerate(skeleton) if character not in CONTROLS + _MARKUP]
    visible_text = "".join([skeleton[index] for index in visible_indices])
    for start, end, kind in codes.find(visible_text):
        if kind in _COPIED_TOKEN_KINDS:
            continue
        # With a mark before it, a star would pair differently with the other stars in Markdown.
        may_be_emphasis = visible_text[start] == "*" and "*" in visible_text[:start] + visible_text[end:]
        if may_be_emphasis or _may_be_entered_by_reader(visible_text, start, end):
            skeleton[visible_indices[start]] = _SUSPICIOUS
            continue
        for index in visible_indices[start:end]:
            if skeleton[index] in "+*#.!/":
                skeleton[index] = _HARMLESS


def _may_be_entered_by_reader(text: str, start: int, end: int) -> bool:
    """Tell whether the reader may paste the token `text[start:end]` somewhere, as a value or a password."""
    token = text[start:end]
    if token[0] in "*#":  # a dialling code is entered by hand
        return False
    is_quoted_value = token[0] == "-" and start > 0 and text[start - 1] in "\"'\xab\u201c\u201e"
    return bool(is_quoted_value or _LOOKS_LIKE_PASSWORD.match(token) or _ASKS_TO_TYPE.search(text))


def _find_lock_reason(string: ParsedString, skeleton: str) -> str | None:
    """Return why a program may parse the string as a whole, or None if nothing suggests that."""
    skeleton = without_controls(skeleton)
    if _may_be_date_pattern(string, skeleton):
        return "it may be a pattern for dates"
    for pattern, reason in _LOCK_REASON_BY_PATTERN.items():
        if pattern.search(skeleton):
            return reason
    return None


def _may_be_date_pattern(string: ParsedString, skeleton: str) -> bool:
    """Tell whether the string has a directive of strftime, or if all its Latin words are fields such as "yyyy"."""
    for kind, start, end in string.pieces():
        if kind in ("value", "number") and _STRFTIME_DIRECTIVE.fullmatch(string.text[start:end]):
            return True
    latin_words = re.findall("[A-Za-z]+", skeleton)
    letter_count = sum(map(len, latin_words))
    return letter_count > 1 and all(map(_DATE_FIELD.fullmatch, latin_words)) and bool(_MAIN_DATE_FIELD.search(skeleton))


def _find_protected_markup(string: ParsedString, *, has_copied_values: bool) -> Iterator[_ProtectedRange]:
    """Yield the placeholders, links and elements that no control may touch."""
    text = string.text
    open_elements: list[_OpenElement] = []
    for piece in string.pieces():
        if piece.kind == "emoji":
            yield _ProtectedRange(piece.start, piece.end, "the code of an emoji")
        elif piece.kind in ("link", "wiki"):
            is_image = text.endswith("!", 0, piece.start)  # Markdown's ![text](target)
            yield _ProtectedRange(piece.start - 1 if is_image else piece.start, piece.end, "a link or a template")
        elif piece.kind in ("value", "number"):
            yield from _protect_placeholder(text, piece, has_copied_values=has_copied_values)
        elif piece.kind == "tag":
            yield from _follow_tag(text, piece, open_elements)
    for element in open_elements:  # an element that is never closed reaches to the end
        if not element.holds_prose:
            yield _ProtectedRange(element.start, len(text), f"what is marked up as <{element.name}>")


def _find_slots(string: ParsedString) -> Iterator[_ProtectedRange]:
    """Yield the placeholders that Blockly and Scratch replace with an input field.

    They cut the string there, and make a label of each part. A control beside a slot would become an empty label, or
    keep a space from being trimmed.
    """
    for kind, start, end in string.pieces():
        if kind == "value" and _SLOT.fullmatch(string.text, start, end):
            yield _ProtectedRange(start, end, "a placeholder that may stand for an input field, as in Scratch")


def _protect_placeholder(text: str, piece: Piece, *, has_copied_values: bool) -> Iterator[_ProtectedRange]:
    """Yield the range of a placeholder if no control may stand beside it."""
    kind, start, end = piece
    placeholder = text[start:end]
    if _may_be_longer_placeholder(placeholder, following=text[end : end + 1]):
        yield _ProtectedRange(start, end + 1, "what may be a placeholder of unknown syntax")
    elif placeholder[0] in "{#" and text.endswith("'", 0, start):
        yield _ProtectedRange(start, end, "a placeholder that ICU's apostrophe may quote")
    elif kind == "value" and (has_copied_values or _PLACEHOLDER_OF_COPIED_VALUE.search(placeholder)):
        yield _ProtectedRange(start, end, f"a placeholder that may hold {_COPIED_TEXT}")


def _follow_tag(text: str, piece: Piece, open_elements: list[_OpenElement]) -> Iterator[_ProtectedRange]:
    """Update `open_elements` for a tag, and yield the protected ranges that end with that tag."""
    written = text[piece.start : piece.end]
    tag = parse_tag(written)
    if tag.name in _CONTAINER_TAGS:
        yield _ProtectedRange(piece.start, piece.end, "a list or a table, between its items")
    elif tag.is_closing:
        # The tag closes the innermost element of its name, and any that were left open within that.
        while any(element.name == tag.name for element in open_elements):
            closed = open_elements.pop()
            if not closed.holds_prose:
                yield _ProtectedRange(closed.start, piece.end, f"what is marked up as <{closed.name}>")
            if closed.name == tag.name:
                break
    elif not written.endswith("/>") and tag.name not in _EMPTY_TAGS:
        holds_prose = bool(_PROSE_TAG_NAME.fullmatch(tag.name)) and not _TAG_OF_LITERAL_TEXT.search(written)
        open_elements.append(_OpenElement(tag.name, piece.start, holds_prose))


def _may_be_longer_placeholder(placeholder: str, following: str) -> bool:
    """Tell whether the character after a placeholder may really be part of it.

    We read "%name" as printf's "%n" and the text "ame". And a "$name" may have letters of any script.
    """
    if placeholder.startswith("%") and not placeholder.endswith("%"):
        return bool(re.match("[A-Za-z_]", following))
    return placeholder.startswith("$") and placeholder[-1].isalnum() and following.isalnum()
