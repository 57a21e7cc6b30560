"""The command `bidilayout mirrors`, which checks characters that are mirrored in right-to-left text, such as brackets.

It does two jobs. For a text, it tells how each such character is drawn, and finds brackets that face the wrong way.
For a font, it audits every such character that the font has. Each character gets a verdict, such as "ok" or
"pair-missing"; docs/mirroring.md lists them. The checks themselves are in checks/.
"""

import argparse
import os
import re
from collections import Counter
from typing import Any, NamedTuple, get_args

from PIL import Image

from ..checks.diagrams import ContactSheetCard, draw_contact_sheet, stack_images
from ..checks.font_audit import VERDICT_MEANINGS, FontRecord, audit_character, check_font
from ..checks.mirror_report import MirrorRecord, MirrorReport, check_mirroring
from ..checks.mistakes import MistakeKind
from ..raster.image_formats import save_image
from ..readers.option_table import TEXT_OPTIONS
from ..request.content import flatten
from ..request.options import resolve_options
from ..support import files, validate
from ..support.consoles import notice
from ..support.errors import Error, FileError, InvalidValueError
from ..support.escaping import json_text, quoted
from ..typefaces import containers
from ..typefaces.families import family_styles
from ..typefaces.matching import fold_name
from ..ucd import MIRRORED
from . import BAD_INPUT, FAULTS_FOUND, flags
from .table_printing import escape_rtl_and_invisible, format_code_point, print_table

_ALL_VERDICTS = (*VERDICT_MEANINGS, *get_args(MistakeKind), "missing", "approximate")
# We flip such glyphs ourselves, but other renderers leave them unmirrored.
_FAULTS_ONLY_IF_STRICT = ("pair-missing", "no-mirrored-form")
# The last two are described by the mistake that they belong to.
_VERDICTS_WITHOUT_MESSAGE = ("ok", "same-way", "reversed")

# The first bytes of a TrueType font, an OpenType font with CFF outlines, a collection, WOFF and WOFF2.
_FONT_SIGNATURES = (b"\0\1\0\0", b"OTTO", b"ttcf", b"wOFF", b"wOF2")
# Matches "fnots/" and "..\\my-fonts\\", but not "and/or" or "yes / no /".
_FOLDER_PATH = re.compile(r"[-\w.~/\\]+[/\\]", re.ASCII)
# Matches "U+2211", "U+2264-2265" and "u+2264..U+2265", but not "2211".
_CODE_POINT_RANGE = re.compile(
    r"""
    U\+ (?P<first>[0-9A-F]{4,5})
    (?: (?:-|\.\.) (?:U\+)? (?P<last>[0-9A-F]{4,5}) )?
    """,
    re.IGNORECASE | re.VERBOSE,
)


class _TextInput(NamedTuple):
    """A text to check: an argument, or a file. With neither, it is standard input."""

    argument: str | None = None
    path: str | None = None


class _CheckResult(NamedTuple):
    """The result of checking one text or one font."""

    ok: bool
    json_data: dict[str, Any]
    contact_sheet: Image.Image | None  # It is drawn only for -o.


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "A font file or a folder of fonts given as TEXT is audited, and so is each --font if there is no text; "
        "--strict then also counts as a fault all that other renderers leave unmirrored. "
        "The exit status is 1 if there are faults."
    )
    parser.add_argument(
        "text",
        nargs="*",
        metavar="TEXT",
        help="texts, font files or folders; without them, --file or standard input is read",
    )
    parser.add_argument("-f", "--file", action="append", metavar="PATH", help="a text file; repeat it for several")
    flags.add_reading_flags(parser)
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument("-o", "--output", metavar="PATH", help="draw a contact sheet of the characters")
    parser.add_argument(
        "--ignore",
        action="append",
        default=[],
        metavar="WHAT",
        help="verdicts and characters that do not count as faults, as in no-mirrored-form,U+2211,U+2264-2265",
    )
    flags.add_option_flags(parser, "text", TEXT_OPTIONS)


def run(arguments: argparse.Namespace) -> int:
    """Check each font and each text, and return the exit status. If one of several fails, the others still run."""
    options = flags.read_options(arguments)
    ignored = _parse_ignored(arguments.ignore)
    subjects = _list_subjects(arguments, options)
    # The JSON of a folder is an array, however few fonts the folder has.
    is_single = len(subjects) == 1 and not any(map(_is_folder, arguments.text))

    results = []
    for subject in subjects:
        try:
            if isinstance(subject, _TextInput):
                results.append(_check_text(subject, arguments, options, ignored, print_heading=not is_single))
            else:
                results.append(_audit_font(subject, arguments, options, ignored))
        except Error as error:
            if is_single:
                raise
            notice(f"error: {error}")

    contact_sheets = [result.contact_sheet for result in results if result.contact_sheet]
    if contact_sheets:
        save_image(stack_images(contact_sheets), arguments.output)
    if arguments.json:
        json_data = [result.json_data for result in results]
        print(json_text(json_data[0] if is_single else json_data, 2))
    if len(results) < len(subjects):
        return BAD_INPUT
    return 0 if all(result.ok for result in results) else FAULTS_FOUND


# Reading the arguments


def _list_subjects(arguments: argparse.Namespace, options: dict[str, Any]) -> list[Any]:
    """Return what to check: first the fonts (each a path, a name or a Font), then a _TextInput for each text."""
    fonts = []
    texts = []
    for argument in arguments.text:
        if _is_folder(argument):
            fonts += _list_fonts_in_folder(argument)
        elif _is_font_file(argument):
            fonts += files.expand_wildcards(argument)
        else:
            texts.append(_TextInput(argument=argument))
    texts += [_TextInput(path=path) for path in files.expand_paths(arguments.file or [])]
    if not texts:
        # With a text, --font says how to draw it. Without one, it names a font to audit.
        fonts = [*options.get("font", ()), *fonts]
    return [*fonts, *texts] or [_TextInput()]


def _is_folder(argument: str) -> bool:
    """Tell whether an argument names a folder. A mistyped one, such as "fnots/", must not pass as a text."""
    return os.path.isdir(argument) or _FOLDER_PATH.fullmatch(argument) is not None


def _is_font_file(argument: str) -> bool:
    """Tell whether an argument names a font file.

    A mistyped path counts too, so that it does not pass as a text without faults. A sentence that ends in ".ttf" does
    not count.
    """
    if argument.lower().endswith(containers.SUFFIXES):
        return os.path.isfile(files.expand_wildcards(argument)[0]) or " " not in argument
    if not os.path.isfile(argument):
        return False
    with open(argument, "rb") as file:
        return file.read(4) in _FONT_SIGNATURES


def _list_fonts_in_folder(folder: str) -> list[str]:
    if not os.path.isdir(folder):
        raise FileError(f"there is no folder {quoted(folder)}", code="file-not-found", path=folder)
    paths = containers.font_files_in(folder)
    if not paths:
        raise FileError(
            f"the folder {quoted(folder)} holds no font ({', '.join(containers.SUFFIXES)})",
            code="no-fonts-in-folder",
            path=folder,
        )
    return paths


def _parse_ignored(values: list[str]) -> set[str]:
    """Return the verdicts and the single characters that --ignore names, together in one set."""
    ignored: set[str] = set()
    for word in " ".join(values).replace(",", " ").split():
        if match := _CODE_POINT_RANGE.fullmatch(word):
            first = int(match["first"], 16)
            last = int(match["last"] or match["first"], 16)
            ignored.update(map(chr, range(first, last + 1)))
        elif word in _ALL_VERDICTS:
            ignored.add(word)
        elif not re.search("[A-Za-z]", word):
            ignored.update(word)  # These are the characters themselves, as in "<>".
        else:
            raise InvalidValueError(
                f"--ignore takes verdicts, characters and code points such as U+2211, not {validate.short_repr(word)}."
                + validate.suggestion(word, _ALL_VERDICTS)
            )
    return ignored


def _is_ignored(record: MirrorRecord | FontRecord, ignored: set[str]) -> bool:
    return record.verdict in ignored or record.character in ignored


def _record_as_dict(record: MirrorRecord | FontRecord) -> dict[str, Any]:
    return {"codepoint": format_code_point(record.character), **record._asdict()}


# Checking a text


def _check_text(
    text_input: _TextInput,
    arguments: argparse.Namespace,
    options: dict[str, Any],
    ignored: set[str],
    *,
    print_heading: bool,
) -> _CheckResult:
    """Check one text, and print its report unless --json is given."""
    argument, path = text_input
    text = flags.read_input(argparse.Namespace(**(vars(arguments) | {"text": argument, "file": path})))
    report = check_mirroring(text, **options)
    if argument and not report:
        _warn_if_font_family(argument)
    if ignored:
        plain_text = flatten(text, resolve_options(options)).text
        report = _without_ignored_faults(report, plain_text, ignored)
    if not arguments.json:
        if print_heading:
            print(f"== {escape_rtl_and_invisible(path or argument or '')}")
        _print_text_report(report)
    json_data = {
        "file": path,
        "ok": report.ok,
        "characters": [_record_as_dict(record) | {"font": record.font.name} for record in report],
        "mistakes": [mistake._asdict() for mistake in report.mistakes],
    }
    contact_sheet = None
    if arguments.output:
        contact_sheet = draw_contact_sheet(_contact_sheet_cards(report), f"Mirrored characters of {path or 'the text'}")
    return _CheckResult(report.ok, json_data, contact_sheet)


def _warn_if_font_family(text: str) -> None:
    """Warn if the text is the name of a font family, because the user then probably meant to audit that font."""
    for family, _, _ in family_styles(with_installed=True):
        if fold_name(family) == fold_name(text):
            flag = f'--font "{escape_rtl_and_invisible(family)}"'
            notice(f"warning: {quoted(text)} was checked as a text; to audit that font, give {flag}")
            return


def _without_ignored_faults(report: MirrorReport, text: str, ignored: set[str]) -> MirrorReport:
    """Return the report without the ignored mistakes. Their characters, and the ignored ones, are no longer faults."""
    kept_mistakes = []
    excused_indices: set[int] = set()
    for mistake in report.mistakes:
        if mistake.kind in ignored or any(text[index] in ignored for index in mistake.indices):
            excused_indices.update(mistake.indices)
        else:
            kept_mistakes.append(mistake)
    records = []
    for record in report:
        is_excused = record.index in excused_indices or _is_ignored(record, ignored)
        records.append(record._replace(fault=False) if is_excused else record)
    return MirrorReport(records, kept_mistakes)


def _print_text_report(report: MirrorReport) -> None:
    """Print a table of the text's mirrored characters, and then a sentence for each problem, in the text's order."""
    rows = [
        (
            record.index,
            format_code_point(record.character),
            record.name,
            record.level,
            record.font.name,
            record.font.glyph_name(record.glyph),
            record.method or "-",
            record.verdict,
        )
        for record in report
    ]
    if rows:
        print_table(("index", "code point", "name", "level", "font", "glyph", "method", "verdict"), rows)
    else:
        print("The text has no mirrored character.")
    messages: dict[tuple[int, ...], str] = {}
    for record in report:
        if record.verdict not in _VERDICTS_WITHOUT_MESSAGE:
            messages[(record.index,)] = record.message
    for mistake in report.mistakes:
        messages[mistake.indices] = mistake.message
    for indices, message in sorted(messages.items()):
        print(f"At index {' and '.join(map(str, indices))}: {message}.")


def _contact_sheet_cards(report: MirrorReport) -> list[ContactSheetCard]:
    """Return one card for each character in each font, and another for each fault that it has in the text."""
    distinct_cases = dict.fromkeys(
        (record.font, record.character, record.verdict if record.fault else None) for record in report
    )
    return [
        ContactSheetCard(font, audit_character(font, character, None), fault)
        for font, character, fault in distinct_cases
        if font.glyph_id(character)
    ]


# Auditing a font


def _audit_font(
    font_source: object, arguments: argparse.Namespace, options: dict[str, Any], ignored: set[str]
) -> _CheckResult:
    """Audit one font, and print its report unless --json is given."""
    resolved_options = resolve_options(options | {"font": font_source})
    font = resolved_options.style.fonts.requested[0]
    records = []
    excused_characters = set()
    for record in check_font(font):
        is_fault = record.fault or (resolved_options.strict and record.verdict in _FAULTS_ONLY_IF_STRICT)
        if is_fault and _is_ignored(record, ignored):
            excused_characters.add(record.character)
            is_fault = False
        records.append(record._replace(fault=is_fault))
    if not arguments.json:
        _print_font_report(font.name, records, excused_characters)
    ok = not any(record.fault for record in records)
    json_data = {
        "font": font.name,
        "ok": ok,
        "counts": Counter(record.verdict for record in records),
        "characters": [_record_as_dict(record) for record in records],
    }
    contact_sheet = None
    if arguments.output:
        contact_sheet = draw_contact_sheet([ContactSheetCard(font, record) for record in records], font.name)
    return _CheckResult(ok, json_data, contact_sheet)


def _print_font_report(font_name: str, records: list[FontRecord], excused_characters: set[str]) -> None:
    """Print a table of the font's mirrored characters, and how often each verdict occurs."""
    rows = []
    for record in records:
        if record.fault:
            note = "FAULT"
        elif record.character in excused_characters:
            note = "ignored"
        elif record.approximate:
            note = "approximate"
        else:
            note = ""
        rows.append((format_code_point(record.character), record.verdict, note, record.name))
    print_table(("code point", "verdict", "note", "name"), rows)
    fault_count = sum(record.fault for record in records)
    print(
        f"\n{escape_rtl_and_invisible(font_name)} has {len(records)} of the {len(MIRRORED)} mirrored characters; "
        f"{fault_count} fault(s)."
    )
    for verdict, count in Counter(record.verdict for record in records).most_common():
        print(f"{count:>5}  {verdict}: {VERDICT_MEANINGS[verdict]}")
