"""bidilayout lint"""

import argparse
import os
import sys

from ..linting.baseline import Baseline
from ..linting.catalogs import FileFinding, LintSettings, reads_right_to_left
from ..linting.diagnosis import describe_findings
from ..linting.findings import KINDS, load_fonts, review_string
from ..linting.formats import FORMATS, StringFile
from ..linting.lint_run import LintRun, replace_file
from ..linting.patches import make_patch
from ..linting.problems import DisplayContext
from ..linting.trials import has_right_to_left
from ..support import files, validate
from ..support.consoles import is_terminal, notice
from ..support.errors import InvalidValueError
from ..support.escaping import for_terminal, json_text, quoted
from . import BAD_INPUT

FAULTS_FOUND = 1
_FEWEST_TO_SUM_UP = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        f"The kinds of finding are {', '.join(KINDS)}. "
        "The exit status is 1 if faults remain, and 2 if a file could not be checked."
    )
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH", help="a file, or a folder to search; - is standard input")
    add("--text", help="check this one string, and spell out its fix in escapes")
    add("--fix", action="store_true", help="mend the faults in place, where that is known to be safe")
    add("--fix-punctuation", action="store_true", help="as --fix; also move punctuation that subtitles store first")
    add("--diff", action="store_true", help="show what --fix would change, and change nothing")
    add("--json", action="store_true", help="print one array of findings")
    add("--output-format", choices=("text", "json", "github"), default="text", help="github gives annotations")
    add("--statistics", action="store_true", help="print only the counts by kind")
    add("-o", "--output", metavar="PATH", help="write an HTML report with pictures")
    add("--write-baseline", metavar="FILE", help="record today's findings as accepted")
    add("--baseline", metavar="FILE", help="report only the findings that it lacks")
    add("--exclude", action="append", default=[], metavar="GLOB", help="files or folders; repeat it, or use commas")
    add("--ignore", action="append", default=[], metavar="KIND", help="repeat it, or separate kinds by commas")
    add("--strict", action="store_true", help="count advice as faults, and mend it with --fix")
    add("-q", "--quiet", action="store_true", help="list only the faults")
    add("--font", action="append", help="report the characters that this font lacks; repeat it for several")
    add("--direction", choices=("auto", "ltr", "rtl"), default="auto", help="(default: by each string's language)")
    add("--format", choices=FORMATS, help="of the files named, where the extension does not tell")
    add("--encoding", help="of the files, where it cannot be told")


def run(arguments: argparse.Namespace) -> int:
    arguments.paths = [path for given in arguments.paths for path in files.expand_wildcards(given)]
    arguments.fix |= arguments.fix_punctuation
    style = "json" if arguments.json else arguments.output_format
    _check(arguments, style)
    ignored = {validate.choice("--ignore", word, KINDS) for word in _listed(arguments.ignore)}
    settings = LintSettings(
        direction=arguments.direction,
        fonts=load_fonts(arguments.font),
        kinds=set(KINDS) - ignored,
        strict=arguments.strict,
        moves_punctuation=arguments.fix_punctuation,
    )
    return (
        _run_on_files(arguments, settings, style)
        if arguments.text is None
        else _run_on_text(arguments, settings, style)
    )


def _listed(given: list[str]) -> list[str]:
    return [word.strip() for words in given for word in words.split(",")]


def _check(arguments: argparse.Namespace, style: str) -> None:
    if arguments.text is not None:
        others = ("paths", "fix", "diff", "output", "baseline", "write_baseline", "statistics", "format")
        if style == "github" or any(getattr(arguments, name) for name in others):
            raise InvalidValueError("--text checks one string, so it takes no path, and no flag that is about files")
    elif not arguments.paths:
        raise InvalidValueError("give the files or folders to check, or one string with --text")
    if arguments.diff + arguments.statistics + (style != "text") > 1 or (arguments.json and style != "json"):
        raise InvalidValueError("--diff, --json, --statistics and --output-format write to standard output; give one")
    if arguments.baseline and arguments.write_baseline:
        raise InvalidValueError("--write-baseline records all of today's findings, so it takes no --baseline")
    if arguments.fix and not arguments.diff and "-" in arguments.paths:
        raise InvalidValueError("standard input cannot be mended in place; name a file, or give --diff")
    if arguments.output and not arguments.output.lower().endswith((".html", ".htm")):
        raise InvalidValueError(f"the report is HTML, so its name must end in .html, not {quoted(arguments.output)}")


def _run_on_text(arguments: argparse.Namespace, settings: LintSettings, style: str) -> int:
    text = validate.text("--text", arguments.text)
    is_guessed = settings.direction == "auto" and reads_right_to_left(text)  # as in a file of no known language
    context = DisplayContext("rtl" if is_guessed else settings.direction, settings.fonts)
    findings = [finding for finding, _ in review_string(text, context, settings.kinds, settings.strict).findings]
    if style == "json":
        print(json_text([finding.to_dict() | {"text": text} for finding in findings], 2))
    else:
        lines = list(describe_findings(text, context, settings.kinds, settings.strict)) or ["Nothing is wrong with it."]
        print(*map(for_terminal, lines), sep="\n")
    return FAULTS_FOUND if any(finding.fault for finding in findings) else 0


def _run_on_files(arguments: argparse.Namespace, settings: LintSettings, style: str) -> int:
    baseline = Baseline(arguments.baseline).read() if arguments.baseline else None
    if arguments.write_baseline:
        Baseline(arguments.write_baseline).check_target()
    job = LintRun(
        settings,
        format=arguments.format,
        encoding=arguments.encoding,
        excluded=_listed(arguments.exclude),
        baseline=baseline,
        on_error=lambda error: _print_error(error, style),
        on_mended=_print_patch if arguments.diff else replace_file if arguments.fix else lambda *_: False,
    )
    is_listed = style != "json" and not (arguments.diff or arguments.statistics or arguments.write_baseline)
    found, listed = [], []
    for located in job.findings(arguments.paths):
        found.append(located)
        if located.finding.fault or not arguments.quiet:
            listed.append(located)
            if is_listed:
                print(_annotation(located) if style == "github" else for_terminal(_line(located)))
    _check_outcome(job, arguments.paths)
    summary = _summary(job)
    if baseline and (gone := baseline.count_gone(job.checked_paths, settings.kinds)):
        summary += f" The baseline has {_counted(gone, 'finding')} that no longer occur{'s' * (gone == 1)}."
    if style == "json":
        print(json_text([_as_dict(located) for located in listed], 2))
    elif arguments.diff:  # standard output holds the patch alone
        notice(summary)
    else:
        if arguments.statistics or len(found) >= _FEWEST_TO_SUM_UP:
            _print_counts(job)
        print(summary)
    if arguments.output:
        from ..linting.report import html_report

        page = html_report(listed, summary, job.errors, settings.fonts)
        files.write_atomically(arguments.output, page.encode("utf-8", "backslashreplace"))
    if job.errors:
        if arguments.write_baseline:
            notice("no baseline was written, since it would lack the files that failed; mend or --exclude them")
        return BAD_INPUT
    if arguments.write_baseline:
        Baseline(arguments.write_baseline).write(found, arguments.paths)
        notice(f"wrote {_counted(len(found), 'finding')} to {arguments.write_baseline}")
        return 0
    return FAULTS_FOUND if job.faults else 0


def _check_outcome(job: LintRun, paths: list[str]) -> None:
    """A hook may be given only files that are excluded. A folder with nothing to check is a mistake."""
    missing = [path for path in paths if path != "-" and not os.path.lexists(path)]
    if any(has_right_to_left(path) or " " in path for path in missing):
        notice("to check a string, and not a file, give it with --text")
    if not job.checked_paths and not job.errors and any(map(os.path.isdir, paths)):
        raise InvalidValueError(" ".join(["no file of a known format was found.", *_passed_over(job)]))


def _summary(job: LintRun) -> str:
    counts = _counted(job.faults.total(), "fault")
    if job.advice:
        counts += f" and {_counted(job.advice.total(), 'piece')} of advice"
    strings = _counted(job.string_count, "right-to-left string")
    parts = [f"{counts} in {strings} of {_counted(len(job.checked_paths), 'file')}."]
    if job.fixed_count:
        parts.insert(0, f"Mended {_counted(job.fixed_count, 'fault')}. Left:")
    elif job.fixable_count and not job.errors:
        parts.append(f"--fix mends {job.fixable_count:,}.")
    if job.converted_file_count:
        parts.insert(0, f"Moved the punctuation in {_counted(job.converted_file_count, 'file')}.")
    if job.accepted_count:
        parts.append(f"The baseline accepts {job.accepted_count:,} more.")
    if job.broken_entry_count:
        parts.append(f"{_counted(job.broken_entry_count, 'string')} could not be read.")
    if failed_files := len(job.errors) - job.broken_entry_count:
        parts.append(f"{_counted(failed_files, 'file')} failed.")
    return " ".join([*parts, *_passed_over(job)])


def _passed_over(job: LintRun) -> list[str]:
    others, excluded = job.search.unknown_count + job.other_file_count, job.search.excluded_count
    parts = [f"Passed over {_counted(others, 'file')} of other kinds."] * bool(others)
    return parts + [f"Excluded {_counted(excluded, 'path')}."] * bool(excluded)


def _print_counts(job: LintRun) -> None:
    print(f"{'faults':>7} {'advice':>7}  kind")
    for kind in sorted(job.faults + job.advice, key=lambda kind: (-job.faults[kind], -job.advice[kind])):
        print(f"{job.faults[kind]:>7,} {job.advice[kind]:>7,}  {kind}")


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _message(located: FileFinding) -> str:
    finding = located.finding
    if not finding.fault:
        return f"{finding.message}{f'; {finding.reason}' * (finding.kind == 'punctuation-first')} (advice)"
    return finding.message + (f" (not mended: {finding.reason})" if finding.reason else "")


def _line(located: FileFinding) -> str:
    return f"{located.path}:{located.line}: {located.short_key}: {located.finding.kind}: {_message(located)}"


def _annotation(located: FileFinding) -> str:
    """A workflow command of GitHub Actions."""
    path = _escaped(files.relative_path(located.path)).replace(":", "%3A").replace(",", "%2C")
    level, title = "error" if located.finding.fault else "warning", f"bidilayout ({located.finding.kind})"
    return f"::{level} file={path},line={located.line},title={title}::" + _escaped(
        f"{located.short_key}: {_message(located)}"
    )


def _escaped(text: str) -> str:
    return for_terminal(text).replace("%", "%25")


def _print_error(error: str, style: str) -> None:
    notice(f"error: {error}")
    if style == "github":
        print(f"::error title=bidilayout::{_escaped(error)}")


def _as_dict(located: FileFinding) -> dict[str, object]:
    place = {"path": located.path, "line": located.line, "key": located.key}
    return place | located.finding.to_dict() | {"text": located.text}


def _print_patch(before: StringFile, after: StringFile) -> bool:
    """Controls are spelled out on a terminal, which would hide or obey them."""
    data = make_patch(before, after)
    if is_terminal(sys.stdout):
        encoding = "utf-8" if before.encoding.lower().startswith("utf") else before.encoding
        print(*(for_terminal(line.decode(encoding, "replace")) for line in data.splitlines()), sep="\n")
    else:
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
    return False
