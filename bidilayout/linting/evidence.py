"""Decide whether there is evidence that a flaw is a mistake. Without it, the flaw is advice, and nothing is changed.

A token is a number, name, path or link that is meant to be read from left to right. A translator who sees its sign on
the wrong side often types the sign at the other end: `news#` is displayed as `#news`. So the order in which a token
is typed proves nothing by itself. A token is a fault only if it has a form that is listed here, or if the source text
(the text that was translated) has it in the same order.

The functions return a "doubt": a phrase that tells the user why the text may be as the translator wants it.

A *passage* is one paragraph of a string as its user sees it, without the markup (see string_syntax.py).
"""

import re
import unicodedata
from functools import lru_cache

from ..bidi import Tailoring
from ..ucd import MIRROR_PAIR
from .string_syntax import NUMBER_VALUE, PLACEHOLDER, ParsedString
from .trials import LATIN_VALUE, visual_order, without_controls

_NAMES_WITH_PLUS = """
    gtk google disney paramount canal espn discovery amc mgm tv fitness icloud kindle dvd dab aac sfp
    qsfp poe hspa hdr10 hd fhd qhd wqhd uhd pro edge lgbt lgbtq lgbtqi lgbtqia tacacs nis com
    """
# Matches "C++" and "Disney+" and "macOS 14+", but not "news#".
_KNOWN_NAME = re.compile(
    rf"""(?i: (?:c|g|j|vc|clang|notepad|dc|libstdc|libc|a)\+\+  # programming languages and programs
        | [a-gjqx]\#  # programming languages and musical notes
        | (?:[a-dfo]|ab)\+  # grades and blood groups
        | (?:{"|".join(_NAMES_WITH_PLUS.split())})\+
        | \.net
        | (?:yahoo|joomla|jeopardy|wham|osu)! )
    | [A-Za-z]\w*\ [\d.]+\+ | [A-Za-z]+\d[\d.]*\+  # a version and all later ones""",
    re.VERBOSE,
)
# Matches "/usr/bin" and "*.epub" and ".txt", but not "/help".
_KNOWN_PATH = re.compile(
    r"""[A-Za-z]:.+ | [~\\].+ | \.\.?[/\\].+  # from a drive, the home folder, a share, or the current folder
    | /[^/]+/.*  # from the root, with at least two steps
    | \*\..+  # a pattern of file names
    | /(?:bin|boot|dev|etc|home|media|mnt|opt|proc|root|tmp|usr|var)
    # A common extension:
    | (?i: \.(?:7z|apk|avi|bak|bat|bmp|bz2|com|conf|css|csv|deb|desktop|dll|docx?|env|epub|exe|gif|git\w*|gz
        |htaccess|html?|ico|ics|ini|iso|jar|jpe?g|js|json|log|md|mkv|mo|mov|mp[34]|od[pst]|ogg|org|pdf|pem|php|png
        |pot?|pptx?|py|rar|rpm|rtf|sh|srt|svg|tar|tiff?|torrent|txt|vcf|wav|web[mp]|xlsx?|xml|xsl|xz
        |ya?ml|zip) (?:\.\w+)* )""",
    re.VERBOSE,
)
# Matches "--force" and "print()", but not "-f".
_KNOWN_COMMAND = re.compile(r"--.+|.+\(\)")
_ANY_FORM = re.compile(".+")
# For each kind of token (see bidi/codes.py), the forms that nobody types in order to see another order.
_KNOWN_FORMS_BY_KIND = {
    "name": _KNOWN_NAME,
    "number": _ANY_FORM,  # signed numbers, phone numbers, dialling codes and groups of thousands
    "size": _ANY_FORM,
    "address": _ANY_FORM,
    "tag": _ANY_FORM,  # the sign of @name and #topic is typed first, as it is read
    "path": _KNOWN_PATH,
    "command": _KNOWN_COMMAND,
}
# Matches "-12.5", but not "12.5".
_SIGNED_NUMBER = re.compile(r"[-+](?P<digits>\d[\d.,]*)")
_DASH_OR_MINUS = re.compile("[\u2010-\u2013\u2212]")


def doubt_about_token(kind: str, typed: str, displayed: str, source_text: str) -> str | None:
    """Return why a token that is displayed in another order may be as the translator wants it, or None if it is not.

    `typed` is the token in logical order, and `displayed` is the token as it appears from left to right.
    """
    has_known_form = kind in _KNOWN_FORMS_BY_KIND and _KNOWN_FORMS_BY_KIND[kind].fullmatch(typed)
    source_text = _normalize_source_text(source_text)
    typed = _normalize(typed)
    # Brackets that hold the token and nothing else may be markup that is never displayed, as in [/doc].
    source_without_markup = re.sub(rf"[\[<{{]{re.escape(typed)}[\]>}}]", " ", source_text)
    if _has_token(source_without_markup, typed):
        return None
    if _has_token(source_text, _normalize(displayed)):
        return "it is shown as the source text has it"
    source_has_letters = any(map(str.isalpha, source_text))
    number = _SIGNED_NUMBER.fullmatch(typed)
    if number and source_has_letters and _has_number(source_text, number["digits"]):
        source_has_sign = _has_number(source_text, typed)
        if not source_has_sign:
            return "the source text has this number without that sign, so the sign may be a dash or a hyphen"
    if has_known_form:
        return None
    return "nothing shows that this order is not meant: the token is not a known one, nor in the source text"


def doubt_about_brackets(text: str, bracket: str, direction: str, source_text: str) -> str | None:
    """Return why the brackets of this type in a passage's text may be as the translator wants them, or None."""
    if source_text.count(bracket) != source_text.count(MIRROR_PAIR.get(bracket, bracket)):
        return "the source text has a bracket without a partner too"
    if are_displayed_in_pairs(text, bracket, direction):
        return "the brackets are shown in pairs, so they may be typed in the order in which they are seen"
    return None


@lru_cache(maxsize=16)  # the same question is asked for each pair of brackets in a passage
def are_displayed_in_pairs(text: str, bracket: str, direction: str, tailoring: Tailoring | None = None) -> bool:
    """Tell whether the brackets of this type face each other on the screen, however they are typed."""
    left_bracket, right_bracket = sorted((bracket, MIRROR_PAIR.get(bracket, bracket)))
    visible_text = without_controls(text)
    open_count = 0
    for rank, is_mirrored in visual_order(text, direction, LATIN_VALUE, tailoring):
        character = visible_text[rank]
        if character not in (left_bracket, right_bracket):
            continue
        looks_like_left_bracket = (character == left_bracket) != is_mirrored
        open_count += 1 if looks_like_left_bracket else -1
        if open_count < 0:
            return False
    return open_count == 0


@lru_cache(maxsize=1)  # the same source text is needed for each token of a string
def _normalize_source_text(source_text: str) -> str:
    """Return the source text without its markup, and normalized."""
    return _normalize(" ".join(passage.text for passage in ParsedString(source_text).passages()))


def _normalize(text: str) -> str:
    """Return the text without the differences that a translation makes: case, digits, and the kind of minus sign."""
    text = without_controls(text).casefold().replace(PLACEHOLDER, NUMBER_VALUE)
    text = re.sub(r"\d", lambda digit: str(unicodedata.decimal(digit[0])), text)
    return _DASH_OR_MINUS.sub("-", text)


def _has_token(text: str, token: str) -> bool:
    """Tell whether the text has the token with no letter or digit beside it: "c#" is in "use c#", not in "abc#"."""
    return bool(re.search(rf"(?<![^\W_]){re.escape(token)}(?![^\W_])", text))


def _has_number(text: str, number: str) -> bool:
    """Tell whether the text has exactly this number: "5" is in "page 5", but not in "15" or "5.5".

    After a letter, as in "Latin-3", a hyphen is not the number's sign.
    """
    return bool(re.search(rf"(?<![\d.,])(?!(?<=\w)[-+]){re.escape(number)}(?![.,]?\d)", text))
