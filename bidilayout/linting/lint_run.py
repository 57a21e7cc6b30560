"""Run lint over many files: find and read them, check and fix each, and keep the counts for the summary."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from ..readers.encodings import read_input
from ..support import files
from ..support.errors import Error
from .baseline import Baseline
from .catalogues import CatalogueReview, FileFinding, LintSettings
from .findings import Finding
from .formats import BrokenFileError, EncodedFile, NoCatalogueError, StringFile, format_of, read_encoded_file
from .formats.languages import direction_of_language, language_of_path
from .screening import is_decodable, is_other_xml, may_be_yaml_template, may_have_right_to_left
from .search import FileSearch
from .trials import has_right_to_left

# Most files with the extensions of these formats hold no translations, and many are templates in other languages.
_FORMATS_WITH_SHARED_EXTENSIONS = ("yaml", "properties", "fluent", "qt", "resx", "ass")
_SAMPLE_BYTES = 1 << 20  # how much of an unreadable file is searched for right-to-left text


class LintRun:
    """One run of the command `lint`. Iterate over `findings(paths)`, and then read the counts in the attributes.

    `on_error` is called with the message of each error. `on_fixed` is called with each file that has fixes, and with
    its fixed copy. That function returns whether it has replaced the file.
    """

    def __init__(
        self,
        settings: LintSettings,
        *,
        format: str | None,
        encoding: str | None,
        excluded: Sequence[str],
        baseline: Baseline | None,
        on_error: Callable[[str], None],
        on_fixed: Callable[[StringFile, StringFile], bool],
    ) -> None:
        self._settings = settings._replace(is_accepted=baseline.has) if baseline else settings
        self._format = format
        self._encoding = encoding
        self._baseline = baseline
        self._on_error = on_error
        self._on_fixed = on_fixed
        self.search = FileSearch(excluded, lambda error: self._report_error(error.filename, error.strerror))
        self.checked_paths: list[str] = []
        self._unparsed_paths: list[str] = []  # files in folders that have no right-to-left text
        self.errors: list[str] = []
        self.broken_entry_count = 0  # the errors that are about one string, and did not stop its file's check
        self.faults: Counter[str] = Counter()  # by kind
        self.advice: Counter[str] = Counter()  # by kind
        self.string_count = 0  # strings that were checked
        self.fixable_count = 0  # faults that are left, and that --fix would fix
        self.fixed_count = 0  # faults that were fixed
        self.accepted_count = 0  # findings that the baseline accepts
        self.converted_file_count = 0  # subtitle files whose punctuation was moved
        self.other_file_count = 0  # files that have a known extension, but hold no translations

    def findings(self, paths: Iterable[str]) -> Iterator[FileFinding]:
        """Check these files and folders. Yield the findings that are neither fixed nor accepted by the baseline."""
        for path, is_named in self.search.paths(paths):
            file = self._read(path, is_named=is_named, may_leave_unparsed=not is_named)
            if file is None:
                continue
            settings = self._settings._replace(is_format_given=is_named and bool(self._format))
            review = self._review_and_fix(file, settings)
            self.checked_paths.append(path)
            self.string_count += review.string_count
            yield from self._count_new_findings(review.findings)
        self._count_unparsed_files()

    def _count_unparsed_files(self) -> None:
        """Count the files without right-to-left text as checked.

        A folder without any catalogue is an error. So if none has been seen yet, these files are parsed until one is.
        """
        for path in self._unparsed_paths:
            if self.checked_paths or self._read(path, is_named=False, may_leave_unparsed=False):
                self.checked_paths.append(path)

    def _read(self, path: str, *, is_named: bool, may_leave_unparsed: bool) -> StringFile | None:
        """Read a file and report its errors. Return None if it cannot be checked, or is left unparsed.

        A file that was only found in a folder, and was not named by the user, may be skipped without an error.
        """
        encoded = None
        try:
            encoded = read_encoded_file(path, self._format if is_named else None, self._encoding)
            if may_leave_unparsed and not _needs_parsing(encoded):
                if is_other_xml(encoded):
                    self.other_file_count += 1
                else:
                    self._unparsed_paths.append(path)
                return None
            file = StringFile(*encoded)
        except Error as error:
            if not is_named and (isinstance(error, NoCatalogueError) or _is_unrelated_file(path, encoded)):
                self.other_file_count += 1
            elif isinstance(error, BrokenFileError):
                self._report_error(f"{path}:{error.line}", error)
            else:
                self._report_error(path, error)
            return None
        if file.errors and not is_named and _is_unrelated_file(path, encoded):
            self.other_file_count += 1
            return None
        for entry_error in file.errors:
            self._report_error(f"{path}:{entry_error.line}", entry_error)
        self.broken_entry_count += len(file.errors)
        return file

    def _review_and_fix(self, file: StringFile, settings: LintSettings) -> CatalogueReview:
        """Check a file, and offer its fixed copy to the callback. Return the review of the file as it is then."""
        review = CatalogueReview(file, settings)
        try:
            while review.fixed_file and self._on_fixed(review.file, review.fixed_file):
                previous = review
                review = CatalogueReview(review.fixed_file, settings._replace(moves_punctuation=False))
                if any(file_finding.finding.kind == "punctuation-first" for file_finding in previous.findings):
                    # The other faults can be seen only now that the punctuation has moved, so fix the file again.
                    self.converted_file_count += 1
                else:
                    self.fixed_count += _count_fixable_faults(previous) - _count_fixable_faults(review)
                    break
        except Error as error:
            self._report_error(file.path, error)
        return review

    def _count_new_findings(self, findings: list[FileFinding]) -> list[FileFinding]:
        """Count the findings of a file, and return those that the baseline does not accept, in their order.

        The faults are matched first. Otherwise, advice that a later version adds could use up a fault's line.
        """
        faults_first = sorted(range(len(findings)), key=lambda number: not findings[number].finding.fault)
        new_numbers = []
        for number in faults_first:
            if self._baseline and self._baseline.take(findings[number]):
                self.accepted_count += 1
                continue
            new_numbers.append(number)
            finding = findings[number].finding
            counts = self.faults if finding.fault else self.advice
            counts[finding.kind] += 1
            if _is_fixable_fault(finding):
                self.fixable_count += 1
        return [findings[number] for number in sorted(new_numbers)]

    def _report_error(self, location: str, cause: object) -> None:
        message = f"{location}: {cause}"
        self.errors.append(message)
        self._on_error(message)


def replace_file(before: StringFile, after: StringFile) -> bool:
    """Write the fixed file in place of the original, and return True. This is LintRun's callback for --fix."""
    files.write_atomically(after.path, after.data)
    return True


def _is_fixable_fault(finding: Finding) -> bool:
    return finding.fault and finding.fix is not None


def _count_fixable_faults(review: CatalogueReview) -> int:
    return sum(_is_fixable_fault(file_finding.finding) for file_finding in review.findings)


def _needs_parsing(file: EncodedFile) -> bool:
    """Tell whether a file in a folder may have something to report, or must be parsed to be counted correctly."""
    return may_have_right_to_left(file) or _is_for_right_to_left_language(file.path) or may_be_yaml_template(file)


def _is_for_right_to_left_language(path: str) -> bool:
    return direction_of_language(language_of_path(path)) == "rtl"


def _is_unrelated_file(path: str, encoded: EncodedFile | None) -> bool:
    """Tell whether a file that cannot be parsed may be skipped, because it has no right-to-left text in any case.

    `encoded` is None if the file is too large, or if its encoding is unclear.
    """
    if format_of(path) not in _FORMATS_WITH_SHARED_EXTENSIONS:
        return False
    if _is_for_right_to_left_language(path):
        return False
    if encoded and is_decodable(encoded):
        return not may_have_right_to_left(encoded)
    try:
        sample = read_input(path, _SAMPLE_BYTES)
    except Error:
        return False
    may_be_utf16 = b"\0" in sample
    return not may_be_utf16 and not has_right_to_left(sample.decode(errors="ignore"))
