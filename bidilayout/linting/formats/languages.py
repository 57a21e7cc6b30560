"""The language of a string, from its keys or its file's path, and the direction of a language."""

import os
import re
from collections.abc import Sequence
from pathlib import Path, PurePath

_RIGHT_TO_LEFT = re.compile("ar|arc|ary|arz|azb|bal|ckb|dv|fa|glk|he|iw|ji|ks|lrc|mzn|nqo|pnb|prs|ps|sd|syr|ug|ur|yi")
_RIGHT_TO_LEFT_SCRIPT = re.compile("Adlm|Arab|Aran|Hebr|Mand|Nkoo|Rohg|Samr|Syrc|Thaa")
# Not those that are also written right to left (az, ku, pa), nor those whose code is a common word (id, my, to).
_LEFT_TO_RIGHT = re.compile("bg|bn|ca|cs|da|de|el|en|es|fi|fr|hu|it|ja|ko|nb|nl|pl|pt|ro|ru|sk|sr|sv|th|tr|uk|vi|zh")
_TAG = r"([a-z]{2,3})(?:[-_+]([A-Z][a-z]{3}))?(?:[-_+](?:r?[A-Z]{2}|[a-z]{2}|\d{3}))?"
_STATED = re.compile(r"([a-z]{2,3})(?:[-_]([a-z]{4}))?(?![a-z])", re.IGNORECASE)
_FOLDER = re.compile(rf"values-(?:b\+)?{_TAG}(?:-.+)?|{_TAG}(?:\.lproj)?")
_STEM = re.compile(rf"(?<![^._-])(?={_TAG}$)")
_FOLDERS_SEARCHED = 3
_FOLDER_OF_CATALOGUES = re.compile(r"(?i)_?(?:locales?|i18n|l10n|langs?|languages|messages|translations)")
# The top folder of a project holds one of these.
_PROJECT_MARKERS = (
    *(".git", ".hg", ".svn", "pyproject.toml", "setup.py", "package.json", "composer.json", "Gemfile"),
    *("Cargo.toml", "go.mod", "pom.xml", "settings.gradle", "settings.gradle.kts", "pubspec.yaml", "Package.swift"),
)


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
    """Guess a file's language, as in he.json, app_he.arb, film.he.srt, he/LC_MESSAGES, values-iw and he.lproj."""
    folders = _folders_within_project(path)[:_FOLDERS_SEARCHED]
    matches = [*_STEM.finditer(PurePath(path).stem), *(_FOLDER.fullmatch(folder.name) for folder in folders)]
    return next(filter(None, map(_known_language, matches)), None)


def is_in_folder_of_catalogues(path: str) -> bool:
    """Tell whether a file lies in a folder of its project that has a name such as "locales"."""
    return any(_FOLDER_OF_CATALOGUES.fullmatch(folder.name) for folder in _folders_within_project(path))


def _known_language(match: re.Match[str] | None) -> str | None:
    tag = "-".join(filter(None, match.groups())) if match else None
    return tag if direction_of_language(tag) else None


def _folders_within_project(path: str) -> list[Path]:
    """List the folders above a file, from the nearest one up to the project's top folder, which is left out.

    They are found on the disk, so neither the working folder nor the way in which the path is written matters.
    """
    parent = Path(os.path.realpath(os.path.dirname(path)))
    folders = [parent, *parent.parents]
    for count, folder in enumerate(folders):
        if any(os.path.lexists(os.path.join(folder, marker)) for marker in _PROJECT_MARKERS):
            return folders[:count]
    # Nothing marks the top, so a folder above the file's own counts only if it is clearly one language's.
    for count in range(min(_FOLDERS_SEARCHED, len(folders)), 1, -1):
        if _is_folder_of_a_language(folders[count - 1], subfolder=folders[count - 2]):
            return folders[:count]
    return [parent]


def _is_folder_of_a_language(folder: Path, *, subfolder: Path) -> bool:
    """Tell locales/he, he/LC_MESSAGES, he.lproj, and he/admin beside en/admin, from a folder such as /home/it."""
    if not _known_language(_FOLDER.fullmatch(folder.name)):
        return False
    if folder.suffix == ".lproj" or subfolder.name == "LC_MESSAGES":
        return True
    if _FOLDER_OF_CATALOGUES.fullmatch(folder.parent.name):
        return True
    try:
        siblings = [name for name in os.listdir(folder.parent) if name != folder.name]
    except OSError:
        return False
    return any(
        _known_language(_FOLDER.fullmatch(name)) and os.path.isdir(folder.parent / name / subfolder.name)
        for name in siblings
    )


def language_of_keys(keys: Sequence[str]) -> str | None:
    """In a file that holds several languages. Few codes are taken, since keys such as "it" mean other things too."""
    for key in keys:
        if len(key) < 12 and re.fullmatch(_TAG, key) and (key[:2] == "en" or direction_of_language(key) == "rtl"):
            return key if direction_of_language(key) else None
    return None
