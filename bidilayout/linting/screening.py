"""Tell quickly, without parsing a file, that it has no right-to-left text.

Most catalogues of a project are for other languages, and parsing them would take most of lint's time. The test may
pass a file on to the parser needlessly, but must never hold back one in which lint would check a string. So it decodes
the escapes of all formats, wherever they stand. A reader with a new kind of escape needs an addition here.
"""

import html
import re
import sys

from .formats import EncodedFile
from .formats.entries import join_surrogates
from .trials import has_right_to_left
from .wrong_encodings import may_have_misread_text, non_ascii_words

# Matches "&#1488;", "&#x5d0;" and "&rlm;", but not "&lt;". WebVTT also allows a number without its semicolon.
_CHARACTER_REFERENCE = re.compile(r"&(?:#(?P<decimal>[0-9]+);?|#[Xx](?P<hexadecimal>[0-9A-Fa-f]+);?|rlm;)")
_MAX_REFERENCE_DIGITS = 20  # without leading zeros; Python refuses to convert a very long number
# A backslash at the end of a line joins it to the next one, in a .properties file even within an escape.
_LINE_CONTINUATION = re.compile(r"\\(?:\r\n?|\n)[ \t\f]*")
_BREAK_WITHIN_PO_STRING = re.compile(r'"\s*\n\s*"')
# A byte from 0x80 on, whose meaning in a .po file depends on the bytes around it. Matches r"\327" and r"\xd7".
_ESCAPED_NON_ASCII_BYTE = re.compile(r"\\(?:[23][0-7]{2}|x[89A-Fa-f][0-9A-Fa-f])")
_DIGITS_AFTER_CAPITAL_U = {"strings": 4, "stringsdict": 4, "fluent": 6}  # YAML has 8
_YAML_ESCAPES = {"N": "\x85", "_": "\xa0"}  # Both characters occur in mojibake.
_ROOT_OF_XML_CATALOGUE = re.compile(rb"<(?:[\w.-]+:)?(?:resources|xliff|TS)\b")
# Matches "name: {{ .Name }}" and "{% if a %}", but not 'name: "{{count}} files"'.
_YAML_TEMPLATE_LINE = re.compile(rb"^[ \t-]*+(?:[\w.-]++: *)?\{[{%]", re.MULTILINE)


def may_be_yaml_template(file: EncodedFile) -> bool:
    """Tell whether this may be a template of Helm or Jinja. Only the parser can tell whether it is YAML at all."""
    has_template_braces = b"{{" in file.data or b"{%" in file.data
    return file.format == "yaml" and has_template_braces and bool(_YAML_TEMPLATE_LINE.search(file.data))


def is_other_xml(file: EncodedFile) -> bool:
    """Tell whether this is an .xml file that is surely not a catalogue, such as one of Android's layouts."""
    if file.format != "android":
        return False
    without_zeros = file.data.replace(b"\0", b"")  # UTF-16 then looks like ASCII.
    return not _ROOT_OF_XML_CATALOGUE.search(without_zeros)


def is_decodable(file: EncodedFile) -> bool:
    try:
        file.data.decode(file.encoding)
    except UnicodeError:
        return False
    return True


def may_have_right_to_left(file: EncodedFile) -> bool:
    """Return False only if the file surely has no right-to-left text: neither as itself, nor escaped, nor misread."""
    try:
        content = file.data.decode(file.encoding)
    except UnicodeError:
        return True
    if file.format == "po":
        if _ESCAPED_NON_ASCII_BYTE.search(content):
            return True
        content = _BREAK_WITHIN_PO_STRING.sub("", content)
    text = _decode_escapes(content, file.format)
    if text.isascii():
        return False
    words = non_ascii_words(text)
    return has_right_to_left(words) or may_have_misread_text(text, words)


def _decode_escapes(content: str, format: str) -> str:
    """Return the content with the characters that its escapes stand for. An escape such as \\n becomes a space."""
    # References come first, since Android reads backslashes in the text that the XML parser gives.
    content = _CHARACTER_REFERENCE.sub(_decode_reference, content)
    if "\\" not in content:
        return content
    digit_count = _DIGITS_AFTER_CAPITAL_U.get(format, 8)
    escape = re.compile(
        rf"""\\ (?: (?P<hexadecimal> x[0-9A-Fa-f]{{2}} | u[0-9A-Fa-f]{{4}} | U[0-9A-Fa-f]{{{digit_count}}} )
                  | (?P<octal> [0-7]{{1,3}} )
                  | (?P<escaped> [A-Za-z_] | [^\0-\x7f] ) )""",
        re.VERBOSE,
    )
    return join_surrogates(escape.sub(_decode_backslash_escape, _LINE_CONTINUATION.sub("", content)))


def _decode_reference(reference: re.Match[str]) -> str:
    digits = reference["decimal"] or reference["hexadecimal"]
    if digits is None:
        return html.unescape(reference[0])
    # html.unescape would take 0x80 to 0x9F for characters of Windows-1252, which XML does not do.
    digits = digits.lstrip("0")[:_MAX_REFERENCE_DIGITS] or "0"
    return _character_of(int(digits, 10 if reference["decimal"] else 16))


def _decode_backslash_escape(escape: re.Match[str]) -> str:
    if escape["hexadecimal"]:
        return _character_of(int(escape["hexadecimal"][1:], 16))  # after the letter x, u or U
    if escape["octal"]:
        return chr(int(escape["octal"], 8))
    character = escape["escaped"]
    return _YAML_ESCAPES.get(character, " ") if character.isascii() else character


def _character_of(code_point: int) -> str:
    return chr(code_point) if code_point <= sys.maxunicode else " "
