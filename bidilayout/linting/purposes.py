"""Guess what a string is for from its key, its source text and its note for the translator, and so limit its fixes.

An invisible direction mark does no harm in a sentence, but it breaks a string that a program parses or compares.
"""

import re
from functools import partial

from .fixing import FixConstraints
from .formats import StringEntry, StringFile

# The words of a key, in lower case, which show that a program reads the string.
# Matches "help url" and "date format long", but not "url is invalid".
_KEY_READ_BY_PROGRAM = re.compile(
    r"""(?:^|\ )  # the last word of the key:
      (?:urls?|uri|href|src|paths?|patterns?|formats?|fmt|regexp?|keywords|slug|ids?|accesskey|shortcut|run
      |script|command|cmd|args|filename|namespaces?|alias(?:es)?|synonyms|separator|delimiter|values|enum|locale
      |(?:file|class|font)\ name|font|family|hotkey|password|phrase)$
    | (?:^|\ ) routes? (?:\ |$)  # any word of the key
    | (?:^|\ ) (?:date|time|datetime)\ formats?[ ]  # a group of date formats
    | [a-z](?:page|category)$  # the name of a wiki's page, such as mainpage""",
    re.VERBOSE,
)
# The same, for the keys of MediaWiki's catalogues.
# Matches "helppage" and "nstab user", but not "page title".
_WIKI_KEY_READ_BY_PROGRAM = re.compile(r"(?:page|category|url|link|sidebar|summary|list|css|js)$|nstab|^namespace")
_WIKI_HEADER_LENGTH = 200  # MediaWiki's catalogues have the key "@metadata" within this many characters
# A note for the translator which says that a program reads the string, or that its length is limited.
# Matches "See the strftime manual", but not "The title of the window".
_NOTE_ABOUT_PROGRAM = re.compile(
    r"""strftime | (?:date|time|date\W?time)\W(?:format|pattern) | format\W(?:of|for)\W(?:the\W|a\W)?(?:date|time)
    | regular\Wexpression | \bregexp?\b | semicolon | separated | keywords | search\Wterms | \bslug\b | \bparsed\b
    | (?:file|folder|directory)\W?name | name\Wof\W(?:the|a)\W(?:\w+\W)?(?:file|folder|directory)
    | \{Locked | \{MaxLength | char.?limit | must\Wtype | \bcompared\b""",
    re.IGNORECASE | re.VERBOSE,
)
# A word which suggests that a placeholder holds something that the reader copies, such as a link.
# Matches "Visit %s to continue", but not "Hello, %s".
_WORD_ABOUT_COPIED_VALUE = re.compile(
    r"(?i)(?<![a-z])(?:https?|ur[li]s?|links?|visit|go to|click|browser|path|command|run|code|password)\b"
)
# One word of a key, which may be written in camel case.
# Matches "date" and "Format" and "URL", but not "dateFormat".
_WORD_OF_KEY = re.compile("[A-Z]+(?![a-z])|[A-Z]?[a-z]+")


def fix_constraints_for(entry: StringEntry, file: StringFile, lock_reason: str | None) -> FixConstraints:
    """Return the limits on fixing an entry. `lock_reason` is the caller's reason not to change it, if there is one."""
    is_key_a_sentence = entry.source_text == entry.key  # then its words say nothing about the string's purpose
    key_words = "" if is_key_a_sentence else _words_of_key(entry.key)
    return FixConstraints(
        lock_reason=lock_reason or entry.lock_reason or _lock_reason_from_purpose(key_words, entry.note, file),
        protected_indices=entry.protected_indices(),
        has_copied_values=bool(_WORD_ABOUT_COPIED_VALUE.search(f"{key_words} {entry.source_text} {entry.note}")),
        may_have_slots=not entry.is_for_qt,
        can_write=partial(file.can_write, entry),
    )


def _lock_reason_from_purpose(key_words: str, note: str, file: StringFile) -> str | None:
    """Return a reason not to change a string if its key or its note shows that a program reads it, or else None."""
    is_wiki = '"@metadata"' in file.content[:_WIKI_HEADER_LENGTH]
    if _KEY_READ_BY_PROGRAM.search(key_words) or (is_wiki and _WIKI_KEY_READ_BY_PROGRAM.search(key_words)):
        return "its key says that a program may read it"
    if _NOTE_ABOUT_PROGRAM.search(note):
        return "its note for the translator says that a program may read it, or limits it"
    return None


def _words_of_key(key: str) -> str:
    """Return the words of a key in lower case: "menu.dateFormat.0" gives "menu date format"."""
    return " ".join(_WORD_OF_KEY.findall(key)).lower()
