"""bidilayout mirrors"""

import argparse
import os
import re
from collections import Counter
from typing import Any, NamedTuple, get_args

from PIL import Image

from ..checks.diagrams import ContactSheetCard, draw_contact_sheet, stack_images
from ..checks.font_audit import VERDICT_MEANINGS, audit_character, check_font
from ..checks.mirror_report import MirrorReport, check_mirroring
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
from . import BAD_INPUT, flags
from .table_printing import code_point, inert, print_table

FAULTS_FOUND = 1
_VERDICTS = (*VERDICT_MEANINGS, *get_args(MistakeKind), "missing", "approximate")
_CODE_POINTS = re.compile(r"U\+([0-9A-F]{4,5})(?:(?:-|\.\.)(?:U\+)?([0-9A-F]{4,5}))?", re.IGNORECASE)


class _Outcome(NamedTuple):
    ok: bool
    data: dict[str, Any]
    sheet: Image.Image | None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "A font file or a folder of fonts given as TEXT is audited, and so is each --font if there is no text; "
        "--strict then also counts as a fault all that other renderers leave unmirrored. "
        "The exit status is 1 if there are faults."
    )
    parser.add_argument(
        "text", nargs="*", metavar="TEXT", help="texts, font files or folders; or --file, or standard input"
    )
    parser.add_argument("-f", "--file", action="append", metavar="PATH", help="a text file; repeat it for several")
    flags.add_reading(parser)
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument("-o", "--output", metavar="PATH", help="draw a contact sheet")
    parser.add_argument(
        "--ignore",
        action="append",
        default=[],
        metavar="WHAT",
        help="verdicts and characters that are no fault, as in no-mirrored-form,U+2211,U+2264-2265",
    )
    flags.add_options(parser, "text", TEXT_OPTIONS)


def run(arguments: argparse.Namespace) -> int:
    options, ignored = flags.options_of(arguments), _ignored(arguments.ignore)
    fonts: list[Any] = [given for given in arguments.text if _is_folder(given) or _is_font_file(given)]
    texts: list[tuple[str | None, str | None]] = [(given, None) for given in arguments.text if given not in fonts]
    has_folder = any(map(_is_folder, fonts))
    fonts = [path for given in fonts for path in _font_files(given)]
    texts += [(None, path) for given in arguments.file or () for path in files.expand_wildcards(given)]
    if not texts:
        fonts = [*options.get("font", ()), *fonts]
    if not texts and not fonts:
        texts = [(None, None)]
    is_one = len(fonts) + len(texts) == 1 and not has_folder  # a folder's JSON is an array, however few fonts it has
    outcomes = []
    for subject in (*fonts, *texts):
        try:
            if isinstance(subject, tuple):
                outcomes.append(_check_text(arguments, *subject, options=options, ignored=ignored, is_named=not is_one))
            else:
                outcomes.append(_audit_font(arguments, options | {"font": subject}, ignored))
        except Error as error:
            if is_one:
                raise
            notice(f"error: {error}")
    if sheets := [outcome.sheet for outcome in outcomes if outcome.sheet]:
        save_image(stack_images(sheets), arguments.output)
    if arguments.json:
        print(json_text(outcomes[0].data if is_one else [outcome.data for outcome in outcomes], 2))
    if len(outcomes) < len(fonts) + len(texts):
        return BAD_INPUT
    return 0 if all(outcome.ok for outcome in outcomes) else FAULTS_FOUND


def _is_folder(given: str) -> bool:
    """Tell whether an argument names a folder. A mistyped one, such as "fnots/", must not pass as a text."""
    return os.path.isdir(given) or re.fullmatch(r"[-\w.~/\\]+[/\\]", given, re.ASCII) is not None


def _font_files(given: str) -> list[str]:
    if not _is_folder(given):
        return files.expand_wildcards(given)
    if not os.path.isdir(given):
        raise FileError(f"there is no folder {quoted(given)}", code="file-not-found", path=given)
    paths = containers.font_files_in(given)
    if not paths:
        raise FileError(
            f"the folder {quoted(given)} holds no font ({', '.join(containers.SUFFIXES)})",
            code="no-fonts-in-folder",
            path=given,
        )
    return paths


def _hint_if_family_name(text: str) -> None:
    for family, _, _ in family_styles(with_installed=True):
        if fold_name(family) == fold_name(text):
            notice(f'warning: {quoted(text)} was checked as a text; to audit that font, give --font "{inert(family)}"')
            return


def _is_font_file(given: str) -> bool:
    """A mistyped path must not pass as a text without faults. A sentence that ends in ".ttf" is a text."""
    if given.lower().endswith(containers.SUFFIXES):
        return os.path.isfile(files.expand_wildcards(given)[0]) or " " not in given
    if not os.path.isfile(given):
        return False
    with open(given, "rb") as file:
        return file.read(4) in (b"\0\1\0\0", b"OTTO", b"ttcf", b"wOFF", b"wOF2")


def _ignored(given: list[str]) -> set[str]:
    ignored: set[str] = set()
    for word in (word for own in given for word in own.replace(",", " ").split()):
        if points := _CODE_POINTS.fullmatch(word):
            ignored.update(map(chr, range(int(points[1], 16), int(points[2] or points[1], 16) + 1)))
        elif word in _VERDICTS:
            ignored.add(word)
        elif not re.search("[A-Za-z]", word):
            ignored.update(word)
        else:
            raise InvalidValueError(
                f"--ignore takes verdicts, characters and code points such as U+2211, not {validate.short_repr(word)}."
                + validate.suggestion(word, _VERDICTS)
            )
    return ignored


def _check_text(
    arguments: argparse.Namespace,
    given: str | None,
    path: str | None,
    *,
    options: dict[str, Any],
    ignored: set[str],
    is_named: bool,
) -> _Outcome:
    text = flags.text_of(argparse.Namespace(**vars(arguments) | {"text": given, "file": path}))
    report = check_mirroring(text, **options)
    if given and not report:
        _hint_if_family_name(given)
    if ignored:
        report = _waived(report, flatten(text, resolve_options(options)).text, ignored)
    if not arguments.json:
        if is_named:
            print(f"== {inert(path or given or '')}")
        _print_report(report)
    data = {
        "file": path,
        "ok": report.ok,
        "characters": [_as_dict(record) | {"font": record.font.name} for record in report],
        "mistakes": [mistake._asdict() for mistake in report.mistakes],
    }
    title = f"Mirrored characters of {path or 'the text'}"
    return _Outcome(report.ok, data, draw_contact_sheet(_cards(report), title) if arguments.output else None)


def _waived(report: MirrorReport, text: str, ignored: set[str]) -> MirrorReport:
    mistakes = [m for m in report.mistakes if ignored.isdisjoint([m.kind, *(text[index] for index in m.indices)])]
    freed = {index for mistake in set(report.mistakes) - set(mistakes) for index in mistake.indices}
    records = [
        r._replace(fault=r.fault and r.index not in freed and ignored.isdisjoint((r.verdict, r.character)))
        for r in report
    ]
    return MirrorReport(records, mistakes)


def _print_report(report: MirrorReport) -> None:
    rows = [
        (
            r.index,
            code_point(r.character),
            r.name,
            r.level,
            r.font.name,
            r.font.glyph_name(r.glyph),
            r.method or "-",
            r.verdict,
        )
        for r in report
    ]
    if rows:
        print_table(("index", "code point", "name", "level", "font", "glyph", "method", "verdict"), rows)
    else:
        print("The text has no mirrored character.")
    findings = {(r.index,): r.message for r in report if r.verdict not in ("ok", "same-way", "reversed")}
    for indices, message in sorted((findings | {m.indices: m.message for m in report.mistakes}).items()):
        print(f"At index {' and '.join(map(str, indices))}: {message}.")


def _cards(report: MirrorReport) -> list[ContactSheetCard]:
    """One for each character and font, and another for each fault that it has in the text."""
    shown = dict.fromkeys((r.font, r.character, r.verdict if r.fault else None) for r in report)
    return [
        ContactSheetCard(font, audit_character(font, c, None), fault) for font, c, fault in shown if font.glyph_id(c)
    ]


def _as_dict(record: Any) -> dict[str, Any]:
    return {"codepoint": code_point(record.character), **record._asdict()}


def _audit_font(arguments: argparse.Namespace, options: dict[str, Any], ignored: set[str]) -> _Outcome:
    layout = resolve_options(options)
    font = layout.style.fonts.requested[0]
    records = check_font(font)
    if layout.strict:
        records = [r._replace(fault=r.fault or r.verdict in ("pair-missing", "no-mirrored-form")) for r in records]
    waived = {r.character for r in records if r.fault and not ignored.isdisjoint((r.verdict, r.character))}
    records = [r._replace(fault=False) if r.character in waived else r for r in records]
    faults, counts = sum(record.fault for record in records), Counter(record.verdict for record in records)
    if not arguments.json:
        notes = dict.fromkeys(waived, "ignored") | {r.character: "FAULT" for r in records if r.fault}
        rows = [
            (code_point(r.character), r.verdict, notes.get(r.character, "approximate" * r.approximate), r.name)
            for r in records
        ]
        print_table(("code point", "verdict", "note", "name"), rows)
        print(f"\n{inert(font.name)} has {len(records)} of the {len(MIRRORED)} mirrored characters; {faults} fault(s).")
        for verdict, count in counts.most_common():
            print(f"{count:>5}  {verdict}: {VERDICT_MEANINGS[verdict]}")
    data = {"font": font.name, "ok": not faults, "counts": counts, "characters": list(map(_as_dict, records))}
    sheet = (
        draw_contact_sheet([ContactSheetCard(font, record) for record in records], font.name)
        if arguments.output
        else None
    )
    return _Outcome(not faults, data, sheet)
