"""The language of a string, from its keys or its file's path, and the direction of a language."""

import re
from collections.abc import Sequence
from pathlib import PurePath

_RIGHT_TO_LEFT = re.compile("ar|arc|ary|arz|azb|bal|ckb|dv|fa|glk|he|iw|ji|ks|lrc|mzn|nqo|pnb|prs|ps|sd|syr|ug|ur|yi")
_RIGHT_TO_LEFT_SCRIPT = re.compile("Adlm|Arab|Aran|Hebr|Mand|Nkoo|Rohg|Samr|Syrc|Thaa")
# Not those that are also written right to left (az, ku, pa), nor those whose code is a common word (id, my, to).
_LEFT_TO_RIGHT = re.compile("bg|bn|ca|cs|da|de|el|en|es|fi|fr|hu|it|ja|ko|nb|nl|pl|pt|ro|ru|sk|sr|sv|th|tr|uk|vi|zh")
_TAG = r"([a-z]{2,3})(?:[-_+]([A-Z][a-z]{3}))?(?:[-_+](?:r?[A-Z]{2}|[a-z]{2}|\d{3}))?"
_STATED = re.compile(r"([a-z]{2,3})(?:[-_]([a-z]{4}))?(?![a-z])", re.IGNORECASE)
_FOLDER = re.compile(rf"values-(?:b\+)?{_TAG}(?:-.+)?|{_TAG}(?:\.lproj)?")
_STEM = re.compile(rf"(?<![^._-])(?={_TAG}$)")
_FOLDERS_SEARCHED = 3


def direction_of_language(tag: str | None) -> str | None:
    """None if the tag does not settle it."""
    if not (match := _STATED.match(tag or "")):
        return None
    if match[2]:
        return "rtl" if _RIGHT_TO_LEFT_SCRIPT.fullmatch(match[2].title()) else "ltr"
    if _RIGHT_TO_LEFT.fullmatch(match[1].lower()):
        return "rtl"
    return "ltr" if _LEFT_TO_RIGHT.fullmatch(match[1].lower()) else None


def language_of_path(path: str) -> str | None:
    """As in he.json, app_he.arb, film.he.srt, he/LC_MESSAGES, values-iw and he.lproj."""
    own = PurePath(path)
    folders = [_FOLDER.fullmatch(name) for name in reversed(own.parent.parts[-_FOLDERS_SEARCHED:])]
    for match in filter(None, [*_STEM.finditer(own.stem), *folders]):
        if direction_of_language(tag := "-".join(filter(None, match.groups()))):
            return tag
    return None


def language_of_keys(keys: Sequence[str]) -> str | None:
    """In a file that holds several languages. Few codes are taken, since keys such as "it" mean other things too."""
    for key in keys:
        if len(key) < 12 and re.fullmatch(_TAG, key) and (key[:2] == "en" or direction_of_language(key) == "rtl"):
            return key if direction_of_language(key) else None
    return None
