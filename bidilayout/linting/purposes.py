"""What a string is for, as far as its key, its source and the notes for its translator tell."""

import re
from functools import partial

from .fixing import FixConstraints
from .formats import StringEntry, StringFile

_KEYS = re.compile(
    r"""(?:^|\ )(?:urls?|uri|href|src|paths?|patterns?|formats?|fmt|regexp?|keywords|slug|ids?|accesskey|shortcut|run
    |script|command|cmd|args|filename|namespaces?|alias(?:es)?|synonyms|separator|delimiter|values|enum|locale
    |(?:file|class|font)\ name|font|family|hotkey|password|phrase)$ | (?:^|\ )routes?(?:\ |$)
    | (?:^|\ )(?:date|time|datetime)\ formats?\  | [a-z](?:page|category)$""",
    re.VERBOSE,
)
_WIKI_KEYS = re.compile(r"(?:page|category|url|link|sidebar|summary|list|css|js)$|nstab|^namespace")
_NOTES = re.compile(
    r"""(?ix) strftime | (?:date|time|date\W?time)\W(?:format|pattern) | format\W(?:of|for)\W(?:the\W|a\W)?(?:date|time)
    | regular\Wexpression | \bregexp?\b | semicolon | separated | keywords | search\Wterms | \bslug\b | \bparsed\b
    | (?:file|folder|directory)\W?name | name\Wof\W(?:the|a)\W(?:\w+\W)?(?:file|folder|directory)
    | \{Locked | \{MaxLength | char.?limit | must\Wtype | \bcompared\b"""
)
_COPIED = re.compile(
    r"(?i)(?<![a-z])(?:https?|ur[li]s?|links?|visit|go to|click|browser|path|command|run|code|password)\b"
)


def rules_of(entry: StringEntry, file: StringFile, lock: str | None) -> FixConstraints:
    key = "" if entry.source == entry.key else _words(entry.key)  # a source text as the key is a sentence
    lock = lock or entry.lock
    is_wiki = '"@metadata"' in file.source[:200]
    if _KEYS.search(key) or (is_wiki and _WIKI_KEYS.search(key)):
        lock = lock or "its key says that a program may read it"
    if _NOTES.search(entry.note):
        lock = lock or "its note for the translator says that a program may read it, or limits it"
    has_copied_values = bool(_COPIED.search(f"{key} {entry.source} {entry.note}"))
    return FixConstraints(lock, entry.sealed_indices(), has_copied_values, partial(file.can_write, entry))


def _words(key: str) -> str:
    """The words of menu.dateFormat.0 are menu, date and format."""
    return " ".join(re.findall("[A-Z]+(?![a-z])|[A-Z]?[a-z]+", key)).lower()
