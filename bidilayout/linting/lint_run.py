"""One run over many files: checking, mending and counting."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from ..readers.encodings import read_input
from ..support import files
from ..support.errors import Error
from .baseline import Baseline
from .catalogs import CatalogReview, FileFinding, LintSettings
from .formats import BrokenFileError, NoCatalogueError, StringFile, format_of, read_file
from .formats.languages import direction_of_language, language_of_path
from .search import FileSearch
from .trials import has_right_to_left

# Most files with these extensions are no translations, and many are templates of other languages.
_OFTEN_OTHERS = ("yaml", "properties", "fluent", "qt", "resx", "ass")
_SAMPLE = 1 << 20


class LintRun:
    """`on_mended` gets each file that has fixes, and its mended form. It says whether it has replaced the file."""

    def __init__(
        self,
        settings: LintSettings,
        *,
        format: str | None,
        encoding: str | None,
        excluded: Sequence[str],
        baseline: Baseline | None,
        on_error: Callable[[str], None],
        on_mended: Callable[[StringFile, StringFile], bool],
    ) -> None:
        self._settings = settings._replace(is_accepted=baseline.has) if baseline else settings
        self._format, self._encoding, self._baseline = format, encoding, baseline
        self._on_error, self._on_mended = on_error, on_mended
        self.search = FileSearch(excluded, lambda error: self._fail(error.filename, error.strerror))
        self.checked_paths: list[str] = []
        self.errors: list[str] = []
        self.broken_entry_count = 0  # those of the errors that did not stop their file from being checked
        self.faults: Counter[str] = Counter()  # by kind
        self.advice: Counter[str] = Counter()
        self.string_count = self.fixable_count = self.fixed_count = self.converted_file_count = self.accepted_count = (
            self.other_file_count
        ) = 0

    def findings(self, paths: Iterable[str]) -> Iterator[FileFinding]:
        """Those that are left, and that the baseline lacks."""
        for path, is_named in self.search.paths(paths):
            if file := self._read(path, is_named):
                review = self._reviewed(file, self._settings._replace(is_format_given=is_named and bool(self._format)))
                self.checked_paths.append(path)
                self.string_count += review.strings
                yield from self._counted(review.findings)

    def _read(self, path: str, is_named: bool) -> StringFile | None:
        try:
            file = read_file(path, self._format if is_named else None, self._encoding)
        except Error as error:
            if not is_named and (isinstance(error, NoCatalogueError) or _is_other_file(path)):
                self.other_file_count += 1
            else:
                self._fail(f"{path}:{error.line}" if isinstance(error, BrokenFileError) else path, error)
            return None
        if file.errors and not is_named and _is_other_file(path):
            self.other_file_count += 1
            return None
        for cause in file.errors:
            self._fail(f"{path}:{cause.line}", cause)
        self.broken_entry_count += len(file.errors)
        return file

    def _reviewed(self, file: StringFile, settings: LintSettings) -> CatalogReview:
        review = CatalogReview(file, settings)
        try:
            # Once the punctuation has moved, the other faults can be seen.
            while review.mended and self._on_mended(review.file, review.mended):
                before, review = review, CatalogReview(review.mended, settings._replace(moves_punctuation=False))
                is_moved = any(own.finding.kind == "punctuation-first" for own in before.findings)
                self.converted_file_count += is_moved
                if not is_moved:
                    self.fixed_count += _mendable(before) - _mendable(review)
                    break
        except Error as error:
            self._fail(file.path, error)
        return review

    def _counted(self, findings: list[FileFinding]) -> Iterator[FileFinding]:
        """Count the findings of a file, and yield those that the baseline lacks.

        The faults are matched first. Else advice that a later version adds to a string would take a fault's line.
        """
        faults_first = sorted(range(len(findings)), key=lambda number: not findings[number].finding.fault)
        new = [number for number in faults_first if self._count(findings[number])]
        return (findings[number] for number in sorted(new))

    def _count(self, located: FileFinding) -> bool:
        finding = located.finding
        if self._baseline and self._baseline.take(located):
            self.accepted_count += 1
            return False
        (self.faults if finding.fault else self.advice)[finding.kind] += 1
        self.fixable_count += finding.fault and finding.fix is not None
        return True

    def _fail(self, place: str, cause: object) -> None:
        self.errors.append(f"{place}: {cause}")
        self._on_error(self.errors[-1])


def replace_file(before: StringFile, after: StringFile) -> bool:
    files.write_atomically(after.path, after.data)
    return True


def _mendable(review: CatalogReview) -> int:
    return sum(own.finding.fault and own.finding.fix is not None for own in review.findings)


def _is_other_file(path: str) -> bool:
    """Whether a file that cannot be read has nothing for us in any case."""
    if format_of(path) not in _OFTEN_OTHERS or direction_of_language(language_of_path(path)) == "rtl":
        return False
    try:
        sample = read_input(path, _SAMPLE)
    except Error:
        return False
    return b"\0" not in sample and not has_right_to_left(sample.decode(errors="ignore"))
