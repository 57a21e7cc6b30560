"""Guess the language of a string from its keys or from its file's path, and tell the direction of a language."""

import os
import re
from collections.abc import Sequence
from pathlib import Path, PurePath

_RIGHT_TO_LEFT_LANGUAGE = re.compile(
    "ar|arc|ary|arz|azb|bal|ckb|dv|fa|glk|he|iw|ji|ks|lrc|mzn|nqo|pnb|prs|ps|sd|syr|ug|ur|yi"
)
_RIGHT_TO_LEFT_SCRIPT = re.compile("Adlm|Arab|Aran|Hebr|Mand|Nkoo|Rohg|Samr|Syrc|Thaa")
# This lacks the languages that are also written right to left (az, ku, pa), and codes that are common words (id, my).
_LEFT_TO_RIGHT_LANGUAGE = re.compile(
    "bg|bn|ca|cs|da|de|el|en|es|fi|fr|hu|it|ja|ko|nb|nl|pl|pt|ro|ru|sk|sr|sv|th|tr|uk|vi|zh"
)
# A language tag as it is written in a path or a key. Its two groups are the language and the script, and a region may
# follow them.
# Matches "he" and "pt_BR" and "az-Arab" and "ar-rEG", but not "HE" or "help".
_TAG = r"([a-z]{2,3})(?:[-_+]([A-Z][a-z]{3}))?(?:[-_+](?:r?[A-Z]{2}|[a-z]{2}|\d{3}))?"
_MAX_TAG_LENGTH = 11  # of a tag that is used as a key, such as "ckb-Arab-IQ"
# The start of a language tag that a file states, in any case.
# Matches "HE" and "az_arab", but not "hebrew".
_STATED_TAG = re.compile(r"(?P<language>[a-z]{2,3})(?:[-_](?P<script>[a-z]{4}))?(?![a-z])", re.IGNORECASE)
# The name of one language's folder, also in the forms of Android and Apple.
# Matches "he" and "values-iw-land" and "values-b+ar" and "he.lproj", but not "values-night".
_LANGUAGE_FOLDER = re.compile(rf"values-(?:b\+)?{_TAG}(?:-.+)?|{_TAG}(?:\.lproj)?")
# A tag at the end of a file's name without its extension. The match is empty, so that overlapping tags are all found.
# Matches "app_he" and "film.he", but not "cache".
_TAG_AT_END_OF_STEM = re.compile(rf"(?<![^._-])(?={_TAG}$)")
_MAX_FOLDERS_SEARCHED = 3  # above a file, for one that is named after a language
# Matches "locales" and "_locales" and "i18n", but not "config".
_FOLDER_OF_CATALOGUES = re.compile(r"(?i)_?(?:locales?|i18n|l10n|langs?|languages|messages|translations)")
# The top folder of a project holds one of these.
_PROJECT_MARKERS = (
    *(".git", ".hg", ".svn", "pyproject.toml", "setup.py", "package.json", "composer.json", "Gemfile"),
    *("Cargo.toml", "go.mod", "pom.xml", "settings.gradle", "settings.gradle.kts", "pubspec.yaml", "Package.swift"),
)


def direction_of_language(tag: str | None) -> str | None:
    """Return "rtl" or "ltr" for a language tag such as "he" or "az-Arab", or None if the tag does not settle it."""
    match = _STATED_TAG.match(tag or "")
    if not match:
        return None
    if match["script"]:
        return "rtl" if _RIGHT_TO_LEFT_SCRIPT.fullmatch(match["script"].title()) else "ltr"
    language = match["language"].lower()
    if _RIGHT_TO_LEFT_LANGUAGE.fullmatch(language):
        return "rtl"
    return "ltr" if _LEFT_TO_RIGHT_LANGUAGE.fullmatch(language) else None


def language_of_path(path: str) -> str | None:
    """Guess a file's language, as in he.json, app_he.arb, film.he.srt, he/LC_MESSAGES, values-iw and he.lproj."""
    folders = _folders_within_project(path)[:_MAX_FOLDERS_SEARCHED]
    name_matches = _TAG_AT_END_OF_STEM.finditer(PurePath(path).stem)
    folder_matches = [_LANGUAGE_FOLDER.fullmatch(folder.name) for folder in folders]
    for match in [*name_matches, *folder_matches]:
        language = _known_language(match)
        if language:
            return language
    return None


def is_in_folder_of_catalogues(path: str) -> bool:
    """Tell whether a file lies in a folder of its project that has a name such as "locales"."""
    return any(_FOLDER_OF_CATALOGUES.fullmatch(folder.name) for folder in _folders_within_project(path))


def _known_language(match: re.Match[str] | None) -> str | None:
    """Return the language and script of a matched _TAG, such as "az-Arab", or None if its direction is unknown."""
    if match is None:
        return None
    tag = "-".join(group for group in match.groups() if group)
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
    # Nothing marks the top, so a folder above the file's parent counts only if it is clearly one language's.
    for count in range(min(_MAX_FOLDERS_SEARCHED, len(folders)), 1, -1):
        if _is_folder_of_a_language(folders[count - 1], subfolder=folders[count - 2]):
            return folders[:count]
    return [parent]


def _is_folder_of_a_language(folder: Path, *, subfolder: Path) -> bool:
    """Tell whether a folder is clearly named after a language, and not by chance, as /home/it would be.

    It is so in locales/he, he/LC_MESSAGES and he.lproj, and in he/admin if there is also an en/admin.
    """
    if not _known_language(_LANGUAGE_FOLDER.fullmatch(folder.name)):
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
        _known_language(_LANGUAGE_FOLDER.fullmatch(name)) and os.path.isdir(folder.parent / name / subfolder.name)
        for name in siblings
    )


def language_of_keys(keys: Sequence[str]) -> str | None:
    """Return the language that one of the keys above a string names, in a file that holds several languages.

    Only English and the right-to-left languages count, since keys such as "it" mean other things too.
    """
    for key in keys:
        if len(key) > _MAX_TAG_LENGTH or not re.fullmatch(_TAG, key):
            continue
        direction = direction_of_language(key)
        if key.startswith("en") or direction == "rtl":
            return key if direction else None
    return None
