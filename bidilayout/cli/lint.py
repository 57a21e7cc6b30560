"""The command `bidilayout lint`, which checks translation files, or one string, for mistakes of direction.

The checking and fixing are done in linting/. This module reads the flags and runs the check; lint_output.py words the
results. A finding is either a fault, which makes the exit status 1, or only advice.
"""

import argparse
import os
from collections.abc import Callable

from ..linting.baseline import Baseline
from ..linting.catalogues import FileFinding, LintSettings, reads_right_to_left
from ..linting.diagnosis import describe_findings
from ..linting.findings import KINDS, load_fonts, review_string
from ..linting.formats import FORMATS, StringFile
from ..linting.lint_run import LintRun, replace_file
from ..linting.problems import DisplayContext
from ..linting.trials import has_right_to_left
from ..support import files, validate
from ..support.consoles import notice
from ..support.errors import InvalidValueError
from ..support.escaping import for_terminal, json_text, quoted
from . import BAD_INPUT, FAULTS_FOUND, lint_output

# From this many findings on, a table of the counts by kind follows the list.
_MIN_FINDINGS_FOR_COUNTS = 20
_ARGUMENTS_ABOUT_FILES = ("paths", "fix", "diff", "output", "baseline", "write_baseline", "statistics", "format")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        f"The kinds of finding are {', '.join(KINDS)}. "
        "The exit status is 1 if faults remain, and 2 if a file could not be checked."
    )
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH", help="a file, or a folder to search; - is standard input")
    add("--text", help="check this one string, and spell out its fix in escapes")
    add("--fix", action="store_true", help="fix the faults in place, where that is known to be safe")
    add("--fix-punctuation", action="store_true", help="as --fix; also move punctuation that subtitles store first")
    add("--diff", action="store_true", help="show what --fix would change, and change nothing")
    add("--json", action="store_true", help="print one array of findings")
    add("--output-format", choices=("text", "json", "github"), default="text", help="github gives annotations")
    add("--statistics", action="store_true", help="print only the counts by kind")
    add("-o", "--output", metavar="PATH", help="write an HTML report with images")
    add("--write-baseline", metavar="FILE", help="record today's findings as accepted")
    add("--baseline", metavar="FILE", help="report only the findings that this baseline lacks")
    add("--exclude", action="append", default=[], metavar="GLOB", help="skip these paths; repeat it, or use commas")
    add("--ignore", action="append", default=[], metavar="KIND", help="skip these findings; repeat it, or use commas")
    add("--strict", action="store_true", help="count advice as faults, and apply it with --fix")
    add("-q", "--quiet", action="store_true", help="list only the faults")
    add("--font", action="append", help="report the characters that this font lacks; repeat it for several")
    add(
        "--direction",
        choices=("auto", "ltr", "rtl"),
        default="auto",
        help="the direction in which the strings are shown (default: by each string's language)",
    )
    add("--format", choices=FORMATS, help="the format of the named files, if the extension does not tell it")
    add("--encoding", help="the encoding of the files, if it cannot be detected")


def run(arguments: argparse.Namespace) -> int:
    """Check the files or the string, and return the exit status."""
    arguments.paths = files.expand_paths(arguments.paths)
    if arguments.fix_punctuation:
        arguments.fix = True
    if arguments.json:
        if arguments.output_format == "github":
            notice("--output-format github is ignored, because --json is also given; remove one of the two flags")
        arguments.output_format = "json"
    _check_flags(arguments)
    ignored_kinds = {validate.choice("--ignore", kind, KINDS) for kind in _split_at_commas(arguments.ignore)}
    settings = LintSettings(
        direction=arguments.direction,
        fonts=load_fonts(arguments.font),
        kinds=set(KINDS) - ignored_kinds,
        strict=arguments.strict,
        moves_punctuation=arguments.fix_punctuation,
    )
    if arguments.text is not None:
        return _lint_string(arguments, settings)
    return _lint_files(arguments, settings)


def _split_at_commas(values: list[str]) -> list[str]:
    """Return the items of a flag that may be repeated, and whose values may be lists such as "a, b"."""
    return [item.strip() for value in values for item in value.split(",")]


def _check_flags(arguments: argparse.Namespace) -> None:
    """Raise an error if there is nothing to check, or if flags contradict each other."""
    if arguments.text is not None:
        if arguments.output_format == "github" or any(getattr(arguments, name) for name in _ARGUMENTS_ABOUT_FILES):
            raise InvalidValueError("--text checks one string, so it takes no path, and no flag that is about files")
    elif not arguments.paths:
        raise InvalidValueError("give the files or folders to check, or one string with --text")
    uses_of_stdout = [arguments.diff, arguments.statistics, arguments.output_format != "text"]
    if sum(uses_of_stdout) > 1:
        raise InvalidValueError("--diff, --json, --statistics and --output-format write to standard output; give one")
    if arguments.baseline and arguments.write_baseline:
        raise InvalidValueError("--write-baseline records all of today's findings, so it takes no --baseline")
    if arguments.fix and not arguments.diff and "-" in arguments.paths:
        raise InvalidValueError("standard input cannot be fixed in place; name a file, or give --diff")
    if arguments.output and not arguments.output.lower().endswith((".html", ".htm")):
        raise InvalidValueError(f"the report is HTML, so its name must end in .html, not {quoted(arguments.output)}")


def _lint_string(arguments: argparse.Namespace, settings: LintSettings) -> int:
    """Check the string of --text, print what is wrong with it, and return the exit status."""
    text = validate.text("--text", arguments.text)
    direction = settings.direction
    if direction == "auto" and reads_right_to_left(text):
        direction = "rtl"  # The same guess is made in a file whose language is not known.
    context = DisplayContext(direction, settings.fonts)
    review = review_string(text, context, settings.kinds, strict=settings.strict)
    findings = [finding for finding, _ in review.findings]
    if arguments.output_format == "json":
        print(json_text([finding.to_dict() | {"text": text} for finding in findings], 2))
    else:
        lines = list(describe_findings(text, context, settings.kinds, strict=settings.strict))
        for line in lines or ["Nothing is wrong with it."]:
            print(for_terminal(line))
    return FAULTS_FOUND if any(finding.fault for finding in findings) else 0


def _lint_files(arguments: argparse.Namespace, settings: LintSettings) -> int:
    """Check the files and folders, fix them if asked, write the results, and return the exit status."""
    baseline = Baseline(arguments.baseline).read() if arguments.baseline else None
    if arguments.write_baseline:
        Baseline(arguments.write_baseline).check_target()
    lint_run = LintRun(
        settings,
        format=arguments.format,
        encoding=arguments.encoding,
        excluded=_split_at_commas(arguments.exclude),
        baseline=baseline,
        on_error=lambda message: lint_output.print_error(message, arguments.output_format),
        on_fixed=_choose_fix_handler(arguments),
    )
    all_findings, reported_findings = _collect_and_print_findings(lint_run, arguments)
    _check_paths_were_usable(lint_run, arguments.paths)

    gone_count = baseline.count_gone(lint_run.checked_paths, settings.kinds) if baseline else 0
    summary = lint_output.summarize(lint_run, gone_count)
    if arguments.output_format == "json":
        lint_output.print_json(reported_findings)
    elif arguments.diff:
        notice(summary)  # Standard output must hold the patch alone.
    else:
        if arguments.statistics or len(all_findings) >= _MIN_FINDINGS_FOR_COUNTS:
            lint_output.print_counts(lint_run)
        print(summary)
    if arguments.output:
        from ..linting.report import html_report

        html = html_report(reported_findings, summary, lint_run.errors, settings.fonts)
        files.write_atomically(arguments.output, html.encode("utf-8", "backslashreplace"))

    if lint_run.errors:
        if arguments.write_baseline:
            notice("no baseline was written, since it would lack the files that failed; fix or --exclude them")
        return BAD_INPUT
    if arguments.write_baseline:
        Baseline(arguments.write_baseline).write(all_findings, arguments.paths)
        notice(f"wrote {lint_output.format_count(len(all_findings), 'finding')} to {arguments.write_baseline}")
        return 0
    return FAULTS_FOUND if lint_run.faults else 0


def _choose_fix_handler(arguments: argparse.Namespace) -> Callable[[StringFile, StringFile], bool]:
    """Return the function that gets each file with its fixed form, and tells whether it has replaced the file."""
    if not arguments.diff and arguments.fix:
        return replace_file

    def leave_file_unchanged(original: StringFile, fixed: StringFile) -> bool:
        if arguments.diff:
            lint_output.print_patch(original, fixed)
        return False

    return leave_file_unchanged


def _collect_and_print_findings(
    lint_run: LintRun, arguments: argparse.Namespace
) -> tuple[list[FileFinding], list[FileFinding]]:
    """Run the check, and print findings as they come. Return all findings, and those that --quiet does not hide."""
    has_other_output = arguments.diff or arguments.statistics or arguments.write_baseline
    prints_each_finding = arguments.output_format != "json" and not has_other_output
    all_findings = []
    reported_findings = []
    for file_finding in lint_run.findings(arguments.paths):
        all_findings.append(file_finding)
        if arguments.quiet and not file_finding.finding.fault:
            continue
        reported_findings.append(file_finding)
        if prints_each_finding:
            lint_output.print_finding(file_finding, arguments.output_format)
    return all_findings, reported_findings


def _check_paths_were_usable(lint_run: LintRun, paths: list[str]) -> None:
    """Give a hint if a missing path looks like a string to check, and raise an error if a folder held nothing to check.

    Named files that were all skipped are not an error, because a pre-commit hook may be given only excluded files.
    """
    missing_paths = [path for path in paths if path != "-" and not os.path.lexists(path)]
    if any(has_right_to_left(path) or " " in path for path in missing_paths):
        notice("to check a string, and not a file, give it with --text")
    if not lint_run.checked_paths and not lint_run.errors and any(map(os.path.isdir, paths)):
        sentences = ["no file of a known format was found.", *lint_output.describe_skipped_files(lint_run)]
        raise InvalidValueError(" ".join(sentences))
