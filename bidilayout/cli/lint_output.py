"""The output of `bidilayout lint`: findings as lines, GitHub annotations or JSON, patches, and the summary."""

import sys

from ..linting.catalogues import FileFinding
from ..linting.formats import StringFile
from ..linting.lint_run import LintRun
from ..linting.patches import make_patch
from ..support import files
from ..support.consoles import is_terminal, notice
from ..support.escaping import for_terminal, json_text


def print_finding(file_finding: FileFinding, output_format: str) -> None:
    """Print one finding: as "path:line: key: kind: message", or for "github", as an annotation."""
    if output_format == "github":
        print(_format_annotation(file_finding))
    else:
        location = f"{file_finding.path}:{file_finding.line}: {file_finding.short_key}"
        print(for_terminal(f"{location}: {file_finding.finding.kind}: {_format_message(file_finding)}"))


def _format_message(file_finding: FileFinding) -> str:
    """Return the finding's message, with a note if it is only advice or cannot be fixed."""
    finding = file_finding.finding
    if finding.fault:
        return f"{finding.message} (not fixed: {finding.reason})" if finding.reason else finding.message
    if finding.kind == "punctuation-first":
        return f"{finding.message}; {finding.reason} (advice)"
    return f"{finding.message} (advice)"


def _format_annotation(file_finding: FileFinding) -> str:
    """Return the workflow command with which GitHub Actions shows the finding at its line."""
    level = "error" if file_finding.finding.fault else "warning"
    # Colons and commas separate the properties of a command, so the path must not hold them.
    path = _escape_for_github(files.relative_path(file_finding.path)).replace(":", "%3A").replace(",", "%2C")
    title = f"bidilayout ({file_finding.finding.kind})"
    message = _escape_for_github(f"{file_finding.short_key}: {_format_message(file_finding)}")
    return f"::{level} file={path},line={file_finding.line},title={title}::{message}"


def _escape_for_github(text: str) -> str:
    return for_terminal(text).replace("%", "%25")


def print_error(message: str, output_format: str) -> None:
    """Report a file or a string that could not be checked."""
    notice(f"error: {message}")
    if output_format == "github":
        print(f"::error title=bidilayout::{_escape_for_github(message)}")


def print_json(file_findings: list[FileFinding]) -> None:
    """Print the findings as one JSON array."""
    records = []
    for file_finding in file_findings:
        location = {"path": file_finding.path, "line": file_finding.line, "key": file_finding.key}
        records.append(location | file_finding.finding.to_dict() | {"text": file_finding.text})
    print(json_text(records, 2))


def print_patch(original: StringFile, fixed: StringFile) -> None:
    """Print the changes as a unified diff. On a terminal, which would hide or obey controls, they are escaped."""
    patch = make_patch(original, fixed)
    if is_terminal(sys.stdout):
        # A patch has the encoding of its file, except that it is in UTF-8 for UTF-16 and UTF-32.
        encoding = "utf-8" if original.encoding.lower().startswith("utf") else original.encoding
        print("\n".join(for_terminal(line.decode(encoding, "replace")) for line in patch.splitlines()))
    else:
        sys.stdout.flush()
        sys.stdout.buffer.write(patch)


def print_counts(lint_run: LintRun) -> None:
    """Print a table of the faults and the advice of each kind, with the most frequent faults first."""
    faults = lint_run.faults
    advice = lint_run.advice
    print(f"{'faults':>7} {'advice':>7}  kind")
    for kind in sorted(faults + advice, key=lambda kind: (-faults[kind], -advice[kind])):
        print(f"{faults[kind]:>7,} {advice[kind]:>7,}  {kind}")


def summarize(lint_run: LintRun, gone_count: int) -> str:
    """Return the last line of the output. `gone_count` counts the baseline's findings that no longer occur."""
    sentences = []
    if lint_run.converted_file_count:
        sentences.append(f"Moved the punctuation in {format_count(lint_run.converted_file_count, 'file')}.")
    if lint_run.fixed_count:
        sentences.append(f"Fixed {format_count(lint_run.fixed_count, 'fault')}. Left:")
    sentences.append(_describe_totals(lint_run))
    if lint_run.fixable_count and not lint_run.fixed_count and not lint_run.errors:
        sentences.append(f"--fix can fix {lint_run.fixable_count:,}.")
    if lint_run.accepted_count:
        sentences.append(f"The baseline accepts {lint_run.accepted_count:,} more.")
    if lint_run.broken_entry_count:
        sentences.append(f"{format_count(lint_run.broken_entry_count, 'string')} could not be read.")
    failed_file_count = len(lint_run.errors) - lint_run.broken_entry_count
    if failed_file_count:
        sentences.append(f"{format_count(failed_file_count, 'file')} failed.")
    sentences += describe_skipped_files(lint_run)
    if gone_count:
        verb = "occurs" if gone_count == 1 else "occur"
        sentences.append(f"The baseline has {format_count(gone_count, 'finding')} that no longer {verb}.")
    return " ".join(sentences)


def _describe_totals(lint_run: LintRun) -> str:
    """Return a sentence such as "2 faults and 1 piece of advice in 30 right-to-left strings of 1 file."."""
    findings = format_count(lint_run.faults.total(), "fault")
    if lint_run.advice:
        findings += f" and {format_count(lint_run.advice.total(), 'piece')} of advice"
    strings = format_count(lint_run.string_count, "right-to-left string")
    return f"{findings} in {strings} of {format_count(len(lint_run.checked_paths), 'file')}."


def describe_skipped_files(lint_run: LintRun) -> list[str]:
    """Return sentences about the files that were not checked, because of their kind or because of --exclude."""
    sentences = []
    other_file_count = lint_run.search.unknown_count + lint_run.other_file_count
    if other_file_count:
        sentences.append(f"Skipped {format_count(other_file_count, 'file')} of other kinds.")
    if lint_run.search.excluded_count:
        sentences.append(f"Excluded {format_count(lint_run.search.excluded_count, 'path')}.")
    return sentences


def format_count(count: int, noun: str) -> str:
    """Return the count with the singular or plural of the noun, as in "1 file" or "1,200 files"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"
