"""Check all the strings of one file, and prepare a fixed copy of the file.

This module decides what only the file can tell: which strings are checked, the direction in which each is displayed,
and whether the file may be changed. findings.py then checks each string.
"""

import re
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from ..support.lazy import lazy
from ..typefaces import Font
from . import subtitles
from .findings import KINDS, Finding, make_finding, review_string
from .formats import SUBTITLE_FORMATS, Edit, StringEntry, StringFile, direction_of_language
from .formats.languages import is_in_folder_of_catalogues
from .problems import DisplayContext, Problem
from .purposes import fix_constraints_for
from .string_syntax import ParsedString
from .trials import count_words, first_strong_direction, has_right_to_left
from .wrong_encodings import misreading_of, with_encoding_restored

# A string that is only an address or a path is for the program to use, so it is not checked.
# Matches "https://example.org/a" and "images/logo.png", but not "yes/no".
_ADDRESS_OR_PATH = re.compile(r"(?:[a-z][a-z0-9+]*://|\.{0,2}/)\S+|[a-z0-9_-]+/\S+\.[a-z0-9]{2,4}")
# A longer key is printed as its start, an ellipsis and its end.
_MAX_KEY_LENGTH = 60
_KEY_START_LENGTH = 40
_KEY_END_LENGTH = 19


class FileFinding(NamedTuple):
    """A finding, with the file and the string that it is about."""

    finding: Finding
    problem: Problem
    path: str
    line: int
    key: str
    text: str
    has_stable_key: bool  # false for the number of a line or a cue, which changes when one is added before it

    @property
    def short_key(self) -> str:
        """The key on one line, shortened if it is long."""
        key = " ".join(self.key.split())
        if len(key) <= _MAX_KEY_LENGTH:
            return key
        return f"{key[:_KEY_START_LENGTH]}\u2026{key[-_KEY_END_LENGTH:]}"


class LintSettings(NamedTuple):
    """What the user has chosen for a run of lint."""

    direction: str = "auto"
    fonts: Sequence[Font] = ()  # the characters that all of these lack are reported
    kinds: Collection[str] = KINDS  # the kinds of finding to report
    strict: bool = False  # advice counts as a fault
    is_format_given: bool = False  # the user named the file's format, so it is known to hold translations
    moves_punctuation: bool = False  # --fix-punctuation
    # Tells whether a baseline accepts a finding. A string whose faults are all accepted is not changed.
    is_accepted: Callable[[FileFinding], bool] = lambda _: False


class CatalogueReview:
    """The result of checking one file. Creating it does all the work, and writes nothing.

    `findings` lists what is wrong. `fixed_file` is the file without the faults that can be fixed, or None if there
    are no such faults. `string_count` is the number of strings that were checked.
    """

    def __init__(self, file: StringFile, settings: LintSettings | None = None) -> None:
        self.file = file
        self.findings: list[FileFinding] = []
        self.fixed_file: StringFile | None = None
        self._settings = settings or LintSettings()
        self._is_subtitle = file.format in SUBTITLE_FORMATS
        self._is_running_text = self._is_subtitle or file.format == "text"  # its entries are lines, and have no keys
        self._texts = self._texts_to_check()
        self.string_count = len(self._texts)

        punctuation_first = subtitles.find_punctuation_first(file.entries) if self._is_subtitle else None
        if punctuation_first:
            entry_number, problem = punctuation_first
            self._review_punctuation_first(entry_number, problem)
        else:
            self._review_and_fix()

    def _texts_to_check(self) -> dict[int, str]:
        """Return the texts that are right-to-left, or were so before they were misread, by their entry's number."""
        texts = {}
        for number, entry in enumerate(self.file.entries):
            text = entry.text
            if not (has_right_to_left(text) or misreading_of(text)):
                continue
            if self._is_running_text or not _ADDRESS_OR_PATH.fullmatch(text):
                texts[number] = text
        return texts

    def _review_and_fix(self) -> None:
        """Set `findings` and `fixed_file`."""
        edits_by_entry = self._review_entries(unwritable=())
        if not edits_by_entry:
            return
        self.fixed_file = self.file.edited(edits_by_entry)
        if self.fixed_file is None:
            # The file's syntax cannot hold one of the fixes. Find those entries, and fix only the others.
            unwritable = [number for number, edits in edits_by_entry.items() if not self.file.edited({number: edits})]
            edits_by_entry = self._review_entries(unwritable=unwritable)
            self.fixed_file = self.file.edited(edits_by_entry) if edits_by_entry else None

    def _review_entries(self, unwritable: Collection[int]) -> dict[int, list[Edit]]:
        """Set `findings`, and return the edits that fix the faults, by the number of the entry.

        The entries whose numbers are in `unwritable` are checked, but not fixed.
        """
        settings = self._settings
        kinds = settings.kinds
        if self.file.format == "fluent":  # Fluent isolates its placeables by itself
            kinds = set(kinds) - {"placeholder"}
        self.findings = []
        edits_by_entry = {}
        for number, text in self._texts.items():
            entry = self.file.entries[number]
            lock_reason = self._file_lock_reason
            if number in unwritable:
                lock_reason = "the fixed string cannot be written in the file's syntax"
            constraints = fix_constraints_for(entry, self.file, lock_reason)
            context = self._display_context_of(entry)
            review = review_string(text, context, kinds, strict=settings.strict, constraints=constraints)

            file_findings = [self._locate(entry, finding, problem) for finding, problem in review.findings]
            self.findings += file_findings
            if review.fix_of_faults and review.fix_of_faults.edits:
                faults = [file_finding for file_finding in file_findings if file_finding.finding.fault]
                if not all(map(settings.is_accepted, faults)):
                    edits_by_entry[number] = review.fix_of_faults.edits
        return edits_by_entry

    def _review_punctuation_first(self, entry_number: int, problem: Problem) -> None:
        """Report a subtitle file that stores its punctuation first, and convert it if the user has asked for that.

        Nothing else is reported, because every other check would read the lines of such a file backwards.
        """
        if self._settings.moves_punctuation and not self.file.lock_reason:
            edits_by_entry = {}
            for number, text in self._texts.items():
                entry = self.file.entries[number]
                constraints = fix_constraints_for(entry, self.file, lock_reason=None)
                if not entry.is_letter_spaced and not constraints.lock_reason:
                    edits_by_entry[number] = subtitles.edits_to_move_punctuation(text, constraints.can_write)
            self.fixed_file = self.file.edited(edits_by_entry)
        if problem.flaw.kind in self._settings.kinds:
            reason = "only --fix-punctuation moves it"
            finding = make_finding(problem, is_fault=self._settings.strict, fix=None, reason=reason)
            self.findings = [self._locate(self.file.entries[entry_number], finding, problem)]

    def _locate(self, entry: StringEntry, finding: Finding, problem: Problem) -> FileFinding:
        return FileFinding(
            finding=finding,
            problem=problem,
            path=self.file.path,
            line=self.file.line_of(entry, finding.start),
            key=entry.key,
            text=entry.text,
            has_stable_key=not self._is_running_text,
        )

    def _display_context_of(self, entry: StringEntry) -> DisplayContext:
        source_text = entry.source_text
        if not source_text and not self._is_running_text:
            source_text = entry.key  # many catalogues use the source text as the key
        return DisplayContext(
            direction=self._direction_of(entry),
            fonts=self._settings.fonts,
            is_fragment=self._is_running_text,
            is_subtitle=self._is_subtitle,
            source_text=source_text,
            is_letter_spaced=entry.is_letter_spaced,
        )

    @lazy
    def _file_lock_reason(self) -> str | None:
        """The reason why nothing in the file may be changed, or None."""
        file = self.file
        if file.lock_reason or file.format not in ("json", "yaml") or self._settings.is_format_given:
            return file.lock_reason
        # JSON and YAML also hold configuration and data, so such a file needs a sign that it holds translations.
        has_language = file.language or any(file.entries[number].language for number in self._texts)
        is_mostly_right_to_left = 2 * len(self._texts) >= len(file.entries)
        if has_language or is_in_folder_of_catalogues(file.path) or is_mostly_right_to_left:
            return None
        return f"nothing shows that the file holds translations; if it does, name it and give --format {file.format}"

    def _direction_of(self, entry: StringEntry) -> str:
        """Return the base direction of an entry: from the user, else from the file, its path, or its words."""
        if self._settings.direction != "auto":
            return self._settings.direction
        direction = entry.direction or direction_of_language(entry.language) or self._direction_of_path
        if direction:
            return direction
        return "rtl" if self._is_file_right_to_left or reads_right_to_left(entry.text) else "ltr"

    @lazy
    def _direction_of_path(self) -> str | None:
        """The direction of the language that the file's path suggests, or None.

        A left-to-right guess is dropped if at least half of the file's words are right-to-left. A right-to-left guess
        always stays, since a right-to-left catalogue may be largely untranslated.
        """
        guess = direction_of_language(self.file.language)
        if guess != "ltr":
            return guess
        right_to_left_words = sum(count_words(_displayed_text(text)).right_to_left for text in self._texts.values())
        left_to_right_words = 0
        for entry in self.file.entries:
            left_to_right_words += count_words(_displayed_text(entry.text)).left_to_right
            if left_to_right_words > right_to_left_words:
                return guess
        return None

    @lazy
    def _is_file_right_to_left(self) -> bool:
        """True if over two thirds of the words are right-to-left. Then even a string of Latin names is taken to be."""
        counts = [count_words(_displayed_text(entry.text)) for entry in self.file.entries]
        return sum(count.right_to_left for count in counts) > 2 * sum(count.left_to_right for count in counts)


def reads_right_to_left(text: str) -> bool:
    """Tell whether a string of unknown language is right-to-left, by most of its words or by its first letter."""
    displayed = _displayed_text(text)
    words = count_words(displayed)
    if has_right_to_left(displayed) and words.right_to_left >= words.left_to_right:
        return True
    return first_strong_direction(displayed) == "rtl"


def _displayed_text(string: str) -> str:
    """Return the words of a string without its markup, and with a wrong encoding undone."""
    return " ".join(passage.text for passage in ParsedString(with_encoding_restored(string)).passages())
