"""Whether there is evidence that a flaw is a mistake. Without it, the flaw is advice, and nothing is changed.

A translator who sees a sign on the wrong side often types it at the other end: `news#` is shown as `#news`. So the
order in which a token is typed proves nothing by itself. A token is a fault only if it is of a kind that is listed
here, or if the source text has it in the same order.
"""

import re
import unicodedata
from functools import lru_cache

from ..bidi import Tailoring
from ..ucd import MIRROR_PAIR
from .string_syntax import NUMBER, VALUE, ParsedString
from .trials import LATIN, appearance, without_controls

_NAMES_WITH_PLUS = """
    gtk google disney paramount canal espn discovery amc mgm tv fitness icloud kindle dvd dab aac sfp
    qsfp poe hspa hdr10 hd fhd qhd wqhd uhd pro edge lgbt lgbtq lgbtqi lgbtqia tacacs nis com
    """
# Each kind of token, and the forms of it that nobody types in order to see another order.
_RECOGNISED = {
    "name": rf"""(?i: (?:c|g|j|vc|clang|notepad|dc|libstdc|libc|a)\+\+ | [a-gjqx]\#  # languages and notes
            | (?:[a-dfo]|ab)\+  # grades and blood groups
            | (?:{"|".join(_NAMES_WITH_PLUS.split())})\+ | \.net | (?:yahoo|joomla|jeopardy|wham|osu)! )
        | [A-Za-z]\w*\ [\d.]+\+ | [A-Za-z]+\d[\d.]*\+  # a version and later ones: macOS 14+""",
    "number": ".+",  # signed numbers, phone numbers, dialling codes and groups of thousands
    "size": ".+",
    "address": ".+",
    "tag": ".+",  # the sign of @name and #topic is typed first, as it is read
    "path": r"""[A-Za-z]:.+ | [~\\].+ | \.\.?[/\\].+ | /[^/]+/.* | \*\..+
        | /(?:bin|boot|dev|etc|home|media|mnt|opt|proc|root|tmp|usr|var)
        | (?i: \.(?:7z|apk|avi|bak|bat|bmp|bz2|com|conf|css|csv|deb|desktop|dll|docx?|env|epub|exe|gif|git\w*|gz
            |htaccess|html?|ico|ics|ini|iso|jar|jpe?g|js|json|log|md|mkv|mo|mov|mp[34]|od[pst]|ogg|org|pdf|pem|php|png
            |pot?|pptx?|py|rar|rpm|rtf|sh|srt|svg|tar|tiff?|torrent|txt|vcf|wav|web[mp]|xlsx?|xml|xsl|xz
            |ya?ml|zip) (?:\.\w+)* )""",
    "command": r"--.+ | .+\(\)",
}
_NO_EVIDENCE = "nothing shows that this order is not meant: the token is not a known one, nor in the source text"
_SIGNED_NUMBER = re.compile(r"[-+](\d[\d.,]*)")


def doubt_about_token(kind: str, written: str, seen: str, source: str) -> str | None:
    """Return why a token that is shown in another order may be as the translator wants it, or None if it is not.

    `written` is the token as it is typed, and `seen` as it is shown from left to right.
    """
    is_recognised = kind in _RECOGNISED and re.fullmatch(_RECOGNISED[kind], written, re.VERBOSE)
    source = _comparable_source(source)
    written = _comparable(written)
    # Brackets that hold the token and nothing else may be markup that is never shown, as in [/doc].
    prose = re.sub(rf"[\[<{{]{re.escape(written)}[\]>}}]", " ", source)
    if _has_token(prose, written):
        return None
    if _has_token(source, _comparable(seen)):
        return "it is shown as the source text has it"
    is_sentence = any(map(str.isalpha, source))
    number = _SIGNED_NUMBER.fullmatch(written)
    if number and is_sentence and _has_number(source, number[1]) and not _has_number(source, written):
        return "the source text has this number without that sign, so the sign may be a dash or a hyphen"
    return None if is_recognised else _NO_EVIDENCE


def doubt_about_brackets(shown: str, bracket: str, direction: str, source: str) -> str | None:
    """Return why the brackets of this kind may be as the translator wants them, or None."""
    if source.count(bracket) != source.count(MIRROR_PAIR.get(bracket, bracket)):
        return "the source text has a bracket without a partner too"
    if are_shown_in_pairs(shown, bracket, direction):
        return "the brackets are shown in pairs, so they may be typed in the order in which they are seen"
    return None


@lru_cache(maxsize=16)  # it is asked again for each pair of brackets in a passage
def are_shown_in_pairs(shown: str, bracket: str, direction: str, tailoring: Tailoring | None = None) -> bool:
    """Tell whether the brackets of this kind face each other on the screen, however they are typed."""
    left, right = sorted((bracket, MIRROR_PAIR.get(bracket, bracket)))
    plain = without_controls(shown)
    depth = 0
    for rank, is_mirrored in appearance(shown, direction, LATIN, tailoring):
        if plain[rank] in (left, right):
            depth += 1 if (plain[rank] == left) != is_mirrored else -1
            if depth < 0:
                return False
    return depth == 0


@lru_cache(maxsize=1)  # it is asked again for each token of a string
def _comparable_source(source: str) -> str:
    return _comparable(" ".join(passage.shown for passage in ParsedString(source).passages()))


def _comparable(text: str) -> str:
    """Return the text without the differences that a translation makes: case, digits, and the kind of minus sign."""
    text = without_controls(text).casefold().replace(VALUE, NUMBER)
    text = re.sub(r"\d", lambda digit: str(unicodedata.decimal(digit[0])), text)
    return re.sub("[\u2010-\u2013\u2212]", "-", text)


def _has_token(text: str, token: str) -> bool:
    return bool(re.search(rf"(?<![^\W_]){re.escape(token)}(?![^\W_])", text))


def _has_number(text: str, digits: str) -> bool:
    """Tell whether the text has this number. After a letter, as in Latin-3, a hyphen is not its sign."""
    return bool(re.search(rf"(?<![\d.,])(?!(?<=\w)[-+]){re.escape(digits)}(?![.,]?\d)", text))
