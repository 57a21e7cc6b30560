"""bidilayout lint"""

import argparse
import difflib
import os
import re
import sys
from collections.abc import Iterator
from typing import Any

from ..linting.catalogs import CatalogReview, Located
from ..linting.findings import KINDS, fonts_of
from ..linting.formats import FORMATS, BrokenFileError, StringFile, UnknownXMLError, files_in, read_file
from ..support import files, validate
from ..support.errors import Error, InvalidValueError
from ..support.escaping import for_terminal, json_text
from ..support.notices import notice
from . import BAD_INPUT

FAULTS_FOUND = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        f"The kinds of finding are {', '.join(KINDS)}. The last two are advice. "
        "The exit status is 1 if faults remain, and 2 if a file could not be checked."
    )
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH", help="a file, or a folder to search; - is standard input")
    add("--fix", action="store_true", help="mend the faults in place")
    add("--diff", action="store_true", help="show what --fix would change, and change nothing")
    add("--json", action="store_true", help="print one array of findings")
    add("-o", "--output", metavar="PATH", help="write an HTML report with pictures")
    add("--ignore", action="append", default=[], metavar="KIND", help="repeat it, or separate kinds by commas")
    add("--strict", action="store_true", help="count advice as faults, and mend it with --fix")
    add("-q", "--quiet", action="store_true", help="list only the faults")
    add("--font", action="append", help="report the characters that this font lacks; repeat it for several")
    add("--direction", choices=("auto", "ltr", "rtl"), default="auto", help="(default: by each string's language)")
    add("--format", choices=FORMATS, help="of the files named, where the extension does not tell")
    add("--encoding", help="of the files, where it cannot be told")


def run(arguments: argparse.Namespace) -> int:
    _check(arguments)
    job = _Job(arguments)
    for path, is_named in job.paths():
        job.check(path, is_named)
    summary = job.summary()
    if arguments.json:
        print(json_text([_as_dict(located) for located in job.listed], 2))
    elif arguments.diff:  # standard output holds the patch alone
        notice(summary)
    else:
        print(summary)
    if arguments.output:
        from ..linting.report import report

        page = report(job.listed, summary, job.errors, job.fonts)
        files.write_atomically(arguments.output, page.encode("utf-8", "backslashreplace"))
    if job.errors:
        return BAD_INPUT
    return FAULTS_FOUND if job.faults else 0


def _check(arguments: argparse.Namespace) -> None:
    if arguments.diff and arguments.json:
        raise InvalidValueError("--diff and --json both write to standard output; give one")
    if arguments.fix and not arguments.diff and "-" in arguments.paths:
        raise InvalidValueError("standard input cannot be mended in place; name a file, or give --diff")
    if arguments.output and not arguments.output.lower().endswith((".html", ".htm")):
        raise InvalidValueError(f"the report is HTML, so its name must end in .html, not {arguments.output!r}")


class _Job:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        words = [word.strip() for given in arguments.ignore for word in given.split(",")]
        ignored = {validate.choice("--ignore", word, KINDS) for word in words}
        self.fonts = fonts_of(arguments.font)
        self.settings = {
            "direction": arguments.direction,
            "fonts": self.fonts,
            "kinds": set(KINDS) - ignored,
            "strict": arguments.strict,
        }
        self.listed: list[Located] = []
        self.errors: list[str] = []
        self.files = self.strings = self.faults = self.mendable = self.mended = self.advice = 0

    def paths(self) -> Iterator[tuple[str, bool]]:
        """Each file once, and whether it was named rather than found."""
        seen = set()
        for given in self.arguments.paths:
            is_named = given == "-" or not os.path.isdir(given)
            found = [given] if is_named else files_in(given, lambda error: self._fail(error.filename, error.strerror))
            for path in found:
                if (real := os.path.realpath(path)) not in seen:
                    seen.add(real)
                    yield path, is_named

    def check(self, path: str, is_named: bool) -> None:
        arguments = self.arguments
        try:
            file = read_file(path, arguments.format if is_named else None, arguments.encoding)
        except UnknownXMLError:
            if is_named:
                self._fail(path, "it is neither XLIFF nor Android's string resources")
            return
        except Error as error:
            self._fail(f"{path}:{error.line}" if isinstance(error, BrokenFileError) else path, error)
            return
        review = CatalogReview(file, **self.settings)
        if review.changes and (arguments.fix or arguments.diff):
            try:
                review = self._mend(review)
            except Error as error:
                self._fail(path, error)
        self._record(review)

    def _mend(self, review: CatalogReview) -> CatalogReview:
        """What is left to report."""
        mended = review.file.edited(review.changes)
        if self.arguments.diff:
            _print_diff(review.file, mended)
            return review
        files.write_atomically(mended.path, mended.data)
        self.mended += sum(own.finding.fault and own.finding.fix is not None for own in review.findings)
        return CatalogReview(mended, **self.settings)

    def _record(self, review: CatalogReview) -> None:
        self.files += 1
        self.strings += review.strings
        for located in review.findings:
            finding = located.finding
            self.faults += finding.fault
            self.advice += not finding.fault
            self.mendable += finding.fault and finding.fix is not None
            if self.arguments.quiet and not finding.fault:
                continue
            self.listed.append(located)
            if not (self.arguments.json or self.arguments.diff):
                note = "" if finding.fault else " (advice)"
                print(
                    for_terminal(
                        f"{located.path}:{located.line}: {located.key}: {finding.kind}: {finding.message}{note}"
                    )
                )

    def _fail(self, place: str, cause: object) -> None:
        self.errors.append(f"{place}: {cause}")
        notice(f"error: {self.errors[-1]}")

    def summary(self) -> str:
        counts = _counted(self.faults, "fault")
        if self.advice:
            counts += f" and {_counted(self.advice, 'piece')} of advice"
        parts = [f"{counts} in {_counted(self.strings, 'right-to-left string')} of {_counted(self.files, 'file')}."]
        if self.mended:
            parts.insert(0, f"Mended {_counted(self.mended, 'fault')}. Left:")
        elif self.mendable and not self.errors:
            parts.append(f"--fix mends {self.mendable:,}.")
        if self.errors:
            parts.append(f"{_counted(len(self.errors), 'file')} failed.")
        return " ".join(parts)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _as_dict(located: Located) -> dict[str, Any]:
    place = {"path": located.path, "line": located.line, "key": located.key}
    return place | located.finding._asdict() | {"text": located.text}


def _print_diff(before: StringFile, after: StringFile) -> None:
    """Controls are spelled out on a terminal, which would hide or obey them. Elsewhere it is a patch."""
    old, new = (re.findall(r"[^\n]*\n|[^\n]+", file.data.decode(file.encoding)) for file in (before, after))
    name = for_terminal(before.path)
    for line in difflib.unified_diff(old, new, name, name):
        if sys.stdout.isatty():
            print(for_terminal(line.rstrip("\r\n")))
        else:
            line = line.replace("\x1b", "\\u001b")  # a pager or a log may still obey it
            print(line, end="" if line.endswith("\n") else "\n\\ No newline at end of file\n")
