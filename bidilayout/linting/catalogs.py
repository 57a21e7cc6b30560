"""The findings of a file of strings."""

import re
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from ..support.lazy import lazy
from ..typefaces import Font
from . import subtitles
from .findings import KINDS, Finding, finding_of, review_string
from .formats import SUBTITLES, Edit, StringEntry, StringFile, direction_of_language
from .formats.languages import is_in_folder_of_catalogues
from .problems import DisplayContext, Problem
from .purposes import rules_of
from .string_syntax import ParsedString
from .trials import first_strong, has_right_to_left, words_by_direction
from .wrong_encodings import misreading_of, with_encoding_restored

# A string that is only an address or a path is for the program to use.
_LOCATION = re.compile(r"(?:[a-z][a-z0-9+]*://|\.{0,2}/)\S+|[a-z0-9_-]+/\S+\.[a-z0-9]{2,4}")
_LONGEST_KEY = 60


class FileFinding(NamedTuple):
    """A finding, and the string that it is about."""

    finding: Finding
    problem: Problem
    path: str
    line: int
    key: str
    text: str
    has_lasting_key: bool  # a line's or a cue's number changes with those before it

    @property
    def short_key(self) -> str:
        """On one line."""
        key = " ".join(self.key.split())
        return key if len(key) <= _LONGEST_KEY else f"{key[: _LONGEST_KEY - 20]}\u2026{key[-19:]}"


class LintSettings(NamedTuple):
    direction: str = "auto"
    fonts: Sequence[Font] = ()
    kinds: Collection[str] = KINDS
    strict: bool = False
    is_format_given: bool = False  # so it is known to be a catalogue
    moves_punctuation: bool = False
    is_accepted: Callable[[FileFinding], bool] = lambda _: False  # a string with only such findings is not changed


class CatalogReview:
    def __init__(self, file: StringFile, settings: LintSettings | None = None) -> None:
        self.file, self._settings = file, settings or LintSettings()
        self.findings: list[FileFinding] = []
        self.mended: StringFile | None = None  # the file without the faults that can be mended, if there are any
        self._is_subtitle = file.format in SUBTITLES
        self._is_running_text = self._is_subtitle or file.format == "text"
        self._texts = {
            number: text
            for number, entry in enumerate(file.entries)
            if (has_right_to_left(text := entry.text) or misreading_of(text))
            and (self._is_running_text or not _LOCATION.fullmatch(text))
        }
        self.strings = len(self._texts)  # that were checked
        if self._is_subtitle and (found := subtitles.punctuation_first(file.entries)):
            self._review_punctuation(*found)
            return
        changes = self._review(locked=())
        if changes and not (mended := file.edited(changes)):
            changes = self._review(locked=[n for n, own in changes.items() if not file.edited({n: own})])
            mended = file.edited(changes)
        self.mended = mended if changes else None

    def _review(self, locked: Collection[int]) -> dict[int, list[Edit]]:
        """Lists the findings, and gives what mends the faults, by the number of the entry."""
        settings, changes, self.findings = self._settings, {}, []
        # Fluent isolates its placeables by itself.
        kinds = set(settings.kinds) - {"placeholder"} if self.file.format == "fluent" else settings.kinds
        for number, text in self._texts.items():
            entry = self.file.entries[number]
            direction = self._direction_of(entry) if settings.direction == "auto" else settings.direction
            source = entry.source or ("" if self._is_running_text else entry.key)  # a key may be the source text
            context = DisplayContext(direction, settings.fonts, self._is_running_text, self._is_subtitle, source)
            context = context._replace(is_letter_spaced=entry.is_letter_spaced)
            lock = "the mended string cannot be written in the file's syntax" if number in locked else self._lock
            findings, mended = review_string(text, context, kinds, settings.strict, rules_of(entry, self.file, lock))
            located = [self._located(entry, *own) for own in findings]
            self.findings += located
            if mended and mended.edits and not all(settings.is_accepted(own) for own in located if own.finding.fault):
                changes[number] = mended.edits
        return changes

    def _review_punctuation(self, number: int, problem: Problem) -> None:
        """All else in such a file would be judged backwards."""
        file, settings = self.file, self._settings
        if settings.moves_punctuation and not file.lock:
            rules = {
                n: rules_of(file.entries[n], file, None) for n in self._texts if not file.entries[n].is_letter_spaced
            }
            moved = {n: subtitles.punctuation_moved(self._texts[n], own.can_write) for n, own in rules.items()}
            self.mended = file.edited({n: edits for n, edits in moved.items() if not rules[n].lock})
        if problem.flaw.kind in settings.kinds:
            finding = finding_of(problem, settings.strict, None, "only --fix-punctuation moves it")
            self.findings = [self._located(file.entries[number], finding, problem)]

    def _located(self, entry: StringEntry, finding: Finding, problem: Problem) -> FileFinding:
        line = self.file.line_of(entry, finding.start)
        return FileFinding(finding, problem, self.file.path, line, entry.key, entry.text, not self._is_running_text)

    @lazy
    def _lock(self) -> str | None:
        """JSON and YAML hold settings and data as well as translations."""
        file = self.file
        if file.lock or file.format not in ("json", "yaml") or self._settings.is_format_given:
            return file.lock
        has_language = file.language or any(file.entries[number].language for number in self._texts)
        if has_language or is_in_folder_of_catalogues(file.path) or 2 * len(self._texts) >= len(file.entries):
            return None
        return f"nothing shows that the file holds translations; if it does, name it and give --format {file.format}"

    def _direction_of(self, entry: StringEntry) -> str:
        stated = entry.direction or direction_of_language(entry.language) or self._direction_of_path
        return stated or ("rtl" if self._is_right_to_left or reads_right_to_left(entry.text) else "ltr")

    @lazy
    def _direction_of_path(self) -> str | None:
        """Give the direction that the path suggests, unless most of the file's words are against it.

        Only right-to-left words count so, since a right-to-left catalogue may be largely untranslated.
        """
        guess = direction_of_language(self.file.language)
        if guess != "ltr":
            return guess
        lead = sum(words_by_direction(_shown(text))[1] for text in self._texts.values())
        for entry in self.file.entries:
            lead -= words_by_direction(_shown(entry.text))[0]
            if lead < 0:
                return guess
        return None

    @lazy
    def _is_right_to_left(self) -> bool:
        """Whether the file as a whole is, so that a string of Latin names with one Hebrew word is too."""
        counts = [words_by_direction(_shown(entry.text)) for entry in self.file.entries]
        return sum(right for _, right in counts) > 2 * sum(left for left, _ in counts)


def _shown(text: str) -> str:
    return " ".join(passage.shown for passage in ParsedString(with_encoding_restored(text)).passages())


def reads_right_to_left(text: str) -> bool:
    left_to_right, right_to_left = words_by_direction(shown := _shown(text))
    return (has_right_to_left(shown) and right_to_left >= left_to_right) or first_strong(shown) == "rtl"
